//! The normal model, which for linear positions is the variance-covariance method.

use super::{Evidence, Fit};
use crate::math::normal::{density, upper_quantile};
use crate::measure::{Law, Losses};
use crate::notice::Result;

pub struct StandardNormal;

impl Law for StandardNormal {
    fn var(&self, tail: f64) -> Result<f64> {
        Ok(upper_quantile(tail))
    }

    fn es(&self, tail: f64) -> Result<f64> {
        Ok(density(upper_quantile(tail)) / tail)
    }
}

pub fn fit(evidence: &Evidence, periods: usize) -> Fit {
    let (mean, deviation) = evidence.mean_and_deviation();
    Fit::scaled(Losses::of_law(StandardNormal), mean, deviation, periods)
        .with([("mean", mean), ("volatility", deviation)])
}
