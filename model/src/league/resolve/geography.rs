//! Distances between the cities of teams and referees.

use std::collections::HashMap;

use super::Resolver;
use crate::league::League;
use crate::league::read::Location;
use crate::league::resolved::Distances;
use crate::schedule::{Milli, ONE};
use crate::text::spelling;
use crate::{Error, limits};

const EARTH_RADIUS_KM: f64 = 6371.0;

/// The distances that are given, by the two cities, the lower first.
type Given = HashMap<(usize, usize), Milli>;

/// A table of distances, or what is lacking for it.
pub(super) type Measured = Result<Vec<Vec<Milli>>, Error>;

pub(super) struct Geography {
    pub grounds: Measured,
    pub trips: Measured,
}

impl Geography {
    pub fn known(self) -> Distances {
        Distances { grounds: self.grounds.ok(), trips: self.trips.ok() }
    }
}

impl Resolver<'_> {
    pub(super) fn geography(&self, counts_team_travel: bool) -> Result<Geography, Error> {
        for (index, city) in self.written.cities.iter().enumerate() {
            let at = self.provenance.entry("cities", index);
            for (key, degrees, limit) in [("lat", city.lat, 90.0), ("lon", city.lon, 360.0)] {
                if degrees.is_some_and(|degrees| !(-limit..=limit).contains(&degrees.0)) {
                    return Err(at
                        .key(key)
                        .error(format!("`{key}` must be between -{limit} and {limit}")));
                }
            }
            if city.lat.is_some() != city.lon.is_some() {
                return Err(
                    at.error(format!("`{}` needs both `lat` and `lon`, or neither", city.name))
                );
            }
        }
        let given = self.given_distances()?;
        let directory = &self.directory;
        let mut cities = directory.team_cities.clone();
        if !counts_team_travel {
            self.place_at_venues(&mut cities);
        }
        let hosts = self.homes("teams", &cities, &directory.teams.spellings);
        let referees =
            self.homes("referees", &directory.referee_cities, &directory.referees.spellings);
        // A placeholder is nowhere yet, so nobody travels to it.
        let placeholders = directory.teams.spellings.len() - directory.team_cities.len();
        let sites = hosts.map(|hosts| {
            let hosts = hosts.into_iter().map(Some).chain(vec![None; placeholders]);
            Vec::from_iter(hosts.chain(self.sites.iter().copied().map(Some)))
        });
        let table = |origins: &Result<Vec<Option<usize>>, Error>| {
            let sites = sites.as_ref().map_err(Error::clone)?;
            let distance = |from: Option<usize>, to| {
                from.zip(to).map_or(Ok(0), |(from, to)| self.distance(from, to, &given))
            };
            let row = |&from: &Option<usize>| sites.iter().map(|&to| distance(from, to)).collect();
            origins.as_ref().map_err(Error::clone)?.iter().map(row).collect()
        };
        let referees = referees.map(|cities| cities.into_iter().map(Some).collect());
        Ok(Geography { grounds: table(&sites), trips: table(&referees) })
    }

    /// A referee travels to a ground, so a team needs no city if each of its grounds has one.
    fn place_at_venues(&self, cities: &mut [Option<usize>]) {
        let (written, directory) = (&self.written, &self.directory);
        let placed = written.grounds.iter().filter_map(|ground| {
            let city = directory.cities.names.get(ground.city.as_ref()?)?;
            Some((spelling(&ground.name), city))
        });
        let placed: HashMap<_, _> = placed.collect();
        let city = |ground: &Option<String>| placed.get(&spelling(ground.as_ref()?)).copied();
        let of_all = |own: &[Option<usize>]| own.iter().copied().min().flatten();
        let takes_all = written.slots.iter().any(|own| own.teams.is_none() && own.home.is_none());
        let of_slots = Vec::from_iter(written.slots.iter().map(|own| city(&own.ground)));
        let mut listed = vec![[Vec::new(), Vec::new()]; cities.len()];
        let is_listed = written.season.as_ref().is_some_and(|own| own.round_robin == Some(false));
        for entry in written.fixture.iter().filter(|_| is_listed) {
            for (side, name) in [&entry.home, &entry.away].into_iter().enumerate() {
                let team = directory.teams.names.get(name).and_then(|team| listed.get_mut(team));
                team.into_iter().for_each(|own| own[side].push(city(&entry.ground)));
            }
        }
        for ((own, team), [home, away]) in cities.iter_mut().zip(&written.teams).zip(listed) {
            let of_matches =
                if home.is_empty() { away.into_iter().flatten().next() } else { of_all(&home) };
            *own = own
                .or(city(&team.ground))
                .or(of_all(&of_slots).filter(|_| takes_all))
                .or(of_matches);
        }
    }

    /// Places each ground, and each team's home, for distances.
    pub(super) fn sites(&mut self, league: &mut League) -> Result<(), Error> {
        let (teams, provenance) = (league.teams.len(), self.provenance);
        let tenants = self.directory.tenants.iter().map(|tenants| tenants.first().copied());
        let mut sites = Vec::from_iter((0..teams).map(Some).chain(tenants).chain([None]));
        let mut cities = HashMap::new();
        for (index, ground) in self.written.grounds.iter().enumerate() {
            let at = provenance.entry("grounds", index).key("city");
            let number = league.calendar.grounds.numbers.get(&ground.name);
            if let Some((number, city)) = number.zip(ground.city.as_ref()) {
                let city = self.directory.cities.find(city, "city", at)?;
                cities.insert(number, city);
                sites[number] = Some(self.site_in(city, teams));
            }
        }
        for place in 0..league.known_teams {
            let usual = self.directory.team_cities[place];
            let team = &mut league.teams[place];
            let own = cities.get(&team.home).filter(|&&city| Some(city) != usual);
            team.site = own.map(|&city| self.site_in(city, teams));
            for (_, successor) in &mut team.successors {
                let own =
                    successor.city.as_ref().map(|city| self.city_of_successor(city)).transpose()?;
                let city = cities.get(&successor.home).copied().or(own);
                successor.site =
                    city.filter(|&city| Some(city) != usual).map(|it| self.site_in(it, teams));
                let site = &mut sites[successor.home];
                *site = site.or(successor.site).or(Some(place));
            }
        }
        league.calendar.sites = sites;
        Ok(())
    }

    fn site_in(&mut self, city: usize, teams: usize) -> usize {
        let known = self.sites.iter().position(|&own| own == city);
        self.sites.extend(known.is_none().then_some(city));
        teams + known.unwrap_or(self.sites.len() - 1)
    }

    /// A successor's city need not be listed, unless a distance to it is counted.
    fn city_of_successor(&mut self, city: &str) -> Result<usize, Error> {
        self.directory.cities.mention(city, self.provenance.key("withdrawn"))
    }

    fn homes(
        &self,
        list: &'static str,
        cities: &[Option<usize>],
        names: &[String],
    ) -> Result<Vec<usize>, Error> {
        let lacking = |index: usize| {
            let message = format!("`{}` needs a `city`, as travel is counted", names[index]);
            self.provenance.entry(list, index).error(message)
        };
        cities.iter().enumerate().map(|(index, city)| city.ok_or_else(|| lacking(index))).collect()
    }

    fn given_distances(&self) -> Result<Given, Error> {
        let mut given = Given::new();
        for (index, distance) in self.written.distances.iter().enumerate() {
            let at = self.provenance.entry("distances", index);
            let cities = two_of(&self.directory.cities, &distance.between, "city", at)?;
            let km = at.key("km").not_negative(distance.km, limits::MEASURE)?;
            if cities.0 == cities.1 && km != 0 {
                return Err(at.error("the distance from a city to itself is always 0"));
            }
            if given.insert(cities, km).is_some_and(|earlier| earlier != km) {
                let [a, b] = &distance.between;
                return Err(at.error(format!("`{a}` and `{b}` are given two different distances")));
            }
        }
        Ok(given)
    }

    fn distance(&self, from: usize, to: usize, given: &Given) -> Result<Milli, Error> {
        let (from, to) = (from.min(to), from.max(to));
        if from == to {
            return Ok(0);
        }
        if let Some(&km) = given.get(&(from, to)) {
            return Ok(km);
        }
        let position = |city: usize, other: usize| {
            let listed = self.written.cities.get(city);
            let degrees = listed.and_then(|city| city.lat.zip(city.lon));
            degrees.map(|(lat, lon)| (lat.0.to_radians(), lon.0.to_radians())).ok_or_else(|| {
                let names = &self.directory.cities.spellings;
                let at = listed.map_or(self.provenance.key("teams"), |_| self.provenance.entry("cities", city));
                let (city, other) = (&names[city], &names[other]);
                at.error(format!("the distance from `{city}` to `{other}` is not known")).with_help(
                    format!("give `{city}` a `lat` and `lon` in `cities`, or add the pair to `distances`"),
                )
            })
        };
        Ok(great_circle_km(position(from, to)?, position(to, from)?).round_ties_even() as Milli
            * ONE)
    }
}

/// The two names under `between`, the lower number first.
pub(super) fn two_of(
    table: &super::directory::NameTable,
    [a, b]: &[String; 2],
    what: &str,
    at: Location<'_>,
) -> Result<(usize, usize), Error> {
    let at = at.key("between");
    let (a, b) = (table.find(a, what, at.item(0))?, table.find(b, what, at.item(1))?);
    Ok((a.min(b), a.max(b)))
}

/// The haversine formula. `libm` gives the same bits on every machine.
fn great_circle_km((lat_a, lon_a): (f64, f64), (lat_b, lon_b): (f64, f64)) -> f64 {
    let haversine = |angle: f64| {
        let sine = libm::sin(angle / 2.0);
        sine * sine
    };
    let sum =
        haversine(lat_b - lat_a) + libm::cos(lat_a) * libm::cos(lat_b) * haversine(lon_b - lon_a);
    2.0 * EARTH_RADIUS_KM * libm::asin(sum.clamp(0.0, 1.0).sqrt())
}
