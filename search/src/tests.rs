//! Every proving strategy against exhaustive search, on random problems of every shape.

use matchday_core::INFINITE;
use matchday_core::portfolio::{Outcome, Progress, Status};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Parameters, Settings, Strategy};
use crate::presolve::Projection;
use crate::problem::random::{
    Size, exhaustive_optimum, inflated, planted_problem, planted_timetable, random_problem,
};
use crate::problem::{
    Constraint, ConstraintKind, Cost, Costs, Division, Game, Gap, Limits, Matrix, Moment, Offer,
    Problem, Slot, Solution, Timetable, Venue, Who,
};
use crate::relaxation::{plain_bound, without_slots};

/// How many seeds each test tries; `MATCHDAY_SEEDS` multiplies it for a longer hunt.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("MATCHDAY_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// Solves on a pool of that size, whatever the machine has, and allows no fault.
fn solve_on(threads: usize, problem: &Problem, settings: &Settings<'_>) -> Outcome<Solution> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let outcome = pool.install(|| super::solve(problem, settings));
    assert_eq!(outcome.faults, [], "{:?}, seed {}", settings.strategy, settings.seed);
    outcome
}

fn solve(problem: &Problem, settings: &Settings<'_>) -> Outcome<Solution> {
    solve_on([2, 1, 4][settings.seed as usize % 3], problem, settings)
}

/// One in three has a timetable.
fn either_kind(seed: u64, size: Size) -> Problem {
    if seed / 2 % 3 == 2 { planted_timetable(seed, size).0 } else { random_problem(seed, size) }
}

