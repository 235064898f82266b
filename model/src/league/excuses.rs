//! Stores in a schedule's stamps what a repair could not keep, so that any copy has one verdict.

use std::collections::{BTreeMap, BTreeSet};

use super::League;
use super::clock::{Side, Stamp, StoredExcuse, digest};
use super::requirement::Subject;
use super::score::Finding;
use crate::Error;
use crate::schedule::{Match, Schedule};

impl League {
    /// Excuses the breaches among matches that are marked as over, and those that `is_forced`
    /// allows. Only the matches that need that mark keep it.
    pub(crate) fn excusing(
        &self,
        mut schedule: Schedule,
        is_forced: impl Fn(&Finding) -> bool,
    ) -> Result<Schedule, Error> {
        let findings = self.findings(&schedule)?;
        let needed = BTreeSet::from_iter(findings.iter().flat_map(|finding| &finding.over));
        for played in &mut schedule.matches {
            if self.cell(played).is_none_or(|cell| !needed.contains(&cell)) {
                Stamp::change(played, |stamp| stamp.is_over = false);
            }
        }
        let forced = findings.iter().filter(|finding| is_forced(finding));
        self.store(&mut schedule, forced.map(|finding| (finding, finding.unexcused)));
        Ok(schedule)
    }

    /// `copy` with the excuses that `original` has only in its file's header.
    pub(super) fn with_excuses_of(
        &self,
        original: &Schedule,
        mut copy: Schedule,
    ) -> Result<Schedule, Error> {
        let findings = self.findings(original)?;
        self.store(&mut copy, findings.iter().map(|finding| (finding, finding.stored)));
        Ok(copy)
    }

    fn store<'a>(&self, schedule: &mut Schedule, units: impl Iterator<Item = (&'a Finding, u64)>) {
        let mut totals: BTreeMap<_, u64> = BTreeMap::new();
        for (finding, units) in units.filter(|it| it.1 > 0) {
            let Some((requirement, subject)) = finding.requirement.zip(finding.subject) else {
                continue;
            };
            let team = if let Subject::Team(team) = subject { Some(team) } else { None };
            let rule = digest(&self.requirements[requirement].origin.signature());
            *totals.entry((team, rule)).or_default() += units;
        }
        for ((team, rule), units) in totals {
            let side = |played: &Match| match self.cell(played).zip(team) {
                None => Some(Side::Neither),
                Some((cell, team)) if cell.home == team => Some(Side::Host),
                Some((cell, team)) => (cell.away == team).then_some(Side::Visitor),
            };
            let mut bearers = schedule.matches.iter_mut().filter(|played| played.stamp.is_some());
            if let Some((side, played)) = bearers.find_map(|played| Some((side(played)?, played))) {
                Stamp::change(played, |stamp| {
                    stamp.excuses.push(StoredExcuse { side, rule, units })
                });
            }
        }
    }
}
