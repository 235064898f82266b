//! Nobody, and no court or ground, is in two places at once.

use std::collections::BTreeMap;

use super::Scorer;
use super::breach::About;
use super::violations::Violations;
use crate::league::clock::{Booking, DAY, Reading, Timing};
use crate::league::numbering::Played;
use crate::text::words::{self, count};

type Two<'a> = [&'a Played<'a>; 2];

fn by_key<'a, K: Ord>(
    matches: impl IntoIterator<Item = &'a Played<'a>>,
    key: impl Fn(&Booking) -> K,
) -> BTreeMap<K, Vec<&'a Played<'a>>> {
    let mut groups: BTreeMap<K, Vec<_>> = BTreeMap::new();
    matches
        .into_iter()
        .for_each(|played| groups.entry(key(&played.booking)).or_default().push(played));
    groups
}

impl<'a> Scorer<'a> {
    /// Each of these matches that clashes with an earlier one, after that one.
    fn clashing(
        &self,
        matches: &[&'a Played<'a>],
        clash: impl Fn(&Booking, &Booking) -> bool,
    ) -> Vec<Two<'a>> {
        let dated = matches.iter().filter(|played| played.booking.is_arranged());
        let mut dated = Vec::from_iter(dated.map(|&played| (played.booking.day_number(), played)));
        dated.sort_by_key(|own| own.0);
        let longest = dated.iter().map(|own| own.1.booking.minutes).max().unwrap_or(0);
        let days = self.league.series as i64 + longest / DAY;
        let with_earlier = |(at, &(day, played)): (usize, &(i64, &'a Played<'a>))| {
            let mut near = dated[..at].iter().rev().take_while(|earlier| day - earlier.0 <= days);
            Some([near.find(|earlier| clash(&earlier.1.booking, &played.booking))?.1, played])
        };
        dated.iter().enumerate().filter_map(with_earlier).collect()
    }

    fn overlap(&self, a: &Booking, b: &Booking) -> bool {
        a.known_start().and(b.known_start()).is_some() && a.is_near(b, 0, self.league.series)
    }

    fn share_a_day(&self, a: &Booking, b: &Booking) -> bool {
        (a.day_number() - b.day_number()).abs() < self.league.series as i64
    }

    /// Whether one referee cannot have both.
    pub(super) fn are_at_once(&self, a: &Booking, b: &Booking) -> bool {
        self.overlap(a, b) || a.sits_with(b)
    }

    /// For each day that some of these fill, having no start: those, with the most others that are at one time.
    fn unsure_days(&self, matches: &[&'a Played<'a>]) -> Vec<Vec<&'a Played<'a>>> {
        let mut days: BTreeMap<i64, Vec<&Played<'_>>> = BTreeMap::new();
        for &played in matches {
            played
                .booking
                .days(self.league.series)
                .for_each(|day| days.entry(day).or_default().push(played));
        }
        let crowd = |day: Vec<&'a Played<'a>>| {
            let (full, others): (Vec<_>, Vec<_>) =
                day.into_iter().partition(|it| it.booking.timing == Timing::AllDay);
            let hours = by_key(others, |booking| booking.known_start().ok_or(booking.position))
                .into_values();
            let crowd = |hour: Vec<&'a Played<'a>>| [&full[..], &hour].concat();
            Vec::from_iter(hours.chain([Vec::new()]).filter(|_| !full.is_empty()).map(crowd))
        };
        days.into_values().filter(|day| day.len() > 1).flat_map(crowd).collect()
    }

    fn at_once(&self, name: &str, two: Two<'_>, referees: &[usize], found: &mut Violations<'_>) {
        found.add_two(1, two, referees, |[first, second]| {
            let [a, b] = two.map(|played| &played.booking);
            let lead = match a.minutes == b.minutes {
                _ if !self.are_at_once(a, b) => "has two matches on one day".into(),
                true => format!(
                    "is in two matches at once, as each lasts {}",
                    count(a.minutes as usize, "minute")
                ),
                false => format!(
                    "is in two matches at once, as they last {} and {} minutes",
                    a.minutes, b.minutes
                ),
            };
            format!("{name} {lead}: {first}, and {second}")
        });
    }

    /// Two matches in one round are reported by the checks on rounds, so they are skipped here.
    pub(super) fn two_places(&self, found: &mut Violations<'_>) {
        let league = self.league;
        for (team, matches) in self.team_matches.iter().enumerate() {
            let clash = |a: &Booking, b: &Booking| {
                let is_taken =
                    a.takes_the_day() || b.takes_the_day() || league.are_out_of_turn(a, b);
                let is_taken = is_taken && self.share_a_day(a, b);
                a.round != b.round && (is_taken || self.overlap(a, b))
            };
            self.clashing(matches, clash)
                .into_iter()
                .for_each(|two| self.at_once(self.team(team), two, &[], found));
        }
        for (referee, matches) in self.referee_matches.iter().enumerate() {
            let is_new = |a: &Booking, b: &Booking| {
                league.most_duties != Some(1) || league.session(a) != league.session(b)
            };
            for two in self.clashing(matches, |a, b| is_new(a, b) && self.are_at_once(a, b)) {
                self.at_once(self.referee(referee), two, &[referee], found);
            }
            for day in self.unsure_days(matches) {
                if day
                    .iter()
                    .any(|other| league.session(&other.booking) != league.session(&day[0].booking))
                {
                    self.overworked(referee, &day, found);
                }
            }
        }
        self.courts(found);
        for (&ground, &room) in &league.calendar.capacities {
            self.capacity(ground, None, room, found);
        }
    }

    pub(super) fn double_bookings(&self, found: &mut Violations<'_>) {
        for (referee, duties) in self.referee_matches.iter().enumerate() {
            for session in
                by_key(duties.iter().copied(), |booking| self.league.session(booking)).into_values()
            {
                self.overworked(referee, &session, found);
            }
        }
    }

    fn overworked(&self, referee: usize, matches: &[&Played<'_>], found: &mut Violations<'_>) {
        let over = self.league.most_duties.and_then(|most| matches.len().checked_sub(most));
        let Some(units) = over.filter(|&units| units > 0) else {
            return;
        };
        let (first, mut rounds) =
            (&matches[0].booking, Vec::from_iter(matches.iter().map(|played| played.cell.round)));
        rounds.dedup();
        found.add(
            units,
            About { referees: &[referee], rounds: &rounds, matches, ..About::default() },
            || {
                let is_a_round =
                    matches.iter().all(|played| played.booking.position == first.position);
                let when = match first.position.round().filter(|_| is_a_round) {
                    Some(round) => format!("in round {}", round + 1),
                    None => format!("on {}", first.day.unwrap_or_default()),
                };
                let list = words::list(matches.iter().map(|it| {
                    format!("{} v {}", self.team(it.cell.home), self.team(it.cell.away))
                }));
                format!(
                    "double booking: {} has {} matches {when}: {list}",
                    self.referee(referee),
                    matches.len()
                )
            },
        );
    }

    fn courts(&self, found: &mut Violations<'_>) {
        let league = self.league;
        let placed = || {
            self.matches
                .iter()
                .copied()
                .filter(|it| it.reading != Reading::Unplaced && it.booking.is_arranged())
        };
        let clash = |a: &Booking, b: &Booking| {
            self.overlap(a, b) || (a.position, a.day, a.start) == (b.position, b.day, b.start)
        };
        for matches in
            by_key(placed().filter(|it| it.booking.surface().is_some()), Booking::surface)
                .into_values()
        {
            for two in self.clashing(&matches, clash) {
                let court =
                    league.with_booking(two[0].written.clone(), &two[0].booking).place_words();
                found.add_two(1, two, &[], |[first, second]| {
                    format!("{court} has two matches at once: {first}, and {second}")
                });
            }
        }
        let time = |own: &Booking| (own.pool, own.position, own.day, own.start);
        for ((pool, ..), matches) in by_key(placed().filter(|it| it.booking.pool.is_some()), time) {
            let room = pool.map_or(0, |pool| league.calendar.slots[pool].matches);
            let about =
                About { rounds: &[matches[0].cell.round], matches: &matches, ..About::default() };
            found.add(matches.len().saturating_sub(room), about, || {
                format!(
                    "{} are{}; the slot takes {room}",
                    count(matches.len(), "match"),
                    league.time_words(&matches[0].booking)
                )
            });
        }
    }

    /// `tenants` if the league lists this among its requirements.
    pub(super) fn capacity(
        &self,
        ground: usize,
        tenants: Option<&[usize]>,
        room: usize,
        found: &mut Violations<'_>,
    ) {
        let league = self.league;
        let staged = self.staged.get(&ground).into_iter().flatten().copied();
        let staged = Vec::from_iter(staged.filter(|played| played.booking.surface().is_none()));
        let mut crowds = self.unsure_days(&staged);
        for [_, last] in self
            .clashing(&staged, |a, b| self.overlap(a, b) && league.staging(a) != league.staging(b))
        {
            let begins = |game: std::ops::Range<i64>| {
                let is_on = |it: &&Played<'_>| {
                    it.booking.hours(league.series).any(|own| own.contains(&game.start))
                };
                Vec::from_iter(staged.iter().copied().filter(is_on))
            };
            crowds.extend(last.booking.hours(league.series).map(begins));
        }
        crowds.retain(|crowd| {
            crowd
                .iter()
                .any(|other| league.staging(&other.booking) != league.staging(&crowd[0].booking))
        });
        crowds.extend(
            by_key(staged.iter().copied(), |booking| league.staging(booking)).into_values(),
        );
        for matches in crowds.iter().filter(|matches| matches.len() > room) {
            let (round, hosts) = (
                matches[0].cell.round,
                Vec::from_iter(matches.iter().map(|played| played.cell.home)),
            );
            // A host that is in a round twice is reported by the check on rounds.
            if tenants.is_none()
                && matches.iter().all(|it| (it.cell.round, it.cell.home) == (round, hosts[0]))
            {
                continue;
            }
            found.add(
                matches.len() - room,
                About { teams: &hosts, rounds: &[round], matches, ..About::default() },
                || {
                    let name = league.calendar.grounds.name(ground).unwrap_or_default();
                    let day =
                        matches[0].booking.day.map(|day| format!(" on {day}")).unwrap_or_default();
                    format!(
                        "{name} has {}{day} in round {}; the maximum is {room}",
                        count(matches.len(), "match"),
                        round + 1
                    )
                },
            );
        }
    }

    pub(super) fn player(&self, referee: usize, team: usize, found: &mut Violations<'_>) {
        let name = self.referee(referee);
        let (own, duties): (Vec<&Played<'_>>, Vec<_>) =
            self.referee_matches[referee].iter().partition(|it| it.cell.has(team));
        for played in own {
            found.add_match(played, &[referee], |played| {
                format!("{name} works {played}, a match of their own")
            });
        }
        let clash = |a: &Booking, b: &Booking| {
            let has = |timing| a.timing == timing || b.timing == timing;
            let is_unsure = has(Timing::AllDay) || self.league.are_out_of_turn(a, b);
            self.overlap(a, b) || (is_unsure && self.share_a_day(a, b))
        };
        for duty in duties.into_iter().filter(|duty| duty.booking.is_arranged()) {
            let mut games = self.games(team).filter(|game| game.booking.is_arranged());
            let Some(game) = games.find(|game| clash(&game.booking, &duty.booking)) else {
                continue;
            };
            let two = [game, duty];
            found.add_two(1, two, &[referee], |[first, second]| {
                format!("{name}, of {}, cannot have both: {first}, and {second}", self.team(team))
            });
        }
    }
}
