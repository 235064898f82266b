//! The Lagrangian subproblem (Geoffrion, 1974): a shortest path in each diagram at given
//! multipliers, over the edges that are still open.
//!
//! Costs and multipliers are integers in units of `1 / scale`, so any multipliers give a true
//! bound.

use super::Relaxation;
use crate::diagram::explain::{Arc, NO_PATH, ends};
use crate::lists::Lists;
use crate::{Cost, INFINITE, Lit};

/// The scale keeps costs and penalties together below this, and a cap does the same for prices.
const HEADROOM: Cost = 1 << 58;
const FINEST_SCALE: Cost = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct RowLimits {
    pub min: Cost,
    pub max: Cost,
    pub lowest_price: Cost,
    pub highest_price: Cost,
    /// How far its price moves for a unit of violation, relative to other rows.
    pub mobility: f32,
}

impl RowLimits {
    /// What a price takes off the bound.
    #[inline]
    pub fn rebate(&self, price: Cost) -> Cost {
        price * if price > 0 { self.max } else { self.min }
    }
}

#[derive(Clone, Copy)]
pub(super) struct OpenEdge {
    pub to: u32,
    pub choice: u32,
    pub cost: Cost,
}

#[derive(Clone)]
pub(super) struct Subproblem {
    pub scale: Cost,
    pub constant: Cost,
    /// No solution of the relaxation costs more; a higher bound shows that there is none.
    pub ceiling: Cost,
    pub has_headroom: bool,
    pub impossible: bool,
    pub rows: Vec<RowLimits>,
    pub lits: Vec<Lit>,
    /// By choice, its rows and weights.
    entries: Lists<(u32, i32)>,
    pub blocks: Lists<Arc>,
    /// The nodes on an open path, last first, each with the end of its run in `open_edges`.
    pub open_nodes: Vec<(u32, u32)>,
    pub open_edges: Vec<OpenEdge>,
    open_choices: Vec<u32>,
    is_open: Vec<bool>,
    reached: Vec<bool>,
    /// By choice, the sum of its rows' prices.
    pub choice_multipliers: Vec<Cost>,
    pub to_go: Vec<Cost>,
    best_edge: Vec<u32>,
    /// By row, the weight on the shortest paths.
    pub usage: Vec<i32>,
    pub step_work: usize,
}

impl Subproblem {
    pub fn new(relaxation: Relaxation) -> Self {
        let Relaxation { constant, choices, entries, dearest, reserved, .. } = &relaxation;
        let mut spans = vec![0; relaxation.rows.len()];
        entries
            .iter()
            .for_each(|(_, row, weight)| spans[row.0 as usize] += Cost::from(*weight).abs());
        let reach = |(row, span): (&super::Limits, &Cost)| {
            span + row.min.unwrap_or(0).abs() + row.max.unwrap_or(0).abs()
        };
        let reaches: Vec<Cost> = relaxation.rows.iter().zip(&spans).map(reach).collect();
        let worst_penalty = |(row, &span): (&super::Limits, &Cost)| {
            let units = span + row.min.unwrap_or(0).abs() + row.max.unwrap_or(0).min(span).abs();
            row.penalty.unwrap_or(0).saturating_mul(units)
        };
        let penalties = relaxation.rows.iter().zip(&spans).map(worst_penalty);
        let above_constant = penalties.fold(*dearest, Cost::saturating_add);
        let ceiling = above_constant.saturating_add(*constant).min(INFINITE);
        let largest =
            [constant.abs(), *reserved, 1].into_iter().fold(above_constant, Cost::saturating_add);
        let scale = (HEADROOM / largest).clamp(1, FINEST_SCALE);
        // Any prices give a true bound, so capping them only weakens it.
        let price_cap = HEADROOM / (reaches.iter().sum::<Cost>() + 1);
        let rows = relaxation.rows.iter().zip(&spans).map(|(row, &span)| {
            let cap = row
                .penalty
                .map_or(price_cap, |penalty| penalty.saturating_mul(scale).min(price_cap));
            RowLimits {
                min: row.min.unwrap_or(-span),
                max: row.max.unwrap_or(span),
                lowest_price: row.min.map_or(0, |_| -cap),
                highest_price: row.max.map_or(0, |_| cap),
                mobility: 1.0 / (span.max(1) as f32).sqrt(),
            }
        });
        let (mut blocks, mut start) = (Lists::default(), 0);
        for &end in &relaxation.block_ends {
            blocks.push(
                relaxation.arcs[start..end]
                    .iter()
                    .map(|&arc| Arc { cost: arc.cost * scale, ..arc }),
            );
            start = end;
        }
        let nodes = relaxation.arcs.last().map_or(0, |arc| arc.to as usize + 1);
        let by_choice =
            entries.iter().map(|&(choice, row, weight)| (choice.0 as usize, (row.0, weight)));
        let mut subproblem = Self {
            scale,
            constant: constant * scale,
            ceiling,
            has_headroom: largest <= HEADROOM,
            impossible: relaxation.impossible,
            rows: rows.collect(),
            lits: choices.clone(),
            entries: Lists::grouped(choices.len(), by_choice),
            blocks,
            open_nodes: Vec::new(),
            open_edges: Vec::new(),
            open_choices: Vec::new(),
            is_open: vec![false; choices.len()],
            reached: vec![false; nodes],
            choice_multipliers: vec![0; choices.len()],
            to_go: vec![0; nodes],
            best_edge: vec![0; nodes],
            usage: vec![0; relaxation.rows.len()],
            step_work: 0,
        };
        subproblem.impossible |= !subproblem.restrict(|lit| lit == Lit::FALSE);
        subproblem
    }

