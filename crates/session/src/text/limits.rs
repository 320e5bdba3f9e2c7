//! Each limit in words and working, for the page, the printed report and the workbook alike.

use super::Format;
use crate::project::desk::{Measure, OwnLimit, Rules};
use crate::report::desk::benchmark::Comparison;
use crate::report::desk::rules::{LimitUse, RulesReport, Tested};
use crate::report::desk::{BaselCharge, FundTest, PriipsClass};

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Money,
    /// A fraction, shown in percent.
    Share,
    Plain,
}

#[derive(Clone, PartialEq)]
pub struct Line {
    pub label: &'static str,
    pub value: Option<f64>,
    pub unit: Unit,
    pub how: String,
}

#[derive(Clone, Default, PartialEq)]
pub struct Statement {
    /// The result, or why there is none.
    pub summary: String,
    /// What is used, and how much of it: 1 is the limit.
    pub bars: Vec<(&'static str, f64)>,
    /// From 1 to 7.
    pub class: Option<u8>,
    pub working: Vec<Line>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Own,
    Ucits,
    Sec,
    Priips,
    Basel,
}

fn line(label: &'static str, value: impl Into<Option<f64>>, unit: Unit, how: impl Into<String>) -> Line {
    Line { label, value: value.into(), unit, how: how.into() }
}

impl Rule {
    pub const ALL: [Self; 5] = [Self::Own, Self::Ucits, Self::Sec, Self::Priips, Self::Basel];

    pub fn title(self) -> &'static str {
        ["Your limit", "UCITS", "SEC rule 18f-4", "PRIIPs market risk class", "Basel capital charge"][self as usize]
    }

    /// Where it comes from, and what this figure leaves out.
    pub fn caveat(self) -> &'static str {
        match self {
            Self::Own => "It is tested at the level and the horizon of your question.",
            Self::Ucits => {
                "After CESR/10-788. A fund keeps to one of the two limits. Left out: the backtesting, stress tests and leverage that the guidelines also ask for."
            }
            Self::Sec => {
                "After 17 CFR 270.18f-4(a) and (c)(2). The relative test applies unless no unleveraged reference portfolio is apt. Left out: changes of volatility and of credit spreads, which the rule's model must cover."
            }
            Self::Priips => {
                "After Regulation (EU) 2017/653, Annex II, points 2 to 15, for category 2. Left out: credit risk, which the summary risk indicator adds, and point 14 on flexible funds."
            }
            Self::Basel => {
                "After Regulation (EU) 575/2013, Articles 364 to 366; the ES is that of Basel's later rule, without its liquidity horizons. Left out: specific and incremental risk, past positions, and any supervisor's add-on."
            }
        }
    }

    /// `None` if it was not asked for.
    pub fn statement(self, report: &RulesReport, rules: Rules, format: &Format) -> Option<Statement> {
        fn told<T>(tested: &Tested<T>, tell: impl FnOnce(&T) -> Statement) -> Statement {
            let refusal = || Statement {
                summary: tested.error.iter().map(ToString::to_string).collect(),
                ..Statement::default()
            };
            tested.figures.as_ref().map_or_else(refusal, tell)
        }
        let closed_end = rules.sec_18f4.is_some_and(|terms| terms.closed_end);
        Some(match self {
            Self::Own => told(report.own.as_ref()?, |used| own(used, rules.own.unwrap_or_default(), format)),
            Self::Ucits => told(report.ucits.as_ref()?, |test| fund(test, false, format)),
            Self::Sec => told(report.sec_18f4.as_ref()?, |test| fund(test, closed_end, format)),
            Self::Priips => told(report.priips.as_ref()?, |class| priips(class, format)),
            Self::Basel => told(report.basel.as_ref()?, |charge| {
                basel(charge, rules.basel.is_some_and(|terms| terms.capital.is_some()), format)
            }),
        })
    }
}

fn standing(used: f64) -> &'static str {
    if used > 1.0 { "breaches" } else { "is within" }
}

fn own(used: &LimitUse, terms: OwnLimit, format: &Format) -> Statement {
    let measure = if terms.measure == Measure::Var { "VaR" } else { "ES" };
    let (figure, limit, room) =
        (format.money(used.figure), format.money(used.limit), format.money((used.limit - used.figure).abs()));
    Statement {
        summary: format!("The {measure} of {figure} {} your limit of {limit}, by {room}.", standing(used.used)),
        bars: vec![(measure, used.used)],
        working: vec![
            line(measure, used.figure, Unit::Money, "As on the Overview"),
            line(
                "Limit",
                used.limit,
                Unit::Money,
                if terms.of_value { "Your share of the value" } else { "As you gave it" },
            ),
            line("Use", used.used, Unit::Share, format!("{measure} / limit")),
        ],
        ..Statement::default()
    }
}

