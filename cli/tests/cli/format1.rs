//! Files that Matchday 0.1.0 wrote open whole. They are never written again.

use std::path::Path;

use crate::sandbox::{Files, Sandbox, assert_has, files_in};

fn stored() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for (path, bytes) in files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format1")) {
        sandbox.write(&path, bytes);
    }
    sandbox
}

#[test]
fn each_league_gives_each_schedule_its_old_score() {
    let sandbox = stored();
    for league in ["league.toml", "league.xlsx"] {
        for schedule in ["season.json", "season.csv", "season.xlsx"] {
            let run = sandbox.expect(0, &format!("check {league} {schedule}"));
            assert_has(&run.out, "valid: every hard rule holds; cost 2");
            sandbox.expect(0, &format!("solve {league} --from {schedule} -o again.json"));
            assert_eq!(
                sandbox.json("again.json")["matches"],
                sandbox.json("season.json")["matches"]
            );
        }
    }
}

#[test]
fn a_schedule_keeps_its_proof() {
    let sandbox = stored();
    sandbox.expect(0, "report league.toml season.json");
    assert_has(&sandbox.read("season.html"), "Proved optimal");
}

#[test]
fn calendars_keep_their_addresses_events_and_revisions() {
    let sandbox = stored();
    let before = sandbox.files();
    // With the namesakes the other way round, a new folder would give each the other's name.
    sandbox.write("referees.csv", "Referee\nLee\nJose Ruiz\nJosé Ruiz\n");
    sandbox.expect(0, "report league.toml season.xlsx -o calendars/ -o season.ics");
    // Each event gains its id, which no reader sees.
    let calendars = |files: Files| {
        let files = files.into_iter().filter(|(path, _)| path.ends_with(".ics"));
        Vec::from_iter(files.map(|(path, bytes)| {
            let text = String::from_utf8(bytes).unwrap();
            let lines = text.split_inclusive('\n').filter(|it| !it.starts_with("X-MATCHDAY-ID:"));
            (path, String::from_iter(lines))
        }))
    };
    assert_eq!(calendars(sandbox.files()), calendars(before));
    assert_eq!(sandbox.read("season.ics").matches("X-MATCHDAY-ID:").count(), 6);
    sandbox.expect(2, "solve league.toml -o calendars/");
}
