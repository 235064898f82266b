//! What the author of a formula knows about it, derived in the proof so that none of it is trusted:
//! sums of rows, new literals, claims that a short search proves, and symmetry (Bogaerts et al., 2023).

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::Attempt;
use super::groundwork::Groundwork;
use super::{Certifier, Limits};
use crate::proof::{Id, Row, Slack, Term};
use crate::{Answer, Cost, Engine, LinearRelaxation, Lit, Restarts, has_room};

/// A claim that takes more conflicts than this is dropped.
const CLAIM_CONFLICTS: u64 = 20_000;
/// A lemma's relaxation gets this much work, and then gives the bound that it has.
const RELAXATION_WORK: u64 = 100_000_000;
/// Two keys are compared on so many literals.
const KEY_LENGTH: usize = 24;

impl Certifier {
    /// Derives the sum of rows times positive factors; `None` if its numbers are too large.
    #[doc(hidden)]
    pub fn add_up(&mut self, parts: &[(Cost, &Row)]) -> Option<Row> {
        self.ground.proof.sum(parts)
    }

    /// Derives `row` with only the terms that it `keeps`, divided and rounded up.
    #[doc(hidden)]
    pub fn round(&mut self, row: &Row, keeps: impl Fn(Term) -> bool, divisor: Cost) -> Row {
        self.ground.proof.rounded(row, keeps, divisor)
    }

    /// Lets the provers use a derived row.
    #[doc(hidden)]
    pub fn keep(&mut self, row: Row) {
        self.ground.knowledge.rows.push(row);
    }

    /// Derives the least that `terms` add up to, as far as the linear relaxation of the rows on the
    /// variables `over` shows it.
    #[doc(hidden)]
    pub fn derive_least(&mut self, terms: &[Term], over: &[Lit]) -> Option<Row> {
        let (sum, variables) = (Row::new(terms, 0)?, self.ground.proof.variables);
        let known = self.ground.knowledge.restricted(over, variables);
        has_room(known.search_bytes(variables)).then_some(())?;
        let mut ground = Groundwork::on(self.ground.take_proof(), known, sum);
        if ground.settle() {
            let (model, sources) = ground.knowledge.model(&ground.objective.terms, variables);
            let (mut relaxation, mut work) = (LinearRelaxation::new(&model), 0);
            while !relaxation.is_solved() && work < RELAXATION_WORK && !self.limits.are_reached() {
                work += relaxation.improve();
            }
            ground.adopt_prices(&relaxation, &sources);
        }
        let goal = ground.goal(ground.bound());
        let least = Attempt::without_search(&mut ground, &goal, &self.options);
        self.ground.proof = ground.proof;
        least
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
    pub fn claim(&mut self, terms: &[Term], min: Cost, over: &[Lit]) -> bool {
        self.claim_each(&[(terms.to_vec(), min)], over)
    }

    /// The same for many claims, with one engine. Returns whether all are proved.
    #[doc(hidden)]
    pub fn claim_each(&mut self, claims: &[(Vec<Term>, Cost)], over: &[Lit]) -> bool {
        let goals = claims.iter().map(|(terms, min)| Row::new(terms, *min));
        let Some(mut goals) = goals.collect::<Option<Vec<Row>>>() else { return false };
        goals.retain(|goal| !goal.is_trivial());
        if goals.is_empty() || self.limits.are_reached() {
            return goals.is_empty();
        }
        let ground = &mut self.ground;
        if !std::mem::replace(&mut self.is_settled, true) {
            ground.settle();
        }
        // Each gets a literal that says that it holds, and is proved by assuming the opposite.
        let mut known = ground.knowledge.restricted(over, ground.proof.variables);
        let define =
            |goal: &Row| ground.proof.slack(&Row { degree: 0, ..goal.clone() }, goal.degree);
        let slacks: Vec<Slack> = goals.iter().map(define).collect();
        known.rows.extend(slacks.iter().map(|slack| slack.converse.clone()));
        if known.settle(&mut ground.proof, &mut []).is_err() {
            ground.knowledge.rows = known.rows;
            return true;
        }
        if !has_room(known.search_bytes(ground.proof.variables)) {
            return false;
        }
        let (model, sources) = known.model(&[], ground.proof.variables);
        let own = goals.iter().flat_map(|goal| goal.terms.iter().map(|term| !term.1));
        let mut engine =
            Engine::new(&model, &self.options.clone().restarts(Restarts::Glue).favour(own));
        engine.start_log(ground.take_proof(), sources, Id::NONE);
        let prove = |slack: &Slack| {
            let unit = Some(known.unit(slack.lit)).filter(|&id| id != Id::NONE);
            unit.or_else(|| prove_literal(&mut engine, slack.lit, &self.limits))
        };
        let reasons: Vec<Option<Id>> = slacks.iter().map(prove).collect();
        ground.proof = engine.into_proof();
        for ((goal, slack), &reason) in goals.iter().zip(slacks).zip(&reasons) {
            let Some(reason) = reason else { continue };
            let holds = Row::new(&[(1, slack.lit)], 1).expect("its numbers are small");
            let holds = ground.proof.propagated(holds, &[reason]);
            let proved = ground.proof.sum(&[(1, &slack.rest), (goal.degree, &holds)]);
            ground.knowledge.rows.extend(proved);
        }
        reasons.iter().all(Option::is_some)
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

/// The row that says that `lit` holds, or a contradiction.
fn prove_literal(engine: &mut Engine, lit: Lit, limits: &Limits) -> Option<Id> {
    let mut conflicts = 0;
    let answer = engine.search(&[!lit], |effort| {
        conflicts += effort.conflicts;
        conflicts < CLAIM_CONFLICTS && (effort.conflicts == 0 || !limits.are_reached())
    });
    let Answer::Refuted(core) = answer else { return None };
    Some(engine.log_refutation(&core))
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
