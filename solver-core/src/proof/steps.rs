//! The steps of a proof, kept as a sketch until it is known which of them the conclusion needs
//! (Flippo et al., 2024): cutting planes, reverse unit propagation (RUP) with hints, redundance
//! (Gocht and Nordström, 2021) and proof by contradiction.

use std::sync::Arc;

use super::{Formula, Id, Row, Term};
use crate::cost::divide_up;
use crate::{Cost, Lit};

/// The most bytes that a step's fixed words, an id, and any other number take as text.
const STEP_BYTES: u64 = 64;
const ID_BYTES: u64 = 10;
const NUMBER_BYTES: u64 = 24;

#[derive(Clone)]
pub(super) enum Step {
    /// Rows times factors, without the `dropped` variables, saturated if asked, and then divided.
    Sum { parts: Arc<[(Cost, Id)]>, dropped: Arc<[Lit]>, saturated: bool, divisor: Cost },
    /// At least `needed` of `lits` hold, or else the hints propagate to a conflict.
    Count { lits: Arc<[Lit]>, needed: usize, hints: Arc<[Id]> },
    /// The same for any row.
    Propagated { row: Row, hints: Arc<[Id]> },
    /// Making a new literal true mends `row`, given the row `base`.
    Defined { row: Row, mender: Lit, base: Id },
    /// Swapping variables mends `row`. The swap turns the `earlier` orders into each other, but for
    /// the last `upset` of them, which then follow from the negation of `row`.
    Ordered { row: Row, swap: Arc<[(Lit, Lit)]>, earlier: Arc<[Id]>, upset: usize },
    /// Opens a proof of `goal` by contradiction, and stands for its negation.
    Assumed { goal: Row },
    /// Closes it, and stands for the goal. No later step may cite one in between.
    Discharged { assumption: Id, contradiction: Id },
}

impl Step {
    pub fn for_each_premise(&self, mut visit: impl FnMut(Id)) {
        match self {
            Self::Sum { parts, .. } => parts.iter().for_each(|part| visit(part.1)),
            Self::Count { hints, .. }
            | Self::Propagated { hints, .. }
            | Self::Ordered { earlier: hints, .. } => hints.iter().copied().for_each(visit),
            Self::Defined { base: Id::NONE, .. } | Self::Assumed { .. } => {}
            Self::Defined { base, .. } => visit(*base),
            Self::Discharged { assumption, contradiction } => {
                [*assumption, *contradiction].into_iter().for_each(visit)
            }
        }
    }
}

/// A formula and what has been derived from it. Clones share their steps so far.
#[derive(Clone)]
pub(crate) struct Proof {
    pub formula: Arc<Formula>,
    /// Each with the most bytes that it and all before it take as text.
    pub(super) steps: Vec<(Step, u64)>,
    pub variables: usize,
}

/// A new literal that holds exactly when a row is exceeded by some weight or more.
pub(crate) struct Slack {
    pub lit: Lit,
    /// The row, with that weight taken off it if the literal holds.
    pub rest: Row,
    /// The row falls short of that unless the literal holds.
    pub converse: Row,
}

impl Proof {
    pub fn new(formula: Arc<Formula>) -> Self {
        Self { variables: formula.variables(), formula, steps: Vec::new() }
    }

    /// Its text takes no more than this, without the solution.
    pub fn bytes(&self) -> u64 {
        self.steps.last().map_or(0, |step| step.1)
    }

    pub fn solution_bytes(&self) -> u64 {
        (self.formula.names.len() + 2 * self.formula.variables()) as u64 + 4 * STEP_BYTES
    }

    fn push(&mut self, step: Step) -> Id {
        let name = |lit: &Lit| self.formula.name(lit.variable()).map_or(12, str::len) as u64 + 4;
        let terms = |row: &Row| row.terms.iter().map(|term| NUMBER_BYTES + name(&term.1)).sum();
        let mut bytes: u64 = match &step {
            Step::Sum { parts, dropped, .. } => {
                parts.len() as u64 * NUMBER_BYTES + dropped.iter().map(name).sum::<u64>()
            }
            Step::Count { lits, .. } => lits.iter().map(name).sum(),
            Step::Propagated { row, .. } | Step::Assumed { goal: row } => terms(row),
            Step::Defined { row, .. } => terms(row),
            Step::Ordered { row, swap, upset, .. } => {
                let witness: u64 = swap.iter().map(|(from, to)| name(from) + name(to)).sum();
                terms(row) + witness + *upset as u64 * 2 * STEP_BYTES
            }
            Step::Discharged { .. } => 0,
        };
        step.for_each_premise(|_| bytes += ID_BYTES);
        self.steps.push((step, self.bytes() + STEP_BYTES + bytes));
        Id((self.formula.rows.len() + self.steps.len() - 1) as u32)
    }

    fn derive(&mut self, row: Row, step: impl FnOnce(Row) -> Step) -> Row {
        if row.is_trivial() { row } else { Row { id: self.push(step(row.clone())), ..row } }
    }

    /// The sum of rows times positive factors; `None` if its numbers are too large.
    pub fn sum(&mut self, parts: &[(Cost, &Row)]) -> Option<Row> {
        let parts = parts.iter().copied().filter(|part| !part.1.is_trivial());
        let row = Row::sum(parts.clone())?;
        let parts = parts.map(|(factor, row)| (factor, row.id)).collect();
        Some(self.derive(row, |_| plain_sum(parts, 1)))
    }

