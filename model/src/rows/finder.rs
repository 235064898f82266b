//! Finds the table in a file: its sheet or separator, and its row of headings.

use std::cell::Cell;
use std::cmp::Reverse;

use matchday_sheets::delimited;
use matchday_sheets::grid::Row;
use matchday_sheets::workbook::{Extent, Sheet, sheets};

use super::Source;
use super::columns::Headings;
use super::doubts::Doubt;
use super::headings::Layout;
use crate::Error;
use crate::message::Pointer::TableOptions;
use crate::message::message;
use crate::text::{fold, quoted};

/// How many rows from the top may hold the headings.
pub(super) const HEADING_ROWS: usize = 50;

/// More sheets than a league has divisions or rounds.
const MOST_JOINED: usize = 200;

/// How well headings give the fields that a table must have.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// They do not, but the cells may.
    #[default]
    Unknown,
    Likely,
    Sure,
}

/// Rows that may hold the table.
#[derive(Default)]
pub(super) struct Candidate {
    pub sheet: Option<String>,
    /// The other sheets that have something in them.
    pub unread_sheets: Vec<String>,
    pub rows: Vec<Row>,
    /// The position of the headings among the rows.
    pub headings: usize,
    pub fit: Fit,
    /// How many fields the headings name.
    fields: usize,
}

/// Looks for one kind of table in one file.
pub(super) struct Finder<'a> {
    pub source: &'a Source,
    pub layout: &'a Layout,
}

