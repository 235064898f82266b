//! A folder with a calendar for each team and each referee.

use std::collections::{BTreeMap, HashMap, HashSet};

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
    /// The other files, with the calendar if Matchday wrote it.
    foreign: HashMap<&'a str, Option<Calendar>>,
}

impl<'a> Folder<'a> {
    pub fn read(files: &'a [CalendarFile], season: &'a Season<'a>) -> Self {
        let mut folder = Self { season, ours: BTreeMap::new(), foreign: HashMap::new() };
        for CalendarFile { file_name, text } in files {
            match Calendar::read(text) {
                Some(mut calendar) if folder.is_ours(file_name, &calendar) => {
                    if !season.is_that_of(&calendar) {
                        calendar.events.clear();
                    }
                    folder.ours.insert(file_name, calendar);
                }
                other => drop(folder.foreign.insert(file_name, other)),
            }
        }
        folder
    }

    /// A copy under another name is not ours, and nor is the calendar of a league of the same name.
    fn is_ours(&self, file_name: &str, calendar: &Calendar) -> bool {
        let owner = Owner::of_calendar(file_name, &calendar.name, self.season.name);
        let is_in_place = |owner: Owner<'_>| {
            owner.goes_by(file_name) || calendar.file_name.as_deref() == Some(file_name)
        };
        owner.is_some_and(is_in_place) && self.season.has_teams_of(calendar)
    }

    pub fn calendars(&self) -> Vec<&Calendar> {
        self.ours.values().collect()
    }

    /// The file that each owner has already. Of two, it is the one written under the present name.
    fn addresses(&self) -> HashMap<Owner<'_>, &'a str> {
        let mut addresses = HashMap::new();
        for (&file_name, calendar) in &self.ours {
            let Some(written) = Owner::of_calendar(file_name, &calendar.name, self.season.name)
            else {
                continue;
            };
            let owner = written.respelt(self.season.league);
            if owner == written || !addresses.contains_key(&owner) {
                addresses.insert(owner, file_name);
            }
        }
        addresses
    }

    /// Whether a newcomer may have the file. Of another league's calendars, that is only one with
    /// the newcomer's own name, and with this league's teams or from its earlier season.
    fn is_open_to(&self, file_name: &str, owner: Owner<'_>) -> bool {
        let Some(Some(other)) = self.foreign.get(file_name) else {
            return !self.ours.contains_key(file_name);
        };
        let season = self.season;
        let is_renamed =
            other.name.starts_with(&(owner.calendar_name("") + " ")) && season.has_teams_of(other);
        is_renamed || (other.name == owner.calendar_name(season.name) && !season.is_that_of(other))
    }

    pub fn update(&self, edition: &Edition) -> CalendarFolder {
        let (league, title) = (self.season.league, self.season.name);
        let games = [&edition.games, &edition.earlier_games].map(|all| Owner::games_of_each(all));
        let (mut folder, mut taken) = (CalendarFolder::default(), HashSet::new());
        let mut add = |owner: Option<Owner<'_>>, name, file_name: String, has_left: bool| {
            let [games, earlier] = games
                .each_ref()
                .map(|all| owner.and_then(|owner| all.get(&owner)).map_or(&[][..], Vec::as_slice));
            let published = self.ours.get(&*file_name);
            let events = edition.events(games, earlier, published);
            if has_left && events.is_empty() {
                return folder.obsolete.push(file_name);
            }
            let stated = match owner {
                Some(owner) => (!owner.goes_by(&file_name)).then(|| file_name.clone()),
                None => published.and_then(|calendar| calendar.file_name.clone()),
            };
            let season = self.season.first_day.clone();
            let text = Calendar { name, season, file_name: stated, events }.write();
            folder.files.push(CalendarFile { file_name, text });
        };
        let addresses = self.addresses();
        let mut address_of = |owner: Owner<'_>| {
            let is_free = |name: &String| !taken.contains(name) && self.is_open_to(name, owner);
            let file_name = match addresses.get(&owner) {
                Some(&held) => held.to_owned(),
                None => {
                    let names = owner.file_names();
                    names
                        .iter()
                        .find(|name| is_free(name))
                        .unwrap_or(&names[names.len() - 1])
                        .clone()
                }
            };
            taken.insert(file_name.clone());
            file_name
        };

        let mut seen: HashSet<_> = league.placeholders().map(Owner::Team).collect();
        for owner in league.teams().map(Owner::Team).chain(league.referees().map(Owner::Referee)) {
            seen.insert(owner);
            add(Some(owner), owner.calendar_name(title), address_of(owner), false);
        }
        // Those who have left are known from the earlier schedule, or else by their files.
        for owner in
            edition.earlier_games.iter().flat_map(Owner::all_of).filter(|&o| seen.insert(o))
        {
            let file_name = address_of(owner);
            if !self.foreign.contains_key(&*file_name) {
                add(Some(owner), owner.calendar_name(title), file_name, true);
            }
        }
        for (&file_name, old) in self.ours.iter().filter(|(name, _)| !taken.contains(**name)) {
            add(None, old.name.clone(), file_name.to_owned(), true);
        }
        folder
    }
}
