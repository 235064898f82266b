//! Finds the lines of a season under way wherever in a TOML file they were added.
//!
//! TOML gives a line to the last `[section]` above it, so one added at the end of the file would
//! belong to a rule.

use crate::text::{Node, Value};

/// Lists that mean only one thing wherever they stand, each after its own section, if it has one.
const LISTS: [(Option<&str>, &str); 5] = [
    (None, "postponed"),
    (None, "withdrawn"),
    (None, "unavailable"),
    (None, "available"),
    (Some("dates"), "reserve"),
];

/// Moves each such list to its place, after the entries that are there.
pub(super) fn gather(root: &mut Node<'_>) {
    for (home, key) in LISTS {
        let mut strays = Vec::new();
        take(root, home, key, &mut strays);
        for stray in strays {
            let empty = |value| Node { line: stray.line, cell: None, value };
            let table = match home {
                Some(home) => root.entry(home, || empty(Value::Table(Vec::new()))),
                None => &mut *root,
            };
            let list = table.entry(key, || empty(Value::List(Vec::new())));
            let items = [list.clone(), stray].into_iter().flat_map(|node| match node.value {
                Value::List(items) => items,
                _ => vec![node],
            });
            list.value = Value::List(items.collect());
        }
    }
}

fn take<'a>(root: &mut Node<'a>, home: Option<&str>, key: &str, strays: &mut Vec<Node<'a>>) {
    let is_list =
        |table: &Node<'_>| table.get(key).is_some_and(|it| matches!(it.value, Value::List(_)));
    // A home that is no table is an error of its own.
    if home.and_then(|home| root.get(home)).is_some_and(|it| !matches!(it.value, Value::Table(_))) {
        return;
    }
    if home.is_some() && is_list(root) {
        strays.extend(root.remove(key));
    }
    let Value::Table(sections) = &mut root.value else { return };
    for (name, section) in sections {
        let tables = match &mut section.value {
            Value::List(entries) => entries,
            _ => std::slice::from_mut(section),
        };
        for table in tables {
            if Some(&**name) != home && is_list(table) {
                strays.extend(table.remove(key));
            }
            // As in `dates.reserve = [...]`.
            let is_dotted = |inner: &Node<'_>| inner.entries().len() == 1 && is_list(inner);
            if let Some(home) = home.filter(|home| table.get(home).is_some_and(is_dotted)) {
                strays.extend(table.remove(home).and_then(|mut inner| inner.remove(key)));
            }
        }
    }
}
