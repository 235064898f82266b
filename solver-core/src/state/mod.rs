//! The trail, as in MiniSat (Eén and Sörensson, 2003): what is assigned, in which order and why,
//! with the domains that follow from it. Backtracking undoes it, so nothing is copied at a node.

mod objective;

use crate::lists::Lists;
use crate::stats::Stats;
use crate::{Domain, IntVar, Lit, SetVar};
pub(crate) use objective::Objective;

/// A dead end. Only a [`Context`](crate::Context) makes one, once it has recorded the cause.
#[derive(Debug)]
pub struct Conflict(pub(crate) ());

/// Why a literal is true. All but the first three are turned into premises only on demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Decision,
    One(Lit),
    Two(Lit, Lit),
    Stored { start: u32, end: u32 },
    Clause(u32),
    LastValue(u32),
    Sum(u32),
    Objective,
    Lazy { propagator: u32, token: u32 },
}

#[derive(Clone, Copy)]
pub(crate) struct Assigned {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

/// The sizes to return to when a decision is undone.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    pub trail: usize,
    pub premises: usize,
    pub charges: usize,
    pub priced_out: usize,
}

/// The values and domains at a node of the search.
pub struct State {
    /// By literal: 1 true, -1 false, 0 open.
    pub(crate) values: Vec<i8>,
    pub(crate) assigned: Vec<Assigned>,
    pub(crate) trail: Vec<Lit>,
    pub(crate) levels: Vec<Level>,
    /// Literals at or below this level are facts, and are left out of nogoods.
    pub(crate) root: u32,
    pub(crate) domains: Vec<Domain>,
    pub(crate) domain_literals: Lists<Lit>,
    /// By literal, the `(domain, value)` bits that stand for it.
    pub(crate) bits: Lists<(u32, u32)>,
    pub(crate) premises: Vec<Lit>,
    /// The last dead end: a false literal, and the reason for which it had to be true.
    pub(crate) failure: (Lit, Reason),
    pub(crate) objective: Objective,
    pub(crate) stats: Stats,
}

impl State {
    pub(crate) fn new(variables: usize, literals: &Lists<Lit>, objective: Objective) -> Self {
        let bits = literals.iter().enumerate().flat_map(|(domain, lits)| {
            let open = lits.iter().enumerate().filter(|(_, lit)| **lit != Lit::FALSE);
            open.map(move |(value, lit)| (lit.index(), (domain as u32, value as u32)))
        });
        let mut domains: Vec<Domain> = literals.iter().map(|l| Domain::empty(l.len())).collect();
        bits.clone()
            .for_each(|(_, (domain, value))| domains[domain as usize].toggle(value as usize));
        Self {
            values: vec![0; 2 * variables],
            assigned: vec![Assigned { level: 0, position: 0, reason: Reason::Decision }; variables],
            trail: Vec::with_capacity(variables),
            levels: Vec::new(),
            root: 0,
            domains,
            domain_literals: literals.clone(),
            bits: Lists::grouped(2 * variables, bits),
            premises: Vec::new(),
            failure: (Lit::FALSE, Reason::Decision),
            objective,
            stats: Stats::default(),
        }
    }

    /// Whether `lit` is true.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    /// Whether `lit` is false.
    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    /// Whether `lit` is still undecided.
    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit.index()] == 0
    }

    /// The values that `var` may still take.
    #[inline]
    pub fn domain(&self, var: IntVar) -> &Domain {
        &self.domains[var.0 as usize]
    }

    /// By value, the literal that says that `var` takes it.
    #[inline]
    pub fn literals(&self, var: IntVar) -> &[Lit] {
        &self.domain_literals[var.0 as usize]
    }

    /// The values that may still be in `set`.
    #[inline]
    pub fn possible(&self, set: SetVar) -> &Domain {
        &self.domains[set.0 as usize]
    }

    /// The values that may still be left out of `set`.
    #[inline]
    pub fn avoidable(&self, set: SetVar) -> &Domain {
        &self.domains[set.0 as usize + 1]
    }

    /// By value, the literal that says that it is in `set`.
    #[inline]
    pub fn members(&self, set: SetVar) -> &[Lit] {
        &self.domain_literals[set.0 as usize]
    }

    #[inline]
    pub(crate) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    #[inline]
    pub(crate) fn position(&self, lit: Lit) -> usize {
        self.assigned[lit.variable()].position as usize
    }

    pub(crate) fn reason_at(&self, position: usize) -> Option<Reason> {
        self.trail.get(position).map(|lit| self.assigned[lit.variable()].reason)
    }

    /// How much of the trail holds without any decision.
    pub(crate) fn facts(&self) -> usize {
        self.levels.get(self.root as usize).map_or(self.trail.len(), |level| level.trail)
    }

    /// Whether `lit` holds without any decision, so that no explanation need name it.
    #[inline]
    pub(crate) fn is_fact(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.assigned[lit.variable()].level <= self.root
    }

    #[inline(always)]
    pub(crate) fn assign(&mut self, lit: Lit, reason: Reason) {
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.assigned[lit.variable()] =
            Assigned { level: self.level(), position: self.trail.len() as u32, reason };
        self.trail.push(lit);
        self.toggle_bits(!lit);
    }

    #[inline]
    pub(crate) fn unassign(&mut self, lit: Lit) {
        self.values[lit.index()] = 0;
        self.values[(!lit).index()] = 0;
        self.toggle_bits(!lit);
    }

    #[inline(always)]
    fn toggle_bits(&mut self, lit: Lit) {
        for &(domain, value) in &self.bits[lit.index()] {
            self.domains[domain as usize].toggle(value as usize);
        }
    }

    #[inline(always)]
    pub(crate) fn imply(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        match self.values[lit.index()] {
            0 => self.assign(lit, reason),
            1 => {}
            _ => return Err(self.fail(lit, reason)),
        }
        Ok(())
    }

    pub(crate) fn fail(&mut self, lit: Lit, reason: Reason) -> Conflict {
        self.failure = (lit, reason);
        Conflict(())
    }

    #[inline]
    pub(crate) fn reason_from(&mut self, premises: &[Lit]) -> Reason {
        match *premises {
            [] => Reason::One(Lit::TRUE),
            [only] => Reason::One(only),
            [first, second] => Reason::Two(first, second),
            _ => {
                let (start, end) = self.store(premises);
                Reason::Stored { start, end }
            }
        }
    }

    pub(crate) fn store(&mut self, premises: &[Lit]) -> (u32, u32) {
        let start = self.premises.len() as u32;
        self.premises.extend_from_slice(premises);
        (start, self.premises.len() as u32)
    }

    pub(crate) fn open_level(&mut self) {
        self.levels.push(Level {
            trail: self.trail.len(),
            premises: self.premises.len(),
            charges: self.objective.charges.len(),
            priced_out: self.objective.priced_out,
        });
    }
}
