//! Bit-sliced counting (Warren, "Hacker's Delight"): limits on one set of rounds, such as a team's
//! home games or a referee's duties, in all their windows at once.

use crate::anneal::bits::Bits;
use crate::anneal::evaluator::{DeltaEvaluator, Source, TermId};
use crate::problem::{Limits, Round};

/// Counts in sliding windows are kept in unary, one set of rounds for each of this many levels.
const LEVELS: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Check<const W: usize> {
    Span {
        rounds: Bits<W>,
        limits: Limits,
    },
    /// All windows of `length` rounds that begin in `starts`.
    Windows {
        starts: Bits<W>,
        length: usize,
        limits: Limits,
    },
}

impl<const W: usize> Check<W> {
    /// One check for spans that are a sliding window, and otherwise one for each span.
    pub fn of_spans(spans: &[Vec<Round>], limits: Limits) -> Vec<Self> {
        let length = spans.first().map_or(0, Vec::len);
        let is_window =
            |span: &Vec<Round>| span.len() == length && span[length - 1] - span[0] < length;
        if spans.len() > 2
            && length > 0
            && spans.iter().all(is_window)
            && spans.windows(2).all(|two| two[0][0] < two[1][0])
        {
            return vec![Self::Windows {
                starts: Bits::of(spans.iter().map(|s| s[0])),
                length,
                limits,
            }];
        }
        spans
            .iter()
            .map(|span| Self::Span { rounds: Bits::of(span.iter().copied()), limits })
            .collect()
    }

    /// A term for this check of a set that is still empty.
    pub fn open(&self, source: Source, evaluator: &mut DeltaEvaluator) -> TermId {
        evaluator.gauge(source, self.units(Bits::EMPTY))
    }

    #[inline(always)]
    pub fn units(&self, set: Bits<W>) -> usize {
        match *self {
            Self::Span { rounds, limits } => limits.violation((set & rounds).count()),
            Self::Windows { starts, length, limits } => in_windows(set, starts, length, limits),
        }
    }

    /// What the units gained when `round` was toggled to give `set`.
    #[inline]
    pub fn change(&self, set: Bits<W>, round: Round) -> i64 {
        let mut before = set;
        before.toggle(round);
        match *self {
            // The usual case, a first meeting, needs no count.
            Self::Span { limits: Limits { min: 0, max: 1.. }, .. } if (set & before).is_empty() => {
                0
            }
            _ => self.units(set) as i64 - self.units(before) as i64,
        }
    }
}

/// The violation in all runs of `length` of the `played` rounds.
#[inline]
pub(super) fn in_game_windows<const W: usize>(
    set: Bits<W>,
    played: Bits<W>,
    length: usize,
    limits: Limits,
) -> usize {
    let starts = Bits::before((played.count() + 1).saturating_sub(length));
    if starts.is_empty() { 0 } else { in_windows(set.positions_in(played), starts, length, limits) }
}

#[inline(always)]
fn in_windows<const W: usize>(
    set: Bits<W>,
    starts: Bits<W>,
    length: usize,
    limits: Limits,
) -> usize {
    let mut units = excess(set, starts, length, limits.max);
    if limits.min > 0 {
        // Too few of these rounds are too many of the others.
        units += excess(!set, starts, length, length.saturating_sub(limits.min));
        if limits.min > length {
            units += (limits.min - length) * starts.count();
        }
    }
    units
}

/// The sum over the windows of their count above `max`, all windows at once.
#[inline]
fn excess<const W: usize>(mut set: Bits<W>, starts: Bits<W>, length: usize, max: usize) -> usize {
    if max >= length {
        return 0;
    }
    if max + 1 == length {
        // Only a full window is over. Each pass up to doubles the length of the runs that `set` marks.
        let mut marked = 1;
        while marked < length {
            let step = marked.min(length - marked).min(63);
            (set, marked) = (set & (set >> step), marked + step);
        }
        let full = set & starts;
        return if full.is_empty() { 0 } else { full.count() };
    }
    if max > LEVELS {
        let window = |start| Bits::before(start + length) ^ Bits::before(start);
        return starts.iter().map(|start| (set & window(start)).count().saturating_sub(max)).sum();
    }
    // The counts start high enough that the last level is reached at `max`.
    let mut reached: [Bits<W>; LEVELS] =
        std::array::from_fn(|level| if level + max < LEVELS { starts } else { Bits::EMPTY });
    let mut units = 0;
    for _ in 0..length {
        let over = reached[LEVELS - 1] & set;
        if !over.is_empty() {
            units += over.count();
        }
        for level in (1..LEVELS).rev() {
            reached[level] = reached[level] | (reached[level - 1] & set);
        }
        reached[0] = reached[0] | (starts & set);
        set = set >> 1;
    }
    units
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::anneal::rng::Rng;

    #[test]
    fn windows_agree_with_a_plain_count_across_word_boundaries() {
        let mut rng = Rng::new(1, 0);
        for _ in 0..2000 {
            let (rounds, length, density) = (100 + rng.below(27), 1 + rng.below(12), rng.below(9));
            let limits = Limits { min: rng.below(8), max: rng.below(9) };
            let played: Vec<Round> = (0..rounds).filter(|_| rng.below(8) <= density).collect();
            let set = Bits::<2>::of(played.iter().copied().filter(|_| rng.one_in(2)));
            let units =
                |span: &[Round]| limits.violation(span.iter().filter(|&&r| set.has(r)).count());

            let all: Vec<Round> = (0..rounds).collect();
            let spans: Vec<_> =
                all.windows(length).filter(|_| rng.one_in(2)).map(Vec::from).collect();
            let checks = Check::of_spans(&spans, limits);
            let found: usize = checks.iter().map(|check| check.units(set)).sum();
            assert_eq!(found, spans.iter().map(|span| units(span)).sum::<usize>());

            let found = in_game_windows(set, Bits::of(played.iter().copied()), length, limits);
            assert_eq!(found, played.windows(length).map(units).sum::<usize>());
        }
    }
}
