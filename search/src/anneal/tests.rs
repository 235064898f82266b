use std::sync::LazyLock;

use matchday_core::portfolio::{Outcome, Portfolio};

use super::early_reject::EarlyReject;
use super::evaluator::Subject;
use super::moves::{Move, PackingMove};
use super::rng::Rng;
use super::rules::Scope;
use super::start::{Circles, Returns};
use super::state::State;
use crate::params::AnnealParams;
use crate::problem::random::{
    Size, exhaustive_optimum, planted_problem, planted_timetable, random_problem,
};
use crate::problem::{
    ConstraintKind, Cost, Game, Limits, Matrix, Problem, Season, Solution, Venue,
};
use crate::relaxation::fixture_alone;

static PARAMS: LazyLock<AnnealParams> = LazyLock::new(|| {
    // It steers without costing, so a move's price would differ from its change in cost.
    let mut params = AnnealParams::default();
    params.bookings.spread_guide = 0.0;
    params
});

fn anneal(problem: &Problem, seed: u64, work: u64, bound: Option<Cost>) -> Outcome<Solution> {
    let portfolio = Portfolio::new().deterministic(true).work_limit(work);
    let portfolio = bound.into_iter().fold(portfolio, Portfolio::bound);
    portfolio.worker(super::worker(problem, super::Task::Improve, &PARAMS, seed, 0).unwrap()).run()
}

/// Compares the running counts with a count from nothing.
fn audit<const W: usize>(state: &mut State<'_, W>, context: &str) {
    let (problem, solution) = (state.problem, state.solution());
    let Some(season) = Season::new(problem, &solution) else {
        // Only the bookings let a referee have too many duties, or a match no slot.
        let is_plain = |&term: &_| matches!(state.evaluator.source(term).subject, Subject::Other);
        assert!(
            state.bookings.is_some() && state.evaluator.broken.iter().any(is_plain),
            "{context}"
        );
        return;
    };
    let skipped = problem.games.len() as Cost - solution.matches.len() as Cost;
    let mut cost = season.objective() + skipped * problem.skip_cost.unwrap_or(0);
    let (mut broken, mut is_whole) = (vec![0; problem.constraints.len()], true);
    for &term in &state.evaluator.broken {
        match state.evaluator.source(term).subject {
            Subject::Constraint(at, _) => broken[at as usize] += state.evaluator.units(term),
            _ => is_whole = false,
        }
    }
    for (constraint, found) in problem.constraints.iter().zip(broken) {
        let units = season.violation(&constraint.kind);
        cost += units * constraint.penalty.unwrap_or(0);
        let expected = if constraint.is_hard() { units } else { 0 };
        // The bookings measure a spread by all its loads.
        let is_spread = matches!(constraint.kind, ConstraintKind::Spread { .. });
        let most = if is_spread && state.bookings.is_some() { 1 } else { Cost::MAX };
        assert_eq!(found.min(most), expected.min(most), "{context}: {constraint:?}");
    }
    assert_eq!(state.evaluator.cost, cost, "{context}");
    let unconstrained = Problem { constraints: Vec::new(), ..problem.clone() };
    assert_eq!(unconstrained.evaluate(&solution).is_some(), is_whole, "{context}");
    assert_eq!(
        problem.evaluate(&solution).is_some(),
        state.evaluator.broken.is_empty(),
        "{context}"
    );
}

fn any_early_reject(rng: &mut Rng) -> EarlyReject {
    let mut early_reject = EarlyReject::open();
    early_reject.reset([0.0, 3.0, 1e9][rng.below(3)]);
    early_reject.slack = early_reject.slack.map(|_| [0.0, 1e9, 1e9][rng.below(3)]);
    early_reject
}

