//! A folder with a calendar for each team and each referee.

use std::collections::{BTreeMap, HashSet};

use super::edition::Edition;
use super::event::Calendar;
use super::owner::Owner;
use super::season::Season;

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
    /// A file that has been published, for `Publication::update_calendars`.
    pub fn new(file_name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { file_name: file_name.into(), text: text.into() }
    }
}

/// A folder as it was published.
pub(super) struct Folder<'a> {
    season: &'a Season<'a>,
    /// By file name, the calendars that Matchday wrote for this league. Those of another season
    /// come without their events, which were played and are not to be cancelled.
    ours: BTreeMap<&'a str, Calendar>,
    /// The names of the other files.
    foreign: HashSet<&'a str>,
}

impl<'a> Folder<'a> {
    pub fn read(files: &'a [CalendarFile], season: &'a Season<'a>) -> Self {
        let mut folder = Self { season, ours: BTreeMap::new(), foreign: HashSet::new() };
        for CalendarFile { file_name, text } in files {
            let is_ours = |calendar: &Calendar| {
                Owner::is_named(file_name, &calendar.name, season.name)
                    && season.has_teams_of(calendar)
            };
            let Some(mut calendar) = Calendar::read(text).filter(is_ours) else {
                folder.foreign.insert(file_name);
                continue;
            };
            if !season.is_that_of(&calendar) {
                calendar.events.clear();
            }
            folder.ours.insert(file_name, calendar);
        }
        folder
    }

    /// The teams' come first, as the first release left those of some referees stale.
    pub fn calendars(&self) -> Vec<&Calendar> {
        self.ours.values().rev().collect()
    }

    pub fn update(&self, edition: &Edition) -> CalendarFolder {
        let (league, title) = (self.season.league, self.season.name);
        let games = [&edition.games, &edition.earlier_games].map(|all| Owner::games_of_each(all));
        let (mut folder, mut taken) = (CalendarFolder::default(), HashSet::new());
        let mut add = |owner: Option<Owner<'_>>, name, file_name: String, has_left: bool| {
            let [games, earlier] = games
                .each_ref()
                .map(|all| owner.and_then(|owner| all.get(&owner)).map_or(&[][..], Vec::as_slice));
            let events = edition.events(games, earlier, self.ours.get(&*file_name));
            if has_left && events.is_empty() {
                return folder.obsolete.push(file_name);
            }
            let calendar = Calendar { name, season: self.season.first_day.clone(), events };
            folder.files.push(CalendarFile { file_name, text: calendar.write(&edition.now) });
        };

        let mut seen: HashSet<_> = league.placeholders().map(Owner::Team).collect();
        for owner in league.teams().map(Owner::Team).chain(league.referees().map(Owner::Referee)) {
            seen.insert(owner);
            add(Some(owner), owner.calendar_name(title), owner.file_name(&mut taken), false);
        }
        // Those who have left are known from the earlier schedule, or else by their files.
        for owner in
            edition.earlier_games.iter().flat_map(Owner::all_of).filter(|&o| seen.insert(o))
        {
            let file_name = owner.file_name(&mut taken);
            if !self.foreign.contains(&*file_name) {
                add(Some(owner), owner.calendar_name(title), file_name, true);
            }
        }
        for (&file_name, old) in self.ours.iter().filter(|(name, _)| !taken.contains(**name)) {
            add(None, old.name.clone(), file_name.to_owned(), true);
        }
        folder
    }
}
