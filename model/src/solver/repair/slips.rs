//! Refuses a league whose new lines do not fit its old schedule.

use std::collections::HashMap;

use super::advice::in_words;
use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::Error;
use crate::league::League;
use crate::schedule::Repair;

/// Refuses an entry that names a match or a team which the old schedule does not bear out.
pub(in crate::solver) fn check(league: &League, repair: &Repair) -> Result<(), Error> {
    let old = &repair.old;
    super::typos::check(league, old)?;
    let mut names = HashMap::new();
    for played in old.matches().iter().filter(|it| league.roundless_stamp(it).is_none()) {
        let Some(cell) = league.cell(played) else { continue };
        for (place, name) in [(cell.home, &played.home), (cell.away, &played.away)] {
            let name = league.own_spelling(name);
            if let Some(other) =
                names.insert((cell.round, place), name).filter(|&other| other != name)
            {
                let message = format!(
                    "`{other}` and `{name}` both play in round {}, so one cannot replace the other",
                    played.round
                );
                return Err(old.locate(played, Error::invalid(message)));
            }
        }
    }
    league.check_new_postponements(old)
}

impl OldSchedule<'_> {
    /// Refuses a new entry that has only two teams and would undo a match of long ago, while their
    /// return is later. Its host and visitor have probably been swapped.
    pub fn check_hosts(&self) -> Result<(), Error> {
        for call in self.league.new_postponements(&self.repair.old) {
            if !call.is_named || call.round.is_some() || call.day.is_some() {
                continue;
            }
            let is_it =
                |old: &&OldMatch| old.cell.pair() == call.pairs[0] && old.has_lost_its_day();
            let Some(old) = self.matches.iter().find(is_it) else { continue };
            let mut later = self.matches.iter().filter(|it| {
                old.stated.day.is_some()
                    && it.stated.day > old.stated.day
                    && it.state != State::Void
            });
            let is_long_ago =
                later.clone().any(|it| it.state == State::Played && it.cell.has(old.cell.home));
            if let Some(other) =
                later.find(|it| is_long_ago && it.cell.pair() == old.cell.turned().pair())
            {
                let message =
                    format!("{} is over, and its host has played since", in_words(&old.written));
                return Err(call.place.clone().reworded(message).with_help(format!(
                    "for {}, swap `home` and `away`; if it is right, add `round = {}`",
                    in_words(&other.written),
                    old.cell.round + 1
                )));
            }
        }
        Ok(())
    }
}
