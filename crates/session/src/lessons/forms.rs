//! What an exercise can give, and the example that each form opens with.

use crate::exercise::{Calculation, Losses};
use crate::market::{ShortForm, Unit};
use crate::notice::Result;
use crate::portfolio::Position;
use crate::project::Project;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Position,
    Correlations,
    Covariances,
    StandAloneVars,
    Outcomes,
    Loans,
    Worst,
    Aged,
    Named,
    ParetoTail,
    Vasicek,
    Greeks,
    Duration,
    CashFlows,
    Liquidity,
    Autocorrelation,
    Conversion,
    Exceptions,
    Ewma,
    Garch,
    StandardError,
    Capital,
}

/// The chooser's headings, and the forms under each.
pub const FORMS: [(&str, &[(Form, &str)]); 5] = [
    (
        "Volatilities",
        &[
            (Form::Position, "One position and its volatility"),
            (Form::Correlations, "Positions with correlations"),
            (Form::Covariances, "A covariance matrix"),
            (Form::StandAloneVars, "Stand-alone VaRs to combine"),
        ],
    ),
    (
        "Losses",
        &[
            (Form::Outcomes, "Outcomes with probabilities"),
            (Form::Loans, "Many independent loans"),
            (Form::Worst, "The worst few, or a list of returns"),
            (Form::Aged, "The worst few with their ages"),
            (Form::Named, "A named distribution"),
            (Form::ParetoTail, "A Pareto tail's parameters"),
            (Form::Vasicek, "A loan book, for Vasicek's model"),
        ],
    ),
    (
        "Sensitivities",
        &[
            (Form::Greeks, "An option's Greeks"),
            (Form::Duration, "A bond's duration and convexity"),
            (Form::CashFlows, "Cash flows to map"),
        ],
    ),
    (
        "Adjustments",
        &[
            (Form::Liquidity, "A bid-ask spread"),
            (Form::Autocorrelation, "Autocorrelation"),
            (Form::Conversion, "A VaR at another level or horizon"),
        ],
    ),
    (
        "Short calculations",
        &[
            (Form::Exceptions, "A count of exceptions"),
            (Form::Ewma, "An EWMA update"),
            (Form::Garch, "A GARCH update or forecast"),
            (Form::StandardError, "A sample size, for a standard error"),
            (Form::Capital, "VaRs for the Basel charge"),
        ],
    ),
];

/// The size of the sample that the example of the worst few losses comes from.
pub const EXAMPLE_OBSERVATIONS: f64 = 500.0;

/// Each with its name in the list, and an example.
pub const NAMED: [(&str, Losses); 9] = [
    ("exponential", Losses::Exponential { mean: 1500.0 }),
    ("Pareto, from zero", Losses::Pareto { shape: 3.0, scale: 2000.0, from_scale: false }),
    ("Pareto, from its scale", Losses::Pareto { shape: 3.0, scale: 1000.0, from_scale: true }),
    ("lognormal", Losses::Lognormal { log_mean: 7.0, log_volatility: 0.6 }),
    ("normal", Losses::Normal { mean: 1000.0, deviation: 300.0 }),
    ("Student t", Losses::StudentT { mean: 1000.0, deviation: 300.0, dof: 5.0 }),
    ("uniform", Losses::Uniform { low: -500.0, high: 1500.0 }),
    ("gamma", Losses::Gamma { shape: 2.0, scale: 600.0 }),
    ("Weibull", Losses::Weibull { shape: 1.5, scale: 1200.0 }),
];

impl Form {
    /// `None` for a project with data.
    pub fn of(project: &Project) -> Option<Self> {
        Some(match (&project.losses, &project.calculation) {
            (Some(Losses::Outcomes { parts }), _) => match &parts[..] {
                [only] if only.copies > 2.0 && only.losses.len() == 2 => Self::Loans,
                _ => Self::Outcomes,
            },
            (Some(Losses::Worst(worst)), _) if worst.decay.is_some() => Self::Aged,
            (Some(Losses::Worst(_)), _) => Self::Worst,
            (Some(Losses::ParetoTail { .. }), _) => Self::ParetoTail,
            (Some(Losses::Vasicek { .. }), _) => Self::Vasicek,
            (Some(_), _) => Self::Named,
            (_, Some(Calculation::Conversion { .. })) => Self::Conversion,
            (_, Some(Calculation::Exceptions { .. })) => Self::Exceptions,
            (_, Some(Calculation::VolatilityUpdate(update))) if update.decay.is_some() => Self::Ewma,
            (_, Some(Calculation::VolatilityUpdate(_))) => Self::Garch,
            (_, Some(Calculation::StandardError { .. })) => Self::StandardError,
            (_, Some(Calculation::Capital { .. })) => Self::Capital,
            (None, None) => return Self::of_assumptions(project),
        })
    }