fn tuned(values: &[(&str, f64)]) -> Parameters {
    let mut parameters = Parameters::default();
    values.iter().for_each(|&(name, value)| parameters.set(name, value).unwrap());
    parameters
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

/// The outcome's schedule must be one of the problem as given, with its slots and places.
fn proved(problem: &Problem, outcome: &Outcome<Solution>) -> (Status, Option<Cost>) {
    let best = outcome.best.as_ref();
    assert_eq!(best.map(|best| Some(best.0)), best.map(|best| problem.evaluate(&best.1)));
    (outcome.status, best.map(|best| best.0))
}

#[test]
fn each_strategy_proves_the_exhaustive_optimum_of_a_timetable() {
    let others: Vec<Strategy> =
        Strategy::ALL.iter().copied().filter(|&s| s != Strategy::Annealing).collect();
    let (mut projected, mut infeasible) = (0, 0);
    for seed in seeds(300) {
        let problem = planted_timetable(seed, Size::Tiny).0;
        let optimum = exhaustive_optimum(&problem);
        let expected = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        let other = |step| others[(seed as usize + step) % others.len()];
        for strategy in [Strategy::Activity, other(0), other(4), other(9)] {
            let (work_limit, deterministic) = (Some(300_000_000), seed % 4 == 0);
            let settings =
                Settings { strategy, seed, work_limit, deterministic, ..Settings::default() };
            let found = proved(&problem, &solve(&problem, &settings));
            assert_eq!(found, (expected, optimum), "{strategy:?}, seed {seed}");
        }
        let projection = Projection::of(&problem, &|| false).unwrap();
        projected += usize::from(projection.problem.timetable.is_none());
        infeasible += usize::from(optimum.is_none());
    }
    let share = |count: usize| 100 * count / seeds(300).count();
    assert!((15..60).contains(&share(projected)), "{projected} need no slots");
    assert!((3..30).contains(&share(infeasible)), "{infeasible} are infeasible");
}

/// Alone and soft, no rule hides behind another that makes the problem impossible.
#[test]
fn the_engine_prices_each_rule_on_slots_as_the_checker_does() {
    for seed in seeds(150) {
        let whole = planted_timetable(seed, Size::Tiny).0;
        let (timed, rest): (Vec<_>, Vec<_>) =
            whole.constraints.iter().cloned().partition(|rule| rule.kind.needs_timetable());
        for rule in timed {
            let mut problem = Problem { constraints: rest.clone(), ..whole.clone() };
            problem.constraints.push(Constraint { penalty: Some(3), ..rule });
            let settings = Settings { strategy: Strategy::Activity, seed, ..Settings::default() };
            let outcome = solve_on(1, &problem, &settings);
            assert!(outcome.complete, "seed {seed}");
            assert_eq!(proved(&problem, &outcome).1, exhaustive_optimum(&problem), "seed {seed}");
        }
    }
}

/// A team's three matches have these starts, grounds and lengths.
fn one_day(moments: [(Cost, usize, Cost); 3], gap: Gap, penalty: Option<Cost>) -> Problem {
    let slot = |round: usize| {
        let (start, ground, minutes) = moments[round];
        Slot { round, moment: Moment { day: 0, start: Some(start), ground, minutes }, site: None }
    };
    let timetable = Timetable {
        slots: (0..3).map(slot).collect(),
        offer_of: vec![0; 4],
        offers: vec![Offer { slots: vec![vec![0], vec![1], vec![2]], roles: Vec::new() }],
        duties_per_round: 1,
        ..Timetable::default()
    };
    let kind = ConstraintKind::Gaps { who: Who::Teams(vec![0]), gap, limits: Limits::at_most(0) };
    Problem {
        teams: 2,
        rounds: 3,
        games: Game::round_robin(&[0, 1], 3, 0),
        constraints: vec![Constraint { kind, penalty }],
        timetable: Some(timetable.into()),
        ..Problem::default()
    }
}

#[test]
fn a_break_starts_at_the_end_of_the_match_just_before() {
    for (problem, optimum) in [
        (one_day([(0, 0, 130), (140, 0, 20), (200, 0, 50)], Gap::Minutes, Some(1)), 10 + 40),
        (one_day([(0, 0, 130), (60, 0, 20), (120, 1, 50)], Gap::QuickMove(30), None), 0),
    ] {
        let settings = Settings { strategy: Strategy::Activity, ..Settings::default() };
        let found = proved(&problem, &solve(&problem, &settings));
        assert_eq!(found, (Status::Optimal, Some(optimum)));
        assert!(plain_bound(&problem) <= optimum);
    }
}

#[test]
fn the_fixture_alone_bounds_a_timetable() {
    let parameters = tuned(&[
        ("policy.small", 0.0),
        ("share.annealing", 0.0),
        ("share.at_the_bound", 0.0),
        ("share.tree", 0.0),
        ("share.rising", 0.0),
        ("share.cores", 0.0),
        ("share.lns", 0.0),
        ("share.prices", 0.0),
    ]);
    let mut proofs = 0;
    for seed in seeds(100) {
        let problem = planted_timetable(seed, Size::Tiny).0;
        let outcome =
            solve(&problem, &Settings { parameters: Some(&parameters), ..Settings::default() });
        assert!(outcome.bound <= exhaustive_optimum(&problem).unwrap_or(INFINITE), "seed {seed}");
        proofs += usize::from(outcome.bound_by.as_deref() == Some("fixture bound"));
    }
    assert!(proofs > 10, "{proofs}");
}

/// Only the bound on penalties runs, from the start.
fn penalty_bound(problem: &Problem) -> Outcome<Solution> {
    let mut parameters = tuned(&[("policy.small", 0.0), ("delay.penalty_bound", 0.0)]);
    for (parameter, _) in parameters.values().filter(|(p, _)| p.name().starts_with("share.")) {
        let share = f64::from(parameter.name() == "share.penalty_bound");
        parameters.set(parameter.name(), share).unwrap();
    }
    let (parameters, work_limit) = (Some(&parameters), Some(2_000_000));
    solve_on(1, problem, &Settings { parameters, work_limit, ..Settings::default() })
}

#[test]
fn the_bounds_on_venues_and_on_the_rest_add_up_to_no_more_than_the_optimum() {
    let mut raised = 0;
    for seed in seeds(600) {
        let (problem, known) = if seed % 3 == 0 {
            let (problem, planted) = planted_problem(seed, Size::Small);
            let cost = problem.evaluate(&planted);
            (problem, cost)
        } else {
            let problem = either_kind(seed, Size::Tiny);
            let problem = if seed % 5 == 0 { inflated(problem, seed) } else { problem };
            let optimum = exhaustive_optimum(&problem);
            (problem, optimum)
        };
        let bound = penalty_bound(&problem).bound;
        assert!(bound <= known.unwrap_or(INFINITE), "seed {seed}");
        raised += usize::from(known.is_some() && bound > plain_bound(&problem));
    }
    assert!(raised > 100, "{raised}");
}

/// Six teams have at least four breaks, of which one is forgiven, and two teams must meet.
#[test]
fn the_bounds_on_venues_and_on_the_rest_add_up() {
    let teams: Vec<usize> = (0..6).collect();
    let (games, spans) =
        (Game::round_robin(&teams, 1, 0), crate::problem::Spans::from([(0..5).collect()]));
    let breaks = ConstraintKind::Breaks {
        teams,
        venue: Venue::Any,
        spans: spans.clone(),
        limits: Limits::at_most(1),
    };
    let apart =
        ConstraintKind::Matches { pairs: vec![(0, 1), (1, 0)], spans, limits: Limits::at_most(0) };
    let constraints = vec![
        Constraint { kind: breaks, penalty: Some(10) },
        Constraint { kind: apart, penalty: Some(7) },
    ];
    let problem = Problem { teams: 6, rounds: 5, games, constraints, ..Problem::default() };
    assert_eq!(penalty_bound(&problem).bound, 3 * 10 + 7);
}

#[test]
fn a_problem_without_its_slots_is_a_relaxation() {
    for seed in seeds(60) {
        let problem = planted_timetable(seed, Size::Tiny).0;
        let Some(optimum) = exhaustive_optimum(&problem) else { continue };
        let outcome = solve(&without_slots(&problem), &Settings { seed, ..Settings::default() });
        assert!(outcome.complete && outcome.bound <= optimum, "seed {seed}");
    }
}

/// The start is one of another problem, so nothing in it need fit.
#[test]
fn annealing_mends_any_start_of_a_timetable() {
    for seed in seeds(60) {
        let problem = planted_timetable(seed, Size::Tiny).0;
        let Some(optimum) = exhaustive_optimum(&problem) else { continue };
        let start = planted_timetable(seed + 1, Size::Tiny).1;
        let (strategy, work_limit) = (Strategy::Annealing, Some(500_000));
        let settings =
            Settings { strategy, seed, work_limit, start: Some(&start), ..Settings::default() };
        let (_, cost) = proved(&problem, &solve_on(1, &problem, &settings));
        assert!(cost >= Some(optimum), "seed {seed}");
    }
}

#[test]
fn the_best_of_the_parts_of_a_timetable_is_its_optimum() {
    for seed in seeds(60) {
        let ((problem, planted), count) =
            (planted_timetable(seed, Size::Tiny), 2 + seed as usize % 6);
        let bounds = (0..count).map(|index| {
            let (part, start) = (Some((index, count)), Some(&planted).filter(|_| seed % 2 == 0));
            let outcome = solve(&problem, &Settings { part, start, ..Settings::default() });
            assert!(outcome.complete, "seed {seed}");
            proved(&problem, &outcome);
            outcome.bound
        });
        assert_eq!(bounds.min(), exhaustive_optimum(&problem).or(Some(INFINITE)), "seed {seed}");
    }
}

#[test]
fn no_bound_passes_a_planted_timetable() {
    for seed in seeds(60) {
        let (problem, planted) = planted_timetable(seed, Size::Small);
        let Some(cost) = problem.evaluate(&planted) else { continue };
        let projection = Projection::of(&problem, &|| false).unwrap();
        assert_eq!(projection.problem.evaluate(&planted), Some(cost), "seed {seed}");
        for strategy in [Strategy::Portfolio, Strategy::ALL[seed as usize % Strategy::ALL.len()]] {
            let observer = |progress: &Progress<'_, Solution>| {
                assert!(
                    progress.best.is_none_or(|(cost, best)| problem.evaluate(best) == Some(cost))
                );
            };
            let (work_limit, on_progress) = (Some(1_000_000), Some(&observer as _));
            let settings =
                Settings { strategy, seed, work_limit, on_progress, ..Settings::default() };
            assert!(solve(&problem, &settings).bound <= cost, "{strategy:?}, seed {seed}");
        }
    }
}

