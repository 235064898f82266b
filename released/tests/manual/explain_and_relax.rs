use matchday_model::league::League;
use matchday_model::{Instance, Solver, Status};

const LEAGUE: &str = r#"
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
season = { legs = 1 }
rules = [
  { kind = "games", venue = "home", min = 1 },
  { kind = "max-run", max = 1, name = "Home and away in turn" },
]
"#;

fn main() -> Result<(), matchday_model::Error> {
    let instance = Instance::from(League::from_toml(LEAGUE)?);

    let outcome = Solver::new(&instance).solve()?;
    assert_eq!(outcome.status(), Status::Infeasible);
    let conflict = outcome.conflict().unwrap();
    assert_eq!(conflict.positions(), [2]);
    println!("{conflict}");

    let relaxed = Solver::new(&instance).relax(true).solve()?;
    assert_eq!(relaxed.score().unwrap().violations, 2);
    Ok(())
}

#[test]
fn keeps_its_assertions() {
    main().unwrap();
}
