//! Tells a typing error in an old schedule from somebody who has left the league.

use std::collections::HashMap;

use crate::Error;
use crate::league::League;
use crate::schedule::Schedule;
use crate::text::{Names, fold, nearest};

/// Refuses a name that the league lacks, if it is close to one that the league has.
pub(super) fn check(league: &League, old: &Schedule) -> Result<(), Error> {
    let teams = old.matches().iter().flat_map(|it| [(&it.home, it), (&it.away, it)]);
    let referees =
        old.matches().iter().flat_map(|it| it.referees.iter().map(move |name| (name, it)));
    let kinds = [
        ("team", &league.team_names, "withdrawn", Vec::from_iter(teams)),
        ("referee", &league.referee_names, "unavailable", Vec::from_iter(referees)),
    ];
    for (kind, known, key, mut named) in kinds {
        named.retain(|(name, _)| known.get(name).is_none());
        let mut uses: HashMap<_, usize> = HashMap::new();
        named.iter().for_each(|(name, _)| *uses.entry(*name).or_default() += 1);
        for (name, played) in named {
            if uses.remove(name).is_some_and(|uses| is_typo(name, uses, known))
                && let Err(error) = known.find(name, kind)
            {
                let help = format!(
                    "{}\n  help: if `{name}` has left, keep the name in the league, and add an \
                     entry to `{key}`",
                    error.help().unwrap_or_default()
                );
                return Err(old.locate(played, error.with_help(help)));
            }
        }
    }
    Ok(())
}

/// Numbered names are all close to each other, so "Referee 7" in several matches is a referee.
fn is_typo(name: &str, uses: usize, known: &Names) -> bool {
    let letters = |name: &str| fold(name).replace(|c: char| c.is_ascii_digit(), "");
    nearest(name, known.all()).is_some_and(|near| {
        let has_another_number = letters(name) == letters(near) && fold(name) != fold(near);
        uses == 1 || !has_another_number
    })
}