    fn of_assumptions(project: &Project) -> Option<Self> {
        let typed = project.assumptions.as_ref()?;
        let is_short = typed.stated.short_form.is_some() && typed.factors.len() == 1 && typed.covariance.is_none();
        Some(match project.portfolio.positions.as_deref().unwrap_or_default() {
            [Position::Greeks(_)] if is_short => Self::Greeks,
            [Position::Duration(_)] if is_short => Self::Duration,
            [Position::Asset(asset)] if is_short && asset.weight.or(asset.quantity).is_none() => {
                match typed.stated.short_form {
                    Some(ShortForm::Spread) => Self::Liquidity,
                    _ if asset.spread + asset.spread_volatility > 0.0 => Self::Liquidity,
                    Some(ShortForm::Autocorrelation) => Self::Autocorrelation,
                    _ => Self::Position,
                }
            }
            _ if typed.covariance.is_some() => Self::Covariances,
            _ if typed.stated.unit == Unit::StandAloneVar => Self::StandAloneVars,
            _ if typed.stated.unit == Unit::PriceVolatility => Self::CashFlows,
            _ => Self::Correlations,
        })
    }

    /// Whether it is the general form, with its lists of factors and positions.
    pub fn is_general(self) -> bool {
        matches!(self, Self::Correlations | Self::Covariances | Self::StandAloneVars | Self::CashFlows)
    }

