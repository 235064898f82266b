//! Where a league no longer fits its old schedule, and the line that says what has happened.

use std::collections::{BTreeSet, HashMap};

use super::replays::today;
use crate::Error;
use crate::league::League;
use crate::league::clock::Reading;
use crate::schedule::{Match, Repair};
use crate::text::words::{self, count};

/// Refuses an entry that names a match or a team which the old schedule does not bear out.
pub(super) fn check(league: &League, repair: &Repair) -> Result<(), Error> {
    let old = &repair.old;
    super::typos::check(league, old)?;
    let mut names = HashMap::new();
    for played in old.matches() {
        let Some(cell) = league.cell(played) else { continue };
        for (place, name) in [(cell.home, &played.home), (cell.away, &played.away)] {
            let name = league.team_named(name).map_or(name, |team| &team.name);
            if let Some(other) =
                names.insert((cell.round, place), name).filter(|&other| other != name)
            {
                let message = format!(
                    "`{other}` and `{name}` both play in round {}, so one cannot replace the other",
                    played.round
                );
                return Err(old.locate(played, Error::invalid(message)));
            }
        }
    }
    let cells = BTreeSet::from_iter(old.matches().iter().filter_map(|played| league.cell(played)));
    let mut entries = league.calendar.postponements.iter();
    let unmet = entries.find(|(meant, _)| {
        !meant.iter().any(|&cell| cells.contains(&cell) || league.is_void(cell))
    });
    unmet.map_or(Ok(()), |(_, error)| Err(error.clone()))
}

/// What the organiser should know of a repair, or could do about one that has no schedule.
pub(super) fn notes(league: &League, repair: &Repair, is_infeasible: bool) -> Vec<String> {
    let upsets = Upsets { league, repair: &repair.carried_over(league) };
    match is_infeasible {
        true => {
            let teams = upsets.gone_teams().or_else(|| upsets.late_entries());
            Vec::from_iter(
                teams.or_else(|| upsets.crowded_replays()).or_else(|| upsets.barred_match()),
            )
        }
        false => [upsets.gone_teams(), upsets.brought_forward(), upsets.edits()]
            .into_iter()
            .flatten()
            .collect(),
    }
}

struct Upsets<'a> {
    league: &'a League,
    repair: &'a Repair,
}

