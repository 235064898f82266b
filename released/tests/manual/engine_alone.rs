use matchday_core::portfolio::Status;
use matchday_core::{Model, Solver};

fn main() {
    // Seat four guests, each in a different place, with the least grumbling.
    let grumbles = [[3, 0, 9, 4], [1, 2, 8, 8], [6, 1, 2, 7], [5, 5, 0, 1]];
    let mut model = Model::new();
    let seats = grumbles.map(|_| model.int_var(4));
    model.all_different(&seats);
    for (guest, row) in seats.into_iter().zip(grumbles) {
        for (seat, grumble) in row.into_iter().enumerate() {
            model.cost(grumble, model.equals(guest, seat));
        }
    }

    let outcome = Solver::new(&model).solve();
    assert_eq!(outcome.status, Status::Optimal);
    let (cost, solution) = outcome.best.unwrap();
    assert_eq!((cost, seats.map(|guest| solution.value(guest))), (4, [1, 0, 2, 3]));
}

#[test]
fn keeps_its_assertions() {
    main();
}
