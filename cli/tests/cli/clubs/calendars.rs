//! Calendars that are published again.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::sandbox::{Sandbox, assert_has};

const TWO: &str = r#"name = "L"
teams = [{ name = "Ash" }, { name = "Elm" }]
referees = [{ name = "Kim" }, { name = "Lee" }]
season = { legs = 4, order = "free", spare-rounds = 1 }
dates = { start = "2027-03-06", kick-off = "15:00" }
"#;
const OLD: &str = r#"{"matches": [
{"round": 1, "home": "Ash", "away": "Elm", "referees": ["Kim"]},
{"round": 2, "home": "Elm", "away": "Ash", "referees": ["Kim"]},
{"round": 3, "home": "Ash", "away": "Elm", "referees": ["Lee"]},
{"round": 4, "home": "Elm", "away": "Ash", "referees": ["Lee"]}]}"#;

#[derive(Clone, Debug, PartialEq)]
struct Event {
    day: String,
    sequence: i32,
    modified: String,
    is_cancelled: bool,
}

/// By UID.
type Events = BTreeMap<String, Event>;

fn events(sandbox: &Sandbox, file: &str) -> Events {
    let text = sandbox.read(file).replace("\r\n ", "");
    let event = |text: &str| {
        let value = |key| text.lines().find_map(|line| line.strip_prefix(key)).unwrap().to_owned();
        let event = Event {
            day: value("DTSTART:")[4..8].to_owned(),
            sequence: value("SEQUENCE:").parse().unwrap(),
            modified: value("LAST-MODIFIED:"),
            is_cancelled: text.contains("STATUS:CANCELLED"),
        };
        (value("UID:"), event)
    };
    let events: Events = text.split("BEGIN:VEVENT").skip(1).map(event).collect();
    assert_eq!(events.len(), text.matches("BEGIN:VEVENT").count(), "a UID is there twice");
    events
}

/// The months and days of a calendar's events, with a minus before those that are cancelled.
fn days(sandbox: &Sandbox, file: &str) -> String {
    let mut events = Vec::from_iter(events(sandbox, file).into_values());
    events.sort_by_key(|event| event.day.clone());
    let day = |event: &Event| format!("{}{}", if event.is_cancelled { "-" } else { "" }, event.day);
    events.iter().map(day).collect::<Vec<_>>().join(" ")
}

/// The old day and the new one of each event that moved. No UID may have come or gone.
fn moves(before: &Events, after: &Events) -> Vec<String> {
    assert!(before.keys().eq(after.keys()), "{before:?}\n{after:?}");
    let moved = before.values().zip(after.values()).filter(|(old, new)| old.day != new.day);
    moved.map(|(old, new)| format!("{} to {}", old.day, new.day)).collect()
}

fn file_names(sandbox: &Sandbox, folder: &str) -> BTreeSet<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// The season, published in `cal/` and `all.ics`.
fn published() -> Sandbox {
    let closed = format!("{TWO}unavailable = [{{ team = \"Ash\", rounds = [1] }}]");
    let sandbox = Sandbox::with(&[("two.toml", TWO), ("closed.toml", &closed), ("old.json", OLD)]);
    sandbox.expect(0, "report two.toml old.json -o cal/ -o all.ics");
    sandbox
}

