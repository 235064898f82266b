//! What grounds, roles and unavailability require.

use std::ops::RangeInclusive;

use super::{Resolver, spans};
use crate::league::read::Location;
use crate::league::requirement::{Absentee, Origin, Range, ResolvedRule};
use crate::league::resolved::falls_on;
use crate::league::{League, Unavailable};
use crate::{Error, limits};

impl Resolver<'_> {
    pub(super) fn unavailability(&mut self, league: &League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.unavailable, self.provenance);
        provenance.key("unavailable").at_most(
            entries.len(),
            limits::MATCHES,
            "entries in `unavailable`",
        )?;
        let mut game_days: Vec<_> =
            league.calendar.own_days.values().chain(&league.calendar.days).copied().collect();
        game_days.sort_unstable();
        game_days.dedup();
        let mut idle = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("unavailable", index);
            let (name, who) = self.absentee(entry, at)?;
            if entry.rounds.is_none() && entry.dates.is_none() {
                return Err(at.error("say when, with `rounds` or `dates`"));
            }
            let rounds = spans::rounds(
                league,
                entry.rounds.as_deref().unwrap_or_default(),
                at.key("rounds"),
            )?;
            let days =
                entry.dates.as_ref().map(|texts| spans::known_days(league, texts, at.key("dates")));
            let days = days.transpose()?.unwrap_or_default();
            let has_a_game = |range: &RangeInclusive<_>| {
                let last = game_days[..game_days.partition_point(|day| day <= range.end())].last();
                last.is_some_and(|&day| falls_on(&days, day, league.series))
            };
            if rounds.is_empty() && !days.iter().any(has_a_game) {
                idle.push((at, name));
                continue;
            }
            let rule = ResolvedRule::Absent { who, rounds, days };
            self.size
                .add(league, &rule, entry.penalty.is_none())
                .map_err(|error| at.blame(error))?;
            let penalty = self.penalty(entry.penalty, at)?;
            self.require(name, Origin::Unavailable, at, penalty, rule);
        }
        if let Some((at, name)) = idle.first() {
            let others = if idle.len() > 1 {
                format!(" (and {} more like it)", idle.len() - 1)
            } else {
                String::new()
            };
            self.warnings.push(at.warning(format!("{name} only on days without a round{others}")));
        }
        Ok(())
    }

    fn absentee(&self, entry: &Unavailable, at: Location<'_>) -> Result<(String, Absentee), Error> {
        let directory = &self.directory;
        let (words, who) = match (&entry.team, &entry.ground, &entry.referee) {
            (Some(team), None, None) => {
                (team.clone(), Absentee::Team(directory.teams.find(team, "team", at.key("team"))?))
            }
            (None, None, Some(name)) => (
                name.clone(),
                Absentee::Referee(directory.referees.find(name, "referee", at.key("referee"))?),
            ),
            (None, Some(name), None) => match directory.grounds.names.get(name) {
                Some(ground) => (name.clone(), Absentee::Ground(directory.tenants[ground].clone())),
                None => {
                    let known = directory.grounds.names.all().chain(directory.teams.names.all());
                    let unknown = || {
                        at.key("ground").blame(crate::text::unknown("ground or team", name, known))
                    };
                    let team = directory.teams.names.get(name).ok_or_else(unknown)?;
                    let shared = directory.tenants.iter().find(|tenants| tenants.contains(&team));
                    (
                        format!("The ground of {name}"),
                        Absentee::Ground(shared.cloned().unwrap_or(vec![team])),
                    )
                }
            },
            _ => return Err(at.error("give exactly one of `team`, `ground` and `referee`")),
        };
        Ok((format!("{words} is unavailable"), who))
    }

    pub(super) fn shared_grounds(&mut self, league: &League) -> Result<(), Error> {
        let (provenance, mut listed) = (self.provenance, vec![None; self.directory.tenants.len()]);
        for (index, ground) in self.written.grounds.iter().enumerate() {
            let at = provenance.entry("grounds", index);
            let number = self.directory.grounds.find(&ground.name, "ground", at.key("name"))?;
            let room = at.key("matches-per-round").within(
                ground.matches_per_round.unwrap_or(1),
                1,
                limits::AMOUNT,
            )?;
            if listed[number].replace((room, at)).is_some() {
                return Err(at.error(format!("`{}` is listed twice in `grounds`", ground.name)));
            }
        }
        for (ground, listed) in listed.into_iter().enumerate() {
            let home = self.directory.tenants[ground].clone();
            let (room, at) = listed.unwrap_or((1, provenance.entry("teams", home[home.len() - 1])));
            if home.len() > room {
                let matches = crate::text::words::count(room, "match");
                let name = format!(
                    "{} stages {matches} a round",
                    self.directory.grounds.spellings[ground]
                );
                let spans = (0..league.rounds).map(|round| vec![round]).collect();
                let (away, range) =
                    ((0..league.teams.len()).collect(), Range { min: 0, max: Some(room) });
                self.require(
                    name,
                    Origin::Ground,
                    at,
                    None,
                    ResolvedRule::Matches { home, away, spans, range },
                );
            }
        }
        Ok(())
    }

    pub(super) fn roles(&mut self, league: &League) -> Result<(), Error> {
        for (number, division) in league.divisions.iter().enumerate() {
            if division.places.iter().any(|place| place.eligible.len() < league.referees.len()) {
                let within =
                    division.name.as_ref().map(|name| format!(" in {name}")).unwrap_or_default();
                let own = self.written.divisions.iter().position(|own| {
                    Some(&own.name) == division.name.as_ref() && own.roles.is_some()
                });
                let at = own
                    .map_or(self.provenance.key("season"), |index| {
                        self.provenance.entry("divisions", index)
                    })
                    .key("roles");
                let rule = ResolvedRule::Roles { division: number };
                self.size.add(league, &rule, true).map_err(|error| at.blame(error))?;
                self.require(
                    format!("Referees fit their roles{within}"),
                    Origin::Role,
                    at,
                    None,
                    rule,
                );
            }
        }
        Ok(())
    }
}
