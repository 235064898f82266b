//! Delta evaluation of a timetable (Van Hentenryck and Michel, 2005): every match's slot and crew,
//! and the rules and costs of those. It takes the roster's place in a problem with a timetable,
//! where a referee may work several matches of a round and so no bitboard of rounds will do.
//!
//! Counts follow each change at once. Gaps, spreads, tours and routes wait for [`Bookings::flush`].

mod compile;
mod diary;
mod focus;
mod greedy;
mod links;
mod moves;
mod rules;
mod stale;
#[cfg(test)]
mod tests;

use super::draft::Match;
use super::evaluator::{DeltaEvaluator, Mark, TermId};
use super::rng::Rng;
use super::rules::Scope;
use crate::params::AnnealParams;
use crate::presolve::SlotDomains;
use crate::problem::{Moment, Placed, Problem, Referee, Role, Round, SlotId, Timetable};
use diary::{BookingId, Diary, Seat};
pub(super) use moves::BookingMove;
use rules::{BookingRules, Key, PairRules, Watch};
use stale::{Stale, note};

/// The slot of a match that has none yet.
pub(super) const NO_SLOT: SlotId = SlotId::MAX;

pub(super) struct Bookings<'a> {
    problem: &'a Problem,
    timetable: &'a Timetable,
    domains: SlotDomains,
    diary: Diary,
    rules: BookingRules<'a>,
    /// Whether matches get crews.
    pub staffed: bool,
    /// Whether some match has a choice of slots.
    pub has_choice: bool,
    /// The soft terms that were broken at the last look, and the effort at which the next is due.
    costly: Vec<TermId>,
    next_scan: u64,
    stale: Vec<Stale>,
    moments: Vec<Moment>,
    /// While a schedule is loaded: the best change in cost that a slot has made, and a referee.
    aspirations: [Option<f64>; 2],
    /// Scratch space for the moves.
    seats: Vec<(Seat, Referee)>,
    vacated: Vec<greedy::Vacancy>,
}

/// The bookings, with all that it takes to change them.
pub(super) struct BookingMover<'a, 'b> {
    pub bookings: &'b mut Bookings<'a>,
    pub evaluator: &'b mut DeltaEvaluator,
    pub rng: &'b mut Rng,
    pub params: &'b AnnealParams,
}

impl<'a> Bookings<'a> {
    /// An empty diary. `None` if the rules are too many, or on an interruption.
    pub fn new(
        (problem, timetable): (&'a Problem, &'a Timetable),
        params: &AnnealParams,
        scope: Scope,
        evaluator: &mut DeltaEvaluator,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Box<Self>> {
        let domains = SlotDomains::new(problem, timetable);
        let whole = (problem, timetable, &domains);
        let rules = BookingRules::compile(whole, params, scope, evaluator, interrupted)?;
        let width = domains.crew_sizes.iter().max().map_or(0, |&size| size.min(problem.referees));
        evaluator.effort += (domains.pairs.len() * problem.rounds) as u64;
        Some(Box::new(Self {
            problem,
            timetable,
            diary: Diary::new(problem, timetable.slots.len(), width),
            rules,
            staffed: scope > Scope::Slots && width > 0,
            has_choice: domains.has_choice(),
            domains,
            costly: Vec::new(),
            next_scan: 0,
            stale: Vec::new(),
            moments: Vec::new(),
            aspirations: [None; 2],
            seats: Vec::new(),
            vacated: Vec::new(),
        }))
    }

    pub fn placed(&self, game: Match) -> Placed {
        let booking = self.diary.id(game);
        Placed {
            crew: self.diary.crew(booking).collect(),
            slot: self.diary.slot(booking).unwrap_or(NO_SLOT),
            ..Placed::new(game.round, game.pair())
        }
    }

    #[inline]
    fn domain(&self, booking: BookingId) -> &[SlotId] {
        self.domains.of(self.diary.pair(booking), self.diary.round(booking))
    }

    #[inline]
    fn pair_rules(&self, booking: BookingId) -> &PairRules<'a> {
        let number = self.domains.number(self.diary.pair(booking));
        &self.rules.by_pair[number.expect("the fixture plays only pairs that have a game")]
    }

    #[inline]
    fn role(&self, seat: Seat) -> Option<Role> {
        self.pair_rules(seat.booking).roles.get(seat.place).copied()
    }

