//! The estimates and the beam against brute force, on leagues with byes, phases, bans and separations.

use matchday_core::portfolio::Portfolio;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::beam::Beam;
use super::league::{Itinerary, League, solution};
use super::traveller::{Stop, Traveller};
use super::trips::{TripTable, least, members, ring};
use super::{JourneySearch, suits};
use crate::grid::Grid;
use crate::params::{JourneyParams, SearchParams};
use crate::problem::random::exhaustive_optimum;
use crate::problem::{
    Constraint, ConstraintKind, Cost, Division, Game, Limits, Matrix, Problem, Team,
};

fn params() -> JourneyParams {
    SearchParams::default().journeys
}

/// Directed, and without the triangle inequality.
fn distances(teams: usize, random: &mut Random) -> Matrix {
    let entries: Vec<Cost> = (0..teams * teams).map(|_| random.random_range(1..100)).collect();
    Matrix::from_fn(teams, teams, |a, b| if a == b { 0 } else { entries[a * teams + b] })
}

/// A double round robin with at most `longest` games in a row at one venue.
fn tournament(teams: usize, longest: usize, random: &mut Random) -> Problem {
    let (all, rounds) = (Vec::from_iter(0..teams), 2 * (teams.next_multiple_of(2) - 1));
    let mut problem =
        Problem { teams, rounds, games: Game::round_robin(&all, 2, 0), ..Problem::default() };
    problem.costs.team_travel = Some(distances(teams, random));
    for team in 0..teams {
        let pairs = (0..teams).filter(|&host| host != team).map(|host| (host, team)).collect();
        let (length, limits) = (longest + 1, Limits { min: 1, max: longest });
        let kind = ConstraintKind::GameWindows { team, pairs, length, limits };
        problem.constraints.push(Constraint { kind, penalty: None });
    }
    problem
}

/// With more of the rules that a beam knows.
fn varied(teams: usize, random: &mut Random) -> Problem {
    let mut problem = tournament(teams, random.random_range(2..4), random);
    let rounds = problem.rounds;
    if random.random_bool(0.4) {
        let phases = vec![0..rounds / 2, rounds / 2..rounds];
        problem.divisions = vec![Division { teams: (0..teams).collect(), phases, mirrors: vec![] }];
    }
    for (a, b) in (0..teams).flat_map(|a| (a + 1..teams).map(move |b| (a, b))) {
        let spans = [vec![random.random_range(0..rounds)]].into();
        let kind = match random.random_range(0..4) {
            0 => ConstraintKind::Matches { pairs: vec![(b, a)], spans, limits: Limits::at_most(0) },
            min => ConstraintKind::Separation { teams: [a, b], min: min - 1 },
        };
        problem.constraints.push(Constraint { kind, penalty: None });
    }
    problem
}

fn league<'a>(problem: &'a Problem, grid: &Grid) -> Option<League<'a>> {
    assert!(suits(problem, grid));
    let mut league = League::new(problem, grid);
    let ring = ring(problem.costs.team_travel.as_ref()?, problem.teams);
    for team in 0..problem.teams {
        league.travellers.push(Traveller::new((problem, grid), team, &ring, &params())?);
    }
    Some(league)
}

fn results(league: &mut League<'_>, width: usize, opening: Itinerary) -> Vec<Itinerary> {
    let (mut beam, mut random) =
        (Beam::new(league, width, opening, &params()), Random::seed_from_u64(0));
    while beam.advance(league, &mut random, &params()).is_some() {}
    beam.results(league).collect()
}

/// From `at`, with so many stops made on this trip, and exactly so many trips still to begin.
fn least_travel(distances: &Matrix, at: Team, left: u64, [stops, longest, trips]: [u32; 3]) -> f32 {
    let visit = |place: usize| {
        let after = [stops + 1, longest, trips.checked_sub(u32::from(stops == 0))?];
        let rest = (stops < longest)
            .then(|| least_travel(distances, place + 1, left ^ 1 << place, after))?;
        Some(distances[(at, place + 1)] as f32 + rest)
    };
    let back = match at {
        0 => (left == 0 && trips == 0).then_some(0.0),
        _ => {
            Some(distances[(at, 0)] as f32 + least_travel(distances, 0, left, [0, longest, trips]))
        }
    };
    least(members(left).filter_map(visit).chain(back))
}

