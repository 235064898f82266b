//! Tables, numbers and plurals.

use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

use crate::terminal;

/// A table with a rule under its header. A heading that starts with `>` is set to the right.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let columns = Vec::from_iter(0..headings.len());
    lay_out(headings, rows.into_iter().collect(), &columns)
}

/// As [`table`], without the columns that are empty in every row.
pub fn sparse_table(headings: &[&str], rows: Vec<Vec<String>>) -> String {
    let used: Vec<usize> =
        (0..headings.len()).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
    lay_out(headings, rows, &used)
}

/// A table crate takes as long over a large fixture as the search that found it.
fn lay_out(headings: &[&str], mut rows: Vec<Vec<String>>, columns: &[usize]) -> String {
    rows.insert(0, headings.iter().map(|heading| heading.trim_start_matches('>').into()).collect());
    let (mut widths, mut widest) = (Vec::new(), vec![1; headings.len()]);
    for row in &mut rows {
        row.resize(headings.len(), String::new());
        for &column in columns {
            let width = fit_to_a_line(&mut row[column]);
            widest[column] = width.max(widest[column]);
            widths.push(width);
        }
    }
    let whole: usize = columns.iter().map(|&column| widest[column] + 2).sum();
    let is_right: Vec<bool> = headings.iter().map(|heading| heading.starts_with('>')).collect();
    let (spaces, mut text) = (" ".repeat(whole), String::new());
    for (position, (row, widths)) in rows.iter().zip(widths.chunks(columns.len())).enumerate() {
        // Spaces are written only once something follows them.
        let mut owed = 1;
        for (&column, width) in columns.iter().zip(widths) {
            let (cell, room) = (row[column].as_str(), widest[column] - width);
            let (before, after) = if is_right[column] { (room, 0) } else { (0, room) };
            owed += before;
            if !cell.is_empty() {
                text.push_str(spaces.split_at(owed).0);
                text.push_str(cell);
                owed = 0;
            }
            owed += after + 2;
        }
        text.push('\n');
        if position == 0 && rows.len() > 1 {
            text.push_str(&("-".repeat(whole) + "\n"));
        }
    }
    text.pop();
    text
}

/// Spells out what would break the line, and gives its width.
pub fn fit_to_a_line(cell: &mut String) -> usize {
    if terminal::is_printable_ascii(cell.as_bytes(), b' ') {
        return cell.len();
    }
    *cell = terminal::plain(cell).replace('\n', "\\n");
    cell.width()
}

/// Puts `pieces` on lines of at most `columns`, the first after `lead` and the others after `indent`
/// spaces. A piece is broken only if it fills a line by itself, and at a space if it has one.
pub fn wrapped(lead: &str, indent: usize, pieces: &[String], columns: usize) -> String {
    let (mut text, mut used, mut is_fresh) = (lead.to_owned(), lead.width(), true);
    let room = columns - indent.max(used);
    for piece in pieces.iter().flat_map(|piece| broken(piece, room)) {
        let width = piece.width();
        if !is_fresh && used + 1 + width > columns {
            text.push('\n');
            text.push_str(&" ".repeat(indent));
            used = indent;
        } else if !is_fresh {
            text.push(' ');
            used += 1;
        }
        text.push_str(piece);
        (used, is_fresh) = (used + width, false);
    }
    text
}

fn broken(mut piece: &str, room: usize) -> Vec<&str> {
    let mut parts = Vec::new();
    while piece.len() > room && piece.width() > room {
        let ends = piece.char_indices().map(|(end, _)| end).skip(1);
        let Some(most) = ends.take_while(|&end| piece[..end].width() <= room).last() else { break };
        let end = piece[..most].rfind(' ').filter(|&end| end > 0).unwrap_or(most);
        parts.push(&piece[..end]);
        piece = piece[end..].trim_start();
    }
    parts.push(piece);
    parts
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

    #[test]
    fn only_a_closed_gap_is_zero() {
        assert_eq!([0.0, 1e-7, 0.07].map(super::percent), ["0.00%", "0.01%", "7.00%"]);
    }
}
