//! Whether a table lists when people can come, or when they cannot.

use crate::message::Pointer::TableOptions;
use crate::message::message;
use crate::rows::Sense;
use crate::rows::doubts::Doubt;
use crate::rows::headings::{has_word, words};
use crate::rows::table::Table;

/// The beginnings of words. A title with "availability" in it may head a table of either sense.
const TOPIC: &str = "availabilit verfugbarkeit disponibilit disponibilidad beschikbaarheid \
    tillganglighet tilgjengelighet tilgængelighed saatavuus dostepnosc dyspozycyjnosc";
const CAN: &str = "availab verfugbar disponib beschikbaar beschikbare tillganglig tilgjengelig \
    tilgængelig kaytettavissa dostepn offer moglich zusage";
const CANNOT: &str = "unavail absen ausen assen abwesen afwezig indispo blackout block holiday \
    vacation sperr gesperrt urlaub verhinder absage onbeschikbaar otillganglig utilgjengelig \
    utilgængelig franvar fravær afbud forfall poissa estey estyn niedostepn nieobec urlop";
const NOT: &str = "not no cannot cant t non pas nicht kein keine nao niet geen inte ej ikke ei nie";

/// What the words say, if anything.
pub(super) fn of_text(text: &str) -> Option<Sense> {
    let words = words(text);
    let begins =
        |list: &str, word: &String| list.split_whitespace().any(|start| word.starts_with(start));
    let has = |list: &str| words.iter().any(|word| has_word(list, word));
    let can = has("can kann kan puede peut")
        || has("free") && words.len() <= 2
        || words.iter().any(|word| begins(CAN, word) && !begins(TOPIC, word));
    if has("away off busy cannot cant")
        || words.iter().any(|word| begins(CANNOT, word))
        || has(NOT) && (can || names_topic(text))
    {
        return Some(Sense::Unavailable);
    }
    can.then_some(Sense::Available)
}

pub(super) fn names_topic(text: &str) -> bool {
    words(text).iter().any(|word| {
        has_word("avail dispo dispos", word)
            || TOPIC.split_whitespace().any(|start| word.starts_with(start))
    })
}

/// The texts around the table, the nearest first: its titles, its sheet and its file.
fn surroundings(table: &Table<'_>) -> Vec<String> {
    let titles = table.titles.iter().rev().flat_map(|row| row.filled().map(str::to_owned));
    let file = table.source.file().file_stem().map(|stem| stem.to_string_lossy().into_owned());
    titles.chain(table.sheet.clone()).chain(file).collect()
}

pub(super) fn around(table: &Table<'_>) -> Option<Sense> {
    surroundings(table).iter().find_map(|text| of_text(text))
}

pub(super) fn is_called_availability(table: &Table<'_>) -> bool {
    table.headings.filled().any(names_topic)
        || surroundings(table).iter().any(|text| names_topic(text))
}

/// The doubt whether `what`, such as "a cross", has the sense that is proposed.
pub(super) fn doubt(line: usize, what: &str, proposed: Sense) -> Doubt {
    let proposal = match proposed {
        Sense::Available => "can come, and at no other time",
        Sense::Unavailable => "cannot come",
    };
    Doubt::new(
        line,
        format!("{what} could mean that somebody can come, or cannot"),
        format!("\"{proposal}\""),
    )
    .settled_by(message![
        "say which with `means = \"available\"` or `means = \"unavailable\"` ",
        TableOptions
    ])
    .mild()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_that_say_their_sense() {
        for text in ["Available dates", "I can work on", "Verfügbar am", "Dates disponibles"] {
            assert_eq!(of_text(text), Some(Sense::Available), "{text}");
        }
        for text in
            ["Not available", "Can't do", "Indisponibilités", "Sperrtermine", "Ej tillgänglig"]
        {
            assert_eq!(of_text(text), Some(Sense::Unavailable), "{text}");
        }
        assert_eq!([of_text("Availability"), of_text("Round no")], [None, None]);
    }
}
