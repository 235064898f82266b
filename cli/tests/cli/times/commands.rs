//! What each command does with a league that has slots.

use super::{league, referees, sheet, solved, teams};
use crate::sandbox::{Sandbox, assert_has};

/// Three rounds at two starts. Alder and Birch would both rather not play late, at a cost of 2.
fn hall(absence: &str, rule: &str) -> Sandbox {
    let keys = format!(
        "slots = [{{ ground = 'Hall', courts = ['1'], times = ['19:00', '20:00'] }}]
        season = {{ legs = 1 }}
        dates = {{ start = '2027-10-04' }}
        unavailable = [{absence}]
        rules = [
          {{ kind = 'games', teams = ['Alder', 'Birch'], times = ['20:00'], max = 0, penalty = 1 }},
          {rule}
        ]"
    );
    league(&[&teams(4), &referees(2), &keys])
}

const NEVER_LATE: &str = "{ name = 'Never late', kind = 'games', teams = ['Cedar', 'Dogwood'], times = ['20:00'], max = 0 }";

#[test]
fn the_terminal_and_the_report_show_starts_and_courts_in_order() {
    let sandbox = hall("", "");
    let shown = sandbox.expect(0, "solve league.toml -o season.html").out;
    let lines: Vec<Vec<_>> = shown.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(lines[0], ["Round", "Date", "Time", "Home", "Away", "Venue", "Court", "Referees"]);
    assert_eq!((&lines[2][..3], lines[3][0]), (&["1", "2027-10-04", "19:00"][..], "20:00"));
    assert_has(&sandbox.read("season.html"), "20:00 · Hall, court 1");
}

#[test]
fn a_league_shows_only_the_columns_that_it_has() {
    for (start, headings) in
        [("", "Round,Date,Home,Away"), (", kick-off = '15:00'", "Round,Date,Time,Home,Away")]
    {
        let sandbox = league(&[&teams(2), &format!("dates = {{ start = '2027-10-04'{start} }}")]);
        let shown = sandbox.expect(0, "solve league.toml -o season.csv").out;
        assert!(
            shown.lines().next().unwrap().split_whitespace().eq(headings.split(',')),
            "{shown}"
        );
        assert_has(&sandbox.read("season.csv"), &format!("{headings},Id,Stamp\r\n"));
    }
}

#[test]
fn a_conflict_is_named_and_relaxed() {
    let sandbox = hall("{ referee = 'Ada', rounds = [1] }", NEVER_LATE);
    let said = sandbox.expect(1, "solve league.toml").out;
    assert!(said.contains("Never late") && !said.contains("Ada"), "{said}");
    let said = sandbox.expect(1, "solve league.toml --relax -o closest.csv").out;
    assert_has(&said, "breaks the hard rules by 2 units, and none");
    assert!(sheet(&sandbox, "closest.csv").iter().all(|game| game.court == "1"));
}

#[test]
fn a_repair_swaps_two_starts_and_moves_nothing_else() {
    let first = hall("", "");
    let old = solved(&first);
    let early = &old[4].home;
    let sandbox = hall(&format!("{{ team = '{early}', rounds = [3], before = '20:00' }}"), "");
    sandbox.write("old.csv", first.read("season.csv"));
    let said = sandbox.expect(0, "solve league.toml --from old.csv --played 1 -o new.csv").out;
    assert_has(&said, "2 changes");
    let new = sheet(&sandbox, "new.csv");
    assert_eq!(new[..4], old[..4]);
    assert_eq!(
        (new[5].teams(), &new[5].crew, &*new[5].time),
        (old[4].teams(), &old[4].crew, "20:00")
    );
}

#[test]
fn a_proof_is_split_and_merged() {
    let sandbox = hall("", "");
    sandbox.expect(0, "split league.toml --parts 3 -o p");
    for part in 1..=3 {
        sandbox.expect(0, &format!("part p {part}"));
    }
    assert_has(&sandbox.expect(0, "merge p -o merged.json").out, "optimal: cost 2,");
    assert_eq!(sandbox.json("merged.json")["matches"][0]["court"], "1");
    sandbox.expect(0, "check league.toml merged.json");
}

#[test]
fn a_deterministic_run_gives_the_same_files() {
    let sandbox = hall("", "");
    let files = [1, 2].map(|threads| {
        let flags = "--deterministic --seed 7 -o draw.json -o draw.ics --force";
        sandbox.expect(0, &format!("solve league.toml {flags} --threads {threads}"));
        [sandbox.read("draw.json"), sandbox.read("draw.ics")]
    });
    assert_eq!(files[0], files[1]);
    assert_has(&files[0][1], "DTSTART:20271004T200000");
}

#[test]
fn robinx_cannot_hold_it() {
    for sandbox in [hall("", ""), league(&[&teams(4), "season = { games = 2 }"])] {
        assert_has(
            &sandbox.expect(2, "convert league.toml -o league.xml").err,
            "league.toml: RobinX",
        );
        assert!(!sandbox.path("league.xml").exists());
    }
}
