//! Random timetables, and random constraints on them.

use std::sync::Arc;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Draft, Size, exhaustive};
use crate::problem::{
    Constraint, ConstraintKind, Cost, Gap, Limits, Moment, Offer, Problem, Role, Round, Season,
    Slot, SlotId, SlotSets, Solution, Timetable, Who,
};

const ROLES: usize = 2;
/// The sites that are no team's.
pub(super) const OTHER_SITES: usize = 2;

/// As [`super::planted_problem`], with a timetable.
pub(crate) fn planted_timetable(seed: u64, size: Size) -> (Problem, Solution) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    // Drawn first, since a problem with few schedules would otherwise seldom have these.
    let (has_crews, has_choice) = (rng.random_bool(0.7), rng.random_bool(0.65));
    let (has_catch_ups, is_mixed) = (rng.random_bool(0.3), rng.random_bool(0.5));
    let least_teams = if rng.random_bool(0.7) { 4 } else { 2 };
    loop {
        let mut draft =
            Draft { rng: &mut rng, problem: Problem::default(), planted: Solution::default() };
        draft.structure(size);
        let catch_ups = if has_catch_ups { draft.catch_up_rounds() } else { Vec::new() };
        draft.crews(size);
        if (draft.problem.referees > 0) != has_crews || draft.problem.teams < least_teams {
            continue;
        }
        draft.options_and_pins(size);
        draft.thin_divisions();
        draft.timetable(has_choice, is_mixed, &catch_ups);
        if size != Size::Tiny || exhaustive::is_quick(&draft.problem) {
            if draft.chance(0.6) {
                draft.constraints(size);
            }
            draft.timed_constraints(size);
            draft.stand_in();
            draft.routes();
            if draft.chance(0.6) {
                draft.costs();
            }
            let is_single = draft.problem.duties_per_round() == 1;
            draft.problem.costs.referee_tour.take_if(|_| !is_single);
            return (draft.problem, draft.planted);
        }
    }
}

