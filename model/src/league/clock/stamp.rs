//! A match's stamp: a record of what Matchday wrote, so that a person's edits are known.
//!
//! It has four letters for each field, in capitals if the field is the schedule's own and not the
//! league's. After hyphens come `p` and the postponements that the match has had, `l` and the last
//! day that it lost, `o` if it is over and breaks a rule, `r` if it has no round of its own, `u` if its
//! teams' meetings are out of order, and `x` with each excuse that is stored on it. Some stamps also hold
//! facts of the whole schedule: `n` with its number of rounds, `e` with each entry of `postponed` that it
//! has met, and `c` with each match that only it knows to be cancelled.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

use jiff::civil::Date;

use super::booking::Stated;
use crate::schedule::Match;
use crate::text::{clock, spelling};

const LETTERS: usize = 4;
const FIELDS: usize = 6;

pub(crate) type Digest = [u8; LETTERS];

/// Some of the things that a schedule says of a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fields(u8);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub digests: [Digest; FIELDS],
    /// The fields that a person has edited, or that stay as they were played.
    pub own: Fields,
    pub postponements: usize,
    /// The last day that it has had and lost. No repair takes it back to that, or to an earlier one.
    pub lost: Option<Date>,
    pub is_over: bool,
    /// Whether the season has lost its round, so that it is postponed under the number of another.
    pub is_roundless: bool,
    /// Whether the rounds have changed so that its teams' meetings cannot keep the order of the legs.
    pub is_unordered: bool,
    /// How many rounds the days gave the season when the schedule was written.
    pub rounds: Option<usize>,
    /// Some of the entries of `postponed` that the schedule was written with.
    pub entries: Vec<Digest>,
    pub cancelled: Vec<Cancelled>,
    pub excuses: Vec<StoredExcuse>,
}

/// A match that had lost its day when one of its teams withdrew.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled {
    /// Its host and its visitor.
    pub teams: [Digest; 2],
    /// From 0.
    pub round: usize,
}

/// Units of a rule that a repair could not keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StoredExcuse {
    pub side: Side,
    pub rule: Digest,
    pub units: u64,
}

/// Whom an excuse is for. It goes by the match's sides, so that a team may change its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Host,
    Visitor,
    Neither,
}

impl Fields {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << FIELDS) - 1);
    /// The round and the host.
    pub const DRAW: Self = Self(1);
    pub const DAY: Self = Self(2);
    pub const START: Self = Self(4);
    pub const GROUND: Self = Self(8);
    pub const COURT: Self = Self(16);
    pub const CREW: Self = Self(32);
    pub const BOOKING: Self = Self(2 | 4 | 8 | 16);

    /// Whether it has any of these.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn when(self, is_so: bool) -> Self {
        if is_so { self } else { Self::NONE }
    }

    /// What is stated in these fields.
    pub fn of(self, stated: Stated) -> Stated {
        Stated {
            day: stated.day.filter(|_| self.has(Self::DAY)),
            start: stated.start.filter(|_| self.has(Self::START)),
            ground: stated.ground.filter(|_| self.has(Self::GROUND)),
            court: stated.court.filter(|_| self.has(Self::COURT)),
            minutes: None,
        }
    }
}

impl BitOr for Fields {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Fields {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Fields {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0) & Self::ALL
    }
}

/// FNV-1a, as small letters. It is in stored files, so it must never change.
pub(crate) fn digest(text: &str) -> Digest {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, step);
    std::array::from_fn(|place| b'a' + (hash / 26_u64.pow(place as u32) % 26) as u8)
}

fn digest_of_draw(round: usize, host: &str) -> Digest {
    digest(&format!("{round} {}", spelling(host)))
}

/// `None` for a field that is not stated.
fn digests(played: &Match, ground: Option<&str>) -> [Option<Digest>; FIELDS] {
    let crew = played.referees.iter().map(|name| spelling(name));
    [
        Some(digest_of_draw(played.round, &played.home)),
        played.date.map(|day| digest(&day.to_string())),
        played.kick_off.map(|start| digest(&clock::written(start))),
        ground.map(|name| digest(&spelling(name))),
        played.court().map(|name| digest(&spelling(name))),
        Some(digest(&Vec::from_iter(crew).join("\n"))),
    ]
}

impl Stamp {
    /// Takes down what a match says. `venue` is what a sheet shows for its ground.
    pub fn record(&mut self, played: &Match, venue: Option<&str>) {
        self.digests = digests(played, venue).map(|field| field.unwrap_or([b'a'; LETTERS]));
    }

    /// The stamp with the round that the match now has.
    pub fn renumbered(mut self, played: &Match) -> Self {
        self.digests[0] = digest_of_draw(played.round, &played.home);
        self
    }

