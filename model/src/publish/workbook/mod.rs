//! Writes a workbook, so that a spreadsheet takes every name as text.

mod names;
mod personal;

use jiff::civil::Date;
use rayon::prelude::*;
use rust_xlsxwriter::{
    Color, DataValidation, DataValidationErrorStyle, DocProperties, ExcelDateTime, Format,
    FormatAlign, Workbook, Worksheet, XlsxError,
};

use super::sheets::{self, Cell, Sheet};
use super::{Bye, Entry, Publication};
use names::SheetNames;

/// The sheet that is read back.
const FIXTURE: &str = "Fixture";
/// Spreadsheets count days from this one.
const DAY_ZERO: Date = Date::constant(1899, 12, 30);
/// In characters.
const WIDEST_COLUMN: usize = 60;
/// Twice as quick as the default level, for a file a quarter larger.
const COMPRESSION_LEVEL: u8 = 2;

/// What a sheet lists.
enum Listing<'a> {
    Fixture,
    Teams,
    Referees,
    Division(&'a str),
}

pub(super) fn write(publication: &Publication) -> Result<Vec<u8>, XlsxError> {
    let (entries, byes) = (publication.entries(), publication.byes());
    let crew = |entry: &Entry| (!entry.crew.is_empty()).then(|| entry.crew_words().join("; "));
    let crews: Vec<_> = entries.iter().map(crew).collect();
    let mut tabs = vec![
        (FIXTURE.to_owned(), Listing::Fixture),
        ("By team".to_owned(), Listing::Teams),
        ("By referee".to_owned(), Listing::Referees),
    ];
    let mut names = SheetNames::besides(tabs.iter().map(|(name, _)| name.as_str()));
    if crews.iter().all(Option::is_none) {
        tabs.pop();
    }
    let divisions = publication.instance.league().into_iter().flat_map(|league| &league.divisions);
    for division in divisions.filter_map(|division| division.name.as_deref()) {
        tabs.push((names.of_division(division), Listing::Division(division)));
    }
    let worksheet = |(name, listing): &(String, Listing<'_>)| {
        let sheet = match listing {
            Listing::Fixture => sheets::fixture(&Vec::from_iter(entries), &[]),
            Listing::Teams => personal::by_team(entries, &crews, &byes),
            Listing::Referees => personal::by_referee(entries),
            Listing::Division(division) => of_division(publication, division, &byes),
        };
        let mut worksheet = Worksheet::new();
        fill(worksheet.set_name(name)?, &sheet)?;
        if name != FIXTURE {
            warn_of_edits(&mut worksheet, &sheet)?;
        }
        Ok(worksheet)
    };
    let worksheets: Vec<_> = tabs.par_iter().map(worksheet).collect::<Result<_, XlsxError>>()?;

    let made = ExcelDateTime::from_timestamp(publication.made().as_second())?;
    let properties = DocProperties::new().set_title(publication.instance.name());
    let mut workbook = Workbook::new();
    workbook.set_properties(&properties.set_creation_datetime(&made));
    workbook.set_zip_compression_level(COMPRESSION_LEVEL);
    worksheets.into_iter().for_each(|worksheet| workbook.push_worksheet(worksheet));
    let bytes = workbook.save_to_buffer();
    // Freeing the cells takes half as long as filling them.
    std::mem::take(workbook.worksheets_mut()).into_par_iter().for_each(drop);
    bytes
}

/// A match between two divisions is on the sheets of both.
fn of_division<'a>(publication: &'a Publication, division: &str, byes: &[Bye<'a>]) -> Sheet<'a> {
    let league = publication.instance.league();
    let is_in = |team: &str| league.and_then(|league| league.division_of(team)) == Some(division);
    let entries = publication.entries().iter();
    let entries = Vec::from_iter(entries.filter(|entry| is_in(&entry.home) || is_in(&entry.away)));
    let byes = Vec::from_iter(byes.iter().copied().filter(|bye| bye.division == Some(division)));
    sheets::fixture(&entries, &byes).without("Division").without("Id").without("Stamp")
}

/// Formats and widths are set by column: the library is slow to work out either cell by cell.
fn fill(worksheet: &mut Worksheet, sheet: &Sheet<'_>) -> Result<(), XlsxError> {
    let heading =
        Format::new().set_bold().set_font_color(Color::White).set_background_color(0x14532d);
    worksheet.write_row_with_format(0, 0, &sheet.headings, &heading)?;
    // A heading shares its cell with the filter's button.
    let mut columns = Vec::from_iter(sheet.headings.iter().map(|it| ("@", it.chars().count() + 2)));
    // The library keeps its cells by row, and is quickest when it is given them so.
    for (row, cells) in (1..).zip(&sheet.rows) {
        for ((column, &cell), (format, width)) in (0..).zip(cells).zip(&mut columns) {
            let value;
            (*format, value) = match cell {
                Cell::Empty => continue,
                Cell::Text(text) | Cell::Code(text) => {
                    worksheet.write_string(row, column, text)?;
                    // A character of three bytes or more is, as a rule, twice as wide.
                    *width = (*width).max(text.chars().map(|c| c.len_utf8().div_ceil(2)).sum());
                    continue;
                }
                Cell::Number(number) => ("0", number as f64),
                Cell::Date(day) => {
                    ("yyyy-mm-dd", (day.duration_since(DAY_ZERO).as_hours() / 24) as f64)
                }
                Cell::Time(at) => {
                    ("hh:mm", (f64::from(at.hour()) * 60.0 + f64::from(at.minute())) / 1440.0)
                }
            };
            worksheet.write_number(row, column, value)?;
        }
    }
    for (column, (format, width)) in (0..).zip(columns) {
        worksheet
            .set_column_width(column, (width.clamp(format.len(), WIDEST_COLUMN) + 2) as f64)?;
        // The format for text keeps a name from becoming a formula when someone edits its cell.
        let format = Format::new().set_align(FormatAlign::Left).set_num_format(format);
        worksheet.set_column_format(column, &format)?;
        if sheet.rows.iter().any(|row| matches!(row[usize::from(column)], Cell::Code(_))) {
            worksheet.set_column_hidden(column)?;
        }
    }
    // The filter takes in the hidden columns, so that they are sorted with their rows.
    worksheet.autofilter(0, 0, sheet.rows.len() as u32, sheet.headings.len() as u16 - 1)?;
    worksheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_print_fit_to_pages(1, 0);
    Ok(())
}

/// Tells whoever types in a sheet that it is not the one that is read back.
fn warn_of_edits(worksheet: &mut Worksheet, sheet: &Sheet<'_>) -> Result<(), XlsxError> {
    let warning = DataValidation::new()
        .allow_custom("=FALSE".into())
        .set_error_style(DataValidationErrorStyle::Warning)
        .set_error_title("This sheet is a copy")?
        .set_error_message(format!(
            "Matchday reads only the sheet {FIXTURE}. Make changes there."
        ))?;
    let (rows, columns) = (sheet.rows.len() as u32, sheet.headings.len() as u16);
    worksheet.add_data_validation(0, 0, rows, columns - 1, &warning).map(drop)
}
