//! Phrases for a league's matches, teams and referees.

use super::requirement::Cell;
use super::{League, Venue};

impl Venue {
    pub(crate) fn game_noun(self) -> &'static str {
        match self {
            Venue::Home => "home game",
            Venue::Away => "away game",
            Venue::Any => "game",
        }
    }
}

impl League {
    /// "A v B in round 3".
    pub(crate) fn match_words(&self, cell: Cell) -> String {
        let (home, away) = (&self.teams[cell.home].name, &self.teams[cell.away].name);
        format!("{home} v {away} in round {}", cell.round + 1)
    }

    pub(crate) fn team_list(&self, teams: &[usize]) -> Vec<String> {
        teams.iter().map(|&team| self.teams[team].name.clone()).collect()
    }

    pub(crate) fn referee_list(&self, referees: &[usize]) -> Vec<String> {
        referees.iter().map(|&referee| self.referees[referee].name.clone()).collect()
    }
}
