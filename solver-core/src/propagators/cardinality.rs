//! The global cardinality constraint with costs (Régin, 2002): a min-cost flow bounds the
//! objective, and its reduced costs prune. It sees that cheap values run out, which no sum of the
//! items' own costs does.

use std::ops::RangeInclusive;

use super::flow::Flow;
use crate::snapshots::Snapshots;
use crate::{
    Conflict, Context, Cost, Definition, Lit, Model, Past, Priority, Propagator, SetVar, Watches,
};

impl Model {
    /// Requires each set in `items` to have the size given with it, and each value `v` to be in a
    /// number of the sets that lies in `loads[v]`.
    ///
    /// The [costs](Model::cost) on the sets' members are bounded together with these limits. For an
    /// integer variable, pass the [set of](Model::set_of) its literals, with size 1.
    ///
    /// # Panics
    /// If a set does not have one value for each of `loads`.
    pub fn cardinality(&mut self, items: &[(SetVar, usize)], loads: &[RangeInclusive<usize>]) {
        let members: Vec<Vec<Lit>> =
            items.iter().map(|item| self.members(item.0).to_vec()).collect();
        for (lits, &(_, size)) in members.iter().zip(items) {
            assert_eq!(lits.len(), loads.len(), "Model::cardinality needs one load for each value");
            self.count(lits, size..=size);
        }
        for (value, load) in loads.iter().enumerate() {
            self.count(&members.iter().map(|lits| lits[value]).collect::<Vec<_>>(), load.clone());
        }
        let members = members.concat();
        let mut open: Vec<usize> =
            members.iter().map(|lit| lit.variable()).filter(|&v| v > 0).collect();
        open.sort_unstable();
        // The flow would count the cost of a shared literal twice; the counts above are enough.
        if open.windows(2).any(|two| two[0] == two[1]) || loads.iter().any(|load| load.is_empty()) {
            return;
        }
        let limit = |count: usize| count.min(items.len()) as Cost;
        self.propagator(Cardinality {
            items: items.to_vec(),
            members,
            flow: Flow::new(
                items.len(),
                loads.iter().map(|l| (limit(*l.start()), limit(*l.end()))),
            ),
            thresholds: vec![0; items.len()],
            snapshots: Snapshots::default(),
        });
    }
}

#[derive(Clone)]
struct Cardinality {
    items: Vec<(SetVar, usize)>,
    /// By item and value.
    members: Vec<Lit>,
    flow: Flow,
    /// By item, the priced cost of its dearest pick.
    thresholds: Vec<Cost>,
    /// Each is the cost incurred, the prices and the thresholds.
    snapshots: Snapshots,
}

impl Cardinality {
    fn load(&mut self, context: &Context<'_>) {
        self.flow.clear();
        for &(set, size) in &self.items {
            let lits = context.members(set);
            let mut wanted = size;
            for value in context.possible(set).values().filter(|&v| context.is_true(lits[v])) {
                self.flow.bins[value].load += 1;
                wanted -= 1;
            }
            let open = context.possible(set).values().filter(|&value| context.is_open(lits[value]));
            self.flow.add_item(wanted, open.map(|value| (value, context.weight(lits[value]))));
        }
    }

    /// The decisions that hold more in the reached bins than the limits allow.
    fn blame_cut(&self, context: &Context<'_>) -> Vec<Lit> {
        let (reached, mut premises) = (&self.flow.reached, Vec::new());
        for (item, lits) in self.members.chunks(self.flow.bins.len()).enumerate() {
            let confined =
                (0..lits.len()).any(|bin| reached[bin] && self.flow.is_picked(item, bin));
            let blamed = (0..lits.len()).filter(|&bin| reached[bin] != confined);
            premises.extend(
                blamed.map(|bin| lits[bin].is(!confined)).filter(|&lit| context.is_true(lit)),
            );
        }
        premises
    }

