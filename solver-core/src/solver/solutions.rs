//! The listing of all solutions, by chronological backtracking. It learns nothing, so its memory
//! does not grow with their number.

use web_time::Instant;

use crate::portfolio::{Cancel, POLL_WORK};
use crate::{Answer, Cost, Engine, INFINITE, Model, Options, Solution};

pub(crate) type Callback<'a> = Box<dyn FnMut(Cost, &Solution) + Send + 'a>;

/// Passes on each solution that is cheaper than all before it.
pub(crate) struct Improvements<'a> {
    callback: Callback<'a>,
    best: Cost,
}

impl<'a> Improvements<'a> {
    pub fn new(callback: Callback<'a>) -> Self {
        Self { callback, best: INFINITE }
    }

    pub fn offer(&mut self, solution: &Solution) {
        if solution.cost() < self.best {
            self.best = solution.cost();
            (self.callback)(self.best, solution);
        }
    }
}

/// The iterator that [`Solver::solutions`](crate::Solver::solutions) returns.
///
/// It ends when no solution is left, or when a limit stops it. [`Solutions::is_complete`] says
/// which.
#[must_use]
pub struct Solutions<'a> {
    engine: Engine,
    deadline: Option<Instant>,
    cancel: Cancel,
    improvements: Option<Improvements<'a>>,
    is_complete: bool,
}

impl<'a> Solutions<'a> {
    pub(crate) fn new(
        model: &Model,
        options: Options,
        (deadline, cancel): (Option<Instant>, Cancel),
        improvements: Option<Improvements<'a>>,
    ) -> Self {
        let engine = Engine::new(model, &options.learning(false));
        Self { engine, deadline, cancel, improvements, is_complete: false }
    }

    /// Whether the listing has ended because no solution was left. It is false until the iterator
    /// has returned `None`, and stays false if a limit stopped it.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl Iterator for Solutions<'_> {
    type Item = Solution;

    fn next(&mut self) -> Option<Solution> {
        let must_stop =
            || self.cancel.is_cancelled() || self.deadline.is_some_and(|end| Instant::now() >= end);
        if must_stop() {
            return None;
        }
        let mut work = 0;
        let answer = self.engine.search(&[], |effort| {
            let polls = work / POLL_WORK;
            work += effort.work.max(1);
            work / POLL_WORK == polls || !must_stop()
        });
        self.is_complete = matches!(answer, Answer::Refuted(_));
        let solution = (answer == Answer::Found).then(|| self.engine.take_solution())?;
        self.improvements.iter_mut().for_each(|improvements| improvements.offer(&solution));
        Some(solution)
    }
}

impl std::iter::FusedIterator for Solutions<'_> {}
