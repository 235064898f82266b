//! The one-factor constraint (Henz, Müller and Thiel, 2004), by the simplest case of Tutte's
//! condition: a round without byes is a perfect matching, so no odd set of teams can be cut off
//! from the rest. Clauses cannot count parity.

use matchday_core::{Conflict, Context, IntVar, Lit, Propagator, Watches, ones};

/// By team, its opponent; for at most 64 teams.
#[derive(Clone)]
pub(crate) struct RoundMatching(pub Vec<IntVar>);

impl Propagator for RoundMatching {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.0.iter().for_each(|&var| watches.when_narrowed(var, 0));
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        context.spend(self.0.len() / 2);
        let mut left = u64::MAX >> (64 - self.0.len());
        while left != 0 {
            let (mut component, mut frontier) = (0, left & left.wrapping_neg());
            while frontier != 0 {
                component |= frontier;
                frontier = ones(frontier, 0)
                    .fold(0, |all, team| all | context.domain(self.0[team]).word(0))
                    & !component;
            }
            if component.count_ones() % 2 == 1 {
                let cut = ones(component, 0)
                    .flat_map(|team| context.literals(self.0[team]).iter().enumerate());
                let premises: Vec<Lit> = cut
                    .filter(|(other, _)| component >> other & 1 == 0)
                    .map(|(_, &lit)| !lit)
                    .collect();
                return Err(context.fail(&premises));
            }
            left &= !component;
        }
        Ok(())
    }
}
