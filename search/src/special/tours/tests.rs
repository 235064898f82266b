//! The workers against exhaustive search.

use crate::params::SearchParams;
use std::sync::LazyLock;

use matchday_core::portfolio::{Outcome, Portfolio, Status, Turn, Worker};
use matchday_core::{Cost, INFINITE};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::improver::Improver;
use super::prices::SeatPrices;
use super::problem::TourProblem;
use super::prover::Prover;
use crate::problem::{
    Constraint, ConstraintKind, Game, Limits, Load, MAX_COST, Matrix, Pair, Placed, Problem,
    Solution, Spans,
};
use crate::relaxation::Pricing;

static PARAMS: LazyLock<SearchParams> = LazyLock::new(SearchParams::default);

static QUICK: LazyLock<SearchParams> = LazyLock::new(|| {
    let mut params = SearchParams::default();
    params.seats.sweeps = 20;
    params
});

type Rng = Xoshiro256PlusPlus;

/// Random pairings in each round, all decided, with no rules for the referees yet.
fn decided(games: usize, crew: usize, rounds: usize, rng: &mut Rng) -> (Problem, Solution) {
    let teams = 2 * games + rng.random_range(0..3);
    let mut problem = Problem { teams, rounds, referees: games * crew, ..Problem::default() };
    let distances: Vec<Cost> = (0..teams * teams).map(|_| rng.random_range(0..100)).collect();
    problem.costs.referee_tour =
        Some(Matrix::from_fn(teams, teams, |a, b| distances[a * teams + b]));
    problem.costs.constant = rng.random_range(-500..500);
    let (mut order, mut fixture) = ((0..teams).collect::<Vec<_>>(), Solution::default());
    for round in 0..rounds {
        order.shuffle(rng);
        for two in order.chunks(2).take(games) {
            let (home, away) = (two[0], two[1]);
            problem.games.push(Game { home, away, either_venue: false, crew });
            let (pairs, spans) = (vec![(home, away)], [vec![round]].into());
            let kind = ConstraintKind::Matches { pairs, spans, limits: Limits::at_least(1) };
            problem.constraints.push(Constraint { kind, penalty: None });
            fixture.matches.push(Placed::new(round, (home, away)));
        }
    }
    (problem, fixture)
}

fn hosted_by(problem: &Problem, team: usize) -> Vec<Pair> {
    (0..problem.teams).filter(|&guest| guest != team).map(|guest| (team, guest)).collect()
}

fn windows(problem: &Problem, length: usize) -> Spans {
    (0..=problem.rounds - length).map(|start| (start..start + length).collect()).collect()
}

fn limit_visits(problem: &mut Problem, team: usize, window: usize, limits: Limits) {
    let (pairs, spans) = (hosted_by(problem, team), windows(problem, window));
    let kind =
        ConstraintKind::Duties { referees: (0..problem.referees).collect(), pairs, spans, limits };
    problem.constraints.push(Constraint { kind, penalty: None });
}

/// A rule or a cost that tells referees apart.
fn add_particular(problem: &mut Problem, rng: &mut Rng) {
    let pairs = hosted_by(problem, rng.random_range(0..problem.teams));
    let referees = (0..problem.referees).filter(|_| rng.random()).collect();
    let min = rng.random_range(0..2);
    let limits = Limits { min, max: min + rng.random_range(0..2) };
    let kind = match rng.random_range(0..7) {
        0 => {
            let cells = pairs.iter().flat_map(|&pair| (0..problem.rounds).map(move |r| (pair, r)));
            let matches = cells.filter(|&((home, _), round)| (home + round) % 3 > 0).collect();
            ConstraintKind::DutiesAt { referees, matches, max: limits.max }
        }
        1..3 => ConstraintKind::Duties { referees, pairs, spans: windows(problem, 3), limits },
        3..5 => ConstraintKind::Crew { pairs, referees, limits },
        5 => {
            let loads =
                Matrix::from_fn(problem.referees, problem.teams, |r, t| (r * t % 3) as Cost);
            ConstraintKind::Spread { referees, load: Load::PerGround(loads), max: 2 }
        }
        _ => {
            for pair in pairs {
                let costs = (0..problem.referees).map(|_| rng.random_range(0..60)).collect();
                problem.costs.duties.insert(pair, costs);
            }
            return;
        }
    };
    problem.constraints.push(Constraint { kind, penalty: rng.random_bool(0.6).then_some(25) });
}

/// Takes the longest tours up to near [`MAX_COST`].
fn inflate_distances(problem: &mut Problem) {
    let factor = MAX_COST / (101 * problem.referees * problem.rounds) as Cost;
    let (teams, old) = (problem.teams, problem.costs.referee_tour.take().unwrap());
    problem.costs.referee_tour =
        Some(Matrix::from_fn(teams, teams, |a, b| old[(a, b)] * factor + a as Cost));
}

