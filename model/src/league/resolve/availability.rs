//! When teams, grounds and referees are unavailable.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Resolver, dates, spans};
use crate::league::clock::{Period, When, falls_on, minute};
use crate::league::read::Location;
use crate::league::requirement::{Absentee, Origin, ResolvedRule};
use crate::league::{League, Unavailable};
use crate::{Error, limits};

impl Resolver<'_> {
    pub(super) fn unavailability(&mut self, league: &mut League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.unavailable, self.provenance);
        provenance.key("unavailable").at_most(
            entries.len(),
            limits::MATCHES,
            "entries in `unavailable`",
        )?;
        let mut game_days: Vec<_> =
            league.calendar.own_days.values().chain(&league.calendar.days).copied().collect();
        let slots = league.timetable.iter().flat_map(|timetable| &timetable.bookings);
        game_days.extend(slots.filter(|_| !league.uses_clock).filter_map(|slot| slot.day));
        game_days.extend(&league.calendar.reserve);
        game_days.sort_unstable();
        game_days.dedup();
        let (mut idle, mut by_hour) = (Vec::new(), None);
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("unavailable", index);
            if entry.home.is_some() || entry.away.is_some() {
                self.declined(league, entry, at)?;
                continue;
            }
            let ((name, who), period) =
                (self.absentee(league, entry, at)?, period(league, entry, at)?);
            let name = format!("{name} is unavailable");
            let is_whole =
                entry.penalty.is_none() && period.weekdays.is_none() && !period.has_hours();
            if let (Absentee::Referee(referee), true) = (who, is_whole) {
                let leaves = &mut league.referees[referee].leaves;
                *leaves = period.onwards_from.into_iter().chain(*leaves).min();
            }
            let has_a_game = |range: &RangeInclusive<_>| {
                let last = game_days[..game_days.partition_point(|day| day <= range.end())].last();
                last.is_some_and(|&day| falls_on(&period.days, day, league.series))
            };
            let is_idle = period.rounds.is_empty() && !period.days.iter().any(has_a_game);
            let (has_hours, is_weekly) = (period.has_hours(), period.weekdays.is_some());
            let when = When::During(period);
            by_hour = by_hour.or(has_hours.then_some(at));
            if if league.uses_clock { league.barred_slots(&when).is_empty() } else { is_idle } {
                // A table by hours or weekdays has many such cells, and an edit may yet move a match there.
                idle.extend(
                    (!(has_hours || is_weekly) || at.table.is_none()).then(|| (at, name.clone())),
                );
                if !league.uses_clock {
                    continue;
                }
            }
            self.absent(league, (name, who, when), entry, at)?;
        }
        if let Some((at, name)) = idle.first() {
            let others = match idle.len() - 1 {
                0 => String::new(),
                more => format!(" (and {more} more like it)"),
            };
            let when =
                if league.uses_clock { "when no match can be" } else { "on days without a round" };
            self.warnings.push(at.warning(format!("{name} only {when}{others}")));
        }
        by_hour.inspect(|&at| self.note_unknown_starts(league, at));
        self.availability(league)
    }

    fn availability(&mut self, league: &League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.available, self.provenance);
        provenance.key("available").at_most(
            entries.len(),
            limits::RULES,
            "entries in `available`",
        )?;
        // By whom they are about: the name, the first entry, and the periods.
        let mut known: BTreeMap<Absentee, (String, usize, Vec<Period>)> = BTreeMap::new();
        let mut by_hour = None;
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("available", index);
            if entry.home.is_some() || entry.away.is_some() {
                return Err(at.error(
                    "`home` and `away` name a declined match, so they belong in `unavailable`",
                ));
            }
            let ((name, who), period) =
                (self.absentee(league, entry, at)?, period(league, entry, at)?);
            by_hour = by_hour.or(period.has_hours().then_some(at));
            let (name, first, periods) = known.entry(who).or_insert((name, index, Vec::new()));
            if entries[*first].penalty != entry.penalty {
                return Err(at.error(format!(
                    "the entries of `available` for {name} must have the same `penalty`"
                )));
            }
            periods.push(period);
        }
        by_hour.inspect(|&at| self.note_unknown_starts(league, at));
        for (who, (name, first, periods)) in known {
            let (name, at) = (
                format!("{name} is available only as listed"),
                provenance.entry("available", first),
            );
            self.absent(league, (name, who, When::Outside(periods)), &entries[first], at)?;
        }
        Ok(())
    }

    fn note_unknown_starts(&mut self, league: &League, at: Location<'_>) {
        let is_lacking = |&(home, away): &(usize, usize)| {
            let timetable = league.timetable();
            let mut slots =
                (0..league.rounds).flat_map(|round| timetable.slots.offered((home, away), round));
            slots.all(|&slot| timetable.bookings[slot].start.is_none())
        };
        if league.pairs(|_, _| true).iter().any(is_lacking) {
            self.warnings.push(at.warning(format!(
                "this gives hours, but some matches have no start, and count as unavailable all day; `kick-off` {} gives them one",
                league.section("dates")
            )));
        }
    }

    pub(super) fn absent(
        &mut self,
        league: &League,
        (name, who, when): (String, Absentee, When),
        entry: &Unavailable,
        at: Location<'_>,
    ) -> Result<(), Error> {
        let rule = ResolvedRule::Absent { who, when };
        self.size.add(league, &rule, entry.penalty.is_none()).map_err(|error| at.blame(error))?;
        let penalty = self.penalty(entry.penalty, at)?;
        self.require(name, Origin::Unavailable, at, penalty, rule);
        Ok(())
    }

    fn absentee(
        &self,
        league: &League,
        entry: &Unavailable,
        at: Location<'_>,
    ) -> Result<(String, Absentee), Error> {
        let directory = &self.directory;
        Ok(match (&entry.team, &entry.ground, &entry.referee) {
            (Some(team), None, None) => {
                (team.clone(), Absentee::Team(directory.teams.find(team, "team", at.key("team"))?))
            }
            (None, None, Some(name)) => {
                let referee = directory.referees.find(name, "referee", at.key("referee"))?;
                (name.clone(), Absentee::Referee(referee))
            }
            (None, Some(name), None) => match directory.grounds.names.get(name) {
                Some(ground) => (name.clone(), Absentee::Ground(league.teams.len() + ground)),
                None => {
                    let known = directory.grounds.names.all().chain(directory.teams.names.all());
                    let unknown = || {
                        at.key("ground").blame(crate::text::unknown("ground or team", name, known))
                    };
                    let team = directory.teams.names.get(name).ok_or_else(unknown)?;
                    let holder = league.successor_names.get(name).map_or(0, |nth| nth + 1);
                    let home =
                        league.teams[team].holders().nth(holder).map_or(team, |own| own.home);
                    (format!("The ground of {name}"), Absentee::Ground(home))
                }
            },
            _ => return Err(at.error("give exactly one of `team`, `ground` and `referee`")),
        })
    }
}

