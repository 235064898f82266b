//! An old schedule to stay close to, and what moved.

use std::fmt;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Match, Schedule};
use crate::text::{clock, words};

/// An old schedule to change as little as can be: first the fewest matches moved, then the fewest
/// given another time or place, then the fewest appointments lost. Its played matches and its pinned
/// ones do not change at all, but for those that the league postpones.
#[derive(Clone, Debug)]
#[must_use]
pub struct Repair {
    pub(crate) old: Schedule,
    pub(crate) played: Option<Past>,
    pub(crate) today: Option<Date>,
    pub(crate) drops_edits: bool,
}

/// How much of a season is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Past {
    /// This many rounds.
    Rounds(usize),
    /// This day, and those before it.
    Until(#[serde(with = "super::clock::day")] Date),
}

/// A match that differs between two schedules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// As it was; `None` if it is new.
    pub before: Option<Match>,
    /// As it is; `None` if it is no longer played.
    pub after: Option<Match>,
    /// The referees who stay and have another role, each with that role.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub new_roles: Vec<(String, String)>,
}

impl Repair {
    /// A repair of a schedule. What was over at its last repair still is.
    pub fn new(old: Schedule) -> Self {
        Self { old, played: None, today: None, drops_edits: false }
    }

    /// Says that rounds 1 to `round` have been played, and no others.
    pub fn played_through(mut self, round: usize) -> Self {
        self.played = Some(Past::Rounds(round));
        self
    }

    /// Says that the matches up to and including `day` have been played, and no others.
    pub fn played_until(mut self, day: Date) -> Self {
        self.played = Some(Past::Until(day));
        self
    }

    /// Says what day it is. Unless the repair is told what has been played, all before it has.
    pub fn today(mut self, day: Date) -> Self {
        self.today = Some(day);
        self
    }

    /// Lets each match that is neither played nor pinned give up what a person has edited.
    pub fn drop_edits(mut self, drops: bool) -> Self {
        self.drops_edits = drops;
        self
    }

    /// The schedule that is repaired.
    pub fn old(&self) -> &Schedule {
        &self.old
    }
}

impl Match {
    /// For two matches of the same teams, one of which may have been replaced.
    pub(crate) fn is_reverse_of(&self, other: &Self) -> bool {
        self.home == other.away || self.away == other.home
    }
}

impl Change {
    pub(crate) fn new(before: Option<Match>, after: Option<Match>) -> Self {
        Self { before, after, new_roles: Vec::new() }
    }

    /// Whether the round or the venue changed, and not only the crew.
    pub fn is_moved(&self) -> bool {
        let sides = self.before.as_ref().zip(self.after.as_ref());
        sides.is_none_or(|(before, after)| {
            before.round != after.round || before.is_reverse_of(after)
        })
    }

    /// Each team that another has replaced, and that other.
    pub(crate) fn successions(&self) -> impl Iterator<Item = (&String, &String)> {
        let sides = self.before.as_ref().zip(self.after.as_ref());
        let places =
            sides.into_iter().flat_map(|(before, after)| match before.is_reverse_of(after) {
                true => [(&before.home, &after.away), (&before.away, &after.home)],
                false => [(&before.home, &after.home), (&before.away, &after.away)],
            });
        places.filter(|(old, new)| old != new)
    }

    /// Whether it stays in its round and with its host, but has another day, start, ground or court.
    pub fn is_rebooked(&self) -> bool {
        let [before, after] = [&self.before, &self.after].map(|side| {
            side.as_ref().map(|it| (it.date, it.kick_off, &it.ground, &it.court, it.to_be_arranged))
        });
        !self.is_moved() && before != after
    }

    /// The referees who leave the match, and those who join it.
    pub(crate) fn crews(&self) -> [Vec<&String>; 2] {
        let [before, after] =
            [&self.before, &self.after].map(|side| side.as_ref().map_or(&[][..], Match::referees));
        [(before, after), (after, before)]
            .map(|(crew, other)| crew.iter().filter(|name| !other.contains(name)).collect())
    }
}

/// With `{:#}`, a round comes with its day, and a match that is dropped or new with its crew.
impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = self.before.as_ref().or(self.after.as_ref()) else { return Ok(()) };
        let is_dated = out.alternate();
        let round = |played: &Match| match is_dated {
            true => played.occasion(),
            false => format!("round {}", played.round),
        };
        write!(out, "{}, {}: ", round(first), first.title())?;
        let crew = match self.crews().map(words::list) {
            [left, joined] if left.is_empty() && joined.is_empty() => None,
            [left, joined] if left.is_empty() => Some(format!("{joined} appointed")),
            [left, joined] if joined.is_empty() => Some(format!("{left} released")),
            [left, joined] => Some(format!("{joined} in place of {left}")),
        };
        let (Some(before), Some(after)) = (&self.before, &self.after) else {
            out.write_str(if self.after.is_some() { "new" } else { "no longer played" })?;
            return crew.filter(|_| is_dated).map_or(Ok(()), |crew| write!(out, "; {crew}"));
        };
        let mut news = Vec::from_iter(
            self.successions().map(|(old, new)| format!("{new} plays in place of {old}")),
        );
        news.extend((before.round != after.round).then(|| format!("moved to {}", round(after))));
        news.extend(before.is_reverse_of(after).then(|| format!("now hosted by {}", after.home)));
        // A new round or host implies a new day and ground, but not a new start or court.
        let is_new = |differs: bool| differs && !self.is_moved();
        news.extend(
            after.date.filter(|_| is_new(before.date != after.date)).map(|day| {
                format!("now on {}", day.strftime(if is_dated { "%a %F" } else { "%F" }))
            }),
        );
        news.extend(
            (after.to_be_arranged && !before.to_be_arranged)
                .then(|| "postponed, to be arranged".into()),
        );
        let start = after.kick_off.filter(|_| before.kick_off != after.kick_off);
        news.extend(start.map(|start| format!("now at {}", clock::written(start))));
        let is_elsewhere = (is_new(before.ground != after.ground) || before.court != after.court)
            && !after.to_be_arranged;
        news.extend(is_elsewhere.then(|| match after.place_words() {
            place if place.is_empty() => format!("now at the ground of {}", after.home),
            place => format!("now at {place}"),
        }));
        news.extend(crew);
        let opened = after.open.len().saturating_sub(before.open.len());
        news.extend((opened > 0).then(|| format!("{} open", words::count(opened, "place"))));
        news.extend(self.new_roles.iter().map(|(name, role)| format!("{name} is now {role}")));
        out.write_str(&news.join("; "))
    }
}
