//! The worker: first a valid fixture, then valid crews, then ever longer cooling cycles.

use matchday_core::portfolio::{Turn, Worker};

use super::dice::Dice;
use super::rules::Scope;
use super::state::State;
use super::walk::Walk;
use super::weights::Climate;
use crate::problem::{Cost, Problem, Solution};

pub(super) struct Annealer<'a, const W: usize> {
    problem: &'a Problem,
    seed: u64,
    lane: usize,
    search: Option<Search<'a, W>>,
}

struct Search<'a, const W: usize> {
    scope: Scope,
    walk: Walk<'a, W>,
    cycles: usize,
    began: u64,
    length: u64,
    /// The elapsed share at which the last cycle began.
    last_from: Option<f64>,
    hot: f64,
    cold: f64,
    typical: f64,
    born: (u64, f64),
    logged: f64,
}

fn between(from: f64, to: f64, progress: f64) -> f64 {
    from * libm::pow(to / from, progress.clamp(0.0, 1.0))
}

impl<'a, const W: usize> Annealer<'a, W> {
    pub fn new(problem: &'a Problem, seed: u64, lane: usize) -> Self {
        Self { problem, seed, lane, search: None }
    }

    fn enter(
        &mut self,
        scope: Scope,
        start: Option<&Solution>,
        turn: &mut Turn<'_, Solution>,
    ) -> Option<()> {
        self.search = None;
        let interrupted = || turn.interrupted();
        let dice = Dice::new(self.seed, 3 * self.lane + scope as usize);
        let mut walk = Walk::new(State::new(self.problem, scope, dice, &interrupted)?);
        let (mut typical, mut least) = (1.0, 1.0);
        if let (Some(start), Scope::Everything) = (start, scope) {
            walk.state.load(start, &interrupted);
            let changes = walk.sample_changes();
            if !changes.is_empty() {
                typical = changes.iter().sum::<f64>() / changes.len() as f64;
                least = changes[changes.len() / 20];
            }
        }
        walk.mix.set_slack(3.0 * typical);
        let (hot, cold) = (typical * knob!("HOT", 0.3), least * knob!("COLD", 0.12));
        if knob!("LOG", 0.0) > 0.0 {
            eprintln!(
                "enter {scope:?} at {:.3} typical {typical:.1} least {least} terms {} hard {}",
                turn.elapsed_share(),
                walk.state.ledger.size(),
                walk.state.ledger.hard.len()
            );
        }
        let length = (self.problem.games.len() as f64 * knob!("FIRST", 10000.0)) as u64 + 100_000;
        let mut search = Search {
            scope,
            walk,
            cycles: self.lane,
            began: 0,
            length,
            last_from: None,
            hot,
            cold,
            typical,
            born: (0, turn.elapsed_share()),
            logged: 0.0,
        };
        search.restart(start, turn);
        turn.spend(search.walk.state.ledger.effort / 3);
        self.search = Some(search);
        Some(())
    }

    fn advance(&mut self, turn: &mut Turn<'_, Solution>) -> Option<bool> {
        let scope = self.search.as_ref().map(|search| search.scope);
        if let Some((_, best)) = turn.best().filter(|_| scope != Some(Scope::Everything)) {
            if knob!("FINDONLY", 0.0) > 0.0 {
                return None;
            }
            self.enter(Scope::Everything, Some(&best), turn)?;
        } else if scope.is_none() {
            self.enter(Scope::Fixture, None, turn)?;
        }
        let search = self.search.as_mut()?;
        let before = search.walk.state.ledger.effort;
        search.run(turn);
        turn.stats.moves += std::mem::take(&mut search.walk.moves);
        let goes_on = turn.spend((search.walk.state.ledger.effort - before) / 3);
        if let Some(solution) = search.walk.found.take() {
            if search.scope == Scope::Everything {
                turn.offer(search.walk.record, solution);
            } else if let Some(cost) = self.problem.evaluate(&solution) {
                turn.offer(cost, solution);
            } else {
                (search.scope == Scope::Fixture).then_some(())?;
                self.enter(Scope::Hard, Some(&solution), turn)?;
            }
        }
        Some(goes_on)
    }
}

