//! A user's type can implement each trait with the methods that 0.1.0 asked for, and no others.

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::workers::{NeighbourhoodSearch, Neighbourhoods};
use matchday_core::{Brancher, Conflict, Context, Lit, Propagator, State, Watches};

struct Own;

impl Brancher for Own {
    fn decide(&self, _: &State) -> Option<Lit> {
        None
    }
}

impl Propagator for Own {
    fn subscribe(&self, _: &mut Watches<'_>) {}

    fn propagate(&mut self, _: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        Ok(())
    }
}

impl Worker<()> for Own {
    fn name(&self) -> &str {
        "own"
    }

    fn step(&mut self, _: &mut Turn<'_, ()>) -> f64 {
        0.0
    }
}

impl Neighbourhoods<()> for Own {
    fn kinds(&self) -> usize {
        1
    }

    fn kept(&self, _: &(), _: usize, _: f64, _: u64) -> Vec<Lit> {
        Vec::new()
    }

    fn decode(&self, _: &State) {}
}

implements! { NeighbourhoodSearch<Own>: Worker<()> }
