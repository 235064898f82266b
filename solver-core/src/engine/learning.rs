//! Conflict analysis to the first unique implication point (1-UIP; Zhang et al., 2001), with
//! recursive minimisation (Sörensson and Biere, 2009). Reasons become premises only here, so a
//! pruning that is in no conflict is never explained.

use super::Engine;
use crate::state::Reason;
use crate::{Lit, Past};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    /// In the nogood, or implied by it.
    Covered,
    Needed,
}

pub(super) struct ConflictAnalysis {
    marks: Vec<Mark>,
    marked: Vec<Lit>,
    /// By level, the last conflict whose nogood had a literal there.
    level_stamps: Vec<u64>,
    stamp: u64,
    premises: Vec<Lit>,
    /// The clause learnt last: the literal to assert, then the deepest of the others.
    pub nogood: Vec<Lit>,
}

impl ConflictAnalysis {
    pub fn new(variables: usize) -> Self {
        Self {
            marks: vec![Mark::Unseen; variables],
            marked: Vec::new(),
            level_stamps: Vec::new(),
            stamp: 0,
            premises: Vec::new(),
            nogood: Vec::new(),
        }
    }

    fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.variable()] = mark;
        self.marked.push(lit);
    }

    fn unmark_all(&mut self) {
        self.marked.drain(..).for_each(|lit| self.marks[lit.variable()] = Mark::Unseen);
    }
}

impl Engine {
    /// Appends true literals from before `position` that imply `lit`.
    pub(super) fn explain(
        &mut self,
        lit: Lit,
        reason: Reason,
        position: usize,
        out: &mut Vec<Lit>,
    ) {
        let (state, before) = (&self.state, out.len());
        let past = Past { state, position };
        match reason {
            Reason::Decision => {}
            Reason::One(premise) => out.push(premise),
            Reason::Two(first, second) => out.extend([first, second]),
            Reason::Stored { start, end } => {
                out.extend(&state.premises[start as usize..end as usize])
            }
            Reason::Clause(clause) => out.extend(others_false(self.clauses.literals(clause), lit)),
            Reason::LastValue(domain) => {
                out.extend(others_false(&state.domain_literals[domain as usize], lit));
            }
            Reason::Sum(sum) => {
                let terms = &self.network.sums.terms[sum as usize];
                let own = terms.iter().find(|&&(_, term)| term == !lit);
                let mut room = self.network.sums.capacities[sum as usize] - own.map_or(0, |t| t.0);
                room -= terms.iter().filter(|t| state.is_fact(t.1)).map(|t| t.0).sum::<i64>();
                for &(weight, term) in terms {
                    if room >= 0 && past.was_true(term) && !state.is_fact(term) {
                        room -= weight;
                        out.push(term);
                    }
                }
            }
            Reason::Objective => {
                state.explain_cost(position, state.limit() - state.weight(!lit), out)
            }
            Reason::Lazy { propagator, token } => {
                let propagator = &mut self.network.subscribers[propagator as usize].propagator;
                propagator.explain(&past, lit, token, out);
            }
        }
        debug_assert!(out[before..].iter().all(|&premise| past.was_true(premise)), "{reason:?}");
        self.state.stats.work += 1 + (out.len() - before) as u64 / 2;
    }

    pub(super) fn explain_assigned(&mut self, lit: Lit, out: &mut Vec<Lit>) {
        let assigned = self.state.assigned[lit.variable()];
        self.explain(lit, assigned.reason, assigned.position as usize, out);
    }

    /// Appends true literals that cannot hold together, after a failure.
    pub(super) fn explain_failure(&mut self, out: &mut Vec<Lit>) {
        let (lit, reason) = self.state.failure;
        if let Reason::Clause(clause) = reason {
            self.clauses.mark_used(clause);
        }
        self.explain(lit, reason, self.state.trail.len(), out);
        out.push(!lit);
    }

    fn level_of(&self, lit: Lit) -> u32 {
        self.state.assigned[lit.variable()].level
    }

    /// Learns `scratch.nogood` from the last failure. Returns the level at which it asserts its
    /// first literal, and its LBD; or `None` if the failure needs no decision.
    pub(super) fn analyse(&mut self) -> Option<(u32, u32)> {
        let mut premises = std::mem::take(&mut self.analysis.premises);
        premises.clear();
        self.explain_failure(&mut premises);
        // A lower cutoff or a better bound can reveal a failure that belongs to an earlier level.
        let level = premises.iter().map(|&lit| self.level_of(lit)).max().unwrap_or(0);
        let learnt = (level > self.state.root).then(|| {
            self.resolve(level, &mut premises);
            self.minimise(&mut premises)
        });
        self.analysis.unmark_all();
        self.analysis.premises = premises;
        learnt
    }

