//! The regular constraint (Pesant, 2004): a sequence of variables spells a path of a diagram. It
//! makes several rules on one sequence arc consistent together.

use crate::diagram::explain::{Arc, DiagramExplainer, NO_PATH, ends};
use crate::{
    Conflict, Context, Definition, Diagram, IntVar, Lit, Model, Past, Propagator, Watches,
};

impl Model {
    /// Requires the values of `vars` to be accepted by an automaton that starts in `start`, and
    /// goes by `next(state, value)`, which rejects with `None`.
    pub fn automaton(
        &mut self,
        vars: &[IntVar],
        start: u64,
        next: impl Fn(u64, usize) -> Option<u64>,
        accepts: impl Fn(u64) -> bool,
    ) {
        let any =
            Diagram::unconstrained(vars.iter().map(|&var| 0..self.literals(var).len() as u32));
        let step = |layer: usize, state, value: u32| {
            let state = next(state, value as usize)?;
            (layer + 1 < vars.len() || accepts(state)).then_some((state, 0))
        };
        match any.refined(start, step, usize::MAX) {
            Some(diagram) if !vars.is_empty() || accepts(start) => self.path(vars, &diagram),
            _ => self.clause(&[]),
        }
    }

    /// Requires the values of `vars` to be the labels of a path of `diagram`. Its costs are ignored.
    ///
    /// # Panics
    /// If there is not one variable for each layer.
    pub fn path(&mut self, vars: &[IntVar], diagram: &Diagram) {
        assert_eq!(vars.len(), diagram.layers().len(), "Model::path needs one variable a layer");
        if diagram.cheapest().is_none() {
            return self.clause(&[]);
        }
        let (mut lits, mut firsts) = (Vec::new(), Vec::new());
        for &var in vars {
            firsts.push(lits.len() as u32);
            lits.extend(self.literals(var));
        }
        // A literal may stand in several layers, so a pruning is about one layer's copy of it.
        let arcs: Vec<Arc> = (diagram.numbered_from(0))
            .filter(|(layer, edge)| (edge.label as usize) < self.literals(vars[*layer]).len())
            .map(|(layer, edge)| {
                let choice = firsts[layer] + edge.label;
                Arc { from: edge.from, to: edge.to, lit: lits[choice as usize], choice, cost: 0 }
            })
            .collect();
        let Some((_, last)) = diagram.numbered_from(0).last() else { return };
        let nodes = last.to as usize + 1;
        if arcs.is_empty() || ends(&arcs) != (0, nodes - 1) {
            return self.clause(&[]);
        }
        self.propagator(Regular {
            prices: vec![0; lits.len()],
            supported: vec![false; lits.len()],
            lits,
            arcs,
            reached: vec![false; nodes],
            finishes: vec![false; nodes],
            explainer: DiagramExplainer::new(nodes),
        });
    }
}

#[derive(Clone)]
struct Regular {
    lits: Vec<Lit>,
    arcs: Vec<Arc>,
    /// All 0, but for the choice that is being explained.
    prices: Vec<i64>,
    supported: Vec<bool>,
    reached: Vec<bool>,
    finishes: Vec<bool>,
    explainer: DiagramExplainer,
}

impl Propagator for Regular {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.lits.iter().for_each(|&lit| watches.when_true(!lit, 0));
    }

    /// A path as a unit of flow, on which unit propagation prunes as much as it does itself.
    fn define(&self, definition: &mut Definition<'_>) -> bool {
        let (source, sink) = ends(&self.arcs);
        let mut departures = vec![Vec::new(); sink + 1];
        let mut takers: Vec<_> = self.lits.iter().map(|&lit| vec![(-1, lit)]).collect();
        let nodes = (source + 1..sink).map(|_| definition.bool_var());
        let nodes: Vec<Lit> = [Lit::TRUE].into_iter().chain(nodes).chain([Lit::TRUE]).collect();
        let mut arrivals = departures.clone();
        for arc in &self.arcs {
            let taken = (1, definition.bool_var());
            departures[arc.from as usize].push(taken);
            arrivals[arc.to as usize].push(taken);
            takers[arc.choice as usize].push(taken);
        }
        let through = (source..sink).map(|node| (&departures[node], nodes[node]));
        let through = through.chain((source + 1..=sink).map(|node| (&arrivals[node], nodes[node])));
        for terms in through.map(|(arcs, node)| [arcs, &[(-1, node)][..]].concat()).chain(takers) {
            definition.sum_at_least(terms.iter().copied(), 0);
            definition.sum_at_most(terms, 0);
        }
        true
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        context.spend(self.arcs.len() / 3);
        let (source, sink) = ends(&self.arcs);
        self.reached.fill(false);
        self.finishes.fill(false);
        self.supported.fill(false);
        self.reached[source] = true;
        for arc in &self.arcs {
            self.reached[arc.to as usize] |=
                self.reached[arc.from as usize] & !context.is_false(arc.lit);
        }
        if !self.reached[sink] {
            return context.set_lazily(Lit::FALSE, 0);
        }
        self.finishes[sink] = true;
        for arc in self.arcs.iter().rev() {
            let leads_on = self.finishes[arc.to as usize] & !context.is_false(arc.lit);
            self.finishes[arc.from as usize] |= leads_on;
            self.supported[arc.choice as usize] |= leads_on & self.reached[arc.from as usize];
        }
        for (choice, &lit) in self.lits.iter().enumerate() {
            if !self.supported[choice] {
                context.set_lazily(!lit, choice as u32 + 1)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, past: &Past<'_>, _: Lit, token: u32, premises: &mut Vec<Lit>) {
        // With the pruned choice at -1, "no path takes it" reads "no path is shorter than 0".
        let pruned = (token as usize).checked_sub(1);
        let target = pruned.map_or(NO_PATH, |_| 0);
        pruned.inspect(|&choice| self.prices[choice] = -1);
        self.explainer.shortest(past, &self.arcs, &self.prices, None);
        self.explainer.explain(past, (&self.arcs, &self.prices, None), target, premises);
        self.explainer.forget();
        pruned.inspect(|&choice| self.prices[choice] = 0);
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use crate::engine::tests::{Case, audit};

    #[test]
    fn automaton_matches_brute_force() {
        audit(true, |random, model, vars| {
            let table: Vec<u64> = (0..4 * 8).map(|_| random.random_range(0..5)).collect();
            let next = move |state: u64, value: usize| {
                Some(table[state as usize * 8 + value]).filter(|&state| state < 4)
            };
            model.automaton(vars, 0, &next, |state| state != 1);
            Case::feasible_if(move |values| {
                values
                    .iter()
                    .try_fold(0, |state, &value| next(state, value))
                    .is_some_and(|s| s != 1)
            })
        });
    }
}
