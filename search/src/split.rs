//! Static decomposition, as in embarrassingly parallel search (Régin, Rezgui and Malapert, 2013):
//! cuts a problem into parts that together hold an optimal schedule, for machines that cannot talk.
//!
//! A part is the problem with more bans, so every worker searches it as it would any other. The cut
//! depends on the problem alone, so separate runs agree on it.

use super::grid::Grid;
use super::symmetry::Symmetry;
use crate::problem::{Constraint, ConstraintKind, Limits, Pair, Problem, Referee, Round};

/// No parameter: parts that were cut differently would not add up to the whole.
const SYMMETRY_EFFORT: usize = 3_000_000;

/// Part `index` of `count`, found by halving until one part is left.
pub(super) fn part(problem: &Problem, mut index: usize, mut count: usize) -> Problem {
    let mut part = problem.clone();
    let mut crews = None;
    while count > 1 {
        let (first_count, grid) = (count / 2, Grid::new(&part));
        let Some([first, second]) = halve_fixture(&part, &grid)
            .or_else(|| crews.get_or_insert_with(|| Crews::new(&mut part, &grid)).halve())
        else {
            // Nothing is left to cut: one part has it all, and the others are empty.
            let impossible = ConstraintKind::Matches {
                pairs: Vec::new(),
                spans: [Vec::new()].into(),
                limits: Limits::at_least(1),
            };
            part.constraints.extend((index > 0).then_some(hard(impossible)));
            break;
        };
        part.constraints.push(hard(if index < first_count { first } else { second }));
        (index, count) = if index < first_count {
            (index, first_count)
        } else {
            (index - first_count, count - first_count)
        };
    }
    part
}

fn hard(kind: ConstraintKind) -> Constraint {
    Constraint { kind, penalty: None }
}

/// Bans either half of a team's matches in the earliest round that leaves it a choice.
fn halve_fixture(problem: &Problem, grid: &Grid) -> Option<[ConstraintKind; 2]> {
    for round in 0..problem.rounds {
        // A team that is down to one match takes its opponent out of the others' choices.
        let mut taken = vec![false; problem.teams];
        for team in 0..problem.teams {
            let mut pairs: Vec<Pair> = grid
                .pairs_in(team, round)
                .filter(|pair| !taken[pair.0] && !taken[pair.1])
                .collect();
            if let (&[(home, away)], true) = (&pairs[..], grid.surely_plays(team, round)) {
                (taken[home], taken[away]) = (true, true);
            } else if pairs.len() > 1 {
                let second = pairs.split_off(pairs.len() / 2);
                return Some([second, pairs].map(|mut pairs| {
                    pairs.sort_unstable();
                    ConstraintKind::Matches {
                        pairs,
                        spans: [vec![round]].into(),
                        limits: Limits::at_most(0),
                    }
                }));
            }
        }
    }
    None
}

/// The matches of a decided fixture that have one referee, the earliest last.
struct Crews {
    matches: Vec<(Round, Pair)>,
    referees: usize,
}

impl Crews {
    /// If all referees are interchangeable, it also gives the first round's matches to the first of
    /// them; the bans would otherwise hide that symmetry from every part.
    fn new(problem: &mut Problem, grid: &Grid) -> Self {
        let everyone: Vec<Referee> = (0..problem.referees).collect();
        let mut matches = Vec::new();
        for (round, team) in
            (0..problem.rounds).flat_map(|round| (0..problem.teams).map(move |team| (round, team)))
        {
            let mut pairs = grid.pairs_in(team, round);
            let pair = pairs.next().filter(|pair| {
                pair.0 == team && pairs.next().is_none() && grid.surely_plays(team, round)
            });
            let lone = pair.filter(|&(home, away)| {
                grid.meeting(home, away).is_some_and(|meeting| meeting.crew == 1)
            });
            matches.extend(lone.map(|pair| (round, pair)));
        }
        if Symmetry::of(problem, SYMMETRY_EFFORT).referees_in_order.len() + 1 == problem.referees {
            let opening = matches
                .iter()
                .take_while(|other| other.0 == matches[0].0)
                .count()
                .min(problem.referees);
            // One referee might work them all.
            let opening = if problem.duties_per_round() == 1 { opening } else { opening.min(1) };
            for (referee, (round, pair)) in matches.drain(..opening).enumerate() {
                let others = everyone.iter().copied().filter(|&other| other != referee).collect();
                problem.constraints.push(hard(ban(round, pair, others)));
            }
        }
        matches.reverse();
        Self { matches, referees: problem.referees }
    }

    /// Bans either half of the referees from the next match.
    fn halve(&mut self) -> Option<[ConstraintKind; 2]> {
        let (round, pair) = self.matches.pop().filter(|_| self.referees > 1)?;
        let half = |parity: usize| (parity..self.referees).step_by(2).collect();
        Some([0, 1].map(|parity| ban(round, pair, half(parity))))
    }
}

fn ban(round: Round, pair: Pair, referees: Vec<Referee>) -> ConstraintKind {
    ConstraintKind::Duties {
        referees,
        pairs: vec![pair],
        spans: [vec![round]].into(),
        limits: Limits::at_most(0),
    }
}
