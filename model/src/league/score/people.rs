//! The rules about somebody's time, and about who must or must not be somewhere together.

use std::collections::{BTreeMap, BTreeSet};

use super::Scorer;
use super::breach::{About, Reach};
use super::violations::Violations;
use crate::league::numbering::Played;
use crate::league::requirement::{Gap, Range, Subject};
use crate::text::words::count;

/// A team or a referee.
pub(super) struct Person<'a> {
    name: &'a str,
    /// Those that have a day.
    matches: Vec<&'a Played<'a>>,
    about: About<'a>,
    subject: Subject,
}

impl Person<'_> {
    /// Two of their matches that are too close.
    fn add(
        &self,
        units: usize,
        two: [&Played<'_>; 2],
        found: &mut Violations<'_>,
        message: impl FnOnce() -> String,
    ) {
        found.add(
            units,
            About { rounds: &two.map(|played| played.cell.round), matches: &two, ..self.about },
            message,
        );
    }
}

impl<'a> Scorer<'a> {
    pub(super) fn people<'b>(
        &'b self,
        teams: &'b [usize],
        referees: &'b [usize],
    ) -> impl Iterator<Item = Person<'b>> {
        let teams = teams.chunks(1).map(|teams| Person {
            name: self.team(teams[0]),
            matches: self.games(teams[0]).collect(),
            about: About { teams, ..About::default() },
            subject: Subject::Team(teams[0]),
        });
        teams.chain(referees.chunks(1).map(|referees| Person {
            name: self.referee(referees[0]),
            matches: self.referee_matches[referees[0]].clone(),
            about: About { referees, ..About::default() },
            subject: Subject::Referee(referees[0]),
        }))
    }

    fn words(&self, two: [&Played<'_>; 2]) -> [String; 2] {
        two.map(|played| self.league.booked_words(played.cell, &played.booking))
    }

    pub(super) fn waiting(&self, people: &[Vec<&'a Played<'a>>]) -> usize {
        people.iter().flat_map(|matches| steps(matches, Gap::Minutes)).map(|step| step.1).sum()
    }

    pub(super) fn gaps(
        &self,
        person: &Person<'_>,
        gap: Gap,
        range: Range,
        found: &mut Violations<'_>,
    ) {
        let (name, steps) = (person.name, steps(&person.matches, gap));
        if let Gap::AtLeast(minutes) = gap {
            let (units, limit) = range.breach(steps.len());
            // A match that goes takes up to two waits with it.
            let about = About {
                subject: Some(person.subject),
                reach: Some(Reach { each: 2, ..Reach::SEASON }),
                ..person.about
            };
            return found.add(units, about, || {
                format!(
                    "{name} has {} of {minutes} minutes or more; {limit}",
                    count(steps.len(), "wait")
                )
            });
        }
        for (two, units) in steps {
            person.add(units, two, found, || {
                let fault = match gap {
                    Gap::Shorter(least) => format!("has under {least} minutes"),
                    Gap::QuickMove(least) => format!("has under {least} minutes to change grounds"),
                    _ => "changes grounds".into(),
                };
                let [first, second] = self.words(two);
                format!("{name} {fault} between {first} and {second}")
            });
        }
    }

    pub(super) fn overnight_rest(
        &self,
        person: &Person<'_>,
        minutes: i64,
        found: &mut Violations<'_>,
    ) {
        let timed = Vec::from_iter(
            person.matches.iter().copied().filter(|it| it.booking.known_start().is_some()),
        );
        for (at, &first) in timed.iter().enumerate() {
            let next = timed[at + 1..].iter().find(|next| first.booking.day < next.booking.day);
            if let Some(&next) = next
                .filter(|next| first.booking.is_near(&next.booking, minutes, self.league.series))
            {
                person.add(1, [first, next], found, || {
                    let [first, second] = self.words([first, next]);
                    format!(
                        "{} has under {minutes} minutes between {first} and {second}",
                        person.name
                    )
                });
            }
        }
    }

    pub(super) fn days_of_rest(
        &self,
        person: &Person<'_>,
        days: usize,
        found: &mut Violations<'_>,
    ) {
        let mut dated =
            Vec::from_iter(person.matches.iter().copied().filter(|it| it.booking.day.is_some()));
        dated.sort_by_key(|played| played.booking.day);
        for two in dated.windows(2) {
            let clear = two[1].booking.day_number()
                - two[0].booking.day_number()
                - self.league.series as i64;
            person.add((days as i64 - clear).max(0) as usize, [two[0], two[1]], found, || {
                let ([first, second], clear) =
                    (self.words([two[0], two[1]]), count(clear.max(0) as usize, "clear day"));
                format!(
                    "{} has {clear} between {first} and {second}; the minimum is {days}",
                    person.name
                )
            });
        }
    }

    pub(super) fn apart(&self, [a, b]: [usize; 2], minutes: i64, found: &mut Violations<'_>) {
        for first in self.games(a).filter(|played| !played.cell.has(b)) {
            let is_near = |other: &&Played<'_>| {
                first.booking.is_near(&other.booking, minutes, self.league.series)
            };
            for second in self.games(b).filter(|played| !played.cell.has(a)).filter(is_near) {
                found.add_two(1, [first, second], &[], |[first, second]| {
                    let when = if minutes > 0 {
                        format!("within {} of each other", count(minutes as usize, "minute"))
                    } else {
                        "at once".into()
                    };
                    format!(
                        "{} and {} play {when}: {first}, and {second}",
                        self.team(a),
                        self.team(b)
                    )
                });
            }
        }
    }

    /// 1 for each day and ground at which the referee works, and none of `others` is.
    fn alone(
        &self,
        referee: usize,
        serving: &[usize],
        others: impl Iterator<Item = &'a Played<'a>>,
        without: &str,
        found: &mut Violations<'_>,
    ) {
        let visit = |played: &Played<'_>| (played.booking.day_number(), played.booking.ground);
        let counts =
            |played: &&Played<'_>| self.league.are_in_service(serving, played.booking.position);
        let mut seen = BTreeSet::from_iter(others.filter(counts).map(visit));
        let duties = self.referee_matches[referee].iter().copied().filter(counts);
        for played in duties.filter(|played| seen.insert(visit(played))) {
            found.add_match(played, &[referee], |words| {
                format!(
                    "{} works {words}, but {without} at that ground on that day",
                    self.referee(referee)
                )
            });
        }
    }

    pub(super) fn together(
        &self,
        [a, b]: [usize; 2],
        in_service: bool,
        found: &mut Violations<'_>,
    ) {
        let serving = if in_service { &[a, b][..] } else { &[] };
        for (own, other) in [(a, b), (b, a)] {
            let without = format!("{} does not work", self.referee(other));
            self.alone(own, serving, self.referee_matches[other].iter().copied(), &without, found);
        }
    }

    pub(super) fn partners_in_service(&self, [a, b]: [usize; 2], found: &mut Violations<'_>) {
        for (own, other) in [(a, b), (b, a)] {
            let is_apart = |played: &&&Played<'_>| {
                !played.crew.contains(&other)
                    && self.league.are_in_service(&[a, b], played.booking.position)
            };
            for played in self.referee_matches[own].iter().filter(is_apart) {
                found.add_match(played, &[own, other], |words| {
                    format!("{} works {words} without {}", self.referee(own), self.referee(other))
                });
            }
        }
    }

    pub(super) fn on_site(&self, referee: usize, found: &mut Violations<'_>) {
        let games =
            self.league.referees[referee].plays_for.iter().flat_map(|&team| self.games(team));
        self.alone(referee, &[], games, "has no game", found);
    }
}

