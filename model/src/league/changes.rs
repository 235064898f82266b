//! What differs between two schedules of a league.

use super::League;
use crate::schedule::{Change, Match, Schedule};

impl League {
    /// The matches whose round, venue, time, place, crew or roles differ between two schedules, in order of round.
    pub fn changes(&self, old: &Schedule, new: &Schedule) -> Vec<Change> {
        let old = Vec::from_iter(
            self.with_own_rounds(old).matches().iter().map(|played| self.as_published(played)),
        );
        let new = Vec::from_iter(
            self.with_own_rounds(new).matches().iter().map(|played| self.respelt(played)),
        );
        let change = |[before, after]: [Option<usize>; 2]| {
            let mut before = before.map(|at| old[at].clone());
            let mut after = after.map(|at| new[at].clone());
            if let Some((before, after)) = before.as_mut().zip(after.as_mut()) {
                let keeps_its_day = (before.date, before.kick_off) == (after.date, after.kick_off);
                if self.roundless_stamp(after).is_some() {
                    // Its new number is only borrowed, and the clubs know it by the old one.
                    after.round = before.round;
                } else if self.calendar.has_end && keeps_its_day {
                    // Where the days number the rounds, a holiday gives a match another number.
                    before.round = after.round;
                }
            }
            let change = Change::new(before, after);
            Change { new_roles: self.new_roles(&change), ..change }
        };
        let mut changes = Vec::from_iter(self.correspondence(&old, &new).into_iter().map(change));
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

    /// Unlike [`League::canonical`], it lets through the names of those who have left the league.
    pub(crate) fn all_respelt(&self, schedule: &Schedule) -> Schedule {
        // Each match stays in its position, whatever its round.
        let matches = schedule.matches().iter().map(|played| self.respelt(played)).collect();
        let mut respelt = Schedule { matches, ..Schedule::new([]) };
        self.identify(&mut respelt.matches);
        respelt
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
