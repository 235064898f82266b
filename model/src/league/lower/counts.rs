//! Counts of selected matches, stated on turns where they can be and else on slots.

use std::collections::BTreeMap;

use super::Lowering;
use super::kinds::{can_be_broken, limits, slots};
use crate::league::Venue;
use crate::league::clock::{Booking, Narrowing, Scope, TallyKey, Turn};
use crate::league::requirement::{Count, Counted, Range};
use crate::league::selection::Selection;
use matchday_search::problem::{ConstraintKind, Limits, Pair, SlotId, SlotSets, Spans, Who};

/// Sets of slots, each counted on its own.
#[derive(Clone)]
pub(super) enum Sets {
    /// Each is whole turns.
    Turns(Spans),
    Slots(SlotSets),
}

/// The counts of one scope of a rule, for any of its subjects.
pub(super) struct Tallies {
    /// For each count, its span and key. The span is `None` for a day between the rounds.
    labels: Vec<(Option<usize>, TallyKey)>,
    sets: Sets,
}

impl Sets {
    fn chosen(&self, is_wanted: impl Fn(usize) -> bool) -> Self {
        let (Self::Turns(all) | Self::Slots(all)) = self;
        let kept = match (0..all.len()).all(&is_wanted) {
            true => all.clone(),
            false => (0..all.len()).filter(|&at| is_wanted(at)).map(|at| all[at].clone()).collect(),
        };
        if matches!(self, Self::Turns(_)) { Self::Turns(kept) } else { Self::Slots(kept) }
    }
}

