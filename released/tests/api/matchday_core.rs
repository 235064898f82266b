//! Every public item of `matchday-core` 0.1.0.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{AddAssign, Deref, Not, RangeInclusive};
use std::sync::Arc;
use std::time::{Duration, Instant};

use matchday_core::portfolio::{
    Cancel, Deferred, Outcome, Portfolio, Progress, Stats, Status, Turn, Worker,
};
use matchday_core::relaxation::{Choice, Prices, Relaxation, Row};
use matchday_core::workers::{
    Cooperation, CoreSearch, NeighbourhoodSearch, Neighbourhoods, RisingSearch, TreeSearch,
};
use matchday_core::{
    Answer, Brancher, Conflict, Context, Cost, CostVar, Diagram, Domain, Edge, Engine, FirstFail,
    INFINITE, IntVar, Lit, Model, Options, Past, Priority, Propagator, Restarts, SetVar, Solution,
    Solver, State, Watches,
};

implements! { Answer: Clone + Debug + Eq + Send + Sync }
const _: fn(Answer) = |value| match value {
    Answer::Found | Answer::Refuted(_) | Answer::Paused => {}
    _ => {}
};

functions! { T:
    fn decide[T: Brancher](this: &T, state: &State) -> Option<Lit>;
}

implements! { Conflict: Debug + Send + Sync }

