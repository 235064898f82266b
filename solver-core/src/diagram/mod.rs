//! Edge-valued multi-valued decision diagrams (MDDs), built by incremental refinement (Bergman,
//! Cire, van Hoeve and Hooker, "Decision Diagrams for Optimization", 2016). One diagram holds many
//! rules on a sequence together, which prunes and bounds more than each rule alone.

pub(crate) mod explain;

use rustc_hash::FxHashMap;

use crate::Cost;

/// A step from a node of one layer to a node of the next. Nodes are numbered within their layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The node that it leaves.
    pub from: u32,
    /// The node that it reaches.
    pub to: u32,
    /// The symbol that it spells.
    pub label: u32,
    /// What it adds to a path's cost.
    pub cost: Cost,
}

/// A set of sequences of one length, with their costs, as a decision diagram.
///
/// It is kept reduced: equivalent nodes are merged, every edge is on a path, and costs are pushed
/// towards the start so that each node has a free way to the end.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// Each layer's edges, in order of `from`. Both ends are single nodes, numbered 0.
    layers: Vec<Vec<Edge>>,
    cheapest: Option<Cost>,
}

impl Diagram {
    /// Every sequence that takes one of each layer's labels, at no cost.
    pub fn unconstrained<L: IntoIterator<Item = u32>>(layers: impl IntoIterator<Item = L>) -> Self {
        let edges =
            |labels: L| labels.into_iter().map(|label| Edge { from: 0, to: 0, label, cost: 0 });
        Self::reduced(layers.into_iter().map(|labels| edges(labels).collect()).collect(), 0)
    }

    /// Keeps the sequences that an automaton accepts, and adds its costs.
    ///
    /// The automaton starts in `start`, and `step(layer, state, label)` gives its next state and
    /// the cost, or `None` to reject. The result is `None` if it would pass `max_edges`.
    pub fn refined(
        &self,
        start: u64,
        step: impl Fn(usize, u64, u32) -> Option<(u64, Cost)>,
        max_edges: usize,
    ) -> Option<Self> {
        let Some(cheapest) = self.cheapest else { return Some(self.clone()) };
        let mut nodes = vec![(0, start)];
        let mut numbers: FxHashMap<(u32, u64), u32> = FxHashMap::default();
        let mut layers = Vec::with_capacity(self.layers.len());
        let mut size = 0;
        for (layer, old) in self.layers.iter().enumerate() {
            let outgoing: Vec<&[Edge]> = old.chunk_by(|a, b| a.from == b.from).collect();
            let (mut edges, mut next_nodes) = (Vec::with_capacity(old.len()), Vec::new());
            for (from, &(node, state)) in (0..).zip(&nodes) {
                for edge in outgoing[node as usize] {
                    let Some((state, cost)) = step(layer, state, edge.label) else { continue };
                    let to = *numbers.entry((edge.to, state)).or_insert_with(|| {
                        next_nodes.push((edge.to, state));
                        next_nodes.len() as u32 - 1
                    });
                    edges.push(Edge { from, to, label: edge.label, cost: edge.cost + cost });
                }
                if size + edges.len() > max_edges {
                    return None;
                }
            }
            size += edges.len();
            layers.push(edges);
            nodes = next_nodes;
            numbers.clear();
        }
        Some(Self::reduced(layers, cheapest))
    }

