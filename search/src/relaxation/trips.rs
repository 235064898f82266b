//! The independent lower bound (Easton, Nemhauser and Trick, 2001): the sum of each team's cheapest
//! way to make its visits. That is vehicle routing, and is bounded by prices on the visits and
//! q-routes (Christofides, Mingozzi and Toth, 1981), which takes milliseconds at any size.

use matchday_core::{Cost, INFINITE};

use super::{Pricing, plain_bound};
use crate::diagrams::longest_trip;
use crate::grid::Grid;
use crate::params::{SearchParams, between};
use crate::problem::{Matrix, Problem, Team};

/// Prices are in this fraction of a cost.
const SCALE: Cost = 64;

pub(crate) struct Trips<'a> {
    problem: &'a Problem,
    grid: &'a Grid,
    params: &'a SearchParams,
    /// Scaled, and by the shortest way, so that leaving a visit out never adds to a trip.
    distances: Matrix,
    /// The plain bound, and that of each team before the present one.
    settled: Cost,
    teams: std::ops::Range<Team>,
    routing: Option<Routing>,
}

/// One team's problem.
struct Routing {
    home: Team,
    /// The host of each visit.
    hosts: Vec<Team>,
    longest: usize,
    prices: Vec<Cost>,
    steps: usize,
    bound: Cost,
}

/// A way from home to a visit: its cost less its prices, and the visit and the way before it.
#[derive(Clone, Copy)]
struct Way {
    cost: Cost,
    before: Option<(usize, usize)>,
}

const NO_WAY: Way = Way { cost: INFINITE, before: None };

impl<'a> Trips<'a> {
    /// `None` unless there is travel, and every game must be played.
    pub fn new(problem: &'a Problem, grid: &'a Grid, params: &'a SearchParams) -> Option<Self> {
        let direct = problem.costs.team_travel.as_ref().filter(|_| problem.skip_cost.is_none())?;
        (problem.teams <= params.trips.teams).then_some(())?;
        let square = |entry: &dyn Fn(Team, Team) -> Cost| {
            Matrix::from_fn(problem.teams, problem.teams, entry)
        };
        let mut distances = square(&|a, b| if a == b { 0 } else { direct[(a, b)] * SCALE });
        for via in 0..problem.teams {
            distances =
                square(&|a, b| distances[(a, b)].min(distances[(a, via)] + distances[(via, b)]));
        }
        let (settled, teams) = (plain_bound(problem), 0..problem.teams);
        Some(Self { problem, grid, params, distances, settled, teams, routing: None })
    }

    fn routing(&self, home: Team) -> Routing {
        let visits =
            self.problem.games.iter().filter(|game| game.away == home && !game.either_venue);
        let hosts: Vec<Team> =
            visits.map(|game| game.home).take(self.params.trips.visits).collect();
        let edges = self.params.prices.edges;
        let longest = longest_trip(self.problem, self.grid, home, edges).unwrap_or(usize::MAX);
        let longest = longest.min(hosts.len()).max(1);
        let share = |&host: &Team| {
            (self.distances[(home, host)] + self.distances[(host, home)]) / longest as Cost
        };
        Routing {
            home,
            prices: hosts.iter().map(share).collect(),
            hosts,
            longest,
            steps: 0,
            bound: 0,
        }
    }
}

impl Pricing for Trips<'_> {
    fn bound(&self) -> Cost {
        self.settled
    }

    fn improve(&mut self) -> Option<u64> {
        let Some(routing) = &mut self.routing else {
            let team = self.teams.next()?;
            self.routing = Some(self.routing(team));
            return Some((self.problem.constraints.len() + 50 * self.problem.rounds.pow(2)) as u64);
        };
        let work = routing.longest * routing.hosts.len().pow(2) / 2 + 10;
        if !routing.step(&self.distances, self.params) {
            self.settled += (routing.bound + SCALE - 1) / SCALE;
            self.routing = None;
        }
        Some(work as u64)
    }
}

impl Routing {
    /// One subgradient step; false after the last.
    fn step(&mut self, distances: &Matrix, params: &SearchParams) -> bool {
        let (params, mut made) = (&params.trips, vec![0; self.hosts.len()]);
        let cost = self.cheapest(distances, &mut made) + self.prices.iter().sum::<Cost>();
        self.bound = self.bound.max(cost);
        self.steps += 1;
        let reach = |&host: &Team| distances[(self.home, host)] + distances[(host, self.home)];
        let farthest = self.hosts.iter().map(reach).max().unwrap_or(0);
        let progress = self.steps as f64 / params.steps as f64;
        let step = between(params.first_step, params.last_step, progress);
        let length = made.iter().map(|&times: &Cost| (1 - times).pow(2)).sum::<Cost>() as f64;
        for (price, times) in self.prices.iter_mut().zip(made) {
            let change = farthest as f64 * step * (1 - times) as f64 / length.sqrt().max(1.0);
            *price = (*price + change as Cost).clamp(-farthest, farthest);
        }
        length > 0.0 && self.steps < params.steps
    }

