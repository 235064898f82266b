//! Referees work only when they can, and what nobody can work stays open.

use super::{case, hosted, infeasible, rewrite, solved};
use crate::sandbox::assert_has;

#[test]
fn conflict_blames_wrong_referee() {
    let run = infeasible(&case("conflict-blames-wrong-referee"), "league.toml");
    assert_has(&run.out, "Even loads");
    assert_has(&run.out, "line 12: Lee");
    assert!(!run.out.contains("Kim") && !run.err.contains("warning"), "{run:?}");
}

#[test]
fn siblings_share_a_car() {
    let sandbox = case("siblings-share-a-car");
    let (games, _) = solved(&sandbox, "league.toml");
    let mut crews: Vec<_> = games.iter().flat_map(|game| game.crew()).collect();
    crews.sort();
    assert_eq!(crews, ["Kim", "Kit"]);
    rewrite(&sandbox, r#""Park", court = "2""#, r#""School", court = "2""#);
    infeasible(&sandbox, "league.toml");
}

#[test]
fn too_few_referees_no_open_game() {
    let sandbox = case("too-few-referees-no-open-game");
    infeasible(&sandbox, "league.toml");
    let (games, _) = solved(&sandbox, "league.toml --relax -o new.csv");
    let mut places: Vec<_> = games.iter().flat_map(|game| &game.referees).collect();
    places.sort();
    assert_eq!(places, [&None, &Some("Kim".into())]);
    assert_has(&sandbox.read("new.csv"), "(open)");

    for (team, division) in [("Ash", "A"), ("Birch", "A"), ("Cedar", "B"), ("Elm", "B")] {
        let name = format!("name = {team:?}");
        rewrite(&sandbox, &name, &format!("{name}, division = '{division}'"));
    }
    rewrite(&sandbox, "round-robin = false", "round-robin = false, fill-first = ['B']");
    assert_eq!(hosted(&solved(&sandbox, "league.toml --relax").0, "Cedar", "Elm").crew(), ["Kim"]);
    rewrite(&sandbox, "['B']", "['A']");
    assert_eq!(hosted(&solved(&sandbox, "league.toml --relax").0, "Ash", "Birch").crew(), ["Kim"]);
}

#[test]
fn turn_back_swapped_to_next_field() {
    let sandbox = case("turn-back-swapped-to-next-field");
    let (games, _) = solved(&sandbox, "league.toml --from old.csv --played 0");
    assert_eq!(hosted(&games, "Ash", "Birch").referees, [None]);
    assert_eq!(hosted(&games, "Cedar", "Elm").crew(), ["Lee"]);

    rewrite(&sandbox, r#"{ name = "Lee" }"#, r#"{ name = "Lee" }, { name = "Mo" }"#);
    let (games, _) = solved(&sandbox, "league.toml --from old.csv --played 0");
    assert_eq!(hosted(&games, "Ash", "Birch").crew(), ["Mo"]);
    assert_eq!(hosted(&games, "Cedar", "Elm").crew(), ["Lee"]);
}

#[test]
fn duty_team_sent_to_another_hall() {
    let sandbox = case("duty-team-sent-to-another-hall");
    sandbox.expect(0, "import fixture.csv -o league.toml");
    let (games, _) = solved(&sandbox, "league.toml");
    for game in &games {
        let is_there = |team: &str| {
            let mut own = games.iter().filter(|other| other.teams().contains(&team));
            own.any(|other| (&other.date, &other.ground) == (&game.date, &game.ground))
        };
        assert!(is_there(game.crew()[0]), "{game:?}");
    }
}

#[test]
fn referee_levels_lower_is_better() {
    let sandbox = case("referee-levels-lower-is-better");
    rewrite(&sandbox, "rules =", "grades = [7, 6, 5]\nrules =");
    assert_has(&infeasible(&sandbox, "league.toml").out, "qualified");
    rewrite(&sandbox, r#"referee = "Senior""#, r#"referee = "Novice""#);
    assert_eq!(solved(&sandbox, "league.toml").0[0].crew(), ["Senior"]);
    rewrite(&sandbox, "[7, 6, 5]", "['Club', 'Regional']");
    rewrite(&sandbox, "= 5", "= 'Regional'");
    rewrite(&sandbox, "= 7", "= 'Club'");
    assert_eq!(solved(&sandbox, "league.toml").0[0].crew(), ["Senior"]);
}
