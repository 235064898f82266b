//! Who and what the league names, and what its selectors stand for.

use std::collections::{BTreeMap, HashSet};

use crate::league::read::{Location, Provenance};
use crate::league::{LeagueBuilder, Team};
use crate::text::{Names, spelling, unknown};
use crate::{Error, ErrorKind, limits};

/// Names in the order of their first mention.
#[derive(Default)]
pub(super) struct NameTable {
    pub names: Names,
    pub spellings: Vec<String>,
}

#[derive(Default)]
pub(super) struct Directory {
    /// The placeholders come last.
    pub teams: NameTable,
    pub referees: NameTable,
    pub cities: NameTable,
    pub grounds: NameTable,
    /// Empty if no team has a division.
    pub divisions: NameTable,
    pub team_cities: Vec<Option<usize>>,
    pub referee_cities: Vec<Option<usize>>,
    /// By ground.
    pub tenants: Vec<Vec<usize>>,
    team_labels: BTreeMap<String, Vec<usize>>,
    referee_labels: BTreeMap<String, Vec<usize>>,
}

pub(super) fn check_name(name: &str, at: Location<'_>) -> Result<(), Error> {
    if spelling(name).is_empty() {
        return Err(at.error(format!("`{}` is empty", at.name)));
    }
    at.at_most(name.chars().count(), limits::NAME_CHARACTERS, "characters in a name")
}

impl NameTable {
    pub fn mention(&mut self, name: &str, at: Location<'_>) -> Result<usize, Error> {
        check_name(name, at)?;
        Ok(self.names.insert(name, self.spellings.len()).unwrap_or_else(|| {
            self.spellings.push(name.to_owned());
            self.spellings.len() - 1
        }))
    }

    fn declare<'a>(
        names: impl ExactSizeIterator<Item = &'a String>,
        list: &'static str,
        limit: usize,
        provenance: &Provenance<'_>,
    ) -> Result<Self, Error> {
        provenance.key(list).at_most(names.len(), limit, list)?;
        let mut table = Self::default();
        for (index, name) in names.enumerate() {
            let at = provenance.entry(list, index).key("name");
            if table.mention(name, at)? != index {
                return Err(at.error(format!("`{name}` is listed twice in `{list}`")));
            }
        }
        Ok(table)
    }

    pub fn find(&self, name: &str, what: &str, at: Location<'_>) -> Result<usize, Error> {
        self.names.find(name, what).map_err(|error| at.blame(error))
    }

    /// Lets each alias of one of these names stand for it.
    fn learn(&mut self, aliases: &BTreeMap<String, String>, at: Location<'_>) -> Result<(), Error> {
        for (alias, name) in aliases {
            let Some(number) = self.names.get(name) else { continue };
            if self.names.insert(alias, number).is_some_and(|other| other != number) {
                let message =
                    format!("`{alias}` is listed itself, so it cannot stand for `{name}`");
                return Err(at.key(alias).blame(Error::new(ErrorKind::Ambiguous, message)));
            }
        }
        Ok(())
    }
}

impl Directory {
    /// `successors` are the teams that replace others, each with the number that they share.
    pub fn new(
        written: &LeagueBuilder,
        successors: &[(usize, &Team)],
        provenance: &Provenance<'_>,
    ) -> Result<Self, Error> {
        let teams = written.teams.iter().map(|team| &team.name);
        let referees = written.referees.iter().map(|referee| &referee.name);
        let cities = written.cities.iter().map(|city| &city.name);
        let mut directory = Self {
            teams: NameTable::declare(teams, "teams", limits::TEAMS, provenance)?,
            referees: NameTable::declare(referees, "referees", limits::REFEREES, provenance)?,
            cities: NameTable::declare(cities, "cities", limits::CITIES, provenance)?,
            ..Self::default()
        };
        if written.teams.len() < 2 {
            return Err(provenance.key("teams").error("a league needs at least two `teams`"));
        }
        for (index, name) in written.placeholders.iter().enumerate() {
            let at = provenance.entry("placeholders", index);
            at.at_most(written.teams.len() + index + 1, limits::TEAMS, "teams")?;
            if directory.teams.mention(name, at)? != written.teams.len() + index {
                return Err(
                    at.error(format!("`{name}` is listed twice in `teams` and `placeholders`"))
                );
            }
        }
        for &(place, successor) in successors {
            let (name, at) = (&successor.name, provenance.key("withdrawn"));
            if directory.teams.names.insert(name, place).is_some() {
                return Err(at.error(format!("`{name}` has a place already")));
            }
            if let Some(ground) = &successor.ground {
                directory.grounds.mention(written.aliases.get(ground).unwrap_or(ground), at)?;
            }
        }
        directory.learn_aliases(written, provenance)?;
        directory.label(written, provenance)?;
        Ok(directory)
    }

