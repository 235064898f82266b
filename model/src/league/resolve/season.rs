//! The divisions, with their crews.

use super::Resolver;
use super::directory::NameTable;
use crate::league::read::{Location, Provenance};
use crate::league::resolved::{CrewPlace, Division};
use crate::league::{LeagueBuilder, Order, Role, Season, file};
use crate::text::{spelling, unknown};
use crate::{Error, limits};

type OwnEntry<'a> = Option<(&'a file::Division, Location<'a>)>;

/// By division, its entry in `divisions`.
pub(super) fn own_entries<'a>(
    written: &'a LeagueBuilder,
    provenance: &'a Provenance<'a>,
    table: &NameTable,
) -> Result<Vec<OwnEntry<'a>>, Error> {
    let mut own = vec![None; table.spellings.len().max(1)];
    for (index, division) in written.divisions.iter().enumerate() {
        let at = provenance.entry("divisions", index);
        let number = table.find(&division.name, "division", at.key("name"))?;
        if own[number].replace((division, at)).is_some() {
            return Err(at.error(format!("`{}` is listed twice in `divisions`", division.name)));
        }
    }
    Ok(own)
}

impl Resolver<'_> {
    /// Without their legs.
    pub(super) fn divisions(&self, season: &Season) -> Result<Vec<Division>, Error> {
        let table = &self.directory.divisions;
        let count = table.spellings.len().max(1);
        let mut members = vec![Vec::new(); count];
        for (index, team) in self.written.teams.iter().enumerate() {
            match team.division.as_ref().and_then(|name| table.names.get(name)) {
                Some(division) => members[division].push(index),
                None if table.spellings.is_empty() => members[0].push(index),
                None => {
                    let message =
                        format!("`{}` needs a `division`, as other teams have one", team.name);
                    return Err(self.provenance.entry("teams", index).error(message));
                }
            }
        }
        let (plain, own) =
            (file::Division::default(), own_entries(self.written, self.provenance, table)?);
        let resolve = |(number, teams): (usize, Vec<usize>)| {
            let name = table.spellings.get(number).cloned();
            let division = Division {
                name,
                teams,
                legs: Vec::new(),
                order: Order::Free,
                repeats: Vec::new(),
                minutes: None,
                priorities: Vec::new(),
                crew: 0,
                places: Vec::new(),
            };
            let (own, at) = own[number].unwrap_or((&plain, Location::default()));
            let within = |minutes| at.key("minutes").within(minutes, 1, limits::GAME_MINUTES);
            let minutes = own.minutes.map(within).transpose()?;
            self.with_crew(Division { minutes, ..division }, own, at, season)
        };
        let mut divisions =
            members.into_iter().enumerate().map(resolve).collect::<Result<Vec<_>, _>>()?;
        self.prioritise(&mut divisions, season)?;
        Ok(divisions)
    }

    /// Ranks the places of all crews: by `fill-first`, then by their place in the crew, then by division.
    fn prioritise(&self, divisions: &mut [Division], season: &Season) -> Result<(), Error> {
        let first = season.fill_first.as_deref().unwrap_or_default();
        let at = self.provenance.key("season").key("fill-first");
        let roles = divisions.iter().flat_map(|division| &division.places).map(|place| &place.role);
        let known = Vec::from_iter(self.directory.divisions.spellings.iter().chain(roles));
        for (index, name) in first.iter().enumerate() {
            if known.iter().all(|own| spelling(own) != spelling(name)) {
                let known = known.iter().map(|own| own.as_str());
                return Err(at.item(index).blame(unknown("division or role", name, known)));
            }
        }
        let mut places = Vec::new();
        for (number, division) in divisions.iter().enumerate() {
            let is_it =
                |name: &String| division.name.as_deref().map(spelling) == Some(spelling(name));
            let listed = self.written.divisions.iter().position(|own| is_it(&own.name));
            for place in 0..division.crew {
                let role = division.places.get(place).map(|own| spelling(&own.role));
                let misses = first.iter().map(|name| !is_it(name) && role != Some(spelling(name)));
                places.push((Vec::from_iter(misses), place, listed.unwrap_or(usize::MAX), number));
            }
        }
        places.sort_unstable();
        divisions.iter_mut().for_each(|division| division.priorities = vec![0; division.crew]);
        for (rank, (_, place, _, number)) in places.into_iter().enumerate() {
            divisions[number].priorities[place] = rank;
        }
        Ok(())
    }

    fn with_crew(
        &self,
        division: Division,
        own: &file::Division,
        at: Location<'_>,
        season: &Season,
    ) -> Result<Division, Error> {
        // A crew's size and its roles go together: a division gives up both, or neither.
        let (size, roles, at) = if own.referees_per_match.is_some() || own.roles.is_some() {
            (own.referees_per_match, &own.roles, at)
        } else {
            (season.referees_per_match, &season.roles, self.provenance.key("season"))
        };
        let (roles, size_at) = (roles.as_deref().unwrap_or_default(), at.key("referees-per-match"));
        at.key("roles").at_most(roles.len(), limits::ROLES, "roles")?;
        let mut places = Vec::new();
        for (index, role) in roles.iter().enumerate() {
            let at = at.key("roles").item(index);
            let place = CrewPlace { role: role.name.clone(), eligible: self.eligible(role, at)? };
            places.extend(vec![
                place;
                at.key("count").within(role.count.unwrap_or(1), 1, limits::CREW)?
            ]);
        }
        let usual =
            if places.is_empty() { self.written.referees.len().min(1) } else { places.len() };
        let crew = size_at.within(size.unwrap_or(usual), 0, limits::CREW)?;
        if !places.is_empty() && crew != usual {
            return Err(size_at.error(format!(
                "`referees-per-match` is {crew}, but the roles add up to {usual}"
            )));
        }
        Ok(Division { crew, places, ..division })
    }

    /// The names of all roles, if some rule names one.
    pub(super) fn role_names(&self, divisions: &[Division]) -> Result<Vec<String>, Error> {
        let mut names: Vec<String> = Vec::new();
        for division in
            divisions.iter().filter(|_| self.written.rules.iter().any(|rule| rule.role.is_some()))
        {
            for place in &division.places {
                let name = spelling(&place.role);
                let is_other = |other: &CrewPlace| {
                    spelling(&other.role) == name && other.eligible != place.eligible
                };
                if division.places.iter().any(is_other) {
                    let at = self.provenance.key("season").key("roles");
                    return Err(at.error(format!(
                        "two roles are called `{name}`, and a rule cannot tell them apart"
                    )));
                }
                if !names.iter().any(|known| *known == name) {
                    names.push(name.into_owned());
                }
            }
        }
        Ok(names)
    }

    fn eligible(&self, role: &Role, at: Location<'_>) -> Result<Vec<usize>, Error> {
        let mut eligible =
            self.directory.select_referees(role.referees.as_deref(), at.key("referees"))?;
        if let Some(least) = &role.min_quality {
            let least = self.grade(least, at.key("min-quality"))?;
            self.need_qualities(eligible.iter().copied(), &format!("the role `{}`", role.name))?;
            eligible.retain(|&referee| self.referees[referee].quality >= Some(least));
        }
        Ok(eligible)
    }
}
