//! The conventions by name, for the lists that choose them and the reports that state them.

use crate::market::Returns;
use crate::measure::{Quantile, Tail};
use crate::model::{Scaling, Settings, Variance};
use crate::portfolio::Valuation;

/// A value in words, and how to put it in force.
pub type Alternative = (&'static str, fn(&mut Settings));

pub struct Convention {
    pub label: &'static str,
    pub alternatives: &'static [Alternative],
}

impl Convention {
    /// The place of the alternative in force.
    pub fn chosen(&self, settings: &Settings) -> usize {
        let changes_nothing = |(_, apply): &Alternative| {
            let mut applied = settings.clone();
            apply(&mut applied);
            applied == *settings
        };
        self.alternatives.iter().position(changes_nothing).unwrap_or(0)
    }

    pub fn in_force(&self, settings: &Settings) -> &'static str {
        self.alternatives[self.chosen(settings)].0
    }
}

macro_rules! convention {
    ($label:literal, $field:ident, $($name:literal = $value:expr),+) => {
        Convention { label: $label, alternatives: &[$(($name, |settings| settings.$field = $value)),+] }
    };
}

pub static CONVENTIONS: [Convention; 8] = [
    convention!(
        "Quantile",
        quantile,
        "interpolated" = Quantile::Linear,
        "exclusive" = Quantile::Exclusive,
        "inverse cdf" = Quantile::InverseCdf,
        "k-th worst" = Quantile::KthWorst
    ),
    convention!(
        "ES averages",
        tail,
        "exact tail" = Tail::Exact,
        "beyond VaR" = Tail::BeyondVar,
        "worst k" = Tail::WorstK
    ),
    convention!("Loss from", mean, "zero (absolute)" = true, "mean (relative)" = false),
    convention!("Variance", variance, "sample, n − 1" = Variance::Sample, "population, n" = Variance::Population),
    convention!("Returns", returns, "simple" = Returns::Simple, "logarithmic" = Returns::Log),
    convention!(
        "Valuation",
        valuation,
        "full" = Valuation::Full,
        "delta (linear)" = Valuation::Delta,
        "delta-gamma" = Valuation::DeltaGamma
    ),
    convention!("Time decay", time_decay, "ignored" = false, "included" = true),
    convention!("Scaling", scaling, "√ of time" = Scaling::Sqrt, "by each model" = Scaling::Model),
];
