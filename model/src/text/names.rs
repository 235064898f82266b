//! Finding a name, and guessing what an unknown one was meant to be.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use matchday_sheets::text::{clean, fold};

use super::words::shortened;
use crate::message::Pointer::Section;
use crate::message::message;
use crate::{Error, limits};

/// Numbers by name. Spacing and the encoding of accents do not matter; all else does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(FxHashMap<String, usize>);

impl Names {
    /// Gives the name that number, unless it has one already, which is then returned.
    pub fn insert(&mut self, name: &str, number: usize) -> Option<usize> {
        let known = self.get(name);
        if known.is_none() {
            self.0.insert(spelling(name).into_owned(), number);
        }
        known
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.0.get(name).or_else(|| self.0.get(&*spelling(name))).copied()
    }

    /// The number of a `what`, such as a team, or an error that suggests another name.
    pub fn find(&self, name: &str, what: &str) -> Result<usize, Error> {
        self.get(name).ok_or_else(|| {
            let guess = nearest(name, self.all()).map(|near| {
                let alias = format!("add {name:?} = {near:?} ");
                message![
                    format!("did you mean `{near}`? If both spellings are in use, "),
                    alias,
                    Section("aliases"),
                    " in the league"
                ]
            });
            let error = Error::invalid(format!("unknown {what} `{}`", shortened(name)));
            error.advising(guess.unwrap_or_else(|| choices(self.all()).into()))
        })
    }

    /// In alphabetical order.
    pub fn all(&self) -> impl Iterator<Item = &str> + Clone {
        let mut names: Vec<&str> = self.0.keys().map(String::as_str).collect();
        names.sort_unstable();
        names.into_iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The name as it looks, and as a table gives it.
pub(crate) fn spelling(name: &str) -> Cow<'_, str> {
    if matchday_sheets::text::is_plainly_clean(name) {
        return name.into();
    }
    clean(name).into()
}

/// The error for a word that is none of `known`.
pub(crate) fn unknown<'a>(
    what: &str,
    word: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Error {
    let guess = nearest(word, known.clone()).map(|near| format!("did you mean `{near}`?"));
    Error::invalid(format!("unknown {what} `{}`", shortened(word)))
        .with_help(guess.unwrap_or_else(|| choices(known)))
}

fn choices<'a>(known: impl Iterator<Item = &'a str>) -> String {
    const SHOWN: usize = 24;
    let known: Vec<&str> = known.take(SHOWN + 1).collect();
    match known.len() {
        0 => "the league lists none".into(),
        1..=SHOWN => format!("the choices are {}", known.join(", ")),
        _ => format!("the choices include {}", known[..SHOWN].join(", ")),
    }
}

pub(crate) fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const ALIKE: f64 = 0.5;
    const MOST_COMPARED: usize = 2 * limits::REFEREES;
    let word = fold(shortened(word));
    let likeness = |name: &str| {
        let name = fold(shortened(name));
        let edits = strsim::normalized_damerau_levenshtein(&word, &name);
        let inside =
            word.len().min(name.len()) >= 3 && (name.contains(&word) || word.contains(&name));
        if inside { ALIKE + edits / 2.0 } else { edits }
    };
    let scored = known.take(MOST_COMPARED).map(|name| (likeness(name), name));
    scored
        .filter(|(score, _)| *score >= ALIKE)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|best| best.1)
}