fn fund(test: &FundTest, closed_end: bool, format: &Format) -> Statement {
    let (share, times) = if closed_end { ("25%", "2.5 times") } else { ("20%", "Twice") };
    let relative = match test.relative_use {
        Some(used) => format!(", and {} the relative one.", standing(used)),
        None => ". The relative limit needs a benchmark.".to_owned(),
    };
    let mut working = vec![
        line(
            "VaR",
            test.var,
            Unit::Money,
            format!("99%, 20 days, from the last {}", format.counted(test.observations, "day")),
        ),
        line("Absolute limit", test.absolute_limit, Unit::Money, format!("{share} of the value")),
        line("Absolute use", test.absolute_use, Unit::Share, "VaR / absolute limit"),
    ];
    if test.relative_use.is_some() {
        working.push(line("Relative limit", test.relative_limit, Unit::Money, format!("{times} the benchmark's VaR")));
        working.push(line("Relative use", test.relative_use, Unit::Share, "VaR / relative limit"));
    }
    Statement {
        summary: format!(
            "From the last {}, the 20-day VaR of {} {} the absolute limit, which is {share} of the value{relative}",
            format.counted(test.observations, "day"),
            format.money(test.var),
            standing(test.absolute_use)
        ),
        bars: [("Absolute", test.absolute_use)]
            .into_iter()
            .chain(test.relative_use.map(|used| ("Relative", used)))
            .collect(),
        class: None,
        working,
        warnings: test.warnings.iter().map(ToString::to_string).collect(),
    }
}

fn priips(found: &PriipsClass, format: &Format) -> Statement {
    let raised = if found.raised { " It is one higher than the VEV's, as the prices are monthly." } else { "" };
    let expansion = "σ√N(−1.96 + 0.474 S/√N − 0.0687 K/N + 0.146 S²/N) − σ²N/2";
    Statement {
        summary: format!(
            "Class {} of 7, from a VaR-equivalent volatility (VEV) of {}.{raised}",
            found.class,
            format.percent(100.0 * found.vev)
        ),
        class: Some(found.class),
        working: vec![
            line(
                "Volatility σ",
                found.volatility,
                Unit::Share,
                format!("Of the last {}", format.counted(found.observations, "log return")),
            ),
            line("Skewness S", found.skewness, Unit::Plain, "Of the same"),
            line("Excess kurtosis K", found.excess_kurtosis, Unit::Plain, "Of the same"),
            line("Periods N", found.periods, Unit::Plain, "In the holding period of T years"),
            line("Return at 97.5%, v", found.return_var, Unit::Plain, expansion),
            line("VEV", found.vev, Unit::Share, "(√(3.842 − 2v) − 1.96)/√T"),
            line("Class", f64::from(found.class), Unit::Plain, "It steps up at 0.5, 5, 12, 20, 30 and 80%"),
        ],
        ..Statement::default()
    }
}

fn basel(found: &BaselCharge, has_capital: bool, format: &Format) -> Statement {
    let [first, last] = &found.stressed_year;
    let beside = found.es.zip(found.stressed_es).map(|(es, stressed)| {
        format!(
            " The 97.5% ES over ten days is {}, and {} in the worst year.",
            format.money(es),
            format.money(stressed)
        )
    });
    Statement {
        summary: format!(
            "The charge is {}, with a multiplier of {}.{}",
            format.money(found.charge),
            format.fixed(found.multiplier, 2),
            beside.unwrap_or_default()
        ),
        bars: found.used.filter(|_| has_capital).map(|used| ("Capital", used)).into_iter().collect(),
        working: vec![
            line("VaR", found.var, Unit::Money, "99%, 10 days, from the last 250 days"),
            line("Mean VaR", found.mean_var, Unit::Money, "Over the last 60 days, for today's positions"),
            line("Stressed VaR", found.stressed_var, Unit::Money, format!("From {first} to {last}")),
            line(
                "Multiplier m",
                found.multiplier,
                Unit::Plain,
                format!("For {} in the last 250 days", format.counted(found.violations, "violation")),
            ),
            line("Charge", found.charge, Unit::Money, "max(VaR, m × mean VaR) + m × stressed VaR"),
            line("ES", found.es, Unit::Money, "97.5%, 10 days, from the last 250 days"),
            line("Stressed ES", found.stressed_es, Unit::Money, "The same from the worst year"),
        ],
        ..Statement::default()
    }
}

/// At the first level.
pub fn benchmark(found: &Comparison, format: &Format) -> Vec<Line> {
    let (benchmark, active) = (&found.benchmark, &found.active[0]);
    let fault = active.error.as_ref().map(ToString::to_string);
    vec![
        line("Benchmark VaR", found.alone[0].var, Unit::Money, "Of the same value held in the benchmark"),
        line("Active VaR", active.var, Unit::Money, "Of the portfolio's gain less the benchmark's"),
        line("Active ES", active.es, Unit::Money, fault.unwrap_or_else(|| "Of the same".to_owned())),
        line(
            "Tracking error",
            benchmark.tracking_error,
            Unit::Share,
            format!("The active gain's deviation of {}, over the value, for a year", format.money(found.deviation)),
        ),
        line("Beta", benchmark.beta, Unit::Plain, "Covariance with the benchmark, over its variance"),
    ]
}

impl Unit {
    pub fn write(self, value: f64, format: &Format) -> String {
        match self {
            Self::Money => format.money(value),
            Self::Share => format.percent(100.0 * value),
            Self::Plain => format.number(value, 4),
        }
    }
}
