//! Home nights, slots, and how long a match lasts.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Time, Weekday};

use super::{Resolver, dates, spans};
use crate::league::clock::{Places, SlotEntry, minute};
use crate::league::read::Location;
use crate::league::requirement::Cell;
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
        let (teams, fixture) = (&self.written.teams, &self.written.fixture);
        let has_days = teams.iter().any(|team| team.home_dates.is_some())
            || (fixture.iter().any(|it| it.date.is_some())
                && fixture.iter().all(|it| it.round.is_none()));
        let dates = self.written.dates.as_ref();
        if !has_days && dates.is_none_or(|dates| dates.start.is_none() && dates.list.is_none()) {
            let error = at.error("a `day` is given here, but the rounds have no days");
            return Err(
                error.advising(message!["give them a `start` or a `list` ", Section("dates")])
            );
        }
        dates::weekday(text, at)
    }

    pub(super) fn slot_entries(&self, league: &mut League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.slots, self.provenance);
        provenance.key("slots").at_most(
            entries.len(),
            limits::SLOT_ENTRIES,
            "entries in `slots`",
        )?;
        let mut slots = 0;
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("slots", index);
            let venue = self.slot_entry(league, entry, at)?;
            slots += venue.courts.len() * venue.times.len();
            at.at_most(slots, limits::SLOTS_IN_A_ROUND, "slots in a round")?;
            let is_same = |other: &SlotEntry| {
                other.ground.is_none()
                    && other.weekday == venue.weekday
                    && other.times.iter().any(|time| venue.times.contains(time))
            };
            let is_apart = |other: &Slots| entry.rounds.is_some() && other.rounds.is_some();
            let mut earlier = league.calendar.slots.iter().zip(entries);
            if venue.ground.is_none()
                && earlier.any(|(other, written)| is_same(other) && !is_apart(written))
            {
                let error = at.error("an earlier entry without a `ground` has this time too");
                return Err(error.with_help("make them one entry, and give it `matches`"));
            }
            league.calendar.slots.push(venue);
        }
        Ok(())
    }

    fn slot_entry(
        &self,
        league: &mut League,
        entry: &Slots,
        at: Location<'_>,
    ) -> Result<SlotEntry, Error> {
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
        let ground = entry
            .ground
            .as_ref()
            .map(|name| self.directory.grounds.find(name, "ground", at.key("ground")));
        match (&entry.ground, &entry.courts, entry.matches) {
            (None, Some(_), _) => return Err(at.key("courts").error("`courts` need a `ground`")),
            (Some(_), _, Some(2..)) => {
                let error = at.key("matches").error("a court holds one match at a time");
                return Err(error.with_help(
                    "list more `courts`, or leave out `ground` for matches at their hosts'",
                ));
            }
            _ => {}
        }
        Ok(SlotEntry {
            ground: ground.transpose()?.map(|ground| league.teams.len() + ground),
            matches: at.key("matches").within(entry.matches.unwrap_or(1), 1, limits::TEAMS)?,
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
                league.calendar.slots[index].rounds = spans::rounds(league, rounds, at)?;
            }
        }
        league.calendar.shared_days = shared_days(&league.calendar.days);
        let at = self.provenance.key("season").key("duties-per-round");
        let has_courts = self.written.slots.iter().any(|entry| entry.ground.is_some());
        let most = season.duties_per_round.or((!has_courts).then_some(1));
        league.most_duties = most.map(|most| at.within(most, 1, limits::TEAMS)).transpose()?;
        league.duties_per_round = most.unwrap_or(usize::MAX).min(league.teams.len() / 2);
        self.settle_minutes(league);
        Ok(())
    }

    fn settle_minutes(&mut self, league: &mut League) {
        let (calendar, at) = (&league.calendar, self.provenance.key("dates").key("minutes"));
        let rounds = calendar.days.iter().zip(&calendar.starts);
        let rounds = rounds.filter_map(|(&day, &start)| Some(((0, Some(day)), start?)));
        let venues = calendar.slots.iter().filter(|entry| entry.ground.is_some()).zip(1..);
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
    for (&Cell { round, home, away }, stated) in &league.calendar.stated {
        let has_a_length =
            stated.minutes.is_some() || league.staffing(home, away).minutes.is_some();
        let Some(start) = stated.start.filter(|_| stated.court.is_none() && !has_a_length) else {
            continue;
        };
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

/// The days on which more than one round begins.
fn shared_days(days: &[Date]) -> BTreeSet<Date> {
    days.windows(2).filter(|two| two[0] == two[1]).map(|two| two[0]).collect()
}
