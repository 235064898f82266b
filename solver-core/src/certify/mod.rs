//! Certificates: a model and a proof of its bound, which [VeriPB](https://veripb.org) can check.
//!
//! Solve first. A [`Certifier`] then proves the bound again, knowing where it lies, and keeps only
//! the steps that the conclusion needs. It searches the model as rows, so each propagator must
//! [define](crate::Propagator::define) itself.
//!
//! ```
//! use matchday_core::certify::Certifier;
//! use matchday_core::{Model, Solver};
//!
//! let mut model = Model::new();
//! let ring = [(); 5].map(|()| model.bool_var());
//! for at in 0..5 {
//!     model.clause(&[ring[at], ring[(at + 1) % 5]]);
//!     model.cost(10, ring[at]);
//! }
//! let outcome = Solver::new(&model).solve();
//! let (_, best) = outcome.best.unwrap();
//!
//! let certificate = Certifier::new(&model)?.solution(&best)?.certify(outcome.bound);
//! assert_eq!((certificate.bound(), certificate.cost()), (30, Some(30)));
//! let (mut opb, mut pbp) = (Vec::new(), Vec::new());
//! certificate.write_model(&mut opb)?;
//! certificate.write_proof(&mut pbp)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attempt;
mod certificate;
mod cores;
mod groundwork;
mod knowledge;
mod lemmas;
mod prover;
#[cfg(test)]
mod tests;
mod translation;

use std::fmt;
use std::sync::Arc;

use web_time::Instant;

use crate::portfolio::{Cancel, Portfolio};
use crate::proof::{Formula, Values};
use crate::{Cost, INFINITE, Lit, Model, Options, Solution, has_room};
use attempt::Method;
pub use certificate::Certificate;
use groundwork::Groundwork;
pub use prover::Limit;
use prover::{Brief, Prover, Task};

/// The most bytes in a proof, unless [`Certifier::size_limit`] says otherwise.
pub const SIZE_LIMIT: u64 = 2_000_000_000;

/// Why there can be no certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uncertifiable {
    /// The propagator of this name does not [define](crate::Propagator::define) itself.
    Undefined(&'static str),
    /// The weights of a sum, or of the objective, add up to 2⁶⁰ or more.
    TooHeavy,
    /// The solution breaks a row, or costs more by the rows than it says. A propagator's definition
    /// may be at odds with what it propagates.
    NotASolution,
}

impl fmt::Display for Uncertifiable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined(name) => {
                write!(out, "the propagator {name} does not say how its steps are justified")
            }
            Self::TooHeavy => out.write_str("its numbers are too large"),
            Self::NotASolution => out.write_str("the solution does not satisfy the written model"),
        }
    }
}

impl std::error::Error for Uncertifiable {}

#[derive(Default)]
struct Limits {
    deadline: Option<Instant>,
    work: Option<u64>,
    cancel: Cancel,
    deterministic: bool,
}

impl Limits {
    /// The limit that a run has reached after `work`.
    fn reached(&self, work: u64) -> Option<Limit> {
        if self.work.is_some_and(|limit| work >= limit) {
            return Some(Limit::Work);
        }
        self.deadline.filter(|&end| Instant::now() >= end).map(|_| Limit::Time)
    }

    fn are_reached(&self) -> bool {
        self.cancel.is_cancelled() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}

/// Proves a bound on a model's objective, on the current rayon pool.
#[must_use]
pub struct Certifier {
    ground: Groundwork,
    is_settled: bool,
    solution: Option<(Cost, Values)>,
    picked: Vec<Lit>,
    /// That of the search that gets most of the machine.
    leading: Method,
    options: Options,
    limits: Limits,
    size_limit: u64,
}

impl Certifier {
    /// A certifier without a deadline.
    pub fn new(model: &Model) -> Result<Self, Uncertifiable> {
        assert_eq!(model.scale, 1, "a repriced model cannot be certified");
        Self::of(translation::formula_of(model).map_err(Uncertifiable::Undefined)?)
    }

    #[doc(hidden)]
    pub fn of(formula: Formula) -> Result<Self, Uncertifiable> {
        let objective = formula.objective().ok_or(Uncertifiable::TooHeavy)?;
        Ok(Self {
            ground: Groundwork::new(Arc::new(formula), objective),
            is_settled: false,
            solution: None,
            picked: Vec::new(),
            leading: Method::Priced,
            options: Options::new(),
            limits: Limits::default(),
            size_limit: SIZE_LIMIT,
        })
    }

    /// Puts a solution of the model into the certificate, as its upper bound.
    pub fn solution(self, solution: &Solution) -> Result<Self, Uncertifiable> {
        let values = translation::completed(solution, self.ground.clone());
        self.values(values.ok_or(Uncertifiable::NotASolution)?, solution.cost())
    }

    #[doc(hidden)]
    pub fn values(mut self, values: Values, cost: Cost) -> Result<Self, Uncertifiable> {
        if self.ground.proof.formula.evaluate(&values) != Some(cost) {
            return Err(Uncertifiable::NotASolution);
        }
        self.solution = Some((cost, values));
        Ok(self)
    }

