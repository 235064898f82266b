//! Random links, routes and loads.

use std::sync::Arc;

use super::Draft;
use super::timed::OTHER_SITES;
use crate::problem::{
    Constraint, ConstraintKind, Cost, Load, Matrix, Party, Person, Problem, SlotId, Who,
};

impl Draft<'_> {
    fn party(&mut self) -> Party {
        let Problem { teams, referees, .. } = self.problem;
        let person = match self.below(5) {
            0 => Person::Anyone,
            1 | 2 if referees > 0 => Person::Referee(self.below(referees), self.role()),
            _ => Person::Team(self.below(teams)),
        };
        let share = if person == Person::Anyone { 0.8 } else { 0.25 };
        Party { person, pairs: self.chance(share).then(|| self.pairs()) }
    }

    pub(super) fn links(&mut self) -> ConstraintKind {
        let first = self.party();
        let second = if self.chance(0.15) { first.clone() } else { self.party() };
        let (way, shift) = (self.below(8), [0, 0, 1][self.below(3)]);
        let (sets, mut links) = (self.sets_by(way), Vec::new());
        for at in self.subset(sets.len()) {
            let mut link = [at, (at + shift) % sets.len()].map(|at| sets[at].clone());
            link.iter_mut()
                .for_each(|set| set.truncate(if self.chance(0.1) { 0 } else { SlotId::MAX }));
            links.push(link);
        }
        ConstraintKind::Links { first, second, links: links.into(), required: self.chance(0.5) }
    }

    pub(super) fn load(&mut self) -> Load {
        let Problem { teams, referees, .. } = self.problem;
        match self.below(6) {
            0 => Load::Matches,
            1 => Load::Selected { pairs: None, slots: None, role: self.role() },
            2 => Load::PerSite(self.matrix((referees, teams + OTHER_SITES), 4)),
            _ => Load::Selected {
                pairs: self.chance(0.6).then(|| self.pairs()),
                slots: self.chance(0.6).then(|| self.sets_by(5)[0].clone()),
                role: self.role(),
            },
        }
    }

    pub(super) fn routes(&mut self) {
        let Problem { teams, referees, .. } = self.problem;
        let sites = teams + OTHER_SITES;
        while self.chance(0.2) {
            let who = match referees > 0 && self.problem.duties_per_round() == 1 && self.chance(0.6)
            {
                true => Who::Referees(self.subset(referees), None),
                false => Who::Teams(self.subset(teams)),
            };
            // Equal distances leave the teams interchangeable, unless a slot is at the site of one.
            let km = match self.chance(0.3) {
                true => Matrix::from_fn(sites, sites, |a, b| 2 * Cost::from(a != b)),
                false => self.matrix((sites, sites), 9),
            };
            let (kind, penalty) = (ConstraintKind::Route { who, km: Arc::new(km) }, self.below(4));
            self.problem.constraints.push(Constraint { kind, penalty: Some(penalty as Cost) });
        }
    }
}
