//! A rule that meets a mishap, or a mishap that meets another, each at its smallest.

use super::{WEEKLY, add, hosted, infeasible, league, rewrite, solved, triangle};
use crate::sandbox::{Sandbox, assert_has};

fn pin_the_home_match(sandbox: &Sandbox, host: &str) {
    let mut old = sandbox.json("old.json");
    let mut matches = old["matches"].as_array_mut().unwrap().iter_mut();
    matches.find(|game| game["home"] == host).unwrap()["pinned"] = true.into();
    sandbox.write("old.json", old.to_string());
}

#[test]
fn two_referees_stay_together_until_one_of_them_leaves() {
    for rule in [
        "'together', referees = ['Kim', 'Lee']",
        "'partners', referees = ['Kim'], with = ['Lee'], always = true",
    ] {
        let sandbox = triangle(&format!(
            "season.referees-per-match = 2
            referees = [{{ name = 'Kim' }}, {{ name = 'Lee' }}, {{ name = 'Max' }}]
            unavailable = [{{ referee = 'Lee', rounds = ['3-'] }}]
            rules = [{{ kind = {rule} }}, {{ kind = 'duties', referees = ['Lee'], max = 0, penalty = 1 }}]"
        ));
        for game in solved(&sandbox, "league.toml").0 {
            let crew = if game.round < 3 { ["Kim", "Lee"] } else { ["Kim", "Max"] };
            assert!(crew.iter().all(|name| game.has(name)), "{rule}: {game:?}");
        }
    }
}

#[test]
fn a_leaving_teams_postponed_match_keeps_its_decided_referee() {
    let sandbox = triangle(
        "referees = [{ name = 'Kim' }, { name = 'Lee' }]
        rules = [{ kind = 'duties', referees = ['Lee'], max = 0, penalty = 1 },
            { kind = 'games', teams = ['A'], min = 2 }]
        postponed = [{ round = 1 }]
        withdrawn = [{ team = 'A', after = 3 }]",
    );
    rewrite(&sandbox, "away = 'B'", "away = 'B', referees = ['Lee']");
    assert_eq!(hosted(&solved(&sandbox, "league.toml").0, "A", "B").crew(), ["Lee"]);
}

#[test]
fn a_day_of_two_rounds_is_still_two_rounds_when_it_is_postponed() {
    let sandbox = league(
        2,
        "dates = { start = '2077-10-04', times = ['10:00', '14:00'] }
        postponed = [{ date = '2077-10-04', to = '2077-10-06' }]
        rules = [{ kind = 'games', per = 'round', max = 1 }]",
    );
    assert_has(&solved(&sandbox, "league.toml").1.out, "optimal");
}

#[test]
fn a_rule_for_each_round_counts_a_replay_by_its_own_day() {
    let cost = |to: &str, when: &str| {
        let sandbox = triangle(&format!(
            "postponed = [{{ round = 1, to = '{to}' }}]
            rules = [{{ kind = 'games', teams = ['B'], per = 'round', {when}, max = 0, penalty = 1 }}]"
        ));
        solved(&sandbox, "league.toml");
        sandbox.json("new.json")["objective"].clone()
    };
    assert_eq!(cost("2077-10-13", "dates = ['2077-10-13']"), 1);
    assert_eq!(cost("2077-10-27", "rounds = ['3-']"), 1);
    assert_eq!(cost("2077-10-27", "rounds = [3]"), 0);
}

#[test]
fn a_replay_follows_its_home_date_to_the_day_in_its_place() {
    let sandbox =
        triangle("postponed = [{ round = 1 }, { date = '2077-10-13', to = '2077-10-14' }]");
    rewrite(&sandbox, "name = 'A'", "name = 'A', home-dates = ['2077-10-04', '2077-10-13']");
    assert_eq!(hosted(&solved(&sandbox, "league.toml").0, "A", "B").slot()[0], Some("2077-10-14"));
}

#[test]
fn an_agreed_start_is_not_asked_of_the_rounds_other_day() {
    let sandbox = triangle(
        "slots = [{ day = 'Monday' }, { day = 'Wednesday' }]
        postponed = [{ date = '2077-10-06', to = '2077-10-09 10:00' }]
        unavailable = [{ team = 'A', dates = ['2077-10-09'] }]",
    );
    assert_eq!(hosted(&solved(&sandbox, "league.toml").0, "A", "B").slot()[0], Some("2077-10-04"));
}

