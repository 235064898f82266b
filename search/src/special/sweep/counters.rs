//! The complementary slackness terms of the Lagrangian bound: the limits that no single team's
//! diagram holds, counted as the rounds go by.
//!
//! The edges' costs already include each limit's price. What is counted here is the rest: the true
//! penalty less the priced one, which is never negative.

use matchday_core::Cost;
use matchday_core::relaxation::LagrangianDual;

use crate::diagrams::{Label, TeamDecomposition, bounds_of, is_sum_over_teams};
use crate::problem::{Constraint, ConstraintKind, Limits, Problem, Round, Team, Venue};
use crate::relaxation::FixtureRelaxation;

/// The first counts are not counters: they hold each team's last venue, when breaks are counted.
const NO_GAME_YET: i16 = -1;

struct Counter {
    min: Cost,
    max: Cost,
    penalty: Option<Cost>,
    price: Cost,
}

/// A counter in one round of its life, with the most that later rounds can take off it and add.
#[derive(Clone, Copy)]
struct Live {
    counter: usize,
    later: (Cost, Cost),
    closes: bool,
}

pub(super) struct Counters {
    teams: usize,
    counts_breaks: bool,
    counters: Vec<Counter>,
    /// By round, team and label: the counters that it adds to. The labels for a venue alone stand
    /// for a break there.
    hits: Vec<Vec<(u32, i16)>>,
    live: Vec<Vec<Live>>,
}

/// Each limit on the breaks of several teams together in one span. The relaxation knows none of them.
fn joint_breaks(
    problem: &Problem,
) -> impl Iterator<Item = (&[Team], Venue, &[Round], Limits, Option<Cost>)> {
    let of_constraint = problem.constraints.iter().filter_map(|Constraint { kind, penalty }| {
        let ConstraintKind::Breaks { teams, venue, spans, limits } = kind else { return None };
        let each = spans.iter().map(|span| (&teams[..], *venue, &span[..], *limits, *penalty));
        (teams.len() > 1 && !is_sum_over_teams(kind)).then_some(each)
    });
    of_constraint.flatten()
}

/// The most that the counters can add to the relaxation's own costs and penalties.
pub(crate) fn most_break_penalties(problem: &Problem) -> Cost {
    let penalties = joint_breaks(problem).map(|(teams, _, span, limits, penalty)| {
        penalty.unwrap_or(0).saturating_mul((limits.min + teams.len() * span.len()) as Cost)
    });
    penalties.fold(0, Cost::saturating_add)
}

impl Counter {
    fn rebate(&self) -> Cost {
        self.price * if self.price > 0 { self.max } else { self.min }
    }

    /// The least that it can cost, if it ends between `low` and `high`.
    #[inline]
    fn least(&self, low: Cost, high: Cost) -> Option<Cost> {
        let ideal = if self.price > 0 { self.max } else { self.min };
        let count = ideal.clamp(low, high);
        let units = (self.min - count).max(0) + (count - self.max).max(0);
        if self.min > self.max && low < high {
            return Some(0);
        }
        let penalty = if units == 0 { 0 } else { self.penalty?.saturating_mul(units) };
        Some(penalty.saturating_sub(self.price * count - self.rebate()))
    }
}

impl Counters {
    /// Also returns what the prices take off the bound.
    pub fn new(
        problem: &Problem,
        decomposition: &TeamDecomposition,
        relaxation: &FixtureRelaxation,
        prices: &LagrangianDual,
    ) -> (Self, Cost) {
        let (teams, rounds) = (problem.teams, problem.rounds);
        let hits = vec![Vec::new(); rounds * teams * Label::count(teams)];
        let mut this = Self {
            teams,
            counts_breaks: false,
            counters: Vec::new(),
            hits,
            live: vec![Vec::new(); rounds],
        };
        let counter =
            |(min, max): (Option<Cost>, Option<Cost>), penalty: Option<Cost>, price| Counter {
                min: min.unwrap_or(i16::MIN.into()),
                max: max.unwrap_or(i16::MAX.into()),
                penalty: penalty.map(|penalty| penalty.saturating_mul(prices.scale())),
                price,
            };
        for (coupling, &row) in decomposition.coupling_rows.iter().zip(&relaxation.rows) {
            this.add(
                counter(coupling.limits, coupling.penalty, prices.multiplier(row)),
                &coupling.terms,
            );
        }
        for (teams, venue, span, limits, penalty) in joint_breaks(problem) {
            let venues = [false, true]
                .into_iter()
                .filter(|&at_home| venue.covers(at_home))
                .map(Label::venue);
            let cells = teams.iter().flat_map(|&team| span.iter().map(move |&round| (team, round)));
            let terms: Vec<_> = cells
                .flat_map(|(team, round)| venues.clone().map(move |label| (team, round, label, 1)))
                .collect();
            this.add(counter(bounds_of(limits), penalty, 0), &terms);
            this.counts_breaks = true;
        }
        let rebates = this.counters.iter().map(Counter::rebate).sum();
        (this, rebates)
    }

