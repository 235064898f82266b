//! Finds a sheet's headings, and the key of each column.

use std::cmp::Reverse;

use super::tree::Place;
use crate::Error;
use crate::league::workbook::keys::Key;
use crate::league::workbook::sheets::{Layout, NOTES, Sheet};
use crate::rows::grid::Row;
use crate::rows::workbook::Sheet as Tab;
use crate::text::words::list;
use crate::text::{excerpt, fold, nearest};

/// How many rows from the top may hold the headings.
const HEADING_ROWS: usize = 20;
/// A title, and the help of each column.
const ROWS_OF_HELP: usize = 2;

pub(super) struct Columns<'a> {
    pub sheet: &'a Sheet,
    tab: &'a Tab,
    /// The position of the headings among the rows.
    top: usize,
    /// By column.
    keys: Vec<Option<&'a Key>>,
}

/// Whether a sheet or a column is for people alone.
pub(super) fn is_for_notes(name: &str) -> bool {
    ["note", "comment", "remark"].iter().any(|word| fold(name).starts_with(word))
}

/// The one of `keys` that a heading names, whatever its case, number and remark in brackets.
pub(super) fn named<'a>(heading: &str, keys: impl Iterator<Item = &'a Key>) -> Option<&'a Key> {
    let heading = fold(heading.split('(').next().unwrap_or_default());
    let stem = heading.trim_end_matches(|c: char| c.is_ascii_digit());
    let rank = |key: &Key| {
        let name = fold(&key.name);
        let forms = [name.clone(), name.trim_end_matches('s').into(), format!("{name}s")];
        forms
            .iter()
            .chain([&format!("{name}team"), &format!("{name}name")])
            .position(|it| it == stem)
    };
    keys.filter_map(|key| Some((rank(key)?, key))).min_by_key(|best| best.0).map(|best| best.1)
}

impl<'a> Columns<'a> {
    /// Takes the row that names the most keys for the headings.
    fn guess(sheet: &'a Sheet, tab: &'a Tab) -> Self {
        // On the sheet Teams, "Team" is the name.
        let own = Key { name: sheet.key.replace("ies", "y"), ..sheet.columns[0].clone() };
        let key = |heading: &String| {
            let name = || sheet.columns.iter().find(|key| key.name == "name");
            let is_own = || {
                let heading = heading.to_lowercase().replace("name", "");
                named(&heading, [&own].into_iter()).is_some()
            };
            named(heading, sheet.columns.iter()).or_else(|| name().filter(|_| is_own()))
        };
        let rows = tab.rows.iter().take(HEADING_ROWS).enumerate();
        let tried = rows.map(|(top, row)| (top, row.cells.iter().map(key).collect::<Vec<_>>()));
        let best = tried.min_by_key(|(top, keys)| {
            let is_named = |key: &&Key| keys.iter().flatten().any(|it| it.name == key.name);
            // A title such as "Teams" is no heading, if the next row has one.
            let is_title = tab.rows[*top].filled().eq([tab.name.as_str()]);
            (Reverse(sheet.columns.iter().filter(is_named).count()), is_title)
        });
        let (top, keys) = best.unwrap_or_default();
        Self { sheet, tab, top, keys }
    }

    pub fn have_required(sheet: &'a Sheet, tab: &'a Tab) -> bool {
        Self::guess(sheet, tab).absent().all(|key| !key.is_required)
    }

    /// The sheet must have some row.
    pub fn find(sheet: &'a Sheet, tab: &'a Tab) -> Result<Self, Error> {
        let columns = Self::guess(sheet, tab);
        let lacking = columns
            .absent()
            .find(|key| key.is_required)
            .or_else(|| sheet.columns.first().filter(|_| columns.keys.iter().all(Option::is_none)));
        let Some(key) = lacking else { return Ok(columns) };
        let headings = list(sheet.columns.iter().map(Key::heading));
        let error = Error::invalid(format!("no column has the heading {}", key.heading()))
            .with_help(format!("the headings of this sheet are {headings}"));
        Err(columns.place(columns.headings(), 0).blame(error))
    }

