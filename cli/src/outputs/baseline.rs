//! The schedule that the clubs have, from which a list of changes counts.

use std::path::Path;

use matchday_app::{Notice, ScheduleFile, Season};
use matchday_model::league::Schedule;
use matchday_model::tables::Source;

use super::handout::Handout;
use crate::files::Plan;

/// A schedule's file, with what came before it.
pub struct Baseline<'a> {
    pub file: &'a ScheduleFile,
    /// The sheet before any edits by hand, and what to call it.
    origin: Option<(Schedule, String)>,
    /// What the clubs have instead, and what to call it.
    published: Option<(Schedule, String)>,
    is_given: bool,
}

impl<'a> Baseline<'a> {
    /// A sheet comes from the schedule that Matchday wrote into it or, without a record of that,
    /// from the JSON file of the same name.
    pub fn of(season: &Season<'_>, plan: &Plan, file: &'a ScheduleFile) -> Self {
        let read = |path: &Path, name: String| {
            let origin = season.read_schedule(&Source::new(path)).ok()?.schedule;
            season.redraw(&origin, &file.schedule).may_be_an_edit().then_some((origin, name))
        };
        let origin = || {
            let written = plan.ledger_of(&file.path).and_then(|it| it.remembered_schedule());
            let twin = Some(file.path.with_extension("json")).filter(|twin| twin.is_file());
            written
                .and_then(|it| read(&it, format!("{} as Matchday wrote it", file.path.display())))
                .or_else(|| twin.and_then(|twin| read(&twin, twin.display().to_string())))
        };
        let origin = file.is_sheet.then(origin).flatten();
        Self { file, origin, published: None, is_given: false }
    }

    /// The file as it was before any edits that are known.
    pub fn unedited(&self) -> &Schedule {
        self.origin.as_ref().map_or(&self.file.schedule, |(origin, _)| origin)
    }

    /// Counts from a schedule that the user names.
    pub fn count_from(&mut self, given: ScheduleFile) {
        self.published = Some((given.schedule, given.path.display().to_string()));
        self.is_given = true;
    }

    pub fn given(&self) -> Option<&Schedule> {
        self.published.as_ref().filter(|_| self.is_given).map(|(given, _)| given)
    }

    /// Counts from the last publication, if there is one.
    pub fn count_from_publication(&mut self, handout: &Handout) {
        self.published = handout.published().map(|(schedule, name)| (schedule.clone(), name));
    }

    /// A schedule other than the file's own that the clubs have, if one is known.
    pub fn earlier(&self) -> Option<&Schedule> {
        self.published.as_ref().or(self.origin.as_ref()).map(|(schedule, _)| schedule)
    }

    /// The changes that lead to `new`, and what the user should know of where they count from.
    pub fn notice(&self, season: &Season<'_>, new: &Schedule) -> (Notice, Option<String>) {
        let league = season.instance().name().to_owned();
        let since = |(old, name): &(Schedule, String)| {
            (season.changes(old, new), Some(format!("note: the changes count from {name}")))
        };
        // If `new` is published already, the list is still wanted of how it came about.
        let listed = self.published.as_ref().map(since);
        let listed = listed.filter(|(changes, _)| self.is_given || !changes.is_empty());
        let is_complete = !self.file.is_sheet || self.earlier().is_some();
        let (changes, note) = listed.or(self.origin.as_ref().map(since)).unwrap_or_else(|| {
            let doubt = format!(
                "note: the changes count from {} as it is now; if it has been edited since the \
                 clubs got it, give the schedule that they have as --baseline",
                self.file.path.display()
            );
            (season.changes(&self.file.schedule, new), (!is_complete).then_some(doubt))
        });
        (Notice { league, changes, is_complete }, note)
    }
}
