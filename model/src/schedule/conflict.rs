//! What is said of an infeasible league.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use crate::error::place;
use crate::text::words;

/// A conflict with more causes is written with only the first few of each kind.
const CAUSES_SHOWN: usize = 10;
const SHOWN_OF_A_KIND: usize = 3;

/// Hard rules that cannot hold together. Written out, it takes a few lines however many they are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The written rules in order, then decided matches and the like. It is empty when the season
    /// is impossible whatever the rules, as with too few referees.
    pub causes: Vec<Cause>,
    /// The numbers that cannot add up, if counting alone shows the conflict.
    pub reason: Option<String>,
    /// Whether it is proved that the other causes can hold when any one of them is dropped.
    pub minimal: bool,
}

/// One part of a [`Conflict`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The rule's name, or words for it if it has none.
    pub name: String,
    /// Its kind; `fixture`, `unavailable`, `ground`, `role`, `plays-for` or `withdrawn` if it is not in `rules`.
    pub kind: String,
    /// Its position in `rules`, from 1.
    pub position: Option<usize>,
    /// The table that it is in, if not the league file.
    pub table: Option<PathBuf>,
    /// Its line in that file.
    pub line: Option<usize>,
    /// Its sheet and cell, as `Rules!A4`, if the league is a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<String>,
    /// The teams for which it is enough that it holds; empty if that is every team.
    pub teams: Vec<String>,
    /// The referees for whom it is enough that it holds; empty if that is every referee.
    pub referees: Vec<String>,
}

impl Conflict {
    /// The positions in `rules`, from 1, of the written rules among the causes.
    pub fn positions(&self) -> Vec<usize> {
        self.causes.iter().filter_map(|cause| cause.position).collect()
    }

    /// The causes by what a reader would call them, in order of first mention.
    fn by_kind(&self) -> Vec<(&str, Vec<&Cause>)> {
        let mut kinds: Vec<(&str, Vec<&Cause>)> = Vec::new();
        for cause in &self.causes {
            let kind = match cause.kind.as_str() {
                _ if cause.position.is_some() => "rules",
                "fixture" => "matches and appointments",
                "unavailable" => "absences",
                _ => "entries",
            };
            match kinds.iter_mut().find(|known| known.0 == kind) {
                Some(known) => known.1.push(cause),
                None => kinds.push((kind, vec![cause])),
            }
        }
        kinds
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.table, place(self.line, self.cell.as_deref())) {
            (Some(table), Some(place)) => write!(out, "{}, {place}: ", table.display())?,
            (None, Some(place)) => write!(out, "{place}: ")?,
            _ => {}
        }
        out.write_str(&self.name)?;
        match [&self.referees, &self.teams].map(words::list) {
            [referees, teams] if referees.is_empty() && teams.is_empty() => Ok(()),
            [referees, teams] if referees.is_empty() || teams.is_empty() => {
                write!(out, ", for {referees}{teams}")
            }
            [referees, teams] => write!(out, ", for {referees} with {teams}"),
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self.causes.len() {
            0 => "This season cannot be played, whatever the rules.",
            1 => "This cannot hold:",
            _ => "These cannot all hold:",
        })?;
        let most = if self.causes.len() > CAUSES_SHOWN { SHOWN_OF_A_KIND } else { usize::MAX };
        for (kind, causes) in self.by_kind() {
            let shown = if causes.len() > most.saturating_add(1) { most } else { causes.len() };
            causes[..shown].iter().try_for_each(|cause| write!(out, "\n  {cause}"))?;
            if shown < causes.len() {
                write!(out, "\n  and {} more {kind}", causes.len() - shown)?;
            }
        }
        if let Some(reason) = &self.reason {
            write!(out, "\nBy counting: {reason}.")?;
        }
        match (self.minimal, self.causes.len()) {
            (false, _) => out
                .write_str("\nSome of them may not be needed: the search for fewer was cut short."),
            (true, 2..) => out.write_str("\nWithout any one of them, the others can."),
            _ => Ok(()),
        }
    }
}
