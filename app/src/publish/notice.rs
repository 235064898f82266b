//! The list of changes, as a message to the clubs.

use std::fmt;

use matchday_model::league::Change;
use serde::Serialize;

use crate::words::count;

/// The changes to a league's schedule. It prints as the message, with each match's day.
#[derive(Clone, Debug, Serialize)]
pub struct Notice {
    /// The league's name.
    pub league: String,
    /// In order of round.
    pub changes: Vec<Change>,
    /// Whether they are known to count from what the clubs have. They may not, if they count from
    /// a sheet that has been edited.
    pub is_complete: bool,
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let league = &self.league;
        match (self.changes.len(), self.is_complete) {
            (0, true) => return writeln!(out, "{league}: the schedule has not changed."),
            (0, false) => return writeln!(out, "{league}: the repair has changed nothing."),
            (number, _) => {
                writeln!(out, "{league}: {} to the schedule\n", count(number, "change"))?
            }
        }
        self.changes.iter().try_for_each(|change| writeln!(out, "- {change:#}"))?;
        if self.is_complete {
            writeln!(out, "\nEverything else stays as it was.")?;
        }
        Ok(())
    }
}
