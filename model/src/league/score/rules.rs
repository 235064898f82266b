//! Sends each rule to its count, and counts those that are about single matches.

use super::Scorer;
use super::breach::About;
use super::violations::Violations;
use crate::league::clock::When;
use crate::league::numbering::Played;
use crate::league::requirement::{Absentee, Cell, Gap, Range, ResolvedRule, Subject, has};
use crate::text::words::{self, count};

impl Scorer<'_> {
    pub(super) fn check(&self, rule: &ResolvedRule, found: &mut Violations<'_>) {
        match rule {
            ResolvedRule::All(parts) => parts.iter().for_each(|part| self.check(part, found)),
            ResolvedRule::Count(count) => self.count(count, found),
            ResolvedRule::MaxRun { teams, venue, max } => {
                teams.iter().for_each(|&team| self.runs(team, *venue, *max, found))
            }
            ResolvedRule::Breaks { teams, scopes, range } => {
                self.break_counts(teams, scopes, *range, found)
            }
            ResolvedRule::Venues { teams, scope, same } => self.venues(*teams, scope, *same, found),
            ResolvedRule::VenueBlocks { teams, blocks } => {
                teams.iter().for_each(|&team| self.blocks(team, blocks, found))
            }
            ResolvedRule::NoTrip { teams, from, to } => {
                teams.iter().for_each(|&team| self.trips(team, from, to, found))
            }
            ResolvedRule::Separation { teams, min, in_days } => {
                pairs(teams).for_each(|pair| self.separation(pair, *min, *in_days, found))
            }
            ResolvedRule::HomeBalance { teams, rounds, max } => {
                self.balances(pairs(teams), rounds, *max, found)
            }
            ResolvedRule::Apart { teams, minutes } => {
                pairs(teams).for_each(|pair| self.apart(pair, *minutes, found))
            }
            ResolvedRule::NoReturnMatch { referees, matches } => {
                referees.iter().for_each(|&referee| self.returns(referee, matches, found))
            }
            ResolvedRule::Qualified { referees, matches, slack } => {
                referees.iter().for_each(|&referee| self.qualified(referee, matches, *slack, found))
            }
            ResolvedRule::Even { referees, matches, travel, max } => {
                self.evenness(referees, (matches, *travel), *max, found)
            }
            ResolvedRule::Gaps { teams, referees, gap, range } => self
                .people(teams, referees)
                .for_each(|person| self.gaps(&person, *gap, *range, found)),
            ResolvedRule::Rest { teams, referees, min, in_days } => {
                for person in self.people(teams, referees) {
                    if *in_days {
                        self.days_of_rest(&person, *min, found);
                    } else {
                        self.gaps(&person, Gap::Shorter(*min as i64), Range::NONE, found);
                        self.overnight_rest(&person, *min as i64, found);
                    }
                }
            }
            ResolvedRule::Partners { pairs, apart, range } => {
                pairs.iter().for_each(|&pair| self.partners(pair, *apart, *range, found))
            }
            ResolvedRule::PartnersInService { pairs } => {
                pairs.iter().for_each(|&pair| self.partners_in_service(pair, found))
            }
            ResolvedRule::Together { referees, in_service } => {
                pairs(referees).for_each(|pair| self.together(pair, *in_service, found))
            }
            ResolvedRule::OnSite { referees } => {
                referees.iter().for_each(|&referee| self.on_site(referee, found))
            }
            ResolvedRule::RoundsOff { referees, role, rounds } => {
                referees.iter().for_each(|&referee| self.rounds_off(referee, *role, *rounds, found))
            }
            ResolvedRule::Played(cell) if self.league.may_lapse(*cell) => {
                for rival in self.league.rivals_of(*cell).into_iter().filter_map(|it| self.find(it))
                {
                    found.add_match(rival, &[], |words| {
                        format!("{words} takes the place of {}", self.league.match_words(*cell))
                    });
                }
            }
            ResolvedRule::Appointed(cell, _)
                if self.league.may_lapse(*cell) && self.find(*cell).is_none() => {}
            ResolvedRule::Played(cell) => self.decided(*cell, None, found),
            ResolvedRule::Appointed(cell, referee) => self.decided(*cell, Some(*referee), found),
            ResolvedRule::Cast(cell, referee, role) => self.cast(*cell, *referee, *role, found),
            ResolvedRule::Absent { who, when } => self.absence(*who, when, found),
            ResolvedRule::Declined { referee, pairs, rounds } => {
                self.declined(*referee, pairs, rounds, found)
            }
            ResolvedRule::Capacity { ground, tenants, room } => {
                self.capacity(*ground, Some(tenants), *room, found)
            }
            ResolvedRule::Plays { referee, team } => self.player(*referee, *team, found),
            ResolvedRule::Roles { division } => self.roles(*division, found),
            ResolvedRule::Withdraws { team } => self.withdrawal(*team, found),
            ResolvedRule::Aim(_) => {}
        }
    }

    /// " against A and B", or nothing if they are all the teams.
    pub(super) fn some_teams(&self, lead: &str, teams: &[usize]) -> String {
        if teams.len() >= self.league.known_teams {
            return String::new();
        }
        format!("{lead} {}", words::list(teams.iter().map(|&team| self.team(team))))
    }

    /// A decided match, or an appointment to it. One that has no day yet has no crew either.
    fn decided(&self, cell: Cell, referee: Option<usize>, found: &mut Violations<'_>) {
        let played = self.find(cell);
        let is_kept = |played: &Played<'_>| {
            referee.is_none_or(|own| played.crew.contains(&own)) || !played.booking.is_arranged()
        };
        let about = About {
            out_of_order: None,
            teams: &[cell.home, cell.away],
            referees: referee.as_slice(),
            rounds: &[cell.round],
            matches: played.as_slice(),
            subject: played.is_none().then_some(Subject::Team(cell.home)),
            reach: None,
        };
        found.add(usize::from(!played.is_some_and(is_kept)), about, || {
            let words = self.league.match_words(cell);
            match referee {
                Some(own) => {
                    format!("{} is appointed to {words}, but does not work it", self.referee(own))
                }
                None => format!("{words} is decided, but is not in the schedule"),
            }
        });
    }

    fn absence(&self, who: Absentee, when: &When, found: &mut Violations<'_>) {
        let (matches, referee, name) = match who {
            Absentee::Team(team) | Absentee::Host(team) => {
                (Some(&self.team_matches[team]), None, self.team(team))
            }
            Absentee::Referee(own) => {
                (Some(&self.referee_matches[own]), Some(own), self.referee(own))
            }
            Absentee::Ground(ground) => (self.staged.get(&ground), None, "the ground"),
        };
        let is_theirs =
            |played: &Played<'_>| !matches!(who, Absentee::Host(team) if team != played.cell.home);
        for played in matches
            .into_iter()
            .flatten()
            .filter(|one| is_theirs(one) && self.league.is_barred(when, &one.booking))
        {
            found.add_match(played, referee.as_slice(), |words| match who {
                Absentee::Host(_) => format!(
                    "{words}{} is on no home date of {name}",
                    self.league.time_words(&played.booking)
                ),
                _ => format!("{name} is unavailable for {words}"),
            });
        }
    }

    fn declined(
        &self,
        referee: usize,
        pairs: &[(usize, usize)],
        rounds: &[usize],
        found: &mut Violations<'_>,
    ) {
        let (name, duties) = (self.referee(referee), &self.referee_matches[referee]);
        let hosted = pairs.iter().flat_map(|pair| {
            self.team_matches[pair.0].iter().filter(move |it| it.cell.pair() == *pair)
        });
        for &played in
            hosted.filter(|played| has(rounds, played.cell.round) && played.booking.is_arranged())
        {
            if played.crew.contains(&referee) {
                found.add_match(played, &[referee], |words| format!("{name} has declined {words}"));
            } else if let Some(&other) =
                duties.iter().find(|it| played.booking.is_near(&it.booking, 0, self.league.series))
            {
                found.add_two(1, [played, other], &[referee], |[declined, other]| {
                    format!("{name} has declined {declined}, and works {other}")
                });
            }
        }
    }

    fn withdrawal(&self, team: usize, found: &mut Violations<'_>) {
        let (league, games) = (self.league, &self.team_matches[team]);
        let (name, gone) = (self.team(team), league.teams[team].gone_from.unwrap_or(league.rounds));
        for played in games.iter().filter(|played| played.booking.position.next_round() >= gone) {
            found.add_match(played, &[], |words| {
                format!(
                    "{words}{} is after {name} has withdrawn",
                    league.time_words(&played.booking)
                )
            });
        }
        for (rounds, opponents, due) in league.games_due(team) {
            let is_counted = |cell: &Cell| {
                rounds.contains(&cell.round) && has(&opponents, cell.home + cell.away - team)
            };
            let played = games.iter().map(|played| played.cell).filter(is_counted).count();
            let rounds = Vec::from_iter(rounds.clone());
            found.add(
                due.saturating_sub(played),
                About {
                    teams: &[team],
                    rounds: &rounds,
                    out_of_order: Some((team, team)),
                    ..About::default()
                },
                || {
                    format!(
                        "{name} has {} in {}; the minimum is {due}",
                        count(played, "game"),
                        words::rounds(&rounds)
                    )
                },
            );
        }
    }
}

fn pairs(teams: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    teams.iter().enumerate().flat_map(|(at, &a)| teams[at + 1..].iter().map(move |&b| [a, b]))
}
