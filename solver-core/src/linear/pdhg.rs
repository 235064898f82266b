//! The primal-dual hybrid gradient method (Chambolle and Pock, 2011) with diagonal steps, restarts
//! and a primal weight as in PDLP (Applegate et al., 2021), and reflected Halpern steps (Lu and
//! Yang, 2024). It needs only products with the matrix, and starts from any point.
//!
//! It minimises `costs · x` over `0 ≤ x ≤ 1` and `lowest ≤ A x ≤ highest`, in floats. Nothing is
//! proved here.

use super::sliced::{Instructions, LANES, Lanes, Sliced};
use crate::lists::Lists;
use crate::params::LinearParams;

/// A restart is due once the residual has fallen to this share, or to the next and rises again.
const AMPLE_FALL: f32 = 0.2;
const LEAST_FALL: f32 = 0.8;
/// And when the steps since the last one are this share of all.
const LONGEST_EPOCH: f32 = 0.36;
/// The limits on the primal weight, which keep every float finite.
const WEIGHTS: (f32, f32) = (1e-6, 1e6);

/// A program with a point to start from.
#[derive(Clone, Default)]
pub(super) struct FloatProgram {
    /// By column: its cost and its value.
    pub columns: Vec<(f32, f32)>,
    /// By row: its limits, which may be infinite, and its price.
    pub rows: Vec<([f32; 2], f32)>,
    pub terms: Lists<(u32, f32)>,
}

/// How good a point is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Estimate {
    /// The bound that its prices give.
    pub bound: f64,
    /// About how far that may be from the optimum.
    pub error: f64,
    /// The most by which it breaks a row.
    pub violation: f32,
}

/// Sixteen columns, or sixteen rows.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Slice {
    /// The point of the last restart.
    anchor: Lanes,
    step: Lanes,
    /// A column has its cost in the first, and a row its limits.
    data: [Lanes; 2],
}

/// The values, or the prices, in order of length.
#[derive(Clone, Default)]
struct Side {
    matrix: Sliced,
    slices: Vec<Slice>,
    /// By column or row, its place here.
    places: Vec<u32>,
    current: Vec<Lanes>,
    /// The last plain step's result, which is within the limits, and that step taken twice.
    stepped: Vec<Lanes>,
    reflected: Vec<Lanes>,
}

#[derive(Clone)]
pub(super) struct Pdhg {
    primal: Side,
    dual: Side,
    instructions: Instructions,
    /// The size of a change in prices that matches a unit change in values.
    pub weight: f32,
    steps: usize,
    epoch_steps: usize,
    /// The residual at the start of the epoch, and at the last look.
    residuals: (f32, f32),
}

impl Side {
    /// Sorts by length, so that a slice needs little padding.
    fn shape(&mut self, lengths: &[u32], width: usize) {
        let longest = lengths.iter().max().map_or(0, |&length| length as usize);
        let by_length = (0..).zip(lengths).map(|(at, &length)| (longest - length as usize, at));
        let order: Lists<u32> = Lists::grouped(longest + 1, by_length);
        self.places.resize(lengths.len(), 0);
        let mut sorted = Vec::with_capacity(lengths.len());
        for &at in order.flat() {
            self.places[at as usize] = sorted.len() as u32;
            sorted.push(lengths[at as usize]);
        }
        self.matrix.shape(&sorted, width);
        let slices = lengths.len().div_ceil(LANES).max(1);
        self.slices.clear();
        self.slices.resize(slices, Slice::default());
        for vector in [&mut self.current, &mut self.stepped, &mut self.reflected] {
            vector.clear();
            vector.resize(slices, [0.0; LANES]);
        }
    }

    fn set(&mut self, at: usize, data: [f32; 2], value: f32, norm: f32) {
        let place = self.places[at] as usize;
        let (slice, lane) = (&mut self.slices[place / LANES], place % LANES);
        (slice.data[0][lane], slice.data[1][lane]) = (data[0], data[1]);
        slice.step[lane] = 1.0 / if norm > 0.0 { norm } else { 1.0 };
        self.stepped[place / LANES][lane] = value;
    }