    fn snapshot(&mut self, context: &Context<'_>, incurred: Cost) -> u32 {
        let prices = self.flow.bins.iter().map(|bin| bin.price);
        self.snapshots.take(
            context,
            [incurred].into_iter().chain(prices).chain(self.thresholds.iter().copied()),
        )
    }
}

impl Propagator for Cardinality {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.items.iter().for_each(|&(set, _)| watches.when_changed(set, 0));
        watches.when_cutoff_falls();
    }

    /// The counts that were posted with it say as much. Its steps are sums of them.
    fn define(&self, _: &mut Definition<'_>) -> bool {
        true
    }

    fn priority(&self) -> Priority {
        Priority::Costly
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        self.load(context);
        let feasible = self.flow.balance();
        context.spend(std::mem::take(&mut self.flow.work));
        if !feasible {
            return Err(context.fail(&self.blame_cut(context)));
        }
        let (incurred, mut bound) = (context.incurred(), context.incurred());
        for (item, arcs) in self.flow.arcs.iter().enumerate() {
            let picks = arcs.iter().filter(|&&(bin, _)| self.flow.is_picked(item, bin));
            bound += picks.clone().map(|(_, cost)| cost).sum::<Cost>();
            let dearest = picks.map(|&(bin, cost)| cost + self.flow.bins[bin].price).max();
            self.thresholds[item] = dearest.unwrap_or(Cost::MIN);
        }
        let room = context.limit() - bound;
        if room <= 0 {
            let token = self.snapshot(context, incurred);
            return context.set_lazily(Lit::FALSE, token);
        }
        let mut token = None;
        for item in 0..self.items.len() {
            for at in 0..self.flow.arcs[item].len() {
                let (bin, cost) = self.flow.arcs[item][at];
                if (cost + self.flow.bins[bin].price).saturating_sub(self.thresholds[item]) >= room
                {
                    let token = *token.get_or_insert_with(|| self.snapshot(context, incurred));
                    context.set_lazily(!self.members[item * self.flow.bins.len() + bin], token)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, past: &Past<'_>, _: Lit, token: u32, premises: &mut Vec<Lit>) {
        let numbers = self.snapshots.get(token);
        let (prices, thresholds) = numbers[1..].split_at(self.flow.bins.len());
        past.state.explain_cost(past.position, numbers[0], premises);
        for (lits, &threshold) in self.members.chunks(prices.len().max(1)).zip(thresholds) {
            for (&lit, price) in lits.iter().zip(prices) {
                let priced = past.state.weight(lit) + price;
                if priced != threshold && past.was_true(lit.is(priced > threshold)) {
                    premises.push(lit.is(priced > threshold));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use crate::engine::tests::{Case, audit, magnitude};

    #[test]
    fn matches_brute_force() {
        audit(false, |random, model, vars| {
            let mut range = || {
                let min = random.random_range(0..5usize) / 3;
                min..=min + random.random_range(0..3)
            };
            let loads: Vec<_> = (0..6).map(|_| range()).collect();
            let unit = magnitude(random);
            let costs: Vec<i64> =
                (0..6 * vars.len()).map(|_| unit * random.random_range(-3..9)).collect();
            let mut items = Vec::new();
            for (&var, costs) in vars.iter().zip(costs.chunks(6)) {
                let lits: Vec<_> = (0..6).map(|value| model.equals(var, value)).collect();
                lits.iter().zip(costs).for_each(|(&lit, &cost)| model.cost(cost, lit));
                items.push((model.set_of(&lits), 1));
            }
            model.cardinality(&items, &loads);
            Case::costing(move |values| {
                let load = |value| values.iter().filter(|&&taken| taken == value).count();
                let cost =
                    values.iter().enumerate().map(|(var, value)| costs[6 * var + value]).sum();
                (0..6).all(|value| loads[value].contains(&load(value))).then_some(cost)
            })
        });
    }
}
