//! Publishes a schedule, above all as two self-contained pages: the report, and the clubs' page.

mod charts;
mod clubs;
mod fixture;
mod grids;
mod html;
mod numbers;
mod pages;
mod scored;
mod standing;
mod target;

pub use scored::{Claim, ScoredSchedule};
pub use target::{ClubsArgs, PublishFormat, Target};
