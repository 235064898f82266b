//! A repair's search takes a referee who works the other meeting of two teams for one who stayed,
//! so its optimum is only a lower bound. This looks for a schedule that reaches it by the true count.

use std::sync::Arc;

use super::budget::Budget;
use super::lexicographic::{Lexicographic, Rank};
use super::repair::RepairTargets;
use crate::Error;
use crate::league::requirement::{Cell, ResolvedRule};
use crate::schedule::Milli;
use matchday_search::problem::{ConstraintKind, Solution};

pub(super) struct Recount<'a> {
    /// Its one rank of constraints is the appointments.
    pub search: &'a Lexicographic<'a>,
    pub targets: &'a RepairTargets,
}

impl<'a> Recount<'a> {
    /// The best schedule, and whether it is proved so. `is_bound` if `found` is that optimum.
    pub fn improve(
        &self,
        found: Arc<Solution>,
        is_bound: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(bool, Arc<Solution>), Error> {
        let (league, appointments) = (self.search.league, &self.targets.appointments);
        let counted = self.search.values(&found)?;
        let mut best = (self.exact_for(&found).values(&found)?, found);
        if best.0 != counted {
            let by_host = self.with_appointments(appointments.by_host(league));
            let (_, found) =
                budget.with_share(0.6, |budget| by_host.solve(Some(&best.1), budget))?;
            self.keep_better(&mut best, found)?;
        }
        if best.0 != counted || !is_bound {
            let cells =
                best.1.matches.iter().map(|m| Cell { round: m.round, home: m.home, away: m.away });
            let fixture: Vec<_> = cells.map(ResolvedRule::Played).collect();
            let mut crews_only = self.exact_for(&best.1);
            crews_only.firm.extend(&fixture);
            let (_, found) = crews_only.solve(Some(&best.1), budget)?;
            self.keep_better(&mut best, found)?;
        }
        Ok((is_bound && best.0 == counted, best.1))
    }

    fn keep_better(
        &self,
        best: &mut (Vec<Milli>, Arc<Solution>),
        found: Option<Arc<Solution>>,
    ) -> Result<(), Error> {
        if let Some(found) = found {
            let values = self.exact_for(&found).values(&found)?;
            if values < best.0 {
                *best = (values, found);
            }
        }
        Ok(())
    }

    /// Counts truly for every schedule with the fixture of `solution`.
    fn exact_for(&self, solution: &Solution) -> Lexicographic<'a> {
        let league = self.search.league;
        self.with_appointments(
            self.targets.appointments.in_fixture(league, &league.schedule_of(solution)),
        )
    }

    fn with_appointments(&self, kinds: Vec<ConstraintKind>) -> Lexicographic<'a> {
        let mut search = self.search.clone();
        if let Some(rank) =
            search.ranks.iter_mut().find(|rank| matches!(rank, Rank::Constraints { .. }))
        {
            *rank = Rank::Constraints { kinds, shortcut: None };
        }
        search
    }
}