#[test]
fn a_match_that_passes_another_meeting_keeps_its_uid() {
    let sandbox = published();
    let before = events(&sandbox, "all.ics");
    sandbox
        .expect(0, "solve closed.toml --from old.json --played 0 -o after/ -o new.json -o new.csv");
    sandbox.expect(0, "report closed.toml new.json -o later/");
    sandbox.expect(0, "report closed.toml new.csv -o cal/");
    sandbox.expect(0, "report closed.toml new.csv --baseline old.json -o based/");
    for folder in ["after", "later", "cal", "based"] {
        let after = events(&sandbox, &format!("{folder}/team-ash.ics"));
        assert_eq!(moves(&before, &after), ["0306 to 0403"], "{folder}");
        assert_eq!(days(&sandbox, &format!("{folder}/referee-kim.ics")), "0313 0403");
        assert_eq!(days(&sandbox, &format!("{folder}/referee-lee.ics")), "0320 0327");
        let (uid, moved) = after.iter().find(|(_, event)| event.day == "0403").unwrap();
        assert!(folder == "later" || moved.sequence > before[uid].sequence, "{folder}");
    }
    assert_eq!(sandbox.json("new.json")["matches"][3]["id"], "Ash/Elm/1");

    // A second repair takes the ids on.
    sandbox.write("last.toml", format!("{TWO}unavailable = [{{ team = \"Ash\", rounds = [5] }}]"));
    sandbox.expect(0, "solve last.toml --from new.json --played 0 -o back.json");
    sandbox.expect(0, "report last.toml back.json -o back.ics");
    assert!(moves(&before, &events(&sandbox, "back.ics")).is_empty());
}

#[test]
fn only_what_changed_gets_a_new_revision() {
    let sandbox = published();
    let aged = sandbox.read("all.ics").replace("LAST-MODIFIED:20", "LAST-MODIFIED:19");
    sandbox.write("all.ics", aged);
    let before = events(&sandbox, "all.ics");
    sandbox.expect(0, "solve closed.toml --from old.json --played 0 -o all.ics");
    for (old, new) in before.values().zip(events(&sandbox, "all.ics").values()) {
        let is_revised = new.sequence > old.sequence && new.modified > old.modified;
        assert!(if old.day == "0306" { is_revised } else { old == new }, "{old:?} {new:?}");
    }
}

#[test]
fn a_deterministic_repair_gives_the_same_bytes_and_still_raises_the_sequence() {
    let sandbox = published();
    let repair = "solve closed.toml --from old.json --played 0 --deterministic -o";
    let written = ["a.ics", "b.ics", "b.ics"].map(|name| {
        sandbox.expect(0, &format!("{repair} {name}"));
        sandbox.read(name)
    });
    assert!(written[0] == written[1] && written[1] == written[2]);
    assert!(events(&sandbox, "a.ics").values().all(|e| e.sequence == i32::from(e.day == "0403")));

    let before = events(&sandbox, "all.ics");
    sandbox.expect(0, &format!("{repair} all.ics"));
    let after = events(&sandbox, "all.ics");
    assert!(before.values().zip(after.values()).all(|(old, new)| new.sequence >= old.sequence));
}

#[test]
fn a_match_taken_from_a_referee_is_cancelled_until_it_comes_back() {
    let sandbox = published();
    sandbox
        .write("away.toml", format!("{TWO}unavailable = [{{ referee = \"Kim\", rounds = [2] }}]"));
    sandbox.expect(0, "solve away.toml --from old.json --played 0 -o fresh/ -o new.json");
    let mut sequences = Vec::new();
    for (schedule, kim, lee) in [
        ("new.json", "0306 -0313", "0313 0320 0327"),
        ("new.json", "0306 -0313", "0313 0320 0327"),
        ("old.json", "0306 0313", "-0313 0320 0327"),
    ] {
        sandbox.expect(0, &format!("report two.toml {schedule} -o cal/"));
        assert_eq!(days(&sandbox, "cal/referee-kim.ics"), kim);
        assert_eq!(days(&sandbox, "cal/referee-lee.ics"), lee);
        assert_eq!(days(&sandbox, "cal/team-ash.ics"), "0306 0313 0320 0327");
        let own = events(&sandbox, "cal/referee-kim.ics");
        sequences.extend(own.values().filter(|e| e.day == "0313").map(|e| e.sequence));
    }
    assert!(sequences[0] == sequences[1] && sequences[1] < sequences[2], "{sequences:?}");
    assert_eq!(days(&sandbox, "fresh/referee-kim.ics"), "0306 -0313");
}

