//! Numbers the meetings of two teams, so that a match is known again after it has moved.

use std::collections::{BTreeSet, HashMap};

use super::League;
use crate::schedule::{Change, Match, Schedule};

impl League {
    /// For each match, a number that no other match of its two teams has.
    pub(crate) fn meeting_numbers(&self, matches: &[Match]) -> Vec<u32> {
        let mut numbers = vec![0; matches.len()];
        let natural = self.natural_numbers(matches);
        let mut taken: HashMap<_, BTreeSet<u32>> = HashMap::new();
        let (stated, others): (Vec<_>, Vec<_>) =
            (0..matches.len()).partition(|&at| matches[at].meeting.is_some());
        for at in stated.into_iter().chain(others) {
            let taken = taken.entry(teams(&matches[at])).or_default();
            numbers[at] = matches[at].meeting.map_or(natural[at], u32::from);
            while !taken.insert(numbers[at]) {
                numbers[at] += 1;
            }
        }
        numbers
    }

    /// Gives each match of `new` the number of the old match that became it. The number is written
    /// only where the order of the matches would give another.
    pub(crate) fn carry_meeting_numbers(&self, old: &Schedule, new: &mut Schedule) {
        let mut old = self.all_respelt(old);
        for (number, played) in self.meeting_numbers(&old.matches).iter().zip(&mut old.matches) {
            played.meeting = u16::try_from(*number).ok();
        }
        let cell = |played: &Match| (played.round, played.home.clone(), played.away.clone());
        // A match that passes to a replacing team is a new one to a calendar.
        let carried = |Change { before, after, .. }| {
            let (before, after) =
                before.zip(after).filter(|(old, new)| teams(old) == teams(new))?;
            Some((cell(&after), before.meeting?))
        };
        let carried: HashMap<_, _> =
            self.correspondence(&old, new).into_iter().filter_map(carried).collect();
        for played in &mut new.matches {
            played.meeting = carried.get(&cell(played)).copied();
        }
        let (numbers, natural) =
            (self.meeting_numbers(&new.matches), self.natural_numbers(&new.matches));
        for (at, played) in new.matches.iter_mut().enumerate() {
            played.meeting = u16::try_from(numbers[at]).ok().filter(|_| numbers[at] != natural[at]);
        }
    }

    /// One team hosts the odd numbers and the other the even ones, so a match may pass its return.
    /// A meeting that has no return may change hosts, and is numbered after those.
    fn natural_numbers(&self, matches: &[Match]) -> Vec<u32> {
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
                returns if position <= returns => (2 * position - 1 + side(played)) as u32,
                returns => (returns + position) as u32,
            }
        };
        matches.iter().zip(positions).map(number).collect()
    }
}

fn teams(played: &Match) -> (&String, &String) {
    let (home, away) = (&played.home, &played.away);
    (home.min(away), home.max(away))
}