#[test]
fn one_group_has_the_cheapest_trips_and_several_have_none_cheaper() {
    let in_groups = JourneyParams { exact_hosts: 1, group_hosts: 3, cuts: 3, ..params() };
    for seed in 0..12 {
        let (distances, longest) =
            (distances(7, &mut Random::seed_from_u64(seed)), 1 + seed as u32 % 4);
        let [exact, cut] = [params(), in_groups]
            .map(|params| TripTable::new(&distances, 0, &[1, 2, 3, 4, 5, 6], longest, &params));
        for left in 0..64_u64 {
            let fewest = left.count_ones().div_ceil(longest);
            for trips in 0..fewest + 4 {
                let expected = least_travel(&distances, 0, left, [0, longest, trips]);
                assert_eq!(exact.estimate(left, [trips; 2]), expected, "seed {seed}");
            }
            let any =
                least((0..7).map(|trips| least_travel(&distances, 0, left, [0, longest, trips])));
            assert!((any..f32::MAX).contains(&cut.estimate(left, [0, 6])), "seed {seed}");
        }
    }
}

/// Checks the estimate at every stop from here on, and returns the least travel.
fn walk(
    traveller: &mut Traveller<'_>,
    problem: &Problem,
    stop: Stop,
    [team, at, rounds]: [usize; 3],
) -> f32 {
    let distance = |to| problem.costs.team_travel.as_ref().unwrap()[(at, to)] as f32;
    let onward = (0..problem.teams).map(Some).chain([None]).filter_map(|ground| {
        let (next, to) = (traveller.after(stop, ground)?, ground.unwrap_or(at));
        Some(distance(to) + walk(traveller, problem, next, [team, to, rounds - 1]))
    });
    let travel = if rounds == 0 { distance(team) } else { least(onward) };
    assert_eq!(traveller.estimate(stop), travel);
    travel
}

#[test]
fn a_team_s_estimate_is_its_cheapest_season() {
    for seed in 0..6 {
        let problem = tournament(
            4 + seed as usize % 2,
            2 + seed as usize % 3,
            &mut Random::seed_from_u64(seed),
        );
        let traveller = &mut league(&problem, &Grid::new(&problem)).unwrap().travellers[2];
        let start = traveller.start();
        assert!(walk(traveller, &problem, start, [2, 2, problem.rounds]).is_finite());
    }
}

#[test]
fn a_beam_that_drops_nothing_finds_the_optimum() {
    let mut solved = 0;
    for seed in 0..60 {
        let problem = varied(3 + seed as usize % 2, &mut Random::seed_from_u64(seed));
        let Some(mut league) = league(&problem, &Grid::new(&problem)) else { continue };
        let found = results(&mut league, 100_000, Vec::new());
        let cost = found.first().map(|itinerary| problem.evaluate(&solution(itinerary)).unwrap());
        assert_eq!(cost, exhaustive_optimum(&problem), "seed {seed}");
        solved += usize::from(cost.is_some());
    }
    assert!(solved > 30, "{solved}");
}

#[test]
fn a_narrow_beam_keeps_the_rules_and_its_opening() {
    let mut solved = 0;
    for seed in 0..24 {
        let problem = varied(5 + seed as usize % 4, &mut Random::seed_from_u64(seed));
        let mut league = league(&problem, &Grid::new(&problem)).unwrap();
        let Some(first) = results(&mut league, 100, Vec::new()).into_iter().next() else {
            continue;
        };
        let opening = first[..problem.rounds - 3].to_vec();
        assert_eq!(league.itinerary(&solution(&first)), first);
        let again = results(&mut league, 100, opening.clone());
        assert!(again.iter().all(|itinerary| itinerary.starts_with(&opening)), "seed {seed}");
        let cost = |itinerary| problem.evaluate(&solution(itinerary)).unwrap();
        let costs: Vec<Cost> = again.iter().map(cost).collect();
        assert!(costs.is_sorted() && costs[0] <= cost(&first), "seed {seed}");
        solved += 1;
    }
    assert!(solved > 12, "{solved}");
}

#[test]
fn the_worker_offers_nothing_that_breaks_a_rule_it_cannot_see() {
    for seed in 0..8 {
        let mut problem = tournament(4, 3, &mut Random::seed_from_u64(seed));
        let kind = ConstraintKind::Venues { teams: [0, 1], rounds: vec![1, 2], same: true };
        problem.constraints.extend((seed % 2 == 1).then_some(Constraint { kind, penalty: None }));
        let (grid, params) = (Grid::new(&problem), params());
        let worker = Box::new(JourneySearch::new(&problem, &grid, &params, seed).unwrap());
        let portfolio = Portfolio::new().verifier(|solution| problem.evaluate(solution));
        let outcome = portfolio.worker(worker).deterministic(true).work_limit(300_000).run();
        assert_eq!(outcome.faults, []);
        let (cost, optimum) = (outcome.best.map(|best| best.0), exhaustive_optimum(&problem));
        assert!(seed % 2 == 1 || cost == optimum, "seed {seed}");
    }
}