    /// The round that the match was written with, whoever hosts it now.
    pub fn round(&self, played: &Match, rounds: usize) -> Option<usize> {
        [&played.home, &played.away].into_iter().find_map(|host| {
            (1..=rounds).find(|&round| digest_of_draw(round, host) == self.digests[0])
        })
    }

    /// `None` if the match has none, or one that cannot be read.
    pub fn of(played: &Match) -> Option<Self> {
        let mut parts = played.stamp.as_deref()?.trim().split('-');
        let letters = parts.next()?.as_bytes();
        let is_sound =
            letters.len() == FIELDS * LETTERS && letters.iter().all(u8::is_ascii_alphabetic);
        let mut stamp = is_sound.then(Self::default)?;
        for (field, letters) in letters.chunks(LETTERS).enumerate() {
            stamp.digests[field] = std::array::from_fn(|at| letters[at].to_ascii_lowercase());
            stamp.own = stamp.own | Fields(1 << field).when(letters[0].is_ascii_uppercase());
        }
        for part in parts {
            match part.split_at_checked(1)? {
                ("p", times) => stamp.postponements = times.parse().ok()?,
                ("l", day) => stamp.lost = Some(day.parse().ok()?),
                ("o", "") => stamp.is_over = true,
                ("r", "") => stamp.is_roundless = true,
                ("u", "") => stamp.is_unordered = true,
                ("n", rounds) => stamp.rounds = Some(rounds.parse().ok()?),
                ("e", entry) => stamp.entries.push(entry.as_bytes().try_into().ok()?),
                ("c", text) => stamp.cancelled.push(Cancelled::read(text)?),
                ("x", excuse) => stamp.excuses.push(StoredExcuse::read(excuse)?),
                _ => return None,
            }
        }
        Some(stamp)
    }

    pub fn is_postponed(&self) -> bool {
        self.postponements > 0 || self.lost.is_some() || self.is_roundless
    }

    /// Changes a match's stamp, if it has one.
    pub fn change(played: &mut Match, change: impl FnOnce(&mut Self)) {
        if let Some(mut stamp) = Self::of(played) {
            change(&mut stamp);
            played.stamp = Some(stamp.to_string());
        }
    }

    /// The fields that somebody has typed over since it was written.
    pub fn typed(&self, played: &Match) -> Fields {
        let now = digests(played, played.ground()).into_iter().zip(self.digests).enumerate();
        now.fold(Fields::NONE, |typed, (field, (now, then))| {
            typed | Fields(1 << field).when(now.is_some_and(|now| now != then))
        })
    }
}

impl Cancelled {
    fn read(text: &str) -> Option<Self> {
        let (&home, rest) = text.as_bytes().split_first_chunk()?;
        let (&away, _) = rest.split_first_chunk()?;
        Some(Self { teams: [home, away], round: text.get(2 * LETTERS..)?.parse().ok()? })
    }
}

impl StoredExcuse {
    fn read(text: &str) -> Option<Self> {
        let (side, rest) = text.split_at_checked(1)?;
        let (rule, units) = rest.split_at_checked(LETTERS)?;
        let side = match side {
            "h" => Side::Host,
            "v" => Side::Visitor,
            _ => Side::Neither,
        };
        let units = units.parse::<u32>().ok()?.into();
        Some(Self { side, rule: rule.as_bytes().try_into().ok()?, units })
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (field, mut letters) in self.digests.into_iter().enumerate() {
            if self.own.has(Fields(1 << field)) {
                letters.make_ascii_uppercase();
            }
            out.write_str(&String::from_utf8_lossy(&letters))?;
        }
        if self.postponements > 0 {
            write!(out, "-p{}", self.postponements)?;
        }
        if let Some(day) = self.lost {
            write!(out, "-l{}", day.strftime("%Y%m%d"))?;
        }
        let marks = [(self.is_over, "-o"), (self.is_roundless, "-r"), (self.is_unordered, "-u")];
        marks.into_iter().filter(|mark| mark.0).try_for_each(|mark| out.write_str(mark.1))?;
        if let Some(rounds) = self.rounds {
            write!(out, "-n{rounds}")?;
        }
        for entry in &self.entries {
            write!(out, "-e{}", String::from_utf8_lossy(entry))?;
        }
        for Cancelled { teams, round } in &self.cancelled {
            write!(out, "-c{}{round}", String::from_utf8_lossy(teams.as_flattened()))?;
        }
        self.excuses.iter().try_for_each(|StoredExcuse { side, rule, units }| {
            let side = match side {
                Side::Host => 'h',
                Side::Visitor => 'v',
                Side::Neither => 'n',
            };
            write!(out, "-x{side}{}{units}", String::from_utf8_lossy(rule))
        })
    }
}
