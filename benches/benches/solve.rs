//! Whole solves of the published leagues, and the engine on its own.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode};
use matchday_core::{IntVar, Model};
use matchday_model::{Instance, Solver, Status};

/// Each with its optimum.
const LEAGUES: [(&str, i64); 6] = [
    ("chile-soccer", 0),
    ("chile-basketball", 0),
    ("world-league-volleyball", 174_664),
    ("small/03", 3_245),
    ("small/42", 8_686),
    ("small/50", 7_710),
];

/// One seed's luck can triple a solve. A debug build only checks that the benchmarks run.
const SEEDS: u64 = if cfg!(debug_assertions) { 1 } else { 4 };

/// Far more than any of them needs, so that a lost proof fails and does not hang.
const WORK_LIMIT: u64 = 2_000_000_000;

/// Every iteration does the same work, whatever the machine, so that two runs can be compared.
fn leagues(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("prove");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, optimum) in LEAGUES {
        let path = format!("{}/../instances/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        let instance = Instance::from_path(&path).expect("the bundled leagues are valid");
        let prove = |seed| {
            let solver = Solver::new(&instance).threads(1).deterministic(true);
            let outcome = solver.work_limit(WORK_LIMIT).seed(seed).solve().expect("a valid league");
            assert_eq!(outcome.status(), Status::Optimal);
            assert_eq!(outcome.objective(), Some(optimum.into()));
        };
        group.bench_function(name, |bencher| bencher.iter(|| (0..SEEDS).for_each(prove)));
    }
    group.finish();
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
            let squares = matchday_core::Solver::new(black_box(&model)).solutions();
            assert_eq!(squares.take(10_000).count(), 10_000);
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    leagues(&mut criterion);
    engine(&mut criterion);
    criterion.final_summary();
}
