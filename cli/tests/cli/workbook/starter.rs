//! The name and the sample lines of a new league in TOML.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has};

/// The keys of `league.toml`, which must be read without a warning.
fn keys(sandbox: &Sandbox) -> Value {
    let run = sandbox.expect(0, "convert league.toml -o league.json --force");
    assert!(!run.err.contains("warning"), "{}", run.err);
    sandbox.json("league.json")
}

fn uncommented(flags: &str, names: &[&str]) -> Value {
    let sandbox = Sandbox::with(&[]);
    let text = sandbox.expect(0, &format!("new {flags}")).out;
    let switch_on = |text: String, key| text.replace(&format!("# {key} = "), &format!("{key} = "));
    sandbox.write("league.toml", names.iter().fold(text, switch_on));
    keys(&sandbox)
}

#[test]
fn a_league_is_named_after_its_file() {
    let sandbox = Sandbox::with(&[]);
    for (flags, file, name) in [
        ("", "under-12.toml", "under-12"),
        ("", "league.toml", "My league"),
        ("--name Cup", "under-14.toml", "Cup"),
    ] {
        sandbox.expect(0, &format!("new 4 {flags} -o {file}"));
        assert_has(&sandbox.read(file), &format!("name = \"{name}\"\n"));
    }
}

#[test]
fn the_sample_holiday_falls_in_the_season() {
    for (flags, holiday) in [
        ("10 --start 2027-09-04", "2027-12-24..2028-01-02"),
        ("10 --start 2031-10-06 --shape home-nights", "2031-12-22..2032-01-02"),
        ("4 --start 2028-04-01", "2028-04-22"),
    ] {
        assert_eq!(uncommented(flags, &["holidays"])["dates"]["holidays"], json!([holiday]));
    }
}

#[test]
fn the_sample_lines_of_a_season_under_way_work_where_they_stand() {
    for shape in ["", "--shape home-nights", "--shape central-venue", "--shape festival"] {
        let flags = format!("6 --referees 4 --start 2027-09-06 {shape}");
        let league = uncommented(&flags, &["unavailable", "postponed", "withdrawn", "reserve"]);
        assert_eq!(league["unavailable"][0]["referee"], "Referee 1", "{shape}");
        assert_eq!(league["withdrawn"][0]["team"], "Team 6", "{shape}");
        assert!(
            league["postponed"][0]["round"].is_u64() && league["dates"]["reserve"][1].is_string()
        );
    }
}

#[test]
fn such_lines_may_be_added_at_the_end_of_the_file() {
    let sandbox = Sandbox::with(&[]);
    let text = sandbox.expect(0, "new 6 --referees 4 --start 2027-09-04").out;
    let text = text.replace("# unavailable = ", "unavailable = ");
    for reserve in ["reserve", "dates.reserve"] {
        let lines = format!(
            "postponed = [{{ round = 2 }}]\n{reserve} = ['2027-12-04']\n\
             unavailable = [{{ referee = 'Referee 2', rounds = [1] }}]\n"
        );
        sandbox.write("league.toml", format!("{text}{lines}"));
        let league = keys(&sandbox);
        assert_eq!(league["postponed"], json!([{ "round": 2 }]));
        assert_eq!(league["dates"]["reserve"], json!(["2027-12-04"]));
        assert_eq!(league["unavailable"][1]["referee"], "Referee 2");
        sandbox.write("league.toml", format!("{text}{lines}{lines}"));
        assert_has(&sandbox.expect(2, "solve league.toml").err, "a list is written once");
    }
}