#[test]
fn a_replay_that_is_over_stays_when_its_host_changes_its_start() {
    let sandbox = triangle("postponed = [{ round = 1 }]");
    let (old, _) = solved(&sandbox, "league.toml -o old.json");
    assert_eq!(hosted(&old, "A", "B").slot()[0], Some("2077-10-13"));
    rewrite(&sandbox, "name = 'A'", "name = 'A', kick-off = '20:00'");
    assert_eq!(solved(&sandbox, "league.toml --from old.json --played 2077-10-14").0, old);
}

#[test]
fn a_replay_at_a_host_without_a_ground_is_valid_as_a_sheet() {
    let sandbox = triangle(
        "slots = [{ ground = 'Hall', rounds = [1] }, { times = ['20:00'], rounds = ['2-'] }]
        season.spare-rounds = 1
        postponed = [{ round = 1, to = '2077-10-25' }]",
    );
    for team in ["A", "B", "C"] {
        rewrite(&sandbox, &format!("name = '{team}'"), &format!("name = '{team}', city = 'Avon'"));
    }
    solved(&sandbox, "league.toml -o new.csv");
    assert_has(&sandbox.read("new.csv"), "2077-10-25,20:00,A,B,Avon");
    sandbox.expect(0, "check league.toml new.csv");
}

#[test]
fn a_match_that_is_agreed_for_after_a_withdrawal_is_cancelled() {
    let sandbox =
        triangle("slots = [{ day = 'Monday' }, { day = 'Wednesday' }]\nseason.spare-rounds = 1");
    let (old, _) = solved(&sandbox, "league.toml -o old.json");
    let day = hosted(&old, "C", "A").date.clone().unwrap();
    add(&sandbox, "withdrawn = [{ team = 'C', after = 3 }]");
    add(
        &sandbox,
        &format!("postponed = [{{ home = 'C', away = 'A', date = '{day}', to = '2077-10-28' }}]"),
    );
    assert_eq!(solved(&sandbox, "league.toml --from old.json --played 2").0, old[..2]);
}

#[test]
fn a_place_stays_open_before_two_teams_lose_their_meeting() {
    let sandbox = league(3, "season.games = 1\nreferees = [{ name = 'Kim' }]");
    let (old, _) = solved(&sandbox, "league.toml -o old.json");
    let [home, away] = old[0].teams();
    add(
        &sandbox,
        &format!("rules = [{{ kind = 'duties', between = ['{home}', '{away}'], max = 0 }}]"),
    );
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 0");
    assert_eq!((new[0].teams(), &new[0].referees[..]), ([home, away], &[None][..]));
}

#[test]
fn a_conflict_names_no_team_where_only_referees_cannot_keep_a_rule() {
    let sandbox = league(
        4,
        "season = { round-robin = false, duties-per-round = 2 }
        dates = { start = '2077-10-04', minutes = 60 }
        referees = [{ name = 'Kim' }]
        fixture = [{ round = 1, home = 'A', away = 'B', kick-off = '10:00' },
            { round = 1, home = 'C', away = 'D', kick-off = '14:00' }]
        rules = [{ kind = 'waits', teams = ['A'], referees = ['Kim'], minutes = 30, max = 0 }]",
    );
    let said = infeasible(&sandbox, "league.toml").out;
    assert!(said.contains("(waits)") && !said.contains("for A"), "{said}");
}

#[test]
fn a_break_in_a_knockout_match_counts_in_a_rule() {
    let sandbox =
        triangle("placeholders = ['X']\nrules = [{ kind = 'breaks', teams = ['C'], max = 0 }]");
    rewrite(&sandbox, "fixture = [", "fixture = [{ round = 4, home = 'C', away = 'X' },");
    infeasible(&sandbox, "league.toml");
}

#[test]
fn a_replay_in_a_fresh_draw_keeps_its_round_when_its_new_day_is_lost_too() {
    let sandbox = league(
        3,
        "season.legs = 1
        dates = { start = '2077-10-04', end = '2077-10-25' }
        fixture = [{ round = 1, home = 'A', away = 'B' },
            { round = 2, home = 'B', away = 'C' }, { round = 4, home = 'C', away = 'A' }]
        postponed = [{ date = '2077-10-11', to = '2077-10-18' }]",
    );
    solved(&sandbox, "league.toml -o old.json");
    rewrite(
        &sandbox,
        "'2077-10-18' }",
        "'2077-10-18' }, { date = '2077-10-18', to = '2077-10-19' }",
    );
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 1");
    let replay = hosted(&new, "B", "C");
    assert_eq!((replay.round, replay.date.as_deref()), (2, Some("2077-10-19")));
}

