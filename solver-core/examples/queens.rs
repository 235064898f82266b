//! Counts the ways to place eight queens, with a propagator of our own for the diagonals. Then
//! certifies that there is no way to place three.

use matchday_core::certify::{Certifier, Uncertifiable};
use matchday_core::{
    Conflict, Context, Definition, INFINITE, IntVar, Model, Propagator, Solver, Watches,
};

/// By row, the queen's column. No two share a diagonal.
#[derive(Clone)]
struct Diagonals(Vec<IntVar>);

impl Propagator for Diagonals {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        for (row, &queen) in (0..).zip(&self.0) {
            watches.when_fixed(queen, row);
        }
    }

    fn propagate(&mut self, context: &mut Context<'_>, rows: &[u32]) -> Result<(), Conflict> {
        for row in rows.iter().map(|&row| row as usize) {
            let Some(column) = context.domain(self.0[row]).fixed() else { continue };
            let placed = context.literals(self.0[row])[column];
            for (other, &queen) in self.0.iter().enumerate().filter(|&(other, _)| other != row) {
                for target in
                    (0..self.0.len()).filter(|c| c.abs_diff(column) == other.abs_diff(row))
                {
                    context.set(!context.literals(queen)[target], &[placed])?;
                }
            }
        }
        Ok(())
    }

    /// Only a certificate needs this.
    fn define(&self, definition: &mut Definition<'_>) -> bool {
        let size = self.0.len();
        for diagonal in 0..2 * size - 1 {
            for mirrored in [false, true] {
                let squares = (0..size).filter_map(|row| {
                    let column =
                        diagonal.checked_sub(if mirrored { size - 1 - row } else { row })?;
                    Some((1, *definition.literals(self.0[row]).get(column)?))
                });
                definition.sum_at_most(Vec::from_iter(squares), 1);
            }
        }
        true
    }
}

fn board(size: usize) -> Model {
    let mut model = Model::new();
    let queens: Vec<IntVar> = (0..size).map(|_| model.int_var(size)).collect();
    model.all_different(&queens);
    model.propagator(Diagonals(queens));
    model
}

fn main() -> Result<(), Uncertifiable> {
    println!("{} solutions", Solver::new(&board(8)).solutions().count());
    let certificate = Certifier::new(&board(3))?.certify(INFINITE);
    println!("none for three queens, certified: {}", certificate.bound() == INFINITE);
    Ok(())
}
