//! Races a brancher of our own against the built-in searches, on an assignment problem.

use matchday_core::{Brancher, IntVar, Lit, Model, Options, Solver, State};

const SIZE: usize = 10;

fn cost(job: usize, machine: usize) -> i64 {
    ((job * job * 7 + machine * 13 + job * machine * 5) % 23) as i64
}

/// Takes the job with the most to lose by missing its cheapest machine.
struct Regret(Vec<IntVar>);

impl Brancher for Regret {
    fn decide(&self, state: &State) -> Option<Lit> {
        let regret = |(job, &var): (usize, &IntVar)| {
            let mut open: Vec<_> = state.domain(var).values().map(|m| (cost(job, m), m)).collect();
            open.sort_unstable();
            Some((open.get(1)?.0 - open[0].0, state.literals(var)[open[0].1]))
        };
        self.0.iter().enumerate().filter_map(regret).max().map(|(_, cheapest)| cheapest)
    }
}

fn main() {
    let mut model = Model::new();
    let jobs: Vec<IntVar> = (0..SIZE).map(|_| model.int_var(SIZE)).collect();
    model.all_different(&jobs);
    for (job, &var) in jobs.iter().enumerate() {
        (0..SIZE).for_each(|machine| model.cost(cost(job, machine), model.equals(var, machine)));
    }

    let outcome =
        Solver::new(&model).strategy("regret", Options::new().brancher(Regret(jobs))).solve();
    println!("{:?} at {}", outcome.status, outcome.bound);
    for (name, stats) in &outcome.workers {
        println!("{name:8} {:7} nodes {:7} conflicts", stats.nodes, stats.conflicts);
    }
}

#[test]
fn proves_the_cheapest_assignment() {
    main();
    let printed = crate::printed_by(module_path!());
    assert_eq!(printed[0], "Optimal at 26");
    assert!(printed.iter().any(|line| line.starts_with("regret")), "{printed:?}");
}
