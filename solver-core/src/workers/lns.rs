//! Large neighbourhood search (LNS; Shaw, 1998), adaptive after Ropke and Pisinger (2006): keep
//! most of the best solution, and solve the rest exactly. It makes changes too tangled for a local
//! move.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::bandit::Bandit;
use crate::params::LnsParams;
use crate::portfolio::{Turn, Worker};
use crate::{Answer, Cost, Engine, INFINITE, Lit, State};

/// A problem's ways of freeing a part of a solution.
pub trait Neighbourhoods<S>: Send {
    /// How many kinds of neighbourhood there are.
    fn kinds(&self) -> usize;

    /// The literals to keep when about `share` (0 to 1) of `solution` is freed, in the way numbered
    /// `kind`. With a share of 0 they describe all of it.
    fn kept(&self, solution: &S, kind: usize, share: f64, seed: u64) -> Vec<Lit>;

    /// Reads a solution off a state in which everything is decided.
    fn decode(&self, state: &State) -> S;
}

struct Attempt {
    kind: usize,
    conflicts: u64,
    won: bool,
}

/// Improves the best solution. Each kind of neighbourhood grows when it is searched to the end and
/// shrinks when it is not, and the kinds that pay are drawn more often. It proves nothing.
pub struct NeighbourhoodSearch<N> {
    engine: Engine,
    params: LnsParams,
    neighbourhoods: N,
    bandit: Bandit,
    random: Xoshiro256PlusPlus,
    attempt: Option<Attempt>,
    budget: f64,
    known_cutoff: Cost,
    work: f64,
    work_at_last_win: f64,
}

impl<N> NeighbourhoodSearch<N> {
    /// Searches `neighbourhoods` with `engine`.
    pub fn new(engine: Engine, neighbourhoods: N, seed: u64) -> Self {
        let params = engine.params().lns;
        Self {
            engine,
            params,
            neighbourhoods,
            bandit: Bandit::new(params),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            attempt: None,
            budget: params.first_conflicts,
            known_cutoff: INFINITE,
            work: 0.0,
            work_at_last_win: 0.0,
        }
    }

    fn begin<S>(&mut self, best: &S) -> Attempt
    where
        N: Neighbourhoods<S>,
    {
        let (kind, share) = self.bandit.draw(self.neighbourhoods.kinds());
        let kept = self.neighbourhoods.kept(best, kind, share, self.random.random());
        self.engine.push_scope(&kept);
        self.engine.set_saved_phases(&self.neighbourhoods.kept(best, kind, 0.0, 0));
        Attempt { kind, conflicts: 0, won: false }
    }

    fn conclude(&mut self, attempt: &Attempt, exhausted: bool) {
        let params = self.params;
        self.bandit.conclude(attempt.kind, attempt.won, exhausted);
        self.budget = if attempt.won {
            (self.budget * params.conflict_cut).max(params.first_conflicts)
        } else {
            self.budget * params.conflict_growth
        };
    }
}

impl<S, N: Neighbourhoods<S>> Worker<S> for NeighbourhoodSearch<N> {
    fn name(&self) -> &str {
        "neighbourhoods"
    }

    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64 {
        while let Some((_, best)) = turn.best().filter(|_| turn.spend(500)) {
            // Another worker's better solution leaves no hope in the old one's neighbourhood.
            let ongoing = self.attempt.take().filter(|_| self.known_cutoff == turn.cutoff());
            let mut attempt = ongoing.unwrap_or_else(|| self.begin(&*best));
            self.engine.lower_cutoff(turn.cutoff());
            let (budget, before) = (self.budget as u64, turn.stats.work);
            let answer = turn.search_while(&mut self.engine, &[], |effort, goes_on| {
                attempt.conflicts += effort.conflicts;
                goes_on && attempt.conflicts < budget
            });
            let work = (turn.stats.work - before) as f64;
            self.bandit.charge(attempt.kind, work + 500.0);
            self.work += work;
            if answer == Answer::Found {
                turn.offer(
                    self.engine.state().cost(),
                    self.neighbourhoods.decode(self.engine.state()),
                );
                (attempt.won, self.work_at_last_win) = (true, self.work);
            }
            self.known_cutoff = turn.cutoff();
            match answer {
                Answer::Refuted(_) => self.conclude(&attempt, true),
                _ if attempt.conflicts >= budget => self.conclude(&attempt, false),
                _ => self.attempt = Some(attempt),
            }
        }
        // Its claim on the machine fades while it finds nothing.
        let fruitless = self.work - self.work_at_last_win;
        (self.params.share / (1.0 + fruitless / self.params.patience)).max(self.params.least_share)
    }
}
