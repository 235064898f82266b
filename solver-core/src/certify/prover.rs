//! One line of proof as a worker of the portfolio. Each has its own copy of the proof, and goes
//! through a plan: prices first, and then a search that closes the gap.

use super::attempt::{Attempt, Method, Opening};
use super::cores::{CoreRound, RoundEnd};
use super::groundwork::Groundwork;
use super::knowledge::Knowledge;
use crate::engine::Sources;
use crate::portfolio::{Turn, Worker};
use crate::proof::{Row, Values};
use crate::{Answer, Cost, INFINITE, LinearRelaxation, Lit, Options, Restarts, State, has_room};

/// A rising search starts with this part of the way to the target.
const FIRST_MARGIN: Cost = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Task {
    /// Prices the rows on the variables that the model's author has picked.
    PricePicked,
    PriceAll,
    /// Refutes any solution cheaper than the target.
    Refute(Method),
    /// The same, at prices, for ever higher bounds below it.
    Rise,
    Cores,
}

/// What can keep a certificate below the bound that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Limit {
    /// The time ran out.
    Time,
    /// The counted work ran out.
    Work,
    /// A stronger proof could have taken too many bytes.
    Size,
    /// A stronger proof could have needed more memory than the process can get.
    Memory,
}

/// What all provers of a run have in common.
pub(super) struct Brief {
    pub target: Cost,
    pub size_limit: u64,
    pub picked: Vec<Lit>,
    pub options: Options,
}

enum Stage {
    Idle,
    Pricing(Box<(LinearRelaxation, Sources)>),
    Refuting(Cost, Box<Attempt>),
    Cores(Box<CoreRound>),
}

pub(super) struct Prover<'a> {
    brief: &'a Brief,
    /// The first is under way.
    plan: &'a [Task],
    share: f64,
    pub ground: Groundwork,
    stage: Stage,
    /// The best bound that a search has proved, with its row.
    proved: Option<(Cost, Row)>,
    margin: Cost,
    stratum: Option<Cost>,
    /// The cost of a solution below the target, which therefore is no bound.
    pub counterexample: Option<Cost>,
    pub cut_short_by: Option<Limit>,
    /// How many provers may be asking for memory at the same moment.
    pub at_once: u64,
    /// The memory that is kept free for concluding.
    reserve: u64,
}

impl<'a> Prover<'a> {
    pub fn new(brief: &'a Brief, ground: Groundwork, plan: &'a [Task], share: f64) -> Self {
        let (proved, stratum, counterexample) = Default::default();
        Self {
            brief,
            plan,
            share,
            reserve: ground.knowledge.settling_bytes(),
            ground,
            stage: Stage::Idle,
            proved,
            margin: 0,
            stratum,
            counterexample,
            cut_short_by: None,
            at_once: 1,
        }
    }

    /// Its best bound, up to the target.
    pub fn bound(&self) -> Cost {
        let searched = self.proved.as_ref().map_or(-INFINITE, |proved| proved.0);
        self.ground.bound().max(searched).min(self.brief.target)
    }

    /// Once it has stopped: that bound, with the row that says so. `None` if the priced rows are
    /// too heavy to add up.
    pub fn conclude(&mut self) -> Option<(Cost, Row)> {
        let (bound, ground) = (self.bound(), &mut self.ground);
        if let Some(proved) = self.proved.take().filter(|proved| proved.0 == bound) {
            return Some(proved);
        }
        let goal = ground.goal(bound);
        Some((bound, Attempt::without_search(ground, &goal, &self.brief.options)?))
    }

    pub fn stop(&mut self) {
        match std::mem::replace(&mut self.stage, Stage::Idle) {
            Stage::Refuting(_, attempt) => attempt.abandon(&mut self.ground),
            Stage::Cores(round) => round.close(&mut self.ground),
            Stage::Pricing(pricing) => self.adopt_prices(&pricing.0, &pricing.1),
            Stage::Idle => {}
        }
    }

    fn give_up(&mut self) {
        self.stop();
        self.plan = &[];
    }

    fn cut_short(&mut self, limit: Limit) {
        self.give_up();
        self.cut_short_by = Some(limit);
    }

    fn begin(&mut self, task: Task, turn: &mut Turn<'_, ()>) {
        let (ground, brief) = (&mut self.ground, self.brief);
        turn.spend(ground.knowledge.work());
        if matches!(task, Task::Cores | Task::Refute(Method::Priced) | Task::Rise) {
            ground.count_slacks(brief.target);
        }
        ground.settle();
        turn.prove(ground.bound());
        if turn.bound() >= brief.target {
            return;
        }
        let picked = (task == Task::PricePicked).then(|| self.picked_rows());
        let rows = picked.as_ref().unwrap_or(&self.ground.knowledge);
        if !has_room(self.at_once * rows.search_bytes(self.ground.proof.variables)) {
            return self.cut_short(Limit::Memory);
        }
        match task {
            Task::PricePicked | Task::PriceAll => self.begin_pricing(picked),
            Task::Refute(method) => self.begin_refuting(brief.target, method, turn),
            Task::Rise => {
                let way = brief.target - turn.bound();
                self.margin = (2 * self.margin).clamp(way / FIRST_MARGIN, way / 2);
                self.margin = self.margin.max(1);
                self.begin_refuting(turn.bound() + self.margin, Method::Priced, turn);
            }
            Task::Cores => match CoreRound::open(&mut self.ground, self.stratum, &brief.options) {
                Some(round) => self.stage = Stage::Cores(Box::new(round)),
                None => self.give_up(),
            },
        }
    }

