//! Reads the sheets of an Excel 97-2003 workbook.
//!
//! calamine sets memory aside for whatever such a file claims, so the file is measured first, by
//! the layouts of \[MS-CFB\] and \[MS-XLS\].

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Reader, Xls, XlsError};

use super::cells::{self, Book, damaged};
use super::{Extent, Sheet, Wanted};
use crate::Error;
use crate::grid::CellBudget;

pub(super) fn sheets(bytes: &[u8], wanted: Wanted<'_>) -> Result<Vec<Sheet>, Error> {
    let streams = workbook_streams(bytes).ok_or_else(|| damaged("its parts are misnumbered"))?;
    if streams.is_empty() {
        return Err(cells::locked());
    }
    streams.iter().try_for_each(|stream| check_size(stream))?;
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(|error| match error {
        XlsError::Password => cells::locked(),
        error => damaged(error),
    })?;
    let mut book = Book::default();
    for sheet in workbook.sheets_metadata().to_vec() {
        let mut merged = Vec::new();
        if cells::extent(&sheet, wanted) != Extent::Name {
            let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                book.put((top + row as u32, left + column as u32), &cells::value(data.clone()))?;
            }
            merged = workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
        }
        book.close_sheet(sheet.name, &merged)?;
    }
    Ok(book.sheets)
}

/// The little-endian number in `size` bytes from `at`.
fn number(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..at + size)?.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
}

fn numbers(bytes: &[u8]) -> impl Iterator<Item = usize> {
    bytes.chunks(4).filter_map(|four| number(four, 0, 4))
}

/// Sector numbers from here on mark the end of a chain, or a sector that is in none.
const NO_SECTOR: usize = 0xFFFF_FFFA;

/// The sectors that `next` links from `first`, joined. `None` if they run in a circle.
fn chain(sectors: &[&[u8]], next: &[usize], first: usize) -> Option<Vec<u8>> {
    let (mut joined, mut at) = (Vec::new(), first);
    for _ in 0..=sectors.len() {
        if at >= NO_SECTOR {
            return Some(joined);
        }
        joined.extend_from_slice(sectors.get(at)?);
        at = *next.get(at)?;
    }
    None
}

/// The streams of a compound file that may hold a workbook.
fn workbook_streams(file: &[u8]) -> Option<Vec<Vec<u8>>> {
    let size = if number(file, 30, 2)? == 12 { 4096 } else { 512 };
    let sectors: Vec<_> = file.chunks(size).skip(1).collect();
    let mut tables: Vec<_> = numbers(file.get(76..512)?).collect();
    let mut more = number(file, 68, 4)?;
    while more < NO_SECTOR && tables.len() <= sectors.len() + size {
        tables.extend(numbers(sectors.get(more)?));
        more = tables.pop()?;
    }
    tables.retain(|&at| at < NO_SECTOR);
    (more >= NO_SECTOR && tables.len() <= sectors.len()).then_some(())?;
    let next: Vec<_> =
        tables.iter().filter_map(|&at| sectors.get(at)).flat_map(|s| numbers(s)).collect();
    let large = |first| chain(&sectors, &next, first);
    let directory = large(number(file, 48, 4)?)?;
    let (small, small_next) = match number(file, 64, 4)? {
        0 => (Vec::new(), Vec::new()),
        _ => {
            (large(number(&directory, 116, 4)?)?, numbers(&large(number(file, 60, 4)?)?).collect())
        }
    };
    let small: Vec<_> = small.chunks(64).collect();
    let named = |name: &str| {
        directory.chunks_exact(128).find(|entry| {
            let letters = entry[..64].iter().step_by(2).take_while(|&&letter| letter != 0);
            letters.map(u8::to_ascii_lowercase).eq(name.bytes())
        })
    };
    let stream = |entry: &[u8]| match (number(entry, 116, 4)?, number(entry, 120, 4)?) {
        (first, 4096..) => large(first),
        (first, _) => chain(&small, &small_next, first),
    };
    ["workbook", "book"].into_iter().filter_map(named).map(stream).collect()
}

/// The type and the data of each record from `at` on, to the end of the part that begins there.
fn records(stream: &[u8], mut at: usize) -> impl Iterator<Item = (usize, &[u8])> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let (kind, size) = (number(stream, at, 2)?, number(stream, at + 2, 2)?);
        let data = stream.get(at + 4..at + 4 + size)?;
        at += 4 + size;
        // A chart is a part within its sheet.
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (kind != END || depth > 0).then_some((kind, data))
    })
}

