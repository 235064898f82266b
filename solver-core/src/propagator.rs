//! Explained propagators, the interface of lazy clause generation (Ohrimenko, Stuckey and Codish,
//! 2009). Each pruning names its premises, at once or on demand, so that the engine can learn from
//! any constraint.

use std::ops::Deref;

use crate::lists::Lists;
use crate::proof::Formula;
use crate::state::{Conflict, Reason, State};
use crate::{Cost, CostVar, IntVar, Lit, SetVar};

/// A constraint that removes values which cannot be part of a solution.
///
/// A checklist for writing one:
/// - When all that it watches is fixed, it must fail unless the constraint holds.
/// - Every pruning names its *premises*: literals that are true, and together imply it.
/// - Nothing of its own is restored on backtracking, so keep only what stays valid, such as a
///   warm start or scratch space.
/// - It is called again after its own changes, so it need not reach a fixpoint.
/// - Hold it against brute force with an [`Audit`](crate::Audit).
/// - For [certificates](crate::certify), [`define`](Propagator::define) it.
pub trait Propagator: Send + Sync {
    /// Says which changes it wants to hear of.
    fn subscribe(&self, watches: &mut Watches<'_>);

    /// Prunes. `changed` has the tag of each watch that fired since the last call, once; on the
    /// first call it has all of them.
    ///
    /// # Errors
    /// The [`Conflict`] of a failed call on `context`.
    fn propagate(&mut self, context: &mut Context<'_>, changed: &[u32]) -> Result<(), Conflict>;

    /// Appends the premises of a pruning made with [`Context::set_lazily`]. The default blames
    /// everything that held then, which is right, but teaches the search nothing.
    fn explain(&mut self, past: &Past<'_>, lit: Lit, token: u32, premises: &mut Vec<Lit>) {
        let _ = (lit, token);
        premises.extend(&past.state.trail[..past.position]);
    }

    /// The name under which it is counted; by default that of its type.
    fn name(&self) -> &'static str {
        let path = std::any::type_name::<Self>().split('<').next().unwrap_or_default();
        path.rsplit("::").next().unwrap_or(path)
    }

    /// States its constraint as clauses and sums, and returns true. A certificate's model has those
    /// in its place, and they justify every step that rests on it. The default returns false, and a
    /// model with such a propagator cannot be certified.
    fn define(&self, definition: &mut Definition<'_>) -> bool {
        let _ = definition;
        false
    }

    /// When it runs, relative to others.
    fn priority(&self) -> Priority {
        Priority::Normal
    }
}

/// A propagator runs only when none of a cheaper class is waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Priority {
    /// About as cheap as a clause.
    Cheap,
    /// Linear in its size.
    Normal,
    /// A matching or a flow.
    Costly,
    /// An iterative bound.
    Last,
}

pub(crate) trait Stored: Propagator {
    fn boxed_clone(&self) -> Box<dyn Stored>;
}

impl<P: Propagator + Clone + 'static> Stored for P {
    fn boxed_clone(&self) -> Box<dyn Stored> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Stored> {
    fn clone(&self) -> Self {
        (**self).boxed_clone()
    }
}

/// Collects a propagator's subscriptions. Tags index an array, so keep them small.
pub struct Watches<'a> {
    /// By integer or set variable, the literals of its values.
    pub(crate) literals: &'a Lists<Lit>,
    pub(crate) tags: Vec<(Lit, u32)>,
    pub(crate) follows_cost: bool,
}

impl Watches<'_> {
    /// Fires when `lit` becomes true.
    pub fn when_true(&mut self, lit: Lit, tag: u32) {
        self.tags.push((lit, tag));
    }

    /// Fires when `var` loses a value.
    pub fn when_narrowed(&mut self, var: IntVar, tag: u32) {
        self.tags.extend(self.literals[var.0 as usize].iter().map(|&lit| (!lit, tag)));
    }

    /// Fires when `var` takes a value.
    pub fn when_fixed(&mut self, var: IntVar, tag: u32) {
        self.tags.extend(self.literals[var.0 as usize].iter().map(|&lit| (lit, tag)));
    }

    /// Fires when a value enters `set`, or is ruled out of it.
    pub fn when_changed(&mut self, set: SetVar, tag: u32) {
        self.tags.extend(
            self.literals[set.0 as usize].iter().flat_map(|&lit| [(lit, tag), (!lit, tag)]),
        );
    }

    /// Wakes the propagator, with no tag, when the cutoff falls.
    pub fn when_cutoff_falls(&mut self) {
        self.follows_cost = true;
    }
}

