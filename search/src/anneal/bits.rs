//! Bitboards: sets of rounds in a fixed number of machine words, so that a rule over a whole season
//! is a few shifts and a population count.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use crate::problem::Round;

/// Bit `r` stands for round `r`. The last bit is never a round, so sums and shifts have room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bits<const W: usize>([u64; W]);

/// Runs an operation in line, except on the widest sets. Hardly any season needs those, so they
/// give up a third of their speed to save the copies of their unrolled loops.
#[inline(always)]
fn by_width<const W: usize, T>(operation: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn out_of_line<T>(operation: impl FnOnce() -> T) -> T {
        operation()
    }
    if W > 16 { out_of_line(operation) } else { operation() }
}

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);
    pub const MAX_ROUNDS: usize = 64 * W - 1;

    pub fn of(rounds: impl IntoIterator<Item = Round>) -> Self {
        let mut bits = Self::EMPTY;
        rounds.into_iter().filter(|&r| r < Self::MAX_ROUNDS).for_each(|round| bits.toggle(round));
        bits
    }

    /// The rounds before `end`.
    #[inline]
    pub fn before(end: Round) -> Self {
        by_width::<W, _>(|| {
            Self(from_fn(|word| match end.saturating_sub(64 * word) {
                64.. => u64::MAX,
                bits => (1 << bits) - 1,
            }))
        })
    }

    #[inline]
    pub fn toggle(&mut self, round: Round) {
        self.0[round / 64 % W] ^= 1 << (round % 64);
    }

    #[inline]
    pub fn has(&self, round: Round) -> bool {
        debug_assert!(round < 64 * W, "the word index wraps, to save a bounds check");
        self.0[round / 64 % W] >> (round % 64) & 1 == 1
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        by_width::<W, _>(|| self.0.iter().fold(0, |all, word| all | word) == 0)
    }

    #[inline]
    pub fn count(&self) -> usize {
        by_width::<W, _>(|| self.0.iter().map(|word| word.count_ones() as usize).sum())
    }

    /// Quicker than a count, where the limit is as small as most are.
    #[inline]
    pub fn has_fewer(&self, than: u16) -> bool {
        match (W, than) {
            (1, 1) => self.0[0] == 0,
            (1, 2) => self.0[0] & self.0[0].wrapping_sub(1) == 0,
            _ => self.count() < than.into(),
        }
    }

    #[inline]
    pub fn first(&self) -> Option<Round> {
        by_width::<W, _>(|| {
            let word = self.0.iter().position(|&word| word != 0)?;
            Some(64 * word + self.0[word].trailing_zeros() as usize)
        })
    }

    #[inline]
    pub fn last(&self) -> Option<Round> {
        by_width::<W, _>(|| {
            let word = self.0.iter().rposition(|&word| word != 0)?;
            Some(64 * word + self.0[word].ilog2() as usize)
        })
    }

    /// The round that has `earlier` of these rounds before it.
    #[inline]
    pub fn nth(&self, mut earlier: usize) -> Option<Round> {
        for (index, &word) in self.0.iter().enumerate() {
            match earlier.checked_sub(word.count_ones() as usize) {
                Some(rest) => earlier = rest,
                None => {
                    let later = (0..earlier).fold(word, |word, _| word & (word - 1));
                    return Some(64 * index + later.trailing_zeros() as usize);
                }
            }
        }
        None
    }

    /// The first round from `start` on, going round to the beginning if there is none.
    #[inline]
    pub fn cyclic_from(self, start: Round) -> Option<Round> {
        (self & !Self::before(start)).first().or(self.first())
    }

    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = Round> {
        std::iter::from_fn(move || {
            let round = self.first()?;
            let word = &mut self.0[round / 64 % W];
            *word &= *word - 1;
            Some(round)
        })
    }

    /// For each of these rounds, which must be in `played`, the next round in `played`.
    #[inline]
    pub fn successors(self, played: Self) -> Self {
        by_width::<W, _>(|| {
            // Adding to a run of idle rounds carries a bit to the end of that run.
            let (shifted, idle, mut carry) = (self << 1, !played, false);
            let sum = from_fn(|word| {
                let (partial, first) = shifted.0[word].overflowing_add(idle.0[word]);
                let (total, second) = partial.overflowing_add(u64::from(carry));
                carry = first | second;
                total
            });
            Self(sum) & played
        })
    }

    /// These rounds, which must be in `played`, as positions in `played`.
    #[inline]
    pub fn positions_in(self, played: Self) -> Self {
        if played.last().is_none_or(|last| played == Self::before(last + 1)) {
            return self;
        }
        Self::of(self.iter().map(|round| (played & Self::before(round)).count()))
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }
}

macro_rules! word_by_word {
    ($($operator:ident $method:ident),*) => {$(
        impl<const W: usize> $operator for Bits<W> {
            type Output = Self;

            #[inline]
            fn $method(mut self, other: Self) -> Self {
                by_width::<W, _>(|| {
                    for word in 0..W {
                        self.0[word] = self.0[word].$method(other.0[word]);
                    }
                    self
                })
            }
        }
    )*};
}

word_by_word!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const W: usize> Not for Bits<W> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self ^ Self([u64::MAX; W])
    }
}

/// By fewer than 64 rounds.
impl<const W: usize> Shl<usize> for Bits<W> {
    type Output = Self;

    #[inline]
    fn shl(self, by: usize) -> Self {
        by_width::<W, _>(|| {
            Self(from_fn(|at| self.0[at] << by | self.word(at.wrapping_sub(1)) >> 1 >> (63 - by)))
        })
    }
}

/// By fewer than 64 rounds.
impl<const W: usize> Shr<usize> for Bits<W> {
    type Output = Self;

    #[inline]
    fn shr(self, by: usize) -> Self {
        by_width::<W, _>(|| {
            Self(from_fn(|at| self.0[at] >> by | self.word(at + 1) << 1 << (63 - by)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Bits;
    use crate::anneal::rng::Rng;

    #[test]
    fn the_nth_round_is_the_nth_of_the_list() {
        let mut rng = Rng::new(1, 0);
        for sparseness in 1..100 {
            let rounds = Vec::from_iter((0..255).filter(|_| rng.one_in(sparseness)));
            let bits = Bits::<4>::of(rounds.iter().copied());
            for earlier in 0..=rounds.len() {
                assert_eq!(bits.nth(earlier), rounds.get(earlier).copied());
            }
        }
    }
}
