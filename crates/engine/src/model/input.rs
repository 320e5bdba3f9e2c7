//! What a model is fitted to.

use crate::market::Assumptions;
use crate::math::garch::{Estimate, Start};
use std::ops::Range;

use super::reported::Forecast;
use super::{Fit, Settings};
use crate::market::{Changes, Factor, FactorMoments};
use crate::math::matrix::dot;
use crate::math::stats::Moments;
use crate::notice::Notice;
use crate::portfolio::Book;

/// A backtest simulates thousands of times, so each time has at most this many scenarios.
const ROLLING_SIMULATIONS: usize = 10_000;

#[derive(Clone, Copy)]
pub struct FitInput<'a> {
    pub book: &'a Book,
    pub factors: &'a [Factor],
    pub changes: Changes<'a>,
    /// What the book would have gained in each period.
    pub gains: &'a [f64],
    /// Typed instead of observed; there are then no changes or gains.
    pub assumed: Option<&'a FactorMoments>,
    /// What those come from, for the working.
    pub typed: Option<&'a Assumptions>,
    pub settings: &'a Settings,
    pub periods_per_year: f64,
    /// Hears the share of a long fit that is done.
    pub progress: &'a dyn Fn(f64),
    /// Set when this is one fit of many, such as those of a backtest or a bootstrap.
    pub roll: Option<Roll<'a>>,
    /// The user's own forecast for each change, and then the one to go by.
    pub reported: Option<&'a [Option<Forecast>]>,
    /// Why the series that the method names, such as the market's index, cannot be had.
    pub refusal: Option<&'a Notice>,
}

#[derive(Clone, Copy)]
pub struct Roll<'a> {
    /// The latest fit to an earlier window.
    pub previous: Option<&'a Fit>,
    /// Whether the parameters are due to be estimated again.
    pub refit: bool,
    /// The gains and the changes that set the present volatility, where they are not those being fitted.
    pub today: Option<(&'a [f64], Changes<'a>)>,
}

impl FitInput<'_> {
    /// Only these periods.
    pub fn slice(&self, periods: Range<usize>) -> Self {
        let reported = self.reported.map(|forecasts| &forecasts[periods.start..=periods.end]);
        Self { changes: self.changes.slice(periods.clone()), gains: &self.gains[periods], reported, ..*self }
    }

    /// The mean, and the standard deviation under the variance convention.
    pub fn mean_and_deviation(&self) -> (f64, f64) {
        if self.assumed.is_some() { self.linear_moments(&self.book.deltas) } else { self.moments_of(self.gains) }
    }

    pub(super) fn moments_of(&self, gains: &[f64]) -> (f64, f64) {
        let moments = Moments::of(gains);
        (moments.mean, moments.deviation(self.settings.variance.ddof()))
    }

    /// The same for a book with these deltas, and this book's time decay.
    pub(super) fn linear_moments(&self, deltas: &[f64]) -> (f64, f64) {
        let observed = || self.moments_of(&self.changes.rows().map(|row| dot(deltas, row)).collect::<Vec<_>>());
        let (mean, deviation) = self.assumed.map_or_else(observed, |joint| joint.mean_and_deviation(deltas));
        (mean + self.book.decay(self.settings.ageing(1)), deviation)
    }

    pub(super) fn previous(&self) -> Option<&Fit> {
        self.roll?.previous
    }

    /// Where a GARCH fit starts, given the one before.
    pub(super) fn start<'e>(&self, previous: Option<&'e Estimate>) -> Start<'e> {
        let is_resampled = self.roll.is_some_and(|roll| roll.today.is_some());
        previous.map_or(Start::Afresh, if is_resampled { Start::Near } else { Start::Rolling })
    }

    pub(super) fn refits(&self) -> bool {
        self.roll.is_none_or(|roll| roll.refit)
    }

    pub(super) fn simulations(&self) -> usize {
        self.settings.simulations.min(if self.roll.is_some() { ROLLING_SIMULATIONS } else { usize::MAX })
    }
}
