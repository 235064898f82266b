//! What every season asks for: the right matches, in the right order, and nobody in two places.

use rustc_hash::FxHashMap;

use super::{About, BREACHES_LISTED, Scorer, Violations};
use crate::league::Order;
use crate::league::meetings::Meetings;
use crate::league::requirement::Cell;
use crate::schedule::Standing;
use crate::text::words;
use crate::text::words::count;

const TWO_PLACES: &str = "Nobody is in two places at once";

type Check<'a> = fn(&Scorer<'a>, &mut Violations<'_>);

impl<'a> Scorer<'a> {
    pub(super) fn structure(&self) -> Vec<Standing> {
        let league = self.league;
        let is_ordered = league.divisions.iter().any(|division| division.order != Order::Free);
        let has_referees = league.has_crews() || !league.referees.is_empty();
        let is_capped = league.duties_per_round < (league.teams.len() / 2).max(2);
        let postpones = !league.calendar.postponed.is_empty();
        let a_round = match league.duties_per_round {
            1 => "A referee works at most one match a round".into(),
            most => format!("A referee works at most {most} matches a round"),
        };
        let checks: [(&str, bool, Check<'a>); 9] = [
            ("Every match of the season is played", true, Self::meetings),
            ("A team plays at most once a round", true, Self::team_clashes),
            ("The legs keep their order", is_ordered, Self::order),
            ("Every match has its crew", has_referees, Self::crews),
            (&a_round, has_referees && is_capped, Self::double_bookings),
            ("Every match has its slot", !league.calendar.venues.is_empty(), Self::slots),
            ("A postponed match has a new day that is free", postpones, Self::replays),
            (
                "A team that is replaced plays no more",
                !league.successor_names.is_empty(),
                Self::successions,
            ),
            (TWO_PLACES, true, Self::two_places),
        ];
        let standing = |(name, _, check): (&str, bool, Check<'a>)| {
            let mut violations = Violations::new(league, BREACHES_LISTED);
            check(self, &mut violations);
            violations.standing(name, "season")
        };
        let standings = checks.into_iter().filter(|check| check.1).map(standing);
        standings
            .filter(|one| one.name != TWO_PLACES || league.uses_clock || one.units > 0)
            .collect()
    }

    fn meetings(&self, violations: &mut Violations<'_>) {
        let (league, teams) = (self.league, self.games.len());
        let mut hosted = vec![0_u32; teams * teams];
        // Those that should meet, and those that do.
        let mut pairings: Vec<_> = league.pairings().collect();
        for &&super::Played { cell, .. } in &self.matches {
            hosted[cell.home * teams + cell.away] += 1;
            let last = if league.can_host(cell.home, cell.away) {
                league.rounds_for(cell.pair())
            } else {
                pairings.push((cell.home.min(cell.away), cell.home.max(cell.away)));
                league.staffing(cell.home, cell.away).rounds()
            };
            if cell.round >= last {
                violations.add_match(cell, &[], |played| {
                    format!("{played} is after its division's last round, {last}")
                });
            }
        }
        pairings.sort_unstable();
        pairings.dedup();
        for (a, b) in pairings {
            let found = [hosted[a * teams + b] as usize, hosted[b * teams + a] as usize];
            let meetings = league.meetings_of(a, b);
            let ([fewest, total], least) = (meetings.in_all, meetings.hosted.map(|range| range[0]));
            if fewest < total {
                self.drawn_meetings([a, b], found, meetings, violations);
                continue;
            }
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
        self.shares(violations);
    }

    fn drawn_meetings(
        &self,
        teams: [usize; 2],
        found: [usize; 2],
        meetings: Meetings,
        violations: &mut Violations<'_>,
    ) {
        let sides = outside(found[0], meetings.hosted[0]) + outside(found[1], meetings.hosted[1]);
        let units = sides.max(outside(found[0] + found[1], meetings.in_all));
        violations.add(units, About { teams: &teams, ..About::default() }, || {
            format!(
                "{} hosts {} {} and visits {}; they should meet {}, and each host {}",
                self.team(teams[0]),
                self.team(teams[1]),
                count(found[0], "time"),
                count(found[1], "time"),
                between(meetings.in_all),
                between(meetings.hosted[0])
            )
        });
    }

    /// The numbers of games, where the solver picks who meets.
    fn shares(&self, violations: &mut Violations<'_>) {
        let league = self.league;
        for (is_inside, noun) in [(true, "game"), (false, "crossover game")] {
            for team in 0..league.teams.len() {
                let Some([in_all, at_home]) = league.drawn_games(team, is_inside) else { continue };
                let is_shared = |game: &&Cell| {
                    league.is_inside(game.pair()) == is_inside && !league.is_knockout(game.pair())
                };
                let games = self.games[team].iter().filter(is_shared);
                let hosted = games.clone().filter(|game| game.home == team).count();
                for (found, range, side) in
                    [(games.count(), in_all, ""), (hosted, at_home, " at home")]
                {
                    violations.add(
                        outside(found, range),
                        About { teams: &[team], ..About::default() },
                        || {
                            format!(
                                "{} has {}{side}; it should be {}",
                                self.team(team),
                                count(found, noun),
                                between(range)
                            )
                        },
                    );
                }
            }
        }
        for &(class, _) in &league.draw.totals {
            let total = league.drawn_matches(class);
            let found = self
                .matches
                .iter()
                .filter(|played| league.class_of(played.cell.pair()) == Some(class))
                .count();
            violations.add(outside(found, total), About::default(), || {
                let name = class.map_or(Some("the crossover"), |number| {
                    league.divisions[number].name.as_deref()
                });
                format!(
                    "{} has {}; it should be {}",
                    name.unwrap_or("the season"),
                    count(found, "match"),
                    between(total)
                )
            });
        }
    }

    fn clashes(
        &self,
        (cells, most): (&[Cell], usize),
        name: &str,
        about: About<'_>,
        violations: &mut Violations<'_>,
    ) {
        for same in cells.chunk_by(|a, b| a.round == b.round) {
            violations.add(
                same.len().saturating_sub(most),
                About { rounds: &[same[0].round], ..about },
                || {
                    let matches = same
                        .iter()
                        .map(|cell| format!("{} v {}", self.team(cell.home), self.team(cell.away)));
                    format!(
                        "{name} has {} matches in round {}: {}",
                        same.len(),
                        same[0].round + 1,
                        words::list(matches)
                    )
                },
            );
        }
    }

    fn team_clashes(&self, violations: &mut Violations<'_>) {
        for (team, games) in self.games.iter().enumerate() {
            self.clashes(
                (games, 1),
                self.team(team),
                About { teams: &[team], ..About::default() },
                violations,
            );
        }
    }

    fn double_bookings(&self, violations: &mut Violations<'_>) {
        let counts_all = self.league.duties_with_replays == self.league.duties_per_round;
        for (referee, duties) in self.referee_matches.iter().enumerate() {
            let duties = duties.iter().filter(|duty| counts_all || !duty.booking.is_postponed);
            let duties = &Vec::from_iter(duties.map(|duty| duty.cell));
            let name = format!("double booking: {}", self.referee(referee));
            self.clashes(
                (duties, self.league.duties_per_round),
                &name,
                About { referees: &[referee], ..About::default() },
                violations,
            );
        }
    }

    fn keeps_legs(&self, cell: Cell) -> bool {
        self.league.is_inside(cell.pair()) || !self.league.can_host(cell.home, cell.away)
    }

    fn order(&self, violations: &mut Violations<'_>) {
        let mut met = FxHashMap::default();
        met.reserve(self.matches.len());
        for cell in self.matches.iter().map(|played| played.cell) {
            let division = self.league.staffing(cell.home, cell.away);
            if division.order == Order::Free || !self.keeps_legs(cell) {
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
            if let Some(back) =
                back.filter(|&back| !self.league.is_void(back) && self.find(back).is_none())
            {
                violations.add_match(cell, &[], |played| {
                    format!("{played} is not returned in round {}", back.round + 1)
                });
            }
        }
    }

    fn crews(&self, violations: &mut Violations<'_>) {
        for &&super::Played { cell, ref crew, .. } in &self.matches {
            let wanted = self.league.staffing(cell.home, cell.away).crew;
            let about =
                About { teams: &[cell.home, cell.away], referees: crew, rounds: &[cell.round] };
            // With one duty a round, a name that is there twice is a double booking.
            let is_repeat = |place: &usize| {
                self.league.duties_per_round > 1 && crew[..*place].contains(&crew[*place])
            };
            let repeats = (0..crew.len()).filter(is_repeat).count();
            violations.add(crew.len().abs_diff(wanted).max(repeats), about, || {
                format!(
                    "{} has {}, not {wanted}",
                    self.league.match_words(cell),
                    count(crew.len() - repeats, "referee")
                )
            });
        }
    }
}

fn outside(count: usize, [least, most]: [usize; 2]) -> usize {
    least.saturating_sub(count) + count.saturating_sub(most)
}

fn between([least, most]: [usize; 2]) -> String {
    if least == most { least.to_string() } else { format!("{least} to {most}") }
}
