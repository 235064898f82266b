//! Laws 7 and 9: a schedule is the same in each of its forms, and after a repair with no cause.

use super::{figures, for_each_step, verdict};
use crate::calendar::game::{Game, games};
use crate::calendar::random::LIMITS;

const FORMS: [&str; 3] = ["json", "csv", "xlsx"];

#[test]
fn one_schedule_has_one_verdict() {
    for_each_step("forms", |step, _| {
        let sandbox = step.sandbox();
        // The old schedule may be edited or out of date, and so be invalid.
        for schedule in ["new", "old"] {
            let names = FORMS.map(|form| format!("{schedule}.{form}"));
            let verdicts: Vec<_> = (names.iter().filter(|name| step.files.contains_key(*name)))
                .map(|name| (name, verdict(&sandbox, &step.league, name)))
                .collect();
            for (name, found) in &verdicts {
                let right = &verdicts[0].1;
                assert_eq!(figures(found), figures(right), "{name}: {found}\n{right}");
                assert_eq!(found["verdict"], right["verdict"], "{name}");
            }
        }
    });
}

#[test]
fn repairing_a_valid_schedule_returns_it() {
    for_each_step("again", |step, dice| {
        let sandbox = step.sandbox();
        let from = format!("--from new.{} --played {}", dice.pick(FORMS), step.played);
        sandbox.expect(0, &format!("solve league.json {from} {LIMITS} --seed 1 -o again.json -q"));
        let again = sandbox.json("again.json");
        // A repair tries again to fill what is open.
        if !step.new.iter().any(Game::leaves_something_open) {
            for (again, game) in games(&again).iter().zip(&step.new) {
                assert_eq!(again, game, "{from}");
            }
            for key in ["objective", "excused"] {
                assert_eq!(again[key], step.result()[key], "{key}, {from}");
            }
        }
        assert_eq!(games(&again).len(), step.new.len(), "{from}");
    });
}
