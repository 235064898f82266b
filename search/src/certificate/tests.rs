//! The plain model against the full count of a schedule, and certificates against exhaustive search.
//! If `MATCHDAY_VERIPB` names the checker, it is given every proof as well.

use std::collections::HashSet;
use std::fs::File;
use std::mem::discriminant;
use std::process::Command;

use matchday_core::INFINITE;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;
use crate::problem::random::{
    Size, exhaustive_optimum, inflated, planted_problem, planted_timetable,
};
use crate::problem::{Constraint, ConstraintKind, Division, Game, Limits, Matrix, Venue};
use crate::{Settings, solve};

fn no_captions() -> Captions<'static> {
    Captions { preamble: Box::new(|_| Vec::new()), rules: Vec::new() }
}

fn planted(seed: u64, size: Size) -> (Problem, Solution) {
    if seed.is_multiple_of(2) { planted_problem(seed, size) } else { planted_timetable(seed, size) }
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("MATCHDAY_SEEDS").map_or(1, |times| times.parse().unwrap())
}

/// One change, which may or may not leave a season.
fn changed(problem: &Problem, mut solution: Solution, random: &mut Random) -> Solution {
    let (matches, rounds) =
        (&mut solution.matches, [0; 2].map(|_| random.random_range(0..problem.rounds)));
    if matches.is_empty() {
        return solution;
    }
    let at = random.random_range(0..matches.len());
    match random.random_range(0..9) {
        0 => drop(matches.swap_remove(at)),
        1 => matches[at].round = rounds[0],
        2 | 3 => (matches[at].home, matches[at].away) = (matches[at].away, matches[at].home),
        4 | 5 => (matches.iter_mut().filter(|placed| rounds.contains(&placed.round)))
            .for_each(|placed| placed.round = rounds[0] + rounds[1] - placed.round),
        6 => matches[at].crew.reverse(),
        7 => matches[at]
            .crew
            .iter_mut()
            .take(1)
            .for_each(|first| *first = random.random_range(0..problem.referees)),
        _ => matches[at].slot += usize::from(problem.timetable.is_some()),
    }
    for (placed, timetable) in matches.iter_mut().zip(problem.timetable.iter().cycle()) {
        let offered = timetable.offered(placed.pair(), placed.round);
        if !offered.contains(&placed.slot) && !offered.is_empty() {
            placed.slot = offered[random.random_range(0..offered.len())];
        }
    }
    solution
}

