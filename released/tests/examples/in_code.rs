//! Builds a league in code, solves it, and explains why a stricter one has no schedule.

use std::time::Duration;

use matchday_model::league::{League, LeagueBuilder, Objective, Order, Rule, RuleKind, Season};
use matchday_model::{Error, Outcome, Solver};

fn solve(league: LeagueBuilder) -> Result<Outcome, Error> {
    Solver::new(&league.build()?.into()).time_limit(Duration::from_secs(10)).solve()
}

fn main() -> Result<(), Error> {
    let league = League::builder()
        .teams(["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"])
        .referees(["Kim", "Lee", "Max", "Noor"])
        .season(Season::new().legs(2).order(Order::Mirrored))
        .rule(Rule::new(RuleKind::EvenDuties).max(1))
        .minimise(Objective::Breaks, 1);

    let outcome = solve(league.clone())?;
    println!("{}, with {} breaks", outcome.status(), outcome.objective().unwrap_or_default());
    for game in outcome.schedule().into_iter().flat_map(|schedule| schedule.matches()) {
        let crew = game.referees().join(", ");
        println!("round {:2}: {} v {} ({crew})", game.round(), game.home(), game.away());
    }

    let alternating = Rule::new(RuleKind::MaxRun).max(1).name("Home and away in turn");
    if let Some(conflict) = solve(league.rule(alternating))?.conflict() {
        println!("{conflict}");
    }
    Ok(())
}

#[test]
fn proves_a_season_and_explains_a_conflict() {
    main().unwrap();
    let printed = crate::printed_by(module_path!());
    assert_eq!(printed[0], "optimal, with 12 breaks");
    assert_eq!(printed.iter().filter(|line| line.starts_with("round")).count(), 30);
    assert!(printed[31].contains("Home and away in turn"), "{printed:?}");
}
