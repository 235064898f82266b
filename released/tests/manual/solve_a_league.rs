use std::time::Duration;

use matchday_model::league::{League, Objective, Rule, RuleKind, Season};
use matchday_model::{Cancel, Instance, Solver, Status};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let league = League::builder()
        .teams(["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"])
        .referees(["Kim", "Lee", "Max", "Noor"])
        .season(Season::new().legs(1))
        .rule(Rule::new(RuleKind::EvenDuties).max(1))
        .minimise(Objective::Breaks, 1)
        .build()?;
    let instance = Instance::from(league);

    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    let cancel = Cancel::new(); // `cancel.cancel()` stops the solve, from any thread
    let outcome = Solver::new(&instance)
        .pool(&pool)
        .time_limit(Duration::from_secs(30))
        .cancel(cancel.clone())
        .on_progress(|progress| {
            if let Some(cost) = progress.objective() {
                println!("cost {cost} after {:?}", progress.elapsed());
            }
        })
        .solve()?;

    assert_eq!(outcome.status(), Status::Optimal);
    let score = instance.score(outcome.schedule().unwrap())?;
    assert!(score.is_valid());
    assert_eq!(score.objective, 4.into());
    Ok(())
}

#[test]
fn keeps_its_assertions() {
    main().unwrap();
}