implements! { Context<'static>: Deref + Send + Sync }
functions! { Context:
    fn set(this: &mut Context<'_>, lit: Lit, premises: &[Lit]) -> Result<(), Conflict>;
    fn set_lazily(this: &mut Context<'_>, lit: Lit, token: u32) -> Result<(), Conflict>;
    fn fail(this: &mut Context<'_>, premises: &[Lit]) -> Conflict;
    fn charge(this: &mut Context<'_>, var: CostVar, amount: Cost, premises: &[Lit]);
    fn spend(this: &mut Context<'_>, work: usize);
}

const _: fn(Cost) -> i64 = |alias| alias;

implements! { CostVar: Copy + Debug + Eq + Hash + Send + Sync }

implements! { Diagram: Clone + Debug + Send + Sync }
functions! { Diagram:
    fn unconstrained[L: IntoIterator<Item = u32>](layers: impl IntoIterator<Item = L>) -> Diagram;
    fn refined(
        this: &Diagram,
        start: u64,
        step: impl Fn(usize, u64, u32) -> Option<(u64, Cost)>,
        max_edges: usize
    ) -> Option<Diagram>;
    fn cheapest(this: &Diagram) -> Option<Cost>;
    fn layers(this: &Diagram) -> &[Vec<Edge>];
    fn size(this: &Diagram) -> usize;
}

implements! { Domain: Clone + Debug + Send + Sync }
functions! { Domain:
    fn words(this: &Domain) -> usize;
    fn word(this: &Domain, index: usize) -> u64;
    fn size(this: &Domain) -> usize;
    fn min(this: &Domain) -> Option<usize>;
    fn fixed(this: &Domain) -> Option<usize>;
    fn values(this: &Domain) -> impl Iterator<Item = usize> + '_;
}

implements! { Edge: Copy + Debug + Eq + Hash + Send + Sync }
fields! { Edge { from: u32, to: u32, label: u32, cost: Cost } }

implements! { Engine: Send + Sync }
functions! { Engine:
    fn new(model: &Model, options: &Options) -> Engine;
    fn state(this: &Engine) -> &State;
    fn lower_cutoff(this: &mut Engine, cutoff: Cost);
    fn aim_at(this: &mut Engine, lits: &[Lit]);
    fn search(this: &mut Engine, assumptions: &[Lit], go_on: impl FnMut(&Stats) -> bool) -> Answer;
}

implements! { FirstFail: Brancher + Clone + Debug + Send + Sync }
functions! { FirstFail:
    fn new(vars: impl IntoIterator<Item = IntVar>) -> FirstFail;
}

const _: Cost = INFINITE;

implements! { IntVar: Copy + Debug + Eq + Hash + Send + Sync }

implements! { Lit: Copy + Debug + Hash + Not + Ord + Send + Sync }
const _: Lit = Lit::TRUE;
const _: Lit = Lit::FALSE;
functions! { Lit:
    fn is(this: Lit, value: bool) -> Lit;
}

implements! { Model: Clone + Default + Send + Sync }
functions! { Model:
    fn any(this: &mut Model, lits: impl IntoIterator<Item = Lit>) -> Lit;
    fn all(this: &mut Model, lits: impl IntoIterator<Item = Lit>) -> Lit;
    fn choose(this: &mut Model, condition: Lit, then: Lit, otherwise: Lit) -> Lit;
    fn same(this: &mut Model, a: Lit, b: Lit) -> Lit;
    fn sum_at_most(this: &mut Model, terms: impl IntoIterator<Item = (Cost, Lit)>, max: Cost);
    fn sum_at_least(this: &mut Model, terms: impl IntoIterator<Item = (Cost, Lit)>, min: Cost);
    fn count(this: &mut Model, lits: &[Lit], range: RangeInclusive<usize>);
    fn new() -> Model;
    fn size(this: &Model) -> usize;
    fn bool_var(this: &mut Model) -> Lit;
    fn int_var(this: &mut Model, size: usize) -> IntVar;
    fn one_of(this: &mut Model, lits: &[Lit]) -> IntVar;
    fn set_of(this: &mut Model, lits: &[Lit]) -> SetVar;
    fn literals(this: &Model, var: IntVar) -> &[Lit];
    fn members(this: &Model, set: SetVar) -> &[Lit];
    fn equals(this: &Model, var: IntVar, value: usize) -> Lit;
    fn simplified(this: &Model, lit: Lit) -> Lit;
    fn clause(this: &mut Model, lits: &[Lit]);
    fn cost(this: &mut Model, weight: Cost, lit: Lit);
    fn refine_costs(this: &mut Model, factor: Cost);
    fn cost_var(this: &mut Model) -> CostVar;
    fn propagator(this: &mut Model, propagator: impl Propagator + Clone + 'static);
    fn all_different(this: &mut Model, vars: &[IntVar]);
    fn cardinality(this: &mut Model, items: &[(SetVar, usize)], loads: &[RangeInclusive<usize>]);
    fn automaton(
        this: &mut Model,
        vars: &[IntVar],
        start: u64,
        next: impl Fn(u64, usize) -> Option<u64>,
        accepts: impl Fn(u64) -> bool
    );
    fn path(this: &mut Model, vars: &[IntVar], diagram: &Diagram);
    fn bound_by(this: &mut Model, prices: Prices, steps: usize);
}

implements! { Options: Clone + Default + Send + Sync }
functions! { Options:
    fn new() -> Options;
    fn seed(this: Options, seed: u64) -> Options;
    fn learning(this: Options, learning: bool) -> Options;
    fn restarts(this: Options, restarts: Restarts) -> Options;
    fn brancher(this: Options, brancher: impl Brancher + 'static) -> Options;
    fn decide_first(this: Options, lits: impl IntoIterator<Item = Lit>) -> Options;
    fn favour(this: Options, lits: impl IntoIterator<Item = Lit>) -> Options;
}

implements! { Past<'static>: Send + Sync }
functions! { Past:
    fn was_true(this: &Past<'_>, lit: Lit) -> bool;
    fn literals['s](this: &'s Past<'_>, var: IntVar) -> &'s [Lit];
}

implements! { Priority: Copy + Debug + Eq + Send + Sync }
const _: fn(Priority) = |value| match value {
    Priority::Cheap | Priority::Normal | Priority::Costly | Priority::Last => {}
    _ => {}
};

functions! { T:
    fn subscribe[T: Propagator](this: &T, watches: &mut Watches<'_>);
    fn propagate[T: Propagator](
        this: &mut T, context: &mut Context<'_>, changed: &[u32]
    ) -> Result<(), Conflict>;
    fn explain[T: Propagator](
        this: &mut T, past: &Past<'_>, lit: Lit, token: u32, premises: &mut Vec<Lit>
    );
    fn priority[T: Propagator](this: &T) -> Priority;
}

implements! { Restarts: Copy + Debug + Default + Eq + Send + Sync }
const _: fn(Restarts) = |value| match value {
    Restarts::Luby | Restarts::Glue | Restarts::Never => {}
    _ => {}
};

implements! { SetVar: Copy + Debug + Eq + Hash + Send + Sync }

implements! { Solution: Clone + Debug + Eq + Send + Sync }
functions! { Solution:
    fn of(state: &State) -> Solution;
    fn holds(this: &Solution, lit: Lit) -> bool;
    fn value(this: &Solution, var: IntVar) -> usize;
    fn cost(this: &Solution) -> Cost;
}

implements! { Solver<'static>: Send + Sync }
functions! { Solver:
    fn new['a](model: &'a Model) -> Solver<'a>;
    fn seed['a](this: Solver<'a>, seed: u64) -> Solver<'a>;
    fn time_limit['a](this: Solver<'a>, limit: Duration) -> Solver<'a>;
    fn cancel['a](this: Solver<'a>, cancel: Cancel) -> Solver<'a>;
    fn strategy['a](this: Solver<'a>, name: &str, options: Options) -> Solver<'a>;
    fn solve['a](this: Solver<'a>) -> Outcome<Solution>;
    fn solutions['a](this: Solver<'a>) -> impl Iterator<Item = Solution>;
}

implements! { State: Send + Sync }
functions! { State:
    fn cost(this: &State) -> Cost;
    fn cutoff(this: &State) -> Cost;
    fn is_true(this: &State, lit: Lit) -> bool;
    fn is_false(this: &State, lit: Lit) -> bool;
    fn is_open(this: &State, lit: Lit) -> bool;
    fn domain(this: &State, var: IntVar) -> &Domain;
    fn literals(this: &State, var: IntVar) -> &[Lit];
    fn possible(this: &State, set: SetVar) -> &Domain;
    fn avoidable(this: &State, set: SetVar) -> &Domain;
    fn members(this: &State, set: SetVar) -> &[Lit];
}

implements! { Watches<'static>: Send + Sync }
functions! { Watches:
    fn when_true(this: &mut Watches<'_>, lit: Lit, tag: u32);
    fn when_narrowed(this: &mut Watches<'_>, var: IntVar, tag: u32);
    fn when_fixed(this: &mut Watches<'_>, var: IntVar, tag: u32);
    fn when_changed(this: &mut Watches<'_>, set: SetVar, tag: u32);
    fn when_cutoff_falls(this: &mut Watches<'_>);
}

functions! { matchday_core:
    fn ones(word: u64, index: usize) -> impl Iterator<Item = usize>;
}

implements! { Cancel: Clone + Debug + Default + Send + Sync }
functions! { Cancel:
    fn new() -> Cancel;
    fn cancel(this: &Cancel);
    fn is_cancelled(this: &Cancel) -> bool;
}

implements! { Deferred<'static, ()>: Send + Worker<()> }
functions! { Deferred:
    fn new['a](
        name: &str,
        build: impl FnOnce(&mut Turn<'_, ()>) -> Option<Box<dyn Worker<()> + 'a>> + Send + 'a
    ) -> Deferred<'a, ()>;
}

implements! { Outcome<()>: Debug + Send + Sync }
fields! { Outcome<()> {
    status: Status, best: Option<(Cost, Arc<()>)>, bound: Cost, complete: bool,
    workers: Vec<(String, Stats)>
} }

implements! { Portfolio<'static, ()>: Default + Send }
functions! { Portfolio:
    fn new['a]() -> Portfolio<'a, ()>;
    fn worker['a](this: Portfolio<'a, ()>, worker: Box<dyn Worker<()> + 'a>) -> Portfolio<'a, ()>;
    fn worker_after['a](
        this: Portfolio<'a, ()>, work: u64, worker: Box<dyn Worker<()> + 'a>
    ) -> Portfolio<'a, ()>;
    fn successor['a](
        this: Portfolio<'a, ()>, work: u64, worker: Box<dyn Worker<()> + 'a>
    ) -> Portfolio<'a, ()>;
    fn deadline['a](this: Portfolio<'a, ()>, deadline: Instant) -> Portfolio<'a, ()>;
    fn work_limit['a](this: Portfolio<'a, ()>, work: u64) -> Portfolio<'a, ()>;
    fn cancel['a](this: Portfolio<'a, ()>, cancel: Cancel) -> Portfolio<'a, ()>;
    fn deterministic['a](this: Portfolio<'a, ()>, deterministic: bool) -> Portfolio<'a, ()>;
    fn cost_unit['a](this: Portfolio<'a, ()>, unit: Cost) -> Portfolio<'a, ()>;
    fn incumbent['a](this: Portfolio<'a, ()>, cost: Cost, solution: ()) -> Portfolio<'a, ()>;
    fn bound['a](this: Portfolio<'a, ()>, bound: Cost) -> Portfolio<'a, ()>;
    fn on_progress['a](
        this: Portfolio<'a, ()>, observer: impl Fn(&Progress<'_, ()>) + Send + Sync + 'a
    ) -> Portfolio<'a, ()>;
    fn judge['a](
        this: Portfolio<'a, ()>, judge: impl Fn(&()) -> Option<Cost> + Send + Sync + 'a
    ) -> Portfolio<'a, ()>;
    fn outside_cutoff['a](
        this: Portfolio<'a, ()>, source: impl Fn() -> Option<Cost> + Send + Sync + 'a
    ) -> Portfolio<'a, ()>;
    fn run['a](this: Portfolio<'a, ()>) -> Outcome<()>;
}

implements! { Progress<'static, ()>: Debug + Send + Sync }
fields! { Progress<'static, ()> {
    worker: &'static str, best: Option<(Cost, &'static ())>, improved: bool, bound: Cost
} }

implements! { Stats: for<'a> AddAssign<&'a Stats> + Copy + Debug + Default + Eq + Send + Sync }
fields! { Stats { nodes: u64, conflicts: u64, propagations: u64, moves: u64, work: u64 } }

implements! { Status: Copy + Debug + Eq + Send + Sync }
const _: fn(Status) = |value| match value {
    Status::Optimal | Status::Feasible | Status::Infeasible | Status::Unknown => {}
    _ => {}
};

implements! { Turn<'static, ()>: Send + Sync }
fields! { Turn<'static, ()> { stats: Stats } }
functions! { Turn:
    fn best(this: &Turn<'_, ()>) -> Option<(Cost, Arc<()>)>;
    fn cutoff(this: &Turn<'_, ()>) -> Cost;
    fn bound(this: &Turn<'_, ()>) -> Cost;
    fn offer(this: &mut Turn<'_, ()>, cost: Cost, solution: ());
    fn prove(this: &mut Turn<'_, ()>, bound: Cost);
    fn spend(this: &mut Turn<'_, ()>, work: u64) -> bool;
    fn record(this: &mut Turn<'_, ()>, effort: &Stats) -> bool;
    fn interrupted(this: &Turn<'_, ()>) -> bool;
    fn elapsed_share(this: &Turn<'_, ()>) -> f64;
}

functions! { T:
    fn name[T: Worker<()>](this: &T) -> &str;
    fn step[T: Worker<()>](this: &mut T, turn: &mut Turn<'_, ()>) -> f64;
}

implements! { Choice: Copy + Debug + Eq + Send + Sync }

implements! { Prices: Clone + Send + Sync }
functions! { Prices:
    fn new(relaxation: Relaxation) -> Prices;
    fn bound(this: &Prices) -> Cost;
    fn has_converged(this: &Prices) -> bool;
    fn improve(this: &mut Prices) -> u64;
    fn scale(this: &Prices) -> Cost;
    fn price(this: &Prices, row: Row) -> Cost;
    fn toll(this: &Prices, choice: Choice) -> Cost;
}

implements! { Relaxation: Clone + Default + Send + Sync }
functions! { Relaxation:
    fn new(constant: Cost) -> Relaxation;
    fn choice(this: &mut Relaxation, lit: Lit) -> Choice;
    fn block(this: &mut Relaxation, diagram: &Diagram, choice: impl Fn(usize, u32) -> Choice);
    fn row(
        this: &mut Relaxation,
        terms: impl IntoIterator<Item = (i32, Choice)>,
        limits: (Option<Cost>, Option<Cost>),
        penalty: Option<Cost>
    ) -> Row;
    fn size(this: &Relaxation) -> usize;
}

implements! { Row: Copy + Debug + Eq + Send + Sync }

implements! { Cooperation: Clone + Send + Sync }
functions! { Cooperation:
    fn new(model: &Model) -> Cooperation;
}

implements! { CoreSearch<'static, ()>: Send + Worker<()> }
functions! { CoreSearch:
    fn new['a](
        model: Model, options: Options, decode: impl Fn(&State) -> () + Send + 'a
    ) -> CoreSearch<'a, ()>;
}

implements! { NeighbourhoodSearch<()>: Send + Sync }
functions! { NeighbourhoodSearch:
    fn new[N](engine: Engine, neighbourhoods: N, seed: u64) -> NeighbourhoodSearch<N>;
}

functions! { T:
    fn kinds[T: Neighbourhoods<()>](this: &T) -> usize;
    fn kept[T: Neighbourhoods<()>](
        this: &T, solution: &(), kind: usize, share: f64, seed: u64
    ) -> Vec<Lit>;
    fn decode[T: Neighbourhoods<()>](this: &T, state: &State) -> ();
}

implements! { RisingSearch<'static, ()>: Send + Worker<()> }
functions! { RisingSearch:
    fn new['a](engine: Engine, decode: impl Fn(&State) -> () + Send + 'a) -> RisingSearch<'a, ()>;
}

implements! { TreeSearch<'static, ()>: Send + Worker<()> }
functions! { TreeSearch:
    fn new['a](engine: Engine, decode: impl Fn(&State) -> () + Send + 'a) -> TreeSearch<'a, ()>;
    fn near_best['a](
        this: TreeSearch<'a, ()>, describe: impl Fn(&()) -> Vec<Lit> + Send + 'a
    ) -> TreeSearch<'a, ()>;
    fn sharing['a](this: TreeSearch<'a, ()>, cooperation: &Cooperation) -> TreeSearch<'a, ()>;
    fn splitting['a](this: TreeSearch<'a, ()>, cooperation: &Cooperation) -> TreeSearch<'a, ()>;
}
