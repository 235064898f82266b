//! Law 4: what has been played is a constant.

use super::{for_each, for_each_step};
use crate::calendar::game::{Game, with_id};
use crate::calendar::random::{Kind, LIMITS, Mishap};
use crate::sandbox::Run;

#[test]
fn the_past_is_fact() {
    for_each_step("past", |step, _| {
        for game in step.past() {
            // A match that has lost its round only borrows a number, and that round may go too.
            let new = with_id(&step.new, &game.id).unwrap();
            let round = if step.has_lost_its_round(&game) { new.round } else { game.round };
            assert_eq!(*new, Game { round, ..game });
        }
        // A day says more than a round does: nothing can still be put on it.
        if step.played.contains('-') {
            for game in step.to_come() {
                assert!(!game.is_over_by(step.today), "put in the past: {game:?}");
            }
        }
    });
    // A repair may fail only for a league that has no schedule with nothing played.
    for_each(
        "dead-end",
        |story| story.dead_ends.iter().collect(),
        |step, _| {
            // A mishap may take away a round or a ground that the league still needs.
            let is_stale = [
                "there is no round",
                "unknown ground",
                "but the days give",
                "`joins` is too large",
            ]
            .iter()
            .any(|it| step.said.contains(it));
            assert!([1, 3].contains(&step.status) || is_stale, "{}", step.said);
            // An agreed day is asked for, as a pin is, and may be impossible.
            let is_agreed = |mishap: &Mishap| mishap.kind == Kind::AgreedDay;
            let is_asked_for = step.mishaps.last().is_some_and(is_agreed)
                || step.mishaps.iter().any(is_agreed) && step.said.contains("(postponed)");
            if step.status == 1 && !is_asked_for {
                let run =
                    Run::of(&mut step.sandbox().command(&format!("solve league.json {LIMITS} -q")));
                assert!(
                    !run.out.starts_with("optimal"),
                    "only the past stands in the way: {}",
                    run.out
                );
            }
        },
    );
}
