//! A new holiday in a season that has begun, and has no round to spare.

use super::{add, hosted, league, outline, rewrite, solved};
use crate::calendar::game::{Game, with_id};
use crate::sandbox::{Sandbox, assert_has};

/// Four teams, whose six rounds are 11 October to 15 November. The 4th was left free, and is over.
fn season() -> (Sandbox, Vec<Game>) {
    let sandbox = league(
        4,
        "season.order = 'free'
        dates = { start = '2077-10-04', end = '2077-11-15', kick-off = '19:00' }
        referees = [{ name = 'Kim' }, { name = 'Lee' }]",
    );
    let rules = "rules = [{ kind = 'matches', rounds = [1], max = 0 }]";
    add(&sandbox, rules);
    let (old, _) = solved(&sandbox, "league.toml -o old.csv");
    rewrite(&sandbox, rules, "");
    (sandbox, old)
}

fn on<'a>(games: &'a [Game], day: &str) -> Vec<&'a Game> {
    games.iter().filter(|game| game.date.as_deref() == Some(day)).collect()
}

/// The matches of the lost day have `day`, and every other has the day and the crew that it had.
#[track_caller]
fn assert_only_the_lost_move(old: &[Game], new: &[Game], lost: &str, day: Option<&str>) {
    assert_eq!(new.len(), old.len());
    for was in old {
        let now = with_id(new, &was.id).unwrap();
        assert_eq!(now.teams(), was.teams());
        if was.date.as_deref() == Some(lost) {
            assert_eq!((now.date.as_deref(), now.to_be_arranged), (day, day.is_none()));
        } else {
            assert_eq!((now.slot(), now.crew()), (was.slot(), was.crew()));
        }
    }
}

#[test]
fn its_matches_are_to_be_arranged_and_take_a_day_when_there_is_one() {
    for more in ["', reserve = ['2077-11-03'], kick", "', extra = ['2077-11-03'], kick"] {
        let (sandbox, old) = season();
        rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-11-01']");
        sandbox.expect(1, "check league.toml old.csv");
        let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 2 -o next.xlsx");
        assert_only_the_lost_move(&old, &new, "2077-11-01", None);
        let (same, _) = solved(&sandbox, "league.toml --from next.xlsx --played 3");
        assert_eq!(outline(&same), outline(&new));
        rewrite(&sandbox, "', kick", more);
        let (new, _) = solved(&sandbox, "league.toml --from next.xlsx --played 3 -o last.csv");
        assert_only_the_lost_move(&old, &new, "2077-11-01", Some("2077-11-03"));
        sandbox.expect(0, "check league.toml last.csv");
    }
}

#[test]
fn a_holiday_that_is_taken_out_gives_its_day_back() {
    let (sandbox, old) = season();
    rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-11-15']");
    solved(&sandbox, "league.toml --from old.csv --played 2 -o next.csv");
    rewrite(&sandbox, ", holidays = ['2077-11-15']", "");
    let (new, _) = solved(&sandbox, "league.toml --from next.csv --played 2");
    assert_only_the_lost_move(&old, &new, "2077-11-15", Some("2077-11-15"));
}

#[test]
fn one_of_its_matches_can_be_given_a_day_by_an_entry_or_by_hand() {
    let (sandbox, old) = season();
    rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-11-01']");
    solved(&sandbox, "league.toml --from old.csv --played 2 -o next.json");
    let [agreed, typed] = on(&old, "2077-11-01")[..] else { panic!("{old:?}") };
    let [home, away] = agreed.teams();
    add(
        &sandbox,
        &format!("postponed = [{{ home = '{home}', away = '{away}', to = '2077-11-04' }}]"),
    );
    let mut next = sandbox.json("next.json");
    let mut matches = next["matches"].as_array_mut().unwrap().iter_mut();
    matches.find(|it| it["id"] == typed.id).unwrap()["date"] = "2077-11-05".into();
    sandbox.write("next.json", next.to_string());
    let (new, _) = solved(&sandbox, "league.toml --from next.json --played 3");
    let days = [agreed, typed].map(|it| with_id(&new, &it.id).unwrap().date.as_deref());
    assert_eq!(days, [Some("2077-11-04"), Some("2077-11-05")]);
}

