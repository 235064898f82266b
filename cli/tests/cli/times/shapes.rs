//! `new --shape`, and the example of each shape.

use super::{league, solved, spread};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn each_shape_solves_as_written() {
    let sandbox = Sandbox::with(&[]);
    for shape in ["home-nights", "central-venue", "festival"] {
        for size in ["2", "4 --referees 1", "5 --legs 1", "6 --referees 2"] {
            sandbox.expect(0, &format!("new {size} --shape {shape} --force -o league.toml"));
            for game in solved(&sandbox) {
                assert!(!game.date.is_empty() && !game.time.is_empty(), "{shape}: {game:?}");
                assert_eq!(game.court.is_empty(), shape == "home-nights");
            }
        }
    }
}

#[test]
fn too_few_courts_lengthen_a_new_season() {
    let sandbox = Sandbox::with(&[]);
    let flags = "--shape festival --courts 2 --times 10:00,11:00,12:00,13:00 --start 2027-06-05";
    assert_has(&sandbox.expect(0, &format!("new 6 {flags} -o league.toml")).err, "3 spare rounds");
    let games = solved(&sandbox);
    assert_eq!(spread(games.iter().map(|game| (&game.date, &game.time))), (8, 1, 2));
    assert_eq!([&games[0].date, &games[14].date], ["2027-06-05", "2027-06-06"]);
}

#[test]
fn too_few_referees_for_a_night_are_noted() {
    let sandbox = Sandbox::with(&[]);
    let run = sandbox.expect(0, "new 7 --shape home-nights --referees 1 -o league.toml");
    assert_has(&run.err, "3 teams host on one night, which needs 2 referees");
}

#[test]
fn a_flag_that_a_shape_cannot_use_is_refused() {
    for (flags, cause) in [
        ("--courts 2", "--shape"),
        ("--shape home-nights --courts 2", "has courts"),
        ("--shape home-nights --nights Noneday", "`Noneday` is not a day"),
        ("--shape home-nights --times 19:00,20:00", "one time"),
        ("--shape festival --nights Monday", "has nights"),
        ("--shape festival --courts 0", "at least one court"),
        ("--shape central-venue --times soon", "`soon` is not a time"),
    ] {
        assert_has(&Sandbox::with(&[]).expect(2, &format!("new 6 {flags}")).err, cause);
    }
}

#[test]
fn the_examples_are_solved() {
    for (name, matches) in [("pub-league", 30), ("sports-hall", 28), ("festival", 13)] {
        let path = format!("{}/../instances/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        assert_eq!(solved(&league(&[&std::fs::read_to_string(path).unwrap()])).len(), matches);
    }
}

const TWO_DIVISIONS: &str = "Team,Division\nAlder,One\nBirch,One\nCedar,One\nDogwood,One\nElm,One\n\
    Fir,Two\nGorse,Two\nHazel,Two\nIvy,Two\n";
const ONE_COURT: &str = "--teams teams.csv --shape central-venue --courts 1 --times 13:00,14:00";

#[test]
fn a_crowded_venue_gets_the_fewest_weeks() {
    for (legs, spare, weeks) in [(1, 3, 8), (2, 6, 16)] {
        let sandbox = Sandbox::with(&[("teams.csv", TWO_DIVISIONS)]);
        let run = sandbox.expect(0, &format!("new {ONE_COURT} --legs {legs} -o league.toml"));
        assert_has(&run.err, &format!("{spare} spare rounds"));
        assert_has(&run.out, &format!("{weeks} rounds"));
        let smaller = format!("name = \"Two\"\nspare-rounds = {}\n", weeks - 3 * legs);
        assert_has(&sandbox.read("league.toml"), &smaller);
        assert_eq!(spread(solved(&sandbox).iter().map(|game| game.round)), (weeks, 2, 2));
    }
}

#[test]
fn a_season_with_an_end_has_no_spare_rounds() {
    let sandbox = Sandbox::with(&[("teams.csv", TWO_DIVISIONS)]);
    let flags = format!("{ONE_COURT} --legs 1 --start 2027-09-06 --weekdays Tuesday,Thursday");
    let run = sandbox.expect(0, &format!("new {flags} --end 2027-09-30 -o league.toml"));
    assert!(!run.err.contains("rounds") && !sandbox.read("league.toml").contains("spare-rounds"));
    let games = solved(&sandbox);
    assert_eq!([&games[0].date, &games[15].date], ["2027-09-07", "2027-09-30"]);
    let run = sandbox.expect(0, &format!("new {flags} --end 2027-09-29"));
    assert_has(&run.err, "needs 8 rounds, but it has 7");
}

#[test]
fn days_that_cannot_hold_a_season_are_refused() {
    for (flags, cause) in [
        ("--end 2028-04-01", "--start"),
        ("--weekdays Noneday", "`Noneday` is not a day"),
        ("--start 2027-09-04 --end soon", "`soon` is not a date"),
        ("--shape home-nights --weekdays Monday,Friday", "needs an end"),
        ("--shape home-nights --nights Friday --weekdays Monday", "Friday, which has no round"),
    ] {
        assert_has(&Sandbox::with(&[]).expect(2, &format!("new 6 {flags}")).err, cause);
    }
}

#[test]
fn three_teams_at_one_ground_lengthen_a_new_season() {
    let teams = "Team,Ground\nAlder,Park\nBirch,Park\nCedar,Park\nElm,Lane\nFir,Road\nIvy,Hill\n";
    let sandbox = Sandbox::with(&[("teams.csv", teams)]);
    let run = sandbox.expect(0, "new --teams teams.csv -o league.toml");
    assert_has(&run.err, "3 teams share Park");
    let games = solved(&sandbox);
    assert_eq!(spread(games.iter().filter(|it| it.venue == "Park").map(|it| it.round)), (15, 1, 1));
}
