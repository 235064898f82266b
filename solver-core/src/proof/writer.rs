//! Backward trimming (Heule, Hunt and Wetzler, 2013), and the text of VeriPB's format 3.0. Only the
//! steps that the conclusion rests on are written, and each row is deleted after its last use.

use std::io::{self, Write};

use super::steps::Step;
use super::text::Text;
use super::{Id, Proof, Values};
use crate::{Cost, Lit};

const UNUSED: u32 = u32::MAX;

/// What a proof comes to. Its numbers are of the objective in the file.
pub(crate) struct Conclusion {
    /// A discharged assumption, which says that the objective is `lower` or more.
    pub goal: Id,
    /// `None` if there is no solution.
    pub lower: Option<Cost>,
    pub solution: Option<(Cost, Values)>,
}

struct Writer<'a> {
    text: Text<'a>,
    inputs: usize,
    /// By step, the number that the checker gives its row.
    numbers: Vec<Cost>,
    latest: Cost,
}

impl Proof {
    pub fn write(&self, conclusion: &Conclusion, out: &mut dyn Write) -> io::Result<()> {
        let inputs = self.formula.rows.len();
        let (text, numbers) = (Text::new(&self.formula, out), vec![0; self.steps.len()]);
        let mut writer = Writer { text, inputs, numbers, latest: inputs as Cost };
        writer.text.word("pseudo-Boolean proof version 3.0\nf ").number(inputs as Cost);
        writer.text.word(";").end_line()?;
        let upper = conclusion.solution.as_ref().map(|solution| solution.0);
        // A checker deletes nothing inside a subproof. But the last assumption needs none if it is
        // empty, or is that of a better solution than the one given.
        let (last, given) = match self.steps[conclusion.goal.index() - inputs].0 {
            Step::Discharged { assumption, contradiction } if conclusion.lower == upper => {
                (contradiction, Some(assumption.index() - inputs))
            }
            _ => (conclusion.goal, None),
        };
        if let Some((_, values)) = &conclusion.solution {
            writer.solution(values, self.formula.variables(), given)?;
        }
        let (last_uses, mut is_inside) = (self.last_uses(last), false);
        let mut dead = Vec::new();
        for (at, (step, _)) in self.steps.iter().enumerate() {
            if last_uses[at] == UNUSED || Some(at) == given {
                continue;
            }
            writer.step(step)?;
            writer.numbers[at] = writer.latest;
            step.for_each_premise(|id| {
                let premise = id.index().checked_sub(inputs);
                dead.extend(premise.filter(|&p| last_uses[p] == at as u32 && Some(p) != given));
            });
            match step {
                Step::Assumed { .. } => is_inside = true,
                Step::Discharged { assumption, .. } => {
                    dead.retain(|&step| step + inputs < assumption.index());
                    is_inside = false;
                }
                _ => {}
            }
            if !is_inside {
                writer.delete(&mut dead)?;
            }
        }
        writer.conclude(conclusion.lower, last, upper)
    }

    /// By step, the last that cites it on the way to `last`.
    fn last_uses(&self, last: Id) -> Vec<u32> {
        let (inputs, mut uses) = (self.formula.rows.len(), vec![UNUSED; self.steps.len()]);
        let cite = |uses: &mut [u32], id: Id, user: usize| {
            if let Some(step) = id.index().checked_sub(inputs).filter(|&step| uses[step] == UNUSED)
            {
                uses[step] = user as u32;
            }
        };
        cite(&mut uses, last, self.steps.len());
        for (at, (step, _)) in self.steps.iter().enumerate().rev() {
            if uses[at] != UNUSED {
                step.for_each_premise(|id| cite(&mut uses, id, at));
            }
        }
        uses
    }
}

