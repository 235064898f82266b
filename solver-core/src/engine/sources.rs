//! A proof's rows as an engine's model, with the way back from each of its constraints to the row.
//! Clique cuts, which no row states, are derived here by the usual induction on their size.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lists::Lists;
use crate::proof::{Id, Proof, Row, Term};
use crate::{Cost, Lit, Model};

pub(crate) struct Sources {
    /// The strongest row on each sum.
    rows: FxHashMap<Arc<[Term]>, Row>,
    pub(super) binary_clauses: FxHashMap<[Lit; 2], Id>,
    pub(super) long_clauses: Vec<Id>,
    pub(super) sums: Vec<Id>,
    /// By domain: at least one value, and at most one.
    pub(super) domains: Vec<[Id; 2]>,
    /// The rows that let at most one of some literals hold, and by literal those that it is in.
    exclusions: Vec<Row>,
    exclusions_of: Lists<u32>,
}

impl Sources {
    /// `rows` must be simplified, and propagate nothing. They are added to `model`, which has the
    /// variables and no constraint yet.
    pub fn post(rows: &[Row], model: &mut Model) -> Self {
        let mut strongest: FxHashMap<Arc<[Term]>, Row> = FxHashMap::default();
        for row in rows {
            let known = strongest.entry(row.terms.clone()).or_insert_with(|| row.clone());
            if row.degree > known.degree {
                *known = row.clone();
            }
        }
        let rows = rows.iter().filter(|row| strongest[&row.terms].id == row.id);
        let exclusions: Vec<Row> = rows.clone().filter(|row| row.spares_one()).cloned().collect();
        let members = (0..).zip(&exclusions).flat_map(|(number, row)| {
            row.terms.iter().map(move |term| ((!term.1).index(), number))
        });
        let rows: Vec<&Row> = rows.collect();
        let mut sources = Self {
            rows: strongest,
            binary_clauses: FxHashMap::default(),
            long_clauses: Vec::new(),
            sums: Vec::new(),
            domains: Vec::new(),
            exclusions_of: Lists::grouped(2 * model.size(), members),
            exclusions,
        };
        rows.into_iter().for_each(|row| sources.post_row(row, model));
        sources
    }

    fn post_row(&mut self, row: &Row, model: &mut Model) {
        let (lits, is_clause) = (row.terms.iter().map(|term| term.1), row.degree == 1);
        let is_choice = row.terms.len() > 2 && (is_clause || row.spares_one());
        let other_half = is_choice.then(|| self.other_half(row)).flatten().map(|other| other.id);
        match (other_half, &row.terms[..]) {
            (Some(at_most_one), _) if is_clause => {
                model.exactly_one.push(true);
                model.domains.push(lits);
                self.domains.push([row.id, at_most_one]);
            }
            (Some(_), _) => {}
            (None, &[(_, a), (_, b)]) if is_clause => {
                model.clauses.push(lits);
                self.binary_clauses.insert([a, b], row.id);
            }
            (None, _) if is_clause => {
                model.clauses.push(lits);
                self.long_clauses.push(row.id);
            }
            (None, _) => {
                let mut terms = row.negated().terms.to_vec();
                terms.sort_by_key(|term| -term.0);
                model.sums.push(terms);
                model.capacities.push(row.range());
                self.sums.push(row.id);
            }
        }
    }

    /// The row that makes an equation of `row`.
    pub fn other_half(&self, row: &Row) -> Option<&Row> {
        self.rows.get(&row.negated().terms).filter(|other| other.degree == row.range())
    }

    /// A row of the proof that says as much as a row of the linear relaxation.
    pub fn justify(&self, wanted: Row, proof: &mut Proof) -> Row {
        match self.rows.get(&wanted.terms).filter(|row| row.degree >= wanted.degree) {
            Some(row) => row.clone(),
            None => Row { id: self.derive_clique(&wanted, proof), ..wanted },
        }
    }

    fn derive_clique(&self, clique: &Row, proof: &mut Proof) -> Id {
        debug_assert!(clique.spares_one(), "the relaxation's only cuts are cliques");
        let mut so_far = Id::NONE;
        for size in 1..clique.terms.len() {
            let (others, (_, absent)) = (&clique.terms[..size], clique.terms[size]);
            let rows = self.exclusions_of[(!absent).index()].iter();
            let hints: Vec<Id> = (rows.map(|&row| &self.exclusions[row as usize]))
                .filter(|row| others.iter().any(|other| has_literal(row, other.1)))
                .map(|row| row.id)
                .collect();
            // Either the newcomer is absent, or all the others are.
            let terms = others.iter().copied().chain([(size as Cost, absent)]).collect();
            let step = proof.propagated(Row { id: Id::NONE, terms, degree: size as Cost }, &hints);
            so_far = match size as Cost {
                1 => step.id,
                size => proof.divided_sum(vec![(size - 1, so_far), (1, step.id)], size),
            };
        }
        so_far
    }
}

fn has_literal(row: &Row, lit: Lit) -> bool {
    row.terms.binary_search_by_key(&lit, |term| term.1).is_ok()
}
