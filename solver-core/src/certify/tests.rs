//! Each way of proving against enumeration. One ignored test gives the same proofs to VeriPB.

use std::fs::File;
use std::process::Command;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;
use crate::engine::tests::magnitude;
use crate::{Conflict, Context, CostVar, Definition, IntVar, Propagator, Solver, Watches};

const PLANS: [&[Task]; 6] = [
    &[Task::Refute(Method::Plain)],
    &[Task::Refute(Method::Priced)],
    &[Task::Refute(Method::Linear)],
    &[Task::PriceAll, Task::Rise],
    &[Task::Cores, Task::Refute(Method::Priced)],
    &[Task::PriceAll, Task::Cores, Task::Refute(Method::Priced)],
];

/// Is shown each certificate of a test, with the name of its case.
type Check = fn(&Certificate, &str);

#[track_caller]
fn verify(certificate: &Certificate, case: &str) {
    let checker = std::env::var_os("MATCHDAY_VERIPB").expect("MATCHDAY_VERIPB names the checker");
    let folder = tempfile::tempdir().unwrap();
    let [elaborated, model, proof] =
        ["elaborated", "model.opb", "proof"].map(|n| folder.path().join(n));
    certificate.write_model(File::create(&model).unwrap()).unwrap();
    certificate.write_proof(File::create(&proof).unwrap()).unwrap();
    let run =
        Command::new(checker).arg("--elaborate").args([elaborated, model, proof]).output().unwrap();
    let [lower, upper] =
        [Some(certificate.bound()).filter(|&bound| bound < INFINITE), certificate.cost()].map(
            |cost| cost.map_or("INF".into(), |cost| (cost - certificate.offset()).to_string()),
        );
    if !String::from_utf8_lossy(&run.stdout)
        .contains(&format!("s VERIFIED BOUNDS {lower} <= obj <= {upper}\n"))
    {
        panic!("{case}, in {}: {}", folder.keep().display(), String::from_utf8_lossy(&run.stderr));
    }
}

fn random_model(seed: u64) -> Model {
    let (mut random, mut model) = (Random::seed_from_u64(seed), Model::new());
    let values = random.random_range(3..6);
    let vars: Vec<IntVar> = (0..random.random_range(3..7)).map(|_| model.int_var(values)).collect();
    let lits: Vec<Lit> = vars.iter().flat_map(|&var| model.literals(var).to_vec()).collect();
    let pick = |random: &mut Random| lits.choose(random).unwrap().is(random.random_bool(0.8));
    match seed % 4 {
        0 => model.all_different(&vars),
        1 => {
            let table: Vec<u64> = (0..4 * values).map(|_| random.random_range(0..5)).collect();
            let next = |state: u64, value: usize| {
                Some(table[state as usize * values + value]).filter(|&s| s < 4)
            };
            model.automaton(&vars, 0, next, |state| state != 1);
        }
        2 => {
            let items = vars.iter().map(|&var| model.literals(var).to_vec()).collect::<Vec<_>>();
            let items: Vec<_> = items.iter().map(|lits| (model.set_of(lits), 1)).collect();
            model.cardinality(&items, &vec![random.random_range(0..2)..=2; values]);
        }
        _ => {}
    }
    for _ in 0..random.random_range(0..4 * lits.len()) / (1 + seed as usize % 3) {
        model.clause(&[0; 2].map(|_| !*lits.choose(&mut random).unwrap()));
    }
    for _ in 0..random.random_range(0..5) {
        let terms: Vec<_> =
            (0..9).map(|_| (random.random_range(-3..30), pick(&mut random))).collect();
        model.sum_at_most(terms, random.random_range(30..70));
    }
    let factor = magnitude(&mut random).min(1 << 45);
    for _ in 0..2 * lits.len() {
        let both = [pick(&mut random), pick(&mut random)];
        let lit = if random.random_bool(0.5) { both[0] } else { model.all(both) };
        model.cost(factor * random.random_range(-3..10), lit);
    }
    model
}

fn cheapest(model: &Model) -> Option<Solution> {
    Solver::new(model).solutions().min_by_key(Solution::cost)
}

fn certifier(model: &Model, best: Option<&Solution>) -> Certifier {
    let certifier = Certifier::new(model).unwrap();
    match best {
        Some(best) => certifier.solution(best).unwrap(),
        None => certifier,
    }
}

#[test]
fn every_plan_proves_the_optimum_or_that_there_is_none() {
    prove_by_every_plan(|_, _| ());
}

fn prove_by_every_plan(check: Check) {
    let mut infeasible = 0;
    for seed in 0..120 {
        let model = random_model(seed);
        let best = cheapest(&model);
        let optimum = best.as_ref().map_or(INFINITE, Solution::cost);
        infeasible += usize::from(best.is_none());
        for plan in PLANS {
            let mut certifier = certifier(&model, best.as_ref());
            certifier.options.params.nogoods.first_limit = 10;
            let certificate = certifier.certify_by(optimum, |_| vec![(plan, 1.0)]);
            assert_eq!(certificate.bound(), optimum, "seed {seed}, {plan:?}");
            check(&certificate, &format!("seed {seed}, {plan:?}"));
        }
    }
    assert!((10..80).contains(&infeasible), "{infeasible}");
}

#[test]
fn a_bound_is_never_above_the_optimum_whatever_is_asked_for() {
    ask_for_other_bounds(|_, _| ());
}

