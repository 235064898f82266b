//! Bounds reasoning on a count of slots, as for the `among` constraint (Bessiere et al., 2005): a
//! maximum holds for the matches whose every slot is counted, and a minimum for those with any.
//! Where the two are the same matches, the count is one of rounds.

use super::domains::teams_of;
use super::{Projector, Restated};
use crate::problem::{ConstraintKind, Limits, Pair, Round, SlotId, Who};

type Cell = (Pair, Round);

/// How many of a match's slots are counted.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Counted {
    None,
    Some,
    All,
}

/// Some matches: how many they are, and their pairs and rounds.
pub(super) struct Hull {
    pub cells: usize,
    pub pairs: Vec<Pair>,
    pub rounds: Vec<Round>,
}

/// The matches that one count could see, and by list of the domains how much of it that count has.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub pairs: &'a [Pair],
    pub rounds: &'a [Round],
    pub by_list: &'a [Counted],
}

impl Projector<'_> {
    /// Counts on rounds that follow from a count on slots, and whether they say all that it does.
    pub(super) fn restate_count(
        &self,
        who: &Who,
        pairs: Option<&[Pair]>,
        sets: &[Vec<SlotId>],
        limits: Limits,
    ) -> (Vec<ConstraintKind>, bool) {
        let referees = if let Who::Referees(all, None) = who { Some(&all[..]) } else { None };
        let (mut restated, mut is_exact) = (Restated::new(referees), true);
        let mut by_list = vec![Counted::None; self.domains.lists.len()];
        for set in sets {
            let rounds = self.timetable.rounds_of(set);
            if limits.min == 0 && limits.max >= rounds.len() * self.most_in_a_round(who) {
                continue;
            }
            if matches!(who, Who::Player(..) | Who::Referees(_, Some(_))) {
                return (Vec::new(), false);
            }
            let lists = self.lists_meeting(set);
            if limits.min == 0 && !lists.is_empty() && lists.iter().all(|list| !list.1) {
                is_exact = false;
                continue;
            }
            for &(list, is_inside) in &lists {
                by_list[list] = if is_inside { Counted::All } else { Counted::Some };
            }
            for team in teams_of(who) {
                let counted = match (pairs, team) {
                    (None, None) => self.members_of(&Vec::from_iter(lists.iter().map(|l| l.0))),
                    _ => self.domains.counted(pairs, team),
                };
                let block = Block { pairs: &counted, rounds: &rounds, by_list: &by_list };
                is_exact &= self.limit_block(block, limits, &mut restated);
            }
            lists.iter().for_each(|&(list, _)| by_list[list] = Counted::None);
        }
        (restated.into_kinds(), is_exact)
    }

    /// Returns whether the restatement is exact.
    fn limit_block(&self, block: Block<'_>, limits: Limits, restated: &mut Restated<'_>) -> bool {
        let [sure, possible] = [Counted::All, Counted::Some].map(|least| self.hull(block, least));
        let is_decided = sure.cells == possible.cells;
        let is_whole = self.is_whole(&sure);
        if is_whole && is_decided {
            restated.count(sure.pairs, sure.rounds, limits);
            return true;
        }
        if limits.min > 0 {
            restated.count(possible.pairs, possible.rounds, Limits::at_least(limits.min));
        }
        if is_whole {
            restated.count(sure.pairs, sure.rounds, Limits::at_most(limits.max));
        } else if limits.max == 0 {
            let mut by_round = vec![Vec::new(); self.problem.rounds];
            self.sure_cells(block).into_iter().for_each(|(pair, round)| by_round[round].push(pair));
            for (round, pairs) in by_round.into_iter().enumerate() {
                restated.count(pairs, vec![round], Limits::at_most(0));
            }
        } else if limits.max < sure.cells {
            restated.at_most(self.sure_cells(block), limits.max);
        }
        is_decided && limits.min == 0
    }

    /// Whether the hull's pairs and rounds have no open match but its own.
    pub(super) fn is_whole(&self, hull: &Hull) -> bool {
        let open = |&pair: &Pair| {
            let lists = self.domains.lists_of(pair);
            hull.rounds.iter().filter(|&&round| lists[round] > 0).count()
        };
        hull.pairs.iter().map(open).sum::<usize>() == hull.cells
    }

    /// Of the matches that have at least so many of their slots counted.
    pub(super) fn hull(&self, Block { pairs, rounds, by_list }: Block<'_>, least: Counted) -> Hull {
        let mut hull = Hull { cells: 0, pairs: Vec::new(), rounds: Vec::new() };
        let mut is_used = vec![false; rounds.len()];
        for &pair in pairs {
            let (lists, before) = (self.domains.lists_of(pair), hull.cells);
            for (&round, is_used) in rounds.iter().zip(&mut is_used) {
                let is_in = by_list[lists[round] as usize] >= least;
                hull.cells += usize::from(is_in);
                *is_used |= is_in;
            }
            hull.pairs.extend((hull.cells > before).then_some(pair));
        }
        hull.rounds.extend(rounds.iter().zip(is_used).filter(|round| round.1).map(|round| round.0));
        hull
    }

    /// The matches that are counted whichever slot they take, sorted.
    fn sure_cells(&self, Block { pairs, rounds, by_list }: Block<'_>) -> Vec<Cell> {
        let mut cells = Vec::new();
        for &pair in pairs {
            let is_sure =
                |&&round: &&Round| by_list[self.domains.list(pair, round)] == Counted::All;
            cells.extend(rounds.iter().filter(is_sure).map(|&round| (pair, round)));
        }
        cells
    }
}
