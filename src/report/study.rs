//! A portfolio set against its history: what every model and analysis starts from.

use super::cautions;
use super::fields::{ModelReport, PositionReport, Report, Risk};
use crate::import::{Dataset, Kind};
use crate::market::History;
use crate::measure::{Confidence, Losses};
use crate::model::{Evidence, Fit, Method, Settings};
use crate::notice::{Notice, Result};
use crate::portfolio::{self, Book, Position};
use crate::project::Project;

pub struct Study {
    pub settings: Settings,
    pub positions: Vec<Position>,
    pub history: History,
    pub book: Book,
    pub gains: Vec<f64>,
    warnings: Vec<Notice>,
}

pub fn nothing_held(dataset: &Dataset) -> Notice {
    if dataset.series.iter().all(|series| series.kind == Kind::Yield) {
        let message = "These series are yields, which cannot be held like prices. Add a file of prices, returns or P&L; \
            or, if they are not yields, change their kind.";
        return Notice::new("only_yields", message);
    }
    Notice::new("no_positions", "The portfolio has no positions, so there is no risk to measure. Add one.")
}

impl Study {
    /// Takes its data from `dataset`, not from the project.
    pub fn new(dataset: &Dataset, project: &Project) -> Result<Self> {
        project.check()?;
        let settings = project.settings.clone();
        let positions = project.portfolio.positions.clone().unwrap_or_else(|| portfolio::default_positions(dataset));
        if positions.is_empty() {
            return Err(nothing_held(dataset));
        }
        Book::check(&positions)?;
        let needs = portfolio::distinct_needs(positions.iter().flat_map(Position::needs));
        let history = History::of(dataset, &needs, settings.span(), settings.returns)?;
        let book = Book::new(&positions, project.portfolio.value, &history.factors, settings.valuation)?;
        let gains: Vec<f64> = history.changes().rows().map(|changes| book.gain(changes)).collect();
        let mut warnings = [&dataset.warnings[..], &history.warnings, &book.warnings].concat();
        warnings.extend(cautions::short_history(gains.len(), &settings));
        Ok(Self { settings, positions, history, book, gains, warnings })
    }

    pub fn evidence<'a>(&'a self, progress: &'a dyn Fn(f64)) -> Evidence<'a> {
        Evidence {
            book: &self.book,
            changes: self.history.changes(),
            gains: &self.gains,
            settings: &self.settings,
            progress,
            roll: None,
        }
    }

    pub fn fit(&self, method: &Method, progress: &dyn Fn(f64)) -> Result<Fit> {
        method.fit(&self.evidence(progress))
    }

    pub fn periods_per_year(&self) -> f64 {
        self.settings.periods_per_year.unwrap_or(self.history.calendar.period.per_year())
    }

    /// The report without its series and models.
    pub fn summary(&self) -> Report {
        let valued = self.positions.iter().zip(self.book.values());
        Report {
            value: self.book.value,
            percent_of: self.book.percent_base,
            positions: valued.map(|(position, value)| PositionReport { name: position.name(), value }).collect(),
            observations: self.gains.len(),
            first_date: self.history.calendar.date(0),
            last_date: self.history.calendar.date(self.gains.len() - 1),
            dropped_dates: self.history.dropped,
            periods_per_year: Some(self.periods_per_year()),
            warnings: self.warnings.clone(),
            ..Report::default()
        }
    }

    pub fn report(&self, method: &Method, fit: &Result<Fit>) -> ModelReport {
        let named = ModelReport { method: method.key().to_owned(), ..ModelReport::default() };
        let fit = match fit {
            Ok(fit) => fit,
            Err(error) => return ModelReport { error: Some(error.clone()), ..named },
        };
        let risk: Vec<Risk> = self.settings.confidence.iter().map(|&level| self.risk(&fit.losses, level)).collect();
        let finite = |named: &[(String, f64)]| named.iter().filter(|(_, value)| value.is_finite()).cloned().collect();
        ModelReport {
            warnings: fit.warnings.iter().cloned().chain(cautions::about_model(self, method, fit, &risk)).collect(),
            parameters: finite(&fit.parameters),
            standard_errors: finite(&fit.standard_errors),
            risk,
            ..named
        }
    }

    pub fn risk(&self, losses: &Losses, level: Confidence) -> Risk {
        let (var, es) = (losses.var(level), losses.es(level));
        let error = var.clone().and(es.clone()).err();
        let (var, es) = (var.ok(), es.ok());
        let percent =
            |loss: Option<f64>| Some(100.0 * loss? / self.book.percent_base?.amount).filter(|share| share.is_finite());
        Risk { confidence: level.level(), var, es, var_percent: percent(var), es_percent: percent(es), error }
    }
}
