//! An old schedule whose matches no longer fit the season's rounds.
//!
//! Every match keeps its day. One whose round has gone is postponed, and borrows another round's number.
//! Two teams whose meetings are then out of order are excused that. The stamps record both.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::Error;
use crate::league::League;
use crate::league::clock::{Booking, Fields, Stamp, Stated};
use crate::league::requirement::Cell;
use crate::schedule::{Match, Schedule};
use matchday_search::problem::Pair;

/// An old match's claim to the round of `cell`.
struct Claim<'a> {
    one: &'a OldMatch,
    /// Its position in the old schedule.
    at: usize,
    cell: Cell,
    standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    /// It is played, pinned or decided.
    Fixed,
    /// It is on that round's day.
    Drawn,
    /// It is postponed or has a typed day, so it needs only a number.
    Moved,
    /// Its day is no longer a round's.
    Lost,
}

/// The numbers that the matches so far have.
#[derive(Default)]
struct Numbers {
    /// Each team with each round in which it has a match of that round, or else a roundless one.
    own: HashSet<(usize, usize)>,
    borrowed: HashSet<(usize, usize)>,
    meetings: HashSet<(Pair, usize)>,
}

impl<'a> OldSchedule<'a> {
    /// The last resort of a repair: the same schedule freed from its rounds, with a new team's matches
    /// in free rounds, or else roundless. `None` if that changes nothing.
    pub fn beyond_its_rounds(&self, league: &League) -> Result<Option<Self>, Error> {
        if self.is_freed {
            return Ok(None);
        }
        let (mut schedule, mut numbers) = self.by_days(league);
        for (home, away) in self.new_teams_matches() {
            let last = Cell { round: league.rounds - 1, home, away };
            let free = self.free_round(last, &numbers);
            let cell =
                free.as_ref().map_or_else(|| self.borrowed_number(last, &numbers), |it| it.0);
            numbers.add(cell, free.is_none());
            let booking = free.map_or_else(|| league.unarranged(cell), |it| it.1);
            let stamp = Stamp { is_roundless: free.is_none(), ..Stamp::default() };
            schedule.matches.push(league.stamped(
                league.named(cell, &booking, &[]),
                &booking,
                stamp,
            ));
        }
        let mut freed = Self::of(league, self.repair, &schedule, true)?;
        freed.is_freed = true;
        let marks = |old: &Self| (old.league.roundless().count(), old.league.unordered.len());
        Ok((marks(&freed) != marks(self)).then_some(freed))
    }

    /// The old schedule as it stands in the league's present rounds.
    pub(super) fn renumbered(&self, league: &League) -> Result<Self, Error> {
        Self::of(league, self.repair, &self.by_days(league).0, true)
    }

    /// The first round to come in which both teams of a new match are free, with a booking.
    fn free_round(&self, new: Cell, numbers: &Numbers) -> Option<(Cell, Booking)> {
        let league = &self.league;
        let cells =
            (league.first_round_for(new.pair())..league.rounds).map(|round| Cell { round, ..new });
        let is_free = |cell: &Cell| {
            !Numbers::has(&numbers.own, *cell)
                && !numbers.meetings.contains(&(cell.teams(), cell.round))
        };
        cells.filter(is_free).find_map(|cell| {
            Some((cell, league.bookings_as_drawn(cell).into_iter().find(|it| !league.is_past(it))?))
        })
    }

    /// The old matches, each in the round that its day now is, or else roundless.
    fn by_days(&self, league: &League) -> (Schedule, Numbers) {
        let mut schedule = league.with_own_rounds(&self.repair.old).into_owned();
        let (mut numbers, mut unnumbered) = (Numbers::default(), Vec::new());
        for Claim { one, at, cell, standing } in self.claims(league, &schedule) {
            let referees = std::mem::take(&mut schedule.matches[at].referees);
            let played = self.stamped(one, Match { referees, ..one.written.clone() });
            schedule.matches[at] = league.renumbered(played, cell.round + 1);
            let is_free = !Numbers::has(&numbers.own, cell) && !self.league.is_roundless(one.cell);
            match standing {
                _ if one.state == State::Void => {}
                Standing::Fixed => numbers.add(cell, false),
                Standing::Drawn | Standing::Moved if is_free => numbers.add(cell, false),
                _ => unnumbered.push((standing, cell, at)),
            }
        }
        for (standing, own, at) in unnumbered {
            let is_moved = standing == Standing::Moved;
            let cell = match is_moved && numbers.may_lend(own) {
                true => own,
                false => self.borrowed_number(own, &numbers),
            };
            numbers.add(cell, true);
            let mut played = league.renumbered(schedule.matches[at].clone(), cell.round + 1);
            let lost = played.date;
            Stamp::change(&mut played, |stamp| {
                stamp.is_roundless = true;
                if !is_moved {
                    (stamp.own, stamp.lost) = (Fields::NONE, lost);
                }
                if cell != own {
                    let named = league.calendar.postponed.get(&cell).filter(|it| it.is_named);
                    stamp.postponements = named.map_or(0, |it| it.times);
                }
            });
            if !is_moved {
                (played.date, played.kick_off, played.ground, played.court) = Default::default();
                played.to_be_arranged = true;
            }
            schedule.matches[at] = played;
        }
        (schedule, numbers)
    }

