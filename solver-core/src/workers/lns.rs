//! Large neighbourhood search (LNS; Shaw, 1998), adaptive after Ropke and Pisinger (2006): keep
//! most of the best solution, and solve the rest exactly. It makes changes too tangled for a local
//! move.

use rand::seq::IndexedRandom;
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
    /// Whether it had to make any decision.
    searched: bool,
    /// Whether it must get rid of one cost, and may incur as much elsewhere.
    is_sideways: bool,
}

/// A solution as cheap as the best.
struct Plateau {
    description: Vec<Lit>,
    /// Its literals that cost something.
    costly: Vec<(Cost, Lit)>,
}

/// Improves the best solution. Each kind of neighbourhood grows when it is searched to the end and
/// shrinks when it is not, and the kinds that pay are drawn more often. When it stalls it also moves
/// costs about at no loss, in search of a place where they can be shed. It proves nothing.
pub struct NeighbourhoodSearch<N> {
    engine: Engine,
    params: LnsParams,
    neighbourhoods: N,
    bandit: Bandit,
    random: Xoshiro256PlusPlus,
    attempt: Option<Attempt>,
    budget: f64,
    known_cutoff: Cost,
    plateau: Option<Plateau>,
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
            plateau: None,
            work: 0.0,
            work_at_last_win: 0.0,
        }
    }

    /// Moves to the solution that the engine has found.
    fn adopt<S>(&mut self) -> S
    where
        N: Neighbourhoods<S>,
    {
        let state = self.engine.state();
        let solution = self.neighbourhoods.decode(state);
        let weighed = state.trail.iter().map(|&lit| (state.weight(lit), lit));
        self.plateau = Some(Plateau {
            description: self.neighbourhoods.kept(&solution, 0, 0.0, 0),
            costly: weighed.filter(|&(weight, _)| weight > 0).collect(),
        });
        solution
    }

    /// The solution that sideways moves have led to, which is at first `best`.
    fn revisit<S>(&mut self, (cost, best): (Cost, &S), turn: &mut Turn<'_, S>) -> Option<S>
    where
        N: Neighbourhoods<S>,
    {
        let described = self.plateau.take().map(|plateau| plateau.description);
        self.engine
            .push_scope(&described.unwrap_or_else(|| self.neighbourhoods.kept(best, 0, 0.0, 0)));
        self.engine.lower_cutoff(cost + 1);
        let answer = turn.search_while(&mut self.engine, &[], |effort, _| effort.conflicts == 0);
        (answer == Answer::Found).then(|| self.adopt())
    }

    fn begin<S>(&mut self, solution: &S) -> Attempt
    where
        N: Neighbourhoods<S>,
    {
        let (kind, share) = self.bandit.draw(self.neighbourhoods.kinds());
        let mut kept = self.neighbourhoods.kept(solution, kind, share, self.random.random());
        let shed = (self.plateau.as_ref())
            .filter(|_| self.random.random_bool(self.params.sideways))
            .and_then(|at| at.costly.choose_weighted(&mut self.random, |cost| cost.0 as f64).ok());
        kept.extend(shed.map(|cost| !cost.1));
        self.engine.push_scope(&kept);
        self.engine.set_saved_phases(&self.neighbourhoods.kept(solution, kind, 0.0, 0));
        Attempt { kind, conflicts: 0, won: false, searched: false, is_sideways: shed.is_some() }
    }

    fn conclude(&mut self, attempt: &Attempt, exhausted: bool) {
        let params = self.params;
        // Most neighbourhoods of a nearly optimal solution miss its few costs, which says little of
        // the size that is right for the others.
        if !attempt.searched && !self.random.random_bool(params.idle_weight) {
            return;
        }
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
        let mut current = None;
        while let Some((cost, best)) = turn.best().filter(|_| turn.spend(500)) {
            // Another worker's better solution leaves no hope in the old one's neighbourhood.
            if self.known_cutoff != turn.cutoff() {
                (self.attempt, self.plateau, current) = (None, None, None);
            }
            let has_stalled = self.work - self.work_at_last_win > self.params.stall;
            if has_stalled && self.attempt.is_none() && current.is_none() {
                current = self.revisit((cost, &*best), turn);
            }
            let mut attempt = self
                .attempt
                .take()
                .unwrap_or_else(|| self.begin(current.as_ref().unwrap_or(&*best)));
            self.engine.lower_cutoff(if attempt.is_sideways { cost + 1 } else { turn.cutoff() });
            let (budget, before) = (self.budget as u64, turn.stats.work);
            let answer = turn.search_while(&mut self.engine, &[], |effort, goes_on| {
                attempt.conflicts += effort.conflicts;
                attempt.searched |= effort.nodes > 0;
                goes_on && attempt.conflicts < budget
            });
            let work = (turn.stats.work - before) as f64;
            self.bandit.charge(attempt.kind, work + 500.0);
            self.work += work;
            let state = self.engine.state();
            if answer == Answer::Found && state.cost() < turn.cutoff() {
                turn.offer(state.cost(), self.neighbourhoods.decode(state));
                (self.plateau, current) = (None, None);
                (attempt.won, attempt.is_sideways) = (true, false);
                self.work_at_last_win = self.work;
            } else if answer == Answer::Found {
                current = Some(self.adopt());
                turn.stats.moves += 1;
            }
            self.known_cutoff = turn.cutoff();
            match answer {
                Answer::Refuted(_) => self.conclude(&attempt, true),
                Answer::Found if attempt.is_sideways => {}
                _ if attempt.conflicts >= budget => self.conclude(&attempt, false),
                _ => self.attempt = Some(attempt),
            }
        }
        // Its claim on the machine fades while it finds nothing.
        let fruitless = self.work - self.work_at_last_win;
        (self.params.share / (1.0 + fruitless / self.params.patience)).max(self.params.least_share)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::portfolio::Portfolio;
    use crate::{IntVar, Model, Options, Parameters};

    const PLACES: usize = 8;

    /// A token on a path, which may step to the next place on either side.
    struct Steps(IntVar, Vec<Lit>);

    impl Neighbourhoods<usize> for Steps {
        fn kinds(&self) -> usize {
            1
        }

        fn kept(&self, &place: &usize, _: usize, share: f64, seed: u64) -> Vec<Lit> {
            let next = if share == 0.0 { place } else { (place + seed as usize % 3).max(1) - 1 };
            (0..PLACES).filter(|&at| at != place && at != next).map(|at| !self.1[at]).collect()
        }

        fn decode(&self, state: &State) -> usize {
            state.domain(self.0).fixed().unwrap()
        }
    }

    #[test]
    fn only_sideways_moves_cross_a_plateau() {
        let mut model = Model::new();
        let token = model.int_var(PLACES);
        let places: Vec<Lit> = (0..PLACES).map(|at| model.equals(token, at)).collect();
        places[..PLACES - 1].iter().for_each(|&lit| model.cost(5, lit));
        for (stall, expected) in [(1e12, (5, 0)), (0.0, (0, PLACES - 1))] {
            let mut parameters = Parameters::default();
            parameters.set("lns.stall", stall).unwrap();
            let engine = Engine::new(&model, &Options::new().parameters(&parameters));
            let search = NeighbourhoodSearch::new(engine, Steps(token, places.clone()), 1);
            let race = Portfolio::new().cost_unit(5).incumbent(5, 0).worker(Box::new(search));
            let (cost, place) = race.deterministic(true).work_limit(2_000_000).run().best.unwrap();
            assert_eq!((cost, *place), expected);
        }
    }
}
