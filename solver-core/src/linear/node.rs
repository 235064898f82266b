//! The relaxation at one node after another. Each solve starts from the point of the nearest
//! ancestor, goes in batches so that the engine can pause, and stops as soon as it is clear whether
//! the node reaches the cutoff.

use super::branching::{Branching, Guidance};
use super::cliques::Cliques;
use super::exact::{Combination, ReducedCosts};
use super::pdhg::{Estimate, Pdhg};
use super::program::{Program, Residual};
use super::sifting::{Point, WorkingSet};
use crate::cost::divide_up;
use crate::params::LinearParams;
use crate::proof::Id;
use crate::{Conflict, Cost, Lit, Parameters, State};

/// Decisions that move the point by no more than this need no new solve.
const SLIGHT_DRIFT: f32 = 0.1;
/// The points that are kept, which bounds memory in a long dive.
const ANCESTORS: usize = 64;

/// The point of a node on the way to the present one, without its zeros.
#[derive(Clone)]
struct Ancestor {
    /// The length of the trail there, and the level.
    trail: usize,
    level: u32,
    values: Vec<(u32, f32)>,
    prices: Vec<(u32, f32)>,
    weight: f32,
    bound: f64,
    branch: Option<Lit>,
}

impl Ancestor {
    fn value(&self, lit: Lit) -> f32 {
        let at = self.values.binary_search_by_key(&(lit.variable() as u32), |entry| entry.0);
        lit.share_of(at.map_or(0.0, |at| self.values[at].1))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The point belongs to a node that the search has left.
    Lost,
    /// It will do until the search has drifted from it.
    Solved,
    /// At `review` steps it next looks beyond the working set.
    Solving { steps: usize, review: usize },
}

#[derive(Clone)]
pub(crate) struct NodeSolver {
    pub(super) program: Program,
    residual: Residual,
    cliques: Cliques,
    working: WorkingSet,
    pdhg: Pdhg,
    point: Point,
    reduced: ReducedCosts,
    branching: Branching,
    params: LinearParams,
    /// The first is the root's, and stays.
    ancestors: Vec<Ancestor>,
    phase: Phase,
    /// How far the literals before `seen` on the trail have moved from the point.
    drift: f32,
    seen: usize,
    root_bound: Cost,
    /// For a proof, what is behind each of its prunings that still stands.
    pub combinations: Vec<Combination>,
}

impl NodeSolver {
    pub(super) fn new(program: Program) -> Self {
        let params = LinearParams::default();
        let values = program.costs.iter().map(|&cost| f32::from(cost < 0)).collect();
        Self {
            residual: Residual::default(),
            cliques: Cliques::new(&program),
            working: WorkingSet::new(&program),
            pdhg: Pdhg::new(&params),
            point: Point { values, prices: Vec::new() },
            reduced: ReducedCosts::default(),
            branching: Branching::new(Guidance::Prove, 0),
            params,
            ancestors: Vec::new(),
            phase: Phase::Lost,
            drift: 0.0,
            seen: 0,
            root_bound: divide_up(program.floor, program.scale),
            combinations: Vec::new(),
            program,
        }
    }

    pub fn keep_combinations(&mut self) {
        self.reduced.prices = Some(Vec::new());
    }

    pub(super) fn tune(&mut self, parameters: &Parameters) {
        self.params = parameters.linear;
        (self.pdhg, self.phase) = (Pdhg::new(&self.params), Phase::Lost);
    }

    /// A copy for another trail.
    pub(super) fn fork(&self, guidance: Guidance, seed: u64, parameters: &Parameters) -> Self {
        let (residual, branching) = (Residual::default(), Branching::new(guidance, seed));
        let mut copy = Self { residual, branching, seen: 0, ..self.clone() };
        copy.tune(parameters);
        copy
    }

    /// The bound without any decision.
    pub fn root_bound(&self) -> Cost {
        self.root_bound
    }

    pub fn has_root(&self) -> bool {
        !self.ancestors.is_empty()
    }

    pub fn root_value(&self, lit: Lit) -> Option<f32> {
        self.ancestors.first().filter(|_| self.program.has(lit)).map(|root| root.value(lit))
    }

    /// By row of the program, the prices that are not 0, in the program's units.
    pub(super) fn root_prices(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.ancestors.iter().take(1).flat_map(|root| &root.prices).map(|&(row, price)| {
            (row as usize, self.working.price(price, &self.program.rows.limits[row as usize]))
        })
    }

