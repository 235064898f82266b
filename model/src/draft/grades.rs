//! The order of a new league's levels and qualities.

use crate::Error;
use crate::league::{Grade, LeagueBuilder};
use crate::text::{clean, quoted};

/// Lists `grades` in the league. Levels in words need them, as a table does not show their order.
pub(super) fn add(league: &mut LeagueBuilder, grades: &[String]) -> Result<(), Error> {
    league.grades = grades.iter().map(|grade| clean(grade).into()).collect();
    let levels = league.teams.iter().map(|team| &team.level);
    let used = levels.chain(league.referees.iter().map(|referee| &referee.quality)).flatten();
    if !grades.is_empty() || !used.clone().any(|grade| matches!(grade, Grade::Word(_))) {
        return Ok(());
    }
    let mut words: Vec<_> = used.map(Grade::to_string).collect();
    words.sort_unstable();
    words.dedup();
    let words = quoted(&words.iter().map(String::as_str).collect::<Vec<_>>());
    Err(Error::invalid(format!("the order of the grades {words} is not known")).with_help(
        "list them all from the lowest to the highest, as --grades \"Level 7,Regional\"",
    ))
}
