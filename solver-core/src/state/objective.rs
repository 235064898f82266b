//! Branch and bound (Land and Doig, 1960) as a constraint: weights on literals and charges on cost
//! variables, held below the cutoff. It is explained like any other, so nogoods can speak of cost.

use super::{Conflict, Reason, State};
use crate::cost::divide_up;
use crate::{Cost, CostVar, INFINITE, Lit};

/// A rise in the cost incurred. A literal's weight has no variable and the literal as its premise.
pub(crate) struct Charge {
    amount: Cost,
    var: Option<CostVar>,
    premises: (u32, u32),
    position: u32,
}

pub(crate) struct Objective {
    /// By literal; never negative.
    pub weights: Vec<Cost>,
    heaviest_first: Vec<Lit>,
    /// The literals before this place in `heaviest_first` are all decided.
    pub priced_out: usize,
    pub charges: Vec<Charge>,
    floors: Vec<Cost>,
    /// Weights, charges and `incurred` are in units of `1 / scale`.
    scale: Cost,
    incurred: Cost,
    pub cutoff: Cost,
}

impl Objective {
    /// `terms` have positive weights, the heaviest first.
    pub fn new(
        (terms, constant): (Vec<(Cost, Lit)>, Cost),
        scale: Cost,
        variables: usize,
        cost_vars: usize,
    ) -> Self {
        let reach =
            terms.iter().fold(constant.saturating_abs(), |sum, term| sum.saturating_add(term.0));
        assert!(
            reach < INFINITE,
            "Engine::new needs the objective's absolute weights to sum below 2^61"
        );
        let mut weights = vec![0; 2 * variables];
        terms.iter().for_each(|&(weight, lit)| weights[lit.index()] = weight);
        Self {
            weights,
            heaviest_first: terms.into_iter().map(|(_, lit)| lit).collect(),
            priced_out: 0,
            charges: Vec::new(),
            floors: vec![0; cost_vars],
            scale,
            incurred: constant,
            cutoff: INFINITE,
        }
    }

    pub fn refund_down_to(&mut self, charges: usize) {
        for charge in self.charges.drain(charges..) {
            self.incurred -= charge.amount;
            if let Some(var) = charge.var {
                self.floors[var.0 as usize] -= charge.amount;
            }
        }
    }
}

impl State {
    /// The cost that the decisions so far have incurred: a lower bound on any solution below.
    pub fn cost(&self) -> Cost {
        self.rounded_up(self.incurred())
    }

    fn rounded_up(&self, scaled: Cost) -> Cost {
        divide_up(scaled, self.objective.scale)
    }

    pub(crate) fn incurred(&self) -> Cost {
        self.objective.incurred
    }

    /// The least [`State::incurred`] that reaches the cutoff. The clamp is harmless, since no
    /// solution incurs as much as [`INFINITE`].
    pub(crate) fn limit(&self) -> Cost {
        (self.cutoff() - 1).saturating_mul(self.objective.scale).clamp(-INFINITE, INFINITE) + 1
    }

    /// Only solutions cheaper than this are sought.
    pub fn cutoff(&self) -> Cost {
        self.objective.cutoff
    }

    pub(crate) fn cost_at_level_zero(&self) -> Cost {
        let charges = &self.objective.charges;
        let decided = &charges[self.levels.first().map_or(charges.len(), |level| level.charges)..];
        self.rounded_up(self.incurred() - decided.iter().map(|charge| charge.amount).sum::<Cost>())
    }

    /// What it adds to [`State::incurred`] when `lit` becomes true.
    pub(crate) fn weight(&self, lit: Lit) -> Cost {
        self.objective.weights[lit.index()]
    }

    pub(crate) fn charge(&mut self, var: CostVar, floor: Cost, premises: &[Lit]) {
        let floor = floor * self.objective.scale;
        let amount = floor - self.objective.floors[var.0 as usize];
        if amount > 0 {
            self.objective.floors[var.0 as usize] = floor;
            self.incur(amount, Some(var), premises);
        }
    }

    #[inline]
    pub(crate) fn incur(&mut self, amount: Cost, var: Option<CostVar>, premises: &[Lit]) {
        let (premises, position) = (self.store(premises), self.trail.len() as u32);
        self.objective.charges.push(Charge { amount, var, premises, position });
        self.objective.incurred += amount;
    }

    /// Fails at the cutoff, and rules out each literal whose weight would reach it.
    pub(crate) fn propagate_objective(&mut self) -> Result<(), Conflict> {
        let room = self.limit() - self.incurred();
        if room <= 0 {
            return Err(self.fail(Lit::FALSE, Reason::Objective));
        }
        while let Some(&lit) = self.objective.heaviest_first.get(self.objective.priced_out) {
            if self.weight(lit) < room {
                break;
            }
            self.objective.priced_out += 1;
            if self.is_open(lit) {
                self.assign(!lit, Reason::Objective);
            }
        }
        Ok(())
    }

    /// Appends premises, from before `position`, under which the cost is at least `needed`.
    pub(crate) fn explain_cost(&self, position: usize, needed: Cost, premises: &mut Vec<Lit>) {
        let charges = &self.objective.charges;
        let (earlier, later) = charges
            .split_at(charges.partition_point(|charge| charge.position as usize <= position));
        let mut spare = self.incurred() - later.iter().map(|c| c.amount).sum::<Cost>() - needed;
        // A variable's charges build on each other, but each has premises for its whole floor. So
        // leaving any of them out loses no more than its own amount.
        for charge in earlier.iter().rev() {
            let (start, end) = charge.premises;
            let own = &self.premises[start as usize..end as usize];
            if own.iter().all(|&premise| self.is_fact(premise)) {
                continue;
            }
            if charge.amount <= spare {
                spare -= charge.amount;
            } else {
                premises.extend_from_slice(own);
            }
        }
    }
}
