//! Home nights, central venues, and how long a match lasts.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Time, Weekday};

use super::{Resolver, dates, spans};
use crate::league::clock::{CentralVenue, Places, later, minute};
use crate::league::read::Location;
use crate::league::{League, Season, Slots};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::{Error, limits};

impl Resolver<'_> {
    /// A home without a name for each team, the grounds that are named, and the common ground.
    pub(super) fn grounds(&self) -> Places {
        let (table, teams) = (&self.directory.grounds, self.directory.teams.spellings.len());
        let mut grounds = Places { names: vec![None; teams], ..Places::default() };
        grounds.names.extend(table.spellings.iter().cloned().map(Some));
        for name in table.names.all() {
            table.names.get(name).and_then(|number| grounds.numbers.insert(name, teams + number));
        }
        grounds.names.push(None);
        grounds
    }

    pub(super) fn weekday(&self, text: &str, at: Location<'_>) -> Result<Weekday, Error> {
        let dates = self.written.dates.as_ref();
        if dates.is_none_or(|dates| dates.start.is_none() && dates.list.is_none()) {
            let error = at.error("a `day` is given here, but the rounds have no days");
            return Err(
                error.advising(message!["give them a `start` or a `list` ", Section("dates")])
            );
        }
        dates::weekday(text, at)
    }

    pub(super) fn central_venues(&self, league: &mut League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.slots, self.provenance);
        provenance.key("slots").at_most(
            entries.len(),
            limits::SLOT_ENTRIES,
            "entries in `slots`",
        )?;
        let mut slots = 0;
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("slots", index);
            let venue = self.central_venue(league, entry, at)?;
            slots += venue.courts.len() * venue.times.len();
            at.at_most(slots, limits::SLOTS_IN_A_ROUND, "slots in a round")?;
            league.calendar.venues.push(venue);
        }
        Ok(())
    }

    fn central_venue(
        &self,
        league: &mut League,
        entry: &Slots,
        at: Location<'_>,
    ) -> Result<CentralVenue, Error> {
        let mut courts = Vec::new();
        for (index, name) in entry.courts.iter().flatten().enumerate() {
            let at = at.key("courts").item(index);
            at.at_most(index + 1, limits::SLOTS_IN_A_ROUND, "slots in a round")?;
            let court = Some(court(league, name, at)?);
            if courts.contains(&court) {
                return Err(at.error(format!("`{name}` is listed twice in `courts`")));
            }
            courts.push(court);
        }
        if entry.courts.is_some() && courts.is_empty() {
            return Err(at
                .key("courts")
                .error("`courts` is empty")
                .with_help("name them, or leave it out"));
        }
        let times =
            entry.times.as_ref().map(|times| dates::times(times, at.key("times"))).transpose()?;
        let select = |key, names: &Option<Vec<String>>| {
            self.directory.select_teams_or_all(names.as_deref(), at.key(key))
        };
        Ok(CentralVenue {
            ground: league.teams.len()
                + self.directory.grounds.find(
                    entry.ground.as_deref().unwrap_or_default(),
                    "ground",
                    at.key("ground"),
                )?,
            courts: if courts.is_empty() { vec![None] } else { courts },
            times: times.map_or(vec![None], |times| times.into_iter().map(Some).collect()),
            weekday: entry.day.as_ref().map(|day| self.weekday(day, at.key("day"))).transpose()?,
            teams: select("teams", &entry.teams)?,
            home: select("home", &entry.home)?,
            rounds: Vec::from_iter(0..limits::ROUNDS),
        })
    }

    /// What had to wait for the length of the season.
    pub(super) fn settle_clock(
        &mut self,
        league: &mut League,
        season: &Season,
    ) -> Result<(), Error> {
        for (index, entry) in self.written.slots.iter().enumerate() {
            if let Some(rounds) = &entry.rounds {
                let at = self.provenance.entry("slots", index).key("rounds");
                league.calendar.venues[index].rounds = spans::rounds(league, rounds, at)?;
            }
        }
        let calendar = &league.calendar;
        let rounds = calendar.days.iter().copied().enumerate();
        let decided = calendar.own_days.iter().map(|(cell, &day)| (cell.round, day));
        (league.calendar.shared_days, league.calendar.crowded_days) = (
            shared_days(rounds.clone().collect(), league.series),
            shared_days(rounds.chain(decided).collect(), league.series),
        );
        let at = self.provenance.key("season").key("duties-per-round");
        let usual = if self.written.slots.is_empty() { 1 } else { limits::TEAMS };
        let most = at.within(season.duties_per_round.unwrap_or(usual), 1, limits::TEAMS)?;
        league.duties_per_round = most.min(league.teams.len() / 2);
        league.duties_with_replays = league.duties_per_round;
        self.settle_minutes(league);
        Ok(())
    }

    fn settle_minutes(&mut self, league: &mut League) {
        let (calendar, at) = (&league.calendar, self.provenance.key("dates").key("minutes"));
        let rounds = calendar.days.iter().zip(&calendar.starts);
        let rounds = rounds.filter_map(|(&day, &start)| Some(((0, Some(day)), start?)));
        let venues = calendar.venues.iter().zip(1..);
        let slots = venues.flat_map(|(venue, entry)| {
            venue.times.iter().flatten().map(move |&time| ((entry, None), time))
        });
        let offered = shortest_step(rounds.chain(slots));
        if self.written.dates.as_ref().is_some_and(|dates| dates.minutes.is_some()) {
            if let Some(step) = offered.filter(|&step| step < calendar.minutes) {
                self.warnings.push(at.warning(format!(
                    "a match lasts {} minutes, but some times are {step} apart: nobody, and no court, can have both",
                    calendar.minutes
                )));
            }
            return;
        }
        let minutes = offered.map_or(calendar.minutes, |step| step.min(calendar.minutes));
        let decided =
            shortest_step(decided_starts(league).into_iter()).filter(|&step| step < minutes);
        if let Some(step) = decided {
            self.warnings.push(format!(
                "a match is taken to last {step} minutes, as two in `fixture` follow each other so closely; `minutes` {} sets it",
 league.section("dates")
            ));
        }
        league.calendar.minutes = decided.unwrap_or(minutes);
    }
}

