//! Tests of leagues from end to end.

mod clock;
pub(crate) mod enumerate;
mod errors;
mod files;
mod meaning;
pub(crate) mod random;

use super::League;
use crate::schedule::{Match, Schedule};

const FOUR_TEAMS: &str = r#"teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Max" }]
"#;

/// Ash, Birch, Cedar and Elm, with Kim, Lee and Max. `rest` starts on line 3.
pub(crate) fn four_teams(rest: &str) -> League {
    League::from_toml(&format!("{FOUR_TEAMS}{rest}")).unwrap()
}

/// From rounds such as `"ABk CEl"`: the initials of each host and visitor, and of the crew.
pub(crate) fn schedule(rounds: &[&str]) -> Schedule {
    let names = ["Ash", "Birch", "Cedar", "Elm", "Kim", "Lee", "Max"];
    let name = |initial: char| {
        *names.iter().find(|name| name.starts_with(initial.to_ascii_uppercase())).unwrap()
    };
    Schedule::new((1..).zip(rounds).flat_map(|(round, matches)| {
        matches.split_whitespace().map(move |initials| {
            let names: Vec<&str> = initials.chars().map(name).collect();
            Match::new(round, names[0], names[1]).with_referees(names[2..].iter().copied())
        })
    }))
}
