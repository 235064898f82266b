//! One team's season as a state space: where it is, whom it has still to visit, and which venues its
//! rules allow. Each state is worth the least that the team could travel from there on its own.

use rustc_hash::FxHashMap;

use super::trips::{TripTable, least, members};
use crate::diagrams::{Label, longest_trip, venue_patterns};
use crate::grid::Grid;
use crate::params::JourneyParams;
use crate::problem::{Matrix, Problem, Team};

/// Where a team plays in a round; `None` for a bye.
pub(super) type Ground = Option<Team>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stop {
    /// By place in the team's own order of hosts.
    left: u64,
    node: u32,
    at: u8,
}

/// A node of the team's automaton of venue rules.
#[derive(Clone, Copy, Default)]
struct Node {
    bye: Option<u32>,
    away: Option<u32>,
    home: Option<u32>,
    /// The fewest and the most trips that are still to begin, for a team at home and for one away.
    trips: [[u32; 2]; 2],
}

pub(super) struct Traveller<'a> {
    team: Team,
    distances: &'a Matrix,
    hosts: Vec<Team>,
    /// By team, its bit in a set of hosts, or 0.
    bits: Vec<u64>,
    nodes: Vec<Node>,
    table: TripTable,
    /// The estimates that take more than one look at the table.
    memo: FxHashMap<Stop, f32>,
    memo_size: usize,
    pub work: u64,
}

impl<'a> Traveller<'a> {
    /// `None` unless its rules keep trips short. `ring` has all teams, with neighbours together.
    pub fn new(
        (problem, grid): (&'a Problem, &Grid),
        team: Team,
        ring: &[Team],
        params: &JourneyParams,
    ) -> Option<Self> {
        let distances = problem.costs.team_travel.as_ref()?;
        let from_home = ring.iter().cycle().skip_while(|&&other| other != team).take(ring.len());
        let is_host = |&host: &Team| !grid.rounds((host, team)).is_clear();
        let hosts: Vec<Team> = from_home.copied().filter(is_host).collect();
        let longest = longest_trip(problem, grid, team, params.edges)?.max(1);
        (longest <= params.longest_trip).then_some(())?;
        let nodes = nodes(&venue_patterns(problem, grid, team, params.edges)?);
        let mut bits = vec![0; problem.teams];
        hosts.iter().enumerate().for_each(|(place, &host)| bits[host] = 1 << place);
        let table = TripTable::new(distances, team, &hosts, longest as u32, params);
        let work = table.work() + (nodes.len() * problem.rounds * 10) as u64;
        let (memo, memo_size) = (FxHashMap::default(), params.memo / problem.teams);
        Some(Self { team, distances, hosts, bits, nodes, table, memo, memo_size, work })
    }

    pub fn start(&self) -> Stop {
        Stop { left: (1 << self.hosts.len()) - 1, node: 0, at: self.team as u8 }
    }

    /// `None` if it cannot play there next.
    #[inline]
    pub fn after(&self, stop: Stop, ground: Ground) -> Option<Stop> {
        let node = &self.nodes[stop.node as usize];
        let Some(ground) = ground else { return Some(Stop { node: node.bye?, ..stop }) };
        let visits = stop.left & self.bits[ground] != 0;
        let node = if ground == self.team { node.home } else { node.away.filter(|_| visits) }?;
        Some(Stop { left: stop.left & !self.bits[ground], node, at: ground as u8 })
    }

    /// The travel from here on; infinite at a dead end.
    pub fn estimate(&mut self, stop: Stop) -> f32 {
        let node = self.nodes[stop.node as usize];
        if stop.node as usize + 1 == self.nodes.len() {
            let back = self.distances[(usize::from(stop.at), self.team)] as f32;
            return if stop.left == 0 { back } else { f32::INFINITY };
        }
        let is_home = usize::from(stop.at) == self.team;
        self.work += 2;
        if is_home && self.table.groups() == 1 {
            return self.table.estimate(stop.left, node.trips[0]);
        }
        if !is_home && node.away.or(node.bye).is_none() {
            return self.by_way_of(stop, Some(self.team));
        }
        if let Some(&known) = self.memo.get(&stop) {
            return known;
        }
        let estimate = if is_home {
            self.work += self.table.groups() as u64;
            self.table.estimate(stop.left, node.trips[0])
        } else {
            let resting = [Some(self.team), None].map(|ground| self.by_way_of(stop, ground));
            let visit = |place| self.by_way_of(stop, Some(self.hosts[place]));
            least(members(stop.left).map(visit).chain(resting))
        };
        if self.memo.len() >= self.memo_size {
            self.memo.clear();
        }
        self.memo.insert(stop, estimate);
        estimate
    }

    #[inline]
    fn by_way_of(&mut self, stop: Stop, ground: Ground) -> f32 {
        let Some(next) = self.after(stop, ground) else { return f32::INFINITY };
        let leg = ground.map_or(0, |ground| self.distances[(usize::from(stop.at), ground)]);
        leg as f32 + self.estimate(next)
    }

    /// For each ground and then for a bye, what playing there next adds to the estimate.
    pub fn add_detours(&mut self, stop: Stop, detours: &mut Vec<f32>) {
        let now = self.estimate(stop);
        let grounds = (0..self.bits.len()).map(Some).chain([None]);
        let detour = |then: f32| if then.max(now).is_finite() { then - now } else { f32::INFINITY };
        detours.extend(grounds.map(|ground| detour(self.by_way_of(stop, ground))));
    }
}

/// Numbered across the layers, so that the last is the end of the season.
fn nodes(patterns: &matchday_core::Diagram) -> Vec<Node> {
    let mut nodes: Vec<Node> = Vec::new();
    for edges in patterns.layers() {
        let first = nodes.len();
        let below = first + edges.last().map_or(0, |edge| edge.from as usize + 1);
        nodes.resize(below, Node::default());
        for edge in edges {
            let Node { bye, away, home, .. } = &mut nodes[first + edge.from as usize];
            let way = Label(edge.label).at_home().map_or(bye, |at| if at { home } else { away });
            *way = Some(below as u32 + edge.to);
        }
    }
    nodes.push(Node::default());
    for at in (0..nodes.len() - 1).rev() {
        let Node { bye, away, home, .. } = nodes[at];
        nodes[at].trips = [0, 1].map(|is_away| {
            let then =
                |next: Option<u32>, is_away: usize| Some(nodes[next? as usize].trips[is_away]);
            let visiting = then(away, 1).map(|trips| trips.map(|trips| trips + 1 - is_away as u32));
            let ways = [then(bye, is_away), then(home, 0), visiting].into_iter().flatten();
            ways.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
        });
    }
    nodes
}
