//! The divisions, with their legs and crews.

use super::Resolver;
use crate::league::read::Location;
use crate::league::resolved::{CrewPlace, Division};
use crate::league::{Order, Role, Season, file};
use crate::{Error, limits};

/// The value of a key in a division if it is there, or else in the season, with its location.
fn inherited<'a, T>(
    key: &'static str,
    (own, own_at): (Option<T>, Location<'a>),
    (common, common_at): (Option<T>, Location<'a>),
) -> (Option<T>, Location<'a>) {
    if own.is_some() { (own, own_at.key(key)) } else { (common, common_at.key(key)) }
}

impl Resolver<'_> {
    /// For a season that is not made of round robins, the legs are left for its fixture to settle.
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
        let (plain, mut own) = (file::Division::default(), vec![None; count]);
        for (index, division) in self.written.divisions.iter().enumerate() {
            let at = self.provenance.entry("divisions", index);
            let number = table.find(&division.name, "division", at.key("name"))?;
            if own[number].replace((division, at)).is_some() {
                return Err(at.error(format!("`{}` is listed twice in `divisions`", division.name)));
            }
        }
        let resolve = |(number, teams): (usize, Vec<usize>)| {
            let name = table.spellings.get(number).cloned();
            let division = Division {
                name,
                teams,
                legs: Vec::new(),
                order: Order::Free,
                crew: 0,
                places: Vec::new(),
            };
            let (own, at) = own[number].unwrap_or((&plain, Location::default()));
            self.with_crew(self.with_legs(division, own, at, season)?, own, at, season)
        };
        members.into_iter().enumerate().map(resolve).collect()
    }

    fn with_legs(
        &self,
        division: Division,
        own: &file::Division,
        at: Location<'_>,
        season: &Season,
    ) -> Result<Division, Error> {
        let common = self.provenance.key("season");
        let (legs, legs_at) = inherited("legs", (own.legs, at), (season.legs, common));
        let (order, order_at) = inherited("order", (own.order, at), (season.order, common));
        if season.round_robin == Some(false) {
            let given = [
                (legs.is_some_and(|legs| legs != 1), legs_at),
                (order.is_some_and(|order| order != Order::Free), order_at),
                (own.spare_rounds.is_some(), at.key("spare-rounds")),
            ];
            return match given.into_iter().find(|(given, _)| *given) {
                Some((_, at)) => Err(at.error(format!(
                    "`{}` has no meaning here, as `round-robin` is false",
                    at.name
                ))),
                None => Ok(division),
            };
        }
        let (first, teams) =
            (self.provenance.entry("teams", division.teams[0]), division.teams.len());
        if teams < 2 {
            let name = division.name.unwrap_or_default();
            return Err(first.error(format!("the division `{name}` has only one team")));
        }
        first.at_most(teams, limits::TEAMS_IN_A_DIVISION, "teams in a division")?;
        let (legs, order) =
            (legs_at.within(legs.unwrap_or(2), 1, limits::ROUNDS)?, order.unwrap_or_default());
        let (spare, spare_at) =
            inherited("spare-rounds", (own.spare_rounds, at), (season.spare_rounds, common));
        let spare = spare_at.within(spare.unwrap_or(0), 0, limits::ROUNDS)?;
        if spare % legs != 0 && !matches!(order, Order::Free | Order::Phased) {
            let message = format!(
                "{spare} spare rounds cannot be shared equally among {legs} legs that mirror each other"
            );
            return Err(spare_at
                .error(message)
                .with_help(format!("use a multiple of {legs}, or order = \"phased\"")));
        }
        let rounds = legs * (teams - 1 + teams % 2) + spare;
        legs_at.at_most(rounds, limits::ROUNDS, "rounds")?;
        // The last legs take the rounds that do not divide evenly, as postponed matches come late.
        let start = |leg: usize| leg * (rounds / legs) + (leg + rounds % legs).saturating_sub(legs);
        Ok(Division {
            legs: (0..legs).map(|leg| start(leg)..start(leg + 1)).collect(),
            order,
            ..division
        })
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

    fn eligible(&self, role: &Role, at: Location<'_>) -> Result<Vec<usize>, Error> {
        let mut eligible =
            self.directory.select_referees(role.referees.as_deref(), at.key("referees"))?;
        if let Some(least) = role.min_quality {
            let least = at.key("min-quality").decimal(least, limits::MEASURE)?;
            self.need_qualities(eligible.iter().copied(), &format!("the role `{}`", role.name))?;
            eligible.retain(|&referee| self.referees[referee].quality >= Some(least));
        }
        Ok(eligible)
    }
}
