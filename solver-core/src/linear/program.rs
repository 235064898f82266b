//! The linear relaxation of a model in integers: its clauses, sums and domains as rows over
//! variables from 0 to 1, and what is left of them once the facts are put in.

use rustc_hash::FxHashMap;

use crate::cost::common_divisor;
use crate::lists::Lists;
use crate::{Cost, Lit, Model, State};

/// A row with a heavier weight is left out, which only weakens the bound.
const HEAVIEST: Cost = 1 << 24;

/// A variable and its weight.
pub(super) type Term = (u32, i32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    /// The least and the most that the sum may be, and never beyond what it can be.
    pub range: [Cost; 2],
    /// The sum of the absolute weights.
    pub span: Cost,
    /// The inverse of the heaviest weight: floats see the row times this.
    pub shrink: f32,
}

#[derive(Clone, Default)]
pub(super) struct Rows {
    pub terms: Lists<Term>,
    pub limits: Vec<Limits>,
}

#[derive(Clone)]
pub(super) struct Program {
    pub columns: Vec<u32>,
    is_column: Vec<bool>,
    /// By variable. Like `constant` and `ceiling`, in units of `1 / scale`.
    pub costs: Vec<Cost>,
    pub constant: Cost,
    /// The least and the most that the costs can add up to, with the constant.
    pub floor: Cost,
    pub ceiling: Cost,
    pub scale: Cost,
    pub rows: Rows,
    /// By row, whether a later one says as much.
    pub superseded: Vec<bool>,
    /// Whether one row, or the model itself, shows that there is no solution.
    pub is_impossible: bool,
    /// What it took to build.
    pub work: u64,
}

/// The least and the most that some terms can add up to.
pub(super) fn reach(terms: &[Term]) -> [Cost; 2] {
    let weights = terms.iter().map(|term| Cost::from(term.1));
    weights.fold([0, 0], |[least, most], weight| [least + weight.min(0), most + weight.max(0)])
}

/// Terms on literals as terms on variables, and a constant.
fn on_variables(terms: impl Iterator<Item = (Cost, Lit)>, out: &mut Vec<(u32, Cost)>) -> Cost {
    let mut constant = 0;
    out.clear();
    for (weight, lit) in terms {
        constant += if lit.is_positive() { 0 } else { weight };
        out.push((lit.variable() as u32, if lit.is_positive() { weight } else { -weight }));
    }
    constant
}

impl Rows {
    /// Adds a row, unless it always holds.
    fn push(&mut self, terms: &[Term], [min, max]: [Cost; 2], shrink: f32) -> bool {
        let [least, most] = reach(terms);
        let binds = min > least || max < most;
        if binds {
            // One beyond its reach is as impossible as any more.
            let range = [min.clamp(least, most + 1), max.clamp(least - 1, most)];
            self.terms.push(terms.iter().copied());
            self.limits.push(Limits { range, span: most - least, shrink });
        }
        binds
    }
}

/// Gathers rows in one form, so that two limits on a sum become one row.
struct Gatherer<'a> {
    model: &'a Model,
    is_column: &'a [bool],
    numbers: FxHashMap<Vec<Term>, usize>,
    ranges: Vec<[Cost; 2]>,
    scratch: Vec<(u32, Cost)>,
}

impl Gatherer<'_> {
    fn add(&mut self, terms: impl Iterator<Item = (Cost, Lit)> + Clone, range: [Cost; 2]) {
        let terms = terms.map(|(weight, lit)| (weight, self.model.simplified(lit)));
        if !terms.clone().all(|(_, lit)| lit.variable() == 0 || self.is_column[lit.variable()]) {
            return;
        }
        let certain: Cost = terms.clone().filter(|term| term.1 == Lit::TRUE).map(|t| t.0).sum();
        let open = &mut self.scratch;
        let constant = certain + on_variables(terms.filter(|term| term.1.variable() != 0), open);
        open.sort_unstable();
        open.dedup_by(|repeat, first| {
            first.1 += if repeat.0 == first.0 { repeat.1 } else { 0 };
            repeat.0 == first.0
        });
        open.retain(|term| term.1 != 0);
        let first = open.first().map_or(1, |term| term.1);
        let divisor = open.iter().fold(0, |all, term| common_divisor(term.1.abs(), all)).max(1);
        if open.iter().any(|term| term.1.abs() / divisor > HEAVIEST) {
            return;
        }
        let [min, max] = range.map(|limit| limit - constant);
        let [min, max] = if first > 0 { [min, max] } else { [-max, -min] };
        let range = [crate::cost::divide_up(min, divisor), max.div_euclid(divisor)];
        let terms =
            open.iter().map(|&(at, weight)| (at, (weight / divisor * first.signum()) as i32));
        let number = *self.numbers.entry(terms.collect()).or_insert(self.ranges.len());
        match self.ranges.get_mut(number) {
            Some([min, max]) => (*min, *max) = (range[0].max(*min), range[1].min(*max)),
            None => self.ranges.push(range),
        }
    }
}

