//! The round-robin neighbourhoods of Anagnostopoulos et al. (2006) and Rosati et al. (2022),
//! widened to byes, mirrors and divisions. Their ejection chains change a round robin and leave it
//! one.

use super::drafting::Drafter;
use crate::anneal::bits::Bits;
use crate::anneal::draft::Match;
use crate::problem::{Round, Team};

/// The most rounds in a team chain.
const LONGEST: usize = 64;

/// Which chains are worth pricing. Most are long and upset many venues, and are hardly ever made;
/// giving those up while following them is far cheaper than pricing them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::anneal) struct Reach {
    /// The most matches taken from one round, or from one team.
    pub length: u8,
    /// The most times that a team may get another venue in a round.
    pub upsets: u8,
    /// Whether matches may change their venue so that teams keep theirs.
    pub reorient: bool,
}

impl Reach {
    /// Every chain, with the matches keeping their venues.
    pub const ANY: Self = Self { length: u8::MAX, upsets: u8::MAX, reorient: false };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::anneal) enum FixtureMove {
    /// Change a match's venue.
    Flip,
    /// Change the venues along a path of matches, so that the teams inside keep their home count.
    FlipPath,
    /// Swap two rounds for the teams of one Kempe chain.
    RoundChain(Reach),
    /// Swap two teams' opponents in as few rounds as keeps the round robin.
    TeamChain(Reach),
    SwapRounds,
    SwapTeams,
    /// Reverse a stretch of rounds.
    Reverse,
    /// Play a game that is left out.
    Insert,
    /// Leave a game out.
    Drop,
    /// Play an optional game between two teams that are free.
    Fill,
    /// Play another optional game in place of one.
    Redraw,
}

