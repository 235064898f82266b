//! Bounded enumeration of perfect matchings: the ways to play one round that stay within a budget,
//! cheapest first. Listing only those keeps the branching factor far below the number of matchings.

use matchday_core::{Cost, INFINITE, ones};

use super::reduced_costs::{Node, ReducedCosts};
use crate::diagrams::Label;

#[derive(Clone, Default)]
pub(super) struct Children {
    /// Each child's cost, and the start of its labels.
    order: Vec<(Cost, usize)>,
    labels: Vec<u8>,
    teams: usize,
    /// No way that is not listed costs less.
    pub cheapest_left_out: Option<Cost>,
}

impl Children {
    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn cost(&self, child: usize) -> Cost {
        self.order[child].0
    }

    pub fn labels(&self, child: usize) -> &[u8] {
        &self.labels[self.order[child].1..][..self.teams]
    }
}

/// A team's match with a team of a higher number, or its bye.
#[derive(Clone, Copy)]
struct Offer {
    cost: Cost,
    /// The team itself for a bye.
    other: u8,
    labels: [u8; 2],
}

pub(super) struct Pairer {
    nodes: Vec<Node>,
    options: Vec<Vec<Offer>>,
    /// By team, a part of its match's cost that it pays whichever match it plays.
    floors: Vec<Cost>,
    labels: Vec<u8>,
    room: Cost,
    left_out: Cost,
    work: u64,
    most_children: usize,
}

impl Pairer {
    /// `expected` estimates the ways to play a round; it stops listing at several times that.
    pub fn new(teams: usize, expected: usize) -> Self {
        let (nodes, options) = (vec![Node::NONE; teams], vec![Vec::new(); teams]);
        Self {
            nodes,
            options,
            floors: vec![0; teams],
            labels: vec![0; teams],
            room: 0,
            left_out: 0,
            work: 0,
            most_children: 4 * expected,
        }
    }

    /// Whether the list is cut short, so that it can prove nothing.
    pub fn gave_up_on(&self, children: &Children) -> bool {
        children.len() > self.most_children
    }

    /// Returns the work done.
    pub fn list(
        &mut self,
        reduced_costs: &ReducedCosts,
        round: usize,
        nodes: &[u16],
        room: Cost,
        children: &mut Children,
    ) -> u64 {
        let teams = nodes.len();
        children.order.clear();
        children.labels.clear();
        children.teams = teams;
        (self.room, self.left_out, self.work) = (room, INFINITE, 3 * teams as u64);
        for team in 0..teams {
            self.nodes[team] = reduced_costs.node(round, team, nodes[team]);
        }
        self.floors.fill(INFINITE);
        if (0..teams).all(|team| self.gather(reduced_costs, team)) {
            let floor = self.floors.iter().sum();
            if floor <= room {
                for (team, options) in self.options.iter_mut().enumerate() {
                    for option in options.iter_mut() {
                        let other = usize::from(option.other);
                        option.cost -=
                            self.floors[team] + if other == team { 0 } else { self.floors[other] };
                    }
                }
                self.pair(u32::MAX >> (32 - teams), floor, children);
                children.order.sort_unstable();
            } else {
                self.left_out = self.left_out.min(floor);
            }
        }
        children.cheapest_left_out = (self.left_out < INFINITE).then_some(self.left_out);
        self.work + 3 * children.len() as u64
    }

    /// Finds the team's options. Returns false if no team offers it a match, and it has no bye.
    #[inline]
    fn gather(&mut self, reduced_costs: &ReducedCosts, team: usize) -> bool {
        let node = self.nodes[team];
        self.options[team].clear();
        let later = u64::MAX.checked_shl(Label::game(team + 1, false).0).unwrap_or(0);
        for label in ones(node.labels & (later | 1), 0).map(|label| Label(label as u32)) {
            let other = label.opponent().unwrap_or(team);
            let reply = label.at_home().map_or(Label::BYE, |at_home| Label::game(team, !at_home));
            if self.nodes[other].labels >> reply.0 & 1 == 0 {
                continue;
            }
            self.work += 1;
            let cost = reduced_costs.cost(node, label.0)
                + if other == team { 0 } else { reduced_costs.cost(self.nodes[other], reply.0) };
            if cost > self.room {
                self.left_out = self.left_out.min(cost);
                continue;
            }
            self.options[team].push(Offer {
                cost,
                other: other as u8,
                labels: [label.0 as u8, reply.0 as u8],
            });
            let share = if other == team { cost } else { cost / 2 };
            self.floors[team] = self.floors[team].min(share);
            self.floors[other] = self.floors[other].min(share);
        }
        self.floors[team] < INFINITE
    }

    fn pair(&mut self, waiting: u32, cost: Cost, children: &mut Children) {
        if waiting == 0 {
            children.order.push((cost, children.labels.len()));
            return children.labels.extend_from_slice(&self.labels);
        }
        let team = waiting.trailing_zeros() as usize;
        self.work += 1 + self.options[team].len() as u64 / 4;
        for at in 0..self.options[team].len() {
            let option = self.options[team][at];
            if waiting >> option.other & 1 == 0 || self.gave_up_on(children) {
                continue;
            }
            if cost + option.cost > self.room {
                self.left_out = self.left_out.min(cost + option.cost);
                continue;
            }
            [self.labels[team], self.labels[usize::from(option.other)]] = option.labels;
            self.pair(waiting & !(1 << team | 1 << option.other), cost + option.cost, children);
        }
    }
}
