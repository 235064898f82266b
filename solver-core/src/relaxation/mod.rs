//! Lagrangian decomposition over decision diagrams (Bergman, Cire and van Hoeve, 2015): independent
//! diagrams, tied together by linear rows with multipliers, which are also called prices. It gives
//! bounds near the linear relaxation's with nothing but shortest paths.

mod propagator;
mod subgradient;
mod subproblem;

use crate::diagram::explain::Arc;
use crate::{Cost, Diagram, Lit};
pub use subgradient::LagrangianDual;

/// Something that a path of one block may take, and that rows can count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice(u32);

/// A linear limit on choices, whose price is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row(u32);

#[derive(Clone, Copy)]
struct Limits {
    min: Option<Cost>,
    max: Option<Cost>,
    penalty: Option<Cost>,
}

/// A simpler problem whose optimum is a lower bound for a model.
///
/// The author promises that each solution of the model takes one path in every block, such that:
/// the literal of each choice on the path is true; a true literal that a block names (other than
/// [`Lit::TRUE`]) is on its path; the hard rows hold; and the constant, the paths' costs and the
/// soft rows' penalties add up to no more than the solution's cost.
#[derive(Clone, Default)]
pub struct Relaxation {
    constant: Cost,
    impossible: bool,
    choices: Vec<Lit>,
    rows: Vec<Limits>,
    entries: Vec<(Choice, Row, i32)>,
    arcs: Vec<Arc>,
    /// Where each block ends in `arcs`.
    block_ends: Vec<usize>,
    /// The most that the blocks' paths can cost, beyond `constant`.
    dearest: Cost,
    reserved: Cost,
}

impl Relaxation {
    /// A relaxation in which everything costs `constant`.
    pub fn new(constant: Cost) -> Self {
        Self { constant, ..Self::default() }
    }

    /// A new choice, open while `lit` is not false. It may label edges of one layer of one block.
    pub fn choice(&mut self, lit: Lit) -> Choice {
        self.choices.push(lit);
        Choice(self.choices.len() as u32 - 1)
    }

    /// Adds a block, in which `choice(layer, label)` is what an edge stands for.
    pub fn block(&mut self, diagram: &Diagram, choice: impl Fn(usize, u32) -> Choice) {
        self.impossible |= diagram.cheapest().is_none();
        self.constant += diagram.cheapest().unwrap_or(0);
        if diagram.size() == 0 {
            return;
        }
        let dearest =
            diagram.layers().iter().filter_map(|edges| edges.iter().map(|e| e.cost).max());
        self.dearest = dearest.fold(self.dearest, Cost::saturating_add);
        let first = self.arcs.last().map_or(0, |arc| arc.to + 1);
        self.arcs.extend(diagram.numbered_from(first).map(|(layer, edge)| {
            let Choice(choice) = choice(layer, edge.label);
            Arc {
                from: edge.from,
                to: edge.to,
                lit: self.choices[choice as usize],
                choice,
                cost: edge.cost,
            }
        }));
        self.block_ends.push(self.arcs.len());
    }

    /// Limits the sum of the weights of the choices taken. With a `penalty` the row is soft, and
    /// each unit beyond a limit costs that much.
    pub fn row(
        &mut self,
        terms: impl IntoIterator<Item = (i32, Choice)>,
        (min, max): (Option<Cost>, Option<Cost>),
        penalty: Option<Cost>,
    ) -> Row {
        let row = Row(self.rows.len() as u32);
        self.rows.push(Limits { min, max, penalty });
        self.entries.extend(terms.into_iter().map(|(weight, choice)| (choice, row, weight)));
        row
    }

    /// Keeps the dual's scale coarse enough for a caller that adds up to `cost` of its own.
    pub fn reserve(&mut self, cost: Cost) {
        self.reserved = self.reserved.saturating_add(cost);
    }

    /// The work of one step towards better prices, in edges and row entries.
    pub fn size(&self) -> usize {
        self.arcs.len() + self.entries.len() + 4 * self.rows.len()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::Parameters;
    use crate::engine::tests::{Case, audit, magnitude};

    /// Two chains of variables with costs on neighbours, and random rows across them.
    #[test]
    fn bounds_and_prunings_match_brute_force() {
        audit(false, |random, model, vars| {
            let unit = magnitude(random);
            let costs: Vec<Cost> = (0..64).map(|_| unit * random.random_range(-2..9)).collect();
            let step = |last: usize, value: usize| {
                Some(costs[8 * last + value]).filter(|&cost| cost < 8 * unit)
            };
            let mut relaxation = Relaxation::new(0);
            let mut choices = Vec::new();
            for chain in vars.chunks(3) {
                let first = choices.len();
                for &var in chain {
                    choices.push(
                        model
                            .literals(var)
                            .iter()
                            .map(|&l| relaxation.choice(l))
                            .collect::<Vec<_>>(),
                    );
                }
                for (at, &var) in chain.iter().enumerate() {
                    for (last, value) in
                        (0..8).flat_map(|last| (0..8).map(move |value| (last, value)))
                    {
                        let before = at
                            .checked_sub(1)
                            .map_or(Lit::TRUE.is(last == 0), |at| model.equals(chain[at], last));
                        let both = model.all([before, model.equals(var, value)]);
                        match step(last, value) {
                            Some(cost) => model.cost(cost, both),
                            None => model.clause(&[!both]),
                        }
                    }
                }
                let any =
                    Diagram::unconstrained(choices[first..].iter().map(|c| 0..c.len() as u32));
                let walk = |_, last: u64, value: u32| {
                    Some((value.into(), step(last as usize, value as usize)?))
                };
                relaxation.block(&any.refined(0, walk, 999).unwrap(), |layer, label| {
                    choices[first + layer][label as usize]
                });
            }
            let cap = random.random_range(1..3);
            for value in 0..6 {
                let takers: Vec<Lit> = vars.iter().map(|&var| model.equals(var, value)).collect();
                model.count(&takers, usize::from(value == 0)..=cap);
                let terms = choices.iter().filter_map(|choices| Some((1, *choices.get(value)?)));
                relaxation.row(terms, ((value == 0).then_some(1), Some(cap as Cost)), None);
            }
            model.bound_by(LagrangianDual::new(relaxation, &Parameters::default()), 10);
            Case::costing(move |values| {
                let count = |value| values.iter().filter(|&&taken| taken == value).count();
                let steps = values.chunks(3).flat_map(|chain| [0].iter().chain(chain).zip(chain));
                let cost = steps
                    .map(|(last, value)| Some(costs[8 * last + value]).filter(|&c| c < 8 * unit))
                    .sum();
                if count(0) > 0 && (0..6).all(|value| count(value) <= cap) { cost } else { None }
            })
        });
    }
}
