//! Iterative widening, and large neighbourhood search (Shaw, 1998) by beams: the worker that finds
//! tours. It runs ever wider beams over the whole network, and in between, beams that deal out the
//! seats of a few tours afresh.

use std::sync::Arc;

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{Cost, INFINITE};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::beam::{Beam, BeamSettings};
use super::network::{Network, Tours};
use super::problem::TourProblem;
use crate::problem::Solution;

pub(super) struct Improver<'a> {
    shape: Arc<TourProblem<'a>>,
    rng: Xoshiro256PlusPlus,
    attempt: Option<Attempt<'a>>,
    /// It may miss minimums.
    current: Option<Tours>,
    /// The cost of the best solution seen, whoever found it.
    seen: Cost,
    /// The size of the next beam over the whole network.
    size: usize,
    /// The urgency of the beam over the whole network that did best, and its value.
    urgency: (Cost, Cost),
    /// The work left for re-dealing before the next such beam.
    credit: i64,
    /// The last beam over the whole network found nothing.
    ran_aground: bool,
    work: u64,
    work_at_last_gain: u64,
}

struct Attempt<'a> {
    beam: Beam,
    settings: BeamSettings,
    part: Option<Part<'a>>,
}

/// The few tours that are dealt afresh.
struct Part<'a> {
    tours: Vec<usize>,
    network: Network<'a>,
    /// By layer, the seats of the whole network that its own stand for.
    origins: Vec<Vec<usize>>,
}

impl<'a> Improver<'a> {
    pub fn new(shape: Arc<TourProblem<'a>>, seed: u64) -> Self {
        Self {
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            attempt: None,
            current: None,
            seen: INFINITE,
            size: shape.params.beam.first_size,
            urgency: (shape.network.scale / 4 + 1, INFINITE),
            credit: 0,
            ran_aground: false,
            work: 0,
            work_at_last_gain: 0,
            shape,
        }
    }

    fn value(&self, network: &Network, tours: &[Vec<usize>]) -> Cost {
        let miss = self.shape.params.beam.miss * self.shape.network.scale;
        let value =
            |tour: &Vec<usize>| network.travel(tour) + miss * network.violation(tour) as Cost;
        tours.iter().map(value).sum()
    }

    fn begin(&mut self) -> Attempt<'a> {
        let (network, params) = (&self.shape.network, self.shape.params.beam);
        let miss = params.miss * network.scale;
        let Some(current) = self.current.as_ref().filter(|_| self.credit > 0 && network.width > 2)
        else {
            let urgency = self.urgency.0
                * self.rng.random_range(params.least_urgency..params.most_urgency)
                / 100
                + 1;
            // Keeping clear of crowded positions costs travel, but gets through tight rules.
            let crowding = network.scale
                * self.rng.random_range(0..params.crowding + 1)
                * Cost::from(self.ran_aground);
            let settings =
                BeamSettings { size: self.size, urgency: urgency.min(miss), miss, crowding };
            self.size = (self.size * params.growth_percent / 100)
                .min(Beam::largest(network, params.megabytes))
                .max(1);
            return Attempt { beam: Beam::new(network, settings, params), settings, part: None };
        };
        let mut chosen: Vec<usize> = (0..network.width).collect();
        chosen.shuffle(&mut self.rng);
        let count =
            self.rng.random_range(3..=(network.width as u32 - 1).clamp(3, params.redealt_tours))
                as usize;
        if let Some(at) = chosen.iter().position(|&tour| network.violation(&current[tour]) > 0) {
            chosen.swap(0, at);
        }
        chosen.truncate(count);
        let tours: Vec<&[usize]> = chosen.iter().map(|&tour| &current[tour][..]).collect();
        let (restricted, origins) = network.restrict(&tours);
        let size = (4 << count).min(self.size);
        let urgency = network.scale >> self.rng.random_range(1..7);
        let settings = BeamSettings { size, urgency, miss, crowding: 0 };
        let beam = Beam::new(&restricted, settings, params);
        Attempt { beam, settings, part: Some(Part { tours: chosen, network: restricted, origins }) }
    }

    fn finish(&mut self, attempt: &Attempt<'a>, turn: &mut Turn<'_, Solution>) {
        let (whole, candidates) = (&self.shape.network, self.shape.params.beam.candidates);
        let network = attempt.part.as_ref().map_or(whole, |part| &part.network);
        turn.stats.work += (network.seats.len() * (candidates + 20)) as u64;
        let results = attempt.beam.results(network).take(candidates);
        let best = results.min_by_key(|tours| self.value(network, tours));
        if attempt.part.is_none() {
            self.ran_aground = best.is_none();
        }
        let Some(mut tours) = best else {
            return;
        };
        if let (Some(Part { tours: chosen, origins, .. }), Some(current)) =
            (&attempt.part, &self.current)
        {
            let dealt = std::mem::replace(&mut tours, current.clone());
            for (&tour, seats) in chosen.iter().zip(dealt) {
                tours[tour] = origins.iter().zip(seats).map(|(layer, seat)| layer[seat]).collect();
            }
        }
        let value = self.value(whole, &tours);
        if attempt.part.is_none() && value < self.urgency.1 {
            self.urgency = (attempt.settings.urgency, value);
        }
        self.shape.offer(&tours, turn);
        self.keep_if_no_worse(tours);
    }

    fn keep_if_no_worse(&mut self, tours: Tours) {
        let value = |tours: &Tours| self.value(&self.shape.network, tours);
        if self.current.as_ref().is_none_or(|current| value(&tours) <= value(current)) {
            self.current = Some(tours);
        }
    }
}

impl Worker<Solution> for Improver<'_> {
    fn name(&self) -> &str {
        "tour-beam"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let (shape, cutoff) = (self.shape.clone(), turn.cutoff());
        while turn.spend(0) {
            let before = turn.stats.work;
            let mut attempt = self.attempt.take().unwrap_or_else(|| {
                if let Some((cost, best)) = turn.best().filter(|(cost, _)| *cost < self.seen) {
                    self.seen = cost;
                    self.keep_if_no_worse(shape.tours_of(&best));
                }
                self.begin()
            });
            let network = attempt.part.as_ref().map_or(&shape.network, |part| &part.network);
            let mut going = true;
            while going && turn.spend(1) {
                going = attempt.beam.step(network, &mut turn.stats);
            }
            if !going {
                self.finish(&attempt, turn);
            }
            let spent = (turn.stats.work - before) as i64;
            self.credit += if attempt.part.is_some() { -spent } else { spent };
            self.attempt = going.then_some(attempt);
        }
        self.work += turn.stats.work;
        if turn.cutoff() < cutoff {
            self.work_at_last_gain = self.work;
        }
        let params = &shape.params.beam;
        if shape.network.width > params.provable_width {
            params.wide_share
        } else if self.work < params.patience * self.work_at_last_gain + params.grace {
            params.gaining_share
        } else {
            params.least_share
        }
    }
}
