//! The schedule that the clubs have, from which a list of changes counts.

use std::path::Path;

use matchday_app::{Notice, ScheduleFile, Season};
use matchday_model::league::{Change, Schedule};
use matchday_model::tables::Source;

use crate::files::Plan;

/// What a schedule's file held when it was handed out, before any edits by hand.
pub enum Baseline {
    /// Another schedule than the one that is in the file now, and what to call it.
    Earlier(Schedule, String),
    /// The file as it is now.
    Unedited,
    /// The file is a sheet, and nothing tells whether it has been edited.
    Unknown,
}

impl Baseline {
    pub fn given(file: ScheduleFile) -> Self {
        Self::Earlier(file.schedule, file.path.display().to_string())
    }

    /// The schedule as Matchday last wrote or published it. For a sheet of which there is no
    /// record, that is the JSON file of the same name.
    pub fn of(season: &Season<'_>, plan: &Plan, file: &ScheduleFile) -> Self {
        let ledger = plan.ledger_of(&file.path);
        let bytes = season.bytes_of(&file.path).unwrap_or_default();
        if ledger.as_ref().is_some_and(|ledger| ledger.has_written(&bytes)) {
            return Self::Unedited;
        }
        let origin = |path: &Path, name: String| {
            let origin = season.read_schedule(&Source::new(path)).ok()?.schedule;
            if season.changes(&origin, &file.schedule).is_empty() {
                return Some(Self::Unedited);
            }
            season.may_be_an_edit(&origin, &file.schedule).then_some(Self::Earlier(origin, name))
        };
        let remembered = ledger.and_then(|ledger| ledger.remembered_schedule()).and_then(|path| {
            origin(&path, format!("{} as it was last written or published", file.path.display()))
        });
        let twin =
            Some(file.path.with_extension("json")).filter(|it| file.is_sheet && it.is_file());
        remembered
            .or_else(|| twin.and_then(|twin| origin(&twin, twin.display().to_string())))
            .unwrap_or(if file.is_sheet { Self::Unknown } else { Self::Unedited })
    }

    pub fn schedule<'a>(&'a self, file: &'a ScheduleFile) -> &'a Schedule {
        if let Self::Earlier(schedule, _) = self { schedule } else { &file.schedule }
    }

    /// What the user should know of where the changes count from.
    pub fn note(&self, file: &ScheduleFile) -> Option<String> {
        match self {
            Self::Earlier(_, name) => Some(format!("note: the changes count from {name}")),
            Self::Unedited => None,
            Self::Unknown => Some(format!(
                "note: the changes count from {} as it is now; if it has been edited since the clubs \
                 got it, give the schedule that they have as --baseline",
                file.path.display()
            )),
        }
    }

    pub fn notice(&self, season: &Season<'_>, changes: Vec<Change>) -> Notice {
        let league = season.instance().name().to_owned();
        Notice { league, changes, is_complete: !matches!(self, Self::Unknown) }
    }
}
