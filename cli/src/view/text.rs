//! Tables, numbers and plurals.

use std::fmt::Display;

use comfy_table::{CellAlignment, LineStyle, Table, TableStyle};

use crate::terminal;

/// A table with a rule under its header. A heading that starts with `>` is set to the right.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('-')));
    table.set_header(headings.iter().map(|heading| heading.trim_start_matches('>')));
    for row in rows {
        table.add_row(row.iter().map(|cell| terminal::plain(cell).replace('\n', "\\n")));
    }
    for (column, heading) in table.column_iter_mut().zip(headings) {
        if heading.starts_with('>') {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// As [`table`], without the columns that are empty in every row.
pub fn sparse_table(headings: &[&str], rows: Vec<Vec<String>>) -> String {
    let used: Vec<usize> =
        (0..headings.len()).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
    let headings: Vec<&str> = used.iter().map(|&at| headings[at]).collect();
    table(&headings, rows.iter().map(|row| used.iter().map(|&at| row[at].clone()).collect()))
}

pub fn or_dash(value: Option<impl Display>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| value.to_string())
}

pub fn or_blank(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Rounded up, so that an open gap never reads as 0%.
pub fn percent(share: f64) -> String {
    format!("{:.2}%", (share * 1e4 - 1e-9).ceil().abs() / 100.0)
}

/// Such as "1 part" and "3 parts".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    let plural = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_closed_gap_is_zero() {
        assert_eq!([0.0, 1e-7, 0.07].map(super::percent), ["0.00%", "0.01%", "7.00%"]);
    }
}
