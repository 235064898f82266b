//! The state of a dynamic programme: all that the past of the tours means for their future. Tours
//! are known by their present seats, so different pasts meet in one position.

use super::matchings::{Links, Seats, all_seats};
use super::memo::Key;
use super::network::Network;

#[derive(Clone)]
pub(super) struct Position {
    pub layer: usize,
    /// For each tour, the packed seats of later layers that clash with any that it has had.
    bans: Vec<u64>,
    /// By quota and tour, the seats so far. Empty where quotas are relaxed.
    counts: Vec<u16>,
    /// For each tour, the seats that it lacks of its minimums.
    owed: Vec<u16>,
}

/// How one quota stands as the tours enter a layer.
pub(super) struct Demand<'a> {
    pub counts: &'a [u16],
    /// The seats that all tours together lack of the minimum.
    pub lacking: usize,
    /// The quota's seats from that layer on.
    pub supply: usize,
}

impl Position {
    /// Tours that begin in this layer. Quotas can only be kept from layer 0.
    pub fn start(network: &Network, layer: usize, with_quotas: bool) -> Self {
        let bans = network.packed_clashes(layer).to_vec();
        let mut position = Self { layer, bans, counts: Vec::new(), owed: Vec::new() };
        if with_quotas && !network.quotas.is_empty() {
            let owed = network.quotas.iter().map(|limits| limits.min).sum::<usize>();
            position.counts = vec![0; network.quotas.len() * network.width];
            position.owed = vec![owed.min(u16::MAX.into()) as u16; network.width];
            position.count_seats(network);
        }
        position
    }

    /// Becomes the position that `links` lead to from `parent`.
    #[inline]
    pub fn advance(&mut self, network: &Network, parent: &Self, links: &Links) {
        let (width, words) = (network.width, network.words);
        self.layer = parent.layer + 1;
        let clashes = network.packed_clashes(self.layer);
        for (from, &to) in links[..width].iter().enumerate() {
            let mut carry = 0;
            for word in (0..words).rev() {
                let (old, at) = (parent.bans[from * words + word], usize::from(to) * words + word);
                self.bans[at] = old >> width | carry | clashes[at];
                carry = old << (64 - width);
            }
        }
        if !self.counts.is_empty() {
            for (from, &to) in links[..width].iter().enumerate() {
                let to = usize::from(to);
                self.owed[to] = parent.owed[from];
                for quota in 0..network.quotas.len() {
                    self.counts[quota * width + to] = parent.counts[quota * width + from];
                }
            }
            self.count_seats(network);
        }
    }

    fn count_seats(&mut self, network: &Network) {
        for seat in 0..network.width {
            for &quota in &network.seat(self.layer, seat).quotas {
                let count = &mut self.counts[quota * network.width + seat];
                let wanted = usize::from(*count) < network.quotas[quota].min;
                self.owed[seat] = self.owed[seat].saturating_sub(wanted.into());
                *count += 1;
            }
        }
    }

    /// The seats of the next layer that clash with none of this tour's.
    #[inline]
    pub fn open(&self, network: &Network, tour: usize) -> Seats {
        !self.bans[tour * network.words] as Seats & all_seats(network.width)
    }

    /// This tour's bans in the nearest layers, from the next one on.
    #[inline]
    pub fn near_bans(&self, network: &Network, tour: usize) -> u128 {
        nearest(&self.bans[tour * network.words..][..network.words])
    }

    /// The same, once the tour has taken `seat` in the next layer.
    #[inline]
    pub fn near_bans_after(&self, network: &Network, tour: usize, seat: usize) -> u128 {
        let own = &network.packed_clashes(self.layer + 1)[seat * network.words..][..network.words];
        self.near_bans(network, tour) >> network.width | nearest(own)
    }

    #[inline]
    pub fn demand(&self, network: &Network, quota: usize) -> Demand<'_> {
        let counts = &self.counts[quota * network.width..][..network.width];
        let min = network.quotas[quota].min;
        let lacking = counts.iter().map(|&count| min.saturating_sub(count.into())).sum();
        Demand { counts, lacking, supply: network.supply(self.layer + 1, quota) }
    }

    /// The seats that this tour lacks of its minimums, where each takes a layer of its own.
    #[inline]
    pub fn owed(&self, network: &Network, tour: usize) -> usize {
        self.owed.get(tour).filter(|_| network.minimums_disjoint).map_or(0, |&owed| owed.into())
    }

    /// Removes the next seats after which some quota cannot be met, and tells whether there were any.
    #[inline]
    pub fn keep_quotas(&self, network: &Network, allowed: &mut [Seats]) -> bool {
        if self.counts.is_empty() {
            return false;
        }
        let layers_left = network.last - self.layer;
        let (mut useful, mut refused) = ([0; Seats::BITS as usize], [0; Seats::BITS as usize]);
        for seat in 0..network.width {
            for &quota in &network.seat(self.layer + 1, seat).quotas {
                let (limits, demand) = (network.quotas[quota], self.demand(network, quota));
                let cap = if demand.lacking >= demand.supply { limits.min } else { limits.max };
                for (tour, &count) in demand.counts.iter().enumerate() {
                    useful[tour] |= Seats::from(usize::from(count) < limits.min) << seat;
                    refused[tour] |= Seats::from(usize::from(count) >= cap) << seat;
                }
            }
        }
        let mut removed = 0;
        for (tour, allowed) in allowed.iter_mut().enumerate().take(network.width) {
            if self.owed(network, tour) >= layers_left {
                refused[tour] |= !useful[tour];
            }
            removed |= *allowed & refused[tour];
            *allowed &= !refused[tour];
        }
        removed != 0
    }

    /// What the rest of a window that ends at `end` depends on, quotas aside.
    #[inline]
    pub fn key(&self, end: usize, hash: u64) -> Key<'_> {
        Key { hash, tag: self.tag(end), words: &self.bans }
    }

    #[inline]
    fn tag(&self, end: usize) -> u64 {
        (end as u64) << 32 | self.layer as u64
    }

    /// A hash of that key.
    #[inline]
    pub fn hash(&self, end: usize) -> u64 {
        let absorb = |[a, b]: [u64; 2], &word: &u64| {
            // For a given word each round is a permutation of the 128 bits.
            let a = (a ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let b = (b ^ a ^ a >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let b = b ^ b >> 29;
            [(a.rotate_left(27) ^ b).wrapping_mul(0x94d0_49bb_1331_11eb), b]
        };
        [self.tag(end)].iter().chain(&self.bans).fold([1, 2], absorb)[0]
    }
}

#[inline]
fn nearest(words: &[u64]) -> u128 {
    u128::from(words[0]) | u128::from(*words.get(1).unwrap_or(&0)) << 64
}