impl Lowering<'_> {
    pub(super) fn bookings(&self) -> &[Booking] {
        &self.timetable.bookings
    }

    /// The slots whose bookings are wanted, in order.
    pub(super) fn slots_where(&self, is_wanted: impl Fn(&Booking) -> bool) -> Vec<SlotId> {
        (0..self.bookings().len()).filter(|&slot| is_wanted(&self.bookings()[slot])).collect()
    }

    /// The slots by some key of theirs, leaving out those without one, and those without a day yet.
    pub(super) fn grouped<K: Ord>(&self, key: impl Fn(&Booking) -> Option<K>) -> Vec<Vec<SlotId>> {
        let mut groups: BTreeMap<K, Vec<SlotId>> = BTreeMap::new();
        for (slot, booking) in self.bookings().iter().enumerate().filter(|own| own.1.is_arranged())
        {
            key(booking).into_iter().for_each(|key| groups.entry(key).or_default().push(slot));
        }
        groups.into_values().collect()
    }

    pub(super) fn turns_where(&self, is_wanted: impl Fn(&Turn) -> bool) -> Vec<usize> {
        (0..self.timetable.turns.len())
            .filter(|&turn| is_wanted(&self.timetable.turns[turn]))
            .collect()
    }

    /// The turns of each of a scope's spans.
    pub(super) fn turns_in(&self, scope: &Scope) -> Spans {
        if self.timetable.is_by_rounds {
            return scope.spans.clone();
        }
        let turns = |span: &Vec<usize>| {
            self.turns_where(|turn| scope.holds(span, turn.position, turn.is_displaced))
        };
        scope.spans.iter().map(turns).collect()
    }

    /// The turns of a sorted set of slots, if it has all of each.
    fn as_turns(&self, set: &[SlotId]) -> Option<Vec<usize>> {
        let whole = |(turn, slots): (usize, &[SlotId])| {
            (slots.len() == self.timetable.turns[turn].slots.len()).then_some(turn)
        };
        self.timetable.slots.by_round(set).map(whole).collect()
    }

    pub(super) fn sets(&self, sets: Vec<Vec<SlotId>>) -> Sets {
        let turns: Option<Spans> = sets.iter().map(|set| self.as_turns(set)).collect();
        turns.map_or_else(|| Sets::Slots(sets.into()), Sets::Turns)
    }

    pub(super) fn as_slots(&self, sets: &Sets) -> SlotSets {
        let slots = |span: &Vec<usize>| {
            span.iter().flat_map(|&turn| self.timetable.turns[turn].slots.clone()).collect()
        };
        match sets {
            Sets::Turns(spans) => spans.iter().map(slots).collect(),
            Sets::Slots(sets) => sets.clone(),
        }
    }

    /// For each count of `who` and each set, holds the matches of `pairs` to the limits. `None` is all pairs.
    pub(super) fn count(
        &self,
        who: Who,
        pairs: Option<Vec<Pair>>,
        sets: &Sets,
        limits: Limits,
    ) -> Vec<ConstraintKind> {
        let all = |pairs: Option<Vec<Pair>>| pairs.unwrap_or_else(|| self.all_pairs().to_vec());
        match (who, sets) {
            (Who::Anyone, Sets::Turns(spans)) => {
                vec![ConstraintKind::Matches { pairs: all(pairs), spans: spans.clone(), limits }]
            }
            (Who::Teams(teams), Sets::Turns(spans)) => {
                let of = |team: usize| {
                    let own = || self.league.pairs_of(&[team], Venue::Any);
                    ConstraintKind::Matches {
                        pairs: pairs.clone().unwrap_or_else(own),
                        spans: spans.clone(),
                        limits,
                    }
                };
                teams.into_iter().filter(|_| !spans.is_empty()).map(of).collect()
            }
            (Who::Referees(referees, None), Sets::Turns(spans)) => {
                vec![ConstraintKind::Duties {
                    referees,
                    pairs: all(pairs),
                    spans: spans.clone(),
                    limits,
                }]
            }
            (who, sets) => {
                let most = match &who {
                    Who::Teams(teams) if teams.len() == 1 => {
                        self.league.visitors[teams[0]].len() + self.league.hosts[teams[0]].len()
                    }
                    _ => self.all_pairs().len(),
                };
                vec![slots(
                    who,
                    pairs.filter(|pairs| pairs.len() < most),
                    self.as_slots(sets),
                    limits,
                )]
            }
        }
    }

    /// The same for one or more sets that are not yet known to be whole turns.
    pub(super) fn limit_slots(
        &self,
        who: Who,
        pairs: Option<Vec<Pair>>,
        sets: Vec<Vec<SlotId>>,
        max: usize,
    ) -> Vec<ConstraintKind> {
        self.count(who, pairs, &self.sets(sets), Limits::at_most(max))
    }

    pub(super) fn tallies(&self, scope: &Scope, by: &Narrowing) -> Tallies {
        let is_between = |turn: &Turn| scope.is_between(turn.position, turn.is_displaced);
        let (spans, between) = (self.turns_in(scope), self.turns_where(is_between));
        if by.is_idle() && between.is_empty() {
            let labels = (0..spans.len()).map(|span| (Some(span), TallyKey::default())).collect();
            return Tallies { labels, sets: Sets::Turns(spans) };
        }
        let mut counts: BTreeMap<_, Vec<SlotId>> = BTreeMap::new();
        let spans = spans.iter().enumerate().map(|(at, turns)| (Some(at), turns));
        for (span, turns) in spans.chain([(None, &between)]) {
            if span.is_some() && !by.is_split() {
                counts.insert((span, TallyKey::default()), Vec::new());
            }
            for slot in turns.iter().flat_map(|&turn| self.timetable.turns[turn].slots.clone()) {
                let booking = &self.bookings()[slot];
                for key in by.keys(self.league, booking) {
                    let key =
                        if span.is_some() { key } else { key.between_rounds(self.league, booking) };
                    counts.entry((span, key)).or_default().push(slot);
                }
            }
        }
        let (labels, sets) = counts.into_iter().unzip();
        Tallies { labels, sets: self.sets(sets) }
    }

    /// Holds each of the tallies to the range. Its `min` is only for those that the league offers.
    pub(super) fn tally(
        &self,
        (who, pairs): (Who, Vec<Pair>),
        (scope, by): (&Scope, &Narrowing),
        Tallies { labels, sets }: &Tallies,
        range: Range,
    ) -> Vec<ConstraintKind> {
        if range.min == 0 || (!by.is_split() && labels.iter().all(|label| label.0.is_some())) {
            return self.count(who, Some(pairs), sets, limits(&range));
        }
        let mut offered = by.offered(self.league, &pairs, scope);
        let is_offered =
            labels.iter().map(|(span, key)| span.is_some_and(|span| offered[span].remove(key)));
        let is_offered = Vec::from_iter(is_offered);
        // A mishap may have taken all the slots of a count away.
        let lost = Sets::Turns(offered.iter().flatten().map(|_| Vec::new()).collect());
        let parts = [
            (sets.chosen(|at| is_offered[at]), range),
            (lost, range),
            (sets.chosen(|at| !is_offered[at]), Range { min: 0, ..range }),
        ];
        let part = |(sets, range): (Sets, Range)| {
            self.count(who.clone(), Some(pairs.clone()), &sets, limits(&range))
        };
        parts.into_iter().flat_map(part).collect()
    }

    pub(super) fn counted(&self, count: &Count) -> Vec<ConstraintKind> {
        let Selection { scopes, by, .. } = &count.matches;
        let tallies = Vec::from_iter(scopes.iter().map(|scope| self.tallies(scope, by)));
        let mut kinds = Vec::new();
        for group in count.groups() {
            let (who, scope) = match &count.of {
                Counted::Games => (
                    Who::Teams(group.to_vec()),
                    self.league.teams[group[0]].division.min(scopes.len() - 1),
                ),
                Counted::Matches => (Who::Anyone, 0),
                Counted::Duties { referees, .. } => (Who::Referees(referees.clone(), by.role), 0),
            };
            let subject = (who, count.matches.pairs(self.league, group));
            for kind in self.tally(subject, (&scopes[scope], by), &tallies[scope], count.range) {
                join(&mut kinds, kind);
            }
        }
        kinds
    }
}

/// Teams that are held to the same share one constraint.
fn join(kinds: &mut Vec<ConstraintKind>, new: ConstraintKind) {
    use ConstraintKind::Slots;
    if let (
        Some(Slots { who: Who::Teams(teams), pairs: None, sets, limits }),
        Slots { who: Who::Teams(more), pairs: None, sets: new_sets, limits: new_limits },
    ) = (kinds.last_mut(), &new)
        && limits == new_limits
        && teams.last() < more.first()
        && (SlotSets::ptr_eq(sets, new_sets) || sets == new_sets)
    {
        teams.extend(more);
    } else if can_be_broken(&new) {
        kinds.push(new);
    }
}
