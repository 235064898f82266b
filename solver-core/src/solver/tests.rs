//! The listing and the callback against brute force, and the limits without waiting for a clock.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;
use crate::portfolio::Status;
use crate::{Brancher, FirstFail, Guidance, IntVar, LinearRelaxation, State};

const VARS: usize = 4;
const VALUES: usize = 4;

type Tuple = [usize; VARS];

/// A model, and by brute force its solutions in order, each with its cost.
fn random_model(seed: u64) -> (Model, [IntVar; VARS], Vec<(Tuple, Cost)>) {
    let (mut random, mut model) = (Random::seed_from_u64(seed), Model::new());
    let vars = [(); VARS].map(|()| model.int_var(VALUES));
    let mut table = || vars.map(|_| [(); VALUES].map(|()| random.random_range(-3..12)));
    let (costs, weights, capacity) = (table(), [table(), table()], seed as Cost % 20);
    let cells = (0..VARS).flat_map(|var| (0..VALUES).map(move |value| (var, value)));
    let terms = |model: &Model, table: &[[Cost; VALUES]]| -> Vec<(Cost, Lit)> {
        cells.clone().map(|(at, value)| (table[at][value], model.equals(vars[at], value))).collect()
    };
    terms(&model, &costs).into_iter().for_each(|(cost, lit)| model.cost(cost, lit));
    weights.iter().for_each(|table| model.sum_at_most(terms(&model, table), capacity));
    model.all_different(&vars[..3]);

    let sum = |table: &[[Cost; VALUES]], tuple: Tuple| -> Cost {
        table.iter().zip(tuple).map(|(row, value)| row[value]).sum()
    };
    let digits = |code: usize| [3, 2, 1, 0].map(|place| code / VALUES.pow(place) % VALUES);
    let solutions = (0..VALUES.pow(VARS as u32))
        .map(digits)
        .filter(|&[a, b, c, _]| a != b && b != c && a != c)
        .filter(|&tuple| weights.iter().all(|table| sum(table, tuple) <= capacity));
    let solutions = solutions.map(|tuple| (tuple, sum(&costs, tuple))).collect();
    (model, vars, solutions)
}

fn read(solution: &Solution, vars: [IntVar; VARS]) -> (Tuple, Cost) {
    (vars.map(|var| solution.value(var)), solution.cost())
}

#[test]
fn every_setting_lists_the_solutions_of_brute_force() {
    let (mut reordered, mut empty) = ([0; 4], 0);
    let mut noisy = Parameters::default();
    noisy.set("vsids.noise", 1.0).unwrap();
    for seed in 0..100 {
        let (model, vars, expected) = random_model(seed);
        let list = |solver: Solver<'_>| {
            let mut solutions = solver.time_limit(Duration::MAX).solutions();
            assert!(!solutions.is_complete());
            let listed = Vec::from_iter(solutions.by_ref().map(|found| read(&found, vars)));
            assert!(solutions.is_complete() && solutions.next().is_none(), "seed {seed}");
            let mut sorted = listed.clone();
            sorted.sort_unstable();
            assert_eq!(sorted, expected, "seed {seed}");
            listed
        };
        let new = || Solver::new(&model).parameters(&noisy);
        let relaxation = LinearRelaxation::new(&model).into();
        let settings = [
            new().seed(seed + 1),
            new().parameters(&Parameters::default()),
            new().strategy("first-fail", Options::new().brancher(FirstFail::new(vars))),
            new().strategy("linear", Options::new().relaxation(relaxation, Guidance::Prove)),
        ];
        let usual = list(new());
        for (count, solver) in reordered.iter_mut().zip(settings) {
            *count += usize::from(list(solver) != usual);
        }
        empty += usize::from(expected.is_empty());
    }
    assert!(reordered.iter().all(|&count| count > 10) && empty > 5, "{reordered:?}, {empty}");
}

#[test]
fn the_callback_gets_ever_cheaper_solutions_down_to_the_optimum() {
    let mut longest = 0;
    for (seed, is_listing) in (0..100).flat_map(|seed| [(seed, false), (seed, true)]) {
        let ((model, vars, expected), mut seen) = (random_model(seed), Vec::new());
        let solver = Solver::new(&model).on_solution(|cost, solution| {
            assert!(expected.contains(&(read(solution, vars).0, cost)), "seed {seed}");
            seen.push(cost);
        });
        let best = match is_listing {
            true => solver.solutions().map(|solution| solution.cost()).min(),
            false => solver.solve().best.map(|best| best.0),
        };
        assert!(seen.is_sorted_by(|earlier, later| earlier > later), "seed {seed}: {seen:?}");
        let optimum = expected.iter().map(|solution| solution.1).min();
        assert_eq!([seen.last().copied(), best], [optimum; 2], "seed {seed}");
        longest = longest.max(seen.len());
    }
    assert!(longest > 2);
}

#[test]
fn a_limit_ends_the_listing_as_incomplete() {
    let (model, _, expected) = random_model(19);
    assert!(expected.len() > 2);
    let mut late = Solver::new(&model).time_limit(Duration::ZERO).solutions();
    assert!(late.next().is_none() && !late.is_complete());

    let cancel = Cancel::new();
    let mut solutions = Solver::new(&model).cancel(cancel.clone()).solutions();
    assert_eq!(solutions.by_ref().inspect(|_| cancel.cancel()).count(), 1);
    assert!(!solutions.is_complete());
}

/// Cancels at its hundredth decision, and fails if the search goes on for long after.
struct CancelLater(Cancel, AtomicUsize);

impl Brancher for CancelLater {
    fn decide(&self, _: &State) -> Option<Lit> {
        let decisions = self.1.fetch_add(1, Relaxed);
        assert!(decisions < 100_000, "the search ignores the handle");
        (decisions == 100).then(|| self.0.cancel());
        None
    }
}

#[test]
fn a_cancel_stops_the_search_for_the_next_solution() {
    // Backtracking takes about 19! steps to see that 20 pigeons do not fit in 19 holes.
    let mut model = Model::new();
    let pigeons = [(); 20].map(|()| model.int_var(19));
    for hole in 0..19 {
        model.count(&pigeons.map(|pigeon| model.equals(pigeon, hole)), 0..=1);
    }
    let solver = || {
        let cancel = Cancel::new();
        let options = Options::new().brancher(CancelLater(cancel.clone(), AtomicUsize::new(0)));
        Solver::new(&model).strategy("cancel", options).cancel(cancel)
    };
    let mut solutions = solver().solutions();
    assert!(solutions.next().is_none() && !solutions.is_complete());
    assert_eq!(solver().solve().status, Status::Unknown);
}
