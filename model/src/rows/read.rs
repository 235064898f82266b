//! Reads a table, and gathers what there is to say about it.

use super::Source;
use super::doubts::{self, Doubt};
use super::headings::Layout;
use super::lines::Lines;
use super::table::Table;
use crate::Error;
use crate::message::Pointer::{File, TableOptions};
use crate::message::{Message, Notes, message};
use crate::world::Inputs;

/// What a table holds. Its notes, accounts and doubts name the file.
#[derive(Clone, Debug)]
pub(crate) struct Rows<T> {
    pub rows: Vec<T>,
    /// The places given by coordinates in a table of teams or referees.
    pub cities: Vec<CityRow>,
    /// What the user should know of how the file was read.
    pub notes: Notes,
    /// What was understood, and the proposals that were accepted.
    pub account: Notes,
    /// Unless there are none, `rows` is only a proposal.
    pub doubts: Vec<Doubt>,
    /// Tells the sheet and the row of a line.
    pub lines: Lines,
    /// The columns that were read without a sure heading, in words.
    guesses: String,
    /// No sheet was left unread but for one that has the table's name.
    is_named: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CityRow {
    pub line: usize,
    pub name: String,
    pub lat: Option<f64>,
    pub lon: Option<f64>,
    pub zone: Option<String>,
}

/// Reads one kind of table.
pub(crate) type Reader<'a, T> = &'a dyn Fn(&Inputs<'_>, &Source) -> Result<Rows<T>, Error>;

/// When a file that is read again and again has columns read without a sure heading. Such a file
/// may be older than the guess, and must not be broken by it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guesses {
    IfNeeded,
    UnlessTheyFail,
}

impl<T> From<Vec<T>> for Rows<T> {
    fn from(rows: Vec<T>) -> Self {
        let (cities, notes, account, doubts, guesses, lines) = Default::default();
        Self { rows, cities, notes, account, doubts, guesses, lines, is_named: true }
    }
}

impl<T> Rows<T> {
    pub fn read(
        inputs: &Inputs<'_>,
        source: &Source,
        layout: &Layout,
        convert: impl FnOnce(&mut Table<'_>) -> Result<Vec<T>, Error>,
    ) -> Result<Self, Error> {
        let file = source.file();
        let mut table = Table::read(inputs, source, layout).map_err(|error| error.in_file(file))?;
        let rows = convert(&mut table);
        // A formula that has no value is the cause of whatever else is wrong with its row.
        let line = rows.as_ref().err().map(Error::line);
        let faulty = table.with_formulas.iter().filter(|row| line == Some(Some(row.line)));
        let mut checked = faulty.chain(table.rows.iter().filter(|_| line.is_none()));
        let rows = checked.try_for_each(|row| table.check_formulas(row)).and(rows);
        let with_file = |note: Message| message![File(file.to_owned()), ": ", note];
        let (account, guesses) = (Notes(vec![with_file(table.summary().into())]), table.guesses());
        let is_named = table.unread_sheets.is_empty() && table.lines.sheets.is_empty()
            || table.sheet.iter().all(|name| layout.names_sheet(name));
        let lines = table.lines.clone();
        let rows = rows.map_err(|error| lines.locate(error));
        let (notes, doubts) = table.into_notes();
        let notes = Notes(notes.0.into_iter().map(with_file).collect());
        let mut read = Self { notes, account, guesses, is_named, lines, ..Vec::new().into() };
        doubts.into_iter().for_each(|doubt| read.add_doubt(source, doubt));
        match rows {
            Ok(rows) => Ok(Self { rows, ..read }),
            Err(error) => doubts::settle(&read.doubts, Err(error.in_file(file))),
        }
    }

    fn add_doubt(&mut self, source: &Source, doubt: Doubt) {
        let doubt = doubt.in_file(source.file());
        match (source.accept, doubt.stops()) {
            (true, _) => self.account.push(doubt.note()),
            (false, false) => self.notes.push(doubt.note()),
            (false, true) => self.doubts.push(doubt),
        }
    }

    /// Puts the account before the notes, for a table that is read only once.
    pub fn with_account(mut self) -> Self {
        self.notes.0.splice(..0, std::mem::take(&mut self.account.0));
        self
    }

    /// Whether its sheet and its columns are all named for what they hold.
    pub fn is_plain(&self) -> bool {
        self.is_named && self.account.0.len() == 1 && !self.has_guesses()
    }

    pub fn has_guesses(&self) -> bool {
        !self.guesses.is_empty()
    }
}

impl Guesses {
    pub fn read<T>(
        self,
        inputs: &Inputs<'_>,
        source: &Source,
        read: Reader<'_, T>,
    ) -> Result<Rows<T>, Error> {
        let bold = read(inputs, source);
        let stands = |rows: &Rows<T>| {
            rows.doubts.is_empty() && (self == Self::UnlessTheyFail || !rows.has_guesses())
        };
        if source.accept || bold.as_ref().is_ok_and(stands) {
            return bold;
        }
        let mut cautious = source.clone();
        cautious.is_cautious = true;
        let Some(mut rows) = read(inputs, &cautious).ok().filter(|rows| rows.doubts.is_empty())
        else {
            return bold;
        };
        let note = match bold {
            Ok(bold) => bold.has_guesses().then(|| {
                message![
                    format!("more columns look as if they should be read: {}; ", bold.guesses),
                    "to read them, add `accept = true` ",
                    TableOptions,
                    ", or name them under `columns`",
                ]
            }),
            Err(error) => Some(message![
                "only the columns with sure headings are read, since with the others: ",
                error.cause(),
            ]),
        };
        rows.notes.extend(note.map(|note| message![File(source.file().to_owned()), ": ", note]));
        Ok(rows)
    }
}