    pub fn title(self) -> &'static str {
        FORMS.iter().flat_map(|(_, forms)| *forms).find(|(form, _)| *form == self).map_or("", |(_, title)| title)
    }

    /// The conventions that bear on a form that stands alone, as the project file names them.
    pub fn conventions(self) -> &'static [&'static str] {
        match self {
            Self::Worst => &["quantile", "tail"],
            Self::Outcomes | Self::Loans => &["mean"],
            Self::Named | Self::Vasicek => &["mean", "z"],
            Self::Conversion | Self::StandardError => &["z"],
            _ => &[],
        }
    }

    pub fn has_level(self) -> bool {
        !matches!(self, Self::Ewma | Self::Garch | Self::Capital)
    }

    pub fn example(self) -> Result<Project> {
        let short_form = match self {
            Self::Liquidity => "spread",
            Self::Autocorrelation => "autocorrelation",
            _ => "plain",
        };
        let daily = format!(r#""stated": {{"yearly": false, "short_form": "{short_form}"}}"#);
        let share = |volatility: f64, terms: &str, settings: &str| {
            format!(
                r#""assumptions": {{"factors": [{{"name": "Share", "price": 100, "volatility": {volatility}}}], {daily}}},
                "portfolio": {{"positions": [{{"type": "asset", "series": "Share", "amount": 2000000{terms}}}]}},
                "models": [{{"method": "normal"}}, {{"method": "lognormal"}}, {{"method": "student_t", "dof": 5}}],
                "settings": {{"confidence": [0.99], {settings}}}"#
            )
        };
        let pair = |assumptions: &str, settings: &str| {
            format!(
                r#""assumptions": {{{assumptions}}}, "models": [{{"method": "normal"}}], "settings": {{"confidence": [0.99], {settings}}},
                "portfolio": {{"positions": [{{"type": "asset", "series": "A", "amount": 600000}}, {{"type": "asset", "series": "B", "amount": 400000}}]}}"#
            )
        };
        let moved = r#""models": [{"method": "quantile_move"}, {"method": "normal"}, {"method": "monte_carlo"}]"#;
        let alone = |field: &str, terms: &str, level: f64| {
            format!(r#""{field}": {{{terms}}}, "settings": {{"confidence": [{level}]}}"#)
        };
        let fields = match self {
            Self::Position => share(0.015, "", r#""horizon": 10, "scaling": "model""#),
            Self::Liquidity => share(0.015, r#", "spread": 0.008, "spread_volatility": 0.003"#, r#""horizon": 1"#),
            Self::Autocorrelation => share(0.015, "", r#""horizon": 10, "scaling": "model", "autocorrelation": 0.15"#),
            Self::Correlations => pair(
                r#""factors": [{"name": "A", "price": 100, "volatility": 0.012}, {"name": "B", "price": 100, "volatility": 0.02}],
                "correlation": [[1, 0.35], [0.35, 1]], "stated": {"yearly": false}"#,
                r#""horizon": 10, "scaling": "model""#,
            ),
            Self::Covariances => pair(
                r#""factors": [{"name": "A", "price": 100}, {"name": "B", "price": 100}], "covariance": [[0.0225, 0.009], [0.009, 0.0625]]"#,
                r#""periods_per_year": 1"#,
            ),
            Self::StandAloneVars => {
                let z = crate::math::normal::upper_quantile(0.01);
                let factors = format!(
                    r#""factors": [{{"name": "A", "price": 100, "volatility": {}}}, {{"name": "B", "price": 100, "volatility": {}}}],
                    "correlation": [[1, 0.35], [0.35, 1]], "stated": {{"yearly": false, "unit": "stand_alone_var"}}"#,
                    15_000.0 / (600_000.0 * z),
                    20_000.0 / (400_000.0 * z)
                );
                pair(&factors, r#""horizon": 1"#)
            }
            Self::Greeks => format!(
                r#""assumptions": {{"factors": [{{"name": "Share", "price": 60, "volatility": 0.02}}], {daily}}}, {moved},
                "portfolio": {{"positions": [{{"type": "greeks", "series": "Share", "delta": 5000, "gamma": 400}}]}},
                "settings": {{"confidence": [0.99], "scaling": "model", "time_decay": true}}"#
            ),
            Self::Duration => format!(
                r#""assumptions": {{"factors": [{{"name": "Yield", "kind": "yield", "price": 0.045, "volatility": 0.0007}}], {daily}}}, {moved},
                "portfolio": {{"positions": [{{"type": "duration", "series": "Yield", "amount": 8000000, "duration": 7.5, "convexity": 70}}]}},
                "settings": {{"confidence": [0.99], "horizon": 10, "scaling": "model"}}"#
            ),
            Self::CashFlows => {
                let tenor = |name: &str, years: f64, rate: f64, price_volatility: f64| {
                    format!(r#"{{"name": "{name}", "kind": "yield", "price": {rate}, "volatility": {}}}"#, price_volatility * (1.0 + rate) / years)
                };
                format!(
                    r#""assumptions": {{"factors": [{}, {}], "correlation": [[1, 0.9], [0.9, 1]], "stated": {{"yearly": false, "unit": "price_volatility"}}}},
                    "portfolio": {{"positions": [{{"type": "bond", "face": 1000000, "years": 3.8, "curve": [{{"years": 3, "series": "3Y"}}, {{"years": 5, "series": "5Y"}}]}}]}},
                    "models": [{{"method": "cash_flow_map", "matching": "variance"}}, {{"method": "cash_flow_map"}}], "settings": {{"confidence": [0.99]}}"#,
                    tenor("3Y", 3.0, 0.04, 0.002),
                    tenor("5Y", 5.0, 0.045, 0.0035)
                )
            }
            Self::Outcomes => alone("losses", r#""type": "outcomes", "parts": [{"losses": [20, 6, -2], "probabilities": [0.02, 0.06, 0.92]}]"#, 0.95),
            Self::Loans => alone("losses", r#""type": "outcomes", "parts": [{"losses": [10000, 0], "probabilities": [0.025, 0.975], "copies": 50}]"#, 0.95),
            Self::Worst => format!(
                r#""losses": {{"type": "worst", "losses": [52, 47, 39, 36, 31, 30, 27], "observations": {EXAMPLE_OBSERVATIONS}}},
                "settings": {{"confidence": [0.99], "quantile": "kth_worst", "tail": "worst_k"}}"#
            ),
            Self::Aged => alone("losses", r#""type": "worst", "losses": [3.8, 3.2, 2.9, 2.5, 2.3], "ages": [12, 4, 41, 8, 27], "decay": 0.98, "observations": 100"#, 0.95),
            Self::Named => alone("losses", r#""type": "exponential", "mean": 1500"#, 0.99),
            Self::ParetoTail => alone("losses", r#""type": "pareto_tail", "threshold": 150, "scale": 40, "shape": 0.25, "share": 0.05"#, 0.99),
            Self::Vasicek => alone("losses", r#""type": "vasicek", "exposure": 500, "default_probability": 0.01, "loss_given_default": 0.4, "correlation": 0.12"#, 0.999),
            Self::Conversion => r#""calculation": {"type": "conversion", "var": 40000, "confidence": 0.95, "horizon": 1}, "settings": {"confidence": [0.99], "horizon": 10}"#.to_owned(),
            Self::Exceptions => alone("calculation", r#""type": "exceptions", "violations": 6, "observations": 250"#, 0.99),
            Self::Ewma => alone("calculation", r#""type": "volatility_update", "decay": 0.94, "volatilities": [0.012], "returns": [-0.025]"#, 0.99),
            Self::Garch => alone("calculation", r#""type": "volatility_update", "omega": 0.000004, "alpha": 0.08, "beta": 0.9, "volatilities": [0.018], "returns": [0.01], "ahead": 20"#, 0.99),
            Self::StandardError => alone("calculation", r#""type": "standard_error", "observations": 750, "density": 0.004"#, 0.99),
            Self::Capital => alone("calculation", r#""type": "capital", "var": 14, "mean_var": 12, "stressed_var": 33, "mean_stressed_var": 35, "multiplier": 3"#, 0.99),
        };
        Project::from_json(&format!("{{{fields}}}"))
    }
}
