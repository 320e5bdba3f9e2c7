//! From a loss distribution to VaR and ES, under a named convention.

mod confidence;
mod sample;

use std::rc::Rc;

pub use confidence::Confidence;
pub use sample::{Conventions, Quantile, Sample, Tail};

use crate::notice::{Notice, Result};

/// A loss distribution in closed form. `tail` is the probability 1 − c.
pub trait Law {
    /// The loss exceeded with probability `tail`.
    fn var(&self, tail: f64) -> Result<f64>;
    /// The mean of `var` over (0, `tail`).
    fn es(&self, tail: f64) -> Result<f64>;
}

#[derive(Clone)]
enum Shape {
    Law(Rc<dyn Law>),
    Sample(Rc<Sample>),
}

/// What every model yields: the loss `shift` + `scale` × a law or a sample.
#[derive(Clone)]
pub struct Losses {
    shape: Shape,
    shift: f64,
    scale: f64,
}

impl Losses {
    pub fn of_law(law: impl Law + 'static) -> Self {
        Self { shape: Shape::Law(Rc::new(law)), shift: 0.0, scale: 1.0 }
    }

    pub fn of_sample(sample: Sample) -> Self {
        Self { shape: Shape::Sample(Rc::new(sample)), shift: 0.0, scale: 1.0 }
    }

    pub fn plus(self, loss: f64) -> Self {
        Self { shift: self.shift + loss, ..self }
    }

    /// `factor` must not be negative.
    pub fn times(self, factor: f64) -> Self {
        Self { shift: self.shift * factor, scale: self.scale * factor, ..self }
    }

    pub fn sample(&self) -> Option<&Sample> {
        match &self.shape {
            Shape::Law(_) => None,
            Shape::Sample(sample) => Some(sample),
        }
    }

    pub fn var(&self, level: Confidence) -> Result<f64> {
        self.placed(match &self.shape {
            Shape::Law(law) => law.var(level.tail())?,
            Shape::Sample(sample) => sample.value(&sample.var(level)),
        })
    }

    pub fn es(&self, level: Confidence) -> Result<f64> {
        self.placed(match &self.shape {
            Shape::Law(law) => law.es(level.tail())?,
            Shape::Sample(sample) => sample.value(&sample.es(level)),
        })
    }

    /// The loss exceeded with any probability in (0, 1), whatever the conventions.
    pub fn exceeded_with(&self, tail: f64) -> Result<f64> {
        self.placed(match &self.shape {
            Shape::Law(law) => law.var(tail)?,
            Shape::Sample(sample) => sample.exceeded_with(tail),
        })
    }

    /// The chance of exceeding `loss`, which lies beyond the VaR at `level`.
    pub fn chance_beyond(&self, loss: f64, level: Confidence) -> f64 {
        if let Shape::Sample(sample) = &self.shape {
            return sample.chance_beyond((loss - self.shift) / self.scale).min(level.tail());
        }
        let halve = |(low, high): (f64, f64), _| {
            let middle = 0.5 * (low + high);
            if self.exceeded_with(middle).is_ok_and(|quantile| quantile > loss) {
                (middle, high)
            } else {
                (low, middle)
            }
        };
        (0..24).fold((0.0, level.tail()), halve).1
    }

    fn placed(&self, standard: f64) -> Result<f64> {
        // Adding zero turns −0 into 0.
        let loss = self.shift + self.scale * standard + 0.0;
        if loss.is_finite() { Ok(loss) } else { Err(Notice::new("overflow", "The figure is too large to compute.")) }
    }
}
