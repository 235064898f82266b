//! How open places, matches to be arranged and excused rules are shown.

use crate::sandbox::{Run, Sandbox, assert_has};

pub const LEAGUE: &str = r#"name = "Cup"
teams = [{ name = "Ash" }, { name = "Elm" }, { name = "Fir" }, { name = "Oak" }]
referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Mo" }, { name = "Nat" }]
season = { legs = 1, roles = [{ name = "Umpire" }, { name = "Scorer" }] }
dates = { start = "2027-03-06", kick-off = "15:00" }
rules = [{ name = "Even loads", kind = "even-duties", max = 0 }]
"#;
const OLD: &str = "Round,Home,Away,Referee 1,Referee 2
1,Ash,Elm,Kim,Lee\n1,Fir,Oak,Mo,Nat\n2,Fir,Ash,Kim,Lee\n2,Oak,Elm,Mo,Nat
3,Ash,Oak,Kim,Lee\n3,Elm,Fir,Mo,Nat\n";
const MISHAPS: &str = r#"postponed = [{ home = "Fir", away = "Ash" }]
unavailable = [{ referee = "Nat", rounds = [3] }]
"#;

/// A published season, repaired into `new.*`. One match has no day, one has no scorer, and the
/// loads are uneven.
pub fn unsettled() -> (Sandbox, Run) {
    let sandbox = Sandbox::with(&[("league.toml", LEAGUE), ("old.csv", OLD)]);
    sandbox.expect(0, "report league.toml old.csv -o all.ics -o cal/");
    sandbox.write("before.ics", sandbox.read("all.ics"));
    sandbox.write("league.toml", [MISHAPS, LEAGUE].concat());
    let outputs = "-o new.json -o new.csv -o new.xlsx -o new.html -o all.ics -o cal/";
    let repair = "solve league.toml --from old.csv --played 1 --clubs clubs.html";
    let run = sandbox.expect(0, &format!("{repair} {outputs}"));
    (sandbox, run)
}

const OPEN_DAY: &str = "round 2, Fir v Ash: its day is to be arranged";
const OPEN_PLACE: &str = "round 3 (Sat 2027-03-20), Elm v Fir: no Scorer";
const STANDING: &str = "1 hard rule is excused, and the others hold; \
                        it leaves 1 place open and 1 match to be arranged";

#[test]
fn the_terminal_lists_what_is_open_and_excused() {
    let (sandbox, solved) = unsettled();
    assert!(solved.out.contains("Mo, (open)") && solved.out.contains(" to be arranged "));
    let checked = sandbox.expect(0, "check league.toml new.json");
    for out in [&solved.out, &checked.out] {
        assert_has(out, &format!("Open:\n  {OPEN_PLACE}; you might ask Nat ("));
        assert_has(out, &format!("\n  {OPEN_DAY}\n"));
        assert_has(out, "Excused:\n  Even loads (rule 1, line 8): ");
        assert_has(out, " (excused: ");
        assert_has(out, STANDING);
        assert!(!out.contains("broken") && !out.contains("every hard rule holds"), "{out}");
    }
    let score = sandbox.expect(0, "check league.toml new.json --json").out;
    let score: serde_json::Value = serde_json::from_str(&score).unwrap();
    assert_eq!((&score["violations"], &score["open"][0]["role"]), (&0.into(), &"Scorer".into()));
    assert!(score["rules"][0]["breaches"][0]["excuse"].is_string(), "{score}");
}

#[test]
fn the_pages_show_what_is_open_and_only_the_report_what_is_excused() {
    let (sandbox, _) = unsettled();
    let report = sandbox.read("new.html");
    for part in [OPEN_DAY, OPEN_PLACE, STANDING, ">Excused by ", " (excused: ", "Scorer (open)"] {
        assert_has(&report, part);
    }
    assert!(!report.contains("Broken by") && !report.contains("Every hard rule holds"));
    let page = sandbox.read("clubs.html");
    assert_has(&page, "<bdi>Fir</bdi> v <bdi>Ash</bdi>, to be arranged");
    assert_has(&page, "<h3>To be arranged <small>Round 2</small>");
    assert_has(&page, "Mo (Umpire), Scorer (open)");
    assert!(!page.contains("excused") && !page.contains(">(open)</option>"));
}

#[test]
fn a_match_to_be_arranged_is_cancelled_until_it_has_a_day() {
    let (sandbox, _) = unsettled();
    let event = |file: &str| {
        let text = sandbox.read(file);
        let found = text.split("BEGIN:VEVENT").filter(|it| it.contains("SUMMARY:Fir v Ash"));
        let [event] = Vec::from_iter(found)[..] else { panic!("{text}") };
        let value = |key| event.lines().find_map(|it| it.strip_prefix(key)).unwrap().to_owned();
        (value("UID:"), value("DTSTART:"), event.contains("STATUS:CANCELLED"))
    };
    let (uid, start, _) = event("before.ics");
    for file in ["all.ics", "cal/team-ash.ics", "cal/referee-kim.ics"] {
        assert_eq!(event(file), (uid.clone(), start.clone(), true), "{file}");
    }
    assert!(!sandbox.files().keys().any(|name| name.contains("referee-open")));

    let league = LEAGUE.replace("\"15:00\"", "\"15:00\", reserve = [\"2027-04-03\"]");
    sandbox.write("league.toml", [MISHAPS, &league].concat());
    sandbox.expect(0, "solve league.toml --from new.xlsx --played 2 -o all.ics -o cal/ -o new/");
    for file in ["all.ics", "cal/team-ash.ics", "new/team-fir.ics"] {
        assert_eq!(event(file), (uid.clone(), "20270403T150000".into(), false), "{file}");
    }
}

#[test]
fn relaxing_with_too_few_referees_leaves_places_open_and_breaks_nothing() {
    let league = r#"teams = [{ name = "Ash" }, { name = "Elm" }, { name = "Fir" }, { name = "Oak" }]
        referees = [{ name = "Kim" }, { name = "Lee" }]
        unavailable = [{ referee = "Lee", rounds = [1] }]"#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(1, "solve league.toml");
    let run = sandbox.expect(0, "solve league.toml --relax -o closest.csv");
    let verdict = run.out.lines().last().unwrap();
    assert!(verdict.starts_with("infeasible: ") && !verdict.contains("breaks"), "{verdict}");
    assert_has(verdict, "it leaves 1 place open");
    assert_has(&sandbox.expect(0, "check league.toml closest.csv").out, "you might ask Lee");
}
