//! Scores of one small schedule, and the limits of the reader.

use super::Draft;
use crate::ErrorKind;
use crate::robinx::Instance;
use crate::schedule::Cost;

/// Mirrored. Venues: T0 HHHAAA, T1 AHAHAH, T2 HAHAHA, T3 AAAHHH.
const GAMES: [(u8, u8, u8); 6] = [(0, 1, 0), (2, 3, 0), (0, 2, 1), (1, 3, 1), (0, 3, 2), (2, 1, 2)];

pub(super) fn solution_text(first: &str) -> String {
    let line = |(h, a, s)| format!("<ScheduledMatch home=\"{h}\" away=\"{a}\" slot=\"{s}\"/>\n");
    let games = GAMES.iter().flat_map(|&(h, a, s)| [line((h, a, s)), line((a, h, s + 3))]);
    format!("<Solution><Games>{first}{}</Games></Solution>", games.collect::<String>())
}

pub(super) fn score(instance: &Instance, solution: &str) -> (u64, Cost) {
    let score = instance.score(&instance.parse_solution(solution).unwrap().schedule).unwrap();
    (score.violations, score.objective)
}

#[test]
fn each_class_has_its_deviation() {
    let cases = [
        (r#"CA1 teams="0;1" slots="0;1;2" mode="H" min="2" max="2""#, 2),
        (r#"CA1 teams="0" mode="H" min="0" max="0""#, 0),
        (r#"CA1 teams="3" slots="0" mode="H" max="-1""#, 1),
        (r#"CA2 teams1="0;1" teams2="0;1" slots="0" mode1="HA" mode2="EVERY" max="0""#, 2),
        (r#"CA3 teamGroups1="0" teamGroups2="0" intp="3" mode1="A" mode2="GAMES" max="2""#, 2),
        (r#"CA4 teams1="0;1" teams2="0;1" slots="0" mode1="HA" mode2="GLOBAL" max="0""#, 1),
        (r#"GA1 meetings="0,1;0,1;3,2" slots="0" min="4" max="0""#, 3),
        (r#"BR1 teams="0" slotGroups="0" mode1="EQ" mode2="H" intp="5""#, 3),
        (r#"BR2 teamGroups="0" slotGroups="0" mode2="LEQ" homeMode="H" intp="1""#, 7),
        (r#"FA1 teams="0" slots="2" intp="2""#, 3),
        (r#"FA1 teams="0" slots="5" intp="1""#, 2),
        (r#"FA2 teamGroups="0" slotGroups="0" mode="H" intp="1""#, 4),
        (r#"FA3 teamGroups="0""#, 0),
        (r#"SE1 teams="0;1;2" min="4" max="0""#, 6),
        (r#"SE2 teamGroups="0" slotPairs="0,3;0,1;0,1""#, 8),
    ];
    for (constraint, deviation) in cases {
        let draft = Draft::with(&[&format!(r#"<{constraint} type="SOFT" penalty="10"/>"#)]);
        let expected = (0, Cost::from(10 * deviation));
        assert_eq!(score(&draft.instance(), &solution_text("")), expected, "{constraint}");
    }
}

#[test]
fn game_modes_count_each_ordered_pair() {
    for (mode, infeasibility) in [("P", 0), ("M", 0), ("I", 8), ("E", 12), ("F", 12)] {
        let instance = Draft { mode, ..Draft::with(&[]) }.instance();
        assert_eq!(score(&instance, &solution_text("")).0, infeasibility, "{mode}");
    }
}

#[test]
fn a_written_solution_reads_back_without_warnings() {
    let name = "<Instance><MetaData><InstanceName>&lt;a&amp;b></InstanceName></MetaData>";
    let text = Draft { objective: "BM", ..Draft::with(&[]) }.text().replace("<Instance>", name);
    let instance = Instance::parse(&text).unwrap();
    let schedule = instance.parse_solution(&solution_text("")).unwrap().schedule;
    let written = instance.write_solution(&schedule).unwrap();
    assert!(written.contains(r#"infeasibility="0" objective="8""#));
    let again = instance.parse_solution(&written).unwrap();
    assert_eq!((again.schedule, again.warnings), (schedule, Vec::new()));
}

#[test]
fn unpriced_games_are_forbidden_in_search_and_an_error_in_a_score() {
    let mut draft = Draft { objective: "CR", ..Draft::with(&[]) };
    draft.data[2] = r#"<cost team1="0" team2="1" slot="5" cost="1"/>"#.to_owned();
    let instance = draft.instance();
    let schedule = instance.parse_solution(&solution_text("")).unwrap().schedule;
    assert!(instance.score(&schedule).unwrap_err().message().contains("no cost for team 0"));
    let solution = instance.solution_of(&schedule).unwrap();
    assert_eq!(instance.lower().unwrap().evaluate(&solution), None);
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    let good = Draft::with(&[]).text();
    let attributes: String = (0..99).map(|at| format!(" a{at}=''")).collect();
    let huge = r#"<SE1 teams="0" min="9999999999" type="SOFT" penalty="1"/>"#;
    let wide = r#"<SE1 teamGroups="0" min="1" type="SOFT" penalty="1"/>"#;
    let cases = [
        (good[..good.len() / 2].to_owned(), ErrorKind::Syntax, "XML"),
        (solution_text(""), ErrorKind::Syntax, "<Solution>"),
        (format!("<!DOCTYPE a [<!ENTITY b 'c'>]>{good}"), ErrorKind::Limit, "DOCTYPE"),
        ("<a>".repeat(100_000), ErrorKind::Limit, "nested"),
        (format!("<a{attributes}/>"), ErrorKind::Limit, "attributes"),
        (Draft { teams: 600, ..Draft::with(&[]) }.text(), ErrorKind::Limit, "600 teams"),
        (Draft { legs: 60_000, ..Draft::with(&[]) }.text(), ErrorKind::Limit, "games"),
        (Draft::with(&[huge]).text(), ErrorKind::Limit, "32 bits"),
        (
            Draft { teams: 300, slots: 900, ..Draft::with(&[wide; 40]) }.text(),
            ErrorKind::Limit,
            "cells",
        ),
        (Draft { mode: "M", slots: 5, ..Draft::with(&[]) }.text(), ErrorKind::Invalid, "6 slots"),
        (good.replace("slot id=\"3\"", "slot id=\"9\""), ErrorKind::Invalid, "slot with id 3"),
        (good.replace("team id=\"3\"", "team id=\"2\""), ErrorKind::Invalid, "have id 2"),
        (good.replace(">SC<", ">XX<"), ErrorKind::Invalid, "not an objective"),
    ];
    for (text, kind, cause) in cases {
        let error = Instance::parse(&text).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn costs_that_could_overflow_are_refused() {
    let huge = r#"<SE1 teamGroups="0" min="2000000000" type="SOFT" penalty="2000000000"/>"#;
    let instance = Draft::with(&[huge]).instance();
    assert_eq!(instance.lower().unwrap_err().kind(), ErrorKind::Limit);
    let schedule = instance.parse_solution(&solution_text("")).unwrap().schedule;
    assert_eq!(instance.score(&schedule).unwrap_err().kind(), ErrorKind::Limit);
}
