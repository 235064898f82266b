//! What a report is about: a schedule, its score and what was proved of it.

use matchday_model::league::{Cost, Schedule, Score};
use matchday_model::publish::Publication;
use matchday_model::{Instance, Outcome, Status};

use crate::failure::Result;

/// What a search proved about a schedule.
#[derive(Clone, Copy)]
pub struct Claim {
    pub(super) status: Status,
    pub(super) bound: Option<Cost>,
}

impl Claim {
    pub fn of(outcome: &Outcome) -> Self {
        Self { status: outcome.status(), bound: outcome.bound() }
    }
}

/// A schedule, scored and ready to be shown.
pub struct ScoredSchedule {
    /// What it is called beside another.
    pub(super) label: String,
    pub(super) publication: Publication,
    pub score: Score,
}

impl ScoredSchedule {
    pub fn new(instance: &Instance, schedule: &Schedule, label: impl Into<String>) -> Result<Self> {
        let score = instance.score(schedule)?;
        Ok(Self { label: label.into(), publication: Publication::new(instance, schedule)?, score })
    }

    /// Its calendars cancel what `old` had, and it has not.
    pub fn replacing(self, old: Option<&Schedule>) -> Self {
        let Some(old) = old else { return self };
        Self { publication: self.publication.replacing(old), ..self }
    }

    /// Leaves the time of writing out of its files.
    pub fn repeatable(self) -> Self {
        Self { publication: self.publication.repeatable(), ..self }
    }
}
