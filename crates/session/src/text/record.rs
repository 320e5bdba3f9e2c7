//! What the headline owns up to: its method's record in the backtest, and how today differs from its history.

use super::Format;
use crate::analysis::backtest::{Backtest, Outcome, verdict};
use crate::analysis::rejects;

/// Within these, today's volatility over the window's is no news. Chance alone seldom leaves them.
const USUAL_RATIO: std::ops::Range<f64> = 0.6..1.5;

pub fn sentence(backtest: &Backtest, format: &Format) -> String {
    let tally = format!(
        "{} where {} {} expected",
        format.counted(backtest.violations, "violation"),
        format.number(backtest.expected, 2),
        if format.number(backtest.expected, 2) == "1" { "was" } else { "were" }
    );
    let miscounted = backtest.binomial.is_some_and(rejects);
    match backtest.verdict.outcome {
        Outcome::Passed => format!("This method passed its backtest: {tally}."),
        Outcome::Failed => {
            let fault = match (miscounted, verdict::is_clustered(backtest)) {
                (_, true) => ", in clusters",
                (true, false) => "",
                (false, false) => ", deeper than its ES",
            };
            format!("This method failed its backtest: {tally}{fault}.")
        }
        _ if backtest.missed > 0 && verdict::has_gaps(backtest) => {
            "This method is untested: it gave too few forecasts in its backtest.".to_owned()
        }
        _ => "This method is untested: there is too little data to backtest it at this level.".to_owned(),
    }
}

/// The place of the one that did best: a pass before a failure, and then by the ranking. `None` unless several are ranked,
/// and where it failed while another is undecided, which may well be the better.
pub fn best(backtests: &[&Backtest]) -> Option<usize> {
    let merit = |(index, backtest): (usize, &&Backtest)| {
        let pinball = backtest.pinball_standing.filter(|_| backtest.verdict.outcome != Outcome::Undecided)?;
        let joint = backtest.fissler_ziegel_standing.map_or(usize::MAX, |standing| standing.rank);
        Some((backtest.verdict.outcome != Outcome::Passed, joint, pinball.rank, index))
    };
    let ranked: Vec<_> = backtests.iter().enumerate().filter_map(merit).collect();
    let &(has_failed, .., index) = ranked.iter().min().filter(|_| ranked.len() > 1)?;
    let is_open = |backtest: &&Backtest| backtest.verdict.outcome == Outcome::Undecided && !verdict::has_gaps(backtest);
    (!has_failed || !backtests.iter().any(is_open)).then_some(index)
}

/// Names the method that did best, and its VaR.
pub fn advice(label: &str, passed: bool, var: f64, format: &Format) -> String {
    let var = format.money(var);
    if passed { format!("{label} did best, at {var}.") } else { format!("None passed; {label} did best, at {var}.") }
}

/// Where today's volatility is `ratio` times the window's. A method that follows volatility is not misled by that.
pub fn climate(ratio: f64, follows_volatility: bool, format: &Format) -> Option<String> {
    if USUAL_RATIO.contains(&ratio) {
        return None;
    }
    let (size, direction) = if ratio > 1.0 {
        (format!("{} times", format.number(ratio, 2)), "low")
    } else {
        (format!("{}% of", format.fixed(100.0 * ratio, 0)), "high")
    };
    let effect = if follows_volatility {
        "and this method allows for that".to_owned()
    } else {
        format!("so these figures may be too {direction} for now")
    };
    Some(format!("Volatility today, by EWMA, is {size} this history's, {effect}."))
}
