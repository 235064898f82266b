//! What grounds, roles and referees who play require.

use super::Resolver;
use crate::league::League;
use crate::league::requirement::{Origin, ResolvedRule};
use crate::league::resolved::Team;
use crate::text::words::count;
use crate::{Error, limits};

impl Resolver<'_> {
    pub(super) fn shared_grounds(&mut self, league: &mut League) -> Result<(), Error> {
        let (provenance, mut listed) = (self.provenance, vec![None; self.directory.tenants.len()]);
        for (index, ground) in self.written.grounds.iter().enumerate() {
            let at = provenance.entry("grounds", index);
            let number = self.directory.grounds.names.get(&ground.name).ok_or_else(|| {
                let error = self.directory.grounds.find(&ground.name, "ground", at.key("name"));
                let error = error.expect_err("it was not found");
                match self.directory.tenants.is_empty() {
                    true => error.with_help(
                        "give teams a `ground`, or list courts for the solver to pick in `slots`",
                    ),
                    false => error,
                }
            })?;
            let room = ground.matches_per_round.unwrap_or(1);
            let room = at.key("matches-per-round").within(room, 1, limits::AMOUNT)?;
            let is_limit = ground.matches_per_round.is_some() || ground.city.is_none();
            if listed[number].replace((room, at, is_limit)).is_some() {
                return Err(at.error(format!("`{}` is listed twice in `grounds`", ground.name)));
            }
        }
        let mut hosts = self.directory.tenants.clone();
        for (cell, stated) in &league.calendar.stated {
            stated.ground.inspect(|ground| hosts[ground - league.teams.len()].push(cell.home));
        }
        for (team, first) in league.teams.iter().enumerate() {
            let named = first.holders().filter_map(|one| one.home.checked_sub(league.teams.len()));
            named.for_each(|ground| hosts[ground].push(team));
        }
        for (number, listed) in listed.into_iter().enumerate() {
            let tenants = self.directory.tenants[number].clone();
            let ground = league.teams.len() + number;
            let lives_there = |team: &Team| team.holders().any(|one| one.home == ground);
            let last = league.teams.iter().rposition(lives_there);
            let by_default = last.map(|team| (1, provenance.entry("teams", team)));
            // An entry that only gives a city sets no limit.
            let listed = listed.filter(|own| own.2).map(|(room, at, _)| (room, at));
            let Some((room, at)) = listed.or(by_default) else { continue };
            hosts[number].sort_unstable();
            hosts[number].dedup();
            if hosts[number].len() > room {
                let spelling = &self.directory.grounds.spellings[number];
                let name = format!("{spelling} stages {} a round", count(room, "match"));
                self.require(
                    name,
                    Origin::Ground,
                    at,
                    None,
                    ResolvedRule::Capacity { ground, tenants, room },
                );
            } else {
                league.calendar.capacities.insert(ground, room);
            }
        }
        Ok(())
    }

    pub(super) fn players(&mut self, league: &mut League) -> Result<(), Error> {
        for (referee, written) in self.written.referees.iter().enumerate() {
            let Some(names) = &written.plays_for else { continue };
            let at = self.provenance.entry("referees", referee).key("plays-for");
            for team in self.directory.select_teams(Some(names), at)? {
                let name = match &league.teams[team].name {
                    team if *team == written.name => {
                        format!("{team} is not on duty while it plays")
                    }
                    team => format!("{} plays for {team}", written.name),
                };
                league.referees[referee].plays_for.push(team);
                let rule = ResolvedRule::Plays { referee, team };
                self.size.add(league, &rule, true).map_err(|error| at.blame(error))?;
                self.require(name, Origin::Player, at, None, rule);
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
