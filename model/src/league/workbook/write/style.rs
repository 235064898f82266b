//! The look of a league's workbook.

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder};

use crate::league::workbook::sheets::Tier;

const GREEN: u32 = 0x14532d;
const PALE_GREEN: u32 = 0xd5ead9;
const GREY: u32 = 0x555555;
const PALE_GREY: u32 = 0xd9d9d9;

pub(super) fn tab(tier: Tier) -> u32 {
    match tier {
        Tier::First => 0x2e8b57,
        Tier::Later => 0xe69f00,
        Tier::Seldom => 0x999999,
    }
}

pub(super) fn title() -> Format {
    about().set_font_size(18)
}

pub(super) fn about() -> Format {
    Format::new().set_bold().set_font_color(GREEN).set_align(FormatAlign::VerticalCenter)
}

pub(super) fn heading(is_required: bool) -> Format {
    let (ink, paper) = if is_required { (Color::White, GREEN) } else { (GREEN.into(), PALE_GREEN) };
    Format::new().set_bold().set_font_color(ink).set_background_color(paper)
}

fn small_print() -> Format {
    Format::new().set_font_size(9).set_font_color(GREY).set_text_wrap()
}

pub(super) fn help() -> Format {
    small_print().set_border_left(FormatBorder::Thin).set_border_left_color(PALE_GREY)
}

pub(super) fn meaning() -> Format {
    small_print().set_align(FormatAlign::VerticalCenter)
}

pub(super) fn setting() -> Format {
    Format::new().set_bold().set_align(FormatAlign::VerticalCenter)
}

/// The cell of a setting's value.
pub(super) fn field(format: Format) -> Format {
    let framed = format.set_border(FormatBorder::Thin).set_border_color(PALE_GREY);
    framed.set_background_color(0xfffbe6).set_align(FormatAlign::VerticalCenter)
}

/// A cell that its row's kind of rule does not take.
pub(super) fn stray() -> Format {
    Format::new().set_background_color(PALE_GREY).set_font_color(Color::Red)
}

/// Spreadsheets do not all fit a row to its wrapped text. `width` is in characters.
pub(super) fn lines_of_help(help: &str, width: usize) -> usize {
    help.lines().map(|line| line.chars().count().div_ceil(width + width / 8)).sum()
}

/// In points.
pub(super) fn height_of_help(lines: usize) -> f64 {
    (12 * lines + 4) as f64
}
