//! The project file: one JSON document that says what to compute.

pub mod desk;
pub mod dialect;
pub mod parsed;
mod scope;
mod sizes;
mod source;
mod stated;

use crate::exercise::{Calculation, Losses, Solution};
use crate::measure::Confidence;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

pub use scope::Scope;
pub use sizes::MOST_SCENARIOS;
pub use source::Source;

use crate::analysis::backtest::Plan;
use crate::analysis::shocks::Scenario;
use crate::market::Assumptions;
use crate::market::Proxy;
use crate::model::{Method, Settings};
use crate::notice::{Code, Notice, Result};
use crate::portfolio::{Portfolio, Position};

/// The newest version of the project format that this release reads, and the one it writes.
const FORMAT: u64 = 1;

/// What to compute: data, a portfolio, settings and models. `docs/project-format.md` has the fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Project {
    pub format: u64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub data: Vec<Source>,
    /// Instead of data.
    pub assumptions: Option<Assumptions>,
    /// This and `calculation` each stand instead of data, assumptions and a portfolio.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub losses: Option<Losses>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calculation: Option<Calculation>,
    pub portfolio: Portfolio,
    pub settings: Settings,
    pub models: Option<Vec<Method>>,
    pub backtest: Option<Plan>,
    pub diagnostics: bool,
    pub stressed: bool,
    pub attribution: bool,
    pub intervals: bool,
    pub stress: Vec<Scenario>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub proxies: Vec<Proxy>,
    /// A heading among the positions' groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group_by: Option<String>,
    /// This and `hedge` name series.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub benchmark: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hedge: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimise: Option<desk::Optimise>,
    #[serde(skip_serializing_if = "crate::defaults::is_default")]
    pub rules: desk::Rules,
    /// The place in `models` of the one that the page leads with.
    pub headline: usize,
    /// The worked example whose note the page shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            format: FORMAT,
            data: Vec::new(),
            portfolio: Portfolio::default(),
            settings: Settings::default(),
            models: None,
            backtest: None,
            diagnostics: false,
            stressed: false,
            assumptions: None,
            losses: None,
            calculation: None,
            attribution: false,
            stress: Vec::new(),
            intervals: false,
            proxies: Vec::new(),
            group_by: None,
            benchmark: None,
            hedge: None,
            optimise: None,
            rules: desk::Rules::default(),
            headline: 0,
            example: None,
        }
    }
}

