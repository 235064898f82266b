//! Depth-first branch and bound (Toffolo et al., 2016) over one window of layers, a layer's
//! matching at a time. Its stack is explicit, so that it can pause and be split.

use std::sync::Arc;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use matchday_core::Cost;
use matchday_core::portfolio::Stats;

use super::matchings::{Matchings, Step};
use super::memo::Memo;
use super::network::{Network, Tours};
use super::position::Position;

/// One search for the cheapest tours over a window, below a threshold.
pub(super) struct Pass {
    pub start: usize,
    pub end: usize,
    /// Whether this is the real problem. Other windows keep only the clashes.
    pub whole: bool,
    /// By layer, a lower bound on the cost from there to `end`.
    pub to_go: Vec<Cost>,
    /// The threshold, then the cheapest found. When the pass is over, nothing is below it.
    pub upper: AtomicI64,
    pub memo: Arc<Memo>,
}

/// A part of a pass that one worker works on at a time.
pub(super) struct Tree {
    pub pass: Arc<Pass>,
    frames: Vec<Frame>,
    depth: usize,
}

#[derive(Clone)]
struct Frame {
    position: Position,
    cost: Cost,
    matchings: Matchings,
    hash: u64,
    /// All that lies below was searched here, and without quotas: its bound can be remembered.
    plain: bool,
}

pub(super) enum Event {
    /// Tours over the whole season, with what they add to the floor. They may miss a quota.
    Tours(Tours, Cost),
    Paused,
    Finished,
}

impl Tree {
    pub fn new(network: &Network, pass: Arc<Pass>) -> Self {
        let position = Position::start(network, pass.start, pass.whole);
        let matchings = Matchings::new(network.width);
        let mut root = Frame { position, cost: 0, matchings, hash: 0, plain: false };
        if !root.open(network, &pass, pass.upper.load(Relaxed)) {
            root.matchings.abandon();
            root.plain = false;
        }
        Self { pass, frames: vec![root], depth: 0 }
    }

    /// Searches for about this much work.
    pub fn run(&mut self, network: &Network, work: u64, stats: &mut Stats) -> Event {
        let pass = &*self.pass;
        let (stop, width) = (stats.work + work, network.width as u64);
        let node_work = width * (4 + 2 * u64::from(pass.whole) + network.words as u64);
        while stats.work < stop {
            if self.depth + 1 == self.frames.len() {
                self.frames.push(self.frames[self.depth].clone());
            }
            let (done, fresh) = self.frames.split_at_mut(self.depth + 1);
            let (frame, child) = (&mut done[self.depth], &mut fresh[0]);
            let (layer, room) = (frame.position.layer, pass.upper.load(Relaxed) - frame.cost);
            let step = if pass.to_go[layer] < room {
                let (limit, twins) = (room - pass.to_go[layer + 1], network.twins(layer + 1));
                frame.matchings.next(network.steps(layer), twins, limit, &mut stats.work)
            } else {
                Step::Exhausted
            };
            match step {
                Step::Paused => {}
                Step::Exhausted => {
                    let plain = frame.plain;
                    if plain {
                        pass.memo.store(frame.position.key(pass.end, frame.hash), room);
                    }
                    let Some(depth) = self.depth.checked_sub(1) else { return Event::Finished };
                    self.depth = depth;
                    self.frames[depth].plain &= plain;
                }
                Step::Found(added) if layer + 1 < pass.end => {
                    stats.nodes += 1;
                    stats.work += node_work;
                    child.position.advance(network, &frame.position, &frame.matchings.links);
                    child.cost = frame.cost + added;
                    if child.open(network, pass, frame.cost + room) {
                        self.depth += 1;
                    } else {
                        stats.conflicts += 1;
                        frame.plain &= child.plain;
                    }
                }
                Step::Found(added) if pass.whole => {
                    frame.plain = false;
                    let cost = frame.cost + added;
                    let steps = done.iter().map(|frame| &frame.matchings.links);
                    return Event::Tours(network.follow(steps), cost);
                }
                Step::Found(added) => drop(pass.upper.fetch_min(frame.cost + added, Relaxed)),
            }
        }
        Event::Paused
    }

    /// Hands over the untried branches nearest to the root, if there are any.
    pub fn split(&mut self) -> Option<Self> {
        let (depth, matchings) =
            (0..self.depth).find_map(|at| Some((at, self.frames[at].matchings.split()?)))?;
        self.frames[..=depth].iter_mut().for_each(|frame| frame.plain = false);
        let mut frames = self.frames[..=depth].to_vec();
        frames.iter_mut().for_each(|frame| frame.matchings.abandon());
        frames[depth].matchings = matchings;
        Some(Self { pass: self.pass.clone(), frames, depth })
    }
}

impl Frame {
    /// Prepares to branch; false if nothing below can be cheaper than `upper`.
    #[inline]
    fn open(&mut self, network: &Network, pass: &Pass, upper: Cost) -> bool {
        let (layer, room) = (self.position.layer, upper - self.cost);
        for tour in 0..network.width {
            self.matchings.allowed[tour] = self.position.open(network, tour);
        }
        self.plain = !self.position.keep_quotas(network, &mut self.matchings.allowed);
        let limit = room - pass.to_go[layer + 1];
        if !self.matchings.start(network.steps(layer), network.twins(layer + 1), limit) {
            return false;
        }
        self.hash = self.position.hash(pass.end);
        let known = pass.memo.bound(self.position.key(pass.end, self.hash)).unwrap_or(0) >= room;
        self.plain |= known;
        !known
    }
}
