//! What the portfolio makes of workers that say true things, and false ones.

use std::sync::Mutex;

use super::{EventKind, Fault, Outcome, Portfolio, Status, Turn, Worker};
use crate::{Cost, INFINITE};

/// In its one turn it hands in a solution at a claimed cost, and proves a bound. A solution is its
/// own true cost, and is invalid if negative.
struct Scripted(&'static str, Option<(Cost, Cost)>, Cost);

impl Worker<Cost> for Scripted {
    fn name(&self) -> &str {
        self.0
    }

    fn step(&mut self, turn: &mut Turn<'_, Cost>) -> f64 {
        self.1.inspect(|&(claimed, solution)| turn.offer(claimed, solution));
        turn.prove(self.2);
        0.0
    }
}

fn finder(cost: Cost) -> Scripted {
    Scripted("finder", Some((cost, cost)), -INFINITE)
}

fn prover(bound: Cost) -> Scripted {
    Scripted("prover", None, bound)
}

fn portfolio<'a>(workers: impl IntoIterator<Item = Scripted>) -> Portfolio<'a, Cost> {
    let portfolio =
        Portfolio::new().deterministic(true).verifier(|&cost| (cost >= 0).then_some(cost));
    workers.into_iter().fold(portfolio, |portfolio, worker| portfolio.worker(Box::new(worker)))
}

fn claim(outcome: &Outcome<Cost>) -> (Status, Option<Cost>, Cost) {
    (outcome.status, outcome.best.as_ref().map(|best| best.0), outcome.bound)
}

#[test]
fn a_proof_names_its_worker() {
    let events = Mutex::new(Vec::new());
    let traced = portfolio([finder(7), prover(7)])
        .on_event(|event| events.lock().unwrap().push((event.index, event.kind)));
    let outcome = traced.run();
    assert_eq!(claim(&outcome), (Status::Optimal, Some(7), 7));
    assert_eq!(outcome.bound_by.as_deref(), Some("prover"));
    assert!(outcome.faults.is_empty() && !outcome.gave_up);
    use EventKind::{Improved, Proved, Retired, Started};
    let expected =
        [(0, Started), (1, Started), (0, Improved(7)), (0, Retired), (1, Proved(7)), (1, Retired)];
    assert_eq!(*events.lock().unwrap(), expected);
}

#[test]
fn a_solution_below_the_bound_is_kept_and_refutes_it() {
    for bound in [8, INFINITE] {
        let races = [
            portfolio([finder(7), prover(bound), Scripted("late", None, 7)]),
            portfolio([prover(bound), finder(7)]),
            portfolio([prover(bound)]).incumbent(7, 7),
        ];
        for race in races {
            let outcome =
                race.on_progress(|news| assert!(news.best.is_none() || news.bound < 7)).run();
            assert_eq!(claim(&outcome), (Status::Feasible, Some(7), -INFINITE));
            let worker = Some("prover".to_owned());
            assert_eq!(outcome.faults, [Fault::RefutedBound { worker, bound, cost: 7 }]);
            assert!(!outcome.complete);
        }
    }
    let outcome = portfolio([]).incumbent(7, 7).bound(8).run();
    assert_eq!(
        outcome.faults[0].to_string(),
        "a solution costs 7, below the bound of 8 from the start"
    );
}

#[test]
fn a_foreign_solution_refutes_nothing() {
    let outcome = portfolio([prover(INFINITE)]).foreign_incumbent(7, 7).run();
    assert_eq!((claim(&outcome), outcome.faults), ((Status::Optimal, Some(7), 7), Vec::new()));
}

#[test]
fn a_rejected_solution_is_reported_and_its_turn_is_not_believed() {
    for (solution, words) in [(-1, "an invalid solution"), (9, "a solution at 5 that costs 9")] {
        let outcome = portfolio([Scripted("liar", Some((5, solution)), 5), finder(7)]).run();
        assert_eq!(claim(&outcome), (Status::Feasible, Some(7), -INFINITE));
        assert_eq!(outcome.faults[0].to_string(), format!("`liar` handed in {words}"));
        assert!(outcome.gave_up);
    }
}

#[test]
fn an_outside_cutoff_between_two_units_cuts_off_no_cheaper_solution() {
    struct Curious;
    impl Worker<Cost> for Curious {
        fn name(&self) -> &str {
            "curious"
        }

        fn step(&mut self, turn: &mut Turn<'_, Cost>) -> f64 {
            if turn.cutoff() > 10 {
                turn.offer(10, 10);
            }
            0.0
        }
    }
    let race = portfolio([]).worker(Box::new(Curious)).cost_unit(10).outside_cutoff(|| Some(13));
    assert_eq!(claim(&race.run()).1, Some(10));
}
