//! Presolve by projection: what a timetable says about rounds, in the kinds of constraint that know
//! only rounds. Where that is all it says, as with home nights, every worker searches a problem
//! without slots. Elsewhere the grid, the bounds and the first fixture still respect it.

mod capacity;
mod counts;
mod domains;
mod links;
mod places;
mod restated;

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::problem::{
    Constraint, ConstraintKind, Gap, Limits, Moment, Pair, Problem, Round, SlotId, Solution,
    Timetable, Who,
};
pub(crate) use domains::{SlotDomains, is_ban};
use places::Bar;
pub(crate) use places::seating_order;
use restated::Restated;

/// A problem with the same schedules at the same costs, if slots and places are disregarded.
pub(crate) struct Projection<'a> {
    /// It has no timetable if the projection is exact.
    pub problem: Problem,
    timetable: &'a Timetable,
    domains: SlotDomains,
    bars: Vec<Bar<'a>>,
}

/// The problem as the projection reads it.
struct Projector<'a> {
    problem: &'a Problem,
    timetable: &'a Timetable,
    domains: &'a SlotDomains,
    /// By list of the domains, the numbers of the pairs that have it.
    members: Vec<Vec<u32>>,
    /// By slot, the lists with members that hold it.
    holders: Vec<Vec<usize>>,
    duties_per_round: usize,
}

impl<'a> Projection<'a> {
    /// `None` without a timetable. Once `interrupted`, it leaves the other constraints as they are.
    pub fn of(problem: &'a Problem, interrupted: &dyn Fn() -> bool) -> Option<Self> {
        let timetable = problem.timetable.as_deref()?;
        let domains = SlotDomains::new(problem, timetable);
        let mut projector = Projector::new(problem, timetable, &domains);
        let mut constraints = projector.closed_cells();
        let (duties_per_round, mut implied) = projector.capacities(interrupted);
        projector.duties_per_round = duties_per_round;
        let (mut timed, mut bars, mut is_exact) = (Vec::new(), Vec::new(), duties_per_round == 1);
        for constraint in &problem.constraints {
            if !constraint.kind.needs_timetable() {
                constraints.push(constraint.clone());
            } else if let Some(bar) = projector.as_bar(constraint) {
                bars.push(bar);
                timed.push(constraint.clone());
            } else if is_ban(constraint) || constraint.penalty == Some(0) {
                timed.push(constraint.clone());
            } else {
                let restated = (!interrupted()).then(|| projector.restate(constraint));
                let (kinds, says_all) = restated.unwrap_or_default();
                let penalty = constraint.penalty;
                if says_all || constraint.is_hard() {
                    constraints.extend(kinds.into_iter().map(|kind| Constraint { kind, penalty }));
                }
                // The restatement holds within the domains, so what narrows them has to stay.
                if !says_all || domains::as_pin(constraint, timetable).is_some() {
                    timed.push(constraint.clone());
                }
                is_exact &= says_all;
            }
        }
        let crews = is_exact.then(|| places::hall_conditions(&bars, &projector)).flatten();
        let mut projected = Problem {
            games: problem.games.clone(),
            divisions: problem.divisions.clone(),
            costs: problem.costs.clone(),
            constraints,
            timetable: None,
            ..*problem
        };
        if let Some(crews) = crews {
            projected.constraints.extend(crews.into_iter().map(hard));
        } else {
            projected.constraints.append(&mut timed);
            projected.constraints.append(&mut implied);
            projected.timetable = match duties_per_round == timetable.duties_per_round {
                true => problem.timetable.clone(),
                false => Some(Arc::new(Timetable { duties_per_round, ..timetable.clone() })),
            };
        }
        Some(Self { problem: projected, timetable, domains, bars })
    }

    /// A solution of the projected problem as one of the original.
    pub fn lift(&self, solution: &Solution) -> Solution {
        let mut lifted = solution.clone();
        for placed in lifted.matches.iter_mut().filter(|_| self.problem.timetable.is_none()) {
            placed.slot = self.domains.of(placed.pair(), placed.round)[0];
            places::seat(
                placed,
                self.timetable.roles(placed.pair(), placed.crew.len()),
                &self.bars,
            );
        }
        lifted
    }
}

fn hard(kind: ConstraintKind) -> Constraint {
    Constraint { kind, penalty: None }
}

