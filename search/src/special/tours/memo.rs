//! A transposition table under sequence locks (Boehm, 2012): lower bounds on the cost still to come
//! from positions already searched, shared by all workers. A hit compares the whole key, so no
//! proof rests on a hash.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, fence};

use matchday_core::Cost;

/// Words before the rest of an entry's key: its version, its bound and the key's tag.
const HEADER: usize = 3;

/// All that a position's future depends on.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    /// Picks the entry, and proves nothing.
    pub hash: u64,
    /// Never 0, which marks an empty entry.
    pub tag: u64,
    pub words: &'a [u64],
}

/// A newer entry replaces an older one. A version is odd while its entry is being written.
pub(super) struct Memo {
    words: Vec<AtomicU64>,
    entry_words: usize,
    bits: u32,
}

impl Memo {
    /// Room for `2^bits` keys of `key_words` words each.
    pub fn new(bits: u32, key_words: usize) -> Self {
        let entry_words = HEADER + key_words;
        Self {
            words: (0..entry_words << bits).map(|_| AtomicU64::new(0)).collect(),
            entry_words,
            bits,
        }
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The most bits for keys as long as its own that fit in `bytes`.
    pub fn bits_within(&self, bytes: usize) -> u32 {
        (bytes / (8 * self.entry_words)).max(1).ilog2()
    }

    #[inline]
    fn entry(&self, key: Key<'_>) -> Option<(&[AtomicU64; HEADER], &[AtomicU64])> {
        let index = (key.hash >> 32) as usize & ((1 << self.bits) - 1);
        self.words[index * self.entry_words..][..self.entry_words].split_first_chunk()
    }

    /// The bound stored for exactly this key.
    #[inline]
    pub fn bound(&self, key: Key<'_>) -> Option<Cost> {
        let ([version, bound, tag], words) = self.entry(key)?;
        let before = version.load(Acquire);
        let same = tag.load(Relaxed) == key.tag
            && words.iter().zip(key.words).all(|(word, &wanted)| word.load(Relaxed) == wanted);
        let bound = bound.load(Relaxed) as Cost;
        fence(Acquire);
        (same && before % 2 == 0 && version.load(Relaxed) == before).then_some(bound)
    }

    /// Stores nothing if another worker is writing the same entry.
    #[inline]
    pub fn store(&self, key: Key<'_>, value: Cost) {
        let Some(([version, bound, tag], words)) = self.entry(key) else { return };
        let before = version.fetch_or(1, Acquire);
        if before % 2 == 0 {
            fence(Release);
            bound.store(value as u64, Relaxed);
            tag.store(key.tag, Relaxed);
            words.iter().zip(key.words).for_each(|(word, &value)| word.store(value, Relaxed));
            version.store(before + 2, Release);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_of_one_hash_are_told_apart() {
        let (memo, key) = (Memo::new(4, 2), Key { hash: 5, tag: 1, words: &[7, 8] });
        assert_eq!(memo.bound(key), None);
        memo.store(key, 42);
        assert_eq!(memo.bound(key), Some(42));
        assert_eq!(memo.bound(Key { words: &[7, 9], ..key }), None);
        assert_eq!(memo.bound(Key { tag: 2, ..key }), None);
    }

    #[test]
    fn writers_of_one_entry_never_mix_their_keys_and_bounds() {
        let memo = &Memo::new(0, 3);
        std::thread::scope(|scope| {
            for own in 1..=4 {
                scope.spawn(move || {
                    for other in (1..=4).cycle().take(50_000) {
                        memo.store(Key { hash: 0, tag: 1, words: &[own; 3] }, own as Cost);
                        let whole = memo.bound(Key { hash: 0, tag: 1, words: &[other; 3] });
                        assert!(whole.is_none_or(|bound| bound == other as Cost));
                        let torn = Key { hash: 0, tag: 1, words: &[own, own, other] };
                        assert!(own == other || memo.bound(torn).is_none());
                    }
                });
            }
        });
    }
}