impl<const W: usize> Drafter<'_, W> {
    /// Drafts a move that changes this team's round.
    #[inline]
    pub fn propose(&mut self, kind: FixtureMove, team: Team, round: Round) -> Option<()> {
        let game = self.fixture.match_of(team, round);
        match kind {
            FixtureMove::Flip => self.shift(game?, round, true),
            FixtureMove::FlipPath => self.flip_path(team, game?),
            FixtureMove::RoundChain(reach) => self.round_chain(team, round, reach),
            FixtureMove::TeamChain(reach) => self.team_chain(team, round, reach),
            FixtureMove::SwapRounds => {
                let other = self.other_round(game?, false)?;
                self.move_round(round, other)?;
                self.move_round(other, round)
            }
            FixtureMove::SwapTeams => self.swap_teams(team),
            FixtureMove::Reverse => {
                let other = self.other_round(game?, false)?;
                let (first, last) = (round.min(other), round.max(other));
                (first..=last).try_for_each(|from| self.move_round(from, first + last - from))
            }
            FixtureMove::Insert if self.fixture.layout.optional && self.fixture.missing > 0 => {
                self.insert_due()
            }
            FixtureMove::Insert => self.insert(team, round),
            FixtureMove::Fill => self.fill(team, round),
            FixtureMove::Redraw => self.redraw(team, game?),
            FixtureMove::Drop => self.remove(game?),
        }?;
        (self.draft.size() > 0).then_some(())
    }

    /// Another round for a match: any of its zone, or one nearby.
    #[inline(always)]
    fn other_round(&mut self, game: Match, near: bool) -> Option<Round> {
        let date = self.fixture.layout.date(game.pair(), game.round);
        let round = match near {
            true => (game.round + self.rng.other_than(2, 5)).checked_sub(2)?,
            false => self.rng.pick(&date.zone_rounds)?,
        };
        (round != game.round && round < self.fixture.layout.rounds && date.zone.has(round))
            .then_some(round)
    }

    fn flip_path(&mut self, mut team: Team, mut game: Match) -> Option<()> {
        let (fixture, start) = (self.fixture, game.opponent_of(team));
        let at_home = game.home == team;
        self.shift(game, game.round, true)?;
        for step in 0..1 + self.rng.below(3) {
            let back = fixture.hosted(if at_home { (start, team) } else { (team, start) });
            let zone = fixture.layout.date(game.pair(), game.round).zone;
            let closing = (back & zone).first().filter(|_| step > 0);
            let near = self.rng.one_in(2);
            let round = closing.or_else(|| self.other_round(game, near))?;
            game = fixture.match_of(team, round).filter(|next| (next.home == team) != at_home)?;
            self.shift(game, round, true)?;
            team = game.opponent_of(team);
            if team == start {
                break;
            }
        }
        Some(())
    }

    fn round_chain(&mut self, team: Team, round: Round, reach: Reach) -> Option<()> {
        let fixture = self.fixture;
        let seed = fixture.match_of(team, round).or_else(|| {
            let played = self.rng.round_in(fixture.played[team])?;
            Some(Match { round, ..fixture.match_of(team, played)? })
        })?;
        let rounds = [round, self.other_round(seed, false)?];
        let differs = |team| fixture.at_home(team, rounds[0]) != fixture.at_home(team, rounds[1]);
        let reorient = reach.reorient && self.flips_freely(seed);
        // A chain is a cycle, or a path between two byes: find its end.
        let (mut end, mut side, mut steps, mut upsets) = (team, 0, 0, 0);
        let mut differed = differs(team);
        while let Some(next) = fixture.opponent(end, rounds[side]) {
            let differs = differs(next);
            upsets +=
                if reorient { usize::from(differs != differed) } else { 2 * usize::from(differs) };
            (end, side, steps, differed) = (next, side ^ 1, steps + 1, differs);
            (steps <= 2 * usize::from(reach.length) && upsets <= reach.upsets.into())
                .then_some(())?;
            if end == team {
                // Two teams that meet in both rounds would only change venues.
                (steps > 2).then_some(())?;
                break;
            }
        }
        let mut at = end;
        side = if end == team && steps > 0 { 0 } else { side ^ 1 };
        while let Some(game) = fixture.match_of(at, rounds[side]) {
            let to = rounds[side ^ 1];
            let flip = reach.reorient && {
                let (team, misfit) = [(game.home, false), (game.away, true)][self.rng.below(2)];
                fixture.at_home(team, to) == Some(misfit)
            };
            self.shift(game, to, flip)?;
            (at, side) = (game.opponent_of(at), side ^ 1);
            if at == end {
                break;
            }
        }
        Some(())
    }

    fn team_chain(&mut self, a: Team, start: Round, reach: Reach) -> Option<()> {
        let (fixture, layout) = (self.fixture, &self.fixture.layout);
        let b = self.rng.other_than(a, layout.teams);
        (a != b && fixture.opponent(a, start) != Some(b)).then_some(())?;
        // The rounds still open to the chain; it ends when it is back at `start`.
        let mut open = layout.date((a, b), start).zone;
        let any_venue = self.rng.one_in(4);
        let mut links = [0_u16; LONGEST];
        let (mut round, mut length, mut upsets) = (start, 0, 0);
        while length == 0 || round != start {
            upsets += 2 * usize::from(fixture.at_home(a, round) != fixture.at_home(b, round));
            (length < LONGEST.min(reach.length.into()) && upsets <= reach.upsets.into())
                .then_some(())?;
            let next = self.round_to_give(a, b, round, open, start, any_venue)?;
            if fixture.at_home(a, next) != fixture.at_home(b, round) {
                let is_free = |game| self.flips_freely(game);
                let free = reach.reorient && fixture.match_of(a, next).is_some_and(is_free);
                upsets += if free { 0 } else { 2 };
            }
            open.toggle(next);
            links[length] = next as u16;
            (round, length) = (next, length + 1);
        }
        for next in links[..length].iter().map(|&next| usize::from(next)) {
            if let Some(theirs) = fixture.match_of(b, round) {
                let own = fixture.match_of(a, next)?;
                let flip = reach.reorient && (own.home == a) != (theirs.home == b);
                self.shift(own, round, flip)?;
                self.shift(theirs, next, flip)?;
            }
            round = next;
        }
        Some(())
    }

    /// An open round in which `a` has the opponent, or the bye, that `b` has in `round`.
    #[inline]
    fn round_to_give(
        &mut self,
        a: Team,
        b: Team,
        round: Round,
        open: Bits<W>,
        start: Round,
        any_venue: bool,
    ) -> Option<Round> {
        let fixture = self.fixture;
        let choices = match fixture.opponent(b, round) {
            None => !fixture.played[a] & open,
            Some(other) => {
                let at_home = fixture.at_home(b, round) == Some(true);
                let alike = fixture.hosted(if at_home { (a, other) } else { (other, a) }) & open;
                if any_venue || alike.is_empty() {
                    fixture.meetings((a, other)) & open
                } else {
                    alike
                }
            }
        };
        if choices.has(start) {
            return (round != start).then_some(start);
        }
        self.rng.round_in(choices)
    }

    fn move_round(&mut self, from: Round, to: Round) -> Option<()> {
        let fixture = self.fixture;
        fixture.matches_in(from).filter(|_| from != to).try_for_each(|game| {
            fixture.layout.date(game.pair(), from).zone.has(to).then_some(())?;
            self.shift(game, to, false)
        })
    }

    fn swap_teams(&mut self, a: Team) -> Option<()> {
        let (fixture, layout) = (self.fixture, &self.fixture.layout);
        let b = self.rng.other_than(a, layout.teams);
        (layout.quota((a, b)).games > 0).then_some(())?;
        let swap = |team| {
            if team == a {
                b
            } else if team == b {
                a
            } else {
                team
            }
        };
        for (team, round) in
            [a, b].into_iter().flat_map(|t| (0..layout.rounds).map(move |r| (t, r)))
        {
            let Some(game) = fixture.match_of(team, round) else { continue };
            if layout.date(game.pair(), round).leads && !(team == b && game.opponent_of(b) == a) {
                (!self.is_fixed(game)).then_some(())?;
                self.with_images(game).for_each(|image| self.draft.removed.push(image));
                self.add(Match { round, home: swap(game.home), away: swap(game.away) });
            }
        }
        Some(())
    }

    /// The step of Dinitz and Stinson's (1987) hill climb for one-factorisations: a team that is
    /// short of games gets an opponent whom it still has to meet, or one who is free.
    fn insert(&mut self, team: Team, round: Round) -> Option<()> {
        let (fixture, layout) = (self.fixture, &self.fixture.layout);
        let (team, round) = if layout.optional && self.rng.one_in(2) {
            (team, round)
        } else {
            let is_short = |&team: &Team| fixture.played[team].count() < layout.games_of[team];
            let team = self.rng.rotation(layout.teams).find(is_short)?;
            (team, self.rng.round_in(!fixture.played[team] & layout.season)?)
        };
        let wants_free = self.rng.one_in(2);
        let mut fallback = None;
        for other in self.rng.rotation(layout.teams) {
            let (pair, quota) = ((team, other), layout.quota((team, other)));
            let phase = layout.date(pair, round).phase;
            if (if phase.is_empty() { quota.unphased } else { quota.games }) == 0 {
                continue;
            }
            let meetings = fixture.meetings(pair);
            let owed = meetings.count() < quota.games.into() && (meetings & phase).is_empty();
            let free = !fixture.played[other].has(round);
            if owed && free {
                fallback = Some(other);
                break;
            }
            fallback = fallback.or((if wants_free { free } else { owed }).then_some(other));
        }
        let other = fallback?;
        self.force(self.likely_venue(team, other, round))?;
        // Two teams that lose their opponents may as well meet.
        let left = fixture.opponent(team, round).zip(fixture.opponent(other, round));
        match left.filter(|&(a, _)| a != other && self.rng.below(4) > 0) {
            Some((a, b)) => self.force(self.likely_venue(a, b, round)),
            None => Some(()),
        }
    }

    /// A match of the two teams, at the venue of which they have more left.
    pub(super) fn likely_venue(&self, a: Team, b: Team, round: Round) -> Match {
        let fixture = self.fixture;
        let room = |pair| {
            let allowed = usize::from(fixture.layout.quota(pair).hosted);
            let elsewhere = fixture.hosted(pair) & !fixture.layout.date(pair, round).phase;
            (allowed > 0, allowed.saturating_sub(elsewhere.count()))
        };
        Match { round, home: a, away: b }.flipped_if(room((b, a)) > room((a, b)))
    }
}
