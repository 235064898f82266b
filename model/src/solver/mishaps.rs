//! The first schedule of a league that has lost matches to postponements or withdrawals.

use super::budget::Budget;
use super::counting;
use crate::Error;
use crate::league::League;
use crate::schedule::Schedule;

pub(super) enum FirstSchedule {
    /// The league has one with nothing excused and nothing open. It is given if it has its crews.
    Whole(Option<Schedule>),
    /// The season as if nothing had happened, to be repaired.
    Drawn(Schedule),
    None,
}

pub(super) fn first_schedule(
    league: &League,
    budget: &mut Budget<'_>,
) -> Result<FirstSchedule, Error> {
    let hard = Vec::from_iter(league.hard_requirements().map(|requirement| &requirement.rule));
    if let (Some(true), found) = budget.can_hold(league, &hard, budget.stage(0.4), None)? {
        let found = found.map(|solution| league.schedule_of(&solution));
        return Ok(FirstSchedule::Whole(
            found.filter(|it| league.score(it).is_ok_and(|score| score.is_whole())),
        ));
    }
    let before = league.before_mishaps()?;
    if counting::reason(&before).is_some() {
        return Ok(FirstSchedule::None);
    }
    let outcome = budget.solve(&before.lower()?.problem, budget.stage(0.5), None, None, None);
    Ok(outcome
        .best
        .map_or(FirstSchedule::None, |best| FirstSchedule::Drawn(before.schedule_of(&best.1))))
}
