//! Large neighbourhood search (Shaw, 1998) by beams. A beam's early rounds are chosen blind, so a
//! schedule is turned back to front, keeps its first rounds, and has the rest searched again. Narrow
//! beams explore and wide ones are thorough, so beams of each width take turns.

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{Cost, INFINITE};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::beam::Beam;
use super::league::{Itinerary, League, solution};
use super::traveller::Traveller;
use super::trips::ring;
use crate::grid::Grid;
use crate::params::JourneyParams;
use crate::problem::{Problem, Solution, Team};

/// The beams of one width, and the schedule that they are improving.
struct Chain {
    width: usize,
    current: Option<(Cost, Itinerary)>,
    failures: usize,
    /// Whether it began from the best schedule known, as it does every second time.
    follows_best: bool,
    work: f64,
}

pub(crate) struct JourneySearch<'a> {
    problem: &'a Problem,
    grid: &'a Grid,
    params: &'a JourneyParams,
    ring: Vec<Team>,
    league: League<'a>,
    rng: Xoshiro256PlusPlus,
    chains: Vec<Chain>,
    /// With the chain that it belongs to.
    beam: Option<(usize, Beam)>,
    /// The least cost of any of its own schedules.
    cheapest: Cost,
}

impl<'a> JourneySearch<'a> {
    /// For a problem that [`super::suits`] it.
    pub fn new(
        problem: &'a Problem,
        grid: &'a Grid,
        params: &'a JourneyParams,
        seed: u64,
    ) -> Option<Self> {
        let cells = problem.rounds * problem.teams.pow(2);
        (cells <= params.cells && problem.rounds <= u16::MAX.into()).then_some(())?;
        let league = League::new(problem, grid);
        let widest = ((params.megabytes << 20) / Beam::bytes(&league)).max(1);
        let narrower =
            |&width: &usize| Some(width / params.growth).filter(|&w| w >= params.narrowest);
        let chain =
            |width| Chain { width, current: None, failures: 0, follows_best: false, work: 0.0 };
        Some(Self {
            problem,
            grid,
            params,
            ring: ring(problem.costs.team_travel.as_ref()?, problem.teams),
            league,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            chains: std::iter::successors(Some(widest), narrower).map(chain).collect(),
            beam: None,
            cheapest: INFINITE,
        })
    }

    /// The chain that would have had the least work after one more beam, for its width, goes next.
    fn begin(&mut self) -> Option<(usize, Beam)> {
        let (params, games) = (self.params, self.problem.games.len() as f64);
        let due = |chain: &Chain| {
            (chain.work + params.beam_work * games * chain.width as f64)
                / libm::pow(chain.width as f64, params.width_favour)
        };
        let (at, chain) =
            self.chains.iter().enumerate().min_by(|a, b| due(a.1).total_cmp(&due(b.1)))?;
        let mut opening = Itinerary::new();
        if let Some((cost, current)) = &chain.current {
            opening = current.iter().rev().cloned().collect();
            // Where the rules or the distances have a direction, it keeps its first rounds as they are.
            if self.problem.evaluate(&solution(&opening)) != Some(*cost) {
                opening.reverse();
            }
            let most = (params.kept * self.problem.rounds as f64) as usize;
            opening.truncate(1 + self.rng.random_range(0..=most));
        }
        Some((at, Beam::new(&mut self.league, chain.width, opening, params)))
    }

    fn conclude(&mut self, at: usize, beam: &Beam, turn: &mut Turn<'_, Solution>) {
        let results = beam.results(&self.league).take(self.params.candidates);
        let found = results.filter_map(|itinerary| {
            turn.spend(20 * (self.problem.games.len() + self.problem.constraints.len()) as u64);
            Some((self.problem.evaluate(&solution(&itinerary))?, itinerary))
        });
        let (found, chain) = (found.min_by_key(|found| found.0), &mut self.chains[at]);
        chain.failures += 1;
        if found.is_none() && chain.current.is_none() {
            chain.work *= self.params.dead_end;
        }
        if let Some((cost, itinerary)) = found {
            turn.offer(cost, solution(&itinerary));
            self.cheapest = self.cheapest.min(cost);
            let before = chain.current.as_ref().map_or(INFINITE, |current| current.0);
            if cost < before {
                chain.failures = 0;
            }
            if cost <= before {
                chain.current = Some((cost, itinerary));
            }
        }
        if chain.failures >= self.params.patience {
            (chain.failures, chain.follows_best) = (0, !chain.follows_best);
            let best = turn.best().filter(|_| chain.follows_best);
            chain.current = best.map(|(cost, best)| (cost, self.league.itinerary(&best)));
        }
    }

    /// Works for a moment, and returns the work; `None` if a team's rules do not suit it.
    fn advance(&mut self, turn: &mut Turn<'_, Solution>) -> Option<u64> {
        let team = self.league.travellers.len();
        if team < self.problem.teams {
            let mut traveller =
                Traveller::new((self.problem, self.grid), team, &self.ring, self.params)?;
            let work = std::mem::take(&mut traveller.work);
            self.league.travellers.push(traveller);
            return Some(work);
        }
        if self.beam.is_none() {
            self.beam = self.begin();
        }
        let (at, beam) = self.beam.as_mut()?;
        let work = beam.advance(&mut self.league, &mut self.rng, self.params);
        self.chains[*at].work += work.unwrap_or(1_000) as f64;
        if let Some((at, beam)) = self.beam.take_if(|_| work.is_none()) {
            self.conclude(at, &beam, turn);
        }
        Some(work.unwrap_or(1_000))
    }
}

impl Worker<Solution> for JourneySearch<'_> {
    fn name(&self) -> &str {
        "travel beam"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        loop {
            let Some(work) = self.advance(turn) else { return 0.0 };
            if !turn.spend(work) {
                break;
            }
        }
        // It cannot see most rules, so it keeps the machine only while its schedules are the best.
        let is_close = |(best, _): (Cost, _)| {
            (self.cheapest - best) as f64 <= self.params.lag * best.abs() as f64
        };
        let work: f64 = self.chains.iter().map(|chain| chain.work).sum();
        let trial = self.params.trial_work * (self.problem.games.len() as f64).powi(2);
        match turn.best().is_some_and(is_close) {
            true => self.params.share,
            false => self.params.share / (1.0 + (work / trial).powi(2)).min(1e3),
        }
    }
}
