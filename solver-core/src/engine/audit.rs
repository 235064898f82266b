//! Testing against brute force, as in Gecode's one harness for all propagators. A wrong explanation
//! only shows as a wrong proof much later, so each is checked here where it is made.

use std::collections::BTreeMap;
use std::fmt;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Answer, Engine, Options};
use crate::state::Reason;
use crate::{Conflict, Cost, IntVar, Lit, Model, Solution};

/// Random descents for each cutoff.
const DIVES: usize = 6;

/// Holds a small model against the plain meaning of its constraints, by trying every tuple of some
/// variables. It checks the solutions, their costs, and every explanation met on random descents.
///
/// ```
/// use matchday_core::{Audit, Model};
///
/// let mut model = Model::new();
/// let vars = [model.int_var(3), model.int_var(3), model.int_var(4)];
/// model.all_different(&vars); // or `model.propagator(Yours)`
///
/// Audit::new(&model, &vars).arc_consistent(true).run(|values| {
///     let [a, b, c] = *values else { return None };
///     (a != b && a != c && b != c).then_some(0)
/// })?;
/// # Ok::<(), matchday_core::AuditFailure>(())
/// ```
#[must_use]
pub struct Audit<'a> {
    model: &'a Model,
    vars: &'a [IntVar],
    seed: u64,
    arc_consistent: bool,
    options: Options,
}

/// What an [`Audit`] found wrong. It prints as a sentence, with the seed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AuditFailure(String);

impl fmt::Display for AuditFailure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for AuditFailure {}

/// Each tuple, with its cost if it is a solution.
type Table = BTreeMap<Vec<usize>, Option<Cost>>;

impl<'a> Audit<'a> {
    /// An audit over `vars`, which should have no more than a few thousand tuples.
    pub fn new(model: &'a Model, vars: &'a [IntVar]) -> Self {
        Self { model, vars, seed: 0, arc_consistent: false, options: Options::new() }
    }

    /// Seeds the cutoff and the descents. Run many seeds.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Also requires propagation to leave only values that are part of a solution.
    pub fn arc_consistent(mut self, arc_consistent: bool) -> Self {
        self.arc_consistent = arc_consistent;
        self
    }

    #[cfg(test)]
    pub(crate) fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Runs it. `meaning` gives the least cost of a solution with these values, if there is one.
    ///
    /// # Errors
    /// The first disagreement.
    pub fn run(self, meaning: impl Fn(&[usize]) -> Option<Cost>) -> Result<(), AuditFailure> {
        let expected: Table = self.tuples().into_iter().map(|t| (t.clone(), meaning(&t))).collect();
        self.check(&expected)
            .map_err(|finding| AuditFailure(format!("{finding} (seed {})", self.seed)))
    }

    fn tuples(&self) -> Vec<Vec<usize>> {
        self.vars.iter().fold(vec![Vec::new()], |tuples, &var| {
            let values = 0..self.model.literals(var).len();
            tuples
                .iter()
                .flat_map(|tuple| values.clone().map(|v| [tuple, &[v][..]].concat()))
                .collect()
        })
    }

    fn check(&self, expected: &Table) -> Result<(), String> {
        let mut lister = Engine::new(self.model, &Options::new().learning(false));
        let next =
            || (lister.search(&[], |_| true) == Answer::Found).then(|| lister.take_solution());
        let solutions: Vec<Solution> = std::iter::from_fn(next).collect();
        self.compare(&solutions, expected)?;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let costs: Vec<Cost> = expected.values().flatten().copied().collect();
        // Just above the optimum a bound prunes most; higher up more solutions can be lost.
        let tight = costs.iter().min().unwrap_or(&0) + random.random_range(1..6);
        for cutoff in [tight, costs.choose(&mut random).map_or(1, |cost| cost + 1)] {
            let wanted: Vec<&Solution> = solutions.iter().filter(|s| s.cost() < cutoff).collect();
            let mut engine = Engine::new(self.model, &self.options);
            engine.lower_cutoff(cutoff);
            for _ in 0..DIVES {
                if engine.settle() {
                    self.dive(&mut engine, &mut random, &wanted)?;
                    check_reasons(&mut engine, &wanted)?;
                }
            }
            self.ask_in_turn(&mut engine, &mut random, expected)?;
        }
        Ok(())
    }

