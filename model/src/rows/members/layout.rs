//! Finds the names in a table of teams, referees or cities.

use std::collections::HashSet;

use matchday_sheets::grid::Row;

use crate::Error;
use crate::message::Pointer::Line;
use crate::message::message;
use crate::rows::doubts::Doubt;
use crate::rows::headings::{Shape, has_word, how_to_name};
use crate::rows::table::Table;
use crate::rows::values;
use crate::text::{excerpt, fold};

/// Without a heading for them, the names may be the first column that has no text twice.
pub(super) fn find_names(table: &mut Table<'_>) -> Result<(), Error> {
    let are_distinct = |&column: &usize| {
        let cells = table.sample(column);
        HashSet::<_>::from_iter(&cells).len() == cells.len() && cells.len() > 1
    };
    if !table.has("name")
        && !table.is_chosen("name")
        && let Some(column) = table.spare_columns(Shape::Name).into_iter().find(are_distinct)
    {
        let heading = table.headings.cell(column);
        let proposal = format!("the headings, with the names under {heading:?}");
        let doubt =
            Doubt::new(table.headings.line, "no heading in this row means `name`", proposal);
        table.doubt(doubt.settled_by(message!["add a row of headings, or ", how_to_name("name")]));
        table.guess("name", column);
    }
    table.require()?;
    // Beside "Prénom", "Nom" is the surname.
    let is_first_name = |&column: &usize| has_word(FIRST_NAMES, &fold(table.headings.cell(column)));
    let first_names = table.spare_columns(Shape::Name).into_iter().find(is_first_name);
    if let Some(column) = first_names.filter(|_| table.can_have("surname") && !table.has("surname"))
    {
        let is_surname = has_word("name nom naam", &fold(table.heading("name")));
        if is_surname && !table.is_chosen("name") {
            table.reassign("name", "surname");
            table.guess("name", column);
        }
    }
    drop_margins(table)
}

const FIRST_NAMES: &str = "firstname givenname forename vorname prenom voornaam";

/// Drops a row of units under the headings, and a total or a remark under the table.
fn drop_margins(table: &mut Table<'_>) -> Result<(), Error> {
    let has_details = table.rows.iter().any(|row| row.filled().nth(1).is_some());
    let banners = table
        .rows
        .extract_if(.., |row| has_details && row.is_banner() && !table.source.is_cautious);
    let mut dropped: Vec<_> = banners.collect();
    let most = dropped.len() + 3;
    let is_units = |row: &Row| {
        table.cell(row, "name").is_empty()
            && row.filled().all(|cell| values::number(cell).is_none())
    };
    if table.rows.first().is_some_and(is_units) {
        dropped.push(table.rows.remove(0));
    }
    while let [.., above, last] = table.rows.as_slice() {
        let label = fold(last.filled().next().unwrap_or_default());
        let is_total =
            ["total", "totals", "grandtotal", "sum", "average"].contains(&label.as_str());
        let is_lone = |row: &Row| row.filled().count() == 1;
        let is_remark = is_lone(last) && last.line > above.line + 1 && !is_lone(&table.rows[0]);
        if !is_total && !is_remark || dropped.len() > most {
            break;
        }
        dropped.extend(table.rows.pop());
    }
    for row in dropped {
        let text = excerpt(row.filled().next().unwrap_or_default());
        table.notes.push(message![
            Line(row.line),
            format!(", {text:?}, is not taken as part of the table")
        ]);
    }
    if table.rows.is_empty() {
        return Err(
            Error::invalid("there is nothing under the headings").at_line(table.headings.line)
        );
    }
    Ok(())
}
