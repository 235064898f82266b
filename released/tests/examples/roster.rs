//! A week of shifts for five nurses, at the least cost, with an automaton for their rest.

use matchday_core::{IntVar, Model, Solver};

const SHIFTS: [&str; 3] = ["off", "day", "night"];
const OFF: usize = 0;
const NIGHT: usize = 2;

fn main() {
    let mut model = Model::new();
    let weeks: Vec<Vec<IntVar>> =
        (0..5).map(|_| (0..7).map(|_| model.int_var(3)).collect()).collect();
    for (nurse, week) in weeks.iter().enumerate() {
        // The state counts the days worked in a row. A night ends the run.
        let next = |worked: u64, shift: usize| match shift {
            OFF => Some(0),
            _ if worked == 3 => None,
            NIGHT => Some(3),
            _ => Some(worked + 1),
        };
        model.automaton(week, 0, next, |_| true);
        for (day, &shift) in week.iter().enumerate() {
            let dislike = ((3 * nurse + 5 * day) % 7) as i64;
            model.cost(dislike, !model.equals(shift, OFF));
        }
    }
    for day in 0..7 {
        let staff: Vec<_> = weeks.iter().map(|week| model.literals(week[day]).to_vec()).collect();
        let staff: Vec<_> = staff.iter().map(|shifts| (model.set_of(shifts), 1)).collect();
        model.cardinality(&staff, &[0..=5, 2..=3, 1..=1]);
    }

    let outcome = Solver::new(&model).solve();
    println!("{:?}", outcome.status);
    if let Some((cost, solution)) = outcome.best {
        for week in &weeks {
            let shifts: Vec<_> =
                week.iter().map(|&day| format!("{:5}", SHIFTS[solution.value(day)])).collect();
            println!("{}", shifts.join(" "));
        }
        println!("cost {cost}");
    }
}

#[test]
fn proves_the_cheapest_roster() {
    main();
    let printed = crate::printed_by(module_path!());
    assert_eq!([&printed[0], &printed[6]], ["Optimal", "cost 34"]);
}
