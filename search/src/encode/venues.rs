//! The home and away patterns alone (Van Bulck and Goossens, 2023): a venue for each team and round,
//! and no opponents. Every schedule keeps this model at no more than its cost, so it bounds them.

use matchday_core::{Cost, Lit};

use super::{Encoder, Encoding, TeamRound, breaks};
use crate::grid::{Grid, common_team, has};
use crate::params::SearchParams;
use crate::problem::{Constraint, ConstraintKind, Limits, Pair, Problem, Round, Team};

/// Whether the teams' patterns say all about a rule.
pub(crate) fn is_about_venues(kind: &ConstraintKind, grid: &Grid) -> bool {
    let all_or_none = |pairs: &[Pair], team: Team, at_home: bool| {
        let mut side = grid.pairs_of(team).filter(|pair| (pair.0 == team) == at_home);
        side.clone().all(|pair| has(pairs, &pair)) || side.all(|pair| !has(pairs, &pair))
    };
    let of_team = |pairs, team| all_or_none(pairs, team, true) && all_or_none(pairs, team, false);
    match kind {
        ConstraintKind::Matches { pairs, .. } => match common_team(pairs) {
            Some(team) => of_team(pairs, team),
            None => pairs.chunk_by(|a, b| a.0 == b.0).all(|of| all_or_none(of, of[0].0, true)),
        },
        ConstraintKind::GameWindows { team, pairs, .. } => of_team(pairs, *team),
        ConstraintKind::Breaks { .. }
        | ConstraintKind::Venues { .. }
        | ConstraintKind::VenueBlocks { .. }
        | ConstraintKind::Balance { .. }
        | ConstraintKind::BreakRun { .. } => true,
        _ => false,
    }
}

impl Encoding {
    /// Its objective is the problem's constant and what the patterns show of its penalties. Every
    /// game must be played. `None` as for [`Encoding::new`].
    pub fn of_venues(
        problem: &Problem,
        grid: &Grid,
        params: &SearchParams,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        problem.skip_cost.is_none().then_some(())?;
        let mut encoder = Encoder::new(problem, grid, *params, interrupted);
        encoder.out.cells = vec![Vec::new(); problem.teams * problem.teams];
        encoder.team_rounds(Encoder::new_venue);
        (0..problem.teams).for_each(|team| encoder.venue_totals(team));
        encoder.balance_rounds();
        encoder.break_objective();
        for constraint in &problem.constraints {
            if breaks::objective_weight(problem, constraint).is_none() {
                encoder.constraint_on_venues(constraint)?;
            }
            encoder.may_go_on()?;
        }
        encoder.out.model.cost(problem.costs.constant, Lit::TRUE);
        encoder.finish()
    }
}

impl Encoder<'_> {
    fn new_venue(&mut self, team: Team, round: Round) -> TeamRound {
        let (grid, model) = (self.grid, &mut self.out.model);
        let mut venue = |at_home: bool| {
            let is_open = grid.pairs_in(team, round).any(|pair| (pair.0 == team) == at_home);
            if is_open { model.bool_var() } else { Lit::FALSE }
        };
        let (home, mut away) = (venue(true), venue(false));
        let mut plays = Lit::TRUE;
        if grid.surely_plays(team, round) {
            model.clause(&[home, away]);
            model.clause(&[!home, !away]);
            away = !home;
        } else {
            plays = model.any([home, away]);
        }
        TeamRound { home, away, plays, choice: model.one_of(&[home, away, !plays]) }
    }

    fn venue_totals(&mut self, team: Team) {
        let (mut games, mut hosted) = (0, Limits::at_most(0));
        for &other in &self.grid.opponents[team] {
            let Some(meeting) = self.grid.meeting(team, other) else { continue };
            games += meeting.total();
            hosted.min += meeting.hosted[usize::from(team > other)];
            hosted.max += meeting.most_hosted(usize::from(team > other));
        }
        let entries: Vec<TeamRound> =
            (0..self.problem.rounds).map(|round| self.out.team_round(team, round)).collect();
        self.limit(entries.iter().map(|entry| entry.home), hosted, None);
        let played: Vec<(Cost, Lit)> = entries.iter().map(|entry| (1, entry.plays)).collect();
        self.sum_equals(&played, games as Cost);
    }

    /// No match has a literal, so the usual encoding counts only those that a venue alone implies.
    /// That is too few, which keeps a maximum true. A minimum needs those that the venues allow.
    fn constraint_on_venues(&mut self, constraint: &Constraint) -> Option<()> {
        let (kind, penalty) = (&constraint.kind, constraint.penalty);
        match kind {
            ConstraintKind::Matches { pairs, spans, limits } => {
                let (max, min) = (Limits::at_most(limits.max), Limits::at_least(limits.min));
                self.limit_spans(spans, (max, penalty), |this, round| {
                    this.matches_in(pairs, round)
                })?;
                self.limit_spans(spans, (min, penalty), |this, round| {
                    this.venues_allowing(pairs, round)
                })
            }
            _ if is_about_venues(kind, self.grid) => self.constraint(constraint),
            ConstraintKind::GameWindows { team, pairs, length, limits } => {
                self.game_windows(*team, pairs, *length, (Limits::at_most(limits.max), penalty))
            }
            _ => Some(()),
        }
    }

    /// Literals that add up to no fewer than the matches of `pairs` in `round`.
    fn venues_allowing(&self, pairs: &[Pair], round: Round) -> Vec<Lit> {
        let common = common_team(pairs);
        let venue = |&(home, away): &Pair| match common == Some(away) {
            true => (away, self.out.team_round(away, round).away),
            false => (home, self.out.team_round(home, round).home),
        };
        let open = pairs.iter().filter(|&&pair| self.grid.is_open(pair, round));
        let mut venues: Vec<(Team, Lit)> = open.map(venue).collect();
        venues.sort_unstable();
        venues.dedup();
        venues.into_iter().map(|(_, lit)| lit).collect()
    }
}
