//! Destructive lower bounds (Klein and Scholl, 1999): search just above the bound, where a tight
//! cutoff prunes hardest. With a good bound it finds the optimum without first finding worse
//! solutions.

use super::Decoder;
use crate::portfolio::{Turn, Worker};
use crate::{Answer, Cost, Engine, State};

/// Looks for a solution within a margin of the bound. Each failure raises the bound, and the margin
/// grows while failures come quickly.
pub struct RisingSearch<'a, S> {
    engine: Engine,
    decode: Decoder<'a, S>,
    margin: Cost,
    in_trial: bool,
    trial_work: u64,
    earlier_work: u64,
}

impl<'a, S> RisingSearch<'a, S> {
    /// Searches with `engine`, and hands in what `decode` reads from each solved state.
    pub fn new(engine: Engine, decode: impl Fn(&State) -> S + Send + 'a) -> Self {
        Self {
            engine,
            decode: Box::new(decode),
            margin: 1,
            in_trial: false,
            trial_work: 0,
            earlier_work: 0,
        }
    }
}

impl<S> Worker<S> for RisingSearch<'_, S> {
    fn name(&self) -> &str {
        "rising"
    }

    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64 {
        let params = self.engine.params().rising;
        while turn.spend(100) {
            if !self.in_trial || self.engine.state().cutoff() <= turn.bound() {
                self.engine.push_scope(&[]);
                turn.prove(self.engine.root_cost());
                self.engine.lower_cutoff(turn.bound().saturating_add(self.margin));
                self.earlier_work += std::mem::take(&mut self.trial_work);
                self.in_trial = true;
            }
            self.engine.lower_cutoff(turn.cutoff());
            let before = turn.stats.work;
            let answer = turn.search(&mut self.engine, &[]);
            self.trial_work += turn.stats.work - before;
            let state = self.engine.state();
            match answer {
                Answer::Found => turn.offer(state.cost(), (self.decode)(state)),
                Answer::Refuted(_) => {
                    turn.prove(state.cutoff());
                    self.in_trial = false;
                    if self.trial_work <= self.earlier_work.max(params.quick_work) {
                        self.margin = self.margin.saturating_mul(params.growth);
                    }
                }
                Answer::Paused => break,
            }
        }
        1.0
    }
}
