//! Writes a league as a workbook that explains itself.

mod column;
mod contents;
mod guide;
mod style;

use rust_xlsxwriter::{
    ConditionalFormatFormula, DocProperties, ExcelDateTime, Workbook, Worksheet, XlsxError,
};
use serde_json::Value as Json;

use super::cells::Context;
use super::keys::{Key, Shape, Sort};
use super::sheets::{self, Layout, NOTES, Setting, Sheet, Tier};
use crate::{Error, ErrorKind};
use column::{FIRST_ROW, LAST_ROW};
use contents::Content;
#[cfg(test)]
pub(super) use guide::EXAMPLES;

const COLUMNS_ON_A_PAGE: usize = 10;

/// `league` has the shape of a league file. `notes` get a sheet of their own.
pub(in crate::league) fn write(league: &Json, notes: &[String]) -> Result<Vec<u8>, Error> {
    workbook(league, notes).map_err(|error| {
        Error::new(ErrorKind::Limit, format!("the league does not fit a workbook: {error}"))
    })
}

fn workbook(league: &Json, notes: &[String]) -> Result<Vec<u8>, XlsxError> {
    let (sheets, mut context) = (sheets::all(), Context::new(None));
    let (mut tabs, mut hidden) = (Vec::new(), Vec::new());
    for sheet in &sheets {
        let mut tab = Worksheet::new();
        let entries = contents::entries(sheet, league);
        match &sheet.layout {
            Layout::Settings(settings) => {
                write_settings(&mut tab, sheet, settings, league, &context)?
            }
            _ => write_entries(&mut tab, sheet, &entries, &context)?,
        }
        let names = entries.iter().filter_map(|entry| entry["name"].as_str());
        names.filter(|_| sheet.has_members()).for_each(|name| context.learn_name(name));
        let is_hidden = sheet.tier == Tier::Seldom && entries.is_empty();
        tab.set_name(&sheet.name)?.set_hidden(is_hidden).set_tab_color(style::tab(sheet.tier));
        tab.write_string_with_format(0, 0, &sheet.about, &style::about())?.set_row_height(0, 24)?;
        tab.set_print_fit_to_pages(sheet.columns.len().div_ceil(COLUMNS_ON_A_PAGE) as u16, 0);
        hidden.push(is_hidden);
        tabs.push(tab);
        if matches!(sheet.layout, Layout::Availability) {
            tabs.push(guide::grid()?);
        }
    }
    tabs.insert(0, guide::start(&sheets, &hidden)?);
    tabs.push(guide::rules(&sheets)?);
    tabs.extend(guide::notes(notes)?);
    let mut workbook = Workbook::new();
    // A fixed day, so that the same league is always the same file.
    let made = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&made));
    for mut tab in tabs {
        tab.set_landscape();
        workbook.push_worksheet(tab);
    }
    workbook.save_to_buffer()
}

fn write_entries(
    tab: &mut Worksheet,
    sheet: &Sheet,
    entries: &[Json],
    context: &Context,
) -> Result<(), XlsxError> {
    let notes = Key::new(NOTES, "Anything you like. It is not read.", Shape::One(Sort::Text));
    let mut lines_of_help = 1;
    for (at, key) in (0..).zip(sheet.columns.iter().chain([&notes])) {
        let cells: Vec<_> =
            entries.iter().map(|it| Content::of(key, &it[&key.name], context)).collect();
        let (format, width) = (column::format(key), column::width(key, &cells));
        lines_of_help = lines_of_help.max(style::lines_of_help(&key.help, width));
        tab.set_column_width(at, width as f64)?.set_column_format(at, &format)?;
        tab.write_string_with_format(FIRST_ROW - 2, at, &key.help, &style::help())?;
        tab.write_string_with_format(
            FIRST_ROW - 1,
            at,
            key.heading(),
            &style::heading(key.is_required),
        )?;
        for (row, cell) in (FIRST_ROW..).zip(&cells) {
            cell.write(tab, row, at, &format)?;
        }
        column::offer_choices(tab, key, (FIRST_ROW, at, LAST_ROW, at))?;
        if !key.kinds.is_empty() {
            let (kind, kinds) = (format!("$A{}", FIRST_ROW + 1), key.kinds.join(" "));
            let is_stray =
                format!("=AND({kind}<>\"\",ISERROR(SEARCH(\" \"&{kind}&\" \",\" {kinds} \")))");
            let grey =
                ConditionalFormatFormula::new().set_rule(&*is_stray).set_format(style::stray());
            tab.add_conditional_format(FIRST_ROW, at, LAST_ROW, at, &grey)?;
        }
    }
    tab.set_row_height(FIRST_ROW - 2, style::height_of_help(lines_of_help))?;
    tab.set_freeze_panes(FIRST_ROW, 0)?.set_selection(FIRST_ROW, 0, FIRST_ROW, 0)?;
    Ok(())
}

/// Each item of a list has a row, so that a day is a date to the spreadsheet.
fn write_settings(
    tab: &mut Worksheet,
    sheet: &Sheet,
    settings: &[Setting],
    league: &Json,
    context: &Context,
) -> Result<(), XlsxError> {
    const WIDTHS: [usize; 3] = [20, 64, 28];
    const MORE_VALUES: u16 = 8;
    for ((at, key), width) in (0..).zip(&sheet.columns).zip(WIDTHS) {
        tab.write_string_with_format(1, at, key.heading(), &style::heading(true))?;
        tab.set_column_width(at, width as f64)?;
    }
    tab.set_column_range_width(3, 2 + MORE_VALUES, 14)?;
    let mut row = 2;
    for Setting { key, is_top_level } in settings {
        let value = &if *is_top_level { league } else { &league[&sheet.key] }[&key.name];
        let items = value.as_array().filter(|items| !items.is_empty());
        let rows = items.map(|items| items.iter().map(|item| vec![item.clone()].into()).collect());
        let (help, format) = (guide::explained(key), column::format(key));
        tab.write_string_with_format(row, 1, &help, &style::meaning())?;
        tab.set_row_height(
            row,
            style::height_of_help(style::lines_of_help(&help, WIDTHS[1])).max(18.0),
        )?;
        for value in rows.unwrap_or_else(|| vec![value.clone()]) {
            tab.write_string_with_format(row, 0, key.heading(), &style::setting())?;
            for at in (3..3 + MORE_VALUES).filter(|_| key.shape.is_list()) {
                tab.write_blank(row, at, &format)?;
            }
            Content::of(key, &value, context).write(tab, row, 2, &style::field(format.clone()))?;
            column::offer_choices(tab, key, (row, 2, row, 2))?;
            row += 1;
        }
    }
    tab.set_freeze_panes(2, 0)?.set_selection(2, 2, 2, 2)?.set_print_area(0, 0, row, 2)?;
    Ok(())
}
