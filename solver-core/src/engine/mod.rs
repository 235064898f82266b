//! Conflict-driven clause learning (CDCL; Marques-Silva and Sakallah, 1999) over explained
//! propagators, which is lazy clause generation (LCG; Ohrimenko, Stuckey and Codish, 2009). This is
//! one thread's search loop, with assumptions. It can pause at any step, so that many engines share
//! a few threads.

pub(crate) mod audit;
mod clauses;
mod learning;
mod logging;
mod options;
mod propagation;
mod restarts;
mod sources;
#[cfg(test)]
pub(crate) mod tests;
mod vsids;

use crate::linear::NodeSolver;
use crate::state::{Objective, Reason, State};
use crate::stats::{PropagatorStats, Stats};
use crate::{Conflict, Cost, Lit, Model, Parameters, Solution};
use clauses::Clauses;
use learning::ConflictAnalysis;
use logging::Log;
pub use options::{Brancher, FirstFail, Options};
use propagation::Network;
use restarts::RestartClock;
pub use restarts::Restarts;
pub(crate) use sources::Sources;
use vsids::Vsids;

/// How a call of [`Engine::search`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// [`Engine::state`] holds a solution, cheaper than the cutoff.
    Found,
    /// No solution cheaper than the cutoff makes all of these assumptions true. With none listed,
    /// there is no such solution at all.
    Refuted(Vec<Lit>),
    /// The search was asked to stop. Another call resumes it.
    Paused,
}

/// What to return to when a [scope](Engine::push_scope) ends.
struct Scope {
    clauses: usize,
    cutoff: Cost,
    refuted: bool,
}

/// A resumable search of one model, on one thread.
pub struct Engine {
    state: State,
    network: Network,
    clauses: Clauses,
    vsids: Vsids,
    pub(crate) linear: Option<Box<NodeSolver>>,
    analysis: ConflictAnalysis,
    options: Options,
    clock: RestartClock,
    nogood_limit: usize,
    reduced_size: usize,
    assumptions: Vec<Lit>,
    refuted: bool,
    scope: Option<Scope>,
    /// Short nogoods for other engines, if any listen.
    pub(crate) outbox: Option<Vec<Vec<Lit>>>,
    log: Option<Box<Log>>,
}

impl Engine {
    /// Prepares to search `model`.
    ///
    /// # Panics
    /// If the absolute weights of the objective add up to 2⁶¹ or more, where a cost could be
    /// mistaken for [`INFINITE`](crate::INFINITE).
    pub fn new(model: &Model, options: &Options) -> Self {
        let objective =
            Objective::new(model.objective(), model.scale, model.size(), model.cost_vars);
        let mut state = State::new(model.size(), &model.domains, objective);
        for (variable, value) in model.known.iter().enumerate() {
            if let Some(value) = *value {
                state.assign(Lit::positive(variable).is(value), Reason::Decision);
            }
        }
        let (params, long) = (&options.params, model.clauses.iter().filter(|c| c.len() > 2));
        let clauses = Clauses::new(2 * model.size(), long, params.nogoods.kept_lbd);
        Self {
            network: Network::new(model, &state),
            reduced_size: clauses.end(),
            clauses,
            vsids: Vsids::new(model.size(), options),
            linear: options.relaxation.as_ref().map(|(relaxation, guidance)| {
                Box::new(relaxation.for_engine(*guidance, options.seed, params))
            }),
            analysis: ConflictAnalysis::new(model.size()),
            state,
            options: options.clone(),
            clock: RestartClock::default(),
            nogood_limit: params.nogoods.first_limit,
            assumptions: Vec::new(),
            refuted: model.contradicted,
            scope: None,
            outbox: None,
            log: None,
        }
    }

    /// The present values and domains.
    pub fn state(&self) -> &State {
        &self.state
    }

    pub(crate) fn params(&self) -> &Parameters {
        &self.options.params
    }

    /// Adds what each kind of propagator has done since the last call to `totals`.
    pub(crate) fn drain_propagator_stats(&mut self, totals: &mut Vec<PropagatorStats>) {
        let all = self.network.subscribers.iter_mut().map(|subscriber| &mut subscriber.counts);
        for counts in all.filter(|counts| counts.calls > 0) {
            std::mem::replace(counts, PropagatorStats::named(counts.name)).add_to(totals);
        }
    }