    fn place(&self, round: usize, team: usize, label: Label) -> usize {
        (round * self.teams + team) * Label::count(self.teams) + label.0 as usize
    }

    fn add(&mut self, counter: Counter, terms: &[(usize, usize, Label, i32)]) {
        let number = self.counters.len();
        self.counters.push(counter);
        // By round and team, the most that its one game can take off the count, and add to it.
        let mut reach = vec![vec![(0, 0); self.teams]; self.live.len()];
        for &(team, round, label, weight) in terms {
            let place = self.place(round, team, label);
            self.hits[place].push(((self.teams + number) as u32, weight as i16));
            let (down, up) = &mut reach[round][team];
            (*down, *up) = (Cost::from(weight).min(*down), Cost::from(weight).max(*up));
        }
        let rounds = terms.iter().map(|term| term.1);
        let (first, last) = (rounds.clone().min().unwrap_or(0), rounds.max().unwrap_or(0));
        let mut later = (0, 0);
        for round in (first..=last).rev() {
            self.live[round].push(Live { counter: number, later, closes: round == last });
            later =
                reach[round].iter().fold(later, |sum, reach| (sum.0 + reach.0, sum.1 + reach.1));
        }
    }

    pub fn fresh(&self) -> Vec<i16> {
        let counters = self.counters.len();
        if counters == 0 {
            Vec::new()
        } else {
            [vec![NO_GAME_YET; self.teams], vec![0; counters]].concat()
        }
    }

    pub fn work(&self, round: usize) -> u64 {
        (self.live[round].len() / 2 + self.counters.len() / 64) as u64
    }

    /// Counts a round. Returns the cost of the counters that close with it, and the least that those
    /// still open will cost; or `None` if a hard limit is out of reach.
    #[inline]
    pub fn advance(&self, round: usize, labels: &[u8], counts: &mut [i16]) -> Option<(Cost, Cost)> {
        if self.counters.is_empty() {
            return Some((0, 0));
        }
        for (team, label) in labels.iter().map(|&label| Label(label.into())).enumerate() {
            let venue = label.at_home().filter(|_| self.counts_breaks);
            let repeated = venue.filter(|&at_home| {
                std::mem::replace(&mut counts[team], at_home.into()) == i16::from(at_home)
            });
            for label in [label].into_iter().chain(repeated.map(Label::venue)) {
                for &(counter, weight) in &self.hits[self.place(round, team, label)] {
                    counts[counter as usize] += weight;
                }
            }
        }
        let mut costs: [Cost; 2] = [0, 0];
        for live in &self.live[round] {
            let count = Cost::from(counts[self.teams + live.counter]);
            let least =
                self.counters[live.counter].least(count + live.later.0, count + live.later.1)?;
            costs[usize::from(!live.closes)] =
                costs[usize::from(!live.closes)].saturating_add(least);
        }
        Some(costs.into())
    }

    /// Appends all that the rounds from `round` on can tell about the counts so far.
    #[inline]
    pub fn write_state(&self, round: usize, counts: &[i16], key: &mut Vec<u16>) {
        if self.counts_breaks {
            key.extend(counts[..self.teams].iter().map(|&venue| venue as u16));
        }
        let open = self.live[round - 1].iter().filter(|live| !live.closes);
        key.extend(open.map(|live| counts[self.teams + live.counter] as u16));
    }
}
