//! The checker's counts for the constraints of a timetable.

use std::collections::BTreeSet;

use super::{Season, has, route};
use crate::problem::{
    Cost, Gap, Limits, Matrix, Moment, Pair, Party, Person, Placed, Referee, Role, Site, SlotId,
    Timetable, Who,
};

impl<'a> Season<'a> {
    fn timetable(&self) -> &'a Timetable {
        self.problem.timetable.as_ref().expect("only a problem with a timetable has these kinds")
    }

    pub(super) fn duties_in(
        &self,
        referee: Referee,
        role: Option<Role>,
    ) -> impl Iterator<Item = &'a Placed> + Clone {
        self.duties[referee].iter().copied().filter(move |placed| {
            role.is_none_or(|role| {
                let roles = &self.timetable().offer(placed.pair()).roles;
                placed.crew.iter().zip(roles).any(|place| place == (&referee, &role))
            })
        })
    }

    /// The matches of each count.
    fn matches_of(&self, who: &Who) -> Vec<Vec<&'a Placed>> {
        match who {
            Who::Anyone => vec![self.matches.iter().collect()],
            Who::Teams(teams) => teams.iter().map(|&team| self.sequences[team].clone()).collect(),
            Who::Referees(referees, role) => {
                referees.iter().map(|&referee| self.duties_in(referee, *role).collect()).collect()
            }
            Who::Player(referee, team) => {
                vec![[&self.duties[*referee][..], &self.sequences[*team]].concat()]
            }
        }
    }

    pub(super) fn in_slots(
        &self,
        who: &Who,
        pairs: Option<&[Pair]>,
        sets: &[Vec<SlotId>],
        limits: Limits,
    ) -> usize {
        let counts = match (who, pairs) {
            (Who::Anyone, Some(pairs)) => vec![self.of_pairs(pairs).collect()],
            _ => self.matches_of(who),
        };
        // By slot, the first entry that holds it; and for each entry, its set and the next such.
        let (mut firsts, mut entries) = (Vec::new(), Vec::new());
        // A repair has thousands with one set, which must not each walk over all slots.
        if sets.len() != 1 {
            firsts.resize(self.timetable().slots.len(), None);
            for (number, set) in sets.iter().enumerate() {
                for &slot in set {
                    entries.push((number, firsts[slot].replace(entries.len())));
                }
            }
        }
        let units = |mut matches: Vec<&Placed>| -> usize {
            matches.retain(|placed| pairs.is_none_or(|pairs| has(pairs, &placed.pair())));
            if let [set] = sets {
                return limits.violation(matches.iter().filter(|m| has(set, &m.slot)).count());
            }
            let mut found = vec![0; sets.len()];
            for placed in matches {
                let mut entry = firsts[placed.slot];
                while let Some((set, next)) = entry.map(|at| entries[at]) {
                    (found[set], entry) = (found[set] + 1, next);
                }
            }
            found.into_iter().map(|count| limits.violation(count)).sum()
        };
        counts.into_iter().map(units).sum()
    }

    pub(super) fn gaps(&self, who: &Who, gap: Gap, limits: Limits) -> usize {
        let timetable = self.timetable();
        let units = |matches: Vec<&Placed>| {
            let moments: BTreeSet<Moment> =
                matches.iter().map(|placed| timetable.slots[placed.slot].moment).collect();
            let steps = moments.iter().zip(moments.iter().skip(1));
            limits.violation(steps.map(|(&a, &b)| gap.units(a, b) as usize).sum())
        };
        self.matches_of(who).into_iter().map(units).sum()
    }

    /// The slots of a party's matches, sorted.
    fn slots_of(&self, party: &Party) -> Vec<SlotId> {
        let pairs = party.pairs.as_deref();
        let mut matches = match (party.person, pairs) {
            (Person::Anyone, Some(pairs)) => self.of_pairs(pairs).collect(),
            _ => self.matches_of(&party.who()).concat(),
        };
        matches.retain(|placed| pairs.is_none_or(|pairs| has(pairs, &placed.pair())));
        let mut slots: Vec<SlotId> = matches.iter().map(|placed| placed.slot).collect();
        slots.sort_unstable();
        slots
    }

    pub(super) fn broken_links(
        &self,
        parties: [&Party; 2],
        links: &[[Vec<SlotId>; 2]],
        required: bool,
    ) -> usize {
        let [first, second] = parties.map(|party| self.slots_of(party));
        let meet = |a: &[SlotId], b: &[SlotId]| {
            let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
            short.iter().any(|slot| has(long, slot))
        };
        links.iter().filter(|[a, b]| meet(&first, a) && meet(&second, b) != required).count()
    }

    pub(super) fn site(&self, placed: &Placed) -> Site {
        self.timetable().slots[placed.slot].site.unwrap_or(placed.home)
    }

    pub(super) fn routes(&self, who: &Who, km: &Matrix) -> Cost {
        let length = |(member, matches): (usize, Vec<&Placed>)| {
            let base = if let Who::Teams(teams) = who { Some(teams[member]) } else { None };
            let sites = matches.iter().map(|placed| self.site(placed));
            route(km, base.into_iter().chain(sites).chain(base))
        };
        self.matches_of(who).into_iter().enumerate().map(length).sum()
    }

    pub(super) fn partnered(&self, [a, b]: [Referee; 2], apart: bool) -> usize {
        let together = self.duties[a].iter().filter(|placed| placed.crew.contains(&b)).count();
        if apart { self.duties[a].len() + self.duties[b].len() - 2 * together } else { together }
    }

    pub(super) fn rounds_not_off(&self, referee: Referee, role: Option<Role>, off: usize) -> usize {
        let rounds = |role| BTreeSet::from_iter(self.duties_in(referee, role).map(|m| m.round));
        let worked = rounds(None);
        rounds(role).iter().map(|&round| worked.range(round + 1..round + 1 + off).count()).sum()
    }
}
