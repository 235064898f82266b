//! Starters in a cyclic group (Anderson, 1999): first rounds that give a round robin when they are
//! turned, as the circle method's is. Turning spreads each carry-over effect over all teams, so the
//! best starters hold most of the records, and include Russell's (1980) for 2^k teams.

use super::rng::Rng;

/// The effort of one step of the search.
pub(super) const STEP_EFFORT: u64 = 12;

/// Pairs the numbers from 1 to an odd `order`, less 1, so that no two pairs are equally far apart.
pub(super) type Starter = Vec<(usize, usize)>;

/// The starter with the fewest repeated effects that `steps` reach, which it counts down. Without
/// any it is the circle method's.
pub(super) fn best(order: usize, steps: &mut u64, rng: &mut Rng) -> Starter {
    let mut search = Search {
        partners: vec![0; order],
        is_taken: vec![false; order],
        // The team that stays in the middle meets the others in order.
        effects: (0..order).map(|shift| usize::from(shift == 0)).collect(),
        best: (usize::MAX, (1..=order / 2).map(|step| (step, order - step)).collect()),
        steps,
        rng,
    };
    search.pair_from(1, 0);
    search.best.1
}

struct Search<'a> {
    /// 0 where there is none yet.
    partners: Vec<usize>,
    /// By distance, whether a pair has it.
    is_taken: Vec<bool>,
    /// By the shift from a partner to the next number's, how often it occurs.
    effects: Vec<usize>,
    best: (usize, Starter),
    steps: &'a mut u64,
    rng: &'a mut Rng,
}

impl Search<'_> {
    /// Branch and bound, in which all numbers below `from` have partners.
    fn pair_from(&mut self, from: usize, repeats: usize) {
        let order = self.partners.len();
        let Some(first) = (from..order).find(|&number| self.partners[number] == 0) else {
            let pairs = self.partners.iter().copied().enumerate();
            self.best = (repeats, pairs.filter(|(number, partner)| number < partner).collect());
            return;
        };
        for second in self.rng.rotation(order - first - 1).map(|beyond| first + 1 + beyond) {
            let distance = (second - first).min(order + first - second);
            if *self.steps == 0 || repeats >= self.best.0 {
                return;
            }
            *self.steps -= 1;
            if self.partners[second] > 0 || std::mem::replace(&mut self.is_taken[distance], true) {
                continue;
            }
            let more = self.join(first, second) + self.join(second, first);
            if repeats + more < self.best.0 {
                self.pair_from(first + 1, repeats + more);
            }
            self.part(second);
            self.part(first);
            self.is_taken[distance] = false;
        }
    }

    /// The shifts between this number's partner and those of the numbers beside it.
    fn shifts(&self, number: usize) -> [Option<usize>; 2] {
        let order = self.partners.len();
        [number - 1, number].map(|lower| {
            let (from, to) = (self.partners[lower], *self.partners.get(lower + 1)?);
            (from > 0 && to > 0).then(|| (order + to - from) % order)
        })
    }

    /// Returns the pairs of equal effects that it adds.
    fn join(&mut self, number: usize, partner: usize) -> usize {
        self.partners[number] = partner;
        let mut repeats = 0;
        for shift in self.shifts(number).into_iter().flatten() {
            repeats += self.effects[shift];
            self.effects[shift] += 1;
        }
        repeats
    }

    fn part(&mut self, number: usize) {
        self.shifts(number).into_iter().flatten().for_each(|shift| self.effects[shift] -= 1);
        self.partners[number] = 0;
    }
}
