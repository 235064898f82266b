//! The rules that count selected matches.

use std::collections::{BTreeMap, BTreeSet};

use super::Scorer;
use super::breach::{About, Reach};
use super::violations::Violations;
use crate::league::Venue;
use crate::league::clock::{Narrowing, Scope, TallyKey};
use crate::league::numbering::Played;
use crate::league::requirement::{Count, Counted, Limit, Range, Subject};
use crate::league::selection::Selection;
use crate::text::words::{self, count};

/// What is counted for one team, one referee or the whole schedule.
struct Tally<'a> {
    events: Vec<&'a Played<'a>>,
    about: About<'a>,
    range: Range,
    /// Whether a `max` is a matter of fairness, and the units that one match can make.
    is_share: bool,
    each: u64,
    /// "Ash has 3 home games".
    words: &'a dyn Fn(usize) -> String,
}

impl<'a> Scorer<'a> {
    pub(super) fn duties_in(
        &self,
        referee: usize,
        role: Option<usize>,
    ) -> impl Iterator<Item = &'a Played<'a>> {
        let duties = self.referee_matches[referee].iter().copied();
        duties.filter(move |played| role.is_none_or(|role| self.holds(played, referee, role)))
    }

    pub(super) fn holds(&self, played: &Played<'_>, referee: usize, role: usize) -> bool {
        let roles = &self.roles[self.league.staffing_division(played.cell.home, played.cell.away)];
        played.places().any(|(own, place)| own == referee && roles.get(place) == Some(&role))
    }

    pub(super) fn count(&self, rule: &Count, found: &mut Violations<'_>) {
        let (league, selection, by) = (self.league, &rule.matches, &rule.matches.by);
        for group in rule.groups() {
            let scope = if matches!(rule.of, Counted::Games) {
                selection.scope_of(league, group[0])
            } else {
                &selection.scopes[0]
            };
            let offered = (rule.range.min > 0 && by.is_split())
                .then(|| by.offered(league, &selection.pairs(league, group), scope));
            let mut tally = |matches: &mut dyn Iterator<Item = &'a Played<'a>>,
                             about,
                             words: &dyn Fn(usize) -> String| {
                let events = matches
                    .filter(|played| selection.has_pair(league, group, played.cell.pair()))
                    .collect();
                let tally = Tally {
                    events,
                    about,
                    range: rule.range,
                    is_share: rule.is_share,
                    each: 1,
                    words,
                };
                self.tally(&tally, (scope, by), offered.as_deref(), found);
            };
            let teams = if group.len() < league.known_teams { group } else { &[] };
            let which = || self.which(selection);
            match &rule.of {
                Counted::Games => {
                    let about = About {
                        teams: group,
                        subject: Some(Subject::Team(group[0])),
                        ..About::default()
                    };
                    let (name, noun) = (self.team(group[0]), selection.venue.game_noun());
                    let words = |games| format!("{name} has {}{}", count(games, noun), which());
                    tally(&mut self.team_matches[group[0]].iter().copied(), about, &words);
                }
                Counted::Matches => {
                    let named = [&selection.home, &selection.away]
                        .into_iter()
                        .flatten()
                        .filter(|all| all.len() < league.known_teams);
                    let mut named = Vec::from_iter(named.flatten().chain(teams).copied());
                    named.sort_unstable();
                    named.dedup();
                    let about = About {
                        teams: &named,
                        subject: Some(Subject::Everybody),
                        ..About::default()
                    };
                    let words = |matches| {
                        count(matches, "match") + &self.whose(selection.venue, group) + &which()
                    };
                    let events = self
                        .matches
                        .iter()
                        .copied()
                        .filter(|it| selection.has_pair(league, group, it.cell.pair()));
                    let all = Tally {
                        events: events.collect(),
                        about,
                        range: rule.range,
                        is_share: false,
                        each: 1,
                        words: &words,
                    };
                    self.tally(&all, (scope, by), offered.as_deref(), found);
                }
                Counted::Duties { referees, .. } => {
                    for referees in referees.chunks(1) {
                        let about = About {
                            teams,
                            referees,
                            subject: Some(Subject::Referee(referees[0])),
                            ..About::default()
                        };
                        let words = |matches| {
                            let role = by
                                .role
                                .map(|role| format!(", as {},", league.roles[role]))
                                .unwrap_or_default();
                            let whose = self.whose(selection.venue, group);
                            format!(
                                "{}{role} works {}{whose}{}",
                                self.referee(referees[0]),
                                count(matches, "match"),
                                which()
                            )
                        };
                        tally(&mut self.duties_in(referees[0], by.role), about, &words);
                    }
                }
            }
        }
    }

