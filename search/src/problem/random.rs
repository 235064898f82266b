//! Seeded random problems, and exhaustive search over them, for tests.

mod exhaustive;
mod inflate;
mod links;
mod mishaps;
mod rules;
mod timed;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    Constraint, ConstraintKind, Division, Game, Limits, Placed, Problem, Season, Solution, Team,
};
pub(crate) use exhaustive::{each_schedule, exhaustive_optimum};
pub(crate) use inflate::inflated;
pub(crate) use timed::planted_timetable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    /// Up to 6 teams, and small enough for [`exhaustive_optimum`].
    Tiny,
    /// Up to 6 teams in a division.
    Small,
    /// Up to 10 teams in a division.
    Medium,
}

/// A problem of any shape with any constraints and costs. Most have a solution.
pub(crate) fn random_problem(seed: u64, size: Size) -> Problem {
    planted_problem(seed, size).0
}

/// [`random_problem`], and the schedule it was drawn around. That one fits the structure, and
/// usually the hard constraints too.
pub(crate) fn planted_problem(seed: u64, size: Size) -> (Problem, Solution) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    loop {
        let mut draft =
            Draft { rng: &mut rng, problem: Problem::default(), planted: Solution::default() };
        draft.structure(size);
        draft.crews(size);
        draft.options_and_pins(size);
        draft.thin_divisions();
        if size != Size::Tiny || exhaustive::is_quick(&draft.problem) {
            draft.constraints(size);
            draft.costs();
            return (draft.problem, draft.planted);
        }
    }
}

struct Draft<'a> {
    rng: &'a mut Xoshiro256PlusPlus,
    problem: Problem,
    planted: Solution,
}

