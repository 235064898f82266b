//! Min-cost flow by successive shortest paths (Ahuja, Magnanti and Orlin, "Network Flows", 1993),
//! from items to bins, for the cardinality constraint. Paths run over the bins alone, which are
//! few.
//!
//! Each item picks its cheapest bins at the present prices, which is optimal for any prices. Paths
//! then move picks from bins with too many to bins with too few. Any prices are a valid start, so
//! the last ones are reused and nothing is restored on backtracking.

use crate::lists::Lists;
use crate::{Cost, INFINITE};

#[derive(Clone, Copy, Default)]
pub(super) struct Bin {
    pub min: Cost,
    pub max: Cost,
    pub price: Cost,
    /// Its picks, plus the load that the caller starts it with.
    pub load: Cost,
    target: Cost,
}

#[derive(Clone, Default)]
pub(super) struct Flow {
    pub bins: Vec<Bin>,
    /// By item, the bins that it may pick, with their costs.
    pub arcs: Lists<(usize, Cost)>,
    /// By item and bin.
    pub picked: Vec<bool>,
    pub work: usize,
    /// By bin, and last for the pool that takes up the slack between the bins' limits.
    distance: Vec<Cost>,
    pub reached: Vec<bool>,
    came_from: Vec<(usize, Option<usize>)>,
    /// By bin, the items that picked it, with the cost.
    pickers: Vec<Vec<(usize, Cost)>>,
    ranking: Vec<(Cost, bool, usize)>,
}

impl Flow {
    pub fn new(items: usize, limits: impl Iterator<Item = (Cost, Cost)>) -> Self {
        let bins: Vec<Bin> = limits.map(|(min, max)| Bin { min, max, ..Bin::default() }).collect();
        Self {
            picked: vec![false; items * bins.len()],
            distance: vec![0; bins.len() + 1],
            reached: vec![false; bins.len() + 1],
            came_from: vec![(0, None); bins.len() + 1],
            pickers: vec![Vec::new(); bins.len()],
            bins,
            ..Self::default()
        }
    }

    pub fn clear(&mut self) {
        self.arcs.clear();
        self.bins.iter_mut().for_each(|bin| bin.load = 0);
        self.pickers.iter_mut().for_each(Vec::clear);
    }

    pub fn is_picked(&self, item: usize, bin: usize) -> bool {
        self.picked[item * self.bins.len() + bin]
    }

    /// Adds the next item, which picks `count` of `arcs`; ties go to what it picked last time.
    pub fn add_item(&mut self, count: usize, arcs: impl Iterator<Item = (usize, Cost)>) {
        let item = self.arcs.push(arcs);
        let picked = &mut self.picked[item * self.bins.len()..][..self.bins.len()];
        self.ranking.clear();
        let rank = |&(bin, cost): &(usize, Cost)| (cost + self.bins[bin].price, !picked[bin], bin);
        self.ranking.extend(self.arcs[item].iter().map(rank));
        if (1..self.ranking.len()).contains(&count) {
            self.ranking.select_nth_unstable(count - 1);
        }
        picked.fill(false);
        for &(priced, _, bin) in self.ranking.iter().take(count) {
            picked[bin] = true;
            self.bins[bin].load += 1;
            self.pickers[bin].push((item, priced - self.bins[bin].price));
        }
        self.work += 2 + self.ranking.len();
    }

    /// Brings every load within its limits at the least cost. If that cannot be done it returns
    /// false, and no pick can leave the `reached` bins.
    pub fn balance(&mut self) -> bool {
        for bin in &mut self.bins {
            bin.target = match bin.price {
                0 => bin.load.clamp(bin.min, bin.max),
                1.. => bin.max,
                _ => bin.min,
            };
        }
        while let Some(source) = (0..=self.bins.len()).find(|&node| self.excess(node) > 0) {
            let Some(sink) = self.nearest_deficit(source) else { return false };
            let length = self.distance[sink];
            let rise = |distance: Cost| (length - distance).max(0);
            let pool_rise = rise(self.distance[self.bins.len()]);
            for (bin, &distance) in self.bins.iter_mut().zip(&self.distance) {
                bin.price += rise(distance) - pool_rise;
            }
            self.shift(source, sink);
        }
        true
    }

    fn excess(&self, node: usize) -> Cost {
        let of = |bin: &Bin| bin.load - bin.target;
        self.bins.get(node).map_or_else(|| -self.bins.iter().map(of).sum::<Cost>(), of)
    }

    fn nearest_deficit(&mut self, source: usize) -> Option<usize> {
        let pool = self.bins.len();
        self.distance.fill(INFINITE);
        self.reached.fill(false);
        self.distance[source] = 0;
        loop {
            let waiting =
                (0..=pool).filter(|&at| !self.reached[at] && self.distance[at] < INFINITE);
            let node = waiting.min_by_key(|&at| self.distance[at])?;
            if self.excess(node) < 0 {
                return Some(node);
            }
            self.reached[node] = true;
            self.work += pool / 4;
            let base = self.distance[node];
            let mut relax = |to: usize, length: Cost, item: Option<usize>| {
                if base + length < self.distance[to] {
                    (self.distance[to], self.came_from[to]) = (base + length, (node, item));
                }
            };
            let Some(here) = self.bins.get(node) else {
                let lowerable =
                    self.bins.iter().enumerate().filter(|(_, bin)| bin.target > bin.min);
                lowerable.for_each(|(to, bin)| relax(to, bin.price, None));
                continue;
            };
            if here.target < here.max {
                relax(pool, -here.price, None);
            }
            for &(item, paid) in &self.pickers[node] {
                self.work += self.arcs[item].len() / 4;
                for &(to, cost) in
                    self.arcs[item].iter().filter(|arc| !self.picked[item * pool + arc.0])
                {
                    relax(to, cost + self.bins[to].price - paid - here.price, Some(item));
                }
            }
        }
    }

    fn shift(&mut self, source: usize, mut to: usize) {
        let pool = self.bins.len();
        while to != source {
            let (from, item) = self.came_from[to];
            match item {
                None if to == pool => self.bins[from].target += 1,
                None => self.bins[to].target -= 1,
                Some(item) => {
                    (self.picked[item * pool + from], self.picked[item * pool + to]) =
                        (false, true);
                    self.bins[from].load -= 1;
                    self.bins[to].load += 1;
                    self.pickers[from].retain(|picker| picker.0 != item);
                    let arc = self.arcs[item].iter().find(|arc| arc.0 == to);
                    self.pickers[to].extend(arc.map(|&(_, cost)| (item, cost)));
                }
            }
            to = from;
        }
    }
}