    /// From now on, seeks only solutions cheaper than `cutoff`. It never rises again.
    pub fn lower_cutoff(&mut self, cutoff: Cost) {
        if cutoff < self.state.cutoff() {
            self.state.objective.cutoff = cutoff;
            if !self.options.chronological {
                self.backtrack(self.state.root);
            }
            self.network.wake_cost_followers();
            self.linear.iter_mut().for_each(|linear| linear.backtrack(self.state.trail.len()));
        }
    }

    /// Whenever it branches on one of these variables, it tries this value first.
    pub fn set_target_phases(&mut self, lits: &[Lit]) {
        self.vsids.set_target_phases(lits);
    }

    /// Looks for a solution in which all `assumptions` hold. After each step it tells `go_on` the
    /// effort spent, and pauses if that returns false.
    pub fn search(&mut self, assumptions: &[Lit], mut go_on: impl FnMut(&Stats) -> bool) -> Answer {
        if self.assumptions != assumptions {
            self.backtrack(self.state.root);
            assumptions.clone_into(&mut self.assumptions);
        }
        loop {
            let answer = self.step();
            let proceed = go_on(&std::mem::take(&mut self.state.stats));
            match answer {
                Some(answer) => return answer,
                None if !proceed => return Answer::Paused,
                None => {}
            }
        }
    }

    /// Copies the solution just found, and moves past it. The engine must not be learning.
    pub(crate) fn take_solution(&mut self) -> Solution {
        let solution = Solution::of(&self.state);
        self.flip_last_decision();
        solution
    }

    /// Propagates, then handles a conflict or makes a decision.
    fn step(&mut self) -> Option<Answer> {
        if self.refuted {
            return Some(Answer::Refuted(Vec::new()));
        }
        match self.prepare_node() {
            Ok(false) => {}
            Ok(true) => return None,
            Err(_) => {
                self.state.stats.conflicts += 1;
                if self.options.chronological {
                    self.flip_last_decision()
                } else {
                    self.learn()
                }
                return None;
            }
        }
        let depth = (self.state.level() - self.state.root) as usize;
        let decision = match self.assumptions.get(depth) {
            Some(&assumption) if self.state.is_false(assumption) => {
                let mut core = self.decisions_behind(!assumption);
                core.push(assumption);
                return Some(Answer::Refuted(core));
            }
            Some(&assumption) => assumption,
            None => match self.next_decision() {
                Some(decision) => decision,
                None => return Some(Answer::Found),
            },
        };
        self.state.stats.nodes += 1;
        self.state.stats.work += 5;
        self.state.open_level();
        if self.state.is_open(decision) {
            self.state.assign(decision, Reason::Decision);
        }
        None
    }

    /// Returns whether there is more to do before a decision.
    fn prepare_node(&mut self) -> Result<bool, Conflict> {
        self.propagate()?;
        if !self.options.chronological && self.restart_or_reduce() {
            return Ok(true);
        }
        self.advance_relaxation()
    }

    fn advance_relaxation(&mut self) -> Result<bool, Conflict> {
        self.linear.as_mut().map_or(Ok(false), |linear| linear.advance(&mut self.state))
    }

    fn next_decision(&mut self) -> Option<Lit> {
        let chosen = self.options.brancher.as_ref().and_then(|b| b.decide(&self.state));
        chosen
            .filter(|&lit| self.state.is_open(lit))
            .or_else(|| self.linear.as_mut()?.decide(&self.state))
            .or_else(|| self.vsids.peek(&mut self.state))
    }

    fn learn(&mut self) {
        let Some((level, lbd)) = self.analyse() else {
            self.refuted = true;
            if self.log.is_some() {
                self.log_contradiction();
            }
            return;
        };
        let step = self.log.is_some().then(|| self.log_nogood());
        self.backtrack(level);
        let nogood = &self.analysis.nogood;
        let reason = match nogood.len() {
            1 => Reason::One(Lit::TRUE),
            _ => Reason::Clause(self.clauses.add(nogood, lbd)),
        };
        self.state.assign(nogood[0], reason);
        if let Some((log, step)) = self.log.as_mut().zip(step) {
            log.note_nogood(nogood[0], reason, step);
        }
        if let Some(outbox) = self.outbox.as_mut().filter(|_| self.scope.is_none()) {
            outbox.extend(
                (nogood.len() <= self.options.params.nogoods.shared_length).then(|| nogood.clone()),
            );
        }
        self.vsids.decay();
        self.clock.conflict(lbd, &self.options.params.restarts);
    }

