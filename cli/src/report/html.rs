//! The report as one self-contained HTML page.

use matchday_model::Instance;
use minijinja::context;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;

use super::scored::{Claim, ScoredSchedule};
use super::{charts, fixture, grids, standing};
use crate::failure::{Failure, Result};
use crate::{templates, view};

pub fn page(
    instance: &Instance,
    subject: &ScoredSchedule,
    proof: Option<Claim>,
    baseline: Option<&ScoredSchedule>,
) -> Result<String> {
    let subjects: Vec<_> = [subject].into_iter().chain(baseline).collect();
    let score = &subject.score;
    let page = context! {
        title => instance.name(),
        version => env!("CARGO_PKG_VERSION"),
        labels => Serde(subjects.iter().map(|subject| &subject.label).collect::<Vec<_>>()),
        teams => Serde(score.teams.iter().map(|team| &team.name).collect::<Vec<_>>()),
        referees => Serde(score.referees.iter().map(|referee| &referee.name).collect::<Vec<_>>()),
        series => instance.league().map_or(1, |league| league.series()),
        zone => instance.league().and_then(|league| league.time_zone()?.iana_name()),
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
    render(page).map_err(|cause| Failure::new(format_args!("the report cannot be made: {cause}")))
}

fn render(page: minijinja::Value) -> std::result::Result<String, minijinja::Error> {
    let mut templates = templates::environment();
    templates.set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
    templates.add_template("page.html", include_str!("page.html"))?;
    templates.add_template("page.css", include_str!("page.css"))?;
    templates.add_template("filter.txt", include_str!("filter.js"))?;
    templates.get_template("page.html")?.render(page)
}
