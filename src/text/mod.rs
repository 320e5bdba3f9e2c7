//! Numbers and phrases as people read and type them.

pub mod entry;
pub mod findings;
mod format;
pub mod formula;
pub mod sentence;
pub mod tenor;
pub mod weights;

pub use format::Format;
