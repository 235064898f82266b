//! All-different by bipartite matching (Régin, 1994), a word of values at a time, explained by Hall
//! sets (Downing, Feydy and Stuckey, 2012). It refutes pigeonhole cases at once, where learning
//! alone takes exponential time.

use crate::{
    Conflict, Context, Definition, IntVar, Lit, Model, Past, Priority, Propagator, Watches, ones,
};

const UNMATCHED: usize = usize::MAX;

impl Model {
    /// Requires `vars` to take distinct values.
    pub fn all_different(&mut self, vars: &[IntVar]) {
        let values = vars.iter().map(|&var| self.literals(var).len()).max().unwrap_or(0);
        for value in 0..values {
            let takers: Vec<Lit> = vars.iter().map(|&var| self.equals(var, value)).collect();
            if values == vars.len() {
                self.one_of(&takers);
            } else {
                self.count(&takers, 0..=1);
            }
        }
        let words = values.div_ceil(64).max(1);
        self.propagator(AllDifferent {
            vars: vars.to_vec(),
            words,
            value_of: vec![UNMATCHED; vars.len()],
            owner: vec![UNMATCHED; values],
            reach: vec![0; vars.len() * words],
            seen: vec![0; words],
            free: vec![0; words],
            pending: Vec::new(),
        });
    }
}

#[derive(Clone)]
struct AllDifferent {
    vars: Vec<IntVar>,
    words: usize,
    /// The last complete matching. Domains only widen on backtracking, so it also fits the past
    /// of every pruning that still stands.
    value_of: Vec<usize>,
    owner: Vec<usize>,
    /// By variable, the values that it could take if others made way.
    reach: Vec<u64>,
    seen: Vec<u64>,
    free: Vec<u64>,
    pending: Vec<usize>,
}

fn has(words: &[u64], value: usize) -> bool {
    words[value / 64] >> (value % 64) & 1 == 1
}

impl AllDifferent {
    fn fits(&self, context: &Context<'_>, var: usize) -> bool {
        let value = self.value_of[var];
        value != UNMATCHED && !context.is_false(context.literals(self.vars[var])[value])
    }

    /// Finds `var` a value that is not yet `seen`, moving others out of the way. A variable whose
    /// own value is gone gives it up without taking another.
    fn augment(&mut self, context: &Context<'_>, var: usize) -> bool {
        let domain = context.domain(self.vars[var]);
        for index in 0..domain.words() {
            while let Some(value) = ones(domain.word(index) & !self.seen[index], index).next() {
                self.seen[index] |= 1 << (value % 64);
                let owner = self.owner[value];
                if owner == UNMATCHED || self.augment(context, owner) {
                    self.owner[value] = var;
                    return true;
                }
            }
        }
        false
    }

    fn repair_matching(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.pending.clear();
        for var in 0..self.vars.len() {
            if !self.fits(context, var) {
                self.pending.push(var);
                if let Some(owner) = self.owner.get_mut(self.value_of[var]) {
                    *owner = UNMATCHED;
                }
            }
        }
        while let Some(var) = self.pending.pop() {
            self.seen.fill(0);
            if !self.augment(context, var) {
                let mut premises = Vec::new();
                let owners =
                    (0..self.owner.len()).filter(|&v| has(&self.seen, v)).map(|v| self.owner[v]);
                for var in owners.chain([var]) {
                    self.blame_outside(&context.now(), var, &mut premises);
                }
                self.owner.fill(UNMATCHED);
                for (var, &value) in
                    self.value_of.iter().enumerate().filter(|(_, v)| **v != UNMATCHED)
                {
                    self.owner[value] = var;
                }
                return Err(context.fail(&premises));
            }
        }
        self.free.fill(0);
        for (value, &var) in self.owner.iter().enumerate() {
            match var {
                UNMATCHED => self.free[value / 64] |= 1 << (value % 64),
                _ => self.value_of[var] = value,
            }
        }
        Ok(())
    }

    /// Appends the removals that confine `var` to the `seen` values.
    fn blame_outside(&self, past: &Past<'_>, var: usize, premises: &mut Vec<Lit>) {
        let lits = past.literals(self.vars[var]).iter().enumerate();
        premises.extend(lits.filter(|&(value, _)| !has(&self.seen, value)).map(|(_, &lit)| !lit));
    }
}

impl Propagator for AllDifferent {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.vars.iter().for_each(|&var| watches.when_narrowed(var, 0));
    }

    /// The counts that were posted with it say as much. Its steps are sums of them.
    fn define(&self, _: &mut Definition<'_>) -> bool {
        true
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        self.repair_matching(context)?;
        let words = self.words;
        // Fixed variables have had their values removed from the others by the counts.
        self.pending
            .extend((0..self.vars.len()).filter(|&v| !context.domain(self.vars[v]).at_most_one()));
        context.spend(self.vars.len() + self.pending.len().pow(2) * words / 8);
        self.reach.fill(0);
        for &var in &self.pending {
            let domain = context.domain(self.vars[var]);
            (0..domain.words())
                .for_each(|index| self.reach[var * words + index] = domain.word(index));
        }
        // Warshall's closure: whoever can take a variable's value can reach all that it can.
        for &via in &self.pending {
            let (word, bit) = (self.value_of[via] / 64, self.value_of[via] % 64);
            for &var in &self.pending {
                let mask = 0u64.wrapping_sub(self.reach[var * words + word] >> bit & 1);
                (0..words).for_each(|at| {
                    self.reach[var * words + at] |= self.reach[via * words + at] & mask
                });
            }
        }
        for &holder in &self.pending {
            let (reach, value) = (&self.reach[holder * words..][..words], self.value_of[holder]);
            let size: u32 = reach.iter().map(|word| word.count_ones()).sum();
            let can_escape = reach.iter().zip(&self.free).any(|(reach, free)| reach & free != 0);
            if can_escape || size as usize == self.vars.len() {
                continue;
            }
            for &var in self.pending.iter().filter(|&&var| !has(reach, self.value_of[var])) {
                if let Some(&lit) = context.literals(self.vars[var]).get(value) {
                    context.set_lazily(!lit, value as u32)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, past: &Past<'_>, _: Lit, value: u32, premises: &mut Vec<Lit>) {
        self.seen.fill(0);
        self.seen[value as usize / 64] |= 1 << (value % 64);
        self.pending.clear();
        self.pending.push(self.owner[value as usize]);
        let mut next = 0;
        while let Some(&var) = self.pending.get(next) {
            next += 1;
            for (value, &lit) in past.literals(self.vars[var]).iter().enumerate() {
                if !past.was_true(!lit) && !has(&self.seen, value) {
                    self.seen[value / 64] |= 1 << (value % 64);
                    self.pending.push(self.owner[value]);
                }
            }
        }
        self.pending.iter().for_each(|&var| self.blame_outside(past, var, premises));
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::tests::{Case, audit};
    use crate::{Model, Solver};

    #[test]
    fn matches_brute_force() {
        audit(true, |_, model, vars| {
            model.all_different(vars);
            Case::feasible_if(|values| {
                (0..values.len()).all(|at| !values[..at].contains(&values[at]))
            })
        });
    }

    #[test]
    fn refutes_a_wide_pigeonhole_without_search() {
        let mut model = Model::new();
        let vars: Vec<_> = (0..71).map(|_| model.int_var(70)).collect();
        model.all_different(&vars);
        let outcome = Solver::new(&model).solve();
        assert_eq!(outcome.status, crate::portfolio::Status::Infeasible);
        assert!(outcome.workers.iter().all(|(_, stats)| stats.nodes == 0));
    }
}
