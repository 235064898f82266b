//! Which workers race, for a strategy and a problem.

use matchday_core::portfolio::Portfolio;

use super::seat::Seat;
use super::tours::TourSearch;
use super::workshop::Workshop;
use super::{Settings, Strategy, anneal, knob, sweep};
use crate::problem::Solution;

/// Up to this many open cells and duties, a proof by search is likely and gets most of the machine.
const SMALL: usize = 1_500;
/// A millisecond's work.
const MOMENT: u64 = 100_000;

const TREES: [Strategy; 4] = [Strategy::QuickRestarts, Strategy::Activity, Strategy::FixtureFirst, Strategy::PatternFirst];

struct Lineup<'a> {
    portfolio: Portfolio<'a, Solution>,
    shop: &'a Workshop<'a>,
    seed: u64,
    /// How many copies of a worker it takes to fill the machine.
    lanes: usize,
    deterministic: bool,
}

pub(super) fn enter<'a>(portfolio: Portfolio<'a, Solution>, shop: &'a Workshop<'a>, settings: &Settings<'_>) -> Portfolio<'a, Solution> {
    let Settings { seed, deterministic, strategy, .. } = *settings;
    let lanes = if deterministic { 2 } else { rayon::current_num_threads() };
    let mut lineup = Lineup { portfolio, shop, seed, lanes, deterministic };
    match strategy {
        Strategy::Portfolio => lineup.everything(),
        Strategy::Annealing => (0..lanes).for_each(|lane| lineup.annealer(lane, 1.0, 0)),
        Strategy::Sweep if sweep::suits(shop.problem, &shop.grid) => lineup.sweeps(1.0, 0),
        Strategy::Prices | Strategy::Sweep => (0..lanes).for_each(|lane| lineup.season_prices(lane, 1.0, 0)),
        Strategy::Rising => lineup.after_duty_prices(0, (0..lanes).map(|lane| rising(shop, lane))),
        Strategy::Cores => lineup.after_duty_prices(0, (0..lanes).map(|lane| cores(shop, lane))),
Strategy::Neighbourhoods => {
            let first = Seat::deferred("activity", move |turn| shop.tree(turn, (Strategy::Activity, 0), true, false));
            lineup.after_duty_prices(0, [first.share(0.1)].into_iter().chain((0..lanes).map(|lane| neighbourhoods(shop, lane))));
        }
        _ => (0..lanes).for_each(|lane| {
            lineup.add(Seat::deferred(strategy.name(), move |turn| shop.tree(turn, (strategy, lane), false, true)), []);
        }),
    }
    lineup.portfolio
}

fn rising<'a>(shop: &'a Workshop<'a>, lane: usize) -> Seat<'a> {
    Seat::deferred("rising", move |turn| shop.rising(turn, lane))
}

fn cores<'a>(shop: &'a Workshop<'a>, lane: usize) -> Seat<'a> { Seat::deferred("cores", move |turn| shop.cores(turn, lane)) }

fn neighbourhoods<'a>(shop: &'a Workshop<'a>, lane: usize) -> Seat<'a> {
    Seat::deferred("neighbourhoods", move |turn| shop.neighbourhoods(turn, lane))
}

impl<'a> Lineup<'a> {
    fn add(&mut self, seat: Seat<'a>, successors: impl IntoIterator<Item = Seat<'a>>) {
        let portfolio = std::mem::take(&mut self.portfolio).worker_after(seat.delay, Box::new(seat));
        self.portfolio = successors.into_iter().fold(portfolio, |portfolio, seat| portfolio.successor(Box::new(seat)));
    }

    fn annealer(&mut self, lane: usize, share: f64, delay: u64) {
        if let Some(worker) = anneal::worker(self.shop.problem, self.seed, lane) {
            self.add(Seat::new(worker).share(share).after(delay), []);
        }
    }

    fn after_duty_prices(&mut self, delay: u64, seats: impl IntoIterator<Item = Seat<'a>>) {
        let shop = self.shop;
        self.add(Seat::deferred("duty prices", move |turn| shop.price_duties(turn)).after(delay), seats);
    }

    fn season_prices(&mut self, lane: usize, share: f64, delay: u64) {
        let shop = self.shop;
        self.add(Seat::deferred("prices", move |turn| shop.price_seasons(turn, lane)).share(share).after(delay), []);
    }

    fn sweeps(&mut self, share: f64, delay: u64) {
        let shop = self.shop;
        // Lanes claim openings as they reach them, which a repeatable run cannot allow.
        let lanes = if self.deterministic { 1 } else { self.lanes };
        let sweeps = (0..lanes).map(|_| Seat::deferred("sweep", move |_| shop.sweep()).share(share));
        self.add(Seat::deferred("sweep prices", move |turn| shop.set_course(turn)).share(share).after(delay), sweeps);
    }

    fn everything(&mut self) {
        let (shop, problem, lanes) = (self.shop, self.shop.problem, self.lanes);
        if let Some(tours) = TourSearch::of(problem) {
            tours.workers(self.seed, lanes, self.deterministic).into_iter().for_each(|worker| self.add(Seat::new(worker), []));
            if tours.suffices() {
                return;
            }
        }
        let small = shop.grid.cells() + problem.games.len() * problem.referees <= SMALL;
        let sweeps = sweep::suits(problem, &shop.grid);
        let priced = !problem.costs.duties.is_empty();
        let has_costs = problem.cost_unit() > 0;
        let few = lanes.div_ceil(4);
        let (annealers, trees) = if small { (few, lanes.saturating_sub(2 * few).max(1 + usize::from(!priced)).min(lanes)) } else { (lanes, few) };
        (0..annealers).for_each(|lane| self.annealer(lane, knob("SA", 1.0), 0));
        let proof_share = if small && !sweeps { 1.0 } else { knob("PS", 0.1) };
        let mut seats: Vec<Seat<'a>> = (0..trees)
            .map(|lane| {
                let strategy = TREES[lane % TREES.len()];
                Seat::deferred(strategy.name(), move |turn| shop.tree(turn, (strategy, lane), true, small)).share(proof_share * knob("TS", 1.0))
            })
            .collect();
        if priced {
            seats.push(rising(shop, 0).share(proof_share * knob("RS", 1.0)));
        }
        if has_costs {
            seats.extend((!sweeps || !small).then(|| cores(shop, 0).share(proof_share * knob("CS", 1.0))));
            seats.extend((0..few).map(|lane| neighbourhoods(shop, lane).share(knob("NS", if small { 0.3 } else { 1.0 }))));
        }
        self.after_duty_prices(if small { 0 } else { knob("DELAY", 30.0) as u64 * MOMENT }, seats);
        let costs = &problem.costs;
        let fixture_has_penalties = problem.constraints.iter().any(|c| !c.is_hard() && !c.kind.is_about_referees());
        if sweeps {
            self.sweeps(if small { 2.0 } else { 0.25 }, if small { 2 * MOMENT } else { 500 * MOMENT });
        } else if costs.team_travel.is_some() || !costs.matches.is_empty() {
            self.season_prices(0, if small { 1.0 } else { 0.25 }, 10 * MOMENT);
        } else if small && priced {
self.season_prices(0, knob("QS", 1.0), 10 * MOMENT);
} else if fixture_has_penalties {
            self.season_prices(0, 0.1, if small { 100 * MOMENT } else { 1_000 * MOMENT });
        }
    }
}
