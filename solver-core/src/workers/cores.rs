//! Core-guided search (OLL; Andres et al., 2012), with stratification and the weight-aware core
//! extraction of Berg and Järvisalo (2017). It raises the bound from below, where branch and bound
//! on many equal penalties has none.

use super::Decoder;
use crate::cost::divide_up;
use crate::portfolio::{Turn, Worker};
use crate::{Answer, Cost, Engine, INFINITE, Lit, Model, Options, Parameters, State};

/// Assumes that no cost is incurred. Each set of costs that cannot all be avoided raises the bound,
/// and is replaced in the objective by a count of how many beyond the first are incurred.
///
/// It suits objectives made of many penalties with few distinct weights.
pub struct CoreSearch<'a, S> {
    model: Model,
    options: Options,
    engine: Engine,
    /// `None` if the model is a relaxation, whose solutions are only of use for their costs.
    decode: Option<Decoder<'a, S>>,
    cheapest: Cost,
    /// The objective that is left, heaviest first, and the part of it that is certain.
    terms: Vec<(Cost, Lit)>,
    floor: Cost,
    /// Only weights of this or more are assumed away; 0 once that has been met for all of them.
    stratum: Cost,
    /// Cores that the model does not count yet, each with the weight taken from its literals.
    cores: Vec<(Cost, Vec<Lit>)>,
}

impl<'a, S> CoreSearch<'a, S> {
    /// Searches `model`, and hands in what `decode` reads from each solved state.
    pub fn new(model: Model, options: Options, decode: impl Fn(&State) -> S + Send + 'a) -> Self {
        Self { decode: Some(Box::new(decode)), ..Self::bounding(model, options) }
    }

    /// Proves bounds with a relaxation of the problem, and retires at its optimum.
    pub fn bounding(model: Model, options: Options) -> Self {
        let (terms, floor) = model.objective();
        let (engine, stratum) =
            (Engine::new(&model, &options), terms.first().map_or(0, |term| term.0));
        Self {
            model,
            options,
            engine,
            decode: None,
            cheapest: INFINITE,
            terms,
            floor,
            stratum,
            cores: Vec::new(),
        }
    }

    fn take_core(&mut self, assumptions: &[Lit]) {
        let in_core = |lit: Lit| assumptions.contains(&!lit);
        let weight =
            self.terms.iter().filter(|term| in_core(term.1)).map(|term| term.0).min().unwrap_or(0);
        self.terms.iter_mut().filter(|term| in_core(term.1)).for_each(|term| term.0 -= weight);
        self.floor += weight;
        self.cores.push((weight, assumptions.iter().map(|&lit| !lit).collect()));
    }

    /// Rewrites the objective with the cores found, and starts a new engine on it.
    fn count_cores(&mut self) {
        let model = &mut self.model;
        for (weight, core) in self.cores.drain(..) {
            let further: Vec<Lit> = (1..core.len()).map(|_| model.bool_var()).collect();
            further.windows(2).for_each(|two| model.clause(&[two[0], !two[1]]));
            model.clause(&core);
            let difference =
                core.iter().map(|&lit| (1, lit)).chain(further.iter().map(|&lit| (-1, lit)));
            model.sum_at_most(difference.clone(), 1);
            model.sum_at_least(difference.clone(), 1);
            difference
                .chain([(-1, Lit::TRUE)])
                .for_each(|(sign, lit)| model.cost(-sign * weight, lit));
        }
        (self.terms, self.floor) = model.objective();
        self.engine = Engine::new(model, &self.options);
    }
}

/// Tries the core without each of its literals in turn, to make it smaller. `on_smaller` sees the
/// engine that has just refuted a part of it.
pub(crate) fn trim_core<S>(
    engine: &mut Engine,
    mut core: Vec<Lit>,
    turn: &mut Turn<'_, S>,
    mut on_smaller: impl FnMut(&mut Engine, &[Lit]),
) -> Vec<Lit> {
    let params = engine.params().cores;
    let (mut at, mut budget) = (0, params.trim_budget);
    while at < core.len() && core.len() > 1 && budget > 0 && !turn.interrupted() {
        let rest = [&core[..at], &core[at + 1..]].concat();
        let mut conflicts = 0;
        let answer = turn.search_while(engine, &rest, |effort, _| {
            conflicts += effort.conflicts;
            conflicts < params.trim_conflicts
        });
        budget = budget.saturating_sub(conflicts + 10);
        match answer {
            Answer::Refuted(smaller) => {
                on_smaller(engine, &smaller);
                core.retain(|lit| smaller.contains(lit));
            }
            _ => at += 1,
        }
    }
    core
}

/// The least weight of the next stratum, or 0 if there is none.
pub(crate) fn lighter_stratum(terms: &[(Cost, Lit)], stratum: Cost, params: &Parameters) -> Cost {
    let lighter = terms.iter().map(|term| term.0).filter(|weight| (1..stratum).contains(weight));
    lighter.max().map_or(0, |weight| weight - weight / params.cores.stratum_divisor)
}

impl<S> Worker<S> for CoreSearch<'_, S> {
    fn name(&self) -> &str {
        "cores"
    }

    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64 {
        turn.prove(divide_up(self.floor, self.model.scale).min(self.engine.state().cutoff()));
        while turn.spend(self.terms.len() as u64) {
            // Cores are counted each time a solution is found, which an early cutoff would prevent.
            if self.stratum == 0 {
                self.engine.lower_cutoff(turn.cutoff().min(self.cheapest));
            }
            let assumed = self.terms.iter().filter(|term| term.0 >= self.stratum.max(1));
            let assumptions: Vec<Lit> = assumed.map(|term| !term.1).collect();
            match turn.search(&mut self.engine, &assumptions) {
                Answer::Paused => break,
                Answer::Found => {
                    let state = self.engine.state();
                    self.cheapest = self.cheapest.min(state.cost());
                    match &self.decode {
                        Some(decode) => turn.offer(state.cost(), decode(state)),
                        None if self.cheapest <= turn.bound() => return 0.0,
                        None => {}
                    }
                    if self.cores.is_empty() {
                        self.stratum =
                            lighter_stratum(&self.terms, self.stratum, &self.options.params);
                    } else {
                        turn.spend(60 * self.model.size() as u64);
                        self.count_cores();
                    }
                }
                Answer::Refuted(core) => {
                    let core = trim_core(&mut self.engine, core, turn, |_, _| {});
                    if core.is_empty() {
                        turn.prove(self.engine.state().cutoff());
                        return 0.0;
                    }
                    self.take_core(&core);
                    let floor = divide_up(self.floor, self.model.scale);
                    // Cores found below a cutoff say nothing beyond it.
                    turn.prove(floor.min(self.engine.state().cutoff()));
                }
            }
        }
        1.0
    }
}