    /// Such a sum, divided and rounded up, for a caller who knows what it comes to.
    pub fn divided_sum(&mut self, parts: Vec<(Cost, Id)>, divisor: Cost) -> Id {
        self.push(plain_sum(parts.into(), divisor))
    }

    /// `row` with only the terms that it `keeps`, divided and rounded up.
    pub fn rounded(&mut self, row: &Row, keeps: impl Fn(Term) -> bool, divisor: Cost) -> Row {
        let (kept, dropped): (Vec<Term>, Vec<Term>) = row.terms.iter().partition(|&&t| keeps(t));
        if dropped.is_empty() && divisor == 1 {
            return row.clone();
        }
        let degree = row.degree - dropped.iter().map(|term| term.0).sum::<Cost>();
        let terms = kept.iter().map(|&(weight, lit)| (divide_up(weight, divisor), lit)).collect();
        let (parts, dropped) = ([(1, row.id)].into(), dropped.iter().map(|term| term.1).collect());
        let result = Row { id: Id::NONE, terms, degree: divide_up(degree, divisor) };
        self.derive(result, |_| Step::Sum { parts, dropped, saturated: false, divisor })
    }

    /// `row` without the literals that have a `unit` either way, and with its weights as small as
    /// saturation and exact division make them.
    pub fn simplified(&mut self, row: &Row, unit: impl Fn(Lit) -> Id) -> Row {
        let (mut parts, mut dropped, mut degree) = (vec![(1, row.id)], Vec::new(), row.degree);
        let mut terms: Vec<Term> = Vec::with_capacity(row.terms.len());
        for &(weight, lit) in row.terms.iter() {
            if unit(lit) != Id::NONE {
                dropped.push(lit);
                degree -= weight;
            } else if unit(!lit) != Id::NONE {
                parts.push((weight, unit(!lit)));
            } else {
                terms.push((weight, lit));
            }
        }
        if degree <= 0 {
            return Row { id: Id::NONE, terms: terms.into(), degree };
        }
        let saturated = terms.iter().any(|term| term.0 > degree);
        terms.iter_mut().for_each(|term| term.0 = term.0.min(degree));
        let common = terms.iter().fold(0, |all, term| crate::cost::common_divisor(term.0, all));
        let divisor = common.max(1);
        if terms.len() == row.terms.len() && !saturated && divisor == 1 {
            return row.clone();
        }
        terms.iter_mut().for_each(|term| term.0 /= divisor);
        let step = Step::Sum { parts: parts.into(), dropped: dropped.into(), saturated, divisor };
        let degree = divide_up(degree, divisor);
        Row { id: self.push(step), terms: terms.into(), degree }
    }

    /// At least `needed` of `lits`, by unit propagation on `hints` in their order.
    pub fn count(&mut self, lits: &[Lit], needed: usize, hints: &[Id]) -> Id {
        self.push(Step::Count { lits: lits.into(), needed, hints: hints.into() })
    }

    /// `row`, in the same way.
    pub fn propagated(&mut self, row: Row, hints: &[Id]) -> Row {
        self.derive(row, |row| Step::Propagated { row, hints: hints.into() })
    }

    /// No assumption may be open.
    pub fn slack(&mut self, row: &Row, weight: Cost) -> Slack {
        let lit = Lit::positive(self.variables);
        self.variables += 1;
        let exceeded = Row { degree: row.degree + weight, ..row.clone() };
        let (rest, short) = (row.extended((weight, !lit), exceeded.degree), exceeded.negated());
        let rest =
            self.derive(rest, |rest| Step::Defined { row: rest, mender: !lit, base: row.id });
        let converse = short.extended((short.degree.max(1), lit), short.degree);
        let converse =
            self.derive(converse, |row| Step::Defined { row, mender: lit, base: Id::NONE });
        Slack { lit, rest, converse }
    }

    /// An order that `swap` can always bring about. Only `earlier` orders may have been derived.
    pub fn order(&mut self, row: Row, swap: &[(Lit, Lit)], earlier: &[Row], upset: usize) -> Row {
        let earlier = earlier.iter().map(|order| order.id).collect();
        self.derive(row, |row| Step::Ordered { row, swap: swap.into(), earlier, upset })
    }

    /// Returns the negation of `goal`, which holds until it is discharged or withdrawn.
    pub fn assume_not(&mut self, goal: &Row) -> Row {
        Row { id: self.push(Step::Assumed { goal: goal.clone() }), ..goal.negated() }
    }

    /// Returns the goal.
    pub fn discharge(&mut self, assumption: &Row, contradiction: Id) -> Row {
        let step = Step::Discharged { assumption: assumption.id, contradiction };
        Row { id: self.push(step), ..assumption.negated() }
    }

    /// Forgets an assumption, and all since.
    pub fn withdraw(&mut self, assumption: &Row) {
        self.steps.truncate(assumption.id.index() - self.formula.rows.len());
    }
}

fn plain_sum(parts: Arc<[(Cost, Id)]>, divisor: Cost) -> Step {
    Step::Sum { parts, dropped: [].into(), saturated: false, divisor }
}
