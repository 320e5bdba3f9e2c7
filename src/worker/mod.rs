//! The Web Worker: its messages, its side of the work, and the page's handle on it.

mod engine;
mod lane;
pub mod protocol;
mod serve;

pub use engine::fetch_bytes;
pub use lane::{Event, Job, Lane};
pub use serve::start_worker;

/// The page and the worker must come from one build, as their messages are no stable format.
const BUILD: &str = env!("TAILRISK_BUILD");
