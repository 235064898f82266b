//! Parallel branch and bound with work stealing (Blumofe and Leiserson, 1999): the workers that
//! prove share one [`WindowSchedule`], and split a tree when one of them is idle.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard};

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{Cost, INFINITE, lock};

use super::problem::TourProblem;
use super::tree::{Event, Tree};
use super::windows::WindowSchedule;
use crate::problem::Solution;

/// Work between two looks at the cutoff and at the other workers.
const SLICE: u64 = 10_000;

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

    /// The cutoff, as an addition to the least possible cost.
    fn room(&self, turn: &Turn<'_, Solution>) -> Cost {
        if turn.cutoff() >= INFINITE { INFINITE } else { turn.cutoff() - self.0.shape.least() }
    }

    /// Searches until the tree is finished, which it tells, or the turn is over.
    fn search(&self, tree: &mut Tree, turn: &mut Turn<'_, Solution>) -> bool {
        let shape = &*self.0.shape;
        loop {
            if tree.pass.whole {
                tree.pass.upper.fetch_min(self.room(turn), Relaxed);
            }
            match tree.run(&shape.network, SLICE, &mut turn.stats) {
                Event::Finished => return true,
                Event::Paused => {}
                Event::Tours(tours, travel) => {
                    if let Some(extra) = shape.offer(&tours, turn) {
                        tree.pass.upper.fetch_min(travel + extra, Relaxed);
                    }
                }
            }
            if let Some(part) = self.0.hungry.load(Relaxed).then(|| tree.split()).flatten() {
                self.0.hungry.store(false, Relaxed);
                self.windows().share(part);
                turn.stats.splits += 1;
            }
            if !turn.spend(0) {
                return false;
            }
        }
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
            let tree = windows.take(network, self.room(turn));
            drop(windows);
            let Some(mut tree) = tree else {
                self.ask_for_work();
                std::thread::yield_now();
                continue;
            };
            let before = turn.stats.work;
            let finished = self.search(&mut tree, turn);
            self.windows().put_back(network, tree, finished, turn.stats.work - before);
        }
        1.0
    }
}