impl Draft<'_> {
    /// If it `is_mixed`, slots differ in their lengths and sites.
    fn timetable(&mut self, has_choice: bool, is_mixed: bool, catch_ups: &[Round]) {
        let (teams, rounds) = (self.problem.teams, self.problem.rounds);
        let duties_per_round = [1, 1, 2, Limits::UNBOUNDED][self.below(4)];
        let mut timetable = Timetable { duties_per_round, ..Timetable::default() };
        let (rounds_a_day, is_plain) = ([1, 1, 2, 3][self.below(4)], self.chance(0.3));
        for round in 0..rounds {
            let is_idle = self.planted.matches.iter().all(|placed| placed.round != round);
            if is_idle && self.chance(0.5) {
                continue;
            }
            for _ in 0..1 + self.below(teams / 2 + 1) {
                let day =
                    (round / rounds_a_day + usize::from(!is_plain && self.chance(0.2))) as i64;
                let hour = round % rounds_a_day + if is_plain { 0 } else { self.below(3) };
                let start = Some(60 * hour as Cost).filter(|_| is_plain || self.chance(0.9));
                let ground = if is_plain { 0 } else { self.below(2) };
                let minutes = if is_mixed { [20, 50, 50, 130][self.below(4)] } else { 50 };
                let site = (is_mixed && self.chance(0.5)).then(|| self.below(teams + OTHER_SITES));
                let moment = Moment { day, start, ground, minutes };
                timetable.slots.push(Slot { round, moment, site });
            }
        }
        let has_roles = self.chance(0.6);
        let roles: Vec<Role> = (0..2).filter(|_| has_roles).map(|_| self.below(ROLES)).collect();
        let by_host = self.chance(0.5);
        for _ in 0..if by_host { teams } else { 1 } {
            let slots = (0..rounds).map(|round| match catch_ups.contains(&round) {
                true => Vec::new(),
                false => self.offered(&timetable, round, has_choice),
            });
            timetable.offers.push(Offer { slots: slots.collect(), roles: roles.clone() });
        }
        let offer = |at: usize| if by_host { (at / teams) as u32 } else { 0 };
        timetable.offer_of = (0..teams * teams).map(offer).collect();
        // Some pairs are offered a catch-up round, and some lose a usual one.
        let usual = Vec::from_iter((0..self.below(3)).map(|_| self.below(rounds)));
        for &round in catch_ups.iter().chain(catch_ups).chain(&usual) {
            let (pair, mut slots) = (self.pair(), self.offered(&timetable, round, has_choice));
            slots.retain(|_| catch_ups.contains(&round));
            timetable.exceptions.insert((pair, round), slots);
        }
        for at in 0..self.planted.matches.len() {
            let (pair, round) = (self.planted.matches[at].pair(), self.planted.matches[at].round);
            while timetable.offered(pair, round).is_empty() || self.chance(0.03) {
                let slots = self.offered(&timetable, round, has_choice);
                timetable.exceptions.insert((pair, round), slots);
            }
            // Different slots where there are enough, so that rules against sharing often hold.
            let mut slots = timetable.offered(pair, round).to_vec();
            slots.shuffle(self.rng);
            let is_free =
                |&&slot: &&SlotId| self.planted.matches[..at].iter().all(|m| m.slot != slot);
            self.planted.matches[at].slot = *slots.iter().find(is_free).unwrap_or(&slots[0]);
        }
        self.problem.timetable = Some(Arc::new(timetable));
        if duties_per_round > 1 && self.problem.referees > 0 {
            self.fewer_referees();
        }
    }

    fn offered(&mut self, timetable: &Timetable, round: usize, has_choice: bool) -> Vec<SlotId> {
        let mut slots: Vec<SlotId> = timetable.slots_in(round).collect();
        slots.shuffle(self.rng);
        let most = if has_choice { [1, 2, 9][self.below(3)] } else { 1 };
        slots.truncate(if self.chance(0.04) { 0 } else { most });
        slots.sort_unstable();
        slots
    }

    /// Plants crews in which a referee works several matches of a round, unless some are decided.
    fn fewer_referees(&mut self) {
        if self.problem.constraints.iter().any(|c| c.kind.is_about_referees()) {
            return;
        }
        let largest = self.problem.games.iter().map(|game| game.crew).max().unwrap_or(0);
        let referees = self.problem.referees.div_ceil(2).max(largest) + self.below(2);
        for round in 0..self.problem.rounds {
            let mut next = self.below(referees);
            for placed in self.planted.matches.iter_mut().filter(|m| m.round == round) {
                for member in &mut placed.crew {
                    (*member, next) = (next % referees, next + 1);
                }
            }
        }
        self.problem.referees = referees;
    }

    fn timed_constraints(&mut self, size: Size) {
        let count = 1 + self.below(if size == Size::Tiny { 5 } else { 12 });
        if self.chance(0.2) {
            let (teams, referees) = (0..self.problem.teams, 0..self.problem.referees);
            let everyone = [Who::Teams(teams.collect()), Who::Referees(referees.collect(), None)];
            let (who, limits) = (everyone[self.below(2)].clone(), Limits::at_most(0));
            let kind = ConstraintKind::Gaps { who, gap: Gap::Minutes, limits };
            self.problem.constraints.push(Constraint { kind, penalty: Some(1) });
        }
        let (reckless, counts_only) = (self.chance(0.25), self.chance(0.3));
        for _ in 0..count {
            let families = if counts_only {
                8
            } else if self.problem.referees < 2 {
                10
            } else {
                15
            };
            let family = Some(self.below(families)).filter(|_| self.chance(0.75));
            let hard = self.chance(0.6);
            let penalty = *[0, 1, 1, 2, 3, 5, 10].choose(self.rng).expect("a list with entries");
            for _ in 0..8 {
                let kind = match family {
                    Some(family) => self.timed_kind(family),
                    None => self.links(),
                };
                let season = Season::new(&self.problem, &self.planted).expect("no clashes");
                if !hard || reckless || season.violation(&kind) == 0 {
                    let penalty = (!hard).then_some(penalty);
                    self.problem.constraints.push(Constraint { kind, penalty });
                    break;
                }
            }
        }
    }

    fn timed_kind(&mut self, family: usize) -> ConstraintKind {
        let (referees, limits) = (self.problem.referees, self.limits());
        let slots = |who, sets, limits| ConstraintKind::Slots { who, pairs: None, sets, limits };
        match family {
            0 => slots(Who::Anyone, self.sets_by(0), Limits::at_most(1)),
            1 if referees > 0 => {
                // The last referee may be a stand-in, who can be in two places at once.
                let who = Who::Referees((0..referees - self.below(2)).collect(), None);
                slots(who, self.sets_by(1), Limits::at_most(1))
            }
            2 if referees > 0 => {
                let who = Who::Referees(vec![self.below(referees)], Some(self.below(ROLES)));
                slots(who, self.sets_by(4), Limits::at_most(0))
            }
            3 if !self.planted.matches.is_empty() => {
                let kept = self.planted.matches.choose(self.rng).expect("a match");
                let (pairs, sets) = (Some(vec![kept.pair()]), [vec![kept.slot]].into());
                ConstraintKind::Slots { who: Who::Anyone, pairs, sets, limits: Limits::at_least(1) }
            }
            1..8 => {
                let (who, way) = (self.who(true), self.below(8));
                let (pairs, sets) = (self.chance(0.4).then(|| self.pairs()), self.sets_by(way));
                ConstraintKind::Slots { who, pairs, sets, limits }
            }
            8 | 9 => {
                let minutes = [0, 20, 80][self.below(3)];
                let gaps = [
                    Gap::Shorter(minutes),
                    Gap::AtLeast(minutes),
                    Gap::Minutes,
                    Gap::Move,
                    Gap::QuickMove(minutes),
                ];
                let limits = if self.chance(0.6) { Limits::at_most(0) } else { limits };
                ConstraintKind::Gaps { who: self.who(false), gap: gaps[self.below(5)], limits }
            }
            10 | 11 => {
                let twos = (0..referees).flat_map(|a| (a + 1..referees).map(move |b| [a, b]));
                let twos: Vec<_> = twos.collect();
                let referees = self.subset(twos.len()).into_iter().map(|at| twos[at]).collect();
                ConstraintKind::Partners { referees, apart: self.chance(0.3), limits }
            }
            12 => ConstraintKind::RoundsOff {
                referees: self.subset(referees),
                role: self.role(),
                rounds: 1 + self.below(2),
            },
            _ => {
                let load = self.load();
                let max = self.rng.random_range(0..3);
                ConstraintKind::Spread { referees: self.subset(referees), load, max }
            }
        }
    }

    pub(super) fn role(&mut self) -> Option<Role> {
        self.chance(0.5).then(|| self.below(ROLES))
    }

    fn who(&mut self, any_kind: bool) -> Who {
        let Problem { teams, referees, .. } = self.problem;
        match self.below(7) {
            0 if any_kind => Who::Anyone,
            1 if any_kind && referees > 0 => Who::Player(self.below(referees), self.below(teams)),
            2..5 if referees > 0 => {
                Who::Referees(self.subset(referees), self.role().filter(|_| any_kind))
            }
            _ => Who::Teams(self.subset(teams)),
        }
    }

    /// The slots one by one, by time, by day, by start, all together, or else at random.
    pub(super) fn sets_by(&mut self, way: usize) -> SlotSets {
        let slots = self.problem.timetable.as_ref().expect("a timetable").slots.clone();
        let key = |at: SlotId| match (way, slots[at].moment) {
            (0, _) => (at as i64, None),
            (1, Moment { day, start, .. }) => (day, start),
            (2, Moment { day, .. }) => (day, None),
            (3, Moment { start, .. }) => (0, start),
            _ => (0, None),
        };
        if way > 4 {
            return (0..way - 4).map(|_| self.subset(slots.len())).collect();
        }
        let firsts = (0..slots.len()).filter(|&at| (0..at).all(|other| key(other) != key(at)));
        firsts
            .map(|first| (first..slots.len()).filter(|&at| key(at) == key(first)).collect())
            .collect()
    }
}
