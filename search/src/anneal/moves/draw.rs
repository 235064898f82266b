//! Edge switches, which keep every degree of a graph, and additions, for a season in which the solver picks who meets. A
//! round robin's chains cannot change that, and these leave the round robins inside it alone.

use super::drafting::Drafter;
use crate::anneal::draft::Match;
use crate::problem::{Round, Team};

impl<const W: usize> Drafter<'_, W> {
    /// Whether a match outside every phase may be added without another of its teams' going.
    fn has_room(&self, game: Match) -> bool {
        let (fixture, pair) = (self.fixture, game.pair());
        fixture.layout.quota(pair).unphased > 0
            && fixture.is_owed(pair)
            && !fixture.layout.is_due(game)
    }

    /// Gives a team a match in a round that it has free, against another that is free.
    pub(super) fn fill(&mut self, team: Team, round: Round) -> Option<()> {
        let fixture = self.fixture;
        let round = (!fixture.played[team] & fixture.layout.season).cyclic_from(round)?;
        let (others, flip) = (self.rng.rotation(fixture.layout.teams), self.rng.one_in(2));
        let free = others.filter(|&other| !fixture.played[other].has(round));
        let mut games = free.map(|away| Match { round, home: team, away }.flipped_if(flip));
        self.force(games.find(|&game| self.has_room(game))?)
    }

    /// Gives a team another opponent at the same venue. The two who are left meet, if they can.
    pub(super) fn redraw(&mut self, team: Team, game: Match) -> Option<()> {
        let (fixture, round, visits) = (self.fixture, game.round, game.away == team);
        let meeting = |home, away| Match { round, home, away }.flipped_if(visits);
        (!fixture.layout.is_due(game)).then_some(())?;
        for other in self.rng.rotation(fixture.layout.teams) {
            let second = fixture.match_of(other, round);
            if second.is_some_and(|second| second == game || fixture.layout.is_due(second))
                || !self.has_room(meeting(team, other))
            {
                continue;
            }
            self.remove(game)?;
            self.add(meeting(team, other));
            let Some(second) = second else { return Some(()) };
            self.remove(second)?;
            let rest = meeting(second.opponent_of(other), game.opponent_of(team));
            if self.has_room(rest) {
                self.add(rest);
            }
            return Some(());
        }
        None
    }

    /// The hill climb's step for the phases alone. Matches outside them give way like byes.
    pub(super) fn insert_due(&mut self) -> Option<()> {
        let (fixture, layout) = (self.fixture, &self.fixture.layout);
        let is_free =
            |team, round| fixture.match_of(team, round).is_none_or(|game| !layout.is_due(game));
        let team = self.rng.rotation(layout.teams).find(|&team| fixture.owed[team] > 0)?;
        let rivals: Vec<Team> = layout.phased_opponents(team).collect();
        let is_owed = |other: Team, round| {
            let phase = layout.date((team, other), round).phase;
            !phase.is_empty() && (fixture.meetings((team, other)) & phase).is_empty()
        };
        let mut rounds = self.rng.rotation(layout.rounds).filter(|&round| is_free(team, round));
        let round = rounds.find(|&round| rivals.iter().any(|&other| is_owed(other, round)))?;
        let (wants_free, mut fallback) = (self.rng.one_in(2), None);
        for other in self.rng.rotation(rivals.len()).map(|at| rivals[at]) {
            let (owed, free) = (is_owed(other, round), is_free(other, round));
            if owed && free {
                fallback = Some(other);
                break;
            }
            fallback = fallback.or((if wants_free { free } else { owed }).then_some(other));
        }
        self.force(self.likely_venue(team, fallback?, round))
    }
}
