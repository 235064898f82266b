//! Makes one table of those on several sheets.

use matchday_sheets::grid::Row;

use super::Table;
use crate::text::fold;

impl Table<'_> {
    pub fn width(&self) -> usize {
        self.rows.iter().chain([&self.headings]).map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// Gives a field one more column, with the same text in every row.
    pub fn add_column(&mut self, key: &'static str, heading: &str, text: &str) {
        let column = self.width();
        self.headings.set(column, heading);
        self.rows.iter_mut().for_each(|row| row.set(column, text));
        self.columns.by_key.entry(key).or_default().push(column);
    }

    /// Adds the rows of `other`, whose columns may have other headings and another order.
    pub fn append(&mut self, other: Self) {
        // For each column here, the one of `other` that goes into it.
        let mut origins = vec![None; self.width()];
        for column in 0..other.headings.cells.len() {
            let heading = other.headings.cell(column);
            let field = other.columns.by_key.iter().find(|(_, columns)| columns.contains(&column));
            let is_free = |at: &usize| origins[*at].is_none();
            let is_alike = |at: &usize| fold(self.headings.cell(*at)) == fold(heading);
            let known = match field {
                Some((key, _)) => {
                    let free = self.columns(key).iter().copied().filter(is_free);
                    free.min_by_key(|at| !is_alike(at))
                }
                None => (0..origins.len())
                    .filter(|&at| !self.is_read(at))
                    .find(|at| is_free(at) && is_alike(at)),
            };
            let at = known.unwrap_or(origins.len());
            if known.is_none() {
                origins.push(None);
                self.headings.set(at, heading);
                field.inspect(|(key, _)| self.columns.by_key.entry(key).or_default().push(at));
                self.columns.guessed.extend(other.columns.guessed.contains(&column).then_some(at));
                self.passed_over.extend(other.passed_over.contains(&column).then_some(at));
            }
            origins[at] = Some(column);
        }
        let moved = |row: &Row| row.rearranged(&origins);
        self.rows.extend(other.rows.iter().map(moved));
        self.with_formulas.extend(other.with_formulas.iter().map(moved));
        self.columns.doubts.extend(other.columns.doubts);
        for note in other.notes.0 {
            self.notes.extend((!self.notes.0.contains(&note)).then_some(note));
        }
        self.unread_sheets.retain(|name| Some(name) != other.sheet.as_ref());
    }
}
