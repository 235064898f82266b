//! The relaxation against exact rational optima and brute force, on small random programs.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::program::Program;
use crate::engine::tests::magnitude;
use crate::{
    Audit, Cost, Guidance, INFINITE, IntVar, LinearRelaxation, Lit, Model, Options, Parameters,
    Solver,
};

type Terms = Vec<(Cost, usize, usize)>;

/// Weights on (variable, value), with few distinct numbers so that most programs are degenerate.
struct Case {
    model: Model,
    vars: Vec<IntVar>,
    sums: Vec<(Terms, Cost)>,
    costs: Terms,
}

impl Case {
    fn new(random: &mut Random, vars: usize, unit: Cost) -> Self {
        let mut model = Model::new();
        let vars: Vec<IntVar> = (0..vars).map(|_| model.int_var(3)).collect();
        let terms = |random: &mut Random, count, weights: std::ops::Range<Cost>| -> Terms {
            let term = |_| {
                let place = random.random_range(0..3 * vars.len());
                (random.random_range(weights.clone()), place / 3, place % 3)
            };
            (0..count).map(term).collect()
        };
        let mut sums = Vec::new();
        for _ in 0..random.random_range(0..3 * vars.len()) {
            sums.push(match random.random_range(0..4) {
                0 => (terms(random, 5, -3..5), random.random_range(0..4)),
                1 => (terms(random, 4, -1..0), random.random_range(-2..0)),
                _ => (terms(random, 3, 1..2), 1),
            });
        }
        let count = random.random_range(0..4 * vars.len());
        let costs: Terms = terms(random, count, -2..4)
            .iter()
            .map(|&(w, var, value)| (w * unit, var, value))
            .collect();
        for (terms, max) in &sums {
            let on_lits: Vec<_> =
                terms.iter().map(|&(w, var, value)| (w, model.equals(vars[var], value))).collect();
            model.sum_at_most(on_lits, *max);
        }
        costs.iter().for_each(|&(w, var, value)| model.cost(w, model.equals(vars[var], value)));
        Self { model, vars, sums, costs }
    }

    fn meaning(&self, values: &[usize]) -> Option<Cost> {
        let sum =
            |terms: &Terms| terms.iter().filter(|t| values[t.1] == t.2).map(|t| t.0).sum::<Cost>();
        self.sums.iter().all(|(terms, max)| sum(terms) <= *max).then(|| sum(&self.costs))
    }
}

fn tuned(values: &[(&str, f64)]) -> Parameters {
    let mut parameters = Parameters::default();
    values.iter().for_each(|&(name, value)| parameters.set(name, value).unwrap());
    parameters
}

fn solved(mut relaxation: LinearRelaxation) -> LinearRelaxation {
    while !relaxation.is_solved() {
        relaxation.improve();
    }
    relaxation
}

/// The optimum as a numerator and a denominator, or `None` without a solution. This is the dual
/// simplex method with Bland's rule, on a tableau of integers over one denominator.
fn exact_optimum(program: &Program) -> Option<(i128, i128)> {
    let columns = program.costs.len();
    // Each row is a slack that must not be negative: a constant, then weights on the variables.
    let mut rows: Vec<Vec<i128>> = Vec::new();
    for (terms, limits) in program.rows.terms.iter().zip(&program.rows.limits) {
        for (sign, limit) in [1, -1].into_iter().zip(limits.range) {
            let mut row = vec![0; columns + 1];
            row[0] = -sign * i128::from(limit);
            terms.iter().for_each(|&(at, weight)| row[at as usize + 1] = sign * i128::from(weight));
            rows.push(row);
        }
    }
    rows.extend(
        (1..=columns)
            .map(|at| (0..=columns).map(|k| i128::from(k == 0) - i128::from(k == at)).collect()),
    );
    rows.push([program.constant].iter().chain(&program.costs).map(|&cost| cost.into()).collect());
    let objective = rows.len() - 1;
    // Counting down from 1 where a cost is negative makes the start dual feasible.
    for at in (1..=columns).filter(|&at| program.costs[at - 1] < 0) {
        let bounds = objective - columns..objective;
        for (_, row) in rows.iter_mut().enumerate().filter(|(number, _)| !bounds.contains(number)) {
            (row[0], row[at]) = (row[0] + row[at], -row[at]);
        }
    }
    let mut free: Vec<usize> = (0..=columns).collect();
    let (mut basic, mut denominator): (Vec<usize>, i128) =
        ((columns + 1..).take(objective).collect(), 1);
    while let Some(leaving) =
        (0..objective).filter(|&at| rows[at][0] < 0).min_by_key(|&at| basic[at])
    {
        let (pivot, costs) = (rows[leaving].clone(), &rows[objective]);
        let entering = (1..=columns)
            .filter(|&at| pivot[at] > 0)
            .min_by(|&a, &b| (costs[a] * pivot[b], free[a]).cmp(&(costs[b] * pivot[a], free[b])))?;
        for (number, row) in rows.iter_mut().enumerate() {
            let own = row[entering];
            for at in 0..=columns {
                row[at] = match (number == leaving, at == entering) {
                    (true, true) => denominator,
                    (true, false) => -pivot[at],
                    (false, true) => own,
                    (false, false) => (row[at] * pivot[entering] - own * pivot[at]) / denominator,
                };
            }
        }
        denominator = pivot[entering];
        std::mem::swap(&mut basic[leaving], &mut free[entering]);
    }
    Some((rows[objective][0], denominator))
}

