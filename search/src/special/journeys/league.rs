//! What a beam knows of a league: each team's own season, and when two teams may meet. Any other rule
//! is only checked once a season is whole.

use super::traveller::{Ground, Traveller};
use crate::grid::{Grid, has};
use crate::problem::{ConstraintKind, Placed, Problem, Round, Solution, Team};

/// Teams are the bits of a word, and a bye takes one more number.
const MAX_TEAMS: usize = 63;

/// By round and team, where it plays.
pub(super) type Itinerary = Vec<Vec<Ground>>;

/// Whether teams travel, and each has a set of hosts to visit once, in an order of its own.
pub(crate) fn suits(problem: &Problem, grid: &Grid) -> bool {
    let once = |hosted: [usize; 2]| hosted[0].max(hosted[1]) <= 1;
    problem.costs.team_travel.is_some()
        && (2..=MAX_TEAMS).contains(&problem.teams)
        && problem.skip_cost.is_none()
        && problem.timetable.is_none()
        && problem.divisions.iter().all(|division| division.mirrors.is_empty())
        && grid.meetings.iter().all(|m| m.either == 0 && m.crew == 0 && once(m.hosted))
}

pub(super) struct League<'a> {
    pub teams: usize,
    pub rounds: usize,
    pub travellers: Vec<Traveller<'a>>,
    /// By round and host, the guests that the grid allows.
    guests: Vec<u64>,
    /// By round and pair, the first earlier round in which a meeting rules out another now.
    too_recent: Vec<u16>,
    /// By round, the least of those.
    memory: Vec<Round>,
}

impl League<'_> {
    /// The travellers are added one by one, since each takes a moment.
    pub fn new(problem: &Problem, grid: &Grid) -> Self {
        let Problem { teams, rounds, .. } = *problem;
        let pairs = move || (0..teams).flat_map(move |a| (0..teams).map(move |b| (a, b)));
        let mut apart = vec![0; teams * teams];
        for rule in problem.constraints.iter().filter(|rule| rule.is_hard()) {
            if let ConstraintKind::Separation { teams: [a, b], min } = rule.kind {
                for at in [a * teams + b, b * teams + a] {
                    apart[at] = min.max(apart[at]);
                }
            }
        }
        let (mut guests, mut too_recent, mut memory) = (vec![0; rounds * teams], vec![], vec![]);
        for round in 0..rounds {
            let mut earliest = round;
            for (host, guest) in pairs() {
                let is_open = grid.is_open((host, guest), round);
                guests[round * teams + host] |= u64::from(is_open) << guest;
                let divisions = problem.divisions.iter();
                let shared = divisions.filter(|d| has(&d.teams, &host) && has(&d.teams, &guest));
                let phase = shared.flat_map(|d| &d.phases).find(|phase| phase.contains(&round));
                let first = round.saturating_sub(apart[host * teams + guest]);
                let first = phase.map_or(first, |phase| phase.start.min(first));
                too_recent.push(first as u16);
                earliest = earliest.min(first);
            }
            memory.push(earliest);
        }
        Self { teams, rounds, travellers: Vec::new(), guests, too_recent, memory }
    }

    /// Adds each host's possible guests in a round. `past` has the grounds of the rounds before it,
    /// latest first, with the number of teams for a bye.
    pub fn add_guests<'p>(
        &self,
        round: Round,
        past: impl Iterator<Item = &'p [u8]>,
        guests: &mut Vec<u64>,
    ) {
        let (teams, first) = (self.teams, guests.len());
        guests.extend(&self.guests[round * teams..][..teams]);
        for (earlier, grounds) in (self.memory[round]..round).rev().zip(past) {
            for (guest, host) in grounds.iter().map(|&host| usize::from(host)).enumerate() {
                let at = (round * teams + host) * teams + guest;
                if host < teams && earlier >= self.too_recent[at].into() {
                    guests[first + host] &= !(1 << guest);
                    guests[first + guest] &= !(1 << host);
                }
            }
        }
    }

    pub fn itinerary(&self, solution: &Solution) -> Itinerary {
        let mut itinerary = vec![vec![None; self.teams]; self.rounds];
        for &Placed { round, home, away, .. } in &solution.matches {
            (itinerary[round][home], itinerary[round][away]) = (Some(home), Some(home));
        }
        itinerary
    }
}

pub(super) fn solution(itinerary: &Itinerary) -> Solution {
    let mut matches = Vec::new();
    for (round, grounds) in itinerary.iter().enumerate() {
        let visit = |(guest, ground): (Team, &Ground)| {
            ground.filter(|&host| host != guest).map(|host| Placed::new(round, (host, guest)))
        };
        matches.extend(grounds.iter().enumerate().filter_map(visit));
    }
    Solution { matches }
}
