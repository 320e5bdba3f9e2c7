//! The two models that let old observations fade: EWMA and age-weighted historical.

use super::normal::StandardNormal;
use super::{Evidence, Fit, bad_option};
use crate::math::matrix::dot;
use crate::measure::{Losses, Sample};
use crate::notice::Result;

pub const EWMA_DECAY: f64 = 0.94;
pub const AGE_DECAY: f64 = 0.98;

/// decay^age, oldest first, summing to one.
pub fn weights(count: usize, decay: f64) -> Result<Vec<f64>> {
    if decay <= 0.0 || decay > 1.0 {
        return Err(bad_option(format!("decay is above 0 and at most 1, not {decay}.")));
    }
    // Weights too small to matter are zero, since subnormal numbers are very slow.
    let fade = |weight: &f64| Some(if *weight > 1e-200 { weight * decay } else { 0.0 });
    let mut weights: Vec<f64> = std::iter::successors(Some(1.0), fade).take(count).collect();
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights.reverse();
    Ok(weights)
}

pub fn ewma(evidence: &Evidence, decay: Option<f64>, periods: usize) -> Result<Fit> {
    let weights = weights(evidence.gains.len(), decay.unwrap_or(EWMA_DECAY))?;
    let volatility = evidence.gains.iter().zip(weights).map(|(gain, weight)| weight * gain * gain).sum::<f64>().sqrt();
    Ok(Fit::scaled(Losses::of_law(StandardNormal), 0.0, volatility, periods).with([("volatility", volatility)]))
}

pub fn age_weighted(evidence: &Evidence, decay: Option<f64>) -> Result<Fit> {
    let weights = weights(evidence.gains.len(), decay.unwrap_or(AGE_DECAY))?;
    let fit = Fit::new(Losses::of_sample(Sample::weighted(evidence.gains, &weights)), dot(evidence.gains, &weights));
    Ok(fit.with([("effective_observations", dot(&weights, &weights).recip())]))
}
