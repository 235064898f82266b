//! Depth-first branch and bound over whole rounds, with a transposition table, after Uthus, Riddle
//! and Guesgen (2012). On small fixtures without referees it proves far sooner than the engine.
//!
//! Every team walks its own diagram, whose edges carry reduced costs at fixed multipliers, so a
//! bound costs one addition a game. What a search below a state has shown is remembered, and reused
//! when other opening rounds lead to the same state.

mod counters;
mod memo;
mod reduced_costs;
mod round;
mod shared;
mod walk;

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{Cost, INFINITE, lock};

use crate::params::SearchParams;
use crate::problem::{Problem, Solution};
use crate::special::descent::{Part, Parts};
pub(crate) use counters::most_break_penalties;
pub(crate) use shared::{SharedBounds, suits};
use walk::{Frame, Walk};

/// What the workers of one sweep share.
pub(crate) struct Proof {
    bounds: SharedBounds,
    progress: Mutex<Progress>,
    /// A worker has found nothing to do.
    hungry: AtomicBool,
}

struct Progress {
    /// `None` before the start.
    parts: Option<Parts<Frame>>,
    /// The lowest at which anything has been cut off.
    cutoff: Cost,
    /// A round had too many ways to list, so there will be no proof.
    is_abandoned: bool,
}

impl Proof {
    pub fn new(bounds: SharedBounds) -> Self {
        let progress = Progress { parts: None, cutoff: INFINITE, is_abandoned: false };
        Self { bounds, progress: Mutex::new(progress), hungry: AtomicBool::new(false) }
    }
}

pub(crate) struct Sweep<'a> {
    proof: &'a Proof,
    walk: Walk<'a>,
}

impl<'a> Sweep<'a> {
    pub fn new(problem: &'a Problem, params: &SearchParams, proof: &'a Proof) -> Self {
        Self { proof, walk: Walk::new(problem, params, &proof.bounds) }
    }
}

impl Worker<Solution> for Sweep<'_> {
    fn name(&self) -> &str {
        "sweep"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let (Proof { progress: shared, hungry, .. }, walk) = (self.proof, &mut self.walk);
        let mut held = None;
        loop {
            walk.set_cutoff(turn.cutoff());
            let mut progress = lock(shared);
            let parts = progress.parts.get_or_insert_with(|| {
                let mut parts = Parts::new();
                parts.add(Part::whole(walk.root(&mut turn.stats)));
                parts
            });
            if let Some((part, finished)) = held.take() {
                parts.put_back(part, finished);
            }
            let (is_finished, goes_on) = (parts.is_finished(), turn.spend(0));
            let part = goes_on.then(|| parts.take()).flatten();
            progress.cutoff = progress.cutoff.min(turn.cutoff());
            progress.is_abandoned |= walk.gave_up;
            if is_finished || progress.is_abandoned {
                turn.prove(if progress.is_abandoned { -INFINITE } else { progress.cutoff });
                return 0.0;
            }
            drop(progress);
            match part {
                Some(mut part) => {
                    let share =
                        |other| lock(shared).parts.get_or_insert_with(Parts::new).add(other);
                    let finished = part.search(walk, turn, hungry, share);
                    held = Some((part, finished));
                }
                None if goes_on => {
                    turn.spend(100);
                    hungry.store(true, Relaxed);
                    std::thread::yield_now();
                }
                None => return 1.0,
            }
        }
    }
}
