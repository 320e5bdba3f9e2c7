//! The loss operator: today's positions, ready to meet any factor changes.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::asset::Holding;
use super::{DEFAULT_VALUE, Position};
use crate::import::Kind;
use crate::market::{Factor, Need, Rule};
use crate::math::matrix::dot;
use crate::notice::{Notice, Result, quoted, rounded};

/// More money than this would overflow the moments.
const LARGEST_AMOUNT: f64 = 1e30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Valuation {
    #[default]
    Full,
    Delta,
}

/// What the percentages in a report are of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PercentBase {
    /// Which total it is.
    pub basis: Basis,
    /// The total, in money.
    pub amount: f64,
}

/// A total that risk can be set against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Basis {
    /// The portfolio's value.
    Value,
    /// Longs plus shorts, used where the value is zero or negative.
    GrossExposure,
}

/// Where a factor's change stands in a row, and how it is measured.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub slot: usize,
    pub rule: Rule,
}

impl Link {
    pub fn plain(self, changes: &[f64]) -> f64 {
        self.rule.plain(changes[self.slot])
    }
}

pub(super) struct Factors<'a>(HashMap<&'a Need, (Link, &'a Factor)>);

impl Factors<'_> {
    /// The market was built from the positions' own needs, so each is there.
    pub fn get(&self, need: &Need) -> (Link, &Factor) {
        self.0[need]
    }
}

pub(super) fn refusal(message: impl Into<String>) -> Notice {
    Notice::new("bad_position", message)
}

fn place(index: usize, position: &Position) -> String {
    format!("Position {} ({})", index + 1, quoted(&position.name()))
}

pub struct Book {
    holdings: Vec<Holding>,
    /// The whole book's gain per unit change of each factor.
    deltas: Vec<f64>,
    linear: bool,
    pub value: f64,
    pub percent_base: Option<PercentBase>,
    pub warnings: Vec<Notice>,
}

impl Book {
    /// Finds the faults that need no market data, so that they are named before any other.
    pub fn check(positions: &[Position]) -> Result<()> {
        positions.iter().enumerate().try_for_each(|(index, position)| {
            let Position::Asset(asset) = position;
            asset.check().map_err(|error| error.within(&place(index, position)))
        })
    }

    pub fn new(
        positions: &[Position],
        stated_value: Option<f64>,
        factors: &[Factor],
        valuation: Valuation,
    ) -> Result<Self> {
        let weighted = positions.iter().any(|position| position.weight().is_some());
        let reference = stated_value.unwrap_or(DEFAULT_VALUE);
        if weighted && reference <= 0.0 {
            return Err(refusal(format!(
                "Weights need a portfolio value above zero, not {reference}. For a short position, make its weight negative."
            )));
        }
        let linked =
            factors.iter().enumerate().map(|(slot, factor)| (&factor.need, (Link { slot, rule: factor.rule }, factor)));
        let lookup = Factors(linked.collect());
        let mut deltas = vec![0.0; factors.len()];
        let mut holdings = Vec::new();
        for (index, position) in positions.iter().enumerate() {
            let Position::Asset(asset) = position;
            let holding = asset.hold(&lookup, reference).map_err(|error| error.within(&place(index, position)))?;
            if !holding
                .deltas()
                .iter()
                .map(|entry| entry.1)
                .chain([holding.value])
                .all(|amount| amount.abs() < LARGEST_AMOUNT)
            {
                return Err(refusal("The position is too large to compute with.").within(&place(index, position)));
            }
            holding.deltas().into_iter().for_each(|(slot, delta)| deltas[slot] += delta);
            holdings.push(holding);
        }
        let net: f64 = holdings.iter().map(|holding| holding.value).sum();
        let gross: f64 = holdings.iter().map(|holding| holding.value.abs()).sum();
        // Longs and shorts that cancel on paper leave rounding, which must not become a base for percentages.
        let value = if weighted {
            reference
        } else if net.abs() <= 1e-12 * gross {
            0.0
        } else {
            net
        };
        let percent_base = match value {
            _ if factors.iter().any(|factor| factor.kind == Kind::Pnl) => None,
            amount if amount > 0.0 => Some(PercentBase { basis: Basis::Value, amount }),
            _ => (gross > 0.0).then_some(PercentBase { basis: Basis::GrossExposure, amount: gross }),
        };
        let linear = valuation == Valuation::Delta || holdings.iter().all(Holding::is_linear);
        let warnings = weighted.then(|| unbalanced(net / reference)).flatten().into_iter().collect();
        Ok(Self { holdings, deltas, linear, value, percent_base, warnings })
    }

    pub fn gain(&self, changes: &[f64]) -> f64 {
        if self.linear {
            dot(&self.deltas, changes)
        } else {
            self.holdings.iter().map(|holding| holding.reprice(changes)).sum()
        }
    }

    /// The deltas, where they are the whole story.
    pub fn linear(&self) -> Option<&[f64]> {
        self.linear.then_some(&self.deltas)
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.holdings.iter().map(|holding| holding.value)
    }

    /// The most that can be lost, where every position is long and cannot fall below zero.
    pub fn greatest_loss(&self, factors: &[Factor]) -> Option<f64> {
        let bounded =
            factors.iter().all(|factor| factor.rule != Rule::Difference) && self.values().all(|value| value >= 0.0);
        bounded.then(|| self.values().sum())
    }
}

fn unbalanced(total: f64) -> Option<Notice> {
    let rest = if total < 1.0 { "held as cash" } else { "borrowed" };
    let [total_percent, rest_percent] =
        [total, (1.0 - total).abs()].map(|share| (1e6 * share).round() / 1e4).map(|share| rounded(share, 8));
    let message = format!(
        "The weights total {total_percent}%. The other {rest_percent}% counts as {rest}, with no risk and no interest."
    );
    ((total - 1.0).abs() > 1e-6).then(|| Notice::new("weights_sum", message))
}
