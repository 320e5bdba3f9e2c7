//! The data sets that ship with the app. A first visit opens the first of them.

use crate::measure::Confidence;
use crate::portfolio::{Asset, DEFAULT_VALUE, Fx, Position, Quote};
use crate::project::Project;

/// The choices that the page starts with.
pub fn first_project() -> Project {
    let mut project = Project::default();
    project.settings.confidence = vec![Confidence::per_mille(990)];
    project.portfolio.currency = Some("$".to_owned());
    project
}

pub struct Sample {
    pub name: &'static str,
    pub path: &'static str,
    pub credit: &'static str,
    currency: &'static str,
    holdings: fn() -> Vec<Asset>,
}

/// The first must be one whose terms allow any use, since every visitor gets it.
pub static SAMPLES: [Sample; 2] = [
    Sample {
        name: "Euro rates",
        path: "samples/euro-rates.csv",
        credit: "Source: European Central Bank",
        currency: "€",
        holdings: euro_rates,
    },
    Sample {
        name: "US stocks",
        path: "samples/us-stocks.csv",
        credit: "From skfolio's example data",
        currency: "$",
        holdings: us_stocks,
    },
];

fn us_stocks() -> Vec<Asset> {
    let weights = [("AAPL", 0.3), ("JPM", 0.2), ("KO", 0.2), ("PFE", 0.1), ("XOM", 0.2)];
    weights.map(|(name, weight)| Asset { series: Some(name.into()), weight: Some(weight), ..Asset::default() }).into()
}

fn euro_rates() -> Vec<Asset> {
    let weights = [("USD", 0.35), ("GBP", 0.2), ("JPY", 0.15), ("CHF", 0.15), ("CNY", 0.1), ("ZAR", 0.05)];
    let fx = |name: &str| Some(Fx { series: name.into(), quote: Quote::ForeignPerBase });
    weights.map(|(name, weight)| Asset { fx: fx(name), weight: Some(weight), ..Asset::default() }).into()
}

impl Sample {
    /// Gives the project the portfolio that this sample is shown with.
    pub fn prepare(&self, project: &mut Project) {
        project.portfolio.value = Some(DEFAULT_VALUE);
        project.portfolio.currency = Some(self.currency.to_owned());
        project.portfolio.positions = Some((self.holdings)().into_iter().map(Position::Asset).collect());
        project.settings.window = Some(1000);
    }

    /// The currency that it is shown in says nothing of the user's own data.
    pub fn take_back_currency(&self, project: &mut Project) {
        if project.portfolio.currency.as_deref() == Some(self.currency) {
            project.portfolio.currency = first_project().portfolio.currency;
        }
    }

    pub fn label(&self) -> String {
        format!("Sample: {}", self.name)
    }
}
