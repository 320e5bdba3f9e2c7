//! The single numbers that an exercise's form asks for, for the page and for the printed report.

use super::forms::Form;
use crate::exercise::{Calculation, Losses, VolatilityUpdate};
use crate::market::TypedFactor;
use crate::portfolio::Position;
use crate::project::Project;

pub struct Field<'a> {
    pub label: &'static str,
    /// What is shown per unit of what is held. Unless it is exactly 1, the figure is shown in percent.
    pub scale: f64,
    /// Whether it is a rate per period or per year, as the typed figures are stated.
    pub is_per_time: bool,
    pub slot: Slot<'a>,
}

pub enum Slot<'a> {
    Needed(&'a mut f64),
    /// An empty field means zero.
    OrZero(&'a mut f64),
    /// With what an empty field means.
    Optional(&'a mut Option<f64>, &'static str),
}

impl Field<'_> {
    pub fn value(&self) -> Option<f64> {
        match &self.slot {
            Slot::Needed(value) => Some(**value),
            Slot::OrZero(value) => Some(**value).filter(|&value| value != 0.0),
            Slot::Optional(value, _) => **value,
        }
    }

    pub fn set(self, new: Option<f64>) {
        match self.slot {
            Slot::Needed(value) | Slot::OrZero(value) => *value = new.unwrap_or_default(),
            Slot::Optional(value, _) => *value = new,
        }
    }

    /// What an empty field means, if it may be empty.
    pub fn blank(&self) -> Option<&'static str> {
        match self.slot {
            Slot::Needed(_) => None,
            Slot::OrZero(_) => Some("0"),
            Slot::Optional(_, blank) => Some(blank),
        }
    }

    fn percent(self) -> Self {
        Self { scale: 100.0, ..self }
    }
}

fn needed<'a>(label: &'static str, value: &'a mut f64) -> Field<'a> {
    Field { label, scale: 1.0, is_per_time: false, slot: Slot::Needed(value) }
}

fn or_zero<'a>(label: &'static str, value: &'a mut f64) -> Field<'a> {
    Field { label, scale: 1.0, is_per_time: false, slot: Slot::OrZero(value) }
}

fn optional<'a>(label: &'static str, value: &'a mut Option<f64>, blank: &'static str) -> Field<'a> {
    Field { label, scale: 1.0, is_per_time: false, slot: Slot::Optional(value, blank) }
}

/// Lists of losses have editors of their own, as the general form's factors and positions do.
pub fn fields(project: &mut Project) -> Vec<Field<'_>> {
    let Some(form) = Form::of(project).filter(|form| !form.is_general()) else { return Vec::new() };
    let Project { losses, calculation, assumptions, portfolio, settings, .. } = project;
    match (losses, calculation, assumptions, portfolio.positions.as_deref_mut()) {
        (Some(losses), ..) => of_losses(losses),
        (_, Some(calculation), ..) => of_calculation(calculation, &mut settings.autocorrelation),
        (_, _, Some(typed), Some([position])) => {
            let periods = if typed.stated.yearly { settings.periods_per_year.unwrap_or(252.0) } else { 1.0 };
            of_position(form, position, &mut typed.factors[0], periods, &mut settings.autocorrelation)
        }
        _ => Vec::new(),
    }
}

fn of_position<'a>(
    form: Form,
    position: &'a mut Position,
    factor: &'a mut TypedFactor,
    periods: f64,
    autocorrelation: &'a mut f64,
) -> Vec<Field<'a>> {
    let TypedFactor { price, mean, volatility, .. } = factor;
    let volatility =
        Field { scale: 100.0 * periods.sqrt(), is_per_time: true, ..optional("Volatility", volatility, "needed") };
    match position {
        Position::Asset(asset) => {
            let mean = Field { scale: 100.0 * periods, is_per_time: true, ..optional("Mean return", mean, "0") };
            let mut fields = vec![optional("Amount held", &mut asset.amount, "needed"), mean, volatility];
            match form {
                Form::Autocorrelation => fields.push(or_zero("Lag-1 correlation", autocorrelation)),
                Form::Liquidity => fields.extend([
                    needed("Bid-ask spread", &mut asset.spread).percent(),
                    or_zero("Spread's volatility", &mut asset.spread_volatility).percent(),
                    optional("Spread's multiple", &mut asset.spread_multiple, "z"),
                ]),
                _ => {}
            }
            fields
        }
        Position::Greeks(greeks) => vec![
            optional("Underlying's price", price, "1"),
            volatility,
            optional("Number held", &mut greeks.quantity, "1"),
            or_zero("Delta", &mut greeks.delta),
            or_zero("Gamma", &mut greeks.gamma),
            or_zero("Vega", &mut greeks.vega),
            or_zero("Theta, per year", &mut greeks.theta),
        ],
        Position::Duration(bond) => vec![
            needed("Amount held", &mut bond.amount),
            needed("Duration", &mut bond.duration),
            or_zero("Convexity", &mut bond.convexity),
            optional("Yield", price, "needed").percent(),
            Field { label: "Yield's volatility", ..volatility },
        ],
        Position::Option(_) | Position::Bond(_) => Vec::new(),
    }
}

