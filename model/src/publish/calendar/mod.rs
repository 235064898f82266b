//! Writes iCalendar files (RFC 5545 and 7986) that bring those published before up to date.

mod edition;
mod event;
mod folder;
mod lines;
mod owner;
mod redraw;
mod season;
#[cfg(test)]
mod tests;
mod uid;

use super::Publication;
use crate::Error;
use crate::instance::Instance;
use crate::text::clean;
use edition::Edition;
use event::{Calendar, Revision};
use folder::Folder;
pub use folder::{CalendarFile, CalendarFolder};
pub use redraw::Redraw;
use season::Season;

/// Fails if `instance` has no dates, so that a caller can say so before a long search.
pub fn check_dated(instance: &Instance) -> Result<(), Error> {
    Season::of(instance).map(drop)
}

impl Publication {
    /// The whole season as an iCalendar file. The league must have dates.
    pub fn to_calendar(&self) -> Result<String, Error> {
        self.update_calendar("")
    }

    /// An iCalendar file for each team and each referee. The league must have dates.
    pub fn to_calendars(&self) -> Result<Vec<CalendarFile>, Error> {
        Ok(self.update_calendars(&[])?.files)
    }

    /// As [`Publication::to_calendar`], to take the place of `published`. If that is Matchday's
    /// calendar of this season, its events keep their UIDs, and those that have gone are cancelled.
    pub fn update_calendar(&self, published: &str) -> Result<String, Error> {
        let (season, now) = (Season::of(&self.instance)?, Revision::at(self.made()));
        let name = clean(season.name);
        let published = Calendar::read(published)
            .filter(|old| old.name == name && season.has_teams_of(old) && season.is_that_of(old));
        let edition = self.edition(&season, published.as_ref().as_slice(), &now)?;
        let [games, earlier] = [&edition.games, &edition.earlier_games].map(Vec::from_iter);
        let events = edition.events(&games, &earlier, published.as_ref());
        Ok(Calendar { name, season: season.first_day, file_name: None, events }.write())
    }

    /// As [`Publication::update_calendar`], for a folder that holds the files `published`. Each of
    /// those stays with the team or the referee for whom it was written.
    pub fn update_calendars(&self, published: &[CalendarFile]) -> Result<CalendarFolder, Error> {
        let (season, now) = (Season::of(&self.instance)?, Revision::at(self.made()));
        let folder = Folder::read(published, &season);
        Ok(folder.update(&self.edition(&season, &folder.calendars(), &now)?))
    }

    fn edition(
        &self,
        season: &Season<'_>,
        published: &[&Calendar],
        now: &Revision,
    ) -> Result<Edition, Error> {
        let earlier = self.replaced.as_ref().map(|old| season.earlier_games(old, now));
        let games = season.games(&self.schedule, now)?;
        Ok(Edition::new(games, earlier.unwrap_or_default(), published, now))
    }
}
