//! Which workers race, for a strategy and a problem.

use super::workshop::Workshop;
use super::{BoxedWorker, Settings, Strategy, anneal, knob, tours};

/// Each worker with the work that the others do before it starts.
pub(super) fn lineup<'a>(
    workshop: &'a Workshop<'a>,
    settings: &Settings<'_>,
) -> Vec<(u64, BoxedWorker<'a>)> {
    let (problem, seed) = (workshop.problem, settings.seed);
    let lanes = if settings.deterministic { 2 } else { rayon::current_num_threads() };
    let at_once = |worker| (0, worker);
    match settings.strategy {
        Strategy::Portfolio => {}
        Strategy::Annealing => {
            return (0..lanes)
                .filter_map(|lane| anneal::worker(problem, seed, lane))
                .map(at_once)
                .collect();
        }
        Strategy::Prices => {
            return (0..lanes).map(|lane| workshop.prices(lane)).map(at_once).collect();
        }
        Strategy::Sweep if super::sweep::suits(problem, &workshop.grid) => return vec![at_once(workshop.sweep())],
        Strategy::Neighbourhoods => {
            let searches = (0..lanes).map(|lane| workshop.neighbourhoods(lane));
            return [workshop.tree(Strategy::Activity, 0, false)]
                .into_iter()
                .chain(searches)
                .map(at_once)
                .collect();
        }
        strategy => {
            return (0..lanes)
                .map(|lane| workshop.tree(strategy, lane, true))
                .map(at_once)
                .collect();
        }
    }
    let mut workers: Vec<_> =
        tours::workers(problem, lanes, settings.deterministic).into_iter().map(at_once).collect();
    if !workers.is_empty() {
        return workers;
    }
    let on = knob("ON", 15.0) as usize;
    if on & 1 != 0 {
        workers.push((0, workshop.tree(Strategy::Activity, 0, false)));
    }
    if on & 2 != 0 {
        workers.extend(anneal::worker(problem, seed, 0).map(at_once));
    }
    if on & 4 != 0 {
        workers.push((50_000, workshop.prices(1)));
    }
    if on & 16 != 0 && super::sweep::suits(problem, &workshop.grid) { workers.push((50_000, workshop.sweep())); }
    if on & 8 != 0 {
        workers.push((2_000_000, workshop.neighbourhoods(2)));
    }
    workers
}
