//! Breaks, with de Werra's (1981) theorems on their least number written into the objective. Its
//! bound then shows from the start, where search would take exponential time to find it.

use std::ops::Range;

use matchday_core::{Cost, Lit};

use super::Encoder;
use super::counts::{Terms, negated};
use crate::grid::{Grid, has};
use crate::problem::{Constraint, ConstraintKind, Limits, Problem, Round, Team, Venue};

/// The teams and the weight, if the constraint simply charges for each of their breaks.
pub(super) fn objective_weight<'c>(
    problem: &Problem,
    constraint: &'c Constraint,
) -> Option<(&'c [Team], Cost)> {
    let ConstraintKind::Breaks { teams, venue: Venue::Any, spans, limits } = &constraint.kind
    else {
        return None;
    };
    let [span] = &spans[..] else { return None };
    let whole = *limits == Limits::at_most(0) && (1..problem.rounds).all(|round| has(span, &round));
    Some((teams, constraint.penalty.filter(|_| whole)?))
}

/// How many legs there are, if each repeats the one before in the same order.
fn mirrored_legs(mirrors: &[(Round, Round)], rounds: usize) -> Option<usize> {
    let leg = mirrors.first().map(|(first, second)| second - first)?;
    (rounds.is_multiple_of(leg)
        && (leg..rounds).all(|round| mirrors.contains(&(round - leg, round))))
    .then_some(rounds / leg)
}

/// A leg with an even number of games and no break ends at the venue where its mirror image
/// starts. So there is a break for each place where two such legs join.
pub(crate) fn unavoidable_breaks(problem: &Problem, grid: &Grid, team: Team) -> Cost {
    let Some(division) = problem.divisions.iter().find(|division| has(&division.teams, &team))
    else {
        return 0;
    };
    let Some(legs) = mirrored_legs(&division.mirrors, problem.rounds) else { return 0 };
    let opponents = &grid.opponents[team];
    let games: usize =
        opponents.iter().filter_map(|&other| grid.meeting(team, other)).map(|m| m.total()).sum();
    let closed =
        problem.skip_cost.is_none() && opponents.iter().all(|other| has(&division.teams, other));
    if closed && games > 0 && games.is_multiple_of(2 * legs) { legs as Cost - 1 } else { 0 }
}

/// Disjoint stretches in which some teams all meet and have no byes, each with the fewest
/// breaks that a team with any can have.
pub(crate) fn fewest_breaks(
    problem: &Problem,
    grid: &Grid,
) -> Vec<(Vec<Team>, Range<Round>, Cost)> {
    let season = 0..problem.rounds;
    let mut found = Vec::new();
    for (teams, division) in grid.compact_groups(problem) {
        let (phases, mirrors) =
            division.map_or((&[][..], &[][..]), |d| (&d.phases[..], &d.mirrors[..]));
        if let Some(legs) =
            mirrored_legs(mirrors, season.end).filter(|legs| season.end / legs % 2 == 1)
        {
            // A lone break recurs in every leg, and brings another wherever two legs join.
            found.push((teams, season.clone(), 2 * legs as Cost - 1));
        } else if phases.is_empty() {
            found.push((teams, season.clone(), 1));
        } else {
            found.extend(phases.iter().map(|phase| (teams.clone(), phase.clone(), 1)));
            let rest = phases.iter().map(|phase| phase.end).max().unwrap_or(0)..season.end;
            let once_more = grid
                .meetings
                .iter()
                .filter(|m| has(&teams, &m.teams[0]))
                .all(|m| m.total() > phases.len());
            if once_more
                && phases.iter().map(Range::len).sum::<usize>() == rest.start
                && !rest.is_empty()
            {
                found.push((teams, rest, 1));
            }
        }
    }
    found
}

