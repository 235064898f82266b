//! Constraint aggregation: gathers the counts that a projection finds, so that those on the same
//! pairs become one constraint with many spans, which is what the workers are quick with.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::problem::{ConstraintKind, Cost, Limits, Pair, Referee, Round};

pub(super) struct Restated<'a> {
    /// Whose duties are counted; `None` for the matches themselves.
    referees: Option<&'a [Referee]>,
    /// By pairs, minimum and maximum: a place in `spans`.
    known: FxHashMap<(Vec<Pair>, usize, usize), usize>,
    spans: Vec<Vec<Vec<Round>>>,
    others: Vec<ConstraintKind>,
}

impl<'a> Restated<'a> {
    pub fn new(referees: Option<&'a [Referee]>) -> Self {
        Self { referees, known: FxHashMap::default(), spans: Vec::new(), others: Vec::new() }
    }

    /// Limits the matches of `pairs` in `rounds`, unless the limits cannot bind.
    pub fn count(&mut self, pairs: Vec<Pair>, rounds: Vec<Round>, limits: Limits) {
        if limits.min == 0 && limits.max >= rounds.len() * most_at_once(&pairs) {
            return;
        }
        let fresh = self.spans.len();
        let at = *self.known.entry((pairs, limits.min, limits.max)).or_insert(fresh);
        self.spans.resize(fresh.max(at + 1), Vec::new());
        match &mut self.spans[at][..] {
            // Bans add up, so one span holds them all.
            [span] if limits == Limits::at_most(0) && span.last() < rounds.first() => {
                span.extend(rounds)
            }
            _ => self.spans[at].push(rounds),
        }
    }

    /// Limits the matches among `cells`, which are sorted.
    pub fn at_most(&mut self, cells: Vec<(Pair, Round)>, max: usize) {
        self.others.push(match self.referees {
            Some(all) => ConstraintKind::DutiesAt { referees: all.to_vec(), matches: cells, max },
            None => ConstraintKind::Budget {
                weights: cells.into_iter().map(|cell| (cell, 1)).collect(),
                max: max as Cost,
            },
        });
    }

    pub fn into_kinds(mut self) -> Vec<ConstraintKind> {
        let mut keys = vec![Default::default(); self.spans.len()];
        self.known.into_iter().for_each(|(key, at)| keys[at] = key);
        for ((pairs, min, max), spans) in keys.into_iter().zip(self.spans) {
            let (spans, limits) = (spans.into(), Limits { min, max });
            self.others.push(match self.referees {
                Some(all) => {
                    ConstraintKind::Duties { referees: all.to_vec(), pairs, spans, limits }
                }
                None => ConstraintKind::Matches { pairs, spans, limits },
            });
        }
        self.others
    }
}

/// No fewer than the matches of `pairs` that one round can have.
fn most_at_once(pairs: &[Pair]) -> usize {
    if crate::grid::common_team(pairs).is_some() {
        return 1;
    }
    let mut teams = FixedBitSet::new();
    teams.extend(pairs.iter().flat_map(|&(home, away)| [home, away]));
    pairs.chunk_by(|a, b| a.0 == b.0).count().min(teams.count_ones(..) / 2)
}
