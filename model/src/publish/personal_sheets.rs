//! The workbook's tables of each team's matches and each referee's.

use super::Entry;
use super::sheets::{Cell, Sheet, text, when, words};
use crate::text::fold;

pub(super) fn by_team(entries: &[Entry]) -> Sheet {
    let mut rows = Vec::new();
    for entry in entries {
        let crew =
            Some(entry.crew().collect::<Vec<_>>().join("; ")).filter(|crew| !crew.is_empty());
        for (team, opponent, side) in
            [(&entry.home, &entry.away, "Home"), (&entry.away, &entry.home, "Away")]
        {
            let side = side.to_owned();
            rows.push(personal_row(
                team,
                entry,
                [
                    Some(&side),
                    Some(opponent),
                    entry.venue.as_ref(),
                    entry.court.as_ref(),
                    crew.as_ref(),
                ],
            ));
        }
    }
    by_name("Team,Round,Date,Time,Home or away,Opponent,Venue,Court,Referees", rows)
}

pub(super) fn by_referee(entries: &[Entry]) -> Sheet {
    let mut rows = Vec::new();
    for entry in entries {
        for (place, referee) in entry.referees.iter().enumerate() {
            let rest = [
                entry.roles.get(place),
                Some(&entry.home),
                Some(&entry.away),
                entry.venue.as_ref(),
                entry.court.as_ref(),
            ];
            rows.push(personal_row(referee, entry, rest));
        }
    }
    by_name("Referee,Round,Date,Time,Role,Home,Away,Venue,Court", rows)
}

type NamedRow<'a> = (&'a String, Vec<Cell>);

fn personal_row<'a>(name: &'a String, entry: &Entry, rest: [Option<&String>; 5]) -> NamedRow<'a> {
    (name, [text(Some(name))].into_iter().chain(when(entry)).chain(rest.map(text)).collect())
}

fn by_name(headings: &str, mut rows: Vec<NamedRow<'_>>) -> Sheet {
    rows.sort_by_cached_key(|&(name, _)| (fold(name), name));
    Sheet::new(words(headings), rows.into_iter().map(|(_, row)| row).collect())
}