#[test]
fn the_order_of_the_legs_gives_way_and_is_excused() {
    for order in ["mirrored", "english", "french"] {
        let sandbox = league(
            4,
            &format!(
                "season.order = '{order}'
                dates = {{ start = '2077-10-04', end = '2077-11-22', kick-off = '19:00' }}"
            ),
        );
        let rules = "rules = [{ kind = 'matches', rounds = [1], max = 0 }]";
        add(&sandbox, rules);
        let (old, _) = solved(&sandbox, "league.toml -o old.csv");
        rewrite(&sandbox, rules, "");
        rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-10-25']");
        sandbox.expect(1, "check league.toml old.csv");
        let (new, run) = solved(&sandbox, "league.toml --from old.csv --played 3 -o next.csv");
        for was in old.iter().filter(|game| game.round <= 3) {
            assert_eq!(with_id(&new, &was.id), Some(was));
        }
        assert_eq!((new.len(), on(&new, "2077-10-25").len()), (old.len(), 0));
        assert_has(&run.out, "excused");
        assert_has(&sandbox.expect(0, "check league.toml next.csv").out, "rounds have changed");
        let (same, _) = solved(&sandbox, "league.toml --from next.csv --played 3");
        assert_eq!(outline(&same), outline(&new));
    }
}

#[test]
fn its_matches_take_the_nearest_free_day() {
    let sandbox = league(2, "dates = { start = '2077-10-04', end = '2077-11-15' }");
    sandbox.write("first.csv", "Round,Date,Home,Away\n1,2077-10-04,A,B\n7,2077-11-15,B,A\n");
    solved(&sandbox, "league.toml --from first.csv --played 0 -o old.csv");
    rewrite(&sandbox, "11-15' }", "11-15', holidays = ['2077-11-08..2077-11-15'] }");
    let (new, run) = solved(&sandbox, "league.toml --from old.csv --played 1 -o next.csv");
    assert_eq!(hosted(&new, "B", "A").date.as_deref(), Some("2077-11-01"));
    assert!(!run.out.contains("excused"), "{}", run.out);
    add(&sandbox, "postponed = [{ date = '2077-11-01' }]");
    let (new, _) = solved(&sandbox, "league.toml --from next.csv --played 1");
    assert!(hosted(&new, "B", "A").to_be_arranged);
}

#[test]
fn its_matches_are_not_postponed_with_the_round_that_they_are_listed_under() {
    let (sandbox, old) = season();
    rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-11-01'], reserve = ['2077-11-03']");
    solved(&sandbox, "league.toml --from old.csv --played 2 -o next.csv");
    add(&sandbox, "postponed = [{ round = 4, to = '2077-10-27' }]");
    let (new, _) = solved(&sandbox, "league.toml --from next.csv --played 4");
    for (lost, day) in [("2077-10-25", "2077-10-27"), ("2077-11-01", "2077-11-03")] {
        for was in on(&old, lost) {
            assert_eq!(with_id(&new, &was.id).unwrap().date.as_deref(), Some(day));
        }
    }
}

#[test]
fn a_new_home_night_takes_no_round_away() {
    let (sandbox, old) = season();
    rewrite(&sandbox, "name = 'A'", "name = 'A', day = 'Wednesday'");
    rewrite(&sandbox, "11-15'", "11-17'");
    let (new, run) = solved(&sandbox, "league.toml --from old.csv --played 2");
    for was in &old {
        assert_eq!(with_id(&new, &was.id).unwrap().round, was.round);
    }
    assert!(!run.out.contains("postponed"), "{}", run.out);
}

#[test]
fn more_days_move_no_match() {
    for order in ["mirrored", "phased"] {
        for (old_days, new_days) in [("11-22'", "12-20'"), ("22'", "22', extra = ['2077-10-27']")] {
            let dates = "dates = { start = '2077-10-04', end = '2077-11-22' }";
            let sandbox = league(4, &format!("season.order = '{order}'\n{dates}"));
            let (old, _) = solved(&sandbox, "league.toml -o old.csv");
            rewrite(&sandbox, old_days, new_days);
            let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 2");
            assert_only_the_lost_move(&old, &new, "", None);
        }
    }
}

