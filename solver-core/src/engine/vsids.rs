//! VSIDS (Moskewicz et al., 2001) with phase saving (Pipatsrisawat and Darwiche, 2007): branch on
//! the open variable most active in recent conflicts, with the value that it had last. It finds the
//! hard part of a problem without being told.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Options;
use crate::Lit;
use crate::state::State;

/// Less than any bump, so that the first conflict outweighs it.
const HEAD_START: f64 = 1e-3;
const RESCALE_AT: f64 = 1e100;
const ABSENT: u32 = u32::MAX;

/// It has a copy of its variable's activity, so that sifting reads nothing but the heap.
#[derive(Clone, Copy)]
struct Entry {
    activity: f64,
    variable: u32,
}

pub(super) struct Vsids {
    activity: Vec<f64>,
    increment: f64,
    decay: f64,
    /// Two heaps: variables in the first are all decided before any in the second.
    heaps: [Vec<Entry>; 2],
    heap_of: Vec<u8>,
    places: Vec<u32>,
    /// By variable, the literal to try.
    phases: Vec<Lit>,
    /// By variable, a literal that wins over the saved phase.
    targets: Vec<Option<Lit>>,
}

impl Vsids {
    /// The favoured literals start ahead, and true, until conflicts say otherwise.
    pub fn new(variables: usize, options: &Options) -> Self {
        let (Options { first, favoured, seed, .. }, params) = (options, options.params.vsids);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(*seed);
        let mut order = Self {
            activity: vec![0.0; variables],
            increment: 1.0,
            decay: params.decay,
            heaps: Default::default(),
            heap_of: vec![1; variables],
            places: vec![ABSENT; variables],
            phases: (0..variables).map(|variable| !Lit::positive(variable)).collect(),
            targets: vec![None; variables],
        };
        first.iter().for_each(|lit| order.heap_of[lit.variable()] = 0);
        for (rank, &lit) in favoured.iter().enumerate() {
            let place = 1.0 - rank as f64 / favoured.len() as f64;
            order.activity[lit.variable()] =
                HEAD_START * (place + params.noise * random.random::<f64>());
            order.phases[lit.variable()] = lit;
        }
        (1..variables).for_each(|variable| order.insert(variable));
        order
    }

    pub fn set_saved_phase(&mut self, lit: Lit) {
        self.phases[lit.variable()] = lit;
    }

    pub fn set_target_phases(&mut self, lits: &[Lit]) {
        self.targets.fill(None);
        lits.iter().for_each(|&lit| self.targets[lit.variable()] = Some(lit));
    }

    /// Makes an undone literal available again.
    #[inline]
    pub fn release(&mut self, lit: Lit) {
        self.phases[lit.variable()] = lit;
        if self.places[lit.variable()] == ABSENT {
            self.insert(lit.variable());
        }
    }

    #[inline]
    pub fn bump(&mut self, lit: Lit) {
        let variable = lit.variable();
        self.activity[variable] += self.increment;
        if self.places[variable] != ABSENT {
            self.sift_up(variable, self.places[variable] as usize);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= self.decay;
        if self.increment > RESCALE_AT {
            self.activity.iter_mut().for_each(|activity| *activity /= RESCALE_AT);
            self.heaps.iter_mut().flatten().for_each(|entry| entry.activity /= RESCALE_AT);
            self.increment /= RESCALE_AT;
        }
    }

    /// The next decision, or `None` when all is decided.
    pub fn peek(&mut self, state: &mut State) -> Option<Lit> {
        if state.trail.len() == self.places.len() {
            return None;
        }
        for heap in 0..self.heaps.len() {
            while let Some(&top) = self.heaps[heap].first() {
                let variable = top.variable as usize;
                if state.is_open(Lit::positive(variable)) {
                    return self.targets[variable].or(Some(self.phases[variable]));
                }
                self.pop(heap);
                state.stats.work += 4;
            }
        }
        None
    }

    fn insert(&mut self, variable: usize) {
        let heap = &mut self.heaps[self.heap_of[variable] as usize];
        heap.push(Entry { activity: 0.0, variable: variable as u32 });
        let place = heap.len() - 1;
        self.sift_up(variable, place);
    }

    #[inline]
    fn sift_up(&mut self, variable: usize, mut place: usize) {
        let (heap, places) =
            (&mut self.heaps[self.heap_of[variable] as usize][..], &mut self.places[..]);
        let activity = self.activity[variable];
        while place > 0 {
            let parent = heap[(place - 1) / 2];
            if parent.activity >= activity {
                break;
            }
            heap[place] = parent;
            places[parent.variable as usize] = place as u32;
            place = (place - 1) / 2;
        }
        heap[place] = Entry { activity, variable: variable as u32 };
        places[variable] = place as u32;
    }

    fn pop(&mut self, heap: usize) {
        let (heap, places) = (&mut self.heaps[heap], &mut self.places[..]);
        places[heap.swap_remove(0).variable as usize] = ABSENT;
        let heap = &mut heap[..];
        let Some(&sinking) = heap.first() else { return };
        let mut place = 0;
        while let Some(left) = heap.get(2 * place + 1) {
            let right = heap.get(2 * place + 2).unwrap_or(left);
            let child = 2 * place + 1 + usize::from(right.activity > left.activity);
            let rising = heap[child];
            if rising.activity <= sinking.activity {
                break;
            }
            heap[place] = rising;
            places[rising.variable as usize] = place as u32;
            place = child;
        }
        heap[place] = sinking;
        places[sinking.variable as usize] = place as u32;
    }
}
