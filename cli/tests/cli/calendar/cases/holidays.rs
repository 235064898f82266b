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
