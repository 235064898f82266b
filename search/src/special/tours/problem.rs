//! Structure detection: recognises a travelling umpire problem (Trick, Yildiz and Yunes, 2012) in
//! any problem where only the referees' tours are open, and writes it as a network.

use crate::params::SearchParams;
use matchday_core::Cost;
use matchday_core::INFINITE;
use matchday_core::portfolio::Turn;
use rustc_hash::FxHashMap;

use super::assignment::RefereeAssignment;
use super::matchings::MAX_WIDTH;
use super::network::{Network, Tours};
use super::rules::Rules;
use crate::problem::{ConstraintKind, Game, Pair, Placed, Problem, Round, Solution};

pub(super) struct TourProblem<'a> {
    pub network: Network<'a>,
    /// A rule asks for more duties than there are, or allows fewer.
    pub impossible: bool,
    /// Every rule and cost is in the network.
    pub plain: bool,
    pub params: &'a SearchParams,
    problem: &'a Problem,
    /// The round of each layer.
    rounds: Vec<Round>,
    /// In order, and without crews.
    fixture: Vec<Placed>,
    fixture_cost: Cost,
    assignment: RefereeAssignment<'a>,
}

impl<'a> TourProblem<'a> {
    /// It needs a decided fixture, with a duty for every referee in each round that has any,
    /// and no timetable.
    pub fn of(problem: &'a Problem, params: &'a SearchParams) -> Option<Self> {
        let distances =
            problem.costs.referee_tour.as_ref().filter(|_| problem.timetable.is_none())?;
        let width = Some(problem.referees).filter(|width| (1..=MAX_WIDTH).contains(width))?;
        let (fixture, fixture_cost) = decided_fixture(problem)?;
        let crews: FxHashMap<Pair, usize> = (problem.games.iter())
            .flat_map(|game| {
                [(game.home, game.away), (game.away, game.home)].map(|p| (p, game.crew))
            })
            .collect();
        let seats_of = |game| std::iter::repeat_n(game, crews[&Placed::pair(game)]);
        let seats: Vec<&Placed> = fixture.iter().flat_map(seats_of).collect();
        let layers: Vec<_> = seats.chunk_by(|a, b| a.round == b.round).collect();
        if layers.len() < 2
            || seats.len() > params.windows.seats
            || layers.iter().any(|l| l.len() != width)
        {
            return None;
        }
        let mut rules = Rules::new(problem, &seats, params.windows);
        for constraint in problem.constraints.iter().filter(|c| c.kind.is_about_referees()) {
            rules.add(constraint, &crews)?;
        }
        let Rules { seats, quotas, mut assignment, impossible, relaxed, .. } = rules;
        assignment.settle();
        Some(Self {
            network: Network::new(width, seats, quotas, distances),
            plain: !relaxed && assignment.is_indifferent(),
            rounds: layers.iter().map(|layer| layer[0].round).collect(),
            impossible,
            params,
            problem,
            fixture,
            fixture_cost,
            assignment,
        })
    }

    /// No solution is cheaper. Both the steps of tours and their assignment add to it.
    pub fn least(&self) -> Cost {
        self.fixture_cost + self.network.floor + self.assignment.floor
    }

    /// The cutoff, as an addition to the least possible cost.
    pub fn room(&self, turn: &Turn<'_, Solution>) -> Cost {
        if turn.cutoff() >= INFINITE { INFINITE } else { turn.cutoff() - self.least() }
    }

    /// Gives the tours to the referees who suit them best, and hands in the result if it is valid.
    /// Returns what that assignment adds, unless it fails or a quota is missed.
    pub fn offer(&self, tours: &Tours, turn: &mut Turn<'_, Solution>) -> Option<Cost> {
        let network = &self.network;
        turn.stats.work += network.seats.len() as u64 + self.assignment.work();
        if tours.iter().any(|tour| network.violation(tour) > 0) {
            return None;
        }
        let (referees, extra) = self.assignment.cheapest(tours)?;
        let travel: Cost = tours.iter().map(|tour| network.travel(tour)).sum();
        if self.least() - network.floor + travel + extra < turn.cutoff() {
            let mut solution = Solution { matches: self.fixture.clone() };
            for (tour, &referee) in tours.iter().zip(&referees) {
                for (layer, &seat) in tour.iter().enumerate() {
                    let key = (self.rounds[layer], network.seat(layer, seat).host);
                    let at = solution.matches.partition_point(|game| (game.round, game.home) < key);
                    solution.matches[at].crew.push(referee.into());
                }
            }
            solution.matches.iter_mut().for_each(|game| game.crew.sort_unstable());
            turn.stats.work += 100 * network.seats.len() as u64;
            if let Some(cost) = self.problem.evaluate(&solution) {
                turn.offer(cost, solution);
            }
        }
        Some(extra)
    }

    /// The tours of a valid solution.
    pub fn tours_of(&self, solution: &Solution) -> Tours {
        let mut matches = solution.matches.clone();
        matches.sort_unstable();
        let mut tours = vec![Vec::new(); self.network.width];
        for (at, &referee) in matches.iter().flat_map(|game| &game.crew).enumerate() {
            tours[referee].push(at % self.network.width);
        }
        tours
    }
}

/// The matches in order, if hard rules pin them all, and what they cost without referees.
fn decided_fixture(problem: &Problem) -> Option<(Vec<Placed>, Cost)> {
    let mut matches = Vec::new();
    for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
        if let ConstraintKind::Matches { pairs, spans, limits } = &constraint.kind
            && let [(home, away)] = pairs[..]
        {
            let pinned = spans.iter().filter(|span| span.len() == limits.min).flatten();
            matches.extend(pinned.map(|&round| Placed::new(round, (home, away))));
        }
    }
    matches.sort_unstable();
    matches.dedup();
    if matches.len() != problem.games.len() {
        return None;
    }
    let mut unstaffed = problem.clone();
    unstaffed.games = problem.games.iter().map(|&game| Game { crew: 0, ..game }).collect();
    unstaffed.constraints.retain(|constraint| !constraint.kind.is_about_referees());
    let fixture = Solution { matches };
    let cost = unstaffed.evaluate(&fixture)?;
    Some((fixture.matches, cost))
}
