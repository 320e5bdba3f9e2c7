//! What the methods share that simulate each factor period by period: correlated draws, and the book's gain on a path.

use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};

use super::traits::Visitor;
use super::{Fit, FitInput};
use crate::market::{Changes, ReturnType};
use crate::math::matrix::{Cholesky, add_scaled};
use crate::math::random::{Random, each_draw};
use crate::measure::Step;
use crate::notice::{Code, Notice, Result, counted};

pub const MOST_FACTORS: usize = 200;
/// Scenarios times periods times the work of one step, which is a minute or two.
const MOST_WORK: f64 = 1e11;

pub fn check_factors(input: &FitInput) -> Result<usize> {
    let width = input.changes.width();
    let message = format!("This method takes at most {MOST_FACTORS} series, and the portfolio has {width}.");
    if width > MOST_FACTORS { Err(Notice::new(Code::TooLarge, message)) } else { Ok(width) }
}

pub fn check_work(input: &FitInput, periods: usize) -> Result<()> {
    let width = input.changes.width() as f64;
    let most = MOST_WORK / (periods as f64 * width * (width + 100.0));
    if input.simulations() as f64 > most {
        let message = format!(
            "With {width} series over {}, this method can simulate at most {most:.0} scenarios.",
            counted(periods, "period")
        );
        return Err(Notice::new(Code::TooLarge, message));
    }
    Ok(())
}

/// Fills `draws` with a correlated normal vector or, with `mixing`, a standard multivariate t.
pub fn draw(factor: &Cholesky, mixing: Option<&(ChiSquared<f64>, f64)>, random: &mut Random, draws: &mut [f64]) {
    let size = mixing.map_or(1.0, |(chi_squared, dof)| (dof / random.sample(chi_squared)).sqrt());
    draws.fill(0.0);
    for column in &factor.columns {
        add_scaled(draws, size * random.sample::<f64, _>(StandardNormal), column);
    }
}

/// The χ² that divides a t's whole vector, with its degrees of freedom.
pub fn mixing(dof: Option<f64>) -> Option<(ChiSquared<f64>, f64)> {
    dof.and_then(|dof| Some((ChiSquared::new(dof).ok()?, dof)))
}

/// `step` fills in one period's changes, about the factors' `means`. It is told which period of the path that is.
pub fn each_path(
    input: &FitInput,
    periods: usize,
    means: &[f64],
    mut step: impl FnMut(usize, &mut Random, &mut [f64]),
    visit: Visitor,
) {
    let (count, rules) = (input.simulations(), input.changes.rules);
    let (allowance, mut cells) = (input.settings.growth_over(periods).allowance, vec![0.0; periods * rules.len()]);
    each_draw(input.settings.seed, count, input.progress, |random| {
        for (period, row) in cells.chunks_mut(rules.len()).enumerate() {
            step(period, random, row);
            for ((change, mean), &rule) in row.iter_mut().zip(means).zip(rules) {
                *change =
                    (mean + allowance * (*change - mean)).max(if rule == ReturnType::Simple { -1.0 } else { f64::MIN });
            }
        }
        visit(&input.book.scenario(Changes { cells: &cells, rules }), (count as f64).recip());
    });
}

/// `scenarios` visits each of them.
pub fn fit_to_scenarios(
    input: &FitInput,
    periods: usize,
    scenarios: impl FnOnce(Visitor) -> Result<()>,
) -> Result<Fit> {
    let (aged, mut gains) = (input.settings.ageing(periods), Vec::with_capacity(input.simulations()));
    scenarios(&mut |changes, _| gains.push(input.book.gain(changes, aged)))?;
    let fit = Fit::of_gains(gains, input.settings);
    let step = Step::money("X_mean", "Mean simulated gain", fit.mean)
        .says("The positions are valued under each scenario's changes.");
    Ok(fit.after([step]))
}