    fn learn_aliases(
        &mut self,
        written: &LeagueBuilder,
        provenance: &Provenance<'_>,
    ) -> Result<(), Error> {
        let (aliases, at) = (&written.aliases, provenance.key("aliases"));
        at.at_most(aliases.len(), limits::RULES, "aliases")?;
        // Grounds, and cities when none is listed, are known only by being mentioned.
        let is_name = |name: &&String| aliases.get(*name).is_none_or(|other| other == *name);
        let of_teams = written.teams.iter().map(|team| &team.ground).enumerate();
        let of_slots = written.slots.iter().map(|slots| &slots.ground).enumerate();
        let decided = written.fixture.iter().map(|decided| &decided.ground).enumerate();
        let all = of_teams.map(|it| ("teams", it)).chain(of_slots.map(|it| ("slots", it)));
        let listed = HashSet::<_>::from_iter(written.grounds.iter().map(|ground| &ground.name));
        for (list, (index, ground)) in all.chain(decided.map(|it| ("fixture", it))) {
            let meant = ground.as_ref().and_then(|alias| aliases.get(alias));
            let name = meant.filter(|name| listed.contains(name)).or(ground.as_ref());
            if let Some(name) = name.filter(is_name) {
                self.grounds.mention(name, provenance.entry(list, index).key("ground"))?;
            }
        }
        if written.cities.is_empty() || provenance.cities_are_open {
            let teams = written.teams.iter().map(|team| &team.city).enumerate();
            let referees = written.referees.iter().map(|referee| &referee.city).enumerate();
            let all =
                teams.map(|city| ("teams", city)).chain(referees.map(|city| ("referees", city)));
            let grounds = written.grounds.iter().map(|ground| &ground.city).enumerate();
            for (list, (index, city)) in all.chain(grounds.map(|city| ("grounds", city))) {
                if let Some(city) = city.as_ref().filter(is_name) {
                    self.cities.mention(city, provenance.entry(list, index).key("city"))?;
                }
            }
        }
        let mut tables = [&mut self.teams, &mut self.referees, &mut self.cities, &mut self.grounds];
        for (alias, name) in aliases {
            if tables.iter().all(|table| table.names.get(name).is_none()) {
                let known = tables.iter().flat_map(|table| table.names.all());
                return Err(at.key(alias).blame(unknown(
                    "team, referee, city or ground",
                    name,
                    known,
                )));
            }
        }
        tables.iter_mut().try_for_each(|table| table.learn(aliases, at))
    }

