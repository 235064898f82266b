//! Random choices from xoshiro256++ (Blackman and Vigna, 2021), without a division or a logarithm.
//! They are fast, and the same on every platform.

use rand::seq::SliceRandom;
use rand::{Rng as _, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::bits::Bits;
use crate::problem::Round;

pub(super) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    pub fn new(seed: u64, worker_index: usize) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        (0..worker_index).for_each(|_| rng.jump());
        Self(rng)
    }

    /// A number below `end`, which is below 2³²; 0 if `end` is 0.
    #[inline]
    pub fn below(&mut self, end: usize) -> usize {
        (((self.0.next_u64() >> 32) * end as u64) >> 32) as usize
    }

    #[inline]
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    /// A number below `end` that is not `taken`, if `end` is at least 2.
    #[inline]
    pub fn other_than(&mut self, taken: usize, end: usize) -> usize {
        let drawn = self.below(end - 1);
        (drawn + usize::from(drawn >= taken)).min(end - 1)
    }

    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    #[inline]
    pub fn round_in<const W: usize>(&mut self, rounds: Bits<W>) -> Option<Round> {
        let first = rounds.first()?;
        if rounds.last() == Some(first) {
            Some(first)
        } else {
            rounds.nth(self.below(rounds.count()))
        }
    }

    /// The numbers below `end`, in cyclic order from a random one.
    pub fn rotation(&mut self, end: usize) -> impl Iterator<Item = usize> + use<> {
        let start = self.below(end);
        (start..end).chain(0..start)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    /// Close to exponential with mean 1: a float's bits are its logarithm, to within 0.06.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        let uniform = ((self.0.next_u64() >> 11) as i64 + 1) as f64;
        let top = ((1_u64 << 53) as f64).to_bits();
        (top - uniform.to_bits()) as i64 as f64 * (std::f64::consts::LN_2 / (1_u64 << 52) as f64)
    }
}
