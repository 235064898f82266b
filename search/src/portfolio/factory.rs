//! Builds the workers that run on the engine, from parts that are made once, when first needed.

use std::sync::{Arc, OnceLock};

use matchday_core::portfolio::Turn;
use matchday_core::relaxation::LagrangianDual;
use matchday_core::workers::{
    CoreSearch, NeighbourhoodSearch, NogoodExchange, RisingSearch, TreeSearch,
};
use matchday_core::{Engine, Model};

use super::branching::options;
use crate::diagrams::TeamDecomposition;
use crate::encode::{DutyPrices, Encoding};
use crate::grid::Grid;
use crate::lns::ScheduleParts;
use crate::problem::{Constraint, ConstraintKind, Problem, Solution};
use crate::relaxation::{FixtureRelaxation, SubgradientWorker};
use crate::sweep::{SharedBounds, Sweep};
use crate::symmetry::Symmetry;
use crate::{BoxedWorker, Strategy};

/// The most edges in a team's diagram: for a sweep, and for bounds inside the engine's search.
const SWEEP_EDGES: usize = 100_000;
const ENGINE_EDGES: usize = 4_000;
/// Beyond this many open cells, teams' diagrams know only venues.
const MAX_DETAILED_CELLS: usize = 30_000;
/// A relaxation larger than this gives a bound, but is too slow for every node of a search.
const MAX_NODE_RELAXATION: usize = 60_000;
const STEPS_A_NODE: usize = 10;
/// Beyond this many (game, referee) arcs, the flow costs a search more than it prunes.
const MAX_FLOW_ARCS: usize = 1_000;

/// Each engine takes about 500 bytes a variable, so a large model gets few: the first tree search
/// always, more of those and neighbourhood search up to this size,
const MAX_FOR_IMPROVERS: usize = 300_000;
/// and the searches that only raise the bound up to this.
const MAX_FOR_BOUNDERS: usize = 80_000;

type Built<'a> = Option<BoxedWorker<'a>>;

pub(crate) struct WorkerFactory<'a> {
    pub problem: &'a Problem,
    pub grid: Grid,
    seed: u64,
    deterministic: bool,
    encoding: OnceLock<Option<Encoding>>,
    symmetry: OnceLock<Symmetry>,
    /// The model with structure and symmetry breaking, which all proving searches start from.
    proof: OnceLock<(Model, NogoodExchange)>,
    duty_prices: OnceLock<DutyPrices>,
    shared: OnceLock<Option<Arc<SharedBounds>>>,
}

impl<'a> WorkerFactory<'a> {
    pub fn new(problem: &'a Problem, seed: u64, deterministic: bool) -> Self {
        Self {
            problem,
            grid: Grid::new(problem),
            seed,
            deterministic,
            encoding: OnceLock::new(),
            symmetry: OnceLock::new(),
            proof: OnceLock::new(),
            duty_prices: OnceLock::new(),
            shared: OnceLock::new(),
        }
    }

    pub fn duties_cost_something(&self) -> bool {
        let soft_duties =
            |c: &Constraint| !c.is_hard() && matches!(c.kind, ConstraintKind::Duties { .. });
        !self.problem.costs.duties.is_empty() || self.problem.constraints.iter().any(soft_duties)
    }

    fn symmetry(&self) -> &Symmetry {
        self.symmetry.get_or_init(|| Symmetry::of(self.problem))
    }

    fn encoding(&self, turn: &mut Turn<'_, Solution>) -> Option<&Encoding> {
        let build = || Encoding::new(self.problem, &self.grid, &|| turn.interrupted());
        let encoding = self.encoding.get_or_init(build).as_ref()?;
        turn.spend(60 * encoding.model.size() as u64);
        Some(encoding).filter(|_| !turn.interrupted())
    }

    fn encoding_up_to(&self, variables: usize, turn: &mut Turn<'_, Solution>) -> Option<&Encoding> {
        self.encoding(turn).filter(|encoding| encoding.model.size() <= variables)
    }

