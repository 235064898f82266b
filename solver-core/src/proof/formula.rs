//! A pseudo-Boolean formula (Roussel and Manquinho, 2009) with names and labels. It is the only part
//! of a certificate that has to be trusted, so it does no reasoning: it keeps rows as they are given.

use std::fmt::{Arguments, Write};

use super::{Id, Row, Term};
use crate::{Cost, Lit};

/// Named variables, labelled groups of rows, and a cost to minimise.
pub struct Formula {
    /// The names, one after the other, and by variable where its name ends.
    pub(super) names: String,
    name_ends: Vec<usize>,
    pub(crate) rows: Vec<Row>,
    pub(super) groups: Vec<Group>,
    pub(super) preamble: Vec<String>,
    costs: Vec<Term>,
    terms: usize,
    has_overflowed: bool,
}

pub(super) struct Group {
    pub first_row: usize,
    pub label: String,
    pub title: String,
}

/// A value for each variable of a formula.
#[derive(Clone, Debug)]
pub struct Values(Vec<bool>);

impl Values {
    /// Every variable false.
    pub fn new(formula: &Formula) -> Self {
        Self((0..formula.variables()).map(|variable| variable == 0).collect())
    }

    /// Whether `lit` is true.
    pub fn holds(&self, lit: Lit) -> bool {
        self.0[lit.variable()] == lit.is_positive()
    }

    /// Makes `lit` true.
    pub fn set(&mut self, lit: Lit) {
        self.0[lit.variable()] = lit.is_positive();
    }

    /// The weights of the true literals, added up.
    pub fn sum(&self, terms: &[Term]) -> Cost {
        terms.iter().filter(|term| self.holds(term.1)).map(|term| term.0).sum()
    }
}

impl Default for Formula {
    fn default() -> Self {
        Self {
            names: String::new(),
            name_ends: vec![0],
            rows: Vec::new(),
            groups: Vec::new(),
            preamble: Vec::new(),
            costs: Vec::new(),
            terms: 0,
            has_overflowed: false,
        }
    }
}

impl Formula {
    /// A new variable. Its name must be new, start with a letter other than `e`, and go on with
    /// letters, digits or `_`.
    pub fn variable(&mut self, name: Arguments<'_>) -> Lit {
        self.names.write_fmt(name).expect("a string takes any text");
        self.name_ends.push(self.names.len());
        Lit::positive(self.variables() - 1)
    }

    /// Starts a group of rows. The label is formed like a name, and the title is any text.
    pub fn group(&mut self, label: &str, title: &str) {
        let (label, title) = (label.to_owned(), title.to_owned());
        self.groups.push(Group { first_row: self.rows.len(), label, title });
    }

    /// Adds a line of any text to the top of the file.
    pub fn comment(&mut self, text: String) {
        self.preamble.push(text);
    }

    /// Requires `terms` to add up to `min` or more. A row that any values satisfy is not written.
    pub fn at_least(&mut self, terms: &[Term], min: Cost) -> Row {
        let mut row = self.normalised(terms, min);
        if !row.is_trivial() {
            row.id = Id(self.rows.len() as u32);
            self.terms += row.terms.len();
            self.rows.push(row.clone());
        }
        row
    }

    /// The normal form of a row, which is not required.
    pub fn normalised(&mut self, terms: &[Term], min: Cost) -> Row {
        let row = Row::new(terms, min);
        self.has_overflowed |= row.is_none();
        row.unwrap_or(Row { id: Id::NONE, terms: [].into(), degree: 0 })
    }

    /// Adds `terms`, times `factor`, to the objective.
    pub fn cost(&mut self, factor: Cost, terms: &[Term]) {
        for &(weight, lit) in terms.iter().filter(|term| term.1 != Lit::FALSE) {
            match weight.checked_mul(factor) {
                Some(0) => {}
                Some(weight) => self.costs.push((weight, lit)),
                None => self.has_overflowed = true,
            }
        }
    }

    /// How many rows it has.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// How many terms its rows and its objective have.
    pub fn size(&self) -> usize {
        self.terms + self.costs.len()
    }

    /// The row that says that the cost is 0 or more; `None` if any number is too large.
    pub(crate) fn objective(&self) -> Option<Row> {
        Row::new(&self.costs, 0).filter(|_| !self.has_overflowed)
    }

    /// What the cost is above the objective in the file, which has no constant. `None` if any
    /// number is too large.
    pub fn offset(&self) -> Option<Cost> {
        let objective = self.objective()?;
        Some(Values::new(self).sum(&objective.terms) - objective.degree)
    }

    /// The cost of `values`, or `None` if they break a row.
    pub fn evaluate(&self, values: &Values) -> Option<Cost> {
        let objective = self.objective()?;
        let holds = self.rows.iter().all(|row| values.sum(&row.terms) >= row.degree);
        holds.then(|| values.sum(&objective.terms) - objective.degree)
    }

    /// How many variables there are, with the constant one.
    pub(crate) fn variables(&self) -> usize {
        self.name_ends.len()
    }

    /// `None` for a variable that a proof has added.
    pub(super) fn name(&self, variable: usize) -> Option<&str> {
        Some(&self.names[*self.name_ends.get(variable - 1)?..*self.name_ends.get(variable)?])
    }
}
