//! Proofs that are split between workers, on pools of a stated size.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{NogoodExchange, TreeSearch};
use crate::engine::tests::magnitude;
use crate::portfolio::{Portfolio, Status};
use crate::{Cost, Engine, Model, Options, Parameters, Solution};

const JOBS: usize = 7;

/// The least cost of giving the jobs from `job` on to the `free` people.
fn cheapest(costs: &[Cost], job: usize, free: u32) -> Cost {
    let people = (0..JOBS).filter(|person| free >> person & 1 == 1);
    let total =
        |person: usize| costs[job * JOBS + person] + cheapest(costs, job + 1, free ^ 1 << person);
    people.map(total).min().unwrap_or(0)
}

#[test]
fn a_split_proof_ends_at_the_optimum() {
    let mut parameters = Parameters::default();
    for (name, value) in
        [("tree.split_after", 0.0), ("turn.shortest", 100.0), ("turn.divisor", 1e9)]
    {
        parameters.set(name, value).unwrap();
    }
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut splits = 0;
        for seed in 0..20 {
            let (mut random, mut model) = (Random::seed_from_u64(seed), Model::new());
            let unit = magnitude(&mut random);
            let costs: Vec<Cost> =
                (0..JOBS * JOBS).map(|_| unit * random.random_range(0..10)).collect();
            let jobs = [JOBS; JOBS].map(|people| model.int_var(people));
            model.all_different(&jobs);
            for (at, &cost) in costs.iter().enumerate() {
                model.cost(cost, model.equals(jobs[at / JOBS], at % JOBS));
            }
            let exchange = NogoodExchange::new(&model);
            // Lock step hands out turns evenly, however the machine schedules its threads.
            let portfolio = Portfolio::new().parameters(&parameters).deterministic(seed % 2 == 0);
            let portfolio = (0..4).fold(portfolio, |portfolio, index| {
                let engine =
                    Engine::new(&model, &Options::new().seed(index).parameters(&parameters));
                portfolio
                    .worker(Box::new(TreeSearch::new(engine, Solution::of).splitting(&exchange)))
            });
            let outcome = pool.install(|| portfolio.run());
            let optimum = cheapest(&costs, 0, (1 << JOBS) - 1);
            assert_eq!((outcome.status, outcome.bound), (Status::Optimal, optimum), "seed {seed}");
            assert_eq!(outcome.faults, []);
            assert!(
                matches!(&outcome.propagators[..], [p] if p.name == "AllDifferent" && p.calls > 0)
            );
            splits += outcome.workers.iter().map(|worker| worker.1.splits).sum::<u64>();
        }
        assert!(splits > 20, "{splits} splits on {threads} threads");
    }
}