impl Encoder<'_> {
    /// By round, whether the team has a break at `venue`.
    pub(super) fn breaks(&mut self, team: Team, venue: Venue) -> Vec<Lit> {
        let (mut was_home, mut was_away) = (Lit::FALSE, Lit::FALSE);
        let mut breaks = Vec::with_capacity(self.problem.rounds);
        for round in 0..self.problem.rounds {
            let (entry, model) = (self.out.team_round(team, round), &mut self.out.model);
            breaks.push(match venue {
                Venue::Home => model.all([was_home, entry.home]),
                Venue::Away => model.all([was_away, entry.away]),
                Venue::Any if entry.plays == Lit::TRUE && was_home == !was_away => {
                    model.same(was_home, entry.home)
                }
                Venue::Any => {
                    let kinds = [[was_home, entry.home], [was_away, entry.away]]
                        .map(|both| model.all(both));
                    model.any(kinds)
                }
            });
            was_home = model.choose(entry.plays, entry.home, was_home);
            was_away = model.choose(entry.plays, entry.away, was_away);
        }
        breaks
    }

    pub(super) fn break_run(
        &mut self,
        team: Team,
        rounds: &[Round],
        max: usize,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let highest =
            penalty.map_or(max.saturating_add(1), |_| usize::MAX).min(self.problem.rounds);
        let breaks = self.breaks(team, Venue::Any);
        // By value: whether the counter is at least that, and whether it ever was where it counts.
        let (mut counter, mut reached) =
            (vec![Lit::FALSE; highest + 1], vec![Vec::new(); highest + 1]);
        let mut started = Lit::FALSE;
        for (round, &is_break) in breaks.iter().enumerate() {
            let (plays, model) = (self.out.team_round(team, round).plays, &mut self.out.model);
            for value in (1..=highest).rev() {
                let climbs =
                    if value == 1 { is_break } else { model.all([is_break, counter[value - 1]]) };
                let after_game = if value == 1 { model.any([climbs, !started]) } else { climbs };
                counter[value] = model.choose(plays, after_game, counter[value]);
                reached[value].extend(has(rounds, &round).then_some(climbs));
            }
            started = model.any([started, plays]);
            self.may_go_on()?;
        }
        for value in max.saturating_add(1)..=highest {
            let reached = self.out.model.any(reached[value].iter().copied());
            let units = if value == max + 1 { value as Cost } else { 1 };
            self.forbid(&[reached], penalty.map(|penalty| penalty * units));
        }
        Some(())
    }

    /// Charges for the breaks of all constraints that have an [`objective_weight`].
    pub(super) fn break_objective(&mut self) {
        let problem = self.problem;
        let mut weights = vec![0; problem.teams];
        for (teams, weight) in
            problem.constraints.iter().filter_map(|c| objective_weight(problem, c))
        {
            teams.iter().for_each(|&team| weights[team] += weight);
        }
        let breaks: Vec<Vec<Lit>> = (0..problem.teams)
            .map(|team| if weights[team] > 0 { self.breaks(team, Venue::Any) } else { Vec::new() })
            .collect();
        let mut shown = vec![vec![0; problem.rounds]; problem.teams];
        for (teams, stretch, fewest) in fewest_breaks(problem, self.grid) {
            let weight = teams.iter().map(|&team| weights[team]).min().unwrap_or(0);
            let inside = stretch.start + 1..stretch.end;
            if weight > 0 && teams.len() > 2 {
                let rows: Vec<&[Lit]> =
                    teams.iter().map(|&team| &breaks[team][inside.clone()]).collect();
                self.charge_above_fewest(&rows, fewest, weight);
                teams.iter().for_each(|&team| shown[team][inside.clone()].fill(weight));
            }
        }
        for (team, breaks) in breaks.iter().enumerate() {
            let joins = unavoidable_breaks(problem, self.grid, team);
            if joins > 0 && weights[team] > 0 && shown[team].iter().all(|&weight| weight == 0) {
                let excess = self.violation(breaks.len() as Cost - joins, Some(weights[team]));
                self.sum_equals(
                    &breaks.iter().map(|&lit| (1, lit)).chain(negated(&excess)).collect::<Terms>(),
                    joins,
                );
                self.out.model.cost(weights[team] * joins, Lit::TRUE);
                continue;
            }
            for (round, &is_break) in breaks.iter().enumerate() {
                self.out.model.cost(weights[team] - shown[team][round], is_break);
            }
        }
    }

    /// Teams that meet have different patterns, and only two patterns have no break. So all teams
    /// but two have `fewest` breaks or more: that much is a constant, and only the rest is charged.
    fn charge_above_fewest(&mut self, breaks_by_team: &[&[Lit]], fewest: Cost, weight: Cost) {
        let mut unbroken = Terms::new();
        for breaks in breaks_by_team {
            let none = !self.out.model.any(breaks.iter().copied());
            let terms: Terms = breaks.iter().map(|&lit| (1, lit)).chain([(fewest, none)]).collect();
            let excess = self.violation(breaks.len() as Cost - fewest, Some(weight));
            self.sum_equals(&terms.into_iter().chain(negated(&excess)).collect::<Terms>(), fewest);
            unbroken.push((1, none));
        }
        unbroken.extend(self.violation(2, Some(weight * fewest)));
        self.sum_equals(&unbroken, 2);
        self.out.model.cost(weight * fewest * (breaks_by_team.len() as Cost - 2), Lit::TRUE);
    }
}
