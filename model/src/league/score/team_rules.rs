//! The rules about the fixture.

use super::{About, Scorer, Violations};
use crate::league::Venue;
use crate::league::clock::When;
use crate::league::requirement::{Absentee, Cell, ResolvedRule, has};
use crate::text::words;
use crate::text::words::count;

fn is_at(venue: Venue, team: usize, game: Cell) -> bool {
    match venue {
        Venue::Home => game.home == team,
        Venue::Away => game.away == team,
        Venue::Any => game.home == team || game.away == team,
    }
}

fn opponent(team: usize, game: Cell) -> usize {
    if game.home == team { game.away } else { game.home }
}

fn side(at_home: bool) -> &'static str {
    if at_home { "at home" } else { "away" }
}

impl Scorer<'_> {
    pub(super) fn check(&self, rule: &ResolvedRule, violations: &mut Violations<'_>) {
        let league = self.league;
        match rule {
            ResolvedRule::All(parts) => parts.iter().for_each(|part| self.check(part, violations)),
            ResolvedRule::Games { teams, against, venue, spans, range } => {
                let noun = venue.game_noun();
                for &team in teams {
                    let counts = |game: &&Cell| {
                        is_at(*venue, team, **game) && has(against, opponent(team, **game))
                    };
                    let rounds = self.games[team].iter().filter(counts).map(|game| game.round);
                    let about = About { teams: &[team], ..About::default() };
                    violations.count(
                        rounds,
                        (&spans[league.teams[team].division], *range),
                        about,
                        |games| {
                            format!(
                                "{} has {}{}",
                                self.team(team),
                                count(games, noun),
                                self.some_teams(" against", against)
                            )
                        },
                    );
                }
            }
            ResolvedRule::Matches { home, away, spans, range } => {
                let cells = self.matches.iter().map(|played| played.cell);
                let rounds = cells
                    .filter(|cell| has(home, cell.home) && has(away, cell.away))
                    .map(|cell| cell.round);
                let named =
                    [home, away].into_iter().filter(|teams| teams.len() < league.known_teams);
                let mut teams: Vec<usize> = named.flatten().copied().collect();
                teams.sort_unstable();
                teams.dedup();
                violations.count(
                    rounds,
                    (spans, *range),
                    About { teams: &teams, ..About::default() },
                    |matches| {
                        let which = if home == away {
                            self.some_teams(" between", home)
                        } else {
                            self.some_teams(" hosted by", home) + &self.some_teams(" against", away)
                        };
                        count(matches, "match") + &which
                    },
                );
            }
            ResolvedRule::MaxRun { teams, venue, max } => {
                teams.iter().for_each(|&team| self.runs(team, *venue, *max, violations))
            }
            ResolvedRule::Breaks { teams, spans, range } => {
                for &team in teams {
                    let about = About { teams: &[team], ..About::default() };
                    violations.count(
                        self.breaks(team),
                        (&spans[league.teams[team].division], *range),
                        about,
                        |breaks| format!("{} has {}", self.team(team), count(breaks, "break")),
                    );
                }
            }
            ResolvedRule::Venues { teams, rounds, same } => {
                rounds.iter().for_each(|&round| self.venues(*teams, round, *same, violations))
            }
            ResolvedRule::VenueBlocks { teams, blocks } => {
                for (&team, block) in
                    teams.iter().flat_map(|team| blocks.iter().map(move |block| (team, block)))
                {
                    let plays = |at_home| {
                        block.iter().any(|&round| self.at_home(team, round) == Some(at_home))
                    };
                    let about = About { teams: &[team], rounds: block, ..About::default() };
                    violations.add(usize::from(plays(true) && plays(false)), about, || {
                        format!(
                            "{} is both at home and away in {}",
                            self.team(team),
                            words::rounds(block)
                        )
                    });
                }
            }
            ResolvedRule::NoTrip { teams, from, to } => {
                teams.iter().for_each(|&team| self.trips(team, from, to, violations))
            }
            ResolvedRule::Separation { teams, min } => {
                pairs(teams).for_each(|pair| self.separation(pair, *min, violations))
            }
            ResolvedRule::HomeBalance { teams, rounds, max } => {
                let together =
                    |&[a, b]: &[usize; 2]| league.teams[a].division == league.teams[b].division;
                pairs(teams)
                    .filter(together)
                    .for_each(|pair| self.balance(pair, rounds, *max, violations));
            }
            ResolvedRule::Played(cell) => {
                if self.find(*cell).is_none() {
                    violations.add_match(*cell, &[], |played| {
                        format!("{played} is decided, but is not in the schedule")
                    });
                }
            }
            ResolvedRule::Absent { who, when } => self.absence(*who, when, violations),
            ResolvedRule::Capacity { ground, tenants, room } => {
                self.capacity(*ground, Some(tenants), *room, violations)
            }
            ResolvedRule::Narrowed { rule, by } => self.narrowed(rule, by, violations),
            ResolvedRule::Gaps { teams, referees, gap, range } => {
                self.gaps((teams, referees), *gap, *range, violations)
            }
            ResolvedRule::Partners { pairs, apart, range } => {
                pairs.iter().for_each(|&pair| self.partners(pair, *apart, *range, violations))
            }
            ResolvedRule::RoundsOff { referees, role, rounds } => referees
                .iter()
                .for_each(|&referee| self.rounds_off(referee, *role, *rounds, violations)),
            ResolvedRule::Plays { referee, team } => self.player(*referee, *team, violations),
            ResolvedRule::Booked(cell, wanted) => self.booked(*cell, wanted, violations),
            ResolvedRule::Declined { referee, pairs, rounds } => {
                let duties = self.duties[*referee].iter();
                for &duty in
                    duties.filter(|duty| pairs.contains(&duty.pair()) && has(rounds, duty.round))
                {
                    violations.add_match(duty, &[*referee], |played| {
                        format!("{} has declined {played}", self.referee(*referee))
                    });
                }
            }
            ResolvedRule::Cast(cell, referee, role) => {
                self.cast(*cell, *referee, *role, violations)
            }
            ResolvedRule::Duties { referees, groups, venue, spans, range } => {
                self.duty_counts(referees, groups, *venue, (spans, *range), violations)
            }
            ResolvedRule::DailyDuties { referees, days, max } => referees
                .iter()
                .for_each(|&referee| self.daily_counts(referee, days, *max, violations)),
            ResolvedRule::NoReturnMatch { referees } => {
                referees.iter().for_each(|&referee| self.returns(referee, violations))
            }
            ResolvedRule::Qualified { referees, slack } => {
                referees.iter().for_each(|&referee| self.qualified(referee, *slack, violations))
            }
            ResolvedRule::Even { referees, travel, role, max, .. } => {
                self.evenness(referees, (*travel, *role), *max, violations)
            }
            ResolvedRule::Appointed(cell, referee) => self.appointment(*cell, *referee, violations),
            ResolvedRule::Roles { division } => self.roles(*division, violations),
        }
    }

    /// " against A and B", or nothing if they are all the teams.
    pub(super) fn some_teams(&self, lead: &str, teams: &[usize]) -> String {
        if teams.len() >= self.league.known_teams {
            return String::new();
        }
        format!("{lead} {}", words::list(teams.iter().map(|&team| self.team(team))))
    }

    fn at_home(&self, team: usize, round: usize) -> Option<bool> {
        let games = &self.games[team];
        games.binary_search_by_key(&round, |game| game.round).ok().map(|at| games[at].home == team)
    }

    fn runs(&self, team: usize, venue: Venue, max: usize, violations: &mut Violations<'_>) {
        for run in self.games[team].chunk_by(|a, b| (a.home == team) == (b.home == team)) {
            if run.len() > max && is_at(venue, team, run[0]) {
                let rounds: Vec<usize> = run.iter().map(|game| game.round).collect();
                violations.add(
                    run.len() - max,
                    About { teams: &[team], rounds: &rounds, ..About::default() },
                    || {
                        let (name, side, games) =
                            (self.team(team), side(run[0].home == team), count(run.len(), "game"));
                        format!(
                            "{name} is {side} for {games} running, in {}; the maximum is {max}",
                            words::rounds(&rounds)
                        )
                    },
                );
            }
        }
    }

    fn venues(
        &self,
        [a, b]: [usize; 2],
        round: usize,
        same: bool,
        violations: &mut Violations<'_>,
    ) {
        let (Some(first), Some(second)) = (self.at_home(a, round), self.at_home(b, round)) else {
            return;
        };
        let about = About { teams: &[a, b], rounds: &[round], ..About::default() };
        violations.add(usize::from((first == second) != same), about, || {
            format!(
                "{} is {} and {} is {} in round {}",
                self.team(a),
                side(first),
                self.team(b),
                side(second),
                round + 1
            )
        });
    }

    fn trips(&self, team: usize, from: &[usize], to: &[usize], violations: &mut Violations<'_>) {
        for two in self.games[team].windows(2) {
            let (first, second, rounds) = (two[0].home, two[1].home, [two[0].round, two[1].round]);
            let on_the_road = rounds[0] + 1 == rounds[1] && first != team && second != team;
            let is_barred =
                (has(from, first) && has(to, second)) || (has(to, first) && has(from, second));
            let about =
                About { teams: &[team, first, second], rounds: &rounds, ..About::default() };
            violations.add(usize::from(on_the_road && is_barred), about, || {
                format!(
                    "{} visits {} and then {}, in {}",
                    self.team(team),
                    self.team(first),
                    self.team(second),
                    words::rounds(&rounds)
                )
            });
        }
    }

    fn separation(&self, [a, b]: [usize; 2], min: usize, violations: &mut Violations<'_>) {
        let meetings =
            self.games[a].iter().filter(|game| opponent(a, **game) == b).map(|game| game.round);
        for (first, second) in meetings.clone().zip(meetings.skip(1)) {
            let between = (second - first).saturating_sub(1);
            let about = About { teams: &[a, b], rounds: &[first, second], ..About::default() };
            violations.add(min.saturating_sub(between), about, || {
                let (a, b, first, second) = (self.team(a), self.team(b), first + 1, second + 1);
                format!("{a} and {b} meet in rounds {first} and {second}, with {between} between; the minimum is {min}")
            });
        }
    }

    fn balance(
        &self,
        [a, b]: [usize; 2],
        rounds: &[usize],
        max: usize,
        violations: &mut Violations<'_>,
    ) {
        let hosted = |team: usize| {
            self.games[team]
                .iter()
                .filter(|game| game.home == team)
                .map(|game| game.round)
                .collect::<Vec<_>>()
        };
        let hosted = [hosted(a), hosted(b)];
        let after =
            |round: usize| hosted.each_ref().map(|rounds| rounds.partition_point(|&r| r <= round));
        let gap = |round: usize| after(round)[0].abs_diff(after(round)[1]);
        let Some(worst) = rounds.iter().copied().rev().max_by_key(|&round| gap(round)) else {
            return;
        };
        let about = About { teams: &[a, b], rounds: &[worst], ..About::default() };
        violations.add(gap(worst).saturating_sub(max), about, || {
            let (a, b, [first, second]) = (self.team(a), self.team(b), after(worst));
            format!(
                "after round {} {a} has had {} and {b} {second}; they may differ by {max}",
                worst + 1,
                count(first, "home game")
            )
        });
    }

    fn absence(&self, who: Absentee, when: &When, violations: &mut Violations<'_>) {
        let (matches, referee, name) = match who {
            Absentee::Team(team) => (Some(&self.team_matches[team]), None, self.team(team)),
            Absentee::Referee(referee) => {
                (Some(&self.referee_matches[referee]), Some(referee), self.referee(referee))
            }
            Absentee::Ground(ground) => (self.staged.get(&ground), None, "the ground"),
        };
        for played in matches
            .into_iter()
            .flatten()
            .filter(|played| self.league.is_barred(when, &played.booking))
        {
            violations.add_match(played.cell, referee.as_slice(), |played| {
                format!("{name} is unavailable for {played}")
            });
        }
    }
}

fn pairs(teams: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    teams.iter().enumerate().flat_map(|(at, &a)| teams[at + 1..].iter().map(move |&b| [a, b]))
}
