//! Lazy construction of the workers, from parts that are made once, when first needed. An easy
//! league is solved before most of them are built, and so does not pay for them.

use std::sync::{Arc, OnceLock};

use matchday_core::portfolio::{Deferred, Portfolio, Turn};
use matchday_core::relaxation::{LagrangianDual, Relaxation};
use matchday_core::workers::{
    CoreSearch, DivingSearch, NeighbourhoodSearch, NogoodExchange, RisingSearch, TreeSearch,
};
use matchday_core::{Cost, Engine, Guidance, INFINITE, LinearRelaxation, Model, Options, Restarts};

use super::branching;
use super::policy::{self, Features};
use super::share::Rationed;
use super::spec::{WorkerKind, WorkerSpec};
use crate::anneal::Task;
use crate::diagrams::TeamDecomposition;
use crate::encode::Encoding;
use crate::grid::Grid;
use crate::lns::ScheduleParts;
use crate::params::{Parameters, SearchParams};
use crate::problem::{ConstraintKind, Problem, Solution};
use crate::relaxation::{
    FixtureRelaxation, PenaltySplit, PricingWorker, Subgradient, Trips, at_the_bound,
    fixture_alone, plain_bound, without_slots,
};
use crate::special::journeys::{self, JourneySearch};
use crate::special::sweep::{self, SharedBounds, Sweep};
use crate::special::tours::TourSearch;
use crate::symmetry::Symmetry;
use crate::{BoxedWorker, Strategy, anneal};

/// `None` where the worker does not fit the problem, or the run is over.
type Built<'a> = Option<BoxedWorker<'a>>;
type Build<'a> = Box<dyn FnOnce(&mut Turn<'_, Solution>) -> Built<'a> + Send + 'a>;

pub(crate) struct WorkerFactory<'a> {
    problem: &'a Problem,
    /// What the annealers make of a schedule that was given.
    first_task: Task<'a>,
    params: &'a Parameters,
    grid: Grid,
    seed: u64,
    deterministic: bool,
    encoding: OnceLock<Option<Encoding>>,
    symmetry: OnceLock<Symmetry>,
    /// The model with structure and symmetry breaking, which all proving searches start from.
    proof: OnceLock<(Model, NogoodExchange)>,
    /// Set by [`WorkerKind::DutyPrices`] or [`WorkerKind::WholeRelaxation`], for its successors.
    relaxation: OnceLock<Arc<LinearRelaxation>>,
    /// What the annealers seek at the plain bound, and at the priced one.
    at_the_bound: [OnceLock<Problem>; 2],
    /// Links the tree searches that follow the relaxation.
    linear_exchange: OnceLock<NogoodExchange>,
    /// Set by [`WorkerKind::SweepPrices`], for its successors.
    sweep_proof: OnceLock<Option<sweep::Proof>>,
}

impl<'a> WorkerFactory<'a> {
    pub fn new(
        problem: &'a Problem,
        first_task: Task<'a>,
        params: &'a Parameters,
        seed: u64,
        deterministic: bool,
    ) -> Self {
        Self {
            problem,
            first_task,
            params,
            grid: Grid::new(problem),
            seed,
            deterministic,
            encoding: OnceLock::new(),
            symmetry: OnceLock::new(),
            proof: OnceLock::new(),
            relaxation: OnceLock::new(),
            at_the_bound: Default::default(),
            linear_exchange: OnceLock::new(),
            sweep_proof: OnceLock::new(),
        }
    }

