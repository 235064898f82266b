//! The page for the clubs: when and where they play, and nothing of how that was worked out.

mod boards;
mod calendars;
mod days;
mod listing;

use std::path::Path;

use minijinja::context;
use minijinja::value::Serde;

use crate::Error;
use crate::publish::{CalendarFile, Entry, Publication};
use crate::text::words::count;
use listing::{Choices, Listed, day_words};

/// With more matches, a browser lays out only the days that are in view.
const LONG_SEASON: usize = 1000;

impl Publication {
    /// The page for the clubs. It offers `calendars` to download, which must be those of
    /// [`Publication::update_calendars`], or none. If they are published too, `folder` is the way to
    /// them from the page.
    pub fn to_clubs_page(
        &self,
        calendars: &[CalendarFile],
        folder: Option<&Path>,
    ) -> Result<String, Error> {
        let (instance, entries, byes) = (&self.instance, self.entries(), self.byes());
        let choices = Choices::new(instance.league(), entries, &byes);
        let mut matches: Vec<_> = entries.iter().map(|entry| choices.listed(entry)).collect();
        matches.sort_by_key(|Listed { entry, .. }| {
            (entry.is_to_be_arranged, entry.date.is_none(), entry.date)
        });
        let arranged = matches.partition_point(|listed| !listed.entry.is_to_be_arranged);
        let league = instance.league().filter(|_| !calendars.is_empty());
        let page = context! {
            summary => Serde(summary(entries, &choices)),
            is_long => entries.len() > LONG_SEASON,
            has_courts => entries.iter().any(|entry| entry.court.is_some()),
            divisions => Serde(&choices.divisions.names),
            teams => Serde(&choices.teams.names),
            grounds => Serde(&choices.grounds.names),
            referees => Serde(&choices.referees.names),
            days => days::days(&matches, &byes, &choices),
            courts => boards::days(&matches[..arranged]),
            calendars => league.map(|league| calendars::lists(league, calendars, folder, &choices)),
            events => calendars::events(calendars),
        };
        super::render("clubs.html", instance, page)
    }
}

fn summary(entries: &[Entry], choices: &Choices<'_>) -> Vec<String> {
    let dates = || entries.iter().filter_map(|entry| entry.date);
    let span = dates().min().zip(dates().max()).map(|(first, last)| {
        let from = first.strftime(if first.year() == last.year() { "%-d %b" } else { "%-d %b %Y" });
        if first == last {
            day_words(last)
        } else {
            format!("{from} to {}", last.strftime("%-d %b %Y"))
        }
    });
    let divisions = choices.divisions.names.len();
    let divisions = (divisions > 1).then(|| count(divisions, "division"));
    span.into_iter().chain(divisions).chain([count(entries.len(), "match")]).collect()
}
