//! A short file can stand for a vast problem. This estimates the size before anything is built.

use std::collections::HashSet;

use crate::league::League;
use crate::league::clock::Scope;
use crate::league::requirement::{Absentee, Counted, ResolvedRule};
use crate::league::selection::Selection;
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
        let (slots, times) = (league.drawn.bookings.len(), league.drawn.times.len());
        let opponents = match league.listed {
            Some(_) => all,
            None if !league.draw.across.is_empty() => all,
            None => league.divisions.iter().map(|division| division.teams.len()).max().unwrap_or(0),
        };
        let cells = |scope: &Scope| scope.spans.iter().map(|span| span.len() + 2).sum::<usize>();
        let own_cells = |teams: &[usize], scopes: &[Scope]| {
            let by_division: Vec<usize> = scopes.iter().map(cells).collect();
            let counted =
                teams.iter().map(|&team| by_division[league.teams[team].division] + rounds);
            (by_division.iter().sum::<usize>(), counted.sum::<usize>())
        };
        let pairs = |teams: &[usize]| teams.len() * teams.len().min(opponents) / 2;
        // How many constraints, entries in each, entries that they share, and rounds looked at.
        let (constraints, each, (shared, counted)) = match rule {
            ResolvedRule::Count(count) => {
                let Selection { teams, against, home, away, scopes, by, .. } = &count.matches;
                let length = |list: &Option<Vec<usize>>| list.as_ref().map_or(all, Vec::len);
                let (groups, spans) =
                    (count.groups().len(), scopes.iter().map(cells).max().unwrap_or(0));
                let people = if let Counted::Duties { referees, .. } = &count.of {
                    referees.len()
                } else {
                    1
                };
                if !by.is_idle() {
                    let in_spans = spans * slots.div_ceil(rounds) * by.each_days.unwrap_or(1);
                    self.listed += scopes.len() * in_spans;
                    self.counted += groups * people * spans;
                }
                match count.of {
                    Counted::Games => {
                        (groups, 2 * length(against).min(opponents), own_cells(teams, scopes))
                    }
                    Counted::Matches => {
                        let pairs = length(home).min(2 * teams.len()) * length(away).min(opponents);
                        (1, pairs, (spans, spans + all * rounds))
                    }
                    Counted::Duties { .. } => {
                        let counted = people * groups * (spans + rounds);
                        (groups, people / 2, (2 * teams.len() * opponents + spans, counted))
                    }
                }
            }
            ResolvedRule::Breaks { teams, scopes, .. } => {
                (teams.len(), 1, own_cells(teams, scopes))
            }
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
            ResolvedRule::NoReturnMatch { referees, .. } => {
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
            ResolvedRule::Apart { teams: people, .. }
            | ResolvedRule::Together { referees: people, .. } => {
                (people.len().pow(2), 2 * opponents, (4 * slots, people.len().pow(2) * times))
            }
            ResolvedRule::Gaps { teams, referees, .. }
            | ResolvedRule::Rest { teams, referees, .. } => {
                (1, all, (0, (teams.len() + referees.len()) * rounds))
            }
            ResolvedRule::Partners { pairs, .. } => (1, 2 * pairs.len(), (0, pairs.len() * rounds)),
            ResolvedRule::PartnersInService { pairs } => {
                let links = pairs.len() * all * opponents;
                (2 * links, 2, (0, links * rounds))
            }
            ResolvedRule::RoundsOff { referees, rounds: off, .. } => {
                (1, referees.len(), (0, referees.len() * rounds * off))
            }
            ResolvedRule::Plays { .. } => (1, 0, (0, slots)),
            ResolvedRule::Absent { when, .. } if !league.drawn.is_uniform => {
                let barred = league.barred_slots(&league.drawn, when).len();
                (1, barred, (0, barred + rounds))
            }
            ResolvedRule::Absent { who, .. } => {
                let hosts = match who {
                    Absentee::Team(_) | Absentee::Host(_) => 2,
                    Absentee::Ground(ground) => league.tenants(*ground).len(),
                    Absentee::Referee(referee) if is_hard && !self.absent.insert(*referee) => 0,
                    Absentee::Referee(_) => all,
                };
                (1, hosts * opponents, (1, 8 * rounds))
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
            // Any other rule is one constraint, or a few.
            _ => (1, 1, (0, rounds)),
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
