//! Tables, and lines that wrap.

use std::fmt::Display;

use comfy_table::{CellAlignment, LineStyle, Table, TableStyle};
use textwrap::core::Word;
use textwrap::wrap_algorithms::wrap_first_fit;
use unicode_width::UnicodeWidthStr;

use crate::terminal;

/// A table with a rule under its header. A heading that starts with `>` is set to the right.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('-')));
    table.set_header(headings.iter().map(|heading| heading.trim_start_matches('>')));
    table.add_rows(rows.into_iter().map(|row| row.into_iter().map(on_one_line)));
    for (column, _) in table.column_iter_mut().zip(headings).filter(|it| it.1.starts_with('>')) {
        column.set_cell_alignment(CellAlignment::Right);
    }
    table.trim_fmt()
}

/// As [`table`], without the columns that are empty in every row.
pub fn sparse_table(headings: &[&str], mut rows: Vec<Vec<String>>) -> String {
    let mut headings = headings.to_vec();
    for column in (0..headings.len()).rev() {
        if rows.iter().all(|row| row[column].is_empty()) {
            headings.remove(column);
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    table(&headings, rows)
}

/// Spells out what would break the line.
pub fn on_one_line(text: impl AsRef<str>) -> String {
    terminal::plain(text.as_ref()).replace('\n', "\\n")
}

/// Puts `pieces` on lines of at most `columns`, the first after `lead` and the others after `indent`
/// spaces. A piece is broken only if it fills a line by itself.
pub fn wrapped(lead: &str, indent: usize, pieces: &[String], columns: usize) -> String {
    let room = columns - indent.max(lead.width());
    let parts = pieces.iter().flat_map(|piece| textwrap::wrap(piece, room));
    let parts = Vec::from_iter(parts.map(|part| part + " "));
    let words = Vec::from_iter(parts.iter().map(|part| Word::from(part)));
    let line = |words: &[Word<'_>]| Vec::from_iter(words.iter().map(|word| word.word)).join(" ");
    let lines = Vec::from_iter(wrap_first_fit(&words, &[room as f64]).into_iter().map(line));
    format!("{lead}{}", lines.join(&format!("\n{:indent$}", "")))
}

pub fn or_dash(value: Option<impl Display>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| value.to_string())
}

pub fn or_blank(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn columns_line_up_whatever_their_letters() {
        let rows = [["1", "ガンバ", "", "a\nb"], ["", "Ñu", "", ""], ["100", "", "", "x"]];
        let rows = rows.map(|row| row.map(String::from).into()).into();
        assert_eq!(
            super::sparse_table(&[">N", "Team", "Unused", "Note"], rows),
            "   N  Team    Note\n-------------------\n   1  ガンバ  a\\nb\n      Ñu\n 100          x"
        );
    }

    #[test]
    fn only_what_fills_a_line_is_broken() {
        let pieces =
            ["Ash B", "v Elm Park", "Oak and Yew United", "ガンバガンバガ"].map(String::from);
        assert_eq!(
            super::wrapped("> ", 2, &pieces, 14),
            "> Ash B\n  v Elm Park\n  Oak and Yew\n  United\n  ガンバガンバ\n  ガ"
        );
    }
}
