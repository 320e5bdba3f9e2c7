//! The search on a portfolio, with data or with typed assumptions.

use super::slips::{Slip, other_measure, two_sided};
use super::{
    Change, Query, Reconciliation, Typed, Unit, alternatives, combinations, conclude, differs, try_sets, with_slips,
};
use crate::data::Dataset;
use crate::market::FactorMoments;
use crate::math::matrix::Matrix;
use crate::math::order::Order;
use crate::measure::LossDistribution;
use crate::model::conventions::CONVENTIONS;
use crate::model::lognormal::Lognormal;
use crate::model::traits::Basis;
use crate::model::{FitInput, Method, Scaling, Settings};
use crate::notice::{Code, Notice, Result};
use crate::portfolio::Sizing;
use crate::project::Project;
use crate::report::Study;

/// The regulators' horizon, which a figure from elsewhere may have without saying so.
const BASEL_HORIZON: usize = 10;

/// The lengths that books and markets give a year.
const DAYS_IN_YEAR: [u16; 6] = [250, 252, 256, 260, 360, 365];

pub struct Searcher<'a> {
    dataset: &'a Dataset,
    project: Project,
    method: Method,
    symbol: &'a str,
    /// The last study, and what it was made for.
    study: Option<(Footing, Result<Study>)>,
}

/// The changes that alter the past gains, or the typed figures, themselves.
type Footing = ([u8; 3], Option<usize>, [bool; 3], Option<u64>);

impl<'a> Searcher<'a> {
    pub fn new(dataset: &'a Dataset, project: &Project, symbol: &'a str) -> Result<Self> {
        let method = project.methods().into_iter().next().unwrap_or(Method::HISTORICAL);
        let (study, mut project) = (Study::new(dataset, project)?.for_method(dataset, &method), project.clone());
        project.portfolio.positions = Some(study.positions.to_vec());
        let mut searcher = Self { dataset, project, method, symbol, study: None };
        searcher.study = Some((searcher.footing(&[]), Ok(study)));
        Ok(searcher)
    }

    fn settings(&self, changes: &[Change]) -> Settings {
        let mut bare = Project::default();
        bare.settings.clone_from(&self.project.settings);
        for change in changes {
            change.apply(&mut bare);
        }
        bare.settings
    }

    fn footing(&self, changes: &[Change]) -> Footing {
        let settings = self.settings(changes);
        let rounding = if self.project.assumptions.is_some() { settings.z as u8 } else { 0 };
        (
            [settings.returns as u8, settings.valuation as u8, rounding],
            settings.time_decay.then_some(settings.horizon),
            [settings.omit_stale, settings.omit_gaps, changes.contains(&Change::Reversed)],
            settings.periods_per_year.map(f64::to_bits),
        )
    }

    fn study(&mut self, changes: &[Change]) -> Result<Study> {
        let (settings, wanted) = (self.settings(changes), self.footing(changes));
        let (_, study) = match &mut self.study {
            Some(kept) if kept.0 == wanted => kept,
            other => {
                let mut project = self.project.clone();
                for change in changes {
                    change.apply(&mut project);
                }
                other.insert((
                    wanted,
                    Study::new(self.dataset, &project).map(|study| study.for_method(self.dataset, &self.method)),
                ))
            }
        };
        let mut study = study.clone()?;
        study.settings = settings;
        Ok(study)
    }

    pub fn figure(&mut self, changes: &[Change]) -> Option<f64> {
        let study = self.study(changes).ok()?;
        match changes.first() {
            Some(&Change::Slip(slip)) => self.slipped(slip, study),
            _ => measure(&study, &study.fit(&self.method, &|_| ()).ok()?.losses, self.symbol).ok(),
        }
    }

