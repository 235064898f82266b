//! How much of what subscribers have a schedule would undo.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::CalendarFile;
use super::event::{Calendar, Event, Revision};
use super::season::{Season, crew_of, round_of};
use crate::Error;
use crate::instance::Instance;
use crate::schedule::Schedule;

/// A schedule held against the calendars that it is to replace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Redraw {
    /// The events of this season that subscribers have, and that are not cancelled.
    pub live: usize,
    /// Those of them that would lose their round, their host or a referee.
    pub changed: usize,
}

impl Redraw {
    /// `schedule` may name teams and referees that have left the league.
    pub fn new(
        instance: &Instance,
        schedule: &Schedule,
        published: &[CalendarFile],
    ) -> Result<Self, Error> {
        let season = Season::of(instance)?;
        let calendars = published.iter().filter_map(|file| Calendar::read(&file.text));
        let calendars = Vec::from_iter(calendars.filter(|calendar| season.is_that_of(calendar)));
        let mut seen = HashSet::new();
        let live = calendars.iter().flat_map(|calendar| &calendar.events);
        let live = live.filter(|event| !event.details.is_cancelled && seen.insert(&event.uid));
        let live = Vec::from_iter(live);

        let games = season.earlier_games(schedule, &Revision::default());
        let games: HashMap<_, _> = games.iter().map(|it| (place(&it.event), &it.event)).collect();
        let stays = |old: &Event| {
            let keeps_crew = |new| crew_of(old).all(|name| crew_of(new).any(|kept| kept == name));
            games.get(&place(old)).copied().is_some_and(keeps_crew)
        };
        Ok(Self { live: live.len(), changed: live.iter().filter(|old| !stays(old)).count() })
    }

    /// Whether most events would change, as they do in another draw.
    pub fn is_another_draw(&self) -> bool {
        2 * self.changed > self.live
    }
}

fn place(event: &Event) -> (&str, &str) {
    (&event.details.summary, round_of(event))
}