impl Program {
    /// The rows of `model` that have no variables but those of `lits` and of the objective.
    pub fn new(model: &Model, lits: &mut dyn Iterator<Item = Lit>) -> Self {
        let (objective, floor) = model.objective();
        let (mut is_column, mut costs) = (vec![false; model.size()], vec![0; model.size()]);
        for lit in lits.chain(objective.iter().map(|term| term.1)) {
            is_column[lit.variable()] = model.known[lit.variable()].is_none();
        }
        let mut scratch = Vec::new();
        let constant = floor + on_variables(objective.iter().copied(), &mut scratch);
        scratch.iter().for_each(|&(variable, cost)| costs[variable as usize] = cost);
        let (numbers, ranges) = Default::default();
        let mut gatherer = Gatherer { model, is_column: &is_column, numbers, ranges, scratch };
        let unlimited = crate::INFINITE;
        for (lits, _) in model.domains.iter().zip(&model.exactly_one).filter(|domain| *domain.1) {
            gatherer.add(lits.iter().map(|&lit| (1, lit)), [1, 1]);
        }
        for terms in model.implied_equations.iter() {
            gatherer.add(terms.iter().copied(), [0, 0]);
        }
        for (terms, &capacity) in model.sums.iter().zip(&model.capacities) {
            gatherer.add(terms.iter().copied(), [-unlimited, capacity]);
        }
        for lits in model.clauses.iter() {
            gatherer.add(lits.iter().map(|&lit| (1, lit)), [1, unlimited]);
        }
        let Gatherer { numbers, ranges, .. } = gatherer;
        let mut in_order = vec![Vec::new(); ranges.len()];
        numbers.into_iter().for_each(|(terms, number)| in_order[number] = terms);
        let mut program = Self {
            columns: (0..model.size() as u32).filter(|&at| is_column[at as usize]).collect(),
            is_column,
            costs,
            constant,
            floor,
            ceiling: floor + objective.iter().map(|term| term.0).sum::<Cost>(),
            scale: model.scale,
            rows: Rows::default(),
            superseded: Vec::new(),
            is_impossible: model.contradicted,
            work: (model.sums.items() + model.clauses.items() + model.domains.items()) as u64 / 4,
        };
        for (terms, range) in in_order.iter().zip(ranges) {
            let [least, most] = reach(terms);
            program.is_impossible |= range[0].max(least) > range[1].min(most);
            program.work += 20 + 3 * terms.len() as u64;
            program.add_row(terms, range);
        }
        program
    }

    /// Whether the literal's variable is a column. An engine may know more variables than it does.
    #[inline]
    pub fn has(&self, lit: Lit) -> bool {
        self.is_column.get(lit.variable()) == Some(&true)
    }

    pub fn add_row(&mut self, terms: &[Term], range: [Cost; 2]) {
        let heaviest = terms.iter().map(|term| term.1.abs()).max().unwrap_or(1);
        self.rows.push(terms, range, 1.0 / heaviest as f32);
        self.superseded.resize(self.rows.limits.len(), false);
    }
}

/// A program without the variables that are facts, so that a small search has a small program.
#[derive(Clone, Default)]
pub(super) struct Residual {
    pub columns: Vec<u32>,
    pub constant: Cost,
    /// The sum of the absolute costs, with the constant.
    pub total_cost: Cost,
    pub rows: Rows,
    /// By row, its number in the program.
    pub numbers: Vec<u32>,
    /// The program's rows that have been looked at.
    read: usize,
    /// It holds while so much of the trail stands; `None` if it does not hold.
    pub facts: Option<usize>,
}

impl Residual {
    pub fn new(program: &Program, state: &State) -> Self {
        let facts = Some(state.facts());
        let mut residual = Self { constant: program.constant, facts, ..Self::default() };
        for &column in &program.columns {
            let cost = program.costs[column as usize];
            match residual.known(state, column) {
                Some(value) => residual.constant += cost * Cost::from(value),
                None => {
                    residual.columns.push(column);
                    residual.total_cost += cost.abs();
                }
            }
        }
        residual.total_cost += residual.constant.abs();
        residual.catch_up(program, state);
        residual
    }

    #[inline]
    fn known(&self, state: &State, column: u32) -> Option<bool> {
        let lit = Lit::positive(column as usize);
        (!state.is_open(lit) && Some(state.position(lit)) < self.facts).then(|| state.is_true(lit))
    }

    /// Takes in the rows that the program has gained.
    pub fn catch_up(&mut self, program: &Program, state: &State) {
        let mut open = Vec::new();
        for number in self.read..program.superseded.len() {
            if program.superseded[number] {
                continue;
            }
            let mut certain = 0;
            open.clear();
            for &(column, weight) in &program.rows.terms[number] {
                match self.known(state, column) {
                    Some(value) => certain += Cost::from(weight) * Cost::from(value),
                    None => open.push((column, weight)),
                }
            }
            let Limits { range, shrink, .. } = program.rows.limits[number];
            if self.rows.push(&open, range.map(|limit| limit - certain), shrink) {
                self.numbers.push(number as u32);
            }
        }
        self.read = program.superseded.len();
    }
}
