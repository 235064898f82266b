//! Each propagator against brute force, on its own.

use std::sync::Arc;

use matchday_core::{Answer, Audit, Cost, Engine, IntVar, Lit, Model, Options};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{CarryOver, CrewLink, PatternSet, Route};
use crate::problem::Matrix;

fn check(model: &Model, vars: &[IntVar], meaning: impl Fn(&[usize]) -> Option<Cost>) {
    (0..3).for_each(|seed| Audit::new(model, vars).seed(seed).run(&meaning).unwrap());
}

fn random_matrix(random: &mut Random) -> Matrix {
    let entries: Vec<Cost> =
        (0..9).map(|_| random.random_range(0..9) << [0, 41][random.random_range(0..2)]).collect();
    Matrix::from_fn(3, 3, |row, column| entries[3 * row + column])
}

#[test]
fn a_route_costs_its_legs() {
    for seed in 0..10 {
        let (mut random, mut model) = (Random::seed_from_u64(seed), Model::new());
        let (distances, base) =
            (Arc::new(random_matrix(&mut random)), (seed % 2 == 0).then_some(1));
        let stops: Vec<IntVar> = (0..4).map(|_| model.int_var(4)).collect();
        Route::post(&mut model, stops.clone(), base, &distances);
        check(&model, &stops, |values| {
            let visited = values.iter().copied().filter(|&ground| ground < 3);
            let grounds: Vec<usize> = base.into_iter().chain(visited).chain(base).collect();
            Some(grounds.windows(2).map(|leg| distances[(leg[0], leg[1])]).sum())
        });
    }
}

#[test]
fn carry_over_costs_the_squares_of_its_effects() {
    for seed in 0..3 {
        let (mut random, mut model) = (Random::seed_from_u64(seed), Model::new());
        let weights = random_matrix(&mut random);
        let vars: Vec<IntVar> = (0..5).map(|_| model.int_var(4)).collect();
        CarryOver::post(
            &mut model,
            vec![vars[..3].to_vec(), vars[3..].to_vec(), Vec::new()],
            &weights,
            0,
        );
        check(&model, &vars, |values| {
            let mut effects = [0; 9];
            for season in values.chunks(3) {
                let met: Vec<usize> = season.iter().copied().filter(|&team| team < 3).collect();
                (0..met.len()).for_each(|at| effects[3 * met[at] + met[(at + 1) % met.len()]] += 1);
            }
            Some((0..9).map(|at| weights[(at / 3, at % 3)] * effects[at] * effects[at]).sum())
        });
    }
}

#[test]
fn a_team_sees_the_crew_of_the_game_that_it_plays() {
    let mut model = Model::new();
    // Two crews and two teams' rounds as sets of two referees, then each round's game, if any.
    let members: Vec<IntVar> = (0..8).map(|_| model.int_var(2)).collect();
    let sets: Vec<_> = members
        .chunks(2)
        .map(|two| model.set_of(&[model.equals(two[0], 1), model.equals(two[1], 1)]))
        .collect();
    let games = [model.int_var(3), model.int_var(3)];
    let mut link = CrewLink::new(sets[..2].to_vec());
    for (&seen, game) in sets[2..].iter().zip(games) {
        link.add_round(seen, &[(0, model.equals(game, 0)), (1, model.equals(game, 1))]);
    }
    model.propagator(link);
    check(&model, &[&members[..], &games].concat(), |values| {
        let set = |at: usize| &values[2 * at..][..2];
        (0..2)
            .all(|entry| values[8 + entry] == 2 || set(values[8 + entry]) == set(2 + entry))
            .then_some(0)
    });
}

#[test]
fn patterns_fail_only_when_some_teams_have_no_room_to_meet() {
    let mut random = Random::seed_from_u64(0);
    let mut model = Model::new();
    let at_home: Vec<Vec<Lit>> =
        (0..6).map(|_| (0..5).map(|_| model.bool_var()).collect()).collect();
    model.propagator(PatternSet::new(at_home.clone(), 1));
    let (mut engine, mut refuted) = (Engine::new(&model, &Options::new()), 0);
    for _ in 0..2_000 {
        let patterns: Vec<u32> = (0..6).map(|_| random.random_range(0..32)).collect();
        let has_room = |set: u32| {
            let size = set.count_ones();
            let hosts = |round: u32| {
                (0..6usize).map(|team| set >> team & patterns[team] >> round & 1).sum::<u32>()
            };
            2 * (0..5).map(|round| hosts(round).min(size - hosts(round))).sum::<u32>()
                >= size * (size - 1)
        };
        let lits: Vec<Lit> = (0..30)
            .map(|at| at_home[at / 5][at % 5].is(patterns[at / 5] >> (at % 5) & 1 == 1))
            .collect();
        if engine.search(&lits, |_| true) != Answer::Found {
            assert!(!(1..64).all(has_room), "{patterns:?}");
            refuted += 1;
        }
    }
    assert!(refuted > 500, "two equal patterns are common, and always refuted");
}
