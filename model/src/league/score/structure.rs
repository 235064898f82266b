//! What every season asks for: the right matches, in the right order, and nobody in two places.

use rustc_hash::FxHashMap;

use super::Scorer;
use super::breach::About;
use super::violations::Violations;
use crate::league::Order;
use crate::league::meetings::Meetings;
use crate::league::requirement::Cell;
use crate::schedule::Standing;
use crate::text::words;
use crate::text::words::count;

const SLOTS: &str = "Every match has its slot";
const UP_TO_DATE: &str = "Every match has the day and place that the league now gives it";
const TWO_PLACES: &str = "Nobody is in two places at once";

pub(super) type Check<'a> = fn(&Scorer<'a>, &mut Violations<'_>);

impl<'a> Scorer<'a> {
    pub(super) fn structure(&self) -> impl Iterator<Item = (String, Check<'a>)> {
        let league = self.league;
        let is_ordered = league.divisions.iter().any(|division| division.order != Order::Free);
        let has_referees = league.has_crews() || !league.referees.is_empty();
        let is_capped = league.most_duties.is_some_and(|most| {
            most < (league.teams.len() / 2).max(2)
                || self.matches.iter().any(|played| played.booking.is_displaced())
        });
        let a_round = match league.most_duties.unwrap_or(1) {
            1 => "A referee works at most one match a round".into(),
            most => format!("A referee works at most {most} matches a round"),
        };
        let checks: [(&str, bool, Check<'a>); 9] = [
            ("Every match of the season is played", true, Self::meetings),
            ("A team plays at most once a round", true, Self::team_clashes),
            ("The legs keep their order", is_ordered, Self::order),
            ("Every match has its crew", has_referees, Self::crews),
            (&a_round, has_referees && is_capped, Self::double_bookings),
            (SLOTS, true, Self::slots),
            (UP_TO_DATE, true, Self::outdated),
            (
                "A team that is replaced plays no more",
                !league.successor_names.is_empty(),
                Self::successions,
            ),
            (TWO_PLACES, true, Self::two_places),
        ];
        let checks = checks.map(|(name, applies, check)| applies.then(|| (name.to_owned(), check)));
        checks.into_iter().flatten()
    }

    /// A check that holds is left out where the league gives no cause to think of it.
    pub(super) fn is_worth_listing(&self, standing: &Standing) -> bool {
        let calendar = &self.league.calendar;
        standing.units > 0
            || match &*standing.name {
                SLOTS => !calendar.slots.is_empty(),
                UP_TO_DATE => !calendar.calls.is_empty(),
                TWO_PLACES => !self.league.drawn.is_uniform || self.league.has_days_of_rounds(),
                _ => true,
            }
    }

    fn meetings(&self, violations: &mut Violations<'_>) {
        let (league, teams) = (self.league, self.team_matches.len());
        let mut hosted = vec![0_u32; teams * teams];
        // Those that should meet, and those that do.
        let mut pairings: Vec<_> = league.pairings().collect();
        for &played in &self.by_cell {
            let cell = played.cell;
            hosted[cell.home * teams + cell.away] += 1;
            let last = if league.can_host(cell.home, cell.away) {
                league.rounds_for(cell.pair())
            } else {
                pairings.push((cell.home.min(cell.away), cell.home.max(cell.away)));
                league.staffing(cell.home, cell.away).rounds()
            };
            if cell.round >= last {
                let (teams, rounds) = (&[cell.home, cell.away], &[cell.round]);
                let about = About { matches: &[played], ..out_of_order(teams, rounds) };
                violations.add(1, about, || {
                    format!(
                        "{} is after its division's last round, {last}",
                        league.match_words(cell)
                    )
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
            violations.add(units, self.about_meetings(&[a, b], played < total), || {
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

    /// A change of rounds can make a match due that a withdrawal has already cancelled.
    fn about_meetings<'b>(&self, teams: &'b [usize; 2], is_short: bool) -> About<'b> {
        let leaver = self.league.leaver_of((teams[0], teams[1])).filter(|_| is_short);
        About { teams, out_of_order: leaver.map(|team| (team, team)), ..About::default() }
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
        let is_short = found[0] + found[1] < meetings.in_all[1];
        violations.add(units, self.about_meetings(&teams, is_short), || {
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
                let Some([in_all, at_home, away]) = league.drawn_games(team, is_inside) else {
                    continue;
                };
                let is_shared = |game: &Cell| {
                    league.is_inside(game.pair()) == is_inside && !league.is_knockout(game.pair())
                };
                let games =
                    self.team_matches[team].iter().map(|played| played.cell).filter(is_shared);
                let hosted = games.clone().filter(|game| game.home == team).count();
                let games = games.count();
                let sides = [(hosted, at_home, " at home"), (games - hosted, away, " away")];
                // One side that is out of its range says so of the other too.
                let side = sides.into_iter().find(|side| outside(side.0, side.1) > 0);
                for (found, range, side) in [(games, in_all, "")].into_iter().chain(side) {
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
            let name = class
                .map_or(Some("the crossover"), |number| league.divisions[number].name.as_deref());
            let (name, total) = (name.unwrap_or("the season"), league.drawn_matches(class));
            let pairs = self.matches.iter().map(|played| played.cell.pair());
            let pairs = pairs.filter(|&pair| league.class_of(pair) == Some(class));
            let found = pairs.clone().count();
            violations.add(outside(found, total), About::default(), || {
                format!("{name} has {}; it should be {}", count(found, "match"), between(total))
            });
            let least =
                if league.withdrawn.is_empty() { 0 } else { league.matches_that_stay(class) };
            let found = pairs.filter(|&pair| league.gone_from(pair).is_none()).count();
            violations.add(least.saturating_sub(found), About::default(), || {
                format!(
                    "the teams that stay in {name} have {} with each other; the minimum is {least}",
                    count(found, "match")
                )
            });
        }
    }

    fn team_clashes(&self, violations: &mut Violations<'_>) {
        for (team, games) in self.team_matches.iter().enumerate() {
            let mut games = games.clone();
            // A match that has lost its round only borrows a number.
            games.retain(|it| {
                !it.booking.is_postponed() || self.league.roundless_stamp(it.written).is_none()
            });
            games.sort_by_key(|played| played.cell);
            for same in games.chunk_by(|a, b| a.cell.round == b.cell.round) {
                let round = same[0].cell.round;
                let about =
                    About { teams: &[team], rounds: &[round], matches: same, ..About::default() };
                violations.add(same.len() - 1, about, || {
                    let matches = same.iter().map(|it| {
                        format!("{} v {}", self.team(it.cell.home), self.team(it.cell.away))
                    });
                    format!(
                        "{} has {} matches in round {}: {}",
                        self.team(team),
                        same.len(),
                        round + 1,
                        words::list(matches)
                    )
                });
            }
        }
    }

    fn order(&self, violations: &mut Violations<'_>) {
        let (league, mut met) = (self.league, FxHashMap::default());
        met.reserve(self.matches.len());
        for &played in &self.by_cell {
            let (cell, division) =
                (played.cell, league.staffing(played.cell.home, played.cell.away));
            let keeps_legs =
                league.is_inside(cell.pair()) || !league.can_host(cell.home, cell.away);
            if division.order == Order::Free || !keeps_legs {
                continue;
            }
            let (teams, leg) =
                ([cell.home.min(cell.away), cell.home.max(cell.away)], division.leg_of(cell.round));
            if let Some(before) = met.insert((teams, leg), cell.round) {
                let rounds = [before, cell.round];
                violations.add(1, out_of_order(&teams, &rounds), || {
                    let [a, b] = teams.map(|team| self.team(team));
                    format!(
                        "{a} and {b} meet twice in leg {}, in {}",
                        leg + 1,
                        words::rounds(&rounds)
                    )
                });
            }
            let is_missing = |&round: &usize| {
                let other = Cell { round, ..cell.turned() };
                !league.may_lapse(other) && self.find(other).is_none()
            };
            let (sides, rounds) = ([cell.home, cell.away], [cell.round]);
            let about = out_of_order(&sides, &rounds);
            if let Some(round) = division.return_round(cell.round).filter(is_missing) {
                violations.add(1, about, || {
                    format!("{} is not returned in round {}", league.match_words(cell), round + 1)
                });
            }
            // Between teams that stay, a missing first match is already a missing return or meeting.
            let first =
                || (0..cell.round).find(|&round| division.return_round(round) == Some(cell.round));
            if let Some(round) =
                league.gone_from(cell.pair()).and_then(|_| first()).filter(is_missing)
            {
                violations.add(1, about, || {
                    format!("{} returns no match of round {}", league.match_words(cell), round + 1)
                });
            }
        }
        let is_uneven = |&pair: &(usize, usize)| {
            league.gone_from(pair).is_some() || league.first_round_for(pair) > 0
        };
        for (a, b) in league.pairings().filter(|pair| is_uneven(pair) && league.keeps_legs(*pair)) {
            let (division, teams) = (league.staffing(a, b), [a, b]);
            for leg in league
                .legs_of((a, b))
                .filter(|leg| league.is_due((a, b), leg))
                .map(|leg| division.leg_of(leg.start))
            {
                violations.add(
                    usize::from(!met.contains_key(&([a, b], leg))),
                    match league.gone_from((a, b)) {
                        Some(_) => self.about_meetings(&teams, true),
                        None => out_of_order(&teams, &[]),
                    },
                    || {
                        format!(
                            "{} and {} do not meet in leg {}",
                            self.team(a),
                            self.team(b),
                            leg + 1
                        )
                    },
                );
            }
        }
    }

    fn crews(&self, violations: &mut Violations<'_>) {
        for played in self.by_cell.iter().filter(|played| played.booking.is_arranged()) {
            let (cell, crew) = (played.cell, &played.crew);
            let wanted = self.league.staffing(cell.home, cell.away).crew;
            let (teams, rounds) = (&[cell.home, cell.away], &[cell.round]);
            let about =
                About { teams, referees: crew, rounds, matches: &[played], ..About::default() };
            // With one duty a round, a name that is there twice is a double booking.
            let is_repeat = |place: &usize| {
                self.league.most_duties != Some(1) && crew[..*place].contains(&crew[*place])
            };
            let repeats = (0..crew.len()).filter(is_repeat).count();
            let places = crew.len() + played.written.open.len();
            violations.add(places.abs_diff(wanted).max(repeats), about, || {
                format!(
                    "{} has {}, not {wanted}",
                    self.league.match_words(cell),
                    count(crew.len() - repeats, "referee")
                )
            });
        }
    }
}

fn out_of_order<'a>(teams: &'a [usize; 2], rounds: &'a [usize]) -> About<'a> {
    let [a, b] = *teams;
    About { teams, rounds, out_of_order: Some((a.min(b), a.max(b))), ..About::default() }
}

fn outside(count: usize, [least, most]: [usize; 2]) -> usize {
    least.saturating_sub(count) + count.saturating_sub(most)
}

fn between([least, most]: [usize; 2]) -> String {
    if least == most { least.to_string() } else { format!("{least} to {most}") }
}
