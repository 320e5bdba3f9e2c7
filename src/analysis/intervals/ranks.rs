//! Intervals for a sample: order statistics for the VaR, and a bootstrap of the tail for the ES.

use rand::RngExt;
use rand_distr::Exp1;

use super::{Bounds, MISS, middle};
use crate::math::gamma::binomial_probability;
use crate::math::random::{Random, stream};
use crate::math::stats;
use crate::measure::{Confidence, Losses};
use crate::model::Fit;

/// Far from the streams of any simulation.
const STREAM: u64 = u64::MAX - 1;

/// Where there is too great a chance that no observation lies beyond the true VaR.
pub fn too_short(level: Confidence, count: usize, noun: &str) -> Option<Bounds> {
    let needed = (MISS.ln() / (-level.tail()).ln_1p()).ceil();
    ((count as f64) < needed).then(|| {
        Bounds::refused(format!(
            "{count} {noun} are too few to bound the {level} VaR and ES, which may lie beyond the worst of them. An interval needs {needed}."
        ))
    })
}

/// `count` is the number of independent observations behind the sample.
pub fn bounds(fit: &Fit, level: Confidence, count: usize, noun: &str, seed: u64) -> Bounds {
    if let Some(refusal) = too_short(level, count, noun) {
        return refusal;
    }
    let (losses, tail, random) = (&fit.losses, level.tail(), &mut stream(seed, STREAM));
    let (shares, effective) = match losses.sample().and_then(|sample| sample.chances()) {
        Some(chances) => (
            weighted_shares(&chances, tail, random),
            stats::mean_of(chances.iter().map(|chance| chance * chance)).recip() / count as f64,
        ),
        None => (binomial_ranks(count, tail).map(|rank| (rank as f64 - 0.5) / count as f64), count as f64),
    };
    let var = losses.exceeded_with(shares[1]).ok().zip(losses.exceeded_with(shares[0]).ok()).map(Into::into);
    let es = losses.es(level).ok().map(|es| {
        let replicates = ((2e7 / (effective * tail)) as usize).clamp(99, 999);
        let draws: Vec<f64> =
            (0..replicates).map(|_| resampled_es(losses, tail, effective.round().max(1.0), random)).collect();
        // Centring removes the bootstrap's downward bias, and allows for the convention in force.
        let shift = es - stats::mean(&draws);
        middle(draws).map(|bound| bound + shift)
    });
    Bounds::around(var, es, fit, level)
}

/// The ranks from the worst between which the true VaR lies. The number of losses beyond it is binomial.
pub(super) fn binomial_ranks(count: usize, tail: f64) -> [usize; 2] {
    let expected = count as f64 * tail;
    let start = (expected - 10.0 * expected.sqrt()).max(0.0) as usize;
    let reaching = |chance: f64| {
        let mut total = 0.0;
        let passes = |&hits: &usize| {
            total += binomial_probability(hits..=hits, count, tail);
            total > chance
        };
        (start..count).find(passes).unwrap_or(count - 1)
    };
    [reaching(MISS).max(1), reaching(1.0 - MISS) + 1]
}

/// The same under weights, by simulating how much weight falls beyond the true VaR.
fn weighted_shares(chances: &[f64], tail: f64, random: &mut Random) -> [f64; 2] {
    let mut share = |_| {
        let gap = |random: &mut Random| (random.sample::<f64, _>(Exp1) / -(-tail).ln_1p()) as usize;
        let first = gap(random);
        std::iter::successors(Some(first), |at| Some(at.saturating_add(1).saturating_add(gap(random))))
            .map_while(|at| chances.get(at))
            .sum::<f64>()
    };
    middle((0..1999).map(&mut share).collect()).map(|share| share * (1.0 - 1e-9))
}

/// Draws only the worst of `count` new losses, in order, from the spacings of sorted uniforms.
fn resampled_es(losses: &Losses, tail: f64, count: f64, random: &mut Random) -> f64 {
    let (size, mut spacings, mut total) = (count * tail, 0.0, 0.0);
    for rank in 0..size.ceil() as usize {
        spacings += random.sample::<f64, _>(Exp1) / (count - rank as f64);
        total += (size - rank as f64).min(1.0) * losses.exceeded_with(-(-spacings).exp_m1()).unwrap_or(f64::INFINITY);
    }
    total / size
}
