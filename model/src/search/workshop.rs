//! Builds the workers that run on the engine, from parts that are made once, when first needed.

use std::sync::{Arc, OnceLock};

use matchday_core::portfolio::{Deferred, Turn};
use matchday_core::relaxation::Prices;
use matchday_core::workers::{Cooperation, NeighbourhoodSearch, RisingSearch, TreeSearch};
use matchday_core::{Engine, FirstFail, Lit, Model, Options, Restarts};

use super::bounds::{FixtureRelaxation, Plan, Pricing};
use super::encode::Encoding;
use super::grid::Grid;
use super::neighbourhoods::ScheduleParts;
use super::sweep::{Course, Sweep};
use super::symmetry::Symmetry;
use super::{BoxedWorker, Strategy, knob};
use crate::problem::{Problem, Solution};

pub(super) struct Workshop<'a> {
    pub problem: &'a Problem,
    pub grid: Grid,
    pub seed: u64,
    /// `None` in a deterministic run.
    cooperation: Option<Cooperation>,
    encoding: OnceLock<Option<Encoding>>,
    symmetry: OnceLock<Symmetry>,
    /// The model with structure and symmetry breaking, which all proving searches share.
    proof_model: OnceLock<Model>,
    course: OnceLock<Arc<Course>>,
}

impl<'a> Workshop<'a> {
    pub fn new(problem: &'a Problem, seed: u64, deterministic: bool) -> Self {
        Self {
            problem,
            grid: Grid::new(problem),
            seed,
            cooperation: (!deterministic).then(Cooperation::new),
            encoding: OnceLock::new(),
            symmetry: OnceLock::new(),
            proof_model: OnceLock::new(),
            course: OnceLock::new(),
        }
    }

    pub fn symmetry(&self) -> &Symmetry {
        self.symmetry.get_or_init(|| Symmetry::of(self.problem))
    }

    fn encoding(&self, turn: &mut Turn<'_, Solution>) -> Option<&Encoding> {
        let encoding = self
            .encoding
            .get_or_init(|| Encoding::new(self.problem, &self.grid, &|| turn.interrupted()))
            .as_ref()?;
        turn.spend(40 * encoding.model.size() as u64);
        Some(encoding).filter(|_| !turn.interrupted())
    }

    fn proof_model(&self, encoding: &Encoding) -> &Model {
        self.proof_model.get_or_init(|| {
            let mut model = encoding.model.clone();
            encoding.add_structure(&mut model, self.problem, &self.grid);
            encoding.break_symmetry(&mut model, self.symmetry());
            model
        })
    }

    /// Branching starts with the fixture, round by round, and goes on to the cheapest duties.
    fn options(&self, encoding: &Encoding, strategy: Strategy, lane: usize) -> Options {
        let cells = || encoding.placements().map(|at| at.lit);
        let mut duties = Vec::new();
        for game in &encoding.games {
            let cost = |referee| self.problem.costs.duty(referee, game.sides[0].0);
            let cheapest = (0..self.problem.referees).map(cost).min().unwrap_or(0);
            duties.extend(
                (0..self.problem.referees)
                    .map(|referee| (cost(referee) - cheapest, encoding.works(game, referee))),
            );
        }
        duties.sort_by_key(|duty| duty.0);
        let seed = self.seed.wrapping_mul(1_000_003).wrapping_add(lane as u64);
        let options =
            Options::new().seed(seed).favour(cells().chain(duties.iter().map(|duty| duty.1)));
        let slots = || {
            (0..encoding.rounds)
                .flat_map(|round| (0..encoding.teams).map(move |team| encoding.slot(team, round)))
        };
        let first_fail = || FirstFail::new(slots().map(|slot| slot.choice));
        match strategy {
            Strategy::QuickRestarts => options.restarts(Restarts::Glue),
            Strategy::NoRestarts => options.restarts(Restarts::Never),
            Strategy::FirstFail => options.brancher(first_fail()),
            Strategy::NoLearning => options.brancher(first_fail()).learning(false),
            Strategy::PatternFirst => options.decide_first(slots().map(|slot| slot.home)),
            Strategy::FixtureFirst => options.decide_first(
                cells().chain(slots().map(|slot| slot.home)).filter(|&l| l != Lit::TRUE),
            ),
            _ => options,
        }
    }

    fn first(&self, model: &mut Model, encoding: &Encoding, options: Options) -> Options {
        match knob("FIRST", 0.0) as usize {
            1 => { let lits: Vec<Lit> = encoding.placements().map(|at| model.any([at.lit, encoding.cell((at.pair.1, at.pair.0), at.round)])).collect(); options.decide_first(lits.clone()).favour(lits) }
            2 => options.decide_first(encoding.games.iter().flat_map(|game| encoding.model.members(game.crew).iter().copied().chain([game.sides[0].1]))),
            _ => options,
        }
    }

