//! The path relaxation of the travelling umpire problem (Toffolo et al., 2014): with a price on each
//! seat in place of "one tour each", every tour is a shortest path that remembers its last few
//! seats. It sees the whole of a season that is too wide for any window.
//!
//! Prices come from Sinkhorn's (1967) scaling at a falling temperature, which evens out the weight
//! of the paths through a layer's seats. The bound at those prices is then counted in integers.

use std::sync::Arc;

use matchday_core::{Cost, INFINITE};

use super::matchings::{MAX_WIDTH, Seats, all_seats, members};
use super::network::Network;
use super::problem::TourProblem;
use crate::params::between;
use crate::relaxation::Pricing;

/// Lighter paths are dropped, so that no product of two is subnormal, and slow.
const NEGLIGIBLE: f64 = 1e-100;
/// The most that a price changes at once, in temperatures.
const LARGEST_CHANGE: f64 = 3.0;
/// The most that the prices along one path add up to, so that its cost stays finite.
const MOST_PAID: Cost = 1 << 58;

#[derive(Clone, Copy)]
enum Pass {
    Backward,
    Forward,
    Exact,
}

/// A tour's state is its last seats, as the digits of a number. Its *past* is all but the oldest.
pub(crate) struct SeatPrices<'a> {
    shape: Arc<TourProblem<'a>>,
    /// The seats in a state, where a layer has that many up to it.
    memory: usize,
    /// By layer and past, the next seats that clash with none of it; none if it clashes itself.
    open: Vec<Vec<Seats>>,
    /// By layer and seat, what a tour is paid for taking it.
    prices: Vec<f64>,
    /// By layer and state, the weight of the paths from there on.
    ahead: Vec<Vec<f64>>,
    /// By state in the present layer, the weight of the paths up to it, and the least cost from it.
    behind: Vec<f64>,
    to_go: Vec<Cost>,
    pass: Pass,
    /// The steps between layers that the pass has made.
    made: usize,
    sweeps: usize,
    bound: Cost,
}

impl<'a> SeatPrices<'a> {
    pub(super) fn new(shape: Arc<TourProblem<'a>>) -> Option<Self> {
        let Network { width, last, ref seats, .. } = shape.network;
        let reach = seats.iter().map(|seat| seat.clashes.len()).max().filter(|_| width > 1)?;
        let fits = |&memory: &usize| {
            width.checked_pow(memory as u32).is_some_and(|n| n <= shape.params.seats.states / last)
        };
        let memory = (2..=reach.max(2)).take_while(fits).last()?;
        Some(Self {
            open: (0..last).map(|layer| open_seats(&shape.network, layer, memory)).collect(),
            prices: vec![0.0; seats.len()],
            ahead: vec![Vec::new(); last + 1],
            behind: Vec::new(),
            to_go: Vec::new(),
            pass: Pass::Backward,
            made: 0,
            sweeps: 0,
            bound: 0,
            memory,
            shape,
        })
    }

    fn states(&self, layer: usize) -> usize {
        self.shape.network.width.pow(self.memory.min(layer + 1) as u32)
    }

    fn temperature(&self) -> f64 {
        let params = &self.shape.params.seats;
        let progress = self.sweeps as f64 / params.sweeps as f64;
        self.shape.network.scale as f64 * between(params.first, params.last, progress)
    }

    fn prices_in(&self, layer: usize) -> &[f64] {
        let width = self.shape.network.width;
        &self.prices[layer * width..][..width]
    }

    /// By the seats at its two ends, the weight of each step from this layer.
    fn step_weights(&self, layer: usize) -> Vec<f64> {
        let paid = self.prices_in(layer + 1).iter().cycle();
        let costs = self.shape.network.steps(layer).iter().zip(paid).map(|(&c, p)| c as f64 - p);
        let (least, temperature) =
            (costs.clone().fold(f64::INFINITY, f64::min), self.temperature());
        costs.map(|cost| libm::exp((least - cost) / temperature).max(NEGLIGIBLE)).collect()
    }

    /// For each seat that a state forgets on the step from this layer, the seats that it allows.
    fn allowed_by_oldest(&self, layer: usize) -> Vec<Seats> {
        let network = &self.shape.network;
        let Some(oldest) = (layer + 1).checked_sub(self.memory) else {
            return vec![all_seats(network.width)];
        };
        (0..network.width).map(|seat| allowed(network, oldest, seat, layer + 1)).collect()
    }

