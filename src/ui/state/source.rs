//! What can be held, and the switch between data and typed assumptions.

use std::collections::HashSet;

use leptos::prelude::*;

use super::Page;
use crate::data::Kind;
use crate::market::{Assumptions, TypedFactor};
use crate::portfolio::{Asset, Position};
use crate::project::Project;

/// A series of the data, or a factor of the assumptions.
#[derive(Clone, PartialEq)]
pub struct Known {
    pub name: String,
    pub kind: Kind,
    /// Its last level, if it has levels.
    pub level: Option<f64>,
    /// As in [`crate::data::Series::quantity`].
    pub quantity: Option<f64>,
    is_beside_a_price: bool,
}

pub fn new_factor(name: String) -> TypedFactor {
    TypedFactor { name, price: Some(100.0), volatility: Some(0.2 / 252_f64.sqrt()), ..TypedFactor::default() }
}

/// One share, to be typed over.
fn first_exercise(like: &Project) -> Project {
    let mut project = Project::default();
    project.settings.confidence.clone_from(&like.settings.confidence);
    project.portfolio.currency.clone_from(&like.portfolio.currency);
    project.portfolio.positions =
        Some(vec![Position::Asset(Asset { series: Some("A".into()), amount: Some(100_000.0), ..Asset::default() })]);
    project.assumptions = Some(Assumptions { factors: vec![new_factor("A".into())], ..Assumptions::default() });
    project
}

fn after_none(none: &str, known: Vec<Known>, wanted: fn(Kind) -> bool) -> Vec<(Option<String>, String)> {
    let named =
        known.into_iter().filter(|known| wanted(known.kind)).map(|known| (Some(known.name.clone()), known.name));
    [(None, none.to_owned())].into_iter().chain(named).collect()
}

impl Page {
    pub fn is_assuming(self) -> bool {
        self.project.with(|project| project.is_typed())
    }

    pub fn known(self) -> Vec<Known> {
        let typed = |factor: &TypedFactor| Known {
            name: factor.name.clone(),
            kind: factor.kind.unwrap_or(Kind::Price),
            level: factor.price,
            quantity: None,
            is_beside_a_price: false,
        };
        let assumed =
            self.project.with(|project| Some(project.assumptions.as_ref()?.factors.iter().map(typed).collect()));
        assumed.unwrap_or_else(|| {
            self.series(|all| {
                all.iter()
                    .map(|series| Known {
                        name: series.name.clone(),
                        kind: series.kind,
                        level: series.last_value.filter(|_| series.kind.is_level()),
                        quantity: series.quantity,
                        is_beside_a_price: series.is_beside_a_price(),
                    })
                    .collect()
            })
        })
    }

    /// Those that are worth offering to trade or shock, and any other that the project already names.
    pub fn instruments(self) -> Vec<Known> {
        let mut known = self.known();
        if known.iter().any(|known| known.is_beside_a_price) {
            let mut project = self.project.get();
            let mut named: HashSet<String> = project.series_mut().into_iter().map(|name| name.clone()).collect();
            named.extend(
                project.stress.into_iter().flat_map(|scenario| scenario.shocks.unwrap_or_default().into_keys()),
            );
            known.retain(|known| !known.is_beside_a_price || named.contains(&known.name));
        }
        known
    }

    /// The names of some kinds, as options for a list.
    pub fn names(self, wanted: fn(Kind) -> bool) -> Signal<Vec<(String, String)>> {
        Signal::derive(move || {
            self.known()
                .into_iter()
                .filter(|known| wanted(known.kind))
                .map(|known| (known.name.clone(), known.name))
                .collect()
        })
    }

    /// The same after a first option that names none.
    pub fn optional_names(self, none: &'static str, wanted: fn(Kind) -> bool) -> Signal<Vec<(Option<String>, String)>> {
        Signal::derive(move || after_none(none, self.known(), wanted))
    }

    /// What can serve as a benchmark or a hedge, likewise.
    pub fn optional_assets(self, none: &'static str) -> Signal<Vec<(Option<String>, String)>> {
        Signal::derive(move || after_none(none, self.instruments(), |kind| ![Kind::Yield, Kind::Pnl].contains(&kind)))
    }

    pub fn level(self, name: &str) -> Option<f64> {
        self.known().into_iter().find(|known| known.name == name)?.level
    }

    /// The work on the other side is kept, and comes back on switching again.
    pub fn assume(self, assuming: bool) {
        let now = untrack(|| self.whole_project());
        if now.is_typed() != assuming {
            let parked = self.parked.get_value().filter(|parked| parked.is_typed() == assuming);
            // A look at the first exercise does not make work of an untouched sample.
            let stays_disposable = assuming && parked.is_none() && self.is_disposable();
            let mut next = parked.unwrap_or_else(|| {
                let mut first = first_exercise(&now);
                if let Some(sample) = self.data.get_untracked().and_then(|data| data.sample()) {
                    sample.take_back_currency(&mut first);
                }
                first
            });
            if !assuming {
                (next.assumptions, next.losses, next.calculation) = (None, None, None);
            }
            self.parked.set_value(Some(now));
            self.put(next);
            if stays_disposable {
                self.mark_disposable();
            }
        }
    }
}
