//! The words in an instance's plain model: what its numbers stand for, and which rule each group of
//! rows comes from.

use matchday_search::certificate::Captions;
use matchday_search::problem::{self, Problem};

use super::{Instance, Kind};
use crate::Error;
use crate::league::League;
use crate::schedule::Cost;

/// An instance's problem, with what one unit of its cost is worth.
pub(crate) struct Captioned {
    pub problem: Problem,
    pub unit: Cost,
    pub captions: Captions<'static>,
}

impl Instance {
    pub(crate) fn lower_with_captions(&self) -> Result<Captioned, Error> {
        let mut rules = Vec::new();
        let (problem, unit) = self.lower_noting(&mut |rule| rules.push(rule))?;
        let legend = match &*self.0 {
            Kind::League(league) => league_legend(league),
            Kind::Robinx(instance) => numbered("t", instance.teams()).collect(),
            Kind::Umpires(instance) => numbered("t", instance.teams()).collect(),
        };
        let mut heading = vec![format!("Matchday's model of {}", self.name())];
        heading.extend(self.sha256().map(|hash| format!("The SHA-256 of its input is {hash}")));
        let preamble = move |offset: problem::Cost| {
            let offset = Cost::from_thousandths(offset.saturating_mul(unit.thousandths()));
            let cost = format!("A schedule's cost is {unit} x the objective + {offset}");
            let key = "In a name, t is a team, ref a referee, r a round and s a slot".to_owned();
            [&heading[..], &[cost, key], &legend].concat()
        };
        Ok(Captioned { problem, unit, captions: Captions { preamble: Box::new(preamble), rules } })
    }
}

fn league_legend(league: &League) -> Vec<String> {
    let mut legend: Vec<String> =
        numbered("t", league.teams.iter().map(|team| &team.name[..])).collect();
    legend.extend(numbered("ref", league.referees.iter().map(|referee| &referee.name[..])));
    legend.extend(numbered("role", league.roles.iter().map(String::as_str)));
    let bookings = league.timetable.iter().flat_map(|timetable| &timetable.bookings);
    for (number, booking) in (1..).zip(bookings) {
        let name = |names: &[Option<String>], place: usize| names.get(place).cloned().flatten();
        let parts = [
            Some(format!("round {}", booking.round + 1)),
            booking.day.map(|day| day.to_string()),
            booking.start.map(|start| start.strftime("%H:%M").to_string()),
            name(&league.calendar.grounds.names, booking.ground),
            booking.court.and_then(|court| name(&league.calendar.courts.names, court)),
        ];
        legend
            .push(format!("s{number}: {}", Vec::from_iter(parts.into_iter().flatten()).join(", ")));
    }
    legend
}

fn numbered<'a>(
    prefix: &str,
    names: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = String> {
    (1..).zip(names).map(move |(number, name)| format!("{prefix}{number}: {name}"))
}