#[test]
fn the_bound_is_the_exact_optimum_of_its_rows() {
    const UNIT: Cost = 10_000;
    let parameters = tuned(&[("linear.root_error", 2e-6), ("linear.root_violation", 1e-5)]);
    let (mut infeasible, mut fractional) = (0, 0);
    for seed in 0..600 {
        let case = Case::new(&mut Random::seed_from_u64(seed), 3 + seed as usize % 5, UNIT);
        let relaxation = LinearRelaxation::new(&case.model).parameters(&parameters);
        if relaxation.is_solved() {
            assert_eq!(Solver::new(&case.model).solutions().count(), 0, "seed {seed}");
            continue;
        }
        let relaxation = solved(relaxation);
        let Some((numerator, denominator)) = exact_optimum(&relaxation.root.program) else {
            assert_eq!(relaxation.bound(), INFINITE, "seed {seed}");
            infeasible += 1;
            continue;
        };
        let optimum = -(-numerator).div_euclid(denominator) as Cost;
        assert!(
            (optimum - 1..=optimum).contains(&relaxation.bound()),
            "seed {seed}: {} for {optimum}",
            relaxation.bound()
        );
        fractional += usize::from(optimum % UNIT != 0);
    }
    assert!(infeasible > 20 && fractional > 20, "{infeasible} infeasible, {fractional} fractional");
}

#[test]
fn every_solution_keeps_every_row() {
    let mut cliques = 0;
    for seed in 0..300 {
        let case = Case::new(&mut Random::seed_from_u64(seed), 6, 1);
        let relaxation = LinearRelaxation::new(&case.model);
        let given = relaxation.root.program.rows.limits.len();
        let rows = solved(relaxation).root.program.rows;
        cliques += rows.limits.len() - given;
        for solution in Solver::new(&case.model).solutions() {
            for (terms, limits) in rows.terms.iter().zip(&rows.limits) {
                let held =
                    terms.iter().filter(|term| solution.holds(Lit::positive(term.0 as usize)));
                let sum: Cost = held.map(|term| Cost::from(term.1)).sum();
                assert!((limits.range[0]..=limits.range[1]).contains(&sum), "seed {seed}");
            }
        }
    }
    assert!(cliques > 30, "{cliques}");
}

#[test]
fn a_clique_closes_the_gap_of_pairwise_exclusions() {
    let mut model = Model::new();
    let lits = [(); 6].map(|()| model.bool_var());
    for (at, &lit) in lits.iter().enumerate() {
        model.cost(-10, lit);
        lits[..at].iter().for_each(|&other| model.clause(&[!lit, !other]));
    }
    let without =
        LinearRelaxation::new(&model).parameters(&tuned(&[("linear.clique_margin", 100.0)]));
    assert_eq!(
        [solved(without).bound(), solved(LinearRelaxation::new(&model)).bound()],
        [-30, -10]
    );
}

#[test]
fn bounds_and_prunings_match_brute_force() {
    let parameters =
        tuned(&[("linear.least_columns", 0.0), ("linear.lease", 0.0), ("linear.batch", 8.0)]);
    for seed in 0..200 {
        let mut random = Random::seed_from_u64(seed);
        let unit = magnitude(&mut random);
        let case = Case::new(&mut random, 2 + seed as usize % 4, unit);
        let relaxation = LinearRelaxation::new(&case.model);
        let relaxation = if seed % 3 == 0 { relaxation } else { solved(relaxation) };
        let guidance = [Guidance::Prove, Guidance::Dive][seed as usize % 2];
        let options = Options::new().relaxation(Arc::new(relaxation), guidance);
        let options = if seed % 5 == 0 { options.parameters(&parameters) } else { options };
        Audit::new(&case.model, &case.vars)
            .seed(seed)
            .options(options)
            .run(|values| case.meaning(values))
            .unwrap();
    }
}

#[test]
fn repricing_changes_no_cost_and_shows_the_bound() {
    for seed in 0..300 {
        let mut random = Random::seed_from_u64(seed);
        let unit = magnitude(&mut random);
        let case = Case::new(&mut random, 2 + seed as usize % 3, unit);
        let (relaxation, mut model) =
            (solved(LinearRelaxation::new(&case.model)), case.model.clone());
        relaxation.reprice(&mut model, 256, seed as Cost % 4);
        Audit::new(&model, &case.vars).seed(seed).run(|values| case.meaning(values)).unwrap();
        if unit == 1 && relaxation.bound() < INFINITE {
            let shown = model.objective().1 as f64 / model.scale as f64;
            assert!(shown > relaxation.bound() as f64 - 1.1, "seed {seed}");
        }
    }
}

/// The last figure is the same on every machine, or `--deterministic` would not be.
#[test]
fn every_instruction_set_gives_the_same_bits() {
    let (mut random, mut model) = (Random::seed_from_u64(0), Model::new());
    let lits: Vec<Lit> = (0..200).map(|_| model.bool_var()).collect();
    lits.iter().for_each(|&lit| model.cost(random.random_range(1..100), lit));
    for length in (0..300).map(|row| 2 + row % 9) {
        let term = |_| (random.random_range(1..4), lits[random.random_range(0..lits.len())]);
        model.sum_at_least((0..length).map(term).collect::<Vec<_>>(), 2);
    }
    let [portable, narrow, wide] = [1.0, 8.0, 16.0].map(|lanes| {
        let relaxation =
            solved(LinearRelaxation::new(&model).parameters(&tuned(&[("linear.lanes", lanes)])));
        let bits = relaxation.root.root_prices().map(|(_, price)| price.to_bits());
        bits.fold(0_u64, |hash, bits| hash.rotate_left(7) ^ bits)
    });
    assert_eq!([portable, narrow, wide], [9_869_485_935_116_778_287; 3]);
}
