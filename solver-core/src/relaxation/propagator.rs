//! Lagrangian cost-based filtering (Sellmann, 2004): the relaxation inside the search. It improves
//! the multipliers at each node, fails at the cutoff, and removes the literals whose cheapest paths
//! would reach it, so that the bound rises as the search goes down.

use super::LagrangianDual;
use crate::diagram::explain::{DiagramExplainer, NO_PATH, ends};
use crate::snapshots::Snapshots;
use crate::{Conflict, Context, Cost, Lit, Model, Past, Priority, Propagator, Watches};

impl Model {
    /// Bounds the objective by a relaxation, with up to `steps` steps towards better prices at each
    /// node of the search.
    #[doc(hidden)]
    pub fn bound_by(&mut self, prices: LagrangianDual, steps: usize) {
        if prices.subproblem.impossible {
            return self.clause(&[]);
        }
        let nodes = prices.subproblem.to_go.len();
        let mut lits = prices.subproblem.lits.clone();
        lits.sort_unstable();
        lits.dedup();
        let slot_of = prices
            .subproblem
            .lits
            .iter()
            .map(|lit| lits.partition_point(|l| l < lit) as u32)
            .collect();
        self.propagator(LagrangianBound {
            root_prices: prices.best.clone(),
            through: vec![NO_PATH; lits.len()],
            rise: vec![0; lits.len()],
            lits,
            slot_of,
            touched: Vec::new(),
            so_far: vec![0; nodes],
            minima: Vec::new(),
            prices,
            steps,
            explainer: DiagramExplainer::new(nodes),
            snapshots: Snapshots::default(),
        });
    }
}

#[derive(Clone)]
struct LagrangianBound {
    prices: LagrangianDual,
    root_prices: Vec<Cost>,
    steps: usize,
    /// The distinct literals, and by choice the place of its own.
    lits: Vec<Lit>,
    slot_of: Vec<u32>,
    /// By literal: the shortest path through it in one block, and its extra cost over all blocks.
    through: Vec<Cost>,
    rise: Vec<Cost>,
    touched: Vec<u32>,
    so_far: Vec<Cost>,
    minima: Vec<(Cost, Option<Lit>)>,
    explainer: DiagramExplainer,
    /// Each is the threshold and the prices.
    snapshots: Snapshots,
}

impl LagrangianBound {
    fn snapshot(&mut self, context: &Context<'_>, threshold: Cost) -> u32 {
        self.snapshots
            .take(context, [threshold].into_iter().chain(self.prices.best.iter().copied()))
    }

    /// Sets `rise` from the last evaluation. A literal on no open path rises without limit.
    fn measure_rises(&mut self, context: &Context<'_>) {
        let subproblem = &self.prices.subproblem;
        self.rise.fill(0);
        self.so_far.fill(NO_PATH);
        for arcs in subproblem.blocks.iter() {
            let source = ends(arcs).0;
            self.so_far[source] = 0;
            for arc in arcs.iter().filter(|arc| !context.is_false(arc.lit)) {
                let slot = self.slot_of[arc.choice as usize];
                let through = &mut self.through[slot as usize];
                if *through == NO_PATH {
                    *through -= 1;
                    self.touched.push(slot);
                }
                let (before, after) =
                    (self.so_far[arc.from as usize], subproblem.to_go[arc.to as usize]);
                if before < NO_PATH && after < NO_PATH {
                    let length =
                        before + arc.cost + subproblem.choice_multipliers[arc.choice as usize];
                    self.so_far[arc.to as usize] = self.so_far[arc.to as usize].min(length);
                    *through = (*through).min(length + after);
                }
            }
            for slot in self.touched.drain(..).map(|slot| slot as usize) {
                let extra =
                    std::mem::replace(&mut self.through[slot], NO_PATH) - subproblem.to_go[source];
                self.rise[slot] = self.rise[slot].saturating_add(extra);
            }
        }
    }
}

impl Propagator for LagrangianBound {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.lits.iter().for_each(|&lit| watches.when_true(!lit, 0));
        watches.when_cutoff_falls();
    }

    fn priority(&self) -> Priority {
        Priority::Last
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        let threshold = self.prices.subproblem.threshold(context.cutoff());
        context.spend(self.prices.subproblem.blocks.items() / 2);
        if !self.prices.subproblem.restrict(|lit| context.is_false(lit)) {
            let token = self.snapshot(context, threshold);
            return context.set_lazily(Lit::FALSE, token);
        }
        if context.level() == 0 {
            self.prices.best.clone_from(&self.root_prices);
        }
        self.prices.restart();
        self.prices.step_length = self.prices.params.first_step;
        let target = threshold
            + self.prices.subproblem.scale
            + (threshold - self.prices.value) / self.prices.params.overshoot_divisor;
        let mut steps = 0;
        while steps < self.steps && self.prices.value <= threshold {
            self.prices.step(target);
            steps += 1;
        }
        context.spend((steps + 2) * self.prices.subproblem.step_work);
        if context.level() == 0 {
            self.root_prices.clone_from(&self.prices.best);
        }
        let room = threshold - self.prices.value;
        if room < 0 {
            let token = self.snapshot(context, threshold);
            return context.set_lazily(Lit::FALSE, token);
        }
        if steps > 0 {
            self.prices.subproblem.evaluate(&self.prices.best);
        }
        self.measure_rises(context);
        let mut token = None;
        for slot in 0..self.lits.len() {
            if self.rise[slot] > room && context.is_open(self.lits[slot]) {
                let token = *token.get_or_insert_with(|| self.snapshot(context, threshold));
                context.set_lazily(!self.lits[slot], token)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, past: &Past<'_>, lit: Lit, token: u32, premises: &mut Vec<Lit>) {
        let (numbers, subproblem) = (self.snapshots.get(token), &mut self.prices.subproblem);
        let (threshold, prices) = (numbers[0], &numbers[1..]);
        for choice in 0..subproblem.choice_multipliers.len() {
            subproblem.choice_multipliers[choice] = subproblem.choice_multiplier(choice, prices);
        }
        let mut spare = subproblem.base(prices) - threshold - 1;
        self.minima.clear();
        for arcs in subproblem.blocks.iter() {
            let forced =
                Some(!lit).filter(|&own| own != Lit::TRUE && arcs.iter().any(|arc| arc.lit == own));
            let shortest =
                self.explainer.shortest(past, arcs, &subproblem.choice_multipliers, forced);
            if shortest == NO_PATH {
                self.explainer.explain(
                    past,
                    (arcs, &subproblem.choice_multipliers, forced),
                    NO_PATH,
                    premises,
                );
                return self.explainer.forget();
            }
            spare += shortest;
            self.minima.push((shortest, forced));
        }
        debug_assert!(spare >= 0, "the bound does not justify the pruning");
        for (arcs, &(shortest, forced)) in subproblem.blocks.iter().zip(&self.minima) {
            let target = shortest - spare;
            spare = self
                .explainer
                .explain(past, (arcs, &subproblem.choice_multipliers, forced), target, premises)
                .min(shortest)
                - target;
        }
        self.explainer.forget();
    }
}