/// Tries every kind of move, accepting some and giving others up at each tier. Returns how many
/// of each kind were made.
fn wander<const W: usize>(problem: &Problem, seed: u64) -> Vec<usize> {
    let mut state =
        State::<W>::new(problem, &PARAMS, Scope::Everything, Rng::new(seed, 0), &|| false).unwrap();
    let starts =
        [None, None, Some(Returns::Mirrored), Some(Returns::Inverted), Some(Returns::AtOnce)];
    let circles = |returns| Circles { returns, starter_steps: seed % 3 * 100 };
    let fresh = state.fresh(starts[seed as usize % 5].map(circles), &|| false);
    state.load(&fresh, &|| false);
    audit(&mut state, &format!("seed {seed}, at the start"));
    let mut made = vec![0; Move::all(&PARAMS).len()];
    for (position, (kind, _)) in Move::all(&PARAMS).into_iter().enumerate().cycle().take(110) {
        for _ in 0..4 {
            let mut early_reject = any_early_reject(&mut state.rng);
            let (before, round) = (state.evaluator.cost, state.rng.below(problem.rounds));
            let delta = match kind {
                _ if !kind.suits(&state.fixture) => None,
                Move::Fixture(kind) => {
                    let team = state.rng.below(problem.teams);
                    state.move_matches(kind, team, round, &mut early_reject)
                }
                Move::Referees(kind) if problem.referees > 1 => {
                    let referee = state.rng.below(problem.referees);
                    state.move_referees(kind, referee, round, &mut early_reject)
                }
                Move::Referees(_) => None,
                Move::Bookings(kind) if state.bookings.as_ref().is_some_and(|b| b.suits(kind)) => {
                    state.move_bookings(kind, round % 2 == 0, &early_reject)
                }
                Move::Bookings(_) => None,
            };
            assert_eq!(delta.unwrap_or(0.0), (state.evaluator.cost - before) as f64, "seed {seed}");
            made[position] += usize::from(delta.is_some());
        }
        audit(&mut state, &format!("seed {seed}, after {kind:?}"));
    }
    made
}

#[test]
fn every_move_keeps_the_structure_and_the_counts() {
    let mut made = vec![0; Move::all(&PARAMS).len()];
    for seed in 0..350 {
        let size = [Size::Tiny, Size::Small, Size::Medium][seed as usize % 3];
        let problem =
            if seed < 150 { random_problem(seed, size) } else { planted_timetable(seed, size).0 };
        made.iter_mut().zip(wander::<1>(&problem, seed)).for_each(|(total, more)| *total += more);
    }
    assert!(made.iter().all(|&count| count > 50), "{made:?}");
}

/// Random moves open the packing, and moves that pay close it again. Whenever it is whole its counts
/// must be those of its schedule, and its prices must add up to nothing.
#[test]
fn a_packing_keeps_the_counts() {
    let kinds = PackingMove::all(&PARAMS.packing).map(|(kind, _)| kind);
    let (mut made, mut closed) = (kinds.map(|_| 0), 0);
    for seed in 0..200 {
        let problem =
            random_problem(seed, [Size::Tiny, Size::Small, Size::Medium][seed as usize % 3]);
        let problem = fixture_alone(&problem);
        let mut state =
            State::<1>::new(&problem, &PARAMS, Scope::Everything, Rng::new(seed, 0), &|| false)
                .unwrap();
        if !state.can_pack() {
            continue;
        }
        let start =
            if seed % 2 == 0 { state.pinned(&|| false) } else { state.fresh(None, &|| false) };
        state.load(&start, &|| false);
        state.start_packing();
        state.reprice_vacancies([1e3, 0.0]);
        let mut last_whole = None;
        let mut paid = 0.0;
        for step in 0..4_000 {
            let at = state.rng.below(kinds.len());
            let (team, round) = (state.rng.below(problem.teams), state.rng.below(problem.rounds));
            let (mut early_reject, missing) =
                (any_early_reject(&mut state.rng), state.fixture.missing);
            let is_opening = matches!(
                kinds[at],
                PackingMove::Eject | PackingMove::ShiftBreak | PackingMove::Mend
            ) || matches!(
                kinds[at],
                PackingMove::Place { vacant: false, .. } | PackingMove::Fill { vacant: false }
            );
            if is_opening && missing > 1 && step % 50 > 0 {
                continue;
            }
            let Some(delta) = state.pack(kinds[at], team, round, &mut early_reject) else {
                continue;
            };
            (made[at], paid) = (made[at] + 1, paid + delta);
            if state.fixture.missing == 0 && missing > 0 {
                audit(&mut state, &format!("seed {seed}, after {:?}", kinds[at]));
                let priced = paid - state.evaluator.cost as f64;
                assert!((priced - *last_whole.get_or_insert(priced)).abs() < 1e-3, "seed {seed}");
                closed += 1;
            }
        }
        let left = state.solution();
        state.load(&left, &|| false);
        audit(&mut state, &format!("seed {seed}, after the packing"));
    }
    assert!(closed > 1_000 && made.iter().all(|&count| count > 50), "{closed} {made:?}");
}

