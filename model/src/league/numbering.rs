//! Between a schedule by name and its matches by number.

use super::League;
use super::clock::{Booking, Reading, Strangers};
use super::requirement::Cell;
use crate::Error;
use crate::schedule::{Match, Schedule};

/// A match of the schedule, by numbers.
pub(crate) struct Played<'a> {
    pub cell: Cell,
    pub crew: Vec<usize>,
    pub booking: Booking,
    pub reading: Reading,
    pub written: &'a Match,
}

impl League {
    /// The schedule with every name spelt as in the league, aliases resolved, and with each match's
    /// day, start, ground and court wherever they are known.
    pub fn canonical(&self, schedule: &Schedule) -> Result<Schedule, Error> {
        let respell = |Played { crew, booking, reading, written, .. }: Played<'_>| {
            let name =
                |name: &String| self.team_named(name).map_or(name, |team| &team.name).clone();
            let (home, away) = (name(&written.home), name(&written.away));
            let referees = self.referee_list(&crew);
            let respelt = Match { home, away, referees, ..written.clone() };
            if reading == Reading::Unplaced {
                respelt
            } else {
                self.with_booking(respelt, &booking)
            }
        };
        let matches = self.numbered(schedule)?.into_iter().map(respell).collect();
        Ok(Schedule {
            lines: schedule.lines.clone(),
            matches,
            file: schedule.file.clone(),
            unread: schedule.unread.clone(),
            excused: schedule.excused,
            played: schedule.played,
            solved_for: schedule.solved_for.clone(),
        })
    }

    pub(crate) fn named(&self, cell: Cell, crew: &[usize]) -> Match {
        let [home, away] = self.names_in(cell);
        Match::new(cell.round + 1, home, away).with_referees(self.referee_list(crew))
    }

    /// Whether some match has a time or place that the league does not give it.
    pub(crate) fn is_edited(&self, schedule: &Schedule) -> bool {
        let is_edited = |played: &Played<'_>| played.reading == Reading::Edited;
        self.numbered(schedule).is_ok_and(|matches| matches.iter().any(is_edited))
    }

    pub(crate) fn numbered<'a>(&self, schedule: &'a Schedule) -> Result<Vec<Played<'a>>, Error> {
        let mut strangers = Strangers::default();
        let mut number = |written: &'a Match| {
            let round = self.round_index(written.round)?;
            let (home, away) = (
                self.team_names.find(&written.home, "team")?,
                self.team_names.find(&written.away, "team")?,
            );
            if home == away {
                return Err(Error::invalid(format!("`{}` cannot play itself", written.home)));
            }
            crate::limits::check(
                written.referees.len(),
                crate::limits::CREW,
                "referees for one match",
            )?;
            let crew = written.referees.iter().map(|name| self.referee_names.find(name, "referee"));
            let cell = Cell { round, home, away };
            let (booking, reading) = self.read_booking(cell, written, &mut strangers);
            Ok(Played { cell, crew: crew.collect::<Result<_, _>>()?, booking, reading, written })
        };
        schedule
            .matches
            .iter()
            .map(|played| {
                number(played).map_err(|error| schedule.locate(played, self.worded(error)))
            })
            .collect()
    }
}
