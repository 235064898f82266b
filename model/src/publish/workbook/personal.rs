//! The workbook's tables of each team's matches and each referee's.

use std::collections::HashMap;

use crate::publish::sheets::{BYE, Cell, Sheet, only_round, status, text, when, words};
use crate::publish::{Bye, Entry};
use crate::text::fold;

/// By name: each row's round, and its cells after the name.
type Rows<'a> = HashMap<&'a str, Vec<(usize, Vec<Cell<'a>>)>>;

/// `crews` has each entry's referees as one text.
pub(super) fn by_team<'a>(
    entries: &'a [Entry],
    crews: &'a [Option<String>],
    byes: &[Bye<'a>],
) -> Sheet<'a> {
    let mut rows = Rows::new();
    for (entry, crew) in entries.iter().zip(crews) {
        for (team, opponent, side) in
            [(&entry.home, &entry.away, "Home"), (&entry.away, &entry.home, "Away")]
        {
            let mut row = when(entry);
            row.extend([Cell::Text(side), Cell::Text(opponent)]);
            row.extend([text(&entry.venue), text(&entry.court), text(crew), status(entry)]);
            rows.entry(team).or_default().push((entry.round, row));
        }
    }
    for bye in byes {
        let mut row = only_round(bye.round);
        row.extend([Cell::Empty, Cell::Text(BYE)]);
        rows.entry(bye.team).or_default().push((bye.round, row));
    }
    by_name("Team,Round,Date,Day,Time,Home or away,Opponent,Venue,Court,Referees,Status", rows)
}

/// The open places are listed together, as those of one referee.
pub(super) fn by_referee(entries: &[Entry]) -> Sheet<'_> {
    let mut rows = Rows::new();
    for entry in entries {
        for place in &entry.crew {
            let mut row = when(entry);
            row.push(text(&place.role));
            row.extend([Cell::Text(&entry.home), Cell::Text(&entry.away)]);
            row.extend([text(&entry.venue), text(&entry.court), status(entry)]);
            rows.entry(place.name()).or_default().push((entry.round, row));
        }
    }
    by_name("Referee,Round,Date,Day,Time,Role,Home,Away,Venue,Court,Status", rows)
}

fn by_name<'a>(headings: &str, rows: Rows<'a>) -> Sheet<'a> {
    let mut people = Vec::from_iter(rows);
    people.sort_by_cached_key(|&(name, _)| (fold(name), name));
    let mut rows = Vec::new();
    for (name, mut own) in people {
        own.sort_by_key(|&(round, _)| round);
        rows.extend(own.iter().map(|(_, cells)| [&[Cell::Text(name)], &cells[..]].concat()));
    }
    Sheet::new(words(headings), rows)
}