impl<'a> Projector<'a> {
    fn new(problem: &'a Problem, timetable: &'a Timetable, domains: &'a SlotDomains) -> Self {
        let mut members = vec![Vec::new(); domains.lists.len()];
        let mut holders = vec![Vec::new(); timetable.slots.len()];
        for (&pair, number) in domains.pairs.iter().zip(0..) {
            for list in domains.lists_of(pair).iter().map(|&list| list as usize) {
                if members[list].is_empty() {
                    domains.lists[list].iter().for_each(|&slot| holders[slot].push(list));
                }
                members[list].extend((list > 0).then_some(number));
            }
        }
        let duties_per_round = timetable.duties_per_round;
        Self { problem, timetable, domains, members, holders, duties_per_round }
    }

    /// Bans each match in the rounds that have no slot for it.
    fn closed_cells(&self) -> Vec<Constraint> {
        let mut bans = Restated::new(None);
        for round in 0..self.problem.rounds {
            let mut pairs = self.domains.pairs.clone();
            pairs.retain(|&pair| self.domains.list(pair, round) == 0);
            bans.count(pairs, vec![round], Limits::at_most(0));
        }
        bans.into_kinds().into_iter().map(hard).collect()
    }

    /// Constraints on rounds that follow from this one, and whether they say all that it does.
    fn restate(&self, constraint: &Constraint) -> (Vec<ConstraintKind>, bool) {
        match &constraint.kind {
            ConstraintKind::Slots { who, pairs, sets, limits } => {
                self.restate_count(who, self.domains.filter(pairs.as_deref()), sets, *limits)
            }
            ConstraintKind::Gaps { who, gap, limits } => self.restate_gaps(who, *gap, *limits),
            ConstraintKind::Links { first, second, links, required }
                if !constraint.kind.is_about_referees() =>
            {
                self.restate_links([first, second], links, *required)
            }
            _ => (Vec::new(), false),
        }
    }

    /// The most matches of a round that one count of `who` sees.
    fn most_in_a_round(&self, who: &Who) -> usize {
        match who {
            Who::Anyone => self.problem.teams / 2,
            Who::Teams(_) => 1,
            Who::Referees(..) => self.duties_per_round,
            Who::Player(..) => self.duties_per_round + 1,
        }
    }

    /// Nobody has a gap who has one match a day, and a rest keeps a team out of two close rounds.
    fn restate_gaps(&self, who: &Who, gap: Gap, limits: Limits) -> (Vec<ConstraintKind>, bool) {
        let slots = &self.timetable.slots;
        let (mut close, mut shares_a_day) = (Vec::<[Round; 2]>::new(), false);
        let moments = |round: Round| slots[self.timetable.slots_in(round)].iter().map(|s| s.moment);
        let too_short = |a: Moment, b: Moment| a != b && gap.units(a.min(b), a.max(b)) > 0;
        for day in self.timetable.days() {
            let rounds = self.timetable.rounds_of(&day);
            shares_a_day |= rounds.len() > 1;
            for (at, &first) in rounds.iter().enumerate() {
                for &second in &rounds[at + 1..] {
                    if moments(first).all(|a| moments(second).all(|b| too_short(a, b))) {
                        close.push([first, second]);
                    }
                }
            }
        }
        let mut rests = Restated::new(None);
        if let (Who::Teams(teams), Gap::Shorter(_), 0) = (who, gap, limits.max) {
            for (&team, two) in teams.iter().flat_map(|t| close.iter().map(move |two| (t, two))) {
                let pairs = self.domains.counted(None, Some(team));
                rests.count(pairs, two.to_vec(), Limits::at_most(1));
            }
        }
        (rests.into_kinds(), !shares_a_day && self.most_in_a_round(who) == 1 && limits.min == 0)
    }

    /// The lists that hold a slot of `set`, each with whether it holds no other.
    fn lists_meeting(&self, set: &[SlotId]) -> Vec<(usize, bool)> {
        let mut lists: Vec<usize> = set.iter().flat_map(|&s| &self.holders[s]).copied().collect();
        lists.sort_unstable();
        let is_inside = |hits: &[usize]| (hits[0], hits.len() == self.domains.lists[hits[0]].len());
        lists.chunk_by(|a, b| a == b).map(is_inside).collect()
    }

    /// The pairs that have one of these lists, sorted.
    fn members_of(&self, lists: &[usize]) -> Vec<Pair> {
        let mut numbers = FixedBitSet::with_capacity(self.domains.pairs.len());
        for &list in lists {
            self.members[list].iter().for_each(|&number| numbers.insert(number as usize));
        }
        numbers.ones().map(|number| self.domains.pairs[number]).collect()
    }
}
