//! What the clubs were last given of a league, and the repairs that have followed from it.

use matchday_app::{Edition, ScheduleFile, Season};
use matchday_model::league::{Match, Schedule};
use matchday_model::tables::Source;
use matchday_model::{System, World};
use serde::{Deserialize, Serialize};

use crate::files::{Digest, Ledger, Plan};

/// How many repairs since a publication are remembered.
const MOST_REPAIRS: usize = 200;

#[derive(Default)]
pub struct Handout {
    ledger: Option<Ledger>,
    /// The last schedule of this season that went into calendars or the clubs' page.
    published: Option<Schedule>,
    history: History,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct History {
    /// When it was published.
    time: String,
    has_calendars: bool,
    /// The repairs of it, and of those, each with whether a list of its changes was written.
    repairs: Vec<(Digest, bool)>,
}

impl Handout {
    pub fn read(season: &Season<'_>, plan: &Plan) -> Self {
        let instance = season.instance();
        let ledger = instance.league().and_then(|_| plan.ledger_of_league(instance.name()));
        let stored = ledger.as_ref().and_then(|ledger| {
            let file = season.read_schedule(&Source::new(ledger.remembered_schedule()?)).ok()?;
            season.is_of_this_season(&file.schedule).then_some((file.schedule, ledger.history()?))
        });
        let (published, history) = stored.unzip();
        Self { ledger, published, history: history.unwrap_or_default() }
    }

    /// The published schedule, and what to call it.
    pub fn published(&self) -> Option<(&Schedule, String)> {
        Some((self.published.as_ref()?, format!("what was published at {}", self.history.time)))
    }

    pub fn has_calendars(&self) -> bool {
        self.history.has_calendars
    }

    /// Whether the clubs have this schedule: it is published, or its changes were listed since.
    pub fn is_announced(&self, schedule: &Schedule) -> bool {
        let own = fingerprint(schedule);
        self.published.as_ref().is_some_and(|published| fingerprint(published) == own)
            || self.history.repairs.contains(&(own, true))
    }

    /// Whether the file is a repair of what was published, however much that has changed. With no
    /// record of a publication, any repair passes.
    pub fn is_repaired_by(&self, file: &ScheduleFile) -> bool {
        self.has_repair(&file.schedule) || (self.published.is_none() && file.is_repair)
    }

    fn has_repair(&self, schedule: &Schedule) -> bool {
        let own = fingerprint(schedule);
        self.history.repairs.iter().any(|(repair, _)| *repair == own)
    }

    /// Whether the schedule is another draw than the published one.
    pub fn is_redrawn_by(&self, season: &Season<'_>, schedule: &Schedule) -> bool {
        let is_redrawn = |published| season.redraw(published, schedule).is_another_draw();
        self.published.as_ref().is_some_and(is_redrawn) && !self.has_repair(schedule)
    }

    /// Notes a repair of the published schedule, or of another such repair.
    pub fn note_repair(&mut self, schedule: &Schedule, is_announced: bool) {
        if self.published.is_some() {
            let repairs = &mut self.history.repairs;
            repairs.push((fingerprint(schedule), is_announced));
            repairs.drain(..repairs.len().saturating_sub(MOST_REPAIRS));
            self.save(None);
        }
    }

    /// Notes that a schedule went into calendars, or only into the clubs' page.
    pub fn note_publication(&mut self, season: &Season<'_>, edition: &Edition, in_calendars: bool) {
        // While the calendars keep one draw, a page of another is only a preview.
        if !in_calendars && self.has_calendars() && self.is_redrawn_by(season, edition.schedule()) {
            return;
        }
        let own = fingerprint(edition.schedule());
        self.history.repairs.retain(|(repair, _)| *repair == own);
        self.history.has_calendars |= in_calendars;
        self.history.time = System.now().strftime("%F %H:%M UTC").to_string();
        self.save(Some(&edition.stated()));
    }

    /// The league's folder may be one that cannot be written, and publishing must still work.
    fn save(&self, schedule: Option<&str>) {
        let Some(ledger) = &self.ledger else { return };
        let _ = schedule.map(|json| ledger.remember_schedule(json));
        let _ = ledger.remember_history(&self.history);
    }
}

/// The same for a schedule as JSON and as a sheet, which may state a ground that the JSON implies.
fn fingerprint(schedule: &Schedule) -> Digest {
    let line = |it: &Match| {
        let place = (it.round(), it.date(), it.kick_off(), it.court());
        serde_json::json!([format!("{place:?}"), it.home(), it.away(), it.referees()]).to_string()
    };
    let mut lines = Vec::from_iter(schedule.matches().iter().map(line));
    lines.sort();
    Digest::of(lines.concat().as_bytes())
}
