//! A short file can stand for a vast problem. This estimates the size before anything is built.

use std::collections::HashSet;

use crate::league::League;
use crate::league::clock::When;
use crate::league::requirement::{Absentee, ResolvedRule, Spans};
use crate::{Error, limits};

/// A constraint costs about as much memory as this many of its entries.
const OVERHEAD: usize = 10;

#[derive(Default)]
pub(super) struct Size {
    listed: usize,
    counted: usize,
    /// The referees whose hard absences already share a list of pairs.
    absent: HashSet<usize>,
}

impl Size {
    pub fn add(
        &mut self,
        league: &League,
        rule: &ResolvedRule,
        is_hard: bool,
    ) -> Result<(), Error> {
        let (all, rounds) = (league.teams.len(), league.rounds);
        let slots = league.timetable.as_ref().map_or(0, |timetable| timetable.bookings.len());
        let opponents = match league.listed {
            Some(_) => all,
            None if !league.draw.across.is_empty() => all,
            None => league.divisions.iter().map(|division| division.teams.len()).max().unwrap_or(0),
        };
        let cells = |spans: &Spans| spans.iter().map(|span| span.len() + 2).sum::<usize>();
        let own_cells = |teams: &[usize], spans: &[Spans]| {
            let by_division: Vec<usize> = spans.iter().map(cells).collect();
            let counted =
                teams.iter().map(|&team| by_division[league.teams[team].division] + rounds);
            (by_division.iter().sum::<usize>(), counted.sum::<usize>())
        };
        let pairs = |teams: &[usize]| teams.len() * teams.len().min(opponents) / 2;
        // How many constraints, entries in each, entries that they share, and rounds looked at.
        let (constraints, each, (shared, counted)) = match rule {
            ResolvedRule::Games { teams, against, spans, .. } => {
                (teams.len(), 2 * against.len().min(opponents), own_cells(teams, spans))
            }
            ResolvedRule::Breaks { teams, spans, .. } => (teams.len(), 1, own_cells(teams, spans)),
            ResolvedRule::Matches { home, away, spans, .. } => (
                1,
                home.len() * away.len().min(opponents),
                (cells(spans), cells(spans) + all * rounds),
            ),
            ResolvedRule::MaxRun { teams, max, .. } => {
                (2 * teams.len(), opponents, (0, teams.len() * rounds * rounds.min(max + 1)))
            }
            ResolvedRule::Venues { .. } => (1, rounds, (0, rounds)),
            ResolvedRule::VenueBlocks { teams, blocks } => {
                (teams.len(), 1, (cells(blocks), teams.len() * cells(blocks)))
            }
            ResolvedRule::NoTrip { teams, from, to } => {
                (teams.len(), from.len() + to.len(), (0, teams.len() * rounds))
            }
            ResolvedRule::Separation { teams, .. } => (pairs(teams), 1, (0, pairs(teams) * rounds)),
            ResolvedRule::HomeBalance { teams, .. } => {
                (pairs(teams), rounds / 2, (0, pairs(teams) * rounds))
            }
            ResolvedRule::Duties { referees, groups, spans, .. } => {
                let members: usize = groups.iter().map(Vec::len).sum();
                let counted = referees.len() * groups.len() * (cells(spans) + rounds);
                (
                    groups.len(),
                    referees.len() / 2,
                    (2 * members * opponents + cells(spans), counted),
                )
            }
            ResolvedRule::DailyDuties { referees, days, .. } => {
                let dated = league.calendar.own_days.len();
                (days.len(), referees.len() / 2, (2 * dated, days.len() * referees.len() * rounds))
            }
            ResolvedRule::NoReturnMatch { referees } => {
                (all * opponents / 2, referees.len() / 2, (0, referees.len() * rounds))
            }
            ResolvedRule::Qualified { referees, .. } => {
                (referees.len(), all * opponents / 2, (0, referees.len() * rounds + all * all))
            }
            ResolvedRule::Even { referees, .. } => {
                (1, referees.len() * all, (0, referees.len() * rounds))
            }
            ResolvedRule::All(parts) => {
                return parts.iter().try_for_each(|part| self.add(league, part, is_hard));
            }
            ResolvedRule::Played(_)
            | ResolvedRule::Declined { .. }
            | ResolvedRule::Appointed(..)
            | ResolvedRule::Booked(..)
            | ResolvedRule::Cast(..) => (1, 1, (0, 1)),
            ResolvedRule::Capacity { .. } => (1, 1, (0, rounds)),
            ResolvedRule::Narrowed { rule, .. } => {
                self.add(league, rule, is_hard)?;
                let a_round = slots.div_ceil(rounds);
                let (subjects, counts, spans) = match &**rule {
                    ResolvedRule::Games { teams, spans, .. } => {
                        (teams.len(), 1, spans.iter().map(cells).max().unwrap_or(0))
                    }
                    ResolvedRule::Duties { referees, groups, spans, .. } => {
                        (groups.len(), referees.len(), cells(spans))
                    }
                    ResolvedRule::Matches { spans, .. } => (1, 1, cells(spans)),
                    _ => (0, 0, 0),
                };
                let offers = league.timetable().slots.offers.len();
                (
                    subjects.min(offers),
                    spans * a_round,
                    (0, subjects * counts * (spans * a_round + slots)),
                )
            }
            ResolvedRule::Gaps { teams, referees, .. } => {
                (1, all, (0, (teams.len() + referees.len()) * rounds))
            }
            ResolvedRule::Partners { pairs, .. } => (1, 2 * pairs.len(), (0, pairs.len() * rounds)),
            ResolvedRule::RoundsOff { referees, rounds: off, .. } => {
                (1, referees.len(), (0, referees.len() * rounds * off))
            }
            ResolvedRule::Plays { .. } => (1, 0, (0, slots)),
            ResolvedRule::Absent { when, .. } if league.uses_clock => {
                let barred = league.barred_slots(when).len();
                (1, barred, (0, barred + rounds))
            }
            ResolvedRule::Absent { who, when } => {
                let [whole, partly] = league.rounds_missed(when);
                let hosts = match who {
                    Absentee::Team(_) => 2,
                    Absentee::Ground(ground) => league.tenants(*ground).len(),
                    Absentee::Referee(referee) => {
                        let is_joined =
                            is_hard && partly.is_empty() && !self.absent.insert(*referee);
                        if is_joined { 0 } else { all }
                    }
                };
                let is_dated = matches!(when, When::During(period) if !period.days.is_empty());
                let dated = if is_dated { league.calendar.own_days.len() } else { 0 };
                let looked_at = if matches!(who, Absentee::Ground(_)) { hosts } else { 2 };
                (1 + partly.len(), hosts * opponents, (whole.len(), 4 * looked_at * rounds + dated))
            }
            ResolvedRule::Roles { division } => {
                let mut places: Vec<_> = league.divisions[*division]
                    .places
                    .iter()
                    .map(|place| &place.eligible)
                    .collect();
                places.dedup();
                (
                    1 << places.len(),
                    league.divisions[*division].teams.len() * opponents + league.referees.len(),
                    (0, all * rounds),
                )
            }
        };
        self.listed += constraints * (each + OVERHEAD) + shared;
        self.counted += counted;
        limits::check(
            self.listed,
            limits::LISTED_ENTRIES,
            "teams, pairs and rounds in the rules so far, written out",
        )?;
        limits::check(self.counted, limits::COUNTED_CELLS, "rounds to count in the rules so far")
    }

    /// For the cost of each referee at each match.
    pub fn add_duty_costs(&mut self, league: &League) -> Result<(), Error> {
        self.listed += league.pairings().count() * league.referees.len();
        limits::check(
            self.listed,
            limits::LISTED_ENTRIES,
            "pairs of a referee and a match to price",
        )
    }
}
