//! An instance as its plain model states it, with the words that say what its numbers stand for.

use matchday_search::certificate::Statement;
use matchday_search::problem;

use super::{Instance, Kind};
use crate::Error;
use crate::league::League;
use crate::schedule::Cost;

impl Instance {
    /// The statement, and what one unit of its cost is worth.
    pub(crate) fn statement(&self) -> Result<(Statement<'_>, Cost), Error> {
        let whole = |statement| (statement, Cost::from(1));
        let stated = match &*self.0 {
            Kind::League(league) => league.statement(),
            Kind::Robinx(instance) => instance.statement().map(whole),
            Kind::Umpires(instance) => Ok(whole(Statement::new(instance.lower()))),
        };
        let (statement, unit) = stated.map_err(|error| self.blame(error))?;
        let has_slots = statement.problem.timetable.is_some();
        let preamble = Box::new(move |offset| self.preamble(unit, offset, has_slots));
        Ok((Statement { preamble, ..statement }, unit))
    }

    fn preamble(&self, unit: Cost, offset: problem::Cost, has_slots: bool) -> Vec<String> {
        let offset = Cost::from_thousandths(offset.saturating_mul(unit.thousandths()));
        let mut lines = vec![format!("Matchday's model of {}", self.name())];
        lines.push(format!("The SHA-256 of its input is {}", self.sha256()));
        lines.push(format!("A schedule's cost is {unit} x the objective + {offset}"));
        lines.push("In a name, t is a team, ref a referee, r a round and s a slot".to_owned());
        match &*self.0 {
            Kind::League(league) => lines.extend(league_legend(league, has_slots)),
            Kind::Robinx(instance) => lines.extend(numbered("t", instance.teams())),
            Kind::Umpires(instance) => lines.extend(numbered("t", instance.teams())),
        }
        lines
    }
}

fn league_legend(league: &League, has_slots: bool) -> Vec<String> {
    let mut legend: Vec<String> =
        numbered("t", league.teams.iter().map(|team| &team.name[..])).collect();
    legend.extend(numbered("ref", league.referees.iter().map(|referee| &referee.name[..])));
    legend.extend(numbered("role", league.roles.iter().map(String::as_str)));
    let bookings = league.timetable().bookings.iter().filter(|_| has_slots);
    if !league.timetable().is_by_rounds {
        legend.push(
            "An r is a turn here: the rounds, with the days of moved matches among them".to_owned(),
        );
    }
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
