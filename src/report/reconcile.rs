//! "Why is my number different?": the fewest changes of convention that reproduce a figure from elsewhere.

use serde::{Deserialize, Serialize};

use super::Study;
use crate::import::Dataset;
use crate::model::conventions::CONVENTIONS;
use crate::model::{Evidence, Method, Scaling, Settings};
use crate::notice::Result;
use crate::project::Project;

/// The regulators' horizon, which a figure from elsewhere may have without saying so.
const BASEL_HORIZON: usize = 10;
const LISTED: usize = 4;

/// A figure as it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Typed {
    pub value: f64,
    /// The worth of its last digit, and of its last digit that is not a padding zero.
    pub steps: [f64; 2],
    pub percent: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub typed: Typed,
    /// It is an ES, not a VaR.
    pub shortfall: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// Places in `CONVENTIONS` and among its alternatives.
    Convention(usize, usize),
    Horizon(usize),
    /// The wrong tail, which is the right one for the opposite positions.
    Reversed,
}

impl Change {
    pub fn apply(self, project: &mut Project) {
        match self {
            Self::Convention(which, to) => (CONVENTIONS[which].alternatives[to].apply)(&mut project.settings),
            Self::Horizon(periods) => project.settings.horizon = periods,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reconciliation {
    /// With the fewest changes; the first few, if there are many.
    pub matches: Vec<Match>,
    /// The typed figure in money, and how it was read if not as money.
    pub meant: (f64, Option<String>),
    pub tried: usize,
    /// So few digits were typed that the match may be chance.
    pub vague: bool,
}

struct Searcher<'a> {
    dataset: &'a Dataset,
    project: Project,
    method: &'a Method,
    shortfall: bool,
    /// The last study, and what it was made for.
    study: Option<(Footing, Result<Study>)>,
}

/// The changes that alter the past gains themselves.
type Footing = (u8, u8, bool, bool, bool);

fn footing(settings: &Settings, changes: &[Change]) -> Footing {
    let aged = settings.time_decay && settings.ageing(1) > 0.0;
    (settings.returns as u8, settings.valuation as u8, settings.time_decay, aged, changes.contains(&Change::Reversed))
}

impl Searcher<'_> {
    fn settings(&self, changes: &[Change]) -> Settings {
        let mut bare = Project::default();
        bare.settings = self.project.settings.clone();
        changes.iter().for_each(|change| change.apply(&mut bare));
        bare.settings
    }

    fn figure(&mut self, changes: &[Change]) -> Result<f64> {
        let settings = self.settings(changes);
        let wanted = footing(&settings, changes);
        let (_, study) = match &mut self.study {
            Some(kept) if kept.0 == wanted => kept,
            other => {
                let mut project = self.project.clone();
                changes.iter().for_each(|change| change.apply(&mut project));
                other.insert((wanted, Study::new(self.dataset, &project)))
            }
        };
        let study = study.as_ref().map_err(Clone::clone)?;
        let losses = self.method.fit(&Evidence { settings: &settings, ..study.evidence(&|_| ()) })?.losses;
        if self.shortfall { losses.es(settings.confidence[0]) } else { losses.var(settings.confidence[0]) }
    }

    /// Every set of changes that could matter to this method, the smallest first.
    fn candidates(&mut self, own: f64, is_sample: bool) -> Vec<Vec<Change>> {
        let settings = self.project.settings.clone();
        let horizons = [1, BASEL_HORIZON].into_iter().filter(|&periods| periods != settings.horizon);
        let mut choices = vec![vec![Change::Reversed], horizons.map(Change::Horizon).collect()];
        for (which, convention) in CONVENTIONS.iter().enumerate() {
            let others = (0..convention.alternatives.len()).filter(|&to| to != convention.chosen(&settings));
            let changes: Vec<Change> = others.map(|to| Change::Convention(which, to)).collect();
            // The first five can act only in company; the rest show at once whether they matter.
            let matters = match convention.setting {
                "quantile" => is_sample,
                "tail" => is_sample && self.shortfall,
                "returns" | "valuation" | "scaling" => true,
                _ => changes.iter().any(|&change| self.figure(&[change]) != Ok(own)),
            };
            choices.extend(matters.then_some(changes));
        }
        let extend = |sets: Vec<Vec<Change>>, changes: &Vec<Change>| {
            let longer = sets.iter().flat_map(|set| changes.iter().map(move |&change| [&set[..], &[change]].concat()));
            longer.collect::<Vec<_>>().into_iter().chain(sets).collect()
        };
        let mut sets: Vec<Vec<Change>> = choices.iter().fold(vec![Vec::new()], extend);
        sets.retain(|set| {
            let changed = self.settings(set);
            changed.horizon > 1 || changed.scaling == settings.scaling || changed.scaling == Scaling::Sqrt
        });
        sets.sort_by_cached_key(|set| (set.len(), footing(&self.settings(set), set)));
        sets
    }
}

/// Money per unit of the typed figure. Tools print percentages, fractions and millions without saying so.
fn unit(typed: Typed, own: f64, base: Option<f64>) -> (f64, Option<&'static str>) {
    let of_base = base
        .into_iter()
        .flat_map(|base| [(base / 100.0, Some("a percentage of the value")), (base, Some("a fraction of the value"))]);
    let units = of_base.chain([(1e3, Some("thousands")), (1e6, Some("millions"))]);
    // Another unit must fit far better than money does, as ten days alone make a factor of three.
    let misfit = |unit: f64| (typed.value * unit / own).abs().ln().abs();
    let best =
        units.take(if typed.percent { 1 } else { usize::MAX }).min_by(|a, b| misfit(a.0).total_cmp(&misfit(b.0)));
    best.filter(|best| typed.percent || misfit(best.0) + 2.0 < misfit(1.0)).unwrap_or((1.0, None))
}

/// For the project's first model and level.
pub fn search(dataset: &Dataset, project: &Project, query: Query, progress: &dyn Fn(f64)) -> Result<Reconciliation> {
    let (study, methods) = (Study::new(dataset, project)?, project.methods());
    let method = methods.first().unwrap_or(&Method::Historical {});
    let base = study.book.percent_base.map(|base| base.amount);
    if query.typed.percent && base.is_none() {
        return Err(crate::Notice::new(
            "bad_setting",
            "This portfolio has no value to take a percentage of. Type an amount.",
        ));
    }
    let is_sample = study.fit(method, &|_| ())?.losses.sample().is_some();
    let mut project = project.clone();
    project.portfolio.positions = Some(study.positions);
    let mut searcher = Searcher { dataset, project, method, shortfall: query.shortfall, study: None };
    let own = searcher.figure(&[])?;
    let (unit, reading) = unit(query.typed, own, base);
    let (size, [fine, coarse]) = (query.typed.value.abs() * unit, query.typed.steps.map(|step| step * unit));
    // Tools disagree on the sign of a loss.
    let within = |step: f64, tried: &Match| (tried.figure.abs() - size).abs() <= step * 0.500_001;
    let (sets, mut tried, mut deepest) = (searcher.candidates(own, is_sample), Vec::new(), usize::MAX);
    let count = sets.len();
    for (index, changes) in sets.into_iter().enumerate() {
        if changes.len() > deepest {
            break;
        }
        progress(index as f64 / count as f64);
        let Ok(figure) = searcher.figure(&changes) else { continue };
        let found = Match { changes, figure };
        if within(coarse, &found) {
            // One change further may still match the zeros too.
            deepest = deepest.min(found.changes.len() + usize::from(!within(fine, &found)));
        }
        tried.push(found);
    }
    let step = if tried.iter().any(|each| within(fine, each)) { fine } else { coarse };
    let fewest = tried.iter().find(|each| within(step, each)).map_or(0, |each| each.changes.len());
    let mut matches: Vec<Match> =
        tried.iter().filter(|each| within(step, each) && each.changes.len() == fewest).cloned().collect();
    let distinct = |figures: &mut dyn Iterator<Item = &Match>| {
        let mut sizes: Vec<f64> = figures.map(|each| each.figure.abs()).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup_by(|a, b| (*a - *b).abs() <= 1e-9 * b.abs());
        sizes.len()
    };
    // The chance that any figure of about this size would have matched something.
    let nearby = distinct(&mut tried.iter().filter(|each| (each.figure.abs() - size).abs() <= (0.05 * size).max(step)));
    let vague = !matches.is_empty() && (nearby as f64 * step / (0.1 * size) > 0.2 || distinct(&mut matches.iter()) > 2);
    // Two roundings of z that give one figure are one explanation.
    let kinds = |each: &Match| -> Vec<_> {
        each.changes
            .iter()
            .map(|change| if let Change::Convention(which, _) = change { Some(*which) } else { None })
            .collect()
    };
    matches.dedup_by(|a, b| a.figure == b.figure && kinds(a) == kinds(b));
    matches.truncate(LISTED);
    Ok(Reconciliation { matches, meant: (size, reading.map(str::to_owned)), tried: tried.len(), vague })
}
