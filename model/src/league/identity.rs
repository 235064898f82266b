//! Which match is which: each has an id, and a match without one is known by its teams.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::League;
use crate::schedule::Match;

/// An id in `fixture`, after its match's round if that is decided.
pub(crate) type GivenId = (Option<usize>, String);

impl League {
    /// Gives an id to each match that has none, or that of a match before it.
    pub(crate) fn identify(&self, matches: &mut [Match]) {
        self.identify_beside(matches, &[]);
    }

    /// The same, and no new id is that of one of `others`.
    pub(crate) fn identify_beside(&self, matches: &mut [Match], others: &[Match]) {
        let mut taken = HashSet::new();
        for played in matches.iter_mut() {
            played.id = played.id.take().filter(|id| taken.insert(id.clone()));
        }
        if taken.len() == matches.len() {
            return;
        }
        taken.extend(others.iter().filter_map(|played| played.id.clone()));
        for is_in_its_round in [true, false].into_iter().filter(|_| !self.ids.is_empty()) {
            for played in matches.iter_mut().filter(|played| played.id.is_none()) {
                let Some(cell) = self.cell(played) else { continue };
                let mut own = self.ids.get(&cell.pair()).into_iter().flatten();
                let round = is_in_its_round.then_some(cell.round);
                played.id = own
                    .find(|id| id.0 == round && taken.insert(id.1.clone()))
                    .map(|id| id.1.clone());
            }
        }
        let numbers = self.meeting_numbers(matches);
        let mut unnamed =
            Vec::from_iter(matches.iter_mut().zip(numbers).filter(|it| it.0.id.is_none()));
        unnamed.sort_by_key(|(played, _)| played.meeting.is_none());
        for (played, number) in unnamed {
            let number = played.meeting.take().map_or(number, usize::from);
            let (first, second) = teams(played);
            let mut ids = (number..).map(|number| format!("{first}/{second}/{number}"));
            played.id = ids.find(|id| taken.insert(id.clone()));
        }
    }

    /// One team hosts the odd numbers and the other the even ones, so a match may pass its return.
    /// A meeting that has no return may change hosts, and is numbered after those.
    fn meeting_numbers(&self, matches: &[Match]) -> Vec<usize> {
        let side = |played: &Match| usize::from(played.home > played.away);
        let mut hosted: HashMap<_, [usize; 2]> = HashMap::new();
        let mut positions = Vec::new();
        for played in matches {
            let count = &mut hosted.entry(teams(played)).or_default()[side(played)];
            *count += 1;
            positions.push(*count);
        }
        let number = |(played, position): (&Match, usize)| {
            let [first, second] = hosted[&teams(played)];
            let due = self.cell(played).map_or(0, |cell| {
                let [[own, _], [other, _]] = self.meetings_of(cell.home, cell.away).hosted;
                own.min(other)
            });
            match first.min(second).max(due) {
                returns if position <= returns => 2 * position - 1 + side(played),
                returns => returns + position,
            }
        };
        matches.iter().zip(positions).map(number).collect()
    }

    /// The positions of each old match and of what became of it, and of each match that is new.
    /// Among the meetings of two teams it goes by the id, and else by the round and the host.
    pub(crate) fn correspondence(&self, old: &[Match], new: &[Match]) -> Vec<[Option<usize>; 2]> {
        // A team that replaces another has its place, so it goes by that team's name.
        let place = |name: &'_ String| {
            self.place_of(name).map_or(name, |team| &self.teams[team].name).clone()
        };
        let mut meetings: BTreeMap<[String; 2], [Vec<(usize, bool)>; 2]> = BTreeMap::new();
        for (side, matches) in [old, new].into_iter().enumerate() {
            for (at, played) in matches.iter().enumerate() {
                let [home, away] = [&played.home, &played.away].map(place);
                let is_turned = home > away;
                let teams = if is_turned { [away, home] } else { [home, away] };
                meetings.entry(teams).or_default()[side].push((at, is_turned));
            }
        }
        let likenesses: [fn(&Match, &Match, bool) -> bool; 5] = [
            |a, b, _| a.id.is_some() && a.id == b.id,
            |a, b, same_host| a.round == b.round && same_host,
            |a, b, _| a.round == b.round,
            |_, _, same_host| same_host,
            |_, _, _| true,
        ];
        let mut pairs = Vec::new();
        for [mut before, mut after] in meetings.into_values() {
            for is_like in likenesses {
                before.retain(|&(at, side)| {
                    let like =
                        after.iter().position(|it| is_like(&old[at], &new[it.0], side == it.1));
                    pairs.extend(like.map(|like| [Some(at), Some(after.remove(like).0)]));
                    like.is_none()
                });
            }
            pairs.extend(before.into_iter().map(|(at, _)| [Some(at), None]));
            pairs.extend(after.into_iter().map(|(at, _)| [None, Some(at)]));
        }
        pairs
    }
}

fn teams(played: &Match) -> (&String, &String) {
    let (home, away) = (&played.home, &played.away);
    (home.min(away), home.max(away))
}