#[test]
fn starters_reach_the_known_carry_over_values() {
    for (teams, known) in [(4, 12), (6, 60), (8, 56), (10, 108), (14, 234), (16, 240)] {
        let games = Game::round_robin(&Vec::from_iter(0..teams), 1, 0);
        let mut problem = Problem { teams, rounds: teams - 1, games, ..Problem::default() };
        problem.costs.carry_over = Some(Matrix::from_fn(teams, teams, |_, _| 1));
        let mut state =
            State::<1>::new(&problem, &PARAMS, Scope::Hard, Rng::new(0, 0), &|| false).unwrap();
        let circles = Circles { returns: Returns::Mirrored, starter_steps: 1_000_000 };
        assert_eq!(problem.evaluate(&state.fresh(Some(circles), &|| false)), Some(known));
    }
}

#[test]
fn long_seasons_keep_the_counts() {
    for seed in 0..20 {
        let mut problem = random_problem(seed, Size::Small);
        // Without phases, matches spread over the added rounds, and so over both words.
        problem.rounds += 70;
        problem.divisions.iter_mut().for_each(|division| division.phases.clear());
        wander::<2>(&problem, seed);
        if seed < 3 {
            problem.rounds += 1_900;
            wander::<32>(&problem, seed);
        }
    }
}

#[test]
fn the_circle_method_has_the_fewest_breaks() {
    for teams in [6, 8, 14, 20] {
        let (all, leg): (Vec<usize>, _) = ((0..teams).collect(), teams - 1);
        let (games, rounds) = (Game::round_robin(&all, 2, 0), 2 * leg);
        let problem = Problem { teams, rounds, games, ..Problem::default() };
        let (spans, limits) = ([(0..rounds).collect()].into(), Limits::at_most(0));
        let breaks = ConstraintKind::Breaks { teams: all, venue: Venue::Any, spans, limits };
        let mut state =
            State::<1>::new(&problem, &PARAMS, Scope::Hard, Rng::new(0, 0), &|| false).unwrap();
        for (returns, fewest) in [
            (Returns::Mirrored, 3 * teams - 6),
            (Returns::Inverted, 2 * teams - 4),
            (Returns::AtOnce, teams - 2),
        ] {
            let circles = state.fresh(Some(Circles { returns, starter_steps: 0 }), &|| false);
            assert_eq!(problem.evaluate(&circles), Some(0));
            assert_eq!(Season::new(&problem, &circles).unwrap().violation(&breaks), fewest as Cost);
        }
    }
}

#[test]
fn tiny_problems_are_solved_to_optimality() {
    for seed in 0..200 {
        let problem = random_problem(seed, Size::Tiny);
        let optimum = exhaustive_optimum(&problem);
        let work = if optimum.is_some() { 3_000_000 } else { 20_000 };
        let best = anneal(&problem, seed, work, optimum).best;
        assert_eq!(best.as_ref().map(|(cost, _)| *cost), optimum, "seed {seed}");
        assert_eq!(best.and_then(|(_, solution)| problem.evaluate(&solution)), optimum);
    }
}

#[test]
fn tiny_timetables_are_solved_to_optimality() {
    for seed in 0..150 {
        let problem = planted_timetable(seed, Size::Tiny).0;
        let optimum = exhaustive_optimum(&problem);
        let work = if optimum.is_some() { 3_000_000 } else { 20_000 };
        let best = anneal(&problem, seed, work, optimum).best;
        assert_eq!(best.as_ref().map(|(cost, _)| *cost), optimum, "seed {seed}");
        assert_eq!(best.and_then(|(_, solution)| problem.evaluate(&solution)), optimum);
    }
}

#[test]
fn planted_schedules_are_matched_or_beaten() {
    for seed in 0..60 {
        let (problem, planted) = planted_problem(seed, Size::Medium);
        let Some(target) = problem.evaluate(&planted) else { continue };
        let best = anneal(&problem, seed, 100_000_000, Some(target)).best;
        assert!(best.is_some_and(|(cost, _)| cost <= target), "seed {seed}");
    }
}

#[test]
fn a_seed_repeats_its_run() {
    let problem = random_problem(3, Size::Medium);
    let [first, second] = [7, 7].map(|seed| anneal(&problem, seed, 200_000, None));
    assert!(first.best.is_some());
    assert_eq!((first.best, first.workers), (second.best, second.workers));
}
