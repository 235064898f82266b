//! Reads the sheets of an OpenDocument spreadsheet. calamine's reader gives no merged ranges, and
//! fills in repeated rows before their size can be checked.

use std::collections::HashSet;

use calamine::Dimensions;
use jiff::SignedDuration;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::Part;
use super::cells::{self, Book, Value, damaged};
use super::{Extent, Sheet, Wanted};
use crate::Error;
use crate::grid::{CellBudget, Kind};

/// The part that holds the cells, if this is an OpenDocument file.
pub(super) fn content(parts: &[Part]) -> Result<Option<&str>, Error> {
    let part = |name: &str| parts.iter().find(|part| part.name == name);
    let Some(kind) = part("mimetype").filter(|kind| kind.holds("opendocument")) else {
        return Ok(None);
    };
    let content = part("content.xml").filter(|_| kind.holds("spreadsheet"));
    let xml = content.and_then(|content| str::from_utf8(&content.contents).ok());
    xml.map(Some).ok_or_else(cells::locked)
}

pub(super) fn sheets(xml: &str, wanted: Wanted<'_>) -> Result<Vec<Sheet>, Error> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut book, mut style, mut hidden_styles) = (Book::default(), None, HashSet::new());
    loop {
        let tag = match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof => return Ok(book.sheets),
            _ => continue,
        };
        match tag.name().as_ref() {
            "style:style" => style = attribute(&tag, "style:name"),
            "style:table-properties"
                if attribute(&tag, "table:display").is_some_and(|is| is == "false") =>
            {
                hidden_styles.extend(style.take());
            }
            "table:table" => {
                let name = attribute(&tag, "table:name").unwrap_or_default();
                let style = attribute(&tag, "table:style-name").unwrap_or_default();
                let merged = match wanted(&name, !hidden_styles.contains(&style)) != Extent::Name {
                    true => read_table(&mut reader, &mut book)?,
                    false => reader.read_to_end(tag.name()).map(|_| Vec::new()).map_err(damaged)?,
                };
                book.close_sheet(name, &merged)?;
            }
            _ => {}
        }
    }
}

/// Puts the cells into `book`, and returns the merged ranges.
fn read_table(reader: &mut Reader<&[u8]>, book: &mut Book) -> Result<Vec<Dimensions>, Error> {
    let (mut merged, mut rows, mut column) = (Vec::new(), 0..0_u32, 0_u32);
    loop {
        let tag = match next(reader)? {
            Event::Start(tag) => tag,
            Event::End(tag) if tag.name().as_ref() == "table:table" => return Ok(merged),
            _ => continue,
        };
        let count = |key| attribute(&tag, key).and_then(|n| n.parse().ok()).unwrap_or(1_u32).max(1);
        match tag.name().as_ref() {
            "table:table-row" => {
                rows = rows.end..rows.end.saturating_add(count("table:number-rows-repeated"));
                column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let end = column.saturating_add(count("table:number-columns-repeated"));
                let columns = std::mem::replace(&mut column, end)..end;
                let value = value(&tag, shown_text(reader, &tag)?);
                if value.1.trim().is_empty() {
                    continue;
                }
                CellBudget::check(rows.len().saturating_mul(columns.len()), 0)?;
                let [down, across] =
                    ["table:number-rows-spanned", "table:number-columns-spanned"].map(count);
                for start in rows.clone().flat_map(|row| columns.clone().map(move |at| (row, at))) {
                    book.put(start, &value)?;
                    let end =
                        (start.0.saturating_add(down - 1), start.1.saturating_add(across - 1));
                    merged.extend((end != start).then_some(Dimensions { start, end }));
                }
            }
            _ => {}
        }
    }
}

fn value(cell: &BytesStart<'_>, shown: String) -> Value {
    let stored = |key| attribute(cell, key).unwrap_or_default();
    if stored("calcext:value-type") == "error" {
        return (Kind::Error, shown);
    }
    match stored("office:value-type").as_str() {
        "float" | "percentage" | "currency" => match stored("office:value").parse::<f64>() {
            Ok(number) => (Kind::Number, number.to_string()),
            Err(_) => (Kind::Text, shown),
        },
        "boolean" => (Kind::Truth, stored("office:boolean-value").to_lowercase()),
        "date" => cells::iso_moment(&stored("office:date-value")),
        "time" => match stored("office:time-value").parse::<SignedDuration>() {
            // 19.30 or 1930, typed into a cell that shows times, counts days.
            Ok(time) if (25..2400 * 24).contains(&time.as_hours()) => {
                (Kind::Number, (time.as_secs_f64() / 86_400.0).to_string())
            }
            Ok(time) => cells::moment(None, time.as_secs_f64() / 60.0 % 1440.0),
            Err(_) => (Kind::Text, shown),
        },
        // A formula that gives an empty text has an empty paragraph, which is shown as a space.
        "" if shown.is_empty() && !stored("table:formula").is_empty() => cells::uncalculated(),
        _ if shown.trim().is_empty() => (Kind::Text, stored("office:string-value")),
        _ => (Kind::Text, shown),
    }
}

/// Reads to the end of a cell, and gives its paragraphs without any comment or drawing.
fn shown_text(reader: &mut Reader<&[u8]>, cell: &BytesStart<'_>) -> Result<String, Error> {
    let mut text = String::new();
    loop {
        match next(reader)? {
            Event::Text(part) => text += &part.xml10_content(),
            Event::GeneralRef(name) => {
                text += &unescape(&format!("&{};", name.xml10_content())).map_err(damaged)?;
            }
            Event::Start(tag) => match tag.name().as_ref() {
                "text:p" | "text:s" | "text:tab" | "text:line-break" => text.push(' '),
                name if name.starts_with("text:") => {}
                _ => reader.read_to_end(tag.name()).map(|_| ()).map_err(damaged)?,
            },
            Event::End(tag) if tag.name() == cell.name() => return Ok(text),
            _ => {}
        }
    }
}

fn next<'a>(reader: &mut Reader<&'a [u8]>) -> Result<Event<'a>, Error> {
    match reader.read_event().map_err(damaged)? {
        Event::Eof => Err(damaged("it ends in the middle of a sheet")),
        event => Ok(event),
    }
}

fn attribute(tag: &BytesStart<'_>, key: &str) -> Option<String> {
    let attribute = tag.try_get_attribute(key).ok()??;
    attribute.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
}
