//! A fresh draw for a league that has lost matches to postponements or withdrawals.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::counting;
use super::holds::{booked, soon, stays, works};
use crate::Error;
use crate::league::League;
use crate::league::clock::Source;
use crate::league::lower::{Lowering, Solved};
use crate::schedule::{Milli, Schedule};
use matchday_search::problem::Solution;

/// The share of the budget that the search leaves for [`brought_forward`].
pub(super) const FOR_POSTPONED_MATCHES: f64 = 0.05;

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

/// A solution that costs no more and plays the postponed matches sooner, if a short search finds one.
/// The other matches stay as they are.
pub(super) fn brought_forward(
    league: &League,
    found: &Solution,
    budget: &mut Budget<'_>,
) -> Option<Solution> {
    let (mut firm, mut wishes, found) = (Vec::new(), Vec::new(), league.slotted(found));
    for Solved { cell, booking, crew } in league.solved(&found, &BTreeMap::new()) {
        firm.push(stays(league, cell));
        if booking.source == Source::Postponed {
            wishes.extend(soon(league, cell, None));
        } else {
            firm.extend(booked(league, cell, |own| *own == booking));
            firm.extend(crew.into_iter().flatten().map(|referee| works(league, cell, referee)));
        }
    }
    let mut lowering = (!wishes.is_empty()).then(|| Lowering::whole(league))?;
    lowering.magnify(wishes.len() as Milli + 1);
    firm.iter().for_each(|rule| lowering.require(rule, None));
    wishes.iter().for_each(|rule| lowering.require(rule, Some(1)));
    // Costs that are too large to magnify leave the days as they are.
    let problem = lowering.finish().ok()?.problem;
    let (cost, sooner) = budget.probe(&problem, budget.stage(1.0), Some(&found), &|_| {})?.best?;
    (Some(cost) < problem.evaluate(&found)).then(|| league.slotted(&sooner))
}