/// A prover may give up where costs are too large for its arithmetic, but seldom needs to.
#[test]
fn costs_up_to_the_limit_bring_no_false_claim() {
    let (mut runs, mut proofs) = (0, 0);
    for seed in seeds(150) {
        let problem = inflated(either_kind(seed, Size::Tiny), seed);
        let optimum = exhaustive_optimum(&problem).unwrap_or(INFINITE);
        let other = Strategy::ALL[seed as usize % Strategy::ALL.len()];
        for strategy in
            [Strategy::Prices, Strategy::Sweep, Strategy::Rising, Strategy::Cores, other]
        {
            let settings =
                Settings { strategy, seed, work_limit: Some(3_000_000), ..Settings::default() };
            let outcome = solve(&problem, &settings);
            assert!(outcome.bound <= optimum, "{strategy:?}, seed {seed}");
            (runs, proofs) = (runs + 1, proofs + usize::from(outcome.complete));
        }
    }
    assert!(proofs * 100 > runs * 95, "{proofs} proofs in {runs} runs");
}

/// The breaks of several teams together are counted by the sweep alone, outside its relaxation.
#[test]
fn the_sweep_leaves_room_for_penalties_that_no_diagram_holds() {
    let teams: Vec<usize> = (0..4).collect();
    let (spans, limits) =
        (crate::problem::Spans::from([(0..3).collect()]), Limits::at_least(1_000_000));
    let kinds = [
        ConstraintKind::Breaks {
            teams: teams.clone(),
            venue: Venue::Any,
            spans: spans.clone(),
            limits,
        },
        ConstraintKind::Matches { pairs: vec![(0, 1), (2, 3)], spans, limits },
    ];
    for kind in kinds {
        let constraints = vec![
            Constraint { kind, penalty: Some(1_000_000_000) },
            each_break_costs_one(teams.clone(), 3),
        ];
        let problem = Problem {
            teams: 4,
            rounds: 3,
            games: Game::round_robin(&teams, 1, 0),
            constraints,
            ..Problem::default()
        };
        let outcome =
            solve(&problem, &Settings { strategy: Strategy::Sweep, ..Settings::default() });
        assert_eq!(
            (outcome.status, Some(outcome.bound)),
            (Status::Optimal, exhaustive_optimum(&problem))
        );
    }
}

