//! What importing yields: named series on timelines.

pub mod holdings;
pub mod options;
pub mod stale;
pub mod tickers;

use serde::{Deserialize, Serialize};

use self::options::Remedy;
use crate::notice::{Code, Notice, Result, quoted};
use crate::time::{Period, Stamp};

/// What a series' numbers mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// A level that changes by returns.
    Price,
    /// A level that changes by differences, so it may be negative.
    PriceDifference,
    /// A simple return per period.
    Return,
    /// A logarithmic return per period.
    LogReturn,
    /// Profit and loss per period, in money.
    Pnl,
    /// An interest rate.
    Yield,
}

impl Kind {
    /// A level, as opposed to a change.
    #[doc(hidden)]
    pub fn is_level(self) -> bool {
        matches!(self, Self::Price | Self::PriceDifference | Self::Yield)
    }

    /// Whether it can be written in percent.
    #[doc(hidden)]
    pub fn is_ratio(self) -> bool {
        matches!(self, Self::Return | Self::LogReturn | Self::Yield)
    }

    #[doc(hidden)]
    pub fn noun(self) -> &'static str {
        match self {
            Self::Price => "price",
            Self::PriceDifference => "price (by differences)",
            Self::Return => "return",
            Self::LogReturn => "log return",
            Self::Pnl => "P&L",
            Self::Yield => "yield",
        }
    }
}

/// When each observation was made, oldest first, and where the source has it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Timeline {
    /// Without dates, the position in the table.
    pub stamps: Vec<Stamp>,
    pub rows: Vec<u32>,
    pub dated: bool,
    /// The source runs across, so `rows` are its columns.
    pub across: bool,
}

impl Timeline {
    pub fn period(&self) -> Period {
        if self.dated { Period::of(&self.stamps) } else { Period::Undated }
    }

    pub fn date(&self, index: usize) -> Option<String> {
        self.dated.then(|| self.stamps[index].to_string())
    }

    /// "on 2020-04-20 (row 3)", or "in row 3".
    pub fn place(&self, index: usize) -> String {
        let line = line_name(self.across, self.rows[index]);
        self.date(index).map_or_else(|| format!("in {line}"), |date| format!("on {date} ({line})"))
    }

    /// A notice that points at one observation of a series.
    pub fn notice(&self, code: Code, series: &str, index: usize, message: String) -> Notice {
        Notice::new(code, message).in_series(series).at_row(self.rows[index]).on_date(self.date(index))
    }
}

pub fn line_name(across: bool, line: u32) -> String {
    format!("{} {line}", if across { "column" } else { "row" })
}

/// Something doubtful in a series, and what the user can do about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flag {
    pub notice: Notice,
    /// The series cannot be used until a remedy is chosen.
    pub blocks: bool,
    /// Where it concerns only part of the series, its first and last observation.
    pub span: Option<(Stamp, Stamp)>,
    pub remedies: Vec<(String, Remedy)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub kind: Kind,
    pub selected: bool,
    /// Why it is not selected.
    pub left_out: Option<String>,
    /// How many of it the default portfolio holds, where that is not the usual for its kind: −1 of a
    /// column of losses, and 1 of a running total of P&L.
    pub quantity: Option<f64>,
    pub timeline: usize,
    /// One per stamp of the timeline; NaN marks a gap. Returns and yields are fractions.
    #[serde(with = "crate::bulk")]
    pub values: Vec<f64>,
    pub flags: Vec<Flag>,
}

/// What the default portfolio needs to know of a series or a typed factor.
#[derive(Clone, Copy)]
pub struct Holdable<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// As in [`Series::quantity`].
    pub quantity: Option<f64>,
}

impl Holdable<'_> {
    /// `None` for what is held by weight.
    pub fn default_quantity(self) -> Option<f64> {
        self.quantity.or((self.kind == Kind::Pnl).then_some(1.0))
    }
}

impl Series {
    pub fn holdable(&self) -> Holdable<'_> {
        Holdable { name: &self.name, kind: self.kind, quantity: self.quantity }
    }

    pub fn quoted(&self) -> tickers::Quoted<'_> {
        let last_value = self.present().next_back().map(|(_, value)| value);
        tickers::Quoted { name: &self.name, kind: self.kind, selected: self.selected, last_value }
    }

    /// The index and value of each observation.
    pub fn present(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone {
        self.values.iter().copied().enumerate().filter(|(_, value)| !value.is_nan())
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Dataset {
    pub timelines: Vec<Timeline>,
    pub series: Vec<Series>,
    /// Doubts about whole files.
    pub warnings: Vec<Notice>,
    /// The list that came with the series. It gives the default positions.
    pub holdings: Option<holdings::Holdings>,
    /// In place of any series.
    pub outcomes: Option<OutcomeTable>,
}

/// Outcomes with their probabilities, as they were read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutcomeTable {
    pub losses: Vec<f64>,
    pub probabilities: Vec<f64>,
}

impl Dataset {
    pub fn find(&self, name: &str) -> Result<&Series> {
        let found = self.series.iter().find(|series| series.name == name);
        found.ok_or_else(|| unknown_series(name, self.series.iter().map(|series| series.name.as_str())))
    }

    pub fn timeline(&self, series: &Series) -> &Timeline {
        &self.timelines[series.timeline]
    }
}

pub fn unknown_series<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Notice {
    let mut listed: Vec<String> = known.take(9).map(quoted).collect();
    if listed.len() == 9 {
        listed[8] = "…".into();
    }
    let message = format!("There is no series named {}. There is {}.", quoted(name), listed.join(", "));
    Notice::new(Code::UnknownSeries, message).in_series(name)
}

pub fn not_positive(series: &Series, timeline: &Timeline, index: usize, value: f64) -> Notice {
    let message = format!(
        "{} is {value} {}, and a price at or below zero has no return. Use price differences (kind price_difference), or leave out that date.",
        quoted(&series.name),
        timeline.place(index)
    );
    timeline.notice(Code::PriceNotPositive, &series.name, index, message)
}