    /// Leaves the present node for good, without learning: undoes the last decision and takes its
    /// other branch.
    fn flip_last_decision(&mut self) {
        let state = &self.state;
        let firsts =
            state.levels[state.root as usize..].iter().filter_map(|l| state.trail.get(l.trail));
        // An assumption that already held has a level without a decision.
        let decided = |lit: &Lit| state.assigned[lit.variable()].reason == Reason::Decision;
        let mut decisions: Vec<Lit> = firsts.copied().filter(decided).collect();
        decisions.dedup();
        let Some(last) = decisions.pop() else {
            self.refuted = true;
            return;
        };
        self.backtrack(self.state.assigned[last.variable()].level - 1);
        let reason = self.state.reason_from(&decisions);
        self.state.assign(!last, reason);
    }

    /// Returns whether it went back to the root.
    fn restart_or_reduce(&mut self) -> bool {
        let Parameters { nogoods: limits, restarts, .. } = &self.options.params;
        let full = self.clauses.nogoods > self.nogood_limit
            || self.clauses.end() > self.reduced_size + limits.literals;
        if self.state.level() > self.state.root
            && (full || self.clock.is_due(self.options.restarts, restarts))
        {
            self.backtrack(self.state.root);
            return true;
        }
        if full {
            self.reduce();
        }
        false
    }

    fn reduce(&mut self) {
        // The facts' reasons are about to move.
        self.log_facts();
        let kept = self.scope.as_ref().map_or(0, |scope| scope.clauses);
        let (start, moves) = self.clauses.reduce_nogoods(&self.state, kept);
        self.log.iter_mut().for_each(|log| log.move_nogoods(start, &moves));
        self.state.stats.work += self.clauses.end().abs_diff(self.reduced_size) as u64;
        self.reduced_size = self.clauses.end();
        let limits = &self.options.params.nogoods;
        let raised = (self.nogood_limit + limits.limit_step).min(limits.last_limit);
        self.nogood_limit = raised.max(self.clauses.nogoods + limits.first_limit / 2);
    }

    /// Goes back to the root and propagates. Returns false if there is no solution.
    pub(crate) fn settle(&mut self) -> bool {
        self.backtrack(self.state.root);
        self.refuted = self.refuted || self.propagate().is_err();
        !self.refuted
    }

    /// Adds a clause that every solution cheaper than the cutoff satisfies.
    pub(crate) fn add_nogood(&mut self, lits: &[Lit]) {
        self.backtrack(self.state.root);
        if lits.iter().any(|&lit| self.state.is_true(lit)) {
            return;
        }
        let open: Vec<Lit> = lits.iter().copied().filter(|&lit| self.state.is_open(lit)).collect();
        match open[..] {
            [] => self.refuted = true,
            [only] => self.state.assign(only, Reason::One(Lit::TRUE)),
            _ => drop(self.clauses.add(&open, open.len() as u32)),
        }
    }

    /// Starts a search in which `facts` hold. All that is learnt from now on, and any lower cutoff,
    /// is forgotten by [`Engine::pop_scope`]. Unlike assumptions, facts do not lengthen nogoods.
    pub(crate) fn push_scope(&mut self, facts: &[Lit]) {
        self.pop_scope();
        self.settle();
        let (clauses, cutoff) = (self.clauses.end(), self.state.cutoff());
        self.scope = Some(Scope { clauses, cutoff, refuted: self.refuted });
        self.state.open_level();
        self.state.root = 1;
        self.clock = RestartClock::default();
        self.nogood_limit = self.clauses.nogoods + self.params().nogoods.first_limit;
        for &fact in facts {
            self.refuted |= self.state.imply(fact, Reason::Decision).is_err();
        }
    }

    pub(crate) fn pop_scope(&mut self) {
        let Some(scope) = self.scope.take() else { return };
        self.state.root = 0;
        self.backtrack(0);
        self.clauses.truncate(scope.clauses);
        self.state.objective.cutoff = scope.cutoff;
        self.refuted = scope.refuted;
    }

    /// The cost incurred without any decision.
    pub(crate) fn root_cost(&self) -> Cost {
        let linear = self.linear.as_ref().map(|linear| linear.root_bound());
        self.state.cost_at_level_zero().max(linear.unwrap_or(Cost::MIN))
    }

    /// The first decision beyond the assumptions: the best guess at where to split the search.
    pub(crate) fn first_decision(&self) -> Option<Lit> {
        let level = self.state.levels.get(self.state.root as usize + self.assumptions.len())?;
        self.state.trail.get(level.trail).copied()
    }

    /// Tries these values next, until the search saves others.
    pub(crate) fn set_saved_phases(&mut self, lits: &[Lit]) {
        lits.iter().for_each(|&lit| self.vsids.set_saved_phase(lit));
    }
}
