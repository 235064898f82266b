//! Variables that others define, by Tseitin's encoding (1968). Each keeps its meaning, which gives
//! its value in any schedule, and lets rules that ask the same question share it.

use std::fmt::Arguments;
use std::rc::Rc;

use matchday_core::proof::Term;
use matchday_core::{Cost, Lit};

use rustc_hash::FxHashSet;

use super::{Equation, PlainModel, Terms, Total, negated, ones};
use crate::problem::{Pair, Referee, Role, Round, SlotId};

/// Its lists are sorted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::certificate) enum Meaning {
    Match(Pair, Round),
    Duty(Pair, Round, Referee),
    InRole(Pair, Round, Referee, Role),
    /// At the hosting whose first cell this is, the referee fills a place of that kind.
    InPlace(Pair, Round, Referee, usize),
    InSlot(Pair, Round, SlotId),
    Any(Vec<Lit>),
    All(Vec<Lit>),
    /// The second if the first holds, and else the third.
    Choose([Lit; 3]),
    /// The largest of the sums is at least so much.
    Reaches(Rc<[Terms]>, Cost),
    /// A binary digit of what that largest is above so much.
    Digit(Rc<[Terms]>, Cost, u32),
}

/// What to call a new variable; by default its group's label and a number.
pub(super) type Name<'a> = Option<Arguments<'a>>;

impl PlainModel<'_> {
    /// The variable with this meaning, and whether it is new.
    pub(super) fn variable(&mut self, meaning: Meaning, name: Name<'_>) -> (Lit, bool) {
        if let Some(&known) = self.by_meaning.get(&meaning) {
            return (known, false);
        }
        let kind = match meaning {
            Meaning::Any(_) => "any",
            Meaning::All(_) => "all",
            Meaning::Choose(_) => "if",
            _ => "over",
        };
        let (meaning, number) = (Rc::new(meaning), self.variables.len() + 1);
        let lit = match name {
            Some(name) => self.formula.variable(name),
            None => self.formula.variable(format_args!("{}_{kind}{number}", self.label)),
        };
        self.variables.push((meaning.clone(), lit));
        self.by_meaning.insert(meaning, lit);
        (lit, true)
    }

    /// The variables whose values follow from those of `lits`.
    pub fn defined_by(&self, lits: &[Lit]) -> Vec<Lit> {
        let mut known: FxHashSet<Lit> =
            lits.iter().chain([&Lit::TRUE]).flat_map(|&lit| [lit, !lit]).collect();
        let mut defined = Vec::new();
        for (meaning, lit) in &self.variables {
            let follows = match &**meaning {
                Meaning::Any(lits) | Meaning::All(lits) => {
                    lits.iter().all(|lit| known.contains(lit))
                }
                Meaning::Choose(lits) => lits.iter().all(|lit| known.contains(lit)),
                Meaning::Reaches(sums, _) | Meaning::Digit(sums, ..) => {
                    sums.iter().flatten().all(|term| known.contains(&term.1))
                }
                _ => false,
            };
            if follows {
                known.extend([*lit, !*lit]);
                defined.push(*lit);
            }
        }
        defined
    }

    pub(super) fn clause(&mut self, lits: &[Lit]) {
        self.formula.at_least(&ones(lits.iter().copied()), 1);
    }

    /// Requires `terms` to add up to 0.
    pub(super) fn equation(&mut self, terms: &[Term]) -> Equation {
        [self.formula.at_least(terms, 0), self.formula.at_least(&negated(terms), 0)]
    }

    /// Requires at most one of `lits`, and returns whether there is one.
    pub(super) fn total(&mut self, lits: Vec<Lit>, name: Name<'_>) -> Total {
        let lits = possible(lits);
        if lits.len() <= 1 {
            return Total { lit: lits.first().copied().unwrap_or(Lit::FALSE), equation: None };
        }
        if let Some(known) = self.totals.get(&lits) {
            return known.clone();
        }
        let (lit, _) = self.variable(Meaning::Any(lits.clone()), name);
        self.require_total(lits, lit)
    }

    /// Requires `lits` to add up to `lit`.
    pub(super) fn require_total(&mut self, lits: Vec<Lit>, lit: Lit) -> Total {
        let (lits, mut terms) = (possible(lits), vec![(1, lit)]);
        terms.extend(lits.iter().map(|&part| (-1, part)));
        let total = Total { lit, equation: Some(self.equation(&terms)) };
        self.totals.extend((lits.len() > 1).then(|| (lits, total.clone())));
        total
    }

    /// The total of `lits`, if there is one already.
    pub(super) fn known_total(&self, lits: Vec<Lit>) -> Option<&Total> {
        self.totals.get(&possible(lits))
    }

    /// The same sum as one literal, if there is one for it already.
    pub fn shortened(&self, lits: Vec<Lit>) -> Terms {
        let lits = possible(lits);
        self.totals.get(&lits).map_or_else(|| ones(lits), |total| vec![(1, total.lit)])
    }

    pub(super) fn any(&mut self, lits: Vec<Lit>) -> Lit {
        let lits = possible(lits);
        match lits[..] {
            [] => return Lit::FALSE,
            [only] | [only @ Lit::TRUE, ..] => return only,
            _ => {}
        }
        let (any, is_new) = self.variable(Meaning::Any(lits.clone()), None);
        if is_new {
            lits.iter().for_each(|&lit| self.clause(&[!lit, any]));
            self.clause(&[&lits[..], &[!any]].concat());
        }
        any
    }

    pub(super) fn all(&mut self, lits: &[Lit]) -> Lit {
        self.all_named(lits, None)
    }

    pub(super) fn all_named(&mut self, lits: &[Lit], name: Name<'_>) -> Lit {
        let (all, is_new) = self.conjunction(lits, name);
        if is_new {
            lits.iter().for_each(|&lit| self.clause(&[lit, !all]));
            self.clause(&lits.iter().map(|&lit| !lit).chain([all]).collect::<Vec<_>>());
        }
        all
    }

    /// Whether all of `lits` hold. If the variable is new, the caller must write rows that say so.
    pub(super) fn conjunction(&mut self, lits: &[Lit], name: Name<'_>) -> (Lit, bool) {
        let doubts = possible(lits.iter().map(|&lit| !lit).collect());
        match doubts[..] {
            [] => (Lit::TRUE, false),
            [only] | [only @ Lit::TRUE, ..] => (!only, false),
            _ => self.variable(Meaning::All(possible(doubts.iter().map(|&l| !l).collect())), name),
        }
    }

    pub(super) fn choose(&mut self, [condition, then, otherwise]: [Lit; 3], name: Name<'_>) -> Lit {
        match condition {
            Lit::TRUE => return then,
            Lit::FALSE => return otherwise,
            _ if then == otherwise => return then,
            _ if otherwise == Lit::FALSE => return self.all_named(&[condition, then], name),
            _ => {}
        }
        let (chosen, is_new) = self.variable(Meaning::Choose([condition, then, otherwise]), name);
        for value in [false, true].into_iter().filter(|_| is_new) {
            self.clause(&[!condition, then.is(!value), chosen.is(value)]);
            self.clause(&[condition, otherwise.is(!value), chosen.is(value)]);
        }
        chosen
    }
}

/// Sorted, without repeats and without the literal that never holds.
fn possible(mut lits: Vec<Lit>) -> Vec<Lit> {
    lits.retain(|&lit| lit != Lit::FALSE);
    lits.sort_unstable();
    lits.dedup();
    lits
}
