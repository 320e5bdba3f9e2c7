//! The courses' figure for a book on one factor: its loss when that factor moves by its normal quantile.

use crate::data::Kind;
use serde::{Deserialize, Serialize};

use super::market::against;
use super::traits::{Basis, Control, IntervalMethod, Model, Repricing, Traits, Visitor};
use super::{Fit, FitInput, cannot_fit};
use crate::measure::distribution::Moved;
use crate::measure::{LossDistribution, Step};
use crate::notice::{Result, clipped};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct QuantileMove {}

impl Model for QuantileMove {
    fn catalogue(_market: &str) -> Vec<Self> {
        vec![Self {}]
    }

    fn label(&self) -> String {
        "Quantile move".to_owned()
    }

    fn description(&self) -> &'static str {
        "For a book on one factor: reprices it z deviations up and down, and takes the worse. It is the courses' delta-gamma or duration-convexity VaR."
    }

    fn traits(&self) -> Traits {
        Traits {
            needs_history: false,
            has_horizon_rule: true,
            updates_between_refits: false,
            basis: Basis::FactorChanges,
            repricing: Repricing::Always,
            interval: IntervalMethod::BootstrapOfPeriods(199),
            rounds_z: true,
            bounds_the_value: false,
            money_parameters: &[],
        }
    }

    fn controls(&mut self) -> Vec<Control<'_>> {
        Vec::new()
    }

    fn fit(&self, input: &FitInput, periods: usize) -> Result<Fit> {
        let [factor] = input.factors else {
            return Err(cannot_fit(format!(
                "A quantile move is for a book on one factor, and this has {}.",
                input.factors.len()
            )));
        };
        let ([own_mean, variance, _], growth) = (against(input, 0, 0), input.settings.growth_over(periods));
        let (mean, deviation) = (own_mean * periods as f64, variance.sqrt() * growth.factor());
        let aged = input.settings.ageing(periods);
        let gain = |change: f64| input.book.gain(&[change], aged);

        let (slope, reach) = (input.book.deltas[0], deviation.max(1e-6));
        let curvature = (gain(reach) + gain(-reach)) / (reach * reach);
        let fits = |change: f64| {
            (slope * change + 0.5 * curvature * change * change - gain(change)).abs()
                <= 1e-10 * (gain(change).abs() + (slope * change).abs())
        };
        let is_parabola = [-5.0, -2.0, 0.0, 3.0, 5.0].into_iter().all(|deviations| fits(deviations * reach));

        let name = clipped(&factor.need.series, 40);
        let (m, s) = if periods > 1 { ("m_1", "s_1") } else { ("m", "s") };
        let mut steps = vec![
            Step::new(m, format!("Mean change of {name}"), own_mean).says("Per period."),
            Step::new(s, "Its standard deviation", variance.sqrt()).says("Per period."),
        ];
        if periods > 1 {
            steps.push(Step::new("m", "The mean over the horizon", mean).is("m_1*h").says("Means add up over time."));
            steps.push(
                Step::new("s", "The standard deviation over the horizon", deviation)
                    .is(growth.formula("s_1"))
                    .says("Variances add up over time, and this is the root of their sum."),
            );
        }
        if is_parabola {
            let (first, second) = if factor.kind == Kind::Yield {
                ("Minus the value times the modified duration.", "The value times the convexity.")
            } else {
                ("Delta times the price.", "Gamma times the price squared.")
            };
            steps.push(Step::money("D", "First-order exposure", slope).says(first));
            steps.push(Step::money("G", "Second-order exposure", curvature).says(second));
        }
        let moved = Moved::new(|deviations| -gain(mean + deviations * deviation), is_parabola);
        // A relative loss is measured from the factor's mean move, which is the courses' "mean of zero".
        Ok(Fit::new(LossDistribution::closed_form(moved), gain(mean)).after(steps))
    }

    fn each_scenario(&self, _: &FitInput, _: usize, _: Visitor) -> Option<()> {
        None
    }
}
