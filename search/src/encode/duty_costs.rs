//! Reparametrisation by Lagrange multipliers, the equivalence-preserving transformation of soft arc
//! consistency (Cooper et al., 2010): the costs of duties, rewritten so that the objective shows
//! its own lower bound.
//!
//! Each priced limit becomes an equation with a slack, and that equation, times its price, is added
//! to the objective. This changes no solution's cost, whatever the prices. But with good prices
//! what remains is a large constant and weights that are all positive: on duties dearer than their
//! game's best, and on slack. Plain propagation then prunes like the relaxation, and nogoods can
//! speak of slack.

use matchday_core::{Cost, Lit, Model};

use super::counts::{Terms, integer, negated};
use super::{Encoding, MAX_TOTAL_WEIGHT};
use crate::problem::{Limits, Problem};

/// Prices in units of `1 / scale`: positive on a maximum, negative on a minimum.
pub(crate) struct DutyPrices {
    pub scale: Cost,
    /// For each count of each of [`Encoding::duty_limits`].
    pub duties: Vec<Cost>,
    /// For each of [`Encoding::hosting_limits`].
    pub hosting: Vec<Cost>,
}

impl DutyPrices {
    const NONE: Self = Self { scale: 1, duties: Vec::new(), hosting: Vec::new() };
}

impl Encoding {
    /// The finest scale of prices that leaves room in the objective.
    pub fn finest_scale(&self, problem: &Problem) -> Cost {
        let dearest = problem.costs.duties.values().flatten().max().map_or(0, |&cost| cost);
        let duties = dearest.saturating_mul((2 * self.games.len() * problem.referees) as Cost);
        let total = duties.saturating_add(self.model.total_weight()).max(1);
        (MAX_TOTAL_WEIGHT / 4 / total).clamp(1, self.params.prices.engine_scale)
    }

    /// A copy of `base` with the costs of duties: priced if that fits in the objective, and `None`
    /// if not even the plain costs do.
    pub fn with_duty_costs(
        &self,
        base: &Model,
        problem: &Problem,
        prices: Option<&DutyPrices>,
    ) -> Option<Model> {
        prices.into_iter().chain([&DutyPrices::NONE]).find_map(|prices| {
            let mut model = base.clone();
            self.add_duty_costs(&mut model, problem, prices);
            Some(model).filter(|model| model.total_weight() < MAX_TOTAL_WEIGHT)
        })
    }

    fn add_duty_costs(&self, model: &mut Model, problem: &Problem, prices: &DutyPrices) {
        model.refine_costs(prices.scale);
        let by_referee = |pair| {
            (0..problem.referees).map(|r| problem.costs.duty(r, pair) * prices.scale).collect()
        };
        // By game, side and referee.
        let mut costs: Vec<Vec<Vec<Cost>>> = self
            .games
            .iter()
            .map(|game| game.sides.iter().map(|side| by_referee(side.0)).collect())
            .collect();
        let counts = self
            .duty_limits
            .iter()
            .flat_map(|limit| limit.counts.iter().map(move |count| (limit, count)));
        for ((limit, (referee, violations)), &price) in
            counts.zip(&prices.duties).filter(|(_, price)| **price != 0)
        {
            let mut worked = Vec::new();
            for &(number, condition) in &limit.games {
                let game = &self.games[number];
                worked.push(model.all([self.works(game, *referee), condition]));
                let sides = game
                    .sides
                    .iter()
                    .zip(&mut costs[number])
                    .filter(|(side, _)| [side.1, Lit::TRUE].contains(&condition));
                sides.for_each(|(_, costs)| costs[*referee] += price);
            }
            self.price_slack(
                model,
                &worked,
                (limit.limits, price),
                &violations[usize::from(price > 0)],
            );
        }
        let mut hosting = vec![0; self.teams];
        for (&(team, limits), &price) in
            self.hosting_limits.iter().zip(&prices.hosting).filter(|(_, price)| **price != 0)
        {
            let sides =
                self.games.iter().flat_map(|game| &game.sides).filter(|side| side.0.0 == team);
            self.price_slack(
                model,
                &sides.map(|side| side.1).collect::<Vec<_>>(),
                (limits, price),
                &[],
            );
            hosting[team] = price;
        }
        for (game, costs) in self.games.iter().zip(costs) {
            for (&(pair, side), costs) in game.sides.iter().zip(costs) {
                let mut ranked = costs.clone();
                ranked.sort_unstable();
                ranked.truncate(game.crew_size);
                model.cost(hosting[pair.0] + ranked.iter().sum::<Cost>(), side);
                // The side has paid for its cheapest crew. A referee dearer than all of that crew adds
                // the difference by working, and a cheaper one by not working.
                let Some(&marginal) = ranked.last() else { continue };
                for (referee, cost) in
                    costs.into_iter().enumerate().filter(|&(_, cost)| cost != marginal)
                {
                    let departs = model.all([self.works(game, referee).is(cost > marginal), side]);
                    model.cost((cost - marginal).abs(), departs);
                }
            }
        }
    }

    /// For a maximum, `count + slack − violation − max = 0`. This requires that, and adds `price` times
    /// each of its terms but `count` to the objective, since the caller has put `price` on each
    /// counted duty. For a minimum the price is negative, and slack and violation change sign.
    fn price_slack(
        &self,
        model: &mut Model,
        counted: &[Lit],
        (limits, price): (Limits, Cost),
        violation: &[(Cost, Lit)],
    ) {
        let (sign, limit) =
            if price > 0 { (1, limits.max as Cost) } else { (-1, limits.min as Cost) };
        let room = if price > 0 { limit } else { counted.len() as Cost - limit };
        // A violation larger than need be is never part of a cheapest solution, so this much will do.
        let slack = integer(model, room, self.params.encoding.unary);
        let difference: Terms = slack.into_iter().chain(negated(violation)).collect();
        let equation: Terms =
            counted.iter().map(|&lit| (sign, lit)).chain(difference.iter().copied()).collect();
        model.sum_at_most(equation.iter().copied(), sign * limit);
        model.sum_at_least(equation, sign * limit);
        model.cost(-price * limit, Lit::TRUE);
        difference.into_iter().for_each(|(weight, lit)| model.cost(price.abs() * weight, lit));
    }
}
