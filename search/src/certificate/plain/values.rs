//! A schedule as values of the model's variables, each worked out from its meaning.

use matchday_core::Cost;
use matchday_core::proof::Values;

use super::{Meaning, PlainModel, Terms};
use crate::problem::Solution;

impl PlainModel<'_> {
    /// `None` if the model has no variable for one of its matches, duties or slots.
    pub fn values(&self, solution: &Solution) -> Option<Values> {
        let mut values = Values::new(&self.formula);
        for placed in &solution.matches {
            let cell = &self.cells[self.cell_at(placed.pair(), placed.round)?];
            (!values.holds(cell.played)).then(|| values.set(cell.played))?;
            for &referee in &placed.crew {
                let duty = *cell.duties.get(referee)?;
                (!values.holds(duty)).then(|| values.set(duty))?;
            }
            if let Some(timetable) = &self.problem.timetable {
                values.set(cell.slots.iter().find(|slot| slot.0 == placed.slot)?.1);
                for (role, &referee) in
                    timetable.roles(cell.pair, cell.crew).iter().zip(&placed.crew)
                {
                    values.set(cell.roles[role][referee]);
                }
            }
        }
        for (meaning, lit) in &self.variables {
            let largest =
                |sums: &[Terms]| sums.iter().map(|sum| values.sum(sum)).fold(0, Cost::max);
            let holds = match **meaning {
                Meaning::Match(..)
                | Meaning::Duty(..)
                | Meaning::InRole(..)
                | Meaning::InSlot(..) => continue,
                Meaning::Any(ref lits) => lits.iter().any(|&lit| values.holds(lit)),
                Meaning::All(ref lits) => lits.iter().all(|&lit| values.holds(lit)),
                Meaning::Choose([condition, then, otherwise]) => {
                    values.holds(if values.holds(condition) { then } else { otherwise })
                }
                Meaning::Reaches(ref sums, value) => largest(sums) >= value,
                Meaning::Digit(ref sums, above, digit) => {
                    (largest(sums) - above).max(0) >> digit & 1 == 1
                }
            };
            values.set(lit.is(holds));
        }
        Some(values)
    }
}
