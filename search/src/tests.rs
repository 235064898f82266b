//! Every proving strategy against exhaustive search, on random problems of every shape.

use matchday_core::INFINITE;
use matchday_core::portfolio::Status;

use super::{Settings, Strategy, solve};
use crate::problem::random::{Size, exhaustive_optimum, planted_problem, random_problem};
use crate::problem::{
    Constraint, ConstraintKind, Costs, Division, Game, Limits, Matrix, Problem, Venue,
};

/// How many seeds each test tries; `MATCHDAY_SEEDS` multiplies it for a longer hunt.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("MATCHDAY_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

#[test]
fn each_strategy_proves_the_exhaustive_optimum() {
    let others: Vec<Strategy> =
        Strategy::ALL.iter().copied().filter(|&s| s != Strategy::Annealing).collect();
    for seed in seeds(200) {
        let problem = random_problem(seed, Size::Tiny);
        let optimum = exhaustive_optimum(&problem);
        for strategy in [
            Strategy::Prices,
            Strategy::Sweep,
            Strategy::Rising,
            Strategy::Cores,
            others[seed as usize % others.len()],
        ] {
            let settings =
                Settings { strategy, seed, work_limit: Some(300_000_000), ..Settings::default() };
            let outcome = solve(&problem, &settings);
            let expected = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            let found = (outcome.status, outcome.best.map(|best| best.0));
            assert_eq!(found, (expected, optimum), "{strategy:?}, seed {seed}");
        }
    }
}

#[test]
fn no_bound_passes_a_planted_schedule() {
    for seed in seeds(25) {
        let (problem, planted) = planted_problem(seed, Size::Small);
        let Some(cost) = problem.evaluate(&planted) else { continue };
        let outcomes = [
            Strategy::Portfolio,
            Strategy::Prices,
            Strategy::Sweep,
            Strategy::Rising,
            Strategy::Cores,
        ]
        .map(|strategy| {
            solve(
                &problem,
                &Settings { strategy, seed, work_limit: Some(1_000_000), ..Settings::default() },
            )
        });
        let best = outcomes
            .iter()
            .filter_map(|outcome| outcome.best.as_ref())
            .fold(cost, |best, found| best.min(found.0));
        assert!(outcomes.iter().all(|outcome| outcome.bound <= best), "seed {seed}");
    }
}

#[test]
fn the_best_of_the_parts_is_the_optimum() {
    for seed in seeds(60) {
        let (problem, count) = (random_problem(seed, Size::Tiny), 2 + seed as usize % 6);
        let bounds = (0..count).map(|index| {
            let outcome =
                solve(&problem, &Settings { part: Some((index, count)), ..Settings::default() });
            assert!(outcome.complete, "seed {seed}");
            outcome.bound
        });
        assert_eq!(bounds.min(), exhaustive_optimum(&problem).or(Some(INFINITE)), "seed {seed}");
    }
}

#[test]
fn a_deterministic_run_does_not_depend_on_the_threads() {
    for seed in seeds(8) {
        let problem = random_problem(seed, Size::Small);
        let settings = Settings {
            seed,
            deterministic: true,
            work_limit: Some(2_000_000),
            ..Settings::default()
        };
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let outcome = pool.install(|| solve(&problem, &settings));
            (outcome.best, outcome.bound, outcome.workers)
        });
        assert_eq!(one, three, "seed {seed}");
    }
}

fn each_break_costs_one(teams: Vec<usize>, rounds: usize) -> Constraint {
    let spans = [(0..rounds).collect()].into();
    let kind =
        ConstraintKind::Breaks { teams, venue: Venue::Any, spans, limits: Limits::at_most(0) };
    Constraint { kind, penalty: Some(1) }
}

/// Teams and referees that nothing tells apart, so that symmetry breaking and the break bounds are
/// at their strongest. The optima are de Werra's.
#[test]
fn plain_leagues_have_the_known_fewest_breaks() {
    for (teams, legs, mirrored, fewest) in [
        (6, 1, false, 4),
        (6, 2, false, 8),
        (6, 2, true, 12),
        (8, 2, true, 18),
        (5, 1, false, 0),
        (5, 2, true, 5),
    ] {
        let (all, leg): (Vec<usize>, usize) = ((0..teams).collect(), teams - 1 + teams % 2);
        let problem = Problem {
            teams,
            rounds: legs * leg,
            referees: 4,
            games: Game::round_robin(&all, legs, legs % 2),
            divisions: vec![Division {
                teams: all.clone(),
                phases: (0..legs).map(|at| at * leg..(at + 1) * leg).collect(),
                mirrors: (0..leg).filter(|_| mirrored).map(|round| (round, round + leg)).collect(),
            }],
            constraints: vec![each_break_costs_one(all, legs * leg)],
            ..Problem::default()
        };
        for strategy in [Strategy::Portfolio, Strategy::Cores] {
            let outcome = solve(&problem, &Settings { strategy, ..Settings::default() });
            assert_eq!((outcome.status, outcome.bound), (Status::Optimal, fewest), "{teams} teams");
        }
    }
}

/// The annealer keeps rounds in words, and these seasons end at or past a word's edge.
#[test]
fn annealing_copes_with_seasons_of_any_length() {
    for rounds in [63, 64, 127, 128, 200] {
        let teams: Vec<usize> = (0..6).collect();
        let problem = Problem {
            teams: 6,
            rounds,
            games: Game::round_robin(&teams, 11, 0),
            constraints: vec![each_break_costs_one(teams, rounds)],
            costs: Costs { carry_over: Some(Matrix::from_fn(6, 6, |_, _| 1)), ..Costs::default() },
            ..Problem::default()
        };
        let settings = Settings {
            strategy: Strategy::Annealing,
            work_limit: Some(1_000_000),
            ..Settings::default()
        };
        assert_eq!(solve(&problem, &settings).status, Status::Feasible, "{rounds} rounds");
    }
}