#[test]
fn a_match_that_is_no_longer_played_is_cancelled_everywhere() {
    let sandbox = published();
    let rows = "2,Elm,Ash,Kim,Ash/Elm/2\n3,Ash,Elm,Lee,Ash/Elm/3\n4,Elm,Ash,Lee,Ash/Elm/4";
    sandbox.write("new.csv", format!("Round,Home,Away,Referee,Id\n{rows}"));
    sandbox.expect(0, "report two.toml new.csv -o cal/ -o all.ics");
    sandbox.expect(0, "report two.toml new.csv --baseline old.json -o fresh.ics");
    for file in ["all.ics", "fresh.ics", "cal/team-ash.ics", "cal/team-elm.ics"] {
        assert_eq!(days(&sandbox, file), "-0306 0313 0320 0327", "{file}");
    }
    assert_eq!(days(&sandbox, "cal/referee-kim.ics"), "-0306 0313");
}

#[test]
fn a_referee_who_has_gone_is_left_nothing_but_cancellations() {
    let sandbox = published();
    sandbox.write("max.toml", TWO.replace("Lee", "Max"));
    sandbox.expect(0, "solve max.toml --from old.json --played 0 -o fresh/ -o new.json");
    sandbox.expect(0, "report max.toml new.json --baseline old.json -o based/");
    sandbox.expect(0, "solve max.toml -o cal/ --force");
    sandbox.expect(0, "solve max.toml -o cal/ --force");
    for folder in ["cal", "fresh", "based"] {
        assert_eq!(days(&sandbox, &format!("{folder}/referee-lee.ics")), "-0320 -0327");
    }
}

#[test]
fn a_new_season_cancels_nothing_and_clears_away_only_the_files_of_its_league() {
    let sandbox = published();
    let lee = sandbox.read("cal/referee-lee.ics");
    let others = [
        ("lee-copy.ics", lee.clone()),
        ("referee-lee (1).ics", lee.clone()),
        ("referee-pat.ics", lee.replace("Lee – L", "Pat – Other League")),
        ("referee-sam.ics", lee.replace("Lee – L", "Sam – North – L")),
        ("referee-jo.ics", lee.replace("Lee", "Jo").replace("Ash", "Oak").replace("Elm", "Yew")),
        ("referee-al.ics", lee.replace("Lee", "Al").replace("Matchday", "Another")),
        ("team-notes.ics", "not a calendar".to_owned()),
    ];
    others.iter().for_each(|(name, text)| sandbox.write(&format!("cal/{name}"), text));
    sandbox.write("autumn.toml", TWO.replace("03-06", "09-04").replace("Lee", "Max"));
    sandbox.expect(0, "report two.toml old.json -o spring.csv");
    sandbox.expect(0, "solve autumn.toml -o autumn.json");
    sandbox.expect(0, "report autumn.toml autumn.json --baseline spring.csv -o cal/ -o all.ics");
    for file in ["all.ics", "cal/team-ash.ics", "cal/referee-kim.ics"] {
        assert!(events(&sandbox, file).values().all(|e| !e.is_cancelled && *e.day >= *"0904"));
    }
    assert!(!file_names(&sandbox, "cal").contains("referee-lee.ics"));
    assert!(others.iter().all(|(name, text)| sandbox.read(&format!("cal/{name}")) == *text));
}

#[test]
fn uids_differ_between_seasons_and_outlast_a_later_start() {
    let sandbox = Sandbox::with(&[]);
    let mut uids = BTreeSet::new();
    for start in ["2026-08-15", "2027-02-06", "2027-08-15"] {
        sandbox.expect(0, &format!("new Ash Birch Cedar Elm --start {start} --force -o l.toml"));
        sandbox.expect(0, "solve l.toml -q -o l.ics");
        uids.extend(
            sandbox.read("l.ics").lines().filter(|l| l.starts_with("UID")).map(String::from),
        );
    }
    assert_eq!(uids.len(), 36);

    let sandbox = published();
    let before = events(&sandbox, "all.ics");
    sandbox.write("two.toml", TWO.replace("03-06", "03-13"));
    sandbox.expect(0, "report two.toml old.json -o all.ics");
    assert_eq!(moves(&before, &events(&sandbox, "all.ics")).len(), 4);
}

