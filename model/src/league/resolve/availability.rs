//! When teams, grounds and referees are unavailable.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::{Resolver, dates, days, spans};
use crate::league::clock::{Period, When, minute};
use crate::league::read::Location;
use crate::league::requirement::{Absentee, Cell, Origin, ResolvedRule};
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
        let other_days = BTreeSet::from_iter(league.replay_days());
        let (mut idle, mut by_hour) = (Vec::new(), None);
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("unavailable", index);
            if entry.home.is_some() || entry.away.is_some() {
                self.declined(league, entry, at)?;
                continue;
            }
            let (absentees, period) =
                (self.absentees(league, entry, at)?, period(league, entry, at)?);
            let (has_hours, is_weekly) = (period.has_hours(), period.weekdays.is_some());
            let leaves =
                period.onwards_from.filter(|_| entry.penalty.is_none() && !is_weekly && !has_hours);
            let has_a_replay =
                period.days.iter().any(|days| other_days.range(days.clone()).next().is_some());
            let when = When::During(period);
            by_hour = by_hour.or(has_hours.then_some(at));
            let is_idle = !has_a_replay && league.barred_slots(&league.drawn, &when).is_empty();
            for (name, who) in absentees {
                let name = format!("{name} is unavailable");
                if let Absentee::Referee(referee) = who {
                    let own = &mut league.referees[referee].leaves;
                    *own = leaves.into_iter().chain(*own).min();
                }
                // A table by hours or weekdays has many such cells, and an edit may yet move a match there.
                if is_idle && (!(has_hours || is_weekly) || at.table.is_none()) {
                    idle.push((at, name.clone()));
                }
                self.absent(league, (name, who, when.clone()), entry, at)?;
            }
        }
        if let Some((at, name)) = idle.first() {
            let others = match idle.len() - 1 {
                0 => String::new(),
                more => format!(" (and {more} more like it)"),
            };
            let when =
                if league.has_times() { "when no match can be" } else { "on days without a round" };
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
            let period = period(league, entry, at)?;
            by_hour = by_hour.or(period.has_hours().then_some(at));
            for (name, who) in self.absentees(league, entry, at)? {
                let (name, first, periods) = known.entry(who).or_insert((name, index, Vec::new()));
                if entries[*first].penalty != entry.penalty {
                    let message = format!(
                        "the entries of `available` for {name} must have the same `penalty`"
                    );
                    return Err(at.error(message));
                }
                periods.push(period.clone());
            }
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
        let drawn = &league.drawn;
        let is_lacking = |&(home, away): &(usize, usize)| {
            let mut slots =
                (0..league.rounds).flat_map(|round| drawn.slots_of(Cell { round, home, away }));
            slots.all(|&slot| drawn.bookings[slot].start.is_none())
        };
        // Two teams that meet once may have a start only the way round that `fixture` has them.
        let has_none = |(a, b)| {
            let sides = [(a, b), (b, a)];
            let mut sides = sides.iter().filter(|side| league.can_host(side.0, side.1));
            if league.meetings(a, b) == 1 { sides.all(is_lacking) } else { sides.any(is_lacking) }
        };
        if league.pairings().any(has_none) {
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
        let rule = ResolvedRule::Absent { who, when: when.clone() };
        self.size.add(league, &rule, entry.penalty.is_none()).map_err(|error| at.blame(error))?;
        let penalty = self.penalty(entry.penalty, at)?;
        self.require(name.clone(), Origin::Unavailable, at, penalty, rule);
        // A team that cannot be there to play cannot be on duty either.
        let duty_teams = self.written.season.as_ref().and_then(|season| season.duty_teams);
        let (Absentee::Team(team), None, Some(true)) = (who, penalty, duty_teams) else {
            return Ok(());
        };
        let names = league.teams[team].holders().map(|own| &own.name);
        let on_duty =
            Vec::from_iter(names.filter_map(|name| self.directory.referees.names.get(name)));
        for referee in on_duty {
            let absence =
                (format!("{name}, for duties too"), Absentee::Referee(referee), when.clone());
            self.absent(league, absence, entry, at)?;
        }
        Ok(())
    }

    pub(super) fn home_dates(&mut self, league: &League) -> Result<(), Error> {
        self.warnings
            .extend(days::lost_night(league, self.provenance.key("dates").key("holidays")));
        for (team, own) in league.teams.iter().enumerate() {
            let Some(days) = &own.home_dates else { continue };
            let (at, calendar) =
                (self.provenance.entry("teams", team).key("home-dates"), &league.calendar);
            spans::need_days(league, at)?;
            let is_outside =
                |day: &&Date| calendar.days.first() > Some(day) || calendar.last_day < Some(**day);
            if let Some(day) = days.iter().find(is_outside).filter(|_| !calendar.days.is_empty()) {
                self.warnings
                    .push(at.warning(format!("the home date {day} is outside the season")));
            }
            let name = format!("{} hosts only on its home dates", own.name);
            let absence = (name, Absentee::Host(team), When::NotOn(days.clone()));
            self.absent(league, absence, &Unavailable::new(), at)?;
        }
        Ok(())
    }

    /// A text that is not one name may be several, with commas between them.
    fn absentees(
        &self,
        league: &League,
        entry: &Unavailable,
        at: Location<'_>,
    ) -> Result<Vec<(String, Absentee)>, Error> {
        let (key, text) = match (&entry.team, &entry.ground, &entry.referee) {
            (Some(text), None, None) => ("team", text),
            (None, Some(text), None) => ("ground", text),
            (None, None, Some(text)) => ("referee", text),
            _ => return Err(at.error("give exactly one of `team`, `ground` and `referee`")),
        };
        let find = |name: &str| self.absentee(league, name.trim(), at.key(key));
        let names = || text.split(',').filter(|name| !name.trim().is_empty());
        match find(text) {
            Err(_) if names().any(|name| find(name).is_ok()) => names().map(find).collect(),
            whole => Ok(vec![whole?]),
        }
    }

    fn absentee(
        &self,
        league: &League,
        name: &str,
        at: Location<'_>,
    ) -> Result<(String, Absentee), Error> {
        let directory = &self.directory;
        let who = match (at.name, directory.grounds.names.get(name)) {
            ("team", _) => Absentee::Team(directory.teams.find(name, "team", at)?),
            ("referee", _) => Absentee::Referee(directory.referees.find(name, "referee", at)?),
            (_, Some(ground)) => Absentee::Ground(league.teams.len() + ground),
            (_, None) => {
                let known = directory.grounds.names.all().chain(directory.teams.names.all());
                let unknown = || at.blame(crate::text::unknown("ground or team", name, known));
                let team = directory.teams.names.get(name).ok_or_else(unknown)?;
                let holder = league.successor_names.get(name).map_or(0, |nth| nth + 1);
                let home = league.teams[team].holders().nth(holder).map_or(team, |own| own.home);
                return Ok((format!("The ground of {name}"), Absentee::Ground(home)));
            }
        };
        Ok((name.to_owned(), who))
    }
}

fn period(league: &League, entry: &Unavailable, at: Location<'_>) -> Result<Period, Error> {
    let hour = |key, text: &Option<String>| {
        text.as_ref().map(|text| dates::time(text, at.key(key)).map(minute)).transpose()
    };
    let weekdays = |texts: &Vec<String>| {
        let at = at.key("weekdays");
        spans::need_days(league, at)?;
        dates::weekdays(texts, at)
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
        until: None,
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
