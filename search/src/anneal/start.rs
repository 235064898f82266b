//! Construction heuristics: the circle method with de Werra's (1981) venues, and Dinitz and
//! Stinson's (1987) hill climb. They give first fixtures, without regard to constraints other than
//! decided matches.

use super::bits::Bits;
use super::draft::{Draft, Match};
use super::fixture::Fixture;
use super::moves::{Drafter, FixtureMove};
use super::rng::Rng;
use super::starter::{self, Starter};
use crate::params::AnnealParams;
use crate::problem::Team;

/// Where the circle method puts the return matches, as far as phases and mirrors leave a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Returns {
    /// In the same order: `3n - 6` breaks, and meetings far apart.
    Mirrored,
    /// In the opposite order: `2n - 4` breaks.
    Inverted,
    /// In the next round: `n - 2` breaks.
    AtOnce,
}

#[derive(Clone, Copy)]
pub(super) struct Circles {
    pub returns: Returns,
    /// The steps in which to look for a first round with fewer carry-over effects than de Werra's.
    pub starter_steps: u64,
}

pub(super) struct Builder<'a, const W: usize> {
    pub fixture: &'a mut Fixture<W>,
    pub rng: &'a mut Rng,
    pub draft: Draft,
}

impl<const W: usize> Builder<'_, W> {
    /// Places a match where nothing is in its way, at the other venue if need be and allowed.
    pub fn place(&mut self, game: Match, venue_decided: bool) -> bool {
        [false, true].into_iter().take(if venue_decided { 1 } else { 2 }).any(|flip| {
            Drafter::new(self.fixture, &mut self.draft, self.rng).add(game.flipped_if(flip));
            self.fixture.apply(&self.draft)
        })
    }

    /// Places and locks the decided matches. One that clashes is left to show as a broken rule.
    pub fn pins(&mut self) {
        self.fixture.fixed.fill(Bits::EMPTY);
        self.fixture.venue_fixed.fill(Bits::EMPTY);
        for (game, venue_decided) in self.fixture.layout.pins.clone() {
            if !self.place(game, venue_decided) {
                continue;
            }
            for &Match { round, home, away } in &self.draft.added {
                for team in [home, away] {
                    self.fixture.fixed[team].toggle(round);
                    if venue_decided {
                        self.fixture.venue_fixed[team].toggle(round);
                    }
                }
            }
        }
    }

    /// Plays each group of teams by the circle method, with de Werra's venues: these have the
    /// fewest breaks possible, which no search from a random fixture comes near in a large league.
    /// Returns the effort spent.
    pub fn circles(&mut self, Circles { returns, mut starter_steps }: Circles) -> u64 {
        let allowed = starter_steps;
        let mut seen = vec![false; self.fixture.layout.teams];
        for first in 0..seen.len() {
            // Optional games between divisions are no part of their round robins.
            let layout = &self.fixture.layout;
            let mut group: Vec<Team> = match layout.phased_opponents(first).next() {
                Some(_) if layout.optional => layout.phased_opponents(first).collect(),
                _ => layout.opponents(first).collect(),
            };
            group.push(first);
            group.retain(|&team| !std::mem::replace(&mut seen[team], true));
            self.rng.shuffle(&mut group);
            if group.len() > 1 {
                let turns = group.len().next_multiple_of(2) - 1;
                let starter = starter::best(turns, &mut starter_steps, self.rng);
                self.circle(&group, &starter, returns);
            }
        }
        (allowed - starter_steps) * starter::STEP_EFFORT
    }

    fn circle(&mut self, teams: &[Team], starter: &Starter, returns: Returns) {
        let (layout, pair) = (&self.fixture.layout, (teams[0], teams[1]));
        let turns = teams.len().next_multiple_of(2) - 1;
        let legs = usize::from(layout.quota(pair).games);
        let open = |round: &usize| {
            layout.quota(pair).unphased > 0 || layout.date(pair, *round).phase != Bits::EMPTY
        };
        let rounds: Vec<usize> = (0..layout.rounds).filter(open).collect();
        let unstructured =
            layout.quota(pair).unphased == layout.quota(pair).games && !layout.mirrored;
        for position in 0..legs * turns {
            let (leg, turn) = match (returns, position / turns, position % turns) {
                (Returns::AtOnce, ..) if unstructured => {
                    ((position + position / legs * (legs - 1)) % legs, position / legs)
                }
                (Returns::Inverted, leg, turn) if leg % 2 == 1 => (leg, turns - 1 - turn),
                (_, leg, turn) => (leg, turn),
            };
            // Spare rounds are spread evenly.
            let position = position * rounds.len().max(legs * turns) / (legs * turns);
            let Some(&round) = rounds.get(position) else { return };
            for (step, &(first, second)) in [(0, 0)].iter().chain(starter).enumerate() {
                let other = if step == 0 { turns } else { (turn + second) % turns };
                let Some(&away) = teams.get(other) else { continue };
                let game = Match { round, home: teams[(turn + first) % turns], away };
                // Turning the fixed team's first three matches keeps breaks from the ends of a leg.
                let parity =
                    if step == 0 { turn + usize::from(turn < 3 && turns > 3) } else { step };
                let flip = (leg + parity) % 2 == 1;
                self.place(game.flipped_if(flip), false);
            }
        }
    }

    /// Places the missing games at random, as far as its steps allow, and returns the effort spent.
    pub fn complete(&mut self, params: &AnnealParams, interrupted: &dyn Fn() -> bool) -> u64 {
        let mut steps = 0;
        let budget = params.cycles.climb_steps * self.fixture.missing;
        while self.fixture.missing > 0 && steps < budget && !(steps % 1024 == 1023 && interrupted())
        {
            let layout = &self.fixture.layout;
            let (team, round) = (self.rng.below(layout.teams), self.rng.below(layout.rounds));
            let mut drafter = Drafter::new(self.fixture, &mut self.draft, self.rng);
            let drafted = drafter.propose(FixtureMove::Insert, team, round).is_some();
            // Now and then a step back gets it out of a dead end.
            if drafted
                && (self.draft.added.len() >= self.draft.removed.len()
                    || self.rng.one_in(params.cycles.climb_retreat))
            {
                self.fixture.apply(&self.draft);
            }
            steps += 1;
        }
        (steps * (100 + 5 * self.fixture.layout.teams)) as u64
    }
}
