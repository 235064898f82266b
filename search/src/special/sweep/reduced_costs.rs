//! Pattern databases (Culberson and Schaeffer, 1998), one for each team: its diagram laid out for
//! look-up, with reduced costs on the edges, so that the bound needs no shortest path during the
//! search.

use matchday_core::Cost;
use matchday_core::relaxation::LagrangianDual;

use crate::diagrams::{Label, TeamDecomposition};
use crate::relaxation::FixtureRelaxation;

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The labels that leave it, as bits.
    pub labels: u64,
    first_edge: u32,
}

pub(super) struct ReducedCosts {
    teams: usize,
    /// By round and team, where that layer starts in `nodes`.
    layers: Vec<usize>,
    nodes: Vec<Node>,
    /// By edge: how much dearer than the best it makes the rest of the team's season.
    costs: Vec<Cost>,
    targets: Vec<u16>,
}

impl ReducedCosts {
    /// Also returns the constant plus the teams' cheapest priced seasons. `None` if a layer is too wide.
    pub fn new(
        decomposition: &TeamDecomposition,
        relaxation: &FixtureRelaxation,
        prices: &LagrangianDual,
    ) -> Option<(Self, Cost)> {
        let (teams, rounds) =
            (decomposition.diagrams.len(), decomposition.diagrams[0].layers().len());
        let mut reduced_costs = Self {
            teams,
            layers: vec![0; teams * rounds],
            nodes: Vec::new(),
            costs: Vec::new(),
            targets: Vec::new(),
        };
        // The constant and the diagrams' offsets may cancel, so they are scaled only together.
        let (mut constant, mut cheapest) = (decomposition.constant, 0);
        for (team, diagram) in decomposition.diagrams.iter().enumerate() {
            let mut below = vec![0];
            for (round, edges) in diagram.layers().iter().enumerate().rev() {
                let multiplier = |label| {
                    relaxation
                        .choice(team, round, Label(label))
                        .map_or(0, |choice| prices.choice_multiplier(choice))
                };
                let multipliers: Vec<Cost> =
                    (0..Label::count(teams) as u32).map(multiplier).collect();
                reduced_costs.layers[round * teams + team] = reduced_costs.nodes.len();
                let mut here = Vec::new();
                for outgoing in edges.chunk_by(|a, b| a.from == b.from) {
                    let lengths = outgoing.iter().map(|edge| {
                        edge.cost * prices.scale()
                            + multipliers[edge.label as usize]
                            + below[edge.to as usize]
                    });
                    let best = lengths.clone().min()?;
                    let labels = outgoing.iter().fold(0, |labels, edge| labels | 1 << edge.label);
                    reduced_costs
                        .nodes
                        .push(Node { labels, first_edge: reduced_costs.costs.len() as u32 });
                    reduced_costs.costs.extend(lengths.map(|length| length - best));
                    for edge in outgoing {
                        reduced_costs.targets.push(edge.to.try_into().ok()?);
                    }
                    here.push(best);
                }
                below = here;
            }
            constant += diagram.cheapest()?;
            cheapest += below[0];
        }
        Some((reduced_costs, constant * prices.scale() + cheapest))
    }

    #[inline]
    pub fn node(&self, round: usize, team: usize, node: u16) -> Node {
        self.nodes[self.layers[round * self.teams + team] + node as usize]
    }

    #[inline]
    pub fn cost(&self, node: Node, label: u32) -> Cost {
        self.costs[node.edge(label)]
    }

    #[inline]
    pub fn advance(&self, round: usize, labels: &[u8], from: &[u16], to: &mut [u16]) {
        for team in 0..self.teams {
            to[team] = self.targets[self.node(round, team, from[team]).edge(labels[team].into())];
        }
    }
}

impl Node {
    pub const NONE: Self = Self { labels: 0, first_edge: 0 };

    /// A node's edges are in order of label.
    #[inline]
    fn edge(self, label: u32) -> usize {
        (self.first_edge + (self.labels & ((1 << label) - 1)).count_ones()) as usize
    }
}
