//! What a secretary or an assigner meets in a whole job, each at its smallest.

use super::{hosted, infeasible, league, outline, rewrite, solved};
use crate::sandbox::assert_has;

/// Matches at one ground on 17 April, each as its two teams and its start.
fn match_day(matches: &[(char, char, &str)]) -> String {
    let entry = |(at, (home, away, start)): (usize, &(char, char, &str))| {
        format!(
            "{{ id = 'M{at}', home = '{home}', away = '{away}', date = '2077-04-17', \
             kick-off = '{start}', ground = 'Park', court = '{at}', minutes = 60 }},\n"
        )
    };
    let entries = String::from_iter(matches.iter().enumerate().map(entry));
    format!("season.round-robin = false\nfixture = [\n{entries}]\n")
}

#[test]
fn a_late_entry_leaves_the_first_leg_of_a_season_with_an_end_as_it_was() {
    let sandbox = league(6, "dates = { start = '2077-09-04', end = '2077-12-18' }");
    let (old, _) = solved(&sandbox, "league.toml -o old.json");
    rewrite(&sandbox, "teams = [", "teams = [{ name = 'Rye', joins = 9 },");
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 8");
    assert_eq!(new.len(), old.len() + 6);
    let played = |games| outline(games).into_iter().filter(|row| row.0 <= 8).collect::<Vec<_>>();
    assert_eq!(played(&new), played(&old));
}

#[test]
fn a_fresh_draw_takes_the_soonest_reserve_day_that_costs_no_more() {
    let rest = "referees = [{ name = 'Kim' }, { name = 'Lee' }, { name = 'Max' }, { name = 'Noa' }]
        postponed = [{ round = 9 }]
        objective.breaks = 1
        dates = { start = '2077-09-04', reserve = ['2077-11-10', '2077-11-17', '2077-12-01'] }
        rules = [{ kind = 'games', teams = ['A'], dates = ['2077-11-10'], max = 0, penalty = 0.01 }]";
    for seed in 1..6 {
        let (games, _) = solved(&league(6, rest), &format!("league.toml --seed {seed}"));
        let days =
            games.iter().filter(|game| game.round == 9).map(|it| (it.slot()[0], it.has("A")));
        let mut days = Vec::from_iter(days);
        days.sort_unstable();
        let first = (Some("2077-11-10"), false);
        assert_eq!(days, [first, first, (Some("2077-11-17"), true)]);
    }
}

#[test]
fn no_home_night_is_on_a_holiday_or_after_the_end() {
    let dates = "dates = { start = '2027-12-11', end = '2028-01-08', holidays = ['2027-12-20..2028-01-02'] }";
    let sandbox = league(2, dates);
    rewrite(&sandbox, "'A'", "'A', day = 'Friday'");
    assert_eq!(hosted(&solved(&sandbox, "league.toml").0, "A", "B").slot()[0], Some("2027-12-17"));
    rewrite(&sandbox, "'B'", "'B', day = 'Friday'");
    infeasible(&sandbox, "league.toml");
}

#[test]
fn a_team_that_is_away_is_not_on_duty() {
    let away = "unavailable = [{ team = 'C', before = '10:00' }]\nseason.duty-teams = true\n";
    let sandbox = league(3, &(match_day(&[('A', 'B', "09:00"), ('A', 'C', "11:00")]) + away));
    assert_has(&infeasible(&sandbox, "league.toml").out, "C is unavailable, for duties too");
}

#[test]
fn a_day_with_too_many_places_is_counted_out_and_then_left_open() {
    let matches = match_day(&[('A', 'B', "09:00"), ('C', 'D', "10:00"), ('A', 'C', "11:00")]);
    let rest = "referees = [{ name = 'Kim' }]\nrules = [{ kind = 'daily-duties', max = 2 }]\n\
                unavailable = [{ referee = 'Kim', before = '09:30', penalty = 1 }]";
    let sandbox = league(4, &(matches + rest));
    assert_has(&infeasible(&sandbox, "league.toml").out, "the referees can fill only 2");
    let (games, run) = solved(&sandbox, "league.toml --relax");
    assert_eq!(hosted(&games, "A", "B").referees, [None]);
    assert_has(&run.out, "(Sat 2077-04-17 09:00, Park, court 0), A v B (M0): no referee");
}

