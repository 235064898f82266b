//! For each day, grids of places and times.

use std::collections::BTreeMap;

use minijinja::{Value, context};

use super::listing::{Listed, day_words, sort_key, time_words};
use crate::league::TimeAndPlace;
use crate::publish::Entry;

/// `matches` are in order of day, and then of round. Without places and times there are no grids.
pub fn days(matches: &[Listed<'_>]) -> Vec<Value> {
    let is_booked =
        |entry: &Entry| entry.court.is_some() || (entry.venue.is_some() && entry.time.is_some());
    if !matches.iter().any(|listed| is_booked(listed.entry)) {
        return Vec::new();
    }
    let day_of = |listed: &Listed<'_>| listed.entry.date.ok_or(listed.entry.round);
    let day = |matches: &[Listed<'_>]| {
        let Entry { date, round, .. } = *matches[0].entry;
        context! {
            date => date.map(|date| date.to_string()),
            title => date.map_or_else(|| format!("Round {round}"), day_words),
            boards => boards(matches),
        }
    };
    matches.chunk_by(|one, next| day_of(one) == day_of(next)).map(day).collect()
}

/// A ground with courts has a grid of its own, with the times down it. The other grounds share
/// one, with the times across it, since they may be many.
fn boards(matches: &[Listed<'_>]) -> Vec<Value> {
    let (mut grounds, mut others) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for listed in matches {
        match listed.entry.court {
            Some(_) => grounds.entry(listed.entry.venue.as_deref()).or_default().push(listed),
            None => others.push(listed),
        }
    }
    let with_courts = grounds.iter().map(|(ground, matches)| {
        board(ground.unwrap_or("Courts"), matches, |entry| [start(entry), court(entry)])
    });
    let ground =
        |entry: &Entry| entry.venue.clone().unwrap_or_else(|| format!("At {}", entry.home));
    let without =
        (!others.is_empty()).then(|| board("", &others, |entry| [ground(entry), start(entry)]));
    with_courts.chain(without).collect()
}

/// `headings` gives those of a match's row and column.
fn board(title: &str, matches: &[&Listed<'_>], headings: impl Fn(&Entry) -> [String; 2]) -> Value {
    let (mut rows, mut columns) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for listed in matches {
        let [row, column] = headings(listed.entry).map(|heading| (sort_key(&heading), heading));
        rows.entry(row).or_default().push((column.1.clone(), &listed.value));
        columns.push(column);
    }
    columns.sort();
    columns.dedup();
    let columns = Vec::from_iter(columns.into_iter().map(|(_, heading)| heading));
    let row = |((_, title), matches): ((String, String), Vec<(String, &Value)>)| {
        let cell = |column: &String| {
            Vec::from_iter(matches.iter().filter(|m| m.0 == *column).map(|m| m.1.clone()))
        };
        context! { title, cells => Vec::from_iter(columns.iter().map(cell)) }
    };
    let rows = Vec::from_iter(rows.into_iter().map(row));
    context! { title, rows, columns }
}

fn start(entry: &Entry) -> String {
    if entry.time.is_some() { time_words(entry) } else { format!("Round {}", entry.round) }
}

fn court(entry: &Entry) -> String {
    let place = TimeAndPlace { court: entry.court.as_deref(), ..TimeAndPlace::default() };
    let name = place.place().unwrap_or_default();
    name.strip_prefix("court ").map_or(name.clone(), |label| format!("Court {label}"))
}