    /// Stops then, with the bound that it has.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.limits.deadline = Some(deadline);
        self
    }

    /// Stops after this much counted work. The certificate then depends on no clock or thread count.
    pub fn work_limit(mut self, work: u64) -> Self {
        (self.limits.work, self.limits.deterministic) = (Some(work), true);
        self
    }

    /// Stops when the handle is cancelled.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.limits.cancel = cancel;
        self
    }

    /// Gives up any proof that could take more bytes than this, for a weaker one.
    pub fn size_limit(mut self, bytes: u64) -> Self {
        self.size_limit = bytes;
        self
    }

    /// Tries the rows on these variables and those of the objective first, as a quick relaxation.
    #[doc(hidden)]
    pub fn pick(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.picked.extend(lits);
    }

    /// Its searches start from these decisions.
    #[doc(hidden)]
    pub fn favour(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.options = std::mem::take(&mut self.options).favour(lits);
    }

    /// Says that a relaxation at every node pays on this model.
    #[doc(hidden)]
    pub fn lead_with_relaxation(&mut self) {
        self.leading = Method::Linear;
    }

    /// Whether `bound` needs more proof than that no weight of the objective is negative, and there
    /// is memory for lemmas.
    #[doc(hidden)]
    pub fn wants_lemmas(&self, bound: Cost) -> bool {
        bound > -self.ground.objective.degree && has_room(self.ground.knowledge.settling_bytes())
    }

    /// Proves that no solution is cheaper than `bound`, or with [`INFINITE`] that there is none.
    /// If a limit comes first, or that is false, the certificate has a lower bound.
    pub fn certify(self, bound: Cost) -> Certificate {
        let leading = self.leading;
        self.certify_by(bound, |target| plans(target, leading))
    }

    fn certify_by(self, bound: Cost, plans: impl Fn(Cost) -> Vec<Plan>) -> Certificate {
        let Self { ground, solution, picked, options, limits, size_limit, .. } = self;
        let (least, most) = (-ground.objective.degree, ground.objective.range());
        let target = solution.as_ref().map_or(bound, |solution| bound.min(solution.0)).max(least);
        let target = if target > most { INFINITE } else { target };
        let brief = Brief { target, size_limit, picked, options };
        let bare = Groundwork::new(ground.proof.formula.clone(), ground.objective.clone());
        let opening: &[Task] =
            if target == INFINITE || target == least { &[] } else { &[Task::PricePicked] };
        let mut provers = vec![Prover::new(&brief, ground, opening, 1.0)];
        let (reached, mut work) = race(&mut provers, &limits, target, 0);
        if reached.max(least) < target && provers[0].cut_short_by.is_none() && !limits.are_reached()
        {
            let ground = provers[0].ground.clone();
            let plans = plans(target).into_iter();
            provers.extend(
                plans.map(|(plan, share)| Prover::new(&brief, ground.clone(), plan, share)),
            );
            work += race(&mut provers[1..], &limits, target, work).1;
        }
        provers.push(Prover::new(&brief, bare, &[], 1.0));
        Certificate::best_of(provers, solution, &brief, limits.reached(work))
    }
}

/// A prover's tasks, and its share of the machine.
type Plan = (&'static [Task], f64);

/// Each of these is the quickest by far on some models.
fn plans(target: Cost, leading: Method) -> Vec<Plan> {
    use Method::{Linear, Priced};
    use Task::{Cores, PriceAll, Refute, Rise};
    let share = |method| if method == leading { 3.0 } else { 1.0 };
    let mut plans: Vec<Plan> =
        vec![(&[Refute(Priced)], share(Priced)), (&[Refute(Linear)], share(Linear))];
    if target < INFINITE {
        // These two leave a bound behind if the target is out of reach.
        plans.push((&[PriceAll, Cores, Refute(Priced)], 1.0));
        plans.push((&[PriceAll, Rise], 1.0));
    }
    plans
}

/// Returns the bound reached, and the work that it took.
fn race(provers: &mut [Prover<'_>], limits: &Limits, target: Cost, spent: u64) -> (Cost, u64) {
    let mut portfolio = Portfolio::new()
        .cancel(limits.cancel.clone())
        .deterministic(limits.deterministic)
        .outside_cutoff(move || Some(target));
    if let Some(deadline) = limits.deadline {
        portfolio = portfolio.deadline(deadline);
    }
    if let Some(work) = limits.work {
        portfolio = portfolio.work_limit(work.saturating_sub(spent));
    }
    let at_once = provers.len().min(rayon::current_num_threads()) as u64;
    provers.iter_mut().for_each(|prover| prover.at_once = at_once);
    let outcome = provers.iter_mut().fold(portfolio, |all, one| all.worker(Box::new(one))).run();
    (outcome.bound, outcome.workers.iter().map(|worker| worker.1.work).sum())
}
