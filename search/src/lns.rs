//! The neighbourhoods of large neighbourhood search (LNS; Shaw, 1998), after the fix-and-optimise
//! ones for sports timetables (Phillips, O'Sullivan and Walker, 2021). Each frees a part of a
//! schedule within which matches or crews can be exchanged.

use matchday_core::workers::Neighbourhoods;
use matchday_core::{Lit, State};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::encode::Encoding;
use crate::problem::{Problem, Solution};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Freed {
    /// Everything in some rounds, and in their mirrors.
    Rounds,
    /// The same for a run of rounds.
    Stretch,
    /// All the games of some teams.
    Teams,
    /// Some teams' venues; everyone still meets when they did.
    Venues,
    /// Who meets whom in some rounds; everyone keeps their venues.
    Pairings,
    /// The duties of some referees, on the same fixture.
    Referees,
    /// The crews of a run of rounds, on the same fixture.
    Crews,
    /// The crews at some grounds, on the same fixture.
    Grounds,
    /// The crews of some teams' matches, on the same fixture.
    TeamCrews,
    /// The slots of some rounds, on the same fixture, and the crews there.
    Slots,
    /// The slots of some teams' matches, on the same fixture and with the same crews.
    TeamSlots,
}

pub(super) struct ScheduleParts<'a> {
    problem: &'a Problem,
    encoding: &'a Encoding,
    kinds: Vec<Freed>,
}

impl<'a> ScheduleParts<'a> {
    pub fn new(problem: &'a Problem, encoding: &'a Encoding) -> Self {
        let mut kinds = Vec::new();
        if !encoding.games.is_empty() {
            kinds.extend([Freed::Referees, Freed::Crews, Freed::Grounds, Freed::TeamCrews]);
        }
        let has_choice = |team| (0..problem.rounds).any(|r| encoding.slots(team, r).len() > 1);
        if (0..problem.teams).any(has_choice) {
            kinds.extend([Freed::Slots, Freed::TeamSlots]);
        }
        if kinds.is_empty() || encoding.placements().nth(problem.games.len()).is_some() {
            kinds.extend([
                Freed::Rounds,
                Freed::Stretch,
                Freed::Teams,
                Freed::Venues,
                Freed::Pairings,
            ]);
        }
        Self { problem, encoding, kinds }
    }

    fn free_rounds(&self, freed: Freed, share: f64, random: &mut Xoshiro256PlusPlus) -> Vec<bool> {
        let rounds = self.problem.rounds;
        let mut free = some_of(rounds, share, random);
        if matches!(freed, Freed::Stretch | Freed::Crews) {
            let kept = free.iter().filter(|&&is_free| !is_free).count();
            free = (0..rounds).map(|round| round >= kept).collect();
            free.rotate_left(random.random_range(0..rounds.max(1)));
        }
        for division in
            self.problem.divisions.iter().filter(|_| !matches!(freed, Freed::Crews | Freed::Slots))
        {
            for &(first, second) in division.mirrors.iter().chain(division.mirrors.iter().rev()) {
                (free[first], free[second]) =
                    (free[first] | free[second], free[first] | free[second]);
            }
        }
        free
    }
}

/// Marks about `share` of `count` things, and at least two.
fn some_of(count: usize, share: f64, random: &mut Xoshiro256PlusPlus) -> Vec<bool> {
    let chosen = ((share * count as f64 + random.random::<f64>()) as usize).max(2);
    let mut marks: Vec<bool> = (0..count).map(|at| at < chosen).collect();
    marks.shuffle(random);
    marks
}

impl Neighbourhoods<Solution> for ScheduleParts<'_> {
    fn kinds(&self) -> usize {
        self.kinds.len()
    }

    fn kept(&self, solution: &Solution, kind: usize, share: f64, seed: u64) -> Vec<Lit> {
        let (encoding, freed) = (self.encoding, self.kinds[kind]);
        if share == 0.0 {
            return encoding.describe(solution);
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let rounds = self.free_rounds(freed, share, &mut random);
        let teams = some_of(self.problem.teams, share, &mut random);
        let referees = some_of(self.problem.referees, share, &mut random);
        let mut kept = Vec::new();
        for (placed, game) in encoding.games_of(solution) {
            let (round, cell) = (placed.round, encoding.cell(placed.pair(), placed.round));
            let is_free = match freed {
                Freed::Rounds | Freed::Stretch | Freed::Pairings | Freed::Crews | Freed::Slots => {
                    rounds[round]
                }
                Freed::Grounds => teams[placed.home],
                Freed::Teams | Freed::Venues | Freed::TeamSlots | Freed::TeamCrews => {
                    teams[placed.home] || teams[placed.away]
                }
                Freed::Referees => false,
            };
            match freed {
                Freed::Venues if is_free => {
                    kept.extend(self.other_opponents(placed.home, placed.away, round))
                }
                Freed::Pairings if is_free => kept.extend([
                    encoding.team_round(placed.home, round).home,
                    encoding.team_round(placed.away, round).away,
                ]),
                Freed::Rounds | Freed::Stretch | Freed::Teams if is_free => {}
                _ => kept.push(cell),
            }
            kept.extend(encoding.slot_of(placed).filter(|_| {
                !is_free || matches!(freed, Freed::Crews | Freed::Grounds | Freed::TeamCrews)
            }));
            for (place, &referee) in placed.crew.iter().enumerate() {
                let stays = match freed {
                    Freed::Referees => !referees[referee],
                    Freed::TeamSlots => true,
                    _ => !is_free,
                };
                if stays {
                    kept.extend(game.map(|game| encoding.works(game, referee)));
                    kept.extend(encoding.role_of(placed, place));
                }
            }
        }
        kept
    }

    fn decode(&self, state: &State) -> Solution {
        self.encoding.decode(state)
    }
}

impl ScheduleParts<'_> {
    /// Literals that deny two teams any other opponent in a round.
    fn other_opponents(&self, a: usize, b: usize, round: usize) -> impl Iterator<Item = Lit> + '_ {
        let others = (0..self.problem.teams).filter(move |&other| other != a && other != b);
        others
            .flat_map(move |other| [(a, other), (other, a), (b, other), (other, b)])
            .map(move |pair| !self.encoding.cell(pair, round))
    }
}
