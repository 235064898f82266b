//! Multi-stage annealing (Rosati et al., 2022) as a worker: it looks for a valid fixture, then for
//! valid slots, then for valid crews, then for cheaper schedules. Each stage is quicker without the
//! rules of the later ones, and may still change what the earlier ones chose.

use crate::params::AnnealParams;
use matchday_core::portfolio::{Turn, Worker};

use super::cooling::Cooling;
use super::evaluator::TICKS_PER_WORK;
use super::rng::Rng;
use super::rules::Scope;
use super::task::Task;
use crate::problem::{Problem, Solution};

pub(super) struct Annealer<'a, const W: usize> {
    problem: &'a Problem,
    task: Task<'a>,
    params: &'a AnnealParams,
    seed: u64,
    worker_index: usize,
    /// Built in the first turn, which an easy problem never gives it.
    cooling: Option<Cooling<'a, W>>,
    /// How much of the cooling's effort has been reported, and how much had at its last find.
    reported: u64,
    last_find: u64,
}

impl<'a, const W: usize> Annealer<'a, W> {
    pub fn new(
        problem: &'a Problem,
        task: Task<'a>,
        params: &'a AnnealParams,
        seed: u64,
        worker_index: usize,
    ) -> Self {
        Self { problem, task, params, seed, worker_index, cooling: None, reported: 0, last_find: 0 }
    }

    fn enter(&mut self, scope: Scope, given: Option<Solution>, turn: &Turn<'_, Solution>) {
        (self.cooling, self.reported, self.last_find) = (None, 0, 0);
        let stage = match scope {
            Scope::Fixture => 0,
            Scope::Slots | Scope::Hard => 1,
            Scope::Everything => 2,
        };
        let rng = Rng::new(self.seed, 3 * self.worker_index + stage);
        self.cooling =
            Cooling::new(self.problem, self.params, scope, (given, self.task), rng, turn);
    }

    /// Works a little, and tells whether the turn goes on; `None` if it can do no more at all.
    fn advance(&mut self, turn: &mut Turn<'_, Solution>) -> Option<bool> {
        let scope = self.cooling.as_ref().map(|cooling| cooling.scope);
        let last = match self.task {
            Task::Reach { bound, .. } => (turn.bound() <= bound).then_some(Scope::Hard)?,
            _ => Scope::Everything,
        };
        if scope != Some(last) {
            match (self.task, turn.best()) {
                (Task::Mend(hint), _) => self.enter(last, Some(hint.clone()), turn),
                (_, Some((_, best))) => self.enter(last, Some((*best).clone()), turn),
                _ if scope.is_none() => self.enter(Scope::Fixture, None, turn),
                _ => {}
            }
        }
        let cooling = self.cooling.as_mut()?;
        cooling.metropolis.record =
            if cooling.scope == Scope::Everything { turn.cutoff() } else { 1 };
        cooling.advance(turn);
        turn.stats.moves += std::mem::take(&mut cooling.metropolis.moves);
        let effort = cooling.metropolis.state.evaluator.effort;
        let work = (effort - std::mem::replace(&mut self.reported, effort)) / TICKS_PER_WORK;
        if let Some(solution) = cooling.metropolis.found.take() {
            self.last_find = effort;
            if cooling.scope == Scope::Everything {
                turn.offer(cooling.metropolis.record, solution);
            } else if let Task::Reach { whole, .. } = self.task {
                if cooling.scope == last {
                    turn.offer(whole.evaluate(&solution)?, solution);
                    return None;
                }
                self.enter(last, Some(solution), turn);
            } else if cooling.scope == Scope::Hard && self.problem.cost_unit() == 0 {
                turn.offer(0, solution);
            } else if let Some(cost) = self.problem.evaluate(&solution) {
                turn.offer(cost, solution);
            } else {
                let has_both = self.problem.timetable.is_some() && self.problem.referees > 0;
                let next = match cooling.scope {
                    Scope::Fixture if has_both => Scope::Slots,
                    Scope::Fixture | Scope::Slots => Scope::Hard,
                    Scope::Hard | Scope::Everything => return None,
                };
                self.enter(next, Some(solution), turn);
                self.cooling.as_ref()?;
            }
        }
        // An interrupted load leaves matches without their mirror images, which no move expects.
        Some(turn.spend(work.max(1)) && !turn.interrupted())
    }
}

impl<const W: usize> Worker<Solution> for Annealer<'_, W> {
    fn name(&self) -> &str {
        "annealing"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        while let Some(goes_on) = self.advance(turn) {
            if let Some(cooling) = self.cooling.as_ref().filter(|_| !goes_on) {
                let fruitless = (self.reported - self.last_find).max(1);
                return (self.params.cycles.patience * cooling.schedule.longest as f64
                    / fruitless as f64)
                    .clamp(self.params.cycles.least_share, 1.0);
            }
        }
        0.0
    }
}
