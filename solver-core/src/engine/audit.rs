//! The shared test harness: holds a small random model against brute force.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::state::Reason;
use crate::{Answer, Cost, Engine, IntVar, Lit, Model, Options, Solution, Solver};

type Random = Xoshiro256PlusPlus;
type Judge = dyn Fn(&[usize]) -> Option<Cost>;

/// The plain meaning of a constraint: the cost of the variables' values, or `None` if they fail.
pub(crate) struct Case(Box<Judge>);

impl Case {
    pub fn costing(cost: impl Fn(&[usize]) -> Option<Cost> + 'static) -> Self {
        Self(Box::new(cost))
    }

    pub fn feasible_if(holds: impl Fn(&[usize]) -> bool + 'static) -> Self {
        Self::costing(move |values| holds(values).then_some(0))
    }
}

/// Has `post` constrain a few variables of up to 6 values, many times over. Checks the solutions,
/// the optimum and every explanation; with `arc_consistent`, also that no value lacks a support.
pub(crate) fn audit(
    arc_consistent: bool,
    post: impl Fn(&mut Random, &mut Model, &[IntVar]) -> Case,
) {
    for seed in 0..150 {
        let mut random = Random::seed_from_u64(seed);
        let mut model = Model::new();
        let sizes: Vec<usize> =
            (0..random.random_range(2..6)).map(|_| random.random_range(2..7)).collect();
        let vars: Vec<IntVar> = sizes.iter().map(|&size| model.int_var(size)).collect();
        let case = post(&mut random, &mut model, &vars);
        let tuples = sizes.iter().fold(vec![vec![]], |tuples: Vec<Vec<usize>>, &size| {
            tuples
                .iter()
                .flat_map(|tuple| (0..size).map(move |v| [tuple, &[v][..]].concat()))
                .collect()
        });
        let expected: Vec<_> = tuples.into_iter().filter_map(|t| Some((case.0(&t)?, t))).collect();
        let solutions: Vec<Solution> = Solver::new(&model).solutions().collect();
        let values =
            |solution: &Solution| vars.iter().map(|&var| solution.value(var)).collect::<Vec<_>>();
        let mut found: Vec<_> = solutions.iter().map(|s| (s.cost(), values(s))).collect();
        found.sort_by(|a, b| a.1.cmp(&b.1));
        assert_eq!(found, expected, "solutions, seed {seed}");
        let optimum = expected.iter().map(|(cost, _)| *cost).min();
        assert_eq!(minimum(&model), optimum, "optimum, seed {seed}");
        let lits: Vec<Lit> = vars.iter().flat_map(|&var| model.literals(var)).copied().collect();
        let mut engine = Engine::new(&model, &Options::new());
        let cutoff = optimum.unwrap_or(0) + random.random_range(1..6);
        engine.lower_cutoff(cutoff);
        let wanted: Vec<&Solution> = solutions.iter().filter(|s| s.cost() < cutoff).collect();
        for _ in 0..6 {
            if engine.settle() {
                dive(&mut engine, &mut random, &lits, &wanted, arc_consistent, seed);
            }
        }
    }
}

fn minimum(model: &Model) -> Option<Cost> {
    let (mut engine, mut best) = (Engine::new(model, &Options::new()), None);
    while engine.search(&[], |_| true) == Answer::Found {
        best = Some(engine.state().cost());
        engine.lower_cutoff(engine.state().cost());
    }
    best
}

/// Decides at random down to a leaf, and then asks for the reason of everything on the trail.
fn dive(
    engine: &mut Engine,
    random: &mut Random,
    lits: &[Lit],
    wanted: &[&Solution],
    arc_consistent: bool,
    seed: u64,
) {
    let possible =
        |lits: &[Lit]| wanted.iter().any(|solution| lits.iter().all(|&lit| solution.holds(lit)));
    let mut premises = Vec::new();
    loop {
        let open: Vec<Lit> =
            lits.iter().copied().filter(|&lit| engine.state.is_open(lit)).collect();
        let supported = |&lit: &Lit| possible(&[&engine.state.trail[..], &[lit]].concat());
        assert!(
            !arc_consistent || open.iter().all(supported),
            "a value lacks support, seed {seed}"
        );
        if open.is_empty() {
            break;
        }
        engine.state.open_level();
        let decision = open[random.random_range(0..open.len())].is(random.random_bool(0.2));
        engine.state.assign(decision, Reason::Decision);
        if engine.propagate().is_err() {
            engine.explain_failure(&mut premises);
            assert!(!possible(&premises), "a failure's premises allow a solution, seed {seed}");
            break;
        }
    }
    for (position, lit) in engine.state.trail.clone().into_iter().enumerate() {
        let reason = engine.state.assigned[lit.variable()].reason;
        premises = vec![!lit];
        if reason != Reason::Decision {
            if !engine.state.is_fact(lit) {
                engine.explain(lit, reason, position, &mut premises);
            }
            assert!(!possible(&premises), "{reason:?} does not imply its literal, seed {seed}");
        }
    }
}

#[test]
fn sums_counts_and_gates_match_brute_force() {
    audit(false, |random, model, vars| {
        let mut pick = || {
            (
                random.random_range(0..vars.len()),
                random.random_range(0..4),
                random.random_bool(0.7),
                random.random_range(-4..7),
            )
        };
        let terms: Vec<(usize, usize, bool, Cost)> = (0..19).map(|_| pick()).collect();
        let lits: Vec<(Cost, Lit)> = terms
            .iter()
            .map(|&(var, value, is, w)| (w, model.equals(vars[var], value).is(is)))
            .collect();
        let lit = |at: usize| lits[at].1;
        model.sum_at_most(lits[..7].iter().copied(), 4);
        model.count(&(7..12).map(lit).collect::<Vec<_>>(), 1..=3);
        let chosen = model.choose(lit(12), lit(13), lit(14));
        let (same, any) = (model.same(lit(15), lit(16)), model.any([lit(17), lit(18)]));
        for (weight, lit) in
            [(3, chosen), (-2, same), (4, any)].into_iter().chain(lits[5..10].to_vec())
        {
            model.cost(weight, lit);
        }
        Case::costing(move |values| {
            let holds = |at: usize| (values[terms[at].0] == terms[at].1) == terms[at].2;
            let sum = |range: std::ops::Range<usize>| {
                range.filter(|&at| holds(at)).map(|at| terms[at].3).sum::<Cost>()
            };
            let gates = 3 * Cost::from(holds(if holds(12) { 13 } else { 14 }))
                - 2 * Cost::from(holds(15) == holds(16))
                + 4 * Cost::from(holds(17) || holds(18));
            let counted = (1..=3).contains(&(7..12).filter(|&at| holds(at)).count());
            (sum(0..7) <= 4 && counted).then(|| gates + sum(5..10))
        })
    });
}
