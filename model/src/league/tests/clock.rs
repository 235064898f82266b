//! What times and places mean, each against a value worked out from the manual.

use jiff::civil::{date, time};

use super::{four_teams, schedule};
use crate::league::League;
use crate::schedule::{Match, Schedule};

const ONE_LEG: &str = "season = { legs = 1 }\n";
const HALL: &str = r#"slots = [{ ground = "Hall", courts = ["1", "2"], times = ["18:00", "19:00"] }]
dates = { start = "2027-03-01" }
"#;

fn season() -> Schedule {
    schedule(&["ABk CEl", "ACk BEl", "EAk BCl"])
}

/// The season, with each match's start and court.
fn in_hall(slots: [(i8, &str); 6]) -> Schedule {
    let book = |(played, (hour, court)): (Match, (i8, &str))| {
        played.with_kick_off(time(hour, 0, 0, 0)).with_court(court)
    };
    Schedule::new(season().matches.into_iter().zip(slots).map(book))
}

fn breaches(league: &League, schedule: &Schedule) -> Vec<String> {
    let score = league.score(schedule).unwrap();
    score.broken().flat_map(|rule| &rule.breaches).map(|breach| breach.message.clone()).collect()
}

fn error(rest: &str) -> String {
    League::from_toml(&format!("{}{rest}", super::FOUR_TEAMS)).unwrap_err().to_string()
}

#[test]
fn each_part_of_a_booking_comes_from_the_first_that_gives_it() {
    let league = League::from_toml(
        r#"teams = [{ name = "Ash", day = "Thu", kick-off = "19:30", ground = "Crown" }, { name = "Elm" }]
        fixture = [{ round = 3, home = "Ash", away = "Elm", kick-off = "20:15", court = "Back room" }]
        season = { legs = 4, order = "free" }
        dates = { start = "2027-03-01", kick-off = "15:00" }"#,
    )
    .unwrap();
    let shown = |played: Match| {
        let found = league.time_and_place_of(&played);
        let (day, start) = (found.date.unwrap(), found.kick_off.unwrap());
        format!("{day} {start} {:?} {:?}", found.venue, found.court)
    };
    assert_eq!(shown(Match::new(1, "Elm", "Ash")), "2027-03-01 15:00:00 None None");
    assert_eq!(shown(Match::new(2, "Ash", "Elm")), "2027-03-11 19:30:00 Some(\"Crown\") None");
    let decided = Match::new(3, "Ash", "Elm");
    assert_eq!(shown(decided.clone()), "2027-03-18 20:15:00 Some(\"Crown\") Some(\"Back room\")");
    let edited = decided.with_date(date(2027, 3, 19)).with_ground("Swan");
    assert_eq!(shown(edited), "2027-03-19 20:15:00 Some(\"Swan\") Some(\"Back room\")");
    // Without a stamp, a date stands as written.
    let typed = Match::new(4, "Ash", "Elm").with_date(date(2027, 3, 11));
    assert_eq!(shown(typed), "2027-03-11 19:30:00 Some(\"Crown\") None");
    // The stamp shows that its round was changed, and its date was not.
    let written = league.canonical(&Schedule::new([Match::new(2, "Ash", "Elm")])).unwrap();
    let moved = Match { round: 4, ..written.matches[0].clone() };
    assert_eq!(shown(moved), "2027-03-25 19:30:00 Some(\"Crown\") None");
}

#[test]
fn a_slot_holds_one_match_and_a_referee_has_one_at_a_time() {
    let league = four_teams(&format!("{ONE_LEG}{HALL}"));
    assert_eq!(league.game_minutes(), 60);
    let mut valid = in_hall([(18, "1"), (19, "1"), (18, "1"), (18, "2"), (19, "2"), (18, "2")]);
    valid.matches[1].referees = vec!["Kim".into()];
    assert_eq!(breaches(&league, &valid), [""; 0]);
    let mut faulty = in_hall([(18, "1"), (18, "1"), (18, "1"), (18, "2"), (20, "2"), (18, "2")]);
    faulty.matches[3].referees = vec!["Kim".into()];
    let found = breaches(&league, &faulty);
    let expected = [
        "Elm v Ash in round 3 on 2027-03-15 at 20:00 is in none",
        "Kim is in two matches",
        "Hall, court 1 has two",
    ];
    assert!(
        found.len() == 3
            && found.iter().zip(expected).all(|(found, start)| found.starts_with(start)),
        "{found:?}"
    );
    assert_eq!(breaches(&league, &season()).len(), 6);
}