    fn tree_search(
        &'a self,
        encoding: &'a Encoding,
        engine: Engine,
        splits: bool,
    ) -> BoxedWorker<'a> {
        let mut search = TreeSearch::new(engine, |state| encoding.decode(state));
        if knob("NEAR", 1.0) > 0.0 {
            search = search.near_best(|best| encoding.describe(best));
        }
        Box::new(match &self.cooperation {
            Some(cooperation) if splits && knob("SPLIT", 1.0) > 0.0 => {
                search.splitting(cooperation)
            }
            Some(cooperation) => search.sharing(cooperation),
            None => search,
        })
    }

    pub fn tree(&'a self, strategy: Strategy, lane: usize, splits: bool) -> BoxedWorker<'a> {
        Box::new(Deferred::new(strategy.name(), move |turn| {
            let encoding = self.encoding(turn)?;
            let mut model = self.proof_model(encoding).clone();
            if knob("FLOW", 1.0) > 0.0 && self.problem.games.len() * self.problem.referees <= 1_000
            {
                encoding.add_referee_flow(&mut model, self.problem, &self.grid);
            }
            Some(self.tree_search(
                encoding,
                Engine::new(&model, &self.options(encoding, strategy, lane)),
                splits,
            ))
        }))
    }

    pub fn neighbourhoods(&'a self, lane: usize) -> BoxedWorker<'a> {
        Box::new(Deferred::new("neighbourhoods", move |turn| {
            let encoding = self.encoding(turn)?;
            let engine =
                Engine::new(&encoding.model, &self.options(encoding, Strategy::Activity, lane));
            let parts = ScheduleParts::new(self.problem, encoding);
            Some(Box::new(NeighbourhoodSearch::new(engine, parts, self.seed ^ (lane as u64) << 32))
                as BoxedWorker<'a>)
        }))
    }

    /// The first lane of a sweep, which sets its prices.
    pub fn sweep(&'a self) -> BoxedWorker<'a> {
        Box::new(Deferred::new("sweep", move |turn| {
            let plan = Plan::new((self.problem, &self.grid, self.symmetry()), true, knob("SWE", 100_000.0) as usize, &|| turn.interrupted())?;
            turn.spend(3 * plan.work as u64);
            let mut relaxation = FixtureRelaxation::new(&plan, None);
            if knob("V", 0.0) > 0.0 { eprintln!("sweep size {} tallies {} work {}", relaxation.relaxation.size(), plan.tallies.len(), plan.work); }
            let steps = (knob("SWW", 4e8) as usize / relaxation.relaxation.size().max(1)).clamp(300, 3000);
            let prices = Prices::new(std::mem::take(&mut relaxation.relaxation));
            let then = move |prices: Prices| {
                let course = Course::new(self.problem, &plan, &relaxation, &prices)?;
                let course = self.course.get_or_init(|| Arc::new(course));
                Some(Box::new(Sweep::new(self.problem, Arc::clone(course))) as BoxedWorker<'a>)
            };
            Some(Box::new(Pricing::new(prices, steps, then)) as BoxedWorker<'a>)
        }))
    }

    pub fn prices(&'a self, lane: usize) -> BoxedWorker<'a> {
        Box::new(Deferred::new("prices", move |turn| {
            let (problem, encoding) = (self.problem, self.encoding(turn)?);
            let small = self.grid.cells() <= 1000;
            let opponents_known = knob(
                "FULL",
                if encoding.games.is_empty() || problem.costs.team_travel.is_some() {
                    1.0
                } else {
                    0.0
                },
            ) > 0.0;
            let plan = if !encoding.games.is_empty()
                && !small
                && problem.constraints.iter().all(|c| c.is_hard() || c.kind.is_about_referees())
                && problem.costs.team_travel.is_none()
            {
                Plan::empty(problem)
            } else {
                Plan::new(
                    (problem, &self.grid, self.symmetry()),
                    opponents_known,
                    knob("EDGES", 4000.0) as usize,
                    &|| turn.interrupted(),
                )?
            };
            turn.spend(3 * plan.work as u64);
            let mut relaxation = FixtureRelaxation::new(&plan, Some(encoding));
            if !encoding.games.is_empty() {
                relaxation.add_referees(problem, encoding, &plan, knob("TIMED", 0.0) > 0.0);
            }
            let size = relaxation.relaxation.size();
            if knob("V", 0.0) > 0.0 {
                eprintln!("relaxation size {size}");
            }
            let then = move |prices: Prices| {
                let mut model = self.proof_model(encoding).clone();
                model.bound_by(prices, knob("STEPS", 10.0) as usize);
                if knob("STOP", 0.0) > 0.0 { return None; }
                let options = self.options(encoding, Strategy::ALL[knob("PST", 1.0) as usize], lane);
                let options = self.first(&mut model, encoding, options);
                let engine = Engine::new(&model, &options);
                if knob("RISE", 0.0) > 0.0 {
                    return Some(
                        Box::new(RisingSearch::new(engine, |state| encoding.decode(state)))
                            as BoxedWorker<'a>,
                    );
                }
                (size < 1000_000).then(|| self.tree_search(encoding, engine, true))
            };
            Some(Box::new(Pricing::new(Prices::new(relaxation.relaxation), 20_000, then))
                as BoxedWorker<'a>)
        }))
    }
}
