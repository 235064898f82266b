//! The default portfolio, diversified by restarts and seeds as in ManySAT (Hamadi, Jabbour and
//! Sais, 2009): the short way to solve a model, or to list its solutions.

use std::time::Duration;

use web_time::Instant;

use crate::portfolio::{Cancel, Deferred, Outcome, Portfolio, Worker};
use crate::workers::{NogoodExchange, TreeSearch};
use crate::{Engine, Lit, Model, Options, Parameters, Restarts, Solution};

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
        }
    }

    /// Seeds the built-in searches.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Stops [`Solver::solve`] after this long, with the best solution so far.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops [`Solver::solve`] when the handle is cancelled.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = cancel;
        self
    }

    /// Tunes the built-in searches.
    pub fn parameters(mut self, parameters: &Parameters) -> Self {
        self.parameters = *parameters;
        self
    }

    /// Races a search of your own against the built-in ones.
    pub fn strategy(mut self, name: &str, options: Options) -> Self {
        self.strategies.push((name.to_owned(), options));
        self
    }

    /// Finds the cheapest solution.
    pub fn solve(self) -> Outcome<Solution> {
        let (model, exchange) = (self.model, NogoodExchange::new(self.model));
        let mut portfolio = Portfolio::new().cancel(self.cancel).parameters(&self.parameters);
        if let Some(deadline) = self.time_limit.and_then(|limit| Instant::now().checked_add(limit))
        {
            portfolio = portfolio.deadline(deadline);
        }
        let values = (0..model.domains.len()).filter(|&domain| model.exactly_one[domain]);
        let values: Vec<Lit> = values.flat_map(|domain| &model.domains[domain]).copied().collect();
        let threads = rayon::current_num_threads().saturating_sub(self.strategies.len()).max(1);
        let built_in = (0..threads).map(|index| {
            let (name, restarts) = [("luby", Restarts::Luby), ("glue", Restarts::Glue)][index % 2];
            let options = Options::new()
                .seed(self.seed.wrapping_add(index as u64))
                .restarts(restarts)
                .parameters(&self.parameters);
            (name.to_owned(), options.favour(values.iter().copied()))
        });
        for (name, options) in self.strategies.into_iter().chain(built_in) {
            let exchange = &exchange;
            portfolio = portfolio.worker(Box::new(Deferred::new(&name, move |_| {
                let search = TreeSearch::new(Engine::new(model, &options), Solution::of);
                Some(Box::new(search.splitting(exchange)) as Box<dyn Worker<Solution>>)
            })));
        }
        portfolio.run()
    }

    /// Lists every solution once, whatever its cost, on the calling thread.
    pub fn solutions(self) -> impl Iterator<Item = Solution> {
        Engine::solutions(self.model)
    }
}
