//! Russian doll search (Verfaillie, Lemaître and Schiex, 1996) with rising thresholds: which window
//! to search next, and the bounds that the windows give.
//!
//! Windows with one end are solved from short to long, so that each is pruned by those before it.
//! Ever longer windows tile the season first, for an early bound; the last is the season itself.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use matchday_core::{Cost, INFINITE};

use super::memo::Memo;
use super::network::Network;
use super::tree::{Frame, Pass};
use crate::params::WindowParams;
use crate::special::descent::{Part, Parts};

const FIRST_MEMO_BITS: u32 = 10;

/// Costs here are what tours add to the network's floor.
pub(super) struct WindowSchedule {
    /// The windows still to solve, the next one last.
    agenda: Vec<(usize, usize)>,
    /// By start, the end of each window searched so far and its lower bound.
    bounds: Vec<Vec<(usize, Cost)>>,
    /// No solution is cheaper.
    pub bound: Cost,
    threshold: Cost,
    /// How far the next threshold lies above the window's bound.
    stride: Cost,
    /// The present pass, and what is left of it.
    pass: Option<Arc<Pass>>,
    pub parts: Parts<Frame>,
    /// The work of the present pass, and of the one before it on the same window.
    pass_work: u64,
    earlier_work: u64,
    total_work: u64,
    memo: Arc<Memo>,
    params: WindowParams,
}

impl WindowSchedule {
    pub fn new(network: &Network, params: WindowParams) -> Self {
        Self {
            agenda: agenda(network.last, &params),
            bounds: vec![Vec::new(); network.last + 1],
            bound: 0,
            threshold: 0,
            stride: first_stride(network),
            pass: None,
            parts: Parts::new(),
            pass_work: 0,
            earlier_work: 0,
            total_work: 0,
            memo: Arc::new(Memo::new(FIRST_MEMO_BITS, network.width * network.words)),
            params,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.agenda.is_empty()
    }

    /// Something to search, unless other workers hold all that is left of the pass.
    pub fn take(&mut self, network: &Network, cutoff: Cost) -> Option<(Arc<Pass>, Part<Frame>)> {
        if self.pass.is_none() {
            let pass = self.next_pass(network, cutoff)?;
            self.parts.add(Part::whole(Frame::root(network, &pass)));
            self.pass = Some(Arc::new(pass));
        }
        Some((self.pass.clone()?, self.parts.take()?))
    }

    /// Takes back a part after this much work on it.
    pub fn put_back(&mut self, network: &Network, part: Part<Frame>, finished: bool, work: u64) {
        self.parts.put_back(part, finished);
        self.pass_work += work;
        self.total_work += work;
        if let Some(pass) = self.pass.take_if(|_| self.parts.is_finished()) {
            self.conclude(network, &pass);
        }
    }

    fn next_pass(&mut self, network: &Network, cutoff: Cost) -> Option<Pass> {
        let &(start, end) = self.agenda.last()?;
        let (whole, to_go) = (self.agenda.len() == 1, self.to_go(start, end));
        self.threshold = to_go[start] + self.stride;
        // One pass that ends the search is cheaper than two that are nearly as large.
        if whole && self.threshold + self.stride >= cutoff {
            self.threshold = cutoff;
        }
        if self.threshold >= network.ceiling {
            self.threshold = INFINITE;
        }
        let bits = (self.total_work / self.params.work_an_entry).max(1).ilog2();
        let most = self.memo.bits_within(self.params.memo_megabytes << 20);
        if bits >= self.memo.bits() + 2 && self.memo.bits() < most {
            self.memo = Arc::new(Memo::new(bits.min(most), network.width * network.words));
        }
        let (upper, memo) = (self.threshold.into(), self.memo.clone());
        Some(Pass { start, end, whole, to_go, upper, memo })
    }

    fn conclude(&mut self, network: &Network, pass: &Pass) {
        let bound = pass.upper.load(Relaxed);
        let work = std::mem::take(&mut self.pass_work);
        let before = std::mem::replace(&mut self.earlier_work, work);
        if bound >= INFINITE {
            self.bound = INFINITE;
            return self.agenda.clear();
        }
        self.bounds[pass.start].retain(|&(end, _)| end != pass.end);
        self.bounds[pass.start].push((pass.end, bound));
        self.bound = self.to_go(0, network.last)[0].max(self.bound);
        let WindowParams { trifling_work, slow_growth, fast_growth, .. } = self.params;
        // The stride aims at passes that each take a few times the work of the one before.
        if bound < self.threshold {
            self.agenda.pop();
            (self.stride, self.earlier_work) = (first_stride(network), 0);
        } else if work < trifling_work || work < slow_growth * before {
            self.stride = (2 * self.stride).min(network.ceiling);
        } else if before >= trifling_work && work > fast_growth * before {
            self.stride = self.stride / 2 + 1;
        }
    }

    /// By layer from `start`, the best sum of bounds of windows that follow each other up to `end`.
    fn to_go(&self, start: usize, end: usize) -> Vec<Cost> {
        let mut to_go = vec![0; end + 1];
        for layer in (start..end).rev() {
            let inside = self.bounds[layer].iter().filter(|&&(until, _)| until <= end);
            let sums = inside.map(|&(until, bound)| bound + to_go[until]);
            to_go[layer] = sums.fold(to_go[layer + 1], Cost::max);
        }
        to_go
    }
}

fn first_stride(network: &Network) -> Cost {
    network.scale / 2 + 1
}

fn agenda(last: usize, params: &WindowParams) -> Vec<(usize, usize)> {
    let ending_at =
        |end: usize, first: usize| (first..end - 1).rev().map(move |start| (start, end));
    let mut windows = Vec::new();
    let mut length = 2;
    while 2 * length <= last {
        let ends = (2..=last).rev().step_by(length);
        windows.extend(ends.flat_map(|end| ending_at(end, end.saturating_sub(length))));
        length += (length / params.growth_divisor).max(1);
    }
    windows.extend(ending_at(last, params.skipped_starts));
    let mut seen = HashSet::new();
    windows.retain(|&window| seen.insert(window));
    windows.push((0, last));
    windows.reverse();
    windows
}
