//! Roles. Unless a rule names one, a crew is a set to the search, and its members get their places
//! when it is written out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Lowering;
use super::kinds::slots;
use crate::league::League;
use crate::league::requirement::{Cell, ResolvedRule, has};
use crate::league::resolved::CrewPlace;
use matchday_search::problem::{ConstraintKind, Limits, Pair, Who};

impl Lowering<'_> {
    /// Hall's condition: a crew can fill its places exactly when, for every set of roles, it has as many
    /// members who may fill one of them as those roles have places.
    pub(super) fn roles(&self, division: usize) -> Vec<ConstraintKind> {
        let league = self.league;
        let places = &league.divisions[division].places;
        let roles: BTreeSet<&Vec<usize>> = places.iter().map(|place| &place.eligible).collect();
        let mut unions = BTreeSet::new();
        for subset in 1..1_usize << roles.len() {
            let chosen = roles.iter().enumerate().filter(|(role, _)| subset >> role & 1 == 1);
            let union: BTreeSet<usize> =
                chosen.flat_map(|(_, eligible)| eligible.iter().copied()).collect();
            unions.insert(Vec::from_iter(union));
        }
        let pairs = self.staffed_as(division);
        let enough = |referees: Vec<usize>| {
            let needed = places
                .iter()
                .filter(|place| place.eligible.iter().all(|&r| has(&referees, r)))
                .count();
            ConstraintKind::Crew {
                pairs: pairs.clone(),
                referees,
                limits: Limits::at_least(needed),
            }
        };
        let unions = unions.into_iter().filter(|union| union.len() < self.problem.referees);
        unions.map(enough).chain(self.places(division, &pairs)).collect()
    }

    /// The bans that keep each place of a crew to those who may fill it.
    pub(super) fn places(&self, division: usize, pairs: &[Pair]) -> Vec<ConstraintKind> {
        let league = self.league;
        let mut places: Vec<_> =
            league.roles_in(division).into_iter().zip(&league.divisions[division].places).collect();
        places.dedup_by_key(|place| place.0);
        let ban = |(role, place): (usize, &CrewPlace)| {
            let barred =
                (0..self.problem.referees).filter(|&referee| !has(&place.eligible, referee));
            let who = Who::Referees(barred.collect(), Some(role));
            slots(who, Some(pairs.to_vec()), [self.slots_where(|_| true)], Limits::at_most(0))
        };
        places.into_iter().map(ban).collect()
    }

    pub(super) fn cast(&self, cell: Cell, referee: usize, role: usize) -> Vec<ConstraintKind> {
        let mut offered = self.timetable.slots_of(cell).to_vec();
        offered.sort_unstable();
        let roles = self.league.roles_in(self.league.staffing_division(cell.home, cell.away));
        let ban = |other| {
            let who = Who::Referees(vec![referee], Some(other));
            slots(who, Some(vec![cell.pair()]), [offered.clone()], Limits::at_most(0))
        };
        BTreeSet::from_iter(roles).into_iter().filter(|&other| other != role).map(ban).collect()
    }

    /// The pairs whose crews have the division's places.
    pub(super) fn staffed_as(&self, division: usize) -> Vec<Pair> {
        self.league.pairs(|home, away| self.league.staffing_division(home, away) == division)
    }
}

/// The referees of each decided match, in the order written.
pub(super) fn appointments(league: &League) -> BTreeMap<Cell, Vec<usize>> {
    let mut appointed: BTreeMap<Cell, Vec<usize>> = BTreeMap::new();
    for requirement in &league.requirements {
        if let ResolvedRule::Appointed(cell, referee) = requirement.rule {
            appointed.entry(cell).or_default().push(referee);
        }
    }
    appointed
}

/// The crew in the order of its roles. Where there is a choice, those of `known` keep their
/// positions in it, and the better referees come first.
pub(super) fn in_role_order(
    league: &League,
    cell: Cell,
    crew: &[usize],
    known: &[usize],
) -> Vec<usize> {
    let places = &league.staffing(cell.home, cell.away).places;
    let mut others: Vec<usize> =
        crew.iter().copied().filter(|referee| !known.contains(referee)).collect();
    others.sort_by_key(|&referee| {
        let quality = league.referees.get(referee).and_then(|own| own.quality);
        (Reverse(quality.filter(|_| !places.is_empty())), referee)
    });
    let mut others = others.into_iter();
    let stays = |(at, referee): (usize, &usize)| {
        (crew.contains(referee) && !known[..at].contains(referee)).then_some(*referee)
    };
    let mut crew: Vec<usize> = known
        .iter()
        .enumerate()
        .filter_map(|place| stays(place).or_else(|| others.next()))
        .collect();
    crew.extend(others);
    if places.len() != crew.len() {
        // Without roles, the open places are the last.
        crew.sort_by_key(|&referee| referee >= league.referees.len());
        return crew;
    }
    let mut holders = vec![None; places.len()];
    let all_fit = crew
        .iter()
        .all(|&referee| augment(referee, places, &mut holders, &mut vec![false; places.len()]));
    if all_fit { holders.into_iter().flatten().collect() } else { crew }
}

/// Finds the referee a free place, or else an augmenting path to one.
fn augment(
    referee: usize,
    places: &[CrewPlace],
    holders: &mut [Option<usize>],
    tried: &mut [bool],
) -> bool {
    let fitting = (0..places.len()).filter(|&place| has(&places[place].eligible, referee));
    let place = fitting.clone().find(|&place| holders[place].is_none()).or_else(|| {
        fitting.into_iter().find(|&place| {
            !std::mem::replace(&mut tried[place], true)
                && holders[place].is_some_and(|other| augment(other, places, holders, tried))
        })
    });
    place.inspect(|&place| holders[place] = Some(referee)).is_some()
}
