//! Builds the nodes of a league from cells.

use std::rc::Rc;

use matchday_sheets::grid::column_letters;
use serde_json::Value as Json;

use crate::Error;
use crate::text::{Node, Value};

/// A cell, with its sheet.
#[derive(Clone)]
pub(super) struct Place {
    line: usize,
    cell: Rc<String>,
}

impl Place {
    pub fn new(sheet: &str, line: usize, column: usize) -> Self {
        Self { line, cell: format!("{sheet}!{}{line}", column_letters(column)).into() }
    }

    pub fn blame(&self, error: Error) -> Error {
        error.at(self.line, Some(&self.cell))
    }

    pub fn holding(&self, value: Value<'static>) -> Node<'static> {
        Node { line: self.line, cell: Some(self.cell.clone()), value }
    }

    pub fn node(&self, json: Json) -> Node<'static> {
        self.holding(match json {
            Json::Null => Value::Null,
            Json::Bool(truth) => Value::Bool(truth),
            Json::Number(number) => match number.as_i64() {
                Some(whole) => Value::Whole(whole),
                None => Value::Decimal(number.as_f64().unwrap_or(f64::NAN)),
            },
            Json::String(text) => Value::Text(text.into()),
            Json::Array(items) => Value::List(items.into_iter().map(|it| self.node(it)).collect()),
            Json::Object(keys) => Value::Table(
                keys.into_iter().map(|(key, it)| (key.into(), self.node(it))).collect(),
            ),
        })
    }
}

pub(super) fn text<'a>(node: &'a Node<'_>) -> Option<&'a str> {
    if let Value::Text(text) = &node.value { Some(text) } else { None }
}

pub(super) fn is_null(node: &Node<'_>) -> bool {
    matches!(node.value, Value::Null)
}

/// Gives `table` a value under `key`. A list adds to the list that is there, and any other value
/// may only be repeated. An empty cell is kept, so that an error can point at it.
pub(super) fn put(table: &mut Node<'static>, key: &str, new: Node<'static>) -> Result<(), Error> {
    let old = table.entry(key, || Node { value: Value::Null, cell: new.cell.clone(), ..new });
    match (&mut old.value, new.value) {
        (_, Value::Null) => {}
        (Value::Null, value) => *old = Node { value, ..new },
        (Value::List(items), Value::List(more)) => items.extend(more),
        (Value::Text(old), Value::Text(new)) if *old == new => {}
        (_, value) => {
            let message =
                format!("`{key}` is given twice: here and in {}", old.cell().unwrap_or(""));
            return Err(Node { value, ..new }.blame(Error::invalid(message)));
        }
    }
    Ok(())
}
