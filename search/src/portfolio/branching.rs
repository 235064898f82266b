//! Branching orders and restarts for each strategy's tree search, among them
//! first-break-then-schedule (Nemhauser and Trick, 1998). They differ so that threads do not repeat
//! each other.

use matchday_core::{FirstFail, Options, Restarts};

use crate::Strategy;
use crate::encode::Encoding;
use crate::problem::Problem;

/// Until conflicts say otherwise, the fixture comes first, round by round, then the slots, and then
/// the cheapest duties.
pub(super) fn options(problem: &Problem, encoding: &Encoding, strategy: Strategy) -> Options {
    let cells = || encoding.placements().map(|at| at.lit);
    let mut duties = Vec::new();
    for game in &encoding.games {
        let cost = |referee| problem.costs.duty(referee, game.sides[0].0);
        let cheapest = (0..problem.referees).map(cost).min().unwrap_or(0);
        duties.extend(
            (0..problem.referees)
                .map(|referee| (cost(referee) - cheapest, encoding.works(game, referee))),
        );
    }
    duties.sort_by_key(|duty| duty.0);
    let slots = (0..encoding.rounds)
        .flat_map(|round| (0..encoding.teams).flat_map(move |team| encoding.slots(team, round)));
    let bookings = slots.map(|slot| slot.1).chain(duties.iter().map(|duty| duty.1));
    let options = Options::new().favour(cells().chain(bookings));
    let entries = || {
        (0..encoding.rounds)
            .flat_map(|round| (0..encoding.teams).map(move |team| encoding.team_round(team, round)))
    };
    let venues = || entries().map(|entry| entry.home);
    let first_fail = || FirstFail::new(entries().map(|entry| entry.choice));
    match strategy {
        Strategy::QuickRestarts => options.restarts(Restarts::Glue),
        Strategy::NoRestarts => options.restarts(Restarts::Never),
        Strategy::FirstFail => options.brancher(first_fail()),
        Strategy::NoLearning => options.brancher(first_fail()).learning(false),
        Strategy::PatternFirst => options.decide_first(venues()),
        Strategy::FixtureFirst => options.decide_first(cells().chain(venues())),
        _ => options,
    }
}
