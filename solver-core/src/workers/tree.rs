//! Branch and bound with solution-guided phases (Demirović, Chu and Stuckey, 2018). It is the one
//! search that, given time, finishes any proof.

use super::exchange::Member;
use super::{Decoder, NogoodExchange};
use crate::portfolio::{Turn, Worker};
use crate::{Answer, Engine, Lit, State};

type Describer<'a, S> = Box<dyn Fn(&S) -> Vec<Lit> + Send + 'a>;

/// Complete search for a solution cheaper than the best one known.
#[must_use]
pub struct TreeSearch<'a, S> {
    engine: Engine,
    decode: Decoder<'a, S>,
    describe: Option<Describer<'a, S>>,
    member: Option<Member>,
    splits: bool,
    work: u64,
}

impl<'a, S> TreeSearch<'a, S> {
    /// Searches with `engine`, and hands in what `decode` reads from each solved state.
    pub fn new(engine: Engine, decode: impl Fn(&State) -> S + Send + 'a) -> Self {
        Self {
            engine,
            decode: Box::new(decode),
            describe: None,
            member: None,
            splits: false,
            work: 0,
        }
    }

    /// Searches near the best solution, whoever found it. `describe` gives its literals.
    pub fn near_best(mut self, describe: impl Fn(&S) -> Vec<Lit> + Send + 'a) -> Self {
        self.describe = Some(Box::new(describe));
        self
    }

    /// Exchanges short nogoods with the other members of `exchange`.
    pub fn sharing(mut self, exchange: &NogoodExchange) -> Self {
        self.member = Some(exchange.join());
        self
    }

    /// Also divides a long proof with the other members that do so.
    pub fn splitting(mut self, exchange: &NogoodExchange) -> Self {
        self.splits = true;
        self.sharing(exchange)
    }

    fn follow_best(&mut self, turn: &Turn<'_, S>) {
        if turn.cutoff() < self.engine.state().cutoff() {
            self.engine.lower_cutoff(turn.cutoff());
            if let (Some(describe), Some((_, best))) = (&self.describe, turn.best()) {
                self.engine.set_saved_phases(&describe(&best));
            }
        }
    }

    fn cube(&mut self) -> Vec<Lit> {
        let splitting = self.splits && self.work > self.engine.params().tree.split_after;
        let Some(member) = self.member.as_mut().filter(|_| splitting) else { return Vec::new() };
        member.take_cube();
        member.cube.clone().unwrap_or_default()
    }
}

impl<S> Worker<S> for TreeSearch<'_, S> {
    fn name(&self) -> &str {
        "tree"
    }

    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64 {
        self.follow_best(turn);
        if let Some(member) = &mut self.member {
            member.exchange(&mut self.engine);
        }
        loop {
            let cube = self.cube();
            let answer = turn.search(&mut self.engine, &cube);
            let (state, cutoff) = (self.engine.state(), self.engine.state().cutoff());
            match answer {
                Answer::Found => {
                    turn.offer(state.cost(), (self.decode)(state));
                    self.engine.lower_cutoff(turn.cutoff());
                }
                Answer::Refuted(core) if core.is_empty() => {
                    turn.prove(cutoff);
                    return 0.0;
                }
                Answer::Refuted(core) => {
                    let nogood: Vec<Lit> = core.iter().map(|&lit| !lit).collect();
                    self.engine.add_nogood(&nogood);
                    self.engine.outbox.get_or_insert_default().push(nogood);
                    if let Some(bound) = self.member.as_mut().and_then(|m| m.finish_cube(cutoff)) {
                        turn.prove(bound);
                    }
                }
                Answer::Paused => break,
            }
        }
        if let (Some(member), Some(lit)) = (&mut self.member, self.engine.first_decision()) {
            turn.stats.splits += u64::from(member.share_cube(lit));
        }
        turn.prove(self.engine.root_cost().min(self.engine.state().cutoff()));
        self.work += turn.stats.work;
        1.0
    }
}