const BEGIN: usize = 0x809;
const END: usize = 0x0A;
const SHEET: usize = 0x85;
const DIMENSIONS: usize = 0x200;
const SHARED_TEXTS: usize = 0xFC;
const CONTINUATION: usize = 0x3C;
const SHARED_TEXT_CELL: usize = 0xFD;
const RUN_OF_CELLS: usize = 0xBD;
const OTHER_CELLS: [usize; 6] = [0x06, 0xD6, 0x203, 0x204, 0x205, 0x27E];

/// calamine fills in the rectangle around each sheet's cells, and copies a text to each of its
/// uses.
fn check_size(stream: &[u8]) -> Result<(), Error> {
    let sheets = records(stream, 0).filter(|record| record.0 == SHEET);
    let sheets: Vec<_> = sheets.filter_map(|(_, data)| number(data, 0, 4)).collect();
    cells::check_sheets(sheets.len())?;
    let (mut cells, mut uses) = (0_usize, HashMap::new());
    for start in sheets {
        let (mut rows, mut columns, mut written) = (0, 0, 0);
        for (kind, data) in records(stream, start) {
            let field = |at, size| number(data, at, size).unwrap_or(0);
            let (row, column) = match kind {
                DIMENSIONS if data.len() == 10 => (field(2, 2), field(6, 2)),
                DIMENSIONS if field(0, 4) > field(4, 4) => {
                    return Err(damaged("a sheet has no size"));
                }
                DIMENSIONS => (field(4, 4), field(10, 2)),
                RUN_OF_CELLS => (field(0, 2) + 1, field(2, 2) + data.len() / 6),
                SHARED_TEXT_CELL => {
                    *uses.entry(field(6, 4)).or_insert(0_usize) += 1;
                    (field(0, 2) + 1, field(2, 2) + 1)
                }
                _ if OTHER_CELLS.contains(&kind) => (field(0, 2) + 1, field(2, 2) + 1),
                _ => continue,
            };
            (rows, columns, written) = (rows.max(row), columns.max(column), written + data.len());
        }
        // Formats alone may stretch a sheet over all of its 65,536 rows and 256 columns.
        cells = cells.saturating_add(rows.saturating_mul(columns) / 8 + written / 16);
        CellBudget::check(cells, 0)?;
    }
    let texts = text_lengths(stream).into_iter().enumerate();
    let copied =
        texts.map(|(at, length)| length.saturating_mul(uses.get(&at).copied().unwrap_or(0)));
    CellBudget::check(0, copied.fold(0, usize::saturating_add))
}

/// The number of characters in each shared text.
fn text_lengths(stream: &[u8]) -> Vec<usize> {
    let from_table = records(stream, 0).skip_while(|record| record.0 != SHARED_TEXTS);
    let table = from_table.take_while(|record| matches!(record.0, SHARED_TEXTS | CONTINUATION));
    // What is left of the last text: characters, and then bytes of formatting.
    let (mut lengths, mut characters, mut extra) = (Vec::new(), 0, 8);
    for (_, mut data) in table {
        while !data.is_empty() {
            // Characters come after a byte of flags, which is repeated in each record.
            let mut flags = data[0];
            let mut skipped = usize::from(characters > 0);
            if characters + extra == 0 {
                let field = |at, size| number(data, at, size).unwrap_or(0);
                (characters, flags) = (field(0, 2), field(2, 1) as u8);
                let [runs, phonetics] =
                    [(8, 2), (4, 4)].map(|(flag, size)| size * usize::from(flags & flag != 0));
                extra = 4 * field(3, runs) + field(3 + runs, phonetics);
                skipped = 3 + runs + phonetics;
                lengths.push(characters);
            }
            data = data.get(skipped..).unwrap_or_default();
            let width = 1 + usize::from(flags & 1);
            let taken = characters.min(data.len().div_ceil(width));
            data = data.get(taken * width..).unwrap_or_default();
            let passed = extra.min(data.len());
            (characters, extra, data) = (characters - taken, extra - passed, &data[passed..]);
        }
    }
    lengths
}
