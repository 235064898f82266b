//! Branch and bound (Toffolo et al., 2016) over one window of layers, a layer's matching at a time.

use std::sync::Arc;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use matchday_core::Cost;
use matchday_core::portfolio::{Stats, Turn};

use super::matchings::{self, Matchings};
use super::memo::Memo;
use super::network::Network;
use super::position::Position;
use super::problem::TourProblem;
use crate::problem::Solution;
use crate::special::descent::{self, Rounds, Step};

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

#[derive(Clone)]
pub(super) struct Frame {
    position: Position,
    cost: Cost,
    matchings: Matchings,
    hash: u64,
    /// All that lies below was searched here, and without quotas: its bound can be remembered.
    plain: bool,
}

impl descent::Frame for Frame {
    fn split(&mut self) -> Option<Self> {
        Some(Self { matchings: self.matchings.split()?, position: self.position.clone(), ..*self })
    }

    fn abandon(&mut self) {
        self.matchings.abandon();
    }

    fn mark_shared(&mut self) {
        self.plain = false;
    }
}

/// One worker's view of a pass.
pub(super) struct Tree<'a> {
    pub shape: &'a TourProblem<'a>,
    pub pass: &'a Pass,
    /// What was left below the threshold at the last branch, and the cost of the last tours found.
    pub room: Cost,
    pub found: Cost,
}

impl Rounds for Tree<'_> {
    type Frame = Frame;

    #[inline]
    fn branch(&mut self, frame: &mut Frame, child: &mut Frame, stats: &mut Stats) -> Step {
        let (network, pass) = (&self.shape.network, self.pass);
        let (layer, room) = (frame.position.layer, pass.upper.load(Relaxed) - frame.cost);
        self.room = room;
        if pass.to_go[layer] >= room {
            return Step::Exhausted;
        }
        let (limit, twins) = (room - pass.to_go[layer + 1], network.twins(layer + 1));
        match frame.matchings.next(network.steps(layer), twins, limit, &mut stats.work) {
            matchings::Step::Paused => Step::Stay,
            matchings::Step::Exhausted => Step::Exhausted,
            matchings::Step::Found(added) if layer + 1 < pass.end => {
                stats.nodes += 1;
                stats.work +=
                    (network.width * (4 + 2 * usize::from(pass.whole) + network.words)) as u64;
                child.position.advance(network, &frame.position, &frame.matchings.links);
                child.cost = frame.cost + added;
                if child.open(network, pass, frame.cost + room) {
                    return Step::Descend;
                }
                stats.conflicts += 1;
                frame.plain &= child.plain;
                Step::Stay
            }
            matchings::Step::Found(added) if pass.whole => {
                (frame.plain, self.found) = (false, frame.cost + added);
                Step::Leaf
            }
            matchings::Step::Found(added) => {
                pass.upper.fetch_min(frame.cost + added, Relaxed);
                Step::Stay
            }
        }
    }

    #[inline]
    fn close(&mut self, frame: &Frame, parent: Option<&mut Frame>) {
        if frame.plain {
            self.pass.memo.store(frame.position.key(self.pass.end, frame.hash), self.room);
        }
        parent.into_iter().for_each(|parent| parent.plain &= frame.plain);
    }

    /// The tours may miss a quota.
    fn offer(&mut self, path: &[Frame], turn: &mut Turn<'_, Solution>) {
        let tours = self.shape.network.follow(path.iter().map(|frame| &frame.matchings.links));
        if let Some(extra) = self.shape.offer(&tours, turn) {
            self.pass.upper.fetch_min(self.found + extra, Relaxed);
        }
        self.follow_cutoff(turn);
    }
}

impl Tree<'_> {
    pub fn follow_cutoff(&self, turn: &Turn<'_, Solution>) {
        if self.pass.whole {
            self.pass.upper.fetch_min(self.shape.room(turn), Relaxed);
        }
    }
}

impl Frame {
    pub fn root(network: &Network, pass: &Pass) -> Self {
        let position = Position::start(network, pass.start, pass.whole);
        let matchings = Matchings::new(network.width);
        let mut root = Self { position, cost: 0, matchings, hash: 0, plain: false };
        if !root.open(network, pass, pass.upper.load(Relaxed)) {
            root.matchings.abandon();
            root.plain = false;
        }
        root
    }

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
