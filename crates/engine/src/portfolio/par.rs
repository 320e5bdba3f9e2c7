//! A bond on a curve of par yields, whose discount factors are bootstrapped anew in every scenario.

use super::bond::{Vertex, interpolated};
use super::holding::{Holding, refusal};
use crate::notice::Result;

/// Derivatives are taken over a move of the yields this large.
const NUDGE: f64 = 1e-5;

pub struct Held {
    /// Time and amount.
    payments: Vec<(f64, f64)>,
    curve: Vec<Vertex>,
    value: f64,
}

impl Held {
    pub fn new(payments: Vec<(f64, f64)>, curve: Vec<Vertex>) -> Result<Self> {
        let held = Self { payments, curve, value: 0.0 };
        if held.discounting(&|_| 0.0)(held.last_payment()) < 1e-100 {
            return Err(refusal(
                "These par yields rise too steeply to be true: they leave the last payment no value above zero.",
            ));
        }
        Ok(Self { value: held.worth(&|_| 0.0), ..held })
    }

    fn last_payment(&self) -> f64 {
        self.maturity().unwrap_or_default()
    }

    /// The discount factor at any time up to the last payment, with each tenor moved by `change`.
    fn discounting(&self, change: &dyn Fn(Vertex) -> f64) -> impl Fn(f64) -> f64 {
        let coupon = move |time: f64| {
            (0.5 * interpolated(&self.curve, time, |vertex| vertex.level + change(vertex))).max(-0.999_999)
        };
        // A bond that pays the par yield is worth 1, which leaves one unknown factor at each half year.
        let (mut factors, mut annuity) = (vec![1.0], 0.0);
        for half in 1..=(2.0 * self.last_payment()).ceil() as usize + 1 {
            let coupon = coupon(0.5 * half as f64);
            // Only a scenario can take a factor to zero, since such a curve is refused as today's.
            let factor = ((1.0 - coupon * annuity) / (1.0 + coupon)).clamp(1e-300, 1e100);
            annuity += factor;
            factors.push(factor);
        }
        move |time: f64| match (2.0 * time) as usize {
            // Before the first coupon a par yield is a zero rate.
            0 => (1.0 + coupon(time)).powf(-2.0 * time),
            half => factors[half] * (factors[half + 1] / factors[half]).powf(2.0 * time - half as f64),
        }
    }

    /// Each payment's time and present value, `aged` years on and with each tenor moved by `change`.
    fn flows(&self, change: &dyn Fn(Vertex) -> f64, aged: f64) -> impl Iterator<Item = (f64, f64)> {
        let discount = self.discounting(change);
        self.payments.iter().map(move |&(time, amount)| (time, amount * discount((time - aged).max(0.0))))
    }

    fn worth(&self, change: &dyn Fn(Vertex) -> f64) -> f64 {
        self.flows(change, 0.0).map(|flow| flow.1).sum()
    }

    fn slope(&self, direction: &dyn Fn(Vertex) -> f64) -> f64 {
        let [above, below] = [NUDGE, -NUDGE].map(|size| self.worth(&|vertex| size * direction(vertex)));
        (above - below) / (2.0 * NUDGE)
    }

    fn curvature(&self, direction: &dyn Fn(Vertex) -> f64) -> f64 {
        let step = 10.0 * NUDGE / self.curve.iter().map(|&vertex| direction(vertex).abs()).fold(1e-12, f64::max);
        let [above, below] = [step, -step].map(|size| self.worth(&|vertex| size * direction(vertex)));
        (above + below - 2.0 * self.value) / (step * step)
    }
}

impl Holding for Held {
    fn has_limited_liability(&self) -> bool {
        true
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn reprice(&self, changes: &[f64], aged: f64) -> f64 {
        self.flows(&|vertex| changes[vertex.slot], aged).map(|flow| flow.1).sum::<f64>() - self.value
    }

    fn deltas(&self) -> Vec<(usize, f64)> {
        self.curve.iter().map(|own| (own.slot, self.slope(&|vertex| f64::from(vertex == *own)))).collect()
    }

    fn second_order(&self, changes: &[f64]) -> f64 {
        0.5 * self.curvature(&|vertex| changes[vertex.slot])
    }

    fn measures(&self) -> Vec<(&'static str, f64)> {
        let timed: f64 = self.flows(&|_| 0.0, 0.0).map(|(time, value)| time * value).sum();
        let sums = [
            ("duration", timed),
            ("modified_duration", -self.slope(&|_| 1.0)),
            ("convexity", self.curvature(&|_| 1.0)),
        ];
        sums.map(|(name, sum)| (name, sum / self.value)).into()
    }

    fn maturity(&self) -> Option<f64> {
        self.payments.iter().map(|payment| payment.0).reduce(f64::max)
    }
}
