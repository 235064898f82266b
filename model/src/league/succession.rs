//! Teams that withdraw, and those that replace them. A team and its successors share one number.

use super::League;
use super::requirement::Origin;
use super::resolved::Team;
use crate::Error;

impl League {
    /// Whether a team is in the season in a round, so that it has a bye if it has no match then.
    pub fn takes_part(&self, team: &str, round: usize) -> bool {
        let place = self.team_names.get(team).filter(|&place| !self.is_placeholder(place));
        place.zip(round.checked_sub(1)).is_some_and(|(place, round)| {
            round < self.divisions[self.teams[place].division].rounds()
                && self.teams[place].joins <= round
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

    /// A team's name as the league has it, if it has that team.
    pub(crate) fn own_spelling<'a>(&'a self, name: &'a str) -> &'a str {
        self.team_named(name).map_or(name, |team| &team.name)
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

    /// Whether a successor hosts on another day, or at another time or place.
    pub(crate) fn moves_house(&self, team: usize) -> bool {
        let home = |team: &Team| (team.home, team.site, team.weekday, team.kick_off);
        let first = &self.teams[team];
        first.successors.iter().any(|(_, successor)| home(successor) != home(first))
    }

    /// Whether a mishap has taken matches from the days that they were drawn on.
    pub(crate) fn has_lost_matches(&self) -> bool {
        !self.calendar.postponed.is_empty() || !self.withdrawn.is_empty()
    }

    /// The league as if no match were postponed and no team withdrew, prepared for a search.
    pub(crate) fn before_mishaps(&self) -> Result<Self, Error> {
        let mut league =
            Self { timetable: Default::default(), withdrawn: Vec::new(), ..self.clone() };
        league.teams.iter_mut().for_each(|team| team.gone_from = None);
        league.requirements.retain(|requirement| requirement.origin != Origin::Withdrawn);
        league.calendar.doomed =
            std::mem::take(&mut league.calendar.postponed).into_keys().collect();
        league.calendar.calls.clear();
        league.prepare().map(|()| league)
    }
}