#[test]
fn odd_names_and_idle_referees_give_well_formed_calendars() {
    let league = r#"name = "North, South; East\\West\nLeague"
teams = [{ name = "A\r\nB, x;y", ground = "G\u0007\rX\u0085" }, { name = "\t=1+1" }]
referees = [{ name = "Kim" }, { name = "Idle" }]
season = { roles = [{ name = "Ref\nMain" }] }
unavailable = [{ referee = "Idle", rounds = ["1-"] }]
dates = { start = "2027-03-28", kick-off = "01:30", time-zone = "Europe/London" }"#;
    let sandbox = Sandbox::with(&[("odd.toml", league)]);
    sandbox.expect(0, "solve odd.toml -q -o all.ics -o cal/ -o odd.json");
    let all = sandbox.read("all.ics").replace("\r\n ", "");
    assert!(!all.replace("\r\n", "").contains(char::is_control));
    assert_has(&all, "\nNAME:North\\, South\\; East\\\\West League\r\n");
    assert_has(&all, "\nSUMMARY:A B\\, x\\;y v =1+1\r\n");
    assert_has(&all, "\nLOCATION:G X\r\n");
    assert_has(&all, "\\nReferee: Kim (Ref Main)\r\n");
    assert_has(&sandbox.read("cal/referee-idle.ics"), "BEGIN:VTIMEZONE");

    let before = events(&sandbox, "cal/referee-kim.ics");
    sandbox.write("odd.toml", league.replace("Idle", "Other"));
    sandbox.expect(0, "report odd.toml odd.json -o cal/");
    assert_eq!(events(&sandbox, "cal/referee-kim.ics"), before);
    assert!(!file_names(&sandbox, "cal").contains("referee-idle.ics"));
}

#[test]
fn an_event_lasts_as_long_as_its_match() {
    let league = r#"teams = [{ name = "Ash", division = "U8" }, { name = "Elm", division = "U8" },
          { name = "Fir", division = "U19" }, { name = "Oak", division = "U19" }]
        divisions = [{ name = "U8", minutes = 50 }]
        fixture = [{ round = 2, home = "Fir", away = "Oak", minutes = 150 }]
        dates = { start = "2027-03-06", kick-off = "10:00" }"#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(0, "solve league.toml -o cal/");
    for (team, ends) in [("ash", ["0306T1050", "0313T1050"]), ("fir", ["0306T1200", "0313T1230"])] {
        let calendar = sandbox.read(&format!("cal/team-{team}.ics"));
        ends.iter().for_each(|end| assert_has(&calendar, &format!("DTEND:2027{end}00")));
    }
}

#[test]
fn a_uid_follows_the_id_whatever_becomes_of_the_teams() {
    let league = r#"name = "L"
        teams = [{ name = "Ash" }, { name = "Elm" }]
        season = { series = 2 }
        fixture = [{ round = 1, home = "Ash", away = "Elm", id = "Opener, 1" }]
        dates = { start = "2027-03-06", kick-off = "15:00" }
        "#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(0, "solve league.toml -o season.csv -o all.ics");
    let before = events(&sandbox, "all.ics");
    assert_has(&sandbox.read("all.ics"), "X-MATCHDAY-ID:Opener\\, 1\r\nX-MATCHDAY-GAME:2\r\n");
    sandbox.write("league.toml", league.replace("Ash", "Yew") + "aliases = { Ash = \"Yew\" }");
    sandbox.expect(0, "report league.toml season.csv -o all.ics -o fresh.ics");
    for file in ["all.ics", "fresh.ics"] {
        assert!(before.len() == 4 && moves(&before, &events(&sandbox, file)).is_empty());
        assert_has(&sandbox.read(file), "SUMMARY:Yew v Elm");
    }
}
