//! Draws factor changes with their mean and covariance, and values the book under each draw.

use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};

use super::student_t::unit_scale;
use super::{Evidence, Fit, Shocks, bad_option, cannot_fit};
use crate::market::{Joint, Rule};
use crate::math::matrix::{add_scaled, dot};
use crate::math::random::{Random, each_draw};
use crate::measure::Step;
use crate::notice::{Notice, Result};

/// For a t: the χ² that divides a whole scenario, and ν − 2, which restores the covariance.
type Mixing = Option<(ChiSquared<f64>, f64)>;

fn mixing(shocks: Shocks, dof: Option<f64>) -> Result<Mixing> {
    Ok(match (shocks, dof) {
        (Shocks::Normal, None) => None,
        (Shocks::Normal, Some(_)) => return Err(bad_option("dof applies only with the distribution student_t.")),
        (Shocks::StudentT, None) => return Err(bad_option("The distribution student_t needs dof, above 2.")),
        (Shocks::StudentT, Some(dof)) => {
            unit_scale(dof)?;
            Some((ChiSquared::new(dof).map_err(|error| bad_option(error.to_string()))?, dof - 2.0))
        }
    })
}

/// Makes scenarios from a seed.
struct Simulator {
    means: Vec<f64>,
    /// The Cholesky factor's columns.
    columns: Vec<Vec<f64>>,
    mixing: Mixing,
    seed: u64,
    count: usize,
}

impl Simulator {
    fn new(evidence: &Evidence, mixing: Mixing, periods: usize) -> Result<Self> {
        let (settings, changes) = (evidence.settings, evidence.changes);
        let Joint { means, covariance } =
            evidence.assumed.cloned().unwrap_or_else(|| changes.joint(settings.variance.lost()));
        let factor = covariance.cholesky().ok_or_else(|| cannot_fit("The covariance matrix cannot be factored."))?;
        let stretch = |values: &[f64], by: f64| values.iter().map(|value| value * by).collect();
        Ok(Self {
            means: stretch(&means, periods as f64),
            columns: factor.columns.iter().map(|column| stretch(column, (periods as f64).sqrt())).collect(),
            mixing,
            seed: settings.seed,
            count: evidence.simulations(),
        })
    }

    fn draw(&self, random: &mut Random, shocks: &mut [f64]) {
        let size = self.mixing.map_or(1.0, |(chi_squared, scale)| (scale / random.sample(chi_squared)).sqrt());
        shocks.iter_mut().for_each(|shock| *shock = size * random.sample::<f64, _>(StandardNormal));
    }

    /// Calls `visit` with each scenario's uncorrelated shocks.
    fn each_draw(&self, progress: &dyn Fn(f64), mut visit: impl FnMut(&[f64])) {
        let mut shocks = vec![0.0; self.columns.len()];
        each_draw(self.seed, self.count, progress, |random| {
            self.draw(random, &mut shocks);
            visit(&shocks);
        });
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

/// A linear book's simulated gain is its mean plus its deviation times one standard draw, so a
/// backtest simulates those draws once and rescales them to each window.
fn rescaled(evidence: &Evidence, mixing: Mixing, periods: usize) -> Fit {
    let settings = evidence.settings;
    let draws = evidence.previous().and_then(|fit| fit.memory.draws.clone()).unwrap_or_else(|| {
        let standard = Simulator {
            means: vec![0.0],
            columns: vec![vec![1.0]],
            mixing,
            seed: settings.seed,
            count: settings.simulations,
        };
        let mut gains = Vec::with_capacity(standard.count);
        standard.each_draw(evidence.progress, |shocks| gains.push(shocks[0]));
        Fit::of_gains(gains, settings).losses
    });
    let (mean, deviation) = evidence.mean_and_deviation();
    let mut fit = Fit::scaled(draws.clone(), mean, deviation, periods);
    fit.memory.draws = Some(draws);
    fit
}

/// The very scenarios that `fit` values.
pub fn each_scenario(
    evidence: &Evidence,
    shocks: Shocks,
    dof: Option<f64>,
    periods: usize,
    visit: &mut dyn FnMut(&[f64], f64),
) -> Result<()> {
    let simulator = Simulator::new(evidence, mixing(shocks, dof)?, periods)?;
    simulator.each_scenario(&|_| (), |changes| visit(changes, (simulator.count as f64).recip()));
    Ok(())
}

pub fn fit(evidence: &Evidence, shocks: Shocks, dof: Option<f64>, periods: usize) -> Result<Fit> {
    let mixing = mixing(shocks, dof)?;
    if evidence.roll.is_some() && evidence.book.linear().is_some() {
        return Ok(rescaled(evidence, mixing, periods));
    }
    let simulator = Simulator::new(evidence, mixing, periods)?;
    let (mut gains, aged) = (Vec::with_capacity(simulator.count), evidence.settings.ageing(periods));
    if let Some(deltas) = evidence.book.linear() {
        // δ·(μ + Lz) = δ·μ + (Lᵀδ)·z: the same scenarios, at one dot product each.
        let mean = evidence.book.gain(&simulator.means, aged);
        let loadings: Vec<f64> = simulator.columns.iter().map(|column| dot(deltas, column)).collect();
        simulator.each_draw(evidence.progress, |shocks| gains.push(mean + dot(&loadings, shocks)));
    } else {
        simulator.each_scenario(evidence.progress, |changes| gains.push(evidence.book.gain(changes, aged)));
    }
    let mut fit = Fit::of_gains(gains, evidence.settings);
    let shocks = if mixing.is_some() { "Student t" } else { "normal" };
    fit.steps.extend([
        Step::new("d", "Independent shocks per scenario", simulator.columns.len() as f64).says(format!(
            "The Cholesky factor of the covariance turns so many {shocks} draws into correlated changes of the series."
        )),
        Step::money("X_mean", "Mean simulated gain", fit.mean)
            .says("The positions are valued under each scenario's changes."),
    ]);
    if simulator.reaches_below_zero(evidence.changes.rules) {
        let message =
            "Over this horizon some simulated simple returns fall below −100%. Log returns keep prices above zero.";
        fit.warnings.push(Notice::new("negative_prices", message));
    }
    Ok(fit.with(dof.map(|dof| ("dof", dof))))
}
