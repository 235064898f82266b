//! Depth-first branch and bound over whole rounds, with work stealing (Blumofe and Leiserson, 1999).
//! It drives both the sweep and the proof about tours. Its stack is explicit, so that it can pause
//! and be split.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use matchday_core::portfolio::{Stats, Turn};

use crate::problem::Solution;

/// Work between two looks at whether another worker is idle.
const SLICE: u64 = 10_000;

/// The state before a round, with the ways to play it that are still untried.
pub(crate) trait Frame: Clone {
    /// Moves the untried ways, if there are any, to a copy.
    fn split(&mut self) -> Option<Self>;

    /// Drops the untried ways.
    fn abandon(&mut self);

    /// Notes that some of what lies below is searched elsewhere, so that no bound is remembered.
    fn mark_shared(&mut self);
}

pub(crate) enum Step {
    /// There may be more ways to try.
    Stay,
    /// The child is ready to be searched.
    Descend,
    /// The way just taken ends a schedule that may be cheaper than the best.
    Leaf,
    Exhausted,
}

/// What is particular to one search.
pub(crate) trait Rounds {
    type Frame: Frame;

    /// Tries the next way to play the round of `frame`.
    fn branch(
        &mut self,
        frame: &mut Self::Frame,
        child: &mut Self::Frame,
        stats: &mut Stats,
    ) -> Step;

    /// Remembers what the search below an exhausted frame has shown.
    fn close(&mut self, frame: &Self::Frame, parent: Option<&mut Self::Frame>);

    /// Hands in the schedule that `path` leads to.
    fn offer(&mut self, path: &[Self::Frame], turn: &mut Turn<'_, Solution>);
}

/// A part of a tree, which one worker works on at a time.
pub(crate) struct Part<F> {
    frames: Vec<F>,
    depth: usize,
}

impl<F: Frame> Part<F> {
    pub fn whole(root: F) -> Self {
        Self { frames: vec![root], depth: 0 }
    }

    /// Searches until it is finished, which it tells, or the turn is over. Whenever `hungry` is set
    /// it clears that, and gives `share` some of its work.
    pub fn search(
        &mut self,
        rounds: &mut impl Rounds<Frame = F>,
        turn: &mut Turn<'_, Solution>,
        hungry: &AtomicBool,
        share: impl Fn(Self),
    ) -> bool {
        loop {
            let (stop, mut goes_on) = (turn.stats.work + SLICE, true);
            while goes_on && turn.stats.work < stop {
                if self.step(rounds, turn) {
                    return true;
                }
                goes_on = turn.spend(0);
            }
            if let Some(part) = hungry.load(Relaxed).then(|| self.split()).flatten() {
                hungry.store(false, Relaxed);
                share(part);
                turn.stats.splits += 1;
            }
            if !goes_on {
                return false;
            }
        }
    }

    /// Returns whether the part is finished.
    #[inline]
    fn step(&mut self, rounds: &mut impl Rounds<Frame = F>, turn: &mut Turn<'_, Solution>) -> bool {
        if self.depth + 1 == self.frames.len() {
            self.frames.push(self.frames[self.depth].clone());
        }
        let (path, fresh) = self.frames.split_at_mut(self.depth + 1);
        match rounds.branch(&mut path[self.depth], &mut fresh[0], &mut turn.stats) {
            Step::Stay => {}
            Step::Descend => self.depth += 1,
            Step::Leaf => rounds.offer(path, turn),
            Step::Exhausted => {
                let (above, last) = path.split_at_mut(self.depth);
                rounds.close(&last[0], above.last_mut());
                let Some(depth) = self.depth.checked_sub(1) else { return true };
                self.depth = depth;
            }
        }
        false
    }

    /// Hands over the untried ways nearest to the root, if there are any.
    fn split(&mut self) -> Option<Self> {
        let (depth, other) = (0..self.depth).find_map(|at| Some((at, self.frames[at].split()?)))?;
        let mut frames = self.frames[..depth].to_vec();
        frames.iter_mut().for_each(F::abandon);
        frames.push(other);
        frames.iter_mut().chain(&mut self.frames[..=depth]).for_each(F::mark_shared);
        Some(Self { frames, depth })
    }
}

/// The unfinished parts of one tree.
pub(crate) struct Parts<F> {
    parked: Vec<Part<F>>,
    taken: usize,
}

impl<F> Parts<F> {
    pub fn new() -> Self {
        Self { parked: Vec::new(), taken: 0 }
    }

    pub fn add(&mut self, part: Part<F>) {
        self.parked.push(part);
    }

    pub fn take(&mut self) -> Option<Part<F>> {
        self.parked.pop().inspect(|_| self.taken += 1)
    }

    pub fn put_back(&mut self, part: Part<F>, finished: bool) {
        self.taken -= 1;
        self.parked.extend((!finished).then_some(part));
    }

    pub fn is_finished(&self) -> bool {
        self.taken == 0 && self.parked.is_empty()
    }
}
