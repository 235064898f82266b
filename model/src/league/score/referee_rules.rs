//! The rules about who works which matches, and how many.

use std::collections::{BTreeMap, BTreeSet};

use super::Scorer;
use super::breach::{About, Reach};
use super::violations::Violations;
use crate::league::numbering::Played;
use crate::league::requirement::{Cell, Limit, Range, Subject, has};
use crate::league::selection::Selection;
use crate::schedule::{Cost, Milli};
use crate::text::words::{self, count};

/// A breach that a repair may excuse, where the past leaves it no choice.
fn of_referees(referees: &[usize]) -> About<'_> {
    About { referees, subject: Some(Subject::Everybody), ..About::default() }
}

impl<'a> Scorer<'a> {
    fn selected_duties(
        &self,
        referee: usize,
        matches: &Selection,
    ) -> impl Iterator<Item = &'a Played<'a>> {
        let is_all = matches.is_all(self.league);
        let duties = self.duties_in(referee, matches.by.role);
        duties.filter(move |played| {
            is_all || matches.has(self.league, played.cell.pair(), &played.booking)
        })
    }

    pub(super) fn returns(&self, referee: usize, matches: &Selection, found: &mut Violations<'_>) {
        let mut worked: BTreeMap<[usize; 2], Vec<&Played<'_>>> = BTreeMap::new();
        for duty in self.selected_duties(referee, matches) {
            let Cell { home, away, .. } = duty.cell;
            worked.entry([home.min(away), home.max(away)]).or_default().push(duty);
        }
        for (teams, matches) in worked.iter().filter(|own| own.1.len() > 1) {
            let rounds = &Vec::from_iter(matches.iter().map(|played| played.cell.round));
            found.add(
                rounds.len() - 1,
                About { teams, rounds, matches, ..of_referees(&[referee]) },
                || {
                    let (name, a, b) =
                        (self.referee(referee), self.team(teams[0]), self.team(teams[1]));
                    format!(
                        "{name} works {} meetings of {a} and {b}, in {}",
                        rounds.len(),
                        words::rounds(rounds)
                    )
                },
            );
        }
    }

    pub(super) fn qualified(
        &self,
        referee: usize,
        matches: &Selection,
        slack: Milli,
        found: &mut Violations<'_>,
    ) {
        let Some(quality) = self.league.referees[referee].quality else { return };
        for duty in self.selected_duties(referee, matches) {
            if let Some(level) = self
                .league
                .level(duty.cell.home, duty.cell.away)
                .filter(|level| quality < level - slack)
            {
                found.add_match(duty, &[referee], |played| {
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
        (matches, travel): (&Selection, bool),
    ) -> Option<[(usize, usize); 2]> {
        let league = self.league;
        let load = |referee: usize| {
            let km = |duty: &Played<'_>| {
                league.whole_trip_km(referee, league.site(duty.cell.home, &duty.booking)) as usize
            };
            (
                self.selected_duties(referee, matches)
                    .map(|duty| if travel { km(duty) } else { 1 })
                    .sum::<usize>(),
                referee,
            )
        };
        let loads: Vec<_> = referees.map(load).collect();
        Some([*loads.iter().min()?, *loads.iter().max()?])
    }

    pub(super) fn evenness(
        &self,
        referees: &[usize],
        (matches, travel): (&Selection, bool),
        max: usize,
        found: &mut Violations<'_>,
    ) {
        let league = self.league;
        let Some([(least, idlest), (most, busiest)]) =
            self.extremes(referees.iter().copied(), (matches, travel))
        else {
            return;
        };
        let trips = (0..league.teams.len())
            .filter(|_| travel)
            .map(|host| league.whole_trip_km(idlest, host) as u64);
        let reach = Some(Reach { each: trips.max().unwrap_or(1), ..Reach::SEASON });
        found.add(
            (most - least).saturating_sub(max),
            About { reach, ..of_referees(&[busiest, idlest]) },
            || {
                let role = matches
                    .by
                    .role
                    .map(|role| format!(" as {}", league.roles[role]))
                    .unwrap_or_default();
                let load = if travel {
                    format!("travels {most} km")
                } else {
                    format!("works {}{role}", count(most, "match"))
                };
                format!(
                    "{} {load} and {} {least}; they may differ by {max}",
                    self.referee(busiest),
                    self.referee(idlest)
                )
            },
        );
    }

    pub(super) fn partners(
        &self,
        referees: [usize; 2],
        apart: bool,
        range: Range,
        found: &mut Violations<'_>,
    ) {
        let [a, b] = referees.map(|referee| &self.referee_matches[referee]);
        let together = a.iter().filter(|played| played.crew.contains(&referees[1])).count();
        let matches =
            if apart { (a.len() + b.len()).saturating_sub(2 * together) } else { together };
        let (units, limit) = range.breach(matches);
        let reach = matches!(limit, Limit::Minimum(_)).then_some(Reach::SEASON);
        found.add(units, About { reach, ..of_referees(&referees) }, || {
            let ([a, b], matches) =
                (referees.map(|referee| self.referee(referee)), count(matches, "match"));
            if apart {
                format!("{a} and {b} work {matches} apart")
            } else {
                format!("{a} and {b} work {matches} together; {limit}")
            }
        });
    }

    pub(super) fn rounds_off(
        &self,
        referee: usize,
        role: Option<usize>,
        off: usize,
        found: &mut Violations<'_>,
    ) {
        let rounds = |role| {
            BTreeSet::from_iter(
                self.duties_in(referee, role).map(|played| played.booking.position.last_round()),
            )
        };
        let worked = rounds(None);
        for first in rounds(role) {
            for &second in worked.range(first + 1..=first + off) {
                found.add(1, About { rounds: &[first, second], ..of_referees(&[referee]) }, || {
                    let role = role
                        .map(|role| format!(" as {}", self.league.roles[role]))
                        .unwrap_or_default();
                    format!(
                        "{} works{role} in round {}, and again in round {}",
                        self.referee(referee),
                        first + 1,
                        second + 1
                    )
                });
            }
        }
    }

    pub(super) fn cast(&self, cell: Cell, referee: usize, role: usize, found: &mut Violations<'_>) {
        if let Some(played) = self
            .find(cell)
            .filter(|it| it.crew.contains(&referee) && !self.holds(it, referee, role))
        {
            found.add_match(played, &[referee], |played| {
                format!(
                    "{} is appointed {} for {played}, but has another role",
                    self.referee(referee),
                    self.league.roles[role]
                )
            });
        }
    }

    pub(super) fn roles(&self, division: usize, found: &mut Violations<'_>) {
        let (league, places) = (self.league, &self.league.divisions[division].places);
        for played in self
            .by_cell
            .iter()
            .filter(|it| league.staffing_division(it.cell.home, it.cell.away) == division)
        {
            for (referee, place) in
                played.places().filter_map(|(referee, place)| Some((referee, places.get(place)?)))
            {
                if !has(&place.eligible, referee) {
                    found.add_match(played, &[referee], |played| {
                        format!("{} may not be {} for {played}", self.referee(referee), place.role)
                    });
                }
            }
        }
    }
}
