//! Lex-leader symmetry breaking (Crawford et al., 1996) inside a proof. A swap of two teams, referees
//! or slots is carried over to every variable by its meaning, and the certifier checks and derives it.

use std::rc::Rc;

use matchday_core::Lit;
use matchday_core::certify::Certifier;
use matchday_core::proof::{Row, Term};
use rustc_hash::FxHashMap;

use super::plain::{Meaning, PlainModel};
use crate::params::SearchParams;
use crate::problem::Pair;
use crate::symmetry::Symmetry;

/// Each two members of a class take a pass over the model, here and in the checker.
const MOST_TERMS_READ: usize = 30_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Teams,
    Referees,
    Slots,
}

/// Teams come first, since swapping referees or slots leaves their keys alone.
pub(super) fn derive_orders(model: &PlainModel<'_>, size: usize, certifier: &mut Certifier) {
    let symmetry = Symmetry::of(model.problem, SearchParams::default().symmetry.effort);
    let kinds = [
        (Kind::Teams, &symmetry.teams_in_order),
        (Kind::Referees, &symmetry.referees_in_order),
        (Kind::Slots, &symmetry.slots_in_order),
    ];
    let mut budget = MOST_TERMS_READ;
    for (kind, neighbours) in kinds {
        for class in classes(neighbours) {
            let Some(left) = budget.checked_sub(size * class.len() * (class.len() - 1) / 2) else {
                continue;
            };
            budget = left;
            let keys: Vec<Vec<Lit>> =
                class.iter().map(|&member| key(model, kind, member, symmetry.pivot)).collect();
            certifier.order(&keys, |a, b| images(model, kind, [class[a], class[b]]));
        }
    }
}

/// Each two `neighbours` are in one class, and come after those before them in it.
fn classes(neighbours: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for &[first, second] in neighbours {
        match classes.iter_mut().rfind(|class| class.last() == Some(&first)) {
            Some(class) => class.push(second),
            None => classes.push(vec![first, second]),
        }
    }
    classes
}

fn key(model: &PlainModel<'_>, kind: Kind, member: usize, pivot: usize) -> Vec<Lit> {
    let lits: Vec<Lit> = match kind {
        Kind::Teams => (0..model.problem.rounds)
            .flat_map(|round| {
                [(pivot, member), (member, pivot)].map(|pair| model.played(pair, round))
            })
            .collect(),
        Kind::Referees => model.hostings.iter().map(|hosting| hosting.duty(member)).collect(),
        Kind::Slots => {
            let slots = model.cells.iter().flat_map(|cell| &cell.slots);
            slots.filter(|slot| slot.0 == member).map(|slot| slot.1).collect()
        }
    };
    lits.into_iter().filter(|&lit| lit != Lit::FALSE).collect()
}

/// The variables that the swap changes, each with its image; `None` if one has no image.
fn images(model: &PlainModel<'_>, kind: Kind, [a, b]: [usize; 2]) -> Option<Vec<(Lit, Lit)>> {
    let swap =
        |own: Kind, at: usize| if own == kind && (at == a || at == b) { a + b - at } else { at };
    let pair = |(home, away): Pair| (swap(Kind::Teams, home), swap(Kind::Teams, away));
    let (mut moved, mut images) = (Vec::new(), FxHashMap::<Lit, Lit>::default());
    for (meaning, lit) in &model.variables {
        let of = |lit: &Lit| images.get(lit).copied().unwrap_or(*lit);
        let sorted = |lits: &[Lit]| {
            let mut lits: Vec<Lit> = lits.iter().map(of).collect();
            lits.sort_unstable();
            lits
        };
        let sums = |sums: &[Vec<Term>]| -> Option<Rc<[Vec<Term>]>> {
            let image = |sum: &Vec<Term>| {
                let row = Row::new(
                    &Vec::from_iter(sum.iter().map(|(weight, lit)| (*weight, of(lit)))),
                    0,
                )?;
                Some([&[(-row.degree(), Lit::TRUE)], row.terms()].concat())
            };
            let mut sums: Vec<Vec<Term>> = sums.iter().map(image).collect::<Option<_>>()?;
            sums.sort_unstable();
            Some(sums.into())
        };
        let image = match **meaning {
            Meaning::Match(own, round) => Meaning::Match(pair(own), round),
            Meaning::Duty(own, round, referee) => {
                Meaning::Duty(pair(own), round, swap(Kind::Referees, referee))
            }
            Meaning::InRole(own, round, referee, role) => {
                Meaning::InRole(pair(own), round, swap(Kind::Referees, referee), role)
            }
            Meaning::InPlace(own, round, referee, role) => {
                Meaning::InPlace(pair(own), round, swap(Kind::Referees, referee), role)
            }
            Meaning::InSlot(own, round, slot) => {
                Meaning::InSlot(pair(own), round, swap(Kind::Slots, slot))
            }
            Meaning::Any(ref lits) => Meaning::Any(sorted(lits)),
            Meaning::All(ref lits) => Meaning::All(sorted(lits)),
            Meaning::Choose(lits) => Meaning::Choose(lits.each_ref().map(of)),
            Meaning::Reaches(ref own, value) => Meaning::Reaches(sums(own)?, value),
            Meaning::Digit(ref own, above, digit) => Meaning::Digit(sums(own)?, above, digit),
        };
        if image != **meaning {
            let image = *model.by_meaning.get(&image)?;
            images.extend([(*lit, image), (!*lit, !image)]);
            moved.push((*lit, image));
        }
    }
    Some(moved)
}
