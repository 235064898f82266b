//! What is said when a league cannot be played, and what a repair keeps.

use crate::solver::budget::Budget;
use matchday_core::portfolio::Status;

use super::{rank, settings};
use crate::league::League;
use crate::league::tests::{four_teams, schedule};
use crate::schedule::{Repair, Schedule};
use crate::solver::ranked::Ranked;
use crate::solver::{counting, explain};

#[test]
fn counting_gives_the_numbers() {
    let cases = [
        ("season.referees-per-match = 2", "round 1 needs 4 referees, but the league has 3"),
        (
            "unavailable = [{ referee = 'Kim', rounds = [2] }, { referee = 'Lee', rounds = ['2-'] }]",
            "round 2 needs 2 referees, but 2 of the 3 cannot work then",
        ),
        (
            "rules = [{ kind = 'duties', max = 3 }]",
            "3 referees with at most 3 matches each can take 9 duties in rounds 1-6, but there are 12",
        ),
        (
            "rules = [{ kind = 'duties', each-team = true, max = 1 }]",
            "the matches of Elm have 6 duties in all, but the 3 referees can take at most 3",
        ),
        (
            "rules = [{ kind = 'games', venue = 'home', per = 'leg', min = 2 }]",
            "4 teams with at least 2 each need 8 home games in rounds 1-3, but there is room for 6",
        ),
        (
            "unavailable = [{ team = 'Ash', rounds = [2] }]",
            "Ash has 6 games, but is free in 5 of the 6 rounds; `spare-rounds` under [season] adds rounds",
        ),
        (
            "slots = [{ ground = 'Hall' }]",
            "the slots at Hall must stage 12 matches, but 6 rounds of 1 hold 6; try `spare-rounds = 6` under [season]",
        ),
        (
            "slots = [{ ground = 'Hall', courts = ['1', '2', '3'] }]\nunavailable = [{ ground = 'Hall', rounds = [2] }]",
            "the slots at Hall must stage 2 matches in round 2, but there is room for 0; try `spare-rounds = 2` under [season]",
        ),
        (
            "unavailable = [{ ground = 'Ash', rounds = ['1-4'] }]",
            "the ground of Ash must stage 3 matches, but there is room in 2 of the 6 rounds; try `spare-rounds = 2` under [season]",
        ),
        (
            "slots = [{ ground = 'Hall', times = ['18:00', '19:00'] }]\nrules = [{ kind = 'games', each-time = true, max = 2 }]",
            "Ash has 6 games, but 2 times with at most 2 each hold 4",
        ),
        (
            "slots = [{ ground = 'Hall', courts = ['1', '2'] }]\nseason.referees-per-match = 2",
            "round 1 needs 4 referees, but the league has 3",
        ),
        (
            "season.duty-teams = true\nrules = [{ kind = 'even-duties', max = 1 }]",
            "Ash must work at least 1 match, but can work at most 0",
        ),
    ];
    for (text, fault) in cases {
        assert_eq!(counting::reason(&four_teams(text)).as_deref(), Some(fault));
    }
}

#[test]
fn a_conflict_names_lines_and_is_narrowed() {
    let league = four_teams(
        "fixture = [
           { round = 1, home = 'Ash', away = 'Birch' },
           { round = 5, home = 'Cedar', away = 'Ash' },
         ]
         rules = [
           { kind = 'no-return-match' },
           { name = 'One home game to start with', kind = 'games', venue = 'home', rounds = ['1-2'], max = 1 },
           { name = 'Opening of the stand', kind = 'games', teams = ['Ash'], venue = 'home', rounds = [2], min = 1 },
         ]",
    );
    let wanted = "These cannot all hold:
  line 9: One home game to start with, for Ash
  line 10: Opening of the stand, for Ash
  line 4: Ash v Birch in round 1
Without any one of them, the others can.";
    assert_eq!(
        explain::conflict(&league, &mut Budget::new(&settings())).unwrap().to_string(),
        wanted
    );
}

#[test]
fn a_conflict_that_ran_out_of_work_says_so() {
    let league =
        four_teams("rules = [{ kind = 'max-run', max = 1 }, { kind = 'no-return-match' }]");
    let conflict = explain::conflict(
        &league,
        &mut Budget::new(&matchday_search::Settings { work_limit: Some(0), ..settings() }),
    )
    .unwrap();
    assert_eq!((conflict.minimal, conflict.positions()), (false, vec![1, 2]));
}