impl Finder<'_> {
    pub fn check_keys(&self) -> Result<(), Error> {
        let keys: Vec<_> = self.layout.fields.iter().map(|field| field.key).collect();
        match self.source.columns.keys().find(|key| !keys.contains(&key.as_str())) {
            None => Ok(()),
            Some(key) => {
                Err(Error::invalid(format!("a table of {} has no field {key:?}", self.layout.what))
                    .with_help(format!("the fields are {}", keys.join(", "))))
            }
        }
    }

    pub fn best_separator(&self, text: &str) -> Result<Candidate, Error> {
        const SAMPLE_BYTES: usize = 1 << 18;
        let end = (0..=text.len().min(SAMPLE_BYTES)).rfind(|&end| text.is_char_boundary(end));
        let start = &text[..end.unwrap_or(0)];
        let merit = |separator: &u8| {
            // A sample may end inside a quoted cell, and a title may hold a lone quotation mark.
            let rows = delimited::rows(start, *separator, HEADING_ROWS)
                .or_else(|_| delimited::rows(&start.replace('"', ""), *separator, HEADING_ROWS))
                .unwrap_or_default();
            let widest = rows.iter().map(|row| row.cells.len()).max();
            let found = self.candidate(rows);
            let width = found.rows.get(found.headings).map(|row| row.cells.len());
            (found.fit != Fit::Unknown, found.fields, if found.fields > 0 { width } else { widest })
        };
        // Each trial sets up a CSV reader, and separators that do not occur all give the same rows.
        let occurs = |separator: &u8| start.as_bytes().contains(separator);
        let absent = delimited::SEPARATORS.into_iter().find(|separator| !occurs(separator));
        let separator = (delimited::SEPARATORS.into_iter().rev())
            .filter(|separator| occurs(separator) || Some(*separator) == absent)
            .max_by_key(merit)
            .unwrap_or(b',');
        Ok(self.candidate(delimited::rows(text, separator, usize::MAX)?))
    }

    /// The sheets that hold the table: the one that the source names, or the best that are shown.
    pub fn in_workbook(&self, bytes: &[u8]) -> Result<(Vec<Candidate>, Option<Doubt>), Error> {
        if let Some(name) = &self.source.sheet {
            return Ok(self.best_sheets(sheets_called(bytes, name)?));
        }
        // A sheet that has the table's name and fits beats all others, and the later sheets of a
        // published schedule are three times its size.
        let (has_named, has_skipped) = (Cell::new(false), Cell::new(false));
        let shown = |is_shown| if is_shown { Extent::Whole } else { Extent::Name };
        let best = self.best_sheets(sheets(bytes, &|name, is_shown| {
            let is_named = is_shown && self.layout.names_sheet(name);
            has_named.set(has_named.get() || is_named);
            if is_shown && has_named.get() && !is_named {
                has_skipped.set(true);
                return Extent::Glimpse;
            }
            shown(is_shown)
        })?);
        let beats_all = |found: &Candidate| {
            found.fit != Fit::Unknown
                && found.sheet.iter().all(|name| self.layout.names_sheet(name))
        };
        if !has_skipped.get() || best.0.first().is_some_and(beats_all) {
            return Ok(best);
        }
        Ok(self.best_sheets(sheets(bytes, &|_, is_shown| shown(is_shown))?))
    }

    /// The sheet whose headings fit best, or of several the one that has the table's name. If none
    /// has, and the source joins sheets, all that fit as well.
    fn best_sheets(&self, sheets: Vec<Sheet>) -> (Vec<Candidate>, Option<Doubt>) {
        let sheets = sheets.into_iter().filter(|sheet| !sheet.rows.is_empty());
        let mut sheets: Vec<_> =
            sheets.map(|sheet| (sheet.name, self.candidate(sheet.rows))).collect();
        let merit = |(name, found): &(String, Candidate)| {
            let is_named = self.layout.names_sheet(name);
            // The sheet that has the table's name is meant even if a heading is missing from it.
            let is_near = found.fields > 0 || self.layout.is_list();
            let fits = found.fit != Fit::Unknown || is_named && is_near && !self.source.is_cautious;
            // A sheet with headings alone is a blank form.
            let has_rows = !self.source.joins_sheets || found.rows.len() > found.headings + 1;
            Reverse((fits, is_named, has_rows, found.fit, if fits { 0 } else { found.rows.len() }))
        };
        sheets.sort_by_key(merit);
        let tied = sheets.iter().take_while(|sheet| merit(sheet) == merit(&sheets[0]));
        let names: Vec<_> = tied.map(|(name, _)| name.as_str()).collect();
        let doubt = (names.len() > 1 && sheets[0].1.fit != Fit::Unknown).then(|| {
            let question =
                format!("the sheets {} could all hold the {}", quoted(&names), self.layout.what);
            Doubt::about_file(question, format!("the sheet {:?} alone", names[0]))
                .settled_by(message!["name one with --sheet NAME, or with `sheet` ", TableOptions])
        });
        let is_joined = self.source.joins_sheets
            && names.len() <= MOST_JOINED
            && doubt.is_some()
            && !self.layout.names_sheet(names[0]);
        let read = if is_joined { names.len() } else { 1 };
        let all: Vec<_> = sheets.iter().map(|(name, _)| name.clone()).collect();
        let found = sheets.into_iter().take(read).map(|(name, found)| {
            let unread_sheets = all.iter().filter(|&other| *other != name).cloned().collect();
            Candidate { sheet: Some(name), unread_sheets, ..found }
        });
        (found.collect(), doubt.filter(|_| !is_joined))
    }

    /// The headings are the first of the rows that name the most fields.
    fn candidate(&self, rows: Vec<Row>) -> Candidate {
        let top = &rows[..rows.len().min(HEADING_ROWS)];
        let widest = top.iter().map(|row| row.filled().count()).max().unwrap_or(0);
        let merit = |(position, row): (usize, &Row)| {
            let headings = Headings::new(self.source, row);
            let [sure, named] =
                [false, !self.source.is_cautious].map(|g| headings.named(self.layout, g));
            let fit = match [&sure, &named]
                .map(|keys| self.layout.suffices(&|key| keys.contains(&key)))
            {
                [true, _] => Fit::Sure,
                [_, true] => Fit::Likely,
                _ => Fit::Unknown,
            };
            // One known word may as well be a title or a cell, and a title is narrow.
            let fields = if fit == Fit::Unknown && named.len() < 2 { 0 } else { named.len() };
            let is_wide = fit == Fit::Unknown && 2 * row.filled().count() > widest;
            ((fit != Fit::Unknown, fields, is_wide, Reverse(position)), fit)
        };
        let best = top.iter().enumerate().map(merit).max();
        let ((_, fields, _, Reverse(headings)), fit) = best.unwrap_or_default();
        Candidate { rows, headings, fit, fields, ..Candidate::default() }
    }
}

fn sheets_called(bytes: &[u8], name: &str) -> Result<Vec<Sheet>, Error> {
    let is_meant = |other: &str| fold(other) == fold(name);
    let all =
        sheets(bytes, &|other, _| if is_meant(other) { Extent::Whole } else { Extent::Name })?;
    let (meant, others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|sheet| is_meant(&sheet.name));
    if meant.is_empty() {
        let names: Vec<_> = others.iter().map(|sheet| sheet.name.as_str()).collect();
        return Err(Error::invalid(format!("there is no sheet {name:?}"))
            .with_help(format!("the sheets are {}", quoted(&names))));
    }
    Ok(meant)
}
