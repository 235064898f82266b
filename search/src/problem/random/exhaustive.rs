//! Tries every schedule of a tiny problem.

use std::collections::BTreeMap;

use crate::problem::{ConstraintKind, Cost, Game, Pair, Placed, Problem, Round, Solution};

/// The cost of the cheapest solution, or `None` if there is no solution.
pub(crate) fn exhaustive_optimum(problem: &Problem) -> Option<Cost> {
    let mut optimum = None;
    each_schedule(problem, usize::MAX, &mut |solution| {
        optimum = optimum.into_iter().chain(problem.evaluate(solution)).min();
        true
    });
    optimum
}

/// Whether there are few schedules, and few dead ends on the way to them.
pub(super) fn is_quick(problem: &Problem) -> bool {
    let mut seen = 0;
    problem.games.len() <= 15
        && problem.rounds <= if problem.timetable.is_some() { 14 } else { 9 }
        && each_schedule(problem, 40_000, &mut |_| {
            seen += 1;
            seen <= 1500
        })
}

/// The crew size of two teams' games, and every way to play those games.
type Meetings = (usize, Vec<Vec<Placed>>);

/// Shows `visit` every schedule that fits the structure and the decided matches, until it
/// returns false or the steps run out.
pub(crate) fn each_schedule(
    problem: &Problem,
    steps: usize,
    visit: &mut dyn FnMut(&Solution) -> bool,
) -> bool {
    let mut by_teams: BTreeMap<Pair, Vec<Game>> = BTreeMap::new();
    for &game in &problem.games {
        by_teams
            .entry((game.home.min(game.away), game.home.max(game.away)))
            .or_default()
            .push(game);
    }
    let mut meetings: Vec<Meetings> =
        by_teams.iter().map(|(&two, games)| (games[0].crew, ways(problem, two, games))).collect();
    meetings.sort_by_key(|(_, ways)| ways.len());
    Walk { problem, solution: Solution::default(), crews: Vec::new(), steps, visit }
        .place(&meetings)
}

fn ways(problem: &Problem, (a, b): Pair, games: &[Game]) -> Vec<Vec<Placed>> {
    let hosted = |way: &[Placed], host| {
        let fixed = games.iter().filter(|game| game.home == host && !game.either_venue).count();
        way.iter().filter(|placed| placed.home == host).count().max(fixed)
    };
    let mut ways = vec![Vec::new()];
    for round in 0..problem.rounds {
        let has_slot = |&pair: &Pair| {
            problem.timetable.as_ref().is_none_or(|all| !all.offered(pair, round).is_empty())
        };
        for shorter in 0..ways.len() {
            for (home, away) in [(a, b), (b, a)].into_iter().filter(has_slot) {
                let mut way = ways[shorter].clone();
                way.push(Placed::new(round, (home, away)));
                if hosted(&way, a) + hosted(&way, b) <= games.len() {
                    ways.push(way);
                }
            }
        }
    }
    ways.retain(|way| {
        (problem.skip_cost.is_some() || way.len() == games.len()) && fits(problem, (a, b), way)
    });
    ways
}

/// Whether these meetings of two teams keep phases, mirrors and decided matches.
fn fits(problem: &Problem, (a, b): Pair, way: &[Placed]) -> bool {
    let played =
        |pair: Pair, round: Round| way.iter().any(|m| m.pair() == pair && m.round == round);
    let mut divisions =
        problem.divisions.iter().filter(|d| d.teams.contains(&a) && d.teams.contains(&b));
    let structured = divisions.all(|division| {
        let mirrored = |&(r, s): &Pair| {
            played((a, b), r) == played((b, a), s) && played((b, a), r) == played((a, b), s)
        };
        division.phases.iter().all(|p| way.iter().filter(|m| p.contains(&m.round)).count() == 1)
            && division.mirrors.iter().all(mirrored)
    });
    structured
        && problem.constraints.iter().filter(|c| c.is_hard()).all(|c| match &c.kind {
            ConstraintKind::Matches { pairs, spans, limits }
                if *pairs == [(a, b)] || *pairs == [(b, a)] =>
            {
                let count = |span: &[Round]| span.iter().filter(|&&r| played(pairs[0], r)).count();
                spans.iter().all(|span| limits.violation(count(span)) == 0)
            }
            _ => true,
        })
}

struct Walk<'a> {
    problem: &'a Problem,
    solution: Solution,
    /// The crew size of each match of `solution`.
    crews: Vec<usize>,
    steps: usize,
    visit: &'a mut dyn FnMut(&Solution) -> bool,
}

impl Walk<'_> {
    fn place(&mut self, meetings: &[Meetings]) -> bool {
        let Some(((crew, ways), rest)) = meetings.split_first() else { return self.staff(0) };
        let Some(steps) = self.steps.checked_sub(ways.len()) else { return false };
        self.steps = steps;
        let before = self.solution.matches.len();
        ways.iter().all(|way| {
            if way.iter().any(|new| self.solution.matches.iter().any(|old| clash(old, new))) {
                return true;
            }
            self.solution.matches.extend_from_slice(way);
            self.crews.resize(self.solution.matches.len(), *crew);
            let goes_on = self.place(rest);
            self.solution.matches.truncate(before);
            self.crews.truncate(before);
            goes_on
        })
    }

    fn staff(&mut self, at: usize) -> bool {
        let Some(placed) = self.solution.matches.get(at) else {
            return (self.visit)(&self.solution);
        };
        let timetable = self.problem.timetable.as_deref();
        if placed.crew.len() == self.crews[at] {
            let slots = timetable.map_or(&[0][..], |t| t.offered(placed.pair(), placed.round));
            return slots.iter().all(|&slot| {
                self.solution.matches[at].slot = slot;
                self.staff(at + 1)
            });
        }
        let Some(steps) = self.steps.checked_sub(1) else { return false };
        self.steps = steps;
        // The order of a crew matters only where its places have roles.
        let is_ordered = timetable.is_some_and(|t| !t.offer(placed.pair()).roles.is_empty());
        let first = placed.crew.last().filter(|_| !is_ordered).map_or(0, |last| last + 1);
        let round = placed.round;
        (first..self.problem.referees).all(|referee| {
            let matches = &self.solution.matches;
            let duties = matches.iter().filter(|m| m.round == round && m.crew.contains(&referee));
            if duties.count() >= self.problem.duties_per_round()
                || matches[at].crew.contains(&referee)
            {
                return true;
            }
            self.solution.matches[at].crew.push(referee);
            let goes_on = self.staff(at);
            self.solution.matches[at].crew.pop();
            goes_on
        })
    }
}

fn clash(one: &Placed, other: &Placed) -> bool {
    one.round == other.round
        && [one.home, one.away].iter().any(|&team| team == other.home || team == other.away)
}
