//! Cost partitioning (Katz and Domshlak, 2010) for a league's penalties. Those on venues get the
//! patterns alone, which search can solve, and the others get the linear relaxation, to which breaks
//! are invisible. No cost is in both, so the two bounds add up.

use super::fixture_alone;
use crate::encode::is_about_venues;
use crate::grid::Grid;
use crate::problem::{Constraint, ConstraintKind, Cost, Costs, Limits, MAX_COST, Problem, Venue};

/// The fixture with every hard rule, and every cost but the penalties on venues.
pub(crate) fn without_venue_penalties(problem: &Problem, grid: &Grid) -> Problem {
    let mut rest = fixture_alone(problem);
    rest.constraints.retain(|rule| rule.is_hard() || !is_about_venues(&rule.kind, grid));
    rest
}

/// The fixture with every hard rule, and only the penalties on venues, on top of `constant`.
pub(crate) fn with_venue_penalties(problem: &Problem, grid: &Grid, constant: Cost) -> Problem {
    let mut venues = fixture_alone(problem);
    venues.costs = Costs { constant, ..Costs::default() };
    venues.constraints.retain(|rule| rule.is_hard() || is_about_venues(&rule.kind, grid));
    for rule in &mut venues.constraints {
        venues.costs.constant -= charge_every_break(rule);
    }
    venues
}

/// Where a rule forgives about as many breaks as no round robin avoids, it is no dearer to charge
/// them all and return what was forgiven. That is the form which de Werra's theorems bound.
fn charge_every_break(rule: &mut Constraint) -> Cost {
    match (&mut rule.kind, rule.penalty) {
        (ConstraintKind::Breaks { teams, venue: Venue::Any, spans, limits }, Some(penalty))
            if spans.len() == 1 && teams.len() > 2 && limits.max <= 2 * teams.len() =>
        {
            let forgiven = penalty.saturating_mul(limits.max as Cost);
            if forgiven > MAX_COST {
                return 0;
            }
            *limits = Limits::at_most(0);
            forgiven
        }
        _ => 0,
    }
}
