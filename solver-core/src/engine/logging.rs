//! Proof logging with hints, as in LRAT (Cruz-Filipe et al., 2017): each nogood is written with the
//! rows that propagate to its conflict, in order. The reasons are walked a second time for that, so
//! an engine without a log does no more than test for one at each conflict.

use rustc_hash::FxHashMap;

use super::{Engine, Sources};
use crate::linear::NodeSolver;
use crate::proof::{Id, Proof};
use crate::state::{Reason, State};
use crate::{Cost, Lit};

pub(super) struct Log {
    proof: Proof,
    sources: Sources,
    /// The row that the cutoff stands for.
    objective: Id,
    /// By place in the arena, each long clause and nogood.
    clauses: FxHashMap<u32, Id>,
    units: FxHashMap<Lit, Id>,
    /// By row of the relaxation, and whether it is the maximum.
    linear_rows: FxHashMap<(u32, bool), Id>,
    /// Runs of the trail's facts, each as one row with its start, and where the last one ends.
    bundles: Vec<(usize, Id)>,
    bundled: usize,
    contradiction: Option<Id>,
    is_seen: Vec<bool>,
}

impl Engine {
    /// Logs all that it learns from now on. Its model must be that of `sources`, and it must use no
    /// scope and take no nogood from outside.
    pub(crate) fn start_log(&mut self, proof: Proof, sources: Sources, objective: Id) {
        let clauses = self.clauses.clauses_from(0).into_iter().zip(sources.long_clauses.clone());
        self.log = Some(Box::new(Log {
            proof,
            objective,
            clauses: clauses.collect(),
            sources,
            units: FxHashMap::default(),
            linear_rows: FxHashMap::default(),
            bundles: Vec::new(),
            bundled: self.state.trail.len(),
            contradiction: None,
            is_seen: vec![false; self.state.assigned.len()],
        }));
        self.linear.iter_mut().for_each(|linear| linear.keep_combinations());
    }

    pub(crate) fn into_proof(self) -> Proof {
        self.log.expect("the log was started").proof
    }

    pub(crate) fn logged_bytes(&self) -> u64 {
        self.log.as_ref().map_or(0, |log| log.proof.bytes())
    }

    /// The clause against the assumptions that the search has just refuted. With none it is a
    /// contradiction.
    pub(crate) fn log_refutation(&mut self, core: &[Lit]) -> Id {
        let Some(&failed) = core.last() else {
            return self.log.as_ref().and_then(|log| log.contradiction).expect("it was logged");
        };
        let clause: Vec<Lit> = core.iter().map(|&lit| !lit).collect();
        self.log_clause(&clause, vec![!failed], None)
    }

    /// Logs the nogood of the last failure, before the search jumps back.
    pub(super) fn log_nogood(&mut self) -> Id {
        let nogood = self.analysis.nogood.clone();
        self.log_failure(&nogood)
    }

    pub(super) fn log_contradiction(&mut self) {
        let id = self.log_failure(&[]);
        self.log.iter_mut().for_each(|log| log.contradiction = Some(id));
    }

    fn log_failure(&mut self, nogood: &[Lit]) -> Id {
        let mut premises = Vec::new();
        self.explain_failure(&mut premises);
        self.log_clause(nogood, premises, Some(self.state.failure))
    }

    /// `pending` are true literals, which follow from the facts if all of `clause` is false.
    fn log_clause(
        &mut self,
        clause: &[Lit],
        mut pending: Vec<Lit>,
        failure: Option<(Lit, Reason)>,
    ) -> Id {
        self.log_facts();
        let mut log = self.log.take().expect("the log was started");
        let given = clause.iter().filter(|&&lit| self.state.is_false(lit));
        given.for_each(|lit| log.is_seen[lit.variable()] = true);
        let mut places = Vec::new();
        while let Some(lit) = pending.pop() {
            if !self.state.is_fact(lit)
                && !std::mem::replace(&mut log.is_seen[lit.variable()], true)
            {
                places.push(self.state.position(lit));
                self.explain_assigned(lit, &mut pending);
            }
        }
        places.sort_unstable();
        let seen = places.iter().map(|&at| &self.state.trail[at]).chain(clause);
        seen.for_each(|lit| log.is_seen[lit.variable()] = false);
        let mut hints = log.hints(&self.state, &mut self.linear, places.into_iter());
        if let Some(failure) = failure {
            let end = self.state.trail.len();
            hints.push(log.source(&self.state, &mut self.linear, failure, end));
            hints.dedup();
        }
        let id = log.proof.count(clause, 1, &hints);
        self.log = Some(log);
        id
    }

