//! Every proving strategy against exhaustive search, on random problems of every shape.

use matchday_core::portfolio::Status;

use super::{Settings, Strategy, solve};
use crate::problem::random::{Size, exhaustive_optimum, planted_problem, random_problem};

/// How many seeds each test tries; `MATCHDAY_SEEDS` multiplies it for a longer hunt.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("MATCHDAY_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

#[test]
fn each_strategy_proves_the_exhaustive_optimum() {
    let others: Vec<Strategy> =
        Strategy::ALL.iter().copied().filter(|&s| s != Strategy::Annealing).collect();
    for seed in seeds(300) {
        let problem = random_problem(seed, Size::Tiny);
        let optimum = exhaustive_optimum(&problem);
        for strategy in [Strategy::Prices, others[seed as usize % others.len()]] {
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
    for seed in seeds(40) {
        let (problem, planted) = planted_problem(seed, Size::Small);
        let Some(cost) = problem.evaluate(&planted) else { continue };
        let outcomes =
            [Strategy::Portfolio, Strategy::Prices, Strategy::Activity].map(|strategy| {
                solve(
                    &problem,
                    &Settings {
                        strategy,
                        seed,
                        work_limit: Some(1_000_000),
                        ..Settings::default()
                    },
                )
            });
        let best = outcomes
            .iter()
            .filter_map(|outcome| outcome.best.as_ref())
            .fold(cost, |best, found| best.min(found.0));
        assert!(outcomes.iter().all(|outcome| outcome.bound <= best), "seed {seed}");
    }
}
