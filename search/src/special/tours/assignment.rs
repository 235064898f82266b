//! The linear assignment problem (Kuhn, 1955), from tours to referees. Tours are searched without
//! names, which removes the referees' symmetry, and this gives each to the referee who suits it.

use matchday_core::{Cost, INFINITE};

use super::matchings::{Links, Matchings, Seats, all_seats, members};
use super::network::Tours;
use crate::problem::{Limits, Referee};

/// A limit on how many of some seats each of some referees takes.
pub(super) struct DutyCount<'a> {
    /// Sorted, and numbered through all layers.
    pub seats: Vec<usize>,
    pub referees: &'a [Referee],
    pub limits: Limits,
    pub penalty: Option<Cost>,
}

pub(super) struct RefereeAssignment<'a> {
    width: usize,
    /// By seat and referee.
    costs: Vec<Cost>,
    /// By seat, the referees who may take it.
    able: Vec<Seats>,
    duty_counts: Vec<DutyCount<'a>>,
    /// What every assignment costs, whatever the tours.
    pub floor: Cost,
}

impl<'a> RefereeAssignment<'a> {
    pub fn new(width: usize, seats: usize) -> Self {
        let (costs, able) = (vec![0; seats * width], vec![all_seats(width); seats]);
        Self { width, costs, able, duty_counts: Vec::new(), floor: 0 }
    }

    /// The referee breaks a rule by this many units in this seat.
    pub fn charge(&mut self, seat: usize, referee: Referee, penalty: Option<Cost>, units: usize) {
        match penalty {
            Some(penalty) => self.costs[seat * self.width + referee] += penalty * units as Cost,
            None => self.able[seat] &= !(Seats::from(units > 0) << referee),
        }
    }

    pub fn count(&mut self, duty_count: DutyCount<'a>) {
        if duty_count.limits != Limits::at_most(0) {
            return self.duty_counts.push(duty_count);
        }
        for &seat in &duty_count.seats {
            duty_count
                .referees
                .iter()
                .for_each(|&referee| self.charge(seat, referee, duty_count.penalty, 1));
        }
    }

    /// Moves each seat's least cost to the floor, once all rules are in.
    pub fn settle(&mut self) {
        for (costs, &able) in self.costs.chunks_mut(self.width).zip(&self.able) {
            let least = members(able).map(|referee| costs[referee]).min().unwrap_or(0);
            costs.iter_mut().for_each(|cost| *cost -= least);
            self.floor += least;
        }
    }

    /// Whether any referee suits any tour.
    pub fn is_indifferent(&self) -> bool {
        self.duty_counts.is_empty()
            && self.costs.iter().all(|&cost| cost == 0)
            && self.able.iter().all(|&able| able == all_seats(self.width))
    }

    /// The work of one assignment.
    pub fn work(&self) -> u64 {
        let duty_count = |duty_count: &DutyCount| {
            duty_count.seats.len() + self.width * duty_count.referees.len()
        };
        (self.costs.len() + self.duty_counts.iter().map(duty_count).sum::<usize>()) as u64 / 8
    }

    /// Each tour's referee, and the cost above the floor.
    pub fn cheapest(&self, tours: &Tours) -> Option<(Links, Cost)> {
        let width = self.width;
        let (mut matchings, mut costs) = (Matchings::new(width), vec![0; width * width]);
        matchings.allowed.fill(all_seats(width));
        let mut owners = vec![0; self.able.len()];
        for (tour, seats) in tours.iter().enumerate() {
            for seat in seats.iter().enumerate().map(|(layer, seat)| layer * width + seat) {
                owners[seat] = tour;
                matchings.allowed[tour] &= self.able[seat];
                (0..width).for_each(|r| costs[tour * width + r] += self.costs[seat * width + r]);
            }
        }
        for duty_count in &self.duty_counts {
            let mut counts = vec![0; width];
            duty_count.seats.iter().for_each(|&seat| counts[owners[seat]] += 1);
            let units = counts.iter().map(|&count| duty_count.limits.violation(count) as Cost);
            for (tour, units) in units.enumerate().filter(|&(_, units)| units > 0) {
                for &referee in duty_count.referees {
                    match duty_count.penalty {
                        Some(penalty) => costs[tour * width + referee] += penalty * units,
                        None => matchings.allowed[tour] &= !(1 << referee),
                    }
                }
            }
        }
        matchings.cheapest(&costs, INFINITE).map(|cost| (matchings.links, cost))
    }
}
