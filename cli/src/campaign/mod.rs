//! A benchmark campaign: its runs, their records and the results.

mod chart;
mod matrix;
mod page;
mod publish;
mod record;
mod results;
mod store;

pub use matrix::{Campaign, Run, inputs};
pub use results::Results;
pub use store::run_and_record;
