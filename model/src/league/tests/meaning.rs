//! What the keys mean, on schedules small enough to count by eye.

use jiff::civil::date;

use super::{four_teams, schedule};
use crate::league::League;
use crate::schedule::{Cost, Match, Schedule};

const FIRST_LEG: [&str; 3] = ["ABk CEl", "ACk BEl", "EAk BCm"];
const RETURNS: [&str; 3] = ["BAl ECm", "CAl EBm", "AEl CBk"];

fn season(returns: [usize; 3]) -> Schedule {
    schedule(&[FIRST_LEG, returns.map(|round| RETURNS[round])].concat())
}

fn breaches(league: &League, schedule: &Schedule) -> Vec<String> {
    let score = league.score(schedule).unwrap();
    score.broken().flat_map(|rule| &rule.breaches).map(|breach| breach.message.clone()).collect()
}

#[test]
fn each_order_takes_its_own_second_leg() {
    let orders = [
        ("mirrored", [0, 1, 2]),
        ("english", [2, 0, 1]),
        ("french", [1, 2, 0]),
        ("inverted", [2, 1, 0]),
    ];
    for (order, own) in orders {
        let league = four_teams(&format!("season.order = '{order}'"));
        for (_, returns) in orders {
            assert_eq!(
                league.score(&season(returns)).unwrap().is_valid(),
                returns == own,
                "{order}"
            );
        }
    }
}

#[test]
fn a_breach_says_who_and_when() {
    let cases = [
        (
            "kind = 'max-run', teams = ['Ash'], max = 2",
            "Ash is away for 3 games running, in rounds 3-5; the maximum is 2",
        ),
        (
            "kind = 'games', teams = ['Elm'], venue = 'home', rounds = ['1-2'], min = 1",
            "Elm has 0 home games in rounds 1-2; the minimum is 1",
        ),
        (
            "kind = 'matches', between = ['Ash', 'Elm'], rounds = [3], max = 0",
            "1 match between Ash and Elm in round 3; the maximum is 0",
        ),
        (
            "kind = 'duties', referees = ['Kim'], each-ground = true, max = 1",
            "Kim works 2 matches at the ground of Ash in rounds 1-6; the maximum is 1",
        ),
        ("kind = 'even-duties', max = 1", "Lee works 5 matches and Max 3; they may differ by 1"),
        (
            "kind = 'home-balance', teams = ['Ash', 'Elm'], max = 1",
            "after round 2 Ash has had 2 home games and Elm 0; they may differ by 1",
        ),
        (
            "kind = 'separation', teams = ['Ash', 'Elm'], min = 3",
            "Ash and Elm meet in rounds 3 and 6, with 2 between; the minimum is 3",
        ),
    ];
    for (rule, message) in cases {
        assert_eq!(
            breaches(&four_teams(&format!("rules = [{{ {rule} }}]")), &season([0, 1, 2])),
            [message]
        );
    }
}

#[test]
fn the_structure_is_scored_too() {
    let found = breaches(&four_teams("season.legs = 1"), &schedule(&["ABk CEk", "ACk BE", "EAk"]));
    let wanted = [
        "Birch hosts Cedar 0 times and visits 0 times; it should be 1 and 0, either way round",
        "Birch v Elm in round 2 has 0 referees, not 1",
        "double booking: Kim has 2 matches in round 1: Ash v Birch and Cedar v Elm",
    ];
    assert_eq!(found, wanted);
}

#[test]
fn parts_add_up() {
    let league = four_teams(
        "objective = { breaks = 2, carry-over = 1, duty-spread = 10 }\nrules = [{ kind = 'max-run', max = 2, penalty = 0.25 }]",
    );
    let score = league.score(&season([0, 1, 2])).unwrap();
    let parts: Vec<String> =
        score.parts.iter().map(|part| format!("{} {}", part.name, part.cost)).collect();
    assert_eq!(parts, ["breaks 24", "carry-over 48", "duty-spread 20", "penalties 1"]);
    assert_eq!(score.objective, Cost::from(93));
}

#[test]
fn holidays_move_the_rounds_and_a_match_may_have_its_own_day() {
    let league = four_teams(
        "fixture = [{ round = 2, home = 'Ash', away = 'Cedar', date = 2027-12-22, kick-off = 19:45:00 }]
         unavailable = [{ referee = 'Kim', dates = ['2027-12-18'] }, { ground = 'Elm', dates = ['2028-01-02..2028-01-09'] }]
         dates = { start = 2027-12-11, holidays = ['2027-12-24..2028-01-02'], kick-off = '15:00' }",
    );
    assert_eq!(league.date_of_round(3), Some(date(2028, 1, 8)));
    let postponed = Match::new(2, "Ash", "Cedar");
    assert_eq!(league.date_of(&postponed), Some(date(2027, 12, 22)));
    assert_eq!(league.kick_off_of(&postponed), Some(jiff::civil::time(19, 45, 0, 0)));
    assert_eq!(
        breaches(&league, &season([0, 1, 2])),
        ["the ground is unavailable for Elm v Ash in round 3"]
    );
}

#[test]
fn a_referee_has_one_match_on_a_day_that_two_rounds_share() {
    let league = four_teams(
        "fixture = [{ round = 1, home = 'Ash', away = 'Birch', date = 2027-05-01 }, { round = 2, home = 'Cedar', away = 'Elm', date = 2027-05-01 }]
         season.round-robin = false
         rules = [{ kind = 'daily-duties', max = 1 }]",
    );
    assert!(breaches(&league, &schedule(&["ABk", "CEl"])).is_empty());
    assert_eq!(
        breaches(&league, &schedule(&["ABk", "CEk"])),
        [
            "Kim works 2 matches on 2027-05-01; the maximum is 1",
            "double booking: Kim has 2 matches on 2027-05-01: Ash v Birch and Cedar v Elm"
        ]
    );
}

#[test]
fn the_last_legs_take_the_odd_spare_rounds() {
    let league = four_teams("season = { legs = 3, spare-rounds = 5 }");
    assert_eq!(league.legs().collect::<Vec<_>>(), [1..=4, 5..=9, 10..=14]);
}

#[test]
fn a_crew_is_written_in_the_order_of_its_roles() {
    let league = four_teams(
        "season.roles = [{ name = 'Referee', referees = ['Kim', 'Lee'] }, { name = 'Scorer', referees = ['Kim', 'Max'] }]",
    );
    let written = league.schedule_of(&league.solution_of(&schedule(&["ABkl"])).unwrap());
    assert_eq!(written, schedule(&["ABlk"]));
    assert_eq!(league.roles_of(&written.matches()[0]), ["Referee", "Scorer"]);
}

#[test]
fn aliases_and_spacing_do_not_change_a_name() {
    let league = four_teams("aliases = { 'Ash Town' = 'Ash', 'K. Smith' = 'Kim' }");
    let spelt =
        Schedule::new([Match::new(1, "Ash\u{a0} Town", "Birch").with_referees(["K. Smith"])]);
    assert_eq!(league.canonical(&spelt).unwrap(), schedule(&["ABk"]));
}