#[test]
fn a_pinned_replay_keeps_its_start_when_the_league_changes_its_kick_off() {
    let sandbox = triangle("postponed = [{ home = 'A', away = 'B', to = '2077-10-28' }]");
    solved(&sandbox, "league.toml -o old.json");
    pin_the_home_match(&sandbox, "A");
    rewrite(&sandbox, "19:00", "20:00");
    solved(&sandbox, "league.toml --from old.json --played 0 -o new.csv");
    assert_has(&sandbox.read("new.csv"), "2077-10-28,19:00,A,B");
    assert_has(&sandbox.read("new.csv"), "2077-10-11,20:00,B,C");
}

#[test]
fn a_replay_keeps_its_day_when_the_league_changes_its_kick_off() {
    let sandbox = triangle("postponed = [{ home = 'A', away = 'B' }]");
    add(&sandbox, "unavailable = [{ ground = 'A', dates = ['2077-10-13'] }]");
    let (old, _) = solved(&sandbox, "league.toml -o old.json");
    assert_eq!(hosted(&old, "A", "B").date.as_deref(), Some("2077-10-27"));
    rewrite(&sandbox, "unavailable", "# unavailable");
    rewrite(&sandbox, "19:00", "20:00");
    solved(&sandbox, "league.toml --from old.json --played 0 -o new.csv");
    assert_has(&sandbox.read("new.csv"), "2077-10-27,20:00,A,B");
}

#[test]
fn a_sheet_is_valid_with_a_match_that_a_pin_held_against_the_league() {
    for mishap in ["", "postponed = [{ home = 'A', away = 'B', to = '2077-10-28' }]"] {
        let sandbox = triangle(mishap);
        solved(&sandbox, "league.toml -o old.json");
        pin_the_home_match(&sandbox, "A");
        rewrite(&sandbox, "name = 'A'", "name = 'A', kick-off = '20:00'");
        solved(&sandbox, "league.toml --from old.json --played 0 -o new.csv");
        assert_has(&sandbox.read("new.csv"), "19:00,A,B");
        sandbox.expect(0, "check league.toml new.csv");
    }
}

#[test]
fn a_duty_team_that_withdraws_under_an_alias_has_no_more_duties() {
    let sandbox = triangle(
        "season.duty-teams = true
        referees = [{ name = 'Kim' }]
        rules = [{ kind = 'duties', referees = ['Kim'], max = 0, penalty = 1 }]
        withdrawn = [{ team = 'Old A', after = 1 }]
        aliases = { 'Old A' = 'A' }",
    );
    assert_eq!(hosted(&solved(&sandbox, "league.toml").0, "B", "C").crew(), ["Kim"]);
}

#[test]
fn a_slot_may_be_at_a_ground_that_it_knows_only_by_an_alias() {
    let sandbox = triangle(
        "slots = [{ ground = 'The Hall' }]
        grounds = [{ name = 'Hall', city = 'Avon' }]
        aliases = { 'The Hall' = 'Hall' }",
    );
    assert_eq!(
        hosted(&solved(&sandbox, "league.toml").0, "A", "B").ground.as_deref(),
        Some("Hall")
    );
}

#[test]
fn a_replay_to_come_counts_in_what_a_referee_can_still_work() {
    let sandbox = league(
        4,
        &format!(
            "{WEEKLY}referees = [{{ name = 'Kim' }}, {{ name = 'Lee' }}, {{ name = 'Max' }}]
            postponed = [{{ round = 2, home = 'A', to = '2077-10-27' }}]
            rules = [{{ kind = 'even-duties', referees = ['Kim', 'Lee'], max = 0 }}]"
        ),
    );
    let fixture = "fixture = [
        { round = 1, home = 'A', away = 'B', referees = ['Kim'] }, { round = 1, home = 'C', away = 'D', referees = ['Lee'] },
        { round = 2, home = 'A', away = 'C', referees = ['Kim'] }, { round = 2, home = 'B', away = 'D', referees = ['Lee'] },
        { round = 3, home = 'A', away = 'D', referees = ['Kim'] }, { round = 3, home = 'B', away = 'C', referees = ['Lee'] }]";
    add(&sandbox, fixture);
    solved(&sandbox, "league.toml -o old.json");
    rewrite(&sandbox, fixture, "unavailable = [{ referee = 'Kim', home = 'A', away = 'D' }]");
    rewrite(&sandbox, "{ name = 'A' }", "{ name = 'A', kick-off = '10:00' }");
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 2");
    assert_eq!(hosted(&new, "B", "C").crew(), ["Kim"]);
}

