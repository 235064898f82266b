//! Decided matches, and the length of the season, which they may settle.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::directory::check_name;
use super::{Resolver, dates, places};
use crate::league::clock::Stated;
use crate::league::read::Location;
use crate::league::requirement::{Cell, Origin, ResolvedRule};
use crate::league::{Dates, Decided, League, Season};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::text::spelling;
use crate::text::words::count;
use crate::{Error, ErrorKind, limits};
use matchday_search::problem::Pair;

impl Resolver<'_> {
    /// Settles the rounds and their days, and adds what the decided matches require.
    pub(super) fn fixture(&mut self, league: &mut League, season: &Season) -> Result<(), Error> {
        let (written, provenance) = (self.written, self.provenance);
        provenance.key("fixture").at_most(written.fixture.len(), limits::MATCHES, "matches")?;
        let is_whole_season = season.round_robin == Some(false);
        let given = written.dates.clone().unwrap_or_default();
        let may_grow = is_whole_season || !written.placeholders.is_empty();
        if !may_grow && !league.calendar.has_end && given.list.is_none() {
            league.calendar.days.truncate(league.rounds);
        }
        league.listed = is_whole_season.then(BTreeMap::new);
        let entry = |index: usize| (&written.fixture[index], provenance.entry("fixture", index));
        let mut entries = Vec::new();
        for (decided, at) in (0..written.fixture.len()).map(entry) {
            entries.push((self.teams_of(league, decided, at)?, self.stated(league, decided, at)?));
        }
        let rounds = self.rounds_of_fixture(league, &entries)?;
        let (mut busy, mut ids) = (HashMap::new(), HashSet::new());
        for (index, (((home, away), stated), round)) in entries.into_iter().zip(rounds).enumerate()
        {
            let (decided, at) = entry(index);
            if let Some(id) = &decided.id {
                check_name(id, at.key("id"))?;
                if !ids.insert(spelling(id)) {
                    return Err(at.key("id").error(format!("two matches have the id `{id}`")));
                }
                league
                    .ids
                    .entry((home, away))
                    .or_default()
                    .push((round, spelling(id).into_owned()));
            }
            if let Some(round) = round {
                self.decide(league, (Cell { round, home, away }, stated), decided, &mut busy, at)?;
            }
        }
        if is_whole_season {
            self.settle_length(league, season)?;
        }
        check_list(league, &given, provenance.key("dates").key("list"))?;
        league.calendar.days.truncate(league.rounds);
        league.calendar.starts.truncate(league.rounds);
        self.close_calendar(league, &given)?;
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

    /// The host and the visitor, who are now known to meet.
    fn teams_of(
        &self,
        league: &mut League,
        decided: &Decided,
        at: Location<'_>,
    ) -> Result<Pair, Error> {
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
        Ok((home, away))
    }

    fn decide(
        &mut self,
        league: &mut League,
        (cell, stated): (Cell, Stated),
        decided: &Decided,
        busy: &mut HashMap<(usize, usize), Option<usize>>,
        at: Location<'_>,
    ) -> Result<(), Error> {
        let Cell { round, home, away } = cell;
        league.rounds = league.rounds.max(round + 1);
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
        if stated != Stated::default() {
            // A match that is listed twice has what either entry says.
            let known = league.calendar.stated.entry(cell).or_default();
            *known = Stated {
                day: stated.day.or(known.day),
                start: stated.start.or(known.start),
                ground: stated.ground.or(known.ground),
                court: stated.court.or(known.court),
                minutes: stated.minutes.or(known.minutes),
            };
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
            let name = self.written.aliases.get(name).unwrap_or(name);
            league.calendar.grounds.mention(name)
        };
        let minutes = |minutes| at.key("minutes").within(minutes, 1, limits::GAME_MINUTES);
        Ok(Stated {
            minutes: decided.minutes.map(minutes).transpose()?.map(|minutes| minutes as i64),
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
        let days = league.calendar.days.len();
        league.rounds = if league.calendar.has_end { days } else { needed + spare };
        if league.rounds < needed {
            let message = format!("the season needs {needed} rounds, but the days give {days}");
            return Err(self.provenance.key("dates").key("end").error(message));
        }
        for division in &mut league.divisions {
            division.legs = std::iter::once(0..league.rounds).collect();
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