    /// Adds the workers of a strategy, for the current rayon pool.
    pub fn fill(
        &'a self,
        mut portfolio: Portfolio<'a, Solution>,
        strategy: Strategy,
    ) -> Portfolio<'a, Solution> {
        let params = &self.params.search;
        let tours = (strategy == Strategy::Portfolio)
            .then(|| TourSearch::of(self.problem, params))
            .flatten();
        let features = self.features(tours.as_ref());
        let threads = (!self.deterministic).then(rayon::current_num_threads);
        let rationed = |spec: &WorkerSpec| {
            let worker = self.worker(spec, features, tours.as_ref())?;
            Some(Box::new(Rationed::new(worker, spec, &params.policy)))
        };
        for spec in policy::workers(features, strategy, threads, params) {
            let Some(worker) = rationed(&spec) else { continue };
            portfolio = portfolio.worker_after(spec.delay, worker);
            for (delay, worker) in
                spec.successors.iter().filter_map(|next| Some((next.delay, rationed(next)?)))
            {
                portfolio = portfolio.successor(delay, worker);
            }
        }
        portfolio
    }

    fn features(&self, tours: Option<&TourSearch<'_>>) -> Features {
        let problem = self.problem;
        let mut soft = problem.constraints.iter().filter(|c| !c.is_hard()).map(|c| &c.kind);
        Features {
            size: self.grid.cells() + problem.games.len() * problem.referees,
            decided: self.grid.cells() <= problem.games.len() && problem.skip_cost.is_none(),
            referee_tours: problem.costs.referee_tour.is_some(),
            free_fixture: !problem.has_fixture_costs() && problem.skip_cost.is_none(),
            slots: problem.timetable.is_some(),
            suits_sweep: sweep::suits(problem, &self.grid, &self.params.search),
            suits_travel_beam: journeys::suits(problem, &self.grid),
            tours_suffice: tours.map(TourSearch::suffices),
            narrow_tours: tours.is_some_and(TourSearch::is_narrow),
            costs: problem.cost_unit() > 0,
            duty_costs: !problem.costs.duties.is_empty(),
            duty_penalties: soft.clone().any(|kind| {
                matches!(kind, ConstraintKind::Duties { .. } | ConstraintKind::DutiesAt { .. })
            }),
            team_travel: problem.costs.team_travel.is_some(),
            fixture_costs: problem.costs.team_travel.is_some() || !problem.costs.matches.is_empty(),
            fixture_penalties: soft
                .any(|kind| !kind.is_about_referees() && !kind.needs_timetable()),
        }
    }

    fn worker(
        &'a self,
        spec: &WorkerSpec,
        features: Features,
        tours: Option<&TourSearch<'a>>,
    ) -> Built<'a> {
        let WorkerSpec { kind, index, .. } = *spec;
        let build: Build<'a> = match kind {
            WorkerKind::Annealing => {
                // Half of them start afresh, in case what was given leads nowhere.
                let task = if index % 2 == 0 { self.first_task } else { Task::Pack };
                return anneal::worker(self.problem, task, &self.params.anneal, self.seed, index);
            }
            WorkerKind::AtTheBound { priced } => {
                Box::new(move |turn| self.reach_bound(turn, priced, index))
            }
            WorkerKind::Trips => Box::new(|_| {
                let trips = Trips::new(self.problem, &self.grid, &self.params.search)?;
                Some(Box::new(PricingWorker::new(trips, |_| None)))
            }),
            WorkerKind::TravelBeam => Box::new(move |_| {
                let (params, seed) =
                    (&self.params.search.journeys, self.seed ^ (index as u64) << 48);
                Some(Box::new(JourneySearch::new(self.problem, &self.grid, params, seed)?))
            }),
            WorkerKind::TourPrices => {
                let prices = tours?.prices();
                Box::new(|_| Some(Box::new(PricingWorker::new(prices()?, |_| None))))
            }
            WorkerKind::TourWindows => return Some(tours?.prover()),
            WorkerKind::TourBeam => return Some(tours?.beam(self.seed ^ (index as u64) << 48)),
            WorkerKind::DutyPrices => Box::new(move |turn| self.price_duties(turn, features)),
            WorkerKind::Tree { strategy, splits } => {
                Box::new(move |turn| self.tree(turn, strategy, index, splits))
            }
            WorkerKind::Rising => Box::new(move |turn| self.rising(turn, index)),
            WorkerKind::WholeRelaxation => Box::new(|turn| self.relax_whole(turn)),
            WorkerKind::Dives => Box::new(move |turn| self.dives(turn, index)),
            WorkerKind::LinearTree => Box::new(move |turn| self.linear_tree(turn, index)),
            WorkerKind::LinearRising => Box::new(move |turn| self.linear_rising(turn, index)),
            WorkerKind::Cores => Box::new(move |turn| self.cores(turn, index)),
            WorkerKind::Lns => Box::new(move |turn| self.lns(turn, index)),
            WorkerKind::SeasonPrices => Box::new(move |turn| self.price_seasons(turn, index)),
            WorkerKind::SweepPrices => Box::new(|turn| self.price_sweep(turn)),
            WorkerKind::FixtureBound => Box::new(|turn| self.bound_fixture(turn)),
            WorkerKind::PenaltyBound => Box::new(|turn| self.bound_penalties(turn)),
            WorkerKind::Sweep => Box::new(|_| self.sweep()),
        };
        Some(Box::new(Deferred::new(kind.name(), build)))
    }

    fn symmetry(&self) -> &Symmetry {
        self.symmetry.get_or_init(|| Symmetry::of(self.problem, self.params.search.symmetry.effort))
    }

    /// The encoding, if it has no more than so many variables.
    fn encoding(&self, variables: usize, turn: &mut Turn<'_, Solution>) -> Option<&Encoding> {
        let build =
            || Encoding::new(self.problem, &self.grid, &self.params.search, &|| turn.interrupted());
        let encoding = self.encoding.get_or_init(build).as_ref()?;
        turn.spend(60 * encoding.model.size() as u64);
        Some(encoding).filter(|_| !turn.interrupted() && encoding.model.size() <= variables)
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

    /// A copy of `model` whose objective shows the relaxation's bound, if there is one.
    fn priced(&self, model: &Model) -> Model {
        let (mut model, params) = (model.clone(), &self.params.search);
        if let Some(relaxation) = self.relaxation.get() {
            relaxation.reprice(&mut model, params.prices.engine_scale, params.encoding.unary);
        }
        model
    }

    fn priced_proof(&self, encoding: &Encoding) -> Model {
        self.priced(&self.proof(encoding).0)
    }

    fn options(&self, encoding: &Encoding, strategy: Strategy, index: usize) -> Options {
        let seed = self.seed.wrapping_mul(1_000_003).wrapping_add(index as u64);
        branching::options(self.problem, encoding, strategy)
            .seed(seed)
            .parameters(&self.params.engine)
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

    fn tree(
        &'a self,
        turn: &mut Turn<'_, Solution>,
        strategy: Strategy,
        index: usize,
        splits: bool,
    ) -> Built<'a> {
        let limits = &self.params.search.encoding;
        let encoding =
            self.encoding(if index == 0 { usize::MAX } else { limits.improver_variables }, turn)?;
        let mut model = self.priced_proof(encoding);
        if strategy != Strategy::QuickRestarts {
            encoding.add_matchings(&mut model, self.problem, &self.grid);
            encoding.add_referee_flow(&mut model, self.problem);
        }
        self.tree_search(
            encoding,
            Engine::new(&model, &self.options(encoding, strategy, index)),
            splits,
        )
    }

    fn rising(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.bounder_variables, turn)?;
        let options = self.options(encoding, Strategy::QuickRestarts, index);
        let engine = Engine::new(&self.priced_proof(encoding), &options);
        Some(Box::new(RisingSearch::new(engine, |state| encoding.decode(state))))
    }

    fn cores(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.bounder_variables, turn)?;
        let options = self
            .options(encoding, Strategy::QuickRestarts, index)
            .seed(self.seed.wrapping_add(index as u64));
        Some(Box::new(CoreSearch::new(self.priced_proof(encoding), options, |state| {
            encoding.decode(state)
        })))
    }

    /// Its model has no symmetry breaking, which the best schedule need not keep.
    fn lns(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.improver_variables, turn)?;
        let model = self.priced(&encoding.model);
        let engine = Engine::new(&model, &self.options(encoding, Strategy::Activity, index));
        let parts = ScheduleParts::new(self.problem, encoding);
        Some(Box::new(NeighbourhoodSearch::new(engine, parts, self.seed ^ (index as u64) << 32)))
    }

    /// An engine that solves the relaxation at each node, where a restart would waste too much.
    fn linear_engine(
        &self,
        encoding: &Encoding,
        guidance: Guidance,
        index: usize,
    ) -> Option<Engine> {
        let options = self.options(encoding, Strategy::Activity, index).restarts(Restarts::Never);
        let model =
            if guidance == Guidance::Dive { &encoding.model } else { &self.proof(encoding).0 };
        Some(Engine::new(model, &options.relaxation(self.relaxation.get()?.clone(), guidance)))
    }

    fn dives(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.improver_variables, turn)?;
        let engine = self.linear_engine(encoding, Guidance::Dive, index)?;
        let parts = ScheduleParts::new(self.problem, encoding);
        Some(Box::new(DivingSearch::new(engine, parts, self.seed ^ (index as u64) << 32)))
    }

    fn linear_tree(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.bounder_variables, turn)?;
        let engine = self.linear_engine(encoding, Guidance::Prove, index)?;
        let search = TreeSearch::new(engine, |state| encoding.decode(state));
        let link =
            self.linear_exchange.get_or_init(|| NogoodExchange::new(&self.proof(encoding).0));
        Some(Box::new(if self.deterministic { search } else { search.splitting(link) }))
    }

    fn linear_rising(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.bounder_variables, turn)?;
        let engine = self.linear_engine(encoding, Guidance::Prove, index)?;
        Some(Box::new(RisingSearch::new(engine, |state| encoding.decode(state))))
    }

    fn reach_bound(
        &'a self,
        turn: &mut Turn<'_, Solution>,
        priced: bool,
        index: usize,
    ) -> Built<'a> {
        let (whole, plain) = (self.problem, plain_bound(self.problem));
        let (bound, prices) = if priced {
            let relaxation = self.relaxation.get().filter(|solved| solved.bound() > plain)?;
            (turn.bound(), self.encoding.get()?.as_ref()?.duty_prices(relaxation))
        } else {
            (plain, Vec::new())
        };
        let room = self.params.search.prices.room * whole.cost_unit() as f64;
        let problem = self.at_the_bound[usize::from(priced)]
            .get_or_init(|| at_the_bound(whole, &prices, room));
        anneal::worker(
            problem,
            Task::Reach { whole, bound },
            &self.params.anneal,
            !self.seed,
            index,
        )
    }

    /// Encodes a relaxation of the problem, and charges the work.
    fn encode_relaxed(
        &self,
        turn: &mut Turn<'_, Solution>,
        encode: impl FnOnce(&SearchParams, &dyn Fn() -> bool) -> Option<Encoding>,
    ) -> Option<Encoding> {
        let encoding = encode(&self.params.search, &|| turn.interrupted())?;
        turn.spend(60 * encoding.model.size() as u64);
        Some(encoding).filter(|_| !turn.interrupted())
    }

    fn bound_fixture(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        let (alone, limits) = (fixture_alone(self.problem), &self.params.search.encoding);
        (self.grid.cells() <= limits.bounder_variables).then_some(())?;
        (self.problem.has_fixture_costs() || turn.best().is_none()).then_some(())?;
        let grid = Grid::new(&alone);
        let encoding = self
            .encode_relaxed(turn, |params, stop| Encoding::new(&alone, &grid, params, stop))
            .filter(|encoding| encoding.model.size() <= limits.improver_variables)?;
        let options = branching::options(&alone, &encoding, Strategy::QuickRestarts);
        let mut model = encoding.model.clone();
        encoding.add_patterns(&mut model, &alone, &grid);
        let options = options.seed(self.seed).parameters(&self.params.engine);
        Some(Box::new(CoreSearch::bounding(model, options)))
    }

    fn bound_penalties(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        let PenaltySplit { venues, rest } = PenaltySplit::of(self.problem, &self.grid);
        let fits = self.grid.cells() <= self.params.search.encoding.bounder_variables;
        let encoding = (fits && rest.has_fixture_costs()).then(|| {
            self.encode_relaxed(turn, |params, stop| Encoding::new(&rest, &self.grid, params, stop))
        });
        let plain = plain_bound(&rest);
        let Some(Some(encoding)) = encoding else { return self.bound_venues(turn, venues, plain) };
        let relaxation = LinearRelaxation::new(&encoding.model).parameters(&self.params.engine);
        Some(Box::new(PricingWorker::new(relaxation, move |solved| {
            let floor = Some(solved.bound().max(plain)).filter(|&floor| floor < INFINITE)?;
            let build = move |turn: &mut Turn<'_, _>| self.bound_venues(turn, venues, floor);
            Some(Box::new(Deferred::new("", build)))
        })))
    }

    /// `floor` bounds every cost but the penalties on venues.
    fn bound_venues(
        &'a self,
        turn: &mut Turn<'_, Solution>,
        mut venues: Problem,
        floor: Cost,
    ) -> Built<'a> {
        venues.costs.constant += floor;
        (venues.has_fixture_costs() || turn.best().is_none()).then_some(())?;
        let encoding = self.encode_relaxed(turn, |params, stop| {
            Encoding::of_venues(&venues, &self.grid, params, stop)
        })?;
        let mut model = encoding.model.clone();
        encoding.add_patterns(&mut model, &venues, &self.grid);
        let options =
            Options::new().restarts(Restarts::Glue).seed(self.seed).parameters(&self.params.engine);
        Some(Box::new(CoreSearch::bounding(model, options)))
    }

    fn ascent(
        &self,
        relaxation: Relaxation,
        steps: usize,
        then: impl FnOnce(LagrangianDual) -> Built<'a> + Send + 'a,
    ) -> Built<'a> {
        let dual = LagrangianDual::new(relaxation, &self.params.engine);
        Some(Box::new(PricingWorker::new(Subgradient { dual, steps }, |done| then(done.dual))))
    }

    /// It builds the encoding even with nothing to price, so that its successors do not each hold
    /// a thread while they wait for it.
    fn price_duties(&'a self, turn: &mut Turn<'_, Solution>, features: Features) -> Built<'a> {
        let encoding = self.encoding(usize::MAX, turn);
        features.has_duties_to_price().then_some(())?;
        let Some(encoding) = encoding else { return self.bound_duties(turn) };
        self.solve_for_successors(encoding.duty_relaxation())
    }

    fn relax_whole(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        let encoding = self.encoding(self.params.search.encoding.bounder_variables, turn)?;
        self.solve_for_successors(LinearRelaxation::new(&encoding.model))
    }

    fn solve_for_successors(&'a self, relaxation: LinearRelaxation) -> Built<'a> {
        Some(Box::new(PricingWorker::new(relaxation.parameters(&self.params.engine), |solved| {
            self.relaxation.get_or_init(|| Arc::new(solved));
            None
        })))
    }

    /// The duties' bound needs no slots, and so outlasts a timetable that is too large to encode.
    fn bound_duties(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        (self.problem.timetable.is_some() && !turn.interrupted()).then_some(())?;
        let relaxed = without_slots(self.problem);
        let encoding = self.encode_relaxed(turn, |params, stop| {
            Encoding::new(&relaxed, &self.grid, params, stop)
        })?;
        Some(Box::new(PricingWorker::new(
            encoding.duty_relaxation().parameters(&self.params.engine),
            |_| None,
        )))
    }

    fn price_seasons(&'a self, turn: &mut Turn<'_, Solution>, index: usize) -> Built<'a> {
        let (problem, params) = (self.problem, &self.params.search.prices);
        let encoding = self.encoding(self.params.search.encoding.bounder_variables, turn)?;
        let needs_opponents = encoding.games.is_empty() || problem.costs.team_travel.is_some();
        let detailed = needs_opponents && self.grid.cells() <= params.detailed_cells;
        let decomposition = self.decomposition(turn, detailed, params.edges)?;
        let mut relaxation = FixtureRelaxation::new(&decomposition, Some(encoding));
        if !encoding.games.is_empty() {
            relaxation.add_referees(problem, encoding, &decomposition);
        }
        let fits_a_node = relaxation.relaxation.size() <= params.node_size;
        self.ascent(relaxation.relaxation, params.season_steps, move |dual| {
            fits_a_node.then_some(())?;
            let mut model = self.proof(encoding).0.clone();
            model.bound_by(dual, params.node_steps);
            let options = self.options(encoding, Strategy::QuickRestarts, index);
            self.tree_search(encoding, Engine::new(&model, &options), false)
        })
    }

    fn decomposition(
        &self,
        turn: &mut Turn<'_, Solution>,
        detailed: bool,
        edges: usize,
    ) -> Option<TeamDecomposition> {
        let (whole, edges) = (
            (self.problem, &self.grid, self.symmetry()),
            (edges, self.params.search.prices.travel_edges),
        );
        let decomposition = TeamDecomposition::new(whole, detailed, edges, &|| turn.interrupted())?;
        turn.spend(3 * decomposition.work as u64);
        Some(decomposition)
    }

    fn price_sweep(&'a self, turn: &mut Turn<'_, Solution>) -> Built<'a> {
        let (problem, params) = (self.problem, &self.params.search);
        let decomposition = self.decomposition(turn, true, params.sweep.edges)?;
        let mut fixture = FixtureRelaxation::new(&decomposition, None);
        let mut relaxation = std::mem::take(&mut fixture.relaxation);
        relaxation.reserve(sweep::most_break_penalties(problem));
        let steps = params.sweep.pricing_effort / relaxation.size().max(1);
        self.ascent(
            relaxation,
            steps.max(params.sweep.least_steps).min(params.sweep.most_steps),
            move |dual| {
                let bounds = || {
                    SharedBounds::new(problem, params, &decomposition, &fixture, &dual)
                        .map(sweep::Proof::new)
                };
                self.sweep_proof.get_or_init(bounds);
                None
            },
        )
    }

    fn sweep(&'a self) -> Built<'a> {
        let proof = self.sweep_proof.get()?.as_ref()?;
        Some(Box::new(Sweep::new(self.problem, &self.params.search, proof)))
    }
}
