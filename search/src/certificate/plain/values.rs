//! A schedule as values of the model's variables, each worked out from its meaning.

use matchday_core::Cost;
use matchday_core::proof::Values;

use super::{Meaning, PlainModel, Seating, Terms};
use crate::grid::has;
use crate::presolve::seating_order;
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
                    values.set(cell.roles[role].by_referee[referee]);
                }
            }
        }
        self.seatings.iter().for_each(|seating| self.fill_places(seating, &mut values));
        for (meaning, lit) in &self.variables {
            let largest =
                |sums: &[Terms]| sums.iter().map(|sum| values.sum(sum)).fold(0, Cost::max);
            let holds = match **meaning {
                Meaning::Match(..)
                | Meaning::Duty(..)
                | Meaning::InRole(..)
                | Meaning::InPlace(..)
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

    /// A crew that cannot fill its places leaves them empty, which breaks their rows.
    fn fill_places(&self, seating: &Seating<'_>, values: &mut Values) {
        let cells = &self.cells[self.hostings[seating.hosting].cells.clone()];
        let Some(cell) = cells.iter().find(|cell| values.holds(cell.played)) else { return };
        let crew = Vec::from_iter((0..cell.duties.len()).filter(|&r| values.holds(cell.duties[r])));
        let places = seating.roles.iter().flat_map(|role| std::iter::repeat_n(role, role.places));
        let places: Vec<_> = places.collect();
        let fits = |member: usize, place: usize| {
            places.get(place).is_none_or(|role| has(role.eligible, &crew[member]))
        };
        for (role, member) in
            places.iter().zip(seating_order(crew.len(), &fits).unwrap_or_default())
        {
            values.set(role.takers[role.eligible.partition_point(|&other| other < crew[member])]);
        }
    }
}
