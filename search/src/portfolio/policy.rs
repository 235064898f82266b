//! Which workers race, for a strategy and a problem.

use matchday_core::portfolio::Portfolio;

use super::factory::WorkerFactory;
use super::share::Seat;
use crate::problem::Solution;
use crate::tours::TourSearch;
use crate::{Settings, Strategy, anneal, sweep};

/// Up to this many open cells and duties, a proof by search is likely and gets most of the machine.
const SMALL: usize = 1_500;
/// A millisecond's work.
const MOMENT: u64 = 100_000;

const TREES: [Strategy; 4] =
    [Strategy::QuickRestarts, Strategy::Activity, Strategy::FixtureFirst, Strategy::PatternFirst];

struct Lineup<'a> {
    portfolio: Portfolio<'a, Solution>,
    factory: &'a WorkerFactory<'a>,
    seed: u64,
    /// How many copies of a worker it takes to fill the machine.
    copies: usize,
    deterministic: bool,
}

pub(crate) fn enter<'a>(
    portfolio: Portfolio<'a, Solution>,
    factory: &'a WorkerFactory<'a>,
    settings: &Settings<'_>,
) -> Portfolio<'a, Solution> {
    let Settings { seed, deterministic, strategy, .. } = *settings;
    let copies = if deterministic { 2 } else { rayon::current_num_threads() };
    let mut lineup = Lineup { portfolio, factory, seed, copies, deterministic };
    match strategy {
        Strategy::Portfolio => lineup.everything(),
        Strategy::Annealing => (0..copies).for_each(|worker_index| lineup.annealer(worker_index)),
        Strategy::Sweep if sweep::suits(factory.problem, &factory.grid) => lineup.sweeps(1.0, 0),
        Strategy::Prices | Strategy::Sweep => {
            (0..copies).for_each(|worker_index| lineup.season_prices(worker_index, 1.0, 0))
        }
        Strategy::Rising => lineup
            .after_duty_prices(0, (0..copies).map(|worker_index| rising(factory, worker_index))),
        Strategy::Cores => lineup
            .after_duty_prices(0, (0..copies).map(|worker_index| cores(factory, worker_index))),
        Strategy::Neighbourhoods => {
            let first = Seat::deferred("activity", move |turn| {
                factory.tree(turn, (Strategy::Activity, 0), true, false)
            });
            lineup.after_duty_prices(
                0,
                [first.share(0.1)]
                    .into_iter()
                    .chain((0..copies).map(|worker_index| neighbourhoods(factory, worker_index))),
            );
        }
        _ => (0..copies).for_each(|worker_index| {
            lineup.add(
                Seat::deferred(strategy.name(), move |turn| {
                    factory.tree(turn, (strategy, worker_index), false, true)
                }),
                [],
            );
        }),
    }
    lineup.portfolio
}

fn rising<'a>(factory: &'a WorkerFactory<'a>, worker_index: usize) -> Seat<'a> {
    Seat::deferred("rising", move |turn| factory.rising(turn, worker_index))
}

fn cores<'a>(factory: &'a WorkerFactory<'a>, worker_index: usize) -> Seat<'a> {
    Seat::deferred("cores", move |turn| factory.cores(turn, worker_index))
}

fn neighbourhoods<'a>(factory: &'a WorkerFactory<'a>, worker_index: usize) -> Seat<'a> {
    Seat::deferred("neighbourhoods", move |turn| factory.neighbourhoods(turn, worker_index))
}

impl<'a> Lineup<'a> {
    fn add(&mut self, seat: Seat<'a>, successors: impl IntoIterator<Item = Seat<'a>>) {
        let portfolio =
            std::mem::take(&mut self.portfolio).worker_after(seat.delay, Box::new(seat));
        self.portfolio = successors
            .into_iter()
            .fold(portfolio, |portfolio, seat| portfolio.successor(seat.delay, Box::new(seat)));
    }

    fn annealer(&mut self, worker_index: usize) {
        if let Some(worker) = anneal::worker(self.factory.problem, self.seed, worker_index) {
            self.add(Seat::new(worker), []);
        }
    }

    fn after_duty_prices(&mut self, delay: u64, seats: impl IntoIterator<Item = Seat<'a>>) {
        let factory = self.factory;
        self.add(
            Seat::deferred("duty prices", move |turn| factory.price_duties(turn)).after(delay),
            seats,
        );
    }

    fn season_prices(&mut self, worker_index: usize, share: f64, delay: u64) {
        let factory = self.factory;
        self.add(
            Seat::deferred("prices", move |turn| factory.price_seasons(turn, worker_index))
                .share(share)
                .after(delay),
            [],
        );
    }

    fn sweeps(&mut self, share: f64, delay: u64) {
        let factory = self.factory;
        // Workers claim openings as they reach them, which a repeatable run cannot allow.
        let copies = if self.deterministic { 1 } else { self.copies };
        let sweeps =
            (0..copies).map(|_| Seat::deferred("sweep", move |_| factory.sweep()).share(share));
        self.add(
            Seat::deferred("sweep prices", move |turn| factory.price_sweep(turn))
                .share(share)
                .after(delay),
            sweeps,
        );
    }

    fn everything(&mut self) {
        let (factory, problem) = (self.factory, self.factory.problem);
        if let Some(tours) = TourSearch::of(problem) {
            for worker in tours.workers(self.seed, self.copies, self.deterministic) {
                self.add(Seat::new(worker), []);
            }
            if tours.suffices() {
                return;
            }
        }
        let small = factory.grid.cells() + problem.games.len() * problem.referees <= SMALL;
        let sweeps = sweep::suits(problem, &factory.grid);
        let annealers = if small { self.copies.div_ceil(4) } else { self.copies };
        (0..annealers).for_each(|worker_index| self.annealer(worker_index));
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
        let (factory, few) = (self.factory, self.copies.div_ceil(4));
        let priced = factory.duties_cost_something();
        let has_costs = factory.problem.cost_unit() > 0;
        let share = if small && !sweeps { 1.0 } else { 0.06 };
        let others = if has_costs { 2 * few } else { few - 1 };
        let trees = if small { self.copies.saturating_sub(others).max(1) } else { few };
        let mut seats: Vec<Seat<'a>> =
            priced.then(|| rising(factory, 0).share(share)).into_iter().collect();
        // The search from below is the quickest on easy leagues, so it gets a head start.
        let delay = if priced { 3 * MOMENT } else { 0 };
        seats.extend((0..trees).map(|worker_index| {
            let strategy = TREES[worker_index % TREES.len()];
            let seat = Seat::deferred(strategy.name(), move |turn| {
                factory.tree(turn, (strategy, worker_index), true, small)
            });
            seat.share(share).until_schedule(1.0).after(delay)
        }));
        if has_costs {
            seats.extend(
                (!small || !sweeps).then(|| cores(factory, 0).share(share).after(2 * delay)),
            );
            let share = if small { 0.3 } else { 1.0 };
            seats.extend((0..few).map(|worker_index| {
                neighbourhoods(factory, worker_index).share(share).after(10 * MOMENT)
            }));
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
