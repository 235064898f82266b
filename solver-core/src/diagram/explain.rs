//! Explanation of an MDD's shortest path (Gange, Stuckey and Van Hentenryck, "Explaining
//! propagators for edge-valued decision diagrams", 2013). It finds the removed values that keep
//! every path long, for the regular constraint and the Lagrangian bound alike.

use rustc_hash::FxHashSet;

use crate::{Cost, Lit, Past};

/// The length of a path that does not exist. Twice it, plus any real length, still fits.
pub(crate) const NO_PATH: Cost = 1 << 61;

/// An edge between nodes in topological order, which may be taken while `lit` is not false.
#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub from: u32,
    pub to: u32,
    pub lit: Lit,
    /// Indexes the prices that are added to `cost`.
    pub choice: u32,
    pub cost: Cost,
}

/// Lengths by node, for paths that still have to take the forced literal, and for the others.
#[derive(Clone, Default)]
pub(crate) struct DiagramExplainer {
    to_go: Vec<[Cost; 2]>,
    so_far: Vec<[Cost; 2]>,
    blamed: FxHashSet<Lit>,
}

impl DiagramExplainer {
    pub fn new(nodes: usize) -> Self {
        let lengths = vec![[NO_PATH; 2]; nodes];
        Self { to_go: lengths.clone(), so_far: lengths, blamed: FxHashSet::default() }
    }

    /// The shortest path that was open, among those that take `forced` if it is given.
    pub fn shortest(
        &mut self,
        past: &Past<'_>,
        arcs: &[Arc],
        prices: &[Cost],
        forced: Option<Lit>,
    ) -> Cost {
        let (source, sink) = ends(arcs);
        self.to_go[source..sink].fill([NO_PATH; 2]);
        self.to_go[sink] = [NO_PATH, 0];
        for arc in arcs.iter().rev().filter(|arc| !past.was_true(!arc.lit)) {
            let (length, after) =
                (arc.cost + prices[arc.choice as usize], self.to_go[arc.to as usize]);
            let here = &mut self.to_go[arc.from as usize];
            for (taken, next) in [(0, usize::from(forced == Some(arc.lit))), (1, 1)] {
                if after[next] < NO_PATH {
                    here[taken] = here[taken].min(after[next] + length);
                }
            }
        }
        self.to_go[source][usize::from(forced.is_none())]
    }

    /// After [`DiagramExplainer::shortest`], appends premises under which no such path is shorter than
    /// `target`. Returns the length that they do guarantee.
    pub fn explain(
        &mut self,
        past: &Past<'_>,
        (arcs, prices, forced): (&[Arc], &[Cost], Option<Lit>),
        target: Cost,
        premises: &mut Vec<Lit>,
    ) -> Cost {
        let (source, sink) = ends(arcs);
        self.so_far[source..=sink].fill([NO_PATH; 2]);
        self.so_far[source][usize::from(forced.is_none())] = 0;
        for arc in arcs {
            let before = self.so_far[arc.from as usize];
            if before == [NO_PATH; 2] {
                continue;
            }
            let removed = past.was_true(!arc.lit);
            if removed && (past.state.is_fact(!arc.lit) || self.blamed.contains(&arc.lit)) {
                continue;
            }
            for (taken, next) in [(0, usize::from(forced == Some(arc.lit))), (1, 1)] {
                if before[taken] == NO_PATH {
                    continue;
                }
                let length = before[taken] + arc.cost + prices[arc.choice as usize];
                let rest = self.to_go[arc.to as usize][next];
                if removed && rest < NO_PATH && length + rest < target {
                    self.blamed.insert(arc.lit);
                    premises.push(!arc.lit);
                    break;
                }
                let best = &mut self.so_far[arc.to as usize][next];
                *best = (*best).min(length);
            }
        }
        self.so_far[sink][1]
    }

    /// Ends an explanation. Until then, a literal blamed for one diagram is free for the next.
    pub fn forget(&mut self) {
        self.blamed.clear();
    }
}

pub(crate) fn ends(arcs: &[Arc]) -> (usize, usize) {
    (arcs[0].from as usize, arcs[arcs.len() - 1].to as usize)
}
