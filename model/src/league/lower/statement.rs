//! A league as a certificate states it. The checker never sees the lowering, so it may work nothing
//! out: each rule counts on any set of matches just what the scorer counts.

use super::Lowering;
use crate::Error;
use crate::league::League;
use crate::league::requirement::{Origin, ResolvedRule};
use crate::schedule::Cost;
use matchday_search::certificate::{CrewPlaces, StatedRule, Statement};

impl League {
    /// The statement, and what one unit of its cost is worth. A rule's name may be private, so each
    /// goes by its position and its kind.
    pub(crate) fn statement(&self) -> Result<(Statement<'static>, Cost), Error> {
        self.prepare()?;
        let (mut lowering, mut rules) = (Lowering::new(self), Vec::<StatedRule>::new());
        lowering.is_plain = true;
        let mut note = |lowering: &Lowering<'_>, label: &str, title: &str, places| {
            let first = rules.last().map_or(0, |rule| rule.constraints.end);
            let constraints = first..lowering.problem.constraints.len();
            rules.push(StatedRule {
                label: label.into(),
                title: title.into(),
                constraints,
                places,
            });
        };
        note(&lowering, "season", "the shape of the season, and its times and places", None);
        for (number, requirement) in (1..).zip(&self.requirements) {
            lowering.require(&requirement.rule, requirement.penalty);
            let label = match requirement.origin {
                Origin::Rule(position, ..) => format!("rule{position}"),
                _ => format!("given{number}"),
            };
            note(
                &lowering,
                &label,
                &requirement.origin.kind(),
                lowering.crew_places(&requirement.rule),
            );
        }
        lowering.add_objective();
        note(&lowering, "objective", "what the objective counts", None);
        let lowered = lowering.finish()?;
        let unit = lowered.cost(1);
        Ok((Statement { rules, ..Statement::new(lowered.problem) }, unit))
    }
}

impl Lowering<'_> {
    fn crew_places(&self, rule: &ResolvedRule) -> Option<CrewPlaces> {
        let ResolvedRule::Roles { division } = *rule else { return None };
        let places = self.league.divisions[division].places.iter();
        let eligible = places.map(|place| place.eligible.clone()).collect();
        Some(CrewPlaces { pairs: self.staffed_as(division), eligible })
    }
}
