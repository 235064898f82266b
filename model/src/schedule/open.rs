//! What a schedule leaves open: a match without a day, or a place in a crew.

use std::fmt;

use jiff::civil::Date;
use serde::Serialize;

use super::clock;

/// A match that is to be arranged, or a place in a crew that nobody fills.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Open {
    /// The match's round, from 1.
    pub round: usize,
    /// Its host.
    pub home: String,
    /// Its visitor.
    pub away: String,
    /// Its day, if it has one.
    #[serde(with = "clock::date", skip_serializing_if = "Option::is_none")]
    pub date: Option<Date>,
    /// The role of the open place, or `referee` in a crew without roles. `None` if the day is open.
    pub role: Option<String>,
    /// Who might be asked to fill the place, the likeliest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub candidates: Vec<Candidate>,
    /// The match, as a list of changes names it.
    #[serde(skip)]
    pub(crate) words: String,
}

/// A referee who may have a role, and has no other match at that time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The referee.
    pub name: String,
    /// What stands in the way, such as an absence or a rule; empty if nothing does.
    pub obstacle: String,
}

impl fmt::Display for Open {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: ", self.words)?;
        let Some(role) = &self.role else { return out.write_str("its day is to be arranged") };
        write!(out, "no {role}")?;
        for (position, Candidate { name, obstacle }) in self.candidates.iter().enumerate() {
            write!(out, "{}{name}", if position == 0 { "; you might ask " } else { ", " })?;
            if !obstacle.is_empty() {
                write!(out, " ({obstacle})")?;
            }
        }
        Ok(())
    }
}
