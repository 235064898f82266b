//! Reparametrisation by the relaxation's prices, the equivalence-preserving transformation of soft arc
//! consistency (Cooper et al., 2010): the objective, rewritten so that it shows its own lower bound.
//!
//! Each priced row becomes an equation with a slack, and that equation, times its price, is added to
//! the objective. This changes no solution's cost, whatever the prices. But with good prices what
//! remains is a large constant and the reduced costs. Plain propagation then prunes by them, with no
//! solve at any node, and nogoods can speak of slack.

use super::LinearRelaxation;
use super::program::{Program, reach};
use crate::{Cost, Lit, Model};

/// The scaled costs stay below this, and so does all that the prices add.
const HEADROOM: Cost = 1 << 56;

impl LinearRelaxation {
    /// Rewrites the objective of `model`, which is the relaxation's own or that with more constraints.
    /// Prices are rounded to `1 / finest` of a cost, and a slack of up to `unary` gets a literal for
    /// each unit.
    #[doc(hidden)]
    pub fn reprice(&self, model: &mut Model, finest: Cost, unary: Cost) {
        let rows = &self.root.program.rows;
        let Some((prices, fineness)) = self.whole_prices(finest, model.total_weight()) else {
            return;
        };
        model.refine_costs(fineness);
        for (row, price) in prices.into_iter().enumerate().filter(|entry| entry.1 != 0) {
            let [min, max] = rows.limits[row].range;
            let on_literal =
                |&(at, weight): &(u32, i32)| (weight.into(), Lit::positive(at as usize));
            let mut terms: Vec<(Cost, Lit)> = rows.terms[row].iter().map(on_literal).collect();
            terms.push((-if price > 0 { max } else { min }, Lit::TRUE));
            if min < max {
                let slack = model.integer(max - min, unary);
                terms.extend(slack.into_iter().map(|(weight, lit)| (price.signum() * weight, lit)));
                model.sum_at_most(terms.iter().copied(), 0);
                model.sum_at_least(terms.iter().copied(), 0);
            }
            terms.into_iter().for_each(|(weight, lit)| model.cost(price * weight, lit));
        }
        model.merge_costs();
    }

    /// By row, its price in units of `1 / fineness`; and that fineness. `None` if there is no room.
    pub(super) fn whole_prices(
        &self,
        finest: Cost,
        total_weight: Cost,
    ) -> Option<(Vec<Cost>, Cost)> {
        let (program, rows) = (&self.root.program, &self.root.program.rows);
        let weigh =
            |(row, price): (usize, f64)| price.abs() * (4 * rows.limits[row].span + 2) as f64;
        let priced = self.root.root_prices().map(weigh).sum::<f64>() as Cost;
        let fineness = finest.min(HEADROOM / total_weight.max(priced).max(1));
        if fineness == 0 {
            return None;
        }
        let mut prices = vec![0; rows.limits.len()];
        for (row, price) in self.root.root_prices() {
            prices[row] = (price * fineness as f64).round() as Cost;
        }
        sharpen(program, fineness, &mut prices);
        Some((prices, fineness))
    }
}

/// Moves the price of each choice of so many literals until the dearest of the cheapest choice costs
/// nothing. That never lowers the bound, and each other literal then bears all that it would add.
fn sharpen(program: &Program, fineness: Cost, prices: &mut [Cost]) {
    let rows = &program.rows;
    let mut costs: Vec<Cost> = program.costs.iter().map(|cost| cost * fineness).collect();
    let add = |costs: &mut [Cost], row: usize, price: Cost| {
        rows.terms[row]
            .iter()
            .for_each(|&(at, weight)| costs[at as usize] += price * Cost::from(weight));
    };
    prices.iter().enumerate().for_each(|(row, &price)| add(&mut costs, row, price));
    let mut room = HEADROOM;
    for (row, (terms, limits)) in rows.terms.iter().zip(&rows.limits).enumerate() {
        let ([min, max], span) = (limits.range, limits.span);
        let chosen = max - reach(terms)[0];
        if min == max && span == terms.len() as Cost && (1..=span).contains(&chosen) {
            let mut own: Vec<Cost> =
                terms.iter().map(|&(at, sign)| costs[at as usize] * Cost::from(sign)).collect();
            let change = -*own.select_nth_unstable(chosen as usize - 1).1;
            if change.abs() <= room / (2 * span) {
                room -= change.abs() * 2 * span;
                prices[row] += change;
                add(&mut costs, row, change);
            }
        }
    }
}
