//! Publishes a schedule, and holds it against what the clubs have.

mod edition;
mod form;
mod notice;

use matchday_model::league::Schedule;
use matchday_model::publish::{CalendarFile, Publication, Redraw};
use matchday_model::{Instance, Outcome, World};

use crate::season::{ScheduleFile, Season};
use crate::{Result, invalid};
pub use edition::Edition;
pub use form::Form;
pub use notice::Notice;

impl Season<'_> {
    /// A stored schedule, ready to be published in any form but the report.
    pub fn edition(&self, file: &ScheduleFile) -> Result<Edition> {
        Ok(Edition::new(&self.instance, self.publication(file, None)?))
    }

    /// The same for the report too, with any proof in its file and any `baseline` beside it.
    pub fn report(&self, file: &ScheduleFile, baseline: Option<&ScheduleFile>) -> Result<Edition> {
        // Only a result of `solve` for this very input carries a proof.
        let outcome = Outcome::read(&self.world, &self.instance, &file.path).ok();
        let publication = self.publication(file, outcome.as_ref())?;
        let baseline = baseline.map(|file| self.publication(file, None)).transpose()?;
        Ok(Edition { baseline, ..Edition::new(&self.instance, publication) })
    }

    fn publication(&self, file: &ScheduleFile, outcome: Option<&Outcome>) -> Result<Publication> {
        if file.schedule.matches().is_empty() {
            return Err(invalid("there are no matches in it to publish").in_file(&file.path));
        }
        let publication = match outcome.map(Publication::of).transpose()?.flatten() {
            Some(proved) => proved,
            None => Publication::new(&self.instance, &file.schedule)?,
        };
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        Ok(publication.labelled(name).at(self.world.now()))
    }
}

/// Of the calendars `published` in a folder, the names of all that the instance's own would write
/// or remove.
pub fn calendar_names(instance: &Instance, published: &[CalendarFile]) -> Result<Vec<String>> {
    let blank = Publication::new(instance, &Schedule::default())?.repeatable();
    let folder = blank.update_calendars(published)?;
    Ok(folder.files.into_iter().map(|file| file.file_name).chain(folder.obsolete).collect())
}

/// What subscribers would lose, if the schedule that is to replace the calendars `published` is
/// another draw of their season. A search that starts from no schedule always makes one.
pub fn redraw(
    instance: &Instance,
    basis: Option<&ScheduleFile>,
    published: &[CalendarFile],
) -> Result<Option<Redraw>> {
    let blank = Schedule::default();
    let redraw = Redraw::new(instance, basis.map_or(&blank, |file| &file.schedule), published)?;
    Ok(Some(redraw).filter(Redraw::is_another_draw))
}
