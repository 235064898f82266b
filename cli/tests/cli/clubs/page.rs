//! How the clubs' page is asked for. A browser tests what it does.

use super::NETBALL;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn the_page_is_apart_from_the_report() {
    let sandbox = Sandbox::with(&[("league.toml", NETBALL)]);
    let solve = "solve league.toml --deterministic -q -o season.json -o report.html --clubs";
    sandbox.expect(0, &format!("{solve} one.html"));
    sandbox.expect(0, &format!("{solve} two.html"));
    let page = sandbox.read("one.html");
    assert!(page == sandbox.read("two.html"));
    assert_eq!(page.matches("class=\"match item\"").count(), 62);
    assert_has(&sandbox.read("report.html"), "Proved optimal");
    for word in ["cost", "proof", "proved", "optimal", "rule", "solver", "penalty"] {
        assert!(!page.to_lowercase().contains(word), "{word}");
    }

    let wrote = sandbox.expect(0, "report league.toml season.json --clubs clubs.html").out;
    assert_eq!(wrote, "wrote clubs.html\n");
}

#[test]
fn the_page_links_to_the_calendars_that_are_published_with_it() {
    let sandbox = Sandbox::with(&[("league.toml", NETBALL)]);
    sandbox.expect(0, "solve league.toml -q -o site/cal#1/ --clubs site/index.html");
    assert_has(&sandbox.read("site/index.html"), "cal%231&#x2f;team-winsley-wrens.ics\"");
}

#[test]
fn a_league_without_dates_has_a_page_without_calendars() {
    let sandbox = Sandbox::with(&[("l.toml", r#"teams = [{ name = "Ash" }, { name = "Elm" }]"#)]);
    sandbox.expect(0, "solve l.toml -q --clubs clubs.html");
    let page = sandbox.read("clubs.html");
    assert!(page.contains("<h3>Round 2 ") && !page.contains("id=\"calendars\""));
}

#[test]
fn the_page_replaces_no_other_output() {
    let sandbox = Sandbox::with(&[("league.toml", NETBALL)]);
    let refused = |outputs| sandbox.expect(2, &format!("solve league.toml {outputs}")).err;
    assert_has(
        &refused("--clubs season.json"),
        "season.json: the name of the clubs' page must end",
    );
    assert_has(&refused("-o a.html --clubs ./a.html"), "another output of this command");
}
