//! One file per method, each turning history into a loss distribution.

mod cornish_fisher;
mod historical;
mod lognormal;
mod monte_carlo;
mod normal;
pub mod presets;
pub mod settings;
mod student_t;

#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use historical::past_gains;
pub use settings::{Scaling, Settings, Variance};

use crate::market::Changes;
use crate::math::stats::Moments;
use crate::measure::Losses;
use crate::notice::{Notice, Result};
use crate::portfolio::Book;

/// Variants without options still have braces, or serde would let unknown fields pass.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "snake_case", deny_unknown_fields)]
pub enum Method {
    Historical {},
    Normal {},
    StudentT {
        dof: Option<f64>,
    },
    CornishFisher {
        skewness: Option<f64>,
        excess_kurtosis: Option<f64>,
    },
    Lognormal {},
    MonteCarlo {
        #[serde(default)]
        distribution: Shocks,
        dof: Option<f64>,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shocks {
    #[default]
    Normal,
    StudentT,
}

/// What a model is fitted to.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub book: &'a Book,
    pub changes: Changes<'a>,
    /// What the book would have gained in each period.
    pub gains: &'a [f64],
    pub settings: &'a Settings,
    /// Hears the share of a long fit that is done.
    pub progress: &'a dyn Fn(f64),
}

impl Evidence<'_> {
    /// The mean, and the deviation under the variance convention.
    fn mean_and_deviation(&self) -> (f64, f64) {
        let moments = Moments::of(self.gains);
        (moments.mean, moments.deviation(self.settings.variance.lost()))
    }
}

#[derive(Clone)]
pub struct Fit {
    pub losses: Losses,
    /// The expected gain, from which relative VaR is measured.
    pub mean: f64,
    pub parameters: Vec<(&'static str, f64)>,
    pub warnings: Vec<Notice>,
}

impl Fit {
    fn new(losses: Losses, mean: f64) -> Self {
        Self { losses, mean, parameters: Vec::new(), warnings: Vec::new() }
    }

    /// A standard law, given one period's mean and scale, over several periods.
    fn scaled(standard: Losses, mean: f64, scale: f64, periods: usize) -> Self {
        let periods = periods as f64;
        Self::new(standard.times(scale * periods.sqrt()).plus(-mean * periods), mean * periods)
    }

    fn with(mut self, parameters: impl IntoIterator<Item = (&'static str, f64)>) -> Self {
        self.parameters.extend(parameters);
        self
    }
}

fn cannot_fit(message: impl Into<String>) -> Notice {
    Notice::new("cannot_fit", message)
}

fn bad_option(message: impl Into<String>) -> Notice {
    Notice::new("bad_option", message)
}

impl Method {
    pub fn defaults() -> Vec<Self> {
        vec![
            Self::Historical {},
            Self::Normal {},
            Self::StudentT { dof: None },
            Self::CornishFisher { skewness: None, excess_kurtosis: None },
            Self::Lognormal {},
            Self::MonteCarlo { distribution: Shocks::Normal, dof: None },
        ]
    }

    /// Every method, with usual options.
    pub fn catalogue() -> Vec<Self> {
        let extra =
            [Self::StudentT { dof: Some(5.0) }, Self::MonteCarlo { distribution: Shocks::StudentT, dof: Some(5.0) }];
        Self::defaults().into_iter().chain(extra).collect()
    }

    /// As the project file names it.
    pub fn key(&self) -> &'static str {
        self.names().0
    }

    pub fn label(&self) -> String {
        let name = self.names().1;
        match self {
            Self::StudentT { dof: Some(dof) } => format!("{name}, ν = {dof}"),
            Self::MonteCarlo { distribution: Shocks::StudentT, dof: Some(dof) } => format!("{name} t, ν = {dof}"),
            _ => name.to_owned(),
        }
    }

    fn names(&self) -> (&'static str, &'static str) {
        match self {
            Self::Historical {} => ("historical", "Historical"),
            Self::Normal {} => ("normal", "Normal"),
            Self::StudentT { .. } => ("student_t", "Student t"),
            Self::CornishFisher { .. } => ("cornish_fisher", "Cornish-Fisher"),
            Self::Lognormal {} => ("lognormal", "Lognormal"),
            Self::MonteCarlo { .. } => ("monte_carlo", "Monte Carlo"),
        }
    }

    /// Whether it may take long enough that other results should not wait for it.
    pub fn is_slow(&self) -> bool {
        matches!(self, Self::MonteCarlo { .. })
    }

    /// The loss over the horizon, absolute or from the mean as the settings say.
    pub fn fit(&self, evidence: &Evidence) -> Result<Fit> {
        let Settings { horizon, scaling, mean, .. } = *evidence.settings;
        let periods = if scaling == Scaling::Model { horizon } else { 1 };
        let mut fit = match *self {
            Self::Historical {} => historical::fit(evidence, periods)?,
            Self::Normal {} => normal::fit(evidence, periods),
            Self::StudentT { dof } => student_t::fit(evidence, dof, periods)?,
            Self::CornishFisher { skewness, excess_kurtosis } => {
                cornish_fisher::fit(evidence, skewness, excess_kurtosis, periods)
            }
            Self::Lognormal {} => lognormal::fit(evidence, periods)?,
            Self::MonteCarlo { distribution, dof } => monte_carlo::fit(evidence, distribution, dof, periods)?,
        };
        if !mean {
            fit.losses = fit.losses.plus(std::mem::take(&mut fit.mean));
        }
        let root = (horizon as f64 / periods as f64).sqrt();
        Ok(Fit { losses: fit.losses.times(root), mean: fit.mean * root, ..fit })
    }
}
