//! Cost partitioning (Katz and Domshlak, 2010) for a league's penalties. Those on venues get the
//! patterns alone, which search can solve, and the others get the linear relaxation, to which breaks
//! are invisible. No cost is in both, so the two bounds add up.

use super::fixture_alone;
use crate::encode::is_about_venues;
use crate::grid::Grid;
use crate::problem::{Constraint, ConstraintKind, Cost, Costs, Limits, MAX_COST, Problem, Venue};

/// Two copies of the fixture, each with every hard rule.
pub(crate) struct PenaltySplit {
    /// Only the penalties on venues.
    pub venues: Problem,
    /// Every other cost.
    pub rest: Problem,
}

impl PenaltySplit {
    pub fn of(problem: &Problem, grid: &Grid) -> Self {
        let mut rest = fixture_alone(problem);
        let rules = std::mem::take(&mut rest.constraints);
        let mut venues = Problem { costs: Costs::default(), ..rest.clone() };
        for mut rule in rules {
            if rule.is_hard() {
                venues.constraints.push(rule.clone());
                rest.constraints.push(rule);
            } else if is_about_venues(&rule.kind, grid) {
                venues.costs.constant -= charge_every_break(&mut rule);
                venues.constraints.push(rule);
            } else {
                rest.constraints.push(rule);
            }
        }
        Self { venues, rest }
    }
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
