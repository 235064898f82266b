//! Relaxation by kind: sorts the referees' rules by how the search for tours can keep them.
//!
//! Hard rules that hold for every referee alike become clashes and quotas, and are kept while
//! searching. The rest of what concerns one referee at a time is left to [`RefereeAssignment`].
//! What ties referees together, such as an even spread, is relaxed, and only checked in the end.

use crate::params::WindowParams;
use rustc_hash::FxHashMap;

use super::assignment::{DutyCount, RefereeAssignment};
use super::network::Seat;
use crate::problem::{
    Constraint, ConstraintKind, Cost, Limits, Load, Pair, Placed, Problem, Referee, Round,
};

/// The referees' rules, as far as they have been read. A seat is known by its place in `seats`.
pub(super) struct Rules<'a> {
    width: usize,
    pub seats: Vec<Seat>,
    rounds: Vec<Round>,
    by_pair: FxHashMap<Pair, Vec<usize>>,
    pub quotas: Vec<Limits>,
    pub assignment: RefereeAssignment<'a>,
    pub impossible: bool,
    pub relaxed: bool,
    size: usize,
    params: WindowParams,
}

impl<'a> Rules<'a> {
    pub fn new(problem: &Problem, seats: &[&Placed], params: WindowParams) -> Self {
        let width = problem.referees;
        let mut assignment = RefereeAssignment::new(width, seats.len());
        let mut by_pair: FxHashMap<Pair, Vec<usize>> = FxHashMap::default();
        for (seat, game) in seats.iter().enumerate() {
            by_pair.entry(game.pair()).or_default().push(seat);
            for (referee, &cost) in
                problem.costs.duties.get(&game.pair()).into_iter().flatten().enumerate()
            {
                assignment.charge(seat, referee, Some(cost), 1);
            }
        }
        Self {
            seats: seats.iter().map(|game| Seat { host: game.home, ..Seat::default() }).collect(),
            rounds: seats.iter().map(|game| game.round).collect(),
            quotas: Vec::new(),
            impossible: false,
            relaxed: false,
            size: 0,
            params,
            width,
            by_pair,
            assignment,
        }
    }

    fn seats_of(&self, pairs: &[Pair]) -> Vec<usize> {
        let seats = pairs.iter().filter_map(|pair| self.by_pair.get(pair)).flatten();
        let mut seats: Vec<usize> = seats.copied().collect();
        seats.sort_unstable();
        seats
    }

    /// `None` once the rules are too large.
    pub fn add(
        &mut self,
        constraint: &'a Constraint,
        crews: &FxHashMap<Pair, usize>,
    ) -> Option<()> {
        let penalty = constraint.penalty;
        match &constraint.kind {
            ConstraintKind::Duties { referees, pairs, spans, limits } => {
                let seats = self.seats_of(pairs);
                for span in spans.iter() {
                    let in_round = |&round: &Round| {
                        let before = |round| seats.partition_point(|&at| self.rounds[at] < round);
                        &seats[before(round)..before(round + 1)]
                    };
                    let seats: Vec<usize> = span.iter().flat_map(in_round).copied().collect();
                    self.size += seats.len() + span.len();
                    (self.size <= self.params.rule_size).then_some(())?;
                    self.count(DutyCount { seats, referees, limits: *limits, penalty });
                }
            }
            ConstraintKind::DutiesAt { referees, matches, max } => {
                let mut seats = Vec::new();
                for &(pair, round) in matches {
                    seats.extend(
                        self.seats_of(&[pair]).into_iter().filter(|&at| self.rounds[at] == round),
                    );
                }
                seats.sort_unstable();
                self.size += seats.len() + matches.len();
                (self.size <= self.params.rule_size).then_some(())?;
                self.count(DutyCount { seats, referees, limits: Limits::at_most(*max), penalty });
            }
            ConstraintKind::Crew { pairs, referees, limits } => {
                for pair in pairs.iter().filter(|pair| crews.contains_key(pair)) {
                    self.crew(*pair, crews[pair], referees, *limits, penalty);
                }
            }
            // Everyone works in every layer.
            ConstraintKind::Spread { load: Load::Matches, max: 0.., .. } => {}
            _ => self.relaxed = true,
        }
        Some(())
    }

    /// A limit on a crew falls on single seats if each further member changes it by as much.
    fn crew(
        &mut self,
        pair: Pair,
        crew: usize,
        among: &[Referee],
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        if crew == 0 || (crew > 1 && (limits.min, limits.max) != (0, 0)) {
            self.relaxed |= limits.min > 0 || limits.max < crew;
            return;
        }
        for seat in self.seats_of(&[pair]) {
            for referee in 0..self.width {
                let units = limits.violation(among.contains(&referee).into());
                self.assignment.charge(seat, referee, penalty, units);
            }
        }
    }

    fn count(&mut self, duty_count: DutyCount<'a>) {
        let (width, DutyCount { seats, limits, .. }) = (self.width, &duty_count);
        let layers = seats.chunk_by(|a, b| a / width == b / width).count();
        if limits.min == 0 && limits.max >= layers {
            return;
        } else if duty_count.penalty.is_some() || duty_count.referees.len() < width {
            return self.assignment.count(duty_count);
        } else if !(width * limits.min..=width * limits.max).contains(&seats.len()) {
            self.impossible = true;
            return;
        }
        if limits.max == 1 {
            // If the minimum is 1 too, there are just enough seats to give each tour one.
            self.clash(seats);
        } else if self.quotas.len() < self.params.quotas {
            seats.iter().for_each(|&seat| self.seats[seat].quotas.push(self.quotas.len()));
            self.quotas.push(*limits);
        } else {
            self.assignment.count(duty_count);
        }
    }

    fn clash(&mut self, seats: &[usize]) {
        for (position, &seat) in seats.iter().enumerate() {
            let clashes = &mut self.seats[seat].clashes;
            for later in &seats[position..] {
                if let Some(ahead) = (later / self.width - seat / self.width).checked_sub(1) {
                    clashes.resize(clashes.len().max(ahead + 1), 0);
                    clashes[ahead] |= 1 << (later % self.width);
                }
            }
        }
    }
}