/// Each two successive matches of a day that count, with how much.
fn steps<'a>(matches: &[&'a Played<'a>], gap: Gap) -> Vec<([&'a Played<'a>; 2], usize)> {
    let moment = |played: &&'a Played<'a>| {
        let booking = &played.booking;
        ((booking.day_number(), booking.known_start(), booking.ground, booking.minutes), *played)
    };
    let moments = BTreeMap::from_iter(matches.iter().map(moment));
    let step = |((&(day, first, from, minutes), &a), (&(later_day, second, to, _), &b))| {
        let pause =
            Option::zip(first, second).map(|(first, second): (i64, i64)| second - first - minutes);
        let is_under = |least| pause.is_some_and(|pause: i64| pause < least);
        let units = match gap {
            _ if day != later_day => 0,
            Gap::Shorter(least) => usize::from(is_under(least)),
            Gap::AtLeast(least) => usize::from(pause.is_some() && !is_under(least)),
            Gap::Minutes => pause.unwrap_or(0).max(0) as usize,
            Gap::Move => usize::from(from != to),
            Gap::QuickMove(least) => usize::from(from != to && is_under(least)),
        };
        (units > 0).then_some(([a, b], units))
    };
    moments.iter().zip(moments.iter().skip(1)).filter_map(step).collect()
}
