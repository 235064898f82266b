//! What every season asks for: the right matches, in the right order, and nobody in two places.

use std::collections::HashMap;

use super::{About, BREACHES_LISTED, Scorer, Violations};
use crate::league::Order;
use crate::league::requirement::Cell;
use crate::schedule::Standing;
use crate::text::words;
use crate::text::words::count;

type Check<'a> = fn(&Scorer<'a>, &mut Violations<'_>);

impl<'a> Scorer<'a> {
    pub(super) fn structure(&self) -> Vec<Standing> {
        let league = self.league;
        let is_ordered = league.divisions.iter().any(|division| division.order != Order::Free);
        let has_referees = league.has_crews() || !league.referees.is_empty();
        let checks: [(&str, bool, Check<'a>); 5] = [
            ("Every match of the season is played", true, Self::meetings),
            ("A team plays at most once a round", true, Self::team_clashes),
            ("The legs keep their order", is_ordered, Self::order),
            ("Every match has its crew", has_referees, Self::crews),
            ("A referee works at most one match a round", has_referees, Self::double_bookings),
        ];
        let standing = |(name, _, check): (&str, bool, Check<'a>)| {
            let mut violations = Violations::new(league, BREACHES_LISTED);
            check(self, &mut violations);
            violations.standing(name, "season")
        };
        checks.into_iter().filter(|check| check.1).map(standing).collect()
    }

    fn meetings(&self, violations: &mut Violations<'_>) {
        let (league, teams) = (self.league, self.games.len());
        let mut hosted = vec![0_usize; teams * teams];
        for &&super::Played { cell, .. } in &self.matches {
            hosted[cell.home * teams + cell.away] += 1;
            let last = league.staffing(cell.home, cell.away).rounds();
            if cell.round >= last {
                violations.add_match(cell, &[], |played| {
                    format!("{played} is after its division's last round, {last}")
                });
            }
        }
        for (a, b) in (0..teams).flat_map(|a| (a + 1..teams).map(move |b| (a, b))) {
            let (found, total) =
                ([hosted[a * teams + b], hosted[b * teams + a]], league.meetings(a, b));
            let least = match &league.listed {
                Some(listed) => {
                    [(a, b), (b, a)].map(|pair| listed.get(&pair).copied().unwrap_or(0))
                }
                None => [total / 2; 2],
            };
            // The fewest matches to add, drop or turn round.
            let lacking = least[0].saturating_sub(found[0]) + least[1].saturating_sub(found[1]);
            let played = found[0] + found[1];
            let units = total.saturating_sub(played).max(lacking + played.saturating_sub(total));
            violations.add(units, About { teams: &[a, b], ..About::default() }, || {
                let (a, b) = (self.team(a), self.team(b));
                let wanted = match least[0] + least[1] == total {
                    true => format!("{} and {}", least[0], least[1]),
                    false => format!("{} and {}, either way round", least[0] + 1, least[1]),
                };
                format!(
                    "{a} hosts {b} {} and visits {}; it should be {wanted}",
                    count(found[0], "time"),
                    count(found[1], "time")
                )
            });
        }
    }

    fn clashes(
        &self,
        cells: &[Cell],
        name: &str,
        about: About<'_>,
        violations: &mut Violations<'_>,
    ) {
        for same in cells.chunk_by(|a, b| a.round == b.round) {
            violations.add(same.len() - 1, About { rounds: &[same[0].round], ..about }, || {
                let matches = same
                    .iter()
                    .map(|cell| format!("{} v {}", self.team(cell.home), self.team(cell.away)));
                format!(
                    "{name} has {} matches in round {}: {}",
                    same.len(),
                    same[0].round + 1,
                    words::list(matches)
                )
            });
        }
    }

    fn team_clashes(&self, violations: &mut Violations<'_>) {
        for (team, games) in self.games.iter().enumerate() {
            self.clashes(
                games,
                self.team(team),
                About { teams: &[team], ..About::default() },
                violations,
            );
        }
    }

    fn double_bookings(&self, violations: &mut Violations<'_>) {
        for (referee, duties) in self.duties.iter().enumerate() {
            let name = format!("double booking: {}", self.referee(referee));
            self.clashes(
                duties,
                &name,
                About { referees: &[referee], ..About::default() },
                violations,
            );
        }
    }

    fn order(&self, violations: &mut Violations<'_>) {
        let mut met: HashMap<([usize; 2], usize), usize> = HashMap::new();
        for cell in self.matches.iter().map(|played| played.cell) {
            let division = self.league.staffing(cell.home, cell.away);
            if division.order == Order::Free {
                continue;
            }
            let teams = [cell.home.min(cell.away), cell.home.max(cell.away)];
            let leg = division.legs.partition_point(|leg| leg.end <= cell.round);
            if let Some(before) = met.insert((teams, leg), cell.round) {
                let rounds = [before, cell.round];
                violations.add(
                    1,
                    About { teams: &teams, rounds: &rounds, ..About::default() },
                    || {
                        format!(
                            "{} and {} meet twice in leg {}, in {}",
                            self.team(teams[0]),
                            self.team(teams[1]),
                            leg + 1,
                            words::rounds(&rounds)
                        )
                    },
                );
            }
            let back = division.return_round(cell.round).map(|round| Cell {
                round,
                home: cell.away,
                away: cell.home,
            });
            if let Some(back) = back.filter(|&back| self.find(back).is_none()) {
                violations.add_match(cell, &[], |played| {
                    format!("{played} is not returned in round {}", back.round + 1)
                });
            }
        }
    }

    fn crews(&self, violations: &mut Violations<'_>) {
        for &&super::Played { cell, ref crew } in &self.matches {
            let wanted = self.league.staffing(cell.home, cell.away).crew;
            let about =
                About { teams: &[cell.home, cell.away], referees: crew, rounds: &[cell.round] };
            violations.add(crew.len().abs_diff(wanted), about, || {
                format!(
                    "{} has {}, not {wanted}",
                    self.league.match_words(cell),
                    count(crew.len(), "referee")
                )
            });
        }
    }
}
