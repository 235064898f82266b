//! The constraints that each rule comes to. Their units of violation add up to the rule's own.

use std::collections::BTreeMap;

use super::kinds::{can_be_broken, limits, slots};
use super::{Lowering, one_span};
use crate::league::Venue;
use crate::league::clock::When;
use crate::league::requirement::{Absentee, Cell, Day, ResolvedRule, has};
use crate::schedule::Milli;
use matchday_search::problem::{self, ConstraintKind, Limits, Load, Matrix, Pair, Who};

impl Lowering<'_> {
    pub(super) fn kinds(&self, rule: &ResolvedRule, is_hard: bool) -> Vec<ConstraintKind> {
        let league = self.league;
        let own =
            |spans: &[problem::Spans], team: usize| spans[league.teams[team].division].clone();
        let mut kinds: Vec<ConstraintKind> = match rule {
            ResolvedRule::All(parts) => {
                parts.iter().flat_map(|part| self.kinds(part, is_hard)).collect()
            }
            ResolvedRule::Games { teams, against, venue, spans, range } => {
                let games = |&team: &usize| {
                    let mut pairs = self.league.pairs_of(&[team], *venue);
                    pairs.retain(|&(home, away)| has(against, home + away - team));
                    ConstraintKind::Matches {
                        pairs,
                        spans: own(spans, team),
                        limits: limits(range),
                    }
                };
                teams.iter().map(games).collect()
            }
            ResolvedRule::Matches { home, away, spans, range } => {
                let mut pairs = self.league.pairs_of(home, Venue::Home);
                pairs.retain(|pair| has(away, pair.1));
                vec![ConstraintKind::Matches { pairs, spans: spans.clone(), limits: limits(range) }]
            }
            ResolvedRule::MaxRun { teams, venue, max } => self.runs(teams, *venue, *max),
            ResolvedRule::Breaks { teams, spans, range } => {
                let (venue, limits) = (problem::Venue::Any, limits(range));
                teams
                    .iter()
                    .map(|&team| ConstraintKind::Breaks {
                        teams: vec![team],
                        venue,
                        spans: own(spans, team),
                        limits,
                    })
                    .collect()
            }
            ResolvedRule::Venues { teams, rounds, same } => {
                vec![ConstraintKind::Venues { teams: *teams, rounds: rounds.clone(), same: *same }]
            }
            ResolvedRule::VenueBlocks { teams, blocks } => teams
                .iter()
                .map(|&team| ConstraintKind::VenueBlocks { team, blocks: blocks.clone() })
                .collect(),
            ResolvedRule::NoTrip { teams, from, to } => teams
                .iter()
                .map(|&team| ConstraintKind::NoTrip { team, from: from.clone(), to: to.clone() })
                .collect(),
            ResolvedRule::Separation { teams, min } => {
                let returning =
                    two_of(teams).filter(|&[a, b]| *min > 0 && league.meetings(a, b) > 1);
                returning.map(|teams| ConstraintKind::Separation { teams, min: *min }).collect()
            }
            ResolvedRule::HomeBalance { teams, rounds, max } => two_of(teams)
                .filter(|&[a, b]| {
                    league.teams[a].division == league.teams[b].division && !rounds.is_empty()
                })
                .map(|teams| ConstraintKind::Balance {
                    teams,
                    venue: problem::Venue::Home,
                    rounds: rounds.clone(),
                    max: *max,
                })
                .collect(),
            ResolvedRule::Duties { referees, groups, venue, spans, range } => {
                let duties = |group: &Vec<usize>| {
                    let (referees, pairs) = (referees.clone(), self.league.pairs_of(group, *venue));
                    ConstraintKind::Duties {
                        referees,
                        pairs,
                        spans: spans.clone(),
                        limits: limits(range),
                    }
                };
                groups.iter().map(duties).collect()
            }
            ResolvedRule::DailyDuties { referees, max, .. } if league.timetable.is_some() => {
                vec![self.daily_duties(referees, *max)]
            }
            ResolvedRule::DailyDuties { referees, days, max } => {
                let daily = |day: &Day| {
                    let matches =
                        day.matches.iter().map(|cell| ((cell.home, cell.away), cell.round));
                    let mut matches: Vec<_> = matches.collect();
                    matches.sort_unstable();
                    ConstraintKind::DutiesAt { referees: referees.clone(), matches, max: *max }
                };
                days.iter().map(daily).collect()
            }
            ResolvedRule::NoReturnMatch { referees } => league
                .pairings()
                .filter(|&(a, b)| league.meetings(a, b) > 1 && league.staffing(a, b).crew > 0)
                .map(|(a, b)| {
                    self.season_duties(
                        referees.clone(),
                        self.playable([(a, b), (b, a)]),
                        Limits::at_most(1),
                    )
                })
                .collect(),
            ResolvedRule::Qualified { referees, slack } => self.qualified(referees, *slack),
            ResolvedRule::Even { referees, travel, role, max, .. } => {
                let even = self.even(referees, (*travel, *role), *max, is_hard);
                let limits_loads = is_hard
                    && matches!(even, Some(ConstraintKind::Spread { load: Load::Matches, .. }));
                even.into_iter()
                    .chain(self.even_loads(referees, *max).filter(|_| limits_loads))
                    .collect()
            }
            ResolvedRule::Played(cell) => {
                vec![ConstraintKind::Matches {
                    pairs: vec![(cell.home, cell.away)],
                    spans: one_span(vec![cell.round]),
                    limits: Limits::at_least(1),
                }]
            }
            ResolvedRule::Appointed(cell, referee) => {
                let (pairs, spans) = (vec![(cell.home, cell.away)], one_span(vec![cell.round]));
                vec![ConstraintKind::Duties {
                    referees: vec![*referee],
                    pairs,
                    spans,
                    limits: Limits::at_least(1),
                }]
            }
            ResolvedRule::Absent { who, when } if league.timetable.is_some() => {
                vec![self.timed_absence(*who, when)]
            }
            ResolvedRule::Absent { who, when } => self.absence(*who, when),
            ResolvedRule::Capacity { ground, room, .. } if league.timetable.is_some() => {
                vec![self.capacity(*ground, *room)]
            }
            ResolvedRule::Capacity { tenants, room, .. } => vec![ConstraintKind::Matches {
                pairs: league.pairs_of(tenants, Venue::Home),
                spans: (0..league.rounds).map(|round| vec![round]).collect(),
                limits: Limits::at_most(*room),
            }],
            ResolvedRule::Narrowed { rule, by } => self.narrowed(rule, by),
            ResolvedRule::Gaps { teams, referees, gap, range } => {
                let people = [Who::Teams(teams.clone()), Who::Referees(referees.clone(), None)];
                people
                    .map(|who| ConstraintKind::Gaps { who, gap: *gap, limits: limits(range) })
                    .into()
            }
            ResolvedRule::Partners { pairs, apart, range } => {
                vec![ConstraintKind::Partners {
                    referees: pairs.clone(),
                    apart: *apart,
                    limits: limits(range),
                }]
            }
            ResolvedRule::RoundsOff { referees, role, rounds } => {
                vec![ConstraintKind::RoundsOff {
                    referees: referees.clone(),
                    role: *role,
                    rounds: *rounds,
                }]
            }
            ResolvedRule::Plays { referee, team } => vec![self.player(*referee, *team)],
            ResolvedRule::Booked(cell, wanted) => vec![self.booked(*cell, wanted)],
            ResolvedRule::Declined { referee, pairs, rounds } => vec![ConstraintKind::Duties {
                referees: vec![*referee],
                pairs: pairs.clone(),
                spans: one_span(rounds.clone()),
                limits: Limits::at_most(0),
            }],
            ResolvedRule::Cast(cell, referee, role) => self.cast(*cell, *referee, *role),
            ResolvedRule::Roles { division } => self.roles(*division),
        };
        kinds.retain(can_be_broken);
        kinds
    }

    fn playable(&self, pairs: impl IntoIterator<Item = Pair>) -> Vec<Pair> {
        pairs.into_iter().filter(|&(home, away)| has(&self.league.visitors[home], away)).collect()
    }

    fn season_duties(
        &self,
        referees: Vec<usize>,
        pairs: Vec<Pair>,
        limits: Limits,
    ) -> ConstraintKind {
        ConstraintKind::Duties { referees, pairs, spans: self.whole_season.clone(), limits }
    }

    fn runs(&self, teams: &[usize], venue: Venue, max: usize) -> Vec<ConstraintKind> {
        let sides = [Venue::Home, Venue::Away]
            .into_iter()
            .filter(|&side| venue == Venue::Any || venue == side);
        let windows = |team, side| ConstraintKind::GameWindows {
            team,
            pairs: self.league.pairs_of(&[team], side),
            length: max + 1,
            limits: Limits::at_most(max),
        };
        let teams = teams.iter().filter(|_| max < self.league.rounds);
        teams.flat_map(|&team| sides.clone().map(move |side| windows(team, side))).collect()
    }

    /// One constraint for all the referees who are barred from the same matches.
    fn qualified(&self, referees: &[usize], slack: Milli) -> Vec<ConstraintKind> {
        let league = self.league;
        let mut levels: Vec<Milli> =
            league.pairings().filter_map(|(a, b)| league.level(a, b)).collect();
        levels.sort_unstable();
        let mut by_first_barred: BTreeMap<Milli, Vec<usize>> = BTreeMap::new();
        for &referee in referees {
            let Some(quality) = league.referees[referee].quality else { continue };
            if let Some(&level) =
                levels.get(levels.partition_point(|level| level - slack <= quality))
            {
                by_first_barred.entry(level).or_default().push(referee);
            }
        }
        let barred = |(level, referees)| {
            self.season_duties(
                referees,
                self.league.pairs(|a, b| league.level(a, b) >= Some(level)),
                Limits::at_most(0),
            )
        };
        by_first_barred.into_iter().map(barred).collect()
    }

    pub(super) fn even(
        &self,
        referees: &[usize],
        (travel, role): (bool, Option<usize>),
        max: usize,
        is_hard: bool,
    ) -> Option<ConstraintKind> {
        let league = self.league;
        if referees.len() < 2 {
            return None;
        }
        // Loads that add up to a known total and differ by at most 1 lie on either side of their mean.
        let total = self.duties(role);
        let is_tight =
            |total: &usize| max == 1 || (max == 0 && total.is_multiple_of(referees.len()));
        if let Some(total) = total.filter(is_tight)
            && is_hard
            && !travel
            && referees.len() == league.referees.len()
        {
            let limits =
                Limits { min: total / referees.len(), max: total.div_ceil(referees.len()) };
            return Some(match role {
                Some(_) => {
                    slots(Who::Referees(referees.to_vec(), role), None, [self.all_slots()], limits)
                }
                None => self.season_duties(referees.to_vec(), league.pairs(|_, _| true), limits),
            });
        }
        let km = || {
            Matrix::from_fn(league.referees.len(), league.teams.len(), |referee, host| {
                league.whole_trip_km(referee, host)
            })
        };
        let in_role = |role| Load::Selected { pairs: None, slots: None, role: Some(role) };
        let load = if travel { Load::PerGround(km()) } else { role.map_or(Load::Matches, in_role) };
        Some(ConstraintKind::Spread {
            referees: referees.to_vec(),
            load,
            max: max as problem::Cost,
        })
    }

    /// What an even spread implies for each load. Unlike the spread, it tells local search which of a
    /// great many loads to mend.
    fn even_loads(&self, referees: &[usize], max: usize) -> Option<ConstraintKind> {
        let (league, listed) = (self.league, referees.len());
        self.duties(None)
            .filter(|_| league.uses_clock && listed == league.referees.len() && listed > 1)?;
        let [min, max] = league.even_load(max);
        (min <= max).then(|| {
            self.season_duties(referees.to_vec(), league.pairs(|_, _| true), Limits { min, max })
        })
    }

    fn absence(&self, who: Absentee, when: &When) -> Vec<ConstraintKind> {
        let league = self.league;
        let pairs = match who {
            Absentee::Team(team) => league.pairs_of(&[team], Venue::Any),
            Absentee::Ground(ground) => league.pairs_of(&league.tenants(ground), Venue::Home),
            Absentee::Referee(_) => league.pairs(|_, _| true),
        };
        let barred = |pairs, rounds| match (who, one_span(rounds), Limits::at_most(0)) {
            (Absentee::Referee(referee), spans, limits) => {
                ConstraintKind::Duties { referees: vec![referee], pairs, spans, limits }
            }
            (_, spans, limits) => ConstraintKind::Matches { pairs, spans, limits },
        };
        let [whole, partly] = league.rounds_missed(when);
        let some_of = |round| {
            let is_barred =
                |&(home, away): &Pair| league.match_falls_on(Cell { round, home, away }, when);
            barred(pairs.iter().copied().filter(is_barred).collect(), vec![round])
        };
        let mut kinds: Vec<ConstraintKind> = partly.into_iter().map(some_of).collect();
        kinds.extend((!whole.is_empty()).then(|| barred(pairs, whole)));
        kinds
    }
}

fn two_of(teams: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..teams.len())
        .flat_map(move |second| (0..second).map(move |first| [teams[first], teams[second]]))
}
