//! A model as a formula: a row for each clause, domain and sum, and each propagator's own definition.
//! Its variables keep their numbers, so a solution carries over.

use super::attempt::{Attempt, Method, Opening};
use super::groundwork::Groundwork;
use super::prover::values_of;
use crate::proof::{Formula, Values};
use crate::{Answer, Definition, Lit, Model, Options, Solution};

/// # Errors
/// The name of a propagator that has no definition.
pub(super) fn formula_of(model: &Model) -> Result<Formula, &'static str> {
    let mut formula = Formula::default();
    let mut rows = Definition { formula: &mut formula, literals: &model.domains };
    let variables: Vec<Lit> = (1..model.size()).map(|_| rows.bool_var()).collect();
    rows.formula.group("clause", "the model's clauses");
    if model.contradicted {
        rows.clause(&[]);
    }
    for (lit, value) in variables.into_iter().zip(&model.known[1..]) {
        value.inspect(|&value| rows.clause(&[lit.is(value)]));
    }
    model.clauses.iter().for_each(|clause| rows.clause(clause));
    rows.formula.group("domain", "each integer variable takes one value");
    for (lits, _) in model.domains.iter().zip(&model.exactly_one).filter(|domain| *domain.1) {
        rows.clause(lits);
        rows.sum_at_most(lits.iter().map(|&lit| (1, lit)), 1);
    }
    rows.formula.group("sum", "the model's sums and counts");
    for (terms, &capacity) in model.sums.iter().zip(&model.capacities) {
        rows.sum_at_most(terms.iter().copied(), capacity);
    }
    for (number, propagator) in (1..).zip(&model.propagators) {
        rows.formula.group(&format!("propagator{number}"), propagator.name());
        if !propagator.define(&mut rows) {
            return Err(propagator.name());
        }
    }
    formula.cost(1, &model.costs);
    Ok(formula)
}

/// Values for the definitions' own variables too, at no more than the solution's cost.
pub(super) fn completed(solution: &Solution, mut ground: Groundwork) -> Option<Values> {
    let (goal, known) = (ground.goal(solution.cost() + 1), ground.knowledge.clone());
    let Opening::Open(mut attempt) =
        Attempt::open(&mut ground, known, &goal, (Method::Plain, &Options::new()))
    else {
        return None;
    };
    let given = (1..solution.variables()).map(Lit::positive).map(|lit| lit.is(solution.holds(lit)));
    let given: Vec<Lit> = given.take(ground.proof.formula.variables() - 1).collect();
    let open: Vec<Lit> =
        given.iter().copied().filter(|&lit| attempt.engine.state().is_open(lit)).collect();
    (attempt.engine.search(&open, |_| true) == Answer::Found).then_some(())?;
    let mut values = values_of(attempt.engine.state(), &ground.proof.formula);
    // The engine has made false each variable that no row needs.
    given.into_iter().for_each(|lit| values.set(lit));
    Some(values)
}
