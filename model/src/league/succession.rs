//! Teams that withdraw, and those that replace them. A team and its successors share one number.

use super::League;
use super::cell::Cell;
use super::resolved::Team;
use crate::schedule::{Match, Schedule};

impl League {
    /// Whether a team is in the season in a round, so that it has a bye if it has no match then.
    pub fn takes_part(&self, team: &str, round: usize) -> bool {
        let place = self.team_names.get(team).filter(|&place| !self.is_placeholder(place));
        place.zip(round.checked_sub(1)).is_some_and(|(place, round)| {
            round < self.divisions[self.teams[place].division].rounds()
                && !self.teams[place].is_gone_in(round)
                && self.is_named_for(team, round)
        })
    }

    /// Whether a match has been postponed, or a team has withdrawn.
    pub(crate) fn is_under_way(&self) -> bool {
        !(self.calendar.postponed.is_empty()
            && self.withdrawn.is_empty()
            && self.successor_names.is_empty())
    }

    /// The number that a team shares with any before and after it.
    pub(crate) fn place_of(&self, name: &str) -> Option<usize> {
        self.team_names.get(name)
    }

    pub(crate) fn team_named(&self, name: &str) -> Option<&Team> {
        let first = &self.teams[self.team_names.get(name)?];
        Some(self.successor_names.get(name).map_or(first, |nth| &first.successors[nth].1))
    }

    /// Whether it is this team, and not the one before or after it, that has its place in the round.
    pub(crate) fn is_named_for(&self, name: &str, round: usize) -> bool {
        let holder = self.team_names.get(name).map(|place| self.teams[place].in_round(round));
        holder.zip(self.team_named(name)).is_none_or(|(a, b)| std::ptr::eq(a, b))
    }

    /// The teams that withdraw and are not replaced, each with the first round that it misses.
    pub(crate) fn withdrawals(&self) -> impl Iterator<Item = (usize, usize)> {
        self.withdrawn.iter().filter_map(|&team| Some((team, self.teams[team].gone_from?)))
    }

    /// Whether a match is not played, as one of its teams has withdrawn by then.
    pub(crate) fn is_void(&self, cell: Cell) -> bool {
        [cell.home, cell.away].iter().any(|&team| self.teams[team].is_gone_in(cell.round))
    }

    /// Whether a successor hosts on another day, or at another time or place.
    pub(crate) fn moves_house(&self, team: usize) -> bool {
        let home = |team: &Team| (team.home, team.weekday, team.kick_off);
        let first = &self.teams[team];
        first.successors.iter().any(|(_, successor)| home(successor) != home(first))
    }

    /// What the withdrawals make of a schedule from before them.
    pub(crate) fn after_withdrawals(&self, old: &Schedule) -> Schedule {
        let carry = |played: &Match| match self.cell(played) {
            Some(cell) if self.is_void(cell) => None,
            Some(cell) => Some(self.handed_over(played, cell)),
            None => Some(played.clone()),
        };
        Schedule { matches: old.matches.iter().filter_map(carry).collect(), ..old.clone() }
    }

    /// The match under the names of its round, without what it had only from a former host.
    fn handed_over(&self, played: &Match, cell: Cell) -> Match {
        let [host, guest] =
            [cell.home, cell.away].map(|team| self.teams[team].in_round(cell.round));
        let mut new = Match { home: host.name.clone(), away: guest.name.clone(), ..played.clone() };
        let former = self.team_named(&played.home).filter(|_| !self.takes_slots(cell.pair()));
        if let Some(former) = former {
            let venue = |team: &Team| team.ground.clone().or(team.city.clone());
            new.ground = new.ground.filter(|_| venue(former) == venue(host));
            new.date = new.date.filter(|_| former.weekday == host.weekday);
            new.kick_off = new.kick_off.filter(|_| former.kick_off == host.kick_off);
        }
        new
    }
}