/// Collects the rows that [define](Propagator::define) a propagator. They must allow just the values
/// that it allows, at the cost that it charges.
pub struct Definition<'a> {
    pub(crate) formula: &'a mut Formula,
    pub(crate) literals: &'a Lists<Lit>,
}

impl<'a> Definition<'a> {
    /// By value, the literal that says that `var` takes it.
    pub fn literals(&self, var: IntVar) -> &'a [Lit] {
        &self.literals[var.0 as usize]
    }

    /// By value, the literal that says that it is in `set`.
    pub fn members(&self, set: SetVar) -> &'a [Lit] {
        &self.literals[set.0 as usize]
    }

    /// A new Boolean variable, for this definition alone.
    pub fn bool_var(&mut self) -> Lit {
        let number = self.formula.variables();
        self.formula.variable(format_args!("x{number}"))
    }

    /// Requires at least one of `lits`.
    pub fn clause(&mut self, lits: &[Lit]) {
        self.sum_at_least(lits.iter().map(|&lit| (1, lit)), 1);
    }

    /// Requires the weights of the true literals in `terms` to add up to `min` or more.
    pub fn sum_at_least(&mut self, terms: impl IntoIterator<Item = (Cost, Lit)>, min: Cost) {
        self.formula.at_least(&Vec::from_iter(terms), min);
    }

    /// Requires them to add up to `max` or less.
    pub fn sum_at_most(&mut self, terms: impl IntoIterator<Item = (Cost, Lit)>, max: Cost) {
        self.sum_at_least(terms.into_iter().map(|(weight, lit)| (-weight, lit)), -max);
    }

    /// Adds `weight` to the objective when `lit` holds, in place of a [charge](Context::charge).
    pub fn cost(&mut self, weight: Cost, lit: Lit) {
        self.formula.cost(weight, &[(1, lit)]);
    }
}

/// What a propagator may change. It reads the present through [`State`].
pub struct Context<'a> {
    pub(crate) state: &'a mut State,
    pub(crate) propagator: u32,
}

impl Deref for Context<'_> {
    type Target = State;

    #[inline]
    fn deref(&self) -> &State {
        self.state
    }
}

impl Context<'_> {
    /// Makes `lit` true because of `premises`.
    ///
    /// # Errors
    /// If `lit` is false.
    #[inline]
    pub fn set(&mut self, lit: Lit, premises: &[Lit]) -> Result<(), Conflict> {
        if self.state.is_true(lit) {
            return Ok(());
        }
        debug_assert!(
            premises.iter().all(|&premise| self.is_true(premise)),
            "a premise is not true"
        );
        let reason = self.state.reason_from(premises);
        self.state.imply(lit, reason)
    }

    /// Makes `lit` true. [`Propagator::explain`] gets `token` if the reason is ever needed.
    ///
    /// # Errors
    /// If `lit` is false.
    #[inline]
    pub fn set_lazily(&mut self, lit: Lit, token: u32) -> Result<(), Conflict> {
        self.state.imply(lit, Reason::Lazy { propagator: self.propagator, token })
    }

    /// Reports that `premises` cannot hold together.
    pub fn fail(&mut self, premises: &[Lit]) -> Conflict {
        debug_assert!(
            premises.iter().all(|&premise| self.is_true(premise)),
            "a premise is not true"
        );
        let reason = self.state.reason_from(premises);
        self.state.fail(Lit::FALSE, reason)
    }

    /// Raises the lower bound of `var` to `amount`, because of `premises`. When everything is
    /// fixed, the highest amount charged is taken as its value.
    pub fn charge(&mut self, var: CostVar, amount: Cost, premises: &[Lit]) {
        self.state.charge(var, amount, premises);
    }

    /// Counts work, in units of roughly 10 ns, towards the length of a turn.
    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.state.stats.work += work as u64;
    }

    pub(crate) fn now(&self) -> Past<'_> {
        Past { state: self.state, position: self.state.trail.len() }
    }
}

/// The state just before the pruning that is being explained.
pub struct Past<'a> {
    pub(crate) state: &'a State,
    pub(crate) position: usize,
}

impl Past<'_> {
    /// Whether `lit` was true.
    #[inline]
    pub fn was_true(&self, lit: Lit) -> bool {
        self.state.is_true(lit) && self.state.position(lit) < self.position
    }

    /// By value, the literal that says that `var` takes it.
    #[inline]
    pub fn literals(&self, var: IntVar) -> &[Lit] {
        self.state.literals(var)
    }
}
