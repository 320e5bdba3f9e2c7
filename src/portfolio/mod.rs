//! From positions to the loss operator: factor changes to profit and loss.

mod asset;
mod book;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

pub use asset::{Asset, Fx, Quote};
pub use book::{Basis, Book, PercentBase, Valuation};

use crate::import::{Dataset, Kind};
use crate::market::Need;

pub const DEFAULT_VALUE: f64 = 1_000_000.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Portfolio {
    /// What weights refer to.
    pub value: Option<f64>,
    /// A label for amounts; it converts nothing.
    pub currency: Option<String>,
    /// `None` holds the selected series in equal weights.
    pub positions: Option<Vec<Position>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Position {
    Asset(Asset),
}

impl Position {
    pub fn name(&self) -> String {
        match self {
            Self::Asset(asset) => asset.name(),
        }
    }

    pub fn weight(&self) -> Option<f64> {
        match self {
            Self::Asset(asset) => asset.weight,
        }
    }

    pub fn asset_mut(&mut self) -> Option<&mut Asset> {
        match self {
            Self::Asset(asset) => Some(asset),
        }
    }

    /// Every name of a series in it, for renaming.
    pub fn series_mut(&mut self) -> Vec<&mut String> {
        match self {
            Self::Asset(asset) => asset.series.iter_mut().chain(asset.fx.iter_mut().map(|fx| &mut fx.series)).collect(),
        }
    }

    pub fn needs(&self) -> Vec<Need> {
        match self {
            Self::Asset(asset) => asset.needs(),
        }
    }
}

/// Equal weights; P&L, which has no value to weigh, is held once.
pub fn equal_weights<'a>(series: impl Iterator<Item = (&'a str, Kind)> + Clone) -> Vec<Position> {
    let weight = 1.0 / series.clone().filter(|&(_, kind)| kind != Kind::Pnl).count() as f64;
    let hold = |(name, kind): (&str, Kind)| {
        let (weight, quantity) = if kind == Kind::Pnl { (None, Some(1.0)) } else { (Some(weight), None) };
        Position::Asset(Asset { series: Some(name.to_owned()), weight, quantity, ..Asset::default() })
    };
    series.map(hold).collect()
}

pub fn default_positions(dataset: &Dataset) -> Vec<Position> {
    equal_weights(
        dataset.series.iter().filter(|series| series.selected).map(|series| (series.name.as_str(), series.kind)),
    )
}

/// Each once, in order of first use.
pub fn distinct_needs(needs: impl Iterator<Item = Need>) -> Vec<Need> {
    let mut seen = HashSet::new();
    needs.filter(|need| seen.insert(need.clone())).collect()
}
