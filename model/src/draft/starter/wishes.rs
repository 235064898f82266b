//! What a new league wishes of its fixture.

use super::length::{Size, leg_of};
use crate::draft::rules::{STRONG, USUAL, WEAK, only_if, rule, wish};
use crate::text::words::count;

/// The most rounds that are asked for between a match and its return.
const SEPARATION: usize = 3;

/// The wishes of a league whose teams host. A mirrored season keeps them all, so a plain league
/// is solved at once. It is not required, as two closures of a ground can rule it out.
///
/// `is_free` says that little else decides who hosts. A sample may get any number of teams.
pub(super) fn of_hosts(size: &Size, is_free: bool, is_sample: bool) -> String {
    let mut rules =
        wish("At most two games running at home, or away", "kind = \"max-run\"\nmax = 2", STRONG);
    if size.legs > 1 && size.smallest() > 2 {
        let rounds = if is_sample { 1 } else { (leg_of(size.smallest()) / 2).min(SEPARATION) };
        let name = format!("At least {} between a match and its return", count(rounds, "round"));
        rules += &wish(&name, &format!("kind = \"separation\"\nmin = {rounds}"), USUAL);
    }
    let most = (2 * size.legs).saturating_sub(1);
    let name = format!("No team has more than {}", count(most, "break"));
    rules + &only_if(is_free, wish(&name, &format!("kind = \"breaks\"\nmax = {most}"), WEAK))
}

/// A hard rule, as a comment to copy from.
pub(super) fn example() -> String {
    let shared = "kind = \"opposite-venues\"\nteams = [\"A team\", \"Another team\"]";
    only_if(false, rule("Two neighbours are never both at home", shared))
}

pub(super) const OBJECTIVE: &str = "
# What to keep small, each with its weight. A break is a second game running at home, or away.
# [objective]
# breaks = 1
";
