//! Solves league files at once, each on a pool of its own, until its gap is under 1%.
//!
//! `cargo run --release --example several_at_once -- instances/chile-soccer*.toml`

use std::error::Error;
use std::time::Duration;
use std::{env, thread};

use matchday_model::{Cancel, Instance, Solver};
use rayon::ThreadPoolBuilder;

fn solve(path: &str) -> Result<(), Box<dyn Error>> {
    let instance = Instance::from_path(path)?;
    let pool = ThreadPoolBuilder::new().num_threads(2).build()?;
    let good_enough = Cancel::new();
    let outcome = Solver::new(&instance)
        .pool(&pool)
        .time_limit(Duration::from_secs(20))
        .cancel(good_enough.clone())
        .on_progress(|progress| {
            if progress.gap().is_some_and(|gap| gap < 0.01) {
                good_enough.cancel();
            }
        })
        .solve()?;
    let cost = outcome.objective().map(|cost| format!(", cost {cost}")).unwrap_or_default();
    println!("{}: {}{cost}, after {:.2?}", instance.name(), outcome.status(), outcome.elapsed());
    Ok(())
}

fn main() {
    thread::scope(|scope| {
        for path in env::args().skip(1) {
            scope.spawn(move || solve(&path).unwrap_or_else(|error| eprintln!("error: {error}")));
        }
    });
}

#[test]
fn solves_a_league_file() {
    solve(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/examples/four.toml")).unwrap();
    let printed = crate::printed_by(module_path!());
    assert!(printed[0].starts_with("Four: ") && printed[0].contains(", cost 2,"), "{printed:?}");
}
