//! An old schedule to stay close to, and what moved.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Serialize;

use super::requirement::{Origin, Range, Requirement, Slot, Test};
use super::{League, Match, Schedule, lower, words};
use crate::Error;
use matchday_search::problem::Solution;

/// An old schedule to change as little as can be: first the fewest matches moved, then the fewest
/// appointments lost. Its played rounds and its pinned matches do not change at all.
#[derive(Clone, Debug)]
#[must_use]
pub struct Repair {
    old: Schedule,
    played: usize,
}

/// A match that differs between two schedules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// As it was; `None` if it is new.
    pub before: Option<Match>,
    /// As it is; `None` if it is no longer played.
    pub after: Option<Match>,
}

impl Repair {
    /// A repair of a schedule none of which has been played.
    pub fn new(old: Schedule) -> Self {
        Self { old, played: 0 }
    }

    /// Says that rounds 1 to `round` have been played.
    pub fn played_through(mut self, round: usize) -> Self {
        self.played = round;
        self
    }
}

/// What a repair asks of the new schedule.
#[derive(Default)]
pub(super) struct Memory {
    /// Played and pinned matches.
    pub kept: Vec<Requirement>,
    pub matches: Vec<Test>,
    pub appointments: Vec<Test>,
    pub solution: Solution,
    crews: BTreeMap<Slot, Vec<usize>>,
    pinned: BTreeSet<Slot>,
}

impl Memory {
    /// Teams and referees that have left the league are passed over, unless their match is kept.
    pub fn new(league: &League, repair: &Repair) -> Result<Self, Error> {
        if repair.played > 0 {
            league.round_index(repair.played)?;
        }
        let mut memory = Self::default();
        for old in repair.old.matches() {
            memory.remember(league, repair, old).map_err(|error| repair.old.locate(old, error))?;
        }
        if memory.crews.is_empty() {
            let error = Error::invalid("the old schedule has no match of this league");
            return Err(repair.old.file.iter().fold(error, |error, file| error.in_file(file)));
        }
        let everyone: Vec<usize> = (0..league.teams.len()).collect();
        for round in 0..repair.played {
            let played = memory.crews.range(Slot::all_in(round)).count();
            if played < everyone.len() / 2 {
                let (home, away) = (everyone.clone(), everyone.clone());
                let test = Test::Matches {
                    home,
                    away,
                    spans: [vec![round]].into(),
                    range: Range { min: 0, max: Some(played) },
                };
                memory.keep(
                    format!("round {} is over, with {}", round + 1, words::count(played, "match")),
                    repair,
                    None,
                    test,
                );
            }
        }
        Ok(memory)
    }

    fn remember(&mut self, league: &League, repair: &Repair, old: &Match) -> Result<(), Error> {
        let is_played = old.round <= repair.played;
        let is_possible =
            |slot: &Slot| slot.round < league.rounds && league.can_host(slot.home, slot.away);
        let Some(slot) = league.slot(old).filter(is_possible) else {
            if old.pinned {
                return Err(Error::invalid(format!(
                    "{} v {} in round {} is pinned, but the league has no such match",
                    old.home, old.away, old.round
                )));
            }
            return Ok(());
        };
        let is_kept = is_played || old.pinned;
        let mut crew = Vec::new();
        for name in &old.referees {
            match league.referee_names.get(name) {
                Some(referee) => crew.push(referee),
                None if is_kept => {
                    let message = format!(
                        "`{name}` is not in the league, but has {}, which is to be kept",
                        league.match_words(slot)
                    );
                    let help = format!(
                        "keep the referee in the league file, and add {{ referee = {name:?}, rounds = [\"{}-\"] }} to `unavailable`",
                        repair.played.max(old.round) + 1
                    );
                    return Err(Error::invalid(message).with_help(help));
                }
                None => {}
            }
        }
        if is_kept {
            let words = league.match_words(slot);
            let state = if is_played { "played" } else { "pinned" };
            self.keep(format!("{words} ({state})"), repair, old.line, Test::Played(slot));
            for &referee in &crew {
                let name = format!("{} works {words} ({state})", league.referees[referee].name);
                self.keep(name, repair, old.line, Test::Appointed(slot, referee));
            }
        } else {
            self.matches.push(Test::Played(slot));
            self.appointments.extend(crew.iter().map(|&referee| Test::Appointed(slot, referee)));
        }
        self.pinned.extend(old.pinned.then_some(slot));
        self.solution.matches.push(lower::placed(slot, &crew));
        self.crews.insert(slot, crew);
        Ok(())
    }

