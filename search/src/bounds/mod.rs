//! Lower bounds from structure: each team's own season and each game's own crew, tied together by
//! prices.

mod fixture;
mod label;
mod plan;
mod referees;
mod team_rules;
mod team_structure;
mod tracker;
mod worker;

use crate::problem::{Cost, Game, Problem};
pub(super) use fixture::FixtureRelaxation;
pub(super) use label::Label;
pub(super) use plan::{Plan, bounds_of, home_games, venue_patterns};

pub(super) use team_rules::is_sum_over_teams;
pub(super) use worker::Pricing;

/// A bound that needs no search: every game gets its cheapest crew, and breaks no rule.
pub(super) fn plain_bound(problem: &Problem) -> Cost {
    let crew_cost = |game: &Game| {
        let sides = [(game.home, game.away), (game.away, game.home)]
            .into_iter()
            .take(1 + usize::from(game.either_venue));
        let cheapest = |pair| {
            problem
                .costs
                .duties
                .get(&pair)
                .and_then(|costs| costs.iter().min())
                .map_or(0, |&cost| cost)
        };
        sides.map(cheapest).min().unwrap_or(0) * game.crew as Cost
    };
    let games = problem.games.iter().filter(|_| problem.skip_cost.is_none());
    Plan::empty(problem).constant + games.map(crew_cost).sum::<Cost>()
}
