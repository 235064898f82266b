//! The rules that look at times, places and the places in a crew.

use std::collections::{BTreeMap, BTreeSet};

use super::{About, Scorer, Violations};
use crate::league::Venue;
use crate::league::clock::{Booking, Narrowing, Tallies, TallyKey};
use crate::league::numbering::Played;
use crate::league::requirement::{Cell, Gap, Range, ResolvedRule, Spans, has};
use crate::text::words::{self, count};
use matchday_search::problem::Pair;

/// One of the counts of a narrowed rule, before it is split.
struct Subject<'a> {
    /// Those that it is about, in order.
    pairs: &'a [Pair],
    matches: Vec<&'a Played<'a>>,
    spans: &'a Spans,
    about: About<'a>,
    /// "Ash has", and "home game".
    words: (String, &'a str),
}

impl<'a> Scorer<'a> {
    pub(super) fn duties_in(&self, referee: usize, role: Option<usize>) -> Vec<&'a Played<'a>> {
        let mut duties = self.referee_matches[referee].clone();
        duties.retain(|played| role.is_none_or(|role| self.holds(played, referee, role)));
        duties
    }

    fn holds(&self, played: &Played<'_>, referee: usize, role: usize) -> bool {
        let roles = &self.roles[self.league.staffing_division(played.cell.home, played.cell.away)];
        played.crew.iter().zip(roles).any(|place| place == (&referee, &role))
    }

    pub(super) fn narrowed(
        &self,
        rule: &ResolvedRule,
        by: &Narrowing,
        violations: &mut Violations<'_>,
    ) {
        let league = self.league;
        let mut tallies = Tallies::new(league, by);
        match rule {
            ResolvedRule::Games { teams, against, venue, spans, range } => {
                for &team in teams {
                    let mut pairs = league.pairs_of(&[team], *venue);
                    pairs.retain(|&(home, away)| has(against, home + away - team));
                    let subject = Subject {
                        pairs: &pairs,
                        matches: self.team_matches[team].clone(),
                        spans: &spans[league.teams[team].division],
                        about: About { teams: &[team], ..About::default() },
                        words: (format!("{} has", self.team(team)), venue.game_noun()),
                    };
                    self.tally(subject, (by, *range), &mut tallies, violations);
                }
            }
            ResolvedRule::Matches { home, away, spans, range } => {
                let mut pairs = league.pairs_of(home, Venue::Home);
                pairs.retain(|pair| has(away, pair.1));
                let (matches, words) = (self.matches.clone(), ("the schedule has".into(), "match"));
                let subject =
                    Subject { pairs: &pairs, matches, spans, about: About::default(), words };
                self.tally(subject, (by, *range), &mut tallies, violations);
            }
            ResolvedRule::Duties { referees, groups, venue, spans, range } => {
                for group in groups {
                    let pairs = league.pairs_of(group, *venue);
                    let teams = if group.len() < league.known_teams { &group[..] } else { &[] };
                    let role = by
                        .role
                        .map(|role| format!(", as {},", league.roles[role]))
                        .unwrap_or_default();
                    for &referee in referees {
                        let of = if teams.is_empty() {
                            String::new()
                        } else {
                            self.some_teams(", for", teams) + ","
                        };
                        let subject = Subject {
                            pairs: &pairs,
                            matches: self.duties_in(referee, by.role),
                            spans,
                            about: About { teams, referees: &[referee], rounds: &[] },
                            words: (
                                format!("{}{role}{of} works", self.referee(referee))
                                    .replace(",,", ","),
                                "match",
                            ),
                        };
                        self.tally(subject, (by, *range), &mut tallies, violations);
                    }
                }
            }
            _ => unreachable!("no other rule takes these keys"),
        }
    }

    fn tally(
        &self,
        Subject { pairs, matches, spans, about, words }: Subject<'_>,
        (by, range): (&Narrowing, Range),
        tallies: &mut Tallies<'_>,
        violations: &mut Violations<'_>,
    ) {
        let counted =
            matches.iter().filter(|played| pairs.binary_search(&played.cell.pair()).is_ok());
        let events: Vec<(usize, TallyKey)> = counted
            .filter_map(|played| Some((played.cell.round, by.key(&played.booking)?)))
            .collect();
        let offered = (range.min > 0).then(|| tallies.of(pairs, spans));
        for (position, span) in spans.iter().enumerate() {
            let mut counts: BTreeMap<TallyKey, usize> = BTreeMap::new();
            for (_, key) in events.iter().filter(|event| has(span, event.0)) {
                *counts.entry(*key).or_default() += 1;
            }
            let offered = offered.as_ref().map(|by_span| &by_span[position]);
            offered
                .into_iter()
                .flat_map(BTreeMap::keys)
                .for_each(|&key| _ = counts.entry(key).or_default());
            for (key, found) in counts {
                let has_min = offered
                    .and_then(|offered| offered.get(&key))
                    .is_some_and(|tally| tally.is_offered);
                let (units, limit) =
                    Range { min: if has_min { range.min } else { 0 }, ..range }.breach(found);
                violations.add(units, About { rounds: span, ..about }, || {
                    let which = self.league.tally_words(by, key);
                    let rounds = if by.each_day {
                        String::new()
                    } else {
                        format!(" in {}", words::rounds(span))
                    };
                    format!("{} {}{which}{rounds}; {limit}", words.0, count(found, words.1))
                });
            }
        }
    }

