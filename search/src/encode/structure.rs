//! Redundant constraints for round robins (Henz, Müller and Thiel, 2004), which help a proof, and
//! lex-leader symmetry breaking (Crawford et al., 1996), which only a proof may use.

use std::ops::Range;

use matchday_core::{IntVar, Lit, Model};

use super::Encoding;
use crate::diagrams::venue_patterns;
use crate::grid::Grid;
use crate::problem::{Problem, Round, Team};
use crate::propagators::PatternSet;
use crate::symmetry::Symmetry;

impl Encoding {
    /// Adds a matching for each team's opponents in a leg. It prunes more, at a price.
    pub fn add_matchings(&self, model: &mut Model, problem: &Problem, grid: &Grid) {
        for (teams, stretch, meetings) in round_robins(problem, grid) {
            if meetings == 1 && teams.len() <= self.params.propagators.all_different_teams {
                self.match_opponents(model, &teams, stretch);
            }
        }
    }

    /// Adds each team's automaton of venue rules, and the pattern-set condition.
    pub fn add_patterns(&self, model: &mut Model, problem: &Problem, grid: &Grid) {
        for (teams, stretch, meetings) in round_robins(problem, grid) {
            if stretch.len() <= self.params.propagators.pattern_set_rounds {
                let at_home = teams.iter().map(|&team| {
                    stretch.clone().map(|round| self.team_round(team, round).home).collect()
                });
                model.propagator(PatternSet::new(at_home.collect(), meetings));
            }
        }
        for team in 0..self.teams {
            let Some(patterns) =
                venue_patterns(problem, grid, team, self.params.propagators.pattern_edges)
            else {
                continue;
            };
            let entries = (0..self.rounds).map(|round| self.team_round(team, round));
            let venues: Vec<IntVar> = entries
                .map(|entry| model.one_of(&[!entry.plays, entry.away, entry.home]))
                .collect();
            model.path(&venues, &patterns);
        }
    }

    fn match_opponents(&self, model: &mut Model, teams: &[Team], stretch: Range<Round>) {
        for &team in teams {
            let opponent = |round: Round| {
                let others = teams.iter().filter(|&&other| other != team);
                let meets = |&other: &Team| {
                    model.any([self.cell((team, other), round), self.cell((other, team), round)])
                };
                let meets: Vec<Lit> = others.map(meets).collect();
                model.one_of(&meets)
            };
            let opponents: Vec<IntVar> = stretch.clone().map(opponent).collect();
            model.all_different(&opponents);
        }
    }

    /// Adds the flow from games to referees, under the referees' limits on their whole load.
    pub fn add_referee_flow(&self, model: &mut Model, problem: &Problem) {
        let arcs = self.games.len() * problem.referees;
        if !(1..=self.params.propagators.flow_arcs).contains(&arcs) || problem.skip_cost.is_some() {
            return;
        }
        let most = problem.rounds * problem.duties_per_round().min(problem.teams);
        let mut loads = vec![0..=most; problem.referees];
        let is_whole = |games: &[(usize, Lit)]| {
            games.len() == self.games.len() && games.iter().all(|game| game.1 == Lit::TRUE)
        };
        for limit in self
            .duty_limits
            .iter()
            .filter(|limit| limit.penalty.is_none() && is_whole(&limit.games))
        {
            for &referee in &limit.referees {
                let load = &mut loads[referee];
                *load = limit.limits.min.max(*load.start())..=limit.limits.max.min(*load.end());
            }
        }
        model.cardinality(
            &self.games.iter().map(|game| (game.crew, game.crew_size)).collect::<Vec<_>>(),
            &loads,
        );
    }

    /// Keeps one of each family of schedules that differ only by interchangeable teams, referees or
    /// slots. Each order can be had without upsetting those before it.
    pub fn break_symmetry(&self, model: &mut Model, symmetry: &Symmetry) {
        for &[first, second] in &symmetry.teams_in_order {
            let meetings = |team, round| {
                [self.cell((symmetry.pivot, team), round), self.cell((team, symmetry.pivot), round)]
            };
            let mut clause = Vec::new();
            for round in 0..self.rounds {
                meetings(second, round)
                    .into_iter()
                    .for_each(|met| model.clause(&[&clause[..], &[!met]].concat()));
                clause.extend(meetings(first, round));
            }
        }
        for &[first, second] in &symmetry.referees_in_order {
            let mut equal_so_far = Lit::TRUE;
            for game in self.games.iter().take(self.params.symmetry.ordered_games) {
                let (a, b) = (self.works(game, first), self.works(game, second));
                model.clause(&[!equal_so_far, a, !b]);
                let same = model.same(a, b);
                equal_so_far = model.all([equal_so_far, same]);
            }
        }
        symmetry.slots_in_order.iter().for_each(|&two| self.order_slots(model, two));
    }
}

/// Stretches without byes in which some teams play only each other, and how often each two meet.
/// Those that merely mirror another are left out.
fn round_robins(problem: &Problem, grid: &Grid) -> Vec<(Vec<Team>, Range<Round>, usize)> {
    let mut found = Vec::new();
    for (teams, division) in grid.compact_groups(problem) {
        let (phases, mirrors) =
            division.map_or((&[][..], &[][..]), |d| (&d.phases[..], &d.mirrors[..]));
        let is_copy =
            |phase: &Range<Round>| phase.clone().all(|round| mirrors.iter().any(|m| m.1 == round));
        let whole_legs =
            phases.iter().filter(|phase| phase.len() + 1 == teams.len() && !is_copy(phase));
        found.extend(whole_legs.map(|phase| (teams.clone(), phase.clone(), 1)));
        let meetings = problem.rounds / (teams.len() - 1);
        let mut totals = grid
            .meetings
            .iter()
            .filter(|meeting| teams.contains(&meeting.teams[0]))
            .map(|m| m.total());
        if phases.is_empty() && totals.all(|total| total == meetings) {
            found.push((teams, 0..problem.rounds, meetings));
        }
    }
    found
}