    fn get(&self, at: usize) -> f32 {
        self.stepped.as_flattened()[self.places[at] as usize]
    }

    fn restart(&mut self) {
        self.current.copy_from_slice(&self.stepped);
        self.slices.iter_mut().zip(&self.stepped).for_each(|(slice, at)| slice.anchor = *at);
    }

    /// The squared lengths of the last step, and of the way since the restart.
    fn distances(&self) -> [f32; 2] {
        let mut sums = [[0.0; LANES]; 2];
        for ((slice, stepped), reflected) in
            self.slices.iter().zip(&self.stepped).zip(&self.reflected)
        {
            for (sums, from) in sums.iter_mut().zip([reflected, &slice.anchor]) {
                for lane in 0..LANES {
                    let change = stepped[lane] - from[lane];
                    sums[lane] += change * change / greater(slice.step[lane], 1e-12);
                }
            }
        }
        sums.map(|lanes| lanes.iter().sum())
    }

    /// One step, in which `plain(value, step, product, data)` gives a lane's new value.
    #[inline(always)]
    fn step(
        &mut self,
        instructions: Instructions,
        other: &[Lanes],
        (factor, pull): (f32, f32),
        plain: impl Fn(f32, f32, f32, [f32; 2]) -> f32,
    ) {
        let Self { matrix, slices, current, stepped, reflected, .. } = self;
        let (slices, current) = (&slices[..], &mut current[..]);
        let (stepped, reflected) = (&mut stepped[..], &mut reflected[..]);
        matrix.multiply(
            instructions,
            other.as_flattened(),
            #[inline(always)]
            move |at, products| {
                let (slice, old) = (&slices[at], current[at]);
                let [mut once, mut twice, mut pulled] = [[0.0; LANES]; 3];
                for lane in 0..LANES {
                    let data = [slice.data[0][lane], slice.data[1][lane]];
                    once[lane] = plain(old[lane], factor * slice.step[lane], products[lane], data);
                    twice[lane] = once[lane] + once[lane] - old[lane];
                    pulled[lane] = twice[lane] + pull * (slice.anchor[lane] - twice[lane]);
                }
                (stepped[at], reflected[at], current[at]) = (once, twice, pulled);
            },
        );
    }
}

/// Unlike `f32::max` it is one instruction, and has one answer for two zeros.
#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

impl Pdhg {
    pub fn new(params: &LinearParams) -> Self {
        Self {
            primal: Side::default(),
            dual: Side::default(),
            instructions: Instructions::up_to(params.lanes),
            weight: params.first_weight as f32,
            steps: 0,
            epoch_steps: 0,
            residuals: (0.0, 0.0),
        }
    }

    /// Starts on `program`, as if `steps` had been taken on it.
    pub fn load(&mut self, program: &FloatProgram, steps: usize) {
        let Self { primal, dual, .. } = self;
        let (columns, rows) = (program.columns.len(), program.rows.len());
        let mut heights = vec![0; columns];
        program.terms.flat().iter().for_each(|&(column, _)| heights[column as usize] += 1);
        primal.shape(&heights, rows);
        dual.shape(&program.terms.iter().map(|row| row.len() as u32).collect::<Vec<_>>(), columns);
        let mut filled = vec![(0, 0.0); columns];
        for (row, terms) in program.terms.iter().enumerate() {
            let (row_place, mut norm) = (dual.places[row] as usize, 0.0);
            for (term, &(column, weight)) in terms.iter().enumerate() {
                let column_place = primal.places[column as usize] as usize;
                let (height, column_norm) = &mut filled[column as usize];
                dual.matrix.set(row_place, term, column_place, weight);
                primal.matrix.set(column_place, *height, row_place, weight);
                *height += 1;
                *column_norm += weight.abs();
                norm += weight.abs();
            }
            dual.set(row, program.rows[row].0, program.rows[row].1, norm);
        }
        for (column, &(cost, value)) in program.columns.iter().enumerate() {
            primal.set(column, [cost, 0.0], value, filled[column].1);
        }
        self.steps = steps;
        self.restart();
    }

    pub fn value(&self, column: usize) -> f32 {
        self.primal.get(column)
    }

