//! Each game of a series takes up its own day.

use super::{add, hosted, infeasible, league, outline, rewrite, solved, triangle};
use crate::sandbox::assert_has;

#[test]
fn a_series_is_postponed_with_any_of_its_days() {
    let sandbox = triangle("season.series = 2");
    solved(&sandbox, "league.toml -o old.json");
    add(&sandbox, "postponed = [{ date = '2077-10-05' }, { date = '2077-10-14' }]");
    let (new, _) = solved(&sandbox, "league.toml --from old.json --played 0");
    assert_eq!(hosted(&new, "A", "B").date.as_deref(), Some("2077-10-27"));
}

#[test]
fn a_series_that_has_begun_stays_played_without_the_game_that_it_loses() {
    for keys in ["", ", home = 'A', away = 'B'", ", to = '2077-10-27'"] {
        let sandbox = triangle("season.series = 3");
        let (old, _) = solved(&sandbox, "league.toml -o old.json");
        add(&sandbox, &format!("postponed = [{{ date = '2077-10-05'{keys} }}]"));
        let repair = "league.toml --from old.json --played 2077-10-05";
        let (new, run) = solved(&sandbox, &format!("{repair} -o all.ics -o new.csv"));
        assert_has(&(run.out + &run.err), "had begun");
        assert_eq!(outline(&new), outline(&old), "{keys}");
        let calendar = sandbox.read("all.ics");
        let standing = || calendar.split("BEGIN:VEVENT").filter(|it| !it.contains("CANCELLED"));
        let games =
            [1, 2, 3].map(|game| standing().any(|it| it.contains(&format!("A v B (game {game}"))));
        assert_eq!(games, [true, false, true], "{keys}");
        assert_eq!(solved(&sandbox, "league.toml --from new.csv --played 2").0, new);
        rewrite(&sandbox, "postponed = [", "postponed = [{ home = 'A', away = 'B' }, ");
        let (new, _) = solved(&sandbox, repair);
        assert!(hosted(&new, "A", "B").day() > hosted(&old, "A", "B").day(), "{keys}");
    }
}

#[test]
fn a_series_ends_by_the_end_of_the_season() {
    let sandbox =
        league(2, "season.series = 3\ndates = { start = '2077-10-04', end = '2077-10-13' }");
    solved(&sandbox, "league.toml");
    rewrite(&sandbox, "10-13", "10-12");
    sandbox.expect(2, "solve league.toml");
}

#[test]
fn a_team_cannot_begin_a_series_before_its_last_is_over() {
    for start in ["", ", kick-off = '19:00'"] {
        let dates = format!("dates = {{ list = ['2077-10-04', '2077-10-05']{start} }}");
        let sandbox = league(2, &format!("season.series = 2\n{dates}"));
        infeasible(&sandbox, "league.toml");
        rewrite(&sandbox, "10-05", "10-06");
        solved(&sandbox, "league.toml");
    }
}

#[test]
fn a_rules_dates_and_weekdays_are_about_one_game() {
    for (weekday, cost) in [("Monday", "cost 1"), ("Tuesday", "cost 0")] {
        let sandbox = triangle(&format!(
            "season.series = 2
            rules = [{{ kind = 'matches', dates = ['2077-10-04'], weekdays = ['{weekday}'], max = 0, penalty = 1 }}]"
        ));
        assert_has(&solved(&sandbox, "league.toml").1.out, cost);
    }
}
