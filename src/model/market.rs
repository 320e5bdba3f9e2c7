//! Models in which one market index drives everything: Sharpe's, the CAPM, and a lognormal market.

use serde::{Deserialize, Serialize};

use super::lognormal::Lognormal;
use super::normal::StandardNormal;
use super::{Evidence, Fit, bad_option, cannot_fit};
use crate::market::Need;
use crate::math::stats;
use crate::measure::{Law, Losses};
use crate::notice::{Result, quoted};

/// One factor regressed on the market, per period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Regression {
    pub series: String,
    pub exposure: f64,
    pub alpha: f64,
    pub beta: f64,
    pub residual_variance: f64,
}

struct Index {
    mean: f64,
    variance: f64,
    /// The money that moves one for one with the market.
    exposure: f64,
    specific_variance: f64,
    regressions: Vec<Regression>,
}

impl Index {
    fn of(evidence: &Evidence, market: &str) -> Result<Self> {
        let need = Need::of(market);
        let slot = evidence.factors.iter().position(|factor| factor.need == need);
        let slot = slot.ok_or_else(|| {
            bad_option(if market.is_empty() {
                "Choose the series that is the market.".to_owned()
            } else {
                format!("The market {} is not among the series.", quoted(market))
            })
        })?;
        let moments: Vec<[f64; 3]> = (0..evidence.factors.len()).map(|other| against(evidence, other, slot)).collect();
        let [mean, variance, _] = moments[slot];
        if variance <= 0.0 {
            return Err(cannot_fit(format!(
                "The market {} does not move, so nothing has a beta to it.",
                quoted(market)
            )));
        }
        let regress =
            |((factor, &exposure), [own_mean, own_variance, shared]): ((&crate::market::Factor, &f64), [f64; 3])| {
                let beta = shared / variance;
                Regression {
                    series: factor.need.series.clone(),
                    exposure,
                    alpha: own_mean - beta * mean,
                    beta,
                    residual_variance: (own_variance - beta * shared).max(0.0),
                }
            };
        let regressions: Vec<Regression> = evidence
            .factors
            .iter()
            .zip(&evidence.book.deltas)
            .zip(moments)
            .map(regress)
            .filter(|each| each.exposure != 0.0)
            .collect();
        Ok(Self {
            mean,
            variance,
            exposure: regressions.iter().map(|each| each.exposure * each.beta).sum(),
            specific_variance: regressions.iter().map(|each| each.exposure.powi(2) * each.residual_variance).sum(),
            regressions,
        })
    }

    fn normal(self, evidence: &Evidence, mean: f64, periods: usize) -> Fit {
        let market_variance = self.exposure.powi(2) * self.variance;
        let variance = market_variance + self.specific_variance;
        let fit = Fit::scaled(Losses::of_law(StandardNormal), mean, variance.sqrt(), periods);
        let split = [
            ("market_volatility", market_variance.sqrt()),
            ("specific_volatility", self.specific_variance.sqrt()),
            ("market_share_of_variance", market_variance / variance),
        ];
        self.describe(evidence, fit.with([("mean", mean)]).with(split))
    }

    fn describe(self, evidence: &Evidence, fit: Fit) -> Fit {
        Fit { regressions: self.regressions, ..fit.with([("beta", self.exposure / evidence.book.value)]) }
    }
}

/// A factor's mean, its variance, and its covariance with another.
pub fn against(evidence: &Evidence, slot: usize, other: usize) -> [f64; 3] {
    if let Some(joint) = evidence.assumed {
        return [joint.means[slot], joint.covariance[(slot, slot)], joint.covariance[(slot, other)]];
    }
    let rows = || evidence.changes.rows();
    let mean = |slot: usize| stats::mean_of(rows().map(|row| row[slot]));
    let (own_mean, divisor) = (mean(slot), (rows().len() - evidence.settings.variance.lost()) as f64);
    let with = |other: usize, centre: f64| {
        rows().map(|row| (row[slot] - own_mean) * (row[other] - centre)).sum::<f64>() / divisor
    };
    [own_mean, with(slot, own_mean), with(other, mean(other))]
}

fn per_period(evidence: &Evidence, risk_free: Option<f64>) -> Result<f64> {
    risk_free
        .map(|rate| rate / evidence.periods_per_year)
        .ok_or_else(|| bad_option("This model needs the yearly risk-free rate, risk_free. Tailrisk assumes none."))
}

pub fn single_index(evidence: &Evidence, market: &str, periods: usize) -> Result<Fit> {
    Ok(Index::of(evidence, market)?.normal(evidence, evidence.mean_and_deviation().0, periods))
}

pub fn capm(evidence: &Evidence, market: &str, risk_free: Option<f64>, periods: usize) -> Result<Fit> {
    let (index, rate) = (Index::of(evidence, market)?, per_period(evidence, risk_free)?);
    let mean = evidence.book.value * rate + index.exposure * (index.mean - rate);
    Ok(index.normal(evidence, mean, periods))
}

/// An exposure to a lognormal market. A short one loses in the upper tail, which a negative deviation gives.
struct Exposed(f64, Lognormal);

impl Law for Exposed {
    fn var(&self, tail: f64) -> Result<f64> {
        Ok(self.0 * self.1.var(tail)?)
    }

    fn es(&self, tail: f64) -> Result<f64> {
        Ok(self.0 * self.1.es(tail)?)
    }
}

pub fn lognormal(evidence: &Evidence, market: &str, risk_free: Option<f64>, periods: usize) -> Result<Fit> {
    let (index, rate, periods) = (Index::of(evidence, market)?, per_period(evidence, risk_free)?, periods as f64);
    let law = Lognormal {
        mean: (index.mean.ln_1p() - index.variance / 2.0) * periods,
        deviation: (index.variance * periods).sqrt().copysign(index.exposure),
    };
    let interest = (evidence.book.value - index.exposure) * rate * periods;
    let mean = interest + index.exposure * law.expected_gain();
    let fit = Fit::new(Losses::of_law(Exposed(index.exposure, law)).plus(-interest), mean);
    Ok(index.describe(evidence, fit))
}
