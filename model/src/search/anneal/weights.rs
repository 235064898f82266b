//! The weights of hard constraints, which the search may break on its way.
//!
//! A weight is a base times a boost. The base, one for the fixture and one for the referees, rises
//! while too many constraints are broken and falls otherwise. A constraint's own boost grows while
//! it is broken, and fades.

use super::ledger::{Ledger, TermId, Tier};

/// The conditions of the search at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Climate {
    pub temperature: f64,
    /// The range for the base weight.
    pub lightest: f64,
    pub heaviest: f64,
    /// How many hard terms should be broken on average.
    pub tolerance: f64,
    /// What a boost gains in an epoch.
    pub boost: f64,
}

pub(super) struct Weights {
    pub base: [f64; 2],
    /// The bases that the ledger's weights were last made from.
    applied: [f64; 2],
    boosts: Vec<f64>,
    boosted: Vec<TermId>,
}

fn family(ledger: &Ledger, term: TermId) -> usize {
    usize::from(ledger.source(term).tier == Tier::Crews)
}

impl Weights {
    pub fn new(ledger: &Ledger) -> Self {
        Self {
            base: [0.0; 2],
            applied: [0.0; 2],
            boosts: vec![0.0; ledger.size()],
            boosted: Vec::new(),
        }
    }

    /// Called once an epoch.
    pub fn adapt(&mut self, ledger: &mut Ledger, climate: Climate) {
        let mut broken = [0.0_f64; 2];
        for &term in &ledger.broken {
            broken[family(ledger, term)] += 1.0;
        }
        for &term in &ledger.broken {
            let boost = &mut self.boosts[term as usize];
            if *boost == 0.0 && climate.boost > 0.0 {
                self.boosted.push(term);
            }
            *boost += climate.boost / (broken[family(ledger, term)] / knob!("NORM", 2.0)).max(1.0);
        }
        let mut stale = false;
        for family in 0..2 {
            let tolerance = climate.tolerance * if family == 0 { knob!("FTOL", 1.0) } else { 1.0 };
 let error = (broken[family] - tolerance) / (broken[family] + tolerance).max(1.0);
            let base = self.base[family] * (1.0 + knob!("RATE", 0.002) * error);
            self.base[family] = base.min(climate.heaviest).max(climate.lightest);
            stale |= (self.base[family] - self.applied[family]).abs() > 0.04 * self.applied[family];
        }
        if stale {
            self.applied = self.base;
            (0..ledger.hard.len()).for_each(|at| self.weigh(ledger.hard[at], ledger));
            ledger.effort += 3 * ledger.hard.len() as u64;
        }
        let keep = 1.0 - knob!("FADE", 0.002);
        for at in (0..self.boosted.len()).rev() {
            let term = self.boosted[at];
            let boost = &mut self.boosts[term as usize];
            *boost *= keep;
            if *boost < climate.boost * 0.3 && ledger.units(term) == 0 {
                *boost = 0.0;
                self.boosted.swap_remove(at);
            }
            self.weigh(term, ledger);
        }
        ledger.effort += 4 * (self.boosted.len() + ledger.broken.len()) as u64;
    }

    fn weigh(&self, term: TermId, ledger: &mut Ledger) {
        let base = self.applied[family(ledger, term)];
        ledger.set_weight(term, base * (1.0 + self.boosts[term as usize]));
    }
}
