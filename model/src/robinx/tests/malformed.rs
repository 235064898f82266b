//! What the validator would misread or drop is refused, with its line.

use super::Draft;
use super::reading::{score, solution_text};
use crate::Error;
use crate::robinx::Instance;

/// On line 8. Of the three teams, only T0 and T2 are at home in slot 0.
const CA1: &str = r#"<CA1 teams="0;1;2" slots="0" mode="H" max="0" type="SOFT" penalty="3"/>"#;

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, line: usize, cause: &str) {
    let Err(error) = result else { panic!("accepted, in spite of: {cause}") };
    assert!(error.line() == Some(line) && error.message().contains(cause), "{cause}: {error}");
}

#[test]
fn what_the_validator_reads_to_its_end_is_read_alike() {
    let lists = ["0 1 2", "0; 1;\n 2", " 0;1 2; ", "0;1;2;;", "+0;01;2;2"];
    let others = [("\"3\"", "\"3.0\""), ("\"3\"", "\" +3 \""), ("mode=", "slot='' mode=")];
    for (old, new) in lists.map(|list| ("0;1;2", list)).into_iter().chain(others) {
        let instance = Draft::with(&[&CA1.replace(old, new)]).instance();
        assert_eq!(score(&instance, &solution_text("")), (0, 6.into()), "{new}");
        assert_eq!(instance.warnings(), [""; 0], "{new}");
    }
    let solution = solution_text("").replace("slot=\"0\"", "slot=\"0.0\"");
    assert_eq!(score(&Draft::with(&[CA1]).instance(), &solution), (0, 6.into()));
}

#[test]
fn a_malformed_constraint_is_refused() {
    let lists = ["0,1", "0;;1", ";0;1", "0 ;1", "0-2", "0.0;1", "0;\u{a0}1", "T0"];
    let numbers = ["\"0.5\"", "\"1e3\"", "\"1,000\"", "\"1.000\"", "\"3 points\"", "\"\""];
    let others = [
        ("0;1;2", "0;4", "there is no team 4"),
        ("slots=\"0\"", "slotGroups=\"1\"", "there is no slot group 1"),
        ("\"H\"", "\"h\"", "not one of H, A, HA"),
        ("SOFT", "soft", "not one of HARD, SOFT"),
        ("mode=\"H\"", "", "has no `mode`"),
        ("max=\"0\"", "", "has no `max`"),
        ("penalty=\"3\"", "", "has no `penalty`"),
        ("teams=", "teams1=", "`teams1` of <CA1> is never read"),
        ("slots=", "slot=", "`slot` of <CA1> is never read"),
        ("max=", "Min='1' max=", "`Min` of <CA1> is never read"),
        ("<CA1", "<CA9", "<CA9> does not belong in <CapacityConstraints>"),
        ("/>", "><CA1 max='1'/></CA1>", "<CA1> does not belong in <CA1>"),
    ];
    let lists = lists.map(|list| ("0;1;2", list, "not a list of ids"));
    let numbers = numbers.map(|number| ("\"3\"", number, "not a whole number"));
    for (old, new, cause) in lists.into_iter().chain(numbers).chain(others) {
        assert_refused(Instance::parse(&Draft::with(&[&CA1.replace(old, new)]).text()), 8, cause);
    }
    for (constraint, cause) in [
        ("GA1 meetings='0,1,2' slots='0' max='0'", "not a list of pairs"),
        ("GA1 meetings='0;1' slots='0' max='0'", "not a list of pairs"),
        ("GA1 meetings='0 ,1' slots='0' max='0'", "not a list of pairs"),
        ("SE2 teams='0;1' slotPairs='0,6'", "there is no slot 6"),
        ("BR1 teams='0' slots='1' mode1='GEQ' mode2='H' intp='1'", "not one of EQ, LEQ"),
        ("GA2 slotGroups2='0'", "ignores `slotGroups2`"),
        ("FA3 teams='7'", "there is no team 7"),
    ] {
        let text = Draft::with(&[&format!("<{constraint} type='HARD' penalty='1'/>")]).text();
        assert_refused(Instance::parse(&text), 8, cause);
    }
}

