//! Writes iCalendar files (RFC 5545 and 7986) that bring those published before up to date.

mod edition;
mod event;
mod lines;
mod owner;
mod season;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashSet};

use super::Publication;
use crate::Error;
use crate::instance::Instance;
use crate::text::clean;
use edition::Edition;
use event::{Calendar, Revision};
use owner::Owner;
use season::Season;

/// The calendar of one team or one referee.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CalendarFile {
    /// A name that is safe on any system and that no other of the league's calendars has, such as
    /// `team-nublense.ics`.
    pub file_name: String,
    /// Its contents.
    pub text: String,
}

/// What brings a folder of calendars up to date.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CalendarFolder {
    /// The files to write: one for each team and then each referee, in the league's order. After
    /// them come the files of those who have left, with nothing but cancelled events.
    pub files: Vec<CalendarFile>,
    /// The names of the files to remove: of those who have left, and have nothing to cancel.
    pub obsolete: Vec<String>,
}

impl CalendarFile {
    /// A file that has been published, for [`Publication::update_calendars`].
    pub fn new(file_name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { file_name: file_name.into(), text: text.into() }
    }
}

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
        let name = clean(self.instance.name());
        let published = Calendar::read(published)
            .filter(|old| old.name == name && season.has_teams_of(old) && season.is_that_of(old));
        let edition = self.edition(&season, published.as_ref().as_slice(), &now)?;
        let [games, earlier] = [&edition.games, &edition.earlier_games].map(Vec::from_iter);
        let events = edition.events(&games, &earlier, published.as_ref());
        Ok(Calendar { name, season: season.first_day, events }.write(&now))
    }

    /// As [`Publication::update_calendar`], for a folder that holds the files `published`. Those
    /// that Matchday did not write for this league are passed over.
    pub fn update_calendars(&self, published: &[CalendarFile]) -> Result<CalendarFolder, Error> {
        let (season, now) = (Season::of(&self.instance)?, Revision::at(self.made()));
        let (league, title) = (season.league, self.instance.name());
        let ours = own_calendars(published, &season, title);
        // The teams' calendars first, as the first release left those of some referees stale.
        let edition = self.edition(&season, &Vec::from_iter(ours.values().rev()), &now)?;
        let games = Owner::games_of_each(&edition.games);
        let earlier = Owner::games_of_each(&edition.earlier_games);

        let (mut folder, mut taken) = (CalendarFolder::default(), HashSet::new());
        let calendar = |owner: Option<Owner<'_>>, name: String, file_name: &str| {
            let [games, earlier] = [&games, &earlier]
                .map(|all| owner.and_then(|owner| all.get(&owner)).map_or(&[][..], Vec::as_slice));
            let events = edition.events(games, earlier, ours.get(file_name));
            Calendar { name, season: season.first_day.clone(), events }
        };
        let members = league.teams().map(Owner::Team).chain(league.referees().map(Owner::Referee));
        let members = Vec::from_iter(members);
        for &owner in &members {
            let file_name = owner.file_name(&mut taken);
            let text = calendar(Some(owner), owner.calendar_name(title), &file_name).write(&now);
            folder.files.push(CalendarFile { file_name, text });
        }

        // By file name: those who have left since the earlier schedule, or since the folder's files.
        let mut gone = BTreeMap::new();
        let mut seen: HashSet<_> = league.placeholders().map(Owner::Team).chain(members).collect();
        for owner in edition.earlier_games.iter().flat_map(Owner::all_of) {
            if seen.insert(owner) {
                gone.insert(owner.file_name(&mut taken), (Some(owner), owner.calendar_name(title)));
            }
        }
        gone.retain(|name, _| {
            ours.contains_key(name) || published.iter().all(|file| file.file_name != *name)
        });
        for (file_name, old) in ours.iter().filter(|(name, _)| !taken.contains(*name)) {
            gone.insert(file_name.clone(), (None, old.name.clone()));
        }
        for (file_name, (owner, name)) in gone {
            let calendar = calendar(owner, name, &file_name);
            if calendar.events.is_empty() {
                folder.obsolete.push(file_name);
            } else {
                folder.files.push(CalendarFile { file_name, text: calendar.write(&now) });
            }
        }
        Ok(folder)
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

/// By file name, the calendars that Matchday wrote for this league. Those of another season come
/// without their events, which were played and are not to be cancelled.
fn own_calendars(
    files: &[CalendarFile],
    season: &Season<'_>,
    league_name: &str,
) -> BTreeMap<String, Calendar> {
    let own = |file: &CalendarFile| {
        let mut calendar = Calendar::read(&file.text).filter(|old| season.has_teams_of(old))?;
        Owner::of_file(&file.file_name, &calendar.name, league_name)?;
        if !season.is_that_of(&calendar) {
            calendar.events.clear();
        }
        Some((file.file_name.clone(), calendar))
    };
    files.iter().filter_map(own).collect()
}
