//! The logarithm of the portfolio's growth is normal.

use super::{Evidence, Fit, cannot_fit};
use crate::market::Returns;
use crate::math::normal::{survival, upper_quantile};
use crate::measure::{Law, Losses};
use crate::notice::Result;
use crate::portfolio::Basis;

/// The loss per unit of value, when log growth has this mean and deviation.
pub struct Lognormal {
    pub mean: f64,
    pub deviation: f64,
}

impl Lognormal {
    pub fn expected_gain(&self) -> f64 {
        (self.mean + 0.5 * self.deviation.powi(2)).exp_m1()
    }
}

impl Law for Lognormal {
    fn var(&self, tail: f64) -> Result<f64> {
        Ok(-(self.mean - self.deviation * upper_quantile(tail)).exp_m1())
    }

    fn es(&self, tail: f64) -> Result<f64> {
        let z = upper_quantile(tail);
        Ok(1.0 - (1.0 + self.expected_gain()) * survival(z + self.deviation) / survival(z))
    }
}

pub fn positive_value(evidence: &Evidence) -> Result<f64> {
    let base = evidence.book.percent_base.filter(|base| base.basis == Basis::Value);
    let message = "This model describes the growth of a value, and the portfolio has no value above zero.";
    base.map(|base| base.amount).ok_or_else(|| cannot_fit(message))
}

/// The portfolio's value, and ln(1 + X/V) for each past gain.
pub fn log_growth(evidence: &Evidence) -> Result<(f64, Vec<f64>)> {
    let value = positive_value(evidence)?;
    if evidence.gains.iter().any(|&gain| gain <= -value) {
        return Err(cannot_fit("In this model a loss stays below the portfolio's value, and a past loss did not."));
    }
    Ok((value, evidence.gains.iter().map(|gain| (gain / value).ln_1p()).collect()))
}

pub fn fit(evidence: &Evidence, periods: usize) -> Result<Fit> {
    let value = positive_value(evidence)?;
    let (gain, spread) = evidence.mean_and_deviation();
    let (mean, deviation) = match (evidence.assumed, evidence.settings.returns) {
        (None, _) => evidence.moments_of(&log_growth(evidence)?.1),
        (Some(_), Returns::Log) => (gain / value, spread / value),
        (Some(_), Returns::Simple) if gain <= -value => {
            return Err(cannot_fit("In this model the expected loss must be less than the portfolio's value."));
        }
        (Some(_), Returns::Simple) => {
            let variance = (spread / (value + gain)).powi(2).ln_1p();
            ((gain / value).ln_1p() - variance / 2.0, variance.sqrt())
        }
    };
    let law = Lognormal { mean: mean * periods as f64, deviation: deviation * (periods as f64).sqrt() };
    let expected = value * law.expected_gain();
    Ok(Fit::new(Losses::of_law(law).times(value), expected).with([("log_mean", mean), ("log_volatility", deviation)]))
}
