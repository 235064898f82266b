//! Relaxation by dropping constraints, as in a Benders master problem (Rasmussen and Trick, 2007):
//! the fixture alone, with what the slots imply for rounds. It bounds a league whose timetable is
//! too large for the engine, or too loose to matter. Its fixtures have no slots, so it offers none.

use std::sync::Arc;

use super::plain_bound;
use crate::problem::{Costs, Game, Moment, Offer, Problem, Slot, Timetable};

/// The problem without slots and crews, whose least cost becomes a constant.
pub(crate) fn fixture_alone(problem: &Problem) -> Problem {
    let constraints = problem.constraints.iter();
    let kept = constraints.filter(|c| !c.kind.is_about_referees() && !c.kind.needs_timetable());
    let mut alone = Problem {
        referees: 0,
        games: problem.games.iter().map(|&game| Game { crew: 0, ..game }).collect(),
        divisions: problem.divisions.clone(),
        constraints: kept.cloned().collect(),
        costs: Costs { duties: Default::default(), referee_tour: None, ..problem.costs.clone() },
        timetable: None,
        ..*problem
    };
    alone.costs.constant += plain_bound(problem) - plain_bound(&alone);
    alone
}

/// The problem with one slot in each round and no rule on it, so that its model has only the size
/// of the fixture and the crews.
pub(crate) fn without_slots(problem: &Problem) -> Problem {
    let moment = Moment { day: 0, start: None, ground: 0, minutes: 0 };
    let timetable = Timetable {
        slots: (0..problem.rounds).map(|round| Slot { round, moment, site: None }).collect(),
        offer_of: vec![0; problem.teams * problem.teams],
        offers: vec![Offer {
            slots: (0..problem.rounds).map(|round| vec![round]).collect(),
            roles: Vec::new(),
        }],
        duties_per_round: problem.duties_per_round(),
        ..Timetable::default()
    };
    let mut relaxed = Problem { timetable: Some(Arc::new(timetable)), ..problem.clone() };
    relaxed.constraints.retain(|constraint| !constraint.kind.needs_timetable());
    relaxed
}
