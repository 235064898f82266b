//! Results as text for the terminal.

mod changes;
mod fixture;
mod schedule;
mod stats;
mod text;
mod verdict;

pub use changes::{changes, notice};
pub use fixture::fixture;
pub use schedule::{broken_rules, costs, loads};
pub use stats::stats;
pub use text::{count, or_dash, percent, table};
pub use verdict::{Goal, proviso, reasons, status, unscored};
