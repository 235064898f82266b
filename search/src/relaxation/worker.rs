//! Subgradient ascent as a worker: it raises a relaxation's bound a turn at a time, and then
//! becomes the search that uses the multipliers.

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::relaxation::LagrangianDual;

use crate::BoxedWorker;
use crate::problem::Solution;

type Successor<'a> = Box<dyn FnOnce(LagrangianDual) -> Option<BoxedWorker<'a>> + Send + 'a>;

pub(crate) struct SubgradientWorker<'a> {
    pricing: Option<(LagrangianDual, Successor<'a>)>,
    /// Steps still allowed before the successor takes over.
    steps: usize,
    successor: Option<BoxedWorker<'a>>,
}

impl<'a> SubgradientWorker<'a> {
    pub fn new(
        prices: LagrangianDual,
        steps: usize,
        then: impl FnOnce(LagrangianDual) -> Option<BoxedWorker<'a>> + Send + 'a,
    ) -> Self {
        Self { pricing: Some((prices, Box::new(then))), steps, successor: None }
    }
}

impl Worker<Solution> for SubgradientWorker<'_> {
    fn name(&self) -> &str {
        "prices"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        if let Some((mut prices, then)) = self.pricing.take() {
            turn.prove(prices.bound());
            while self.steps > 0 && !prices.has_converged() {
                self.steps -= 1;
                let work = prices.improve();
                turn.prove(prices.bound());
                if !turn.spend(work) {
                    self.pricing = Some((prices, then));
                    return 1.0;
                }
            }
            self.successor = then(prices);
        }
        self.successor.as_mut().map_or(0.0, |worker| worker.step(turn))
    }
}
