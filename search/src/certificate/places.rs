//! Hall's condition (1935) on a crew: some referees must supply all the places that only they may
//! fill. It is a sum of the model's rows, and bounds a crew without naming who takes which place.

use matchday_core::certify::Certifier;
use matchday_core::proof::Term;

use super::Statement;
use super::plain::{PlainModel, Seating};
use crate::grid::has;
use crate::problem::{ConstraintKind, Referee};

pub(super) fn derive_crew_limits(
    model: &PlainModel<'_>,
    statement: &Statement<'_>,
    certifier: &mut Certifier,
) {
    for rule in statement.rules.iter().filter(|rule| rule.places.is_some()) {
        for constraint in &statement.problem.constraints[rule.constraints.clone()] {
            let ConstraintKind::Crew { pairs, referees, .. } = &constraint.kind else { continue };
            let is_its = |seating: &&Seating<'_>| has(pairs, &model.hostings[seating.hosting].pair);
            for seating in model.seatings.iter().filter(is_its) {
                derive_supply(seating, referees, certifier);
            }
        }
    }
}

fn derive_supply(seating: &Seating<'_>, referees: &[Referee], certifier: &mut Certifier) {
    let (theirs, others): (Vec<_>, Vec<_>) = (seating.roles.iter())
        .partition(|role| role.eligible.iter().all(|referee| has(referees, referee)));
    let members = referees.iter().filter_map(|referee| seating.members.get(referee));
    let rows = theirs.iter().map(|role| &role.filled).chain(members);
    let Some(sum) = certifier.add_up(&Vec::from_iter(rows.map(|row| (1, row)))) else { return };
    let is_no_place = |(_, lit): Term| !others.iter().any(|role| has(&role.takers, &!lit));
    let supply = certifier.round(&sum, is_no_place, 1);
    certifier.keep(supply);
}
