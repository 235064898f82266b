//! Leagues on which a result was once wrong, each with the right one.

use std::fs;

use matchday_model::league::{League, Match, Repair, Schedule};
use matchday_model::{Instance, Merged, Outcome, Solver, Status};

fn instance(toml: &str) -> Instance {
    League::from_toml(toml).unwrap().into()
}

fn solver(instance: &Instance) -> Solver<'static> {
    Solver::new(instance).deterministic(true).work_limit(100_000_000)
}

#[test]
fn a_vast_cost_keeps_its_decimals_in_json_and_through_a_merge() {
    let instance = instance(
        "teams = [{ name = 'A' }, { name = 'B' }]
         rules = [{ kind = 'matches', min = 1000021, penalty = 999999999.99 }]",
    );
    let part = |index| {
        let file = solver(&instance).part(index, 2).solve().unwrap().to_json();
        Outcome::from_json(&instance, &file).unwrap()
    };
    let merged = Merged::new(&instance, 2, &[part(0), part(1)]).unwrap();
    assert_eq!(merged.outcome().status(), Status::Optimal);
    let file = merged.outcome().to_json();
    for key in ["objective", "bound"] {
        assert!(file.contains(&format!("\"{key}\": 1000018999989999.81,")), "{file}");
    }
    let score = serde_json::to_string(&merged.outcome().score()).unwrap();
    assert!(score.contains("\"objective\":1000018999989999.81,"), "{score}");
}

#[test]
fn a_matches_rule_has_the_legs_of_the_matches_that_it_selects() {
    let status = |selections: &str| {
        let instance = instance(&format!(
            "teams = [
               {{ name = 'A', division = 'Small' }}, {{ name = 'B', division = 'Small' }},
               {{ name = 'W', division = 'Big' }}, {{ name = 'X', division = 'Big' }},
               {{ name = 'Y', division = 'Big' }}, {{ name = 'Z', division = 'Big' }},
             ]
             divisions = [{{ name = 'Big', legs = 1 }}]
             rules = [{{ kind = 'matches', {selections}, per = 'leg', min = 1 }}]"
        ));
        solver(&instance).solve().unwrap().status()
    };
    // A hosts B once, which is enough for the one leg of Big and not for the two of Small.
    assert_eq!(status("home = ['A', 'W'], away = ['B']"), Status::Infeasible);
    assert_eq!(status("home = ['A'], away = ['B', 'W']"), Status::Infeasible);
    assert_eq!(status("home = ['A', 'W'], away = ['B', 'W']"), Status::Infeasible);
    assert_eq!(status("home = ['A', 'W'], away = ['B', 'X']"), Status::Optimal);
}

/// What a repair changes, which it must prove to be the least. Lee is the cheaper referee.
fn repair(rest: &str, old: &[(usize, &str, &str, &str)]) -> Vec<String> {
    let instance = instance(&format!(
        "teams = [{{ name = 'A', level = 1 }}, {{ name = 'B', level = 1 }}]
         referees = [{{ name = 'Kim', quality = 2 }}, {{ name = 'Lee', quality = 1 }}]
         objective.quality-gap = 1
         {rest}"
    ));
    let played = |&(round, home, away, referee): &(usize, &str, &str, &str)| {
        Match::new(round, home, away).with_referees([referee])
    };
    let old = Schedule::new(old.iter().map(played));
    let outcome = solver(&instance).repair(Repair::new(old.clone())).solve().unwrap();
    assert!(outcome.is_closest());
    let changes = instance.league().unwrap().changes(&old, outcome.schedule().unwrap());
    changes.iter().map(ToString::to_string).collect()
}

#[test]
fn a_moved_match_keeps_its_referee() {
    let listed = "fixture = [{ home = 'A', away = 'B' }]
        unavailable = [{ team = 'A', rounds = [1] }]
        season = { round-robin = false, spare-rounds = 1 }";
    assert_eq!(repair(listed, &[(1, "A", "B", "Kim")]), ["round 1, A v B: moved to round 2"]);
    let longer_season = [(1, "B", "A", "Kim"), (9, "A", "B", "Kim")];
    assert_eq!(repair("", &longer_season), ["round 9, A v B: moved to round 2"]);
}

#[test]
fn a_match_and_its_return_keep_their_own_referees() {
    let old = [(1, "A", "B", "Kim"), (3, "B", "A", "Lee")];
    let postponed = "unavailable = [{ team = 'A', rounds = [1] }, { ground = 'B', rounds = [2] }]
        season = { order = 'mirrored', spare-rounds = 2 }";
    assert_eq!(
        repair(postponed, &old),
        ["round 1, A v B: moved to round 2", "round 3, B v A: moved to round 4"]
    );
    let old = [(1, "A", "B", "Kim"), (2, "B", "A", "Lee")];
    let swapped = repair("unavailable = [{ ground = 'A', rounds = [1] }]", &old);
    assert_eq!(swapped, ["round 1, A v B: now hosted by B", "round 2, B v A: now hosted by A"]);
}

#[test]
fn a_conflict_names_a_table_as_the_league_does() {
    let folder = tempfile::tempdir().unwrap();
    let league = "teams = [{ name = 'A' }, { name = 'B' }]
        tables.fixture = 'data/f.csv'
        rules = [{ kind = 'games', teams = ['A'], venue = 'home', rounds = [1], max = 0 }]";
    fs::create_dir(folder.path().join("data")).unwrap();
    fs::write(folder.path().join("data/f.csv"), "Round,Home,Away\n1,A,B\n").unwrap();
    fs::write(folder.path().join("l.toml"), league).unwrap();
    let [plain, roundabout] = ["l.toml", "data/../l.toml"].map(|path| {
        let instance = Instance::from_path(folder.path().join(path)).unwrap();
        solver(&instance).solve().unwrap().to_json()
    });
    assert!(plain.contains("\"table\": \"data/f.csv\""), "{plain}");
    assert_eq!(plain, roundabout);
}

#[test]
fn daily_duties_count_only_the_matches_with_that_date() {
    let league = |second: &str, third: &str| {
        instance(&format!(
            "teams = [{{ name = 'A' }}, {{ name = 'B' }}, {{ name = 'C' }}, {{ name = 'D' }}]
             referees = [{{ name = 'Kim' }}, {{ name = 'Lee' }}]
             fixture = [
               {{ round = 1, home = 'A', away = 'B', date = '2027-08-14', referees = ['Kim'] }},
               {{ home = 'A', away = 'B'{second} }},
               {{ round = 2, home = 'C', away = 'D', date = '2027-08-14'{third} }},
             ]
             season.round-robin = false
             dates.start = '2027-08-14'
             rules = [{{ kind = 'daily-duties', max = 1 }}]"
        ))
    };
    let kim = ", referees = ['Kim']";
    // Kim may have the second A v B: undated, on another day, or placed by the solver.
    for (second, own) in [(", round = 2", kim), (", round = 2, date = '2027-08-21'", kim), ("", "")]
    {
        let outcome = solver(&league(&format!("{second}{own}"), "")).solve().unwrap();
        for played in outcome.schedule().unwrap().matches() {
            let referee = if played.home() == "C" { "Lee" } else { "Kim" };
            assert!(
                played.referees() == [referee]
                    || (own.is_empty() && played.round() == 2 && referee == "Kim")
            );
        }
        assert_eq!(solver(&league(second, kim)).solve().unwrap().status(), Status::Infeasible);
    }
}
