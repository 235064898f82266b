//! Incremental (delta) evaluation, as in constraint-based local search (Van Hentenryck and Michel,
//! 2005): every count that costs something, with the change that the move on trial makes to the
//! total. A journal takes a rejected move back.

use crate::problem::{Cost, Limits, Referee};

pub(super) type TermId = u32;

/// The steps in which a move is priced, cheap and decisive ones first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    Vacancies,
    Venues,
    HardCells,
    Tracks,
    SoftCells,
    Sequences,
    Crews,
    LaterCrews,
}

pub(super) const TIERS: usize = Tier::LaterCrews as usize + 1;

/// Effort is counted in ticks, of which this many make a unit of the portfolio's work.
pub(super) const TICKS_PER_WORK: u64 = 4;

/// What a term counts.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    /// The constraint at this position of the problem, for one referee or as a whole.
    Constraint(u32, Option<u16>),
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Source {
    pub subject: Subject,
    /// `None` when it is hard.
    pub penalty: Option<Cost>,
    pub tier: Tier,
}

impl Source {
    /// A term that stands for no constraint.
    pub fn plain(penalty: Option<Cost>, tier: Tier) -> Self {
        Self { subject: Subject::Other, penalty, tier }
    }

    pub fn in_tier(self, tier: Tier) -> Self {
        Self { tier, ..self }
    }

    pub fn for_referee(mut self, referee: Referee) -> Self {
        if let Subject::Constraint(_, which) = &mut self.subject {
            *which = Some(referee as u16);
        }
        self
    }
}

/// A count, which costs its weight for each unit outside its limits.
struct Term {
    count: i64,
    min: i32,
    max: i32,
    weight: f64,
}

impl Term {
    #[inline]
    fn units(&self) -> i64 {
        (i64::from(self.min) - self.count).max(0) + (self.count - i64::from(self.max)).max(0)
    }
}

/// The part of a term that only accepted moves touch.
struct Committed {
    source: Source,
    units: i64,
    /// Its place in `broken`, while it is there.
    place: usize,
}

/// A point in a trial to go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    entries: usize,
    delta: f64,
    charged: Cost,
}

#[derive(Default)]
pub(super) struct DeltaEvaluator {
    terms: Vec<Term>,
    committed: Vec<Committed>,
    /// Terms changed by the trial, with their earlier counts.
    journal: Vec<(TermId, i64)>,
    charged: Cost,
    /// The trial's change in cost, with hard terms at their weights. It steers; `cost` is exact.
    pub delta: f64,
    /// The objective and the soft penalties, as last committed.
    pub cost: Cost,
    /// The hard terms that are outside their limits, as last committed.
    pub broken: Vec<TermId>,
    pub hard: Vec<TermId>,
    /// An estimate of all work done, in ticks.
    pub effort: u64,
}

impl DeltaEvaluator {
    /// A count that starts at 0. It is on the books after the next commit.
    pub fn counter(&mut self, source: Source, limits: Limits) -> TermId {
        let id = self.terms.len() as TermId;
        let weight = source.penalty.unwrap_or(0) as f64;
        self.terms.push(Term { count: 0, min: limits.min as i32, max: limits.max as i32, weight });
        self.committed.push(Committed { source, units: 0, place: 0 });
        self.journal.push((id, 0));
        if source.penalty.is_none() {
            self.hard.push(id);
        }
        id
    }

    /// A term whose count is itself the units of violation.
    pub fn gauge(&mut self, source: Source, units: usize) -> TermId {
        let id = self.counter(source, Limits::at_most(0));
        self.set(id, units as i64);
        id
    }

    /// A number that costs nothing, but is restored with the rest.
    pub fn memo(&mut self) -> TermId {
        self.gauge(Source::plain(Some(0), Tier::Venues), 0)
    }

    #[inline]
    pub fn count(&self, id: TermId) -> i64 {
        self.terms[id as usize].count
    }

    #[inline]
    pub fn add(&mut self, id: TermId, change: i64) {
        let term = &mut self.terms[id as usize];
        self.journal.push((id, term.count));
        let before = term.units();
        term.count += change;
        self.delta += term.weight * (term.units() - before) as f64;
    }

    #[inline]
    pub fn set(&mut self, id: TermId, count: i64) {
        let change = count - self.count(id);
        if change != 0 {
            self.add(id, change);
        }
    }

    /// Adds a cost that needs no term.
    #[inline]
    pub fn charge(&mut self, cost: Cost) {
        self.charged += cost;
        self.delta += cost as f64;
    }

    pub fn is_over(&self, id: TermId) -> bool {
        self.count(id) > self.terms[id as usize].max.into()
    }

    /// How far the schedule is from valid.
    pub fn distance(&self) -> i64 {
        self.broken.iter().map(|&id| self.units(id)).sum()
    }

    pub fn source(&self, id: TermId) -> Source {
        self.committed[id as usize].source
    }

    pub fn weight(&self, id: TermId) -> f64 {
        self.terms[id as usize].weight
    }

    pub fn set_weight(&mut self, id: TermId, weight: f64) {
        self.terms[id as usize].weight = weight;
    }

    pub fn weigh_all_hard(&mut self, weight: f64) {
        self.hard.iter().for_each(|&id| self.terms[id as usize].weight = weight);
    }

    pub fn size(&self) -> usize {
        self.terms.len()
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { entries: self.journal.len(), delta: self.delta, charged: self.charged }
    }

    /// The default mark is the start of the trial.
    #[inline]
    pub fn roll_back(&mut self, mark: Mark) {
        self.effort += 4 * (self.journal.len() - mark.entries) as u64;
        for &(id, count) in self.journal[mark.entries..].iter().rev() {
            self.terms[id as usize].count = count;
        }
        self.journal.truncate(mark.entries);
        (self.delta, self.charged) = (mark.delta, mark.charged);
    }

    pub fn commit(&mut self) {
        self.effort += 8 * self.journal.len() as u64;
        for &(id, _) in &self.journal {
            let units = self.terms[id as usize].units();
            let committed = &mut self.committed[id as usize];
            let before = std::mem::replace(&mut committed.units, units);
            if let Some(penalty) = committed.source.penalty {
                self.cost += penalty * (units - before);
            } else if before == 0 && units > 0 {
                committed.place = self.broken.len();
                self.broken.push(id);
            } else if before > 0 && units == 0 {
                let place = committed.place;
                self.broken.swap_remove(place);
                if let Some(&moved) = self.broken.get(place) {
                    self.committed[moved as usize].place = place;
                }
            }
        }
        self.journal.clear();
        self.cost += std::mem::take(&mut self.charged);
        self.delta = 0.0;
    }

    /// The units by which a term was outside its limits when last committed.
    pub fn units(&self, id: TermId) -> i64 {
        self.committed[id as usize].units
    }
}
