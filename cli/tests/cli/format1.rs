//! Files that Matchday 0.1.0 wrote open whole. They are never written again.

use std::collections::BTreeMap;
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
            let [mut again, old] = ["again.json", "season.json"].map(|file| {
                let mut matches = sandbox.json(file)["matches"].as_array().unwrap().clone();
                matches
                    .sort_by_key(|played| (played["round"].as_u64(), played["home"].to_string()));
                matches
            });
            for played in &mut again {
                let keys = played.as_object_mut().unwrap();
                assert!(keys.remove("id").is_some() && keys.remove("stamp").is_some());
            }
            assert_eq!(again, old);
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
        let files = files.filter(|(path, _)| !path.starts_with("matchday-kept/"));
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

/// By UID, the summary of each event. None may be cancelled.
fn summaries(sandbox: &Sandbox, file: &str) -> BTreeMap<String, String> {
    let text = sandbox.read(file);
    assert!(!text.contains("CANCELLED"), "{text}");
    let values = |key| text.lines().filter_map(move |it| it.strip_prefix(key)).map(String::from);
    values("UID:").zip(values("SUMMARY:")).collect()
}

#[test]
fn a_new_folder_has_the_old_uids() {
    let sandbox = stored();
    sandbox.expect(0, "report league.toml season.csv -o fresh.ics");
    assert_eq!(summaries(&sandbox, "fresh.ics"), summaries(&sandbox, "season.ics"));
}

#[test]
fn a_slash_in_a_name_changes_no_uid() {
    let league = r#"name = "L"
        teams = [{ name = "Ash/Elm" }, { name = "U12/13" }]
        season = { legs = 1 }
        dates = { start = "2027-03-06" }"#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(0, "solve league.toml -o all.ics");
    assert_has(&sandbox.read("all.ics"), "UID:77f263b80326b64297e70aabcdc77c13@matchday");
}

#[test]
fn subscribers_keep_their_uids_through_a_repair_and_a_republish() {
    const FILES: [&str; 3] = ["season.ics", "calendars/team-ash.ics", "calendars/team-nandu.ics"];
    // 0.1.0 passed UIDs on too, so a subscriber's may be any.
    for (prefix, is_published_by_the_repair) in
        [("UID:", true), ("UID:inherited", true), ("UID:inherited", false)]
    {
        let sandbox = stored();
        for path in sandbox.files().into_keys().filter(|path| path.ends_with(".ics")) {
            sandbox.write(&path, sandbox.read(&path).replace("UID:", prefix));
        }
        let before = FILES.map(|file| summaries(&sandbox, file));
        let mishaps = r#"postponed = [{ home = "Ash", away = "Birch", to = "2027-11-27" }]
            unavailable = [{ team = "Ash", rounds = [3] }]
            "#;
        let league = sandbox.read("league.toml").replace("legs = 1", "legs = 1, spare-rounds = 1");
        sandbox.write("league.toml", [mishaps, &league].concat());
        let outputs = "-o calendars/ -o season.ics";
        let repair = "solve league.toml --from season.json --played 1 -o new.json -o new.xlsx";
        let own = if is_published_by_the_repair { outputs } else { "" };
        let out = sandbox.expect(0, &format!("{repair} {own}")).out;
        assert!(out.contains("moved to round 4") && out.contains("now on 2027-11-27"), "{out}");
        for schedule in ["new.json", "new.xlsx"] {
            sandbox.expect(0, &format!("report league.toml {schedule} {outputs}"));
            assert_eq!(FILES.map(|file| summaries(&sandbox, file)), before, "{prefix}");
        }
        assert_has(&sandbox.read("calendars/team-ash.ics"), "DTSTART:20271127T");
    }
}