    fn slipped(&self, slip: Slip, mut study: Study) -> Option<f64> {
        let (level, horizon) = (study.settings.confidence[0], study.settings.horizon as f64);
        let fitted = |study: &Study| study.fit(&self.method, &|_| ()).ok().map(|fit| fit.losses);
        let measured = |study: &Study, symbol| measure(study, &fitted(study)?, symbol).ok();
        match slip {
            Slip::OtherMeasure => measured(&study, other_measure(self.symbol)?),
            Slip::TwoSided => measured(&study.at(&[two_sided(level)]), self.symbol),
            Slip::HorizonForRoot => {
                study.settings.horizon = 1;
                Some(horizon * measured(&study, self.symbol)?)
            }
            Slip::WholeSpread if self.symbol == "LVaR" => {
                Some(measured(&study, "LVaR")? + study.liquidity_cost(level)?.value)
            }
            Slip::WorseRank | Slip::BetterRank
                if self.symbol == "VaR" && self.method.traits().basis == Basis::PastPeriods =>
            {
                let losses = fitted(&study)?;
                let sample = losses.sample()?;
                let ranks: Vec<usize> = sample.var(level).weights().map(|(rank, _)| rank).collect();
                // An interpolated VaR has its two neighbours among its own ranks.
                let apart = usize::from(ranks.len() == 1);
                let rank =
                    if slip == Slip::WorseRank { ranks[0].checked_sub(apart)? } else { ranks[ranks.len() - 1] + apart };
                losses.inverse_sf((rank as f64 + 0.5) / sample.len() as f64).ok()
            }
            Slip::SimpleForLog if study.market.assumed.is_some() => {
                let other = match self.method {
                    Method::Normal(_) => Method::Lognormal(Lognormal::default()),
                    Method::Lognormal(_) => Method::NORMAL,
                    _ => return None,
                };
                let study = study
                    .under(self.dataset, Settings { returns: crate::market::Returns::Log, ..study.settings.clone() })
                    .ok()?;
                measure(&study, &study.fit(&other, &|_| ()).ok()?.losses, self.symbol).ok()
            }
            _ => {
                let joint = misstated(slip, &study)?;
                let fit = self.method.fit(&FitInput { assumed: Some(&joint), ..study.input(&|_| ()) });
                measure(&study, &fit.ok()?.losses, self.symbol).ok()
            }
        }
    }

    /// They matter only where daily figures come from typed yearly ones.
    fn other_years(&self) -> Vec<Change> {
        let own = self.project.settings.typed_periods_per_year();
        let is_yearly = self.project.assumptions.as_ref().is_some_and(|typed| typed.stated.yearly);
        if !is_yearly || !(240.0..=366.0).contains(&own) {
            return Vec::new();
        }
        DAYS_IN_YEAR.into_iter().filter(|&days| f64::from(days) != own).map(Change::DaysInYear).collect()
    }

    /// Every set of changes that could matter to this method, the smallest first.
    fn candidates(&mut self, own: f64, is_sample: bool) -> Vec<Vec<Change>> {
        let settings = self.project.settings.clone();
        let horizons = [1, BASEL_HORIZON].into_iter().filter(|&periods| periods != settings.horizon);
        let mut groups = vec![vec![Change::Reversed], horizons.map(Change::Horizon).collect()];
        for convention in CONVENTIONS {
            let changes = alternatives(convention.setting, &settings);
            // The first five can act only in company; the rest show at once whether they matter.
            let matters = match convention.setting {
                "quantile" => is_sample,
                "tail" => is_sample && self.symbol == "ES",
                "returns" | "valuation" | "scaling" => true,
                _ => changes.iter().any(|&change| self.figure(&[change]) != Some(own)),
            };
            groups.extend(matters.then_some(changes));
        }
        let mut sets = combinations(&groups);
        sets.retain(|set| {
            let changed = self.settings(set);
            changed.horizon > 1 || changed.scaling == settings.scaling || changed.scaling == Scaling::Sqrt
        });
        // In more company, the search would take several times as long.
        let few: Vec<Vec<Change>> = sets.iter().filter(|set| set.len() <= 2).cloned().collect();
        for year in self.other_years() {
            sets.extend(few.iter().map(|set| [&[year], &set[..]].concat()));
        }
        let roundings: Vec<Change> = groups.into_iter().flatten().filter(|change| change.rounds_z()).collect();
        let slips = Slip::ALL
            .into_iter()
            .filter(|&slip| self.figure(&[Change::Slip(slip)]).is_some_and(|figure| differs(own, figure)));
        sets.extend(with_slips(slips, &roundings));
        // With typed figures a slip is the likelier cause, and with data a convention is.
        let is_less_likely = |set: &[Change]| set.iter().any(|change| change.is_slip()) != self.project.is_typed();
        sets.order_by_key(|set| (set.len(), is_less_likely(set), self.footing(set)));
        sets
    }
}

