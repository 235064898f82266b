//! With numbers as large as a file may hold, every claim of a search is true of all schedules.

use rand::SeedableRng;

use super::random::{Rng, Scale, draft};
use crate::{Solver, Status};
use matchday_search::problem::{Cost, MAX_COST, Placed, Problem, Solution};

const MOST_GAMES: usize = 6;
const MOST_SLOTS: usize = 4;

/// The least cost over all ways to place the games from `next` on.
fn least_cost(problem: &Problem, next: usize, solution: &mut Solution) -> Option<Cost> {
    let Some(game) = problem.games.get(next) else { return problem.evaluate(solution) };
    let mut least = problem.skip_cost.and_then(|_| least_cost(problem, next + 1, solution));
    let venues = [(game.home, game.away), (game.away, game.home)];
    for &(home, away) in &venues[..1 + usize::from(game.either_venue)] {
        for round in 0..problem.rounds {
            let clashes = |other: &Placed| {
                other.round == round
                    && [other.home, other.away].iter().any(|&t| t == home || t == away)
            };
            if !solution.matches.iter().any(clashes) {
                solution.matches.push(Placed::new(round, (home, away)));
                least = least.into_iter().chain(least_cost(problem, next + 1, solution)).min();
                solution.matches.pop();
            }
        }
    }
    least
}

#[test]
fn a_search_proves_the_least_cost_of_enumeration() {
    let (mut proved, mut largest) = (0, 0);
    for seed in 0..600 {
        let draft = draft(Scale::Full, &mut Rng::seed_from_u64(seed));
        if draft.slots > MOST_SLOTS {
            continue;
        }
        let instance = draft.instance();
        let is_small = |problem: &Problem| problem.games.len() <= MOST_GAMES;
        let Some(problem) = instance.lower().ok().filter(is_small) else { continue };
        let least = least_cost(&problem, 0, &mut Solution::default());
        let solver = Solver::new(&instance.into()).deterministic(true).work_limit(20_000_000);
        let outcome = solver.threads(1).solve().unwrap_or_else(|error| panic!("{seed}: {error}"));
        let status = if least.is_some() { Status::Optimal } else { Status::Infeasible };
        let (found, expected) = ((outcome.status(), outcome.objective()), least.map(Into::into));
        assert_eq!(found, (status, expected), "seed {seed}: {:?}", draft.constraints);
        proved += usize::from(least.is_some());
        largest = largest.max(least.unwrap_or(0).abs());
    }
    assert!(proved > 80 && largest > MAX_COST / 64, "{proved} optima, up to {largest}");
}