/// The least cost over all ways to fill the crews from this match on.
fn exhaust(problem: &Problem, solution: &mut Solution, at: usize) -> Cost {
    let Some(game) = solution.matches.get(at) else {
        return problem.evaluate(solution).unwrap_or(INFINITE);
    };
    if game.crew.len() == problem.games[0].crew {
        return exhaust(problem, solution, at + 1);
    }
    let (round, first) = (game.round, game.crew.last().map_or(0, |last| last + 1));
    let mut best = INFINITE;
    for referee in first..problem.referees {
        if !solution.matches.iter().any(|m| m.round == round && m.crew.contains(&referee)) {
            solution.matches[at].crew.push(referee);
            best = best.min(exhaust(problem, solution, at));
            solution.matches[at].crew.pop();
        }
    }
    best
}

fn prove(problem: &Problem, copies: usize) -> Outcome<Solution> {
    let prover = Prover::new(TourProblem::of(problem, &PARAMS).unwrap().into());
    let portfolio = Portfolio::new().verifier(|solution| problem.evaluate(solution));
    (0..copies).fold(portfolio, |portfolio, _| portfolio.worker(Box::new(prover.clone()))).run()
}

fn priced_bound(problem: &Problem, params: &SearchParams) -> Cost {
    let mut prices = SeatPrices::new(TourProblem::of(problem, params).unwrap().into()).unwrap();
    while prices.improve().is_some() {}
    prices.bound()
}

#[test]
fn small_problems_end_at_the_exhaustive_optimum() {
    let (mut optimal, mut infeasible) = (0, 0);
    for seed in 0..240 {
        let rng = &mut Rng::seed_from_u64(seed);
        let (games, crew, rounds) = [(2, 1, 8), (3, 1, 4), (2, 2, 3), (2, 1, 6)][seed as usize % 4];
        let (mut problem, mut fixture) = decided(games, crew, rounds, rng);
        for team in 0..problem.teams {
            match rng.random_range(0..8) {
                0 | 1 => {
                    limit_visits(&mut problem, team, rng.random_range(2..4), Limits::at_most(1))
                }
                2 => limit_visits(&mut problem, team, rounds, Limits::at_least(1)),
                3 => limit_visits(&mut problem, team, rounds, Limits::at_most(2)),
                _ => {}
            }
        }
        (0..seed % 3).for_each(|_| add_particular(&mut problem, rng));
        if seed % 5 == 0 {
            inflate_distances(&mut problem);
        }
        let (least, outcome) = (exhaust(&problem, &mut fixture, 0), prove(&problem, 1));
        assert!(outcome.bound <= least && outcome.faults.is_empty(), "seed {seed}");
        assert!(priced_bound(&problem, &QUICK) <= least, "seed {seed}");
        let couples = |c: &Constraint| match c.kind {
            ConstraintKind::Crew { .. } => crew > 1,
            _ => matches!(c.kind, ConstraintKind::Spread { .. }),
        };
        if !problem.constraints.iter().any(couples) {
            assert!(outcome.complete && outcome.bound == least, "seed {seed}");
        }
        optimal += usize::from(outcome.status == Status::Optimal);
        infeasible += usize::from(outcome.status == Status::Infeasible);
    }
    assert!(optimal > 80 && infeasible > 20, "{optimal} optimal, {infeasible} infeasible");
}

/// Long enough for windows, the memo and splitting to matter.
fn long_season(games: usize, rounds: usize, seed: u64) -> (Problem, Solution) {
    let (mut problem, fixture) = decided(games, 1, rounds, &mut Rng::seed_from_u64(seed));
    for team in 0..problem.teams {
        limit_visits(&mut problem, team, 3, Limits::at_most(1));
        if fixture.matches.iter().filter(|game| game.home == team).count() > games {
            limit_visits(&mut problem, team, rounds, Limits::at_least(1));
        }
    }
    (problem, fixture)
}