fn old_season() -> Schedule {
    schedule(&["ABk CEl", "ACk BEl", "EAk BCm", "BAl ECm", "CAl EBm", "AEl CBk"])
}

fn repaired(league: &League, repair: Repair) -> Result<Ranked, crate::Error> {
    rank(league, false, Some(&repair))
}

#[test]
fn a_repair_replaces_only_the_referee_who_dropped_out() {
    let league = four_teams("unavailable = [{ referee = 'Kim', rounds = ['3-'] }]");
    let new =
        repaired(&league, Repair::new(old_season()).played_through(2)).unwrap().schedule.unwrap();
    let changes: Vec<String> =
        league.changes(&old_season(), &new).iter().map(ToString::to_string).collect();
    assert_eq!(
        changes,
        ["round 3, Elm v Ash: Lee in place of Kim", "round 6, Cedar v Birch: Max in place of Kim"]
    );
}

#[test]
fn a_repair_never_changes_what_is_played_or_pinned() {
    let league = four_teams("unavailable = [{ referee = 'Kim', rounds = ['3-'] }]");
    let pin = |played: &crate::league::Match| {
        if played.round == 6 { played.clone().pin() } else { played.clone() }
    };
    let pinned = Schedule::new(old_season().matches().iter().map(pin));
    let ranked = repaired(&league, Repair::new(pinned)).unwrap();
    assert_eq!(ranked.status, Status::Infeasible);
    let names: Vec<String> =
        ranked.conflict.unwrap().causes.into_iter().map(|cause| cause.name).collect();
    assert_eq!(names, ["Kim is unavailable", "Kim works Cedar v Birch in round 6 (pinned)"]);

    let new =
        repaired(&league, Repair::new(old_season()).played_through(3)).unwrap().schedule.unwrap();
    let changes: Vec<String> =
        league.changes(&old_season(), &new).iter().map(ToString::to_string).collect();
    assert_eq!(changes, ["round 6, Cedar v Birch: Max in place of Kim"]);
    let score = league.score(&new).unwrap();
    assert_eq!((score.violations, score.excused), (0, 1));
}

#[test]
fn a_referee_who_has_left_is_replaced_but_not_in_the_past() {
    let league = League::builder()
        .teams(["Ash", "Birch", "Cedar", "Elm"])
        .referees(["Kim", "Lee"])
        .build()
        .unwrap();
    let new =
        repaired(&league, Repair::new(old_season()).played_through(2)).unwrap().schedule.unwrap();
    assert_eq!(league.changes(&old_season(), &new).len(), 3);
    let error = repaired(&league, Repair::new(old_season()).played_through(3)).err().unwrap();
    assert!(error.message().starts_with("`Max` is not in the league"), "{error}");
}

#[test]
fn changes_pair_each_old_match_with_its_new_one() {
    let (old, new) = (schedule(&["ABk CEl", "ACk"]), schedule(&["ECl", "ABm", "BEk"]));
    let changes: Vec<String> =
        four_teams("").changes(&old, &new).iter().map(ToString::to_string).collect();
    let wanted = [
        "round 1, Ash v Birch: moved to round 2; Max in place of Kim",
        "round 1, Cedar v Elm: now hosted by Elm",
        "round 2, Ash v Cedar: no longer played",
        "round 3, Birch v Elm: new",
    ];
    assert_eq!(changes, wanted);
}

#[test]
fn a_conflict_names_each_match_whose_own_time_it_rests_on() {
    let league = four_teams(
        "fixture = [
           { round = 1, home = 'Ash', away = 'Birch', date = '2027-09-11', kick-off = '15:00', ground = 'North' },
           { round = 2, home = 'Cedar', away = 'Elm', date = '2027-09-11', kick-off = '15:00', ground = 'South' },
         ]
         season = { round-robin = false, referees-per-match = 2 }",
    );
    let conflict = explain::conflict(&league, &mut Budget::new(&settings())).unwrap();
    let lines: Vec<_> = conflict.causes.iter().map(|cause| cause.line).collect();
    assert_eq!((lines, conflict.minimal), (vec![Some(4), Some(5)], true), "{conflict}");
    assert!(conflict.reason.unwrap().ends_with("they need 4 referees, but the league has 3"));
}
