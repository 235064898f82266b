//! From a [`League`] to a [`Problem`], and between their schedules.
//!
//! The problem's rounds are the timetable's turns. A count is stated on turns wherever it can be,
//! and the problem gets the timetable only if something needs it.

mod aims;
mod clashes;
mod costs;
mod counts;
mod crews;
mod kinds;
mod people;
mod referee_rules;
mod rules;
mod scale;
mod season;
mod statement;
mod team_rules;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::League;
use super::clock::{Booking, Stamp, Timetable};
use super::requirement::{Cell, ResolvedRule};
use crate::Error;
use crate::schedule::{Cost, Milli, Schedule};
use matchday_search::problem::{
    self, Constraint, ConstraintKind, Load, Pair, Placed, Problem, SlotSets, Solution, Spans,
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
    timetable: &'a Timetable,
    problem: Problem,
    whole_season: Spans,
    all_pairs: OnceCell<Vec<Pair>>,
    /// By referee, the hard constraint that holds all the turns that the referee misses.
    absences: BTreeMap<usize, usize>,
    /// The same for every referee who plays.
    player_sets: OnceCell<(SlotSets, matchday_search::problem::Links)>,
    /// The places in all crews, where that is settled.
    duties: OnceCell<Option<usize>>,
    /// Whether even loads are left as they are defined, with nothing worked out from their total.
    is_plain: bool,
}

/// A match of a solution. Each `None` in its crew is an open place.
pub(crate) struct Solved {
    pub cell: Cell,
    pub booking: Booking,
    pub crew: Vec<Option<usize>>,
}

impl League {
    pub(crate) fn lower(&self) -> Result<Lowered, Error> {
        self.prepare()?;
        Lowering::whole(self).finish()
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        let written = |Solved { cell, booking, crew }: Solved| {
            let lost = booking.is_postponed().then(|| self.day_called_off(cell)).flatten();
            let stamp = Stamp { postponements: self.postponements(cell), lost, ..Stamp::default() };
            self.stamped(self.named(cell, &booking, &crew), &booking, stamp)
        };
        let mut matches =
            Vec::from_iter(self.solved(solution, &BTreeMap::new()).into_iter().map(written));
        self.identify(&mut matches);
        self.record_calendar(&mut matches);
        Schedule::new(matches)
    }

    /// In order of their cells. Where there is a choice, each crew keeps the order that it had
    /// `before`, or in the fixture.
    pub(crate) fn solved(
        &self,
        solution: &Solution,
        before: &BTreeMap<Cell, Vec<usize>>,
    ) -> Vec<Solved> {
        let appointed = crews::appointments(self);
        let solved = |placed: &Placed| {
            let booking = self.timetable().bookings[self.slot_of(placed)];
            let cell = Cell { round: booking.round, home: placed.home, away: placed.away };
            let known = before.get(&cell).or(appointed.get(&cell)).map_or(&[][..], Vec::as_slice);
            let crew = match self.roles.is_empty() {
                true => crews::in_role_order(self, cell, &placed.crew, known),
                false => placed.crew.clone(),
            };
            let is_real = |&referee: &usize| referee < self.referees.len();
            Solved {
                cell,
                booking,
                crew: crew.into_iter().map(|one| Some(one).filter(is_real)).collect(),
            }
        };
        let mut matches = Vec::from_iter(solution.matches.iter().map(solved));
        matches.sort_unstable_by_key(|solved| solved.cell);
        matches
    }

    /// A problem that did not need the timetable leaves the slot unsaid.
    fn slot_of(&self, placed: &Placed) -> usize {
        let timetable = self.timetable();
        if timetable.is_settled {
            timetable.slots.offered(placed.pair(), placed.round)[0]
        } else {
            placed.slot
        }
    }

    /// The solution with every slot, as any problem of this league takes it.
    pub(crate) fn slotted(&self, solution: &Solution) -> Solution {
        let slotted = |placed: &Placed| Placed { slot: self.slot_of(placed), ..placed.clone() };
        Solution { matches: solution.matches.iter().map(slotted).collect() }
    }

    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        self.prepare()?;
        let schedule = &*self.in_present_rounds(schedule);
        let matches = self.numbered(schedule)?.into_iter();
        let placed =
            matches.filter_map(|played| self.placed(played.cell, &played.booking, &played.crew));
        Ok(Solution { matches: placed.collect() })
    }

    /// A time and place that the match is not offered gives way to one that it is, if it has any.
    pub(crate) fn placed(&self, cell: Cell, booking: &Booking, crew: &[usize]) -> Option<Placed> {
        let (timetable, mut crew) = (self.timetable(), crew.to_vec());
        if self.roles.is_empty() {
            crew.sort_unstable();
        }
        let offered = timetable.slots_of(cell);
        let own = timetable.slot_of(booking).filter(|slot| offered.contains(slot));
        let slot = own.or(offered.first().copied())?;
        Some(Placed { crew, slot, ..Placed::new(timetable.turn_of(slot), cell.pair()) })
    }
}

