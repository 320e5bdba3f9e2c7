//! Value at Risk and Expected Shortfall. Read a [`Project`], [`analyze`] it, and get a [`Report`].

#![warn(missing_docs)]
// What only the page uses looks dead to a native build. The wasm32 build checks for dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

// Each module uses only those above it.
mod notice;

mod time;

mod math;

mod import;

mod market;

mod portfolio;

mod measure;

mod model;

mod analysis;

mod project;

mod report;

mod text;

mod chart;

#[cfg(target_arch = "wasm32")]
mod worker;

#[cfg(target_arch = "wasm32")]
mod ui;

#[cfg(test)]
mod testing;

pub use analysis::Test;
pub use analysis::backtest::{Backtest, Outcome, Standing, Verdict, YearCount, Zone};
pub use analysis::contributions::Contribution;
pub use analysis::diagnostics::{Diagnostics, Mardia};
pub use import::Kind;
pub use notice::Notice;
pub use portfolio::{Basis, PercentBase};
pub use project::Project;
pub use report::{ModelReport, PositionReport, Report, Risk, SeriesReport, StressReport, Stressed, analyze};

/// Entry points of this package's two binaries, and no part of its public promise.
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod internal {
    pub use crate::ui::start_page;
    pub use crate::worker::start_worker;
}
