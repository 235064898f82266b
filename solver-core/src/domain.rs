//! Bitset domains (Schulte and Carlsson, "Finite domain constraint programming systems", 2006).
//! Sports variables have few values, so most domains are one word, and propagators work on all
//! values at once.

use fixedbitset::FixedBitSet;

/// The values still open to a variable: one inline word up to 64 values, a bitset beyond.
#[derive(Clone, Debug)]
pub struct Domain(Bits);

#[derive(Clone, Debug)]
enum Bits {
    Word(u64),
    Wide(Box<FixedBitSet>),
}

/// How many of `fixedbitset`'s blocks make 64 bits.
const BLOCKS_PER_WORD: usize = 64 / usize::BITS as usize;

impl Domain {
    pub(crate) fn empty(size: usize) -> Self {
        match size {
            0..=64 => Self(Bits::Word(0)),
            _ => Self(Bits::Wide(Box::new(FixedBitSet::with_capacity(size.next_multiple_of(64))))),
        }
    }

    #[inline]
    pub(crate) fn toggle(&mut self, value: usize) {
        match &mut self.0 {
            Bits::Word(word) => *word ^= 1 << value,
            Bits::Wide(set) => set.toggle(value),
        }
    }

    /// How many words the domain spans.
    #[inline]
    pub fn words(&self) -> usize {
        match &self.0 {
            Bits::Word(_) => 1,
            Bits::Wide(set) => set.len() / 64,
        }
    }

    /// The values from `64 * index` on, as bits, for `index` below [`Domain::words`].
    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        match &self.0 {
            Bits::Word(word) => *word,
            Bits::Wide(set) => {
                let blocks = &set.as_slice()[index * BLOCKS_PER_WORD..][..BLOCKS_PER_WORD];
                blocks.iter().rev().fold(0, |word, &block| word << 32 | block as u64)
            }
        }
    }

    /// How many values are open.
    #[inline]
    pub fn size(&self) -> usize {
        match &self.0 {
            Bits::Word(word) => word.count_ones() as usize,
            Bits::Wide(set) => set.count_ones(..),
        }
    }

    /// The smallest open value.
    #[inline]
    pub fn min(&self) -> Option<usize> {
        match &self.0 {
            Bits::Word(word) => ones(*word, 0).next(),
            Bits::Wide(set) => set.minimum(),
        }
    }

    /// The value, if exactly one is left.
    #[inline]
    pub fn fixed(&self) -> Option<usize> {
        self.min().filter(|_| self.at_most_one())
    }

    #[inline]
    pub(crate) fn at_most_one(&self) -> bool {
        match &self.0 {
            Bits::Word(word) => word & word.wrapping_sub(1) == 0,
            Bits::Wide(set) => set.minimum() == set.maximum(),
        }
    }

    /// The open values, in increasing order.
    pub fn values(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.words()).flat_map(|index| ones(self.word(index), index))
    }
}

/// The values in `word`, taken as word number `index` of a [`Domain`].
#[inline]
pub fn ones(mut word: u64, index: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(index * 64 + bit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inline_and_wide_domains_agree_with_a_list() {
        for size in [1, 63, 64, 65, 130] {
            let mut domain = Domain::empty(size);
            let values: Vec<usize> = (0..size).filter(|value| value % 7 == 0).collect();
            values.iter().for_each(|&value| domain.toggle(value));
            assert_eq!(domain.values().collect::<Vec<_>>(), values);
            assert_eq!(domain.size(), values.len());
            values[..values.len() - 1].iter().for_each(|&value| domain.toggle(value));
            assert_eq!(domain.fixed(), values.last().copied());
        }
    }
}