    pub fn price(&self, row: usize) -> f32 {
        self.dual.get(row)
    }

    /// The terms, rows and columns that one step visits.
    pub fn size(&self) -> usize {
        let size = |side: &Side| side.matrix.size() + LANES * side.slices.len();
        size(&self.primal) + size(&self.dual)
    }

    fn restart(&mut self) {
        self.primal.restart();
        self.dual.restart();
        self.epoch_steps = 0;
    }

    /// Takes some steps, and then restarts if that is due. A `warm` start trusts its weight more.
    pub fn run(&mut self, steps: usize, warm: bool) {
        for _ in 0..steps {
            self.step();
            if self.epoch_steps == 1 {
                let residual = self.progress().0;
                self.residuals = (residual, residual);
            }
        }
        let ((residual, ratio), (first, last)) = (self.progress(), self.residuals);
        self.residuals.1 = residual;
        if residual <= AMPLE_FALL * first
            || (residual <= LEAST_FALL * first && residual > last)
            || self.epoch_steps as f32 >= LONGEST_EPOCH * self.steps as f32
        {
            let wanted = if ratio.is_nan() { 1.0 } else { (ratio / self.weight).clamp(0.1, 10.0) };
            // Unlike a power, a square root is the same on every machine.
            let change = if warm { wanted.sqrt().sqrt() } else { wanted.sqrt() };
            self.weight = (self.weight * change).clamp(WEIGHTS.0, WEIGHTS.1);
            self.restart();
        }
    }

    /// The length of the last step, and how much further prices have gone than values.
    fn progress(&self) -> (f32, f32) {
        let ([primal_step, primal_way], [dual_step, dual_way]) =
            (self.primal.distances(), self.dual.distances());
        let residual = (self.weight * primal_step + dual_step / self.weight).sqrt();
        (residual, (dual_way / primal_way).sqrt())
    }

    fn step(&mut self) {
        let Self { primal, dual, instructions, weight, .. } = self;
        let pull = 1.0 / (self.epoch_steps + 2) as f32;
        primal.step(
            *instructions,
            &dual.current,
            (1.0 / *weight, pull),
            |value, step, toll, data| lesser(greater(value - step * (data[0] + toll), 0.0), 1.0),
        );
        dual.step(*instructions, &primal.reflected, (*weight, pull), |price, step, sum, limits| {
            lesser(price + step * (sum - limits[0]), 0.0)
                + greater(price + step * (sum - limits[1]), 0.0)
        });
        self.steps += 1;
        self.epoch_steps += 1;
    }

    pub fn estimate(&self) -> Estimate {
        let Self { primal, dual, instructions, .. } = self;
        let (mut bounds, mut errors, mut violations) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        primal.matrix.multiply(
            *instructions,
            dual.stepped.as_flattened(),
            #[inline(always)]
            |at, tolls| {
                let (costs, values) = (primal.slices[at].data[0], primal.stepped[at]);
                for lane in 0..LANES {
                    let reduced = costs[lane] + tolls[lane];
                    bounds[lane] += f64::from(lesser(reduced, 0.0));
                    errors[lane] += reduced * values[lane] - lesser(reduced, 0.0);
                }
            },
        );
        dual.matrix.multiply(
            *instructions,
            primal.stepped.as_flattened(),
            #[inline(always)]
            |at, sums| {
                let ([lowest, highest], prices) = (dual.slices[at].data, dual.stepped[at]);
                for lane in 0..LANES {
                    let (sum, price) = (sums[lane], prices[lane]);
                    let inactive = if price < 0.0 { lowest[lane] } else { sum };
                    let limit = if price > 0.0 { highest[lane] } else { inactive };
                    bounds[lane] -= f64::from(price) * f64::from(limit);
                    errors[lane] += (price * (limit - sum)).abs();
                    let beyond = greater(lowest[lane] - sum, sum - highest[lane]);
                    violations[lane] = greater(violations[lane], beyond);
                }
            },
        );
        Estimate {
            bound: bounds.iter().sum(),
            error: errors.iter().sum::<f32>().into(),
            violation: violations.into_iter().fold(0.0, greater),
        }
    }
}
