//! Whose a calendar is, and the names of it and of its file.

use std::collections::{HashMap, HashSet};

use super::season::{Game, digest};
use crate::text::{clean, plain};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner<'a> {
    Team(&'a str),
    Referee(&'a str),
}

impl<'a> Owner<'a> {
    /// Everybody whose calendar has the game.
    pub fn all_of(game: &'a Game) -> impl Iterator<Item = Self> {
        let crew = game.entry.referees.iter().map(|name| Self::Referee(name));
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

    /// Whether Matchday gives these two names to somebody's calendar in `league`.
    pub fn is_named(file_name: &str, calendar_name: &'a str, league: &str) -> bool {
        let name = calendar_name
            .strip_suffix(&clean(league))
            .and_then(|rest| rest.trim_end().strip_suffix(" –"));
        let is_digest = |text: &str| text.len() == 8 && text.chars().all(|c| c.is_ascii_hexdigit());
        name.zip(file_name.strip_suffix(".ics")).is_some_and(|(name, stem)| {
            let stem =
                stem.rsplit_once('_').filter(|(_, end)| is_digest(end)).map_or(stem, |two| two.0);
            [Self::Team(name), Self::Referee(name)].iter().any(|owner| owner.stem() == stem)
        })
    }

    pub fn calendar_name(self, league: &str) -> String {
        clean(&format!("{} – {league}", self.name()))
    }

    /// A name that is safe on any system, and not among the `taken`, to which it is added.
    pub fn file_name(self, taken: &mut HashSet<String>) -> String {
        let stem = self.stem();
        let mut name = format!("{stem}.ics");
        if stem.ends_with('-') || taken.contains(&name) {
            name = format!("{stem}_{}.ics", &digest(&[self.name()])[..8]);
        }
        taken.insert(name.clone());
        name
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