impl<const W: usize> Search<'_, W> {
    fn restart(&mut self, start: Option<&Solution>, turn: &Turn<'_, Solution>) {
        let (state, interrupted) = (&mut self.walk.state, || turn.interrupted());
        match start {
            Some(start) => state.load(start, &interrupted),
            None => {
                let fresh = state.fresh(knob!("CIRCLE", 0.0) > 0.0, &interrupted);
                state.load(&fresh, &interrupted);
            }
        }
        self.began = state.ledger.effort;
        self.walk.record = Cost::MAX;
        self.walk.weights.base = [self.hot * knob!("BASE0", 5.0); 2];
        self.walk.keep_if_best();
    }

    fn run(&mut self, turn: &Turn<'_, Solution>) {
        let effort = self.walk.state.ledger.effort;
        let share = turn.elapsed_share();
        let progress = match self.last_from {
            Some(from) => (share - from) / (0.995 - from),
            None => (effort - self.began) as f64 / self.length as f64,
        };
        if progress >= 1.0 && self.last_from.is_none() {
            if knob!("LOG", 0.0) > 0.0 {
                eprintln!(
                    "cycle {} at {share:.3} len {} ms record {} broken {}",
                    self.cycles,
                    self.length / 1_000_000,
                    self.walk.record,
                    self.walk.state.ledger.broken.len()
                );
            }
            self.cycles += 1;
            self.length *= 3;
            self.logged = 0.0;
            if share > self.born.1 {
                let left = effort as f64 * (1.0 - share) / (share - self.born.1);
                if left < 3.0 * self.length as f64 {
                    self.last_from = Some(share);
                }
            }
            match turn.best() {
                Some(_) if knob!("FRESH", 0.0) > 0.0 => self.restart(None, turn),
 Some((_, best)) => self.restart(Some(&best), turn),
                None if self.scope == Scope::Fixture && knob!("RESTART", 0.0) > 0.0 => {
                    self.restart(None, turn)
                }
                None => self.began = effort,
            }
            return;
        }
        let climate = if self.scope == Scope::Everything {
            let temperature = between(self.hot, self.cold, progress);
            let tolerance = between(knob!("TOL0", 3.0), knob!("TOL1", 0.3), progress);
            Climate {
                temperature,
                lightest: temperature * knob!("LIGHT", 2.0),
                heaviest: self.typical * knob!("HEAVY", 5.0),
                tolerance,
                boost: knob!("BOOST", 0.02),
            }
        } else {
            let base = between(knob!("H0", 4.0), knob!("H1", 8.0), progress);
            Climate {
                temperature: 1.0,
                lightest: base,
                heaviest: base,
                tolerance: 0.0,
                boost: knob!("HBOOST", 0.02),
            }
        };
        if knob!("LOG", 0.0) > 1.0 && self.last_from.is_some() && progress >= self.logged {
            self.logged += 0.0999;
            let l = &self.walk.state.ledger;
            eprintln!(
                "  p {progress:.2} T {:.2} base {:.1?} cost {} broken {} (ref {}) units {} record {}",
                climate.temperature,
                self.walk.weights.base,
                l.cost,
                l.broken.len(),
                l.broken
                    .iter()
                    .filter(|&&t| l.source(t).tier == super::ledger::Tier::Crews)
                    .count(),
                l.broken.iter().map(|&t| l.units(t)).sum::<i64>(),
                self.walk.record.min(999999999)
            );
            if knob!("LOG", 0.0) > 2.0 && (0.49..0.55).contains(&progress) {
                self.walk.mix.dump();
            }
        }
        self.walk.epoch(climate, knob!("EPOCH", 30000.0) as u64);
    }
}

impl<const W: usize> Worker<Solution> for Annealer<'_, W> {
    fn name(&self) -> &str {
        "annealing"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        loop {
            match self.advance(turn) {
                Some(true) => {}
                Some(false) => return 1.0,
                None => return 0.0,
            }
        }
    }
}
