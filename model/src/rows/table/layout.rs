//! From a file to the rows under its headings.

use matchday_sheets::decode::decode;
use matchday_sheets::grid::{Kind, Row, column_letters};
use matchday_sheets::workbook;

use super::Table;
use crate::message::Pointer::Line;
use crate::message::{Notes, message};
use crate::rows::Source;
use crate::rows::columns::{Headings, find_heading};
use crate::rows::finder::{Candidate, Finder, Fit};
use crate::rows::headings::{Layout, how_to_name};
use crate::rows::lines::Lines;
use crate::rows::values::says_to_be_arranged;
use crate::text::{excerpt, fold, quoted};
use crate::world::Inputs;
use crate::{Error, ErrorKind};

impl<'a> Table<'a> {
    /// The table may still lack a field that it must have: see [`Self::require`].
    pub fn read(
        inputs: &'a Inputs<'a>,
        source: &'a Source,
        layout: &'a Layout,
    ) -> Result<Self, Error> {
        let finder = Finder { source, layout };
        finder.check_keys()?;
        let bytes = inputs.bytes(source.file())?;
        let mut notes = Notes::default();
        let (mut found, doubt) = if workbook::is_workbook(&bytes) {
            finder.in_workbook(&bytes)?
        } else if source.sheet.is_some() {
            return Err(Error::invalid("a sheet is named, but this is not a workbook"));
        } else {
            let text = decode(&bytes, source.encoding.as_deref())?;
            refuse_markup(&text.text)?;
            notes.extend(text.note.map(|note| note + ", or set `encoding` (--encoding)"));
            (vec![finder.best_separator(&text.text)?], None)
        };
        let mut lines = Lines::default();
        if found.len() > 1 {
            for (at, sheet) in found.iter_mut().enumerate() {
                sheet.rows.iter_mut().for_each(|row| row.line = Lines::number(at, row.line));
                lines.sheets.extend(sheet.sheet.clone());
            }
        }
        let read = |found| Self::new(inputs, source, layout, found, notes.clone(), lines.clone());
        let sheets: Result<Vec<_>, _> = found.into_iter().map(read).collect();
        let mut sheets = sheets.map_err(|error| lines.locate(error))?;
        // `only` may have left some of them without rows.
        sheets.sort_by_key(|sheet| sheet.rows.is_empty());
        let mut sheets = sheets.into_iter();
        let mut table = sheets.next().ok_or_else(|| Error::invalid("the file is empty"))?;
        table.columns.doubts.splice(..0, doubt);
        table.other_sheets = sheets.filter(|sheet| !sheet.rows.is_empty()).collect();
        Ok(table)
    }

    fn new(
        inputs: &'a Inputs<'a>,
        source: &'a Source,
        layout: &'a Layout,
        found: Candidate,
        mut notes: Notes,
        lines: Lines,
    ) -> Result<Self, Error> {
        let Candidate { sheet, unread_sheets, mut rows, headings, fit, .. } = found;
        let first = rows.first().ok_or_else(|| Error::invalid("the file is empty"))?;
        let is_list = fit == Fit::Unknown && layout.is_list() && source.columns.is_empty();
        let (titles, headings) = if is_list && rows.iter().all(|row| row.cells.len() == 1) {
            let name = excerpt(first.cell(0));
            notes.push(format!("there is no heading, so every line is a name, from {name:?} on"));
            (Vec::new(), Row::new(first.line, vec!["Name".into()]))
        } else {
            (rows.drain(..headings).collect(), rows.remove(0))
        };
        // Printed tables repeat their headings on each page.
        rows.retain(|row| headings.filled().count() == 1 || !row.filled().eq(headings.filled()));
        for banner in rows.iter_mut().filter(|row| row.is_banner()) {
            let first = banner.cells.iter().position(|cell| !cell.is_empty());
            banner.cells.truncate(first.unwrap_or(0) + 1);
        }
        let columns = Headings::new(source, &headings).assign(layout, &rows)?;
        let (contents, passed_over, other_sheets, with_formulas) = Default::default();
        let mut table = Self {
            source,
            inputs,
            layout,
            sheet,
            unread_sheets,
            titles,
            headings,
            rows,
            notes,
            contents,
            columns,
            passed_over,
            other_sheets,
            lines,
            with_formulas,
        };
        // Headings may be merged over a second row, which names the parts of other columns.
        let is_lower_half =
            |row: &&Row| (0..row.cells.len()).any(|at| row.descends(at) && table.is_read(at));
        let halves = table.rows.first().filter(is_lower_half).into_iter().count();
        table.rows.drain(..halves);
        table.keep_only()?;
        table.with_formulas = table.rows.iter().filter(|row| row.has_fault()).cloned().collect();
        Ok(table)
    }

    /// Checks that the table has the fields that it must, once its cells have had their say.
    pub fn require(&self) -> Result<(), Error> {
        if self.suffices() {
            return self.check_widths();
        }
        let missing: Vec<_> = self.layout.required[0].iter().filter(|key| !self.has(key)).collect();
        let message = format!(
            "this is not a table of {}: none of the headings {} means {}",
            self.layout.what,
            quoted(&self.headings.filled().collect::<Vec<_>>()),
            missing.iter().map(|key| format!("`{key}`")).collect::<Vec<_>>().join(" or ")
        );
        Err(Error::invalid(message)
            .at_line(self.headings.line)
            .advising(message!["add a row of headings, or ", how_to_name(missing[0])]))
    }

