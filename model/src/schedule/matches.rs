//! One match of a schedule, and its form in JSON.

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};

use super::clock;

/// One match of a [`Schedule`](super::Schedule).
///
/// `==` compares its round, teams, crew and pin. It leaves out the day, start, ground and court,
/// since a match may state what its league implies anyway: `League::changes` compares those.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub struct Match {
    pub(crate) round: usize,
    pub(crate) home: String,
    pub(crate) away: String,
    pub(crate) date: Option<Date>,
    pub(crate) kick_off: Option<Time>,
    pub(crate) ground: Option<String>,
    pub(crate) court: Option<String>,
    pub(crate) referees: Vec<String>,
    /// The places of its crew that are open, in order. `referees` fill the others.
    pub(crate) open: Vec<usize>,
    pub(crate) pinned: bool,
    pub(crate) to_be_arranged: bool,
    pub(crate) id: Option<String>,
    /// Matchday's record of what it wrote, by which it knows a person's edits.
    pub(crate) stamp: Option<String>,
    /// In a file without ids: which meeting of its two teams it is, if their order does not tell.
    pub(crate) meeting: Option<u16>,
    /// The line or row it was read from, for messages.
    pub(crate) line: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Written {
    round: usize,
    home: String,
    away: String,
    #[serde(default, with = "clock::date", skip_serializing_if = "Option::is_none")]
    date: Option<Date>,
    #[serde(default, with = "clock::time", skip_serializing_if = "Option::is_none")]
    kick_off: Option<Time>,
    #[serde(default, deserialize_with = "clock::text", skip_serializing_if = "Option::is_none")]
    ground: Option<String>,
    #[serde(default, deserialize_with = "clock::text", skip_serializing_if = "Option::is_none")]
    court: Option<String>,
    #[serde(default)]
    referees: Vec<Option<String>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pinned: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    to_be_arranged: bool,
    #[serde(default, deserialize_with = "clock::text", skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    #[serde(default, deserialize_with = "clock::text", skip_serializing_if = "Option::is_none")]
    stamp: Option<String>,
    #[serde(default, deserialize_with = "clock::number", skip_serializing_if = "Option::is_none")]
    meeting: Option<u16>,
}

impl From<Written> for Match {
    fn from(written: Written) -> Self {
        let Written { date, kick_off, ground, court, pinned, id, stamp, meeting, .. } = written;
        let to_be_arranged = written.to_be_arranged && date.is_none();
        let bare = Self::new(written.round, written.home, written.away).with_crew(written.referees);
        Self { date, kick_off, ground, court, pinned, to_be_arranged, id, stamp, meeting, ..bare }
    }
}

impl From<Match> for Written {
    fn from(played: Match) -> Self {
        Self {
            referees: played.crew().map(|name| name.map(str::to_owned)).collect(),
            round: played.round,
            home: played.home,
            away: played.away,
            date: played.date,
            kick_off: played.kick_off,
            ground: played.ground,
            court: played.court,
            pinned: played.pinned,
            to_be_arranged: played.to_be_arranged,
            id: played.id,
            stamp: played.stamp,
            meeting: played.meeting,
        }
    }
}

impl Match {
    /// A match without referees. Rounds are numbered from 1.
    pub fn new(round: usize, home: impl Into<String>, away: impl Into<String>) -> Self {
        Self {
            round,
            home: home.into(),
            away: away.into(),
            date: None,
            kick_off: None,
            ground: None,
            court: None,
            referees: Vec::new(),
            open: Vec::new(),
            pinned: false,
            to_be_arranged: false,
            id: None,
            stamp: None,
            meeting: None,
            line: None,
        }
    }

    /// Gives it an id.
    #[must_use]
    pub fn with_id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// Gives it a day of its own.
    #[must_use]
    pub fn with_date(self, date: Date) -> Self {
        Self { date: Some(date), ..self }
    }

    /// Gives it a start of its own, in local time.
    #[must_use]
    pub fn with_kick_off(self, kick_off: Time) -> Self {
        Self { kick_off: Some(kick_off), ..self }
    }

    /// Gives it a ground of its own.
    #[must_use]
    pub fn with_ground(self, ground: impl Into<String>) -> Self {
        Self { ground: Some(ground.into()), ..self }
    }

