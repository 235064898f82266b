//! The propagation loop, with priority queues (Schulte and Stuckey, "Efficient constraint
//! propagation engines", 2008). Domains, clauses and pseudo-Boolean sums are built in and run
//! first, because they are most of the work; a propagator runs only at their fixpoint.

use std::collections::VecDeque;

use super::Engine;
use crate::lists::Lists;
use crate::propagator::{Stored, Watches};
use crate::state::{Reason, State};
use crate::stats::PropagatorStats;
use crate::{Conflict, Context, Cost, Lit, Model, Priority, ones};

const PRIORITIES: usize = Priority::Last as usize + 1;

/// What happens to domains and to the cost when a literal becomes true.
#[derive(Clone, Copy)]
enum Hook {
    Takes { domain: u32, value: u32 },
    Loses { domain: u32 },
    Costs,
}

pub(super) struct Sums {
    pub terms: Lists<(Cost, Lit)>,
    pub capacities: Vec<Cost>,
    /// By sum: the capacity left, and the heaviest weight.
    room: Vec<(Cost, Cost)>,
    by_literal: Lists<(u32, Cost)>,
}

pub(super) struct Subscriber {
    pub propagator: Box<dyn Stored>,
    pub counts: PropagatorStats,
    priority: usize,
    follows_cost: bool,
    queued: bool,
    changed: Vec<u32>,
    is_changed: Vec<bool>,
}

pub(super) struct Network {
    /// By literal: what binary clauses imply, its hooks, and the propagators and tags that it wakes.
    /// In one list, the jump on the kind of each entry would be mispredicted.
    implied: Lists<Lit>,
    hooks: Lists<Hook>,
    wakes: Lists<(u32, u32)>,
    pub sums: Sums,
    pub subscribers: Vec<Subscriber>,
    queues: [VecDeque<u32>; PRIORITIES],
    /// The literals before this place on the trail have been seen by hooks, clauses and sums.
    head: usize,
}

fn by_literal<T: Copy>(model: &Model, entries: &[(Lit, T)]) -> Lists<T> {
    Lists::grouped(2 * model.size(), entries.iter().map(|&(lit, entry)| (lit.index(), entry)))
}

impl Network {
    pub fn new(model: &Model, state: &State) -> Self {
        let (mut implied, mut hooks, mut wakes) = (Vec::new(), Vec::new(), Vec::new());
        for clause in model.clauses.iter() {
            if let &[a, b] = clause {
                implied.extend([(!a, b), (!b, a)]);
            }
        }
        for domain in (0..model.domains.len()).filter(|&domain| model.exactly_one[domain]) {
            let (lits, domain) = (&model.domains[domain], domain as u32);
            for (value, &lit) in (0..).zip(lits).filter(|(_, lit)| **lit != Lit::FALSE) {
                hooks
                    .extend([(lit, Hook::Takes { domain, value }), (!lit, Hook::Loses { domain })]);
            }
            // A domain may be down to one value, or none, from the start.
            hooks.push((Lit::TRUE, Hook::Loses { domain }));
        }
        let weighted = (0..2 * model.size() as u32).map(Lit).filter(|&lit| state.weight(lit) > 0);
        hooks.extend(weighted.map(|lit| (lit, Hook::Costs)));
        let mut subscribers = Vec::new();
        for (number, propagator) in (0..).zip(&model.propagators) {
            let mut watches =
                Watches { literals: &model.domains, tags: Vec::new(), follows_cost: false };
            propagator.subscribe(&mut watches);
            let tags = watches.tags.iter().map(|&(_, tag)| tag + 1).max().unwrap_or(0);
            let mut subscriber = Subscriber {
                propagator: propagator.clone(),
                counts: PropagatorStats::named(propagator.name()),
                priority: propagator.priority() as usize,
                follows_cost: watches.follows_cost,
                queued: false,
                changed: Vec::new(),
                is_changed: vec![false; tags as usize],
            };
            for (lit, tag) in watches.tags {
                subscriber.note(tag);
                if lit.variable() != 0 {
                    wakes.push((lit, (number, tag)));
                }
            }
            subscribers.push(subscriber);
        }
        let mut network = Self {
            implied: by_literal(model, &implied),
            hooks: by_literal(model, &hooks),
            wakes: by_literal(model, &wakes),
            sums: Sums::new(model),
            subscribers,
            queues: Default::default(),
            head: 0,
        };
        for (number, subscriber) in (0..).zip(&mut network.subscribers) {
            subscriber.enqueue(number, &mut network.queues);
        }
        network
    }

    pub fn wake_cost_followers(&mut self) {
        for (number, subscriber) in (0..).zip(&mut self.subscribers) {
            if subscriber.follows_cost {
                subscriber.enqueue(number, &mut self.queues);
            }
        }
    }

