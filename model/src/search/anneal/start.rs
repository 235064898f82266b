//! First fixtures, built without regard to constraints other than decided matches.

use super::bits::Bits;
use super::dice::Dice;
use super::fixture::{Draft, Fixture, Match};
use super::moves::{Drafter, FixtureMove};
use crate::problem::Team;

/// Steps of the hill climb for each game, after which the search itself must place the rest.
const STEPS_PER_GAME: usize = 200;

pub(super) struct Builder<'a, const W: usize> {
    pub fixture: &'a mut Fixture<W>,
    pub dice: &'a mut Dice,
    pub draft: Draft,
}

impl<const W: usize> Builder<'_, W> {
    /// Places a match where nothing is in its way, at the other venue if need be and allowed.
    fn place(&mut self, game: Match, venue_decided: bool) -> bool {
        [false, true].into_iter().take(if venue_decided { 1 } else { 2 }).any(|flip| {
            Drafter::new(self.fixture, &mut self.draft, self.dice).add(game.flipped_if(flip));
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
    pub fn circles(&mut self) {
        let mut seen = vec![false; self.fixture.layout.teams];
        for first in 0..seen.len() {
            let mut group: Vec<Team> =
                self.fixture.layout.opponents(first).chain([first]).collect();
            group.retain(|&team| !std::mem::replace(&mut seen[team], true));
            self.dice.shuffle(&mut group);
            if group.len() > 1 {
                self.circle(&group);
            }
        }
    }

    fn circle(&mut self, teams: &[Team]) {
        let (layout, pair) = (&self.fixture.layout, (teams[0], teams[1]));
        let turns = teams.len().next_multiple_of(2) - 1;
        let legs = usize::from(layout.quota(pair).games);
        let open = |round: &usize| {
            layout.quota(pair).unphased > 0 || layout.date(pair, *round).phase != Bits::EMPTY
        };
        let rounds: Vec<usize> = (0..layout.rounds).filter(open).collect();
        for (leg, turn) in (0..legs).flat_map(|leg| (0..turns).map(move |turn| (leg, turn))) {
            // Spare rounds are spread evenly.
            let position = (leg * turns + turn) * rounds.len().max(legs * turns) / (legs * turns);
            let Some(&round) = rounds.get(position) else { return };
            for step in 0..=turns / 2 {
                let other = if step == 0 { turns } else { (turn + turns - step) % turns };
                let Some(&away) = teams.get(other) else { continue };
                let game = Match { round, home: teams[(turn + step) % turns], away };
                let flip = (leg + if step == 0 { turn } else { step }) % 2 == 1;
                self.place(game.flipped_if(flip), false);
            }
        }
    }

    /// Places the missing games at random, and returns the effort spent.
    pub fn complete(&mut self, interrupted: &dyn Fn() -> bool) -> u64 {
        let mut steps = 0;
        let budget = STEPS_PER_GAME * self.fixture.missing;
        while self.fixture.missing > 0 && steps < budget && !(steps % 1024 == 1023 && interrupted())
        {
            let layout = &self.fixture.layout;
            let (team, round) = (self.dice.below(layout.teams), self.dice.below(layout.rounds));
            let mut drafter = Drafter::new(self.fixture, &mut self.draft, self.dice);
            let drafted = drafter.propose(FixtureMove::Insert, team, round).is_some();
            // Now and then a step back gets it out of a dead end.
            if drafted
                && (self.draft.added.len() >= self.draft.removed.len() || self.dice.one_in(100))
            {
                self.fixture.apply(&self.draft);
            }
            steps += 1;
        }
        (steps * (100 + 5 * self.fixture.layout.teams)) as u64
    }
}