pub(super) fn court(league: &mut League, name: &str, at: Location<'_>) -> Result<usize, Error> {
    super::directory::check_name(name, at)?;
    Ok(league.calendar.courts.mention(name))
}

/// A start, with what it shares with those that must follow one another.
type Start = ((usize, Option<Date>), Time);

/// The starts in `fixture`, by the ground if one is given, and else by each team. Matches on named
/// courts, and at grounds that stage two at once, say nothing of how long one lasts.
fn decided_starts(league: &League) -> Vec<Start> {
    let mut by_place: BTreeMap<usize, Vec<(Option<Date>, Time)>> = BTreeMap::new();
    for (&((home, away), round), stated) in &league.calendar.stated {
        let Some(start) = stated.start.filter(|_| stated.court.is_none()) else { continue };
        let Some(day) = stated.day.or(league.calendar.days.get(round).copied()) else { continue };
        for place in stated.ground.map_or(vec![home, away], |ground| vec![ground]) {
            by_place.entry(place).or_default().push((Some(day), start));
        }
    }
    let mut all = Vec::new();
    for (place, mut starts) in by_place {
        starts.sort_unstable();
        if starts.windows(2).all(|two| two[0] != two[1]) {
            all.extend(starts.into_iter().map(|(day, start)| ((place, day), start)));
        }
    }
    all
}

/// Of starts that are in order.
fn shortest_step(starts: impl Iterator<Item = Start>) -> Option<usize> {
    let starts: Vec<Start> = starts.collect();
    let steps = starts.windows(2).filter(|two| two[0].0 == two[1].0);
    steps
        .map(|two| minute(two[1].1).abs_diff(minute(two[0].1)) as usize)
        .filter(|&step| step > 0)
        .min()
}

/// Of some rounds, each with a day: the days that have more than one.
fn shared_days(days: Vec<(usize, Date)>, series: usize) -> BTreeSet<Date> {
    let (mut first_round, mut shared) = (BTreeMap::new(), BTreeSet::new());
    let games = |first: Date| (0..series).map(move |game| later(first, game));
    for &(round, first) in &days {
        shared
            .extend(games(first).filter(|&day| *first_round.entry(day).or_insert(round) != round));
    }
    // A series goes by its first day.
    let firsts = days.into_iter().map(|day| day.1);
    let firsts: Vec<Date> =
        firsts.filter(|&first| games(first).any(|day| shared.contains(&day))).collect();
    shared.extend(firsts);
    shared
}
