//! The normal quantile corrected for skewness and kurtosis.

use std::f64::consts::SQRT_2;

use super::{Evidence, Fit};
use crate::math::normal::{density, upper_quantile};
use crate::math::stats::Moments;
use crate::measure::{Law, Losses};
use crate::notice::{Notice, Result, rounded};

/// Skewness and excess kurtosis are those of the gain.
pub struct Expansion {
    pub skewness: f64,
    pub kurtosis: f64,
}

impl Law for Expansion {
    fn var(&self, tail: f64) -> Result<f64> {
        let (u, s, k) = (-upper_quantile(tail), self.skewness, self.kurtosis);
        let cube = u.powi(3);
        Ok(-(u + (u * u - 1.0) * s / 6.0 + (cube - 3.0 * u) * k / 24.0 - (2.0 * cube - 5.0 * u) * s * s / 36.0))
    }

    fn es(&self, tail: f64) -> Result<f64> {
        let (u, s, k) = (-upper_quantile(tail), self.skewness, self.kurtosis);
        Ok(density(u) / tail * (1.0 + u * s / 6.0 + (u * u - 1.0) * k / 24.0 - (2.0 * u * u - 1.0) * s * s / 36.0))
    }
}

impl Expansion {
    /// Only then does the quantile rise with the level everywhere.
    fn is_monotone(&self) -> bool {
        let (square, k) = (self.skewness.powi(2), self.kurtosis);
        self.skewness.abs() <= 6.0 * (SQRT_2 - 1.0)
            && 27.0 * k * k - (216.0 + 66.0 * square) * k + 40.0 * square * square + 336.0 * square <= 0.0
    }
}

pub fn fit(evidence: &Evidence, skewness: Option<f64>, excess_kurtosis: Option<f64>, periods: usize) -> Fit {
    let (mean, deviation) = evidence.mean_and_deviation();
    let moments = Moments::of(evidence.gains);
    let (skewness, kurtosis) =
        (skewness.unwrap_or(moments.skewness), excess_kurtosis.unwrap_or(moments.excess_kurtosis));
    let law = Expansion { skewness, kurtosis };
    let warning = (!law.is_monotone()).then(|| {
        let message = format!(
            "Skewness {} and excess kurtosis {} lie outside the range in which the expansion is a distribution. Do not rely on it.",
            rounded(skewness, 3),
            rounded(kurtosis, 3)
        );
        Notice::new("cornish_fisher_domain", message)
    });
    let fit =
        Fit { warnings: warning.into_iter().collect(), ..Fit::scaled(Losses::of_law(law), mean, deviation, periods) };
    fit.with([("mean", mean), ("volatility", deviation), ("skewness", skewness), ("excess_kurtosis", kurtosis)])
}
