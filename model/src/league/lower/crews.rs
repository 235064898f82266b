//! Roles. To the search a crew is a set; its members get their places when it is written out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Lowering;
use crate::league::League;
use crate::league::parts::Seat;
use crate::league::requirement::{Slot, Test, has};
use matchday_search::problem::{ConstraintKind, Limits};

impl Lowering<'_> {
    /// Hall's condition: a crew can be seated exactly when, for every set of roles, it has as many
    /// members who may fill one of them as those roles have places.
    pub(super) fn roles(&self, division: usize) -> Vec<ConstraintKind> {
        let league = self.league;
        let seats = &league.divisions[division].seats;
        let roles: BTreeSet<&Vec<usize>> = seats.iter().map(|seat| &seat.eligible).collect();
        let mut unions = BTreeSet::new();
        for subset in 1..1_usize << roles.len() {
            let chosen = roles.iter().enumerate().filter(|(role, _)| subset >> role & 1 == 1);
            let union: BTreeSet<usize> =
                chosen.flat_map(|(_, eligible)| eligible.iter().copied()).collect();
            unions.insert(Vec::from_iter(union));
        }
        let pairs = self.pairs(|home, away| league.staffing_division(home, away) == division);
        let enough = |referees: Vec<usize>| {
            let places = seats
                .iter()
                .filter(|seat| seat.eligible.iter().all(|&r| has(&referees, r)))
                .count();
            ConstraintKind::Crew {
                pairs: pairs.clone(),
                referees,
                limits: Limits::at_least(places),
            }
        };
        unions.into_iter().filter(|union| union.len() < league.referees.len()).map(enough).collect()
    }
}

/// The referees of each decided match, in the order written.
pub(super) fn appointments(league: &League) -> BTreeMap<Slot, Vec<usize>> {
    let mut appointed: BTreeMap<Slot, Vec<usize>> = BTreeMap::new();
    for requirement in &league.requirements {
        if let Test::Appointed(slot, referee) = requirement.test {
            appointed.entry(slot).or_default().push(referee);
        }
    }
    appointed
}

/// The crew in the order of its roles. Where there is a choice, those of `known` keep their
/// positions in it, and the better referees come first.
pub(super) fn seated(league: &League, slot: Slot, crew: &[usize], known: &[usize]) -> Vec<usize> {
    let seats = &league.staffing(slot.home, slot.away).seats;
    let mut others: Vec<usize> =
        crew.iter().copied().filter(|referee| !known.contains(referee)).collect();
    others.sort_by_key(|&referee| {
        (Reverse(league.referees[referee].quality.filter(|_| !seats.is_empty())), referee)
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
    if seats.len() != crew.len() {
        return crew;
    }
    let mut seated = vec![None; seats.len()];
    let all_fit = crew
        .iter()
        .all(|&referee| seat(referee, seats, &mut seated, &mut vec![false; seats.len()]));
    if all_fit { seated.into_iter().flatten().collect() } else { crew }
}

/// Finds the referee a free place, or else an augmenting path to one.
fn seat(referee: usize, seats: &[Seat], seated: &mut [Option<usize>], tried: &mut [bool]) -> bool {
    let fitting = (0..seats.len()).filter(|&place| has(&seats[place].eligible, referee));
    let place = fitting.clone().find(|&place| seated[place].is_none()).or_else(|| {
        fitting.into_iter().find(|&place| {
            !std::mem::replace(&mut tried[place], true)
                && seated[place].is_some_and(|other| seat(other, seats, seated, tried))
        })
    });
    place.inspect(|&place| seated[place] = Some(referee)).is_some()
}
