//! The wish of a repair that each referee stays with the match, wherever that is moved to.
//!
//! [`League::changes`] says which new match an old one has become. For teams that meet more than
//! once, that depends on the whole fixture and no constraint states it, so the wish has three forms.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::lexicographic::Rank;
use crate::league::League;
use crate::league::requirement::{Cell, ResolvedRule};
use crate::limits;
use crate::schedule::{Match, Repair, Schedule};
use matchday_search::problem::{ConstraintKind, Limits, Pair, Spans};

#[derive(Default)]
pub(super) struct Appointments {
    schedule: Schedule,
    /// By the two teams, the lower first: their old matches, with the referees still in the league.
    meetings: BTreeMap<Pair, Vec<(Cell, BTreeSet<usize>)>>,
    /// The same wish while no match moves; `None` if some old match cannot stay where it is.
    in_place: Option<Vec<ResolvedRule>>,
}

impl Appointments {
    /// The crews of the `settled` matches are kept in any case.
    pub fn new(league: &League, repair: &Repair, settled: &HashSet<Cell>) -> Self {
        let mut meetings = BTreeMap::<_, Vec<_>>::new();
        let (mut in_place, mut cells, mut all_can_stay) = (Vec::new(), HashSet::new(), true);
        for old in repair.old.matches() {
            let Some((cell, crew)) = numbered(league, old) else { continue };
            all_can_stay &= cell.round < league.rounds
                && league.can_host(cell.home, cell.away)
                && cells.insert(cell);
            if !settled.contains(&cell) {
                in_place.extend(crew.iter().map(|&referee| ResolvedRule::Appointed(cell, referee)));
            }
            let teams = (cell.home.min(cell.away), cell.home.max(cell.away));
            meetings.entry(teams).or_default().push((cell, crew));
        }
        Self { schedule: repair.old.clone(), meetings, in_place: all_can_stay.then_some(in_place) }
    }

    /// Whether [`Self::as_rank`] may count too few.
    pub fn can_be_confused(&self, league: &League) -> bool {
        self.meetings.iter().any(|(&(a, b), old)| old.len() > 1 || league.meetings(a, b) > 1)
    }

    /// Never counts more replacements than there are: any meeting of the two teams will do.
    pub fn as_rank(&self, league: &League) -> Option<Rank<'_>> {
        let kinds = self.following(league, |cell| [(cell.home, cell.away), (cell.away, cell.home)]);
        let shortcut = self.in_place.as_deref();
        let is_empty = shortcut.map_or(kinds.is_empty(), <[_]>::is_empty);
        (!is_empty).then_some(Rank::Constraints { kinds, shortcut })
    }

    /// Tells a match from its return by the host, which is right unless the two swap rounds.
    pub fn by_host(&self, league: &League) -> Vec<ConstraintKind> {
        self.following(league, |Cell { home, away, .. }| match league.meetings(home, away) {
            1 => [(home, away), (away, home)],
            _ => [(home, away); 2],
        })
    }

    /// Exact for every schedule that has the fixture of `new`.
    pub fn in_fixture(&self, league: &League, new: &Schedule) -> Vec<ConstraintKind> {
        let mut kinds = Vec::new();
        for change in league.correspondence(&self.schedule, new) {
            let Some((old, crew)) = change.before.and_then(|old| numbered(league, &old)) else {
                continue;
            };
            let after = change.after.and_then(|new| league.cell(&new));
            let round = after.map_or(old.round.min(league.rounds - 1), |cell| cell.round);
            kinds.extend((!crew.is_empty()).then(|| ConstraintKind::Duties {
                referees: Vec::from_iter(crew),
                pairs: Vec::from_iter(after.map(|cell| (cell.home, cell.away))),
                spans: [vec![round]].into(),
                limits: Limits::at_least(1),
            }));
        }
        kinds
    }

    /// Each referee works as many matches of the pairs that `may_become` gives as before. A meeting
    /// in the round of another old one is taken for that one, and does not count.
    fn following(
        &self,
        league: &League,
        may_become: impl Fn(Cell) -> [Pair; 2],
    ) -> Vec<ConstraintKind> {
        // Past this, all share one span. That only makes the count lower.
        let has_room = self.schedule.matches().len() * league.rounds <= limits::LISTED_ENTRIES;
        let mut spans_without = BTreeMap::<Vec<usize>, Spans>::new();
        let mut kinds = Vec::new();
        for meetings in self.meetings.values() {
            let mut worked = BTreeMap::<_, Vec<usize>>::new();
            for (cell, crew) in meetings {
                let pairs = may_become(*cell).into_iter().filter(|&(a, b)| league.can_host(a, b));
                let pairs = BTreeSet::from_iter(pairs);
                for &referee in crew {
                    worked.entry((referee, pairs.clone())).or_default().push(cell.round);
                }
            }
            for ((referee, pairs), own) in worked {
                let others = meetings.iter().map(|(cell, _)| cell.round);
                let others = others.filter(|round| has_room && !own.contains(round)).collect();
                let spans = spans_without.entry(others).or_insert_with_key(|others| {
                    [(0..league.rounds).filter(|round| !others.contains(round)).collect()].into()
                });
                kinds.push(ConstraintKind::Duties {
                    referees: vec![referee],
                    pairs: Vec::from_iter(pairs),
                    spans: spans.clone(),
                    limits: Limits::at_least(own.len()),
                });
            }
        }
        kinds
    }
}

/// `None` unless its two teams still meet.
fn numbered(league: &League, old: &Match) -> Option<(Cell, BTreeSet<usize>)> {
    let cell = league.cell(old).filter(|cell| league.meetings(cell.home, cell.away) > 0)?;
    Some((cell, old.referees.iter().filter_map(|name| league.referee_names.get(name)).collect()))
}
