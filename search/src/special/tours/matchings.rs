//! The Hungarian method by shortest augmenting paths (Jonker and Volgenant, 1987), and enumeration
//! by reduced cost: the cheapest perfect matching of a small bipartite graph, and all below a
//! limit. A round's ways to move the referees on are such matchings.

use matchday_core::{Cost, INFINITE};

/// A set of the seats of one layer.
pub(super) type Seats = u32;
pub(super) const MAX_WIDTH: usize = Seats::BITS as usize;
/// For each row, its column.
pub(super) type Links = [u8; MAX_WIDTH];

/// Steps of the walk after which it returns to its caller, with or without a matching.
const PATIENCE: usize = 256;

pub(super) fn members(mut set: Seats) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

pub(super) fn all_seats(width: usize) -> Seats {
    Seats::MAX >> (MAX_WIDTH - width)
}

pub(super) enum Step {
    /// [`Matchings::links`] is a matching of this cost.
    Found(Cost),
    Paused,
    Exhausted,
}

/// Every method takes the same `costs`, by row and column.
#[derive(Clone, Default)]
pub(super) struct Matchings {
    width: usize,
    /// For each row, the columns that it may take.
    pub allowed: [Seats; MAX_WIDTH],
    pub links: Links,
    row_prices: [Cost; MAX_WIDTH],
    column_prices: [Cost; MAX_WIDTH],
    levels: [Level; MAX_WIDTH],
    depth: usize,
}

/// One row's choice in the walk.
#[derive(Clone, Copy, Default)]
struct Level {
    row: usize,
    untried: Seats,
    later_rows: Seats,
    free: Seats,
    spent: Cost,
}

impl Matchings {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    #[inline]
    pub fn reduced(&self, costs: &[Cost], row: usize, column: usize) -> Cost {
        costs[row * self.width + column] - self.row_prices[row] - self.column_prices[column]
    }

    /// The cost of the cheapest matching, which is left in `links`, if it is below `limit`.
    pub fn cheapest(&mut self, costs: &[Cost], limit: Cost) -> Option<Cost> {
        let width = self.width;
        if self.allowed[..width].contains(&0)
            || self.allowed[..width].iter().fold(0, |all, row| all | row) != all_seats(width)
        {
            return None;
        }
        let mut total = 0;
        self.column_prices[..width].fill(INFINITE);
        for (row, costs) in costs.chunks_exact(width).enumerate().take(width) {
            let price = members(self.allowed[row]).fold(INFINITE, |least, at| least.min(costs[at]));
            for column in members(self.allowed[row]) {
                self.column_prices[column] = self.column_prices[column].min(costs[column] - price);
            }
            self.row_prices[row] = price;
            total += price;
        }
        total += self.column_prices[..width].iter().sum::<Cost>();
        let (mut free, mut unmatched) = (all_seats(width), 0);
        let mut owners: Links = [0; MAX_WIDTH];
        for row in (0..width).take_while(|_| total < limit) {
            match members(self.allowed[row] & free).find(|&at| self.reduced(costs, row, at) == 0) {
                Some(column) => {
                    (self.links[row], owners[column]) = (column as u8, row as u8);
                    free &= !(1 << column);
                }
                None => unmatched |= 1 << row,
            }
        }
        for row in members(unmatched) {
            total += self.augment(costs, row, &mut owners, &mut free, limit - total)?;
        }
        (total < limit).then_some(total)
    }

