//! Which workers race, for a strategy and a problem.

use matchday_core::portfolio::Portfolio;

use super::seat::Seat;
use super::tours::TourSearch;
use super::workshop::Workshop;
use super::{Settings, Strategy, anneal, sweep};
use crate::problem::Solution;

/// Up to this many open cells and duties, a proof by search is likely and gets most of the machine.
const SMALL: usize = 1_500;
/// A millisecond's work.
const MOMENT: u64 = 100_000;

const TREES: [Strategy; 4] =
    [Strategy::QuickRestarts, Strategy::Activity, Strategy::FixtureFirst, Strategy::PatternFirst];

struct Lineup<'a> {
    portfolio: Portfolio<'a, Solution>,
    shop: &'a Workshop<'a>,
    seed: u64,
    /// How many copies of a worker it takes to fill the machine.
    lanes: usize,
    deterministic: bool,
}

pub(super) fn enter<'a>(
    portfolio: Portfolio<'a, Solution>,
    shop: &'a Workshop<'a>,
    settings: &Settings<'_>,
) -> Portfolio<'a, Solution> {
    let Settings { seed, deterministic, strategy, .. } = *settings;
    let lanes = if deterministic { 2 } else { rayon::current_num_threads() };
    let mut lineup = Lineup { portfolio, shop, seed, lanes, deterministic };
    match strategy {
        Strategy::Portfolio => lineup.everything(),
        Strategy::Annealing => (0..lanes).for_each(|lane| lineup.annealer(lane)),
        Strategy::Sweep if sweep::suits(shop.problem, &shop.grid) => lineup.sweeps(1.0, 0),
        Strategy::Prices | Strategy::Sweep => {
            (0..lanes).for_each(|lane| lineup.season_prices(lane, 1.0, 0))
        }
        Strategy::Rising => lineup.after_duty_prices(0, (0..lanes).map(|lane| rising(shop, lane))),
        Strategy::Cores => lineup.after_duty_prices(0, (0..lanes).map(|lane| cores(shop, lane))),
        Strategy::Neighbourhoods => {
            let first = Seat::deferred("activity", move |turn| {
                shop.tree(turn, (Strategy::Activity, 0), true, false)
            });
            lineup.after_duty_prices(
                0,
                [first.share(0.1)]
                    .into_iter()
                    .chain((0..lanes).map(|lane| neighbourhoods(shop, lane))),
            );
        }
        _ => (0..lanes).for_each(|lane| {
            lineup.add(
                Seat::deferred(strategy.name(), move |turn| {
                    shop.tree(turn, (strategy, lane), false, true)
                }),
                [],
            );
        }),
    }
    lineup.portfolio
}

fn rising<'a>(shop: &'a Workshop<'a>, lane: usize) -> Seat<'a> {
    Seat::deferred("rising", move |turn| shop.rising(turn, lane))
}

fn cores<'a>(shop: &'a Workshop<'a>, lane: usize) -> Seat<'a> {
    Seat::deferred("cores", move |turn| shop.cores(turn, lane))
}

fn neighbourhoods<'a>(shop: &'a Workshop<'a>, lane: usize) -> Seat<'a> {
    Seat::deferred("neighbourhoods", move |turn| shop.neighbourhoods(turn, lane))
}

impl<'a> Lineup<'a> {
    fn add(&mut self, seat: Seat<'a>, successors: impl IntoIterator<Item = Seat<'a>>) {
        let portfolio =
            std::mem::take(&mut self.portfolio).worker_after(seat.delay, Box::new(seat));
        self.portfolio = successors
            .into_iter()
            .fold(portfolio, |portfolio, seat| portfolio.successor(seat.delay, Box::new(seat)));
    }

    fn annealer(&mut self, lane: usize) {
        if let Some(worker) = anneal::worker(self.shop.problem, self.seed, lane) {
            self.add(Seat::new(worker), []);
        }
    }