#[test]
fn a_schedule_satisfies_the_model_at_its_cost_and_a_spoiled_one_does_not() {
    let (mut kinds, mut verdicts) = (HashSet::new(), [0; 2]);
    for seed in seeds(240) {
        let (mut problem, mut solution) =
            planted(seed, if seed % 8 < 6 { Size::Tiny } else { Size::Small });
        if seed % 3 == 0 {
            problem
                .constraints
                .iter_mut()
                .for_each(|constraint| constraint.penalty = constraint.penalty.or(Some(7)));
        }
        kinds.extend(problem.constraints.iter().map(|c| (discriminant(&c.kind), c.is_hard())));
        let model = PlainModel::new(&problem, &no_captions(), MOST_TERMS, &|| false).unwrap();
        let (mut random, mut trial) = (Random::seed_from_u64(seed), solution.clone());
        for _ in 0..25 {
            let cost = model.values(&trial).and_then(|values| model.formula.evaluate(&values));
            assert_eq!(cost, problem.evaluate(&trial), "seed {seed}");
            verdicts[usize::from(cost.is_some())] += 1;
            solution = if cost.is_some() { trial } else { solution };
            trial = changed(&problem, solution.clone(), &mut random);
        }
    }
    assert_eq!(kinds.len(), 2 * 20, "every kind, hard and soft");
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

/// Returns the text of the proof.
#[track_caller]
fn assert_certified(
    problem: &Problem,
    solution: Option<&Solution>,
    bound: Cost,
    case: &str,
) -> String {
    let (deadline, work_limit, cancel) = (None, Some(100_000_000), Cancel::new());
    let request = Request { solution, bound, deadline, work_limit, size_limit: u64::MAX, cancel };
    let (certificate, mut text) = (certify(problem, &no_captions(), &request).unwrap(), Vec::new());
    assert_eq!((certificate.bound(), certificate.counterexample()), (bound, None), "{case}");
    certificate.write_proof(&mut text).unwrap();
    if let Some(checker) = std::env::var_os("MATCHDAY_VERIPB") {
        let folder = tempfile::tempdir().unwrap();
        let files = ["elaborated", "model.opb", "proof"].map(|name| folder.path().join(name));
        certificate.write_model(File::create(&files[1]).unwrap()).unwrap();
        std::fs::write(&files[2], &text).unwrap();
        let run = Command::new(checker).arg("--elaborate").args(files).output().unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert!(run.status.success(), "{case}, in {}: {said}", folder.keep().display());
    }
    String::from_utf8(text).unwrap()
}

/// So no values of the defined variables make a schedule cheaper than it is.
#[test]
fn the_model_has_the_optimum_of_exhaustive_search() {
    for seed in seeds(160) {
        let (mut problem, _) = planted(seed, Size::Tiny);
        if seed % 10 == 0 {
            problem = inflated(problem, seed);
        }
        let best = solve(&problem, &Settings::default()).best;
        let optimum = exhaustive_optimum(&problem).unwrap_or(INFINITE);
        assert_certified(
            &problem,
            best.as_ref().map(|best| &*best.1),
            optimum,
            &format!("seed {seed}"),
        );
    }
}

fn round_robins(teams: usize, legs: usize, crew: usize) -> Problem {
    let (all, leg): (Vec<usize>, _) = ((0..teams).collect(), teams - 1 + teams % 2);
    let phases = (0..legs).map(|at| at * leg..(at + 1) * leg).collect();
    let mirrors = (leg..legs * leg).map(|round| (round - leg, round)).collect();
    let games = Game::round_robin(&all, legs, crew);
    let divisions = vec![Division { teams: all, phases, mirrors }];
    Problem { teams, rounds: legs * leg, games, divisions, ..Problem::default() }
}

#[test]
fn the_fewest_breaks_are_derived() {
    for (teams, legs, fewest) in [(8, 1, 6), (8, 2, 18), (7, 2, 7), (6, 3, 20)] {
        let mut problem = round_robins(teams, legs, 0);
        for team in 0..teams {
            let (spans, limits) = ([(0..problem.rounds).collect()].into(), Limits::at_most(0));
            let kind =
                ConstraintKind::Breaks { teams: vec![team], venue: Venue::Any, spans, limits };
            problem.constraints.push(Constraint { kind, penalty: Some(1) });
        }
        assert_certified(&problem, None, fewest, &format!("{teams} teams, {legs} legs"));
    }
}

#[test]
fn the_fewest_trips_are_derived() {
    // All grounds are 1 apart, so a team travels its 5 away games and one more for each trip.
    for longest in [2, 3] {
        let mut problem = round_robins(6, 2, 0);
        problem.costs.team_travel = Some(Matrix::from_fn(6, 6, |a, b| Cost::from(a != b)));
        for team in 0..6 {
            let pairs = (0..6).filter(|&host| host != team).map(|host| (host, team)).collect();
            let (length, limits) = (longest + 1, Limits::at_most(longest));
            let kind = ConstraintKind::GameWindows { team, pairs, length, limits };
            problem.constraints.push(Constraint { kind, penalty: None });
        }
        assert_certified(&problem, None, 30 + 30 / longest as Cost, &format!("trips of {longest}"));
    }
}

#[test]
fn orders_on_teams_and_referees_are_derived() {
    // With four teams, each match shares a team with both matches of the next round.
    let mut problem = Problem { referees: 3, ..round_robins(4, 1, 1) };
    for team in 0..4 {
        let pairs = (0..4).flat_map(|a| (0..4).map(move |b| (a, b)));
        let pairs = pairs.filter(|&(a, b)| a != b && (a == team || b == team)).collect();
        let (spans, limits) = ([vec![0, 1], vec![1, 2]].into(), Limits::at_most(1));
        let kind = ConstraintKind::Duties { referees: vec![0, 1, 2], pairs, spans, limits };
        problem.constraints.push(Constraint { kind, penalty: None });
    }
    let proof = assert_certified(&problem, None, INFINITE, "three referees");
    assert!(
        proof.contains("ref1_t1_t2_r1 -> ref2_t1_t2_r1")
            && proof.contains("t1_hosts_t2_r1 -> t1_hosts_t3_r1")
    );
}
