//! The intermediate representation that every input lowers to: indices only, and a few kinds of
//! count and cost. The search is then written once, for all formats.
//!
//! A solution places every [`Game`] in a round, so that no team has two matches in one round, and
//! no referee either unless a [`Timetable`] allows it. Teams, rounds and referees are numbered from 0, and a team's number also names its
//! ground.

mod constraint;
mod evaluate;
#[cfg(test)]
pub(crate) mod random;
mod timetable;

use std::collections::BTreeMap;
use std::ops::{Index, Range};
use std::sync::Arc;

pub use constraint::{Cells, Constraint, ConstraintKind, Limits, Load, Spans, Venue};
#[cfg(test)]
pub(crate) use evaluate::Season;
pub use matchday_core::Cost;
pub use timetable::{
    Gap, Links, Moment, Offer, Party, Person, Role, Site, Slot, SlotId, SlotSets, Timetable, Who,
};

pub type Team = usize;
pub type Round = usize;
pub type Referee = usize;
/// A host and a guest, in that order.
pub type Pair = (Team, Team);

/// Whoever lowers to a `Problem` keeps the cost of any solution within ± this, so that the search
/// can scale costs for its prices without overflow.
pub const MAX_COST: Cost = 1 << 50;

#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub teams: usize,
    pub rounds: usize,
    pub referees: usize,
    pub games: Vec<Game>,
    /// When set, a game may be left unplayed at this cost.
    pub skip_cost: Option<Cost>,
    /// Hard structure for disjoint sets of teams. Teams in no division have none.
    pub divisions: Vec<Division>,
    pub constraints: Vec<Constraint>,
    pub costs: Costs,
    pub timetable: Option<Arc<Timetable>>,
}

/// One meeting to place. Games with equal fields are interchangeable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Game {
    pub home: Team,
    pub away: Team,
    /// Either team may host.
    pub either_venue: bool,
    /// How many referees it needs; the same for all games of two teams.
    pub crew: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Division {
    pub teams: Vec<Team>,
    /// Disjoint stretches in each of which every two of `teams` meet exactly once.
    pub phases: Vec<Range<Round>>,
    /// For each `(r, s)` with `r < s`, and all `i`, `j` in `teams`: `i` hosts `j` in `r` exactly
    /// when `j` hosts `i` in `s`. No round is an `r` twice, or an `s` twice.
    pub mirrors: Vec<(Round, Round)>,
}

/// The objective, weights included. Penalties of soft constraints come on top, and breaks are a
/// soft [`ConstraintKind::Breaks`] with a maximum of 0.
#[derive(Clone, Debug, Default)]
pub struct Costs {
    pub constant: Cost,
    /// The cost of playing a pair in a round, 0 where absent. It may be negative.
    pub matches: BTreeMap<(Pair, Round), Cost>,
    /// By referee, the cost of working a pair, 0 where absent. Never negative.
    pub duties: BTreeMap<Pair, Vec<Cost>>,
    /// Ground to ground, for each team from its own through each game's and back. A team stays
    /// where it is during a bye. Directed, never negative, and the diagonal is charged.
    pub team_travel: Option<Matrix>,
    /// Ground to ground, for each referee from each duty to the next. Never negative.
    pub referee_tour: Option<Matrix>,
    /// Weights `w` of the sum of `w[i, j] * c[i, j]²`, where `c[i, j]` counts how often a team
    /// meets `j` next after `i`: byes skipped, and its last game followed by its first.
    pub carry_over: Option<Matrix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    columns: usize,
    entries: Vec<Cost>,
}

impl Matrix {
    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> Cost) -> Self {
        let entries = (0..rows * columns).map(|at| entry(at / columns, at % columns)).collect();
        Self { columns, entries }
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub(crate) fn scaled(&self, factor: Cost) -> Self {
        let entries = self.entries.iter().map(|entry| entry.saturating_mul(factor)).collect();
        Self { columns: self.columns, entries }
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Cost;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &Cost {
        &self.entries[row * self.columns + column]
    }
}

/// The matches played, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    pub matches: Vec<Placed>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Placed {
    pub round: Round,
    pub home: Team,
    pub away: Team,
    /// In order of its places, if the problem has a timetable.
    pub crew: Vec<Referee>,
    /// 0 if the problem has no timetable.
    pub slot: SlotId,
}