#[test]
fn a_match_without_a_ground_is_in_the_slot_at_its_hosts() {
    let league = four_teams(&format!(
        "{ONE_LEG}slots = [{{ ground = 'Hall' }}, {{ matches = 2 }}]\ndates.start = '2027-03-01'"
    ));
    let dated = |played: Match| {
        let day = league.date_of_round(played.round).unwrap();
        played.with_date(day)
    };
    assert_eq!(breaches(&league, &Schedule::new(season().matches.into_iter().map(dated))), [""; 0]);
}

#[test]
fn rounds_of_one_day_with_one_kick_off_are_a_warning_and_with_times_a_breach() {
    let dates = |list: &str| {
        four_teams(&format!(
            "{ONE_LEG}dates = {{ list = {list}, kick-off = \"15:00\", minutes = 90 }}"
        ))
    };
    let score = dates(r#"["2027-03-01", "2027-03-01", "2027-03-08"]"#).score(&season()).unwrap();
    assert!(
        score.is_valid() && score.warnings[0].contains("a start is not known (and 5 more"),
        "{score:?}"
    );
    let timed = dates(r#"["2027-03-01 10:00", "2027-03-01 11:00", "2027-03-01 12:30"]"#);
    assert_eq!(timed.score(&season()).unwrap().violations, 4 + 2);
}

#[test]
fn a_postponed_match_with_its_own_start_clashes_with_the_round_of_that_day() {
    let league = |start: &str| {
        let decided = format!(
            "{{ round = 1, home = \"Ash\", away = \"Birch\", date = \"2027-03-08\"{start} }}"
        );
        four_teams(&format!(
            "{ONE_LEG}fixture = [{decided}]\ndates = {{ start = \"2027-03-01\", kick-off = \"15:00\" }}"
        ))
    };
    let violations = |start| league(start).score(&season()).unwrap().violations;
    // At 17:00 nothing overlaps, but Kim has two matches in round 2.
    assert_eq!(["", ", kick-off = \"16:00\"", ", kick-off = \"17:00\""].map(violations), [3, 3, 1]);
}

#[test]
fn the_rules_on_times_count_as_the_manual_says() {
    let booked = in_hall([(18, "1"), (19, "1"), (18, "1"), (18, "2"), (19, "2"), (18, "2")]);
    let units = |entry: &str| {
        four_teams(&format!("{ONE_LEG}{HALL}{entry}")).score(&booked).unwrap().violations
    };
    let rule = |keys: &str| units(&format!("rules = [{{ {keys} }}]"));
    // Birch always starts at 18:00, and Elm twice at 19:00.
    assert_eq!(rule(r#"kind = "games", each-time = true, min = 1"#), 1);
    assert_eq!(rule(r#"kind = "games", times = ["18:30.."], max = 1"#), 1);
    assert_eq!(rule(r#"kind = "matches", courts = ["2"], max = 1"#), 2);
    assert_eq!(rule(r#"kind = "duties", per = "day", min = 1"#), 3);
    assert_eq!(units(r#"unavailable = [{ team = "Elm", after = "19:30" }]"#), 2);
    assert_eq!(units(r#"unavailable = [{ team = "Elm", before = "18:00" }]"#), 0);
    assert_eq!(units(r#"available = [{ referee = "Kim", before = "19:00", rounds = [1, 3] }]"#), 2);
    assert_eq!(
        units(r#"unavailable = [{ ground = "Hall", weekdays = ["Mon"], times = ["19:00"] }]"#),
        2
    );
}

#[test]
fn gaps_run_from_the_end_of_a_match_to_the_next_start() {
    let day =
        r#"dates = { start = "2027-03-01", times = ["10:00", "11:00", "14:00"], minutes = 50 }"#;
    let score =
        |rest: &str| four_teams(&format!("{ONE_LEG}{day}\n{rest}")).score(&season()).unwrap();
    let rule = |keys: &str| score(&format!("rules = [{{ {keys} }}]")).violations;
    assert_eq!(
        [10, 11].map(|minutes| rule(&format!("kind = \"rest\", minutes = {minutes}"))),
        [0, 4]
    );
    assert_eq!(rule(r#"kind = "waits", who = "referees", minutes = 130, max = 0"#), 2);
    // Kim is at Ash, Ash and Elm, and Lee at Cedar, Birch and Birch.
    assert_eq!(rule(r#"kind = "one-ground""#), 2);
    assert_eq!(rule(r#"kind = "travel-time", minutes = 30"#), 1);
    assert_eq!(score("objective = { team-waiting = 1 }").objective, (4 * (10 + 130)).into());
}

#[test]
fn a_drawn_season_has_the_fewest_rounds() {
    let rounds = |sizes: &[usize], season: &str| {
        let divisions =
            sizes.iter().enumerate().flat_map(|(division, &teams)| vec![division; teams]);
        let team = |(team, division)| {
            format!(
                "{{ name = \"T{team}\", division = \"D{division}\", groups = [\"C{}\"] }},",
                team / 2
            )
        };
        let teams: String = divisions.enumerate().map(team).collect();
        League::from_toml(&format!("teams = [{teams}]\nseason = {{ {season} }}")).unwrap().rounds()
    };
    assert_eq!(rounds(&[7, 7], "legs = 3, crossover = 4"), 22);
    assert_eq!(rounds(&[8], r#"legs = 1, never-meet = ["C0", "C1", "C2", "C3"]"#), 6);
    assert_eq!(rounds(&[24], "games = 10"), 10);
    assert_eq!(rounds(&[5], "games = 3"), 4);
}

#[test]
fn a_slip_in_a_new_key_names_its_line_and_cause() {
    let cases = [
        (r#"slots = [{ ground = "Hall", day = "Tue" }]"#, "the rounds have no days"),
        (r#"slots = [{ ground = "Hall", times = ["19:00", "18:00"] }]"#, "must be in order"),
        (r#"slots = [{ ground = "Hall", courts = ["1", "1"] }]"#, "listed twice"),
        (r#"dates = { times = ["10:00"] }"#, "need a `start`"),
        (r#"rules = [{ kind = "games", courts = ["9"], max = 1 }]"#, "unknown court `9`"),
        (r#"rules = [{ kind = "rest", minutes = 30 }]"#, "needs the times of matches"),
        (r#"rules = [{ kind = "duties", role = "Plate", max = 1 }]"#, "unknown role `Plate`"),
        (r#"season = { games = 4, legs = 2 }"#, "not both"),
        (r#"season = { crossover = 2 }"#, "between divisions"),
        (r#"season = { never-meet = ["Ash", "Elm"] }"#, "two teams or more"),
        (r#"available = [{ referee = "Kim" }]"#, "say when"),
    ];
    for (rest, cause) in cases {
        let error = error(rest);
        assert!(error.contains("line 3") && error.contains(cause), "{error}");
    }
}

#[test]
fn another_programs_date_is_passed_over_with_a_warning() {
    let text = r#"{"matches": [{"round": 1, "home": "Ash", "away": "Birch", "date": "1 March", "court": [1]}]}"#;
    let score = four_teams("").score(&Schedule::from_json(text).unwrap()).unwrap();
    assert_eq!(
        score.warnings,
        ["line 1: `date` is passed over, as it is not written like 2026-08-15"]
    );
}

#[test]
fn daily_duties_count_a_match_on_the_day_that_it_is_edited_to() {
    let league = four_teams(&format!(
        "{ONE_LEG}fixture = [{{ round = 1, home = 'Ash', away = 'Birch', date = '2027-03-03', kick-off = '10:00' }}]
         dates = {{ start = '2027-03-01', kick-off = '15:00' }}
         rules = [{{ kind = 'daily-duties', max = 1 }}]"
    ));
    let mut edited = season();
    edited.matches[2].date = Some(date(2027, 3, 3));
    assert_eq!(breaches(&league, &edited), ["Kim works 2 matches on 2027-03-03; the maximum is 1"]);
    let instance = crate::Instance::from(league);
    let repair = crate::league::Repair::new(edited);
    let outcome =
        crate::Solver::new(&instance).repair(repair).work_limit(50_000_000).solve().unwrap();
    assert_eq!(outcome.schedule().unwrap().matches[2].date, Some(date(2027, 3, 3)));
    assert!(outcome.score().unwrap().is_valid());
}

#[test]
fn a_min_for_each_day_is_not_owed_after_a_divisions_last_round() {
    let league = League::from_toml(
        "teams = [{ name = 'A', division = 'X' }, { name = 'B', division = 'X' },
                  { name = 'C', division = 'Y' }, { name = 'D', division = 'Y' }]
         divisions = [{ name = 'Y', legs = 4 }]
         referees = [{ name = 'Kim' }]
         dates = { start = '2027-10-04' }
         rules = [{ kind = 'duties', each-team = true, per = 'day', min = 1, penalty = 1 }]",
    );
    assert_eq!(
        league.unwrap().score(&Schedule::default()).unwrap().objective,
        (2 * 2 + 2 * 4).into()
    );
}
