//! Nobody, and no court, is in two places at once.

use std::collections::BTreeMap;

use super::{About, Scorer, Violations};
use crate::league::clock::Reading;
use crate::league::numbering::Played;
use crate::text::words::count;

type Two<'a> = [&'a Played<'a>; 2];

impl<'a> Scorer<'a> {
    /// Successive ones of these matches that overlap, or are known to be at the same time.
    fn overlaps(&self, matches: &[&'a Played<'a>]) -> Vec<Two<'a>> {
        let (series, minutes) = (self.league.series, self.league.calendar.minutes as i64);
        let (mut starts, mut sittings, mut found) = (Vec::new(), BTreeMap::new(), Vec::new());
        let lacks_a_start = matches.iter().any(|played| played.booking.known_start().is_none());
        for (position, played) in matches.iter().enumerate() {
            played.booking.starts(series).for_each(|start| starts.push((start, position)));
            let sitting = if lacks_a_start { self.league.sitting(&played.booking) } else { None };
            let earlier = sitting.and_then(|sitting| sittings.insert(sitting, position));
            found.extend(earlier.map(|earlier| (earlier, position)));
        }
        starts.sort_unstable();
        let close = starts.windows(2).filter(|two| two[1].0 - two[0].0 < minutes);
        found.extend(close.map(|two| (two[0].1.min(two[1].1), two[0].1.max(two[1].1))));
        found.sort_unstable();
        found.dedup();
        found
            .into_iter()
            .filter(|two| two.0 != two.1)
            .map(|(a, b)| [matches[a], matches[b]])
            .collect()
    }

    fn add_two(
        &self,
        violations: &mut Violations<'_>,
        two: Two<'_>,
        referees: &[usize],
        lead: &str,
    ) {
        let [a, b] = two.map(|played| played.cell);
        let rounds = if a.round == b.round { &[a.round][..] } else { &[a.round, b.round] };
        violations.add(
            1,
            About { teams: &[a.home, a.away, b.home, b.away], referees, rounds },
            || {
                let [first, second] =
                    two.map(|played| self.league.booked_words(played.cell, &played.booking));
                format!("{lead}: {first}, and {second}")
            },
        );
    }

    /// What being in a round only once already rules out is left to that.
    pub(super) fn two_places(&self, violations: &mut Violations<'_>) {
        let league = self.league;
        if league.timetable.is_none()
            && self.matches.iter().all(|played| played.reading != Reading::Edited)
        {
            return;
        }
        let minutes = count(league.calendar.minutes, "minute");
        let lead =
            |name: &str| format!("{name} is in two matches at once, as each lasts {minutes}");
        let in_two_rounds = |two: &Two<'_>| two[0].cell.round != two[1].cell.round;
        for (team, matches) in self.team_matches.iter().enumerate() {
            for two in self.overlaps(matches).into_iter().filter(in_two_rounds) {
                self.add_two(violations, two, &[], &lead(self.team(team)));
            }
        }
        for (referee, matches) in self.referee_matches.iter().enumerate() {
            for two in self.overlaps(matches) {
                if league.duties_with_replays > 1 || in_two_rounds(&two) {
                    self.add_two(violations, two, &[referee], &lead(self.referee(referee)));
                }
            }
        }
        self.courts(violations);
        for (&ground, &room) in &league.calendar.capacities {
            self.capacity(ground, None, room, violations);
        }
    }

    fn courts(&self, violations: &mut Violations<'_>) {
        let mut by_court: BTreeMap<_, Vec<&Played<'_>>> = BTreeMap::new();
        for &played in self.matches.iter().filter(|played| played.reading != Reading::Unplaced) {
            played
                .booking
                .surface()
                .inspect(|&court| by_court.entry(court).or_default().push(played));
        }
        for matches in by_court.values() {
            let (mut clashes, mut untimed) = (self.overlaps(matches), BTreeMap::new());
            for &played in matches.iter().filter(|played| played.booking.start.is_none()) {
                let earlier = untimed.insert(self.league.session(&played.booking), played);
                let is_new =
                    |earlier: &&Played<'_>| !(earlier.booking.is_slot && played.booking.is_slot);
                clashes.extend(earlier.filter(is_new).map(|earlier| [earlier, played]));
            }
            for two in clashes {
                let court =
                    self.league.with_booking(two[0].written.clone(), &two[0].booking).place_words();
                self.add_two(violations, two, &[], &format!("{court} has two matches at once"));
            }
        }
    }

    /// `tenants` if the league lists this among its requirements.
    pub(super) fn capacity(
        &self,
        ground: usize,
        tenants: Option<&[usize]>,
        room: usize,
        violations: &mut Violations<'_>,
    ) {
        let league = self.league;
        let Some(staged) = self.staged.get(&ground) else { return };
        let mut by_day: BTreeMap<_, Vec<&Played<'_>>> = BTreeMap::new();
        for &played in staged.iter().filter(|played| played.booking.surface().is_none()) {
            by_day.entry(league.staging(&played.booking)).or_default().push(played);
        }
        for matches in by_day.into_values().filter(|matches| matches.len() > room) {
            let (round, day) = (matches[0].cell.round, matches[0].booking.counted.0);
            let is_plain = |played: &&Played<'_>| played.reading != Reading::Edited;
            let tenants = tenants.filter(|_| !league.uses_clock && matches.iter().all(is_plain));
            // A match that is in its round twice is a fault of another kind.
            if tenants.is_none() && !league.uses_clock && matches.iter().all(is_plain) {
                continue;
            }
            let tenants = tenants.filter(|_| !matches.iter().any(|one| one.booking.is_postponed));
            let hosts: Vec<usize> = matches.iter().map(|played| played.cell.home).collect();
            let teams = tenants
                .map_or(&hosts[..], |all| if all.len() < league.teams.len() { all } else { &[] });
            violations.add(
                matches.len() - room,
                About { teams, rounds: &[round], ..About::default() },
                || {
                    let found = count(matches.len(), "match");
                    let found =
                        match (tenants, league.calendar.grounds.name(ground).unwrap_or_default()) {
                            (Some(tenants), _) => found + &self.some_teams(" hosted by", tenants),
                            (None, name) => {
                                let day = day.map(|day| format!(" on {day}")).unwrap_or_default();
                                format!("{name} has {found}{day}")
                            }
                        };
                    format!("{found} in round {}; the maximum is {room}", round + 1)
                },
            );
        }
    }

    pub(super) fn slots(&self, violations: &mut Violations<'_>) {
        let postponed = &self.league.calendar.postponed;
        for played in self.matches.iter().filter(|played| !postponed.contains_key(&played.cell)) {
            let fault = match played.reading {
                Reading::NoSlot => "is in none of its `slots`",
                Reading::Unplaced => "needs a time and a court",
                _ => continue,
            };
            violations.add_match(played.cell, &[], |_| {
                format!("{} {fault}", self.league.booked_words(played.cell, &played.booking))
            });
        }
    }

    pub(super) fn player(&self, referee: usize, team: usize, violations: &mut Violations<'_>) {
        let (name, duties) = (self.referee(referee), &self.referee_matches[referee]);
        let is_own = |played: &&Played<'_>| played.cell.home == team || played.cell.away == team;
        for played in duties.iter().copied().filter(is_own) {
            violations.add_match(played.cell, &[referee], |played| {
                format!("{name} works {played}, a match of their own")
            });
        }
        let mut all: Vec<&Played<'_>> =
            duties.iter().copied().filter(|duty| !is_own(duty)).collect();
        all.extend(&self.team_matches[team]);
        let mut clashes = self.overlaps(&all);
        clashes.retain(|two| two.iter().all(|played| played.booking.known_start().is_some()));
        let mut by_day: BTreeMap<_, Vec<&Played<'_>>> = BTreeMap::new();
        for played in all {
            by_day.entry(self.league.session(&played.booking)).or_default().push(played);
        }
        for day in by_day.values() {
            let unknown =
                |two: &&[&Played<'_>]| two.iter().any(|one| one.booking.known_start().is_none());
            clashes.extend(day.windows(2).filter(unknown).map(|two| [two[0], two[1]]));
        }
        for two in clashes {
            self.add_two(
                violations,
                two,
                &[referee],
                &format!("{name}, of {}, cannot have both", self.team(team)),
            );
        }
    }

    /// One for each kind of doubt, with the first case of it.
    pub(super) fn warnings(&self) -> Vec<String> {
        let league = self.league;
        let mut warnings = Vec::new();
        let mut warn = |cases: usize, first: String| {
            let more = if cases > 1 {
                format!(" (and {} more like it)", cases - 1)
            } else {
                String::new()
            };
            warnings.push(first + &more);
        };
        let doubts = [
            (
                Reading::Stale,
                "is written with the time or place that it would have in another round or at the other host, so it is taken to be",
            ),
            (Reading::Edited, "has a time or place of its own:"),
        ];
        for (reading, doubt) in doubts {
            let mut cases = self.matches.iter().filter(|played| played.reading == reading);
            if let Some(played) = cases.next() {
                let booked = league.with_booking(played.written.clone(), &played.booking);
                let (when, place) = (league.time_words(&played.booking), booked.place_words());
                let place = if place.is_empty() { place } else { format!(" at {place}") };
                warn(
                    1 + cases.count(),
                    format!("{} {doubt}{when}{place}", league.match_words(played.cell)),
                );
            }
        }
        let mut orphans = self.matches.iter().filter(|played| self.outlasts_a_team(played));
        if let Some(played) = orphans.next() {
            let words = league.booked_words(played.cell, &played.booking);
            warn(
                1 + orphans.count(),
                format!("{words} is postponed until after one of its teams has withdrawn"),
            );
        }
        let teams = self.team_matches.iter().enumerate().map(|(team, all)| (self.team(team), all));
        let referees = self
            .referee_matches
            .iter()
            .enumerate()
            .map(|(referee, all)| (self.referee(referee), all));
        let lacks_a_start = |played: &&Played<'_>| {
            played.booking.day.is_some() && played.booking.known_start().is_none()
        };
        let people = teams.chain(referees).filter(|(_, all)| all.iter().any(lacks_a_start));
        let mut cases = people.flat_map(|(name, all)| unsure(all).map(move |two| (name, two)));
        if let Some((name, two)) = cases.next() {
            let [first, second] = two.map(|played| league.match_words(played.cell));
            let day = two[0].booking.day.unwrap_or_default();
            warn(
                1 + cases.count(),
                format!("{name} has {first} and {second} on {day}, and a start is not known"),
            );
        }
        warnings
    }
}

/// Successive ones of these matches that share a day, where a start is not known.
fn unsure<'a>(matches: &[&'a Played<'a>]) -> impl Iterator<Item = Two<'a>> {
    let mut last = BTreeMap::new();
    matches.iter().filter_map(move |&played| {
        let two = [last.insert(played.booking.day?, played)?, played];
        two.iter().any(|one| one.booking.known_start().is_none()).then_some(two)
    })
}
