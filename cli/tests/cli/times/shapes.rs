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