    /// The least cost, less prices, of trips with as many stops in all as there are visits. A trip
    /// may repeat a visit, but not at once or after one other. `made` counts each.
    fn cheapest(&self, distances: &Matrix, made: &mut [Cost]) -> Cost {
        let ways = self.ways(distances);
        let back = |(visit, ways): (usize, &[Way; 2])| {
            (ways[0].cost.saturating_add(distances[(self.hosts[visit], self.home)]), visit)
        };
        let trips: Vec<(Cost, usize)> =
            ways.iter().filter_map(|ends| ends.iter().enumerate().map(back).min()).collect();
        // By the stops in all, the least cost and the stops on the last trip.
        let mut totals = vec![(0, 0)];
        for all in 1..=self.hosts.len() {
            let with = |stops: usize| (totals[all - stops].0 + trips[stops - 1].0, stops);
            totals.extend((1..=self.longest.min(all)).map(with).min());
        }
        let mut left = self.hosts.len();
        while left > 0 {
            let stops = totals[left].1;
            let mut at = Some((trips[stops - 1].1, 0));
            for ways in ways[..stops].iter().rev() {
                let Some((visit, way)) = at else { break };
                made[visit] += 1;
                at = ways[visit][way].before;
            }
            left -= stops;
        }
        totals[self.hosts.len()].0
    }

    /// By stops less 1 and by visit, the two cheapest ways there that come from different visits.
    fn ways(&self, distances: &Matrix) -> Vec<Vec<[Way; 2]>> {
        let visits = || self.hosts.iter().zip(&self.prices).enumerate();
        let direct = |(_, (&host, price)): (usize, (&Team, &Cost))| {
            [Way { cost: distances[(self.home, host)] - price, before: None }, NO_WAY]
        };
        let mut ways: Vec<Vec<[Way; 2]>> = vec![visits().map(direct).collect()];
        for stops in 1..self.longest {
            let onward = |(visit, (&host, price)): (usize, (&Team, &Cost))| {
                let mut best = [NO_WAY; 2];
                for (from, there) in ways[stops - 1].iter().enumerate() {
                    let way = usize::from(there[0].before.is_some_and(|(last, _)| last == visit));
                    let cost = there[way].cost + distances[(self.hosts[from], host)] - price;
                    if from != visit && there[way].cost < INFINITE && cost < best[1].cost {
                        best[1] = Way { cost, before: Some((from, way)) };
                        if cost < best[0].cost {
                            best.swap(0, 1);
                        }
                    }
                }
                best
            };
            ways.push(visits().map(onward).collect());
        }
        ways
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::problem::random::{
        Size, exhaustive_optimum, inflated, planted_problem, random_problem,
    };
    use crate::problem::{Constraint, ConstraintKind, Game, Limits};

    fn bound(problem: &Problem) -> Option<Cost> {
        let (grid, params) = (Grid::new(problem), SearchParams::default());
        let mut trips = Trips::new(problem, &grid, &params)?;
        while trips.improve().is_some() {}
        Some(trips.bound())
    }

    fn any_distances(teams: usize, seed: u64) -> Matrix {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let entries: Vec<Cost> = (0..teams * teams).map(|_| random.random_range(0..100)).collect();
        Matrix::from_fn(teams, teams, |a, b| entries[a * teams + b])
    }

    #[test]
    fn no_schedule_travels_less() {
        let mut raised = 0;
        for seed in 0..300 {
            let (mut problem, planted) = planted_problem(seed, Size::Medium);
            if seed % 2 == 0 {
                problem = random_problem(seed, Size::Tiny);
            }
            problem.costs.team_travel = Some(any_distances(problem.teams, seed));
            if seed % 4 == 0 {
                problem = inflated(problem, seed);
            }
            let known = if seed % 2 == 0 {
                exhaustive_optimum(&problem)
            } else {
                problem.evaluate(&planted)
            };
            let Some((bound, known)) = bound(&problem).zip(known) else { continue };
            assert!(bound <= known, "seed {seed}");
            raised += usize::from(bound > plain_bound(&problem));
        }
        assert!(raised > 40, "{raised}");
    }

    /// The least travel of a team from `at`, with these visits left and so many made on this trip.
    fn least_travel(
        distances: &Matrix,
        [home, at]: [Team; 2],
        left: u32,
        room: [usize; 2],
    ) -> Cost {
        let onward =
            (0..32).filter(|host| left >> host & 1 == 1 && room[0] < room[1]).map(|host| {
                distances[(at, host)]
                    + least_travel(
                        distances,
                        [home, host],
                        left ^ 1 << host,
                        [room[0] + 1, room[1]],
                    )
            });
        let back = (at != home).then(|| {
            distances[(at, home)] + least_travel(distances, [home, home], left, [0, room[1]])
        });
        onward.chain(back).min().unwrap_or(0)
    }

    #[test]
    fn the_bound_is_close_to_the_sum_of_the_cheapest_trips() {
        for (seed, longest) in (0..8).zip([1, 2, 3, 5].into_iter().cycle()) {
            let (teams, places) = (Vec::from_iter(0..6), any_distances(6, seed));
            let games = Game::round_robin(&teams, 2, 0);
            let mut problem = Problem { teams: 6, rounds: 10, games, ..Problem::default() };
            let apart = |a, b, axis| (places[(a, axis)] - places[(b, axis)]).abs();
            let distances = Matrix::from_fn(6, 6, |a, b| apart(a, b, 0) + apart(a, b, 1));
            let mut least = 0;
            for &team in &teams {
                let pairs =
                    teams.iter().filter(|&&host| host != team).map(|&host| (host, team)).collect();
                let (length, limits) = (longest + 1, Limits::at_most(longest));
                let kind = ConstraintKind::GameWindows { team, pairs, length, limits };
                problem.constraints.push(Constraint { kind, penalty: None });
                least += least_travel(&distances, [team, team], 63 ^ 1 << team, [0, longest]);
            }
            problem.costs.team_travel = Some(distances);
            assert!((least * 9 / 10..=least).contains(&bound(&problem).unwrap()), "seed {seed}");
        }
    }
}
