//! The rules about the order of a team's matches.

use std::collections::BTreeMap;

use super::Scorer;
use super::breach::{About, Reach};
use super::violations::Violations;
use crate::league::Venue;
use crate::league::clock::{Position, Scope};
use crate::league::numbering::Played;
use crate::league::requirement::{Subject, has};
use crate::text::words::{self, count};

fn side(at_home: bool) -> &'static str {
    if at_home { "at home" } else { "away" }
}

/// A breach that a repair may excuse for the first of these teams, where the past leaves it no choice.
fn of_teams<'a>(teams: &'a [usize], rounds: &'a [usize]) -> About<'a> {
    About { teams, rounds, subject: Some(Subject::Team(teams[0])), ..About::default() }
}

impl<'a> Scorer<'a> {
    /// Those that have a day.
    pub(super) fn games(&self, team: usize) -> impl Iterator<Item = &'a Played<'a>> + Clone {
        self.team_matches[team].iter().copied().filter(|played| played.booking.is_arranged())
    }

    pub(super) fn runs(&self, team: usize, venue: Venue, max: usize, found: &mut Violations<'_>) {
        let is_home = |played: &Played<'_>| played.cell.home == team;
        for run in self.team_matches[team].chunk_by(|a, b| is_home(a) == is_home(b)) {
            if run.len() <= max || venue == if is_home(run[0]) { Venue::Away } else { Venue::Home }
            {
                continue;
            }
            let rounds: Vec<usize> = run.iter().map(|game| game.cell.round).collect();
            let [first, last] = [run[0], run[run.len() - 1]].map(|game| game.booking.position);
            // A game that goes from between two runs joins them.
            let reach = Some(Reach { first, last, each: max.max(1) as u64 });
            found.add(run.len() - max, About { reach, ..of_teams(&[team], &rounds) }, || {
                let (name, side, games) =
                    (self.team(team), side(is_home(run[0])), count(run.len(), "game"));
                format!(
                    "{name} is {side} for {games} running, in {}; the maximum is {max}",
                    words::rounds(&rounds)
                )
            });
        }
    }

    pub(super) fn venues(
        &self,
        [a, b]: [usize; 2],
        scope: &Scope,
        same: bool,
        found: &mut Violations<'_>,
    ) {
        // By round, or by session between the rounds: for each team, whether it is away and whether at home.
        let mut sessions: BTreeMap<_, [[bool; 2]; 2]> = BTreeMap::new();
        for (own, team) in [a, b].into_iter().enumerate() {
            for Played { cell, booking, .. } in
                self.games(team).filter(|it| scope.has(&scope.spans[0], &it.booking))
            {
                let day = booking.day.filter(|_| booking.position.round().is_none());
                sessions.entry((self.league.session(booking), day)).or_default()[own]
                    [usize::from(cell.home == team)] = true;
            }
        }
        for (((position, ..), day), [first, second]) in sessions {
            for (own, other) in [(true, !same), (false, same)] {
                let is_so = first[usize::from(own)] && second[usize::from(other)];
                found.add(
                    usize::from(is_so),
                    of_teams(&[a, b], position.round().as_slice()),
                    || {
                        let when = day
                            .map_or(format!("in round {}", position.next_round() + 1), |day| {
                                format!("on {day}")
                            });
                        format!(
                            "{} is {} and {} is {} {when}",
                            self.team(a),
                            side(own),
                            self.team(b),
                            side(other)
                        )
                    },
                );
            }
        }
    }

    pub(super) fn blocks(&self, team: usize, blocks: &Scope, found: &mut Violations<'_>) {
        for block in blocks.spans.iter() {
            let plays = |at_home| {
                self.games(team)
                    .any(|it| (it.cell.home == team) == at_home && blocks.has(block, &it.booking))
            };
            found.add(usize::from(plays(true) && plays(false)), of_teams(&[team], block), || {
                format!("{} is both at home and away in {}", self.team(team), words::rounds(block))
            });
        }
    }

