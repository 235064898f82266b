//! Phrases that messages share.

use super::requirement::Slot;
use super::{League, Venue};

/// "1 match", "2 matches".
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

pub(crate) fn game(venue: Venue) -> &'static str {
    match venue {
        Venue::Home => "home game",
        Venue::Away => "away game",
        Venue::Any => "game",
    }
}

/// "A", "A and B", "A, B and C", "A, B, C, D, E and 7 more".
pub(crate) fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 6;
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > SHOWN {
        let more = items.drain(SHOWN - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "round 3", "rounds 1-4 and 9", for rounds numbered from 0.
pub(crate) fn rounds(rounds: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    let noun = if rounds.len() == 1 { "round" } else { "rounds" };
    format!("{noun} {}", list(rounds.chunk_by(|a, b| a + 1 == *b).map(run)))
}

impl League {
    /// "A v B in round 3".
    pub(crate) fn match_words(&self, slot: Slot) -> String {
        let (home, away) = (&self.teams[slot.home].name, &self.teams[slot.away].name);
        format!("{home} v {away} in round {}", slot.round + 1)
    }

    pub(crate) fn team_list(&self, teams: &[usize]) -> Vec<String> {
        teams.iter().map(|&team| self.teams[team].name.clone()).collect()
    }

    pub(crate) fn referee_list(&self, referees: &[usize]) -> Vec<String> {
        referees.iter().map(|&referee| self.referees[referee].name.clone()).collect()
    }
}
