//! "Why is my number different?": the fewest changes of convention, or the one slip, that reproduce a figure from elsewhere.

mod exercise;
mod portfolio;
mod slips;

pub use slips::Slip;

use serde::{Deserialize, Serialize};

use crate::data::Dataset;
use crate::math::order::Order;
use crate::model::Settings;
use crate::model::conventions::{CONVENTIONS, Convention};
use crate::notice::Result;
use crate::project::Project;

const LISTED: usize = 4;

/// A figure as it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Typed {
    pub value: f64,
    /// The worth of its last digit, and of its last digit that is not a padding zero.
    pub steps: [f64; 2],
    pub percent: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub typed: Typed,
    /// The symbol that the working has for the figure, such as "VaR" or "ES".
    pub symbol: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// Places in `CONVENTIONS` and among its alternatives.
    Convention(usize, usize),
    Horizon(usize),
    /// The days in a year, over which typed yearly figures are spread.
    DaysInYear(u16),
    /// The wrong tail, which is the right one for the opposite positions.
    Reversed,
    Slip(Slip),
}

impl Change {
    pub fn is_slip(self) -> bool {
        matches!(self, Self::Slip(_))
    }

    pub fn rounds_z(self) -> bool {
        matches!(self, Self::Convention(which, _) if CONVENTIONS[which].setting == "z")
    }

