//! The product of automata, as in the cost-regular constraint (Demassey, Pesant and Rousseau,
//! 2006): small automata over a team's season, run side by side in the bits of one word to refine
//! its diagram.

use matchday_core::{Cost, Diagram};

use super::Label;
use crate::problem::Round;

/// The next state and the units of violation, or `None` for something that can never happen.
pub(super) type Step = Option<(u64, Cost)>;

/// An automaton that starts in state 0 at round `first`, and is forgotten after round `last`.
pub(super) struct Automaton<'a> {
    pub first: Round,
    pub last: Round,
    pub bits: u32,
    pub step: Box<dyn Fn(Round, u64, Label) -> Step + 'a>,
}

impl<'a> Automaton<'a> {
    /// A automaton with states up to `highest`.
    pub fn new(
        rounds: (Round, Round),
        highest: usize,
        step: impl Fn(Round, u64, Label) -> Step + 'a,
    ) -> Self {
        Self {
            first: rounds.0,
            last: rounds.1,
            bits: usize::BITS - highest.leading_zeros(),
            step: Box::new(step),
        }
    }
}

/// `diagram` under all of `automata`, or `None` if that takes too many bits or edges. Violations
/// cost `penalty`, and are ruled out if there is none.
pub(super) fn refine(
    diagram: &Diagram,
    automata: &[Automaton<'_>],
    penalty: Option<Cost>,
    max_edges: usize,
) -> Option<Diagram> {
    let mut active: Vec<Vec<(u32, &Automaton<'_>)>> = vec![Vec::new(); diagram.layers().len()];
    let mut used = vec![0u64; active.len()];
    let mask = |bits: u32| u64::MAX.checked_shr(64 - bits).unwrap_or(0);
    for automaton in automata {
        let rounds = automaton.first..=automaton.last;
        let taken = used[rounds.clone()].iter().fold(0, |all, bits| all | bits);
        let shift = (0..=64u32.checked_sub(automaton.bits)?.min(63))
            .find(|shift| taken & mask(automaton.bits) << shift == 0)?;
        for round in rounds {
            used[round] |= mask(automaton.bits) << shift;
            active[round].push((shift, automaton));
        }
    }
    let step = |round: Round, state: u64, label: u32| {
        let (mut next, mut units) = (0, 0);
        for &(shift, automaton) in &active[round] {
            let own =
                if round == automaton.first { 0 } else { state >> shift & mask(automaton.bits) };
            let (own, violation) = (automaton.step)(round, own, Label(label))?;
            next |= if round == automaton.last { 0 } else { own << shift };
            units += violation;
        }
        Some((next, if units == 0 { 0 } else { units * penalty? }))
    };
    // Dead ends and twins only disappear afterwards, so the draft may be larger.
    diagram
        .refined(0, step, max_edges.saturating_mul(3))
        .filter(|refined| refined.size() <= max_edges)
}