impl Upsets<'_> {
    fn old(&self) -> &[Match] {
        self.repair.old.matches()
    }

    fn new_teams(&self) -> Vec<String> {
        let names = self.old().iter().flat_map(|old| [&old.home, &old.away]);
        let known = BTreeSet::from_iter(names.filter_map(|name| self.league.place_of(name)));
        let is_new = |team: &usize| !known.contains(team) && !self.league.withdrawn.contains(team);
        self.league.team_list(&Vec::from_iter((0..self.league.known_teams).filter(is_new)))
    }

    fn gone_teams(&self) -> Option<String> {
        let played = self.repair.rounds();
        let past = self.old().iter().filter(|old| old.round <= played);
        let names = past.flat_map(|old| [&old.home, &old.away]);
        let gone = BTreeSet::from_iter(names.filter(|name| self.league.team_named(name).is_none()));
        let team = gone.first()?;
        Some(match self.new_teams().first() {
            Some(new) => format!(
                "{team} has played, but is not in the league, and {new} is new. If one replaces the other, write:\n  \
                 withdrawn = [{{ team = {team:?}, after = {played}, replaced-by = {new:?} }}]"
            ),
            None => format!(
                "The league no longer has {}, so those played matches are left out. To keep them, put the team back and write:\n  \
                 withdrawn = [{{ team = {team:?}, after = {played} }}]",
                words::list(&gone)
            ),
        })
    }

    fn late_entries(&self) -> Option<String> {
        let new =
            Some(self.new_teams()).filter(|new| self.repair.rounds() > 0 && !new.is_empty())?;
        Some(format!(
            "The old schedule has no match for {}. A late entry needs rounds to catch up in: try \
             `spare-rounds` and order = \"free\" {}.",
            words::list(&new),
            self.league.section("season")
        ))
    }

    /// Of a team that has more postponed matches than free days for them, if there is one.
    fn crowded_replays(&self) -> Option<String> {
        let (league, today) = (self.league, today(self.league, self.repair));
        let waits = |old: &&Match| {
            league.is_postponed(old) && league.booking_of(old).is_some_and(|own| !own.is_postponed)
        };
        let of_team = |team: &str| {
            let its = self.old().iter().filter(|old| old.home == team || old.away == team);
            let (waiting, booked): (Vec<&Match>, Vec<_>) = its.partition(waits);
            let cells = waiting.iter().filter_map(|old| league.cell(old));
            let slots = cells.flat_map(|cell| {
                let is_agreed = league.calendar.postponed[&cell].is_some();
                league.bookings(cell).into_iter().filter(move |slot| is_agreed || slot.day > today)
            });
            let mut free = BTreeSet::from_iter(slots.map(|slot| league.session(&slot)));
            let is_in_the_way = |old: &&Match| {
                league.booking_of(old).is_some_and(|own| free.remove(&league.session(&own)))
            };
            let taken = Vec::from_iter(booked.into_iter().filter(is_in_the_way).map(in_words));
            (free.len() < waiting.len()).then(|| {
                let (matches, days) =
                    (words::list(waiting.into_iter().map(in_words)), count(free.len(), "free day"));
                let why = if taken.is_empty() {
                    String::new()
                } else {
                    format!(", beside {}", words::list(&taken))
                };
                format!("{team} has {days} for {matches}{why}.")
            })
        };
        self.old().iter().any(|old| waits(&old)).then(|| {
            let need =
                "A postponed match needs a day on which its teams, its ground and a crew are free.";
            let fault = league.teams().find_map(of_team).unwrap_or_else(|| need.into());
            format!(
                "{fault}\nAdd a `reserve` day {}, or give the match another `to`.",
                league.section("dates")
            )
        })
    }

    /// Of the first match to come that a closure, a team's absence or a ban now stands against.
    fn barred_match(&self) -> Option<String> {
        let score = self.league.score(&self.repair.old).ok()?;
        let bars = score.broken().filter(|rule| ["unavailable", "matches"].contains(&&*rule.kind));
        let mut breaches =
            bars.flat_map(|rule| &rule.breaches).filter(|one| one.referees.is_empty());
        let which = breaches.find_map(|breach| match (&breach.rounds[..], &breach.teams[..]) {
            (&[round], _) if round <= self.repair.rounds() => None,
            ([round], []) => Some(format!("round = {round}")),
            ([round], [home, away]) => {
                Some(format!("round = {round}, home = {home:?}, away = {away:?}"))
            }
            _ => None,
        })?;
        Some(format!(
            "To play on another day and move nothing else, write a line such as:\n  \
             postponed = [{{ {which}, to = \"YYYY-MM-DD\" }}]"
        ))
    }

    fn brought_forward(&self) -> Option<String> {
        self.old().iter().find_map(|old| {
            let (to, _) = (*self.league.calendar.postponed.get(&self.league.cell(old)?)?)?;
            let was = self.league.date_of(old).filter(|&was| to < was)?;
            Some(format!(
                "{} is brought forward from {was} to {to}: see that its `to` is right.",
                in_words(old)
            ))
        })
    }

    fn edits(&self) -> Option<String> {
        let matches = self.league.numbered(&self.repair.old).ok()?;
        let mut edited = matches
            .iter()
            .filter(|one| one.reading == Reading::Edited && self.repair.is_open(one.written));
        let first = in_words(edited.next()?.written);
        let others =
            Some(edited.count()).filter(|&more| more > 0).map(|more| format!(" (and {more} more)"));
        Some(format!(
            "{first}{} has a time or place that the league does not give it, which is kept as an edit.\n\
             If it is the league that has changed, repair with --drop-edits.",
            others.unwrap_or_default()
        ))
    }
}

fn in_words(played: &Match) -> String {
    format!("{} v {} in round {}", played.home, played.away, played.round)
}
