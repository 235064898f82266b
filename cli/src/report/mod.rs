//! Publishes a schedule, above all as a self-contained HTML report.

mod charts;
mod fixture;
mod grids;
mod published;
mod standing;

use matchday_model::league::{Cost, Schedule, Score};
use matchday_model::publish::Publication;
use matchday_model::{Instance, Outcome, Status};
use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, context};

use crate::failure::{Failure, Result};
pub use published::Published;

/// What a search proved about a schedule.
#[derive(Clone, Copy)]
pub struct Proof {
    status: Status,
    bound: Option<Cost>,
}

impl Proof {
    pub fn of(outcome: &Outcome) -> Self {
        Self { status: outcome.status(), bound: outcome.bound() }
    }
}

/// A schedule, scored and ready to be shown.
pub struct Subject {
    /// What it is called beside another.
    label: String,
    publication: Publication,
    pub score: Score,
}

impl Subject {
    pub fn new(instance: &Instance, schedule: &Schedule, label: impl Into<String>) -> Result<Self> {
        let score = instance.score(schedule)?;
        Ok(Self { label: label.into(), publication: Publication::new(instance, schedule)?, score })
    }
}

fn html(
    instance: &Instance,
    subject: &Subject,
    proof: Option<Proof>,
    baseline: Option<&Subject>,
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
        verdict => Serde(standing::verdict(score, proof)),
        figures => Serde(standing::figures(&subjects)),
        costs => Serde(standing::costs(&subjects)),
        rules => Serde(standing::rules(&subjects)),
        fixture => Serde(fixture::fixture(subject, baseline)),
        venues => Serde(grids::venues(&subjects)),
        heat => Serde(grids::heat(&subjects)),
        referee_charts => Serde(charts::referees(&subjects)),
        team_charts => Serde(charts::teams(&subjects)),
    };
    render(page).map_err(|cause| Failure::new(format_args!("the report cannot be made: {cause}")))
}

fn render(page: minijinja::Value) -> std::result::Result<String, minijinja::Error> {
    let mut templates = Environment::new();
    templates.set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
    // The extension of a template's name is what turns escaping on.
    templates.add_template("page.html", include_str!("page.html"))?;
    templates.add_template("page.css", include_str!("page.css"))?;
    templates.add_template("filter.txt", include_str!("filter.js"))?;
    templates.get_template("page.html")?.render(page)
}

/// A number with its thousands set apart.
fn grouped(number: Cost) -> String {
    let mut text = number.to_string();
    let first = usize::from(text.starts_with('-'));
    let mut end = text.find('.').unwrap_or(text.len());
    while end > first + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

fn count(count: usize) -> Cost {
    Cost::from(count as i64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_set_apart() {
        let text = |thousandths| grouped(Cost::from_thousandths(thousandths));
        assert_eq!(
            [text(999_000), text(-100_000), text(1_234_567_500)],
            ["999", "-100", "1,234,567.5"]
        );
    }
}
