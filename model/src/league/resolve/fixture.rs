//! Decided matches, and the length of the season, which they may settle.

use std::collections::{BTreeMap, HashMap};

use super::{Resolver, dates};
use crate::league::read::Location;
use crate::league::requirement::{Cell, Origin, ResolvedRule};
use crate::league::resolved::falls_on;
use crate::league::{Decided, League, Season};
use crate::{Error, ErrorKind, limits};

impl Resolver<'_> {
    /// Settles the rounds and their days, and adds what the decided matches require.
    pub(super) fn fixture(&mut self, league: &mut League, season: &Season) -> Result<(), Error> {
        let (written, provenance) = (self.written, self.provenance);
        provenance.key("fixture").at_most(written.fixture.len(), limits::MATCHES, "matches")?;
        let is_whole_season = season.round_robin == Some(false);
        let given = written.dates.clone().unwrap_or_default();
        let most = if is_whole_season { limits::ROUNDS } else { league.rounds };
        league.calendar.days =
            dates::round_days(&given, most, league.series, provenance.key("dates"))?;
        league.listed = is_whole_season.then(BTreeMap::new);
        let mut busy = HashMap::new();
        for (index, decided) in written.fixture.iter().enumerate() {
            self.decide(league, decided, &mut busy, provenance.entry("fixture", index))?;
        }
        if is_whole_season {
            self.settle_length(league, season)?;
        }
        let (days, rounds) = (league.calendar.days.len(), league.rounds);
        if given.list.is_some() && days != rounds {
            let error = provenance.key("dates").key("list").error(format!(
                "`list` has {} for {rounds} rounds",
                crate::text::words::count(days, "day")
            ));
            let spare = || {
                format!("to use them all, add {} to `spare-rounds` under [season]", days - rounds)
            };
            return Err(if days > rounds { error.with_help(spare()) } else { error });
        }
        league.calendar.days.truncate(rounds);
        let matches = league.pairings().map(|(a, b)| league.meetings(a, b)).sum();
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
        } else if league.meetings(home, away) == 0 {
            return Err(at.error(format!(
                "`{}` and `{}` are in different divisions",
                decided.home, decided.away
            )));
        }
        let day =
            decided.date.as_ref().map(|text| dates::date(text, at.key("date"))).transpose()?;
        let Some(round) = round_of(league, decided, day, at)? else { return Ok(()) };
        league.rounds = league.rounds.max(round + 1);
        let cell = Cell { round, home, away };
        // In a spreadsheet this is a postponed match or a slip, rather than something meant.
        for team in [home, away].into_iter().filter(|_| at.table.is_some()) {
            if let Some(Some(line)) = busy.insert((round, team), at.line) {
                let (name, round) = (&league.teams[team].name, round + 1);
                let message =
                    format!("`{name}` plays twice in round {round}: here and on line {line}");
                let help = "give a postponed match a round of its own, with `spare-rounds` under [season] and order = \"free\"";
                return Err(at.blame(Error::new(ErrorKind::Ambiguous, message).with_help(help)));
            }
        }
        league.calendar.own_days.extend(day.map(|day| (cell, day)));
        league.calendar.own_grounds.extend(decided.ground.clone().map(|ground| (cell, ground)));
        if let Some(text) = &decided.kick_off {
            league.calendar.own_kick_offs.insert(cell, dates::time(text, at.key("kick-off"))?);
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
                    .with_help("set `referees-per-match` under [season]"));
            }
            appointed.push(referee);
            let words = format!("{} works {words}", league.referees[referee].name);
            self.require(words, Origin::Fixture, at, None, ResolvedRule::Appointed(cell, referee));
        }
        Ok(())
    }

    /// The season ends with its last decided round, or when the busiest team can have played.
    fn settle_length(&self, league: &mut League, season: &Season) -> Result<(), Error> {
        let at = self.provenance.key("season");
        if self.written.fixture.is_empty() {
            return Err(at
                .key("round-robin")
                .error("`round-robin` is false, so `fixture` must list the matches"));
        }
        let busiest = (0..league.teams.len()).map(|team| league.games_of(team)).max();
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

/// `None` for a match of a listed season whose round is left to the solver.
fn round_of(
    league: &League,
    decided: &Decided,
    day: Option<jiff::civil::Date>,
    at: Location<'_>,
) -> Result<Option<usize>, Error> {
    let is_listed = league.listed.is_some();
    match (decided.round, day) {
        (Some(round), _) if is_listed => {
            Ok(Some(at.key("round").within(round, 1, limits::ROUNDS)? - 1))
        }
        (Some(round), _) => {
            league.round_index(round).map(Some).map_err(|error| at.key("round").blame(error))
        }
        (None, Some(day)) => {
            let is_on = |&first: &_| falls_on(&[day..=day], first, league.series);
            let mut rounds =
                (0..league.calendar.days.len()).filter(|&r| is_on(&league.calendar.days[r]));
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
