//! Forward checking on the length of a team's or a referee's route: each leg is charged once its
//! ends are known. It makes the cost exact; the bounds come from the relaxation.

use std::sync::Arc;

use matchday_core::{Conflict, Context, CostVar, IntVar, Lit, Model, Propagator, Watches};

use crate::problem::{Matrix, Team};

#[derive(Clone)]
pub(crate) struct Route {
    /// By round, the ground; the last value means staying put.
    stops: Vec<IntVar>,
    /// Where the route starts and ends, if anywhere.
    base: Option<Team>,
    distances: Arc<Matrix>,
    /// By round, the leg that arrives in it; then the way back.
    legs: Vec<CostVar>,
    premises: Vec<Lit>,
}

impl Route {
    pub fn post(
        model: &mut Model,
        stops: Vec<IntVar>,
        base: Option<Team>,
        distances: &Arc<Matrix>,
    ) {
        let legs = (0..=stops.len()).map(|_| model.cost_var()).collect();
        model.propagator(Self {
            stops,
            base,
            distances: Arc::clone(distances),
            legs,
            premises: Vec::new(),
        });
    }
}

impl Propagator for Route {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.stops.iter().for_each(|&stop| watches.when_fixed(stop, 0));
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        context.spend(self.stops.len());
        let mut last = self.base;
        self.premises.clear();
        for (&stop, &leg) in self.stops.iter().zip(&self.legs) {
            let Some(ground) = context.domain(stop).fixed() else {
                last = None;
                continue;
            };
            let lit = context.literals(stop)[ground];
            self.premises.push(lit);
            if ground + 1 < context.literals(stop).len() {
                if let Some(from) = last {
                    context.charge(leg, self.distances[(from, ground)], &self.premises);
                }
                last = Some(ground);
                self.premises.clear();
                self.premises.push(lit);
            }
        }
        if let Some(way_back) = last.zip(self.base) {
            context.charge(self.legs[self.stops.len()], self.distances[way_back], &self.premises);
        }
        Ok(())
    }
}
