//! Bipartite matching of a crew to its places, by augmenting paths (Kuhn, 1955). Where roles only
//! bar some referees, Hall's (1935) condition on the crew as a set says when that succeeds, so the
//! search need not know places.

use super::Projector;
use crate::grid::has;
use crate::problem::{Constraint, ConstraintKind, Limits, Pair, Placed, Referee, Role, Who};

/// Hall's condition has a constraint for each set of roles, so more are left to the timetable.
const MOST_ROLES: usize = 8;

/// Some referees never take a role at the matches of some pairs.
pub(super) struct Bar<'a> {
    referees: &'a [Referee],
    role: Role,
    pairs: Option<&'a [Pair]>,
}

impl Bar<'_> {
    fn applies(&self, pair: Pair) -> bool {
        self.pairs.is_none_or(|pairs| has(pairs, &pair))
    }
}

impl Projector<'_> {
    pub(super) fn as_bar<'c>(&self, constraint: &'c Constraint) -> Option<Bar<'c>> {
        let ConstraintKind::Slots { who: Who::Referees(referees, Some(role)), pairs, sets, limits } =
            &constraint.kind
        else {
            return None;
        };
        let always = sets.iter().any(|set| set.len() == self.timetable.slots.len());
        (always && constraint.is_hard() && *limits == Limits::at_most(0)).then_some(Bar {
            referees,
            role: *role,
            pairs: pairs.as_deref(),
        })
    }
}

/// Constraints that a crew keeps exactly when it can be seated. `None` if they would be too many.
pub(super) fn hall_conditions(bars: &[Bar<'_>], of: &Projector<'_>) -> Option<Vec<ConstraintKind>> {
    // Pairs with the same places and bars share their constraints.
    let mut groups: Vec<(_, Vec<usize>, Vec<Pair>)> = Vec::new();
    for (&pair, &size) in of.domains.pairs.iter().zip(&of.domains.crew_sizes) {
        let places = of.timetable.roles(pair, size);
        let applies = |&at: &usize| places.contains(&bars[at].role) && bars[at].applies(pair);
        let own: Vec<usize> = (0..bars.len()).filter(applies).collect();
        match groups.iter_mut().find(|group| group.0 == (places, size) && group.1 == own) {
            Some(group) => group.2.push(pair),
            None => groups.push(((places, size), own, vec![pair])),
        }
    }
    let mut kinds = Vec::new();
    for ((places, size), own, pairs) in groups {
        let mut roles: Vec<Role> = own.iter().map(|&at| bars[at].role).collect();
        roles.sort_unstable();
        roles.dedup();
        (roles.len() <= MOST_ROLES).then_some(())?;
        for subset in 1..1_usize << roles.len() {
            let chosen = || (0..roles.len()).filter(|at| subset >> at & 1 == 1).map(|at| roles[at]);
            let fits = |&referee: &Referee| chosen().any(|role| may(referee, role, pairs[0], bars));
            let needed = places.iter().filter(|&&place| chosen().any(|role| role == place)).count();
            // Stated on the others, since a ban is the quickest kind to search.
            let referees: Vec<Referee> = (0..of.problem.referees).filter(|r| !fits(r)).collect();
            if referees.len() > size - needed {
                let (pairs, limits) = (pairs.clone(), Limits::at_most(size - needed));
                kinds.push(ConstraintKind::Crew { pairs, referees, limits });
            }
        }
    }
    Some(kinds)
}

fn may(referee: Referee, role: Role, pair: Pair, bars: &[Bar<'_>]) -> bool {
    !bars.iter().any(|bar| bar.role == role && has(bar.referees, &referee) && bar.applies(pair))
}

/// Puts a crew in an order that no bar forbids, if it has one.
pub(super) fn seat(placed: &mut Placed, roles: &[Role], bars: &[Bar<'_>]) {
    let (pair, crew) = (placed.pair(), placed.crew.clone());
    let fits = |member: usize, place: usize| {
        roles.get(place).is_none_or(|&role| may(crew[member], role, pair, bars))
    };
    if (0..crew.len()).all(|member| fits(member, member)) {
        return;
    }
    if let Some(order) = seating_order(crew.len(), &fits) {
        placed.crew = order.into_iter().map(|member| crew[member]).collect();
    }
}

/// By place, a different member who `fits` it, if there is such an order.
pub(crate) fn seating_order(
    size: usize,
    fits: &dyn Fn(usize, usize) -> bool,
) -> Option<Vec<usize>> {
    let mut seated = vec![None; size];
    let all_fit =
        (0..size).all(|member| augment(member, fits, &mut seated, &mut vec![false; size]));
    all_fit.then(|| seated.into_iter().flatten().collect())
}

fn augment(
    member: usize,
    fits: &dyn Fn(usize, usize) -> bool,
    seated: &mut [Option<usize>],
    tried: &mut [bool],
) -> bool {
    for place in 0..seated.len() {
        if fits(member, place)
            && !std::mem::replace(&mut tried[place], true)
            && seated[place].is_none_or(|other| augment(other, fits, seated, tried))
        {
            seated[place] = Some(member);
            return true;
        }
    }
    false
}