    fn picked_rows(&self) -> Knowledge {
        let Groundwork { proof, knowledge, objective, .. } = &self.ground;
        let costly = objective.terms.iter().map(|term| term.1);
        let picked: Vec<Lit> = costly.chain(self.brief.picked.iter().copied()).collect();
        knowledge.restricted(&picked, proof.variables)
    }

    /// Prices the `picked` rows, or else all.
    fn begin_pricing(&mut self, picked: Option<Knowledge>) {
        let Groundwork { proof, knowledge, objective, .. } = &self.ground;
        let rows = picked.as_ref().unwrap_or(knowledge);
        let (model, sources) = rows.model(&objective.terms, proof.variables);
        let relaxation = LinearRelaxation::new(&model).parameters(&self.brief.options.params);
        self.stage = Stage::Pricing(Box::new((relaxation, sources)));
    }

    fn begin_refuting(&mut self, bound: Cost, method: Method, turn: &mut Turn<'_, ()>) {
        let ground = &mut self.ground;
        let restarts = if method == Method::Linear { Restarts::Never } else { Restarts::Glue };
        let (goal, options) = (ground.goal(bound), self.brief.options.clone().restarts(restarts));
        match Attempt::open(ground, ground.knowledge.clone(), &goal, (method, &options)) {
            Opening::Proved(row) => self.note_proved(bound, row, turn),
            Opening::Open(attempt) => self.stage = Stage::Refuting(bound, attempt),
        }
    }

    fn note_proved(&mut self, bound: Cost, row: Row, turn: &mut Turn<'_, ()>) {
        self.proved = Some((bound, row));
        turn.prove(bound);
    }

    /// Returns the stage that it is in afterwards.
    fn advance(&mut self, stage: Stage, turn: &mut Turn<'_, ()>) -> Stage {
        match stage {
            Stage::Idle => Stage::Idle,
            Stage::Pricing(mut pricing) => {
                while !pricing.0.is_solved() {
                    if !turn.spend(pricing.0.improve()) {
                        return Stage::Pricing(pricing);
                    }
                }
                self.adopt_prices(&pricing.0, &pricing.1);
                turn.prove(self.ground.bound());
                self.plan = &self.plan[1..];
                Stage::Idle
            }
            Stage::Refuting(bound, mut attempt) => match turn.search(&mut attempt.engine, &[]) {
                Answer::Refuted(_) => {
                    let row = attempt.finish(&mut self.ground);
                    self.note_proved(bound, row, turn);
                    Stage::Idle
                }
                answer => {
                    if answer == Answer::Found {
                        self.note_solution(attempt.engine.state());
                    }
                    Stage::Refuting(bound, attempt)
                }
            },
            Stage::Cores(mut round) => {
                match round.advance(&mut self.ground, turn) {
                    RoundEnd::Paused => return Stage::Cores(round),
                    RoundEnd::Recount => self.stratum = Some(round.stratum),
                    RoundEnd::Exhausted => self.plan = &self.plan[1..],
                }
                round.close(&mut self.ground);
                Stage::Idle
            }
        }
    }

    /// Prices that an inexact solve has left worse than the old ones are not taken.
    fn adopt_prices(&mut self, relaxation: &LinearRelaxation, sources: &Sources) {
        let mut priced = self.ground.clone();
        priced.adopt_prices(relaxation, sources);
        if priced.costs().is_some() && priced.bound() >= self.ground.bound() {
            self.ground = priced;
        }
    }

    fn note_solution(&mut self, state: &State) {
        let formula = &self.ground.proof.formula;
        let cost = formula.evaluate(&values_of(state, formula));
        self.counterexample = cost.filter(|&cost| cost < self.brief.target);
        self.plan = &[];
    }

    fn proof_bytes(&self) -> u64 {
        match &self.stage {
            Stage::Refuting(_, attempt) => attempt.engine.logged_bytes(),
            Stage::Cores(round) => round.engine.logged_bytes(),
            Stage::Idle | Stage::Pricing(_) => self.ground.proof.bytes(),
        }
    }

    /// A tenth of the limit is kept for the conclusion.
    fn is_too_long(&self) -> bool {
        self.proof_bytes() > self.brief.size_limit / 10 * 9
    }
}

pub(super) fn values_of(state: &State, formula: &crate::proof::Formula) -> Values {
    let mut values = Values::new(formula);
    let variables = (1..formula.variables()).map(Lit::positive);
    variables.for_each(|lit| values.set(lit.is(state.is_true(lit))));
    values
}

impl Worker<()> for &mut Prover<'_> {
    fn name(&self) -> &str {
        "prover"
    }

    fn step(&mut self, turn: &mut Turn<'_, ()>) -> f64 {
        while turn.spend(100) {
            let Some(&task) = self.plan.first() else { return 0.0 };
            if !has_room(self.at_once * (self.reserve + self.proof_bytes() / 2)) {
                self.cut_short(Limit::Memory);
                return 0.0;
            }
            match std::mem::replace(&mut self.stage, Stage::Idle) {
                Stage::Idle => self.begin(task, turn),
                stage => self.stage = self.advance(stage, turn),
            }
            if self.counterexample.is_some() {
                // It ends the race: no prover can reach the target.
                turn.prove(INFINITE);
            } else if self.is_too_long() {
                self.cut_short(Limit::Size);
            }
        }
        if self.cut_short_by.is_some() { 0.0 } else { self.share }
    }
}
