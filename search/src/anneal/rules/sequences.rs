//! Costs of the order of a team's games: travel, and carry-over effects (Russell, 1980). Only the
//! teams that a move touches are counted again.

use crate::anneal::evaluator::{DeltaEvaluator, Source, TermId, Tier};
use crate::anneal::fixture::Fixture;
use crate::problem::{Cost, Matrix, Pair, Team};

pub(super) struct Travel<'a> {
    distances: &'a Matrix,
    /// By team, the length of its route.
    routes: Vec<TermId>,
}

impl<'a> Travel<'a> {
    pub fn new(distances: &'a Matrix, teams: usize, evaluator: &mut DeltaEvaluator) -> Self {
        let source = Source::plain(Some(1), Tier::Sequences);
        let routes =
            (0..teams).map(|t| evaluator.gauge(source, distances[(t, t)] as usize)).collect();
        Self { distances, routes }
    }

    pub fn price<const W: usize>(
        &self,
        teams: &[Team],
        fixture: &Fixture<W>,
        evaluator: &mut DeltaEvaluator,
    ) {
        for &team in teams {
            let (mut ground, mut length) = (team, 0);
            for (opponent, at_home) in fixture.sequence(team) {
                let next = if at_home { team } else { opponent };
                length += self.distances[(ground, next)];
                ground = next;
            }
            evaluator.set(self.routes[team], length + self.distances[(ground, team)]);
        }
        evaluator.effort += (teams.len() * (8 + fixture.layout.rounds * 3 / 2)) as u64;
    }
}

pub(super) struct CarryOver<'a> {
    weights: &'a Matrix,
    /// By giver and receiver.
    effects: Vec<Cost>,
    /// By team, its successive opponents as they are counted in `effects`.
    counted: Vec<Vec<Pair>>,
    current: Vec<Pair>,
}

impl<'a> CarryOver<'a> {
    pub fn new(weights: &'a Matrix, teams: usize) -> Self {
        let (effects, counted) = (vec![0; teams * teams], vec![Vec::new(); teams]);
        Self { weights, effects, counted, current: Vec::new() }
    }

    /// Brings these teams up to date with the fixture, and returns the change in cost.
    pub fn follow<const W: usize>(
        &mut self,
        teams: &[Team],
        fixture: &Fixture<W>,
        evaluator: &mut DeltaEvaluator,
    ) -> Cost {
        let mut change = 0;
        for &team in teams {
            self.current.clear();
            let last = fixture.played[team].last().and_then(|round| fixture.opponent(team, round));
            let mut previous = last.unwrap_or(team);
            let step = |(opponent, _)| (std::mem::replace(&mut previous, opponent), opponent);
            self.current.extend(fixture.sequence(team).map(step));
            let (old, new) = (&self.counted[team], &self.current);
            for position in (0..old.len().max(new.len())).filter(|&at| old.get(at) != new.get(at)) {
                for (pair, sign) in [(old.get(position), -1), (new.get(position), 1)] {
                    let Some(&pair) = pair else { continue };
                    let count = &mut self.effects[fixture.layout.index(pair)];
                    change += self.weights[pair] * (2 * sign * *count + 1);
                    *count += sign;
                }
            }
            std::mem::swap(&mut self.counted[team], &mut self.current);
        }
        evaluator.effort += (teams.len() * (30 + 3 * fixture.layout.rounds)) as u64;
        change
    }
}