    fn proof(&self, encoding: &Encoding) -> &(Model, NogoodExchange) {
        self.proof.get_or_init(|| {
            let mut model = encoding.model.clone();
            encoding.add_patterns(&mut model, self.problem, &self.grid);
            encoding.break_symmetry(&mut model, self.symmetry());
            let exchange = NogoodExchange::new(&model);
            (model, exchange)
        })
    }

    fn with_duty_costs(&self, encoding: &Encoding, base: &Model, priced: bool) -> Model {
        let mut model = base.clone();
        let prices = self.duty_prices.get().filter(|_| priced);
        encoding.add_duty_costs(&mut model, self.problem, prices.unwrap_or(&DutyPrices::NONE));
        model
    }

    fn engine(
        &self,
        encoding: &Encoding,
        model: &Model,
        strategy: Strategy,
        worker_index: usize,
    ) -> Engine {
        let seed = self.seed.wrapping_mul(1_000_003).wrapping_add(worker_index as u64);
        Engine::new(model, &options(self.problem, encoding, strategy).seed(seed))
    }

    fn tree_search(&'a self, encoding: &'a Encoding, engine: Engine, splits: bool) -> Built<'a> {
        let search = TreeSearch::new(engine, |state| encoding.decode(state));
        let search = search.near_best(|best| encoding.describe(best));
        Some(Box::new(match (self.deterministic, splits) {
            (true, _) => search,
            (false, false) => search.sharing(&self.proof(encoding).1),
            (false, true) => search.splitting(&self.proof(encoding).1),
        }))
    }

    /// Branch and bound. With `priced`, it uses the duty prices, which must have been set.
    pub fn tree(
        &'a self,
        turn: &mut Turn<'_, Solution>,
        (strategy, worker_index): (Strategy, usize),
        priced: bool,
        splits: bool,
    ) -> Built<'a> {
        let encoding = self
            .encoding_up_to(if worker_index == 0 { usize::MAX } else { MAX_FOR_IMPROVERS }, turn)?;
        let mut model = self.with_duty_costs(encoding, &self.proof(encoding).0, priced);
        if strategy != Strategy::QuickRestarts {
            encoding.add_matchings(&mut model, self.problem, &self.grid);
        }
        if strategy != Strategy::QuickRestarts
            && self.problem.games.len() * self.problem.referees <= MAX_FLOW_ARCS
        {
            encoding.add_referee_flow(&mut model, self.problem);
        }
        self.tree_search(encoding, self.engine(encoding, &model, strategy, worker_index), splits)
    }

    pub fn rising(&'a self, turn: &mut Turn<'_, Solution>, worker_index: usize) -> Built<'a> {
        let encoding = self.encoding_up_to(MAX_FOR_BOUNDERS, turn)?;
        let model = self.with_duty_costs(encoding, &self.proof(encoding).0, true);
        let engine = self.engine(encoding, &model, Strategy::QuickRestarts, worker_index);
        Some(Box::new(RisingSearch::new(engine, |state| encoding.decode(state))))
    }

    pub fn cores(&'a self, turn: &mut Turn<'_, Solution>, worker_index: usize) -> Built<'a> {
        let encoding = self.encoding_up_to(MAX_FOR_BOUNDERS, turn)?;
        let model = self.with_duty_costs(encoding, &self.proof(encoding).0, true);
        let options = options(self.problem, encoding, Strategy::QuickRestarts)
            .seed(self.seed.wrapping_add(worker_index as u64));
        Some(Box::new(CoreSearch::new(model, options, |state| encoding.decode(state))))
    }

    pub fn neighbourhoods(
        &'a self,
        turn: &mut Turn<'_, Solution>,
        worker_index: usize,
    ) -> Built<'a> {
        let encoding = self.encoding_up_to(MAX_FOR_IMPROVERS, turn)?;
        let model = self.with_duty_costs(encoding, &encoding.model, true);
        let engine = self.engine(encoding, &model, Strategy::Activity, worker_index);
        let parts = ScheduleParts::new(self.problem, encoding);
        Some(Box::new(NeighbourhoodSearch::new(
            engine,
            parts,
            self.seed ^ (worker_index as u64) << 32,
        )))
    }

    /// Prices the limits on duties, sets `duty_prices` and retires.
    pub fn price_duties(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        let Some(encoding) = self.encoding(turn).filter(|_| self.duties_cost_something()) else {
            self.duty_prices.get_or_init(|| DutyPrices::NONE);
            return None;
        };
        let decomposition = TeamDecomposition::empty(self.problem);
        let mut relaxation = FixtureRelaxation::new(&decomposition, None);
        let rows = relaxation.add_referees(self.problem, encoding, &decomposition);
        turn.spend(relaxation.relaxation.size() as u64);
        Some(Box::new(SubgradientWorker::new(
            LagrangianDual::new(relaxation.relaxation),
            10_000,
            move |prices| {
                self.duty_prices.get_or_init(|| rows.priced(&prices));
                None
            },
        )))
    }

    /// Prices the teams' seasons together with the duties, and then searches with that bound at
    /// every node, if it is small enough.
    pub fn price_seasons(
        &'a self,
        turn: &mut Turn<'_, Solution>,
        worker_index: usize,
    ) -> Built<'a> {
        let (problem, encoding) = (self.problem, self.encoding_up_to(MAX_FOR_BOUNDERS, turn)?);
        let needs_opponents = encoding.games.is_empty() || problem.costs.team_travel.is_some();
        let detailed = needs_opponents && self.grid.cells() <= MAX_DETAILED_CELLS;
        let decomposition = self.decomposition(turn, detailed, ENGINE_EDGES)?;
        let mut relaxation = FixtureRelaxation::new(&decomposition, Some(encoding));
        if !encoding.games.is_empty() {
            relaxation.add_referees(problem, encoding, &decomposition);
        }
        let size = relaxation.relaxation.size();
        Some(Box::new(SubgradientWorker::new(
            LagrangianDual::new(relaxation.relaxation),
            5_000,
            move |prices| {
                let mut model = (size <= MAX_NODE_RELAXATION)
                    .then(|| self.with_duty_costs(encoding, &self.proof(encoding).0, false))?;
                model.bound_by(prices, STEPS_A_NODE);
                self.tree_search(
                    encoding,
                    self.engine(encoding, &model, Strategy::QuickRestarts, worker_index),
                    false,
                )
            },
        )))
    }

    fn decomposition(
        &self,
        turn: &mut Turn<'_, Solution>,
        detailed: bool,
        max_edges: usize,
    ) -> Option<TeamDecomposition> {
        let decomposition = TeamDecomposition::new(
            (self.problem, &self.grid, self.symmetry()),
            detailed,
            max_edges,
            &|| turn.interrupted(),
        )?;
        turn.spend(3 * decomposition.work as u64);
        Some(decomposition)
    }

    /// Prices the teams' seasons in full detail, sets `shared` and retires.
    pub fn price_sweep(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        let decomposition = self.decomposition(turn, true, SWEEP_EDGES)?;
        let mut relaxation = FixtureRelaxation::new(&decomposition, None);
        let steps = (200_000_000 / relaxation.relaxation.size().max(1)).clamp(300, 1_500);
        let prices = LagrangianDual::new(std::mem::take(&mut relaxation.relaxation));
        Some(Box::new(SubgradientWorker::new(prices, steps, move |prices| {
            self.shared.get_or_init(|| {
                SharedBounds::new(self.problem, &decomposition, &relaxation, &prices).map(Arc::new)
            });
            None
        })))
    }

    pub fn sweep(&'a self) -> Built<'a> {
        Some(Box::new(Sweep::new(self.problem, Arc::clone(self.shared.get()?.as_ref()?))))
    }
}
