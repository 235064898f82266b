//! Gives each field of a table its columns, by their headings and their cells.

use std::collections::BTreeMap;

use matchday_sheets::grid::Row;

use super::Source;
use super::doubts::Doubt;
use super::evidence::{fits, sample};
use super::headings::{Field, Heading, Layout, how_to_name};
use crate::Error;
use crate::message::message;
use crate::text::{fold, quoted};

/// Nobody keeps a field in a column beyond these.
pub(super) const MAX_COLUMNS: usize = 1024;

#[derive(Clone, Default)]
pub(super) struct Columns {
    pub by_key: BTreeMap<&'static str, Vec<usize>>,
    /// Those that were taken for their cells, without a sure heading.
    pub guessed: Vec<usize>,
    pub doubts: Vec<Doubt>,
}

/// A row that may hold the headings.
pub(super) struct Headings<'a> {
    source: &'a Source,
    row: &'a Row,
    /// The columns that the user has not given to a field.
    open: Vec<(usize, Heading)>,
}

/// A column that may hold a field. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    is_misfit: bool,
    is_guess: bool,
    rank: usize,
    column: usize,
}

impl<'a> Headings<'a> {
    pub fn new(source: &'a Source, row: &'a Row) -> Self {
        let chosen = source.columns.values().filter_map(|heading| find_heading(row, heading));
        let chosen: Vec<_> = chosen.collect();
        let cells = row.cells.iter().take(MAX_COLUMNS).enumerate();
        let open = cells.filter(|(column, cell)| !cell.is_empty() && !chosen.contains(column));
        Self {
            source,
            row,
            open: open.map(|(column, cell)| (column, Heading::new(cell))).collect(),
        }
    }

    /// The keys of the fields that the headings name, surely or `with_guesses`.
    pub fn named(&self, layout: &Layout, with_guesses: bool) -> Vec<&'static str> {
        let is_named = |field: &&Field| match self.chosen(field) {
            Some(columns) => !columns.is_empty(),
            None if with_guesses => self.open.iter().any(|(_, h)| field.likely_rank(h).is_some()),
            None => self.open.iter().any(|(_, heading)| field.sure_rank(heading).is_some()),
        };
        layout.fields.iter().filter(is_named).map(|field| field.key).collect()
    }

    /// The columns that the user has given to the field, if any were named.
    fn chosen(&self, field: &Field) -> Option<Vec<usize>> {
        let chosen = self.source.columns.get(field.key)?;
        let several =
            chosen.split('+').filter(|_| field.repeats).map(|h| find_heading(self.row, h));
        let one = find_heading(self.row, chosen).map(|column| vec![column]);
        Some(one.or_else(|| several.collect()).unwrap_or_default())
    }

    pub fn assign(&self, layout: &Layout, rows: &[Row]) -> Result<Columns, Error> {
        let mut columns = Columns::default();
        for field in layout.fields {
            let found = match self.chosen(field) {
                Some(chosen) => self.checked(field, chosen)?,
                None => {
                    self.pick(field, self.offers(layout, field, rows, &columns), rows, &mut columns)
                }
            };
            columns.by_key.insert(field.key, found);
        }
        Ok(columns)
    }

    fn checked(&self, field: &Field, chosen: Vec<usize>) -> Result<Vec<usize>, Error> {
        let heading = &self.source.columns[field.key];
        if chosen.is_empty() && !heading.is_empty() {
            let known: Vec<_> = self.row.filled().collect();
            return Err(Error::invalid(format!("there is no column {heading:?}"))
                .at_line(self.row.line)
                .with_help(format!("the headings are {}", quoted(&known))));
        }
        Ok(chosen)
    }

    fn offers(&self, layout: &Layout, field: &Field, rows: &[Row], taken: &Columns) -> Vec<Offer> {
        let offer = |(column, heading): &(usize, Heading)| {
            let (column, sure) = (*column, field.sure_rank(heading));
            let rank = sure.or_else(|| field.likely_rank(heading))?;
            let cells = sample(rows, column);
            let is_misfit = !self.source.is_cautious && !fits(&cells, field.shape);
            let is_free = || {
                layout.fields.iter().all(|other| other.sure_rank(heading).is_none())
                    && !taken.guessed.contains(&column)
                    && rows.iter().any(|row| !row.cell(column).is_empty())
            };
            (sure.is_some() || !self.source.is_cautious && !is_misfit && is_free())
                .then_some(Offer { is_misfit, is_guess: sure.is_none(), rank, column })
        };
        self.open.iter().filter_map(offer).collect()
    }

    /// The best of the offers, or all if the field repeats.
    fn pick(
        &self,
        field: &Field,
        mut offers: Vec<Offer>,
        rows: &[Row],
        columns: &mut Columns,
    ) -> Vec<usize> {
        let heading = |offer: &Offer| self.row.cell(offer.column);
        if field.repeats {
            let number = |offer: &Offer| {
                let mut runs = heading(offer).split(|c: char| !c.is_numeric());
                runs.find(|digits| !digits.is_empty()).map(|digits| (digits.len(), digits))
            };
            offers.sort_by_key(|offer| (offer.is_guess, offer.rank, number(offer), offer.column));
        } else {
            offers.sort();
            if let [best, next, ..] = &offers[..]
                && *best == (Offer { column: best.column, ..*next })
                && !self.row.continues(next.column)
                && sample(rows, best.column) != sample(rows, next.column)
            {
                let (names, key) = (quoted(&[heading(best), heading(next)]), field.key);
                let question = format!("the columns {names} could each hold the {key}");
                let doubt = Doubt::new(self.row.line, question, "the first of them")
                    .settled_by(message!["rename one, or ", how_to_name(key)]);
                columns.doubts.push(if best.is_guess { doubt.mild() } else { doubt });
            }
            offers.truncate(1);
        }
        columns.guessed.extend(offers.iter().filter(|o| o.is_guess).map(|offer| offer.column));
        offers.iter().map(|offer| offer.column).collect()
    }
}

pub(super) fn find_heading(row: &Row, heading: &str) -> Option<usize> {
    let key = fold(heading);
    let exact = row.cells.iter().position(|cell| !cell.is_empty() && cell == heading);
    exact.or_else(|| row.cells.iter().position(|cell| !key.is_empty() && fold(cell) == key))
}