    /// Every step cites all facts. They are kept in runs that double in length, so that is cheap.
    pub(super) fn log_facts(&mut self) {
        let (state, end) = (&self.state, self.state.facts());
        let Some(log) = self.log.as_mut().filter(|log| log.bundled < end) else { return };
        let mut start = log.bundled;
        let hints = log.hints(state, &mut self.linear, start..end);
        while let Some((earlier, _)) = log.bundles.pop_if(|run| start - run.0 <= 2 * (end - start))
        {
            start = earlier;
        }
        let facts = &state.trail[start..end];
        log.bundles.push((start, log.proof.count(facts, facts.len(), &hints)));
        log.bundled = end;
    }
}

impl Log {
    /// Notes the step of a nogood, which is about to assert `lit` for `reason`.
    pub fn note_nogood(&mut self, lit: Lit, reason: Reason, id: Id) {
        match reason {
            Reason::Clause(clause) => self.clauses.insert(clause, id),
            _ => self.units.insert(lit, id),
        };
    }

    /// Follows the nogoods from `start` on to their new places. One that has lost false literals
    /// keeps its step, since every step cites the facts.
    pub fn move_nogoods(&mut self, start: usize, moves: &[(u32, u32)]) {
        let moved: Vec<(u32, Id)> =
            moves.iter().map(|(old, new)| (*new, self.clauses[old])).collect();
        self.clauses.retain(|&clause, _| (clause as usize) < start);
        self.clauses.extend(moved);
    }

    /// The facts, and then the rows that set these places of the trail.
    fn hints(
        &mut self,
        state: &State,
        linear: &mut Option<Box<NodeSolver>>,
        places: impl Iterator<Item = usize>,
    ) -> Vec<Id> {
        let mut hints: Vec<Id> = self.bundles.iter().map(|bundle| bundle.1).collect();
        for place in places {
            let lit = state.trail[place];
            hints.push(self.source(
                state,
                linear,
                (lit, state.assigned[lit.variable()].reason),
                place,
            ));
        }
        hints.dedup();
        hints
    }

    /// The row behind a pruning, or behind the failure at the end of the trail.
    fn source(
        &mut self,
        state: &State,
        linear: &mut Option<Box<NodeSolver>>,
        (lit, reason): (Lit, Reason),
        place: usize,
    ) -> Id {
        if let Some(id) = linear.as_mut().and_then(|linear| self.combination(linear, place)) {
            return id;
        }
        match reason {
            Reason::Clause(clause) => self.clauses[&clause],
            Reason::Sum(sum) => self.sources.sums[sum as usize],
            Reason::LastValue(domain) => self.sources.domains[domain as usize][0],
            Reason::Objective => self.objective,
            Reason::One(Lit::TRUE) => self.units[&lit],
            Reason::One(cause) => {
                let (taken, lost) = (&state.bits[cause.index()], &state.bits[(!lit).index()]);
                match taken.iter().find(|own| lost.iter().any(|other| other.0 == own.0)) {
                    Some(&(domain, _)) => self.sources.domains[domain as usize][1],
                    None => self.sources.binary_clauses[&[lit.min(!cause), lit.max(!cause)]],
                }
            }
            _ => {
                unreachable!("a model of rows has no propagator, and a decision is never a premise")
            }
        }
    }

    fn combination(&mut self, linear: &mut NodeSolver, place: usize) -> Option<Id> {
        let at = linear.combination_at(place)?;
        let combination = &linear.combinations[at];
        if combination.id == Id::NONE {
            let mut parts: Vec<(Cost, Id)> = vec![(combination.fineness, self.objective)];
            for &(row, price) in &combination.prices {
                let side =
                    || self.sources.justify(linear.priced_side(row, price), &mut self.proof).id;
                parts.push((
                    price.abs(),
                    *self.linear_rows.entry((row, price > 0)).or_insert_with(side),
                ));
            }
            parts.retain(|part| part.1 != Id::NONE);
            linear.combinations[at].id = self.proof.divided_sum(parts, 1);
        }
        Some(linear.combinations[at].id)
    }
}
