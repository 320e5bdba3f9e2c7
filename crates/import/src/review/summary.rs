//! One series in brief.

use crate::held::Reason;
use serde::{Deserialize, Serialize};
use tailrisk_engine::data::tickers::Quoted;
use tailrisk_engine::data::{Flag, Holdable, Kind, Series, Timeline};
use tailrisk_engine::math::stats;
use tailrisk_engine::time::Period;

use crate::meaning::Guess;

const SPARK_POINTS: usize = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The importer's name for it, under which its options are kept.
    pub key: String,
    pub name: String,
    pub kind: Kind,
    pub percent: bool,
    /// What the kind was read from.
    pub reason: String,
    pub selected: bool,
    /// Why it is not held.
    pub left_out: Option<String>,
    /// As in [`Series::quantity`].
    pub quantity: Option<f64>,
    pub observations: usize,
    pub period: Period,
    pub dates: Option<(String, String)>,
    pub last_value: Option<f64>,
    pub gap_count: usize,
    /// Where the first gaps are.
    pub gaps: Vec<String>,
    /// The lowest and highest value of each stretch, in their order.
    pub spark: Vec<f64>,
    pub flags: Vec<Flag>,
}

impl Summary {
    pub fn holdable(&self) -> Holdable<'_> {
        Holdable { name: &self.name, kind: self.kind, quantity: self.quantity }
    }

    /// Whether it is an open, a high, a volume or the like, which came with a price and is nothing to trade or shock.
    pub fn is_beside_a_price(&self) -> bool {
        self.left_out.is_some()
            && [Reason::LesserPrice, Reason::NoPrice].iter().any(|reason| reason.describe(&[]) == self.left_out)
    }

    pub fn quoted(&self) -> Quoted<'_> {
        Quoted { name: &self.name, kind: self.kind, selected: self.selected, last_value: self.last_value }
    }

    pub(crate) fn of(key: String, series: &Series, timeline: &Timeline, period: Period, guess: Guess) -> Self {
        let values = stats::without_gaps(&series.values);
        let ends = series.present().next().zip(series.present().next_back()).map(|(first, last)| (first.0, last.0));
        let gaps = ends.map_or(0..0, |(first, last)| first..last).filter(|&index| series.values[index].is_nan());
        let gap_count = ends.map_or(0, |(first, last)| last + 1 - first - values.len());
        Self {
            key,
            name: series.name.clone(),
            kind: series.kind,
            percent: guess.percent,
            reason: guess.reason.to_owned(),
            selected: series.selected,
            left_out: series.left_out.clone(),
            quantity: series.quantity,
            observations: values.len(),
            period,
            dates: ends.and_then(|(first, last)| timeline.date(first).zip(timeline.date(last))),
            last_value: values.last().copied(),
            gap_count,
            gaps: gaps.take(gap_count.min(20)).map(|index| timeline.place(index)).collect(),
            spark: stats::thinned(&values, SPARK_POINTS).into_iter().map(|index| values[index]).collect(),
            flags: series.flags.clone(),
        }
    }
}
