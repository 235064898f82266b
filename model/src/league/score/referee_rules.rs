//! The rules about referees.

use std::collections::BTreeMap;

use super::{About, Scorer, Violations};
use crate::league::Venue;
use crate::league::clock::Reading;
use crate::league::numbering::Played;
use crate::league::requirement::{Cell, Day, Range, Spans, has};
use crate::schedule::{Cost, Milli};
use crate::text::words;
use crate::text::words::count;

impl Scorer<'_> {
    pub(super) fn duty_counts(
        &self,
        referees: &[usize],
        groups: &[Vec<usize>],
        venue: Venue,
        limits: (&Spans, Range),
        violations: &mut Violations<'_>,
    ) {
        let lead = match venue {
            Venue::Home => " hosted by",
            Venue::Away => " visited by",
            Venue::Any => " of",
        };
        for &referee in referees {
            for group in groups {
                let counts = |duty: &&Cell| {
                    (venue != Venue::Away && has(group, duty.home))
                        || (venue != Venue::Home && has(group, duty.away))
                };
                let rounds = self.duties[referee].iter().filter(counts).map(|duty| duty.round);
                let teams = if group.len() < self.league.known_teams { &group[..] } else { &[] };
                violations.count(
                    rounds,
                    limits,
                    About { teams, referees: &[referee], rounds: &[] },
                    |matches| {
                        format!(
                            "{} works {}{}",
                            self.referee(referee),
                            count(matches, "match"),
                            self.some_teams(lead, group)
                        )
                    },
                );
            }
        }
    }

    pub(super) fn daily_counts(
        &self,
        referee: usize,
        days: &[Day],
        max: usize,
        violations: &mut Violations<'_>,
    ) {
        let mut by_day: BTreeMap<_, Vec<&Played<'_>>> = BTreeMap::new();
        for &duty in self.referee_matches[referee].iter().filter(|duty| duty.booking.has_own_day) {
            by_day.entry(duty.booking.day.unwrap_or_default()).or_default().push(duty);
        }
        for (day, duties) in by_day {
            // On any other day, too many duties are too many in a round.
            let is_crowded = days.binary_search_by_key(&day, |crowded| crowded.date).is_ok()
                || self.league.calendar.replay_days.contains(&day);
            if !is_crowded && duties.iter().all(|duty| duty.reading != Reading::Edited) {
                continue;
            }
            let rounds: Vec<usize> = duties.iter().map(|duty| duty.cell.round).collect();
            let about = About { referees: &[referee], rounds: &rounds, ..About::default() };
            violations.add(rounds.len().saturating_sub(max), about, || {
                let (name, matches) = (self.referee(referee), count(rounds.len(), "match"));
                format!(
                    "{name} works {matches} on {day}, in {}; the maximum is {max}",
                    words::rounds(&rounds)
                )
            });
        }
    }

    pub(super) fn returns(&self, referee: usize, violations: &mut Violations<'_>) {
        let mut worked: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
        for duty in &self.duties[referee] {
            worked
                .entry([duty.home.min(duty.away), duty.home.max(duty.away)])
                .or_default()
                .push(duty.round);
        }
        for (teams, rounds) in &worked {
            violations.add(rounds.len() - 1, About { teams, referees: &[referee], rounds }, || {
                let (name, a, b) =
                    (self.referee(referee), self.team(teams[0]), self.team(teams[1]));
                format!(
                    "{name} works {} meetings of {a} and {b}, in {}",
                    rounds.len(),
                    words::rounds(rounds)
                )
            });
        }
    }

    pub(super) fn qualified(&self, referee: usize, slack: Milli, violations: &mut Violations<'_>) {
        let Some(quality) = self.league.referees[referee].quality else { return };
        for &duty in &self.duties[referee] {
            if let Some(level) =
                self.league.level(duty.home, duty.away).filter(|level| quality < level - slack)
            {
                violations.add_match(duty, &[referee], |played| {
                    format!(
                        "{}, of quality {}, works {played}, of level {}",
                        self.referee(referee),
                        Cost(quality),
                        Cost(level)
                    )
                });
            }
        }
    }

    /// The referees with the least and the most, each with that load.
    pub(super) fn extremes(
        &self,
        referees: impl Iterator<Item = usize>,
        (travel, role): (bool, Option<usize>),
    ) -> Option<[(usize, usize); 2]> {
        let load = |referee: usize| {
            let each = |duty: &&Played<'_>| {
                if travel { self.league.whole_trip_km(referee, duty.cell.home) as usize } else { 1 }
            };
            (self.duties_in(referee, role).iter().map(each).sum::<usize>(), referee)
        };
        let loads: Vec<_> = referees.map(load).collect();
        Some([*loads.iter().min()?, *loads.iter().max()?])
    }

    pub(super) fn evenness(
        &self,
        referees: &[usize],
        (travel, role): (bool, Option<usize>),
        max: usize,
        violations: &mut Violations<'_>,
    ) {
        let Some([(least, idlest), (most, busiest)]) =
            self.extremes(referees.iter().copied(), (travel, role))
        else {
            return;
        };
        violations.add(
            (most - least).saturating_sub(max),
            About { referees: &[busiest, idlest], ..About::default() },
            || {
                let load = if travel {
                    format!("travels {most} km")
                } else {
                    let role = role.map(|role| format!(" as {}", self.league.roles[role]));
                    format!("works {}{}", count(most, "match"), role.unwrap_or_default())
                };
                format!(
                    "{} {load} and {} {least}; they may differ by {max}",
                    self.referee(busiest),
                    self.referee(idlest)
                )
            },
        );
    }

    pub(super) fn appointment(&self, cell: Cell, referee: usize, violations: &mut Violations<'_>) {
        if !self.find(cell).is_some_and(|played| played.crew.contains(&referee)) {
            violations.add_match(cell, &[referee], |played| {
                format!("{} is appointed to {played}, but does not work it", self.referee(referee))
            });
        }
    }

    pub(super) fn roles(&self, division: usize, violations: &mut Violations<'_>) {
        let league = self.league;
        for played in self
            .matches
            .iter()
            .filter(|m| league.staffing_division(m.cell.home, m.cell.away) == division)
        {
            for (place, &referee) in league.divisions[division].places.iter().zip(&played.crew) {
                if !has(&place.eligible, referee) {
                    violations.add_match(played.cell, &[referee], |played| {
                        format!("{} may not be {} for {played}", self.referee(referee), place.role)
                    });
                }
            }
        }
    }
}
