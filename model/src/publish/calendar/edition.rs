//! One edition of a season's events, set against those that subscribers already have.

use std::collections::{HashMap, HashSet, VecDeque};

use super::event::{Calendar, Event, Revision};
use super::season::{Game, round_of, uid};

pub(super) struct Edition {
    pub games: Vec<Game>,
    /// Those of the schedule that is replaced.
    pub earlier_games: Vec<Game>,
    /// By UID, the latest that is known of each event.
    known: HashMap<String, Event>,
    now: Revision,
}

impl Edition {
    /// Where the `published` calendars disagree about an event, the first that has it live is believed.
    pub fn new(
        mut games: Vec<Game>,
        mut earlier_games: Vec<Game>,
        published: &[&Calendar],
        now: &Revision,
    ) -> Self {
        let mut events = Vec::from_iter(published.iter().flat_map(|calendar| &calendar.events));
        events.sort_by_key(|event| event.details.is_cancelled);
        let mut seen = HashSet::new();
        events.retain(|event| seen.insert(&event.uid));
        inherit_uids(&mut games, &Vec::from_iter(earlier_games.iter().map(|game| &game.event)));
        inherit_uids(&mut games, &events);
        inherit_uids(&mut earlier_games, &events);
        let known = earlier_games.iter().map(|game| &game.event).chain(events);
        let known = known.map(|event| (event.uid.clone(), event.clone())).collect();
        Self { games, earlier_games, known, now: now.clone() }
    }

    /// One calendar's events: those that it has, then as cancelled any other that it once had.
    pub fn events(
        &self,
        games: &[&Game],
        earlier_games: &[&Game],
        published: Option<&Calendar>,
    ) -> Vec<Event> {
        let published = published.map_or(&[][..], |calendar| &calendar.events);
        let own: HashMap<_, _> = published.iter().map(|event| (&event.uid, event)).collect();
        let mut seen: HashSet<_> = games.iter().map(|game| &game.event.uid).collect();
        let once = published.iter().chain(earlier_games.iter().map(|game| &game.event));
        let cancelled = once.filter(|event| seen.insert(&event.uid)).map(Event::cancelled);
        let revised =
            |event: Event| match own.get(&event.uid).copied().or(self.known.get(&event.uid)) {
                Some(earlier) => event.following(earlier, &self.now),
                None => event,
            };
        games.iter().map(|game| game.event.clone()).chain(cancelled).map(revised).collect()
    }
}

/// What a game and an earlier event have in common if they are one match.
#[derive(Clone, Copy)]
enum Likeness {
    HostAndRound,
    Uid,
    Round,
    Host,
    Teams,
}

impl Likeness {
    const CLOSEST_FIRST: [Self; 5] =
        [Self::HostAndRound, Self::Uid, Self::Round, Self::Host, Self::Teams];

    fn key<'a>(self, event: &'a Event, summary: &'a str) -> (&'a str, &'a str) {
        match self {
            Self::Uid => (&event.uid, ""),
            Self::HostAndRound | Self::Round => (summary, round_of(event)),
            Self::Host | Self::Teams => (summary, ""),
        }
    }

    fn key_of_game(self, game: &Game) -> (&str, &str) {
        let is_turned = matches!(self, Self::Round | Self::Teams);
        self.key(&game.event, if is_turned { &game.turned } else { &game.event.details.summary })
    }

    /// A cancelled event comes back only as itself, and never takes the place of one that moved.
    fn admits(self, event: &Event) -> bool {
        !event.details.is_cancelled || matches!(self, Self::Uid | Self::Host)
    }
}

/// Gives each game the UID that its match had among `earlier`. That differs from its own after an
/// edit in a spreadsheet or a change of the season's start.
fn inherit_uids(games: &mut [Game], earlier: &[&Event]) {
    let (mut heirs, mut taken) = (Vec::from_iter(games), HashSet::new());
    for likeness in Likeness::CLOSEST_FIRST {
        let mut free: HashMap<_, VecDeque<&String>> = HashMap::new();
        for &event in earlier.iter().filter(|e| likeness.admits(e) && !taken.contains(&e.uid)) {
            free.entry(likeness.key(event, &event.details.summary))
                .or_default()
                .push_back(&event.uid);
        }
        let found: Vec<_> = heirs
            .iter()
            .map(|game| free.get_mut(&likeness.key_of_game(game))?.pop_front().cloned())
            .collect();
        let mut found = found.into_iter();
        heirs.retain_mut(|game| {
            let Some(uid) = found.next().flatten() else { return true };
            taken.insert(uid.clone());
            game.event.uid = uid;
            false
        });
    }
    for game in heirs {
        while !taken.insert(game.event.uid.clone()) {
            game.event.uid = uid(&[&game.event.uid]);
        }
    }
}
