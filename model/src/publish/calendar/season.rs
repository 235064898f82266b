//! A season's matches as events, and which calendars are of that season.

use jiff::ToSpan;
use jiff::civil::Date;

use super::event::{Calendar, Details, Event, GameId, IN_UTC, Revision};
use super::uid::first_uid;
use crate::Error;
use crate::instance::Instance;
use crate::league::League;
use crate::league::clock::later;
use crate::publish::Entry;
use crate::schedule::Schedule;
use crate::text::clean;

const DAY: &str = "%Y%m%d";

/// One game of a match's series.
#[derive(Clone)]
pub(super) struct Game {
    pub entry: Entry,
    pub event: Event,
}

pub(super) struct Season<'a> {
    pub league: &'a League,
    /// The league's, or else that of its file.
    pub name: &'a str,
    /// As a calendar writes a day.
    pub first_day: String,
    last_day: String,
}

impl<'a> Season<'a> {
    pub fn of(instance: &'a Instance) -> Result<Self, Error> {
        let days = |league: &'a League| {
            let calendar = &league.calendar;
            let all =
                || calendar.days.iter().copied().chain(league.decided_days().map(|own| own.1));
            let first = calendar.days.first().copied().or_else(|| all().min())?;
            // A home night may be six days after the day of its round.
            Some((league, [first, later(all().max()?, 6)].map(|day| day.strftime(DAY).to_string())))
        };
        let (league, [first_day, last_day]) =
            instance.league().and_then(days).ok_or_else(|| undated("the league has none"))?;
        Ok(Self { league, name: instance.name(), first_day, last_day })
    }

    /// The games of a schedule that has its ids and the league's own spelling.
    pub fn games(&self, schedule: &Schedule, now: &Revision) -> Result<Vec<Game>, Error> {
        let mut games = self.games_of(self.entries(schedule), now)?;
        games.retain(|game| !self.is_lost(game).unwrap_or_default());
        Ok(games)
    }

    /// Whether a game's day was called off once its series had begun.
    fn is_lost(&self, Game { entry, event }: &Game) -> Option<bool> {
        let pair = self.league.place_of(&entry.home).zip(self.league.place_of(&entry.away))?;
        let (first, game) = (entry.date?, event.game.as_ref()?.number - 1);
        Some(
            self.league.loses_a_later_game(pair, first)
                && self.league.loses_game(pair, first, game),
        )
    }

    /// The games of an earlier schedule. One of another season has none, as nothing of it is off.
    pub fn earlier_games(&self, old: &Schedule, now: &Revision) -> Vec<Game> {
        let stated = old.matches().iter().filter_map(|played| played.date);
        let stated: Vec<_> = stated.map(|day| day.strftime(DAY).to_string()).collect();
        if !stated.is_empty() && !self.holds_most_of(stated.iter()) {
            return Vec::new();
        }
        let mut entries = self.entries(&self.league.all_respelt(old));
        // What it states is what was published, whatever the league has made of the match since.
        for (entry, played) in entries.iter_mut().zip(old.matches()) {
            entry.is_to_be_arranged = played.to_be_arranged;
            entry.date = played.date.or(entry.date).or(self.league.date_of_round(played.round));
            entry.time = played.kick_off.or(entry.time);
            entry.venue = played.ground.clone().or(entry.venue.take());
            entry.court = played.court.clone().or(entry.court.take());
        }
        entries.retain(|entry| entry.date.is_some());
        self.games_of(entries, now).unwrap_or_default()
    }

    fn entries(&self, schedule: &Schedule) -> Vec<Entry> {
        schedule
            .matches()
            .iter()
            .map(|played| Entry::new(played, Some(self.league), schedule.played))
            .collect()
    }

    /// A match that is to be arranged has no games, so any event that it had is cancelled.
    fn games_of(&self, mut entries: Vec<Entry>, now: &Revision) -> Result<Vec<Game>, Error> {
        entries.retain(|entry| !entry.is_to_be_arranged);
        entries.sort_by(Entry::cmp_in_a_season);
        let mut games = Vec::new();
        for entry in entries {
            let id = entry.id.as_deref().unwrap_or_default();
            for game in 0..self.league.series() {
                let event = Event {
                    uid: first_uid(self.league, &self.first_day, id, game),
                    game: Some(GameId { id: clean(id), number: game + 1 }),
                    details: self.details(&entry, game)?,
                    revision: now.clone(),
                };
                games.push(Game { entry: entry.clone(), event });
            }
        }
        Ok(games)
    }

    /// Whether a calendar that bears the league's name is not that of a namesake with other teams.
    pub fn has_teams_of(&self, calendar: &Calendar) -> bool {
        let names_a_team = |event: &Event| {
            event.sides().flatten().any(|name| self.league.team_named(name).is_some())
        };
        calendar.events.is_empty() || calendar.events.iter().any(names_a_team)
    }

    /// Its events are enough to tell, so a season is still known after its start has been put off.
    pub fn is_that_of(&self, calendar: &Calendar) -> bool {
        calendar.season == self.first_day
            || self.holds_most_of(calendar.events.iter().map(|event| &event.details.start))
    }

    fn holds_most_of<'b>(&self, starts: impl ExactSizeIterator<Item = &'b String>) -> bool {
        let (all, days) = (starts.len(), self.first_day.as_str()..=self.last_day.as_str());
        let within = starts.filter(|start| days.contains(&start.split('T').next().unwrap_or("")));
        2 * within.count() > all
    }

    fn details(&self, entry: &Entry, game: usize) -> Result<Details, Error> {
        let Entry { home, away, round, .. } = entry;
        let first_day = entry
            .date
            .ok_or_else(|| undated(&format!("{home} v {away} in round {round} has none")))?;
        let day = first_day.checked_add((game as i64).days());
        let [start, end] = day.and_then(|day| self.span(entry, day)).map_err(|cause| {
            Error::invalid(format!("{home} v {away} has no valid time: {cause}"))
        })?;
        let (summary, description) = (self.summary(home, away, game), self.description(entry));
        let location = clean(&entry.place().unwrap_or_default());
        Ok(Details { summary, description, location, start, end, is_cancelled: false })
    }

    fn summary(&self, home: &str, away: &str, game: usize) -> String {
        clean(&match self.league.series() {
            1 => format!("{home} v {away}"),
            games => format!("{home} v {away} (game {} of {games})", game + 1),
        })
    }

    fn description(&self, entry: &Entry) -> String {
        let division = entry.division.as_ref().map(|name| format!(", {name}")).unwrap_or_default();
        let heading = clean(&format!("{}{division}, round {}", self.league.name(), entry.round));
        match entry.crew_words().iter().map(|place| clean(place)).collect::<Vec<_>>().as_slice() {
            [] => heading,
            [referee] => format!("{heading}\nReferee: {referee}"),
            crew => format!("{heading}\nReferees: {}", crew.join("; ")),
        }
    }

    /// The start and the end. With a zone they are given in UTC, which no calendar can misplace.
    fn span(&self, entry: &Entry, day: Date) -> Result<[String; 2], jiff::Error> {
        let Some(time) = entry.time else {
            return Ok([day, day.tomorrow()?].map(|day| day.strftime(DAY).to_string()));
        };
        let (start, length) =
            (day.to_datetime(time), (entry.minutes.unwrap_or_default() as i64).minutes());
        Ok(match self.league.time_zone() {
            Some(zone) => {
                let start = zone.to_timestamp(start)?;
                [start, start.checked_add(length)?].map(|at| at.strftime(IN_UTC).to_string())
            }
            None => [start, start.checked_add(length)?]
                .map(|at| at.strftime("%Y%m%dT%H%M%S").to_string()),
        })
    }
}

fn undated(cause: &str) -> Error {
    Error::invalid(format!("a calendar needs dates, and {cause}"))
        .with_help("give the league file a [dates] table, with start = \"2026-08-15\" or a `list`")
}