    /// The scaled value above which nothing is cheaper than `cutoff`. No value comes near the
    /// upper clamp unless the scale is 1, where a model's costs stay below it.
    pub fn threshold(&self, cutoff: Cost) -> Cost {
        (cutoff - 1).min(self.ceiling).saturating_mul(self.scale).clamp(-4 * HEADROOM, 4 * HEADROOM)
    }

    /// Keeps the edges on paths without a removed literal. Returns false if a block has none.
    pub fn restrict(&mut self, removed: impl Fn(Lit) -> bool) -> bool {
        self.open_nodes.clear();
        self.open_edges.clear();
        self.open_choices.drain(..).for_each(|choice| self.is_open[choice as usize] = false);
        self.reached.fill(false);
        self.to_go.fill(NO_PATH);
        let mut entries = 0;
        for block in (0..self.blocks.len()).rev() {
            let arcs = &self.blocks[block];
            let (source, sink) = ends(arcs);
            self.reached[source] = true;
            for arc in arcs {
                self.reached[arc.to as usize] |=
                    self.reached[arc.from as usize] & !removed(arc.lit);
            }
            if !self.reached[sink] {
                return false;
            }
            self.to_go[sink] = 0;
            for arc in arcs.iter().rev() {
                if !self.reached[arc.from as usize]
                    || self.to_go[arc.to as usize] != 0
                    || removed(arc.lit)
                {
                    continue;
                }
                self.open_edges.push(OpenEdge { to: arc.to, choice: arc.choice, cost: arc.cost });
                if std::mem::replace(&mut self.to_go[arc.from as usize], 0) == 0 {
                    self.open_nodes.pop();
                }
                self.open_nodes.push((arc.from, self.open_edges.len() as u32));
                if !std::mem::replace(&mut self.is_open[arc.choice as usize], true) {
                    self.open_choices.push(arc.choice);
                    entries += 2 + self.entries[arc.choice as usize].len();
                }
            }
        }
        self.step_work =
            (self.open_edges.len() + 2 * self.open_nodes.len() + entries + 4 * self.rows.len()) / 8
                + 5;
        true
    }

    #[inline]
    pub fn choice_multiplier(&self, choice: usize, prices: &[Cost]) -> Cost {
        self.entries[choice]
            .iter()
            .map(|&(row, weight)| prices[row as usize] * Cost::from(weight))
            .sum()
    }

    /// The part of the value that no path changes.
    pub fn base(&self, prices: &[Cost]) -> Cost {
        self.constant
            - self.rows.iter().zip(prices).map(|(row, &price)| row.rebate(price)).sum::<Cost>()
    }

    /// The bound at `prices`. Sets `choice_multipliers`, `to_go` and `usage`.
    pub fn evaluate(&mut self, prices: &[Cost]) -> Cost {
        for &choice in &self.open_choices {
            self.choice_multipliers[choice as usize] =
                self.choice_multiplier(choice as usize, prices);
        }
        let mut start = 0;
        for &(node, end) in &self.open_nodes {
            let (mut best, mut best_at) = (NO_PATH, start);
            for (at, edge) in (start..).zip(&self.open_edges[start as usize..end as usize]) {
                let length = edge.cost
                    + self.choice_multipliers[edge.choice as usize]
                    + self.to_go[edge.to as usize];
                best_at = if length < best { at } else { best_at };
                best = best.min(length);
            }
            (self.to_go[node as usize], self.best_edge[node as usize]) = (best, best_at);
            start = end;
        }
        self.usage.fill(0);
        let mut value = self.base(prices);
        for (mut node, sink) in self.blocks.iter().map(ends) {
            value += self.to_go[node];
            while node != sink {
                let edge = self.open_edges[self.best_edge[node] as usize];
                for &(row, weight) in &self.entries[edge.choice as usize] {
                    self.usage[row as usize] += weight;
                }
                node = edge.to as usize;
            }
        }
        value
    }
}
