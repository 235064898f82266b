//! What a repair asks of the new schedule, as rules.

use std::collections::{BTreeMap, HashSet};

use jiff::civil::Date;

use super::appointments::Appointments;
use super::replays::{self, Replay};
use crate::Error;
use crate::league::clock::{Reading, Strangers};
use crate::league::requirement::{Cell, Origin, Range, Requirement, ResolvedRule};
use crate::league::{League, Venue};
use crate::schedule::{Match, Repair, Schedule};
use crate::text::words;
use matchday_search::problem::Solution;

/// What a repair asks of the new schedule.
#[derive(Default)]
pub(super) struct RepairTargets {
    /// Played and pinned matches.
    pub kept: Vec<Requirement>,
    pub matches: Vec<ResolvedRule>,
    /// The same matches in their old slots.
    pub bookings: Vec<ResolvedRule>,
    pub appointments: Appointments,
    /// That postponed matches take an early day, and then that they keep their starts and places.
    pub replays: [Vec<ResolvedRule>; 2],
    pub solution: Solution,
    today: Option<Date>,
    crews: BTreeMap<Cell, Vec<usize>>,
    pinned: HashSet<Cell>,
    old: Schedule,
    /// The matches that are played or pinned.
    settled: HashSet<Cell>,
}

impl Repair {
    /// With what the league's withdrawals make of the old schedule, and without edits that are dropped.
    pub(super) fn carried_over(&self, league: &League) -> Self {
        let mut old = league.after_withdrawals(&self.old);
        for played in old.matches.iter_mut().filter(|old| self.drops_edits && self.is_open(old)) {
            let Some(cell) = league.cell(played).filter(|cell| cell.round < league.rounds) else {
                continue;
            };
            if league.read_booking(cell, played, &mut Strangers::default()).1 == Reading::Edited {
                let day = played.date.filter(|_| league.is_postponed(played));
                (played.date, played.kick_off, played.ground, played.court) =
                    (day, None, None, None);
            }
        }
        Self { old, ..*self }
    }
}

impl RepairTargets {
    /// Teams and referees that have left the league are passed over, unless their match is kept.
    pub fn new(league: &League, repair: &Repair) -> Result<Self, Error> {
        if repair.rounds() > 0 {
            league.round_index(repair.rounds())?;
        }
        let mut targets = Self { today: replays::today(league, repair), ..Self::default() };
        targets.old = repair.old.clone();
        for old in repair.old.matches() {
            targets.remember(league, repair, old).map_err(|error| repair.old.locate(old, error))?;
        }
        if targets.crews.is_empty() {
            let error = Error::invalid("the old schedule has no match of this league");
            return Err(repair.old.file.iter().fold(error, |error, file| error.in_file(file)));
        }
        targets.appointments = Appointments::new(league, repair, &targets.settled);
        let everyone: Vec<usize> = (0..league.teams.len()).collect();
        for (team, _) in league.withdrawals() {
            let games = targets.crews.keys().filter(|cell| cell.home == team || cell.away == team);
            // Nothing else stops a team that is leaving from being given more matches.
            targets.matches.push(ResolvedRule::Games {
                teams: vec![team],
                against: everyone.clone(),
                venue: Venue::Any,
                spans: vec![[(0..league.rounds).collect()].into(); league.divisions.len()],
                range: Range { min: 0, max: Some(games.count()) },
            });
        }
        for round in 0..repair.rounds() {
            let played = targets.crews.range(Cell::all_in(round)).count();
            if played < everyone.len() / 2 {
                let (home, away) = (everyone.clone(), everyone.clone());
                let rule = ResolvedRule::Matches {
                    home,
                    away,
                    spans: [vec![round]].into(),
                    range: Range { min: 0, max: Some(played) },
                };
                targets.keep(
                    format!("round {} is over, with {}", round + 1, words::count(played, "match")),
                    repair,
                    None,
                    rule,
                );
            }
        }
        Ok(targets)
    }

