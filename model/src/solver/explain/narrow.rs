//! Narrows each rule of a conflict to the teams and referees that it takes.

use super::{DeletionFilter, FeasibilityOracle};
use crate::Error;
use crate::league::League;
use crate::league::requirement::{Counted, Requirement, ResolvedRule};
use crate::schedule::Cause;

/// Narrowing only adds detail, so it gets no more work than the conflict took, or than this.
const LEAST_WORK: u64 = 10_000_000;

/// The teams that a rule is about, if they are not its subjects.
fn named_teams(rule: &ResolvedRule) -> Vec<usize> {
    match rule {
        ResolvedRule::Venues { teams, .. } => teams.to_vec(),
        ResolvedRule::Count(count) if matches!(count.of, Counted::Duties { .. }) => {
            count.matches.teams.clone()
        }
        _ => Vec::new(),
    }
}

fn teams(rule: &mut ResolvedRule) -> Option<&mut Vec<usize>> {
    let [teams, _] = rule.subjects();
    teams
}

fn referees(rule: &mut ResolvedRule) -> Option<&mut Vec<usize>> {
    let [_, referees] = rule.subjects();
    referees
}

fn is_about_both(rule: &mut ResolvedRule) -> bool {
    matches!(rule, ResolvedRule::Gaps { .. } | ResolvedRule::Rest { .. })
        && rule.subjects().iter().all(Option::is_some)
}

impl FeasibilityOracle<'_, '_> {
    pub(super) fn narrow(
        &mut self,
        mut rules: Vec<ResolvedRule>,
    ) -> Result<Vec<ResolvedRule>, Error> {
        let work = self.budget.spent().max(LEAST_WORK) / rules.len().max(1) as u64;
        for position in 0..rules.len() {
            self.narrow_list(&mut rules, position, teams, work)?;
            self.narrow_list(&mut rules, position, referees, work)?;
        }
        Ok(rules)
    }

    fn narrow_list<T: Clone>(
        &mut self,
        rules: &mut [ResolvedRule],
        position: usize,
        list: fn(&mut ResolvedRule) -> Option<&mut Vec<T>>,
        work: u64,
    ) -> Result<(), Error> {
        // A rule about both teams and referees may need none of the one kind.
        let fewest = usize::from(!is_about_both(&mut rules[position]));
        let Some(all) = list(&mut rules[position]).filter(|all| all.len() > fewest).cloned() else {
            return Ok(());
        };
        let whole = rules[position].clone();
        let keep = |rules: &mut [ResolvedRule], kept: &[bool]| {
            // Which list `list` picks may depend on which are empty.
            rules[position] = whole.clone();
            if let Some(list) = list(&mut rules[position]) {
                *list = all
                    .iter()
                    .zip(kept)
                    .filter(|pair| *pair.1)
                    .map(|pair| pair.0.clone())
                    .collect();
            }
        };
        let (mut deletion, stage) =
            (DeletionFilter::new(all.len()), self.budget.stage_of_work(work));
        deletion.pass(|kept| {
            keep(rules, kept);
            self.can_hold(&rules.iter().collect::<Vec<_>>(), stage, work / 4)
        })?;
        keep(rules, &deletion.kept);
        Ok(())
    }
}

pub(super) fn cause(
    league: &League,
    requirement: &Requirement,
    mut narrowed: ResolvedRule,
) -> Cause {
    let (named, names_all) = (named_teams(&narrowed), is_about_both(&mut narrowed));
    let [teams, referees] = narrowed.subjects();
    let teams = Some(teams.map_or(&named, |teams| teams))
        .filter(|teams| names_all || teams.len() < league.known_teams);
    let referees = referees.filter(|referees| names_all || referees.len() < league.referees.len());
    Cause {
        name: requirement.name.clone(),
        kind: requirement.origin.kind(),
        position: requirement.origin.position(),
        table: requirement.table.clone(),
        line: requirement.line,
        cell: requirement.cell.clone(),
        teams: teams.map(|teams| league.team_list(teams)).unwrap_or_default(),
        referees: referees.map(|referees| league.referee_list(referees)).unwrap_or_default(),
    }
}
