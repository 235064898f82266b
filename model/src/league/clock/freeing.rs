//! Leagues that ask less of some matches, for the trials that find a conflict.

use std::collections::{BTreeMap, BTreeSet};

use super::booking::Booking;
use super::calls::Calls;
use super::timetable::Timetable;
use crate::league::League;
use crate::league::cell::Cell;
use crate::{Error, limits};

impl League {
    /// The league in which the decided matches that are not among `cells` may also have what they
    /// would without their entries, if that differs from it. They keep their own bookings too, so
    /// dropping one never costs a schedule.
    pub(crate) fn deciding(&self, cells: &BTreeSet<Cell>) -> Result<Option<Self>, Error> {
        let calendar = &self.calendar;
        let dropped = BTreeSet::from_iter(calendar.stated.keys().filter(|it| !cells.contains(it)));
        let is_idle = match calendar.calls.is_empty() {
            true => dropped.is_empty(),
            false => self.decided_cells().all(|cell| cells.contains(&cell)),
        };
        if is_idle {
            return Ok(None);
        }
        let mut own = self.own_bookings();
        if calendar.calls.is_empty() {
            for &&cell in &dropped {
                own.entry(cell).or_default().extend(self.usual_bookings(cell));
            }
            return self.offering(own).map(Some);
        }
        let mut freed = self.with_only(cells)?;
        let mut options = freed.options()?;
        for &&cell in &dropped {
            options.entry(cell).or_insert_with(|| freed.bookings(cell));
        }
        for (cell, more) in options {
            // What a repair has narrowed stays so.
            let is_narrowed = |own: &Vec<Booking>| *own != self.bookings_left(cell);
            if dropped.contains(&cell) || !own.get(&cell).is_some_and(is_narrowed) {
                own.entry(cell).or_default().extend(more);
            }
        }
        freed.calendar.postponed.extend(calendar.postponed.clone());
        (freed.calendar.stated, freed.drawn) = (calendar.stated.clone(), self.drawn.clone());
        freed.offering(own).map(Some)
    }

    /// As if `fixture` decided only these matches, so that the others may be in any round that is postponed.
    fn with_only(&self, cells: &BTreeSet<Cell>) -> Result<Self, Error> {
        let mut league = self.clone();
        league.calendar.stated.retain(|cell, _| cells.contains(cell));
        league.calendar.postponed.clear();
        league.drawn = Timetable::new(&league, league.decided_options())?.into();
        let mut calls = Calls::new(self.decided_cells().filter(|cell| cells.contains(cell)));
        for call in &self.calendar.calls {
            let selected = calls.selected_by(&league, call);
            calls.add(&league, call, selected);
            limits::check(calls.len(), limits::OFFERED_SLOTS, "matches to postpone")?;
        }
        calls.apply(&mut league);
        Ok(league)
    }

    /// A repair's league as if nothing had been played: each match has all its bookings again.
    pub(crate) fn before_play(&self) -> Result<Self, Error> {
        let mut own = self.own_bookings();
        own.iter_mut().for_each(|(&cell, bookings)| bookings.extend(self.bookings(cell)));
        self.offering(own)
    }

    fn own_bookings(&self) -> BTreeMap<Cell, Vec<Booking>> {
        let timetable = self.timetable();
        let bookings =
            |slots: &Vec<usize>| slots.iter().map(|&it| timetable.bookings[it]).collect();
        timetable.own.iter().map(|(&cell, slots)| (cell, bookings(slots))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::league::tests::random::league_under_way;

    /// The times and places that the search may give a match.
    fn offered(league: &League, cell: Cell) -> BTreeSet<String> {
        let timetable = league.timetable();
        let written = |&slot: &usize| {
            let own = &timetable.bookings[slot];
            format!("{:?} {:?} {:?}", own.day, own.start, league.calendar.grounds.name(own.ground))
        };
        timetable.slots_of(cell).iter().map(written).collect()
    }

    #[test]
    fn a_match_that_is_freed_has_all_that_it_would_have_without_its_entry() {
        let mut tried = 0;
        for seed in 0..400 {
            let mut written = league_under_way(seed);
            let Ok(league) = written.clone().build() else { continue };
            written.fixture.clear();
            let Ok(open) = written.build() else { continue };
            let is_the_same_season = league.listed.is_none()
                && (open.rounds, &open.calendar.days) == (league.rounds, &league.calendar.days);
            if !is_the_same_season || league.calendar.calls.is_empty() {
                continue;
            }
            league.prepare().and(open.prepare()).unwrap();
            let Some(freed) = league.deciding(&BTreeSet::new()).unwrap() else { continue };
            tried += 1;
            for (home, away) in open.pairs(|_, _| true) {
                for cell in
                    (0..open.rounds_for((home, away))).map(|round| Cell { round, home, away })
                {
                    let (due, found) = (offered(&open, cell), offered(&freed, cell));
                    assert!(due.is_subset(&found), "seed {seed}, {cell:?}: {due:?} {found:?}");
                }
            }
        }
        assert!(tried >= 20, "{tried}");
    }
}
