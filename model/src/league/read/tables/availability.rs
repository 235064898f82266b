//! Turns a table of availability into entries of `available` and `unavailable`.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{append, to_the_minute, weekday};
use crate::league::read::Provenance;
use crate::league::{LeagueBuilder, Rounds, Unavailable};
use crate::rows::{AvailabilityRow, Hours, Rows, Sense, Source, When, Who};
use crate::text::words::list;
use crate::text::{fold, spelling, unknown};
use crate::{Error, ErrorKind};

pub(super) fn add(
    written: &mut LeagueBuilder,
    table: &Source,
    mut read: Rows<AvailabilityRow>,
    is_dated: bool,
    provenance: &mut Provenance<'_>,
) -> Result<(), Error> {
    let (mut rows, mut notes) = (std::mem::take(&mut read.rows), Vec::new());
    if !is_dated {
        notes.extend(drop_days(&mut rows));
    }
    notes.extend(identify(&mut rows, written).map_err(|error| error.in_file(table.file()))?);
    let idle = offer_nothing(written, &rows);
    if !idle.is_empty() {
        let (names, verb) =
            (list(idle.iter().map(|row| &row.name)), if idle.len() == 1 { "is" } else { "are" });
        notes.push(format!(
            "the table gives the only times at which people can come, and none for {names}, who \
             {verb} never available"
        ));
    }
    let (offers, mut absences): (Vec<_>, Vec<_>) = rows
        .into_iter()
        .filter(|row| row.when.is_some())
        .partition(|row| row.sense == Sense::Available);
    absences.extend(idle);
    read.notes.extend(notes.iter().map(|note| format!("{}: {note}", table.file().display())));
    read.rows = absences;
    let convert = |row: AvailabilityRow| (row.line, entry(row));
    append(&mut written.unavailable, "unavailable", table, read, provenance, convert);
    append(&mut written.available, "available", table, offers.into(), provenance, convert);
    Ok(())
}

/// Leaves out what cannot be placed in a season without dates.
fn drop_days(rows: &mut Vec<AvailabilityRow>) -> Option<String> {
    let is_lost = |row: &AvailabilityRow| {
        row.when.is_some_and(|when| {
            when.weekday.is_some() || when.dates.is_some() && row.sense == Sense::Available
        })
    };
    let what = if rows.iter().any(|row| is_lost(row) && row.sense == Sense::Available) {
        "days"
    } else {
        "weekdays"
    };
    let before = rows.len();
    // Without its days, an offer would seem narrower than it is.
    rows.retain(|row| !is_lost(row) && (what == "weekdays" || row.sense != Sense::Available));
    (rows.len() < before)
        .then(|| format!("the {what} are not read, since the rounds have no dates"))
}

/// Those who are listed without an offer and, where referees are asked, those who are not listed.
fn offer_nothing(written: &LeagueBuilder, rows: &[AvailabilityRow]) -> Vec<AvailabilityRow> {
    let proper = |name: &String| spelling(written.aliases.get(name).unwrap_or(name)).into_owned();
    let asked = || rows.iter().filter(|row| row.sense == Sense::Available);
    let own = written
        .available
        .iter()
        .filter_map(|entry| Some((Who::Referee, proper(entry.referee.as_ref()?))));
    let offering = asked().filter(|row| row.when.is_some()).map(|row| (row.who, proper(&row.name)));
    let mut settled: HashSet<_> = offering.chain(own).collect();
    let unlisted = asked().find(|row| row.who == Who::Referee).into_iter().flat_map(|first| {
        written
            .referees
            .iter()
            .map(|referee| AvailabilityRow { name: referee.name.clone(), ..first.clone() })
    });
    let idle =
        asked().cloned().chain(unlisted).filter(|row| settled.insert((row.who, proper(&row.name))));
    idle.map(|row| AvailabilityRow { when: None, ..row }).collect()
}

/// A row without a time is about the whole season.
fn entry(row: AvailabilityRow) -> Unavailable {
    let when = row.when.map_or_else(|| Unavailable::new().rounds(["1-"]), period);
    match row.who {
        Who::Team => when.team(row.name),
        Who::Ground => when.ground(row.name),
        Who::Referee | Who::Any => when.referee(row.name),
    }
}

fn period(When { rounds, dates, weekday: day, hours }: When) -> Unavailable {
    let (start, after, before) = match hours {
        Some(Hours::Start(start)) => (Some(start), None, None),
        Some(Hours::Span { after, before }) => (None, after, before),
        None => (None, None, None),
    };
    Unavailable {
        weekdays: day.map(|day| vec![weekday(day)]),
        times: start.map(|start| vec![to_the_minute(start)]),
        after: after.map(to_the_minute),
        before: before.map(to_the_minute),
        rounds: rounds.map(|(first, last)| vec![Rounds::from(first..=last)]),
        dates: dates.map(|(first, last)| vec![format!("{first}..{last}")]),
        ..Unavailable::new()
    }
}

/// By name, what it names.
type Known = BTreeMap<String, HashSet<Who>>;

fn known_names(written: &LeagueBuilder) -> Known {
    let teams = written.teams.iter().map(|team| &team.name);
    let joining = written.withdrawn.iter().filter_map(|gone| gone.replaced_by.as_ref());
    let teams = teams.chain(joining).map(|name| (Who::Team, name));
    let referees = written.referees.iter().map(|referee| (Who::Referee, &referee.name));
    let grounds = written.teams.iter().filter_map(|team| team.ground.as_ref());
    let grounds = grounds.chain(written.slots.iter().filter_map(|slots| slots.ground.as_ref()));
    let mut known = Known::new();
    for (who, name) in teams.chain(referees).chain(grounds.map(|name| (Who::Ground, name))) {
        known.entry(spelling(name).into_owned()).or_default().insert(who);
    }
    known
}

/// Settles whether each name is a team's, a ground's or a referee's, where the table does not say.
/// Offers from strangers bar nobody, so they are only dropped, with a note.
fn identify(
    rows: &mut Vec<AvailabilityRow>,
    written: &LeagueBuilder,
) -> Result<Option<String>, Error> {
    let (known, mut strangers) = (known_names(written), BTreeSet::new());
    let spellings: BTreeMap<_, _> = known.keys().map(|name| (fold(name), name)).collect();
    for row in rows.iter_mut() {
        if !known.contains_key(&row.name) && !written.aliases.contains_key(&row.name) {
            spellings.get(&fold(&row.name)).inspect(|&&name| row.name.clone_from(name));
        }
        let name = written.aliases.get(&row.name).unwrap_or(&row.name);
        let error =
            match known.get(name).map(|kinds| Vec::from_iter(kinds.iter().copied())).as_deref() {
                None if row.sense == Sense::Available => {
                    strangers.insert(row.name.clone());
                    continue;
                }
                _ if row.who != Who::Any => continue,
                Some(&[who]) => {
                    row.who = who;
                    continue;
                }
                Some(_) => {
                    let message =
                        format!("`{name}` names more than one of a team, a ground and a referee");
                    Error::new(ErrorKind::Ambiguous, message)
                        .with_help("head the column Team, Ground or Referee")
                }
                None => unknown("team, ground or referee", name, known.keys().map(String::as_str)),
            };
        return Err(error.at_line(row.line));
    }
    rows.retain(|row| row.sense != Sense::Available || !strangers.contains(&row.name));
    let note =
        format!("the times of {} are not read, as the league has no such name", list(&strangers));
    Ok((!strangers.is_empty()).then_some(note))
}
