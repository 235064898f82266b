//! The entries of `postponed`, and which matches each of them calls off.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Time};

use super::booking::{Stated, falls_on};
use super::postponed::Postponement;
use crate::Error;
use crate::league::League;
use crate::league::cell::Cell;
use matchday_search::problem::Pair;

/// An entry of `postponed`.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    /// The hosts and visitors that it selects, in order.
    pub pairs: Vec<Pair>,
    pub round: Option<usize>,
    pub day: Option<Date>,
    pub to: Option<(Date, Option<Time>)>,
    /// Whether it gives both the host and the visitor.
    pub is_named: bool,
    /// The matches that it could mean, as the league has them.
    pub cells: Vec<Cell>,
    /// Whether it calls off a day of the league for all, which may be done before any match is on it.
    pub may_be_idle: bool,
    /// An error at its place, without words yet.
    pub place: Error,
}

/// What the entries so far have said of each match.
pub(crate) struct Calls {
    decided: DecidedRounds,
    said: BTreeMap<Cell, Said>,
}

/// The rounds that `fixture` gives each host and visitor.
pub(crate) struct DecidedRounds(BTreeMap<Pair, BTreeSet<usize>>);

#[derive(Default)]
struct Said {
    postponement: Postponement,
    /// Several entries for whole rounds or divisions may take in one match, and count as one.
    is_of_a_round: bool,
}

impl Call {
    /// Its host and its visitor, if it gives both.
    pub fn named(&self) -> Option<Pair> {
        self.pairs.first().copied().filter(|_| self.is_named)
    }

    /// Whether its `date` is the day of a game of a series that starts on `first`.
    pub fn falls_on(&self, first: Date, series: usize) -> bool {
        self.day.is_some_and(|day| falls_on(&[day..=day], first, series))
    }

    /// Whether a match of this host and visitor can no longer start on that day.
    pub fn takes(&self, pair: Pair, first: Date, series: usize) -> bool {
        self.falls_on(first, series)
            && self.to.is_none_or(|to| to.0 != first)
            && self.pairs.binary_search(&pair).is_ok()
    }
}

impl DecidedRounds {
    pub fn new(decided: impl Iterator<Item = Cell>) -> Self {
        let mut rounds = BTreeMap::<_, BTreeSet<_>>::new();
        decided.for_each(|cell| _ = rounds.entry(cell.pair()).or_default().insert(cell.round));
        Self(rounds)
    }

    /// Whether `fixture` has all the meetings of a match's host and visitor in other rounds.
    pub fn rules_out(&self, league: &League, cell: Cell) -> bool {
        self.0.get(&cell.pair()).is_some_and(|rounds| {
            !rounds.contains(&cell.round)
                && rounds.len() >= league.meetings_of(cell.home, cell.away).hosted[0][1]
        })
    }
}

impl Calls {
    pub fn new(decided: impl Iterator<Item = Cell>) -> Self {
        Self { decided: DecidedRounds::new(decided), said: BTreeMap::new() }
    }

    /// How many matches have been called off.
    pub fn len(&self) -> usize {
        self.said.len()
    }

    /// Every match that an entry selects, whatever its day.
    pub fn selected_by(&self, league: &League, call: &Call) -> Vec<Cell> {
        let mut cells = Vec::new();
        for &(home, away) in &call.pairs {
            let is_possible = |cell: &Cell| {
                // Legs that mirror each other may leave a round over, which a repair can use.
                (league.calendar.has_end || cell.round < league.rounds_for((home, away)))
                    && !self.decided.rules_out(league, *cell)
            };
            let rounds = call.round.map_or(0..league.rounds, |round| round..round + 1);
            cells.extend(rounds.map(|round| Cell { round, home, away }).filter(is_possible));
        }
        cells
    }

    /// Calls off those of the selected matches that may be on the entry's day, and returns them.
    pub fn add(&mut self, league: &League, call: &Call, mut cells: Vec<Cell>) -> Vec<Cell> {
        // How many of a match's bookings are on the day, and how many it has.
        let lost = |cell: Cell| {
            let all = league.drawn.slots_of(cell);
            let days = all.iter().filter_map(|&slot| league.drawn.bookings[slot].day);
            (days.filter(|&first| call.falls_on(first, league.series)).count(), all.len())
        };
        if call.day.is_some() {
            let only =
                call.named().filter(|pair| league.meetings_of(pair.0, pair.1).hosted[0][1] <= 1);
            let is_on = |cell: &Cell| match self.said.get(cell).map(|own| own.postponement) {
                Some(Postponement { to: Some(to), .. }) => call.falls_on(to.0, league.series),
                // Its new day is not known here, so only a match that is named is taken to have had this one.
                Some(Postponement { times: 1.., .. }) => {
                    call.is_named && (only.is_some() || call.round.is_some())
                }
                _ => lost(*cell).0 > 0,
            };
            cells.retain(is_on);
        }
        for &cell in &cells {
            // A match that loses one of its round's days may still have another.
            let loses_one = call.day.is_some() && !self.said.contains_key(&cell) && {
                let (lost, all) = lost(cell);
                (1..all).contains(&lost)
            };
            self.said.entry(cell).or_default().add(call, call.is_named && !loses_one);
        }
        cells
    }

    /// Gives the league its postponements, once it has all its entries.
    pub fn apply(self, league: &mut League) {
        for (cell, Said { mut postponement, .. }) in self.said {
            if let Some((day, _)) =
                postponement.to.filter(|to| league.is_called_off(cell.pair(), to.0))
            {
                (postponement.to, postponement.after) = (None, Some(day));
            }
            league.calendar.postponed.insert(cell, postponement);
        }
        let is_displaced = |cell: &&Cell| {
            league.drawn.offered(**cell, Stated::default()).iter().any(|own| own.is_displaced())
        };
        let moved = league.calendar.stated.keys().filter(is_displaced);
        for cell in Vec::from_iter(league.calendar.postponed.keys().chain(moved).copied()) {
            let is_one = league.meetings_of(cell.home, cell.away).hosted[0][1] == 1;
            let pair = is_one.then_some(cell.pair());
            for team in [cell.home, cell.away] {
                let known = league.vacated.entry((team, cell.round)).or_insert(pair);
                *known = pair.filter(|_| *known == pair);
            }
        }
    }
}

impl Said {
    fn add(&mut self, call: &Call, is_named: bool) {
        let own = &mut self.postponement;
        if is_named && call.to.is_none() {
            own.days_lost = if own.to.is_some() || own.times == 0 { 0 } else { own.days_lost + 1 };
            own.after = own.to.take().map(|lost| lost.0).or(own.after);
        }
        let is_first_of_a_round =
            !is_named && call.day.is_none() && !std::mem::replace(&mut self.is_of_a_round, true);
        own.times += usize::from(is_named || is_first_of_a_round);
        own.to = call.to.or(own.to);
        own.is_named |= call.is_named;
    }
}

impl League {
    /// The days and starts that entries give with `to`.
    pub(crate) fn agreed(&self) -> impl Iterator<Item = (Date, Option<Time>)> + Clone {
        self.calendar.calls.iter().filter_map(|call| call.to)
    }

    /// The days outside the rounds that a postponed match may be given.
    pub(crate) fn replay_days(&self) -> impl Iterator<Item = Date> + Clone {
        self.calendar.reserve.iter().copied().chain(self.agreed().map(|to| to.0))
    }

    /// The days that the league may give any match.
    pub(crate) fn match_days(&self) -> impl Iterator<Item = Date> {
        self.drawn.bookings.iter().filter_map(|booking| booking.day).chain(self.replay_days())
    }
}
