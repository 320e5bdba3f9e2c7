//! Changes that do not span one usual period: those across a long gap, and runs of rows of another period.

use std::ops::Range;

use super::{Calendar, Market};
use crate::math::stats;
use crate::notice::{Code, Notice, counted, quoted, rounded};
use crate::time::{DAY, Period, Stamp, middle};

/// So many steps in a row that are too long, or too short, are data of another period.
const SHORTEST_RUN: usize = 6;
/// A given return of so many times the usual size, after a gap, is taken to span it.
const OUTSIZED: f64 = 5.0;
/// Rows a day apart may be stamped a few hours less than that apart.
const ABOUT_A_DAY: i64 = DAY * 5 / 6;

#[derive(Clone, Copy, PartialEq)]
enum Length {
    Short,
    Usual,
    Long,
}

/// By their places among the market's changes.
#[derive(Default)]
pub struct Irregular {
    gaps: Vec<usize>,
    other_periods: Vec<Range<usize>>,
}

impl Irregular {
    /// `dropped` are the dates on which only some series have a value, in order.
    pub fn of(market: &Market, dropped: &[Stamp]) -> Self {
        let calendar = &market.calendar;
        let step = |index: usize| Some(calendar.stamps[index].0 - calendar.began(index)?.0);
        let steps: Vec<Option<i64>> = (0..calendar.stamps.len()).map(step).collect();
        let usual = middle(steps.iter().flatten().copied().collect()).filter(|_| calendar.period != Period::Undated);
        let Some(usual) = usual else { return Self::default() };

        let other_periods = runs_of_another_period(&steps, usual);
        // A return or a P&L covers one period even after a gap, unless it was worked out from levels across it.
        let spans_it = |index: usize| {
            let compounds = dropped.partition_point(|&stamp| Some(stamp) < calendar.began(index))
                < dropped.partition_point(|&stamp| stamp < calendar.stamps[index]);
            market.factors.iter().any(|factor| factor.level.is_some())
                || compounds
                || largest_move(market, index).1 > OUTSIZED
        };
        let is_gap = |&index: &usize| {
            steps[index] > Some(calendar.period.longest_step())
                && !other_periods.iter().any(|run| run.contains(&index))
                && spans_it(index)
        };
        Self { gaps: (0..steps.len()).filter(is_gap).collect(), other_periods }
    }

    /// In order.
    pub fn places(&self) -> Vec<usize> {
        let mut places: Vec<usize> =
            self.other_periods.iter().cloned().flatten().chain(self.gaps.iter().copied()).collect();
        places.sort_unstable();
        places
    }

    pub fn warnings(&self, market: &Market) -> impl Iterator<Item = Notice> {
        self.about_gaps(market).into_iter().chain(self.about_periods(&market.calendar))
    }

    fn about_gaps(&self, market: &Market) -> Option<Notice> {
        let calendar = &market.calendar;
        let days = |index: usize| calendar.began(index).map_or(0, |start| (calendar.stamps[index].0 - start.0) / DAY);
        let longest = self.gaps.iter().copied().max_by_key(|&index| days(index))?;
        let (slot, size) = largest_move(market, longest);
        let name = &market.factors[slot].need.series;
        let others = match self.gaps.len() - 1 {
            0 => String::new(),
            others => format!(" So it is with {}.", counted(others, "shorter gap")),
        };
        let effect = if size < 1.5 {
            String::new()
        } else {
            format!(", in which {} moves {} times as far as usual", quoted(name), rounded(size, 2))
        };
        let message = format!(
            "The {} days from {} to {} have no date with every value, and count as one {}{effect}.{others}",
            days(longest),
            calendar.began(longest)?,
            calendar.stamps[longest],
            calendar.period.noun(),
        );
        Some(Notice::new(Code::LongGap, message).on_date(calendar.date(longest)))
    }

    fn about_periods(&self, calendar: &Calendar) -> Option<Notice> {
        let run = self.other_periods.iter().max_by_key(|run| run.len())?;
        let message = format!(
            "The rows from {} to {} are {}, and most others {}. {} of the {} changes span another time, yet each counts as one {}.",
            calendar.began(run.start)?,
            calendar.stamps[run.end - 1],
            Period::of(&calendar.stamps[run.clone()]).adjective(),
            calendar.period.adjective(),
            self.other_periods.iter().map(Range::len).sum::<usize>(),
            calendar.stamps.len(),
            calendar.period.noun(),
        );
        Some(Notice::new(Code::MixedPeriods, message).on_date(calendar.date(run.start)))
    }
}

fn runs_of_another_period(steps: &[Option<i64>], usual: i64) -> Vec<Range<usize>> {
    // Within a day, rows may come at any pace.
    let length = |step: Option<i64>| match step {
        Some(step) if step >= (2 * usual).max(ABOUT_A_DAY) => Length::Long,
        Some(step) if usual >= ABOUT_A_DAY && 5 * step < 3 * usual => Length::Short,
        _ => Length::Usual,
    };
    let (mut runs, mut start) = (Vec::new(), 0);
    for run in steps.chunk_by(|&a, &b| length(a) == length(b)) {
        if run.len() >= SHORTEST_RUN && length(run[0]) != Length::Usual {
            // A first return has no date before it, and is of the period of those that follow.
            let first = if start == 1 && steps[0].is_none() { 0 } else { start };
            runs.push(first..start + run.len());
        }
        start += run.len();
    }
    runs
}

/// The factor that moves furthest in this change, and how far, in root mean squares of its other changes.
fn largest_move(market: &Market, index: usize) -> (usize, f64) {
    let changes = market.changes();
    let size = |slot: usize| {
        let others = changes.rows().enumerate().filter(|(other, _)| *other != index);
        let usual = stats::mean_of(others.map(|(_, row)| row[slot].powi(2))).sqrt();
        (slot, if usual > 0.0 { changes.cells[index * changes.width() + slot].abs() / usual } else { 0.0 })
    };
    (0..changes.width()).map(size).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}
