//! Branching on a fractional solution: by pseudo-costs (Bénichou et al., 1971) for a proof, and by
//! the largest value for a dive (Berthold, 2006).

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{Lit, State};

/// A value within this of 0 or 1 is whole.
const SLIGHT: f32 = 0.02;

/// How an engine follows its [`LinearRelaxation`](crate::LinearRelaxation).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guidance {
    /// It branches where the bound has risen most on both sides, which keeps a proof short.
    Prove,
    /// It makes the largest fractions true, several at a time, which soon finds a cheap solution.
    Dive,
}

/// What a unit of change has added to the bound, in all and how often.
#[derive(Clone, Copy, Default)]
struct Record {
    gain: f32,
    count: f32,
}

#[derive(Clone)]
pub(super) struct Branching {
    pub guidance: Guidance,
    /// The literals to make true, the next one last.
    candidates: Vec<Lit>,
    /// How many of them are fractions.
    pub fractions: usize,
    /// By literal, and for all positive and all negative ones.
    records: Vec<Record>,
    totals: [Record; 2],
    random: Xoshiro256PlusPlus,
}

impl Branching {
    pub fn new(guidance: Guidance, seed: u64) -> Self {
        let (candidates, records, totals) = Default::default();
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { guidance, candidates, fractions: 0, records, totals, random }
    }

    /// Notes what making `lit` true added to the bound, when its value was `value`.
    pub fn record(&mut self, lit: Lit, value: f32, gain: f32) {
        if value < 1.0 - SLIGHT {
            self.records.resize(self.records.len().max(lit.index() + 1), Record::default());
            for record in [&mut self.records[lit.index()], &mut self.totals[lit.index() & 1]] {
                record.gain += gain.max(0.0) / (1.0 - value);
                record.count += 1.0;
            }
        }
    }

    /// The mean of all literals counts as one observation.
    fn pseudo_cost(&self, lit: Lit) -> f32 {
        let own = self.records.get(lit.index()).copied().unwrap_or_default();
        let all = self.totals[lit.index() & 1];
        (own.gain + (all.gain + 1e-3) / (all.count + 1.0)) / (own.count + 1.0)
    }

    /// Orders the variables of a new solution. Returns the one on which a proof will branch.
    pub fn rank(&mut self, values: &[(u32, f32)], noise: f32, state: &State) -> Option<Lit> {
        let mut ranked = Vec::new();
        for &(column, value) in values {
            let lit = Lit::positive(column as usize);
            if value > SLIGHT && state.is_open(lit) {
                let score = match self.guidance {
                    _ if value >= 1.0 - SLIGHT => -1.0,
                    Guidance::Dive => value + noise * self.random.random::<f32>(),
                    Guidance::Prove => {
                        value * (1.0 - value) * self.pseudo_cost(lit) * self.pseudo_cost(!lit)
                    }
                };
                ranked.push((score, lit));
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.fractions = ranked.iter().filter(|entry| entry.0 >= 0.0).count();
        self.candidates = ranked.into_iter().map(|entry| entry.1).collect();
        self.candidates.last().copied().filter(|_| self.guidance == Guidance::Prove)
    }

    pub fn decide(&mut self, state: &State) -> Option<Lit> {
        std::iter::from_fn(|| self.candidates.pop()).find(|&lit| state.is_open(lit))
    }
}
