//! The part-seasons in a beam at the start of a round. Teams share their states across them, so each
//! state's next steps are estimated once.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::league::{Itinerary, League};
use super::traveller::Stop;

/// For one round of each part-season, the one that it extends, and each team's ground.
#[derive(Default)]
pub(super) struct Played {
    parents: Vec<u32>,
    grounds: Vec<u8>,
}

/// The grounds in the rounds that lead to a part-season, latest first.
fn past(history: &[Played], mut season: usize, teams: usize) -> impl Iterator<Item = &[u8]> {
    history.iter().rev().map(move |played| {
        let own = season;
        season = played.parents[own] as usize;
        &played.grounds[own * teams..][..teams]
    })
}

pub(super) fn itinerary(history: &[Played], season: usize, teams: usize) -> Itinerary {
    let ground = |&ground: &u8| Some(usize::from(ground)).filter(|&ground| ground < teams);
    let rounds = past(history, season, teams).map(|grounds| grounds.iter().map(ground).collect());
    let mut itinerary: Itinerary = rounds.collect();
    itinerary.reverse();
    itinerary
}

#[derive(Default)]
pub(super) struct Frontier {
    teams: usize,
    /// By part-season, its travel so far and the estimate of the rest.
    pub values: Vec<f32>,
    /// By part-season and team, the number of its state, and whom it may host.
    states: Vec<u32>,
    guests: Vec<u64>,
    stops: Vec<Stop>,
    /// By team.
    numbers: Vec<FxHashMap<Stop, u32>>,
    /// By state, for each ground and then a bye.
    detours: Vec<f32>,
    /// A hash of each part-season's future.
    seen: FxHashMap<u64, u32>,
    pub played: Played,
}

impl Frontier {
    pub fn empty(teams: usize) -> Self {
        Self { teams, numbers: vec![FxHashMap::default(); teams], ..Self::default() }
    }

    /// Before the first round.
    pub fn start(league: &mut League<'_>) -> Self {
        let (mut start, mut value) = (Self::empty(league.teams), 0.0);
        for team in 0..league.teams {
            let stop = league.travellers[team].start();
            value += league.travellers[team].estimate(stop);
            start.add_state(league, team, stop);
        }
        start.values.push(value);
        league.add_guests(0, std::iter::empty(), &mut start.guests);
        start
    }

    /// By team, its detours in a part-season; and by host, its possible guests.
    #[inline]
    pub fn options(&self, season: usize) -> (impl Iterator<Item = &[f32]>, &[u64]) {
        let (teams, width) = (self.teams, self.teams + 1);
        let detours = move |&state: &u32| &self.detours[state as usize * width..][..width];
        let own = season * teams..(season + 1) * teams;
        (self.states[own.clone()].iter().map(detours), &self.guests[own])
    }

    #[inline]
    fn add_state(&mut self, league: &mut League<'_>, team: usize, stop: Stop) {
        self.states.push(*self.numbers[team].entry(stop).or_insert_with(|| {
            league.travellers[team].add_detours(stop, &mut self.detours);
            self.stops.push(stop);
            self.stops.len() as u32 - 1
        }));
    }

    /// Adds a part-season of `before` with one more round. Of two with the same future it keeps the
    /// cheaper.
    pub fn extend(
        &mut self,
        league: &mut League<'_>,
        (history, before): (&[Played], &Self),
        (parent, value): (usize, f32),
        grounds: &[u8],
    ) -> Option<()> {
        let (teams, round) = (self.teams, history.len() + 1);
        let first = self.values.len() * teams;
        self.states.truncate(first);
        self.guests.truncate(first);
        for (team, &ground) in grounds.iter().enumerate() {
            let stop = before.stops[before.states[parent * teams + team] as usize];
            let ground = Some(usize::from(ground)).filter(|&ground| ground < teams);
            self.add_state(league, team, league.travellers[team].after(stop, ground)?);
        }
        if round < league.rounds {
            let past = [grounds].into_iter().chain(past(history, parent, teams));
            league.add_guests(round, past, &mut self.guests);
        }
        let mut future = FxHasher::default();
        (&self.states[first..], self.guests.get(first..)).hash(&mut future);
        let at = *self.seen.entry(future.finish()).or_insert(self.values.len() as u32) as usize;
        if at == self.values.len() {
            self.values.push(value);
            self.played.parents.push(parent as u32);
            self.played.grounds.extend(grounds);
        } else if value < self.values[at] {
            (self.values[at], self.played.parents[at]) = (value, parent as u32);
            self.played.grounds[at * teams..][..teams].copy_from_slice(grounds);
        }
        Some(())
    }
}
