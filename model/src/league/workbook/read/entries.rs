//! Reads a sheet that has a row for each entry.

use std::collections::BTreeMap;

use matchday_sheets::grid::Row;

use super::columns::Columns;
use super::tree::{self, Place, is_null, put};
use crate::Error;
use crate::league::workbook::cells::Context;
use crate::league::workbook::courts::may_be_count;
use crate::league::workbook::keys::{Key, Sort};
use crate::league::workbook::sheets::{Layout, STATUSES};
use crate::text::{Node, Value, clock, spelling};

pub(super) fn read(
    columns: &Columns<'_>,
    context: &Context,
    root: &mut Node<'static>,
) -> Result<(), Error> {
    let sheet = columns.sheet;
    if matches!(sheet.layout, Layout::List) {
        put(root, &sheet.key, columns.first_place().holding(Value::List(Vec::new())))?;
    }
    for row in columns.rows() {
        let Some((place, mut entry)) = entry(columns, row, context)? else { continue };
        let is_inner = matches!(sheet.layout, Layout::Inner { .. });
        let has_only_owner = is_inner && !has_any(&entry, &sheet.columns[1..]);
        if !has_only_owner {
            check_required(&entry, &sheet.columns)?;
        }
        let first = match sheet.layout {
            Layout::List => None,
            _ => entry.remove(&sheet.columns[0].name).filter(|node| !is_null(node)),
        };
        let name = first.as_ref().and_then(tree::text).unwrap_or_default();
        let table = || place.holding(Value::Table(Vec::new()));
        let list = |entry| place.holding(Value::List(Vec::from_iter(entry)));
        match &sheet.layout {
            Layout::List | Layout::Settings(_) => put(root, &sheet.key, list(Some(entry)))?,
            Layout::Availability => {
                let status = STATUSES.iter().find(|status| status.0 == name);
                put(root, status.map_or(&sheet.key, |status| status.1), list(Some(entry)))?;
            }
            Layout::Named { has_keys } => {
                let value = if *has_keys { None } else { entry.remove(&sheet.columns[1].name) };
                put(root.entry(&sheet.key, table), name, value.unwrap_or(entry))?;
            }
            Layout::Inner { section, owners } => {
                let owner = match (&first, section, owners) {
                    (Some(name), _, Some(owners)) => owner(root.entry(owners, || list(None)), name),
                    (None, Some(section), _) => Some(root.entry(section, table)),
                    _ => None,
                };
                let unowned = || place.blame(Error::invalid("this row belongs nowhere"));
                let entry = list(Some(entry).filter(|_| !has_only_owner));
                put(owner.ok_or_else(unowned)?, &sheet.key, entry)?;
            }
        }
    }
    Ok(())
}

/// A warning for each ground whose only court is a number, which may be meant as their count.
pub(super) fn doubts_about_courts(columns: &Columns<'_>) -> Vec<Error> {
    let ground = columns.position("ground").unwrap_or_default();
    let mut by_ground: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for row in columns.rows() {
        let courts = columns.keyed().filter(|(_, key)| *key.shape.sort() == Sort::Court);
        let cells = courts.map(|(at, _)| (row.cell(at), columns.place(row, at)));
        by_ground.entry(row.cell(ground)).or_default().extend(cells.filter(|it| !it.0.is_empty()));
    }
    let doubt = |cells: &Vec<(&str, Place)>| {
        let (court, place) = cells.first()?;
        (may_be_count(court) && cells.iter().all(|cell| cell.0 == *court)).then(|| {
            place.blame(Error::invalid(format!(
                "{court} is read as one court, called {court}; for {court} courts write \
                 1-{court}, and for that one court write \"{court}\" with the quotation marks"
            )))
        })
    };
    by_ground.values().filter_map(doubt).collect()
}

/// `None` if the row says nothing.
fn entry(
    columns: &Columns<'_>,
    row: &Row,
    context: &Context,
) -> Result<Option<(Place, Node<'static>)>, Error> {
    let Some((first, _)) = columns.keyed().find(|&(column, _)| !row.cell(column).is_empty()) else {
        return Ok(None);
    };
    let start = columns.place(row, first);
    let mut entry = start.holding(Value::Table(Vec::new()));
    let mut before = None;
    for (column, key) in columns.keyed() {
        // A heading and its cells may be merged over several columns.
        if before.replace(&key.name) == Some(&key.name) && row.continues(column) {
            continue;
        }
        let place = columns.place(row, column);
        let value = context.read(key, row, column).map_err(|error| place.blame(error))?;
        put(&mut entry, &key.name, place.node(value))?;
    }
    if columns.sheet.columns.iter().any(|key| key.name == "kick-off") {
        split_date(&mut entry)?;
    }
    Ok(has_any(&entry, &columns.sheet.columns).then_some((start, entry)))
}

/// The cell of a match's date may have its start too.
fn split_date(entry: &mut Node<'static>) -> Result<(), Error> {
    let Some(date) = entry.get("date").cloned() else { return Ok(()) };
    let parts = tree::text(&date).and_then(|text| text.split_once(' '));
    let Some((day, start)) = parts.filter(|parts| clock::time(parts.1).is_some()) else {
        return Ok(());
    };
    let [day, start] =
        [day, start].map(|it| Node { value: Value::Text(it.to_owned().into()), ..date.clone() });
    entry.remove("date");
    put(entry, "date", day)?;
    put(entry, "kick-off", start)
}

fn has_any(entry: &Node<'_>, keys: &[Key]) -> bool {
    keys.iter().filter_map(|key| entry.get(&key.name)).any(|node| !is_null(node))
}

fn check_required(entry: &Node<'_>, keys: &[Key]) -> Result<(), Error> {
    for key in keys.iter().filter(|key| key.is_required) {
        if let Some(empty) = entry.get(&key.name).filter(|node| is_null(node)) {
            let message = format!("this row needs something under {}", key.heading());
            let error = empty.blame(Error::invalid(message));
            return Err(match key.shape.sort() {
                Sort::Word(words) if words.len() == 2 => {
                    error.with_help(format!("write `{}` or `{}`", words[0].0, words[1].0))
                }
                _ => error,
            });
        }
    }
    Ok(())
}

/// The entry of `owners` with that name, which is added if there is none.
fn owner<'a>(owners: &'a mut Node<'static>, name: &Node<'static>) -> Option<&'a mut Node<'static>> {
    let Value::List(owners) = &mut owners.value else { return None };
    let spelt = |name: &Node<'_>| tree::text(name).map(|name| spelling(name).into_owned());
    let known = owners.iter().position(|owner| owner.get("name").and_then(spelt) == spelt(name));
    let at = known.unwrap_or(owners.len());
    if known.is_none() {
        let value = Value::Table(vec![("name".into(), name.clone())]);
        owners.push(Node { value, ..name.clone() });
    }
    owners.get_mut(at)
}
