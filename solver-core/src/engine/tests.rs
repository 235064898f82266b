//! Random models for the audit, and the engine's own constraints under it.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{
    Audit, Conflict, Context, Cost, Engine, INFINITE, IntVar, Lit, Model, Options, Propagator,
    Watches,
};

type Meaning = dyn Fn(&[usize]) -> Option<Cost>;

/// The plain meaning of a constraint: the cost of the variables' values, or `None` if they fail.
pub(crate) struct Case(Box<Meaning>);

impl Case {
    pub fn costing(cost: impl Fn(&[usize]) -> Option<Cost> + 'static) -> Self {
        Self(Box::new(cost))
    }

    pub fn feasible_if(holds: impl Fn(&[usize]) -> bool + 'static) -> Self {
        Self::costing(move |values| holds(values).then_some(0))
    }
}

/// Has `post` constrain a few variables of up to 6 values, many times over, and audits each model.
pub(crate) fn audit(
    arc_consistent: bool,
    post: impl Fn(&mut Random, &mut Model, &[IntVar]) -> Case,
) {
    for seed in 0..150 {
        let (mut random, mut model) = (Random::seed_from_u64(seed), Model::new());
        let vars: Vec<IntVar> = (0..random.random_range(2..6))
            .map(|_| model.int_var(random.random_range(2..7)))
            .collect();
        let case = post(&mut random, &mut model, &vars);
        Audit::new(&model, &vars).seed(seed).arc_consistent(arc_consistent).run(case.0).unwrap();
    }
}

/// A factor for costs of a digit or two, which takes their sum up to near the limit of a model.
pub(crate) fn magnitude(random: &mut Random) -> Cost {
    [1, 1, (1 << 40) + 1, (1 << 51) + 1][random.random_range(0..4)]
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

/// Two variables differ. With `forgetful`, a pruning names no premise.
#[derive(Clone)]
struct Differ {
    vars: [IntVar; 2],
    forgetful: bool,
}

impl Propagator for Differ {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        watches.when_fixed(self.vars[0], 0);
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        let Some(value) = context.domain(self.vars[0]).fixed() else { return Ok(()) };
        let [taken, denied] = self.vars.map(|var| context.literals(var)[value]);
        context.set(!denied, &[taken][usize::from(self.forgetful)..])
    }
}

#[test]
fn the_audit_names_each_kind_of_mistake() {
    let finding = |forgetful, arc_consistent, meaning: fn(&[usize]) -> Option<Cost>| {
        let mut model = Model::new();
        let vars = [model.int_var(3), model.int_var(3)];
        model.propagator(Differ { vars, forgetful });
        let audit = |seed| Audit::new(&model, &vars).seed(seed).arc_consistent(arc_consistent);
        (0..5)
            .find_map(|seed| audit(seed).run(meaning).err())
            .map_or(String::new(), |failure| failure.to_string())
    };
    let differ = |values: &[usize]| (values[0] != values[1]).then_some(0);
    assert_eq!(finding(false, false, differ), "");
    assert!(finding(true, false, differ).starts_with("the premises of a"));
    assert!(finding(false, true, differ).starts_with("a value is left"));
    assert!(finding(false, false, |_| Some(0)).starts_with("the solution [0, 0] is lost"));
    assert!(finding(false, false, |_| None).starts_with("[0, 1] is accepted"));
    assert!(
        finding(false, false, |v| (v[0] != v[1]).then_some(1)).starts_with("[0, 1] costs 0, not 1")
    );
}

#[test]
#[should_panic(expected = "Engine::new needs")]
fn a_cost_that_could_pass_for_infinite_is_refused() {
    let mut model = Model::new();
    model.cost(INFINITE, Lit::TRUE);
    Engine::new(&model, &Options::new());
}
