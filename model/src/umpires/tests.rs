use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Instance;
use super::read::MAX_DISTANCE;
use crate::schedule::Cost;
use crate::{Solver, Status};

const FOUR_TEAMS: &str = "/* Made up in 2026. */ nTeams = 4;
dist = [ [0 1 20 300]
         [1 0 4000 50000]
         [20 4000 0 600000]
         [300 50000 600000 0] ];
opponents = [ [2 -1 4 -3]
              [3 4 -1 -2]
              [4 -3 2 -1]
              [-2 1 -4 3]
              [-3 -4 1 2]
              [-4 3 -2 1] ];";

/// The umpires work at grounds 1 2 1 4 3 2 and 3 1 3 2 4 4.
const BY_GAME: &str = "1,2,2,1,1,2,2,1,1,2,1,2\n";

#[test]
fn both_forms_of_solution_are_read_and_scored() {
    let instance = Instance::parse(FOUR_TEAMS, 2, 1).unwrap();
    let schedule = instance.parse_solution(BY_GAME).unwrap();
    assert_eq!(instance.parse_solution("1 2 1 4 3 2\r\n3 1 3 2 4 4 \n\n").unwrap(), schedule);
    let with_extras = BY_GAME.replace('\n', ",\ncost 7");
    assert_eq!(instance.parse_solution(&with_extras).unwrap(), schedule);
    assert_eq!(instance.write_solution(&schedule).unwrap(), BY_GAME);
    let score = instance.score(&schedule).unwrap();
    assert_eq!((score.violations, score.objective), (1, Cost::from(604_302 + 54_040)));
    let message = &score.broken().next().unwrap().breaches[0].message;
    assert_eq!(message, "Umpire 2 is at the ground of Team 4 in rounds 5 and 6");
}

/// [`FOUR_TEAMS`], with distances that differ by direction and go up to the limit.
fn with_random_distances(seed: u64) -> String {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut distance = || match rng.random_range(0..4) {
        0 => rng.random_range(0..9),
        1 => rng.random_range(0..=MAX_DISTANCE),
        _ => MAX_DISTANCE - rng.random_range(0..3),
    };
    let rows: Vec<[i64; 4]> = (0..4).map(|_| std::array::from_fn(|_| distance())).collect();
    format!("nTeams = 4; dist = {rows:?}; {}", &FOUR_TEAMS[FOUR_TEAMS.find("opponents").unwrap()..])
}

#[test]
fn lowering_and_search_agree_with_the_scorer_on_every_assignment() {
    let windows = [(1, 1), (2, 1), (3, 1), (1, 2), (2, 2), (99, 1), (1, 1), (2, 1)];
    let mut feasible = 0;
    for (seed, &(q1, q2)) in (0..40).zip(windows.iter().cycle()) {
        let instance = Instance::parse(&with_random_distances(seed), q1, q2).unwrap();
        let problem = instance.lower();
        let cost_of = |code: usize| {
            let round = |round: usize| if code >> round & 1 == 0 { "1,2," } else { "2,1," };
            let schedule = instance.parse_solution(&(0..6).map(round).collect::<String>()).unwrap();
            let score = instance.score(&schedule).unwrap();
            let cost = problem.evaluate(&instance.solution_of(&schedule).unwrap()).map(Cost::from);
            assert_eq!(cost, score.is_valid().then_some(score.objective), "seed {seed}");
            cost
        };
        let least = (0..1 << 6).filter_map(cost_of).min();
        let solver = Solver::new(&instance.into()).deterministic(true).work_limit(20_000_000);
        let outcome = solver.threads(1).solve().unwrap();
        let status = if least.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((outcome.status(), outcome.objective()), (status, least), "seed {seed}");
        feasible += usize::from(least.is_some());
    }
    assert!(feasible >= 10, "{feasible}");
}

#[test]
fn bad_instances_are_refused_with_line_and_cause() {
    let cases = [
        ("nTeams = 4", "nTeams = 5", 1, "even"),
        ("nTeams = 4", "nTeams = 4000", 1, "limit"),
        ("*/", "", 1, "never closed"),
        ("dist", "distance", 2, "found \"distance\""),
        ("[1 0 4000 50000]", "[1 0 4000]", 3, "3 numbers"),
        ("[1 0 4000 50000]", "[1 0 4.5 5]", 3, "whole number"),
        ("[1 0 4000 50000]", "[1 0 -4 5]", 3, "-4"),
        ("[3 4 -1 -2]", "[3 4 1 -2]", 7, "team 3 has 1"),
        ("[3 4 -1 -2]", "[0 4 -1 -2]", 7, "no other team"),
        ("[3 4 -1 -2]", "", 6, "5 rows"),
        ("1] ];", "1]", 11, "the file ends"),
    ];
    for (good, bad, line, cause) in cases {
        let error = Instance::parse(&FOUR_TEAMS.replace(good, bad), 2, 1).unwrap_err();
        assert!(error.line() == Some(line) && error.message().contains(cause), "{bad}: {error}");
    }
    assert!(Instance::parse(FOUR_TEAMS, 0, 1).is_err());
}

#[test]
fn bad_solutions_are_refused_with_their_cause() {
    let instance = Instance::parse(FOUR_TEAMS, 2, 1).unwrap();
    let cases = [
        (" \n", "empty"),
        ("1,2,2", "3 numbers"),
        ("1,2,2,1,1,2,2,1,1,2,1,3", "umpire 3"),
        ("1 2 1 4 3 2", "1 lines"),
        ("1 2 1 4 3 2\n2 1 3 2 4 4", "team 2 is not at home in round 1"),
        ("1,x", "\"x\""),
    ];
    for (text, cause) in cases {
        let error = instance.parse_solution(text).unwrap_err();
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}
