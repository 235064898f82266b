//! Decompositions of each kind of constraint on the fixture into gates and sums, which explain
//! themselves and so need no propagator of their own.

use matchday_core::{Cost, Lit};

use super::Encoder;
use super::counts::{Terms, negated};
use crate::grid::separation_windows;
use crate::presolve::is_ban;
use crate::problem::{Cells, Constraint, ConstraintKind, Limits, Pair, Round, Team, Venue};

impl Encoder<'_> {
    pub(super) fn constraint(&mut self, constraint: &Constraint) -> Option<()> {
        let (penalty, all_rounds) = (constraint.penalty, self.problem.rounds);
        match &constraint.kind {
            _ if penalty == Some(0) => {}
            ConstraintKind::Matches { limits, .. }
                if penalty.is_none() && *limits == Limits::at_most(0) =>
            {
                // The grid has closed these cells.
            }
            ConstraintKind::Matches { pairs, spans, limits }
                if *limits == Limits::at_most(0)
                    && pairs.len() <= self.out.params.encoding.banned_pairs =>
            {
                let cells = |this: &mut Self, round| {
                    pairs.iter().map(|&p| this.out.cell(p, round)).collect()
                };
                self.limit_spans(spans, (*limits, penalty), cells)?;
            }
            ConstraintKind::Matches { pairs, spans, limits } => {
                self.limit_spans(spans, (*limits, penalty), |this, round| {
                    this.matches_in(pairs, round)
                })?;
            }
            ConstraintKind::GameWindows { team, pairs, length, limits } => {
                self.game_windows(*team, pairs, *length, (*limits, penalty))?
            }
            ConstraintKind::Breaks { teams, venue, spans, limits } => {
                let breaks: Vec<Vec<Lit>> =
                    teams.iter().map(|&team| self.breaks(team, *venue)).collect();
                self.limit_spans(spans, (*limits, penalty), |_, round| {
                    breaks.iter().map(|b| b[round]).collect()
                })?;
            }
            ConstraintKind::Venues { teams, rounds, same } => {
                for &round in rounds {
                    let [a, b] = teams.map(|team| self.out.team_round(team, round));
                    let (clashes_at_home, clashes_away) =
                        if *same { (b.away, b.home) } else { (b.home, b.away) };
                    self.forbid(&[a.home, clashes_at_home], penalty);
                    self.forbid(&[a.away, clashes_away], penalty);
                }
            }
            ConstraintKind::VenueBlocks { team, blocks } => {
                blocks.iter().for_each(|block| self.venue_block(*team, block, penalty))
            }
            ConstraintKind::NoTrip { team, from, to } => self.no_trip(*team, [from, to], penalty),
            ConstraintKind::Separation { teams, min } => {
                let windows: Vec<_> =
                    separation_windows((*min).min(all_rounds), all_rounds).collect();
                let beyond_season = min.saturating_sub(all_rounds) as Cost;
                self.limit_spans(&windows, (Limits::at_most(1), penalty), |this, round| {
                    vec![this.meets(*teams, round)]
                })?;
                if beyond_season > 0 {
                    let meetings: Vec<Lit> =
                        (0..all_rounds).map(|round| self.meets(*teams, round)).collect();
                    self.limit(
                        meetings.into_iter(),
                        Limits::at_most(1),
                        penalty.map(|p| p * beyond_season),
                    );
                }
            }
            ConstraintKind::MeetInBoth { teams, rounds } => {
                let [first, second] = rounds.map(|round| self.meets(*teams, round));
                self.forbid(&[first, !second], penalty);
                self.forbid(&[!first, second], penalty);
            }
            ConstraintKind::Implies { when, then, required } => {
                let (when, then) = (self.any_of(when), self.any_of(then));
                self.forbid(&[when, then.is(!required)], penalty);
            }
            ConstraintKind::Balance { teams, venue, rounds, max } => {
                self.balance(*teams, *venue, rounds, (*max as Cost, penalty))
            }
            ConstraintKind::BreakRun { team, rounds, max } => {
                self.break_run(*team, rounds, *max, penalty)?
            }
            ConstraintKind::Budget { weights, max } => {
                let terms: Terms = weights
                    .iter()
                    .map(|&((pair, round), w)| (w, self.out.cell(pair, round)))
                    .collect();
                self.at_most(&terms, *max, penalty);
            }
            ConstraintKind::Duties { referees, pairs, spans, limits } => {
                self.duties(referees, pairs, spans, (*limits, penalty))?
            }
            ConstraintKind::DutiesAt { referees, matches, max } => {
                self.duties_at(referees, matches, Limits::at_most(*max), penalty)
            }
            ConstraintKind::Crew { pairs, referees, limits } => {
                self.crew(pairs, referees, *limits, penalty)
            }
            // The slots' domains have left these out.
            ConstraintKind::Slots { .. } if is_ban(constraint) => {}
            ConstraintKind::Slots { who, pairs, sets, limits } => {
                self.slot_counts(who, pairs.as_deref(), sets, (*limits, penalty))?
            }
            ConstraintKind::Gaps { who, gap, limits } => self.gaps(who, *gap, *limits, penalty)?,
            ConstraintKind::Partners { referees, apart, limits } => {
                for &two in referees {
                    self.partners(two, *apart, *limits, penalty);
                    self.may_go_on()?;
                }
            }
            ConstraintKind::RoundsOff { referees, role, rounds } => {
                for &referee in referees {
                    self.rounds_off(referee, *role, *rounds, penalty);
                    self.may_go_on()?;
                }
            }
            ConstraintKind::Links { first, second, links, required } => {
                self.links([first, second], links, *required, penalty)?
            }
            ConstraintKind::Route { who, km } => self.routes(who, km.scaled(penalty?))?,
            ConstraintKind::Spread { referees, load, max } => {
                self.spread(referees, load, *max, penalty)?
            }
        }
        Some(())
    }

    fn any_of(&mut self, cells: &Cells) -> Lit {
        let lits: Vec<Lit> =
            cells.rounds.iter().flat_map(|&round| self.matches_in(&cells.pairs, round)).collect();
        self.out.model.any(lits)
    }

    /// Shift registers carry the last games across byes; without byes they fold away.
    pub(super) fn game_windows(
        &mut self,
        team: Team,
        pairs: &[Pair],
        length: usize,
        (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        if length > self.problem.rounds {
            return Some(());
        }
        let (mut counted, mut filled) = (vec![Lit::FALSE; length], vec![Lit::FALSE; length]);
        for round in 0..self.problem.rounds {
            let (plays, counts) =
                (self.out.team_round(team, round).plays, self.plays_one_of(team, pairs, round));
            for (register, input) in [(&mut counted, counts), (&mut filled, Lit::TRUE)] {
                for at in (0..length).rev() {
                    let shifted = at.checked_sub(1).map_or(input, |before| register[before]);
                    register[at] = self.out.model.choose(plays, shifted, register[at]);
                }
            }
            let ends_here = self.out.model.all([plays, filled[length - 1]]);
            self.limit_if(ends_here, &counted, limits, penalty);
            self.may_go_on()?;
        }
        Some(())
    }

    /// Limits the count of `lits` only when `condition` holds.
    pub(super) fn limit_if(
        &mut self,
        condition: Lit,
        lits: &[Lit],
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let (min, max) = (limits.min as Cost, limits.max as Cost);
        let terms: Terms = lits.iter().map(|&lit| (1, lit)).collect();
        if condition != Lit::FALSE && limits.max < lits.len() {
            self.at_most(
                &[&terms[..], &[(max - lits.len() as Cost, !condition)]].concat(),
                max,
                penalty,
            );
        }
        if condition != Lit::FALSE && min > 0 {
            self.at_most(
                &negated(&terms).chain([(-min, !condition)]).collect::<Terms>(),
                -min,
                penalty,
            );
        }
    }

    fn venue_block(&mut self, team: Team, block: &[Round], penalty: Option<Cost>) {
        let entries: Vec<_> = block.iter().map(|&round| self.out.team_round(team, round)).collect();
        if let [first, second] = entries[..] {
            self.forbid(&[first.home, second.away], penalty);
            return self.forbid(&[first.away, second.home], penalty);
        }
        let home = self.out.model.any(entries.iter().map(|entry| entry.home));
        let away = self.out.model.any(entries.iter().map(|entry| entry.away));
        self.forbid(&[home, away], penalty);
    }

    fn no_trip(&mut self, team: Team, ends: [&Vec<Team>; 2], penalty: Option<Cost>) {
        let ends = ends.map(|hosts| hosts.iter().map(|&host| (host, team)).collect::<Vec<Pair>>());
        let visits: Vec<[Lit; 2]> = (0..self.problem.rounds)
            .map(|round| [0, 1].map(|end| self.plays_one_of(team, &ends[end], round)))
            .collect();
        for two in visits.windows(2) {
            let trips = [[two[0][0], two[1][1]], [two[0][1], two[1][0]]];
            if penalty.is_none() {
                trips.iter().for_each(|trip| self.forbid(trip, None));
            } else {
                let trips = trips.map(|trip| self.out.model.all(trip));
                let either = self.out.model.any(trips);
                self.forbid(&[either], penalty);
            }
        }
    }

    fn balance(
        &mut self,
        teams: [Team; 2],
        venue: Venue,
        rounds: &[Round],
        (max, penalty): (Cost, Option<Cost>),
    ) {
        let Some(&last) = rounds.last() else { return };
        let excess = self.violation(last as Cost + 1 - max, penalty);
        let mut lead = Terms::new();
        for round in 0..=last {
            let [a, b] =
                teams.map(|team| self.out.team_round(team, round)).map(|entry| match venue {
                    Venue::Home => entry.home,
                    Venue::Away => entry.away,
                    Venue::Any => entry.plays,
                });
            lead.extend([(1, a), (-1, b)]);
            if rounds.contains(&round) {
                let excess = || negated(&excess);
                self.at_most(&lead.iter().copied().chain(excess()).collect::<Terms>(), max, None);
                self.at_most(&negated(&lead).chain(excess()).collect::<Terms>(), max, None);
            }
        }
    }
}
