//! What the scorer, the lowering and the solver ask of a league: rounds, crews and levels.

use super::League;
use super::clock::Booking;
use super::file::MatchLevel;
use super::requirement::{Cell, Requirement, decided_cells};
use super::resolved::Division;
use crate::Error;
use crate::schedule::{Match, Milli, ONE};
use crate::text::spelling;

impl League {
    pub(crate) fn decided_cells(&self) -> impl Iterator<Item = Cell> {
        decided_cells(&self.requirements)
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

    /// A referee's trip to a site and back, to the nearest kilometre.
    pub(crate) fn whole_trip_km(&self, referee: usize, site: usize) -> i64 {
        self.distances.trips.as_ref().map_or(0, |km| (2 * km[referee][site] + ONE / 2) / ONE)
    }

    pub(crate) fn longest_division(&self) -> usize {
        (0..self.divisions.len())
            .rev()
            .max_by_key(|&number| self.divisions[number].rounds())
            .unwrap_or(0)
    }

    /// Whose crew a match has: that of its division, or of the first if it is between two.
    pub(crate) fn staffing_division(&self, a: usize, b: usize) -> usize {
        let division = |team: usize| self.teams[team].division;
        match (self.is_placeholder(a), self.is_placeholder(b)) {
            (false, false) => division(a).min(division(b)),
            (false, true) => division(a),
            (true, false) => division(b),
            (true, true) => 0,
        }
    }

    pub(crate) fn staffing(&self, a: usize, b: usize) -> &Division {
        &self.divisions[self.staffing_division(a, b)]
    }

    /// The role of each place in a division's crews, if some rule names one.
    pub(crate) fn roles_in(&self, division: usize) -> Vec<usize> {
        let places = self.divisions[division].places.iter();
        places
            .filter_map(|place| self.roles.iter().position(|role| *role == spelling(&place.role)))
            .collect()
    }

    /// The teams whose ground it is.
    pub(crate) fn tenants(&self, ground: usize) -> Vec<usize> {
        (0..self.teams.len()).filter(|&team| self.teams[team].home == ground).collect()
    }

    /// Whether a booking is among what is over.
    pub(crate) fn is_past(&self, booking: &Booking) -> bool {
        self.past.is_some_and(|past| booking.is_over(past))
    }

    /// The place of a match, for distances.
    pub(crate) fn site(&self, host: usize, booking: &Booking) -> usize {
        booking.site.unwrap_or(host)
    }

    /// The same whoever hosts, if its ground has a city.
    pub(crate) fn site_of_ground(&self, booking: &Booking) -> Option<usize> {
        booking.site.or(*self.calendar.sites.get(booking.ground)?)
    }

    pub(crate) fn level(&self, a: usize, b: usize) -> Option<Milli> {
        if let Some(&level) = self.pair_levels.get(&(a.min(b), a.max(b))) {
            return Some(level);
        }
        let (a, b) = (self.teams[a].level?, self.teams[b].level?);
        Some(if self.match_level == MatchLevel::Max { a.max(b) } else { (a + b) / 2 })
    }
}
