//! Narrows each rule of a conflict to the teams and referees that it takes.

use super::{Cause, Deletion, Trials};
use crate::Error;
use crate::league::League;
use crate::league::requirement::{Requirement, Test};

/// Narrowing only adds detail, so it gets no more work than the conflict took, or than this.
const LEAST_WORK: u64 = 10_000_000;

/// The teams, or the referees, that a test holds for one by one or pair by pair: with fewer of
/// them it asks for less.
fn subjects(test: &mut Test) -> (Option<&mut Vec<usize>>, Option<&mut Vec<usize>>) {
    match test {
        Test::Games { teams, .. }
        | Test::MaxRun { teams, .. }
        | Test::Breaks { teams, .. }
        | Test::VenueBlocks { teams, .. }
        | Test::NoTrip { teams, .. }
        | Test::Separation { teams, .. }
        | Test::HomeBalance { teams, .. } => (Some(teams), None),
        Test::Duties { referees, .. }
        | Test::DailyDuties { referees, .. }
        | Test::NoReturnMatch { referees }
        | Test::Qualified { referees, .. }
        | Test::Even { referees, .. } => (None, Some(referees)),
        _ => (None, None),
    }
}

fn members(test: &mut Test) -> Option<&mut Vec<usize>> {
    let (teams, referees) = subjects(test);
    teams.or(referees)
}

fn groups(test: &mut Test) -> Option<&mut Vec<Vec<usize>>> {
    if let Test::Duties { groups, .. } = test { Some(groups) } else { None }
}

impl Trials<'_, '_> {
    pub(super) fn narrow(&mut self, mut tests: Vec<Test>) -> Result<Vec<Test>, Error> {
        let work = self.budget.spent().max(LEAST_WORK) / tests.len().max(1) as u64;
        for position in 0..tests.len() {
            self.narrow_list(&mut tests, position, groups, work)?;
            self.narrow_list(&mut tests, position, members, work)?;
        }
        Ok(tests)
    }

    fn narrow_list<T: Clone>(
        &mut self,
        tests: &mut [Test],
        position: usize,
        list: fn(&mut Test) -> Option<&mut Vec<T>>,
        work: u64,
    ) -> Result<(), Error> {
        let Some(all) = list(&mut tests[position]).filter(|all| all.len() > 1).cloned() else {
            return Ok(());
        };
        let keep = |tests: &mut [Test], kept: &[bool]| {
            if let Some(list) = list(&mut tests[position]) {
                *list = all
                    .iter()
                    .zip(kept)
                    .filter(|pair| *pair.1)
                    .map(|pair| pair.0.clone())
                    .collect();
            }
        };
        let (mut deletion, stage) = (Deletion::new(all.len()), self.budget.stage_of_work(work));
        deletion.pass(|kept| {
            keep(tests, kept);
            self.can_hold(&tests.iter().collect::<Vec<_>>(), stage, work / 4)
        })?;
        keep(tests, &deletion.kept);
        Ok(())
    }
}

impl League {
    pub(super) fn cause(&self, requirement: &Requirement, mut narrowed: Test) -> Cause {
        let named = match &narrowed {
            Test::Venues { teams, .. } => teams.to_vec(),
            Test::Duties { groups, .. } => groups.concat(),
            _ => Vec::new(),
        };
        let (teams, referees) = subjects(&mut narrowed);
        let teams = Some(teams.map_or(&named, |teams| teams))
            .filter(|teams| teams.len() < self.teams.len());
        let referees = referees.filter(|referees| referees.len() < self.referees.len());
        Cause {
            name: requirement.name.clone(),
            kind: requirement.origin.kind(),
            position: requirement.origin.position(),
            table: requirement.table.clone(),
            line: requirement.line,
            teams: teams.map(|teams| self.team_list(teams)).unwrap_or_default(),
            referees: referees.map(|referees| self.referee_list(referees)).unwrap_or_default(),
        }
    }
}
