//! The opponent table of a timetable (Ribeiro and Urrutia, 2007), also kept by pair as bitboards.
//! Both views are there so that no move has to search for a match.

use super::bits::Bits;
use super::draft::{Draft, Match};
use super::layout::Layout;
use crate::problem::{Pair, Round, Team};

/// A team's round: twice the opponent, plus 1 at home.
type Cell = u16;
const BYE: Cell = Cell::MAX;
pub(super) const MAX_TEAMS: usize = BYE as usize / 2;

/// Matches that never clash or need more referees than there are. Some games may be missing.
pub(super) struct Fixture<const W: usize> {
    pub layout: Layout<W>,
    cells: Vec<Cell>,
    /// By pair, its rounds.
    hosted: Vec<Bits<W>>,
    /// By team, its rounds.
    pub played: Vec<Bits<W>>,
    /// By team, the rounds whose opponent is decided, and those whose venue is.
    pub fixed: Vec<Bits<W>>,
    pub venue_fixed: Vec<Bits<W>>,
    /// By round, the referees needed.
    demand: Vec<usize>,
    /// How many of the matches that a schedule must have are not there.
    pub missing: usize,
    /// The same by team, where games may be left out.
    pub owed: Vec<isize>,
}

impl<const W: usize> Fixture<W> {
    pub fn new(layout: Layout<W>) -> Self {
        let Layout { teams, rounds, due, .. } = layout;
        let owed =
            |team| (0..teams).map(|other| layout.quota((team, other)).phased() as isize).sum();
        Self {
            owed: (0..teams).filter(|_| layout.optional).map(owed).collect(),
            layout,
            cells: vec![BYE; teams * rounds],
            hosted: vec![Bits::EMPTY; teams * teams],
            played: vec![Bits::EMPTY; teams],
            fixed: vec![Bits::EMPTY; teams],
            venue_fixed: vec![Bits::EMPTY; teams],
            demand: vec![0; rounds],
            missing: due,
        }
    }

    #[inline]
    fn cell(&self, team: Team, round: Round) -> Cell {
        self.cells[team * self.layout.rounds + round]
    }

    #[inline]
    pub fn opponent(&self, team: Team, round: Round) -> Option<Team> {
        let cell = self.cell(team, round);
        (cell != BYE).then_some(usize::from(cell / 2))
    }

    #[inline]
    pub fn at_home(&self, team: Team, round: Round) -> Option<bool> {
        let cell = self.cell(team, round);
        (cell != BYE).then_some(cell % 2 == 1)
    }

    #[inline]
    pub fn match_of(&self, team: Team, round: Round) -> Option<Match> {
        let visit = Match { round, home: self.opponent(team, round)?, away: team };
        Some(visit.flipped_if(self.cell(team, round) % 2 == 1))
    }

    /// The team's opponents in order, each with whether the team is the host.
    #[inline]
    pub fn sequence(&self, team: Team) -> impl Iterator<Item = (Team, bool)> {
        let row = &self.cells[team * self.layout.rounds..][..self.layout.rounds];
        row.iter().filter(|&&cell| cell != BYE).map(|&cell| (usize::from(cell / 2), cell % 2 == 1))
    }

    pub fn matches_in(&self, round: Round) -> impl Iterator<Item = Match> {
        let hosts = (0..self.layout.teams).filter(move |&t| self.at_home(t, round) == Some(true));
        hosts.filter_map(move |team| self.match_of(team, round))
    }

    pub fn matches(&self) -> impl Iterator<Item = Match> {
        (0..self.layout.rounds).flat_map(|round| self.matches_in(round))
    }

    #[inline]
    pub fn hosted(&self, pair: Pair) -> Bits<W> {
        self.hosted[self.layout.index(pair)]
    }

    #[inline]
    pub fn meetings(&self, (a, b): Pair) -> Bits<W> {
        self.hosted((a, b)) | self.hosted((b, a))
    }

    /// Whether the pair has a game left to play at this venue.
    #[inline]
    pub fn is_owed(&self, pair: Pair) -> bool {
        let quota = self.layout.quota(pair);
        self.hosted(pair).has_fewer(quota.hosted) && self.meetings(pair).has_fewer(quota.games)
    }

    /// Makes the change, unless it would break the structure. Mirrors are the draft's concern.
    pub fn apply(&mut self, draft: &Draft) -> bool {
        let lifted = draft.removed.iter().take_while(|&&game| self.lift(game)).count();
        let mut put = 0;
        if lifted == draft.removed.len() {
            put = draft.added.iter().take_while(|&&game| self.put(game)).count();
            if put == draft.added.len() && draft.added.iter().all(|&game| self.fits(game)) {
                return true;
            }
        }
        self.exchange(&draft.added[..put], &draft.removed[..lifted]);
        false
    }

    /// Takes back a draft that was applied.
    pub fn revert(&mut self, draft: &Draft) {
        self.exchange(&draft.added, &draft.removed);
    }

    fn exchange(&mut self, out: &[Match], back: &[Match]) {
        out.iter().for_each(|&game| self.write(game, false));
        back.iter().for_each(|&game| self.write(game, true));
    }

    #[inline]
    fn lift(&mut self, game: Match) -> bool {
        let present = self.hosted(game.pair()).has(game.round);
        if present {
            self.write(game, false);
        }
        present
    }

    #[inline]
    fn put(&mut self, game: Match) -> bool {
        let free = self.cell(game.home, game.round) & self.cell(game.away, game.round) == BYE;
        if free {
            self.write(game, true);
        }
        free
    }

    #[inline]
    fn write(&mut self, game: Match, present: bool) {
        let Match { round, home, away } = game;
        let cells = if present { [2 * away as Cell + 1, 2 * home as Cell] } else { [BYE; 2] };
        for (team, cell) in [(home, cells[0]), (away, cells[1])] {
            self.cells[team * self.layout.rounds + round] = cell;
            self.played[team].toggle(round);
        }
        self.hosted[self.layout.index(game.pair())].toggle(round);
        let sign = if present { 1 } else { -1 };
        let crew = self.layout.quota(game.pair()).crew as isize;
        self.demand[round] = self.demand[round].wrapping_add_signed(sign * crew);
        let due = isize::from(self.layout.is_due(game));
        self.missing = self.missing.wrapping_add_signed(-sign * due);
        if self.layout.optional {
            [home, away].into_iter().for_each(|team| self.owed[team] -= sign * due);
        }
    }

    /// Whether a match that has been put down keeps to its pair's quota and its round's referees.
    fn fits(&self, game: Match) -> bool {
        let (pair, layout) = (game.pair(), &self.layout);
        let (quota, meetings) = (layout.quota(pair), self.meetings(pair));
        if quota.hosted == 0 || self.demand[game.round] > layout.duties {
            return false;
        }
        let phase = layout.date(pair, game.round).phase;
        let unphased = |&round: &Round| layout.date(pair, round).phase.is_empty();
        let phases_fit = match phase.is_empty() {
            true => meetings.iter().filter(unphased).count() <= quota.unphased.into(),
            false => (meetings & phase).count() == 1,
        };
        phases_fit
            && meetings.count() <= quota.games.into()
            && self.hosted(pair).count() <= quota.hosted.into()
    }
}
