//! The subgradient method (Held, Wolfe and Crowder, 1974), along a running average of the rows'
//! violations as in the volume algorithm (Barahona and Anbil, 2000). Floats only choose the next
//! multipliers; the bound is worked out from them in integers.

use super::subproblem::Subproblem;
use super::{Choice, Relaxation, Row};
use crate::cost::divide_up;
use crate::params::SubgradientParams;
use crate::{Cost, INFINITE, Parameters};

/// A [`Relaxation`] with the best prices found for it so far.
#[derive(Clone)]
pub struct LagrangianDual {
    pub(super) subproblem: Subproblem,
    pub(super) best: Vec<Cost>,
    pub(super) value: Cost,
    trial: Vec<Cost>,
    mean_usage: Vec<f32>,
    direction: Vec<f32>,
    pub(super) step_length: f64,
    failures: usize,
    pub(super) params: SubgradientParams,
}

impl LagrangianDual {
    /// Starts with every price at 0.
    pub fn new(relaxation: Relaxation, parameters: &Parameters) -> Self {
        let params = parameters.subgradient;
        let subproblem = Subproblem::new(relaxation);
        let rows = subproblem.rows.len();
        let mut prices = Self {
            subproblem,
            best: vec![0; rows],
            value: 0,
            trial: vec![0; rows],
            mean_usage: vec![0.0; rows],
            direction: vec![0.0; rows],
            step_length: params.first_step,
            params,
            failures: 0,
        };
        if !prices.subproblem.impossible {
            prices.restart();
            prices.blend(1.0);
        }
        prices
    }

    /// The proved lower bound; [`INFINITE`] when the relaxation has no solution.
    pub fn bound(&self) -> Cost {
        let bound = divide_up(self.value, self.subproblem.scale);
        if self.subproblem.impossible || bound > self.subproblem.ceiling { INFINITE } else { bound }
    }

    /// Whether further steps are unlikely to help.
    pub fn has_converged(&self) -> bool {
        self.step_length < self.params.shortest_step || self.bound() >= INFINITE
    }

    /// Takes one step, and returns the work done.
    pub fn improve(&mut self) -> u64 {
        if self.has_converged() {
            return 1;
        }
        // Aiming at the best solution instead would shorten the steps abruptly when one is found.
        let threshold = self.subproblem.threshold(INFINITE);
        let far = self.value
            + self.value.abs().max(self.subproblem.scale) / self.params.overshoot_divisor
            + self.subproblem.scale;
        self.step(far.min(threshold + self.subproblem.scale));
        self.subproblem.step_work as u64
    }

    /// How many units of price make one of cost.
    pub fn scale(&self) -> Cost {
        self.subproblem.scale
    }

    /// Whether a caller may add up the relaxation's costs, penalties and multipliers in those
    /// units, with what it has [reserved](Relaxation::reserve), and no solution passes 2⁵⁸.
    pub fn has_headroom(&self) -> bool {
        self.subproblem.has_headroom
    }

    /// The price of a row: positive on its maximum, negative on its minimum.
    pub fn multiplier(&self, row: Row) -> Cost {
        self.best[row.0 as usize]
    }

    /// What the rows' prices add to a choice.
    pub fn choice_multiplier(&self, choice: Choice) -> Cost {
        self.subproblem.choice_multiplier(choice.0 as usize, &self.best)
    }

    /// Values the best prices afresh, after the open edges have changed.
    pub(super) fn restart(&mut self) {
        self.value = self.subproblem.evaluate(&self.best);
        self.failures = 0;
        self.trial.clone_from(&self.best);
        self.blend(self.params.memory as f32);
    }

    fn blend(&mut self, weight: f32) {
        for (mean, &usage) in self.mean_usage.iter_mut().zip(&self.subproblem.usage) {
            *mean += weight * (usage as f32 - *mean);
        }
    }

    pub(super) fn step(&mut self, target: Cost) {
        let mut norm = 0.0;
        for (at, row) in self.subproblem.rows.iter().enumerate() {
            let (price, mean) = (self.trial[at], self.mean_usage[at]);
            let (above, below) = (mean - row.max as f32, mean - row.min as f32);
            let violation = match price {
                0 => above.max(0.0) + below.min(0.0),
                1.. => above,
                _ => below,
            };
            let stuck = price == if violation > 0.0 { row.highest_price } else { row.lowest_price };
            self.direction[at] = if stuck { 0.0 } else { violation * row.mobility };
            norm += self.direction[at] * violation;
        }
        let length = (self.step_length * (target - self.value).max(1) as f64
            / f64::from(norm).max(1e-4)) as f32;
        for (at, row) in self.subproblem.rows.iter().enumerate() {
            let price = self.trial[at];
            let moved = price.saturating_add((length * self.direction[at]) as Cost);
            let crossed = row.min != row.max && price.signum() * moved.signum() < 0;
            self.trial[at] =
                if crossed { 0 } else { moved.clamp(row.lowest_price, row.highest_price) };
        }
        let value = self.subproblem.evaluate(&self.trial);
        self.blend(self.params.memory as f32);
        if value > self.value {
            self.value = value;
            self.best.clone_from(&self.trial);
            self.failures = 0;
            self.step_length =
                (self.step_length * self.params.growth).min(self.params.longest_step);
        } else {
            self.failures += 1;
            let SubgradientParams { choices_a_step, least_patience, most_patience, .. } =
                self.params;
            let patience = (self.subproblem.lits.len() / choices_a_step)
                .max(least_patience)
                .min(most_patience);
            if self.failures.is_multiple_of(patience) {
                self.step_length *= self.params.shrink;
            }
        }
    }
}
