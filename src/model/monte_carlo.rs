//! Draws factor changes with their mean and covariance, and values the book under each draw.

use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};

use super::student_t::unit_scale;
use super::{Evidence, Fit, Shocks, bad_option, cannot_fit};
use crate::market::Rule;
use crate::math::matrix::{Matrix, add_scaled, dot};
use crate::math::random::{Random, stream};
use crate::math::stats;
use crate::measure::{Losses, Sample};
use crate::notice::{Notice, Result};

/// Scenarios per random stream.
const BLOCK: usize = 4096;

/// Makes scenarios from a seed.
struct Simulator {
    means: Vec<f64>,
    /// The Cholesky factor's columns.
    columns: Vec<Vec<f64>>,
    /// For a t: the χ² that divides a whole scenario, and ν − 2, which restores the covariance.
    mixing: Option<(ChiSquared<f64>, f64)>,
    seed: u64,
    count: usize,
}

impl Simulator {
    fn new(evidence: &Evidence, shocks: Shocks, dof: Option<f64>, periods: usize) -> Result<Self> {
        let mixing = match (shocks, dof) {
            (Shocks::Normal, None) => None,
            (Shocks::Normal, Some(_)) => return Err(bad_option("dof applies only with the distribution student_t.")),
            (Shocks::StudentT, None) => return Err(bad_option("The distribution student_t needs dof, above 2.")),
            (Shocks::StudentT, Some(dof)) => {
                unit_scale(dof)?;
                Some((ChiSquared::new(dof).map_err(|error| bad_option(error.to_string()))?, dof - 2.0))
            }
        };
        let (settings, changes) = (evidence.settings, evidence.changes);
        let (means, covariance) = Matrix::covariance(changes.cells, changes.width(), settings.variance.lost());
        let factor = covariance.cholesky().ok_or_else(|| cannot_fit("The covariance matrix cannot be factored."))?;
        let stretch = |values: &[f64], by: f64| values.iter().map(|value| value * by).collect();
        Ok(Self {
            means: stretch(&means, periods as f64),
            columns: factor.columns.iter().map(|column| stretch(column, (periods as f64).sqrt())).collect(),
            mixing,
            seed: settings.seed,
            count: settings.simulations,
        })
    }

    fn draw(&self, random: &mut Random, shocks: &mut [f64]) {
        let size = self.mixing.map_or(1.0, |(chi_squared, scale)| (scale / random.sample(chi_squared)).sqrt());
        shocks.iter_mut().for_each(|shock| *shock = size * random.sample::<f64, _>(StandardNormal));
    }

    /// Calls `visit` with each scenario's uncorrelated shocks.
    fn each_draw(&self, progress: &dyn Fn(f64), mut visit: impl FnMut(&[f64])) {
        let mut shocks = vec![0.0; self.columns.len()];
        for (block, start) in (0..self.count).step_by(BLOCK).enumerate() {
            progress(start as f64 / self.count as f64);
            let mut random = stream(self.seed, block as u64);
            for _ in start..self.count.min(start + BLOCK) {
                self.draw(&mut random, &mut shocks);
                visit(&shocks);
            }
        }
    }

    /// Calls `visit` with each scenario's factor changes.
    fn each_scenario(&self, progress: &dyn Fn(f64), mut visit: impl FnMut(&[f64])) {
        let mut changes = self.means.clone();
        self.each_draw(progress, |shocks| {
            changes.copy_from_slice(&self.means);
            self.columns.iter().zip(shocks).for_each(|(column, &shock)| add_scaled(&mut changes, shock, column));
            visit(&changes);
        });
    }

    /// Whether a simple return below −100% is within three deviations.
    fn reaches_below_zero(&self, rules: &[Rule]) -> bool {
        let deviation = |slot: usize| self.columns.iter().map(|column| column[slot].powi(2)).sum::<f64>().sqrt();
        (0..rules.len()).any(|slot| rules[slot] == Rule::Simple && self.means[slot] - 3.0 * deviation(slot) < -1.0)
    }
}

pub fn fit(evidence: &Evidence, shocks: Shocks, dof: Option<f64>, periods: usize) -> Result<Fit> {
    let simulator = Simulator::new(evidence, shocks, dof, periods)?;
    let mut gains = Vec::with_capacity(simulator.count);
    if let Some(deltas) = evidence.book.linear() {
        // δ·(μ + Lz) = δ·μ + (Lᵀδ)·z: the same scenarios, at one dot product each.
        let mean = dot(deltas, &simulator.means);
        let loadings: Vec<f64> = simulator.columns.iter().map(|column| dot(deltas, column)).collect();
        simulator.each_draw(evidence.progress, |shocks| gains.push(mean + dot(&loadings, shocks)));
    } else {
        simulator.each_scenario(evidence.progress, |changes| gains.push(evidence.book.gain(changes)));
    }
    let mean = stats::mean(&gains);
    let mut fit = Fit::new(Losses::of_sample(Sample::of_gains(gains, evidence.settings.conventions())), mean);
    if simulator.reaches_below_zero(evidence.changes.rules) {
        let message =
            "Over this horizon some simulated simple returns fall below −100%. Log returns keep prices above zero.";
        fit.warnings.push(Notice::new("negative_prices", message));
    }
    Ok(fit.with(dof.map(|dof| ("dof", dof))))
}
