//! What goes into the rows and cells of a sheet.

use matchday_sheets::grid::Row;
use rust_xlsxwriter::{ExcelDateTime, Format, Worksheet, XlsxError};
use serde_json::{Value as Json, json};

use crate::league::workbook::cells::Context;
use crate::league::workbook::courts;
use crate::league::workbook::keys::{Key, Sort};
use crate::league::workbook::sheets::{Layout, STATUSES, Sheet};
use crate::text::{clean, clock};

/// A table for each row, with a key for each column.
pub(super) fn entries(sheet: &Sheet, league: &Json) -> Vec<Json> {
    let items = |list: &Json| list.as_array().cloned().unwrap_or_default();
    let with_first = |mut entry: Json, first: &str| {
        entry[&sheet.columns[0].name] = first.into();
        entry
    };
    match &sheet.layout {
        Layout::Settings(_) => Vec::new(),
        Layout::List => items(&league[&sheet.key]),
        Layout::Availability => {
            let rows = |(word, list): (&'static str, &str)| {
                items(&league[list]).into_iter().map(move |entry| with_first(entry, word))
            };
            STATUSES.into_iter().flat_map(rows).collect()
        }
        Layout::Named { has_keys } => {
            let row = |(name, value): (&String, &Json)| match has_keys {
                true => with_first(value.clone(), name),
                false => with_first(json!({ &sheet.columns[1].name: value }), name),
            };
            league[&sheet.key].as_object().into_iter().flatten().map(row).collect()
        }
        Layout::Inner { section, owners } => {
            let mut rows: Vec<_> =
                section.iter().flat_map(|it| items(&league[it][&sheet.key])).collect();
            for owner in owners.iter().flat_map(|owners| items(&league[owners])) {
                let mut own = items(&owner[&sheet.key]);
                own.extend((owner[&sheet.key] == json!([])).then(|| json!({})));
                let name = owner["name"].as_str().unwrap_or_default();
                rows.extend(own.into_iter().map(|entry| with_first(entry, name)));
            }
            rows
        }
    }
}

pub(super) enum Content {
    Empty,
    Number(f64),
    Moment(ExcelDateTime),
    Text(String),
}

impl Content {
    /// The plainest form that is read back as `value`.
    pub fn of(key: &Key, value: &Json, context: &Context) -> Self {
        if value.is_null() {
            return Self::Empty;
        }
        if let Some(number) = value.as_f64() {
            return Self::Number(number);
        }
        let text = plain(value);
        let read = context.read(key, &Row::new(1, vec![clean(&text)]), 0);
        let is_doubtful = *key.shape.sort() == Sort::Court && courts::may_be_count(&text);
        if is_doubtful || read.ok().as_ref() != Some(value) {
            return Self::Text(literal(value));
        }
        moment(key.shape.sort(), &text).map_or(Self::Text(text), Self::Moment)
    }

    pub fn write(
        &self,
        tab: &mut Worksheet,
        row: u32,
        column: u16,
        format: &Format,
    ) -> Result<(), XlsxError> {
        match self {
            Self::Empty => tab.write_blank(row, column, format),
            Self::Number(number) => tab.write_number_with_format(row, column, *number, format),
            Self::Moment(moment) => tab.write_datetime_with_format(row, column, moment, format),
            Self::Text(text) => tab.write_string_with_format(row, column, text, format),
        }
        .map(drop)
    }
}

fn moment(sort: &Sort, text: &str) -> Option<ExcelDateTime> {
    match sort {
        Sort::Date => {
            // Spreadsheets disagree on the days of 1900.
            let day =
                clock::date(text).filter(|day| day.year() > 1900 && day.to_string() == text)?;
            ExcelDateTime::from_ymd(day.year() as u16, day.month() as u8, day.day() as u8).ok()
        }
        Sort::Time => {
            let time =
                clock::time(text).filter(|time| time.strftime("%H:%M").to_string() == text)?;
            ExcelDateTime::from_hms(time.hour() as u16, time.minute() as u8, 0).ok()
        }
        _ => None,
    }
}

fn plain(value: &Json) -> String {
    match value {
        Json::String(text) => text.clone(),
        Json::Bool(truth) => if *truth { "yes" } else { "no" }.into(),
        Json::Array(items) => {
            let separator = if items.iter().any(Json::is_array) { "; " } else { ", " };
            items.iter().map(plain).collect::<Vec<_>>().join(separator)
        }
        _ => literal(value),
    }
}

/// As in TOML.
fn literal(value: &Json) -> String {
    let joined = |items: Vec<String>| items.join(", ");
    match value {
        Json::String(text) => quoted(text),
        Json::Array(items) => format!("[{}]", joined(items.iter().map(literal).collect())),
        Json::Object(keys) => {
            let pair = |(key, value): (&String, _)| format!("{} = {}", quoted(key), literal(value));
            format!("{{ {} }}", joined(keys.iter().map(pair).collect()))
        }
        _ => value.to_string(),
    }
}

/// Cells are tidied when they are read, so what that would change is escaped.
fn quoted(text: &str) -> String {
    let is_tidy = clean(text) == text;
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            ' ' if !quoted.ends_with(' ') => quoted.push(c),
            _ if is_tidy || c.is_ascii_graphic() => quoted.push(c),
            '\0'..='\u{ffff}' => quoted += &format!("\\u{:04X}", c as u32),
            _ => quoted += &format!("\\U{:08X}", c as u32),
        }
    }
    quoted + "\""
}