#[test]
fn a_round_that_only_a_final_has_takes_no_match_from_a_team_that_leaves() {
    let sandbox = league(
        4,
        "season.games = 2
        placeholders = ['First', 'Second']
        fixture = [{ round = 3, home = 'First', away = 'Second', kick-off = '19:00' }]
        dates = { start = '2077-10-04' }
        withdrawn = [{ team = 'A', after = 2 }]
        rules = [{ kind = 'games', teams = ['A'], max = 0, penalty = 1 }]",
    );
    assert_eq!(solved(&sandbox, "league.toml").0.iter().filter(|game| game.has("A")).count(), 2);
}

#[test]
fn a_withdrawal_gives_the_others_no_new_match() {
    let sandbox = league(
        5,
        "season = { games = 1, spare-rounds = 1 }
        rules = [{ kind = 'games', teams = ['A'], rounds = [2], min = 1, penalty = 1 }]",
    );
    let (old, _) = solved(&sandbox, "league.toml -o old.json");
    rewrite(
        &sandbox,
        "kind = 'games', teams = ['A'], rounds = [2], min = 1",
        "kind = 'matches', min = 2",
    );
    add(&sandbox, "withdrawn = [{ team = 'A', after = 1 }]");
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 0");
    assert_eq!(new, Vec::from_iter(old.into_iter().filter(|game| !game.has("A"))));
}

#[test]
fn a_postponed_return_leaves_the_first_leg_when_a_new_team_lengthens_it() {
    let sandbox = league(
        3,
        "season.order = 'mirrored'
        dates = { start = '2077-10-04' }
        rules = [{ kind = 'matches', home = ['A'], away = ['B'], rounds = [1], min = 1 }]",
    );
    solved(&sandbox, "league.toml -o old.json");
    add(&sandbox, "postponed = [{ home = 'B', away = 'A' }]");
    rewrite(&sandbox, "{ name = 'C' },", "{ name = 'C' }, { name = 'D', joins = 2 },");
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 1");
    assert!(hosted(&new, "B", "A").round > 4, "{new:?}");
}

#[test]
fn a_replay_that_a_team_played_after_its_last_round_stays_played() {
    for successor in ["", ", replaced-by = 'D'"] {
        let sandbox = triangle("postponed = [{ home = 'A', away = 'B', to = '2077-10-13' }]");
        let (old, _) = solved(&sandbox, "league.toml -o old.csv");
        add(&sandbox, &format!("withdrawn = [{{ team = 'A', after = 2{successor} }}]"));
        let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 2077-10-12");
        assert!(new.iter().all(|game| !game.has("A")), "{new:?}");
        let (new, _) = solved(&sandbox, "league.toml --from old.csv --played 3");
        assert_eq!(hosted(&new, "A", "B"), hosted(&old, "A", "B"), "{successor}");
        solved(&sandbox, "league.toml --from old.csv --played 2077-10-14 -o next.csv");
        rewrite(&sandbox, "19:00", "20:00");
        let (new, _) = solved(&sandbox, "league.toml --from next.csv --played 2077-10-17");
        assert_eq!(hosted(&new, "A", "B"), hosted(&old, "A", "B"), "{successor}");
        let (new, _) = solved(&sandbox, "league.toml --from next.csv --played 3");
        assert_eq!(hosted(&new, "A", "B"), hosted(&old, "A", "B"), "{successor}");
    }
}

#[test]
fn a_holiday_takes_a_home_date() {
    for (holiday, day) in [("2077-10-05", "2077-10-06"), ("2077-10-06", "2077-10-05")] {
        let sandbox = triangle("");
        rewrite(&sandbox, "name = 'A'", "name = 'A', home-dates = ['2077-10-05', '2077-10-06']");
        rewrite(&sandbox, "19:00'", &format!("19:00', holidays = ['{holiday}']"));
        assert_eq!(hosted(&solved(&sandbox, "league.toml").0, "A", "B").date.as_deref(), Some(day));
    }
}
