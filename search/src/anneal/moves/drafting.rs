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

    /// The match, and those that mirrors tie to it.
    #[inline]
    pub fn with_images(&self, game: Match) -> impl Iterator<Item = Match> + use<'a, W> {
        let images = self.images(game).iter();
        let image = move |&(round, flip)| Match { round, ..game }.flipped_if(flip);
        std::iter::once(game).chain(images.map(image))
    }

    #[inline]
    pub fn is_fixed(&self, game: Match) -> bool {
        self.fixture.fixed[game.home].has(game.round)
    }

    #[inline(always)]
    pub fn add(&mut self, game: Match) {
        self.with_images(game).for_each(|image| self.draft.added.push(image));
    }

    /// Removes a match, unless the draft does already.
    pub fn remove(&mut self, game: Match) -> Option<()> {
        if !self.draft.removed.contains(&game) {
            (!self.is_fixed(game)).then_some(())?;
            self.replace(game, None);
        }
        Some(())
    }

    #[inline(always)]
    fn replace(&mut self, old: Match, new: Option<Match>) {
        self.with_images(old).for_each(|image| self.draft.removed.push(image));
        if let Some(new) = new {
            self.add(new);
        }
    }

    /// Changes a match's venue, whatever its pair's quota.
    pub fn turn(&mut self, game: Match) -> Option<()> {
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

    /// Adds a match, and removes whatever is in its way.
    pub fn force(&mut self, game: Match) -> Option<()> {
        let (fixture, pair) = (self.fixture, game.pair());
        for image in self.with_images(game) {
            let phase = fixture.layout.date(pair, image.round).phase;
            let rivals = (fixture.meetings(pair) & phase).iter().map(|round| (game.home, round));
            for (team, round) in rivals.chain([(game.home, image.round), (game.away, image.round)])
            {
                fixture.match_of(team, round).map_or(Some(()), |rival| self.remove(rival))?;
            }
        }
        self.add(game);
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
