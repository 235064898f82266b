//! What published files rely on is read as the validator reads it, and shows in the result.

use super::Draft;
use super::reading::{score, solution_text};
use crate::league::League;
use crate::robinx::{Conversion, Instance};

/// Broken once by the schedule of [`solution_text`].
const GA1: &str = r#"<GA1 meetings="0,1" slots="0" max="0" type="SOFT" penalty="100"/>"#;

fn unscored(instance: &Instance) -> Vec<(&str, usize)> {
    instance.unscored().iter().map(|constraint| (constraint.kind, constraint.line)).collect()
}

#[test]
fn a_class_that_is_never_scored_is_listed_and_hides_no_other() {
    let br4 = r#"<BR4 teams="0" slots="0" mode="GE" min="1" type="SOFT" penalty="1"/>"#;
    let instance = Draft::with(&[GA1, br4]).instance();
    assert_eq!(score(&instance, &solution_text("")), (0, 100.into()));
    assert_eq!(unscored(&instance), [("BR4", 9)]);
    let losses = Conversion::from_instance(&instance).unwrap().losses;
    assert_eq!(losses, ["line 9: the RobinX validator does not score this BR4"]);
}

#[test]
fn a_constraint_at_the_top_of_the_file_is_listed() {
    let text = Draft::with(&[]).text().replace("</Instance>", &format!("\n{GA1}</Instance>"));
    let instance = Instance::parse(&text).unwrap();
    assert_eq!(score(&instance, &solution_text("")), (0, 0.into()));
    assert_eq!(unscored(&instance), [("GA1", 8)]);
}

#[test]
fn the_old_spelling_of_br1_is_listed_with_all_read_after_it() {
    let instance = Draft::with(&[
        GA1,
        r#"<BR1 teams="0" slots="1" breakMode="REGULAR" homeMode="HA" type="HARD" penalty="1"/>"#,
        r#"<CA1 teams="0" slots="0" mode="H" max="0" type="HARD" penalty="2"/>"#,
    ])
    .instance();
    assert_eq!(score(&instance, &solution_text("")), (2, 0.into()));
    assert_eq!(unscored(&instance), [("GA1", 9), ("BR1", 10)]);
}

#[test]
fn a_match_that_is_not_asked_for_costs_nothing_and_is_in_the_score() {
    let instance = Draft::with(&[]).instance();
    let again = "<ScheduledMatch home='0' away='1' slot='5'/></Games>";
    let file = instance.parse_solution(&solution_text("").replace("</Games>", again)).unwrap();
    assert_eq!(file.schedule.matches().len(), 13);
    let score = instance.score(&file.schedule).unwrap();
    assert_eq!((score.violations, score.objective), (0, 0.into()));
    let listed = &score.rules.last().unwrap().breaches[0].message;
    assert_eq!(listed, "T0, T1 in slot 5: not asked for, and left out of every count");
}

#[test]
fn a_distance_loses_its_decimals_with_a_warning() {
    let mut draft = Draft::with(&[]);
    draft.data[0] = "<distance team1='0' team2='1' dist='12.9'/>".to_owned();
    let instance = draft.instance();
    assert_eq!(instance.distance(0, 1), Ok(12));
    assert!(instance.warnings()[0].starts_with("line 4: `dist` of <distance> loses its decimals"));
}

#[test]
fn a_window_that_never_fills_holds_with_a_warning() {
    for (window, warning) in [
        ("mode2='SLOTS' intp='9'", "longer than the season"),
        ("mode2='GAMES' intp='7'", "of more games than a team plays"),
    ] {
        let games = "teams1='0' teamGroups2='0' mode1='H' max='0'";
        let ca3 = format!("<CA3 {games} {window} type='HARD' penalty='1'/>");
        let instance = Draft { slots: 8, ..Draft::with(&[&ca3]) }.instance();
        assert_eq!(score(&instance, &solution_text("")), (0, 0.into()));
        assert!(instance.warnings()[0].ends_with(warning), "{:?}", instance.warnings());
    }
}

#[test]
fn a_conversion_warns_of_what_the_validator_cannot_score() {
    let teams = |divisions: [&str; 6]| {
        let team = |(name, division)| format!("{{ name = '{name}'{division} }},");
        format!("teams = [{}]\n", ('A'..).zip(divisions).map(team).collect::<String>())
    };
    let (upper, lower) = (", division = '1'", ", division = '2'");
    let (one, two) = (teams([""; 6]), teams([upper, upper, upper, upper, lower, lower]));
    for (teams, rest, warning) in [
        (&one, "rules = [{ kind = 'home-balance', teams = ['A', 'B'], max = 1 }]", "<FA2> with"),
        (&two, "objective = { carry-over = 1 }", "CO with several leagues"),
        (&one, "objective = { carry-over = 1 }\nrules = [{ kind = 'home-balance', max = 1 }]", ""),
    ] {
        let league = League::from_toml(&format!("{teams}{rest}")).unwrap();
        let converted = Conversion::from_league(&league).unwrap();
        assert_eq!(converted.warnings, Instance::parse(&converted.text).unwrap().warnings());
        assert_eq!(converted.warnings.len(), usize::from(!warning.is_empty()), "{rest}");
        assert!(converted.warnings.concat().contains(warning), "{:?}", converted.warnings);
    }
}
