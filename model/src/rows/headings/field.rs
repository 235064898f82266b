//! How a heading names a field.

use matchday_sheets::text::{has_word, words};

use crate::text::{excerpt, fold};

pub(crate) struct Layout {
    /// What the table holds, for messages.
    pub what: &'static str,
    /// Folded names of a sheet that holds it, separated by spaces.
    pub sheets: &'static str,
    pub fields: &'static [Field],
    /// A table must have all the fields of one of these sets.
    pub required: &'static [&'static [&'static str]],
}

impl Layout {
    /// Whether a list of names is all that it needs.
    pub fn is_list(&self) -> bool {
        self.required == [["name"]]
    }

    pub fn names_sheet(&self, name: &str) -> bool {
        has_word(self.sheets, &fold(name))
    }

    /// Whether a table that `has` some fields has all that it must.
    pub fn suffices(&self, has: &dyn Fn(&str) -> bool) -> bool {
        self.required.iter().any(|keys| keys.iter().all(|key| has(key)))
    }
}

/// Its headings are folded and separated by spaces, the most telling first.
pub(crate) struct Field {
    /// Its name in `columns`.
    pub key: &'static str,
    /// Headings that name it whatever their cells hold. League files rely on these, so a new
    /// heading goes into `likely`.
    sure: &'static str,
    /// Headings that name it if their cells have its shape.
    likely: &'static str,
    pub shape: Shape,
    /// It may take several columns, numbered or not.
    pub repeats: bool,
}

/// What the cells of a field look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Any,
    Name,
    /// Two names, as in `Ash v Elm`.
    Pairing,
    Number,
    Rounds,
    Date,
    /// Dates or weekdays, perhaps with hours.
    Days,
    Time,
    Hours,
    YesOrNo,
}

/// A heading, reduced for matching.
pub(crate) struct Heading {
    /// Folded, and without a remark in brackets such as a unit.
    stem: String,
    /// Each of its parts between slashes, without the words that tell nothing.
    cores: Vec<String>,
}

const FILLERS: &str = "name nom naam namn navn nome nombre nimi nazwa no nr n num number numero \
    nummer of de del della di do du des der la le match game fixture spiel kamp wedstrijd partido \
    partita gara jogo rencontre ottelu meczu";

impl Heading {
    pub fn new(cell: &str) -> Self {
        let cell = excerpt(cell);
        let text = cell.split(['(', '[', '（', '［']).next().unwrap_or_default();
        let core = |part| words(part).into_iter().filter(|word| !has_word(FILLERS, word)).collect();
        let is_phrase =
            text.contains([' ', '_', '-', '/', '.']) && text.contains(char::is_alphabetic);
        let cores = if is_phrase { text.split('/').map(core).collect() } else { Vec::new() };
        Self { stem: fold(text), cores }
    }
}

/// The words of a text, in lower case and without accents.
impl Field {
    pub(super) const fn new(key: &'static str, shape: Shape, sure: &'static str) -> Self {
        Self { key, sure, likely: "", shape, repeats: false }
    }

    pub(super) const fn or(self, likely: &'static str) -> Self {
        Self { likely, ..self }
    }

    pub(super) const fn repeated(self) -> Self {
        Self { repeats: true, ..self }
    }

    /// How well a heading is sure to name this field: the lower the better.
    pub fn sure_rank(&self, heading: &Heading) -> Option<usize> {
        self.rank(self.sure, &heading.stem)
    }

    /// How well a heading is likely to name it.
    pub fn likely_rank(&self, heading: &Heading) -> Option<usize> {
        let rank = |text: &String| {
            let likely = || Some(self.sure.len() + self.rank(self.likely, text)?);
            self.rank(self.sure, text).or_else(likely)
        };
        std::iter::once(&heading.stem).chain(&heading.cores).filter_map(rank).min()
    }

    fn rank(&self, list: &str, stem: &str) -> Option<usize> {
        let stem =
            if self.repeats { stem.trim_matches(|c: char| c.is_ascii_digit()) } else { stem };
        // Most cells are not headings, and one search of the list is far quicker than splitting it.
        let word = stem.strip_suffix("names").or(stem.strip_suffix("name")).unwrap_or(stem);
        if stem.is_empty() || !list.contains(word) {
            return None;
        }
        list.split_whitespace().position(|known| {
            stem.strip_prefix(known).is_some_and(|rest| matches!(rest, "" | "name" | "names"))
        })
    }
}
