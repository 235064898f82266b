//! The steps from which fixture moves are made. They keep mirrors and decided matches, so that no
//! move has to, and a step that returns `None` spoils the draft.

use crate::anneal::draft::{Draft, Match};
use crate::anneal::fixture::Fixture;
use crate::anneal::rng::Rng;
use crate::problem::Round;

pub(in crate::anneal) struct Drafter<'a, const W: usize> {
    pub fixture: &'a Fixture<W>,
    pub draft: &'a mut Draft,
    pub rng: &'a mut Rng,
}

impl<'a, const W: usize> Drafter<'a, W> {
    #[inline]
    pub fn new(fixture: &'a Fixture<W>, draft: &'a mut Draft, rng: &'a mut Rng) -> Self {
        draft.clear();
        Self { fixture, draft, rng }
    }

    #[inline]
    fn images(&self, game: Match) -> &'a [(Round, bool)] {
        let layout = &self.fixture.layout;
        if layout.mirrored { &layout.date(game.pair(), game.round).images } else { &[] }
    }

    /// Whether a match can change its venue without another meeting of its teams doing so too.
    #[inline]
    pub fn flips_freely(&self, game: Match) -> bool {
        let (fixture, reverse) = (self.fixture, (game.away, game.home));
        let allowed = fixture.layout.quota(reverse).hosted;
        self.images(game).len() % 2 == 1
            || fixture.hosted(reverse).iter().take(allowed.into()).count() < allowed.into()
    }

    /// The other matches that mirrors tie to this one.
    #[inline]
    fn mirrored(&self, game: Match) -> impl Iterator<Item = Match> + use<'a, W> {
        let image = move |&(round, flip)| Match { round, ..game }.flipped_if(flip);
        self.images(game).iter().map(image)
    }

    /// The match, and those.
    #[inline]
    pub fn with_images(&self, game: Match) -> impl Iterator<Item = Match> + use<'a, W> {
        std::iter::once(game).chain(self.mirrored(game))
    }

    #[inline]
    pub fn is_fixed(&self, game: Match) -> bool {
        self.fixture.fixed[game.home].has(game.round)
    }

    #[inline(always)]
    pub fn add(&mut self, game: Match) {
        self.draft.added.push(game);
        for image in self.mirrored(game) {
            self.draft.added.push(image);
        }
    }

    /// Removes a match, unless the draft does already.
    #[inline]
    pub fn remove(&mut self, game: Match) -> Option<()> {
        if !self.draft.removed.contains(&game) {
            (!self.is_fixed(game)).then_some(())?;
            self.replace(game, None);
        }
        Some(())
    }

    #[inline(always)]
    fn replace(&mut self, old: Match, new: Option<Match>) {
        self.draft.removed.push(old);
        for image in self.mirrored(old) {
            self.draft.removed.push(image);
        }
        if let Some(new) = new {
            self.add(new);
        }
    }

    /// Changes a match's venue, whatever its pair's quota.
    fn turn(&mut self, game: Match) -> Option<()> {
        (!self.fixture.venue_fixed[game.home].has(game.round)).then_some(())?;
        self.replace(game, Some(game.flipped_if(true)));
        Some(())
    }

    /// Moves a match to another round, or to the other venue, or both. A change of venue that the
    /// pair's quota does not allow is evened out at another of its meetings.
    #[inline(always)]
    pub fn shift(&mut self, game: Match, round: Round, flip: bool) -> Option<()> {
        let fixture = self.fixture;
        let locks = if round == game.round { &fixture.venue_fixed } else { &fixture.fixed };
        (!locks[game.home].has(game.round)).then_some(())?;
        self.replace(game, Some(Match { round, ..game }.flipped_if(flip)));
        if flip { self.even_out(game) } else { Some(()) }
    }

    fn even_out(&mut self, game: Match) -> Option<()> {
        if self.flips_freely(game) {
            return Some(());
        }
        let (fixture, reverse, images) = (self.fixture, game.flipped_if(true), self.images(game));
        let mut returns = fixture.hosted(reverse.pair());
        images.iter().filter(|&&(_, flip)| flip).for_each(|&(round, _)| returns.toggle(round));
        let other = Match { round: self.rng.round_in(returns)?, ..reverse };
        self.turn(other)
    }

    /// Removes its teams' matches in its round, and their meeting in its phase.
    #[inline(always)]
    fn clear_for(&mut self, game: Match) -> Option<()> {
        let (fixture, pair) = (self.fixture, game.pair());
        let phase = fixture.layout.date(pair, game.round).phase;
        if let Some(round) = (fixture.meetings(pair) & phase).first() {
            self.remove(fixture.match_of(game.home, round)?)?;
        }
        for team in [game.home, game.away] {
            fixture.match_of(team, game.round).map_or(Some(()), |rival| self.remove(rival))?;
        }
        Some(())
    }

    /// Adds a match, and removes whatever is in its way.
    pub fn force(&mut self, game: Match) -> Option<()> {
        let (fixture, pair) = (self.fixture, game.pair());
        self.clear_for(game)?;
        for image in self.mirrored(game) {
            self.clear_for(image)?;
        }
        self.add(game);
        if !fixture.layout.mirrored && fixture.is_owed(pair) {
            return Some(());
        }
        for pair in [pair, (game.away, game.home)] {
            let quota = fixture.layout.quota(pair);
            let after = |draft: &Draft, pair| {
                let count = |games: &[Match]| games.iter().filter(|g| g.pair() == pair).count();
                fixture.hosted(pair).count() + count(&draft.added) - count(&draft.removed)
            };
            let hosted = after(self.draft, pair);
            let spare = if hosted > quota.hosted.into() {
                fixture.hosted(pair)
            } else if hosted + after(self.draft, (pair.1, pair.0)) > quota.games.into() {
                fixture.meetings(pair)
            } else {
                continue;
            };
            let round = self.rng.round_in(spare)?;
            self.remove(fixture.match_of(game.home, round)?)?;
        }
        Some(())
    }
}