    /// Notes that the trail has been cut to this length, or that the cutoff has fallen.
    pub fn backtrack(&mut self, trail: usize) {
        self.ancestors.truncate(self.ancestors.partition_point(|node| node.trail <= trail));
        while self.combinations.pop_if(|last| last.trail.start >= trail).is_some() {}
        if self.residual.facts > Some(trail) {
            self.residual.facts = None;
        }
        (self.phase, self.seen) = (Phase::Lost, self.seen.min(trail));
    }

    pub fn decide(&mut self, state: &State) -> Option<Lit> {
        self.branching.decide(state)
    }

    /// Works on the present node for a moment. Returns whether to propagate and call it again
    /// before the next decision.
    pub fn advance(&mut self, state: &mut State) -> Result<bool, Conflict> {
        for &lit in state.trail[self.seen..].iter().filter(|&&lit| self.program.has(lit)) {
            self.drift += 1.0 - lit.share_of(self.point.values[lit.variable()]);
        }
        self.seen = state.trail.len();
        let stride = match self.branching.guidance {
            Guidance::Dive => self.params.dive_stride as f32 * self.branching.fractions as f32,
            Guidance::Prove => 0.0,
        };
        match self.phase {
            Phase::Solved if self.drift <= stride.max(SLIGHT_DRIFT) => return Ok(false),
            Phase::Solving { steps, review } => self.iterate(steps, review, state)?,
            _ => self.begin(state)?,
        }
        Ok(true)
    }

    fn begin(&mut self, state: &mut State) -> Result<(), Conflict> {
        let is_current = |facts| state.facts() <= facts + self.residual.columns.len() / 8;
        if !self.residual.facts.is_some_and(is_current) {
            self.residual = Residual::new(&self.program, state);
            state.stats.work += self.program.rows.terms.items() as u64 / 3;
        }
        self.point.prices.resize(self.program.rows.limits.len(), 0.0);
        if let Some(parent) = self.ancestors.last().filter(|_| self.phase == Phase::Lost) {
            self.point.values.fill(0.0);
            self.point.prices.fill(0.0);
            parent.values.iter().for_each(|&(at, value)| self.point.values[at as usize] = value);
            parent.prices.iter().for_each(|&(at, price)| self.point.prices[at as usize] = price);
            self.pdhg.weight = parent.weight;
        }
        self.price(state)?;
        self.load(state, if self.has_root() { self.params.warm_steps } else { 0 });
        self.phase = Phase::Solving { steps: 0, review: self.params.review };
        Ok(())
    }

    fn load(&mut self, state: &mut State, steps: usize) {
        let (programs, point) = ((&self.program, &self.residual), (&mut self.point, &self.reduced));
        self.pdhg.load(self.working.choose(programs, point, state, &self.params), steps);
        (self.seen, self.drift) = (state.trail.len(), 0.0);
    }

    /// Bounds the node by the present prices, and prunes.
    fn price(&mut self, state: &mut State) -> Result<(), Conflict> {
        let Self { program, residual, point, working, reduced, .. } = self;
        let prices = residual.numbers.iter().enumerate().filter_map(|(row, &number)| {
            let price = point.prices[number as usize];
            (price != 0.0).then(|| (row, working.price(price, &residual.rows.limits[row])))
        });
        reduced.compute((program, residual), prices, state);
        if state.level() == 0 {
            // Facts may rest on the cutoff.
            self.root_bound = self.root_bound.max(reduced.bound(program).min(state.cutoff()));
        }
        let before = state.trail.len();
        let result = reduced.prune((program, residual), state);
        if let Some(prices) = &reduced.prices
            && (result.is_err() || before < state.trail.len())
        {
            let (trail, prices) = (before..state.trail.len(), prices.clone());
            let fineness = reduced.fineness;
            self.combinations.push(Combination { trail, fineness, prices, id: Id::NONE });
        }
        result
    }