#[test]
fn no_setting_of_the_parameters_brings_a_false_claim() {
    for seed in seeds(150) {
        let (mut rng, mut parameters) =
            (Xoshiro256PlusPlus::seed_from_u64(seed), Parameters::default());
        for (parameter, default) in parameters.values() {
            let value = [parameter.min(), parameter.max()]
                .get(rng.random_range(0..10))
                .map_or(default, |&end| end);
            parameters.set(parameter.name(), value).unwrap();
        }
        let problem = either_kind(seed, Size::Tiny);
        let optimum = exhaustive_optimum(&problem).unwrap_or(INFINITE);
        for strategy in [Strategy::Portfolio, Strategy::ALL[seed as usize % Strategy::ALL.len()]] {
            let (parameters, work_limit) = (Some(&parameters), Some(300_000));
            let outcome = solve(
                &problem,
                &Settings { strategy, seed, parameters, work_limit, ..Settings::default() },
            );
            assert!(outcome.bound <= optimum, "{strategy:?}, seed {seed}");
        }
    }
}

/// Turns of a few steps, and no wait before the first split, make even a tiny proof a shared one.
#[test]
fn a_proof_split_between_threads_ends_at_the_exhaustive_optimum() {
    let parameters = tuned(&[
        ("tree.split_after", 0.0),
        ("turn.shortest", 50.0),
        ("turn.divisor", 1e9),
        ("policy.trial_work", 1.0),
    ]);
    for (strategy, threads) in
        [(Strategy::Activity, 2), (Strategy::NoLearning, 3), (Strategy::Sweep, 3)]
    {
        let mut splits = 0;
        for seed in seeds(60) {
            let problem = random_problem(seed, Size::Tiny);
            let settings =
                Settings { strategy, seed, parameters: Some(&parameters), ..Settings::default() };
            let outcome = solve_on(threads, &problem, &settings);
            assert!(outcome.complete, "{strategy:?}, seed {seed}");
            assert_eq!(
                outcome.bound,
                exhaustive_optimum(&problem).unwrap_or(INFINITE),
                "{strategy:?}, seed {seed}"
            );
            splits += outcome.workers.iter().map(|worker| worker.1.splits).sum::<u64>();
        }
        assert!(splits > 0, "{strategy:?}");
    }
}

