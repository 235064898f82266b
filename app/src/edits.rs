//! Holds one schedule of a league against another: its changes, its edits, or another draw.

use std::collections::HashSet;

use matchday_model::league::{Change, Match, Schedule};
use matchday_model::publish::{Redraw, overruled_edits};

use crate::Result;
use crate::season::{ScheduleFile, Season};

impl Season<'_> {
    /// The matches that differ between two schedules of the league.
    pub fn changes(&self, old: &Schedule, new: &Schedule) -> Vec<Change> {
        self.instance.league().map(|league| league.changes(old, new)).unwrap_or_default()
    }

    /// How much of `old` the `new` schedule would undo.
    pub fn redraw(&self, old: &Schedule, new: &Schedule) -> Redraw {
        Redraw::between(&self.instance, old, new)
    }

    /// False if the schedule's days all lie before the league's, or all after them.
    pub fn is_of_this_season(&self, schedule: &Schedule) -> bool {
        let Some(league) = self.instance.league() else { return false };
        let days = || schedule.matches().iter().filter_map(Match::date);
        let own = league.date_of_round(1).zip(league.date_of_round(league.rounds()));
        own.zip(days().min().zip(days().max()))
            .is_none_or(|((start, end), (first, last))| first <= end && start <= last)
    }

    /// Fails on a name that is in neither the league nor the file's `original`. Somebody typed it,
    /// so it is not of one who has left.
    pub fn check_typed_names(&self, original: &Schedule, file: &ScheduleFile) -> Result<()> {
        fn names(it: &Match) -> impl Iterator<Item = &str> {
            it.referees().iter().map(String::as_str).chain([it.home(), it.away()])
        }
        let mut known: HashSet<_> = original.matches().iter().flat_map(names).collect();
        for typed in file.schedule.matches() {
            if names(typed).filter(|name| known.insert(name)).count() > 0 {
                let scored = self.instance.score(&Schedule::new([typed.clone()]));
                scored.map_err(|error| error.in_file(&file.path))?;
            }
        }
        Ok(())
    }

    /// The changes by which a repair of `old` undoes what a person had edited.
    pub fn overruled_edits(&self, old: &Schedule, repaired: &Schedule) -> Vec<Change> {
        let league = self.instance.league();
        league.map(|league| overruled_edits(league, old, repaired)).unwrap_or_default()
    }
}
