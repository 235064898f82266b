//! `--from`: the schedule that is repaired, held against its edits and against what the clubs have.

use matchday_app::{Notice, ScheduleFile, Season};
use matchday_model::Outcome;
use matchday_model::league::Schedule;

use crate::failure::{Failure, Result};
use crate::files::Plan;
use crate::outputs::{Baseline, Handout};
use crate::terminal;

/// What the command line says of the list of changes.
pub struct Listing {
    /// The schedule of `--baseline`.
    pub given: Option<ScheduleFile>,
    /// Whether the list is written to a file.
    pub has_notice: bool,
    /// Whether anything is written for the clubs.
    pub is_for_clubs: bool,
    pub force: bool,
}

pub struct Repairing<'a> {
    baseline: Baseline<'a>,
    /// Whether the old schedule is the published draw, and not another.
    is_published_draw: bool,
    has_notice: bool,
}

impl<'a> Repairing<'a> {
    /// Fails if `old` cannot be repaired, or the clubs would be sent the changes to another draw.
    pub fn new(
        season: &Season<'_>,
        plan: &Plan,
        handout: &Handout,
        old: &'a ScheduleFile,
        Listing { given, has_notice, is_for_clubs, force }: Listing,
    ) -> Result<Self> {
        if old.schedule.matches().is_empty() {
            let cause = "there are no matches in it; the solve that wrote it may have found none";
            return Err(Failure::in_file(&old.path, cause));
        }
        let mut baseline = Baseline::of(season, plan, old);
        if let Some(origin) = baseline.earlier() {
            season.check_typed_names(origin, old)?;
        }
        let is_published_draw = !handout.is_redrawn_by(season, baseline.unedited());
        let is_announced =
            [baseline.unedited(), &old.schedule].iter().any(|it| handout.is_announced(it));
        match given {
            Some(given) => baseline.count_from(given),
            None if has_notice && !is_published_draw && !force => {
                let cause = "it is another draw than the one that was published\n  \
                             help: repair the published schedule; if the clubs do have this one, \
                             give it as --baseline too";
                return Err(Failure::in_file(&old.path, cause));
            }
            None if is_for_clubs && !is_announced => baseline.count_from_publication(handout),
            None => {}
        }
        plan.ledger_of(&old.path).inspect(|ledger| ledger.mark_in_use());
        Ok(Self { baseline, is_published_draw, has_notice })
    }

    /// The schedule whose events the calendars cancel. It is never the last publication, which is
    /// in the calendars themselves, so that a deterministic run gives the same bytes.
    pub fn replaced(&self) -> &Schedule {
        self.baseline.given().unwrap_or(self.baseline.unedited())
    }

    /// Warns of edits that are not kept. Returns the changes, and a note on where they count from.
    pub fn conclude(
        &self,
        season: &Season<'_>,
        handout: &mut Handout,
        outcome: &Outcome,
        repaired: &Schedule,
    ) -> (Notice, Option<String>) {
        let old = self.baseline.file;
        for change in season.overruled_edits(&old.schedule, repaired) {
            terminal::note(format_args!("warning: a match that you edited has changed: {change}"));
        }
        // The sheet's own warnings name what was typed and could not be taken as an edit.
        if let Some(checked) = old.is_sheet.then(|| season.check(&old.schedule).ok()).flatten() {
            let (mut warnings, later) = (checked.score.warnings, outcome.score());
            warnings.retain(|it| later.is_none_or(|score| !score.warnings.contains(it)));
            for warning in warnings {
                terminal::note(format_args!("warning: in {}, {warning}", old.path.display()));
            }
        }
        if self.is_published_draw {
            handout.note_repair(repaired, self.has_notice);
        }
        self.baseline.notice(season, repaired)
    }
}