fn of_losses(losses: &mut Losses) -> Vec<Field<'_>> {
    match losses {
        Losses::Outcomes { .. } => Vec::new(),
        Losses::Worst(worst) => {
            let decay = worst.decay.as_mut().map(|decay| needed("Decay λ", decay));
            let always = [
                optional("Observations", &mut worst.observations, "as listed"),
                optional("If in %, of a value of", &mut worst.value, "none"),
            ];
            always.into_iter().chain(decay).collect()
        }
        Losses::ParetoTail { threshold, scale, shape, share } => {
            vec![
                needed("Threshold u", threshold),
                needed("Share beyond it", share).percent(),
                needed("Scale β", scale),
                needed("Shape ξ", shape),
            ]
        }
        Losses::Vasicek { exposure, default_probability, loss_given_default, correlation } => vec![
            needed("Exposure", exposure),
            needed("Default probability", default_probability).percent(),
            needed("Loss given default", loss_given_default).percent(),
            needed("Correlation", correlation),
        ],
        Losses::Normal { mean, deviation } => vec![needed("Mean loss", mean), needed("Standard deviation", deviation)],
        Losses::StudentT { mean, deviation, dof } => {
            vec![needed("Mean loss", mean), needed("Standard deviation", deviation), needed("Degrees of freedom", dof)]
        }
        Losses::Exponential { mean } => vec![needed("Mean loss", mean)],
        Losses::Lognormal { log_mean, log_volatility } => {
            vec![needed("μ of the logarithm", log_mean), needed("σ of the logarithm", log_volatility)]
        }
        Losses::Uniform { low, high } => vec![needed("Least loss", low), needed("Greatest loss", high)],
        Losses::Pareto { shape, scale, .. } | Losses::Gamma { shape, scale } | Losses::Weibull { shape, scale } => {
            vec![needed("Shape α", shape), needed("Scale θ", scale)]
        }
    }
}

fn of_calculation<'a>(calculation: &'a mut Calculation, autocorrelation: &'a mut f64) -> Vec<Field<'a>> {
    match calculation {
        Calculation::Exceptions { violations, observations } => {
            vec![needed("Exceptions", violations), needed("Observations", observations)]
        }
        Calculation::VolatilityUpdate(update) => of_update(update),
        Calculation::StandardError { observations, density, deviation } => vec![
            needed("Observations", observations),
            optional("Density at the VaR", density, "none"),
            optional("Or a normal's σ", deviation, "none"),
        ],
        Calculation::Capital { var, mean_var, stressed_var, mean_stressed_var, multiplier, stressed_multiplier } => {
            vec![
                needed("Latest VaR", var),
                needed("Mean VaR", mean_var),
                needed("Multiplier", multiplier),
                needed("Latest stressed VaR", stressed_var),
                needed("Mean stressed VaR", mean_stressed_var),
                optional("Its multiplier", stressed_multiplier, "the same"),
            ]
        }
        Calculation::Conversion { var, confidence, horizon } => vec![
            needed("Given VaR", var),
            needed("Its level", confidence).percent(),
            needed("Its horizon", horizon),
            or_zero("Autocorrelation", autocorrelation),
        ],
    }
}

fn of_update(update: &mut VolatilityUpdate) -> Vec<Field<'_>> {
    let VolatilityUpdate { volatilities, returns, correlation, decay, omega, alpha, beta, covariance_omega, ahead } =
        update;
    let (is_pair, is_garch) = (volatilities.len() == 2, decay.is_none());
    let mut fields = match decay {
        Some(decay) => vec![needed("Decay λ", decay)],
        None => vec![optional("ω", omega, "needed"), optional("α", alpha, "needed"), optional("β", beta, "needed")],
    };
    let labels = if is_pair {
        [["Volatility 1", "Volatility 2"], ["Return 1", "Return 2"]]
    } else {
        [["Volatility"; 2], ["Latest return"; 2]]
    };
    for (labels, values) in labels.into_iter().zip([volatilities, returns]) {
        fields.extend(labels.into_iter().zip(values).map(|(label, value)| needed(label, value).percent()));
    }
    fields.extend(is_pair.then(|| optional("Correlation", correlation, "none")));
    fields.extend((is_pair && is_garch).then(|| optional("Covariance's ω", covariance_omega, "the same")));
    fields.extend(is_garch.then(|| optional("Periods ahead", ahead, "none")));
    fields
}
