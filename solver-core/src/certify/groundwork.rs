//! What is proved without any assumption, and the objective reformulated by it (Berg et al., 2023).
//! The relaxation's prices and the weights of cores are the same thing here: a row is taken off the
//! objective so many times, and the slack that it has left is counted by new literals.

use std::sync::Arc;

use super::knowledge::Knowledge;
use crate::cost::divide_up;
use crate::engine::Sources;
use crate::proof::{Formula, Proof, Row, Term};
use crate::{Cost, INFINITE, LinearRelaxation};

/// A slack of up to this gets a literal for each unit, and a wider one binary digits.
const UNARY: Cost = 12;
/// A slack is not counted if all of it is worth less than this part of the way to the target.
const SLIGHT: Cost = 64;
const FINEST: Cost = 1 << 16;

#[derive(Clone)]
pub(super) struct Groundwork {
    pub proof: Proof,
    pub knowledge: Knowledge,
    /// Says that the cost is 0 or more.
    pub objective: Row,
    /// Prices are in units of `1 / scale`.
    scale: Cost,
    priced: Vec<Priced>,
}

#[derive(Clone)]
struct Priced {
    price: Cost,
    row: Row,
    has_slack: bool,
}

/// The scaled cost is at least `floor`, plus the weights of the true literals.
pub(super) struct Costs {
    pub terms: Vec<Term>,
    pub floor: Cost,
}

impl Groundwork {
    pub fn new(formula: Arc<Formula>, objective: Row) -> Self {
        let knowledge = Knowledge::new(formula.rows.clone());
        Self::on(Proof::new(formula), knowledge, objective)
    }

    pub fn on(proof: Proof, knowledge: Knowledge, objective: Row) -> Self {
        Self { proof, knowledge, objective, scale: 1, priced: Vec::new() }
    }

    /// Returns whether there may be a solution.
    pub fn settle(&mut self) -> bool {
        self.knowledge.settle(&mut self.proof, &mut []).is_ok()
    }

    /// Lends the proof to an engine.
    pub fn take_proof(&mut self) -> Proof {
        let empty = Proof::new(self.proof.formula.clone());
        std::mem::replace(&mut self.proof, empty)
    }

    /// The row that says that no solution is cheaper than `bound`.
    pub fn goal(&self, bound: Cost) -> Row {
        match bound {
            INFINITE => Row::new(&[], 1).expect("its numbers are small"),
            _ => Row { degree: self.objective.degree + bound, ..self.objective.clone() },
        }
    }

    /// `None` if the prices are too large.
    pub fn costs(&self) -> Option<Costs> {
        let priced = self.priced.iter().map(|priced| (-priced.price, &priced.row));
        let left = Row::sum(priced.chain([(self.scale, &self.objective)]))?;
        let (mut terms, mut floor) = (left.terms.to_vec(), -left.degree);
        terms.retain(|&(weight, lit)| {
            floor += if self.knowledge.holds(lit) { weight } else { 0 };
            !self.knowledge.holds(lit) && !self.knowledge.holds(!lit)
        });
        Some(Costs { terms, floor })
    }

    pub fn bound_at(&self, floor: Cost) -> Cost {
        divide_up(floor, self.scale)
    }

    /// The bound that needs no search.
    pub fn bound(&self) -> Cost {
        if self.knowledge.rows.first().is_some_and(|row| row.range() < 0) {
            return INFINITE;
        }
        self.costs().map_or(-self.objective.degree, |costs| self.bound_at(costs.floor))
    }

    /// An assumed limit on the objective, as one on the reformulated costs.
    pub fn priced_limit(&mut self, limit: &Row) -> Option<Row> {
        let priced = self.priced.iter().map(|priced| (priced.price, &priced.row));
        let parts: Vec<(Cost, &Row)> = priced.chain([(self.scale, limit)]).collect();
        (parts.len() > 1 && !limit.is_trivial()).then(|| self.proof.sum(&parts))?
    }

    /// Takes the prices of a solved relaxation of its rows, in place of any others.
    pub fn adopt_prices(&mut self, relaxation: &LinearRelaxation, sources: &Sources) {
        let total = self.objective.range() + self.objective.degree + self.objective.degree.abs();
        let (rows, scale) = relaxation.priced_rows(FINEST, total);
        (self.scale, self.priced) = (scale, Vec::new());
        for (price, wanted) in rows {
            let row = sources.justify(wanted, &mut self.proof);
            self.priced.push(Priced { price, has_slack: sources.other_half(&row).is_none(), row });
        }
    }

    pub fn add_core(&mut self, weight: Cost, clause: Row) {
        self.priced.push(Priced { price: weight, row: clause, has_slack: true });
    }

    /// Makes each priced row an equation, as far as a solution cheaper than `target` can matter.
    /// Its slack then has a cost, on which plain propagation prunes.
    pub fn count_slacks(&mut self, target: Cost) {
        let Some(Costs { floor, .. }) = self.costs() else { return };
        let gap = (target - 1).saturating_mul(self.scale).saturating_sub(floor).max(0);
        for at in 0..self.priced.len() {
            let Priced { price, mut row, has_slack } = self.priced[at].clone();
            let most = row.range().min((gap / price).saturating_add(1));
            if has_slack && most > 0 {
                let matters = target == INFINITE || most.saturating_mul(price) >= gap / SLIGHT;
                if matters && most <= UNARY {
                    row = self.count_units(row, most);
                } else if matters {
                    row = self.count_digits(row, most);
                }
                self.knowledge.rows.push(row.clone());
            }
            self.priced[at] = Priced { price, row, has_slack: false };
        }
    }

    /// The units are in order, so an engine needs only the last one's converse.
    fn count_units(&mut self, mut row: Row, most: Cost) -> Row {
        let mut last: Option<Row> = None;
        for _ in 0..most {
            let slack = self.proof.slack(&row, 1);
            if let Some(converse) = &last {
                self.knowledge.rows.extend(self.proof.sum(&[(1, converse), (1, &slack.rest)]));
            }
            (row, last) = (slack.rest, Some(slack.converse));
        }
        self.knowledge.rows.extend(last);
        row
    }

    fn count_digits(&mut self, mut row: Row, most: Cost) -> Row {
        for digit in (0..=most.ilog2()).rev() {
            let slack = self.proof.slack(&row, 1 << digit);
            self.knowledge.rows.push(slack.converse);
            row = slack.rest;
        }
        row
    }
}