    fn weigh_backward(&mut self, layer: usize) {
        let (width, steps) = (self.shape.network.width, self.step_weights(layer));
        let (oldest, pasts) = (self.allowed_by_oldest(layer), self.open[layer].len());
        let allows =
            indicators(width, |to, seat| oldest.get(seat).is_some_and(|o| o >> to & 1 == 1));
        let mut weights = std::mem::take(&mut self.ahead[layer]);
        weights.clear();
        weights.resize(self.states(layer), 0.0);
        for (past, &open) in self.open[layer].iter().enumerate().filter(|(_, open)| **open != 0) {
            let (next, steps) =
                (&self.ahead[layer + 1][past * width..], &steps[past % width * width..]);
            let sums =
                weighted_sum(&allows, width, members(open).map(|to| (to, next[to] * steps[to])));
            (0..oldest.len()).for_each(|seat| weights[seat * pasts + past] = sums[seat]);
        }
        normalise(&mut weights);
        self.ahead[layer] = weights;
    }

    fn weigh_forward(&mut self, layer: usize) {
        let (width, steps) = (self.shape.network.width, self.step_weights(layer));
        let (oldest, pasts) = (self.allowed_by_oldest(layer), self.open[layer].len());
        let allows =
            indicators(width, |seat, to| oldest.get(seat).is_some_and(|o| o >> to & 1 == 1));
        let mut weights = vec![0.0; self.states(layer + 1)];
        for (past, &open) in self.open[layer].iter().enumerate().filter(|(_, open)| **open != 0) {
            let states = (0..oldest.len()).map(|seat| (seat, self.behind[seat * pasts + past]));
            let (sums, steps) =
                (weighted_sum(&allows, width, states), &steps[past % width * width..]);
            members(open).for_each(|to| weights[past * width + to] = sums[to] * steps[to]);
        }
        self.behind = weights;
        normalise(&mut self.behind);
        self.even_out(layer + 1);
    }

    /// Changes a layer's prices so that the paths through each of its seats weigh the same.
    fn even_out(&mut self, layer: usize) {
        let (width, temperature) = (self.shape.network.width, self.temperature());
        let mut through = vec![0.0; width];
        for (behind, ahead) in self.behind.chunks(width).zip(self.ahead[layer].chunks(width)) {
            through
                .iter_mut()
                .zip(behind.iter().zip(ahead))
                .for_each(|(sum, (b, a))| *sum += b * a);
        }
        let mean = through.iter().sum::<f64>() / width as f64 + f64::MIN_POSITIVE;
        let ceiling = (MOST_PAID / self.shape.network.last as Cost) as f64;
        for (price, factor) in self.prices[layer * width..].iter_mut().zip(&mut through) {
            let lack =
                self.shape.params.seats.stride * libm::log(mean / (*factor + f64::MIN_POSITIVE));
            let change = lack.clamp(-LARGEST_CHANGE, LARGEST_CHANGE);
            *price = (*price + temperature * change).clamp(-ceiling, ceiling);
            *factor = libm::exp(change);
        }
        for behind in self.behind.chunks_mut(width) {
            behind.iter_mut().zip(&through).for_each(|(weight, factor)| *weight *= factor);
        }
    }

    /// One layer of the shortest paths.
    fn count_backward(&mut self, layer: usize) {
        let (network, width) = (&self.shape.network, self.shape.network.width);
        let (oldest, pasts) = (self.allowed_by_oldest(layer), self.open[layer].len());
        let paid: Vec<Cost> =
            self.prices_in(layer + 1).iter().map(|&price| price as Cost).collect();
        let (mut to_go, mut ways) = (vec![INFINITE; self.states(layer)], Vec::new());
        for (past, &open) in self.open[layer].iter().enumerate() {
            let (next, steps) =
                (&self.to_go[past * width..], &network.steps(layer)[past % width * width..]);
            ways.clear();
            ways.extend(
                members(open)
                    .filter(|&to| next[to] < INFINITE)
                    .map(|to| (steps[to] - paid[to] + next[to], to)),
            );
            ways.sort_unstable();
            for (seat, allowed) in oldest.iter().enumerate() {
                let way = ways.iter().find(|&&(_, to)| allowed >> to & 1 == 1);
                to_go[seat * pasts + past] = way.map_or(INFINITE, |&(cost, _)| cost);
            }
        }
        self.to_go = to_go;
    }

