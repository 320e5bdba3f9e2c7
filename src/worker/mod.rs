//! The Web Worker: its messages, its side of the work, and the page's handle on it.

#[cfg(feature = "page")]
mod engine;
mod files;
#[cfg(feature = "page")]
mod lane;
pub mod protocol;
mod serve;
mod shares;

#[cfg(feature = "page")]
pub use lane::{Event, Job, Lane, cancelled};
pub use serve::start_worker;
