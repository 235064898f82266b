//! The resolved parts of a league. Teams, referees, divisions and rounds are numbered from 0.

use std::ops::Range;

use jiff::civil::{Date, Time, Weekday};

use super::Order;
use crate::schedule::Milli;

#[derive(Clone, Debug)]
pub(crate) struct Team {
    pub name: String,
    pub city: Option<String>,
    pub ground: Option<String>,
    pub level: Option<Milli>,
    /// 0 for a placeholder, which is in none.
    pub division: usize,
    /// The number of its ground, which has no name if it gives none.
    pub home: usize,
    /// Where its home games are for distances, if that is not the site of its own number.
    pub site: Option<usize>,
    /// In order.
    pub home_dates: Option<Vec<Date>>,
    /// Its first round.
    pub joins: usize,
    pub weekday: Option<Weekday>,
    pub kick_off: Option<Time>,
    /// The teams that take over its place, in order, each with its first round.
    pub successors: Vec<(usize, Team)>,
    /// The first round for which its place is empty.
    pub gone_from: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Referee {
    pub name: String,
    pub quality: Option<Milli>,
    /// The first round of one who joins late, and the first that one who leaves misses.
    pub joins: Option<usize>,
    pub leaves: Option<usize>,
    pub plays_for: Vec<usize>,
}

/// Teams that play each other. A league without divisions has one, with no name.
#[derive(Clone, Debug)]
pub(crate) struct Division {
    pub name: Option<String>,
    pub teams: Vec<usize>,
    /// The rounds of each leg. Together they run from the first round to the division's last.
    pub legs: Vec<Range<usize>>,
    pub order: Order,
    /// By leg, whether it repeats the one before, as `order` says.
    pub repeats: Vec<bool>,
    pub minutes: Option<usize>,
    pub crew: usize,
    /// One for each member of the crew, or none.
    pub places: Vec<CrewPlace>,
    /// For each member of the crew, how late that place is filled when referees are short.
    pub priorities: Vec<usize>,
}

/// Stand-ins for open places, numbered after the referees: so many for each place of the largest crew.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vacancies {
    pub places: usize,
    pub each: usize,
}

/// One place in a crew.
#[derive(Clone, Debug)]
pub(crate) struct CrewPlace {
    pub role: String,
    pub eligible: Vec<usize>,
}

/// Each table is there only if all of its distances are known.
#[derive(Clone, Debug, Default)]
pub(crate) struct Distances {
    /// By site and site. The first sites are the teams' own.
    pub grounds: Option<Vec<Vec<Milli>>>,
    /// By referee and site, one way.
    pub trips: Option<Vec<Vec<Milli>>>,
}

impl Team {
    /// Itself, and then its successors.
    pub fn holders(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.successors.iter().map(|successor| &successor.1))
    }

    /// The team that has its place in a round.
    pub fn in_round(&self, round: usize) -> &Self {
        self.successors.iter().rfind(|later| later.0 <= round).map_or(self, |later| &later.1)
    }

    pub fn is_gone_in(&self, round: usize) -> bool {
        self.gone_from.is_some_and(|first| first <= round)
    }
}

impl Division {
    pub fn rounds(&self) -> usize {
        self.legs.last().map_or(0, |leg| leg.end)
    }

    pub fn leg_of(&self, round: usize) -> usize {
        self.legs.partition_point(|leg| leg.end <= round)
    }

    /// The round in which the matches of `round` are played again with venues swapped.
    pub fn return_round(&self, round: usize) -> Option<usize> {
        let leg = self.leg_of(round);
        let two =
            self.legs.get(leg..leg + 2).filter(|_| self.repeats.get(leg + 1) == Some(&true))?;
        let (place, length) = (round - two[0].start, two[0].len());
        let later = match self.order {
            Order::Free | Order::Phased => return None,
            Order::Mirrored => place,
            Order::English => (place + 1) % length,
            Order::French => (place + length - 1) % length,
            Order::Inverted => length - 1 - place,
        };
        Some(two[1].start + later)
    }
}
