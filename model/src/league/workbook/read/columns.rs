//! Finds a sheet's headings, and the key of each column.

use std::cmp::Reverse;

use matchday_sheets::grid::Row;
use matchday_sheets::workbook::Sheet as Tab;

use super::tree::Place;
use crate::league::workbook::keys::{Key, Shape, Sort};
use crate::league::workbook::sheets::{GRID, Layout, NOTES, Sheet};
use crate::text::words::list;
use crate::text::{excerpt, fold, nearest};
use crate::{Error, limits};

/// How many rows from the top may hold the headings.
const HEADING_ROWS: usize = 20;
const MOST_COLUMNS: usize = 256;
/// A title, and the help of each column.
const ROWS_OF_HELP: usize = 2;

/// Headings, each with the key that it stands for on a sheet that has no key of its name.
const SYNONYMS: [(&str, &str); 5] = [
    ("time", "kick-off"),
    ("venue", "ground"),
    ("pitch", "court"),
    ("field", "court"),
    ("grade", "quality"),
];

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
    let unnumbered = heading.trim_end_matches(|c: char| c.is_ascii_digit());
    let rank = |key: &Key| {
        let (name, heading) =
            (fold(&key.name), if key.shape.is_list() { unnumbered } else { &heading });
        let singular = name.trim_end_matches('s');
        let forms =
            [&name, singular, &format!("{name}s"), &format!("{name}team"), &format!("{name}name")];
        let form = forms.iter().position(|form| *form == heading);
        form.or(SYNONYMS.contains(&(heading, &key.name)).then_some(forms.len()))
    };
    keys.filter_map(|key| Some((rank(key)?, key))).min_by_key(|best| best.0).map(|best| best.1)
}

impl<'a> Columns<'a> {
    /// Takes the row that names the most keys for the headings.
    pub fn guess(sheet: &'a Sheet, tab: &'a Tab) -> Self {
        // On the sheet Teams, "Team" is the name.
        let own = Key::new(
            sheet.key.replace("ies", "y").trim_end_matches('s'),
            "",
            Shape::One(Sort::Text),
        );
        let name = sheet.columns.iter().find(|key| key.name == "name");
        let key = |heading: &String| {
            named(heading, sheet.columns.iter())
                .or_else(|| named(heading, [&own].into_iter()).and(name))
        };
        let rows = tab.rows.iter().take(HEADING_ROWS).enumerate();
        let tried = rows.map(|(top, row)| {
            (top, row.cells.iter().take(MOST_COLUMNS).map(key).collect::<Vec<_>>())
        });
        let best = tried.min_by_key(|(top, keys)| {
            let is_named = |key: &&Key| keys.iter().flatten().any(|it| it.name == key.name);
            // A title such as "Teams" is no heading, if the next row has one.
            let is_title = tab.rows[*top].filled().eq([tab.name.as_str()]);
            (Reverse(sheet.columns.iter().filter(is_named).count()), is_title)
        });
        let (top, keys) = best.unwrap_or_default();
        Self { sheet, tab, top, keys }
    }

    /// The sheet must have some row.
    pub fn find(sheet: &'a Sheet, tab: &'a Tab) -> Result<Self, Error> {
        let columns = Self::guess(sheet, tab);
        let lacking = columns
            .absent()
            .find(|key| key.is_required)
            .or_else(|| sheet.columns.first().filter(|_| columns.keys.iter().all(Option::is_none)));
        let top = columns.place(columns.headings(), 0);
        let Some(key) = lacking else {
            let is_long = matches!(sheet.layout, Layout::List | Layout::Availability);
            let most = if is_long { limits::MATCHES } else { limits::RULES };
            limits::check(columns.rows().count(), most, "rows")
                .map_err(|error| top.blame(error))?;
            return Ok(columns);
        };
        let help = match sheet.layout {
            Layout::Availability => {
                format!("a table in another layout goes on an empty sheet called {GRID}")
            }
            _ => format!("this sheet takes {}", list(sheet.columns.iter().map(Key::heading))),
        };
        Err(top.blame(
            Error::invalid(format!("no column has the heading {}", key.heading())).with_help(help),
        ))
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
            (0..self.keys.len()).filter(|&at| is_for_notes(&headings[at])).collect();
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