    /// Gives it a court.
    #[must_use]
    pub fn with_court(self, court: impl Into<String>) -> Self {
        Self { court: Some(court.into()), ..self }
    }

    /// Gives it a crew, in the order of the league's roles if it has any.
    #[must_use]
    pub fn with_referees(mut self, referees: impl IntoIterator<Item = impl Into<String>>) -> Self {
        (self.referees, self.open) = (referees.into_iter().map(Into::into).collect(), Vec::new());
        self
    }

    /// Gives it a crew in which each `None` is a place that is left open.
    #[must_use]
    pub fn with_crew(mut self, crew: impl IntoIterator<Item = Option<String>>) -> Self {
        (self.referees, self.open) = (Vec::new(), Vec::new());
        for (place, member) in crew.into_iter().enumerate() {
            match member {
                Some(name) => self.referees.push(name),
                None => self.open.push(place),
            }
        }
        self
    }

    /// Its name, which it keeps through every repair. Matchday gives one to each match it writes.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// Whether it has no day yet, and so no crew.
    pub fn is_to_be_arranged(&self) -> bool {
        self.to_be_arranged
    }

    /// Each place in its crew, in order; `None` where the place is open.
    pub fn crew(&self) -> impl Iterator<Item = Option<&str>> {
        let mut names = self.referees.iter().map(String::as_str);
        (0..self.referees.len() + self.open.len())
            .map(move |place| if self.open.contains(&place) { None } else { names.next() })
    }

    /// Pins it: a repair keeps its round, venue, time and crew.
    #[must_use]
    pub fn pin(mut self) -> Self {
        self.pinned = true;
        self
    }

    /// Its round, from 1.
    pub fn round(&self) -> usize {
        self.round
    }

    /// The host.
    pub fn home(&self) -> &str {
        &self.home
    }

    /// The visitor.
    pub fn away(&self) -> &str {
        &self.away
    }

    /// The day that it states. `League::date_of` also knows those that its league implies.
    pub fn date(&self) -> Option<Date> {
        self.date
    }

    /// The start that it states.
    pub fn kick_off(&self) -> Option<Time> {
        self.kick_off
    }

    /// The ground that it states.
    pub fn ground(&self) -> Option<&str> {
        self.ground.as_deref()
    }

    /// The court that it states.
    pub fn court(&self) -> Option<&str> {
        self.court.as_deref()
    }

    /// Empty if it states no place.
    pub(crate) fn place_words(&self) -> String {
        crate::text::words::place(self.ground(), self.court()).unwrap_or_default()
    }

    /// A played match that Matchday wrote without a start or a ground does not gain one that the
    /// league has since got.
    pub(crate) fn keep_blanks_of(&mut self, old: &Self) {
        if old.stamp.is_some() {
            self.kick_off = self.kick_off.filter(|_| old.kick_off.is_some());
            self.ground = self.ground.take().filter(|_| old.ground.is_some());
        }
    }

    /// "round 4 (Sat 2027-09-25)". A match on a court has its start and place too, as its day has many.
    pub(crate) fn occasion(&self) -> String {
        let Some(day) = self.date else { return format!("round {}", self.round) };
        let mut words = day.strftime("%a %F").to_string();
        if self.court.is_some() {
            words.extend(
                self.kick_off.map(|start| format!(" {}", crate::text::clock::written(start))),
            );
            words += &format!(", {}", self.place_words());
        }
        format!("round {} ({words})", self.round)
    }

    /// "Ash v Elm", with any id that the league gave it. Matchday's own ids have slashes.
    pub(crate) fn title(&self) -> String {
        let id = self.id.as_ref().filter(|id| !id.contains('/'));
        format!(
            "{} v {}{}",
            self.home,
            self.away,
            id.map(|id| format!(" ({id})")).unwrap_or_default()
        )
    }

    /// The referees who are appointed to it.
    pub fn referees(&self) -> &[String] {
        &self.referees
    }

    /// Whether a repair must keep it.
    pub fn is_pinned(&self) -> bool {
        self.pinned
    }
}

impl PartialEq for Match {
    fn eq(&self, other: &Self) -> bool {
        (self.round, &self.home, &self.away, self.pinned)
            == (other.round, &other.home, &other.away, other.pinned)
            && self.crew().eq(other.crew())
    }
}

impl Eq for Match {}
