//! Which matches a rule is about. Every rule that counts matches selects them in this one way.

use super::cell::has;
use super::clock::{Booking, Narrowing, Scope};
use super::{League, Venue};
use matchday_search::problem::Pair;

/// A list that is `None` selects everything.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    pub teams: Vec<usize>,
    pub venue: Venue,
    pub against: Option<Vec<usize>>,
    pub home: Option<Vec<usize>>,
    pub away: Option<Vec<usize>>,
    pub stages: Option<Vec<Stage>>,
    /// One for all, or one for each division if each team has its own count.
    pub scopes: Vec<Scope>,
    pub by: Narrowing,
}

/// A part of the season with its own entrants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Division(usize),
    Crossover,
    Knockout,
}

impl League {
    pub(crate) fn stage_of(&self, pair: Pair) -> Stage {
        match pair {
            _ if self.is_knockout(pair) => Stage::Knockout,
            (home, _) if self.is_inside(pair) => Stage::Division(self.teams[home].division),
            _ => Stage::Crossover,
        }
    }
}

impl Selection {
    /// Every match of the season.
    pub fn all(league: &League) -> Self {
        Self {
            teams: (0..league.teams.len()).collect(),
            venue: Venue::Any,
            against: None,
            home: None,
            away: None,
            stages: None,
            scopes: vec![Scope::season(league.rounds)],
            by: Narrowing::default(),
        }
    }

    /// Whether it takes a pair's matches, if `teams` stand in place of its own.
    pub fn has_pair(&self, league: &League, teams: &[usize], (home, away): Pair) -> bool {
        let is_in =
            |list: &Option<Vec<usize>>, team| list.as_ref().is_none_or(|all| has(all, team));
        let plays = |team, opponent| has(teams, team) && is_in(&self.against, opponent);
        ((self.venue != Venue::Away && plays(home, away))
            || (self.venue != Venue::Home && plays(away, home)))
            && is_in(&self.home, home)
            && is_in(&self.away, away)
            && self.stages.as_ref().is_none_or(|all| all.contains(&league.stage_of((home, away))))
    }

    /// The pairs that it takes, in order, if `teams` stand in place of its own.
    pub fn pairs(&self, league: &League, teams: &[usize]) -> Vec<Pair> {
        let mut pairs = league.pairs_of(teams, self.venue);
        if self.narrows_pairs() {
            pairs.retain(|&pair| self.has_pair(league, teams, pair));
        }
        pairs
    }

    /// Whether it looks at more than `teams` and `venue`.
    pub fn narrows_pairs(&self) -> bool {
        self.stages.is_some()
            || [&self.against, &self.home, &self.away].iter().any(|it| it.is_some())
    }

    pub fn scope_of(&self, league: &League, team: usize) -> &Scope {
        self.scopes.get(league.teams[team].division).unwrap_or(&self.scopes[0])
    }

    /// Whether it takes a match, for a rule that has one span.
    pub fn has(&self, league: &League, pair: Pair, booking: &Booking) -> bool {
        self.has_pair(league, &self.teams, pair) && self.has_booking(league, booking)
    }

    pub fn has_booking(&self, league: &League, booking: &Booking) -> bool {
        let scope = &self.scopes[0];
        scope.spans.iter().any(|span| scope.has(span, booking)) && self.by.selects(league, booking)
    }

    /// Whether it takes a match whenever and wherever that is played.
    pub fn is_timeless(&self) -> bool {
        self.by.is_idle() && self.scopes[0].is_season
    }

    pub fn is_all(&self, league: &League) -> bool {
        self.teams.len() == league.teams.len() && !self.narrows_pairs() && self.is_timeless()
    }
}
