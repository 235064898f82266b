//! Sifting (Bixby et al., 1992), on rows as well as columns. Most variables of a schedule are far too
//! dear and most rules are slack, so the floats see only the rest, and others join when they matter.

use super::exact::ReducedCosts;
use super::pdhg::{Estimate, FloatProgram, Pdhg};
use super::program::{Limits, Program, Residual};
use crate::params::LinearParams;
use crate::{Cost, Lit, State};

const ABSENT: u32 = u32::MAX;

/// A fractional solution, with its prices.
#[derive(Clone, Default)]
pub(super) struct Point {
    /// By variable.
    pub values: Vec<f32>,
    /// By row of the program, for the row as the floats see it, in units of [`WorkingSet::unit`].
    pub prices: Vec<f32>,
}

/// The part of a program that the floats see.
#[derive(Clone, Default)]
pub(super) struct WorkingSet {
    /// Variables, and rows of the residual program.
    columns: Vec<u32>,
    rows: Vec<u32>,
    /// By variable, its place in `columns`.
    places: Vec<u32>,
    has_row: Vec<bool>,
    /// By variable and by row of the program, the choice up to which it stays.
    column_leases: Vec<u32>,
    row_leases: Vec<u32>,
    choices: u32,
    floats: FloatProgram,
    /// The cost that is 1 to the floats, and that of all that they do not see.
    pub unit: f64,
    constant: f64,
}

impl WorkingSet {
    pub fn new(program: &Program) -> Self {
        let mut costs: Vec<Cost> =
            program.costs.iter().map(|c| c.abs()).filter(|&c| c > 0).collect();
        let middle = costs.len() / 2;
        let unit = if costs.is_empty() { 1 } else { *costs.select_nth_unstable(middle).1 };
        Self {
            places: vec![ABSENT; program.costs.len()],
            // Without prices, reduced costs say little.
            column_leases: vec![3; program.costs.len()],
            unit: unit as f64,
            ..Self::default()
        }
    }

    /// Chooses the columns and rows that matter near `point`, and starts `pdhg` on them.
    pub fn choose(
        &mut self,
        (program, residual): (&Program, &Residual),
        (point, reduced): (&mut Point, &ReducedCosts),
        state: &mut State,
        params: &LinearParams,
    ) -> &FloatProgram {
        self.choices += 1;
        self.choose_columns((program, residual), (point, reduced), state, params);
        self.choose_rows((program, residual), point, state, params);
        let read =
            residual.rows.terms.items() + 4 * residual.numbers.len() + 8 * residual.columns.len();
        state.stats.work += (read / 12 + self.floats.terms.items()) as u64;
        &self.floats
    }

    fn choose_columns(
        &mut self,
        (program, residual): (&Program, &Residual),
        (point, reduced): (&mut Point, &ReducedCosts),
        state: &State,
        params: &LinearParams,
    ) {
        self.columns.drain(..).for_each(|column| self.places[column as usize] = ABSENT);
        let (mut resting, mut moving) = (Vec::new(), 0);
        for column in residual.columns.iter().map(|&column| column as usize) {
            let (lit, cost) = (Lit::positive(column), reduced.costs[column]);
            if !state.is_open(lit) {
                point.values[column] = f32::from(state.is_true(lit));
            } else if point.values[column] == f32::from(cost < 0) {
                resting.push(cost.abs());
            } else {
                self.column_leases[column] = self.choices + params.lease;
                moving += 1;
            }
        }
        let spare = (params.spare_columns * f64::from(moving)) as usize + params.least_columns;
        let dearest =
            if spare < resting.len() { *resting.select_nth_unstable(spare).1 } else { Cost::MAX };
        self.floats.columns.clear();
        self.constant = residual.constant as f64;
        for column in residual.columns.iter().map(|&column| column as usize) {
            let (cost, value) = (program.costs[column] as f64, point.values[column]);
            let matters = self.column_leases[column] >= self.choices
                || reduced.costs[column].abs() <= dearest;
            if matters && state.is_open(Lit::positive(column)) {
                self.places[column] = self.columns.len() as u32;
                self.columns.push(column as u32);
                self.floats.columns.push(((cost / self.unit) as f32, value));
            } else {
                self.constant += cost * f64::from(value);
            }
        }
    }

