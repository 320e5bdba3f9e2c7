//! A portfolio set against its market: what every model and analysis starts from.

use std::rc::Rc;

use super::cautions;
use crate::data::{Dataset, Kind, Series};
use crate::market::{FactorId, Market, Span};
use crate::measure::Confidence;
use crate::model::reported::{Forecast, Forecasts, Reported};
use crate::model::{Fit, FitInput, Method, Settings, needs_history};
use crate::notice::quoted;
use crate::notice::{Code, Notice, Result};
use crate::portfolio::hedge;
use crate::portfolio::listed;
use crate::portfolio::{self, Book, Position};
use crate::project::{Project, Scope};
use crate::time::Period;

/// Its large parts are shared, so that a copy at other levels costs next to nothing.
#[derive(Clone)]
pub struct Study {
    pub scope: Rc<Scope>,
    pub settings: Settings,
    pub positions: Rc<[Position]>,
    pub market: Rc<Market>,
    pub book: Rc<Book>,
    /// Empty under assumptions.
    pub gains: Rc<[f64]>,
    pub periods_per_year: f64,
    /// Those that hold at any level.
    warnings: Vec<Notice>,
    /// These three come from [`Self::for_method`], and bear on that method alone.
    reported: Option<Rc<[Option<Forecast>]>>,
    refusal: Option<Notice>,
    pub(super) own_warnings: Vec<Notice>,
}

pub fn nothing_held(dataset: &Dataset) -> Notice {
    if !dataset.series.is_empty() && dataset.series.iter().all(|series| series.kind == Kind::Yield) {
        let message = "These series are yields, which are held through bonds. Add a bond as a position; or, if they are not yields, change their kind.";
        return Notice::new(Code::OnlyYields, message);
    }
    Notice::new(Code::NoPositions, "The portfolio has no positions, so there is no risk to measure. Add one.")
}

/// From the assumptions if there are any, else from the data.
pub fn market(dataset: &Dataset, scope: &Scope, needs: &[FactorId], span: Span) -> Result<Market> {
    let settings = &scope.settings;
    let Some(assumptions) = &scope.assumptions else {
        return Market::with_proxies(dataset, needs, span, settings.returns, &scope.proxies);
    };
    let is_tenor = |name: &str| scope.positions.iter().flatten().any(|position| position.has_tenor(name));
    assumptions.market(
        needs,
        &is_tenor,
        settings.returns,
        Period::with_per_year(settings.periods_per_year.unwrap_or(252.0)),
    )
}

pub fn past_gains(market: &Market, book: &Book, settings: &Settings) -> Vec<f64> {
    market.changes().rows().map(|changes| book.gain(changes, settings.ageing(1))).collect()
}

impl Study {
    /// Takes its data from `dataset`, not from the project.
    pub fn new(dataset: &Dataset, project: &Project) -> Result<Self> {
        project.check()?;
        Ok(Self::of(dataset, Rc::new(Scope::of(project)))?.at(&project.settings.confidence))
    }

    /// The same, to be measured at these levels.
    pub fn at(&self, levels: &[Confidence]) -> Self {
        Self { settings: Settings { confidence: levels.to_vec(), ..self.settings.clone() }, ..self.clone() }
    }

    pub fn of(dataset: &Dataset, scope: Rc<Scope>) -> Result<Self> {
        scope.settings.check()?;
        let typed = scope.assumptions.as_ref();
        let dataset = if typed.is_some() { &Dataset::default() } else { dataset };
        let selected = dataset.series.iter().filter(|series| series.selected).map(Series::holdable);
        let holdable = typed.into_iter().flat_map(|typed| typed.holdable()).chain(selected);
        let positions = match (&scope.positions, &dataset.holdings) {
            (Some(positions), _) => positions.clone(),
            (None, Some(holdings)) => listed::positions(holdings, dataset.series.iter().map(Series::quoted)),
            (None, None) => portfolio::equal_weights(holdable),
        };
        if positions.is_empty() {
            return Err(nothing_held(dataset));
        }
        Book::check(&positions)?;
        if typed.is_none() {
            // An empty position's series is not read, but a misspelt name is still a fault.
            positions
                .iter()
                .filter(|position| position.is_empty())
                .flat_map(Position::needs)
                .try_for_each(|need| dataset.find(&need.series).map(drop))?;
        }
        let needs = portfolio::needs(&positions);
        if needs.is_empty() {
            let message = format!(
                "None of the holdings matches a series, so there is no risk to measure. The first is {}. Bring their prices, or match them.",
                quoted(&positions[0].name())
            );
            return Err(Notice::new(Code::HoldingsWithoutPrices, message));
        }
        let market = market(dataset, &scope, &needs, scope.settings.span())?;
        Self::on(Rc::new(market), dataset, scope.clone(), positions.into())
    }

    /// The same, with the further series that the method names: the market's index, or the user's own forecasts. An
    /// index may shorten the history, so no other method is fitted to this. If the series cannot join the
    /// positions', the reason is kept for the method to fail with.
    pub fn for_method(&self, dataset: &Dataset, method: &Method) -> Self {
        let joined = match (method, method.market()) {
            _ if !self.lacks_series_of(method) => return self.clone(),
            (Method::Reported(reported), _) => self.with_forecasts(dataset, reported),
            (_, index) => self.with_series(dataset, &index.unwrap_or_default()),
        };
        joined.unwrap_or_else(|refusal| Self { refusal: Some(refusal), ..self.clone() })
    }