    fn iterate(&mut self, steps: usize, review: usize, state: &mut State) -> Result<(), Conflict> {
        let (params, steps) = (self.params, steps + self.params.batch);
        self.pdhg.run(params.batch, self.has_root());
        state.stats.work += ((params.batch + 2) * (self.pdhg.size() + 200) / 28) as u64;
        self.phase = Phase::Solving { steps, review };
        let seen = self.working.in_program_units(self.pdhg.estimate());
        let dearest = self.program.dearest_wanted(state.cutoff()) as f64;
        let is_last = steps
            >= match self.branching.guidance {
                _ if !self.has_root() => params.root_steps,
                Guidance::Dive => params.dive_steps,
                Guidance::Prove => params.node_steps,
            };
        let may_fail = seen.bound > dearest;
        if !(is_last || steps >= review || may_fail || self.suffices(&seen, dearest)) {
            return Ok(());
        }
        self.working.read(&self.pdhg, &self.residual, &mut self.point);
        self.price(state).inspect_err(|_| self.record_gain(dearest, state))?;
        if is_last {
            self.finish(state);
            return Ok(());
        }
        let unseen = self.look_beyond(&seen, state);
        let whole = Estimate {
            error: seen.error + unseen.error,
            violation: seen.violation.max(unseen.violation),
            ..unseen
        };
        let has_drifted = self.drift > SLIGHT_DRIFT;
        if self.suffices(&whole, dearest) && !has_drifted {
            self.finish(state);
            return Ok(());
        }
        // Loading is a restart, so it waits until the working set is what holds the solve back.
        if unseen.violation > seen.violation
            || 3.0 * unseen.error > seen.error
            || has_drifted
            || may_fail
        {
            self.load(state, steps);
        }
        self.phase = Phase::Solving { steps, review: steps + params.review.max(steps / 6) };
        Ok(())
    }

    /// The true bound, with the error and the violation that lie outside the working set. At the
    /// root that includes new cliques; further down they do not pay.
    fn look_beyond(&mut self, seen: &Estimate, state: &mut State) -> Estimate {
        if !self.has_root() {
            let point = (&self.point.values[..], &self.reduced.costs[..]);
            let margin = self.params.clique_margin as f32 + seen.violation;
            state.stats.work +=
                self.cliques.separate(&mut self.program, &self.residual.columns, point, margin);
            self.residual.catch_up(&self.program, state);
            self.point.prices.resize(self.program.rows.limits.len(), 0.0);
        }
        let bound = self.reduced.float_bound();
        let violation = self.working.unseen_violation(&self.residual, &self.point, state);
        Estimate { bound, error: (seen.bound - bound).max(0.0), violation }
    }

    /// Below the root, the error need only be small beside the way to the cutoff.
    fn suffices(&self, estimate: &Estimate, dearest: f64) -> bool {
        let (params, height) = (&self.params, estimate.bound - self.program.floor as f64);
        let (error, violation) = if self.has_root() {
            let room = (dearest - estimate.bound).min(params.widest_gap * height);
            (params.node_error * room, params.node_violation)
        } else {
            (params.root_error * height, params.root_violation)
        };
        estimate.error <= error.max(params.root_error * self.working.unit)
            && f64::from(estimate.violation) <= violation
    }

    fn record_gain(&mut self, bound: f64, state: &State) {
        if let Some(parent) = self.ancestors.last()
            && let Some(lit) = parent.branch.filter(|&lit| !state.is_open(lit))
        {
            let (lit, gain) =
                (lit.is(state.is_true(lit)), (bound - parent.bound) / self.working.unit);
            self.branching.record(lit, parent.value(lit), gain as f32);
        }
    }

    fn finish(&mut self, state: &mut State) {
        let bound = self.reduced.float_bound();
        self.record_gain(bound, state);
        let nonzero = |places: &[u32], all: &[f32]| -> Vec<(u32, f32)> {
            places.iter().map(|&at| (at, all[at as usize])).filter(|entry| entry.1 != 0.0).collect()
        };
        let values = nonzero(&self.residual.columns, &self.point.values);
        let prices = nonzero(&self.residual.numbers, &self.point.prices);
        let branch = self.branching.rank(&values, self.params.dive_noise as f32, state);
        state.stats.work += (self.residual.numbers.len() / 6 + 4 * values.len()) as u64;
        let (trail, level) = (if self.has_root() { state.trail.len() } else { 0 }, state.level());
        if self.ancestors.len() > 1 {
            self.ancestors.pop_if(|last| last.level == level);
        }
        if self.ancestors.len() >= ANCESTORS {
            self.ancestors.remove(ANCESTORS / 2);
        }
        let weight = self.pdhg.weight;
        self.ancestors.push(Ancestor { trail, level, values, prices, weight, bound, branch });
        (self.phase, self.drift, self.seen) = (Phase::Solved, 0.0, state.trail.len());
    }
}
