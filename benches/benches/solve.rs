//! Whole solves of the published leagues, and the engine on its own.

use std::hint::black_box;

use criterion::Criterion;
use matchday_core::{IntVar, Model};
use matchday_model::{Instance, Solver, Status};

const LEAGUES: [&str; 6] = [
    "chile-soccer",
    "chile-basketball",
    "world-league-volleyball",
    "small/03",
    "small/42",
    "small/50",
];

/// Each iteration has a new seed, so the mean is over seeds.
fn leagues(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("prove");
    group.sample_size(10);
    for name in LEAGUES {
        let path = format!("{}/../instances/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        let instance = Instance::from_path(&path).expect("the bundled leagues are valid");
        let mut seed = 0;
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                seed += 1;
                let outcome = Solver::new(&instance).seed(seed).solve().expect("a valid league");
                assert_eq!(outcome.status(), Status::Optimal);
            });
        });
    }
}

fn latin_square(order: usize) -> Model {
    let mut model = Model::new();
    let cells: Vec<IntVar> = (0..order * order).map(|_| model.int_var(order)).collect();
    for line in 0..order {
        model.all_different(&cells[line * order..][..order]);
        model.all_different(&cells[line..].iter().step_by(order).copied().collect::<Vec<_>>());
    }
    model
}

fn engine(criterion: &mut Criterion) {
    let model = latin_square(8);
    criterion.bench_function("engine/10,000 latin squares", |bencher| {
        bencher.iter(|| {
            matchday_core::Solver::new(black_box(&model)).solutions().take(10_000).count()
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    leagues(&mut criterion);
    engine(&mut criterion);
    criterion.final_summary();
}