impl Draft<'_> {
    fn chance(&mut self, probability: f64) -> bool {
        self.rng.random_bool(probability)
    }

    fn below(&mut self, end: usize) -> usize {
        self.rng.random_range(0..end)
    }

    fn structure(&mut self, size: Size) {
        let choices: &[&[usize]] = match size {
            Size::Tiny => &[&[2], &[3], &[3], &[4], &[4], &[4], &[4], &[5], &[6], &[2, 2], &[3, 2]],
            Size::Small => &[&[4], &[5], &[6], &[6], &[4, 3], &[4, 4]],
            Size::Medium => &[&[7], &[8], &[8], &[9], &[10], &[6, 5]],
        };
        let sizes = choices[self.below(choices.len())];
        self.problem.teams = sizes.iter().sum();
        let mut teams: Vec<Team> = (0..self.problem.teams).collect();
        teams.shuffle(self.rng);
        for &count in sizes {
            self.division(teams.split_off(teams.len() - count));
        }
        if self.chance(0.1) {
            // A spare round at the end, perhaps with one more game in it.
            let (round, (home, away)) = (self.problem.rounds, self.pair());
            self.problem.rounds += 1;
            let together = |d: &Division| d.teams.contains(&home) && d.teams.contains(&away);
            if !self.problem.divisions.iter().any(together) {
                let either_venue = self.chance(0.5);
                self.problem.games.push(Game { home, away, either_venue, crew: 0 });
                self.planted.matches.push(Placed::new(round, (home, away)));
            }
        }
    }

    /// Adds a round robin among `teams`, planted by the circle method.
    fn division(&mut self, mut teams: Vec<Team>) {
        let legs = [1, 2, 2, 2, 3][self.below(5)];
        let circle = teams.len().next_multiple_of(2) - 1;
        let length = circle + usize::from(self.chance(0.15));
        let mirrored = legs > 1 && self.chance(0.45);
        let order = self.below(4);
        let image = |position: usize| match order {
            0 => position,
            1 => length - 1 - position,
            2 => (position + 1) % length,
            _ => (position + length - 1) % length,
        };
        let mut division = Division::default();
        let mut positions: Vec<usize> = (0..length).collect();
        let flips: Vec<bool> = (0..circle * circle).map(|_| self.chance(0.5)).collect();
        for leg in 0..legs {
            if leg > 0 && mirrored {
                positions.iter_mut().for_each(|position| *position = image(*position));
                let mirror = |at| ((leg - 1) * length + at, leg * length + image(at));
                division.mirrors.extend((0..length).map(mirror));
            } else {
                positions.shuffle(self.rng);
            }
            for (turn, step) in (0..circle).flat_map(|t| (0..=circle / 2).map(move |s| (t, s))) {
                let other = if step == 0 { circle } else { (turn + circle - step) % circle };
                let Some(&b) = teams.get(other) else { continue };
                let a = teams[(turn + step) % circle];
                let flipped = flips[turn * circle + step] == (leg % 2 == 0);
                let (home, away) = if flipped { (b, a) } else { (a, b) };
                let round = leg * length + positions[turn];
                self.planted.matches.push(Placed::new(round, (home, away)));
            }
        }
        if self.chance(if mirrored { 0.8 } else { 0.5 }) {
            division.phases.extend((0..legs).map(|leg| leg * length..(leg + 1) * length));
            if self.chance(0.15) {
                division.phases.truncate(1);
            }
        }
        if self.chance(0.1) {
            division.mirrors.truncate(length.div_ceil(2));
        }
        teams.sort_unstable();
        self.problem.games.extend(Game::round_robin(&teams, legs, 0));
        self.problem.rounds = self.problem.rounds.max(legs * length);
        if !division.phases.is_empty() || mirrored || self.chance(0.5) {
            self.problem.divisions.push(Division { teams, ..division });
        }
    }

    fn crews(&mut self, size: Size) {
        let largest = [0, 0, 1, 1, 1, 2][self.below(6)];
        if largest == 0 {
            return;
        }
        let teams = self.problem.teams;
        let uneven = self.chance(if size == Size::Tiny { 0.7 } else { 0.2 });
        let sizes: Vec<usize> = (0..teams * teams)
            .map(|_| if uneven { self.below(largest + 1) } else { largest })
            .collect();
        let crew_of = |a: Team, b: Team| sizes[a.min(b) * teams + a.max(b)];
        self.problem.games.iter_mut().for_each(|game| game.crew = crew_of(game.home, game.away));
        let mut demand = vec![0; self.problem.rounds];
        self.planted.matches.iter().for_each(|m| demand[m.round] += crew_of(m.home, m.away));
        let spare = self.below(if size == Size::Tiny { 2 } else { 4 });
        self.problem.referees = (demand.into_iter().max().unwrap_or(0) + spare).max(1);
        for round in 0..self.problem.rounds {
            let mut free: Vec<usize> = (0..self.problem.referees).collect();
            free.shuffle(self.rng);
            for placed in self.planted.matches.iter_mut().filter(|m| m.round == round) {
                placed.crew = free.split_off(free.len() - crew_of(placed.home, placed.away));
                placed.crew.sort_unstable();
            }
        }
    }

    /// Perhaps makes the games optional, and perhaps decides some matches and their referees.
    fn options_and_pins(&mut self, size: Size) {
        let free_form = self.problem.divisions.iter().all(|division| division.phases.is_empty());
        if self.chance(if free_form { 0.25 } else { 0.03 }) {
            self.problem.skip_cost = Some(self.rng.random_range(0..12));
            if self.problem.divisions.is_empty() && self.problem.rounds > 2 {
                let rounds = self.problem.rounds - self.below(3);
                self.problem.rounds = rounds;
                self.planted.matches.retain(|placed| placed.round < rounds);
            }
        }
        let crowded = size == Size::Tiny && self.problem.games.len() > 6;
        if !self.chance(if crowded { 0.7 } else { 0.15 }) {
            return;
        }
        let share = [0.1, 0.3, 0.6, 1.0][self.below(4)];
        for placed in self.planted.matches.clone() {
            if !self.chance(share) {
                continue;
            }
            let (pairs, limits) = (vec![placed.pair()], Limits::at_least(1));
            let spans: super::Spans = [vec![placed.round]].into();
            if !placed.crew.is_empty() && self.chance(0.2) {
                let (referees, pairs, spans) = (placed.crew, pairs.clone(), spans.clone());
                let kind = ConstraintKind::Duties { referees, pairs, spans, limits };
                self.problem.constraints.push(Constraint { kind, penalty: None });
            }
            let kind = ConstraintKind::Matches { pairs, spans, limits };
            self.problem.constraints.push(Constraint { kind, penalty: None });
        }
    }

    fn constraints(&mut self, size: Size) {
        let count = self.below(if size == Size::Tiny { 7 } else { 14 });
        let reckless = self.chance(0.3);
        for _ in 0..count {
            let (family, hard) = (self.below(self.kinds()), self.chance(0.5));
            let penalty = *[0, 1, 1, 2, 3, 5, 10].choose(self.rng).expect("a list with entries");
            for _ in 0..8 {
                let kind = self.kind(family);
                let season = Season::new(&self.problem, &self.planted).expect("no clashes");
                if !hard || reckless || season.violation(&kind) == 0 {
                    let penalty = (!hard).then_some(penalty);
                    self.problem.constraints.push(Constraint { kind, penalty });
                    break;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_schedules_fit_the_structure() {
        for (seed, size) in (0..150).zip([Size::Tiny, Size::Small, Size::Medium].iter().cycle()) {
            let (mut problem, planted) = planted_problem(seed, *size);
            problem.constraints.clear();
            assert!(problem.evaluate(&planted).is_some(), "seed {seed}");
        }
    }

    #[test]
    fn exhaustive_search_matches_or_beats_the_planted_schedule() {
        let mut infeasible = 0;
        for seed in 0..100 {
            let (problem, planted) = planted_problem(seed, Size::Tiny);
            let optimum = exhaustive_optimum(&problem);
            if let Some(cost) = problem.evaluate(&planted) {
                assert!(optimum.is_some_and(|optimum| optimum <= cost), "seed {seed}");
            }
            infeasible += usize::from(optimum.is_none());
        }
        assert!((3..30).contains(&infeasible), "{infeasible} of 100 are infeasible");
    }
}