    fn after_duty_prices(&mut self, delay: u64, seats: impl IntoIterator<Item = Seat<'a>>) {
        let shop = self.shop;
        self.add(
            Seat::deferred("duty prices", move |turn| shop.price_duties(turn)).after(delay),
            seats,
        );
    }

    fn season_prices(&mut self, lane: usize, share: f64, delay: u64) {
        let shop = self.shop;
        self.add(
            Seat::deferred("prices", move |turn| shop.price_seasons(turn, lane))
                .share(share)
                .after(delay),
            [],
        );
    }

    fn sweeps(&mut self, share: f64, delay: u64) {
        let shop = self.shop;
        // Lanes claim openings as they reach them, which a repeatable run cannot allow.
        let lanes = if self.deterministic { 1 } else { self.lanes };
        let sweeps =
            (0..lanes).map(|_| Seat::deferred("sweep", move |_| shop.sweep()).share(share));
        self.add(
            Seat::deferred("sweep prices", move |turn| shop.set_course(turn))
                .share(share)
                .after(delay),
            sweeps,
        );
    }

    fn everything(&mut self) {
        let (shop, problem) = (self.shop, self.shop.problem);
        if let Some(tours) = TourSearch::of(problem) {
            for worker in tours.workers(self.seed, self.lanes, self.deterministic) {
                self.add(Seat::new(worker), []);
            }
            if tours.suffices() {
                return;
            }
        }
        let small = shop.grid.cells() + problem.games.len() * problem.referees <= SMALL;
        let sweeps = sweep::suits(problem, &shop.grid);
        let annealers = if small { self.lanes.div_ceil(4) } else { self.lanes };
        (0..annealers).for_each(|lane| self.annealer(lane));
        self.engines(small, sweeps);
        let costs = &problem.costs;
        let fixture_costs = costs.team_travel.is_some() || !costs.matches.is_empty();
        let fixture_penalties =
            problem.constraints.iter().any(|c| !c.is_hard() && !c.kind.is_about_referees());
        match small {
            true if sweeps => self.sweeps(2.0, 2 * MOMENT),
            false if sweeps => self.sweeps(0.25, 500 * MOMENT),
            true if fixture_costs || !costs.duties.is_empty() => {
                self.season_prices(0, 0.5, 20 * MOMENT)
            }
            false if fixture_costs => self.season_prices(0, 0.25, 100 * MOMENT),
            _ if fixture_penalties => self.season_prices(0, 0.05, 1_000 * MOMENT),
            _ => {}
        }
    }

    /// The searches on the engine, which start once the duties are priced.
    fn engines(&mut self, small: bool, sweeps: bool) {
        let (shop, few) = (self.shop, self.lanes.div_ceil(4));
        let priced = shop.duties_cost_something();
        let has_costs = shop.problem.cost_unit() > 0;
        let share = if small && !sweeps { 1.0 } else { 0.06 };
        let others = if has_costs { 2 * few } else { few - 1 };
        let trees = if small { self.lanes.saturating_sub(others).max(1) } else { few };
        let mut seats: Vec<Seat<'a>> =
            priced.then(|| rising(shop, 0).share(share)).into_iter().collect();
        // The search from below is the quickest on easy leagues, so it gets a head start.
        let delay = if priced { 3 * MOMENT } else { 0 };
        seats.extend((0..trees).map(|lane| {
            let strategy = TREES[lane % TREES.len()];
            let seat = Seat::deferred(strategy.name(), move |turn| {
                shop.tree(turn, (strategy, lane), true, small)
            });
            seat.share(share).until_schedule(1.0).after(delay)
        }));
        if has_costs {
            seats.extend((!small || !sweeps).then(|| cores(shop, 0).share(share).after(2 * delay)));
            let share = if small { 0.3 } else { 1.0 };
            seats.extend(
                (0..few).map(|lane| neighbourhoods(shop, lane).share(share).after(10 * MOMENT)),
            );
        }
        // Pricing a large league's duties takes longer than annealing needs for an easy one.
        let delay = if small {
            0
        } else if priced {
            150
        } else {
            20
        };
        self.after_duty_prices(delay * MOMENT, seats);
    }
}
