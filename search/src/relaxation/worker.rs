//! Pricing as a worker: it raises a relaxation's bound a turn at a time, and then becomes the search
//! that uses the prices.

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::relaxation::LagrangianDual;
use matchday_core::{Cost, LinearRelaxation};

use crate::BoxedWorker;
use crate::problem::Solution;

type Successor<'a, P> = Box<dyn FnOnce(P) -> Option<BoxedWorker<'a>> + Send + 'a>;

pub(crate) trait Pricing: Send {
    fn bound(&self) -> Cost;

    /// Works for a moment and returns the work, unless it is done.
    fn improve(&mut self) -> Option<u64>;
}

impl Pricing for LinearRelaxation {
    fn bound(&self) -> Cost {
        self.bound()
    }

    fn improve(&mut self) -> Option<u64> {
        (!self.is_solved()).then(|| self.improve())
    }
}

pub(crate) struct Subgradient {
    pub dual: LagrangianDual,
    /// The steps that are still allowed.
    pub steps: usize,
}

impl Pricing for Subgradient {
    fn bound(&self) -> Cost {
        self.dual.bound()
    }

    fn improve(&mut self) -> Option<u64> {
        self.steps = self.steps.checked_sub(1).filter(|_| !self.dual.has_converged())?;
        Some(self.dual.improve())
    }
}

pub(crate) struct PricingWorker<'a, P> {
    pricing: Option<(P, Successor<'a, P>)>,
    successor: Option<BoxedWorker<'a>>,
}

impl<'a, P> PricingWorker<'a, P> {
    pub fn new(pricing: P, then: impl FnOnce(P) -> Option<BoxedWorker<'a>> + Send + 'a) -> Self {
        Self { pricing: Some((pricing, Box::new(then))), successor: None }
    }
}

impl<P: Pricing> Worker<Solution> for PricingWorker<'_, P> {
    fn name(&self) -> &str {
        "prices"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        if let Some((mut pricing, then)) = self.pricing.take() {
            turn.prove(pricing.bound());
            while let Some(work) = pricing.improve() {
                turn.prove(pricing.bound());
                if !turn.spend(work) {
                    self.pricing = Some((pricing, then));
                    return 1.0;
                }
            }
            self.successor = then(pricing);
        }
        self.successor.as_mut().map_or(0.0, |worker| worker.step(turn))
    }
}
