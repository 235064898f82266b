//! Safe bounds (Neumaier and Shcherbina, 2004) and reduced-cost fixing, explained as in CP-SAT.
//! Every variable lies between 0 and 1, so any prices give a true bound. They are rounded, and all
//! that follows is worked out in integers.

use std::ops::Range;

use super::program::{Program, Residual, Rows, reach};
use crate::proof::Id;
use crate::state::Reason;
use crate::{Conflict, Cost, INFINITE, Lit, State};

/// The costs stay below this once they are scaled, and so does all that the prices add.
const HEADROOM: f64 = (1u64 << 60) as f64;
const FINEST: f64 = (1 << 20) as f64;

/// The sum behind some prunings, or behind a failure.
#[derive(Clone)]
pub(crate) struct Combination {
    /// The places of its prunings on the trail; none for a failure.
    pub trail: Range<usize>,
    /// The factor of the objective.
    pub fineness: Cost,
    /// By row of the program: positive on a maximum, and negative on a minimum.
    pub prices: Vec<(u32, Cost)>,
    /// Its step, once a nogood has needed it.
    pub id: Id,
}

/// The objective with the priced rows added to it.
#[derive(Clone, Default)]
pub(super) struct ReducedCosts {
    /// By variable, in units of `1 / fineness` of the program's.
    pub costs: Vec<Cost>,
    pub fineness: Cost,
    /// The bound with every variable at its cheaper value.
    free_bound: Cost,
    /// The true literals that raise it, each with its amount.
    dear: Vec<(Cost, Lit)>,
    bound: Cost,
    /// The rounded prices by row of the program, if a proof needs them.
    pub prices: Option<Vec<(u32, Cost)>>,
}

impl ReducedCosts {
    /// Prices some rows of the residual program: positive on a maximum, negative on a minimum.
    pub fn compute(
        &mut self,
        (program, residual): (&Program, &Residual),
        prices: impl Iterator<Item = (usize, f64)> + Clone,
        state: &mut State,
    ) {
        let rows = &residual.rows;
        let prices = prices.filter(|(_, price)| price.is_normal());
        // A row's weights, and its limit, each add at most its span and one.
        let weigh =
            |(row, price): (usize, f64)| price.abs() * (2 * rows.limits[row].span + 2) as f64;
        let priced: f64 = prices.clone().map(weigh).sum();
        let fineness =
            (HEADROOM / priced.max(residual.total_cost as f64)).clamp(1.0, FINEST).floor();
        let factor = fineness.min(HEADROOM / priced);
        self.fineness = fineness as Cost;
        self.costs.resize(program.costs.len(), 0);
        for &column in &residual.columns {
            self.costs[column as usize] = program.costs[column as usize] * self.fineness;
        }
        self.free_bound = residual.constant * self.fineness;
        let mut terms_read = 4 * residual.columns.len();
        self.prices.iter_mut().for_each(Vec::clear);
        for (row, price) in prices {
            let price = (price * factor) as Cost;
            if let Some(prices) = &mut self.prices
                && price != 0
                && binds(rows, row, price)
            {
                prices.push((residual.numbers[row], price));
            }
            self.free_bound -= price * rows.limits[row].range[usize::from(price > 0)];
            terms_read += 4 + rows.terms[row].len();
            for &(column, weight) in &rows.terms[row] {
                self.costs[column as usize] += price * Cost::from(weight);
            }
        }
        self.dear.clear();
        for &column in &residual.columns {
            let (amount, lit) = self.dearer_side(column);
            self.free_bound += self.costs[column as usize].min(0);
            if state.is_true(lit) && amount > 0 {
                self.dear.push((amount, lit));
            }
        }
        self.bound = self.free_bound + self.dear.iter().map(|dear| dear.0).sum::<Cost>();
        state.stats.work += terms_read as u64 / 12;
    }

    #[inline]
    fn dearer_side(&self, column: u32) -> (Cost, Lit) {
        let cost = self.costs[column as usize];
        (cost.abs(), Lit::positive(column as usize).is(cost > 0))
    }

    /// No solution below the present node is cheaper than this.
    pub fn bound(&self, program: &Program) -> Cost {
        let bound = crate::cost::divide_up(self.bound, self.fineness);
        if bound > program.ceiling {
            INFINITE
        } else {
            crate::cost::divide_up(bound, program.scale)
        }
    }

    pub fn float_bound(&self) -> f64 {
        self.bound as f64 / self.fineness as f64
    }

    /// Fails at the cutoff, and rules out each literal whose reduced cost would reach it.
    pub fn prune(
        &mut self,
        (program, residual): (&Program, &Residual),
        state: &mut State,
    ) -> Result<(), Conflict> {
        let dearest = i128::from(program.dearest_wanted(state.cutoff()));
        let room = dearest * i128::from(self.fineness) - i128::from(self.bound);
        if room < 0 {
            let reason = self.explain(-room - 1, state);
            return Err(state.fail(Lit::FALSE, reason));
        }
        let sides = residual.columns.iter().map(|&column| self.dearer_side(column));
        let too_dear: Vec<(Cost, Lit)> = sides
            .filter(|&(amount, lit)| i128::from(amount) > room && state.is_open(lit))
            .collect();
        if let Some(least) = too_dear.iter().map(|side| side.0).min() {
            let reason = self.explain(i128::from(least) - room - 1, state);
            too_dear.iter().for_each(|&(_, lit)| state.assign(!lit, reason));
        }
        Ok(())
    }

    /// The literals that raise the bound, less the slightest, which together add up to `spare`.
    fn explain(&mut self, mut spare: i128, state: &mut State) -> Reason {
        self.dear.retain(|&(_, lit)| !state.is_fact(lit));
        self.dear.sort_unstable();
        let needed = self.dear.iter().skip_while(|&&(amount, _)| {
            spare -= i128::from(amount);
            spare >= 0
        });
        state.stats.work += 2 * self.dear.len() as u64;
        state.reason_from(&needed.map(|dear| dear.1).collect::<Vec<_>>())
    }
}

/// A limit that the facts have made idle adds nothing to a bound, but in a proof it would take away.
fn binds(rows: &Rows, row: usize, price: Cost) -> bool {
    let side = usize::from(price > 0);
    rows.limits[row].range[side] != reach(&rows.terms[row])[side]
}

impl Program {
    /// The most that a solution cheaper than `cutoff` costs, in the program's units.
    pub fn dearest_wanted(&self, cutoff: Cost) -> Cost {
        cutoff.saturating_sub(1).saturating_mul(self.scale).min(self.ceiling)
    }
}
