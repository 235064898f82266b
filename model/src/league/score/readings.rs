//! Matches whose time, place or names are not what the league gives them.

use super::Scorer;
use super::violations::Violations;
use crate::league::clock::{Booking, Fields, Reading, Timing};
use crate::league::numbering::Played;
use crate::schedule::TeamLoad;

impl Scorer<'_> {
    pub(super) fn slots(&self, found: &mut Violations<'_>) {
        let league = self.league;
        for played in &self.by_cell {
            let fault = match played.reading {
                Reading::NoSlot if league.takes_slots(played.cell.pair()) => {
                    "is in none of its `slots`"
                }
                Reading::NoSlot => "is on no day on which its host plays at home",
                Reading::Unplaced if league.takes_slots(played.cell.pair()) => {
                    "needs a time and a court"
                }
                Reading::Unplaced => "needs a day and a time",
                _ => continue,
            };
            found.add_match(played, &[], |_| {
                format!("{} {fault}", league.booked_words(played.cell, &played.booking))
            });
        }
    }

    pub(super) fn outdated(&self, found: &mut Violations<'_>) {
        let league = self.league;
        for played in self.by_cell.iter().filter(|played| played.reading == Reading::Outdated) {
            let Played { cell, booking, .. } = **played;
            let is_lost = booking.day.is_some_and(|day| league.is_called_off(cell.pair(), day));
            let is_postponed = is_lost || league.calendar.postponed.contains_key(&cell);
            if played.is_over() && !is_postponed {
                continue;
            }
            found.add_match(played, &[], |_| {
                let words = league.booked_words(cell, &booking);
                if is_postponed {
                    return format!("{words} is postponed, and a repair will give it its new day");
                }
                let now = league
                    .keeping(cell, &booking, played.own)
                    .map(|now| format!(", and is now{}", self.whereabouts(played, &now)));
                format!("{words} is out of date{}: repair the schedule", now.unwrap_or_default())
            });
        }
    }

    /// " on 2027-05-01 at 10:00 at Ash Park".
    fn whereabouts(&self, played: &Played<'_>, booking: &Booking) -> String {
        let place = self.league.with_booking(played.written.clone(), booking).place_words();
        self.league.time_words(booking)
            + &if place.is_empty() { place } else { format!(" at {place}") }
    }

    pub(super) fn successions(&self, found: &mut Violations<'_>) {
        let league = self.league;
        for played in &self.by_cell {
            let (written, then) = (played.written, played.booking.position.next_round());
            for (name, holder) in
                [&written.home, &written.away].into_iter().zip(league.names_in(played.cell, then))
            {
                if !league.is_named_for(name, then) {
                    let (home, away, round) = (&written.home, &written.away, written.round);
                    found.add_match(played, &[], |_| {
                        format!("{home} v {away} is in round {round}, when {holder} has the place of {name}")
                    });
                }
            }
        }
    }

    /// One for each kind of doubt, with the first case of it. An edit is a doubt until Matchday has written it back.
    pub(super) fn warnings(&self) -> Vec<String> {
        let (league, mut warnings) = (self.league, Vec::new());
        let mut warn = |cases: usize, first: String| {
            let more = if cases > 1 {
                format!(" (and {} more like it)", cases - 1)
            } else {
                String::new()
            };
            warnings.push(first + &more);
        };
        let is_new = |played: &Played<'_>| {
            played
                .stamp
                .as_ref()
                .is_none_or(|stamp| stamp.typed(played.written).has(Fields::BOOKING | Fields::DRAW))
        };
        let doubts = [
            (
                Reading::Moved,
                "has another round or host than it was written with, so it is taken to be",
            ),
            (Reading::Edited, "has a time or place of its own:"),
        ];
        for (reading, doubt) in doubts {
            let mut cases =
                self.by_cell.iter().filter(|played| played.reading == reading && is_new(played));
            if let Some(played) = cases.next() {
                let words = league.match_words(played.cell);
                warn(
                    1 + cases.count(),
                    format!("{words} {doubt}{}", self.whereabouts(played, &played.booking)),
                );
            }
        }
        let mut on_holidays = self.by_cell.iter().filter(|played| {
            let is_typed = played.reading == Reading::Edited && is_new(played);
            is_typed && played.booking.day.is_some_and(|day| league.is_closed(day))
        });
        if let Some(played) = on_holidays.next() {
            let words = league.booked_words(played.cell, &played.booking);
            warn(1 + on_holidays.count(), format!("{words} is on a holiday, or after the end"));
        }
        let teams = self.team_matches.iter().enumerate().map(|(team, all)| (self.team(team), all));
        let referees =
            self.referee_matches.iter().enumerate().map(|(one, all)| (self.referee(one), all));
        let is_unsure = |two: &&[&Played<'_>]| {
            let [a, b] = [two[0], two[1]].map(|played| &played.booking);
            let is_allowed = |own: &Played<'_>| {
                own.booking.timing == Timing::InTurn
                    || (league.duties_per_round > 1 && own.booking.start.is_none())
            };
            a.day.is_some() && a.day == b.day && two.iter().any(|own| is_allowed(own))
        };
        let mut cases = teams
            .chain(referees)
            .flat_map(|(name, all)| all.windows(2).filter(is_unsure).map(move |two| (name, two)));
        if let Some((name, two)) = cases.next() {
            let ([first, second], day) = (
                [0, 1].map(|at| league.match_words(two[at].cell)),
                two[0].booking.day.unwrap_or_default(),
            );
            warn(
                1 + cases.count(),
                format!("{name} has {first} and {second} on {day}, and a start is not known"),
            );
        }
        warnings
    }

    /// Splits the figures of each place among the teams that had it. Its journey stays with the first.
    pub(super) fn by_name(&self, loads: Vec<TeamLoad>) -> Vec<TeamLoad> {
        if self.league.successor_names.is_empty() {
            return loads;
        }
        let mut split = Vec::new();
        for (place, mut load) in loads.into_iter().enumerate() {
            let first = &self.league.teams[place];
            for holder in first.holders() {
                let is_its = |played: &&Played<'_>| {
                    std::ptr::eq(first.in_round(played.booking.position.next_round()), holder)
                };
                let games = self.team_matches[place].iter().copied().filter(is_its);
                let home = games.clone().filter(|game| game.cell.home == place).count();
                split.push(TeamLoad {
                    name: holder.name.clone(),
                    home,
                    away: games.count() - home,
                    breaks: self
                        .breaks(place)
                        .filter(is_its)
                        .map(|played| played.cell.round + 1)
                        .collect(),
                    km: load.km,
                });
                load.km = load.km.map(|_| 0.into());
            }
        }
        split
    }
}
