//! Results as text for the terminal.

mod fixture;
mod schedule;
mod stats;
mod text;
mod verdict;

pub use fixture::fixture;
pub use schedule::{broken_rules, changes, costs, loads};
pub use stats::stats;
pub use text::{count, or_dash, percent, table};
pub use verdict::{Goal, proviso, reasons, status, unscored};
