//! Decided matches, and the length of the season, which they may settle.

use std::collections::{BTreeMap, HashMap};

use super::{Resolver, dates, places};
use crate::league::clock::{Stated, falls_on, later};
use crate::league::read::Location;
use crate::league::requirement::{Cell, Origin, ResolvedRule};
use crate::league::{Dates, Decided, League, Season};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::text::words::count;
use crate::{Error, ErrorKind, limits};

impl Resolver<'_> {
    /// Settles the rounds and their days, and adds what the decided matches require.
    pub(super) fn fixture(&mut self, league: &mut League, season: &Season) -> Result<(), Error> {
        let (written, provenance) = (self.written, self.provenance);
        provenance.key("fixture").at_most(written.fixture.len(), limits::MATCHES, "matches")?;
        let is_whole_season = season.round_robin == Some(false);
        let given = written.dates.clone().unwrap_or_default();
        let may_grow = is_whole_season || !written.placeholders.is_empty();
        let most = if may_grow { limits::ROUNDS } else { league.rounds };
        let days = dates::round_days(&given, most, league.series, provenance.key("dates"))?;
        (league.calendar.days, league.calendar.starts) = days.into_iter().unzip();
        league.listed = is_whole_season.then(BTreeMap::new);
        let mut busy = HashMap::new();
        for (index, decided) in written.fixture.iter().enumerate() {
            self.decide(league, decided, &mut busy, provenance.entry("fixture", index))?;
        }
        if is_whole_season {
            self.settle_length(league, season)?;
        }
        check_list(league, &given, provenance.key("dates").key("list"))?;
        league.calendar.days.truncate(league.rounds);
        league.calendar.starts.truncate(league.rounds);
        let holidays = provenance.key("dates").key("holidays");
        self.warnings.extend(dates::idle_holiday(&given, &league.calendar.days, holidays));
        let teams = league.teams.len();
        let (mut visitors, mut hosts) = (vec![Vec::new(); teams], vec![Vec::new(); teams]);
        for (a, b) in league.pairings() {
            for (home, away) in [(a, b), (b, a)] {
                if league.can_host(home, away) {
                    visitors[home].push(away);
                    hosts[away].push(home);
                }
            }
        }
        (league.visitors, league.hosts) = (visitors, hosts);
        if let Some(idle) = (league.known_teams..teams).find(|&team| league.games_of(team)[1] == 0)
        {
            let at = provenance.entry("placeholders", idle - league.known_teams);
            self.warnings.push(
                at.warning(format!("`{}` is in no match of `fixture`", league.teams[idle].name)),
            );
        }
        let matches = league.pairings().map(|(a, b)| league.meetings(a, b)).sum();
        if matches == 0 {
            return Err(provenance
                .key("season")
                .key("never-meet")
                .error("`never-meet` leaves no match to play"));
        }
        provenance.key("season").at_most(matches, limits::MATCHES, "matches")
    }

    fn decide(
        &mut self,
        league: &mut League,
        decided: &Decided,
        busy: &mut HashMap<(usize, usize), Option<usize>>,
        at: Location<'_>,
    ) -> Result<(), Error> {
        let home = self.directory.teams.find(&decided.home, "team", at.key("home"))?;
        let away = self.directory.teams.find(&decided.away, "team", at.key("away"))?;
        if home == away {
            return Err(at.error(format!("`{}` cannot play itself", decided.home)));
        }
        if let Some(listed) = &mut league.listed {
            *listed.entry((home, away)).or_default() += 1;
        } else if league.is_knockout((home, away)) {
            *league.draw.knockouts.entry((home, away)).or_default() += 1;
        } else if league.meetings(home, away) == 0 {
            let never = league.draw.never.contains(&(home.min(away), home.max(away)));
            let cause = if never {
                "are in one list of `never-meet`"
            } else {
                "are in different divisions"
            };
            return Err(at.error(format!("`{}` and `{}` {cause}", decided.home, decided.away)));
        }
        let stated = self.stated(league, decided, at)?;
        let Some(round) = round_of(league, decided, (home, away), stated, at)? else {
            return Ok(());
        };
        league.rounds = league.rounds.max(round + 1);
        let cell = Cell { round, home, away };
        // In a spreadsheet this is a postponed match or a slip, rather than something meant.
        for team in [home, away].into_iter().filter(|_| at.table.is_some()) {
            if let Some(Some(line)) = busy.insert((round, team), at.line) {
                let (name, round) = (&league.teams[team].name, round + 1);
                let message =
                    format!("`{name}` plays twice in round {round}: here and on line {line}");
                let help = message![
                    "give a postponed match a round of its own, with `spare-rounds` ",
                    Section("season"),
                    " and order = \"free\""
                ];
                return Err(at.blame(Error::new(ErrorKind::Ambiguous, message).advising(help)));
            }
        }
        if league.is_knockout(cell.pair()) {
            league.draw.knockout_rounds.insert((cell.pair(), round));
        }
        league.calendar.own_days.extend(stated.day.map(|day| (cell, day)));
        if stated != Stated::default() {
            // A match that is listed twice has what either entry says.
            let known = league.calendar.stated.entry((cell.pair(), round)).or_default();
            *known = Stated {
                day: stated.day.or(known.day),
                start: stated.start.or(known.start),
                ground: stated.ground.or(known.ground),
                court: stated.court.or(known.court),
            };
        }
        if league.is_void(cell) {
            return Ok(());
        }
        let words = league.match_words(cell);
        self.require(words.clone(), Origin::Fixture, at, None, ResolvedRule::Played(cell));
        let (names, crew) =
            (decided.referees.as_deref().unwrap_or_default(), league.staffing(home, away).crew);
        let (at_referees, mut appointed) = (at.key("referees"), Vec::new());
        for (index, name) in names.iter().enumerate() {
            let referee = self.directory.referees.find(name, "referee", at_referees.item(index))?;
            if appointed.contains(&referee) {
                return Err(at_referees.error(format!("`{name}` is listed twice for this match")));
            }
            if index == crew {
                let message =
                    format!("this match lists more referees than a crew has, which is {crew}");
                return Err(at_referees
                    .error(message)
                    .advising(message!["set `referees-per-match` ", Section("season")]));
            }
            appointed.push(referee);
            let words = format!("{} works {words}", league.referees[referee].name);
            self.require(words, Origin::Fixture, at, None, ResolvedRule::Appointed(cell, referee));
        }
        let roles = league.roles_in(league.staffing_division(home, away));
        for (&referee, &role) in appointed.iter().zip(&roles).filter(|_| appointed.len() == crew) {
            let words =
                format!("{} is {} for {words}", league.referees[referee].name, league.roles[role]);
            self.require(words, Origin::Fixture, at, None, ResolvedRule::Cast(cell, referee, role));
        }
        Ok(())
    }

    fn stated(
        &self,
        league: &mut League,
        decided: &Decided,
        at: Location<'_>,
    ) -> Result<Stated, Error> {
        let ground = |name: &String| {
            let name = self.written.aliases.get(name).filter(|_| league.uses_clock).unwrap_or(name);
            league.calendar.grounds.mention(name)
        };
        Ok(Stated {
            day: decided.date.as_ref().map(|text| dates::date(text, at.key("date"))).transpose()?,
            start: decided
                .kick_off
                .as_ref()
                .map(|text| dates::time(text, at.key("kick-off")))
                .transpose()?,
            ground: decided.ground.as_ref().map(ground),
            court: decided
                .court
                .as_ref()
                .map(|name| places::court(league, name, at.key("court")))
                .transpose()?,
        })
    }

    /// The season ends with its last decided round, or when the busiest team can have played.
    fn settle_length(&self, league: &mut League, season: &Season) -> Result<(), Error> {
        let at = self.provenance.key("season");
        if self.written.fixture.is_empty() {
            return Err(at
                .key("round-robin")
                .error("`round-robin` is false, so `fixture` must list the matches"));
        }
        let busiest = (0..league.teams.len()).map(|team| league.games_of(team)[1]).max();
        let needed = busiest.unwrap_or(0).max(league.rounds);
        let spare =
            at.key("spare-rounds").within(season.spare_rounds.unwrap_or(0), 0, limits::ROUNDS)?;
        league.rounds = needed + spare;
        for division in &mut league.divisions {
            division.legs = std::iter::once(0..needed + spare).collect();
        }
        at.at_most(league.rounds, limits::ROUNDS, "rounds")
    }
}

