//! The shapes that a season takes once it is under way: catch-up rounds, divisions that have lost
//! teams, and stand-ins for places that no referee fills.

use super::Draft;
use crate::problem::{Constraint, ConstraintKind, Limits, Problem, Round};

impl Draft<'_> {
    /// Inserts rounds between the others, moves a few planted matches there, and returns the rounds.
    /// It must come before any constraint or crew.
    pub(super) fn catch_up_rounds(&mut self) -> Vec<Round> {
        let mut inserted = Vec::new();
        for _ in 0..1 + self.below(5) {
            let new = 1 + self.below(self.problem.rounds);
            let shift = |round: &mut Round| *round += usize::from(*round >= new);
            self.problem.rounds += 1;
            inserted.iter_mut().for_each(shift);
            self.planted.matches.iter_mut().for_each(|placed| shift(&mut placed.round));
            for division in &mut self.problem.divisions {
                division.phases.iter_mut().flat_map(|p| [&mut p.start, &mut p.end]).for_each(shift);
                division.mirrors.iter_mut().flat_map(|(r, s)| [r, s]).for_each(shift);
            }
            inserted.push(new);
            let is_mirrored = |&(r, s): &(Round, Round)| r == new - 1 || s == new - 1;
            if !self.problem.divisions.iter().flat_map(|d| &d.mirrors).any(is_mirrored)
                && self.chance(0.6)
                && let Some(placed) = self.planted.matches.iter_mut().find(|m| m.round == new - 1)
            {
                placed.round = new;
            }
        }
        inserted
    }

    /// Perhaps frees some or all teams of a division from its phases and mirrors.
    pub(super) fn thin_divisions(&mut self) {
        for at in 0..self.problem.divisions.len() {
            if self.chance(0.15) {
                let freed = self.subset(self.problem.teams);
                self.problem.divisions[at].teams.retain(|team| !freed.contains(team));
            }
        }
    }

    /// Perhaps bans the last referee from most of the matches that the planted crews do not need.
    pub(super) fn stand_in(&mut self) {
        let Problem { referees, rounds, .. } = self.problem;
        if referees == 0 || !self.chance(0.2) {
            return;
        }
        let (referee, mut pairs) = (referees - 1, self.all_pairs());
        pairs.retain(|&pair| {
            let mut matches = self.planted.matches.iter();
            !matches.any(|m| m.pair() == pair && m.crew.contains(&referee)) && self.chance(0.9)
        });
        let (spans, limits) = ([(0..rounds).collect()].into(), Limits::at_most(0));
        let kind = ConstraintKind::Duties { referees: vec![referee], pairs, spans, limits };
        self.problem.constraints.push(Constraint { kind, penalty: None });
    }
}
