//! From a [`League`] to a [`Problem`], and between their schedules.

mod costs;
mod crews;
mod kinds;
mod rules;
mod season;
mod statement;
mod timed;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::League;
use super::clock::Booking;
use super::requirement::{Absentee, Cell, ResolvedRule};
use crate::Error;
use crate::schedule::{Cost, Milli, Schedule};
use matchday_search::problem::{
    self, Constraint, ConstraintKind, Limits, Load, Placed, Problem, SlotSets, Solution, Spans,
};

/// A league's problem, whose costs are whole numbers as small as they can be.
pub(crate) struct Lowered {
    pub problem: Problem,
    /// What 1 in the problem is worth.
    unit: Milli,
}

impl Lowered {
    /// A cost or a bound of the problem, as the league counts it.
    pub fn cost(&self, cost: problem::Cost) -> Cost {
        Cost(cost.saturating_mul(self.unit))
    }
}

/// A problem being built. Its costs are in thousandths until it is finished.
pub(crate) struct Lowering<'a> {
    league: &'a League,
    problem: Problem,
    whole_season: Spans,
    /// By referee, the hard constraint that holds all the rounds that the referee misses.
    absences: BTreeMap<usize, usize>,
    /// The same for every referee who plays.
    player_sets: OnceCell<SlotSets>,
    /// The places in all crews, where that is settled.
    duties: OnceCell<Option<usize>>,
    /// Whether even loads are left as they are defined, with nothing worked out from their total.
    is_plain: bool,
}

impl League {
    pub(crate) fn lower(&self) -> Result<Lowered, Error> {
        let mut lowering = Lowering::new(self);
        self.requirements.iter().for_each(|each| lowering.require(&each.rule, each.penalty));
        lowering.add_objective();
        lowering.finish()
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        self.schedule_after(solution, &BTreeMap::new())
    }

    /// Where there is a choice, each crew keeps the order that it had `before`, or in the fixture.
    pub(crate) fn schedule_after(
        &self,
        solution: &Solution,
        before: &BTreeMap<Cell, Vec<usize>>,
    ) -> Schedule {
        let mut matches: Vec<&Placed> = solution.matches.iter().collect();
        matches.sort_unstable();
        let appointed = crews::appointments(self);
        Schedule::new(matches.into_iter().map(|placed| {
            let cell = Cell { round: placed.round, home: placed.home, away: placed.away };
            let known = before.get(&cell).or(appointed.get(&cell)).map_or(&[][..], Vec::as_slice);
            let played = match self.roles.is_empty() {
                true => self.named(cell, &crews::in_role_order(self, cell, &placed.crew, known)),
                false => self.named(cell, &placed.crew),
            };
            let booking = match &self.timetable {
                Some(timetable) => timetable.bookings[placed.slot],
                None => self.bookings(cell)[0],
            };
            self.with_booking(played, &booking)
        }))
    }

    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        let matches = self.numbered(schedule)?.into_iter();
        let placed = matches.map(|played| self.placed(played.cell, &played.booking, &played.crew));
        Ok(Solution { matches: placed.collect() })
    }

    /// A time and place that the match is not offered gives way to one that it is.
    pub(crate) fn placed(&self, cell: Cell, booking: &Booking, crew: &[usize]) -> Placed {
        let mut crew = crew.to_vec();
        if self.roles.is_empty() {
            crew.sort_unstable();
        }
        let slot = self.timetable.as_ref().and_then(|timetable| {
            let offered = timetable.slots.offered(cell.pair(), cell.round);
            timetable
                .slot_of(booking)
                .filter(|slot| offered.contains(slot))
                .or(offered.first().copied())
        });
        Placed { crew, slot: slot.unwrap_or(0), ..Placed::new(cell.round, cell.pair()) }
    }
}

impl<'a> Lowering<'a> {
    /// The season's structure, with no rule and no cost.
    pub fn new(league: &'a League) -> Self {
        let (teams, rounds, referees) = (league.teams.len(), league.rounds, league.referees.len());
        let mut lowering = Self {
            league,
            problem: Problem { teams, rounds, referees, ..Problem::default() },
            whole_season: one_span((0..rounds).collect()),
            absences: BTreeMap::new(),
            player_sets: OnceCell::new(),
            duties: OnceCell::new(),
            is_plain: false,
        };
        lowering.add_season();
        lowering.add_timetable();
        lowering
    }

    /// Adds a rule, hard or at a penalty.
    pub fn require(&mut self, rule: &ResolvedRule, penalty: Option<Milli>) {
        if penalty == Some(0) || (penalty.is_none() && self.join_absence(rule)) {
            return;
        }
        for kind in self.kinds(rule, penalty.is_none()) {
            self.add(kind, penalty);
        }
    }

    /// A table of availability has many rows for one referee, and each would list every pair.
    fn join_absence(&mut self, rule: &ResolvedRule) -> bool {
        let (ResolvedRule::Absent { who: Absentee::Referee(referee), when }, None) =
            (rule, &self.league.timetable)
        else {
            return false;
        };
        let [mut whole, partly] = self.league.rounds_missed(when);
        if whole.is_empty() || !partly.is_empty() {
            return false;
        }
        let next = self.problem.constraints.len();
        let position = *self.absences.entry(*referee).or_insert(next);
        if let Some(Constraint { kind: ConstraintKind::Duties { spans, .. }, .. }) =
            self.problem.constraints.get_mut(position)
        {
            whole.extend(&spans[0]);
            whole.sort_unstable();
            whole.dedup();
            *spans = one_span(whole);
        } else {
            let (referees, pairs) = (vec![*referee], self.league.pairs(|_, _| true));
            self.add(
                ConstraintKind::Duties {
                    referees,
                    pairs,
                    spans: one_span(whole),
                    limits: Limits::at_most(0),
                },
                None,
            );
        }
        true
    }

    /// For a problem without costs: drops the referees if nothing binds them and there are enough.
    pub fn leave_out_idle_referees(&mut self) {
        let problem = &mut self.problem;
        let busiest =
            problem.teams / 2 * problem.games.iter().map(|game| game.crew).max().unwrap_or(0);
        if busiest <= problem.referees
            && problem.timetable.is_none()
            && !problem.constraints.iter().any(|c| c.kind.is_about_referees())
        {
            problem.referees = 0;
            problem.games.iter_mut().for_each(|game| game.crew = 0);
        }
    }

    /// The places in all crews, or those of one role, if the lowering may count on their number.
    fn duties(&self, role: Option<usize>) -> Option<usize> {
        if self.is_plain {
            return None;
        }
        if role.is_some() {
            return self.league.duties(role);
        }
        *self.duties.get_or_init(|| match self.problem.skip_cost {
            Some(_) => self.league.duties(None),
            None => Some(self.problem.games.iter().map(|game| game.crew).sum()),
        })
    }

    pub fn add(&mut self, mut kind: ConstraintKind, penalty: Option<Milli>) {
        // Duties that do not divide evenly always leave a spread of 1, which a search is slow to prove.
        if let (
            ConstraintKind::Spread { referees, load: Load::Matches, max: max @ 0 },
            Some(penalty),
        ) = (&mut kind, penalty)
            && referees.len() == self.problem.referees
            && self.duties(None).is_some_and(|duties| !duties.is_multiple_of(referees.len()))
        {
            *max = 1;
            // A sum that saturates is refused as too large when the problem is finished.
            self.problem.costs.constant = self.problem.costs.constant.saturating_add(penalty);
        }
        self.problem.constraints.push(Constraint { kind, penalty });
    }
}

fn one_span(rounds: Vec<usize>) -> Spans {
    Spans::from([rounds])
}