    fn label(&mut self, written: &LeagueBuilder, provenance: &Provenance<'_>) -> Result<(), Error> {
        let city_of = |city: &Option<String>, at: Location<'_>| {
            city.as_ref().map(|city| self.cities.find(city, "city", at.key("city"))).transpose()
        };
        let add = |labels: &mut BTreeMap<String, Vec<usize>>, label: &str, member: usize| {
            let members = labels.entry(spelling(label).into_owned()).or_default();
            if members.last() != Some(&member) {
                members.push(member);
            }
        };
        self.tenants = vec![Vec::new(); self.grounds.spellings.len()];
        for (index, team) in written.teams.iter().enumerate() {
            let at = provenance.entry("teams", index);
            let city = city_of(&team.city, at)?;
            self.team_cities.push(city);
            if let Some(ground) = &team.ground {
                self.tenants[self.grounds.find(ground, "ground", at.key("ground"))?].push(index);
            }
            if let Some(division) = &team.division {
                self.divisions.mention(division, at.key("division"))?;
            }
            let zone = city.and_then(|city| written.cities.get(city)?.zone.as_ref());
            for label in team.groups.iter().flatten().chain(zone).chain(&team.division) {
                add(&mut self.team_labels, label, index);
            }
        }
        for zone in written.cities.iter().filter_map(|city| city.zone.as_ref()) {
            self.team_labels.entry(spelling(zone).into_owned()).or_default();
        }
        for (index, referee) in written.referees.iter().enumerate() {
            self.referee_cities.push(city_of(&referee.city, provenance.entry("referees", index))?);
            for label in referee.groups.iter().flatten() {
                add(&mut self.referee_labels, label, index);
            }
        }
        Ok(())
    }

    /// With no selector, the placeholders too.
    pub fn select_teams_or_all(
        &self,
        names: Option<&[String]>,
        at: Location<'_>,
    ) -> Result<Vec<usize>, Error> {
        match names {
            Some(_) => self.select_teams(names, at),
            None => Ok((0..self.teams.spellings.len()).collect()),
        }
    }

    pub fn select_teams(
        &self,
        names: Option<&[String]>,
        at: Location<'_>,
    ) -> Result<Vec<usize>, Error> {
        select(self.team_cities.len(), names, at, |name, chosen| {
            if let Some(team) = self.teams.names.get(name) {
                let unknown = || {
                    Error::invalid(format!("`{name}` is a placeholder, which no rule can select"))
                };
                *chosen.get_mut(team).ok_or_else(unknown)? = true;
                return Ok(());
            }
            let label = self.team_labels.get(&*spelling(name));
            let ground = self.grounds.names.get(name).map(|ground| &self.tenants[ground]);
            let city = self.cities.names.get(name);
            if label.is_none() && ground.is_none() && city.is_none() {
                let tables = [&self.teams, &self.cities, &self.grounds];
                let known = tables.into_iter().flat_map(|table| table.names.all());
                let labels = self.team_labels.keys().map(String::as_str);
                return Err(unknown("team, group, city or zone", name, labels.chain(known)));
            }
            label.into_iter().chain(ground).flatten().for_each(|&team| chosen[team] = true);
            for (team, &home) in self.team_cities.iter().enumerate() {
                chosen[team] |= city.is_some() && home == city;
            }
            Ok(())
        })
    }

    pub fn select_referees(
        &self,
        names: Option<&[String]>,
        at: Location<'_>,
    ) -> Result<Vec<usize>, Error> {
        select(self.referees.spellings.len(), names, at, |name, chosen| {
            let (referee, group) =
                (self.referees.names.get(name), self.referee_labels.get(&*spelling(name)));
            if referee.is_none() && group.is_none() {
                let groups = self.referee_labels.keys().map(String::as_str);
                return Err(unknown(
                    "referee or group",
                    name,
                    groups.chain(self.referees.names.all()),
                ));
            }
            group.into_iter().flatten().chain(&referee).for_each(|&referee| chosen[referee] = true);
            Ok(())
        })
    }
}

/// Everyone if there is no selector, or else the union of what `choose` marks for each name.
fn select(
    count: usize,
    names: Option<&[String]>,
    at: Location<'_>,
    choose: impl Fn(&str, &mut [bool]) -> Result<(), Error>,
) -> Result<Vec<usize>, Error> {
    let mut chosen = vec![names.is_none(); count];
    for (index, name) in names.into_iter().flatten().enumerate() {
        choose(name, &mut chosen).map_err(|error| at.item(index).blame(error))?;
    }
    Ok((0..count).filter(|&member| chosen[member]).collect())
}
