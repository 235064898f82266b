//! Clause sharing (Hamadi, Jabbour and Sais, 2009) and guiding paths (Zhang, Bonacina and Hsiang,
//! 1996). Tree searches of one model exchange short nogoods, and hand each other parts of a proof
//! as cubes, so that a second thread shortens it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::{Cost, Engine, INFINITE, Lit, Model};

/// Links [`TreeSearch`](super::TreeSearch)es, which then exchange short nogoods and divide the
/// proof between them. Clones are the same link.
///
/// Their models must be one model, or clones of it with redundant additions. What is exchanged
/// depends on timing, so leave it out of a deterministic run.
#[derive(Clone)]
pub struct NogoodExchange {
    shared: Arc<Mutex<Shared>>,
    /// Variables from here on are one member's own.
    variables: usize,
}

struct Shared {
    members: usize,
    /// Each with its author. They hold for solutions cheaper than `cutoff`.
    nogoods: VecDeque<(usize, Vec<Lit>)>,
    dropped: usize,
    cutoff: Cost,
    /// Conjunctions of literals that nobody has taken yet. With those being searched, they cover
    /// all that is not refuted.
    waiting: Vec<Vec<Lit>>,
    unfinished: usize,
    wanted: bool,
}

impl Default for Shared {
    fn default() -> Self {
        let (nogoods, waiting) = (VecDeque::new(), vec![Vec::new()]);
        Self {
            members: 0,
            nogoods,
            dropped: 0,
            cutoff: INFINITE,
            waiting,
            unfinished: 1,
            wanted: false,
        }
    }
}

/// One search's end of a [`NogoodExchange`].
pub(super) struct Member {
    link: NogoodExchange,
    number: usize,
    read: usize,
    /// The part of the proof that it is working on.
    pub cube: Option<Vec<Lit>>,
}

impl NogoodExchange {
    /// A link for searches of `model`.
    pub fn new(model: &Model) -> Self {
        Self { shared: Arc::default(), variables: model.size() }
    }

    fn knows(&self, lit: Lit) -> bool {
        lit.variable() < self.variables
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        crate::lock(&self.shared)
    }

    pub(super) fn join(&self) -> Member {
        let mut shared = self.shared();
        shared.members += 1;
        Member { link: self.clone(), number: shared.members, read: 0, cube: None }
    }
}

impl Member {
    pub fn exchange(&mut self, engine: &mut Engine) {
        let mut shared = self.link.shared();
        shared.cutoff = shared.cutoff.min(engine.state().cutoff());
        engine.lower_cutoff(shared.cutoff);
        let unread = shared.nogoods.iter().skip(self.read.saturating_sub(shared.dropped));
        unread
            .filter(|(author, _)| *author != self.number)
            .for_each(|(_, lits)| engine.add_nogood(lits));
        let learnt = engine.outbox.get_or_insert_default().drain(..);
        let learnt = learnt.filter(|lits| lits.iter().all(|&lit| self.link.knows(lit)));
        shared.nogoods.extend(learnt.map(|lits| (self.number, lits)));
        let excess = shared.nogoods.len().saturating_sub(engine.params().nogoods.shared_count);
        shared.nogoods.drain(..excess);
        shared.dropped += excess;
        self.read = shared.dropped + shared.nogoods.len();
    }

    /// Takes a part of the proof if it has none, or asks for one to be split off.
    pub fn take_cube(&mut self) {
        if self.cube.is_none() {
            let mut shared = self.link.shared();
            self.cube = shared.waiting.pop();
            shared.wanted |= self.cube.is_none();
        }
    }

    /// Gives away the half of its part in which `lit` is false, if another search wants work.
    pub fn share_cube(&mut self, lit: Lit) -> bool {
        let mut shared = self.link.shared();
        let wanted = shared.wanted && self.link.knows(lit);
        let Some(cube) = self.cube.as_mut().filter(|_| wanted) else { return false };
        shared.waiting.push([cube.as_slice(), &[!lit]].concat());
        shared.unfinished += 1;
        shared.wanted = false;
        cube.push(lit);
        true
    }

    /// Records that its part has nothing cheaper than `cutoff`. If it was the last, returns the
    /// bound that this proves.
    pub fn finish_cube(&mut self, cutoff: Cost) -> Option<Cost> {
        self.cube.take()?;
        let mut shared = self.link.shared();
        shared.cutoff = shared.cutoff.min(cutoff);
        shared.unfinished -= 1;
        (shared.unfinished == 0).then_some(shared.cutoff)
    }
}