    fn resolve(&mut self, level: u32, premises: &mut Vec<Lit>) {
        self.analysis.nogood.clear();
        self.analysis.nogood.push(Lit::FALSE);
        let mut position = self.state.trail.len();
        let mut pending = 0;
        loop {
            for premise in premises.drain(..) {
                let depth = self.level_of(premise);
                if depth > self.state.root
                    && self.analysis.marks[premise.variable()] == Mark::Unseen
                {
                    self.analysis.mark(premise, Mark::Covered);
                    self.vsids.bump(premise);
                    if depth == level {
                        pending += 1;
                    } else {
                        self.analysis.nogood.push(!premise);
                    }
                }
            }
            position -= 1;
            while self.analysis.marks[self.state.trail[position].variable()] == Mark::Unseen {
                position -= 1;
            }
            let lit = self.state.trail[position];
            pending -= 1;
            if pending == 0 {
                self.analysis.nogood[0] = !lit;
                return;
            }
            if let Reason::Clause(clause) = self.state.assigned[lit.variable()].reason {
                self.clauses.mark_used(clause);
            }
            self.explain_assigned(lit, premises);
        }
    }

    /// Drops the literals that the others imply. Returns the backjump level and the LBD.
    fn minimise(&mut self, stack: &mut Vec<Lit>) -> (u32, u32) {
        let mut nogood = std::mem::take(&mut self.analysis.nogood);
        self.analysis.stamp += 1;
        self.analysis.level_stamps.resize(self.state.levels.len() + 1, 0);
        let mut lbd = 0;
        for &lit in &nogood {
            let level = self.level_of(lit) as usize;
            let stamp =
                std::mem::replace(&mut self.analysis.level_stamps[level], self.analysis.stamp);
            lbd += u32::from(stamp != self.analysis.stamp);
        }
        let (asserted, depth) = (nogood[0], self.params().nogoods.minimise_depth);
        nogood.retain(|&lit| lit == asserted || !self.is_implied(!lit, depth, stack));
        self.merge_shared_causes(&mut nogood, stack);
        let deepest = (1..nogood.len()).max_by_key(|&at| self.level_of(nogood[at]));
        let backjump = deepest.map_or(self.state.root, |at| {
            nogood.swap(1, at);
            self.level_of(nogood[1])
        });
        self.analysis.nogood = nogood;
        (backjump, lbd)
    }

    /// Replaces literals that all follow from one other by that one. Explanations name removed
    /// values by the dozen, where one value taken removed them all.
    fn merge_shared_causes(&mut self, nogood: &mut Vec<Lit>, causes: &mut Vec<Lit>) {
        let cause = |lit: Lit| match self.state.assigned[lit.variable()].reason {
            Reason::One(cause) if self.level_of(cause) == self.level_of(lit) => Some(cause),
            _ => None,
        };
        causes.clear();
        causes.extend(nogood[1..].iter().filter_map(|&lit| cause(lit)));
        causes.sort_unstable();
        let shared = |cause: &Lit| {
            causes.get(causes.partition_point(|other| other < cause) + 2) == Some(cause)
        };
        for lit in &mut nogood[1..] {
            *lit = cause(*lit).filter(shared).map_or(*lit, |cause| !cause);
        }
        nogood[1..].sort_unstable();
        nogood.dedup();
    }

    fn is_implied(&mut self, lit: Lit, depth: u32, stack: &mut Vec<Lit>) -> bool {
        let reason = self.state.assigned[lit.variable()].reason;
        if depth == 0
            || matches!(reason, Reason::Decision | Reason::Objective | Reason::Lazy { .. })
        {
            return false;
        }
        let base = stack.len();
        self.explain_assigned(lit, stack);
        let implied = (base..stack.len()).all(|at| {
            let (premise, level) = (stack[at], self.level_of(stack[at]));
            match self.analysis.marks[premise.variable()] {
                Mark::Covered => true,
                _ if level <= self.state.root => true,
                Mark::Needed => false,
                Mark::Unseen => {
                    let implied = self.analysis.level_stamps[level as usize] == self.analysis.stamp
                        && self.is_implied(premise, depth - 1, stack);
                    self.analysis.mark(premise, if implied { Mark::Covered } else { Mark::Needed });
                    implied
                }
            }
        });
        stack.truncate(base);
        implied
    }

    /// The decisions from which the true literal `lit` follows.
    pub(super) fn decisions_behind(&mut self, lit: Lit) -> Vec<Lit> {
        let (mut decisions, mut pending) = (Vec::new(), vec![lit]);
        while let Some(lit) = pending.pop() {
            if self.state.is_fact(lit) || self.analysis.marks[lit.variable()] != Mark::Unseen {
                continue;
            }
            self.analysis.mark(lit, Mark::Covered);
            if self.state.assigned[lit.variable()].reason == Reason::Decision {
                decisions.push(lit);
            }
            self.explain_assigned(lit, &mut pending);
        }
        self.analysis.unmark_all();
        decisions
    }
}

fn others_false(lits: &[Lit], except: Lit) -> impl Iterator<Item = Lit> + '_ {
    lits.iter().filter(move |&&lit| lit != except && lit != Lit::FALSE).map(|&lit| !lit)
}
