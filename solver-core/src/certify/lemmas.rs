//! What the author of a formula knows about it, derived in the proof so that none of it is trusted:
//! sums of rows, new literals, claims that a short search proves, and symmetry (Bogaerts et al., 2023).

use rustc_hash::{FxHashMap, FxHashSet};

use super::Certifier;
use super::attempt::{Attempt, Method, Opening};
use crate::proof::{Row, Term};
use crate::{Answer, Cost, Lit, Restarts};

/// A claim that takes more conflicts than this is dropped.
const CLAIM_CONFLICTS: u64 = 20_000;
/// Two keys are compared on so many literals.
const KEY_LENGTH: usize = 24;

impl Certifier {
    /// Derives the sum of rows times positive factors; `None` if its numbers are too large.
    #[doc(hidden)]
    pub fn derive_sum(&mut self, parts: &[(Cost, &Row)]) -> Option<Row> {
        let row = self.ground.proof.sum(parts)?;
        self.ground.knowledge.rows.push(row.clone());
        Some(row)
    }

    /// A new literal that holds exactly when `row` is exceeded by `weight` or more, and the two rows
    /// that say so. `row` must be derived, or hold for any values.
    #[doc(hidden)]
    pub fn define_slack(&mut self, row: &Row, weight: Cost) -> (Lit, [Row; 2]) {
        let slack = self.ground.proof.slack(row, weight);
        let rows = [slack.rest, slack.converse];
        self.ground.knowledge.rows.extend(rows.clone());
        (slack.lit, rows)
    }

    /// Tries to prove that `terms` add up to `min` or more, from the rows on the variables `over`.
    #[doc(hidden)]
    pub fn claim(&mut self, terms: &[Term], min: Cost, over: &[Lit]) -> Option<Row> {
        let (goal, ground) = (Row::new(terms, min)?, &mut self.ground);
        if goal.is_trivial() || self.limits.are_reached() {
            return None;
        }
        if !std::mem::replace(&mut self.is_settled, true) {
            ground.settle();
        }
        let known = ground.knowledge.restricted(over, ground.proof.variables);
        let own = goal.terms.iter().map(|term| !term.1);
        let options = self.options.clone().restarts(Restarts::Glue).favour(own);
        let row = match Attempt::open(ground, known, &goal, (Method::Plain, &options)) {
            Opening::Proved(row) => row,
            Opening::Open(mut attempt) => {
                let mut conflicts = 0;
                let answer = attempt.engine.search(&[], |effort| {
                    conflicts += effort.conflicts;
                    conflicts < CLAIM_CONFLICTS
                        && (effort.conflicts == 0 || !self.limits.are_reached())
                });
                if !matches!(answer, Answer::Refuted(_)) {
                    attempt.abandon(ground);
                    return None;
                }
                attempt.finish(ground)
            }
        };
        ground.knowledge.rows.push(row.clone());
        Some(row)
    }

    /// Puts interchangeable things in the lexicographic order of their `keys`, the greatest first.
    /// `swap` lists the variables that change when two of them change places, with their images.
    ///
    /// It must come before any other lemma. It returns false, and derives nothing, unless each swap
    /// leaves the formula and the earlier orders as they are.
    #[doc(hidden)]
    pub fn order(
        &mut self,
        keys: &[Vec<Lit>],
        swap: impl Fn(usize, usize) -> Option<Vec<(Lit, Lit)>>,
    ) -> bool {
        let keys: Vec<&[Lit]> = keys.iter().map(|key| &key[..key.len().min(KEY_LENGTH)]).collect();
        let variables: FxHashSet<usize> = keys.concat().iter().map(|lit| lit.variable()).collect();
        let length = keys.first().map_or(0, |key| key.len());
        let are_apart = keys.iter().all(|key| key.len() == length)
            && variables.len() == keys.len() * length
            && !variables.contains(&0);
        let pairs = (0..keys.len()).flat_map(|a| (a + 1..keys.len()).map(move |b| (a, b)));
        let rows = &self.ground.knowledge.rows;
        let known: FxHashSet<_> = rows.iter().map(|row| (&row.terms[..], row.degree)).collect();
        let checked = |(a, b): (usize, usize)| {
            let swap = swap(a, b).filter(|_| !self.limits.are_reached())?;
            let images = Images(swap.iter().copied().collect());
            let moves = |at: usize, to: usize| {
                keys[at].iter().map(|&lit| images.of(lit)).eq(keys[to].iter().copied())
            };
            let is_symmetry = (0..keys.len()).all(|at| {
                moves(
                    at,
                    if at == a {
                        b
                    } else if at == b {
                        a
                    } else {
                        at
                    },
                )
            }) && images
                .keeps(&self.ground.objective, |image| image.terms == self.ground.objective.terms)
                && rows.iter().all(|row| {
                    images.keeps(row, |image| known.contains(&(&image.terms[..], image.degree)))
                });
            is_symmetry.then_some((a, b, swap))
        };
        let swaps: Option<Vec<_>> =
            (are_apart && length > 0).then(|| pairs.map(checked).collect()).flatten();
        let Some(swaps) = swaps else { return false };
        let mut orders: Vec<Row> = Vec::new();
        for (a, b, swap) in swaps {
            let digits = |key: &'_ [Lit], sign: Cost| -> Vec<Term> {
                key.iter().rev().enumerate().map(|(place, &lit)| (sign << place, lit)).collect()
            };
            let row = Row::new(&[digits(keys[a], 1), digits(keys[b], -1)].concat(), 0);
            let row = row.expect("its numbers are small");
            orders.push(self.ground.proof.order(row, &swap, &orders, b - a - 1));
        }
        self.ground.knowledge.rows.extend(orders);
        true
    }
}

/// By variable, what a swap makes of it.
struct Images(FxHashMap<Lit, Lit>);

impl Images {
    fn of(&self, lit: Lit) -> Lit {
        let image = self.0.get(&Lit::positive(lit.variable()));
        image.map_or(lit, |image| image.is(lit.is_positive()))
    }

    fn keeps(&self, row: &Row, is_known: impl Fn(&Row) -> bool) -> bool {
        if row.terms.iter().all(|term| self.of(term.1) == term.1) {
            return true;
        }
        let terms: Vec<Term> =
            row.terms.iter().map(|&(weight, lit)| (weight, self.of(lit))).collect();
        Row::new(&terms, row.degree).is_some_and(|image| is_known(&image))
    }
}
