//! Between a schedule by name and its matches by number.

use super::League;
use super::requirement::Cell;
use crate::Error;
use crate::schedule::{Match, Schedule};

/// A match of the schedule, by numbers.
pub(crate) struct Played {
    pub cell: Cell,
    pub crew: Vec<usize>,
}

impl League {
    /// The schedule with every name spelt as in the league, aliases resolved.
    pub fn canonical(&self, schedule: &Schedule) -> Result<Schedule, Error> {
        let respell = |(played, written): (Played, &Match)| Match {
            pinned: written.pinned,
            line: written.line,
            ..self.named(played.cell, &played.crew)
        };
        let matches =
            self.numbered(schedule)?.into_iter().zip(&schedule.matches).map(respell).collect();
        Ok(Schedule { matches, file: schedule.file.clone(), unread: schedule.unread.clone() })
    }

    pub(crate) fn named(&self, cell: Cell, crew: &[usize]) -> Match {
        let (home, away) = (&self.teams[cell.home].name, &self.teams[cell.away].name);
        Match::new(cell.round + 1, home, away).with_referees(self.referee_list(crew))
    }

    pub(crate) fn numbered(&self, schedule: &Schedule) -> Result<Vec<Played>, Error> {
        let number = |played: &Match| {
            let round = self.round_index(played.round)?;
            let (home, away) = (
                self.team_names.find(&played.home, "team")?,
                self.team_names.find(&played.away, "team")?,
            );
            if home == away {
                return Err(Error::invalid(format!("`{}` cannot play itself", played.home)));
            }
            crate::limits::check(
                played.referees.len(),
                crate::limits::CREW,
                "referees for one match",
            )?;
            let crew = played.referees.iter().map(|name| self.referee_names.find(name, "referee"));
            Ok(Played { cell: Cell { round, home, away }, crew: crew.collect::<Result<_, _>>()? })
        };
        schedule
            .matches
            .iter()
            .map(|played| number(played).map_err(|error| schedule.locate(played, error)))
            .collect()
    }
}
