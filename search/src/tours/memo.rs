//! Lower bounds on the cost still to come from positions already searched, shared without locks.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use matchday_core::Cost;

/// A newer entry replaces an older one. Each holds its bound, and the two words of its key with
/// the bound mixed in, so that one torn by two writers matches no key.
pub(super) struct Memo(Vec<[AtomicU64; 3]>);

impl Memo {
    pub fn new(bits: u32) -> Self {
        Self((0..1_usize << bits).map(|_| Default::default()).collect())
    }

    pub fn bits(&self) -> u32 {
        self.0.len().ilog2()
    }

    fn entry(&self, key: [u64; 2]) -> &[AtomicU64; 3] {
        &self.0[(key[0] >> 32) as usize & (self.0.len() - 1)]
    }

    #[inline]
    pub fn bound(&self, key: [u64; 2]) -> Cost {
        let [first, second, bound] = self.entry(key).each_ref().map(|word| word.load(Relaxed));
        if [first ^ bound, second ^ bound] == key { bound as Cost } else { 0 }
    }

    #[inline]
    pub fn store(&self, key: [u64; 2], bound: Cost) {
        let bound = bound as u64;
        for (word, value) in self.entry(key).iter().zip([key[0] ^ bound, key[1] ^ bound, bound]) {
            word.store(value, Relaxed);
        }
    }
}