impl<'a> Writer<'a> {
    fn cite(&mut self, id: Id) -> &mut Text<'a> {
        let step = id.index().checked_sub(self.inputs);
        let number = step.map_or(Cost::from(id.0) + 1, |step| self.numbers[step]);
        self.text.word(" ").number(number)
    }

    fn solution(
        &mut self,
        values: &Values,
        variables: usize,
        given: Option<usize>,
    ) -> io::Result<()> {
        self.text.word(if given.is_some() { "soli" } else { "sol" });
        for lit in (1..variables).map(Lit::positive) {
            self.text.word(" ").literal(lit.is(values.holds(lit)));
        }
        if let Some(assumption) = given {
            self.latest += 1;
            self.numbers[assumption] = self.latest;
        }
        self.text.word(";").end_line()
    }

    fn step(&mut self, step: &Step) -> io::Result<()> {
        self.latest += 1;
        match step {
            Step::Sum { parts, dropped, saturated, divisor } => {
                self.text.word("pol");
                self.add_up(parts);
                for &lit in dropped.iter() {
                    self.text.word(" ").variable(lit).word(" w");
                }
                self.text.word(if *saturated { " s" } else { "" });
                if *divisor > 1 {
                    self.text.word(" ").number(*divisor).word(" d");
                }
            }
            Step::Count { lits, needed, hints } => {
                self.text.word("rup");
                for &lit in lits.iter() {
                    self.text.word(" 1 ").literal(lit);
                }
                self.text.word(" >= ").number(*needed as Cost);
                self.hints(hints);
            }
            Step::Propagated { row, hints } => {
                self.text.word("rup ").row(row);
                self.hints(hints);
            }
            Step::Defined { row, mender, .. } => {
                let value = if mender.is_positive() { " -> 1" } else { " -> 0" };
                self.text.word("red ").row(row).word(" : ").variable(*mender).word(value);
            }
            Step::Ordered { row, swap, earlier, upset } => {
                self.text.word("red ").row(row).word(" :");
                for &(from, to) in swap.iter() {
                    self.text.word(" ").variable(from).word(" -> ").literal(to);
                }
                self.text.word(" : subproof\n");
                self.mend_orders(&earlier[earlier.len() - upset..]);
            }
            Step::Assumed { goal } => {
                return self.text.word("pbc ").row(goal).word(" : subproof").end_line();
            }
            Step::Discharged { contradiction, .. } => {
                self.text.word("qed :");
                self.cite(*contradiction);
            }
        }
        self.text.word(";").end_line()
    }

    /// In halves: a checker copies its running sum at each addition.
    fn add_up(&mut self, parts: &[(Cost, Id)]) {
        match *parts {
            [(1, id)] => drop(self.cite(id)),
            [(factor, id)] => drop(self.cite(id).word(" ").number(factor).word(" *")),
            _ => {
                let (first, second) = parts.split_at(parts.len() / 2);
                self.add_up(first);
                self.add_up(second);
                self.text.word(" +");
            }
        }
    }

    fn hints(&mut self, hints: &[Id]) {
        self.text.word(" : ~");
        for &hint in hints {
            self.cite(hint);
        }
    }

    /// The subproof's first row is the negation of the new order, and each goal adds two more.
    fn mend_orders(&mut self, upset: &[Id]) {
        let negation = self.latest;
        for &order in upset {
            self.text.word("proofgoal");
            self.cite(order).word("\npol -1 ").number(negation).word(" +");
            self.cite(order).word(" +;\nqed : -1;\n");
        }
        self.text.word("qed");
        self.latest += 1 + 2 * upset.len() as Cost;
    }

    fn delete(&mut self, dead: &mut Vec<usize>) -> io::Result<()> {
        if dead.is_empty() {
            return Ok(());
        }
        dead.sort_unstable();
        dead.dedup();
        self.text.word("del id");
        for step in dead.drain(..) {
            self.text.word(" ").number(self.numbers[step]);
        }
        self.text.word(";").end_line()
    }

    fn conclude(mut self, lower: Option<Cost>, hint: Id, upper: Option<Cost>) -> io::Result<()> {
        let bound = |bound: Option<Cost>| bound.map_or("INF".to_owned(), |cost| cost.to_string());
        self.text.word("output NONE;\nconclusion BOUNDS ").word(&bound(lower)).word(" :");
        self.cite(hint).word(" ").word(&bound(upper));
        self.text.word(";\nend pseudo-Boolean proof;").end_line()?;
        self.text.finish()
    }
}