/// A `list` has a day for each round, and none to spare.
fn check_list(league: &League, given: &Dates, at: Location<'_>) -> Result<(), Error> {
    let (offered, rounds) = (league.calendar.days.len(), league.rounds);
    let a_day = given.times.as_ref().map_or(1, Vec::len);
    if given.list.is_none() || (rounds..rounds + a_day).contains(&offered) {
        return Ok(());
    }
    let times = if a_day > 1 { format!(" of {a_day} times") } else { String::new() };
    let error = at
        .error(format!("`list` has {}{times} for {rounds} rounds", count(offered / a_day, "day")));
    let spare = || {
        message![
            format!("to use them all, add {} to `spare-rounds` ", offered - rounds),
            Section("season")
        ]
    };
    Err(if offered > rounds { error.advising(spare()) } else { error })
}

/// `None` for a match of a listed season whose round is left to the solver.
fn round_of(
    league: &League,
    decided: &Decided,
    (home, away): (usize, usize),
    stated: Stated,
    at: Location<'_>,
) -> Result<Option<usize>, Error> {
    let is_listed = league.listed.is_some();
    match (decided.round, stated.day) {
        (Some(round), _) if is_listed || league.is_knockout((home, away)) => {
            Ok(Some(at.key("round").within(round, 1, limits::ROUNDS)? - 1))
        }
        (Some(round), _) => {
            league.round_index(round).map(Some).map_err(|error| at.key("round").blame(error))
        }
        (None, Some(day)) => {
            let calendar = &league.calendar;
            let end = if is_listed || league.is_knockout((home, away)) {
                limits::ROUNDS
            } else {
                league.rounds
            };
            let near = calendar.days.partition_point(|&first| later(first, 6 + league.series) < day)
                ..calendar.days.partition_point(|&first| first <= day).min(end);
            let is_on = |&round: &usize| {
                let usual = league.usual_bookings(Cell { round, home, away });
                let days =
                    usual.iter().filter_map(|booking| booking.day).chain([calendar.days[round]]);
                let is_then = calendar.starts[round]
                    .zip(stated.start)
                    .is_none_or(|(own, start)| own == start);
                is_then
                    && days.into_iter().any(|first| falls_on(&[day..=day], first, league.series))
            };
            let mut rounds = near.filter(is_on);
            match (rounds.next(), rounds.next()) {
                (Some(round), None) => Ok(Some(round)),
                (first, _) => {
                    let how_many = if first.is_some() { "more than one" } else { "no" };
                    let error = at.key("date").error(format!("{how_many} round is on {day}"));
                    Err(error.with_help("give the match a `round`"))
                }
            }
        }
        (None, None) if is_listed && *decided == Decided::new(&decided.home, &decided.away) => {
            Ok(None)
        }
        (None, None) => Err(at.error("this match needs a `round` or a `date`")),
    }
}
