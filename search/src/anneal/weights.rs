//! The weights of hard constraints, which the search may break on its way.
//!
//! A weight is a base times a boost. The base of a family of terms rises while too many of them are
//! broken, and falls otherwise. A term's own boost grows while it is broken, and fades.

use super::ledger::{Ledger, Subject, TermId, Tier};

/// The conditions of the search at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Climate {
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
    /// What a boost gains in an epoch.
    pub boost: f64,
}

/// The families are the rules on the fixture, those on referees, and the quotas of a loose search.
const FAMILIES: usize = 3;

/// The share of a boost that is lost in an epoch.
const FADE: f64 = 0.002;
/// More broken terms than this share their gain: boosted in full, they push the others over.
const FULLY_BOOSTED: f64 = 4.0;

fn family(ledger: &Ledger, term: TermId) -> usize {
    let source = ledger.source(term);
    match source.subject {
        Subject::Meetings(..) => 2,
        _ => usize::from(source.tier == Tier::Crews),
    }
}

pub(super) struct Weights {
    base: [f64; FAMILIES],
    /// The bases that the ledger's weights were last made from.
    applied: [f64; FAMILIES],
    boosts: Vec<f64>,
    boosted: Vec<TermId>,
}

impl Weights {
    /// Weights that are in the ledger after the first [`Weights::adapt`].
    pub fn new(ledger: &Ledger, base: f64) -> Self {
        let boosts = vec![0.0; ledger.size()];
        Self { base: [base; FAMILIES], applied: [0.0; FAMILIES], boosts, boosted: Vec::new() }
    }

    pub fn temperature(&self, climate: Climate) -> f64 {
        climate.temperature.max(climate.warmth * self.base[0] / climate.fixture_weight)
    }

    /// Called once an epoch.
    pub fn adapt(&mut self, ledger: &mut Ledger, climate: Climate) {
        let mut broken = [0.0; FAMILIES];
        ledger.broken.iter().for_each(|&term| broken[family(ledger, term)] += 1.0);
        self.adapt_bases(broken, ledger, climate);

        let gain = climate.boost / (ledger.broken.len() as f64 / FULLY_BOOSTED).max(1.0);
        for &term in &ledger.broken {
            let boost = &mut self.boosts[term as usize];
            if *boost == 0.0 {
                self.boosted.push(term);
            }
            *boost += gain;
        }
        for at in (0..self.boosted.len()).rev() {
            let term = self.boosted[at];
            let boost = &mut self.boosts[term as usize];
            *boost *= 1.0 - FADE;
            if *boost < 0.01 && ledger.units(term) == 0 {
                *boost = 0.0;
                self.boosted.swap_remove(at);
            }
            self.weigh(term, ledger);
        }
        ledger.effort += 3 * (self.boosted.len() + ledger.broken.len()) as u64;
    }

    fn adapt_bases(&mut self, broken: [f64; FAMILIES], ledger: &mut Ledger, climate: Climate) {
        // Referees' rules are quickly mended, and one misplaced match breaks several quotas.
        let (tolerances, lightness) = ([1.0, 4.0, 6.0], [climate.fixture_weight, 1.0, 0.5]);
        let mut stale = false;
        for family in 0..FAMILIES {
            let tolerance = climate.tolerance * tolerances[family];
            let error = (broken[family] - tolerance) / (broken[family] + tolerance).max(0.5);
            let base = self.base[family] * (1.0 + climate.pace * error);
            let [lightest, heaviest] =
                [climate.lightest, climate.heaviest].map(|w| w * lightness[family]);
            self.base[family] = base.min(heaviest).max(lightest);
            stale |= (self.base[family] - self.applied[family]).abs() > 0.04 * self.applied[family];
        }
        if stale {
            self.applied = self.base;
            (0..ledger.hard.len()).for_each(|at| self.weigh(ledger.hard[at], ledger));
            ledger.effort += 2 * ledger.hard.len() as u64;
        }
    }

    fn weigh(&self, term: TermId, ledger: &mut Ledger) {
        let base = self.applied[family(ledger, term)];
        ledger.set_weight(term, base * (1.0 + self.boosts[term as usize]));
    }
}