    /// One tour starts from each seat of the first layer, and each later price is paid once.
    fn conclude(&mut self) {
        let later =
            self.prices[self.shape.network.width..].iter().map(|&price| i128::from(price as Cost));
        let total: i128 = later.chain(self.to_go.iter().map(|&cost| cost.into())).sum();
        let is_stuck = self.to_go.contains(&INFINITE);
        let bound = if is_stuck { INFINITE } else { total.clamp(0, INFINITE.into()) as Cost };
        self.bound = self.bound.max(bound);
    }
}

impl Pricing for SeatPrices<'_> {
    fn bound(&self) -> Cost {
        if self.bound >= INFINITE { INFINITE } else { self.shape.least() + self.bound }
    }

    fn improve(&mut self) -> Option<u64> {
        let (Network { width, last, .. }, params) = (&self.shape.network, self.shape.params.seats);
        let (width, last, made) = (*width, *last, self.made);
        match self.pass {
            Pass::Backward if self.sweeps == params.sweeps => return None,
            Pass::Backward => {
                if made == 0 {
                    self.ahead[last] = vec![1.0; self.states(last)];
                }
                self.weigh_backward(last - 1 - made);
            }
            Pass::Forward => {
                if made == 0 {
                    self.behind =
                        self.ahead[0].iter().map(|ahead| 1.0 / (ahead + NEGLIGIBLE)).collect();
                    normalise(&mut self.behind);
                }
                self.weigh_forward(made);
            }
            Pass::Exact => {
                if made == 0 {
                    self.to_go = vec![0; self.states(last)];
                }
                self.count_backward(last - 1 - made);
            }
        }
        self.made = (made + 1) % last;
        if self.made == 0 {
            self.pass = match self.pass {
                Pass::Backward => Pass::Forward,
                Pass::Forward => {
                    self.sweeps += 1;
                    let is_due = (params.sweeps - self.sweeps).is_multiple_of(params.interval);
                    if is_due { Pass::Exact } else { Pass::Backward }
                }
                Pass::Exact => {
                    self.conclude();
                    Pass::Backward
                }
            };
        }
        Some((self.states(last) / 4 + 3 * width * width) as u64)
    }
}

/// The seats of a later layer that do not clash with this one.
fn allowed(network: &Network, layer: usize, seat: usize, later: usize) -> Seats {
    let clashes = network.seat(layer, seat).clashes.get(later - layer - 1);
    all_seats(network.width) & !clashes.unwrap_or(&0)
}

fn open_seats(network: &Network, layer: usize, memory: usize) -> Vec<Seats> {
    let first = (layer + 2).saturating_sub(memory);
    // For each past so far, the seats that it leaves open in every layer from `first` to the next.
    let mut pasts = vec![vec![all_seats(network.width); layer + 2 - first]];
    for at in first..=layer {
        let extend = |open: &Vec<Seats>, seat: usize| {
            let is_open = open[at - first] >> seat & 1 == 1;
            let kept = |(later, seats): (usize, &Seats)| match is_open && later > at {
                true => seats & allowed(network, at, seat, later),
                false => 0,
            };
            (first..).zip(open).map(kept).collect()
        };
        let longer = pasts.iter().flat_map(|open| (0..network.width).map(move |seat| (open, seat)));
        pasts = longer.map(|(open, seat)| extend(open, seat)).collect();
    }
    pasts.iter().map(|open| open[layer + 1 - first]).collect()
}

/// A square table of 1 where `holds`, and else 0.
fn indicators(width: usize, holds: impl Fn(usize, usize) -> bool) -> Vec<f64> {
    (0..width * width).map(|at| f64::from(holds(at / width, at % width))).collect()
}

/// The sum of some rows of a table, each with its weight.
#[inline]
fn weighted_sum(
    table: &[f64],
    width: usize,
    rows: impl Iterator<Item = (usize, f64)>,
) -> [f64; MAX_WIDTH] {
    let mut sums = [0.0; MAX_WIDTH];
    for (row, weight) in rows.filter(|&(_, weight)| weight > 0.0) {
        let entries = &table[row * width..][..width];
        sums.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += weight * entry);
    }
    sums
}

/// Scales the heaviest to 1.
fn normalise(weights: &mut [f64]) {
    let heaviest =
        weights.iter().fold(f64::MIN_POSITIVE, |most, &w| if w > most { w } else { most });
    let (factor, least) = (1.0 / heaviest, heaviest * NEGLIGIBLE);
    weights
        .iter_mut()
        .for_each(|weight| *weight = if *weight > least { *weight * factor } else { 0.0 });
}
