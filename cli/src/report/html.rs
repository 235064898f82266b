//! The report as one self-contained HTML page.

use matchday_model::Instance;
use minijinja::context;
use minijinja::value::Serde;

use super::scored::{Claim, ScoredSchedule};
use super::{charts, fixture, grids, pages, standing};
use crate::failure::Result;
use crate::view;

pub fn page(
    instance: &Instance,
    subject: &ScoredSchedule,
    proof: Option<Claim>,
    baseline: Option<&ScoredSchedule>,
) -> Result<String> {
    let subjects: Vec<_> = [subject].into_iter().chain(baseline).collect();
    let score = &subject.score;
    let page = context! {
        labels => Serde(subjects.iter().map(|subject| &subject.label).collect::<Vec<_>>()),
        teams => Serde(score.teams.iter().map(|team| &team.name).collect::<Vec<_>>()),
        referees => Serde(score.referees.iter().map(|referee| &referee.name).collect::<Vec<_>>()),
        verdict => Serde(standing::verdict(score, proof, &view::proviso(instance))),
        warnings => Serde(&score.warnings),
        figures => Serde(standing::figures(&subjects)),
        costs => Serde(standing::costs(&subjects)),
        rules => Serde(standing::rules(&subjects, view::unscored(instance))),
        fixture => Serde(fixture::fixture(subject, baseline)),
        venues => Serde(grids::venues(&subjects)),
        heat => Serde(grids::heat(&subjects)),
        referee_charts => Serde(charts::referees(&subjects)),
        team_charts => Serde(charts::teams(&subjects)),
    };
    pages::render("report.html", instance, page)
}