    /// A slip is no setting, and changes nothing.
    pub fn apply(self, project: &mut Project) {
        match self {
            Self::Convention(which, to) => project.change_settings(CONVENTIONS[which].alternatives[to].apply),
            Self::Slip(_) => {}
            Self::Horizon(periods) => project.settings.horizon = periods,
            Self::DaysInYear(days) => project.change_settings(|settings| settings.periods_per_year = Some(days.into())),
            Self::Reversed => project.portfolio.positions.iter_mut().flatten().for_each(|position| {
                let (sizing, size) = position.sizing();
                position.resize(sizing, 0.0 - size);
            }),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Match {
    pub changes: Vec<Change>,
    /// In money.
    pub figure: f64,
}

impl Match {
    /// A slip is named only where about three digits bear it out.
    fn is(&self, typed: Typed, unit: Unit, coarsely: bool) -> bool {
        let is_precise =
            typed.steps[usize::from(coarsely)] <= 0.011 * typed.value.abs() || typed.is_exactly(self.figure / unit.0);
        (is_precise || !self.changes.iter().any(|change| change.is_slip()))
            && typed.matches(self.figure, unit, coarsely)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reconciliation {
    /// With the fewest changes; the first few, if there are many.
    pub matches: Vec<Match>,
    /// The typed figure in money, and how it was read if not as money.
    pub meant: (f64, Option<String>),
    pub tried: usize,
    /// So few digits were typed that the match may be chance.
    pub vague: bool,
    /// The method draws at random, and another tool would draw otherwise.
    pub simulated: bool,
}

/// Money per unit of the typed figure, and its name unless it is money.
type Unit = (f64, Option<&'static str>);

impl Typed {
    /// Whether it is this figure, in money or in percent as it was typed.
    pub fn is(self, money: Option<f64>, percent: Option<f64>) -> bool {
        if self.percent { percent } else { money }.is_some_and(|figure| self.matches(figure, (1.0, None), false))
    }

    pub fn is_exactly(self, figure: f64) -> bool {
        !differs(self.value.abs(), figure.abs())
    }

    /// Tools disagree on the sign of a loss, so only its size counts.
    fn matches(self, figure: f64, unit: Unit, coarsely: bool) -> bool {
        (figure.abs() / unit.0 - self.value.abs()).abs() <= self.steps[usize::from(coarsely)] * 0.500_001
    }
}

fn distinct<'a>(figures: impl Iterator<Item = &'a Match>) -> usize {
    let mut sizes: Vec<f64> = figures.map(|each| each.figure.abs()).collect();
    sizes.order_by(f64::total_cmp);
    sizes.dedup_by(|a, b| (*a - *b).abs() <= 1e-9 * b.abs());
    sizes.len()
}

/// `tried` is in order of the number of changes.
fn conclude(typed: Typed, units: &[Unit], tried: &[Match], simulated: bool) -> Reconciliation {
    let first = |coarsely: bool| {
        tried.iter().find_map(|each| {
            Some((each.changes.len(), *units.iter().find(|&&unit| each.is(typed, unit, coarsely))?, coarsely))
        })
    };
    let (fewest, unit, coarsely) = first(false).or_else(|| first(true)).unwrap_or((0, units[0], true));
    let fits = |each: &&Match| each.changes.len() == fewest && each.is(typed, unit, coarsely);
    let mut matches: Vec<Match> = tried.iter().filter(fits).cloned().collect();
    let (size, step) = (typed.value.abs() * unit.0, typed.steps[usize::from(coarsely)] * unit.0);
    // The chance that any figure of about this size would have matched something.
    let nearby = distinct(tried.iter().filter(|each| (each.figure.abs() - size).abs() <= (0.05 * size).max(step)));
    let vague = !matches.is_empty() && (nearby as f64 * step / (0.1 * size) > 0.2 || distinct(matches.iter()) > 2);
    // Two roundings of z that give one figure are one explanation.
    let kinds = |each: &Match| -> Vec<_> {
        each.changes
            .iter()
            .map(
                |&change| if let Change::Convention(which, _) = change { Change::Convention(which, 0) } else { change },
            )
            .collect()
    };
    matches.dedup_by(|a, b| a.figure == b.figure && kinds(a) == kinds(b));
    matches.truncate(LISTED);
    Reconciliation { matches, meant: (size, unit.1.map(str::to_owned)), tried: tried.len(), vague, simulated }
}

/// Tries the sets of changes in order, which is that of their size, until longer ones can add nothing.
fn try_sets(
    sets: Vec<Vec<Change>>,
    typed: Typed,
    units: &[Unit],
    progress: &dyn Fn(f64),
    figure: &mut dyn FnMut(&[Change]) -> Option<f64>,
) -> Vec<Match> {
    let (count, mut tried, mut deepest) = (sets.len(), Vec::new(), usize::MAX);
    for (index, changes) in sets.into_iter().enumerate() {
        if changes.len() > deepest {
            break;
        }
        progress(index as f64 / count as f64);
        let Some(figure) = figure(&changes) else { continue };
        let each = Match { changes, figure };
        let matches = |coarsely| units.iter().any(|&unit| each.is(typed, unit, coarsely));
        if matches(true) {
            // One change further may still match the zeros too.
            deepest = deepest.min(each.changes.len() + usize::from(!matches(false)));
        }
        tried.push(each);
    }
    tried
}

/// For the project's first model and level, or for its exercise.
pub fn search(dataset: &Dataset, project: &Project, query: &Query, progress: &dyn Fn(f64)) -> Result<Reconciliation> {
    if project.stands_alone() {
        exercise::search(project, query)
    } else {
        portfolio::search(dataset, project, query, progress)
    }
}

/// The figure that a slip leads to, where it can be made and changes anything.
pub fn figure_after(slip: Slip, project: &Project, symbol: &str) -> Option<f64> {
    let figure = |changes: &[Change]| match project.stands_alone() {
        true => exercise::figure(project, symbol, changes),
        false => portfolio::Searcher::new(&Dataset::default(), project, symbol).ok()?.figure(changes),
    };
    figure(&[Change::Slip(slip)]).filter(|&slipped| figure(&[]).is_some_and(|right| differs(right, slipped)))
}

fn differs(one: f64, other: f64) -> bool {
    (one - other).abs() > 1e-9 * one.abs()
}

/// The other alternatives of one convention.
fn alternatives(setting: &str, settings: &Settings) -> Vec<Change> {
    let named = CONVENTIONS.iter().enumerate().filter(|(_, convention)| convention.setting == setting);
    let others = |(which, convention): (usize, &Convention)| {
        let chosen = convention.chosen(settings);
        (0..convention.alternatives.len()).filter(move |&to| to != chosen).map(move |to| Change::Convention(which, to))
    };
    named.flat_map(others).collect()
}

/// Every way to take at most one of each group.
fn combinations(groups: &[Vec<Change>]) -> Vec<Vec<Change>> {
    let extend = |sets: Vec<Vec<Change>>, changes: &Vec<Change>| {
        let longer = sets.iter().flat_map(|set| changes.iter().map(move |&change| [&set[..], &[change]].concat()));
        longer.collect::<Vec<_>>().into_iter().chain(sets).collect()
    };
    groups.iter().fold(vec![Vec::new()], extend)
}

/// A slip is tried alone and with a table's z. In more company, some slip would match almost anything.
fn with_slips(slips: impl Iterator<Item = Slip>, roundings: &[Change]) -> Vec<Vec<Change>> {
    let sets = |slip: Slip| {
        combinations(&[roundings.to_vec()]).into_iter().map(move |set| [&[Change::Slip(slip)], &set[..]].concat())
    };
    slips.flat_map(sets).collect()
}
