//! The organiser's report, as one self-contained HTML page.

mod charts;
mod fixture;
mod grids;
mod numbers;
mod scored;
mod standing;

use minijinja::context;
use minijinja::value::Serde;

use crate::Error;
use crate::publish::Publication;
use scored::ScoredSchedule;

impl Publication {
    /// The organiser's report, with any `baseline` of the same league set beside the schedule. It
    /// shows a proof only if the publication is [`Publication::of`] an outcome.
    pub fn to_report(&self, baseline: Option<&Self>) -> Result<String, Error> {
        let (instance, subject) = (&self.instance, ScoredSchedule::new(self)?);
        let baseline = baseline.map(ScoredSchedule::new).transpose()?;
        let subjects: Vec<_> = [&subject].into_iter().chain(&baseline).collect();
        let (score, unscored) = (&subject.score, instance.unscored());
        let page = context! {
            labels => Serde(Vec::from_iter(subjects.iter().map(|it| &it.publication.label))),
            teams => Serde(Vec::from_iter(score.teams.iter().map(|team| &team.name))),
            referees => Serde(Vec::from_iter(score.referees.iter().map(|referee| &referee.name))),
            verdict => Serde(standing::verdict(score, self.bound, &instance.proviso())),
            warnings => Serde(&score.warnings),
            open => Serde(Vec::from_iter(score.open.iter().map(ToString::to_string))),
            figures => Serde(standing::figures(&subjects)),
            costs => Serde(standing::costs(&subjects)),
            rules => Serde(standing::rules(&subjects, unscored)),
            fixture => Serde(fixture::fixture(&subject, baseline.as_ref())),
            venues => Serde(grids::venues(&subjects)),
            heat => Serde(grids::heat(&subjects)),
            referee_charts => Serde(charts::referees(&subjects)),
            team_charts => Serde(charts::teams(&subjects)),
        };
        super::render("report.html", instance, page)
    }
}