    /// The row that was taken for headings is the first of the table, which has none.
    pub fn do_without_headings(&mut self) {
        let names = (0..self.width()).map(|at| format!("column {}", column_letters(at)));
        let headings = Row::new(self.headings.line, names.collect());
        self.rows.insert(0, std::mem::replace(&mut self.headings, headings));
        self.columns.by_key.clear();
        self.notes.push("there are no headings, so the columns are told by their cells");
    }

    /// Fills a column in which each value is written once, beside the first row it applies to, as
    /// merged cells leave it in a CSV file. No value is carried past a change in the column `within`.
    pub fn fill_down(&mut self, column: usize, within: Option<usize>) {
        let is_full = |row: &&mut Row| row.filled().nth(1).is_some() || row.cell(column).is_empty();
        let is_date = self.columns("date").contains(&column);
        let has_no_day = |row: &&mut Row| is_date && row.filled().any(says_to_be_arranged);
        let mut rows: Vec<_> =
            self.rows.iter_mut().filter(|row| is_full(row) && !has_no_day(row)).collect();
        let written: Vec<_> =
            rows.iter().map(|row| row.cell(column)).filter(|c| !c.is_empty()).collect();
        let is_sparse = 3 * written.len() <= 2 * rows.len();
        if !is_sparse
            || rows.first().is_none_or(|first| first.cell(column).is_empty())
            || written.windows(2).any(|pair| pair[0] == pair[1])
        {
            return;
        }
        let (mut above, mut group) = (String::new(), String::new());
        for row in &mut rows {
            if let Some(own) = within.map(|within| row.cell(within)).filter(|&own| own != group) {
                own.clone_into(&mut group);
                above.clear();
            }
            match row.cell(column) {
                "" if row.filled().nth(1).is_some() || self.layout.is_list() => {
                    row.set(column, &above);
                }
                "" => {}
                written => written.clone_into(&mut above),
            }
        }
        let heading = self.headings.cell(column);
        self.notes
            .push(format!("a row with nothing under {heading:?} takes that of the row above it"));
    }

    fn check_widths(&self) -> Result<(), Error> {
        let width = self.headings.cells.len();
        let spills = |row: &&Row| row.cells.iter().skip(width).any(|cell| !cell.is_empty());
        self.rows.iter().filter(|_| self.sheet.is_none()).find(spills).map_or(Ok(()), |row| {
            let message =
                format!("this row has {} cells, and the headings {width}", row.cells.len());
            Err(Error::new(ErrorKind::Syntax, message)
                .at_line(row.line)
                .with_help("put quotation marks around a name or number that holds the separator"))
        })
    }

    fn keep_only(&mut self) -> Result<(), Error> {
        let mut chosen = Vec::new();
        for (heading, value) in &self.source.only {
            let column = find_heading(&self.headings, heading).ok_or_else(|| {
                Error::invalid(format!("there is no column {heading:?} to choose rows by"))
                    .at_line(self.headings.line)
            })?;
            let mut uncalculated =
                self.rows.iter().filter(|row| row.kind(column) == Kind::Uncalculated);
            uncalculated.try_for_each(|row| self.text_in(row, column).map(drop))?;
            chosen.push((column, heading, value));
        }
        // The rows that go may hold the value of a merged cell for rows that stay.
        for key in ["round", "date", "division"].into_iter().filter(|_| !chosen.is_empty()) {
            self.columns(key).to_vec().into_iter().for_each(|column| self.fill_down(column, None));
        }
        for (column, heading, value) in chosen {
            let (wanted, blank) =
                (fold(value), self.rows.iter().find(|row| row.cell(column).is_empty()));
            self.notes.extend(
                blank.filter(|row| !wanted.is_empty() && row.filled().nth(1).is_some()).map(
                    |row| {
                        message![
                            format!("rows with nothing under {heading:?}, as on "),
                            Line(row.line),
                            ", are left out"
                        ]
                    },
                ),
            );
            self.rows.retain(|row| fold(row.cell(column)) == wanted);
            if self.rows.is_empty() && self.lines.sheets.is_empty() {
                return Err(Error::invalid(format!("no row has {value:?} under {heading:?}")));
            }
            self.pass_over(column);
        }
        Ok(())
    }
}

/// Many sites call a web page or an XML file "xls". In a plain list, the fence of text that was
/// copied from Markdown would pass for a name.
fn refuse_markup(text: &str) -> Result<(), Error> {
    let start: String = text.trim_start().chars().take(9).collect();
    if start.starts_with("```") {
        return Err(Error::new(ErrorKind::Syntax, "this is Markdown, not a table")
            .at_line(text[..text.len() - text.trim_start().len()].matches('\n').count() + 1)
            .with_help("delete the lines that begin with ```"));
    }
    let is_markup = |tag: &&str| start.to_lowercase().starts_with(tag);
    if !["<!doctype", "<html", "<table", "<?xml", "<meta"].iter().any(is_markup) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Syntax, "this is a web page or an XML file, not a table")
        .with_help("open it in a spreadsheet, and save it as xlsx or CSV"))
}