fn measure(study: &Study, losses: &LossDistribution, symbol: &str) -> Result<f64> {
    let level = study.settings.confidence[0];
    match symbol {
        "ES" => losses.es(level),
        "LVaR" => Ok(losses.var(level)? + study.liquidity_cost(level).map_or(0.0, |cost| cost.value)),
        _ => losses.var(level),
    }
}

/// The typed means and covariances, as a slip would use them.
fn misstated(slip: Slip, study: &Study) -> Option<FactorMoments> {
    let FactorMoments { means, covariance } = study.market.assumed.as_ref()?;
    let rebuilt = |cell: &dyn Fn(usize, usize) -> f64| FactorMoments {
        means: means.clone(),
        covariance: Matrix::from_fn(means.len(), cell),
    };
    let scaled = |factor: f64| rebuilt(&|i, j| factor * covariance[(i, j)]);
    let crossed = |factor: f64| rebuilt(&|i, j| covariance[(i, j)] * if i == j { 1.0 } else { factor });
    // That of the one factor's change, or of the portfolio's return.
    let variance = || match means.len() {
        1 => Some(covariance[(0, 0)]),
        _ => Some((study.input(&|_| ()).mean_and_deviation().1 / study.book.percent_base?.amount).powi(2)),
    };
    let side = |slot: usize| covariance[(slot, slot)].sqrt().copysign(study.book.deltas[slot]);
    Some(match slip {
        Slip::YearlyVolatility => scaled(study.periods_per_year),
        Slip::VarianceForDeviation => scaled(variance()?),
        Slip::YearlyVariance if study.periods_per_year != 1.0 => scaled(variance()? * study.periods_per_year),
        Slip::MeanAdded => {
            FactorMoments { means: means.iter().map(|mean| -mean).collect(), covariance: covariance.clone() }
        }
        Slip::NoCorrelation => crossed(0.0),
        Slip::SingleCrossTerm => crossed(0.5),
        Slip::FullCorrelation => rebuilt(&|i, j| side(i) * side(j)),
        _ => return None,
    })
}

/// Those that could be meant, the likeliest first. Tools print percentages, fractions and millions
/// without saying so, and ten days alone make a factor of three.
fn units(typed: Typed, own: f64, study: &Study) -> Vec<Unit> {
    let base = study.book.percent_base.map(|base| base.amount);
    let percent = base.map(|base| (base / 100.0, Some("a percentage of the value")));
    if typed.percent {
        return percent.into_iter().collect();
    }
    let per_share = match &study.positions[..] {
        [only] if only.sizing().0 == Sizing::Quantity => Some((only.sizing().1.abs(), Some("an amount per unit held"))),
        _ => None,
    };
    let fixed = [(1.0, None), (1e3, Some("thousands")), (1e6, Some("millions"))].map(Some);
    let others = [percent, base.map(|base| (base, Some("a fraction of the value"))), per_share];
    let misfit = |unit: &Unit| (typed.value * unit.0 / own).abs().ln().abs();
    let mut units: Vec<Unit> = fixed[..1].iter().chain(&others).chain(&fixed[1..]).flatten().copied().collect();
    units.retain(|unit| misfit(unit) < 1.7);
    units.order_by(|a, b| misfit(a).total_cmp(&misfit(b)));
    // A slip can put a figure in money far from the right one.
    if units.iter().all(|unit| unit.1.is_some()) {
        units.push((1.0, None));
    }
    units
}

pub fn search(dataset: &Dataset, project: &Project, query: &Query, progress: &dyn Fn(f64)) -> Result<Reconciliation> {
    let mut searcher = Searcher::new(dataset, project, &query.symbol)?;
    let study = searcher.study(&[])?;
    let losses = study.fit(&searcher.method, &|_| ())?.losses;
    let own = measure(&study, &losses, &query.symbol)?;
    let units = units(query.typed, own, &study);
    if units.is_empty() {
        return Err(Notice::new(
            Code::BadSetting,
            "This portfolio has no value to take a percentage of. Type an amount.",
        ));
    }
    let sets = searcher.candidates(own, losses.sample().is_some());
    let tried = try_sets(sets, query.typed, &units, progress, &mut |changes| searcher.figure(changes));
    Ok(conclude(query.typed, &units, &tried, searcher.method.simulates(&study.settings)))
}