    fn headings(&self) -> &'a Row {
        &self.tab.rows[self.top]
    }

    fn absent(&self) -> impl Iterator<Item = &'a Key> {
        self.sheet.columns.iter().filter(|key| self.position(&key.name).is_none())
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.keys.iter().position(|key| key.is_some_and(|key| key.name == name))
    }

    /// The columns that are read, each with its key.
    pub fn keyed(&self) -> impl Iterator<Item = (usize, &'a Key)> {
        self.keys.iter().enumerate().filter_map(|(column, key)| Some((column, (*key)?)))
    }

    /// The rows under the headings, without any that repeat them.
    pub fn rows(&self) -> impl Iterator<Item = &'a Row> {
        self.tab.rows[self.top + 1..].iter().filter(|row| row.cells != self.headings().cells)
    }

    pub fn place(&self, row: &Row, column: usize) -> Place {
        Place::new(&self.tab.name, row.line, column)
    }

    /// Where the first entry goes.
    pub fn first_place(&self) -> Place {
        Place::new(&self.tab.name, self.headings().line + 1, 0)
    }

    /// Whether the column has a setting's value, or is to the right of that and has no heading.
    pub fn holds_values(&self, column: usize) -> bool {
        let is_value =
            |value| column == value || column > value && self.headings().cell(column).is_empty();
        matches!(self.sheet.layout, Layout::Settings(_))
            && self.position("value").is_some_and(is_value)
    }

    pub fn notes(&self) -> Vec<String> {
        let headings = &self.headings().cells;
        let columns: Vec<_> =
            (0..headings.len()).filter(|&at| is_for_notes(&headings[at])).collect();
        let notes = self.rows().flat_map(|row| columns.iter().map(move |&at| (row, row.cell(at))));
        let in_words = |(row, note): (&Row, &str)| {
            let cells = self.keyed().map(|(column, _)| row.cell(column));
            let subject: Vec<_> = cells.filter(|cell| !cell.is_empty()).take(2).collect();
            format!("{} ({}): {note}", self.tab.name, subject.join(", "))
        };
        notes.filter(|note| !note.1.is_empty()).map(in_words).collect()
    }

    /// A warning for all that is written but not read; an error for a heading that is misspelt.
    pub fn unread(&self) -> Result<Vec<Error>, Error> {
        let headings = self.headings();
        let mut unread = Vec::new();
        if self.top > ROWS_OF_HELP {
            let warning = Error::invalid("the rows above these headings are not read");
            unread.push(self.place(headings, 0).blame(warning));
        }
        let mut first_rows = std::collections::BTreeMap::new();
        for row in self.rows() {
            for column in (0..row.cells.len()).filter(|&column| !row.cell(column).is_empty()) {
                first_rows.entry(column).or_insert(row);
            }
        }
        let absent: Vec<String> = self.absent().map(Key::heading).collect();
        for (column, row) in first_rows {
            let heading = headings.cell(column);
            let is_read = self.keys.get(column).is_some_and(Option::is_some);
            if is_read || self.holds_values(column) || is_for_notes(heading) {
                continue;
            }
            let or_notes = format!("it is only for people, begin its heading with \"{NOTES}\"");
            let (place, shown) = (self.place(headings, column), excerpt(heading));
            if let Some(near) = nearest(heading, absent.iter().map(String::as_str)) {
                let error = Error::invalid(format!("unknown column {shown:?}"));
                return Err(
                    place.blame(error.with_help(format!("did you mean {near}? If {or_notes}")))
                );
            }
            unread.push(match heading {
                "" => self
                    .place(row, column)
                    .blame(Error::invalid("this column has no heading, and is not read")),
                _ => place.blame(Error::invalid(format!(
                    "the column {shown:?} is not read; if {or_notes}"
                ))),
            });
        }
        Ok(unread)
    }
}
