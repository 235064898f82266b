//! How large an input may be. `docs/limits.md` states these for users.

use crate::{Error, ErrorKind};

pub(crate) const TEAMS: usize = 512;
pub(crate) const TEAMS_IN_A_DIVISION: usize = 128;
pub(crate) const REFEREES: usize = 1024;
pub(crate) const ROUNDS: usize = 2000;
pub(crate) const MATCHES: usize = 200_000;
pub(crate) const CITIES: usize = 10_000;
pub(crate) const RULES: usize = 20_000;
pub(crate) const CREW: usize = 32;
/// Each set of roles becomes a constraint, so their number has to stay small.
pub(crate) const ROLES: usize = 8;
pub(crate) const SERIES: usize = 31;
pub(crate) const DAYS_BETWEEN_ROUNDS: usize = 366;
pub(crate) const GAME_MINUTES: usize = 7 * 24 * 60;
pub(crate) const REST_MINUTES: usize = 31 * 24 * 60;
pub(crate) const SLOT_ENTRIES: usize = 200;
pub(crate) const SLOTS_IN_A_ROUND: usize = 5000;
/// Summed over the rounds, and over each host or set of `slots` entries that some match has.
pub(crate) const OFFERED_SLOTS: usize = 2_000_000;
pub(crate) const NAME_CHARACTERS: usize = 500;

pub(crate) const FILE_BYTES: usize = 32 << 20;
pub(crate) const TOML_BYTES: usize = 4 << 20;
/// The parser takes about a kilobyte for a table, which a single `{`, `[` or `.` can open.
pub(crate) const TOML_TABLE_MARKS: usize = 300_000;
pub(crate) const JSON_BYTES: usize = 32 << 20;
pub(crate) const JSON_VALUES: usize = 4_000_000;

/// For a weight, a penalty, a `min` or a `max`.
pub(crate) const AMOUNT: usize = 1_000_000_000;
pub(crate) const GRADES: usize = 100;
/// For a level, a quality or a distance.
pub(crate) const MEASURE: usize = 1_000_000;

/// Teams, pairs and rounds listed, over all rules once their selectors and spans are written out.
pub(crate) const LISTED_ENTRIES: usize = 20_000_000;
/// Rounds looked at to score all rules once.
pub(crate) const COUNTED_CELLS: usize = 1_000_000_000;

/// Refuses a `count` of `what` that is above `limit`.
pub(crate) fn check(count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count > limit {
        return Err(Error::new(ErrorKind::Limit, format!("too many {what}: the limit is {limit}")));
    }
    Ok(())
}
