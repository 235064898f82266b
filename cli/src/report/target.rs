//! Where a schedule is published, and in which form.

use std::fs;
use std::path::{Path, PathBuf, absolute, is_separator};

use matchday_model::Instance;
use matchday_model::publish::{CalendarFile, Publication, check_dated};

use super::scored::{Claim, ScoredSchedule};
use super::{clubs, html};
use crate::failure::{Failure, Result};
use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PublishFormat {
    Html,
    Clubs,
    Csv,
    Xlsx,
    Calendar,
    /// A folder with a calendar for each team and each referee.
    Calendars,
}

impl PublishFormat {
    /// Those that an earlier schedule makes a difference to.
    pub const WITH_BASELINE: [Self; 4] = [Self::Html, Self::Clubs, Self::Calendar, Self::Calendars];

    pub fn of(path: &Path) -> Option<Self> {
        match files::extension(path).as_str() {
            _ if path.to_string_lossy().ends_with(is_separator) => Some(Self::Calendars),
            "html" | "htm" => Some(Self::Html),
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            "ics" => Some(Self::Calendar),
            _ => None,
        }
    }
}

pub struct Target {
    pub path: PathBuf,
    pub format: PublishFormat,
    /// The calendars that were there when the command began. They are not read again, so what a
    /// search saves on its way is never taken for something that subscribers had.
    published: Vec<CalendarFile>,
    /// For the clubs' page: the way from it to the folder of calendars.
    calendars: Option<PathBuf>,
}

impl Target {
    /// Fails, before any work is done, if the output cannot be made or would replace an input.
    pub fn new(
        path: &Path,
        format: PublishFormat,
        instance: &Instance,
        inputs: &[&Path],
    ) -> Result<Self> {
        if matches!(format, PublishFormat::Calendar | PublishFormat::Calendars) {
            check_dated(instance).map_err(|error| Failure::in_file(path, error))?;
        }
        let mut calendars = Vec::new();
        if format == PublishFormat::Calendars {
            files::create_folder(path)?;
            files::check_output(&path.join("team.ics"), inputs)?;
            let listed = fs::read_dir(path).into_iter().flatten().flatten();
            calendars.extend(listed.map(|entry| entry.path()));
        } else {
            files::check_output(path, inputs)?;
            files::check_not_a_league(path)?;
            calendars.push(path.to_owned());
        }
        let published = calendars.iter().filter_map(|path| read_calendar(path)).collect();
        Ok(Self { path: path.to_owned(), format, published, calendars: None })
    }

    pub fn write(
        &self,
        instance: &Instance,
        subject: &ScoredSchedule,
        proof: Option<Claim>,
        baseline: Option<&ScoredSchedule>,
    ) -> Result<()> {
        let publication = &subject.publication;
        let contents = match self.format {
            PublishFormat::Html => html::page(instance, subject, proof, baseline)?.into(),
            PublishFormat::Clubs => {
                // A season without dates has a page all the same.
                let calendars = publication.update_calendars(&self.published).unwrap_or_default();
                clubs::page(instance, subject, &calendars.files, self.calendars.as_deref())?.into()
            }
            PublishFormat::Csv => publication.to_csv()?.into(),
            PublishFormat::Xlsx => publication.to_xlsx()?,
            PublishFormat::Calendar => {
                let published = self.published.first().map_or("", |file| &file.text);
                publication.update_calendar(published)?.into()
            }
            PublishFormat::Calendars => return self.write_calendars(publication),
        };
        files::write(&self.path, contents)
    }

    fn write_calendars(&self, publication: &Publication) -> Result<()> {
        let folder = publication.update_calendars(&self.published)?;
        for calendar in &folder.files {
            files::write(&self.path.join(&calendar.file_name), &calendar.text)?;
        }
        folder.obsolete.iter().try_for_each(|name| files::remove(&self.path.join(name)))
    }
}

/// One that cannot be read is known by its name alone, and counts as somebody else's.
fn read_calendar(path: &Path) -> Option<CalendarFile> {
    let name = path.file_name()?.to_str().filter(|_| files::extension(path) == "ics")?;
    path.is_file().then(|| CalendarFile::new(name, fs::read_to_string(path).unwrap_or_default()))
}

#[derive(clap::Args)]
pub struct ClubsArgs {
    /// Write a page for the clubs: the fixture with its filters, the courts and the calendars
    #[arg(long, value_name = "FILE.html")]
    clubs: Option<PathBuf>,
}

impl ClubsArgs {
    /// The page, if one is asked for. It offers the calendars of any folder among `others`.
    pub fn target(
        &self,
        instance: &Instance,
        inputs: &[&Path],
        others: &[&Target],
    ) -> Result<Option<Target>> {
        let Some(path) = &self.clubs else { return Ok(None) };
        if PublishFormat::of(path) != Some(PublishFormat::Html) {
            return Err(Failure::in_file(path, "the name of the clubs' page must end in .html"));
        }
        let place = |path: &Path| absolute(path).unwrap_or_else(|_| path.to_owned());
        if others.iter().any(|other| place(&other.path) == place(path)) {
            let cause = "-o would write the report there too\n  help: give the two pages two names";
            return Err(Failure::in_file(path, cause));
        }
        let folder = others.iter().find(|other| other.format == PublishFormat::Calendars);
        let mut page = Target::new(path, PublishFormat::Clubs, instance, inputs)?;
        if let Some(folder) = folder {
            let beside = place(path).with_file_name("");
            page.calendars = place(&folder.path).strip_prefix(beside).map(PathBuf::from).ok();
            page.published.clone_from(&folder.published);
        }
        Ok(Some(page))
    }
}

#[cfg(test)]
mod tests {
    use matchday_model::league::{Dates, League, Match, Schedule};

    use super::*;

    #[test]
    fn what_a_search_saves_on_its_way_is_not_cancelled_later() {
        let league = League::builder().teams(["Ash", "Elm"]).referees(["Kim", "Lee"]);
        let instance = league.dates(Dates::new().start("2027-03-06")).build().unwrap().into();
        let folder = tempfile::tempdir().unwrap();
        let target = Target::new(folder.path(), PublishFormat::Calendars, &instance, &[]).unwrap();
        let events_of_kim = ["Kim", "Lee"].map(|referee| {
            let schedule = Schedule::new([Match::new(1, "Ash", "Elm").with_referees([referee])]);
            let subject = ScoredSchedule::new(&instance, &schedule, "").unwrap();
            target.write(&instance, &subject, None, None).unwrap();
            let calendar = fs::read_to_string(folder.path().join("referee-kim.ics")).unwrap();
            calendar.matches("BEGIN:VEVENT").count()
        });
        assert_eq!(events_of_kim, [1, 0]);
    }
}
