//! Links on slots as implications on rounds. A match whose every slot is in a set is surely there,
//! and one with no such slot surely is not. Where no match lies between, the implication says all.

use super::Projector;
use super::counts::{Block, Counted, Hull};
use crate::problem::{Cells, ConstraintKind, Pair, Party, Person, SlotId};

/// What the rounds tell of a party's matches in a set of slots.
struct Presence {
    /// Any of these matches is in the set. `None` if they are not all of some pairs in some rounds.
    sure: Option<Hull>,
    /// No other match is in the set.
    possible: Hull,
}

impl Presence {
    fn is_decided(&self) -> bool {
        self.sure.as_ref().is_some_and(|sure| sure.cells == self.possible.cells)
    }
}

impl Projector<'_> {
    /// Implications that follow from links between teams or matches, and whether they say all that
    /// the links do.
    pub(super) fn restate_links(
        &self,
        parties: [&Party; 2],
        links: &[[Vec<SlotId>; 2]],
        required: bool,
    ) -> (Vec<ConstraintKind>, bool) {
        let pairs = parties.map(|party| {
            let team = if let Person::Team(team) = party.person { Some(team) } else { None };
            self.domains.counted(party.pairs.as_deref(), team)
        });
        let mut by_list = vec![Counted::None; self.domains.lists.len()];
        let (mut kinds, mut is_exact) = (Vec::new(), true);
        for link in links {
            let [first, second] =
                [0, 1].map(|side| self.presence(&pairs[side], &link[side], &mut by_list));
            if first.possible.cells == 0 || (!required && second.possible.cells == 0) {
                continue;
            }
            is_exact &= first.is_decided() && second.is_decided();
            let cells = |hull: Hull| Cells { pairs: hull.pairs, rounds: hull.rounds };
            let sure = |side: Presence| side.sure.filter(|hull| hull.cells > 0);
            let then = if required { Some(second.possible) } else { sure(second) };
            if let Some((when, then)) = sure(first).map(cells).zip(then.map(cells)) {
                kinds.push(ConstraintKind::Implies { when, then, required });
            }
        }
        (kinds, is_exact)
    }

    /// `by_list` is scratch space, which counts no list before or after.
    fn presence(&self, pairs: &[Pair], set: &[SlotId], by_list: &mut [Counted]) -> Presence {
        let (lists, rounds) = (self.lists_meeting(set), self.timetable.rounds_of(set));
        for &(list, is_inside) in &lists {
            by_list[list] = if is_inside { Counted::All } else { Counted::Some };
        }
        let block = Block { pairs, rounds: &rounds, by_list };
        let [sure, possible] = [Counted::All, Counted::Some].map(|least| self.hull(block, least));
        lists.iter().for_each(|&(list, _)| by_list[list] = Counted::None);
        Presence { sure: Some(sure).filter(|sure| self.is_whole(sure)), possible }
    }
}
