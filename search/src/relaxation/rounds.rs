//! Relaxation by dropping constraints, as in a Benders master problem (Rasmussen and Trick, 2007):
//! the fixture alone, with what the slots imply for rounds. It bounds a league whose timetable is
//! too large for the engine, or too loose to matter. Its fixtures have no slots, so it offers none.

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{Answer, Engine};

use super::plain_bound;
use crate::problem::{Costs, Game, Problem, Solution};

/// The problem without slots and crews, whose least cost becomes a constant.
pub(crate) fn fixture_alone(problem: &Problem) -> Problem {
    let constraints = problem.constraints.iter();
    let kept = constraints.filter(|c| !c.kind.is_about_referees() && !c.kind.needs_timetable());
    let mut alone = Problem {
        referees: 0,
        games: problem.games.iter().map(|&game| Game { crew: 0, ..game }).collect(),
        divisions: problem.divisions.clone(),
        constraints: kept.cloned().collect(),
        costs: Costs { duties: Default::default(), referee_tour: None, ..problem.costs.clone() },
        timetable: None,
        ..*problem
    };
    alone.costs.constant += plain_bound(problem) - plain_bound(&alone);
    alone
}

/// Branch and bound on [`fixture_alone`], which proves its optimum and retires.
pub(crate) struct FixtureProver(pub Engine);

impl Worker<Solution> for FixtureProver {
    fn name(&self) -> &str {
        "fixture bound"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let engine = &mut self.0;
        while turn.spend(100) {
            engine.lower_cutoff(turn.cutoff());
            let answer = turn.search(engine, &[]);
            turn.prove(engine.root_cost().min(engine.state().cutoff()));
            match answer {
                // A fixture as cheap as the bound leaves nothing to prove.
                Answer::Found if engine.state().cost() <= turn.bound() => return 0.0,
                Answer::Found => engine.lower_cutoff(engine.state().cost()),
                Answer::Refuted(_) => {
                    turn.prove(engine.state().cutoff());
                    return 0.0;
                }
                _ => break,
            }
        }
        1.0
    }
}
