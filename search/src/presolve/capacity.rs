//! Hall's (1935) condition on each round, with capacities from a greedy set cover (Chvátal, 1979):
//! no more matches than their slots hold, or than the referees can work. Learning would need
//! exponential time to find these pigeonholes.

use fixedbitset::FixedBitSet;

use super::{Projector, Restated, hard};
use crate::problem::{Constraint, ConstraintKind, Limits, Load, Round, SlotId, SlotSets, Who};

/// Domains in a round that are tried as Hall sets. No parameter: the parts of a proof are cut from
/// the projected problem, and must agree.
const HALL_SETS: usize = 128;

/// By slot, the sets that hold it, each with the most that it takes.
struct Cover<'a>(Vec<Vec<(&'a [SlotId], usize)>>);

impl<'a> Cover<'a> {
    fn new(slots: usize, rules: &[(&'a SlotSets, usize)]) -> Self {
        let mut by_slot = vec![Vec::new(); slots];
        for &(sets, max) in rules {
            for set in sets.iter() {
                set.iter().for_each(|&slot| by_slot[slot].push((&set[..], max)));
            }
        }
        Self(by_slot)
    }

    /// No fewer than what the slots take together. `open` holds them, counted from `first`.
    fn most(&self, mut open: FixedBitSet, first: SlotId) -> usize {
        let (mut total, end) = (0, first + open.len());
        while let Some(slot) = open.minimum() {
            let mut best: Option<(&[SlotId], usize, usize)> = None;
            for &(set, max) in &self.0[first + slot] {
                let set = &set[set.partition_point(|&s| s < first)..];
                let set = &set[..set.partition_point(|&s| s < end)];
                let covered = set.iter().filter(|&&s| open.contains(s - first)).count();
                if best.is_none_or(|(_, least, most)| max * most < least * covered) {
                    best = Some((set, max, covered));
                }
            }
            let Some((set, max, _)) = best else { return Limits::UNBOUNDED };
            set.iter().for_each(|&s| open.remove(s - first));
            total += max;
        }
        total.min(Limits::UNBOUNDED)
    }
}

impl<'a> Projector<'a> {
    /// The most duties that a referee can have in a round, and the implied constraints.
    pub(super) fn capacities(&self, interrupted: &dyn Fn() -> bool) -> (usize, Vec<Constraint>) {
        let (problem, slots) = (self.problem, self.timetable.slots.len());
        let (mut on_matches, mut on_duties) = (Vec::new(), Vec::new());
        let mut away = vec![FixedBitSet::with_capacity(slots); problem.referees];
        for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
            let ConstraintKind::Slots { who, pairs, sets, limits } = &constraint.kind else {
                continue;
            };
            match who {
                _ if self.domains.filter(pairs.as_deref()).is_some() => {}
                Who::Anyone => on_matches.push((sets, limits.max)),
                Who::Referees(all, None) if all.len() == problem.referees => {
                    on_duties.push((sets, limits.max))
                }
                Who::Referees(some, None) if limits.max == 0 => {
                    some.iter().for_each(|&r| away[r].extend(sets.iter().flatten().copied()))
                }
                _ => {}
            }
        }
        let mut caps = self.duty_caps();
        let covers = [&on_matches, &on_duties].map(|rules| Cover::new(slots, rules));
        let mut crewed = self.domains.pairs.clone();
        let mut sizes = self.domains.crew_sizes.iter();
        crewed.retain(|_| sizes.next() > Some(&0));
        let least_crew = self.domains.crew_sizes.iter().copied().filter(|&size| size > 0).min();
        let (mut restated, mut busiest) = (Restated::new(None), 1);
        for round in 0..problem.rounds {
            if interrupted() {
                return (self.duties_per_round, Vec::new());
            }
            let usable = self.limit_by_slots(round, &covers[0], &mut restated);
            let Some(crew) = least_crew else { continue };
            let first = self.timetable.slots_in(round).start;
            let anyone = covers[1].most(usable.clone(), first);
            let mut supply = 0;
            for (away, caps) in away.iter().zip(&mut caps) {
                let mut open = usable.clone();
                usable.ones().filter(|at| away.contains(first + at)).for_each(|at| open.remove(at));
                let own = anyone.min(covers[1].most(open, first)).min(caps[round]);
                caps[round] = own;
                (supply, busiest) = (supply + own, busiest.max(own));
            }
            let most = (supply / crew).min(Limits::UNBOUNDED);
            restated.count(crewed.clone(), vec![round], Limits::at_most(most));
        }
        if self.lacks_referees(&caps) {
            restated.count(Vec::new(), Vec::new(), Limits::at_least(1));
        }
        let mut kinds = restated.into_kinds();
        // The slots are first chosen without crews, and must then leave enough referees.
        for (sets, max) in on_duties.into_iter().filter(|_| busiest > 1) {
            let most = max * problem.referees / least_crew.unwrap_or(1);
            let can_bind = |set: &&Vec<SlotId>| {
                let (Some(&first), Some(&last)) = (set.first(), set.last()) else { return false };
                let mut open = FixedBitSet::with_capacity(last + 1 - first);
                open.extend(set.iter().map(|slot| slot - first));
                let matches = self.timetable.rounds_of(set).len() * (problem.teams / 2);
                most < covers[0].most(open, first).min(matches)
            };
            let sets: SlotSets = sets.iter().filter(can_bind).cloned().collect();
            if !sets.is_empty() {
                let (pairs, limits) = (Some(crewed.clone()), Limits::at_most(most));
                kinds.push(ConstraintKind::Slots { who: Who::Anyone, pairs, sets, limits });
            }
        }
        (busiest, kinds.into_iter().map(hard).collect())
    }

    /// Whether the most duties of each referee and round fall short of a minimum, or of the games
    /// once even loads have held everyone near whoever can work least.
    fn lacks_referees(&self, caps: &[Vec<usize>]) -> bool {
        let problem = self.problem;
        let mut duties: Vec<usize> = caps.iter().map(|caps| caps.iter().sum()).collect();
        for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
            match &constraint.kind {
                ConstraintKind::Spread { referees, load: Load::Matches, max: max @ 0.. } => {
                    let least = referees.iter().map(|&referee| duties[referee]).min().unwrap_or(0);
                    referees.iter().for_each(|&r| duties[r] = duties[r].min(least + *max as usize));
                }
                ConstraintKind::Duties { referees, spans, limits, .. } if limits.min > 0 => {
                    let most = |referee: usize, span: &[Round]| {
                        span.iter().map(|&r| caps[referee][r]).sum()
                    };
                    if spans.iter().any(|span| referees.iter().any(|&r| limits.min > most(r, span)))
                    {
                        return true;
                    }
                }
                _ => {}
            }
        }
        let needed: usize = problem.games.iter().map(|game| game.crew).sum();
        problem.skip_cost.is_none() && duties.iter().sum::<usize>() < needed
    }