#[test]
fn what_the_validator_would_not_see_is_refused() {
    let good = Draft::with(&[]).text();
    let ca1_in = |container: &str| format!("{container}{CA1}");
    for (old, new, line, cause) in [
        ("<GameConstraints>", &*ca1_in("<GameConstraints>"), 7, "not belong in <GameConstraints>"),
        ("<Constraints>", &ca1_in("<Constraints>"), 7, "not belong in <Constraints>"),
        ("</Instance>", "<Constraints><a/></Constraints></Instance>", 7, "a second <Constraints>"),
        ("gameMode>", "gamemode>", 2, "not belong in <Format>"),
        ("</Format>", "</Format><Format leagueIds='0'/>", 2, "two formats"),
        ("<AdditionalGames>", "<AdditionalGames><Game team1='0'/>", 2, "<Game> does not belong"),
        ("<AdditionalGames>", "<AdditionalGames><game team1='0' team2='1' noHome='no'/>", 2, "no"),
        ("<Distances>", "<Distances><distance team1='0' team2='1'/>", 4, "has no `dist`"),
        ("<Costs>", "<Costs><cost team1='0' team2='1' slot='0' cost='1,200'/>", 4, "whole number"),
        ("teamGroups=", "teamGroup=", 6, "`teamGroup` of <team> is never read"),
        ("slotGroup=", "slotGroups=", 6, "`slotGroups` of <slot> is never read"),
        ("teamGroups=\"0", "teamGroups=\";0", 6, "not a list of ids"),
    ] {
        assert_refused(Instance::parse(&good.replace(old, new)), line, cause);
    }
}

#[test]
fn a_game_mode_that_the_validator_would_skip_is_refused() {
    let second = "</Format><Format leagueIds='1'><numberRoundRobin>2</numberRoundRobin>\
                  <gameMode>M</gameMode></Format>";
    let text = (Draft { legs: 1, mode: "P", ..Draft::with(&[]) }.text())
        .replace("</Format>", second)
        .replace("</Leagues>", "<league id='1'/></Leagues>")
        .replace("\"3\" league=\"0\"", "\"3\" league=\"1\"");
    assert_refused(Instance::parse(&text), 2, "ignores this game mode");
}

#[test]
fn a_comment_does_not_hide_a_game_mode() {
    let instance = Draft { mode: "<!-- inverted -->I", ..Draft::with(&[]) }.instance();
    assert_eq!(score(&instance, &solution_text("")).0, 8);
}

#[test]
fn a_solution_that_would_lose_a_match_is_refused() {
    let instance = Draft::with(&[]).instance();
    for (first, cause) in [
        ("<ScheduledMatch home='0' away='9' slot='5'/>", "has no team 9"),
        ("<ScheduledMatch home='0' away='1' slot='6'/>", "has no slot 6"),
        ("<ScheduledMatch home='0' away='1' slot='0.5'/>", "not a whole number"),
        ("<ScheduledMatch home='0' slot='0'/>", "has no `away`"),
        ("<ScheduledMatch home='1' away='1' slot='0'/>", "cannot play itself"),
        ("<ScheduledMatch home='0' away='1' slot='5'/>", "more matches than the instance"),
        ("<scheduledMatch home='0' away='1' slot='5'/>", "does not belong in <Games>"),
        ("</Games><Games>", "a second <Games>"),
    ] {
        assert_refused(instance.parse_solution(&solution_text(first)), 1, cause);
    }
    for field in ["<SolutionName/>", "<SolutionMethod>SAT</SolutionMethod>"] {
        let text =
            solution_text("").replace("<Games>", &format!("<MetaData>{field}</MetaData><Games>"));
        assert_refused(instance.parse_solution(&text), 1, "would read no game");
    }
}