impl Project {
    /// Reads a project from its JSON.
    pub fn from_json(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: Option<u64>,
        }
        let json = json.trim_start_matches('\u{feff}');
        if !Self::resembles(json) {
            return Err(Notice::new(Code::BadProject, "A project is a JSON object, and this is not one."));
        }
        // A newer file has fields unknown here; its version is the cause to name.
        check_format(parse::<Version>(json)?.format.unwrap_or(FORMAT))?;
        parse(json)
    }

    /// Whether a text that starts so is meant as a project.
    pub fn resembles(start: &str) -> bool {
        start.trim_start_matches('\u{feff}').trim_start().starts_with('{')
    }

    /// Whether the page's fields can hold it. Unfinished work passes, so that it can be saved and mended.
    pub fn check_editable(&self) -> Result<()> {
        self.check_sources()?;
        self.assumptions.as_ref().map_or(Ok(()), Assumptions::check_size)?;
        Settings { from: None, ..self.settings.clone() }.check()
    }

    pub fn check(&self) -> Result<()> {
        self.check_sources()?;
        self.settings.check()
    }

    fn check_sources(&self) -> Result<()> {
        check_format(self.format)?;
        self.check_sizes()?;
        if self.assumptions.is_some() && !self.data.is_empty() {
            return Err(Notice::new(Code::BadProject, "A project has data or assumptions, not both."));
        }
        let has_market = self.assumptions.is_some() || !self.data.is_empty();
        if usize::from(has_market) + usize::from(self.losses.is_some()) + usize::from(self.calculation.is_some()) > 1 {
            return Err(Notice::new(
                Code::BadProject,
                "A project has only one of data, assumptions, losses and calculation.",
            ));
        }
        self.backtest.map_or(Ok(()), Plan::check)
    }

    /// Whether it is an exercise that needs no portfolio.
    pub fn stands_alone(&self) -> bool {
        self.losses.is_some() || self.calculation.is_some()
    }

    /// Whether it needs no data.
    pub fn is_typed(&self) -> bool {
        self.assumptions.is_some() || self.stands_alone()
    }

    /// The answer to an exercise that stands alone, at the first level.
    pub fn solve(&self) -> Result<Solution> {
        self.check()?;
        match (&self.losses, &self.calculation) {
            (Some(losses), _) => losses.solve(&self.settings, self.settings.confidence[0]),
            (_, Some(calculation)) => calculation.solve(&self.settings),
            _ => Err(Notice::new(Code::BadExercise, "The project has neither losses nor a calculation.")),
        }
    }

    /// Says that the typed figures are those of a year, or of one period.
    pub fn state_yearly(&mut self, yearly: bool) {
        if let Some(typed) = &mut self.assumptions {
            stated::state_yearly(typed, yearly, &self.settings);
        }
    }

    /// Says that the stand-alone VaRs, typed for `old`, are those at `new`. False where either level is 50%.
    pub fn state_var_level(&mut self, old: Confidence, new: Confidence) -> bool {
        self.assumptions.as_mut().is_some_and(|typed| stated::state_var_level(typed, old, new, &self.settings))
    }

    /// Typed figures stay as they were typed, so what they mean per period may change with the settings.
    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        let before = self.settings.clone();
        change(&mut self.settings);
        if let Some(typed) = &mut self.assumptions {
            stated::restate(typed, &before, &self.settings);
        }
    }

    /// All its choices, without a copy of its data.
    pub fn without_data(&self) -> Self {
        Self {
            data: Vec::new(),
            assumptions: self.assumptions.clone(),
            losses: self.losses.clone(),
            calculation: self.calculation.clone(),
            portfolio: self.portfolio.clone(),
            settings: self.settings.clone(),
            models: self.models.clone(),
            stress: self.stress.clone(),
            proxies: self.proxies.clone(),
            group_by: self.group_by.clone(),
            benchmark: self.benchmark.clone(),
            hedge: self.hedge.clone(),
            example: self.example.clone(),
            ..*self
        }
    }

    /// Every name of a series in the project, for renaming.
    pub fn series_mut(&mut self) -> Vec<&mut String> {
        let typed = self
            .assumptions
            .iter_mut()
            .flat_map(|typed| typed.factors.iter_mut().map(|factor| &mut factor.name).chain(&mut typed.market));
        let held = self.portfolio.positions.iter_mut().flatten().flat_map(Position::series_mut);
        let proxies = self.proxies.iter_mut().flat_map(|each| [&mut each.series, &mut each.proxy]);
        let others = proxies.chain(&mut self.benchmark).chain(&mut self.hedge);
        typed.chain(held).chain(self.models.iter_mut().flatten().flat_map(Method::series_mut)).chain(others).collect()
    }

    /// After a change of data, drops the choices that name a series which is gone. The positions are the caller's to see to.
    pub fn keep_series(&mut self, exists: impl Fn(&str) -> bool) {
        self.proxies.retain(|each| exists(&each.series) && exists(&each.proxy));
        self.benchmark.take_if(|name| !exists(name));
        self.hedge.take_if(|name| !exists(name));
        if let Some(models) = &mut self.models {
            models.retain_mut(|method| !method.is_stated() || method.series_mut().iter().all(|name| exists(name)));
        }
        self.models.take_if(|models| models.is_empty());
        self.headline = self.headline.min(self.methods().len() - 1);
    }

    /// The headings of the positions' groups, in alphabetical order.
    pub fn group_headings(&self) -> BTreeSet<&String> {
        self.portfolio.positions.iter().flatten().flat_map(|position| position.groups().keys()).collect()
    }

    /// `group_by`, for as long as some position has such a group.
    pub fn grouping(&self) -> Option<String> {
        self.group_by.clone().filter(|heading| self.group_headings().contains(heading))
    }

    /// The method for what needs a model of the positions: the one at `place`, unless that is the user's own VaR.
    pub fn modelling(&self, place: usize) -> Method {
        let methods = self.methods();
        let usable = methods.get(place).into_iter().chain(&methods).find(|method| !method.is_stated());
        usable.cloned().unwrap_or_else(|| Method::baseline(self.assumptions.is_none()))
    }

    pub fn series_named(&self) -> Vec<String> {
        self.portfolio.positions.iter().flatten().flat_map(Position::needs).map(|need| need.series).collect()
    }

    /// Makes it the headline's method, and adds it if it is not among them.
    pub fn lead_with(&mut self, method: &Method) {
        let mut methods = self.methods();
        self.headline = methods.iter().position(|own| own == method).unwrap_or(methods.len());
        if self.headline == methods.len() {
            methods.push(method.clone());
            self.models = Some(methods);
        }
    }

    pub fn methods(&self) -> Vec<Method> {
        self.models.clone().unwrap_or_else(if self.assumptions.is_some() {
            Method::defaults_without_history
        } else {
            Method::defaults
        })
    }
}

fn check_format(format: u64) -> Result<()> {
    let message = match format {
        FORMAT => return Ok(()),
        0 => "There is no project format 0.".to_owned(),
        _ => format!(
            "The project is in format {format}, from a newer version of Tailrisk. This version reads format {FORMAT}."
        ),
    };
    Err(Notice::new(Code::UnknownFormat, message))
}

/// Its errors name the field.
pub fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(json);
    let refuse = |place: &str, error: &serde_json::Error| {
        let cause = error
            .to_string()
            .replace("expected usize", "expected a whole number")
            .replace("expected u64", "expected a whole number");
        Notice::new(Code::BadProject, format!("{place}: {}.", cause.replace("expected f64", "expected a number")))
    };
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let path = error.path().to_string();
        refuse(if path.len() < 2 { "The project" } else { &path }, error.inner())
    })?;
    reader.end().map_err(|error| refuse("The project", &error))?;
    Ok(value)
}
