//! Finds the table in a file: its sheet or separator, its row of headings and its columns.

use std::collections::HashMap;

use super::grid::{HEADING_ROWS, Row};
use super::headings::{Field, Layout, how_to_name, stem};
use super::workbook::Sheet;
use super::{Source, delimited};
use crate::text::{excerpt, fold, quoted};
use crate::{Error, ErrorKind};

/// Rows, with the position of their headings and how many fields those name.
pub(super) struct Candidate {
    pub sheet: Option<String>,
    pub rows: Vec<Row>,
    pub headings: Option<(usize, usize)>,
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
            match self.candidate(rows) {
                Candidate { rows, headings: Some((at, fields)), .. } => {
                    (fields, Some(rows[at].cells.len()))
                }
                Candidate { headings: None, .. } => (0, widest),
            }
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

    pub fn best_sheet(
        &self,
        sheets: Vec<Sheet>,
        notes: &mut Vec<String>,
    ) -> Result<Candidate, Error> {
        let several = sheets.iter().filter(|sheet| !sheet.rows.is_empty()).count() > 1;
        let (mut fitting, others): (Vec<_>, Vec<_>) = (sheets.into_iter())
            .map(|sheet| (sheet.name, self.candidate(sheet.rows)))
            .partition(|(_, candidate)| candidate.headings.is_some());
        let is_named = |name: &str| self.layout.sheets.split(' ').any(|known| known == fold(name));
        if fitting.iter().any(|(name, _)| is_named(name)) {
            fitting.retain(|(name, _)| is_named(name));
        }
        if fitting.len() > 1 {
            let names: Vec<_> = fitting.iter().map(|(name, _)| name.as_str()).collect();
            let message =
                format!("the sheets {} could all hold the {}", quoted(&names), self.layout.what);
            return Err(Error::new(ErrorKind::Ambiguous, message)
                .with_help("name one with --sheet NAME, or with `sheet` in a league file"));
        }
        let Some((name, candidate)) = fitting.pop() else {
            let largest = others.into_iter().map(|(_, other)| other.rows).max_by_key(Vec::len);
            return Ok(Candidate {
                sheet: None,
                rows: largest.unwrap_or_default(),
                headings: None,
            });
        };
        if several && !is_named(&name) {
            notes.push(format!("the {} are read from the sheet {name:?}", self.layout.what));
        }
        Ok(Candidate { sheet: Some(name), ..candidate })
    }

    /// The headings are the first of the rows that name the most fields.
    fn candidate(&self, rows: Vec<Row>) -> Candidate {
        let named_fields = |(position, row): (usize, &Row)| {
            let stems = stems(row);
            let named: Vec<_> = (self.layout.fields.iter())
                .filter(|field| !self.matching(field, row, &stems).is_empty())
                .map(|field| field.key)
                .collect();
            let suffices = |keys: &&[&str]| keys.iter().all(|key| named.contains(key));
            self.layout.required.iter().any(suffices).then_some((position, named.len()))
        };
        let top = rows.iter().take(HEADING_ROWS).enumerate();
        let headings = top.filter_map(named_fields).rev().max_by_key(|&(_, fields)| fields);
        Candidate { sheet: None, rows, headings }
    }

    /// The columns whose headings name `field` best; all that name it, if it repeats.
    fn matching(&self, field: &Field, row: &Row, stems: &[String]) -> Vec<usize> {
        if let Some(chosen) = self.source.columns.get(field.key) {
            let headings = chosen.split('+').filter(|_| field.repeats);
            return match find_heading(row, chosen) {
                Some(column) => vec![column],
                None => headings
                    .map(|h| find_heading(row, h))
                    .collect::<Option<_>>()
                    .unwrap_or_default(),
            };
        }
        let is_taken = |column: usize| {
            self.source.columns.values().any(|chosen| find_heading(row, chosen) == Some(column))
        };
        let mut ranked: Vec<_> = (stems.iter().enumerate())
            .filter_map(|(column, stem)| Some((column, field.rank(stem)?)))
            .filter(|&(column, _)| !is_taken(column) && (field.repeats || !row.continues(column)))
            .collect();
        let best = ranked.iter().map(|&(_, rank)| rank).min();
        ranked.retain(|&(_, rank)| field.repeats || Some(rank) == best);
        if field.repeats {
            ranked.sort_by_key(|&(column, rank)| (rank, &stems[column]));
        }
        ranked.into_iter().map(|(column, _)| column).collect()
    }

    pub fn columns(&self, headings: &Row) -> Result<HashMap<&'static str, Vec<usize>>, Error> {
        let stems = stems(headings);
        let mut columns = HashMap::new();
        for field in self.layout.fields {
            let (key, found) = (field.key, self.matching(field, headings, &stems));
            let chosen = self.source.columns.get(key).filter(|heading| !heading.is_empty());
            if let (Some(heading), true) = (chosen, found.is_empty()) {
                let known: Vec<_> = headings.filled().collect();
                return Err(Error::invalid(format!("there is no column {heading:?}"))
                    .at_line(headings.line)
                    .with_help(format!("the headings are {}", quoted(&known))));
            }
            if found.len() > 1 && !field.repeats {
                let names: Vec<_> = found.iter().map(|&column| headings.cell(column)).collect();
                let message = format!("the columns {} could each hold the {key}", quoted(&names));
                return Err(Error::new(ErrorKind::Ambiguous, message)
                    .at_line(headings.line)
                    .with_help(format!("rename one, or {}", how_to_name(key))));
            }
            columns.insert(key, found);
        }
        Ok(columns)
    }

    /// A plain list of names needs no heading.
    pub fn implied_heading(&self, rows: &[Row], notes: &mut Vec<String>) -> Option<Row> {
        let is_list = rows.iter().all(|row| row.cells.len() == 1) && self.source.columns.is_empty();
        let first = rows.first().filter(|_| is_list && self.layout.required == [["name"]])?;
        notes.push(format!(
            "there is no heading, so every line is a name, from {:?} on",
            excerpt(first.cell(0))
        ));
        Some(Row::new(first.line, vec!["Name".into()]))
    }

    pub fn no_headings(&self, rows: &[Row]) -> Error {
        let top = rows.iter().take(HEADING_ROWS);
        let Some(widest) = top.rev().max_by_key(|row| row.filled().count()) else {
            return Error::invalid("the file is empty");
        };
        let stems = stems(widest);
        let missing: Vec<_> = (self.layout.fields.iter())
            .filter(|field| self.layout.required[0].contains(&field.key))
            .filter(|field| self.matching(field, widest, &stems).is_empty())
            .map(|field| field.key)
            .collect();
        let message = format!(
            "this is not a table of {}: none of the headings {} means {}",
            self.layout.what,
            quoted(&widest.filled().collect::<Vec<_>>()),
            missing.iter().map(|key| format!("`{key}`")).collect::<Vec<_>>().join(" or ")
        );
        let help = how_to_name(missing.first().unwrap_or(&"name"));
        Error::invalid(message)
            .at_line(widest.line)
            .with_help(format!("add a row of headings, or {help}"))
    }
}

/// The headings of a row, reduced for matching. Nobody keeps a field in a column beyond these.
fn stems(row: &Row) -> Vec<String> {
    row.cells.iter().take(1024).map(|cell| stem(&excerpt(cell))).collect()
}

pub(super) fn find_heading(row: &Row, heading: &str) -> Option<usize> {
    let key = fold(heading);
    let exact = row.cells.iter().position(|cell| !cell.is_empty() && cell == heading);
    exact.or_else(|| row.cells.iter().position(|cell| !key.is_empty() && fold(cell) == key))
}
