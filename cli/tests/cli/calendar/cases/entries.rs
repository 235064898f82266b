//! An entry of `postponed` is about a match, wherever that match has gone or goes.

use super::{WEEKLY, add, hosted, infeasible, league, outline, rewrite, solved, triangle};
use crate::sandbox::{Sandbox, assert_has};

/// Solves into `old.csv`, and types another day for `A v B`.
fn with_a_typed_day(sandbox: &Sandbox, day: &str) {
    let own = hosted(&solved(sandbox, "league.toml -o old.csv").0, "A", "B").date.clone().unwrap();
    sandbox.write("old.csv", sandbox.read("old.csv").replace(&own, day));
}

/// The day of `A v B` after a repair, which a second repair must leave as it is.
#[track_caller]
fn repaired_day(sandbox: &Sandbox) -> Option<String> {
    let (new, _) = solved(sandbox, "league.toml --from old.csv --played 0 -o new.csv");
    sandbox.write("old.csv", sandbox.read("new.csv"));
    assert_eq!(solved(sandbox, "league.toml --from old.csv --played 0").0, new);
    hosted(&new, "A", "B").date.clone()
}

#[test]
fn a_day_that_was_typed_in_is_postponed_like_any_other() {
    for (keys, day) in [
        ("", "2077-10-13"),
        (", home = 'A', away = 'B'", "2077-10-13"),
        (", to = '2077-10-08'", "2077-10-08"),
        (", home = 'A', away = 'B', to = '2077-10-08'", "2077-10-08"),
    ] {
        let sandbox = triangle("");
        with_a_typed_day(&sandbox, "2077-10-06");
        add(&sandbox, &format!("postponed = [{{ date = '2077-10-06'{keys} }}]"));
        sandbox.expect(1, "check league.toml old.csv");
        let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 1 -o new.csv");
        sandbox.write("old.csv", sandbox.read("new.csv"));
        assert_eq!(hosted(&new, "A", "B").date.as_deref(), Some(day), "{keys}");
        assert_eq!(repaired_day(&sandbox).as_deref(), Some(day), "{keys}");
        assert_has(&sandbox.read("new.csv"), "postponed");
    }
}

#[test]
fn a_day_that_no_schedule_has_the_match_on_is_refused() {
    let sandbox = triangle("");
    solved(&sandbox, "league.toml -o old.csv");
    add(&sandbox, "postponed = [{ date = '2077-10-06', home = 'A', away = 'B' }]");
    for from in ["", "--from old.csv --played 0"] {
        let run = sandbox.expect(2, &format!("solve league.toml {from}"));
        assert_has(&run.err, "no such match on 2077-10-06");
    }
}

#[test]
fn an_entry_that_the_draw_avoided_stops_no_repair() {
    let sandbox = league(
        3,
        &format!(
            "{WEEKLY}postponed = [{{ round = 1, home = 'A', away = 'B' }}]
            rules = [{{ kind = 'matches', home = ['A'], away = ['B'], rounds = [2], min = 1 }}]"
        ),
    );
    solved(&sandbox, "league.toml -o old.csv");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-11"));
    rewrite(&sandbox, "postponed = [", "postponed = [{ round = 3, home = 'A', away = 'B' }, ");
    let run = sandbox.expect(2, "solve league.toml --from old.csv --played 0");
    assert_has(&run.err, "the old schedule has no such match");
}

#[test]
fn a_round_that_is_typed_for_a_postponed_match_gives_it_that_rounds_day() {
    for (entry, round, day) in [
        ("round = 1", 3, "10-18"),
        ("home = 'A', away = 'B'", 3, "10-18"),
        ("round = 1", 2, "10-11"),
    ] {
        let sandbox = league(
            2,
            &format!(
                "{WEEKLY}season.spare-rounds = 2\nfixture = [{{ round = 1, home = 'A', away = 'B' }}]"
            ),
        );
        solved(&sandbox, "league.toml -o old.csv");
        add(&sandbox, &format!("postponed = [{{ {entry} }}]"));
        assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-11"));
        sandbox.write("old.csv", sandbox.read("old.csv").replace("\n1,", &format!("\n{round},")));
        sandbox.expect(0, "check league.toml old.csv");
        let (new, run) = solved(&sandbox, "league.toml --from old.csv --played 1");
        assert_eq!(
            (new[0].round, new[0].date.clone()),
            (1, Some(format!("2077-{day}"))),
            "{entry}"
        );
        assert!(!run.err.contains("warning"), "{}", run.err);
    }
}