#[test]
fn a_start_outside_a_part_refutes_no_bound_of_it() {
    for seed in seeds(20) {
        let (problem, planted) = planted_problem(seed, Size::Tiny);
        let bounds = (0..3).map(|index| {
            let settings =
                Settings { part: Some((index, 3)), start: Some(&planted), ..Settings::default() };
            solve(&problem, &settings).bound
        });
        assert_eq!(bounds.min(), exhaustive_optimum(&problem).or(Some(INFINITE)), "seed {seed}");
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
    for seed in seeds(12) {
        let problem = either_kind(seed, Size::Small);
        let settings = Settings {
            seed,
            deterministic: true,
            work_limit: Some(2_000_000),
            ..Settings::default()
        };
        let [one, three] = [1, 3].map(|threads| {
            let outcome = solve_on(threads, &problem, &settings);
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
    for rounds in [63, 64, 127, 128, 1023, 1024, 2000] {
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
            work_limit: Some(2_000_000),
            ..Settings::default()
        };
        assert_eq!(solve(&problem, &settings).status, Status::Feasible, "{rounds} rounds");
    }
}

/// A problem with costs on duties, whose fixture is that of its planted schedule if `decided`.
fn with_duty_costs(seed: u64, decided: bool) -> Option<Problem> {
    let (mut problem, planted) = planted_problem(seed, Size::Tiny);
    problem.games.iter().any(|game| game.crew > 0).then_some(())?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut costs = |pair| {
        (
            pair,
            (0..problem.referees).map(|rank| 2 * rank as Cost + rng.random_range(0..3)).collect(),
        )
    };
    let duties = problem.games.iter().flat_map(Game::sides).map(&mut costs).collect();
    (problem.costs, problem.skip_cost) = (Costs { duties, ..Costs::default() }, None);
    problem.constraints.retain(|rule| rule.is_hard() || rule.kind.is_about_referees());
    for placed in planted.matches.iter().filter(|_| decided) {
        let (pairs, spans) = (vec![placed.pair()], [vec![placed.round]].into());
        let kind = ConstraintKind::Matches { pairs, spans, limits: Limits::at_least(1) };
        problem.constraints.push(Constraint { kind, penalty: None });
    }
    Some(problem)
}

#[test]
fn the_relaxation_appoints_the_cheapest_crews() {
    let mut by_dives = 0;
    let only_dives = tuned(&[
        ("share.annealing", 0.0),
        ("share.linear", 0.0),
        ("share.linear_rising", 0.0),
        ("share.tree", 0.0),
        ("share.cores", 0.0),
    ]);
    for (seed, problem) in seeds(150).filter_map(|seed| Some((seed, with_duty_costs(seed, true)?)))
    {
        let optimum = exhaustive_optimum(&problem);
        for strategy in [Strategy::Linear, Strategy::Portfolio] {
            let outcome = solve(&problem, &Settings { strategy, seed, ..Settings::default() });
            assert!(outcome.complete, "seed {seed}");
            assert_eq!(proved(&problem, &outcome).1, optimum, "seed {seed}");
        }
        let (parameters, work_limit) = (Some(&only_dives), Some(300_000));
        let outcome = solve_on(
            1,
            &problem,
            &Settings { seed, parameters, work_limit, ..Settings::default() },
        );
        if outcome.workers.iter().any(|worker| worker.0 == "dives") {
            assert_eq!(proved(&problem, &outcome).1, optimum, "seed {seed}");
            by_dives += 1;
        }
    }
    assert!(by_dives > 50, "{by_dives}");
}

#[test]
fn annealing_at_the_bound_finds_optima() {
    let parameters = tuned(&[
        ("policy.small", 0.0),
        ("delay.large_duty_prices", 0.0),
        ("share.annealing", 0.0),
        ("share.tree", 0.0),
        ("share.rising", 0.0),
        ("share.cores", 0.0),
        ("share.lns", 0.0),
        ("share.dives", 0.0),
        ("share.linear", 0.0),
        ("share.linear_rising", 0.0),
    ]);
    let mut above_plain = 0;
    for (seed, problem) in seeds(250).filter_map(|seed| Some((seed, with_duty_costs(seed, false)?)))
    {
        let (parameters, work_limit) = (Some(&parameters), Some(200_000));
        let outcome = solve_on(
            1,
            &problem,
            &Settings { seed, parameters, work_limit, ..Settings::default() },
        );
        assert!(outcome.bound <= exhaustive_optimum(&problem).unwrap_or(INFINITE), "seed {seed}");
        let is_optimal = proved(&problem, &outcome).0 == Status::Optimal;
        above_plain += usize::from(is_optimal && outcome.bound > plain_bound(&problem));
    }
    assert!(above_plain > 10, "{above_plain}");
}