#[test]
fn a_replay_keeps_its_day_though_a_fresh_draw_would_have_no_bye() {
    let dates = "dates = { start = '2077-10-04', end = '2077-11-01' }";
    let sandbox = league(2, &format!("season = {{ legs = 3, order = 'free' }}\n{dates}"));
    let rows = "1,2077-10-04,A,B\n2,2077-10-11,B,A\n5,2077-11-01,A,B\n";
    sandbox.write("first.csv", format!("Round,Date,Home,Away\n{rows}"));
    add(&sandbox, "postponed = [{ round = 2 }]");
    solved(&sandbox, "league.toml --from first.csv --played 2 -o old.csv");
    rewrite(&sandbox, "11-01' }", "11-01', holidays = ['2077-10-25', '2077-11-01'] }");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 2");
    assert_eq!(hosted(&new, "B", "A").date.as_deref(), Some("2077-10-18"));
}

#[test]
fn a_day_that_is_typed_on_a_holiday_gets_a_warning() {
    let sandbox = league(2, "dates = { start = '2077-10-04', holidays = ['2077-10-06'] }");
    solved(&sandbox, "league.toml -o old.csv");
    sandbox.write("old.csv", sandbox.read("old.csv").replace("2077-10-04", "2077-10-06"));
    assert_has(&sandbox.expect(0, "check league.toml old.csv").err, "is on a holiday");
}

#[test]
fn a_decided_match_keeps_its_day_on_it() {
    for end in ["", ", end = '2077-10-25'"] {
        let sandbox = league(
            3,
            &format!(
                "season.legs = 1
                dates = {{ start = '2077-10-04'{end} }}
                fixture = [{{ date = '2077-10-11', home = 'A', away = 'B' }}]"
            ),
        );
        solved(&sandbox, "league.toml -o old.csv");
        rewrite(&sandbox, "10-04'", "10-04', holidays = ['2077-10-11']");
        let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 1");
        assert_eq!(hosted(&new, "A", "B").date.as_deref(), Some("2077-10-11"));
    }
}

#[test]
fn a_team_can_withdraw_with_a_match_that_has_lost_its_round() {
    let (sandbox, _) = season();
    rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-10-25']");
    let (old, _) = solved(&sandbox, "league.toml --from old.csv --played 2 -o next.csv");
    add(&sandbox, "withdrawn = [{ team = 'A', after = 5 }]");
    let (new, _) = solved(&sandbox, "league.toml --from next.csv --played 5");
    let stays = |game: &&Game| !game.has("A") || (!game.to_be_arranged && game.round <= 5);
    assert_eq!(outline(&new), outline(&Vec::from_iter(old.iter().filter(stays).cloned())));
}

#[test]
fn a_team_can_join_though_the_rounds_that_are_left_cannot_hold_its_matches() {
    let sandbox = league(2, "dates = { start = '2077-10-04', end = '2077-11-15' }");
    sandbox.write("first.csv", "Round,Date,Home,Away\n1,2077-10-04,A,B\n7,2077-11-15,B,A\n");
    let (old, _) = solved(&sandbox, "league.toml --from first.csv --played 0 -o old.csv");
    rewrite(&sandbox, ",]", ", { name = 'Ivy', joins = 6 }]");
    let (mut new, _) = solved(&sandbox, "league.toml --from old.csv --played 5");
    let added = Vec::from_iter(new.extract_if(.., |game| game.has("Ivy")));
    assert_eq!((added.len(), new.len()), (2, old.len()));
    assert_eq!(added.iter().chain(&new).filter(|game| game.to_be_arranged).count(), 1);
}

#[test]
fn a_team_that_joins_without_dates_has_the_rounds_that_are_free() {
    let sandbox = league(3, "season.order = 'free'");
    sandbox.write("old.csv", "Round,Home,Away\n1,C,B\n2,B,C\n3,C,A\n4,A,B\n5,A,C\n6,B,A\n");
    rewrite(&sandbox, ",]", ", { name = 'Ivy', joins = 4 }]");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 3");
    assert_eq!((new.len(), new.iter().filter(|game| game.to_be_arranged).count()), (9, 1));
}

#[test]
fn a_team_can_join_a_season_of_so_many_games_that_has_no_room_left() {
    let sandbox =
        league(2, "season.games = 2\ndates = { start = '2077-10-04', end = '2077-11-15' }");
    sandbox.write("old.csv", "Round,Date,Home,Away\n1,2077-10-04,A,B\n7,2077-11-15,B,A\n");
    rewrite(&sandbox, ",]", ", { name = 'Ivy', joins = 6 }]");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 5");
    assert_eq!((new.len(), new.iter().filter(|game| game.to_be_arranged).count()), (4, 1));
}
