//! Parallel branch and bound over windows: the workers that prove share one [`WindowSchedule`], and
//! split a tree when one of them is idle.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard};

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{INFINITE, lock};

use super::problem::TourProblem;
use super::tree::Tree;
use super::windows::WindowSchedule;
use crate::problem::Solution;

#[derive(Clone)]
pub(super) struct Prover<'a>(Arc<Shared<'a>>);

struct Shared<'a> {
    shape: Arc<TourProblem<'a>>,
    windows: Mutex<WindowSchedule>,
    /// A worker has found nothing to do.
    hungry: AtomicBool,
}

impl<'a> Prover<'a> {
    /// Its clones work with it.
    pub fn new(shape: Arc<TourProblem<'a>>) -> Self {
        let windows = Mutex::new(WindowSchedule::new(&shape.network, shape.params.windows));
        Self(Arc::new(Shared { shape, windows, hungry: AtomicBool::new(false) }))
    }

    /// Has the next worker that can do so split its tree.
    pub fn ask_for_work(&self) {
        self.0.hungry.store(true, Relaxed);
    }

    fn windows(&self) -> MutexGuard<'_, WindowSchedule> {
        lock(&self.0.windows)
    }
}

impl Worker<Solution> for Prover<'_> {
    fn name(&self) -> &str {
        "tour-windows"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let shape = &*self.0.shape;
        let network = &shape.network;
        if shape.impossible {
            turn.prove(INFINITE);
        }
        while turn.spend(100 + network.seats.len() as u64) {
            let mut windows = self.windows();
            turn.prove(if windows.bound >= INFINITE {
                INFINITE
            } else {
                shape.least() + windows.bound
            });
            if windows.is_finished() {
                return 0.0;
            }
            let taken = windows.take(network, shape.room(turn));
            drop(windows);
            let Some((pass, mut part)) = taken else {
                self.ask_for_work();
                std::thread::yield_now();
                continue;
            };
            let (mut tree, before) =
                (Tree { shape, pass: &pass, room: 0, found: 0 }, turn.stats.work);
            tree.follow_cutoff(turn);
            let share = |other| self.windows().parts.add(other);
            let finished = part.search(&mut tree, turn, &self.0.hungry, share);
            self.windows().put_back(network, part, finished, turn.stats.work - before);
        }
        1.0
    }
}
