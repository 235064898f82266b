//! Prefix sums, several rounds to an operation, for limits on how far two teams' running counts of
//! games may drift apart. There is one for every two teams, so each has to be cheap.

use super::patterns::Patterns;
use crate::anneal::bits::Bits;
use crate::anneal::evaluator::{DeltaEvaluator, TermId};
use crate::problem::{Round, Team, Venue};

/// Rows are padded to a multiple of this, so that they compare in whole vectors.
const LANES: usize = 8;

struct Rule {
    term: TermId,
    other: Team,
    venue: Venue,
    /// A position in `filters`.
    filter: usize,
    max: usize,
}

/// The running count of a set of rounds. It is refreshed when read, and so needs no undoing.
#[derive(Clone)]
struct Row<const W: usize> {
    of: Bits<W>,
    counts: Vec<[i16; LANES]>,
}

pub(super) struct Balances<const W: usize> {
    rules: Vec<Vec<Rule>>,
    /// By team and venue.
    rows: Vec<[Row<W>; 3]>,
    /// For the rounds of a rule, all ones, and zero for the others.
    filters: Vec<Vec<[i16; LANES]>>,
    chunks: usize,
}

impl<const W: usize> Balances<W> {
    pub fn new(teams: usize, rounds: usize) -> Self {
        let chunks = rounds.div_ceil(LANES);
        let row = Row { of: Bits::EMPTY, counts: vec![[0; LANES]; chunks] };
        let rows = vec![[row.clone(), row.clone(), row]; teams];
        Self { rules: (0..teams).map(|_| Vec::new()).collect(), rows, filters: Vec::new(), chunks }
    }

    pub fn add(
        &mut self,
        term: TermId,
        [a, b]: [Team; 2],
        venue: Venue,
        rounds: &[Round],
        max: usize,
    ) {
        let mut filter = vec![[0; LANES]; self.chunks];
        rounds.iter().for_each(|&round| filter.as_flattened_mut()[round] = -1);
        if self.filters.last() != Some(&filter) {
            self.filters.push(filter);
        }
        let filter = self.filters.len() - 1;
        self.rules[a].push(Rule { term, other: b, venue, filter, max });
        self.rules[b].push(Rule { term, other: a, venue, filter, max });
    }

    #[inline]
    pub fn price(&mut self, patterns: &Patterns<W>, evaluator: &mut DeltaEvaluator) {
        if self.filters.is_empty() {
            return;
        }
        for &(team, _) in &patterns.changed {
            for &Rule { term, other, venue, filter, max } in &self.rules[team] {
                for side in [team, other] {
                    self.rows[side][venue as usize].refresh(patterns.patterns[side].games(venue));
                }
                let [own, theirs] = [team, other].map(|t| &self.rows[t][venue as usize].counts);
                let mut widest = [0; LANES];
                for ((own, theirs), counted) in own.iter().zip(theirs).zip(&self.filters[filter]) {
                    for lane in 0..LANES {
                        let gap = own[lane].wrapping_sub(theirs[lane]).wrapping_abs();
                        widest[lane] = widest[lane].max(gap & counted[lane]);
                    }
                }
                let widest = widest.into_iter().fold(0, i16::max) as usize;
                evaluator.set(term, widest.saturating_sub(max) as i64);
            }
            evaluator.effort +=
                (self.chunks * 12 + self.rules[team].len() * (5 + self.chunks)) as u64;
        }
    }
}

impl<const W: usize> Row<W> {
    #[inline]
    fn refresh(&mut self, set: Bits<W>) {
        if self.of != set {
            self.of = set;
            let mut so_far = 0;
            for (round, count) in self.counts.as_flattened_mut().iter_mut().enumerate() {
                so_far += i16::from(set.has(round));
                *count = so_far;
            }
        }
    }
}
