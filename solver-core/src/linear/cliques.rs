//! Clique cuts (Padberg, 1973) from the conflict graph (Atamtürk, Nemhauser and Savelsbergh, 2000).
//! Of literals that all exclude each other, at most one holds. Rows say so for a few at a time, which
//! lets a fractional solution take half of each.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::program::{Program, Term, reach};
use crate::lists::Lists;
use crate::{Cost, Lit};

/// A value within this of 0 or 1 is whole.
const SLIGHT: f32 = 0.01;
/// The neighbours among which a literal's heaviest clique is sought, and the steps of that search.
const CANDIDATES: usize = 32;
const STEPS: usize = 200;
/// The literals that are tried in making a clique maximal.
const LIFTED: usize = 16;

struct Graph {
    /// Sets of which at most one holds.
    sets: Lists<Lit>,
    /// By set, the row that says just that.
    rows: Vec<Option<u32>>,
    sets_of: Lists<u32>,
}

#[derive(Clone)]
pub(super) struct Cliques {
    graph: Arc<Graph>,
    known: FxHashSet<Vec<Lit>>,
    /// By literal, a mark that is 0 between uses.
    marks: Vec<u32>,
    work: usize,
}

impl Graph {
    fn new(program: &Program) -> Self {
        let (mut sets, mut rows) = (Lists::default(), Vec::new());
        for (row, terms) in (0..).zip(program.rows.terms.iter()) {
            let ([least, most], limits) = (reach(terms), program.rows.limits[row as usize]);
            let rooms = [(true, limits.range[1] - least), (false, most - limits.range[0])];
            for (is_max, _) in rooms.into_iter().filter(|&(_, room)| room == 1) {
                let lit =
                    |&(at, weight): &Term| Lit::positive(at as usize).is((weight > 0) == is_max);
                let other_room = rooms[usize::from(is_max)].1;
                let is_plain = limits.span == terms.len() as Cost && other_room == limits.span;
                sets.push(terms.iter().map(lit));
                rows.push(is_plain.then_some(row));
            }
        }
        let sets_of = membership(2 * program.costs.len(), &sets);
        Self { sets, rows, sets_of }
    }

    /// With repeats, and with `lit` itself.
    fn neighbours(&self, lit: Lit) -> impl Iterator<Item = Lit> + '_ {
        self.sets_of[lit.index()].iter().flat_map(|&set| &self.sets[set as usize]).copied()
    }
}

fn membership(literals: usize, sets: &Lists<Lit>) -> Lists<u32> {
    let members =
        (0..).zip(sets.iter()).flat_map(|(set, lits)| lits.iter().map(move |l| (l.index(), set)));
    Lists::grouped(literals, members)
}

/// The heaviest clique of a few vertices, by branch and bound.
struct Heaviest<'a> {
    weights: &'a [f32],
    adjacent: &'a [u32],
    best: (f32, u32),
    steps: usize,
}

impl Heaviest<'_> {
    fn extend(&mut self, weight: f32, members: u32, mut open: u32) {
        if weight > self.best.0 {
            self.best = (weight, members);
        }
        let mut rest: f32 = crate::ones(open.into(), 0).map(|at| self.weights[at]).sum();
        while open != 0 && weight + rest > self.best.0 && self.steps < STEPS {
            let next = open.trailing_zeros() as usize;
            self.steps += 1;
            open &= open - 1;
            rest -= self.weights[next];
            self.extend(
                weight + self.weights[next],
                members | 1 << next,
                open & self.adjacent[next],
            );
        }
    }
}

impl Cliques {
    pub fn new(program: &Program) -> Self {
        let (graph, marks) = (Arc::new(Graph::new(program)), vec![0; 2 * program.costs.len()]);
        Self { graph, known: FxHashSet::default(), marks, work: 0 }
    }

