//! The plain model against the full count of a schedule, and certificates against exhaustive search.
//! One ignored test gives the same proofs to VeriPB.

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
use crate::problem::{
    Constraint, ConstraintKind, Division, Game, Limits, Load, Matrix, Problem, Venue,
};
use crate::{Settings, solve};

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
        let statement = Statement::new(problem.clone());
        let model = PlainModel::new(&statement, &|| false).unwrap();
        let (mut random, mut trial) = (Random::seed_from_u64(seed), solution.clone());
        for _ in 0..25 {
            let cost = model.values(&trial).and_then(|values| model.formula.evaluate(&values));
            assert_eq!(cost, problem.evaluate(&trial), "seed {seed}");
            verdicts[usize::from(cost.is_some())] += 1;
            solution = if cost.is_some() { trial } else { solution };
            trial = changed(&problem, solution.clone(), &mut random);
        }
    }
    assert_eq!(kinds.len(), 2 * 21 + 1, "every kind, hard and soft, but a hard route");
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

#[test]
fn the_estimate_is_no_less_than_the_size_and_not_far_above() {
    let mut ratios = Vec::new();
    for seed in seeds(800) {
        let (mut problem, _) = planted(seed, if seed % 8 < 4 { Size::Tiny } else { Size::Small });
        // Alone, no constraint can hide behind what is counted to spare for another.
        if seed % 3 > 0 && !problem.constraints.is_empty() {
            let kept = problem.constraints.swap_remove(seed as usize % problem.constraints.len());
            problem.constraints = vec![kept];
        }
        let statement = Statement::new(problem);
        let model = PlainModel::new(&statement, &|| false).unwrap();
        let estimate = plain::estimate(&statement, MOST_TERMS).unwrap();
        let built = [model.variables.len(), model.formula.row_count(), model.formula.size()];
        let estimated = [estimate.variables, estimate.rows, estimate.terms];
        let is_covered = built.iter().zip(estimated).all(|(&built, most)| built as f64 <= most);
        assert!(is_covered, "seed {seed}: {built:?} against {estimated:?}");
        let entries = built[0] + built[2];
        assert!(plain::estimate(&statement, entries - 1).is_none(), "seed {seed}");
        ratios.extend((entries > 3000).then(|| estimate.entries() / entries as f64));
    }
    ratios.sort_by(f64::total_cmp);
    let [median, worst] = [ratios[ratios.len() / 2], ratios[ratios.len() - 1]];
    assert!(median < 1.2 && worst < 4.0, "{median}, {worst}");
}

/// Is shown each certificate of a test, with the name of its case.
type Check = fn(&Certificate, &str);

fn verify(certificate: &Certificate, case: &str) {
    let checker = std::env::var_os("MATCHDAY_VERIPB").expect("MATCHDAY_VERIPB names the checker");
    let folder = tempfile::tempdir().unwrap();
    let files = ["elaborated", "model.opb", "proof"].map(|name| folder.path().join(name));
    certificate.write_model(File::create(&files[1]).unwrap()).unwrap();
    certificate.write_proof(File::create(&files[2]).unwrap()).unwrap();
    let run = Command::new(checker).arg("--elaborate").args(files).output().unwrap();
    let said = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "{case}, in {}: {said}", folder.keep().display());
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_every_proof() {
    for prove in [optima, fewest_breaks, fewest_trips, orders, even_loads, crew_places] {
        prove(verify);
    }
}

#[track_caller]
fn certified(
    statement: &Statement<'_>,
    solution: Option<&Solution>,
    bound: Cost,
    case: &str,
) -> Certificate {
    let (deadline, work_limit, cancel) = (None, Some(100_000_000), Cancel::new());
    let request = Request { solution, bound, deadline, work_limit, size_limit: u64::MAX, cancel };
    let certificate = certify(statement, &request).unwrap();
    assert_eq!((certificate.bound(), certificate.counterexample()), (bound, None), "{case}");
    certificate
}

#[track_caller]
fn prove(statement: &Statement<'_>, bound: Cost, case: &str, check: Check) -> Certificate {
    let certificate = certified(statement, None, bound, case);
    check(&certificate, case);
    certificate
}

/// So no values of the defined variables make a schedule cheaper than it is.
#[test]
fn the_model_has_the_optimum_of_exhaustive_search() {
    optima(|_, _| ());
}

fn optima(check: Check) {
    for seed in seeds(160) {
        let (mut problem, _) = planted(seed, Size::Tiny);
        if seed % 10 == 0 {
            problem = inflated(problem, seed);
        }
        let best = solve(&problem, &Settings::default()).best;
        let optimum = exhaustive_optimum(&problem).unwrap_or(INFINITE);
        let (best, case) = (best.as_ref().map(|best| &*best.1), format!("seed {seed}"));
        check(&certified(&Statement::new(problem), best, optimum, &case), &case);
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
    fewest_breaks(|_, _| ());
}

fn fewest_breaks(check: Check) {
    for (teams, legs, fewest) in [(8, 1, 6), (8, 2, 18), (7, 2, 7), (6, 3, 20)] {
        let mut problem = round_robins(teams, legs, 0);
        for team in 0..teams {
            let (spans, limits) = ([(0..problem.rounds).collect()].into(), Limits::at_most(0));
            let kind =
                ConstraintKind::Breaks { teams: vec![team], venue: Venue::Any, spans, limits };
            problem.constraints.push(Constraint { kind, penalty: Some(1) });
        }
        let mut statement = Statement::new(problem);
        let case = format!("{teams} teams, {legs} legs");
        prove(&statement, fewest, &case, check);
        statement.stated_phases = vec![0];
        prove(&statement, fewest, &format!("{case}, phased by its mirrors"), check);
        if (teams, legs) == (8, 2) {
            statement.problem.divisions[0].mirrors.clear();
            statement.stated_phases = vec![1];
            prove(&statement, 12, &format!("{case}, with a last phase that follows"), check);
        }
    }
}

#[test]
fn the_fewest_trips_are_derived() {
    fewest_trips(|_, _| ());
}

fn fewest_trips(check: Check) {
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
        let fewest = 30 + 30 / longest as Cost;
        prove(&Statement::new(problem), fewest, &format!("trips of {longest}"), check);
    }
}