    fn keep(&mut self, name: String, repair: &Repair, line: Option<usize>, test: Test) {
        let table = repair.old.file.clone();
        let line = line.filter(|_| table.is_some());
        self.kept.push(Requirement {
            name,
            origin: Origin::Fixture,
            table,
            line,
            penalty: None,
            test,
        });
    }

    /// With the old pins, and each referee who stays in the old place in the crew.
    pub fn schedule_of(&self, league: &League, solution: &Solution) -> Schedule {
        let mut schedule = league.schedule_after(solution, &self.crews);
        for played in &mut schedule.matches {
            played.pinned = league.slot(played).is_some_and(|slot| self.pinned.contains(&slot));
        }
        schedule
    }
}

impl League {
    /// The matches whose round, venue or crew differs between two schedules, in order of round.
    pub fn changes(&self, old: &Schedule, new: &Schedule) -> Vec<Change> {
        // By the two teams: their matches before, and after.
        let mut meetings: BTreeMap<[String; 2], [Vec<Match>; 2]> = BTreeMap::new();
        for (side, schedule) in [old, new].into_iter().enumerate() {
            for played in schedule.matches().iter().map(|played| self.respelt(played)) {
                let mut teams = [played.home.clone(), played.away.clone()];
                teams.sort();
                meetings.entry(teams).or_default()[side].push(played);
            }
        }
        let mut changes = Vec::new();
        for [mut before, mut after] in meetings.into_values() {
            let likenesses: [fn(&Match, &Match) -> bool; 3] = [
                |a, b| a.round == b.round && a.home == b.home,
                |a, b| a.round == b.round,
                |a, b| a.home == b.home,
            ];
            for is_like in likenesses {
                before.retain(|old| {
                    let new =
                        after.iter().position(|new| is_like(old, new)).map(|at| after.remove(at));
                    new.map(|new| {
                        changes.push(Change { before: Some(old.clone()), after: Some(new) })
                    })
                    .is_none()
                });
            }
            let (mut before, mut after) = (before.into_iter(), after.into_iter());
            let rest =
                std::iter::repeat_with(|| Change { before: before.next(), after: after.next() });
            changes.extend(
                rest.take_while(|change| change.before.is_some() || change.after.is_some()),
            );
        }
        changes.retain(|change| {
            change.is_moved() || change.crews().iter().any(|only| !only.is_empty())
        });
        changes.sort_by_key(|change| {
            change.before.as_ref().or(change.after.as_ref()).map(Match::round)
        });
        changes
    }

    /// The match with the league's own spelling of each name that it knows.
    fn respelt(&self, played: &Match) -> Match {
        let team = |name: &String| {
            self.team_names.get(name).map_or(name, |team| &self.teams[team].name).clone()
        };
        let referee = |name: &String| {
            self.referee_names
                .get(name)
                .map_or(name, |referee| &self.referees[referee].name)
                .clone()
        };
        Match::new(played.round, team(&played.home), team(&played.away))
            .with_referees(played.referees.iter().map(referee))
    }
}

impl Change {
    /// Whether the round or the venue changed, and not only the crew.
    pub fn is_moved(&self) -> bool {
        let [before, after] = [&self.before, &self.after]
            .map(|side| side.as_ref().map(|played| (played.round, &played.home)));
        before != after
    }

    /// The referees who leave the match, and those who join it.
    fn crews(&self) -> [Vec<&String>; 2] {
        let [before, after] =
            [&self.before, &self.after].map(|side| side.as_ref().map_or(&[][..], Match::referees));
        [(before, after), (after, before)]
            .map(|(crew, other)| crew.iter().filter(|name| !other.contains(name)).collect())
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = self.before.as_ref().or(self.after.as_ref()) else { return Ok(()) };
        write!(out, "round {}, {} v {}: ", first.round, first.home, first.away)?;
        let (Some(before), Some(after)) = (&self.before, &self.after) else {
            return out.write_str(if self.after.is_some() { "new" } else { "no longer played" });
        };
        let mut news = Vec::new();
        news.extend(
            (before.round != after.round).then(|| format!("moved to round {}", after.round)),
        );
        news.extend((before.home != after.home).then(|| format!("now hosted by {}", after.home)));
        news.extend(match self.crews().map(words::list) {
            [left, joined] if left.is_empty() && joined.is_empty() => None,
            [left, joined] if left.is_empty() => Some(format!("{joined} appointed")),
            [left, joined] if joined.is_empty() => Some(format!("{left} released")),
            [left, joined] => Some(format!("{joined} in place of {left}")),
        });
        out.write_str(&news.join("; "))
    }
}
