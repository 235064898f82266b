//! Publishes a schedule, above all as a self-contained HTML report.

mod charts;
mod fixture;
mod format;
mod grids;
mod html;
mod numbers;
mod scored;
mod standing;

pub use format::PublishFormat;
pub use scored::{Claim, ScoredSchedule};