impl Solution {
    pub fn by_round(&self) -> Vec<&Placed> {
        let mut matches: Vec<&Placed> = self.matches.iter().collect();
        matches.sort_by_key(|placed| placed.round);
        matches
    }
}

impl Placed {
    /// Without a crew, in a problem without a timetable.
    pub fn new(round: Round, (home, away): Pair) -> Self {
        Self { round, home, away, crew: Vec::new(), slot: 0 }
    }

    pub fn pair(&self) -> Pair {
        (self.home, self.away)
    }

    pub fn opponent_of(&self, team: Team) -> Team {
        self.home + self.away - team
    }
}

impl Game {
    /// The ways round that it may be played.
    pub(crate) fn sides(&self) -> impl Iterator<Item = Pair> + use<> {
        let sides = [(self.home, self.away), (self.away, self.home)];
        sides.into_iter().take(1 + usize::from(self.either_venue))
    }

    /// The games of `legs` round robins among `teams`.
    pub fn round_robin(teams: &[Team], legs: usize, crew: usize) -> Vec<Self> {
        let mut games = Vec::new();
        for (position, &home) in teams.iter().enumerate() {
            for &away in &teams[position + 1..] {
                for _ in 0..legs / 2 {
                    games.push(Self { home, away, either_venue: false, crew });
                    games.push(Self { home: away, away: home, either_venue: false, crew });
                }
                if legs % 2 == 1 {
                    games.push(Self { home, away, either_venue: true, crew });
                }
            }
        }
        games
    }
}

impl Costs {
    pub fn duty(&self, referee: Referee, pair: Pair) -> Cost {
        self.duties.get(&pair).map_or(0, |costs| costs[referee])
    }
}

impl Problem {
    /// The problem with no crews, and with no rule or cost on them. It costs no more.
    pub fn without_referees(&self) -> Self {
        let mut alone = Self { referees: 0, ..self.clone() };
        alone.games.iter_mut().for_each(|game| game.crew = 0);
        alone.constraints.retain(|constraint| !constraint.kind.is_about_referees());
        alone.costs = Costs { constant: self.costs.constant, ..Costs::default() };
        for timetable in alone.timetable.iter_mut().map(Arc::make_mut) {
            timetable.offers.iter_mut().for_each(|offer| offer.roles.clear());
        }
        alone
    }

    /// The most matches that a referee works in a round.
    pub fn duties_per_round(&self) -> usize {
        self.timetable.as_ref().map_or(1, |timetable| timetable.duties_per_round)
    }

    /// Whether the cost depends on the fixture more than through the slots and crews that it allows.
    pub(crate) fn has_fixture_costs(&self) -> bool {
        let mut soft = self.constraints.iter().filter(|c| !c.is_hard()).map(|c| &c.kind);
        let is_on_slots = |kind: &ConstraintKind| {
            matches!(kind, ConstraintKind::Slots { .. } | ConstraintKind::Links { .. })
        };
        soft.any(|kind| !kind.is_about_referees() && !is_on_slots(kind))
            || self.costs.team_travel.is_some()
            || self.costs.carry_over.is_some()
            || !self.costs.matches.is_empty()
    }

    /// The largest number that divides the cost of every solution; 0 if nothing costs anything.
    pub fn cost_unit(&self) -> Cost {
        let costs = &self.costs;
        let matrices = [&costs.team_travel, &costs.referee_tour, &costs.carry_over];
        let penalties = self.constraints.iter().filter_map(|constraint| {
            let penalty = constraint.penalty?;
            let ConstraintKind::Route { km, .. } = &constraint.kind else { return Some(penalty) };
            let step = km.entries.iter().fold(0, |unit, &leg| greatest_common_divisor(leg, unit));
            Some(penalty.checked_mul(step).unwrap_or(penalty))
        });
        (matrices.into_iter().flatten().flat_map(|matrix| &matrix.entries))
            .chain(costs.duties.values().flatten())
            .chain(costs.matches.values())
            .copied()
            .chain(penalties.chain(self.skip_cost).chain([costs.constant]))
            .fold(0, |unit, cost| greatest_common_divisor(cost.abs(), unit))
    }
}

fn greatest_common_divisor(a: Cost, b: Cost) -> Cost {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