#[test]
fn a_slip_in_an_entry_is_refused_whatever_was_postponed_before() {
    let sandbox = league(
        3,
        "season.order = 'mirrored'
        dates = { start = '2077-10-04', reserve = ['2077-12-01'] }
        rules = [{ kind = 'matches', home = ['A'], away = ['B'], rounds = [1], min = 1 },
            { kind = 'games', teams = ['A'], rounds = [2], min = 1 }]",
    );
    solved(&sandbox, "league.toml -o old.csv");
    let league = sandbox.read("league.toml");
    for (entries, cause) in [
        (
            "{ round = 3 }, { home = 'A', away = 'B', date = '2077-10-25' }",
            "no such match on 2077-10-25",
        ),
        ("{ home = 'B', away = 'A', date = '2077-10-26' }", "no such match on 2077-10-26"),
        ("{ date = '2077-10-26' }", "no such match on 2077-10-26"),
        ("{ home = 'A', away = 'B' }", "for B v A in round 4, swap `home` and `away`"),
    ] {
        sandbox.write("league.toml", format!("{league}\npostponed = [{entries}]"));
        assert_has(&sandbox.expect(2, "solve league.toml --from old.csv --played 4").err, cause);
    }
    rewrite(&sandbox, "away = 'B' }", "away = 'B', round = 1 }, { date = '2077-12-01' }");
    solved(&sandbox, "league.toml --from old.csv --played 4");
}

#[test]
fn a_decided_day_that_becomes_a_holiday_gets_a_warning() {
    let sandbox = triangle("");
    rewrite(&sandbox, "round = 3,", "date = '2077-10-18',");
    solved(&sandbox, "league.toml -o old.csv");
    rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-10-18']");
    assert_has(&sandbox.expect(0, "check league.toml old.csv").err, "2077-10-18 is a holiday");
}

#[test]
fn a_match_that_had_to_leave_its_decided_round_can_be_postponed() {
    let sandbox = triangle("season.spare-rounds = 1");
    solved(&sandbox, "league.toml -o old.csv");
    rewrite(&sandbox, "round = 3,", "round = 2,");
    add(&sandbox, "postponed = [{ date = '2077-10-18' }]");
    rewrite(&sandbox, "{ round = 2, home = 'B', away = 'C' },", "");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 2");
    assert_eq!(hosted(&new, "C", "A").date.as_deref(), Some("2077-10-25"));
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 0");
    assert_eq!(hosted(&new, "C", "A").round, 2);
}

#[test]
fn a_postponed_match_follows_its_day_in_the_fixture_to_another_round() {
    let sandbox = league(
        2,
        &format!(
            "{WEEKLY}season.spare-rounds = 2
            fixture = [{{ date = '2077-10-18', home = 'A', away = 'B' }}]
            postponed = [{{ home = 'A', away = 'B' }}]"
        ),
    );
    solved(&sandbox, "league.toml -o old.csv");
    rewrite(&sandbox, "19:00'", "19:00', holidays = ['2077-10-11']");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-27"));
    assert_eq!(sandbox.json("new.json")["matches"][0]["round"], 2);
}

#[test]
fn a_day_in_place_of_a_home_date_can_be_lost_in_its_turn() {
    let sandbox =
        triangle("postponed = [{ round = 1 }, { date = '2077-10-13', to = '2077-10-14' }]");
    let dates = "name = 'A', home-dates = ['2077-10-04', '2077-10-13', '2077-10-27']";
    rewrite(&sandbox, "name = 'A'", dates);
    add(&sandbox, "rules = [{ kind = 'matches', dates = ['2077-10-27'], max = 0, penalty = 1 }]");
    solved(&sandbox, "league.toml -o old.csv");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-14"));
    rewrite(&sandbox, "14' }]", "14' }, { home = 'A', away = 'B' }]");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-27"));
}

#[test]
fn a_conflict_names_a_decided_round_that_keeps_its_match_from_a_postponement() {
    let sandbox = league(
        2,
        &format!(
            "{WEEKLY}season.spare-rounds = 1
            fixture = [{{ round = 1, home = 'A', away = 'B' }}]
            postponed = [{{ date = '2077-10-11' }}, {{ round = 1, to = '2077-10-05' }}]
            rules = [{{ kind = 'matches', weekdays = ['Monday', 'Tuesday'], max = 0 }},
                {{ kind = 'games', teams = ['B'], venue = 'home', max = 0 }}]"
        ),
    );
    assert_has(&infeasible(&sandbox, "league.toml").out, "A v B in round 1");
    rewrite(&sandbox, "fixture", "# fixture");
    assert_has(&solved(&sandbox, "league.toml").1.out, "optimal");
}

#[test]
fn a_new_team_may_have_a_match_in_a_round_that_is_postponed() {
    let sandbox =
        league(3, "season.legs = 1\ndates = { start = '2077-10-04' }\npostponed = [{ round = 2 }]");
    solved(&sandbox, "league.toml -o old.json");
    rewrite(&sandbox, "{ name = 'C' },", "{ name = 'C' }, { name = 'D' },");
    rewrite(&sandbox, "04' }", "04', reserve = ['2077-10-27'] }");
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 0");
    let days = new.iter().filter(|game| game.round == 2).map(|game| game.date.as_deref());
    assert_eq!(Vec::from_iter(days), [Some("2077-10-27"); 2]);
}

