//! The working of a portfolio's mean and standard deviation, from its past gains or from typed assumptions.

use super::{FitInput, Variance};
use crate::data::Kind;
use crate::market::{Factor, FactorMoments, ReturnType, Unit};
use crate::measure::Step;
use crate::notice::{clipped, rounded};

/// More factors than this are summed, not spelt out.
const SPELT_OUT: usize = 3;

impl FitInput<'_> {
    /// The divisor of a variance, as a formula.
    pub(super) fn divisor(&self) -> &'static str {
        if self.settings.variance == Variance::Sample { "(n-1)" } else { "n" }
    }

    /// Ends in μ and σ, for a book with these deltas.
    pub(super) fn moment_steps(&self, deltas: &[f64], (mean, deviation): (f64, f64)) -> Vec<Step> {
        let (mean, deviation) =
            (Step::money("μ", "Mean gain", mean), Step::money("σ", "Standard deviation", deviation));
        if let Some(joint) = self.assumed {
            return self.assumed_steps(joint, deltas, mean, deviation);
        }
        let sample = self.settings.variance == Variance::Sample;
        let spread = if sample { "sqrt(sum((X_t-μ)^2)/(n-1))" } else { "sqrt(sum((X_t-μ)^2)/n)" };
        vec![
            mean.is("sum(X_t)/n").excel("AVERAGE(Gains)").says("The average of the past gains."),
            deviation
                .is(spread)
                .excel(if sample { "STDEV.S(Gains)" } else { "STDEV.P(Gains)" })
                .says("How far they typically stray from it."),
        ]
    }

    /// Says how a factor's volatility per period follows from the figure in its form.
    fn traced_to_what_was_typed(&self, step: Step, factor: &Factor) -> Step {
        let Some(typed) = self.typed else { return step };
        let (volatility, periods) = (step.value, self.periods_per_year);
        let has_beta = typed.factors.iter().any(|own| own.name == factor.need.series && own.beta.is_some());
        match typed.stated.unit {
            _ if typed.covariance.is_some() => {
                step.is("sqrt(v)").given("v", volatility * volatility).says("The root of its variance per period.")
            }
            _ if has_beta => step.says("From its beta, the market's volatility and its residual variance."),
            Unit::StandAloneVar if factor.kind != Kind::Yield => {
                step.says("Its stand-alone VaR, divided by z and by the exposure.")
            }
            _ if typed.stated.yearly && periods != 1.0 => step
                .is(format!("s_year/sqrt({periods})"))
                .given("s_year", volatility * periods.sqrt())
                .says(format!("Variances add up over the {} periods of a year.", rounded(periods, 6))),
            Unit::Money if factor.kind == Kind::Price => step.says("The typed amount, over the price."),
            Unit::PriceVolatility if factor.kind == Kind::Yield => {
                step.says("That of its bond's price, over the bond's modified duration.")
            }
            _ => step.says("As typed."),
        }
    }

    fn assumed_steps(&self, joint: &FactorMoments, deltas: &[f64], mut mean: Step, mut deviation: Step) -> Vec<Step> {
        let held: Vec<usize> = (0..deltas.len()).filter(|&slot| deltas[slot] != 0.0).collect();
        mean = mean.says("Each exposure times its factor's mean change.");
        deviation = deviation.says("The exposures' own standard deviations, combined through their correlations.");
        let decay = self.book.decay(self.settings.ageing(1));
        let timed = |formula: String| if decay == 0.0 { formula } else { formula + "+θ" };
        let aged = (decay != 0.0).then(|| {
            Step::money("θ", "Time decay per period", decay).says("What the positions gain if nothing moves.")
        });
        if !(1..=SPELT_OUT).contains(&held.len()) {
            let moments = [mean.is(timed("sum(D_i*m_i)".into())), deviation.is("sqrt(sum(ρ_ij*D_i*s_i*D_j*s_j))")];
            return aged.into_iter().chain(moments).collect();
        }
        let volatility = |slot: usize| joint.covariance[(slot, slot)].sqrt();
        let (mut steps, mut means, mut squares, mut crossed) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (i, &slot) in (1..).zip(&held) {
            let factor = &self.factors[slot];
            let name = clipped(&factor.need.series, 40);
            let unit = if factor.rule == ReturnType::Difference {
                "a rise of one"
            } else {
                "a return of 100%, to first order"
            };
            steps.push(
                Step::money(format!("D_{i}"), format!("Exposure to {name}"), deltas[slot])
                    .says(format!("What the portfolio gains from {unit}.")),
            );
            let own = Step::new(format!("s_{i}"), format!("Volatility of {name} per period"), volatility(slot));
            steps.push(self.traced_to_what_was_typed(own, factor));
            mean = mean.given(format!("m_{i}"), joint.means[slot]);
            means.push(format!("D_{i}*m_{i}"));
            squares.push(format!("(D_{i}*s_{i})^2"));
            for (j, &other) in (1..i).zip(&held).filter(|&(_, &other)| joint.covariance[(slot, other)] != 0.0) {
                let correlation = joint.covariance[(slot, other)] / (volatility(slot) * volatility(other));
                if self.typed.is_some_and(|typed| typed.covariance.is_some()) {
                    steps.push(
                        Step::new(format!("ρ_{j}{i}"), "Correlation", correlation)
                            .is(format!("C_{j}{i}/(s_{j}*s_{i})"))
                            .given(format!("C_{j}{i}"), joint.covariance[(slot, other)])
                            .says("The covariance per period, over the two volatilities."),
                    );
                } else {
                    deviation = deviation.given(format!("ρ_{j}{i}"), correlation);
                }
                crossed.push(format!("2*ρ_{j}{i}*D_{j}*s_{j}*D_{i}*s_{i}"));
            }
        }
        let deviation = match held.len() {
            1 => deviation.is("abs(D_1)*s_1").says("The exposure times the volatility."),
            _ => deviation.is(format!("sqrt({})", [squares, crossed].concat().join("+"))),
        };
        steps.into_iter().chain(aged).chain([mean.is(timed(means.join("+"))), deviation]).collect()
    }
}