    /// Matches one more row by Dijkstra's method, and returns the rise in cost if below `limit`.
    fn augment(
        &mut self,
        costs: &[Cost],
        first: usize,
        owners: &mut Links,
        free: &mut Seats,
        limit: Cost,
    ) -> Option<Cost> {
        let (mut distances, mut parents) = ([0; MAX_WIDTH], [0_u8; MAX_WIDTH]);
        let (mut reached, mut settled): (Seats, Seats) = (0, 0);
        let (mut row, mut distance) = (first, 0);
        let mut column = loop {
            for column in members(self.allowed[row] & !settled) {
                let through = distance + self.reduced(costs, row, column);
                if reached >> column & 1 == 0 || through < distances[column] {
                    (distances[column], parents[column]) = (through, row as u8);
                }
            }
            reached |= self.allowed[row];
            let nearest = members(reached & !settled).min_by_key(|&column| distances[column])?;
            distance = distances[nearest];
            if distance >= limit {
                return None;
            } else if *free >> nearest & 1 == 1 {
                break nearest;
            }
            settled |= 1 << nearest;
            row = owners[nearest].into();
        };
        self.row_prices[first] += distance;
        for column in members(settled) {
            self.row_prices[usize::from(owners[column])] += distance - distances[column];
            self.column_prices[column] -= distance - distances[column];
        }
        *free &= !(1 << column);
        loop {
            let row = usize::from(parents[column]);
            owners[column] = row as u8;
            column = std::mem::replace(&mut self.links[row], column as u8).into();
            if row == first {
                return Some(distance);
            }
        }
    }

    /// Starts the walk over the matchings cheaper than `limit`; false if there is none.
    ///
    /// A column in `twins` is just like the one before it, and is only taken after that one.
    pub fn start(&mut self, costs: &[Cost], twins: Seats, limit: Cost) -> bool {
        let Some(cheapest) = self.cheapest(costs, limit) else { return false };
        for row in 0..self.width {
            for column in members(self.allowed[row]) {
                let too_dear = cheapest + self.reduced(costs, row, column) >= limit;
                self.allowed[row] &= !(Seats::from(too_dear) << column);
            }
        }
        self.depth = 0;
        self.levels[0] = self.level(all_seats(self.width), all_seats(self.width), twins, cheapest);
        true
    }

    /// Branches on the row with the fewest columns left.
    #[inline]
    fn level(&self, rows: Seats, free: Seats, twins: Seats, spent: Cost) -> Level {
        let (mut row, mut fewest) = (0, u32::MAX);
        for candidate in members(rows) {
            let options = self.allowed[candidate] & free;
            if options & options.wrapping_sub(1) == 0 {
                row = candidate;
                break;
            } else if options.count_ones() < fewest {
                (row, fewest) = (candidate, options.count_ones());
            }
        }
        let untried = self.allowed[row] & free & !(twins & free << 1);
        Level { row, untried, later_rows: rows & !(1 << row), free, spent }
    }

    /// Goes on with the walk, counting its work. The limit may have fallen since the last call.
    #[inline]
    pub fn next(&mut self, costs: &[Cost], twins: Seats, limit: Cost, work: &mut u64) -> Step {
        for _ in 0..PATIENCE {
            *work += 2;
            let Level { row, untried, later_rows, free, spent } = self.levels[self.depth];
            let options = members(untried).map(|at| (spent + self.reduced(costs, row, at), at));
            let Some((spent, column)) = options.min().filter(|&(spent, _)| spent < limit) else {
                let earlier = self.levels[..self.depth].iter().rposition(|up| up.untried != 0);
                let Some(depth) = earlier else { return Step::Exhausted };
                self.depth = depth;
                continue;
            };
            self.levels[self.depth].untried &= !(1 << column);
            self.links[row] = column as u8;
            if later_rows == 0 {
                return Step::Found(spent);
            }
            self.depth += 1;
            self.levels[self.depth] = self.level(later_rows, free & !(1 << column), twins, spent);
        }
        Step::Paused
    }

    /// Hands over the untried columns nearest to the root of the walk, if there are any.
    pub fn split(&mut self) -> Option<Self> {
        let depth = self.levels[..=self.depth].iter().position(|level| level.untried != 0)?;
        let other = Self { depth, ..self.clone() };
        self.levels[depth].untried = 0;
        Some(other)
    }

    pub fn abandon(&mut self) {
        (self.depth, self.levels[0].untried) = (0, 0);
    }
}
