//! Reads a sheet that has a row for each setting.

use matchday_sheets::grid::Row;

use super::columns::{Columns, named};
use super::tree::{is_null, put};
use crate::Error;
use crate::league::workbook::cells::Context;
use crate::league::workbook::sheets::Setting;
use crate::text::{Node, Value, unknown};

/// A list may go on in the cells to the right, and in rows below that repeat its name or have none.
pub(super) fn read(
    columns: &Columns<'_>,
    settings: &[Setting],
    context: &Context,
    root: &mut Node<'static>,
) -> Result<(), Error> {
    let [names, values] = ["setting", "value"].map(|key| columns.position(key).unwrap_or_default());
    let mut section = None;
    let mut named_row: Option<&Row> = None;
    for row in columns.rows() {
        named_row = Some(row).filter(|row| !row.cell(names).is_empty()).or(named_row);
        let name_row = named_row.unwrap_or(row);
        let is_value = |&help: &usize| !row.cell(help).is_empty() && !row.cell(help).contains(' ');
        if let Some(help) = columns.position("what-it-means").filter(is_value) {
            let error = Error::invalid("this looks like a value, but is not under Value");
            return Err(columns.place(row, help).blame(error));
        }
        let own = |&column: &usize| column == values || !row.continues(column);
        let cells = (values..row.cells.len().max(values + 1)).filter(own);
        for column in cells.filter(|&column| columns.holds_values(column)) {
            let setting = match find(name_row.cell(names), settings) {
                Ok(setting) => setting,
                // A row without a value, or a title merged over the row.
                Err(_) if row.cell(column).is_empty() || row.continues(column) => continue,
                Err(error) => return Err(columns.place(name_row, names).blame(error)),
            };
            let place = columns.place(row, column);
            let value = context.read(&setting.key, row, column).map_err(|it| place.blame(it))?;
            let table = match setting.is_top_level {
                true => &mut *root,
                false => section.get_or_insert_with(|| place.holding(Value::Table(Vec::new()))),
            };
            put(table, &setting.key.name, place.node(value))?;
        }
    }
    let is_used = |section: &Node<'_>| section.entries().iter().any(|entry| !is_null(&entry.1));
    section.filter(is_used).map_or(Ok(()), |section| put(root, &columns.sheet.key, section))
}

fn find<'a>(name: &str, settings: &'a [Setting]) -> Result<&'a Setting, Error> {
    let key = named(name, settings.iter().map(|setting| &setting.key));
    settings.iter().find(|setting| Some(&setting.key) == key).ok_or_else(|| {
        let headings: Vec<String> = settings.iter().map(|setting| setting.key.heading()).collect();
        unknown("setting", name, headings.iter().map(String::as_str))
    })
}