    fn remember(&mut self, league: &League, repair: &Repair, old: &Match) -> Result<(), Error> {
        let is_possible =
            |cell: &Cell| cell.round < league.rounds && league.can_host(cell.home, cell.away);
        let Some(cell) = league.cell(old).filter(is_possible) else {
            if old.pinned {
                return Err(Error::invalid(format!(
                    "{} v {} in round {} is pinned, but the league has no such match",
                    old.home, old.away, old.round
                )));
            }
            return Ok(());
        };
        let (booking, reading) = league.read_booking(cell, old, &mut Strangers::default());
        let is_postponed = league.calendar.postponed.contains_key(&cell);
        let needs_a_day = is_postponed && matches!(reading, Reading::NoSlot | Reading::Unplaced);
        let is_played = match is_postponed {
            true => !needs_a_day && booking.day <= self.today,
            false => old.round <= repair.rounds(),
        };
        let is_kept = is_played || (old.pinned && !needs_a_day);
        let crew = crew_of(league, repair, (old, cell), is_kept)?;
        if is_kept && reading == Reading::NoSlot {
            let words = league.booked_words(cell, &booking);
            let error =
                Error::invalid(format!("{words} is to be kept, but is in none of its `slots`"));
            return Err(
                error.with_help("keep its entry in `slots`, with the `rounds` that it was for")
            );
        }
        let offered =
            league.timetable.as_ref().map(|all| all.slots.offered(cell.pair(), cell.round));
        let has_choice = !needs_a_day
            && reading != Reading::Unplaced
            && offered.is_some_and(|slots| slots.len() > 1 || reading == Reading::NoSlot);
        let booked = has_choice.then_some(ResolvedRule::Booked(cell, vec![booking]));
        if is_kept {
            let words = league.match_words(cell);
            let state = if is_played { "played" } else { "pinned" };
            self.keep(format!("{words} ({state})"), repair, old.line, ResolvedRule::Played(cell));
            for &referee in &crew {
                let name = format!("{} works {words} ({state})", league.referees[referee].name);
                self.keep(name, repair, old.line, ResolvedRule::Appointed(cell, referee));
            }
            if let Some(booked) = booked {
                let name = format!("{} ({state})", league.booked_words(cell, &booking));
                self.keep(name, repair, old.line, booked);
            }
            let roles = league.roles_in(league.staffing_division(cell.home, cell.away));
            for (&referee, &role) in crew.iter().zip(&roles).filter(|_| crew.len() == roles.len()) {
                let name = format!(
                    "{} is {} for {words} ({state})",
                    league.referees[referee].name, league.roles[role]
                );
                self.keep(name, repair, old.line, ResolvedRule::Cast(cell, referee, role));
            }
            self.settled.insert(cell);
        } else if is_postponed {
            let Replay { to_come, soon, as_before } =
                Replay::new(league, cell, &booking, self.today)?;
            let name = format!("{} (postponed)", league.match_words(cell));
            self.keep(name.clone(), repair, old.line, ResolvedRule::Played(cell));
            if let Some(rule) = to_come {
                self.keep(format!("{name} is yet to come"), repair, old.line, rule);
            }
            self.replays[0].extend(soon);
            self.replays[1].extend(as_before);
            self.bookings.extend(booked);
        } else {
            self.matches.push(ResolvedRule::Played(cell));
            self.bookings.extend(booked);
        }
        self.pinned.extend(old.pinned.then_some(cell));
        self.solution.matches.push(league.placed(cell, &booking, &crew));
        self.crews.insert(cell, crew);
        Ok(())
    }

    fn keep(&mut self, name: String, repair: &Repair, line: Option<usize>, rule: ResolvedRule) {
        let table = repair.old.file.clone();
        let line = line.filter(|_| table.is_some());
        self.kept.push(Requirement {
            name,
            origin: Origin::Fixture,
            table,
            line,
            cell: None,
            penalty: None,
            rule,
        });
    }

    /// With the old pins, and each referee who stays in the old place in the crew.
    pub fn schedule_of(&self, league: &League, solution: &Solution) -> Schedule {
        let mut schedule = league.schedule_after(solution, &self.crews);
        for played in &mut schedule.matches {
            played.pinned = league.cell(played).is_some_and(|cell| self.pinned.contains(&cell));
        }
        league.carry_meeting_numbers(&self.old, &mut schedule);
        schedule
    }
}

/// Those of its referees who are still in the league, as all must be if it is kept.
fn crew_of(
    league: &League,
    repair: &Repair,
    (old, cell): (&Match, Cell),
    is_kept: bool,
) -> Result<Vec<usize>, Error> {
    let number = |name: &String| league.referee_names.get(name);
    let Some(name) = old.referees.iter().find(|name| is_kept && number(name).is_none()) else {
        return Ok(old.referees.iter().filter_map(number).collect());
    };
    let (words, first) = (league.match_words(cell), repair.rounds().max(old.round) + 1);
    let error = Error::invalid(format!(
        "`{name}` is not in the league, but has {words}, which is to be kept"
    ));
    Err(error.with_help(format!(
        "keep the referee in the league file, and add {{ referee = {name:?}, rounds = [\"{first}-\"] }} to `unavailable`"
    )))
}
