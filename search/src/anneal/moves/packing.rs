//! The moves of a packing, after those on partial colourings (Morgenstern, 1996): one game comes or
//! goes, and ejects what is in its way. Each changes two or three matches where a chain changes a
//! dozen, so they still get ahead when it is far too cold for any chain.

use super::drafting::Drafter;
use crate::anneal::bits::Bits;
use crate::anneal::draft::Match;
use crate::anneal::rules::{Patterns, Vacancies};
use crate::params::PackingParams;
use crate::problem::{Pair, Round, Team, Venue};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::anneal) enum PackingMove {
    /// Leave a game out.
    Eject,
    /// Play a missing game: where one of its teams is `vacant` or anywhere, and where both have the
    /// right venue or else where one `turns`.
    Place { vacant: bool, turns: bool },
    /// Give a vacancy any opponent at the other venue, who may have to be `vacant` too.
    Fill { vacant: bool },
    /// Change the venue of a vacancy.
    Turn,
    /// Leave out a game beside a break, and change the team's venue there.
    ShiftBreak,
    /// Change the venues of two teams' meetings.
    Flip,
    /// Change anything about a team's round, which is where a rule is broken.
    Mend,
}

impl PackingMove {
    /// Every move, with its share.
    pub fn all(params: &PackingParams) -> [(Self, f64); 11] {
        [
            (Self::Eject, params.eject),
            (Self::Place { vacant: true, turns: false }, params.place),
            (Self::Place { vacant: false, turns: false }, params.force),
            (Self::Place { vacant: true, turns: true }, params.place_turned),
            (Self::Place { vacant: false, turns: true }, params.force_turned),
            (Self::Fill { vacant: true }, params.join),
            (Self::Fill { vacant: false }, params.fill),
            (Self::Turn, params.turn),
            (Self::ShiftBreak, params.shift_break),
            (Self::Flip, params.flip),
            (Self::Mend, params.mend),
        ]
    }
}

pub(in crate::anneal) struct Packer<'a, const W: usize> {
    pub drafter: Drafter<'a, W>,
    pub patterns: &'a Patterns<W>,
    pub vacancies: &'a mut Vacancies,
}

impl<const W: usize> Packer<'_, W> {
    /// Drafts a move. Those that start from no missing game change this team's round, or one of its.
    #[inline]
    pub fn propose(&mut self, kind: PackingMove, team: Team, round: Round) -> Option<()> {
        let fixture = self.drafter.fixture;
        match kind {
            PackingMove::Eject => self.drafter.remove(fixture.match_of(team, round)?),
            PackingMove::Place { vacant, turns } => self.place(vacant, turns),
            PackingMove::Fill { vacant } => {
                let ((team, _), round) = self.vacancy()?;
                self.fill(team, round, vacant)
            }
            PackingMove::Turn => {
                let (pair, round) = self.vacancy()?;
                self.turn(pair, round)
            }
            PackingMove::ShiftBreak => {
                let later = self.drafter.rng.round_in(self.patterns.patterns[team].breaks())?;
                let round = later - self.drafter.rng.below(2);
                self.eject_and_turn(team, round)
            }
            PackingMove::Flip => self.drafter.shift(fixture.match_of(team, round)?, round, true),
            PackingMove::Mend => match self.drafter.rng.below(4) {
                0 => self.drafter.remove(fixture.match_of(team, round)?),
                1 => {
                    // One change between two other venues makes three in a row, which is often banned.
                    let other = (round + 2 * self.drafter.rng.below(2)).wrapping_sub(1);
                    let both = other < fixture.layout.rounds && self.drafter.rng.one_in(2);
                    self.eject_and_turn(team, round)?;
                    if both { self.eject_and_turn(team, other) } else { Some(()) }
                }
                side => {
                    let away = self.drafter.rng.other_than(team, fixture.layout.teams);
                    self.force(Match { round, home: team, away }.flipped_if(side == 2))
                }
            },
        }
    }

    #[inline]
    fn at(&self, team: Team, venue: Venue) -> Bits<W> {
        self.patterns.patterns[team].games(venue)
    }

    #[inline]
    fn force(&mut self, game: Match) -> Option<()> {
        let fixture = self.drafter.fixture;
        let is_new = !fixture.hosted(game.pair()).has(game.round);
        (is_new && fixture.layout.quota(game.pair()).hosted > 0).then_some(())?;
        self.drafter.force(game)
    }

    #[inline]
    fn place(&mut self, vacant: bool, turns: bool) -> Option<()> {
        let fixture = self.drafter.fixture;
        let (home, away) = self.vacancies.draw(fixture, self.drafter.rng)?;
        let misfits = self.at(home, Venue::Away) | self.at(away, Venue::Home);
        let taken = if vacant { fixture.played[home] & fixture.played[away] } else { Bits::EMPTY };
        let rounds = fixture.layout.season & !taken & if turns { misfits } else { !misfits };
        let round = self.drafter.rng.round_in(rounds)?;
        self.force(Match { round, home, away })
    }

    /// A team that is short of a game, whom it is to meet, and a round in which it has none.
    #[inline]
    fn vacancy(&mut self) -> Option<(Pair, Round)> {
        let Drafter { fixture, rng, .. } = &mut self.drafter;
        let (home, away) = self.vacancies.draw(fixture, rng)?;
        let pair = if rng.one_in(2) { (home, away) } else { (away, home) };
        Some((pair, rng.round_in(fixture.layout.season & !fixture.played[pair.0])?))
    }

    #[inline]
    fn fill(&mut self, team: Team, round: Round, vacant: bool) -> Option<()> {
        let fixture = self.drafter.fixture;
        let visits = match self.at(team, Venue::Any).has(round) {
            true => self.at(team, Venue::Away).has(round),
            false => self.drafter.rng.one_in(2),
        };
        let own = if visits { Venue::Away } else { Venue::Home };
        let mut others = self.drafter.rng.rotation(fixture.layout.teams);
        let away = others.find(|&other| {
            (!vacant || !fixture.played[other].has(round))
                && !self.at(other, own).has(round)
                && fixture.layout.quota((team, other)).games > 0
        })?;
        self.force(Match { round, home: team, away }.flipped_if(visits))
    }

    #[inline]
    fn eject_and_turn(&mut self, team: Team, round: Round) -> Option<()> {
        let game = self.drafter.fixture.match_of(team, round);
        game.map_or(Some(()), |game| self.drafter.remove(game))?;
        self.turn((team, game.map_or(team, |game| game.opponent_of(team))), round)
    }

    /// Changes the first team's venue in a round that the draft leaves vacant, and in its mirrors.
    #[inline]
    fn turn(&mut self, (team, other): Pair, round: Round) -> Option<()> {
        let fixture = self.drafter.fixture;
        fixture.layout.always_plays(team).then_some(())?;
        for Match { round, .. } in
            self.drafter.with_images(Match { round, home: team, away: other })
        {
            let draft = &mut *self.drafter.draft;
            if fixture.match_of(team, round).is_none_or(|game| draft.removed.contains(&game)) {
                draft.venues.extend([(team, round, true), (team, round, false)]);
            }
        }
        Some(())
    }
}
