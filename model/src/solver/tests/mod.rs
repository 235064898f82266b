//! Tests of the searches on leagues.

mod agreement;
mod certificates;
mod judge;
mod mishaps;
mod reasons;
mod timed;

use matchday_search::Settings;

use super::budget::Budget;
use super::ranked::{Goal, Ranked};
use super::repair::OldSchedule;
use crate::Error;
use crate::league::League;
use crate::schedule::Repair;

/// A relaxation, a repair, or both.
fn rank(league: &League, relax: bool, repair: Option<&Repair>) -> Result<Ranked, Error> {
    let old = repair.map(|repair| OldSchedule::new(league, repair)).transpose()?;
    let goal = Goal { league, relax, old: old.as_ref(), start: None, on_better: &|_| {} };
    goal.solve(&mut Budget::new(&settings()))
}

/// Bounded by work, so that a failure is a failed assertion and not a hang.
fn settings() -> Settings<'static> {
    Settings { work_limit: Some(300_000_000), ..Settings::default() }
}