    fn choose_rows(
        &mut self,
        (program, residual): (&Program, &Residual),
        point: &mut Point,
        state: &State,
        params: &LinearParams,
    ) {
        let (rows, floats) = (&residual.rows, &mut self.floats);
        self.row_leases.resize(program.superseded.len(), 0);
        self.has_row.clear();
        self.has_row.resize(residual.numbers.len(), false);
        self.rows.clear();
        floats.rows.clear();
        floats.terms.clear();
        let mut seen = Vec::new();
        for (row, &number) in residual.numbers.iter().enumerate() {
            let (number, limits) = (number as usize, rows.limits[row]);
            let price = &mut point.prices[number];
            if *price != 0.0
                || (!program.superseded[number] && excess(residual, row, &point.values) > 1e-4)
            {
                self.row_leases[number] = self.choices + params.lease;
            } else if self.row_leases[number] < self.choices || program.superseded[number] {
                continue;
            }
            // The sum of all that the floats do not see, and the least and most that the row can be.
            let (mut unseen, mut least, mut most) = (0, 0, 0);
            seen.clear();
            for &(column, weight) in &rows.terms[row] {
                let (place, value) = (self.places[column as usize], point.values[column as usize]);
                let (is_open, weight) =
                    (state.is_open(Lit::positive(column as usize)), Cost::from(weight));
                let own = if value > 0.5 { weight } else { 0 };
                least += if is_open { weight.min(0) } else { own };
                most += if is_open { weight.max(0) } else { own };
                if place == ABSENT {
                    unseen += own;
                } else {
                    seen.push((place, weight as f32 * limits.shrink));
                }
            }
            let ([min, max], float) =
                (limits.range, |limit: Cost| (limit - unseen) as f32 * limits.shrink);
            if min <= least && most <= max {
                *price = 0.0;
                continue;
            }
            let lowest = if min > least || min == max { float(min) } else { f32::NEG_INFINITY };
            let highest = if max < most || min == max { float(max) } else { f32::INFINITY };
            self.has_row[row] = true;
            self.rows.push(row as u32);
            floats.rows.push(([lowest, highest], *price));
            floats.terms.push(seen.iter().copied());
        }
    }

    pub fn read(&self, pdhg: &Pdhg, residual: &Residual, point: &mut Point) {
        for (place, &column) in self.columns.iter().enumerate() {
            point.values[column as usize] = pdhg.value(place);
        }
        for (place, &row) in self.rows.iter().enumerate() {
            point.prices[residual.numbers[row as usize] as usize] = pdhg.price(place);
        }
    }

    /// The most by which `point` breaks a row that the floats do not see.
    pub fn unseen_violation(&self, residual: &Residual, point: &Point, state: &mut State) -> f32 {
        state.stats.work += (residual.rows.terms.items() + 4 * residual.numbers.len()) as u64 / 12;
        let unseen =
            (0..residual.numbers.len()).filter(|&row| self.has_row.get(row) != Some(&true));
        unseen.map(|row| excess(residual, row, &point.values)).fold(0.0, f32::max)
    }

    pub fn in_program_units(&self, estimate: Estimate) -> Estimate {
        let (bound, error) = (estimate.bound * self.unit, estimate.error * self.unit);
        Estimate { bound: self.constant + bound, error, ..estimate }
    }

    /// A price that the floats have found, in the program's units.
    #[inline]
    pub fn price(&self, price: f32, limits: &Limits) -> f64 {
        f64::from(price * limits.shrink) * self.unit
    }
}

/// How far a row's sum lies beyond its limits.
#[inline]
fn excess(residual: &Residual, row: usize, values: &[f32]) -> f32 {
    let terms = residual.rows.terms[row].iter();
    let sum: f32 = terms.map(|&(column, weight)| weight as f32 * values[column as usize]).sum();
    let limits = &residual.rows.limits[row];
    (limits.range[0] as f32 - sum).max(sum - limits.range[1] as f32) * limits.shrink
}
