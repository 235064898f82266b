//! Lagrangian relaxation (Geoffrion, 1974) of a league: each team's own season and each game's own
//! crew, tied together by multipliers, which are also called prices. Duties alone are priced by the
//! engine's linear relaxation, and travel alone by [`Trips`].

mod fixture;
mod penalties;
mod referees;
mod rounds;
mod slackness;
mod trips;
mod waiting;
mod worker;

use crate::diagrams::TeamDecomposition;
use crate::problem::{Cost, Game, Problem};
pub(super) use fixture::FixtureRelaxation;
pub(super) use penalties::PenaltySplit;
pub(super) use rounds::{fixture_alone, without_slots};
pub(super) use slackness::at_the_bound;
pub(super) use trips::Trips;
pub(super) use worker::{Pricing, PricingWorker, Subgradient};

/// A bound that needs no search: every game gets its cheapest crew, everyone waits as little as
/// counting allows, and no other rule is broken.
pub(super) fn plain_bound(problem: &Problem) -> Cost {
    let crew_cost = |game: &Game| {
        let cheapest = |pair| {
            problem
                .costs
                .duties
                .get(&pair)
                .and_then(|costs| costs.iter().min())
                .map_or(0, |&cost| cost)
        };
        game.sides().map(cheapest).min().unwrap_or(0) * game.crew as Cost
    };
    let games = problem.games.iter().filter(|_| problem.skip_cost.is_none());
    let crews: Cost = games.map(crew_cost).sum();
    TeamDecomposition::empty(problem).constant + crews + waiting::waiting_bound(problem)
}
