//! Whole solves of the published leagues, and the engine and its linear relaxation on their own.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode};
use matchday_core::{IntVar, LinearRelaxation, Lit, Model, Parameters};
use matchday_model::{Instance, Solver, Status};

/// Each with its optimum.
const LEAGUES: [(&str, i64); 7] = [
    ("chile-soccer", 0),
    ("chile-basketball", 0),
    ("world-league-volleyball", 174_664),
    ("small/03", 3_245),
    ("small/42", 8_686),
    ("small/50", 7_710),
    ("appointments/04", 66_174),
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

/// Referees for a double round robin: one match a round, even loads, and no team twice running.
fn appointments(teams: usize, referees: usize) -> Model {
    let (mut model, turns) = (Model::new(), teams - 1);
    // By referee and round: the two teams of each match, and whether the referee works it.
    let mut duties = vec![vec![Vec::<([usize; 2], Lit)>::new(); 2 * turns]; referees];
    for (round, step) in
        (0..2 * turns).flat_map(|round| (0..teams / 2).map(move |step| (round, step)))
    {
        let pair = [
            (round + step) % turns,
            if step == 0 { turns } else { (round + turns - step) % turns },
        ];
        let crew = model.int_var(referees);
        for (referee, season) in duties.iter_mut().enumerate() {
            let (works, host) = (model.equals(crew, referee), pair[round / turns]);
            model.cost(
                ((host * host * 31 + referee * 57 + host * referee * 13) % 200) as i64,
                works,
            );
            season[round].push((pair, works));
        }
    }
    for season in &duties {
        let among = |rounds: &[Vec<([usize; 2], Lit)>], team: Option<usize>| -> Vec<Lit> {
            let matches = rounds.iter().flatten();
            matches
                .filter(|duty| team.is_none_or(|team| duty.0.contains(&team)))
                .map(|duty| duty.1)
                .collect()
        };
        let load = teams * turns / referees;
        model.count(&among(season, None), load - 1..=load + 2);
        season.chunks(1).for_each(|round| model.count(&among(round, None), 0..=1));
        for team in (0..teams).map(Some) {
            model.count(&among(season, team), 0..=4);
            season.windows(2).for_each(|rounds| model.count(&among(rounds, team), 0..=1));
        }
    }
    model
}

/// The same steps with each width of vector, as far as the processor has it.
fn relaxation(criterion: &mut Criterion) {
    let model = appointments(20, 16);
    for lanes in [1, 8, 16] {
        let mut parameters = Parameters::default();
        parameters.set("linear.lanes", lanes.into()).expect("a width in range");
        criterion.bench_function(&format!("relaxation/{lanes} lanes"), |bencher| {
            bencher.iter(|| {
                let mut relaxation =
                    LinearRelaxation::new(black_box(&model)).parameters(&parameters);
                while !relaxation.is_solved() {
                    relaxation.improve();
                }
                assert!((1..200 * 380).contains(&relaxation.bound()));
            });
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    leagues(&mut criterion);
    engine(&mut criterion);
    relaxation(&mut criterion);
    criterion.final_summary();
}