    #[inline]
    fn run_hooks(&mut self, state: &mut State, lit: Lit) -> Result<(), Conflict> {
        let at = lit.index();
        let (implied, hooks, wakes) = (&self.implied[at], &self.hooks[at], &self.wakes[at]);
        state.stats.work += 2 + (implied.len() + hooks.len() + wakes.len()) as u64 / 4;
        for &implied in implied {
            state.imply(implied, Reason::One(lit))?;
        }
        for &hook in hooks {
            match hook {
                Hook::Takes { domain, value } => {
                    let domain = domain as usize;
                    for index in 0..state.domains[domain].words() {
                        for other in ones(state.domains[domain].word(index), index) {
                            if other != value as usize {
                                state.imply(
                                    !state.domain_literals[domain][other],
                                    Reason::One(lit),
                                )?;
                            }
                        }
                    }
                }
                Hook::Loses { domain } => {
                    let values = &state.domains[domain as usize];
                    if values.at_most_one() {
                        let lits = &state.domain_literals[domain as usize];
                        let last = values.min().map_or(Lit::FALSE, |value| lits[value]);
                        state.imply(last, Reason::LastValue(domain))?;
                    }
                }
                Hook::Costs => state.incur(state.weight(lit), None, &[lit]),
            }
        }
        for &(propagator, tag) in wakes {
            let subscriber = &mut self.subscribers[propagator as usize];
            subscriber.note(tag);
            subscriber.enqueue(propagator, &mut self.queues);
        }
        Ok(())
    }
}

impl Subscriber {
    #[inline]
    fn note(&mut self, tag: u32) {
        if !std::mem::replace(&mut self.is_changed[tag as usize], true) {
            self.changed.push(tag);
        }
    }

    #[inline]
    fn enqueue(&mut self, number: u32, queues: &mut [VecDeque<u32>; PRIORITIES]) {
        if !std::mem::replace(&mut self.queued, true) {
            queues[self.priority].push_back(number);
        }
    }

    fn clear(&mut self) {
        self.queued = false;
        self.changed.drain(..).for_each(|tag| self.is_changed[tag as usize] = false);
    }
}

impl Sums {
    fn new(model: &Model) -> Self {
        let entries = model.sums.iter().zip(0..).flat_map(|(terms, sum)| {
            terms.iter().map(move |&(weight, lit)| (lit.index(), (sum, weight)))
        });
        let room = model.capacities.iter().zip(model.sums.iter());
        Self {
            terms: model.sums.clone(),
            capacities: model.capacities.clone(),
            room: room.map(|(&capacity, terms)| (capacity, terms[0].0)).collect(),
            by_literal: Lists::grouped(2 * model.size(), entries),
        }
    }

    /// Counts `lit` in all its sums, even after a failure, so that it can be undone as a whole.
    #[inline]
    fn add(&mut self, state: &mut State, lit: Lit) -> Result<(), Conflict> {
        let mut result = Ok(());
        for &(sum, weight) in &self.by_literal[lit.index()] {
            let (room, heaviest) = &mut self.room[sum as usize];
            *room -= weight;
            if *room >= *heaviest || result.is_err() {
                continue;
            }
            if *room < 0 {
                result = Err(state.fail(Lit::FALSE, Reason::Sum(sum)));
                continue;
            }
            let terms = &self.terms[sum as usize];
            state.stats.work += terms.len() as u64 / 8;
            for &(_, other) in terms.iter().take_while(|(weight, _)| weight > room) {
                if state.is_open(other) {
                    state.assign(!other, Reason::Sum(sum));
                }
            }
        }
        result
    }

    #[inline]
    fn remove(&mut self, lit: Lit) {
        for &(sum, weight) in &self.by_literal[lit.index()] {
            self.room[sum as usize].0 += weight;
        }
    }
}

impl Engine {
    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        let Self { state, network, clauses, .. } = self;
        loop {
            while let Some(&lit) = state.trail.get(network.head) {
                network.head += 1;
                state.stats.propagations += 1;
                network.sums.add(state, lit)?;
                network.run_hooks(state, lit)?;
                clauses.propagate(state, !lit)?;
            }
            state.propagate_objective()?;
            if network.head < state.trail.len() {
                continue;
            }
            let Some(propagator) = network.queues.iter_mut().find_map(VecDeque::pop_front) else {
                return Ok(());
            };
            let subscriber = &mut network.subscribers[propagator as usize];
            let (trail, work) = (state.trail.len(), state.stats.work);
            let mut context = Context { state, propagator };
            let result = subscriber.propagator.propagate(&mut context, &subscriber.changed);
            subscriber.clear();
            let counts = &mut subscriber.counts;
            counts.calls += 1;
            counts.prunings += (state.trail.len() - trail) as u64;
            counts.work += state.stats.work - work;
            result.inspect_err(|_| counts.conflicts += 1)?;
        }
    }

    /// Undoes all levels above `level`.
    pub(super) fn backtrack(&mut self, level: u32) {
        let Self { state, network, vsids, .. } = self;
        let Some(&undone) = state.levels.get(level as usize) else { return };
        for position in (undone.trail..state.trail.len()).rev() {
            let lit = state.trail[position];
            if position < network.head {
                network.sums.remove(lit);
            }
            state.unassign(lit);
            vsids.release(lit);
        }
        self.linear.iter_mut().for_each(|linear| linear.backtrack(undone.trail));
        state.trail.truncate(undone.trail);
        state.premises.truncate(undone.premises);
        state.levels.truncate(level as usize);
        state.objective.refund_down_to(undone.charges);
        state.objective.priced_out = undone.priced_out;
        network.head = network.head.min(undone.trail);
        for queue in &mut network.queues {
            queue.drain(..).for_each(|number| network.subscribers[number as usize].clear());
        }
    }
}
