//! The breaches of one rule, and which of them are excused.

use super::breach::{About, Finding};
use super::exactly;
use super::mishaps::Excuses;
use crate::Error;
use crate::league::League;
use crate::league::numbering::Played;
use crate::league::requirement::Requirement;
use crate::schedule::{Breach, Cost, Standing};

/// The rest are counted, but not described.
const BREACHES_LISTED: usize = 1000;

pub(super) struct Violations<'a> {
    league: &'a League,
    /// `None` where only the units are wanted.
    ledger: Option<(&'a mut Excuses, &'a mut Vec<Finding>)>,
    /// The requirement that is being checked, by its number; `None` for the season's structure.
    requirement: Option<(usize, &'a Requirement)>,
    pub units: u64,
    excused: u64,
    breaches: Vec<Breach>,
    room: usize,
}

impl<'a> Violations<'a> {
    pub fn new(
        league: &'a League,
        ledger: Option<(&'a mut Excuses, &'a mut Vec<Finding>)>,
        room: usize,
    ) -> Self {
        let room = room.min(BREACHES_LISTED);
        Self { league, ledger, requirement: None, units: 0, excused: 0, breaches: Vec::new(), room }
    }

    pub fn begin(&mut self, number: usize, requirement: &'a Requirement) {
        self.requirement = Some((number, requirement));
    }

    pub fn add(&mut self, units: usize, about: About<'_>, message: impl FnOnce() -> String) {
        if units == 0 {
            return;
        }
        let (units, mut excuse) = (units as u64, None);
        self.units += units;
        let is_hard = self.requirement.is_none_or(|(_, own)| own.penalty.is_none());
        if let Some((excuses, findings)) = self.ledger.as_mut().filter(|_| is_hard) {
            let (finding, cause) = excuses.judge(self.league, self.requirement, units, &about);
            self.excused += units - finding.unexcused;
            excuse = cause.filter(|_| finding.unexcused == 0);
            let few = if about.matches.len() <= 2 { about.matches } else { &[] };
            findings.push(Finding { culprits: few.iter().map(|it| it.cell).collect(), ..finding });
        }
        // One change of the rounds can put most meetings out of order, and one line says that.
        let is_like = |last: &&mut Breach| excuse.is_some() && last.excuse == excuse;
        let earlier =
            self.breaches.iter_mut().filter(|_| about.out_of_order.is_some()).rfind(is_like);
        if let Some(earlier) = earlier {
            let message = "some teams do not meet in the rounds that are now due".into();
            *earlier =
                Breach { message, units: earlier.units + units, excuse, ..Breach::default() };
        } else if self.breaches.len() < self.room {
            self.breaches.push(Breach {
                message: message(),
                units,
                teams: self.league.team_list(about.teams),
                referees: self.league.referee_list(about.referees),
                rounds: about.rounds.iter().map(|round| round + 1).collect(),
                excuse,
            });
        }
    }

    /// 1 unit, about one match of the schedule.
    pub fn add_match(
        &mut self,
        played: &Played<'_>,
        referees: &[usize],
        message: impl FnOnce(String) -> String,
    ) {
        let (league, cell) = (self.league, played.cell);
        let (teams, rounds) = (&[cell.home, cell.away], &[cell.round]);
        let about = About { teams, referees, rounds, matches: &[played], ..About::default() };
        self.add(1, about, || message(league.match_words(cell)));
    }

    /// `units`, about two matches. Each is named with its time.
    pub fn add_two(
        &mut self,
        units: usize,
        two: [&Played<'_>; 2],
        referees: &[usize],
        message: impl FnOnce([String; 2]) -> String,
    ) {
        let ([a, b], league) = (two.map(|played| played.cell), self.league);
        let rounds = if a.round == b.round { &[a.round][..] } else { &[a.round, b.round] };
        let about = About {
            teams: &[a.home, a.away, b.home, b.away],
            referees,
            rounds,
            matches: &two,
            ..About::default()
        };
        self.add(units, about, || {
            message(two.map(|played| league.booked_words(played.cell, &played.booking)))
        });
    }

    pub fn standing(self, name: &str, kind: &str) -> Standing {
        let Self { units, excused, breaches, .. } = self;
        Standing {
            name: name.into(),
            kind: kind.into(),
            units,
            excused,
            breaches,
            ..Standing::default()
        }
    }

    pub fn standing_of(self, requirement: &Requirement) -> Result<Standing, Error> {
        let name =
            if requirement.is_decided() { "Decided matches are kept" } else { &requirement.name };
        Ok(Standing {
            position: requirement.origin.position(),
            line: requirement.line.filter(|_| requirement.table.is_none()),
            cell: requirement.cell.clone(),
            penalty: requirement.penalty.map(Cost),
            cost: exactly(i128::from(requirement.penalty.unwrap_or(0)) * i128::from(self.units))?,
            ..self.standing(name, &requirement.origin.kind())
        })
    }
}