    fn whose(&self, venue: Venue, teams: &[usize]) -> String {
        let lead = match venue {
            Venue::Home => " hosted by",
            Venue::Away => " visited by",
            Venue::Any => " of",
        };
        self.some_teams(lead, teams)
    }

    fn which(&self, Selection { against, home, away, .. }: &Selection) -> String {
        let some = |lead, teams: &Option<Vec<usize>>| {
            teams.as_ref().map(|teams| self.some_teams(lead, teams)).unwrap_or_default()
        };
        let sides = if home == away {
            some(" between", home)
        } else {
            some(" hosted by", home) + &some(" against", away)
        };
        some(" against", against) + &sides
    }

    pub(super) fn break_counts(
        &self,
        teams: &[usize],
        scopes: &[Scope],
        range: Range,
        found: &mut Violations<'_>,
    ) {
        for teams in teams.chunks(1) {
            let about = About { teams, subject: Some(Subject::Team(teams[0])), ..About::default() };
            let words = |breaks| format!("{} has {}", self.team(teams[0]), count(breaks, "break"));
            // A game that goes takes up to two breaks with it.
            let tally = Tally {
                events: self.breaks(teams[0]).collect(),
                about,
                range,
                is_share: true,
                each: 2,
                words: &words,
            };
            self.tally(
                &tally,
                (&scopes[self.league.teams[teams[0]].division], &Narrowing::default()),
                None,
                found,
            );
        }
    }

    /// Holds each count of each span to the range. With `offered`, its `min` is only for those counts.
    fn tally(
        &self,
        tally: &Tally<'_>,
        (scope, by): (&Scope, &Narrowing),
        offered: Option<&[BTreeSet<TallyKey>]>,
        found: &mut Violations<'_>,
    ) {
        let league = self.league;
        if tally.range.min == 0 && tally.events.is_empty() {
            return;
        }
        let (mut by_round, mut displaced) = (vec![Vec::new(); league.rounds], Vec::new());
        for played in &tally.events {
            for key in by.keys(league, &played.booking) {
                match played.booking.is_displaced() {
                    true => displaced.push((&played.booking, key)),
                    false => by_round[played.cell.round].push(key),
                }
            }
        }
        for (position, span) in scope.spans.iter().enumerate() {
            let moved =
                displaced.iter().filter(|event| scope.has(span, event.0)).map(|event| event.1);
            if !by.is_split() {
                let events =
                    span.iter().map(|&round| by_round[round].len()).sum::<usize>() + moved.count();
                self.hold(tally, (scope, by), (span, TallyKey::default()), (events, true), found);
                continue;
            }
            let offered = offered.map(|by_span| &by_span[position]);
            let mut counts =
                BTreeMap::from_iter(offered.into_iter().flatten().map(|&key| (key, 0)));
            for key in span.iter().flat_map(|&round| &by_round[round]).copied().chain(moved) {
                *counts.entry(key).or_default() += 1;
            }
            for (key, events) in counts {
                let has_min = offered.is_some_and(|offered| offered.contains(&key));
                self.hold(tally, (scope, by), (span, key), (events, has_min), found);
            }
        }
        let mut between: BTreeMap<TallyKey, usize> = BTreeMap::new();
        for (booking, key) in
            displaced.iter().filter(|event| scope.is_between(event.0.position, true))
        {
            *between.entry(key.between_rounds(self.league, booking)).or_default() += 1;
        }
        for (key, events) in between {
            self.hold(tally, (scope, by), (&[], key), (events, false), found);
        }
    }

    fn hold(
        &self,
        tally: &Tally<'_>,
        (scope, by): (&Scope, &Narrowing),
        (span, key): (&[usize], TallyKey),
        (events, has_min): (usize, bool),
        found: &mut Violations<'_>,
    ) {
        let (units, limit) =
            Range { min: if has_min { tally.range.min } else { 0 }, ..tally.range }.breach(events);
        if units == 0 {
            return;
        }
        let is_fairness = tally.is_share || matches!(limit, Limit::Minimum(_));
        let reach = is_fairness.then(|| Reach { each: tally.each, ..Reach::of(span, scope.end) });
        found.add(units, About { rounds: span, reach, ..tally.about }, || {
            let is_by_day = key.day.is_some() || (by.days.is_some() && scope.is_season);
            let rounds =
                if is_by_day { String::new() } else { format!(" in {}", words::rounds(span)) };
            format!(
                "{}{}{rounds}; {limit}",
                (tally.words)(events),
                self.league.tally_words(by, key)
            )
        });
    }
}
