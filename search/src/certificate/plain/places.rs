//! The places of a crew, as an assignment: each is filled by a member who is eligible, and no member
//! fills two.

use std::collections::BTreeMap;

use matchday_core::proof::Row;
use matchday_core::{Cost, Lit};

use super::{Meaning, PlainModel, ones};
use crate::certificate::CrewPlaces;
use crate::problem::Referee;

/// The places of one hosting's crew.
pub(in crate::certificate) struct Seating<'a> {
    pub hosting: usize,
    pub roles: Vec<SeatedRole<'a>>,
    /// By referee, the row that says that they fill at most one place, and only if they work.
    pub members: BTreeMap<Referee, Row>,
}

/// The places that are open to the same referees.
pub(in crate::certificate) struct SeatedRole<'a> {
    pub eligible: &'a [Referee],
    pub places: usize,
    /// In the order of `eligible`.
    pub takers: Vec<Lit>,
    /// Says that the places have enough takers if the match is played.
    pub filled: Row,
}

impl CrewPlaces {
    /// Each set of eligible referees with its number of places. Any member who is left can fill a
    /// place that is open to all, so those are left out.
    pub(super) fn restricted_roles(&self, referees: usize) -> BTreeMap<&[Referee], usize> {
        let mut roles = BTreeMap::new();
        for eligible in self.eligible.iter().filter(|eligible| eligible.len() < referees) {
            *roles.entry(&eligible[..]).or_default() += 1;
        }
        roles
    }
}

impl<'a> PlainModel<'a> {
    pub(super) fn places(&mut self, places: &'a CrewPlaces) -> Option<()> {
        let roles = places.restricted_roles(self.problem.referees);
        for &pair in &places.pairs {
            for hosting in self.hostings_at(pair) {
                let seating = self.seat(hosting, &roles);
                self.seatings.push(seating);
            }
            self.may_go_on()?;
        }
        Some(())
    }

    fn seat(&mut self, hosting: usize, roles: &BTreeMap<&'a [Referee], usize>) -> Seating<'a> {
        let (first, played) =
            (self.hostings[hosting].cells.start, self.hostings[hosting].played.lit);
        let (pair, round) = (self.cells[first].pair, self.cells[first].round);
        let (h, a, r) = (pair.0 + 1, pair.1 + 1, round + 1);
        let is_only = self.hostings_at(pair).len() == 1;
        let name = if is_only { format!("t{h}_t{a}") } else { format!("t{h}_t{a}_r{r}") };
        let (mut seated, mut taken) = (Vec::new(), BTreeMap::<Referee, Vec<_>>::new());
        for (role, (&eligible, &places)) in roles.iter().enumerate() {
            let taker = |&referee: &Referee| {
                let name = format_args!("ref{}_{name}_place{}", referee + 1, role + 1);
                let (lit, _) =
                    self.variable(Meaning::InPlace(pair, round, referee, role), Some(name));
                taken.entry(referee).or_default().push((-1, lit));
                lit
            };
            let takers: Vec<Lit> = eligible.iter().map(taker).collect();
            let surplus = [ones(takers.clone()), vec![(-(places as Cost), played)]].concat();
            let [filled, _] = self.equation(&surplus);
            seated.push(SeatedRole { eligible, places, takers, filled });
        }
        let member = |(referee, mut spare): (Referee, Vec<_>)| {
            spare.push((1, self.hostings[hosting].duty(referee)));
            (referee, self.formula.at_least(&spare, 0))
        };
        Seating { hosting, roles: seated, members: taken.into_iter().map(member).collect() }
    }
}
