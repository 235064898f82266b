//! The cheapest trips for any set of hosts, by dynamic programming over subsets. Too many hosts are
//! cut into groups of neighbours, in several ways, and the best cut counts. That overestimates, so
//! it guides a search and bounds nothing.

use crate::params::JourneyParams;
use crate::problem::{Matrix, Team};

/// By how many trips there are beyond the fewest, the least travel.
type Row = [f32; 4];
const NO_TRIPS: Row = [0.0, f32::INFINITY, f32::INFINITY, f32::INFINITY];

/// Some neighbouring hosts, with a row for each set of them.
struct Group {
    size: u32,
    rows: Vec<Row>,
}

pub(super) struct TripTable {
    hosts: u32,
    longest: u32,
    /// By number of hosts, the fewest trips.
    fewest: [u8; 64],
    /// Each cut's first host, and its groups from there on.
    cuts: Vec<(u32, Vec<Group>)>,
}

impl TripTable {
    /// `hosts` are in a ring of neighbours, and a set of them is a mask in that order.
    pub fn new(
        distances: &Matrix,
        home: Team,
        hosts: &[Team],
        longest: u32,
        params: &JourneyParams,
    ) -> Self {
        let is_whole = hosts.len() <= params.exact_hosts;
        let groups = if is_whole { 1 } else { hosts.len().div_ceil(params.group_hosts) };
        let (size, cuts) =
            (hosts.len().div_ceil(groups).max(1), if is_whole { 1 } else { params.cuts });
        let cut = |cut| {
            let (first, mut ring) = (cut * size / cuts, hosts.to_vec());
            ring.rotate_left(first);
            let group = |hosts| Group::new(distances, home, hosts, longest);
            (first as u32, ring.chunks(size).map(group).collect())
        };
        let fewest = std::array::from_fn(|hosts| hosts.div_ceil(longest as usize) as u8);
        Self { hosts: hosts.len() as u32, longest, fewest, cuts: (0..cuts).map(cut).collect() }
    }

    /// The work of making it.
    pub fn work(&self) -> u64 {
        let groups = self.cuts.iter().flat_map(|cut| &cut.1);
        groups.map(|group| (group.rows.len() as u64) << self.longest).sum()
    }

    /// The groups that one estimate reads.
    pub fn groups(&self) -> usize {
        self.cuts.len() * self.cuts[0].1.len()
    }

    /// The travel to these hosts and back, in so many trips.
    #[inline]
    pub fn estimate(&self, left: u64, [fewest, most]: [u32; 2]) -> f32 {
        if left.count_ones() < fewest || left.count_ones() > most * self.longest {
            return f32::INFINITY;
        }
        let of_cut = |(first, groups): &(u32, Vec<Group>)| {
            let mut left = left >> first | (left & ((1 << first) - 1)) << (self.hosts - first);
            let (mut row, mut trips) = (NO_TRIPS, 0);
            for (at, group) in groups.iter().enumerate() {
                let set = left & ((1 << group.size) - 1);
                let own = group.rows[set as usize];
                row = if at == 0 { own } else { together(row, own) };
                trips += u32::from(self.fewest[set.count_ones() as usize]);
                left >>= group.size;
            }
            let [from, to] = [fewest, most].map(|all| all.saturating_sub(trips).min(3) as usize);
            least(row[from..=to].iter().copied())
        };
        least(self.cuts.iter().map(of_cut))
    }
}

#[inline]
pub(super) fn least(values: impl Iterator<Item = f32>) -> f32 {
    values.fold(f32::INFINITY, |least, value| if value < least { value } else { least })
}

#[inline]
fn together(a: Row, b: Row) -> Row {
    std::array::from_fn(|extra| least((0..=extra).map(|own| a[own] + b[extra - own])))
}

/// The members of a mask.
#[inline]
pub(super) fn members(mut mask: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let member = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        member
    })
}

impl Group {
    fn new(distances: &Matrix, home: Team, hosts: &[Team], longest: u32) -> Self {
        // By set, the one trip that visits it.
        let mut trips = vec![f32::INFINITY; 1 << hosts.len()];
        let mut ways = vec![(0_usize, home, 0)];
        while let Some((set, at, length)) = ways.pop() {
            trips[set] = trips[set].min((length + distances[(at, home)]) as f32);
            let onward = hosts.iter().enumerate().filter(|&(place, _)| set >> place & 1 == 0);
            for (place, &host) in onward.filter(|_| set.count_ones() < longest) {
                ways.push((set | 1 << place, host, length + distances[(at, host)]));
            }
        }
        let mut rows = vec![NO_TRIPS; trips.len()];
        for set in 1..rows.len() {
            let (mut row, fewest) = ([f32::INFINITY; 4], set.count_ones().div_ceil(longest));
            let (first, others) = (set & set.wrapping_neg(), set & (set - 1));
            each_superset(first, others, longest - 1, &mut |trip| {
                let extra = ((set ^ trip).count_ones().div_ceil(longest) + 1 - fewest) as usize;
                for (cost, rest) in row[extra..].iter_mut().zip(rows[set ^ trip]) {
                    *cost = least([*cost, rest + trips[trip]].into_iter());
                }
            });
            rows[set] = row;
        }
        Self { size: hosts.len() as u32, rows }
    }
}

/// `set` with up to `room` of `others`.
fn each_superset(set: usize, mut others: usize, room: u32, visit: &mut impl FnMut(usize)) {
    visit(set);
    while room > 0 && others != 0 {
        let next = others & others.wrapping_neg();
        others ^= next;
        each_superset(set | next, others, room - 1, visit);
    }
}

/// All teams in a short ring, by 2-opt (Croes, 1958), so that any stretch of it is of neighbours.
pub(super) fn ring(distances: &Matrix, teams: usize) -> Vec<Team> {
    let apart = |a, b| distances[(a, b)] + distances[(b, a)];
    let mut ring: Vec<Team> = (0..teams).collect();
    let mut is_shorter = true;
    while std::mem::take(&mut is_shorter) {
        for (first, last) in
            (1..teams).flat_map(|first| (first + 1..teams).map(move |l| (first, l)))
        {
            let [before, a, b, after] =
                [first - 1, first, last, (last + 1) % teams].map(|at| ring[at]);
            if apart(before, b) + apart(a, after) < apart(before, a) + apart(b, after) {
                ring[first..=last].reverse();
                is_shorter = true;
            }
        }
    }
    ring
}