    /// Adds the cliques that `values` break by more than `margin`, and marks the rows that they
    /// supersede. Returns the work done.
    pub fn separate(
        &mut self,
        program: &mut Program,
        columns: &[u32],
        (values, reduced_costs): (&[f32], &[Cost]),
        margin: f32,
    ) -> u64 {
        let value = |lit: Lit| lit.share_of(values[lit.variable()]);
        let is_split = |&column: &&u32| (SLIGHT..1.0 - SLIGHT).contains(&values[*column as usize]);
        let positive = columns.iter().filter(is_split).map(|&at| Lit::positive(at as usize));
        let mut support: Vec<Lit> = positive.flat_map(|lit| [lit, !lit]).collect();
        support.retain(|lit| !self.graph.sets_of[lit.index()].is_empty());
        support.sort_by(|&a, &b| value(b).total_cmp(&value(a)));
        let lighter = self.lighter_neighbours(&support);
        let mut places = vec![0; support.len()];
        for (first, candidates) in lighter.iter().enumerate() {
            let candidates = &candidates[..candidates.len().min(CANDIDATES)];
            let (mut weights, mut adjacent) = ([0.0; CANDIDATES], [0; CANDIDATES]);
            for (place, &other) in candidates.iter().enumerate() {
                (places[other as usize], weights[place]) =
                    (1 << place, value(support[other as usize]));
            }
            for (place, &other) in candidates.iter().enumerate() {
                self.work += lighter[other as usize].len();
                adjacent[place] =
                    lighter[other as usize].iter().fold(0, |all, &at| all | places[at as usize]);
            }
            candidates.iter().for_each(|&other| places[other as usize] = 0);
            let best = (1.0 + margin, 0);
            let mut search = Heaviest { weights: &weights, adjacent: &adjacent, best, steps: 0 };
            search.extend(value(support[first]), 0, ((1u64 << candidates.len()) - 1) as u32);
            self.work += 8 * search.steps;
            if search.best.1 != 0 {
                let others = crate::ones(search.best.1.into(), 0).map(|at| candidates[at] as usize);
                let mut clique: Vec<Lit> = others.chain([first]).map(|at| support[at]).collect();
                self.lift(&mut clique, |lit| {
                    let cost = reduced_costs[lit.variable()];
                    if lit.is_positive() { cost } else { -cost }
                });
                self.add(clique, program);
            }
        }
        std::mem::take(&mut self.work) as u64 / 6
    }

    /// By place in `support`, the later places of its neighbours, in order.
    fn lighter_neighbours(&mut self, support: &[Lit]) -> Lists<u32> {
        (1..).zip(support).for_each(|(mark, lit)| self.marks[lit.index()] = mark);
        let (mut lighter, mut found) = (Lists::default(), Vec::new());
        for (own, &lit) in (1..).zip(support) {
            for other in self.graph.neighbours(lit) {
                let mark = self.marks[other.index()];
                found.extend((mark > own).then(|| mark - 1));
                self.work += 1;
            }
            found.sort_unstable();
            found.dedup();
            lighter.push(found.drain(..));
        }
        support.iter().for_each(|lit| self.marks[lit.index()] = 0);
        lighter
    }

    /// Adds literals that exclude all its members, the cheapest first.
    fn lift(&mut self, clique: &mut Vec<Lit>, cost: impl Fn(Lit) -> Cost) {
        let mut common: Vec<Lit> = self.graph.neighbours(clique[0]).collect();
        let mut done = 0;
        for _ in 0..LIFTED {
            for &member in &clique[done..] {
                self.graph.neighbours(member).for_each(|other| self.marks[other.index()] = 1);
                common.retain(|l| self.marks[l.index()] == 1 && l.variable() != member.variable());
                for other in self.graph.neighbours(member) {
                    self.marks[other.index()] = 0;
                    self.work += 2;
                }
            }
            done = clique.len();
            let Some(&next) = common.iter().min_by_key(|&&lit| cost(lit)) else { return };
            clique.push(next);
        }
    }

    fn add(&mut self, mut clique: Vec<Lit>, program: &mut Program) {
        clique.sort_unstable();
        if self.known.contains(&clique) || clique.windows(2).any(|two| two[0] == !two[1]) {
            return;
        }
        for &set in clique.iter().flat_map(|lit| &self.graph.sets_of[lit.index()]) {
            let is_inside = |lit: &Lit| clique.binary_search(lit).is_ok();
            if let Some(row) = self.graph.rows[set as usize]
                && self.graph.sets[set as usize].iter().all(is_inside)
            {
                program.superseded[row as usize] = true;
            }
        }
        let term = |lit: &Lit| (lit.variable() as u32, if lit.is_positive() { 1 } else { -1 });
        let terms: Vec<Term> = clique.iter().map(term).collect();
        let [least, _] = reach(&terms);
        program.add_row(&terms, [least, least + 1]);
        self.known.insert(clique);
    }
}
