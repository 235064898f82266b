//! The one parser of days and times.
//!
//! [`dates::parse`] and [`times::parse`] give a cell's value, with a [`Doubt`] if the cell could
//! mean something else. The caller decides whether a doubt stops the reading.

pub mod dates;
pub mod hours;
pub mod languages;
pub mod standard;
pub mod times;
pub mod yearless;

/// The likeliest value of a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parsed<T> {
    /// What the cell is taken for.
    pub value: T,
    /// Why that may be wrong.
    pub doubt: Option<Doubt>,
}

/// Why a cell may mean something else than it is taken for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// Quotes the cell, and says what it could be.
    pub question: String,
    /// How to write the cell beyond doubt.
    pub help: &'static str,
}

impl<T> Parsed<T> {
    fn sure(value: T) -> Self {
        Self { value, doubt: None }
    }

    /// The value, unless it is in doubt.
    pub fn into_sure(self) -> Result<T, Doubt> {
        self.doubt.map_or(Ok(self.value), Err)
    }
}

/// The two ends of `4 Sep to 9 Sep`, `19:00..21:00` or `1-3pm`, whatever they hold.
pub fn ends(text: &str) -> Option<(&str, &str)> {
    let dashes = ["..", " to ", " until ", " - ", "–", "—"];
    let ends = dashes.iter().find_map(|dash| text.split_once(dash));
    // A date has two hyphens of its own.
    let (first, last) = ends.or(text.split_once('-').filter(|ends| !ends.1.contains('-')))?;
    Some((first.trim(), last.trim()))
}
