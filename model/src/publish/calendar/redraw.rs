//! How much of what the clubs have a schedule would undo. Two draws of a league have the same ids,
//! so they are told apart by their rounds, hosts and crews.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::CalendarFile;
use super::event::{Calendar, Event};
use super::season::Season;
use crate::Error;
use crate::instance::Instance;
use crate::league::League;
use crate::rows::fixture::marks::OPEN;
use crate::schedule::{Match, Schedule};
use crate::text::clean;

/// A schedule held against the calendars, or the schedule, that it is to replace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Redraw {
    /// The matches that the clubs have, or the events of this season that are not cancelled.
    pub live: usize,
    /// Those of them that would lose their round or their host.
    pub moved: usize,
    /// Those of them that would lose their round, their host or a referee.
    pub changed: usize,
}

/// A match as far as a draw decides it, in a calendar's words.
struct Drawn {
    teams_and_round: (String, String),
    referees: Vec<String>,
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
        Ok(Self::of(
            live.map(|event| Drawn::of_event(event, season.league)).collect(),
            Drawn::all(instance, schedule),
        ))
    }

    /// The same for an `old` schedule, which needs no dates.
    pub fn between(instance: &Instance, old: &Schedule, new: &Schedule) -> Self {
        Self::of(Drawn::all(instance, old), Drawn::all(instance, new))
    }

    fn of(old: Vec<Drawn>, new: Vec<Drawn>) -> Self {
        let new: HashMap<_, _> =
            new.into_iter().map(|it| (it.teams_and_round, it.referees)).collect();
        let mut redraw = Self { live: old.len(), ..Self::default() };
        for Drawn { teams_and_round, referees } in &old {
            let crew = new.get(teams_and_round);
            let stays = crew.is_some_and(|crew| referees.iter().all(|name| crew.contains(name)));
            redraw.moved += usize::from(crew.is_none());
            redraw.changed += usize::from(!stays);
        }
        redraw
    }

    /// Whether most matches would change, as they do in another draw.
    pub fn is_another_draw(&self) -> bool {
        2 * self.changed > self.live
    }

    /// Whether the new schedule may be the old one with edits: most matches keep round and host.
    pub fn may_be_an_edit(&self) -> bool {
        self.live > 0 && 2 * self.moved <= self.live
    }
}

impl Drawn {
    fn all(instance: &Instance, schedule: &Schedule) -> Vec<Self> {
        let respelt = instance.league().map(|league| league.all_respelt(schedule));
        respelt.as_ref().unwrap_or(schedule).matches().iter().map(Self::of_match).collect()
    }

    fn of_match(played: &Match) -> Self {
        let teams = teams(&played.home, &played.away);
        let referees =
            played.referees.iter().flat_map(|name| name.split("; ")).map(without_role).collect();
        Self { teams_and_round: (teams, played.round.to_string()), referees }
    }

    /// Whoever has been renamed since is known by an alias.
    fn of_event(event: &Event, league: &League) -> Self {
        let team = |name| league.team_named(name).map(|team| team.name.as_str());
        let known = event.sides().find_map(|[home, away]| Some(teams(team(home)?, team(away)?)));
        let referee = |place: &str| {
            let name = without_role(place);
            league
                .referee_names
                .get(&name)
                .map_or(name, |at| without_role(&league.referees[at].name))
        };
        let teams = known.unwrap_or_else(|| event.teams().to_owned());
        let referees = event.crew().filter(|place| !place.ends_with(OPEN)).map(referee).collect();
        Self { teams_and_round: (teams, event.round().to_owned()), referees }
    }
}

fn teams(home: &str, away: &str) -> String {
    clean(&format!("{home} v {away}"))
}

/// A name's own brackets go too, since an event does not tell them from a role's.
fn without_role(place: &str) -> String {
    clean(place.split_once(" (").map_or(place, |(name, _)| name))
}
