//! The repaired schedule, with the ids, pins and edits of the old one.

use std::collections::HashMap;

use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::league::League;
use crate::league::clock::{Fields, Stamp};
use crate::league::lower::Solved;
use crate::schedule::{Match, Schedule};
use matchday_search::problem::Solution;

impl OldSchedule<'_> {
    /// `league` is the one that was solved. Every match that is over is marked so.
    pub fn repaired(&self, league: &League, solution: &Solution) -> Schedule {
        let by_cell: HashMap<_, _> = self.matches.iter().map(|old| (old.cell, old)).collect();
        let crews = self.matches.iter().map(|old| (old.cell, old.crew.clone())).collect();
        let solved = league.solved(solution, &crews);
        let mut matches = Vec::from_iter(
            solved.iter().map(|new| self.written(league, new, by_cell.get(&new.cell).copied())),
        );
        // An old match is known by the round that it has now, which a holiday may have renumbered.
        let known: HashMap<_, _> = self.matches.iter().map(|old| (&old.written.id, old)).collect();
        let present = |one: &Match| known.get(&one.id).map_or(one, |it| &it.written).clone();
        let old = Vec::from_iter(self.identified.matches.iter().map(present));
        // A decided match is the one that has its entry's id, whichever round that is now.
        for (played, new) in matches.iter_mut().zip(&solved) {
            let mut ids = league.ids.get(&new.cell.pair()).into_iter().flatten();
            played.id = ids.find(|id| id.0 == Some(new.cell.round)).map(|id| id.1.clone());
        }
        for [before, after] in league.correspondence(&old, &matches) {
            let Some((before, after)) = before.zip(after) else { continue };
            let played = &mut matches[after];
            played.id.clone_from(&old[before].id);
            // A crew that was typed in is still an edit when its match has moved.
            let crew = played.referees.iter().filter_map(|name| league.referee_names.get(name));
            if let Some(one) = known.get(&played.id).filter(|one| one.has_crew(crew)) {
                Stamp::change(played, |stamp| stamp.own = stamp.own | (one.edits & Fields::CREW));
            }
        }
        // A new match may not take the id of one that is void.
        league.identify_beside(&mut matches, &old);
        league.record_calendar(&mut matches);
        self.with_past(Schedule::new(matches))
    }

    /// With what is over, for the next repair to know.
    pub fn with_past(&self, schedule: Schedule) -> Schedule {
        Schedule { played: self.past.filter(|_| self.has_played_matches()), ..schedule }
    }

    fn written(&self, league: &League, new: &Solved, old: Option<&OldMatch>) -> Match {
        let Solved { cell, booking, crew } = new;
        let mut played = league.named(*cell, booking, crew);
        let mut own =
            if booking.is_arranged() { league.departures(*cell, booking) } else { Fields::NONE };
        if let Some(old) = old {
            if old.state == State::Played
                || (old.has_crew(crew.iter().flatten().copied())
                    && !old.written.open.is_empty()
                    && booking.is_arranged()
                    && league.places_of(&played).is_empty())
            {
                (played.referees, played.open) =
                    (league.referee_list(&old.crew), old.written.open.clone());
            }
            if old.state == State::Played {
                played.keep_blanks_of(&old.written);
            }
            if old.is_farewell {
                [played.home, played.away] =
                    [&old.written.home, &old.written.away].map(|it| league.own_spelling(it).into());
            }
            played.pinned = old.written.pinned;
            let kept = Fields::DRAW | Fields::BOOKING.when(old.booking == Some(*booking));
            own = own | (old.edits & kept);
        }
        let (postponements, is_over) = (league.postponements(*cell), league.is_past(booking));
        let lost = old.and_then(|old| old.lost);
        let is_roundless = league.is_roundless(*cell);
        let is_unordered = league.unordered.contains(&cell.teams());
        let marks = Stamp { is_over, is_roundless, is_unordered, ..Stamp::default() };
        let stamp = Stamp { own, postponements, lost, ..marks };
        league.stamped(played, booking, stamp)
    }
}
