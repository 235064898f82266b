//! Reads a league file and its tables, and remembers where each entry was written.

mod provenance;
mod strays;
pub(crate) mod tables;

use super::file::{LeagueBuilder, Referee};
use crate::text::{Node, Value, check_format, fill, shortened, spelling};
use crate::{Error, limits};
pub(super) use provenance::{Location, Provenance};

#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Toml,
    Json,
}

pub(super) fn parse(text: &str, syntax: Syntax) -> Result<Node<'_>, Error> {
    match syntax {
        Syntax::Toml => {
            let mut root = Node::from_toml(text)?;
            strays::gather(&mut root);
            Ok(root)
        }
        Syntax::Json => Node::from_json(text),
    }
}

/// The league as it is written, without the rows of its tables.
pub(super) fn league(root: &Node<'_>) -> Result<LeagueBuilder, Error> {
    check_format(root)?;
    if root.get("matches").is_some() && root.get("teams").is_none() {
        return Err(Error::invalid("this is a schedule, where a league was expected"));
    }
    check_lengths(root)?;
    fill("", root)
}

/// Withdrawals are read before the league's names are, so their aliases are replaced first.
pub(super) fn respell_withdrawals(written: &mut LeagueBuilder) {
    for entry in &mut written.withdrawn {
        for name in [&mut entry.team].into_iter().chain(&mut entry.replaced_by) {
            written.aliases.get(name).inspect(|meant| name.clone_from(meant));
        }
    }
}

/// With `duty-teams`, each team is also a referee, unless one of its name is listed.
pub(super) fn add_duty_teams(written: &mut LeagueBuilder) {
    if written.season.as_ref().is_none_or(|season| season.duty_teams != Some(true)) {
        return;
    }
    for team in &written.teams {
        let listed = written
            .referees
            .iter()
            .position(|referee| spelling(&referee.name) == spelling(&team.name));
        let at = listed.unwrap_or_else(|| {
            let groups = team.groups.iter().flatten().chain(&team.division);
            let referee = Referee::new(&team.name).groups(groups);
            // A team that replaces another has its city, unless it has one of its own.
            let replaced =
                written.withdrawn.iter().find(|own| own.replaced_by.as_ref() == Some(&team.name));
            let before =
                replaced.and_then(|own| written.teams.iter().find(|it| it.name == own.team));
            let city = team.city.clone().or_else(|| before?.city.clone());
            written.referees.push(Referee { city, ..referee });
            written.referees.len() - 1
        });
        written.referees[at].plays_for.get_or_insert_default().push(team.name.clone());
    }
}

/// An entry takes far more memory than its node, so the longest lists are refused as nodes.
fn check_lengths(root: &Node<'_>) -> Result<(), Error> {
    let Value::Table(entries) = &root.value else { return Ok(()) };
    entries.iter().try_for_each(|(key, list)| {
        let limit = if key == "rules" { limits::RULES } else { limits::MATCHES };
        let what = format!("entries in `{}`", shortened(key));
        limits::check(list.items().len(), limit, &what).map_err(|error| list.blame(error))
    })
}