fn period(league: &League, entry: &Unavailable, at: Location<'_>) -> Result<Period, Error> {
    let hour = |key, text: &Option<String>| {
        text.as_ref().map(|text| dates::time(text, at.key(key)).map(minute)).transpose()
    };
    let weekdays = |texts: &Vec<String>| {
        let at = at.key("weekdays");
        spans::need_days(league, at)?;
        texts.iter().enumerate().map(|(index, text)| dates::weekday(text, at.item(index))).collect()
    };
    let days = entry.dates.as_ref().map(|texts| spans::known_days(league, texts, at.key("dates")));
    let period = Period {
        is_all_season: entry.rounds.is_none() && entry.dates.is_none(),
        rounds: spans::rounds(
            league,
            entry.rounds.as_deref().unwrap_or_default(),
            at.key("rounds"),
        )?,
        onwards_from: spans::onwards_from(entry.rounds.as_deref().unwrap_or_default()),
        days: days.transpose()?.unwrap_or_default(),
        weekdays: entry.weekdays.as_ref().map(weekdays).transpose()?,
        starts: entry
            .times
            .as_ref()
            .map(|texts| dates::starts(texts, at.key("times")))
            .transpose()?,
        before: hour("before", &entry.before)?,
        after: hour("after", &entry.after)?,
    };
    if period.is_all_season && period.weekdays.is_none() && !period.has_hours() {
        let error = at.error("say when, with `rounds` or `dates`");
        return Err(error.with_help("or with `weekdays`, `times`, `before` or `after`"));
    }
    Ok(period)
}
