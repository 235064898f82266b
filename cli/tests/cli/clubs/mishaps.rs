//! What the clubs are shown of a season under way.

use std::collections::BTreeSet;

use crate::sandbox::{Sandbox, assert_has};

const LEAGUE: &str = r#"name = "Cup"
teams = [{ name = "Ash" }, { name = "Elm" }, { name = "Fir" }, { name = "Oak" }]
dates = { start = "2027-03-06", kick-off = "15:00", reserve = ["2027-05-01"] }
"#;
const OLD: &str = "Round,Home,Away\n1,Ash,Elm\n1,Fir,Oak\n2,Fir,Ash\n2,Oak,Elm\n3,Ash,Oak\n3,Elm,Fir\n\
                   4,Elm,Ash\n4,Oak,Fir\n5,Ash,Fir\n5,Elm,Oak\n6,Oak,Ash\n6,Fir,Elm\n";

/// Repairs the season after round 1, and gives what was printed.
fn repaired(mishap: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::with(&[("league.toml", LEAGUE), ("old.csv", OLD)]);
    sandbox.expect(0, "report league.toml old.csv -o before/");
    sandbox.write("league.toml", format!("{LEAGUE}{mishap}"));
    let outputs = "-o new.json -o after/ --clubs clubs.html";
    let out =
        sandbox.expect(0, &format!("solve league.toml --from old.csv --played 1 {outputs}")).out;
    (sandbox, out)
}

/// The UIDs of a calendar's live events, and of its cancelled ones.
fn uids(sandbox: &Sandbox, file: &str) -> [BTreeSet<String>; 2] {
    let mut uids = [BTreeSet::new(), BTreeSet::new()];
    for event in sandbox.read(file).split("BEGIN:VEVENT").skip(1) {
        let uid = event.lines().filter(|line| line.starts_with("UID")).map(String::from);
        uids[usize::from(event.contains("CANCELLED"))].extend(uid);
    }
    uids
}

#[test]
fn a_postponed_match_is_marked_on_its_new_day() {
    let (sandbox, _) = repaired(r#"postponed = [{ home = "Fir", away = "Ash" }]"#);
    let page = sandbox.read("clubs.html");
    let days = Vec::from_iter(
        page.split("<article").skip(1).filter_map(|day| day.split("</article").next()),
    );
    assert_has(days[1], "<bdi>Fir</bdi> v <bdi>Ash</bdi>, to Sat 1 May 2027");
    assert_has(days[6], "<h3>Sat 1 May 2027");
    assert_has(days[6], "Postponed from round 2");
    assert!(!page.contains("class=\"bye"));
    assert_eq!(uids(&sandbox, "after/team-ash.ics"), uids(&sandbox, "before/team-ash.ics"));
    assert_has(&sandbox.read("after/team-ash.ics"), "DTSTART:20270501T150000");
}

#[test]
fn a_withdrawn_team_leaves_byes_and_cancellations_and_has_no_bye() {
    let (sandbox, out) = repaired(r#"withdrawn = [{ team = "Oak", after = 3 }]"#);
    let resting = out.lines().filter_map(|line| line.strip_suffix("(bye)")).map(str::trim);
    assert_eq!(Vec::from_iter(resting), ["Fir", "Elm", "Ash"]);
    assert_eq!(sandbox.read("clubs.html").matches("class=\"bye ").count(), 3);
    for (team, cancelled) in [("oak", 3), ("ash", 1)] {
        let [live, off] = uids(&sandbox, &format!("after/team-{team}.ics"));
        assert_eq!(off.len(), cancelled);
        assert_eq!(&live | &off, uids(&sandbox, &format!("before/team-{team}.ics"))[0]);
    }
}

#[test]
fn a_team_has_no_bye_where_its_replacement_plays_its_postponed_match() {
    let (_, out) = repaired(
        r#"postponed = [{ home = "Oak", away = "Elm" }]
        withdrawn = [{ team = "Oak", after = 3, replaced-by = "Box" }]"#,
    );
    assert!(out.contains("round 2, Oak v Elm: Box plays in") && !out.contains("(bye)"), "{out}");
}

#[test]
fn a_replacement_has_no_byes_before_it_joins() {
    let (sandbox, out) =
        repaired(r#"withdrawn = [{ team = "Oak", after = 3, replaced-by = "Box" }]"#);
    assert!(!out.contains("(bye)"), "{out}");
    for (team, live_and_cancelled) in [("oak", [3, 3]), ("box", [3, 0]), ("ash", [6, 0])] {
        let uids = uids(&sandbox, &format!("after/team-{team}.ics"));
        assert_eq!(uids.map(|uids| uids.len()), live_and_cancelled, "{team}");
    }
    assert_eq!(uids(&sandbox, "after/team-ash.ics"), uids(&sandbox, "before/team-ash.ics"));
}
