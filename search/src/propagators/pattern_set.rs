//! The pattern-set condition (Miyashiro, Iwasaki and Matsui, 2003): teams with similar home and
//! away patterns need enough rounds apart to play each other. It refutes a set of patterns before
//! any opponent is tried.

use matchday_core::{Conflict, Context, Lit, Propagator, Watches};

#[derive(Clone)]
pub(crate) struct PatternSet {
    /// By team and round, for at most 64 rounds without byes.
    at_home: Vec<Vec<Lit>>,
    /// How often each two teams meet in these rounds.
    meetings: usize,
    /// By team, the rounds known to be at home, and away.
    known: Vec<[u64; 2]>,
    /// The other teams, the most alike first.
    alike: Vec<(u32, usize)>,
    /// By round, the hosts and guests in the set so far.
    tally: Vec<[usize; 2]>,
}

impl PatternSet {
    pub fn new(at_home: Vec<Vec<Lit>>, meetings: usize) -> Self {
        let (known, tally) = (vec![[0; 2]; at_home.len()], vec![[0; 2]; at_home[0].len()]);
        Self { at_home, meetings, known, alike: Vec::new(), tally }
    }

    /// The size of the first set that is too alike, growing it from `team`'s nearest neighbours.
    fn crowded_set(&mut self, team: usize) -> Option<usize> {
        let [home, away] = self.known[team];
        let unlike = |known: &[u64; 2]| ((known[0] & home) | (known[1] & away)).count_zeros();
        self.alike.clear();
        self.alike.extend(self.known.iter().map(unlike).zip(0..));
        self.alike.sort_unstable();
        self.tally.fill([0; 2]);
        for (size, &(_, member)) in (1..).zip(&self.alike[..self.alike.len().div_ceil(2)]) {
            let mut room = 0;
            for (round, tally) in self.tally.iter_mut().enumerate() {
                (0..2).for_each(|side| {
                    tally[side] += (self.known[member][side] >> round & 1) as usize
                });
                room += (size - tally[0].max(tally[1])).min(size / 2);
            }
            if room < self.meetings * size * (size - 1) / 2 {
                return Some(size);
            }
        }
        None
    }
}

impl Propagator for PatternSet {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        for (team, lits) in (0..).zip(&self.at_home) {
            lits.iter().flat_map(|&lit| [lit, !lit]).for_each(|lit| watches.when_true(lit, team));
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>, changed: &[u32]) -> Result<(), Conflict> {
        let rounds = self.tally.len();
        for (known, lits) in self.known.iter_mut().zip(&self.at_home) {
            let mask = |value| {
                lits.iter()
                    .rev()
                    .fold(0, |mask, lit| mask << 1 | u64::from(context.is_true(lit.is(value))))
            };
            *known = [mask(true), mask(false)];
        }
        context.spend(self.known.len() * rounds / 6);
        for team in changed.iter().map(|&team| team as usize) {
            // With much of its pattern open, a team has room for anyone.
            if ((self.known[team][0] | self.known[team][1]).count_ones() as usize)
                < rounds - rounds / 4
            {
                continue;
            }
            context.spend(self.known.len() * rounds / 8);
            let Some(size) = self.crowded_set(team) else { continue };
            let mut premises = Vec::new();
            for (round, tally) in
                self.tally.iter().enumerate().filter(|(_, t)| size - t[0].max(t[1]) < size / 2)
            {
                let majority = self.alike[..size]
                    .iter()
                    .map(|&(_, member)| self.at_home[member][round].is(tally[0] > tally[1]));
                premises.extend(majority.filter(|&lit| context.is_true(lit)));
            }
            return Err(context.fail(&premises));
        }
        Ok(())
    }
}
