//! The fixture in a terminal.

use unicode_width::UnicodeWidthStr;

use super::NETBALL;
use crate::sandbox::{Sandbox, assert_has};

/// What `solve` prints before the referees' loads.
fn fixture(league: &str) -> String {
    let out = Sandbox::with(&[("league.toml", league)]).expect(0, "solve league.toml").out;
    let end = ["\n Referee ", "\nThe proof", "\noptimal"].iter().filter_map(|next| out.find(next));
    out[..end.min().unwrap()].to_owned()
}

fn resting(fixture: &str) -> Vec<&str> {
    let mut teams: Vec<_> = fixture.lines().filter_map(|line| line.strip_suffix("(bye)")).collect();
    teams.iter_mut().for_each(|team| *team = team.trim());
    teams.sort_unstable();
    teams
}

#[test]
fn long_names_fit_80_columns_whole() {
    let long = [
        ("Bradford Belles\"", "Wolverhampton Wanderers Reserves"),
        ("Corsham Comets\"", "Club Deportivo Universidad Católica de Chile"),
        ("Saltford Swifts\"", "ガンバ大阪ユースアカデミー"),
    ];
    for renamed in 0..=long.len() {
        let mut league = NETBALL.replace("per-match = 2", "per-match = 3");
        for (old, new) in &long[..renamed] {
            league = league.replace(old, &format!("{new}\""));
        }
        let shown = fixture(&league);
        assert!(shown.lines().all(|line| line.width() <= 80), "{shown}");
        assert!(
            long[..renamed].iter().all(|(_, name)| shown.matches(name).count() == 10),
            "{shown}"
        );
        assert_has(&shown, "Round 10, Sat 2027-11-13\n");
        assert_eq!(shown.matches("Under 16; Kingsmead School, court ").count(), 12, "{shown}");
        assert_eq!(shown.matches("  09:30  ").count(), 12);
    }
}

#[test]
fn a_team_rests_only_while_its_division_plays() {
    let twice = [
        "Batheaston Bees",
        "Corsham Comets Reserves",
        "Freshford Flyers",
        "Oldfield Old Girls",
        "Winsley Wrens",
    ];
    let expected: Vec<_> = twice.into_iter().flat_map(|team| [team; 2]).collect();
    assert_eq!(resting(&fixture(NETBALL)), expected);
}

#[test]
fn a_bye_shows_in_a_round_that_placeholders_fill() {
    let shown = fixture(
        r#"teams = [{ name = "Ash" }, { name = "Elm" }, { name = "Oak" }]
placeholders = ["Winner A", "Winner B"]
fixture = [{ round = 3, home = "Winner A", away = "Winner B" }]
season = { legs = 1 }"#,
    );
    assert!(shown.starts_with(" Round  Home      Away\n"), "{shown}");
    assert_eq!(resting(&shown), ["Ash", "Elm", "Oak"]);
}
