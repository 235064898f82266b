//! The page for the clubs: when and where they play, and nothing of how that was worked out.

mod boards;
mod calendars;
mod days;
mod listing;

use std::path::Path;

use matchday_model::Instance;
use matchday_model::publish::{CalendarFile, Entry};
use minijinja::context;
use minijinja::value::Serde;

use super::pages;
use super::scored::ScoredSchedule;
use crate::failure::Result;
use crate::view::count;
use listing::{Choices, day_words};

/// With more matches, a browser lays out only the days that are in view.
const LONG_SEASON: usize = 1000;

/// `folder` is the way from the page to the files of the `calendars`, if they are published too.
pub fn page(
    instance: &Instance,
    subject: &ScoredSchedule,
    calendars: &[CalendarFile],
    folder: Option<&Path>,
) -> Result<String> {
    let (entries, byes) = (subject.publication.entries(), subject.publication.byes());
    let choices = Choices::new(instance.league(), entries, &byes);
    let mut matches: Vec<_> = entries.iter().map(|entry| choices.listed(entry)).collect();
    matches.sort_by_key(|listed| (listed.entry.date.is_none(), listed.entry.date));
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
        courts => boards::days(&matches),
        calendars => league.map(|league| calendars::lists(league, calendars, folder, &choices)),
        events => calendars::events(calendars),
    };
    pages::render("clubs.html", instance, page)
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
    let matches = format!("{} match{}", entries.len(), if entries.len() == 1 { "" } else { "es" });
    span.into_iter().chain(divisions).chain([matches]).collect()
}
