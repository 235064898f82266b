//! Certified core-guided search (Berg et al., 2023). It assumes nothing about the cost, so its
//! bound can be concluded at any moment.

use super::groundwork::{Costs, Groundwork};
use crate::portfolio::Turn;
use crate::proof::{Id, Row};
use crate::workers::{lighter_stratum, trim_core};
use crate::{Answer, Cost, Engine, INFINITE, Lit, Options};

/// One engine's search for cores, which lasts until it finds a solution.
pub(super) struct CoreRound {
    pub engine: Engine,
    costs: Costs,
    /// Only weights of this or more are assumed away.
    pub stratum: Cost,
    found: usize,
}

/// How a turn of it ended.
pub(super) enum RoundEnd {
    Paused,
    /// The cores found must be counted before there are more.
    Recount,
    /// The engine has a solution with no cost left, or has refuted all.
    Exhausted,
}

impl CoreRound {
    /// The groundwork must be settled. It lends its proof until the round is closed.
    pub fn open(ground: &mut Groundwork, stratum: Option<Cost>, options: &Options) -> Option<Self> {
        let costs = ground.costs()?;
        let (model, sources) = ground.knowledge.model(&costs.terms, ground.proof.variables);
        let mut engine = Engine::new(&model, options);
        engine.start_log(ground.take_proof(), sources, Id::NONE);
        let heaviest = costs.terms.iter().map(|term| term.0).max();
        let mut round =
            Self { engine, stratum: stratum.or(heaviest).unwrap_or(0), costs, found: 0 };
        round.costs.terms.sort_by_key(|term| -term.0);
        Some(round)
    }

    pub fn close(self, ground: &mut Groundwork) {
        ground.proof = self.engine.into_proof();
    }

    pub fn advance(&mut self, ground: &mut Groundwork, turn: &mut Turn<'_, ()>) -> RoundEnd {
        while turn.spend(self.costs.terms.len() as u64) {
            let assumed = self.costs.terms.iter().filter(|term| term.0 >= self.stratum.max(1));
            let assumptions: Vec<Lit> = assumed.map(|term| !term.1).collect();
            match turn.search(&mut self.engine, &assumptions) {
                Answer::Paused => break,
                Answer::Found if self.found > 0 => return RoundEnd::Recount,
                Answer::Found if self.stratum == 0 => return RoundEnd::Exhausted,
                Answer::Found => {
                    self.stratum =
                        lighter_stratum(&self.costs.terms, self.stratum, self.engine.params());
                }
                Answer::Refuted(core) => {
                    let mut id = self.engine.log_refutation(&core);
                    let core = trim_core(&mut self.engine, core, turn, |engine, smaller| {
                        id = engine.log_refutation(smaller);
                    });
                    let terms: Vec<_> = core.iter().map(|&lit| (1, !lit)).collect();
                    let clause = Row { id, ..Row::new(&terms, 1).expect("its numbers are small") };
                    if core.is_empty() {
                        ground.knowledge.rows = vec![clause];
                        turn.prove(INFINITE);
                        return RoundEnd::Exhausted;
                    }
                    ground.add_core(self.take_weight(&core), clause);
                    turn.prove(ground.bound_at(self.costs.floor));
                }
            }
        }
        RoundEnd::Paused
    }

    fn take_weight(&mut self, core: &[Lit]) -> Cost {
        let in_core = |term: &&mut (Cost, Lit)| core.contains(&!term.1);
        let mut terms: Vec<_> = self.costs.terms.iter_mut().filter(in_core).collect();
        let weight = terms.iter().map(|term| term.0).min().unwrap_or(0);
        terms.iter_mut().for_each(|term| term.0 -= weight);
        self.costs.floor += weight;
        self.found += 1;
        weight
    }
}
