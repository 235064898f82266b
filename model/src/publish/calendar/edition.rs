//! One edition of a season's events, set against those that subscribers already have.

use std::collections::{HashMap, HashSet};

use super::event::{Calendar, Event, Revision};
use super::season::Game;
use super::uid::Published;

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
        let mut uids = Published::new(&events);
        uids.adopt(
            &events,
            &Vec::from_iter(earlier_games.iter().chain(&games).map(|it| &it.event)),
        );
        for games in [&mut games, &mut earlier_games] {
            uids.bequeath(games.iter_mut().map(|game| &mut game.event));
        }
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