    /// Each two successive matches of a day that count, with how much.
    fn steps(&self, matches: &[&'a Played<'a>], gap: Gap) -> Vec<([&'a Played<'a>; 2], usize)> {
        let moment = |played: &&'a Played<'a>| {
            let booking = &played.booking;
            ((booking.day_number(), booking.known_start(), booking.ground), *played)
        };
        let mut moments = BTreeMap::new();
        moments.extend(matches.iter().map(moment));
        let minutes = self.league.calendar.minutes as i64;
        let step = |((&(day, first, from), &a), (&(later_day, second, to), &b))| {
            let pause = Option::zip(first, second)
                .map(|(first, second): (i64, i64)| second - first - minutes);
            let is_under = |least| pause.is_some_and(|pause| pause < least);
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

    pub(super) fn waiting(&self, people: &[Vec<&'a Played<'a>>]) -> usize {
        people.iter().flat_map(|matches| self.steps(matches, Gap::Minutes)).map(|step| step.1).sum()
    }

    pub(super) fn gaps(
        &self,
        (teams, referees): (&[usize], &[usize]),
        gap: Gap,
        range: Range,
        violations: &mut Violations<'_>,
    ) {
        let nobody = About::default();
        let teams = teams.chunks(1).map(|teams| {
            (self.team(teams[0]), &self.team_matches[teams[0]], About { teams, ..nobody })
        });
        let referees = referees.chunks(1).map(|referees| {
            (
                self.referee(referees[0]),
                &self.referee_matches[referees[0]],
                About { referees, ..nobody },
            )
        });
        for (name, matches, about) in teams.chain(referees) {
            let steps = self.steps(matches, gap);
            if let Gap::AtLeast(minutes) = gap {
                let (units, limit) = range.breach(steps.len());
                violations.add(units, about, || {
                    format!(
                        "{name} has {} of {minutes} minutes or more; {limit}",
                        count(steps.len(), "wait")
                    )
                });
                continue;
            }
            for (two, units) in steps {
                violations.add(
                    units,
                    About { rounds: &two.map(|played| played.cell.round), ..about },
                    || {
                        let [first, second] = two
                            .map(|played| self.league.booked_words(played.cell, &played.booking));
                        let fault = match gap {
                            Gap::Shorter(least) => format!("has under {least} minutes"),
                            Gap::QuickMove(least) => {
                                format!("has under {least} minutes to change grounds")
                            }
                            _ => "changes grounds".into(),
                        };
                        format!("{name} {fault} between {first} and {second}")
                    },
                );
            }
        }
    }

    pub(super) fn partners(
        &self,
        referees: [usize; 2],
        apart: bool,
        range: Range,
        violations: &mut Violations<'_>,
    ) {
        let [a, b] = referees.map(|referee| &self.referee_matches[referee]);
        let together = a.iter().filter(|played| played.crew.contains(&referees[1])).count();
        let found = if apart { (a.len() + b.len()).saturating_sub(2 * together) } else { together };
        let (units, limit) = range.breach(found);
        violations.add(units, About { referees: &referees, ..About::default() }, || {
            let ([a, b], found) =
                (referees.map(|referee| self.referee(referee)), count(found, "match"));
            if apart {
                format!("{a} and {b} work {found} apart")
            } else {
                format!("{a} and {b} work {found} together; {limit}")
            }
        });
    }

    pub(super) fn rounds_off(
        &self,
        referee: usize,
        role: Option<usize>,
        off: usize,
        violations: &mut Violations<'_>,
    ) {
        let rounds = |role| {
            let mut rounds = BTreeSet::new();
            rounds.extend(self.duties_in(referee, role).iter().map(|played| played.cell.round));
            rounds
        };
        let worked = rounds(None);
        for first in rounds(role) {
            for &second in worked.range(first + 1..=first + off) {
                violations.add(
                    1,
                    About { referees: &[referee], rounds: &[first, second], teams: &[] },
                    || {
                        let role = role
                            .map(|role| format!(" as {}", self.league.roles[role]))
                            .unwrap_or_default();
                        format!(
                            "{} works{role} in round {}, and again in round {}",
                            self.referee(referee),
                            first + 1,
                            second + 1
                        )
                    },
                );
            }
        }
    }

    pub(super) fn booked(&self, cell: Cell, wanted: &[Booking], violations: &mut Violations<'_>) {
        if self.find(cell).is_some_and(|played| !wanted.contains(&played.booking)) {
            violations.add_match(cell, &[], |played| format!("{played} has another time or place"));
        }
    }

    pub(super) fn cast(
        &self,
        cell: Cell,
        referee: usize,
        role: usize,
        violations: &mut Violations<'_>,
    ) {
        let is_miscast = |played: &Played<'_>| {
            played.crew.contains(&referee) && !self.holds(played, referee, role)
        };
        if self.find(cell).is_some_and(is_miscast) {
            violations.add_match(cell, &[referee], |played| {
                format!(
                    "{} is appointed {} for {played}, but has another role",
                    self.referee(referee),
                    self.league.roles[role]
                )
            });
        }
    }
}