fn ask_for_other_bounds(check: Check) {
    for seed in 200..260 {
        let model = random_model(seed);
        let Some(best) = cheapest(&model) else { continue };
        let dearest = Solver::new(&model).solutions().max_by_key(Solution::cost);
        let below = certifier(&model, dearest.as_ref()).certify(best.cost() - 1);
        assert!((best.cost() - 1..=best.cost()).contains(&below.bound()), "seed {seed}");
        check(&below, &format!("seed {seed}, below"));
        for asked in [best.cost() + 1, INFINITE] {
            let above = certifier(&model, None).certify(asked);
            assert!(above.bound() <= best.cost(), "seed {seed}");
            assert!(above.counterexample().is_some_and(|cost| cost < asked), "seed {seed}");
            check(&above, &format!("seed {seed}, above"));
        }
    }
}

/// Each two of 9 pigeons cost 1 if they share one of 7 holes.
fn pigeons() -> (Model, Vec<IntVar>) {
    let mut model = Model::new();
    let vars: Vec<IntVar> = (0..9).map(|_| model.int_var(7)).collect();
    for (a, b, hole) in
        (0..9).flat_map(|a| (0..a).flat_map(move |b| (0..7).map(move |hole| (a, b, hole))))
    {
        let share = model.all([model.equals(vars[a], hole), model.equals(vars[b], hole)]);
        model.cost(1, share);
    }
    (model, vars)
}

#[test]
fn a_limit_leaves_a_weaker_certificate_that_still_holds() {
    stop_at_each_limit(|_, _| ());
}

fn stop_at_each_limit(check: Check) {
    let (model, _) = pigeons();
    let cancel = Cancel::new();
    cancel.cancel();
    let new = || Certifier::new(&model).unwrap();
    for (limited, limit) in [
        (new().work_limit(100_000), Some(Limit::Work)),
        (new().deadline(Instant::now()), Some(Limit::Time)),
        (new().cancel(cancel), None),
    ] {
        let certificate = limited.certify(2);
        assert_eq!(certificate.stopped_by(), limit);
        assert!(certificate.bound() < 2 && !certificate.reached_size_limit());
        check(&certificate, "limited");
    }
    let (certificate, mut text) = (new().size_limit(60_000).certify(2), Vec::new());
    certificate.write_proof(&mut text).unwrap();
    assert!(certificate.bound() < 2 && certificate.reached_size_limit() && text.len() <= 60_000);
    assert_eq!(certificate.stopped_by(), Some(Limit::Size));
    check(&certificate, "short");
    assert_eq!(new().deadline(Instant::now()).certify(0).stopped_by(), None);
}

#[test]
fn an_order_is_derived_only_for_a_symmetry() {
    order_pigeons(|_, _| ());
}

fn order_pigeons(check: Check) {
    let mut model = Model::new();
    let vars: Vec<IntVar> = (0..5).map(|_| model.int_var(4)).collect();
    (0..4).for_each(|hole| {
        model.count(&Vec::from_iter(vars.iter().map(|&v| model.equals(v, hole))), 0..=1)
    });
    let keys: Vec<Vec<Lit>> = vars.iter().map(|&var| model.literals(var).to_vec()).collect();
    let swap = |a: usize, b: usize| {
        Some(
            keys[a]
                .iter()
                .zip(&keys[b])
                .flat_map(|(&one, &other)| [(one, other), (other, one)])
                .collect(),
        )
    };
    let mut certifier = Certifier::new(&model).unwrap();
    assert!(certifier.order(&keys, swap));
    assert!(!certifier.order(&keys, swap), "the first order has ended the symmetry");
    let certificate = certifier.certify_by(INFINITE, |_| vec![(PLANS[0], 1.0)]);
    let mut text = Vec::new();
    certificate.write_proof(&mut text).unwrap();
    assert!(
        certificate.bound() == INFINITE && String::from_utf8(text).unwrap().contains("proofgoal")
    );
    check(&certificate, "ordered");

    model.cost(1, keys[4][0]);
    assert!(!Certifier::new(&model).unwrap().order(&keys, swap));
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_every_proof() {
    prove_by_every_plan(verify);
    ask_for_other_bounds(verify);
    stop_at_each_limit(verify);
    order_pigeons(verify);
}

#[test]
fn a_false_claim_is_dropped() {
    let (model, vars) = pigeons();
    let all: Vec<Lit> = (1..model.size()).map(Lit::positive).collect();
    let first_holes: Vec<_> =
        vars.iter().flat_map(|&var| &model.literals(var)[..6]).map(|&lit| (-1, lit)).collect();
    let mut certifier = Certifier::new(&model).unwrap();
    assert!(!certifier.claim(&first_holes[..12], -1, &all));
    assert!(certifier.claim(&first_holes[..12], -2, &all));
}

/// Charges 5 if its literal holds.
#[derive(Clone)]
struct Toll {
    lit: Lit,
    var: CostVar,
    defined_as: Option<Cost>,
}

impl Propagator for Toll {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        watches.when_true(self.lit, 0);
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        if context.is_true(self.lit) {
            context.charge(self.var, 5, &[self.lit]);
        }
        Ok(())
    }

    fn define(&self, definition: &mut Definition<'_>) -> bool {
        self.defined_as.inspect(|&toll| definition.cost(toll, self.lit)).is_some()
    }
}

#[test]
fn a_propagator_is_certified_only_by_a_true_definition() {
    let certify = |defined_as| {
        let mut model = Model::new();
        let (lit, other, var) = (model.bool_var(), model.bool_var(), model.cost_var());
        model.clause(&[lit, other]);
        model.cost(7, other);
        model.propagator(Toll { lit, var, defined_as });
        let best = cheapest(&model).unwrap();
        Ok(Certifier::new(&model)?.solution(&best)?.certify(best.cost()).bound())
    };
    assert_eq!(certify(Some(5)), Ok(5));
    assert_eq!(certify(None), Err(Uncertifiable::Undefined("Toll")));
    assert_eq!(
        [certify(Some(4)), certify(Some(6))],
        [0; 2].map(|_| Err(Uncertifiable::NotASolution))
    );
}
