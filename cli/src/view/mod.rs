//! Results as text for the terminal.

mod fixture;
mod outcome;
mod schedule;
mod stats;
mod text;

pub use fixture::fixture;
pub use outcome::{advice, changes, reasons};
pub use schedule::score;
pub use stats::stats;
pub use text::{or_dash, table};
