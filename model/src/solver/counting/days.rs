//! Days whose decided matches have more places than the referees may fill.

use std::collections::BTreeMap;

use super::{Checked, CountingChecks, fail};
use crate::league::requirement::{Absentee, ResolvedRule};
use crate::text::words::count;

impl CountingChecks<'_> {
    pub(super) fn referees_on_days(&self) -> Checked {
        let (league, timetable) = (self.league, self.league.timetable());
        let Some((most, limit)) = self.least_daily_limit() else { return Ok(()) };
        let mut days = BTreeMap::<_, Vec<_>>::new();
        for (&cell, &position) in &self.decided {
            if let &[slot] = timetable.slots_of(cell) {
                let booking = &timetable.bookings[slot];
                let crew = league.staffing(cell.home, cell.away).crew;
                days.entry(booking.day).or_default().push((booking, crew, position));
            }
        }
        let mut absences = vec![Vec::new(); league.referees.len()];
        for (position, rule) in self.rules() {
            if let ResolvedRule::Absent { who: Absentee::Referee(referee), when } = rule {
                absences[*referee].push((when, position));
            }
        }
        for (day, matches) in days.iter().filter_map(|(day, own)| Some((day.as_ref()?, own))) {
            let places: usize = matches.iter().map(|own| own.1).sum();
            let (mut supply, mut causes) = (0, vec![limit]);
            for own in &absences {
                let bar = |booking| own.iter().find(|it| league.is_barred(it.0, booking));
                let free = matches.iter().filter(|it| bar(it.0).is_none()).take(most).count();
                supply += free;
                if free < most {
                    causes.extend(matches.iter().filter_map(|it| Some(bar(it.0)?.1)));
                }
            }
            if supply < places {
                causes.extend(matches.iter().map(|own| own.2));
                causes.sort_unstable();
                causes.dedup();
                let places = count(places, "place");
                let message = format!(
                    "the crews on {day} have {places}, but at {most} a day the referees can fill only {supply}"
                );
                return fail(causes, message);
            }
        }
        Ok(())
    }
}
