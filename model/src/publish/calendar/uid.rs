//! The UID of a game's event: the one that subscribers have for it, or else one made from its id.

use std::collections::{HashMap, HashSet, VecDeque};

use sha2::{Digest, Sha256};

use super::event::{Event, GameId};
use crate::league::League;

/// The UID of a game that has not been published, in the season that begins on `first_day`.
pub(super) fn first_uid(league: &League, first_day: &str, id: &str, game: usize) -> String {
    match parts_of_default(league, id) {
        Some([first, second, meeting]) => {
            uid(&[league.name(), first_day, first, second, &format!("{meeting} {game}")])
        }
        None => uid(&[league.name(), first_day, id, &game.to_string()]),
    }
}

/// The two teams and the meeting of an id such as `Ash/Elm/2`. A name may have a slash of its own.
fn parts_of_default<'a>(league: &League, id: &'a str) -> Option<[&'a str; 3]> {
    let (teams, meeting) = id.rsplit_once('/')?;
    let cuts = teams.match_indices('/').map(|(at, _)| [&teams[..at], &teams[at + 1..]]);
    let strangers = |names: &[&str; 2]| names.map(|name| league.team_named(name).is_none());
    let [first, second] =
        cuts.min_by_key(|names| strangers(names).map(u8::from).iter().sum::<u8>())?;
    Some([first, second, meeting])
}

/// By game, the UIDs that subscribers have.
pub(super) struct Published<'a>(HashMap<GameId, &'a str>);

impl<'a> Published<'a> {
    /// `events` have no UID twice, and the live ones first.
    pub fn new(events: &[&'a Event]) -> Self {
        let named = events.iter().rev().filter_map(|it| Some((it.game.clone()?, it.uid.as_str())));
        Self(named.collect())
    }

    /// Matchday 0.1.0 wrote no ids. Such an event is that of the game with its teams and its round,
    /// or else of one with its teams.
    pub fn adopt(&mut self, events: &[&'a Event], games: &[&Event]) {
        let mut nameless: HashMap<_, VecDeque<_>> = HashMap::new();
        for &event in events.iter().filter(|event| event.game.is_none()) {
            nameless.entry(&event.details.summary).or_default().push_back(event);
        }
        for in_any_round in [false, true] {
            for game in games {
                let Some(id) = game.game.as_ref().filter(|id| !self.0.contains_key(id)) else {
                    continue;
                };
                let Some(alike) = nameless.get_mut(&game.details.summary) else { continue };
                let found =
                    alike.iter().position(|old| in_any_round || old.round() == game.round());
                let found = found.and_then(|at| alike.remove(at));
                self.0.extend(found.map(|old| (id.clone(), old.uid.as_str())));
            }
        }
    }

    /// Gives each event its game's published UID. The others keep clear of those, and of each other's.
    pub fn bequeath<'b>(&self, events: impl Iterator<Item = &'b mut Event>) {
        let mut taken: HashSet<_> = self.0.values().map(|&uid| uid.to_owned()).collect();
        let mut heirs = HashSet::new();
        for event in events {
            let published = event.game.as_ref().and_then(|game| self.0.get(game));
            match published.filter(|&&uid| heirs.insert(uid)) {
                Some(&published) => published.clone_into(&mut event.uid),
                None => {
                    while !taken.insert(event.uid.clone()) {
                        event.uid = uid(&[&event.uid]);
                    }
                }
            }
        }
    }
}

fn uid(parts: &[&str]) -> String {
    digest(parts) + "@matchday"
}

pub(super) fn digest(parts: &[&str]) -> String {
    let hash = Sha256::digest(parts.join("\0"));
    format!(
        "{:032x}",
        hash.iter().take(16).fold(0, |bits: u128, &byte| bits << 8 | u128::from(byte))
    )
}
