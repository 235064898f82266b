//! Strategic oscillation (Anagnostopoulos et al., 2006) with breakout weights (Morris, 1993): the
//! weights of the hard constraints, which the search may break on its way. Valid schedules are
//! often not within one move of each other.
//!
//! A weight is a base times a boost. The base of a family of terms rises while too many of them are
//! broken, and falls otherwise. A term's own boost grows while it is broken, and fades.

use super::evaluator::{DeltaEvaluator, TermId, Tier};
use crate::params::AnnealParams;

/// The conditions of the search at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct EpochSettings {
    pub temperature: f64,
    /// The range for the base weight.
    pub lightest: f64,
    pub heaviest: f64,
    /// How many hard terms should be broken on average.
    pub tolerance: f64,
    /// A factor on that range for the rules on the fixture.
    pub fixture_weight: f64,
    /// The most by which a base changes in an epoch, as a share of it.
    pub pace: f64,
    /// The temperature is at least this share of the fixture's base weight. Where the rules are
    /// tight, costs then count for little enough that the search still finds its way back.
    pub warmth: f64,
}

/// The families are the rules on the fixture, and those on referees.
const FAMILIES: usize = 2;

fn family(evaluator: &DeltaEvaluator, term: TermId) -> usize {
    usize::from(evaluator.source(term).tier == Tier::Crews)
}

pub(super) struct Weights {
    base: [f64; FAMILIES],
    /// The bases that the evaluator's weights were last made from.
    applied: [f64; FAMILIES],
    boosts: Vec<f64>,
    boosted: Vec<TermId>,
}

impl Weights {
    /// Weights that are in the evaluator after the first [`Weights::adapt`].
    pub fn new(evaluator: &DeltaEvaluator, base: f64) -> Self {
        let boosts = vec![0.0; evaluator.size()];
        Self { base: [base; FAMILIES], applied: [0.0; FAMILIES], boosts, boosted: Vec::new() }
    }

    pub fn temperature(&self, settings: EpochSettings) -> f64 {
        settings.temperature.max(settings.warmth * self.base[0] / settings.fixture_weight)
    }

    /// Called once an epoch.
    pub fn adapt(
        &mut self,
        evaluator: &mut DeltaEvaluator,
        settings: EpochSettings,
        params: &AnnealParams,
    ) {
        let mut broken = [0.0; FAMILIES];
        evaluator.broken.iter().for_each(|&term| broken[family(evaluator, term)] += 1.0);
        self.adapt_bases(broken, evaluator, settings, params);

        let gain = params.weights.boost
            / (evaluator.broken.len() as f64 / params.weights.fully_boosted).max(1.0);
        for &term in &evaluator.broken {
            let boost = &mut self.boosts[term as usize];
            if *boost == 0.0 {
                self.boosted.push(term);
            }
            *boost += gain;
        }
        for at in (0..self.boosted.len()).rev() {
            let term = self.boosted[at];
            let boost = &mut self.boosts[term as usize];
            *boost *= 1.0 - params.weights.fade;
            if *boost < params.weights.least_boost && evaluator.units(term) == 0 {
                *boost = 0.0;
                self.boosted.swap_remove(at);
            }
            self.weigh(term, evaluator);
        }
        evaluator.effort += 3 * (self.boosted.len() + evaluator.broken.len()) as u64;
    }

    fn adapt_bases(
        &mut self,
        broken: [f64; FAMILIES],
        evaluator: &mut DeltaEvaluator,
        settings: EpochSettings,
        params: &AnnealParams,
    ) {
        let tolerances = [1.0, params.tolerance.referees];
        let lightness = [settings.fixture_weight, 1.0];
        let mut stale = false;
        for family in 0..FAMILIES {
            let tolerance = settings.tolerance * tolerances[family];
            let error = (broken[family] - tolerance) / (broken[family] + tolerance).max(0.5);
            let base = self.base[family] * (1.0 + settings.pace * error);
            let [lightest, heaviest] =
                [settings.lightest, settings.heaviest].map(|w| w * lightness[family]);
            self.base[family] = base.min(heaviest).max(lightest);
            stale |= (self.base[family] - self.applied[family]).abs()
                > params.weights.drift * self.applied[family];
        }
        if stale {
            self.applied = self.base;
            (0..evaluator.hard.len()).for_each(|at| self.weigh(evaluator.hard[at], evaluator));
            evaluator.effort += 2 * evaluator.hard.len() as u64;
        }
    }

    fn weigh(&self, term: TermId, evaluator: &mut DeltaEvaluator) {
        let base = self.applied[family(evaluator, term)];
        evaluator.set_weight(term, base * (1.0 + self.boosts[term as usize]));
    }
}
