//! What differs between two schedules of a league.

use std::collections::BTreeMap;

use super::League;
use crate::schedule::{Change, Match, Schedule};

impl League {
    /// The matches whose round, venue, time, place, crew or roles differ between two schedules, in order of round.
    pub fn changes(&self, old: &Schedule, new: &Schedule) -> Vec<Change> {
        let mut changes = self.correspondence(old, new);
        changes.iter_mut().for_each(|change| change.new_roles = self.new_roles(change));
        changes.retain(|change| {
            change.is_moved()
                || !change.new_roles.is_empty()
                || change.successions().next().is_some()
                || change.is_rebooked()
                || change.crews().iter().any(|only| !only.is_empty())
        });
        changes.sort_by_key(|change| {
            change.before.as_ref().or(change.after.as_ref()).map(Match::round)
        });
        changes
    }

    fn new_roles(&self, change: &Change) -> Vec<(String, String)> {
        let (Some(before), Some(after)) = (&change.before, &change.after) else { return vec![] };
        let [old, new] = [before, after]
            .map(|played| Vec::from_iter(played.referees.iter().zip(self.roles_of(played))));
        let recast = new
            .into_iter()
            .filter(|(name, role)| old.iter().any(|(same, was)| same == name && was != role));
        recast.map(|(name, role)| (name.clone(), role.to_owned())).collect()
    }

    /// Each old match beside what became of it, changed or not, and each match that is new.
    pub(crate) fn correspondence(&self, old: &Schedule, new: &Schedule) -> Vec<Change> {
        // By the two teams: their matches before, and after.
        let mut meetings: BTreeMap<[String; 2], [Vec<Match>; 2]> = BTreeMap::new();
        for (side, schedule) in [old, new].into_iter().enumerate() {
            for played in schedule.matches().iter().map(|played| match side {
                0 => self.as_published(played),
                _ => self.respelt(played),
            }) {
                let first = |name: &String| {
                    self.place_of(name).map_or(name, |team| &self.teams[team].name).clone()
                };
                let mut teams = [&played.home, &played.away].map(first);
                if teams[0] > teams[1] {
                    teams.swap(0, 1);
                }
                meetings.entry(teams).or_default()[side].push(played);
            }
        }
        let mut changes = Vec::new();
        for [mut before, mut after] in meetings.into_values() {
            let likenesses: [fn(&Match, &Match) -> bool; 3] = [
                |a, b| a.round == b.round && !a.is_reverse_of(b),
                |a, b| a.round == b.round,
                |a, b| !a.is_reverse_of(b),
            ];
            for is_like in likenesses {
                before.retain(|old| {
                    let new =
                        after.iter().position(|new| is_like(old, new)).map(|at| after.remove(at));
                    new.map(|new| changes.push(Change::new(Some(old.clone()), Some(new)))).is_none()
                });
            }
            let (mut before, mut after) = (before.into_iter(), after.into_iter());
            let rest = std::iter::repeat_with(|| Change::new(before.next(), after.next()));
            changes.extend(
                rest.take_while(|change| change.before.is_some() || change.after.is_some()),
            );
        }
        changes
    }

    /// Unlike [`League::canonical`], it lets through the names of those who have left the league.
    pub(crate) fn all_respelt(&self, schedule: &Schedule) -> Schedule {
        Schedule::new(schedule.matches().iter().map(|played| self.respelt(played)))
    }

    /// An old match has the day and start that it states, whatever the league has made of it since.
    fn as_published(&self, played: &Match) -> Match {
        let respelt = self.respelt(played);
        let is_whole = played.date.is_some() && self.is_postponed(played);
        Match {
            date: played.date.or(respelt.date),
            kick_off: played.kick_off.or(respelt.kick_off.filter(|_| !is_whole)),
            ..respelt
        }
    }

    /// The match with the league's own spelling of each name that it knows, and its time and place.
    fn respelt(&self, played: &Match) -> Match {
        let team = |name: &String| self.team_named(name).map_or(name, |team| &team.name).clone();
        let referee = |name: &String| {
            self.referee_names
                .get(name)
                .map_or(name, |referee| &self.referees[referee].name)
                .clone()
        };
        let (home, away) = (team(&played.home), team(&played.away));
        let referees = played.referees.iter().map(referee).collect();
        let respelt = Match { home, away, referees, pinned: false, line: None, ..played.clone() };
        match self.booking_of(played) {
            Some(booking) => self.with_booking(respelt, &booking),
            None => respelt,
        }
    }
}
