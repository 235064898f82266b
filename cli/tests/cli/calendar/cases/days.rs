//! A match counts on its real day, at its real ground and for its own length.

use super::{case, hosted, infeasible, rewrite, solved};
use crate::calendar::game::{DAY, weekday};
use crate::sandbox::assert_has;

#[test]
fn game_length_by_age_group() {
    let sandbox = case("game-length-by-age-group");
    infeasible(&sandbox, "league.toml");
    rewrite(&sandbox, r#"divisions = [{ name = "U19", minutes = 120 }]"#, "");
    solved(&sandbox, "league.toml");
    rewrite(&sandbox, r#"court = "2""#, r#"court = "2", minutes = 120"#);
    infeasible(&sandbox, "league.toml");

    rewrite(&sandbox, r#"{ referee = "Lee", after = "08:50" }"#, "");
    let (games, _) = solved(&sandbox, "league.toml -o new.ics");
    assert_eq!(hosted(&games, "Cedar", "Elm").crew(), ["Lee"]);
    for end in ["085000", "094000", "100000"] {
        assert_has(&sandbox.read("new.ics"), &format!("DTEND:20270911T{end}"));
    }
}

#[test]
fn match_at_closed_ground() {
    let sandbox = case("match-at-closed-ground");
    for league in ["closed.toml", "twice.toml"] {
        let said = infeasible(&sandbox, league).out;
        assert_has(&said, "Elm Road");
        assert_has(&said, "Ash v Birch");
    }
    // Only the fixture names Town Park.
    let closed = sandbox.read("closed.toml").replace(r#"Elm", ground = "Elm Road""#, "Elm\"");
    sandbox.write("town.toml", closed.replace("Elm Road", "Town Park"));
    assert_has(&infeasible(&sandbox, "town.toml").out, "Town Park");
}

#[test]
fn rest_and_weekdays_across_days() {
    let sandbox = case("rest-and-weekdays-across-days");
    let (games, _) = solved(&sandbox, "league.toml");
    for team in ["Ash", "Birch", "Cedar", "Elm"] {
        let days: Vec<_> = games.iter().filter(|it| it.has(team)).flat_map(|it| it.day()).collect();
        assert_eq!(days.len(), 6);
        assert!(days.windows(2).all(|two| (two[1] - two[0]) * DAY - 120 >= 72 * 60));
        assert!(days.iter().filter(|&&day| weekday(day) == "Monday").count() <= 3);
    }
    // Everybody has three Mondays, so somebody plays on a Monday and on the next Friday.
    rewrite(&sandbox, "4320", "5760");
    infeasible(&sandbox, "league.toml");
    rewrite(&sandbox, "5760", "4320");
    rewrite(&sandbox, "max = 3", "max = 2");
    infeasible(&sandbox, "league.toml");
}

#[test]
fn team_plays_twice_in_a_day() {
    let sandbox = case("team-plays-twice-in-a-day");
    let said = infeasible(&sandbox, "league.toml").out;
    assert_has(&said, "Ash v Cedar");
    assert_has(&said, "round 3");

    rewrite(&sandbox, r#"order = "mirrored""#, "order = 'free'\nspare-rounds = 1");
    rewrite(&sandbox, "breaks = 1", "");
    let (games, _) = solved(&sandbox, "league.toml");
    let that_day = games.iter().filter(|game| game.date.as_deref() == Some("2027-09-18"));
    let theirs: Vec<_> = that_day.filter(|game| game.has("Ash") || game.has("Cedar")).collect();
    assert_eq!(theirs, [hosted(&games, "Ash", "Cedar")]);
}

#[test]
fn tv_slot_replaces_home_ground() {
    let (games, _) = solved(&case("tv-slot-replaces-home-ground"), "league.toml");
    assert_eq!(games.len(), 6);
    for (at, game) in games.iter().enumerate() {
        assert!(game.ground.as_ref().unwrap().starts_with(&game.home), "{game:?}");
        assert_eq!(weekday(game.day().unwrap()), ["Friday", "Monday"][at % 2]);
        assert_eq!(game.start(), Some(20 * 60));
    }
}

#[test]
fn shared_coach() {
    let sandbox = case("shared-coach");
    let (games, _) = solved(&sandbox, "league.toml");
    let of = |team| games.iter().filter(move |game| game.has(team));
    assert_eq!((of("Ants").count(), of("Elks").count()), (6, 6));
    for (ants, elks) in of("Ants").zip(of("Elks")) {
        assert!(ants.date == elks.date && ants.kick_off != elks.kick_off, "{ants:?} {elks:?}");
    }
    // The second start leaves no gap after the first.
    rewrite(&sandbox, r#""Elks"] }"#, r#""Elks"], minutes = 30 }"#);
    infeasible(&sandbox, "league.toml");
}

#[test]
fn spare_rounds_too_many() {
    let sandbox = case("spare-rounds-too-many");
    let shape = "--shape central-venue --courts 1 --times 13:00,14:00 --legs 1";
    sandbox.expect(0, &format!("new --teams teams.csv {shape} -o league.toml"));
    let (games, _) = solved(&sandbox, "league.toml");
    assert_eq!((games.len(), games.iter().map(|game| game.round).max()), (16, Some(8)));
}
