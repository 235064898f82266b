//! Bounds reasoning on a count of slots, as for the `among` constraint (Bessiere et al., 2005): a
//! maximum holds for the matches whose every slot is counted, and a minimum for those with any.
//! Where the two are the same matches, the count is one of rounds.

use super::domains::teams_of;
use super::{Projector, Restated};
use crate::problem::{ConstraintKind, Limits, Pair, Round, SlotId, Who};

type Cell = (Pair, Round);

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
            for team in teams_of(who) {
                let counted = match (pairs, team) {
                    (None, None) => self.members_of(&Vec::from_iter(lists.iter().map(|l| l.0))),
                    _ => self.domains.counted(pairs, team),
                };
                let [sure, possible] = self.cells_in(&counted, &rounds, &lists);
                is_exact &= self.limit_cells(sure, &possible, limits, &mut restated);
            }
        }
        (restated.into_kinds(), is_exact)
    }

    /// The matches that must take a slot of a set, and those that may, given the lists meeting it.
    pub(super) fn cells_in(
        &self,
        pairs: &[Pair],
        rounds: &[Round],
        lists: &[(usize, bool)],
    ) -> [Vec<Cell>; 2] {
        let (mut sure, mut possible) = (Vec::new(), Vec::new());
        for &pair in pairs {
            for &round in rounds {
                let list = self.domains.list(pair, round);
                if let Ok(at) = lists.binary_search_by_key(&list, |list| list.0) {
                    possible.push((pair, round));
                    sure.extend(lists[at].1.then_some((pair, round)));
                }
            }
        }
        [sure, possible]
    }

    /// Returns whether the restatement is exact.
    fn limit_cells(
        &self,
        sure: Vec<Cell>,
        possible: &[Cell],
        limits: Limits,
        restated: &mut Restated<'_>,
    ) -> bool {
        let is_decided = sure.len() == possible.len();
        let (pairs, rounds) = self.hull(&sure);
        let is_open =
            |&pair: &Pair| rounds.iter().filter(|&&r| self.domains.list(pair, r) > 0).count();
        let is_block = pairs.iter().map(is_open).sum::<usize>() == sure.len();
        if is_block && is_decided {
            restated.count(pairs, rounds, limits);
            return true;
        }
        if limits.min > 0 {
            let (pairs, rounds) = self.hull(possible);
            restated.count(pairs, rounds, Limits::at_least(limits.min));
        }
        if is_block {
            restated.count(pairs, rounds, Limits::at_most(limits.max));
        } else if limits.max == 0 {
            let mut by_round = vec![Vec::new(); self.problem.rounds];
            sure.into_iter().for_each(|(pair, round)| by_round[round].push(pair));
            for (round, pairs) in by_round.into_iter().enumerate() {
                restated.count(pairs, vec![round], Limits::at_most(0));
            }
        } else if limits.max < sure.len() {
            restated.at_most(sure, limits.max);
        }
        is_decided && limits.min == 0
    }

    /// The pairs and the rounds of sorted cells.
    fn hull(&self, cells: &[Cell]) -> (Vec<Pair>, Vec<Round>) {
        let mut used = vec![false; self.problem.rounds];
        cells.iter().for_each(|cell| used[cell.1] = true);
        let pairs = cells.chunk_by(|a, b| a.0 == b.0).map(|cells| cells[0].0).collect();
        (pairs, (0..used.len()).filter(|&round| used[round]).collect())
    }
}
