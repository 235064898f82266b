//! What the scorer, the lowering and the solver ask of a league: who meets whom, when, at what level.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::League;
use super::file::MatchLevel;
use super::requirement::{Cell, Requirement, has};
use super::resolved::{Division, Team, falls_on};
use crate::Error;
use crate::schedule::{Match, Milli, ONE};

impl League {
    pub(crate) fn team_named(&self, name: &str) -> Option<&Team> {
        Some(&self.teams[self.team_names.get(name)?])
    }

    pub(crate) fn cell(&self, played: &Match) -> Option<Cell> {
        let (home, away) = (self.team_names.get(&played.home)?, self.team_names.get(&played.away)?);
        Some(Cell { round: played.round.checked_sub(1)?, home, away })
    }

    /// The number from 0 of a round numbered from 1.
    pub(crate) fn round_index(&self, round: usize) -> Result<usize, Error> {
        let last = self.rounds;
        round.checked_sub(1).filter(|&index| index < last).ok_or_else(|| {
            Error::invalid(format!("there is no round {round}: the season has rounds 1 to {last}"))
        })
    }

    pub(crate) fn hard_requirements(&self) -> impl Iterator<Item = &Requirement> {
        self.requirements.iter().filter(|requirement| requirement.penalty.is_none())
    }

    pub(crate) fn has_crews(&self) -> bool {
        self.divisions.iter().any(|division| division.crew > 0)
    }

    /// A referee's trip to a host and back, to the nearest kilometre.
    pub(crate) fn whole_trip_km(&self, referee: usize, host: usize) -> i64 {
        self.distances.trips.as_ref().map_or(0, |km| (2 * km[referee][host] + ONE / 2) / ONE)
    }

    pub(crate) fn longest_division(&self) -> usize {
        self.divisions.iter().position(|division| division.rounds() == self.rounds).unwrap_or(0)
    }

    /// Whose crew a match has: that of its division, or of the first if it is between two.
    pub(crate) fn staffing_division(&self, a: usize, b: usize) -> usize {
        self.teams[a].division.min(self.teams[b].division)
    }

    pub(crate) fn staffing(&self, a: usize, b: usize) -> &Division {
        &self.divisions[self.staffing_division(a, b)]
    }

    /// How often two teams meet, at either venue.
    pub(crate) fn meetings(&self, a: usize, b: usize) -> usize {
        let division = self.teams[a].division;
        match &self.listed {
            Some(listed) => [(a, b), (b, a)].iter().filter_map(|pair| listed.get(pair)).sum(),
            None if a == b || division != self.teams[b].division => 0,
            None => self.divisions[division].legs.len(),
        }
    }

    pub(crate) fn can_host(&self, home: usize, away: usize) -> bool {
        match &self.listed {
            Some(listed) => listed.contains_key(&(home, away)),
            None => self.meetings(home, away) > 0,
        }
    }

    pub(crate) fn games_of(&self, team: usize) -> usize {
        (0..self.teams.len()).map(|other| self.meetings(team, other)).sum()
    }

    /// Whether a match falls on one of the days.
    pub(crate) fn match_falls_on(&self, cell: Cell, days: &[RangeInclusive<Date>]) -> bool {
        self.calendar.day_of(cell).is_some_and(|day| falls_on(days, day, self.series))
    }

    /// Whether a round falls on one of the days; `None` if only some of its matches do.
    pub(crate) fn round_falls_on(
        &self,
        round: usize,
        days: &[RangeInclusive<Date>],
    ) -> Option<bool> {
        if days.is_empty() {
            return Some(false);
        }
        let is_on = |day: &Date| falls_on(days, *day, self.series);
        let usually = self.calendar.days.get(round).is_some_and(is_on);
        let mut dated = self.calendar.own_days.range(Cell::all_in(round));
        dated.all(|(_, day)| is_on(day) == usually).then_some(usually)
    }

    /// Of an absence: the rounds that it takes whole, and those of which it takes some matches.
    pub(crate) fn rounds_missed(
        &self,
        rounds: &[usize],
        days: &[RangeInclusive<Date>],
    ) -> [Vec<usize>; 2] {
        let (mut whole, mut partly) = (Vec::new(), Vec::new());
        for round in 0..self.rounds {
            match self.round_falls_on(round, days) {
                _ if has(rounds, round) => whole.push(round),
                Some(is_on) => whole.extend(is_on.then_some(round)),
                None => partly.push(round),
            }
        }
        [whole, partly]
    }

    /// Every two teams that meet, the lower first.
    pub(crate) fn pairings(&self) -> impl Iterator<Item = (usize, usize)> {
        let teams = self.teams.len();
        let pairs = (0..teams).flat_map(move |a| (a + 1..teams).map(move |b| (a, b)));
        pairs.filter(|&(a, b)| self.meetings(a, b) > 0)
    }

    pub(crate) fn level(&self, a: usize, b: usize) -> Option<Milli> {
        if let Some(&level) = self.pair_levels.get(&(a.min(b), a.max(b))) {
            return Some(level);
        }
        let (a, b) = (self.teams[a].level?, self.teams[b].level?);
        Some(if self.match_level == MatchLevel::Max { a.max(b) } else { (a + b) / 2 })
    }
}
