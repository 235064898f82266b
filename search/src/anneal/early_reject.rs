//! Early rejection (Solonen et al., 2012): the Metropolis threshold is drawn first, and a move is
//! given up once the tiers still to be priced are unlikely to save it. Most moves are rejected, so
//! this is most of the annealer's speed.

use super::evaluator::{DeltaEvaluator, TIERS, Tier};
use crate::params::RejectParams;

pub(super) struct EarlyReject {
    /// The most that the move may cost.
    pub threshold: f64,
    /// How far above the threshold it may be before each tier.
    pub slack: [f64; TIERS],
    /// How far above the threshold it was.
    pub excess: [f64; TIERS],
}

impl EarlyReject {
    /// One that lets everything through.
    pub fn open() -> Self {
        Self { threshold: f64::INFINITY, slack: [0.0; TIERS], excess: [0.0; TIERS] }
    }

    #[inline]
    pub fn reset(&mut self, threshold: f64) {
        self.threshold = threshold;
        self.excess = [0.0; TIERS];
    }

    /// `Some` if a move that costs `delta` so far is worth pricing in `tier`.
    #[inline]
    pub fn admit(&mut self, tier: Tier, delta: f64) -> Option<()> {
        let (excess, highest) = (delta - self.threshold, &mut self.excess[tier as usize]);
        *highest = if excess > *highest { excess } else { *highest };
        (excess <= self.slack[tier as usize]).then_some(())
    }
}

/// By tier, how far above its threshold a kind of move may be and still turn out well.
#[derive(Clone, Copy)]
pub(super) struct Slack(pub [f64; TIERS]);

impl Slack {
    pub fn new(slack: f64) -> Self {
        Self([slack; TIERS])
    }

    /// Learns from a move that was made. It settles where few of those use half of it.
    #[inline]
    pub fn learn(
        &mut self,
        made: &EarlyReject,
        relief: &[f64; TIERS],
        least: f64,
        params: &RejectParams,
    ) {
        for (tier, slack) in self.0.iter_mut().enumerate() {
            let needed = made.excess[tier] - relief[tier];
            let change = if needed > *slack {
                params.widen
            } else if needed > 0.5 * *slack {
                params.nudge
            } else {
                params.narrow
            };
            *slack = (*slack * change).max(least);
        }
    }
}

/// For each tier, what mending one broken hard term in it or after it could gain.
pub(super) fn relief(evaluator: &DeltaEvaluator, terms: usize) -> [f64; TIERS] {
    let mut relief = [0.0_f64; TIERS];
    for &term in evaluator.broken.iter().take(terms) {
        let tier = evaluator.source(term).tier;
        let last = if tier == Tier::Crews { Tier::LaterCrews } else { tier } as usize;
        relief[last] = relief[last].max(evaluator.weight(term));
    }
    for tier in (1..TIERS).rev() {
        relief[tier - 1] = relief[tier - 1].max(relief[tier]);
    }
    relief
}