    pub(super) fn trips(
        &self,
        team: usize,
        from: &[usize],
        to: &[usize],
        found: &mut Violations<'_>,
    ) {
        let visits = Vec::from_iter(self.games(team).filter(|played| played.cell.away == team));
        for (at, first) in visits.iter().enumerate() {
            for second in &visits[at + 1..] {
                let [a, b] = [first, second].map(|played| played.booking.position);
                let (hosts, rounds) =
                    ([first.cell.home, second.cell.home], [first.cell.round, second.cell.round]);
                let is_barred = [[from, to], [to, from]]
                    .iter()
                    .any(|ends| has(ends[0], hosts[0]) && has(ends[1], hosts[1]));
                let is_a_trip = rounds[0] != rounds[1] && rounds_between(a, b) <= 0;
                found.add(
                    usize::from(is_a_trip && is_barred),
                    of_teams(&[team, hosts[0], hosts[1]], &rounds),
                    || {
                        let [first, second] = hosts.map(|host| self.team(host));
                        format!(
                            "{} visits {first} and then {second}, in {}",
                            self.team(team),
                            words::rounds(&rounds)
                        )
                    },
                );
            }
        }
    }

    pub(super) fn separation(
        &self,
        [a, b]: [usize; 2],
        min: usize,
        in_days: bool,
        found: &mut Violations<'_>,
    ) {
        let mut meetings = Vec::from_iter(self.games(a).filter(|played| played.cell.has(b)));
        if in_days {
            meetings.retain(|played| played.booking.day.is_some());
            meetings.sort_by_key(|played| played.booking.day);
        } else {
            meetings.sort_by_key(|played| (played.booking.position, played.booking.day));
        }
        for two in meetings.windows(2) {
            let (first, second, rounds) =
                (&two[0].booking, &two[1].booking, [two[0].cell.round, two[1].cell.round]);
            let between = match in_days {
                true => second.day_number() - first.day_number() - self.league.series as i64,
                // Two in one round as drawn are a fault of another kind.
                false if rounds[0] == rounds[1] || min == 0 => 0,
                false => self.league.rounds_around(second)[0] - self.league.rounds_around(first)[1],
            };
            let about = About { teams: &[a, b], rounds: &rounds, matches: two, ..About::default() };
            found.add((min as i64 - between).max(0) as usize, about, || {
                let (teams, between) = (format!("{} and {}", self.team(a), self.team(b)), between.max(0) as usize);
                match first.day.zip(second.day).filter(|_| in_days || first.is_displaced() || second.is_displaced()) {
                    Some((first, second)) => {
                        let between = count(between, if in_days { "clear day" } else { "round" });
                        format!("{teams} meet on {first} and {second}, with {between} between; the minimum is {min}")
                    }
                    None => {
                        let [first, second] = rounds.map(|round| round + 1);
                        format!("{teams} meet in rounds {first} and {second}, with {between} between; the minimum is {min}")
                    }
                }
            });
        }
    }

    pub(super) fn balances(
        &self,
        pairs: impl Iterator<Item = [usize; 2]>,
        rounds: &[usize],
        max: usize,
        found: &mut Violations<'_>,
    ) {
        let league = self.league;
        // A round is over with the last match that the league has in it, or in one before it.
        let mut ends = vec![None; league.rounds];
        for booking in league.drawn.times.iter().map(|time| &league.drawn.bookings[time.start]) {
            for end in ends.iter_mut().skip(booking.position.next_round()) {
                *end = Some(league.order(booking));
            }
        }
        let hosted = |team: usize| {
            let first_round = |played: &Played<'_>| {
                let order = Some(league.order(&played.booking));
                ends.partition_point(|&end| end < order).min(played.booking.position.next_round())
            };
            let mut rounds =
                Vec::from_iter(self.games(team).filter(|it| it.cell.home == team).map(first_round));
            rounds.sort_unstable();
            rounds
        };
        let hosted = Vec::from_iter((0..league.teams.len()).map(hosted));
        for [a, b] in pairs.filter(|&[a, b]| league.teams[a].division == league.teams[b].division) {
            let after =
                |round: usize| [a, b].map(|team| hosted[team].partition_point(|&own| own <= round));
            let gap = |round: usize| after(round)[0].abs_diff(after(round)[1]);
            let Some(worst) = rounds.iter().copied().rev().max_by_key(|&round| gap(round)) else {
                return;
            };
            let reach = Some(Reach { last: Position::of(worst), ..Reach::SEASON });
            found.add(gap(worst).saturating_sub(max), About { reach, ..of_teams(&[a, b], &[worst]) }, || {
                let (a, b, [first, second]) = (self.team(a), self.team(b), after(worst));
                let first = count(first, "home game");
                format!("after round {} {a} has had {first} and {b} {second}; they may differ by {max}", worst + 1)
            });
        }
    }
}

/// The whole rounds between two positions; -1 for two in one round.
fn rounds_between(a: Position, b: Position) -> i64 {
    a.max(b).next_round() as i64 - a.min(b).rounds_begun() as i64
}
