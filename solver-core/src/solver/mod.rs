//! The default portfolio, diversified by restarts and seeds as in ManySAT (Hamadi, Jabbour and
//! Sais, 2009): the short way to solve a model, or to list its solutions.

mod solutions;
#[cfg(test)]
mod tests;

use std::sync::Mutex;
use std::time::Duration;

use web_time::Instant;

use crate::portfolio::{Cancel, Deferred, Outcome, Portfolio, Worker};
use crate::workers::{NogoodExchange, TreeSearch};
use crate::{Cost, Engine, Lit, Model, Options, Parameters, Restarts, Solution, State};
use solutions::Improvements;
pub use solutions::Solutions;

/// Minimises a model's objective on the current rayon pool, one tree search to a thread.
///
/// For other mixes of workers, build a [`Portfolio`].
#[must_use]
pub struct Solver<'a> {
    model: &'a Model,
    strategies: Vec<(String, Options)>,
    seed: u64,
    time_limit: Option<Duration>,
    cancel: Cancel,
    parameters: Parameters,
    improvements: Option<Improvements<'a>>,
}

impl<'a> Solver<'a> {
    /// A solver without a time limit.
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            strategies: Vec::new(),
            seed: 0,
            time_limit: None,
            cancel: Cancel::new(),
            parameters: Parameters::default(),
            improvements: None,
        }
    }

    /// Seeds the built-in searches.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Stops this long after [`Solver::solve`] or [`Solver::solutions`] is called.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops when the handle is cancelled.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = cancel;
        self
    }

    /// Tunes the built-in searches.
    pub fn parameters(mut self, parameters: &Parameters) -> Self {
        self.parameters = *parameters;
        self
    }

    /// Races a search of your own against the built-in ones. A listing follows the first of yours.
    pub fn strategy(mut self, name: &str, options: Options) -> Self {
        self.strategies.push((name.to_owned(), options));
        self
    }

    /// Calls `callback` with each solution that is cheaper than all before it, and its cost.
    ///
    /// It runs on the thread that found the solution, which waits for it, and never twice at once.
    pub fn on_solution(mut self, callback: impl FnMut(Cost, &Solution) + Send + 'a) -> Self {
        self.improvements = Some(Improvements::new(Box::new(callback)));
        self
    }

    /// Finds the cheapest solution. If a limit comes first, the outcome has the best so far.
    pub fn solve(mut self) -> Outcome<Solution> {
        let (model, exchange) = (self.model, &NogoodExchange::new(self.model));
        let improvements = &self.improvements.take().map(Mutex::new);
        let decode = move |state: &State| {
            let solution = Solution::of(state);
            improvements.iter().for_each(|shared| crate::lock(shared).offer(&solution));
            solution
        };
        let mut portfolio =
            Portfolio::new().cancel(self.cancel.clone()).parameters(&self.parameters);
        if let Some(deadline) = self.deadline() {
            portfolio = portfolio.deadline(deadline);
        }
        let own = std::mem::take(&mut self.strategies);
        let threads = rayon::current_num_threads().saturating_sub(own.len()).max(1);
        for (name, options) in own.into_iter().chain((0..threads).map(|at| self.built_in(at))) {
            portfolio = portfolio.worker(Box::new(Deferred::new(&name, move |_| {
                let search = TreeSearch::new(Engine::new(model, &options), decode);
                Some(Box::new(search.splitting(exchange)) as Box<dyn Worker<Solution>>)
            })));
        }
        portfolio.run()
    }

    /// Lists every solution once, whatever its cost, on the calling thread, until a limit stops it.
    ///
    /// It branches as the first [strategy](Solver::strategy) does, or else as a built-in search,
    /// but it never learns or restarts.
    pub fn solutions(self) -> Solutions<'a> {
        let (_, options) = self.strategies.first().cloned().unwrap_or_else(|| self.built_in(0));
        Solutions::new(self.model, options, (self.deadline(), self.cancel), self.improvements)
    }

    fn deadline(&self) -> Option<Instant> {
        self.time_limit.and_then(|limit| Instant::now().checked_add(limit))
    }

    fn built_in(&self, index: usize) -> (String, Options) {
        let model = self.model;
        let integers = (0..model.domains.len()).filter(|&domain| model.exactly_one[domain]);
        let values: Vec<Lit> = integers.flat_map(|var| &model.domains[var]).copied().collect();
        let (name, restarts) = [("luby", Restarts::Luby), ("glue", Restarts::Glue)][index % 2];
        let options = Options::new()
            .seed(self.seed.wrapping_add(index as u64))
            .restarts(restarts)
            .parameters(&self.parameters);
        (name.to_owned(), options.favour(values))
    }
}
