//! Whose a calendar is, and the names of it and of its file.

use std::collections::{HashMap, HashSet};

use super::season::Game;
use super::uid::digest;
use crate::league::League;
use crate::text::{clean, plain};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner<'a> {
    Team(&'a str),
    Referee(&'a str),
}

impl<'a> Owner<'a> {
    /// Everybody whose calendar has the game.
    pub fn all_of(game: &'a Game) -> impl Iterator<Item = Self> {
        let crew = game.entry.referees().map(Self::Referee);
        [Self::Team(&game.entry.home), Self::Team(&game.entry.away)].into_iter().chain(crew)
    }

    pub fn games_of_each(games: &'a [Game]) -> HashMap<Self, Vec<&'a Game>> {
        let mut own: HashMap<_, Vec<_>> = HashMap::new();
        for game in games {
            // A schedule that breaks the rules may name a referee twice in a crew.
            let owners = HashSet::<_>::from_iter(Self::all_of(game));
            owners.into_iter().for_each(|owner| own.entry(owner).or_default().push(game));
        }
        own
    }

    /// The team or the referee, as `file_name` says which, whose calendar in `league` has that name.
    pub fn of_calendar(file_name: &str, calendar_name: &'a str, league: &str) -> Option<Self> {
        let name = calendar_name.strip_suffix(&clean(league))?.trim_end().strip_suffix(" –")?;
        Some(if file_name.starts_with("team-") { Self::Team(name) } else { Self::Referee(name) })
    }

    /// Under the name that the league has for it now, if it knows this one as an alias.
    pub fn respelt(self, league: &'a League) -> Self {
        let respelt = match self {
            Self::Team(name) => league.team_named(name).map(|team| Self::Team(&team.name)),
            Self::Referee(name) => {
                league.referee_names.get(name).map(|at| Self::Referee(&league.referees[at].name))
            }
        };
        respelt.unwrap_or(self)
    }

    pub fn calendar_name(self, league: &str) -> String {
        clean(&format!("{} – {league}", self.name()))
    }

    /// Names that are safe on any system, the plainest first. The last is no other owner's.
    pub fn file_names(self) -> Vec<String> {
        let stem = self.stem();
        let plain = (!stem.ends_with('-')).then(|| format!("{stem}.ics"));
        plain.into_iter().chain([format!("{stem}_{}.ics", &digest(&[self.name()])[..8])]).collect()
    }

    /// Whether the name is one that Matchday gives this owner's file.
    pub fn goes_by(self, file_name: &str) -> bool {
        let is_digest = |text: &str| text.len() == 8 && text.chars().all(|c| c.is_ascii_hexdigit());
        file_name.strip_suffix(".ics").is_some_and(|stem| {
            let digested = stem.rsplit_once('_').filter(|(_, end)| is_digest(end));
            digested.map_or(stem, |(stem, _)| stem) == self.stem()
        })
    }

    fn name(self) -> &'a str {
        let (Self::Team(name) | Self::Referee(name)) = self;
        name
    }

    fn stem(self) -> String {
        let kind = if matches!(self, Self::Team(_)) { "team" } else { "referee" };
        let text: String = plain(self.name()).chars().take(48).collect();
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        format!("{kind}-{}", words.collect::<Vec<_>>().join("-"))
    }
}