    /// By referee and round, the most duties that the rules on rounds allow.
    fn duty_caps(&self) -> Vec<Vec<usize>> {
        let mut caps =
            vec![vec![self.duties_per_round; self.problem.rounds]; self.problem.referees];
        for constraint in self.problem.constraints.iter().filter(|constraint| constraint.is_hard())
        {
            if let ConstraintKind::Duties { referees, pairs, spans, limits } = &constraint.kind
                && self.domains.filter(Some(pairs)).is_none()
            {
                for (&referee, span) in
                    referees.iter().flat_map(|r| spans.iter().map(move |s| (r, s)))
                {
                    span.iter().for_each(|&r| caps[referee][r] = caps[referee][r].min(limits.max));
                }
            }
        }
        caps
    }

    /// Limits the matches that have no slot outside a domain, or outside a group of domains that
    /// overlap. Returns the slots that any match can take, counted from the round's first.
    fn limit_by_slots(
        &self,
        round: Round,
        cover: &Cover<'_>,
        out: &mut Restated<'_>,
    ) -> FixedBitSet {
        let range = self.timetable.slots_in(round);
        let mut lists = Vec::new();
        for (list, _) in self.lists_meeting(&Vec::from_iter(range.clone())) {
            let mut slots = FixedBitSet::with_capacity(range.len());
            slots.extend(self.domains.lists[list].iter().map(|slot| slot - range.start));
            lists.push((list, slots));
        }
        let mut hall_sets: Vec<FixedBitSet> = Vec::new();
        for (_, slots) in &lists {
            let mut group = slots.clone();
            hall_sets.retain(|other| {
                let is_apart = other.is_disjoint(slots);
                if !is_apart {
                    group.union_with(other);
                }
                is_apart
            });
            hall_sets.push(group);
        }
        let mut usable = FixedBitSet::with_capacity(range.len());
        hall_sets.iter().for_each(|group| usable.union_with(group));
        for (_, slots) in lists.iter().take(HALL_SETS) {
            if !hall_sets.contains(slots) {
                hall_sets.push(slots.clone());
            }
        }
        for set in hall_sets {
            let most = cover.most(set.clone(), range.start);
            if most < self.problem.teams / 2 {
                let inside = lists.iter().filter(|(_, slots)| slots.is_subset(&set));
                let pairs = self.members_of(&Vec::from_iter(inside.map(|list| list.0)));
                out.count(pairs, vec![round], Limits::at_most(most));
            }
        }
        usable
    }
}
