//! Results as text for the terminal.

mod schedule;
mod stats;
mod text;
mod verdict;

pub use schedule::{broken_rules, changes, costs, fixture, loads};
pub use stats::stats;
pub use text::{count, or_dash, percent, table};
pub use verdict::{Goal, proviso, reasons, status, unscored};