    /// The strongest first.
    fn claims(&self, league: &League, old: &Schedule) -> Vec<Claim<'_>> {
        let (rounds, decided) =
            (league.rounds_up_to_the_end(old), BTreeSet::from_iter(league.decided_cells()));
        let positions: HashMap<_, _> =
            self.identified.matches.iter().enumerate().map(|(at, it)| (&it.id, at)).collect();
        let mut claims = Vec::new();
        for one in &self.matches {
            let at = positions[&one.written.id];
            let by_day = rounds.get(&at).copied();
            let round = by_day.flatten().map_or(one.cell.round, |round| round - 1);
            let cell = Cell { round, ..one.cell };
            let is_moved = one.is_postponed()
                || !one.stated.is_arranged()
                || (one.edits.has(Fields::DAY) && one.state != State::Homeless);
            let is_lost = by_day.map_or(one.state == State::Homeless, |round| round.is_none());
            let standing = match () {
                _ if one.is_kept() && self.league.is_roundless(one.cell) => Standing::Moved,
                _ if one.is_kept() && one.stated.is_postponed() => Standing::Moved,
                _ if one.is_kept() || decided.contains(&cell) => Standing::Fixed,
                _ if is_moved => Standing::Moved,
                _ if is_lost => Standing::Lost,
                _ => Standing::Drawn,
            };
            claims.push(Claim { one, at, cell, standing });
        }
        claims.sort_by_key(|claim| claim.standing);
        claims
    }

    /// A file of format 1 has no stamps to hold the marks.
    fn stamped(&self, one: &OldMatch, played: Match) -> Match {
        let stamp = Stamp { own: one.edits, ..Stamp::default() };
        match Stamp::of(&played) {
            Some(_) => played,
            None => self.league.stamped(played, &one.stated, stamp),
        }
    }

    /// The nearest earlier round will do best, in a leg in which the two teams do not meet.
    fn borrowed_number(&self, own: Cell, numbers: &Numbers) -> Cell {
        let (league, division) = (&self.league, self.league.staffing(own.home, own.away));
        let meets = |round: &usize| numbers.meetings.contains(&(own.teams(), *round));
        let legs = (0..league.rounds).filter(meets).map(|round| division.leg_of(round));
        let legs_met = BTreeSet::from_iter(legs);
        let unfitness = |cell: &Cell| {
            (
                !numbers.may_lend(*cell),
                league.drawn.offered(*cell, Stated::default()).is_empty(),
                !(league.first_round_for(own.pair())..division.rounds()).contains(&cell.round),
                legs_met.contains(&division.leg_of(cell.round)),
            )
        };
        let rounds = (0..own.round).rev().chain(own.round..league.rounds);
        rounds.map(|round| Cell { round, ..own }).min_by_key(unfitness).unwrap_or(own)
    }
}

impl Numbers {
    fn has(taken: &HashSet<(usize, usize)>, cell: Cell) -> bool {
        [cell.home, cell.away].into_iter().any(|team| taken.contains(&(team, cell.round)))
    }

    /// The problem tells two matches of a team apart by their turns, and gives each number two.
    fn may_lend(&self, cell: Cell) -> bool {
        !self.meetings.contains(&(cell.teams(), cell.round)) && !Self::has(&self.borrowed, cell)
    }

    fn add(&mut self, cell: Cell, is_borrowed: bool) {
        let taken = if is_borrowed { &mut self.borrowed } else { &mut self.own };
        taken.extend([cell.home, cell.away].map(|team| (team, cell.round)));
        self.meetings.insert((cell.teams(), cell.round));
    }
}