    fn compare(&self, solutions: &[Solution], expected: &Table) -> Result<(), String> {
        let mut found: Table = expected.keys().map(|tuple| (tuple.clone(), None)).collect();
        for solution in solutions {
            let tuple = self.vars.iter().map(|&var| solution.value(var)).collect();
            let cost = found.entry(tuple).or_default();
            *cost = Some(cost.map_or(solution.cost(), |least| least.min(solution.cost())));
        }
        let wrong = expected.iter().zip(found.values()).find(|(wanted, found)| wanted.1 != *found);
        match wrong.map(|((tuple, wanted), found)| (tuple, wanted, found)) {
            None => Ok(()),
            Some((tuple, None, _)) => Err(format!("{tuple:?} is accepted, but is no solution")),
            Some((tuple, _, None)) => Err(format!("the solution {tuple:?} is lost")),
            Some((tuple, Some(wanted), Some(found))) => {
                Err(format!("{tuple:?} costs {found}, not {wanted}"))
            }
        }
    }

    /// Decides at random down to a leaf or a failure.
    fn dive(
        &self,
        engine: &mut Engine,
        random: &mut Xoshiro256PlusPlus,
        wanted: &[&Solution],
    ) -> Result<(), String> {
        loop {
            let lits = self.vars.iter().flat_map(|&var| self.model.literals(var));
            let open: Vec<Lit> = lits.copied().filter(|&lit| engine.state.is_open(lit)).collect();
            let supported =
                |&lit: &Lit| allows(wanted, &[&engine.state.trail[..], &[lit]].concat());
            if self.arc_consistent && !open.iter().all(supported) {
                return Err("a value is left that is part of no solution".to_owned());
            }
            let Some(lit) = open.choose(random) else { return Ok(()) };
            engine.state.open_level();
            engine.state.assign(lit.is(random.random_bool(0.2)), Reason::Decision);
            if propagate_fully(engine).is_err() {
                let mut premises = Vec::new();
                engine.explain_failure(&mut premises);
                let holds = premises.iter().all(|&premise| engine.state.is_true(premise));
                return match (holds, allows(wanted, &premises)) {
                    (false, _) => Err("a premise of a failure is not true".to_owned()),
                    (_, true) => Err("the premises of a failure allow a solution".to_owned()),
                    _ => Ok(()),
                };
            }
        }
    }

    /// Asks one learning engine about every tuple, twice: a wrong explanation would leave it a
    /// nogood that denies a later one.
    fn ask_in_turn(
        &self,
        engine: &mut Engine,
        random: &mut Xoshiro256PlusPlus,
        expected: &Table,
    ) -> Result<(), String> {
        engine.settle();
        for (tuple, cost) in expected.iter().chain(expected) {
            let values = self.vars.iter().zip(tuple);
            let mut lits: Vec<Lit> =
                values.map(|(&var, &value)| self.model.equals(var, value)).collect();
            lits.shuffle(random);
            let found = engine.search(&lits, |_| true) == Answer::Found;
            if found != cost.is_some_and(|cost| cost < engine.state.cutoff()) {
                return Err(format!("with learning, the search is wrong about {tuple:?}"));
            }
        }
        Ok(())
    }
}

fn propagate_fully(engine: &mut Engine) -> Result<(), Conflict> {
    engine.propagate()?;
    while engine.advance_relaxation()? {
        engine.propagate()?;
    }
    Ok(())
}

fn allows(solutions: &[&Solution], lits: &[Lit]) -> bool {
    solutions.iter().any(|solution| lits.iter().all(|&lit| solution.holds(lit)))
}

/// Asks for the reason of everything on the trail.
fn check_reasons(engine: &mut Engine, wanted: &[&Solution]) -> Result<(), String> {
    for (position, lit) in engine.state.trail.clone().into_iter().enumerate() {
        let (reason, mut premises) = (engine.state.assigned[lit.variable()].reason, Vec::new());
        if reason == Reason::Decision {
            continue;
        } else if !engine.state.is_fact(lit) {
            engine.explain(lit, reason, position, &mut premises);
        }
        let state = &engine.state;
        if !premises
            .iter()
            .all(|&premise| state.is_true(premise) && state.position(premise) < position)
        {
            return Err("a premise of a pruning was not true before it".to_owned());
        }
        premises.push(!lit);
        if allows(wanted, &premises) {
            return Err("the premises of a pruning do not imply it".to_owned());
        }
    }
    Ok(())
}