    pub fn lacks_series_of(&self, method: &Method) -> bool {
        method.is_stated() || method.market().is_some_and(|index| !index.is_empty() && !self.has_series(&index))
    }

    fn has_series(&self, name: &str) -> bool {
        self.market.factors.iter().any(|factor| factor.need == FactorId::of(name))
    }

    fn with_forecasts(&self, dataset: &Dataset, reported: &Reported) -> Result<Self> {
        let value = self.require_history()?.book.percent_base.map(|base| base.amount);
        let Forecasts { by_change, warning } =
            reported.forecasts(dataset, &self.market.calendar, &self.gains, value)?;
        Ok(Self { reported: Some(by_change.into()), own_warnings: warning.into_iter().collect(), ..self.clone() })
    }

    /// Other positions in the same market, which must have all their series.
    pub fn holding(&self, positions: Vec<Position>) -> Result<Self> {
        Ok(Self::on(self.market.clone(), &Dataset::default(), self.scope.clone(), positions.into())?
            .at(&self.settings.confidence))
    }

    /// The same positions under other settings, which include the levels.
    pub fn under(&self, dataset: &Dataset, settings: Settings) -> Result<Self> {
        let scope = Scope { settings, positions: Some(self.positions.to_vec()), ..Scope::clone(&self.scope) };
        Self::of(dataset, Rc::new(scope))
    }

    /// The same positions, with one more series in their market. Only the dates that it shares remain.
    pub fn with_series(&self, dataset: &Dataset, series: &str) -> Result<Self> {
        if self.has_series(series) {
            return Ok(self.clone());
        }
        let index = FactorId::of(series);
        let name = quoted(&index.series);
        let needs = [self.market.needs(), vec![index]].concat();
        let mut market = market(dataset, &self.scope, &needs, self.settings.span())?;
        let (own, shared) = (self.market.calendar.period, market.calendar.period);
        if own.noun() != shared.noun() {
            let message = format!(
                "{name} has only {} changes in common with the portfolio, whose own are {}.",
                shared.adjective(),
                own.adjective()
            );
            return Err(Notice::new(Code::CannotFit, message));
        }
        // The positions keep today's values, even if the index ends earlier.
        market.factors[..self.market.factors.len()].clone_from_slice(&self.market.factors);

        let joined = Self::on(Rc::new(market), dataset, self.scope.clone(), self.positions.clone())?;
        let own_warnings = joined.warnings().into_iter().filter(|warning| !self.warnings().contains(warning)).collect();
        Ok(Self { own_warnings, ..joined.at(&self.settings.confidence) })
    }

    fn on(market: Rc<Market>, dataset: &Dataset, scope: Rc<Scope>, positions: Rc<[Position]>) -> Result<Self> {
        let settings = scope.settings.clone();
        let periods_per_year = settings.periods_per_year.unwrap_or(market.calendar.period.per_year());
        let ageing = settings.ageing_at(periods_per_year);
        let book = Book::new(&positions, scope.value, &market.factors, settings.valuation, ageing)?;
        let book = if hedge::is_perfect(&book, &market) { book.hedged() } else { book };
        let gains = past_gains(&market, &book, &settings);
        if gains.iter().any(|gain| gain.is_nan() || gain.abs() > 1e70) {
            return Err(Notice::new(
                Code::Overflow,
                "A past gain is too large to compute. Check that yields and returns in percent are marked so.",
            ));
        }
        let mut warnings = if market.assumed.is_some() { Vec::new() } else { dataset.warnings.clone() };
        warnings.extend(market.warnings.iter().cloned());
        warnings.extend(listed::unmatched(&positions, &book));
        warnings.extend(book.imbalance());
        Ok(Self {
            scope,
            settings,
            positions,
            market,
            book: Rc::new(book),
            gains: gains.into(),
            periods_per_year,
            warnings,
            reported: None,
            refusal: None,
            own_warnings: Vec::new(),
        })
    }

    /// What bears on every model.
    pub fn warnings(&self) -> Vec<Notice> {
        self.warnings.iter().cloned().chain(cautions::about_study(self)).collect()
    }

    /// Other positions on the same factors.
    pub fn book_of(&self, positions: &[Position]) -> Result<Book> {
        let ageing = self.settings.ageing_at(self.periods_per_year);
        Book::new(positions, self.scope.value, &self.market.factors, self.settings.valuation, ageing)
    }

    /// The book with so much added to every option's volatility.
    pub fn with_more_volatility(&self, shock: f64) -> Result<Book> {
        self.book_of(&self.positions.iter().map(|position| position.with_more_volatility(shock)).collect::<Vec<_>>())
    }

    pub fn require_history(&self) -> Result<&Self> {
        if self.market.assumed.is_some() { Err(needs_history()) } else { Ok(self) }
    }

    pub fn input<'a>(&'a self, progress: &'a dyn Fn(f64)) -> FitInput<'a> {
        FitInput {
            book: &self.book,
            factors: &self.market.factors,
            changes: self.market.changes(),
            gains: &self.gains,
            assumed: self.market.assumed.as_ref(),
            typed: self.scope.assumptions.as_ref(),
            settings: &self.settings,
            periods_per_year: self.periods_per_year,
            progress,
            roll: None,
            reported: self.reported.as_deref(),
            refusal: self.refusal.as_ref(),
        }
    }

    pub fn fit(&self, method: &Method, progress: &dyn Fn(f64)) -> Result<Fit> {
        method.fit(&self.input(progress))
    }
}