#[test]
fn orders_on_teams_and_referees_are_derived() {
    orders(|_, _| ());
}

fn orders(check: Check) {
    // With four teams, each match shares a team with both matches of the next round.
    let mut problem = Problem { referees: 3, ..round_robins(4, 1, 1) };
    for team in 0..4 {
        let pairs = (0..4).flat_map(|a| (0..4).map(move |b| (a, b)));
        let pairs = pairs.filter(|&(a, b)| a != b && (a == team || b == team)).collect();
        let (spans, limits) = ([vec![0, 1], vec![1, 2]].into(), Limits::at_most(1));
        let kind = ConstraintKind::Duties { referees: vec![0, 1, 2], pairs, spans, limits };
        problem.constraints.push(Constraint { kind, penalty: None });
    }
    let mut proof = Vec::new();
    let certificate = prove(&Statement::new(problem), INFINITE, "three referees", check);
    certificate.write_proof(&mut proof).unwrap();
    let proof = String::from_utf8(proof).unwrap();
    assert!(
        proof.contains("ref1_t1_t2_r1 -> ref2_t1_t2_r1")
            && proof.contains("t1_hosts_t2_r1 -> t1_hosts_t3_r1")
    );
}

fn all_pairs(teams: usize) -> Vec<(usize, usize)> {
    (0..teams * teams).map(|at| (at / teams, at % teams)).filter(|(a, b)| a != b).collect()
}

#[test]
fn even_loads_are_counted_in_the_proof() {
    even_loads(|_, _| ());
}

/// No search could try all the ways to share these matches out.
fn even_loads(check: Check) {
    let spread = |referees: usize, max, penalty| {
        let kind =
            ConstraintKind::Spread { referees: (0..referees).collect(), load: Load::Matches, max };
        Constraint { kind, penalty }
    };
    let season =
        |referees, constraints| Problem { referees, constraints, ..round_robins(10, 1, 1) };
    let soft = prove(&Statement::new(season(7, vec![spread(7, 0, Some(5))])), 5, "soft", check);
    assert_eq!(soft.offset(), 0);
    prove(&Statement::new(season(7, vec![spread(7, 0, None)])), INFINITE, "hard", check);

    // 45 matches leave each of 9 referees just 5, though the rule lets their loads differ by 1.
    let mut priced = season(9, vec![spread(9, 1, None)]);
    let by_referee = Vec::from_iter((0..9).map(|referee| Cost::from(referee == 4)));
    priced.costs.duties =
        all_pairs(10).into_iter().map(|pair| (pair, by_referee.clone())).collect();
    prove(&Statement::new(priced), 5, "each load", check);

    let (spans, limits) = ([(0..9).collect()].into(), Limits { min: 30, max: 30 });
    let kind = ConstraintKind::Matches { pairs: all_pairs(10), spans, limits };
    let mut drawn = season(7, vec![spread(7, 0, Some(5)), Constraint { kind, penalty: None }]);
    (drawn.skip_cost, drawn.divisions) = (Some(0), Vec::new());
    prove(&Statement::new(drawn), 5, "a draw of 30 matches", check);
}

#[test]
fn a_crew_has_its_places_and_halls_condition_is_derived() {
    crew_places(|_, _| ());
}

/// Each two of three dear referees may fill a place, so every crew needs all three.
fn crew_places(check: Check) {
    let mut problem =
        Problem { referees: 9, rounds: 6, divisions: Vec::new(), ..round_robins(4, 1, 4) };
    let by_referee = Vec::from_iter((0..9).map(|referee| Cost::from(referee < 3)));
    problem.costs.duties =
        all_pairs(4).into_iter().map(|pair| (pair, by_referee.clone())).collect();
    let (referees, limits) = (vec![0, 1, 2], Limits::at_least(3));
    let kind = ConstraintKind::Crew { pairs: all_pairs(4), referees, limits };
    problem.constraints.push(Constraint { kind, penalty: None });
    let best = solve(&problem, &Settings::default()).best.unwrap().1;

    let eligible = vec![vec![0, 1], vec![1, 2], vec![0, 2], (0..9).collect()];
    let places = Some(CrewPlaces { pairs: all_pairs(4), eligible });
    let rule =
        StatedRule { label: "roles".into(), title: String::new(), constraints: 0..1, places };
    let mut statement = Statement { rules: vec![rule], ..Statement::new(problem) };
    check(&certified(&statement, Some(&best), 18, "places"), "places");

    // The constraint is no row of the model: without the places that imply it, nothing is proved.
    statement.rules[0].places.as_mut().unwrap().eligible.remove(0);
    let (deadline, work_limit, cancel) = (None, Some(100_000_000), Cancel::new());
    let request =
        Request { solution: None, bound: 18, deadline, work_limit, size_limit: u64::MAX, cancel };
    let weaker = certify(&statement, &request).unwrap();
    assert!(weaker.bound() <= 12 && weaker.counterexample().is_some());
    check(&weaker, "fewer places");
}