#[test]
fn a_replay_stays_postponed_when_an_extra_day_gives_its_lost_day_to_another_round() {
    let sandbox = league(
        2,
        "season.legs = 1
        dates = { start = '2077-10-04', end = '2077-10-25' }
        rules = [{ kind = 'matches', home = ['A'], dates = ['2077-10-18'], min = 1, penalty = 1 }]",
    );
    solved(&sandbox, "league.toml -o old.csv");
    add(&sandbox, "postponed = [{ date = '2077-10-18', home = 'A', away = 'B' }]");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-25"));
    rewrite(&sandbox, "10-25' }", "10-25', extra = ['2077-10-06'] }");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-25"));
    assert_has(&sandbox.read("new.csv"), "postponed");
}

#[test]
fn a_postponed_match_may_be_typed_to_another_round_and_host() {
    let sandbox = league(2, &format!("{WEEKLY}season.spare-rounds = 2"));
    sandbox.write("old.csv", "Round,Date,Home,Away\n1,2077-10-04,A,B\n");
    add(&sandbox, "postponed = [{ round = 1 }]");
    assert_eq!(repaired_day(&sandbox).as_deref(), Some("2077-10-11"));
    sandbox.write("old.csv", sandbox.read("old.csv").replace("\n1,", "\n3,").replace("A,B", "B,A"));
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 1");
    let typed = hosted(&new, "B", "A");
    assert_eq!((typed.round, typed.date.as_deref()), (1, Some("2077-10-18")));
}

#[test]
fn a_round_that_is_typed_for_a_postponed_match_changes_no_id() {
    let sandbox = triangle("season.spare-rounds = 2\npostponed = [{ round = 1 }]");
    let (old, _) = solved(&sandbox, "league.toml -o old.csv");
    sandbox.write("old.csv", sandbox.read("old.csv").replace("\n1,", "\n5,"));
    add(&sandbox, "unavailable = [{ team = 'C', dates = ['2077-10-18'] }]");
    rewrite(&sandbox, "round = 3,", "round = 4,");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 1");
    for game in &old {
        assert_eq!(hosted(&new, &game.home, &game.away).id, game.id);
    }
}

#[test]
fn a_match_does_not_change_its_round_to_escape_an_agreed_day() {
    let sandbox = league(3, &format!("{WEEKLY}season.spare-rounds = 1"));
    let rows = "1,2077-10-04,A,B\n2,2077-10-11,B,C\n3,2077-10-18,C,A\n";
    sandbox.write("old.csv", format!("Round,Date,Home,Away\n{rows}"));
    add(&sandbox, "postponed = [{ round = 1, home = 'A', away = 'B', to = '2077-10-11' }]");
    let run = infeasible(&sandbox, "league.toml --from old.csv --played 2");
    assert_has(&run.out, "which is the day of B v C");
}

#[test]
fn a_replay_keeps_what_was_typed_and_follows_the_league_in_the_rest() {
    for (old, new, slot) in [
        ("10-13", "10-21", ["2077-10-21", "19:00", "New"]),
        ("10-13,19:00", "10-13,20:00", ["2077-10-13", "20:00", "New"]),
    ] {
        let sandbox = triangle("postponed = [{ home = 'A', away = 'B' }]");
        rewrite(&sandbox, "name = 'A'", "name = 'A', ground = 'Old'");
        solved(&sandbox, "league.toml -o old.csv");
        sandbox.write("old.csv", sandbox.read("old.csv").replace(old, new));
        repaired_day(&sandbox);
        rewrite(&sandbox, "Old", "New");
        repaired_day(&sandbox);
        let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 0");
        assert_eq!(hosted(&new, "A", "B").slot()[..3], slot.map(Some));
    }
}

#[test]
fn a_decided_match_keeps_its_id_when_a_holiday_gives_it_the_round_of_its_return() {
    let sandbox = league(
        2,
        "season = { order = 'free', spare-rounds = 1 }
        dates = { start = '2077-10-04' }
        fixture = [{ id = 'Derby', date = '2077-10-18', home = 'A', away = 'B' }]
        rules = [{ kind = 'matches', rounds = [1], max = 0 }]",
    );
    solved(&sandbox, "league.toml -o old.csv");
    rewrite(&sandbox, "10-04' }", "10-04', holidays = ['2077-10-11'] }");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 0");
    assert_eq!(hosted(&new, "A", "B").id, "Derby");
}

#[test]
fn a_replay_still_excuses_a_run_when_its_host_has_another_start() {
    let sandbox = league(
        2,
        "season = { legs = 4, order = 'mirrored' }
        dates = { start = '2077-10-04', kick-off = '19:00', reserve = ['2077-10-13'] }
        rules = [{ kind = 'max-run', max = 1 }]",
    );
    let (old, _) = solved(&sandbox, "league.toml -o first.csv");
    add(&sandbox, "postponed = [{ round = 1 }]");
    let (next, _) = solved(&sandbox, "league.toml --from first.csv --played 1 -o old.csv");
    let host = format!("name = '{}'", old[0].home);
    rewrite(&sandbox, &host, &format!("{host}, kick-off = '12:00'"));
    let verdict = sandbox.expect(1, "check league.toml old.csv").out;
    assert_has(&verdict, "excused");
    let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 2077-10-14");
    assert_eq!(outline(&new), outline(&next));
}
