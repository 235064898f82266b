//! Counts the ways to place eight queens, with a propagator of our own for the diagonals.

use matchday_core::{Conflict, Context, IntVar, Model, Propagator, Solver, Watches};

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
}

fn main() {
    let mut model = Model::new();
    let queens: Vec<IntVar> = (0..8).map(|_| model.int_var(8)).collect();
    model.all_different(&queens);
    model.propagator(Diagonals(queens));
    println!("{} solutions", Solver::new(&model).solutions().count());
}

#[test]
fn counts_92_solutions() {
    main();
    assert_eq!(crate::printed_by(module_path!()), ["92 solutions"]);
}
