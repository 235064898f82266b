//! Two watched literals (Moskewicz et al., 2001), with blockers and a circular scan (Gent, 2013),
//! over clauses and nogoods in one arena. The nogoods are reduced by literal block distance (LBD;
//! Audemard and Simon, 2009), since propagation slows with their number.

use crate::state::{Reason, State};
use crate::{Conflict, Lit};

/// Words before a clause's literals: its length, its quality, and where the last search for a
/// literal to watch ended.
const HEADER: usize = 3;
/// The quality of a clause of the model. A nogood's is its LBD: its number of distinct levels.
pub(super) const PERMANENT: u32 = 0;
const USED: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Watcher {
    clause: u32,
    /// Another literal of the clause: when it is true the clause need not be read.
    blocker: Lit,
}

pub(super) struct Clauses {
    arena: Vec<Lit>,
    /// By literal, the clauses to visit when it becomes false.
    watchers: Vec<Vec<Watcher>>,
    /// Where the nogoods begin.
    first_nogood: usize,
    /// How many of them may be forgotten: those above `kept_lbd`.
    pub nogoods: usize,
    kept_lbd: u32,
}

impl Clauses {
    pub fn new<'a>(
        literals: usize,
        clauses: impl Iterator<Item = &'a [Lit]>,
        kept_lbd: u32,
    ) -> Self {
        let watchers = vec![Vec::new(); literals];
        let mut store = Self { arena: Vec::new(), watchers, first_nogood: 0, nogoods: 0, kept_lbd };
        for clause in clauses {
            store.add(clause, PERMANENT);
        }
        store.first_nogood = store.arena.len();
        store
    }

    /// Adds a clause of two or more literals, watching the first two.
    pub fn add(&mut self, lits: &[Lit], lbd: u32) -> u32 {
        let clause = self.arena.len() as u32;
        self.arena.extend([Lit(lits.len() as u32), Lit(lbd), Lit(0)]);
        self.arena.extend_from_slice(lits);
        self.nogoods += usize::from(lbd > self.kept_lbd);
        self.watch(clause);
        clause
    }

    fn watch(&mut self, clause: u32) {
        let (first, second) = (self.literals(clause)[0], self.literals(clause)[1]);
        self.watchers[first.index()].push(Watcher { clause, blocker: second });
        self.watchers[second.index()].push(Watcher { clause, blocker: first });
    }

    #[inline]
    pub fn literals(&self, clause: u32) -> &[Lit] {
        let start = clause as usize;
        &self.arena[start + HEADER..][..self.arena[start].index()]
    }

    fn lbd(&self, clause: u32) -> u32 {
        self.arena[clause as usize + 1].0 & !USED
    }

    pub fn mark_used(&mut self, clause: u32) {
        self.arena[clause as usize + 1].0 |= USED;
    }

    /// Visits the clauses that watch `falsified`.
    #[inline]
    pub fn propagate(&mut self, state: &mut State, falsified: Lit) -> Result<(), Conflict> {
        if self.watchers[falsified.index()].is_empty() {
            return Ok(());
        }
        let mut watchers = std::mem::take(&mut self.watchers[falsified.index()]);
        let mut result = Ok(());
        let (mut kept, mut next, mut read) = (0, 0, 0);
        while next < watchers.len() {
            let mut watcher = watchers[next];
            next += 1;
            if !state.is_true(watcher.blocker) {
                let start = watcher.clause as usize;
                let length = self.arena[start].index();
                let (header, lits) = self.arena[start..][..HEADER + length].split_at_mut(HEADER);
                let other = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
                watcher.blocker = other;
                read += 8;
                if !state.is_true(other) {
                    let (before, after) = lits[2..].split_at(header[2].index());
                    let usable = |lits: &[Lit]| lits.iter().position(|&lit| !state.is_false(lit));
                    let found =
                        usable(after).map(|at| before.len() + at).or_else(|| usable(before));
                    read += found.map_or(length, |_| 4);
                    (lits[0], lits[1]) = (other, falsified);
                    if let Some(offset) = found {
                        header[2] = Lit(offset as u32);
                        lits.swap(1, offset + 2);
                        self.watchers[lits[1].index()].push(watcher);
                        continue;
                    }
                    result = state.imply(other, Reason::Clause(watcher.clause));
                }
            }
            watchers[kept] = watcher;
            kept += 1;
            if result.is_err() {
                break;
            }
        }
        if next < watchers.len() {
            watchers.copy_within(next.., kept);
        }
        watchers.truncate(kept + watchers.len() - next);
        self.watchers[falsified.index()] = watchers;
        state.stats.work += (2 * next + read) as u64 / 8;
        result
    }

    /// The end of the arena: clauses added later lie beyond it.
    pub fn end(&self) -> usize {
        self.arena.len()
    }

    pub fn clauses_from(&self, start: usize) -> Vec<u32> {
        let next = |&clause: &usize| Some(clause + HEADER + self.arena.get(clause)?.index());
        let all = std::iter::successors(Some(start), next);
        all.take_while(|&clause| clause < self.end()).map(|clause| clause as u32).collect()
    }

    fn unwatch_from(&mut self, start: usize, clauses: &[u32]) {
        let mut watched: Vec<Lit> =
            clauses.iter().flat_map(|&clause| &self.literals(clause)[..2]).copied().collect();
        watched.sort_unstable();
        watched.dedup();
        for lit in watched {
            self.watchers[lit.index()].retain(|watcher| (watcher.clause as usize) < start);
        }
        self.nogoods -= clauses.iter().filter(|&&clause| self.lbd(clause) > self.kept_lbd).count();
    }

    /// Forgets every clause from `start` on. None of them may be a reason.
    pub fn truncate(&mut self, start: usize) {
        self.unwatch_from(start, &self.clauses_from(start));
        self.arena.truncate(start);
    }

    /// Forgets the worse half of the nogoods from `start` on, and those that facts satisfy. The
    /// search must be at its root, where no reason is ever read again. Returns where the nogoods
    /// began, and the old and the new place of each that is kept.
    pub fn reduce_nogoods(&mut self, state: &State, start: usize) -> (usize, Vec<(u32, u32)>) {
        let start = start.max(self.first_nogood);
        let mut clauses = self.clauses_from(start);
        self.unwatch_from(start, &clauses);
        let old = self.arena.split_off(start);
        let quality = |clause: u32| old[clause as usize - start + 1].0;
        clauses.sort_by_key(|&clause| {
            let (lbd, used) = (quality(clause) & !USED, quality(clause) & USED != 0);
            (lbd > self.kept_lbd, if used { lbd / 2 } else { lbd + 2 }, !clause)
        });
        let kept = clauses.partition_point(|&clause| quality(clause) & !USED <= self.kept_lbd);
        clauses.truncate(kept + (clauses.len() - kept) / 2);
        clauses.sort_unstable();
        let (mut open, mut moves) = (Vec::new(), Vec::new());
        for clause in clauses {
            let at = clause as usize - start;
            let lits = &old[at + HEADER..][..old[at].index()];
            if !lits.iter().any(|&lit| state.is_true(lit)) {
                open.clear();
                open.extend(lits.iter().filter(|&&lit| state.is_open(lit)));
                moves.push((clause, self.add(&open, quality(clause) & !USED)));
            }
        }
        (start, moves)
    }
}
