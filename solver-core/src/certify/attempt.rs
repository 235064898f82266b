//! Proof by contradiction: the engine refutes the negation of a goal, and logs what it learns. The
//! bound on the cost is one such goal, and so is any lemma, which therefore needs no proof by hand.

use std::sync::Arc;

use super::groundwork::Groundwork;
use super::knowledge::Knowledge;
use crate::proof::{Id, Row};
use crate::{Engine, Guidance, LinearRelaxation, Options};

/// How the engine is told of the assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// As one more row.
    Plain,
    /// As a cutoff on the reformulated objective.
    Priced,
    /// As a cutoff on the objective, which the linear relaxation bounds at every node.
    Linear,
}

pub(super) struct Attempt {
    assumption: Row,
    pub engine: Engine,
}

pub(super) enum Opening {
    /// Propagation was enough.
    Proved(Row),
    Open(Box<Attempt>),
}

impl Attempt {
    /// The engine has the groundwork's proof until the attempt is finished or abandoned. `known`
    /// is the groundwork's knowledge, or a part of it.
    pub fn open(
        ground: &mut Groundwork,
        mut known: Knowledge,
        goal: &Row,
        (method, options): (Method, &Options),
    ) -> Opening {
        let assumption = ground.proof.assume_not(goal);
        let mut limits = vec![assumption.clone()];
        if method != Method::Plain {
            limits.extend(ground.priced_limit(&assumption));
        }
        // A priced limit that leaves a slack uncounted is weaker than the assumption.
        if method == Method::Plain || (method == Method::Priced && limits.len() > 1) {
            known.rows.push(limits.remove(0));
        }
        if let Err(contradiction) = known.settle(&mut ground.proof, &mut limits) {
            return Opening::Proved(ground.proof.discharge(&assumption, contradiction));
        }
        let limit = if method == Method::Linear { limits.first() } else { limits.last() };
        let limit = limit.filter(|limit| !limit.is_trivial());
        let costs = limit.map(|limit| limit.negated().terms).unwrap_or_default();
        let (model, sources) = known.model(&costs, ground.proof.variables);
        let mut options = options.clone();
        if method == Method::Linear {
            options = options.relaxation(Arc::new(LinearRelaxation::new(&model)), Guidance::Prove);
        }
        let mut engine = Engine::new(&model, &options);
        limit.inspect(|limit| engine.lower_cutoff(limit.range() + 1));
        engine.start_log(ground.take_proof(), sources, limit.map_or(Id::NONE, |limit| limit.id));
        Opening::Open(Box::new(Self { assumption, engine }))
    }

    /// The goal, if the groundwork's prices and propagation prove it.
    pub fn without_search(ground: &mut Groundwork, goal: &Row, options: &Options) -> Option<Row> {
        match Self::open(ground, ground.knowledge.clone(), goal, (Method::Priced, options)) {
            Opening::Proved(row) => Some(row),
            Opening::Open(attempt) => {
                attempt.abandon(ground);
                None
            }
        }
    }

    /// Returns the goal, once the engine has refuted all.
    pub fn finish(mut self, ground: &mut Groundwork) -> Row {
        let contradiction = self.engine.log_refutation(&[]);
        ground.proof = self.engine.into_proof();
        ground.proof.discharge(&self.assumption, contradiction)
    }

    pub fn abandon(self, ground: &mut Groundwork) {
        ground.proof = self.engine.into_proof();
        ground.proof.withdraw(&self.assumption);
    }
}