impl<'a> Lowering<'a> {
    /// The season's structure, with no rule and no cost.
    pub fn new(league: &'a League) -> Self {
        let timetable = league.timetable();
        let (teams, rounds) = (league.teams.len(), timetable.turns.len());
        let referees = league.referees.len() + league.vacancies.places * league.vacancies.each;
        let mut lowering = Self {
            league,
            timetable,
            problem: Problem { teams, rounds, referees, ..Problem::default() },
            whole_season: one_span((0..rounds).collect()),
            all_pairs: OnceCell::new(),
            absences: BTreeMap::new(),
            player_sets: OnceCell::new(),
            duties: OnceCell::new(),
            is_plain: false,
        };
        lowering.add_season();
        lowering.add_clashes();
        lowering.add_vacancies();
        lowering
    }

    /// With all the league's rules and costs.
    pub fn whole(league: &'a League) -> Self {
        let mut lowering = Self::new(league);
        league.requirements.iter().for_each(|each| lowering.require(&each.rule, each.penalty));
        lowering.add_objective();
        lowering
    }

    /// Adds a rule, hard or at a penalty.
    pub fn require(&mut self, rule: &ResolvedRule, penalty: Option<Milli>) {
        if penalty == Some(0) || (penalty.is_none() && self.join_absence(rule)) {
            return;
        }
        if let ResolvedRule::Aim(aim) = rule {
            for (kind, weight) in
                self.aim(aim).into_iter().filter(|own| kinds::can_be_broken(&own.0))
            {
                self.add(kind, penalty.map(|penalty| penalty.saturating_mul(weight)));
            }
        }
        for kind in self.kinds(rule, penalty.is_none()) {
            self.add(kind, penalty);
        }
    }

    /// For a problem without costs: drops the referees if nothing binds them and there are enough.
    pub fn leave_out_idle_referees(&mut self) {
        let is_timed = self.needs_timetable();
        let problem = &mut self.problem;
        let busiest =
            problem.teams / 2 * problem.games.iter().map(|game| game.crew).max().unwrap_or(0);
        if busiest <= problem.referees
            && !is_timed
            && !problem.constraints.iter().any(|c| c.kind.is_about_referees())
        {
            problem.referees = 0;
            problem.games.iter_mut().for_each(|game| game.crew = 0);
        }
    }

    fn needs_timetable(&self) -> bool {
        !self.timetable.is_settled
            || (self.duties_per_turn() > 1 && self.league.has_crews())
            || !self.league.roles.is_empty()
            || self.problem.constraints.iter().any(|constraint| constraint.kind.needs_timetable())
    }

    /// A played round may have had more than the league allows.
    fn duties_per_turn(&self) -> usize {
        if self.league.forgives_past {
            self.league.teams.len() / 2
        } else {
            self.league.duties_per_round
        }
    }

    pub fn finish(mut self) -> Result<Lowered, Error> {
        if self.needs_timetable() {
            let (slots, duties_per_round) = (&self.timetable.slots, self.duties_per_turn());
            self.problem.timetable = Some(match slots.duties_per_round == duties_per_round {
                true => slots.clone(),
                false => problem::Timetable { duties_per_round, ..(**slots).clone() }.into(),
            });
        }
        Lowered::new(self.problem)
    }

    fn all_pairs(&self) -> &[Pair] {
        self.all_pairs.get_or_init(|| self.league.pairs(|_, _| true))
    }

    fn all_referees(&self) -> Vec<usize> {
        (0..self.league.referees.len()).collect()
    }

    /// The places in all crews, or those of one role, if the lowering may count on their number.
    fn duties(&self, role: Option<usize>) -> Option<usize> {
        if self.is_plain || self.problem.referees > self.league.referees.len() {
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

    fn add_all(&mut self, kinds: impl IntoIterator<Item = ConstraintKind>, penalty: Option<Milli>) {
        kinds.into_iter().filter(kinds::can_be_broken).for_each(|kind| self.add(kind, penalty));
    }
}

fn one_span(rounds: Vec<usize>) -> Spans {
    Spans::from([rounds])
}