    fn reduced(mut layers: Vec<Vec<Edge>>, offset: Cost) -> Self {
        let width =
            |edges: &[Edge]| edges.iter().map(|edge| edge.to as usize + 1).max().unwrap_or(1);
        // By node of the layer below: what it was merged into, and the cost pushed out of it.
        let mut below = vec![Some((0, 0)); layers.last().map_or(1, |edges| width(edges))];
        for layer in (0..layers.len()).rev() {
            let mut here = vec![None; if layer == 0 { 1 } else { width(&layers[layer - 1]) }];
            let mut edges = std::mem::take(&mut layers[layer]);
            edges.retain_mut(|edge| {
                let Some((to, pushed)) = below[edge.to as usize] else { return false };
                (edge.to, edge.cost) = (to, edge.cost + pushed);
                true
            });
            let mut numbers: FxHashMap<&[Edge], u32> = FxHashMap::default();
            for outgoing in edges.chunk_by_mut(|a, b| a.from == b.from) {
                let node = outgoing[0].from as usize;
                let pushed = outgoing.iter().map(|edge| edge.cost).min().unwrap_or(0);
                outgoing
                    .iter_mut()
                    .for_each(|edge| (edge.from, edge.cost) = (0, edge.cost - pushed));
                let (outgoing, fresh) = (&*outgoing, numbers.len() as u32);
                let from = *numbers.entry(outgoing).or_insert(fresh);
                if from == fresh {
                    layers[layer].extend(outgoing.iter().map(|&edge| Edge { from, ..edge }));
                }
                here[node] = Some((from, pushed));
            }
            below = here;
        }
        Self { layers, cheapest: below[0].map(|(_, pushed)| offset + pushed) }
    }

    /// The cost of the cheapest sequence, or `None` if there is none. A sequence costs this plus
    /// the costs of its edges.
    pub fn cheapest(&self) -> Option<Cost> {
        self.cheapest
    }

    /// Each layer's edges, in order of [`Edge::from`].
    pub fn layers(&self) -> &[Vec<Edge>] {
        &self.layers
    }

    /// How many edges there are.
    pub fn size(&self) -> usize {
        self.layers.iter().map(Vec::len).sum()
    }

    /// The edges with their layer, and with nodes numbered from `first` across all layers. The
    /// last edge reaches the last node.
    pub(crate) fn numbered_from(&self, first: u32) -> impl Iterator<Item = (usize, Edge)> + '_ {
        let mut next = first;
        self.layers.iter().enumerate().flat_map(move |(layer, edges)| {
            let here = next;
            next += edges.last().map_or(0, |edge| edge.from + 1);
            let below = next;
            edges.iter().map(move |&e| (layer, Edge { from: here + e.from, to: below + e.to, ..e }))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost_of(diagram: &Diagram, labels: &[u32]) -> Option<Cost> {
        let (mut node, mut cost) = (0, diagram.cheapest()?);
        for (edges, &label) in diagram.layers().iter().zip(labels) {
            let edge = edges.iter().find(|edge| edge.from == node && edge.label == label)?;
            (node, cost) = (edge.to, cost + edge.cost);
        }
        Some(cost)
    }

    #[test]
    fn refining_intersects_languages_and_adds_costs() {
        let no_repeat = |_, last: u64, label: u32| {
            (last != u64::from(label)).then_some((label.into(), Cost::from(label) - 1))
        };
        let two_zeros = |layer, zeros: u64, label| {
            let zeros = zeros + u64::from(label == 0);
            (layer < 4 || zeros == 2).then_some((zeros, layer as Cost * Cost::from(label)))
        };
        let diagram = Diagram::unconstrained([0..3, 0..3, 0..3, 0..3, 0..3]);
        let diagram =
            diagram.refined(9, no_repeat, 999).unwrap().refined(0, two_zeros, 999).unwrap();
        for code in 0..243u32 {
            let labels: Vec<u32> = (0..5).map(|at| code / 3u32.pow(at) % 3).collect();
            let allowed = labels.windows(2).all(|two| two[0] != two[1])
                && labels.iter().filter(|&&label| label == 0).count() == 2;
            let cost = (0..).zip(&labels).map(|(at, &l)| (at + 1) * Cost::from(l) - 1).sum();
            assert_eq!(cost_of(&diagram, &labels), allowed.then_some(cost));
        }
        assert!(diagram.refined(0, two_zeros, 3).is_none());
        assert_eq!(diagram.refined(0, |_, _, _| None, 9).unwrap().cheapest(), None);
    }
}
