//! Dives along the linear relaxation, in the whole problem and then in neighbourhoods of what that
//! finds. Among those are RINS (Danna, Rothberg and Le Pape, 2005), which frees what the relaxation
//! disagrees with, and crossover (Rothberg, 2007). Their local optima are deep, so a search that
//! stalls starts afresh.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use super::Neighbourhoods;
use super::bandit::Bandit;
use crate::params::DiveParams;
use crate::portfolio::{Turn, Worker};
use crate::{Answer, Cost, Engine, Lit};

/// A search of the whole problem, or of one neighbourhood.
struct Attempt {
    kind: Option<usize>,
    conflicts_left: u64,
    won: bool,
}

/// Finds and improves solutions with an engine that [dives](crate::Guidance::Dive).
pub struct DivingSearch<S, N> {
    engine: Engine,
    params: DiveParams,
    neighbourhoods: N,
    bandit: Bandit,
    random: Xoshiro256PlusPlus,
    /// The solution that it is improving.
    current: Option<(Cost, Arc<S>)>,
    attempt: Option<Attempt>,
    /// Attempts since the last improvement, and how many are allowed.
    failures: f64,
    patience: f64,
    /// Until its first fresh start it follows the best solution, whoever finds it.
    is_independent: bool,
    is_crossing: bool,
}

impl<S, N: Neighbourhoods<S>> DivingSearch<S, N> {
    /// Searches with `engine`, in `neighbourhoods` and its own.
    pub fn new(engine: Engine, neighbourhoods: N, seed: u64) -> Self {
        let (params, bandit) = (engine.params().dives, Bandit::new(engine.params().lns));
        Self {
            engine,
            params,
            neighbourhoods,
            bandit,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            current: None,
            attempt: None,
            failures: 0.0,
            patience: params.patience,
            is_independent: false,
            is_crossing: false,
        }
    }

    fn describe(&self, solution: &S) -> Vec<Lit> {
        self.neighbourhoods.kept(solution, 0, 0.0, 0)
    }

    fn begin(&mut self, best: Option<(Cost, Arc<S>)>) -> Attempt {
        let long = Attempt { kind: None, conflicts_left: self.params.long_conflicts, won: false };
        let Some((cost, current)) = self.current.clone() else {
            self.engine.push_scope(&[]);
            return long;
        };
        let whole = self.describe(&current);
        if self.failures >= self.patience {
            let best = best.map_or(current, |best| best.1);
            let shared: FxHashSet<Lit> = self.describe(&best).into_iter().collect();
            let kept: Vec<Lit> = whole.into_iter().filter(|lit| shared.contains(lit)).collect();
            self.engine.push_scope(&kept);
            self.engine.lower_cutoff(cost);
            self.is_crossing = true;
            return long;
        }
        let kinds = self.neighbourhoods.kinds();
        let (kind, share) = self.bandit.draw(kinds + 1);
        let kept = match kind < kinds {
            true => self.neighbourhoods.kept(&current, kind, share, self.random.random()),
            false => self.most_agreed(&whole, share),
        };
        self.engine.push_scope(&kept);
        self.engine.set_saved_phases(&whole);
        self.engine.lower_cutoff(cost);
        Attempt { kind: Some(kind), conflicts_left: self.params.conflicts, won: false }
    }

    /// All of `lits` but the `share` that the relaxation likes least, give or take some noise.
    fn most_agreed(&mut self, lits: &[Lit], share: f64) -> Vec<Lit> {
        let (mut kept, mut ranked) = (Vec::new(), Vec::new());
        for &lit in lits {
            let noise = (self.params.noise * self.random.random::<f64>()) as f32;
            match self.engine.linear.as_ref().and_then(|linear| linear.root_value(lit)) {
                Some(value) => ranked.push((value + noise, lit)),
                None => kept.push(lit),
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let freed = (share * ranked.len() as f64) as usize;
        kept.extend(ranked[freed..].iter().map(|entry| entry.1));
        kept
    }

    fn conclude(&mut self, attempt: &Attempt, exhausted: bool, best: Option<(Cost, Arc<S>)>) {
        self.failures = if attempt.won { 0.0 } else { self.failures + 1.0 };
        if let Some(kind) = attempt.kind {
            self.bandit.conclude(kind, attempt.won, exhausted);
        } else if std::mem::take(&mut self.is_crossing) && !attempt.won {
            (self.current, self.failures) = (None, 0.0);
            self.patience *= self.params.growth;
            self.is_independent = true;
        } else if self.current.is_none() {
            // Where the rules are too tight for a dive, it improves what others find.
            (self.current, self.failures) = (best, 0.0);
        }
    }
}

impl<S: Send + Sync, N: Neighbourhoods<S>> Worker<S> for DivingSearch<S, N> {
    fn name(&self) -> &str {
        "dives"
    }

    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64 {
        while turn.spend(500) {
            let cost = self.current.as_ref().map(|current| current.0);
            if !self.is_independent && turn.best().is_some_and(|best| Some(best.0) < cost) {
                (self.current, self.attempt, self.failures) = (turn.best(), None, 0.0);
                self.is_crossing = false;
            }
            let mut attempt = self.attempt.take().unwrap_or_else(|| self.begin(turn.best()));
            let before = turn.stats.work;
            let answer = turn.search_while(&mut self.engine, &[], |effort, goes_on| {
                attempt.conflicts_left = attempt.conflicts_left.saturating_sub(effort.conflicts);
                goes_on && attempt.conflicts_left > 0
            });
            if let Some(kind) = attempt.kind {
                self.bandit.charge(kind, (turn.stats.work - before) as f64);
            }
            if answer == Answer::Found {
                let (state, parts) = (self.engine.state(), &self.neighbourhoods);
                let cost = state.cost();
                turn.offer(cost, parts.decode(state));
                self.current = Some((cost, Arc::new(parts.decode(state))));
                attempt.won = true;
            }
            match answer {
                Answer::Refuted(_) => self.conclude(&attempt, true, turn.best()),
                Answer::Found => self.conclude(&attempt, false, turn.best()),
                _ if attempt.conflicts_left == 0 => self.conclude(&attempt, false, turn.best()),
                _ => self.attempt = Some(attempt),
            }
        }
        1.0
    }
}