/// The optimum of a `long_season`, round by round over each tour's last two grounds and its visits.
fn by_states(problem: &Problem, fixture: &Solution) -> Cost {
    use std::collections::BTreeMap;
    let distances = problem.costs.referee_tour.as_ref().unwrap();
    let hosts: Vec<usize> = fixture.matches.iter().map(|game| game.home).collect();
    let required = |team: &usize| hosts.iter().filter(|&host| host == team).count() > 3;
    let required: u32 = (0..problem.teams).filter(required).map(|team| 1 << team).sum();
    let first = [0, 1, 2].map(|at| (hosts[at], hosts[at], required & !(1 << hosts[at])));
    let mut states = BTreeMap::from([(first, problem.costs.constant)]);
    for grounds in hosts.chunks(3).skip(1) {
        let mut next = BTreeMap::new();
        for (tours, cost) in states {
            for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
                let moves = [0, 1, 2].map(|at| (tours[order[at]], grounds[at]));
                if moves.iter().all(|&((last, before, _), to)| to != last && to != before) {
                    let travel: Cost =
                        moves.iter().map(|&(tour, to)| distances[(tour.0, to)]).sum();
                    let state = moves.map(|((last, _, owed), to)| (to, last, owed & !(1 << to)));
                    let best = next.entry(state).or_insert(INFINITE);
                    *best = (cost + travel).min(*best);
                }
            }
        }
        states = next;
    }
    let complete = states.iter().filter(|(tours, _)| tours.iter().all(|tour| tour.2 == 0));
    complete.map(|(_, &cost)| cost).min().unwrap_or(INFINITE)
}

#[test]
fn long_seasons_end_at_the_optimum_of_a_dynamic_programme() {
    let mut feasible = 0;
    for seed in 0..30 {
        let (problem, fixture) = long_season(3, 15, seed);
        let outcome = prove(&problem, 1 + seed as usize % 2);
        assert!(outcome.complete && outcome.bound == by_states(&problem, &fixture), "seed {seed}");
        feasible += usize::from(outcome.best.is_some());
    }
    assert!(feasible > 10, "{feasible}");
}

#[test]
fn priced_seats_bound_the_optimum_closely_with_any_memory() {
    let (mut short, mut closed, mut gaps) = (*QUICK, [0, 0], 0);
    short.seats.states = 16 * 16;
    for seed in 0..6 {
        let (mut problem, _) = decided(4, 1, 12, &mut Rng::seed_from_u64(seed));
        (0..problem.teams).for_each(|team| limit_visits(&mut problem, team, 4, Limits::at_most(1)));
        let (floor, least) =
            (TourProblem::of(&problem, &PARAMS).unwrap().least(), prove(&problem, 1).bound);
        for (closed, params) in closed.iter_mut().zip([&short, &*PARAMS]) {
            let bound = priced_bound(&problem, params);
            assert!(bound <= least, "seed {seed}");
            *closed += if least < INFINITE { bound - floor } else { 0 };
        }
        gaps += if least < INFINITE { least - floor } else { 0 };
    }
    assert!(closed[0] < closed[1] && 10 * closed[1] > 7 * gaps, "{closed:?} of {gaps}");
}

/// A prover that is asked for a part of its tree in every turn, however many threads run.
struct Pestered<'a>(Prover<'a>);

impl Worker<Solution> for Pestered<'_> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        self.0.ask_for_work();
        self.0.step(turn)
    }
}

#[test]
fn workers_that_split_their_trees_agree_with_one() {
    for (seed, threads) in (0..4).zip([1, 4].into_iter().cycle()) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (problem, _) = long_season(5, 16, seed);
        let prover = Prover::new(TourProblem::of(&problem, &PARAMS).unwrap().into());
        let portfolio =
            (0..4).fold(Portfolio::new(), |all, _| all.worker(Box::new(Pestered(prover.clone()))));
        let together = pool.install(|| portfolio.run());
        assert!(together.complete && together.bound == prove(&problem, 1).bound, "seed {seed}");
        assert!(together.workers.iter().any(|worker| worker.1.splits > 0), "seed {seed}");
    }
}

#[test]
fn beams_alone_come_close_to_the_optimum() {
    for seed in 0..4 {
        let (problem, _) = long_season(5, 16, seed);
        let improver = Improver::new(TourProblem::of(&problem, &PARAMS).unwrap().into(), seed);
        let portfolio = Portfolio::new().verifier(|solution| problem.evaluate(solution));
        let found = portfolio.worker(Box::new(improver)).work_limit(5_000_000).run().best;
        let least = prove(&problem, 1).bound;
        assert!((least..least + 100).contains(&found.unwrap().0), "seed {seed}");
    }
}

#[test]
fn other_shapes_get_no_workers() {
    let (problem, _) = long_season(3, 6, 0);
    assert!(TourProblem::of(&problem, &PARAMS).is_some_and(|shape| shape.plain));
    assert!(TourProblem::of(&Problem { referees: 4, ..problem.clone() }, &PARAMS).is_none());
    let undecided = problem.constraints[1..].to_vec();
    assert!(TourProblem::of(&Problem { constraints: undecided, ..problem }, &PARAMS).is_none());
}