    /// Enters a match, without a slot or a crew.
    fn open(&mut self, game: Match, evaluator: &mut DeltaEvaluator) {
        let (booking, number) = (self.diary.id(game), self.domains.number(game.pair()));
        let size = number.filter(|_| self.staffed).map_or(0, |at| self.domains.crew_sizes[at]);
        self.diary.set_guest(booking, Some(game.away), size.min(self.problem.referees));
        evaluator.add(self.rules.unbooked, 1);
        self.count_crewless(booking, 1, evaluator);
    }

    fn close(&mut self, booking: BookingId, evaluator: &mut DeltaEvaluator) {
        self.diary.seats(booking).for_each(|seat| self.assign(seat, None, evaluator));
        self.book(booking, None, evaluator);
        self.count_crewless(booking, -1, evaluator);
        evaluator.add(self.rules.unbooked, -1);
        self.diary.set_guest(booking, None, 0);
    }

    fn count_crewless(&self, booking: BookingId, sign: i64, evaluator: &mut DeltaEvaluator) {
        for &(term, _, limits) in &self.pair_rules(booking).crews {
            evaluator.add(term, sign * limits.min as i64);
        }
    }

    /// Moves a match, with its crew, to another slot.
    fn book(&mut self, booking: BookingId, new: Option<SlotId>, evaluator: &mut DeltaEvaluator) {
        let (old, (home, away)) = (self.diary.slot(booking), self.diary.pair(booking));
        self.diary.set_slot(booking, new);
        for (slot, sign) in [(old, -1), (new, 1)] {
            let Some(slot) = slot else {
                evaluator.add(self.rules.unbooked, sign);
                continue;
            };
            self.rules.by_slot[slot].iter().for_each(|&term| evaluator.add(term, sign));
            let by_team = &self.rules.by_team;
            for watches in [&by_team[home], &by_team[away], &self.pair_rules(booking).games] {
                watches.iter().for_each(|&watch| self.count(watch, slot, sign, evaluator));
            }
            self.link_game(booking, slot, sign, evaluator);
            self.touch(home, slot);
            self.touch(away, slot);
            for seat in self.diary.seats(booking) {
                let Some(referee) = self.diary.referee(seat) else { continue };
                self.count_in_slot((seat, referee), slot, sign, evaluator);
            }
        }
        evaluator.effort += 25;
    }

    /// Gives a place to a referee who has no other in that crew, or to nobody.
    fn assign(&mut self, seat: Seat, new: Option<Referee>, evaluator: &mut DeltaEvaluator) {
        if let Some(old) = self.diary.referee(seat) {
            self.price_duty(seat, old, -1, evaluator);
            self.diary.set_referee(seat, None);
        }
        if let Some(new) = new {
            self.diary.set_referee(seat, Some(new));
            self.price_duty(seat, new, 1, evaluator);
        }
    }

    #[inline]
    fn count(&self, watch: Watch, key: usize, sign: i64, evaluator: &mut DeltaEvaluator) {
        for &set in self.rules.lookups[watch.lookup as usize].sets_of(key) {
            evaluator.add(watch.first + set, sign);
        }
        evaluator.effort += 2;
    }

    #[inline]
    fn count_duty(
        &self,
        seat: Seat,
        referee: Referee,
        (kind, key): (Key, usize),
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        let rules = self.pair_rules(seat.booking);
        let counts =
            |watch: Watch| watch.role.is_none_or(|r| rules.roles.get(seat.place) == Some(&r));
        for &watch in &self.rules.by_referee[referee].duties[kind as usize] {
            if counts(watch) {
                self.count(watch, key, sign, evaluator);
            }
        }
        for shared in rules.duties[kind as usize].iter().filter(|shared| counts(shared.watch)) {
            if let Some(member) = position(shared.referees, referee) {
                let first = shared.watch.first + member as u32 * shared.stride;
                self.count(Watch { first, ..shared.watch }, key, sign, evaluator);
            }
        }
    }

