//! Inverted lists for a timetable's rules: from a slot, a pair, a team or a referee to the counts
//! that it adds to. A count is a term for each person and set, so a move touches only its own.

use super::links::LinkWatch;
use crate::anneal::evaluator::TermId;
use crate::problem::{ConstraintKind, Cost, Gap, Limits, Load, Matrix, Pair, Referee, Role, Round};

/// By slot, or by round: the sets that hold it.
pub(super) struct Lookup {
    first: usize,
    starts: Vec<u32>,
    sets: Vec<u32>,
}

impl Lookup {
    pub fn new(sets: &[Vec<usize>]) -> Self {
        let first = sets.iter().filter_map(|set| set.first()).min().map_or(0, |&key| key);
        let end = sets.iter().filter_map(|set| set.last()).max().map_or(0, |&key| key + 1);
        let mut starts = vec![0; end - first + 1];
        sets.iter().flatten().for_each(|&key| starts[key - first] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut entries = vec![0; starts[end - first] as usize];
        for (number, set) in sets.iter().enumerate() {
            for &key in set {
                starts[key - first] -= 1;
                entries[starts[key - first] as usize] = number as u32;
            }
        }
        Self { first, starts, sets: entries }
    }

    #[inline]
    pub fn sets_of(&self, key: usize) -> &[u32] {
        let at = key.wrapping_sub(self.first);
        match at < self.starts.len() - 1 {
            true => &self.sets[self.starts[at] as usize..self.starts[at + 1] as usize],
            false => &[],
        }
    }
}

/// One person's counts: a term for each set of a lookup.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub lookup: u32,
    pub first: TermId,
    pub role: Option<Role>,
}

/// The counts of several referees, which lie `stride` terms apart.
#[derive(Clone, Copy)]
pub(super) struct SharedWatch<'a> {
    pub watch: Watch,
    pub referees: &'a [Referee],
    pub stride: u32,
}

/// Whether a lookup goes by slot or by round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Slot,
    Round,
}

#[derive(Clone, Default)]
pub(super) struct PairRules<'a> {
    pub games: Vec<Watch>,
    pub links: Vec<LinkWatch>,
    /// By [`Key`].
    pub duties: [Vec<SharedWatch<'a>>; 2],
    pub crews: Vec<(TermId, &'a [Referee], Limits)>,
    pub roles: &'a [Role],
    /// By referee; empty where it is free.
    pub costs: &'a [Cost],
}

/// A referee's side of some links, with the only role and pairs that it counts.
pub(super) type DutyLinks<'a> = (LinkWatch, Option<Role>, Option<&'a [Pair]>);

#[derive(Clone, Default)]
pub(super) struct RefereeRules<'a> {
    /// By [`Key`].
    pub duties: [Vec<Watch>; 2],
    /// A place in the spreads, and the referee's load in it.
    pub loads: Vec<(usize, TermId)>,
    /// The same for the loads that depend on a duty's slot.
    pub slot_loads: Vec<(usize, TermId)>,
    pub links: Vec<DutyLinks<'a>>,
    /// The partner, and whether the term counts their matches apart.
    pub partners: Vec<(Referee, TermId, bool)>,
    pub rounds_off: Vec<(TermId, Option<Role>, usize)>,
    pub tour: Option<TermId>,
}

/// One person's gaps: a term for each day, and their sum unless the days are limited by themselves.
#[derive(Clone, Copy)]
pub(super) struct GapRule {
    pub gap: Gap,
    pub first: TermId,
    pub total: Option<TermId>,
}

/// One person's route, whose length is the term.
#[derive(Clone, Copy)]
pub(super) struct RouteRule<'a> {
    pub km: &'a Matrix,
    pub term: TermId,
}

pub(super) struct SpreadRule<'a> {
    pub load: &'a Load,
    pub max: Cost,
    pub loads: std::ops::Range<TermId>,
    /// The largest load less the smallest, above `max`.
    pub exact: Option<TermId>,
    /// The loads' distance from the nearest range of width `max`, and where that range starts.
    /// Unlike the spread, it rewards each load that comes closer.
    pub distance: Option<(TermId, TermId)>,
}

/// The terms from `first` on, up to those of the next origin, come from one constraint.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub first: TermId,
    /// `None` for the limit on a referee's duties in a round.
    pub kind: Option<&'a ConstraintKind>,
}

pub(super) struct BookingRules<'a> {
    pub lookups: Vec<Lookup>,
    pub by_slot: Vec<Vec<TermId>>,
    /// By place in the domains' pairs.
    pub by_pair: Vec<PairRules<'a>>,
    pub by_team: Vec<Vec<Watch>>,
    pub by_referee: Vec<RefereeRules<'a>>,
    /// By person: the teams, and then the referees.
    pub gaps: Vec<Vec<GapRule>>,
    /// By person.
    pub routes: Vec<Vec<RouteRule<'a>>>,
    pub spreads: Vec<SpreadRule<'a>>,
    pub origins: Vec<Origin<'a>>,
    /// By day, its rounds.
    pub days: Vec<Vec<Round>>,
    pub day_of: Vec<u32>,
    /// Matches without a slot, in a round that has none for them.
    pub unbooked: TermId,
    /// The terms of soft constraints.
    pub soft: Vec<TermId>,
}