#[test]
fn a_match_is_handed_back_by_its_day() {
    let rest = "referees = [{ name = 'Kim' }]\ndates.start = '2077-09-04'\nseason.legs = 4\n\
                unavailable = [{ referee = 'Kim', home = 'A', away = 'B', dates = ['2077-09-04'] }]";
    let (games, _) = solved(&league(2, rest), "league.toml");
    assert_eq!(games[0].teams(), ["B", "A"]);
}

#[test]
fn a_team_needs_no_city_where_its_ground_has_one() {
    let rest = "referees = [{ name = 'Kim', city = 'Home' }]\nobjective.referee-journeys = 1\n\
                grounds = [{ name = 'Park', city = 'Town' }]\n\
                distances = [{ between = ['Home', 'Town'], km = 7 }]";
    let sandbox = league(2, &(match_day(&[('A', 'B', "09:00")]) + rest));
    solved(&sandbox, "league.toml");
    assert_eq!(sandbox.json("new.json")["objective"], 14);
}

#[test]
fn a_fair_share_is_only_of_the_roles_that_a_referee_may_fill() {
    let rest = "referees = [{ name = 'Kim' }, { name = 'Lee' }]\nrules = [{ kind = 'fair-duties' }]\n\
                season.roles = [{ name = 'Referee', referees = ['Kim'] }]";
    let (games, _) = solved(&league(2, rest), "league.toml");
    assert!(games.iter().all(|game| game.crew() == ["Kim"]));
}

#[test]
fn an_edit_stays_though_it_leaves_a_place_open() {
    let rest = "referees = [{ name = 'Kim' }]\nseason = { legs = 1, duties-per-round = 2 }\n\
                dates = { start = '2077-09-04', kick-off = '10:00', minutes = 60 }";
    let sandbox = league(4, rest);
    rewrite(&sandbox, "'A'", "'A', division = 'X', kick-off = '14:00'");
    rewrite(&sandbox, "'B'", "'B', division = 'X', kick-off = '14:00'");
    rewrite(&sandbox, "'C'", "'C', division = 'Y'");
    rewrite(&sandbox, "'D'", "'D', division = 'Y'");
    solved(&sandbox, "league.toml");
    sandbox.write("old.json", sandbox.read("new.json").replace("14:00", "10:30"));
    let (games, _) = solved(&sandbox, "league.toml --from old.json --played 0");
    assert_eq!(games[1].slot()[1], Some("10:30"));
    assert_eq!(games.iter().filter(|game| game.leaves_something_open()).count(), 1);
}

#[test]
fn a_team_has_no_bye_on_the_day_of_its_postponed_match() {
    let rest = "dates.start = '2077-09-04'\nseason = { legs = 1, spare-rounds = 1 }\n\
                fixture = [{ round = 1, home = 'A', away = 'B' }, { round = 2, home = 'C', away = 'D' }]\n\
                postponed = [{ round = 1, home = 'A', away = 'B' }]";
    let sandbox = league(4, rest);
    for (team, division) in [('A', 'X'), ('B', 'X'), ('C', 'Y'), ('D', 'Y')] {
        rewrite(
            &sandbox,
            &format!("name = '{team}'"),
            &format!("name = '{team}', division = '{division}'"),
        );
    }
    let (games, _) = solved(&sandbox, "league.toml -o new.csv");
    assert_eq!(games[0].date, games[1].date);
    let sheet = sandbox.read("new.csv");
    assert!(!sheet.lines().any(|row| row.starts_with('2') && row.contains("(bye)")), "{sheet}");
}

#[test]
fn a_relaxation_leaves_both_a_day_and_a_place_open() {
    let rest = "referees = [{ name = 'Kim' }, { name = 'Lee' }]\ndates.start = '2077-09-04'\n\
                season.legs = 1\nunavailable = [{ referee = 'Lee', rounds = [3] }]\n\
                postponed = [{ round = 2, teams = ['A'] }]";
    let (games, _) = solved(&league(4, rest), "league.toml --relax");
    let open = games.iter().filter(|game| game.leaves_something_open());
    assert_eq!(
        Vec::from_iter(open.map(|game| (game.round, game.to_be_arranged))),
        [(3, false), (2, true)]
    );
}