    /// Counts a duty in or out of the rules that depend on its slot.
    #[inline]
    fn count_in_slot(
        &mut self,
        (seat, referee): (Seat, Referee),
        slot: SlotId,
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        self.count_duty(seat, referee, (Key::Slot, slot), sign, evaluator);
        self.link_duty((seat, referee), slot, sign, evaluator);
        self.touch(self.problem.teams + referee, slot);
        for &(spread, term) in &self.rules.by_referee[referee].slot_loads {
            let (load, pair) = (self.rules.spreads[spread].load, self.diary.pair(seat.booking));
            let amount = load.in_slot(referee, pair, slot, self.timetable);
            if amount > 0 && load.role().is_none_or(|role| self.role(seat) == Some(role)) {
                evaluator.add(term, sign * amount);
                note(&mut self.stale, Stale::Spread(spread));
            }
            evaluator.effort += 6;
        }
    }

    /// Counts a duty in or out, while the diary has it.
    fn price_duty(
        &mut self,
        seat: Seat,
        referee: Referee,
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        let Seat { booking, .. } = seat;
        let (round, role) = (self.diary.round(booking), self.role(seat));
        if let Some(slot) = self.diary.slot(booking) {
            self.count_in_slot((seat, referee), slot, sign, evaluator);
        }
        self.count_duty(seat, referee, (Key::Round, round), sign, evaluator);
        let (pair, own) = (self.pair_rules(booking), &self.rules.by_referee[referee]);
        evaluator.charge(sign * pair.costs.get(referee).unwrap_or(&0));
        for &(term, referees, limits) in &pair.crews {
            if position(referees, referee).is_some() {
                let listed = self.diary.crew(booking).filter(|&r| position(referees, r).is_some());
                let with = listed.count();
                let change = limits.violation(with) as i64 - limits.violation(with - 1) as i64;
                evaluator.add(term, sign * change);
            }
        }
        for &(partner, term, apart) in &own.partners {
            match (self.diary.works(partner, booking), apart) {
                (true, true) => evaluator.add(term, -sign),
                (true, false) | (false, true) => evaluator.add(term, sign),
                (false, false) => {}
            }
        }
        for &(term, role, rounds) in &own.rounds_off {
            let [with, without] = [None, Some(seat)]
                .map(|skipped| self.not_off_around(referee, round, (role, rounds), skipped));
            evaluator.add(term, sign * (with - without));
        }
        evaluator.effort +=
            (20 + 4 * pair.crews.len() + own.partners.len() + 20 * own.rounds_off.len()) as u64;
        for &(spread, term) in &own.loads {
            let load = self.rules.spreads[spread].load;
            if load.role().is_none_or(|counted| role == Some(counted)) {
                evaluator.add(term, sign * load.of(referee, self.diary.pair(booking)));
                note(&mut self.stale, Stale::Spread(spread));
            }
        }
        if own.tour.is_some() {
            note(&mut self.stale, Stale::Tour(referee));
        }
    }

    /// The units of a rule on rounds off that involve this round, were `skipped` no duty.
    fn not_off_around(
        &self,
        referee: Referee,
        round: Round,
        (role, rounds): (Option<Role>, usize),
        skipped: Option<Seat>,
    ) -> i64 {
        let works = |round: Round, role: Option<Role>| {
            let counts =
                |&seat: &Seat| Some(seat) != skipped && (role.is_none() || self.role(seat) == role);
            i64::from(self.diary.duties(referee, round).iter().any(counts))
        };
        let later = round + 1..self.problem.rounds.min(round + 1 + rounds);
        let earlier = round.saturating_sub(rounds)..round;
        works(round, role) * later.map(|round| works(round, None)).sum::<i64>()
            + works(round, None) * earlier.map(|round| works(round, role)).sum::<i64>()
    }

    /// Nothing may be stale.
    fn mark(&self, evaluator: &DeltaEvaluator) -> (usize, Mark) {
        (self.diary.mark(), evaluator.mark())
    }

    /// The default mark is the start of the trial.
    pub fn roll_back(&mut self, (changes, mark): (usize, Mark), evaluator: &mut DeltaEvaluator) {
        evaluator.effort += 5 * (self.diary.mark() - changes) as u64;
        self.stale.clear();
        self.diary.roll_back(changes);
        evaluator.roll_back(mark);
    }

    pub fn commit(&mut self) {
        self.diary.commit();
    }
}

/// A referee's place in a sorted list, which is usually everyone.
#[inline]
fn position(referees: &[Referee], referee: Referee) -> Option<usize> {
    match referees.get(referee) {
        Some(&same) if same == referee => Some(referee),
        _ => referees.binary_search(&referee).ok(),
    }
}
