//! Certified presolve (Hoen et al., 2024), by unit propagation alone: the rows known at some point
//! of a proof, with every fact put in. An engine on them is then as small as on a model made by hand.

use crate::engine::Sources;
use crate::proof::{Id, Proof, Row, Term};
use crate::{Lit, Model};

#[derive(Clone)]
pub(super) struct Knowledge {
    pub rows: Vec<Row>,
    /// By literal, the row that says that it holds. Later literals have none.
    units: Vec<Id>,
}

impl Knowledge {
    pub fn new(rows: Vec<Row>) -> Self {
        Self { rows, units: Vec::new() }
    }

    pub fn unit(&self, lit: Lit) -> Id {
        self.units.get(lit.index()).copied().unwrap_or(Id::NONE)
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.unit(lit) != Id::NONE
    }

    /// Only the rows that have no variables but those of `lits`.
    pub fn restricted(&self, lits: &[Lit], variables: usize) -> Self {
        let mut is_inside = vec![false; variables];
        lits.iter().for_each(|lit| is_inside[lit.variable()] = true);
        let inside = |row: &&Row| row.terms.iter().all(|term| is_inside[term.1.variable()]);
        Self { rows: self.rows.iter().filter(inside).cloned().collect(), units: self.units.clone() }
    }

    /// Propagates and simplifies its rows, and the `extra` ones, which it does not keep.
    ///
    /// # Errors
    /// A contradiction, which is then its only row.
    pub fn settle(&mut self, proof: &mut Proof, extra: &mut [Row]) -> Result<(), Id> {
        self.units.resize(2 * proof.variables, Id::NONE);
        let mut rows = std::mem::take(&mut self.rows);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for row in rows.iter_mut().chain(&mut *extra) {
                has_changed |=
                    self.propagate(row, proof).inspect_err(|_| self.rows = vec![row.clone()])?;
            }
            // Facts travel against the order of the rows as often as along it.
            rows.reverse();
        }
        for row in rows.iter_mut().chain(extra) {
            *row = proof.simplified(row, |lit| self.unit(lit));
        }
        rows.retain(|row| !row.is_trivial());
        rows.sort_by_key(|row| row.id);
        self.rows = rows;
        Ok(())
    }

    /// Returns whether it found a new fact.
    fn propagate(&mut self, row: &mut Row, proof: &mut Proof) -> Result<bool, Id> {
        let (mut spare, mut heaviest) = (-row.degree, 0);
        for &(weight, lit) in row.terms.iter().filter(|term| !self.holds(!term.1)) {
            spare += weight;
            heaviest = heaviest.max(if self.holds(lit) { 0 } else { weight });
        }
        if heaviest <= spare {
            return Ok(false);
        }
        *row = proof.simplified(row, |lit| self.unit(lit));
        let spare = row.range();
        if spare < 0 {
            return Err(row.id);
        }
        for &(_, lit) in row.terms.iter().filter(|term| term.0 > spare) {
            let is_unit = row.terms.len() == 1;
            self.units[lit.index()] =
                if is_unit { row.id } else { proof.count(&[lit], 1, &[row.id]) };
        }
        Ok(true)
    }

    /// Its rows as a model with these `costs`. It must be settled. A variable that is in neither is
    /// made false, so that no search branches on it.
    pub fn model(&self, costs: &[Term], variables: usize) -> (Model, Sources) {
        let mut model = Model::new();
        model.known.extend((1..variables).map(|at| Some(self.holds(Lit::positive(at)))));
        for &(_, lit) in self.rows.iter().flat_map(|row| &row.terms[..]).chain(costs) {
            if !self.holds(lit) && !self.holds(!lit) {
                model.known[lit.variable()] = None;
            }
        }
        costs.iter().for_each(|&(weight, lit)| model.cost(weight, lit));
        let sources = Sources::post(&self.rows, &mut model);
        (model, sources)
    }

    /// About the most memory that it takes to settle a copy of it.
    pub fn settling_bytes(&self) -> u64 {
        self.rows.iter().map(|row| 150 + 16 * row.terms.len() as u64).sum()
    }

    /// About the most memory that an engine and a linear relaxation take for its rows.
    pub fn search_bytes(&self, variables: usize) -> u64 {
        let rows = self.rows.iter().map(|row| 300 + 100 * row.terms.len() as u64);
        rows.sum::<u64>() + 200 * variables as u64
    }

    /// The work of settling it, or of building an engine on it.
    pub fn work(&self) -> u64 {
        self.rows.iter().map(|row| 20 + 3 * row.terms.len() as u64).sum()
    }
}
