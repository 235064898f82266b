//! The format, the width and the drop-down list of a key's cells.

use rust_xlsxwriter::{
    DataValidation, Format, FormatAlign, Formula, IgnoreError, Worksheet, XlsxError,
};

use super::contents::Content;
use crate::league::workbook::keys::{Key, Sort};
use crate::league::workbook::sheets::RULE_GUIDE;
use crate::limits;
use crate::text::clock::WEEKDAYS;

/// From 0. Above it are what the sheet is for, the help of each column, and the headings.
pub(super) const FIRST_ROW: u32 = 3;
/// How far down the drop-down lists reach.
pub(super) const LAST_ROW: u32 = 4999;
/// From 0, on the sheet that lists the kinds of rule.
pub(super) const FIRST_KIND: u32 = 2;

/// Text format keeps 1-3 from becoming a date, 007 a number, and =A1 a formula.
pub(super) fn format(key: &Key) -> Format {
    Format::new().set_align(FormatAlign::Left).set_num_format(match key.shape.sort() {
        Sort::Date => "yyyy-mm-dd",
        Sort::Time => "hh:mm",
        Sort::Number => "General",
        _ => "@",
    })
}

/// In characters.
pub(super) fn width(key: &Key, cells: &[Content]) -> usize {
    let usual = match key.shape.sort() {
        Sort::Team | Sort::Referee => 22,
        Sort::Date if key.shape.is_list() => 24,
        Sort::Text | Sort::Member if key.is_required || key.name == "name" => 26,
        Sort::Number | Sort::Truth => 13,
        _ => 17,
    };
    let length =
        |cell: &Content| if let Content::Text(text) = cell { text.chars().count() } else { 0 };
    let longest = cells.iter().map(length).max().unwrap_or(0).max(key.name.len());
    (longest + 2).max(key.help.len() / 5).clamp(usual, 56)
}

/// `cells` are the first row and column, and the last.
pub(super) fn offer_choices(
    tab: &mut Worksheet,
    key: &Key,
    (top, left, bottom, right): (u32, u16, u32, u16),
) -> Result<(), XlsxError> {
    let words = |words: &[&str]| DataValidation::new().allow_list_strings(words);
    let column_a = |sheet: &str, first: u32, count: usize| {
        let cells = format!("='{sheet}'!$A${}:$A${}", first + 1, first as usize + count);
        DataValidation::new().allow_list_formula(Formula::new(cells))
    };
    let choices = match key.shape.sort() {
        // A group, a ground or several names may be typed as well.
        Sort::Team => column_a("Teams", FIRST_ROW, limits::TEAMS).show_error_message(false),
        Sort::Referee => {
            column_a("Referees", FIRST_ROW, limits::REFEREES).show_error_message(false)
        }
        Sort::Weekday => words(&WEEKDAYS)?.show_error_message(!key.shape.is_list()),
        Sort::Truth => words(&["yes", "no"])?,
        // They are too many for a list of its own.
        Sort::Word(kinds) if key.name == "kind" => column_a(RULE_GUIDE, FIRST_KIND, kinds.len()),
        Sort::Word(all) => words(&all.iter().map(|word| word.0.as_str()).collect::<Vec<_>>())?,
        Sort::Text | Sort::Member | Sort::Court | Sort::Rounds => {
            return tab
                .ignore_error_range(top, left, bottom, right, IgnoreError::NumberStoredAsText)
                .map(drop);
        }
        Sort::Date | Sort::Time | Sort::Number => return Ok(()),
    };
    tab.add_data_validation(top, left, bottom, right, &choices).map(drop)
}
