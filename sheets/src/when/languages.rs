//! The names of months and weekdays, in lower case and without accents.

use jiff::civil::Weekday;

use super::standard;
use crate::text::plain;

/// English, Spanish, Portuguese, French, German, Italian and Dutch.
const MONTHS: [&str; 12] = [
    "january enero janeiro janvier januar gennaio januari janner",
    "february febrero fevereiro fevrier februar febbraio februari",
    "march marzo marco mars marz mrz maart mrt maerz",
    "april abril avril aprile",
    "may mayo maio mai maggio mei",
    "june junio junho juin juni giugno",
    "july julio julho juillet juli luglio",
    "august agosto aout augustus",
    "september septiembre setiembre setembro septembre settembre",
    "october octubre outubro octobre oktober ottobre",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dezember dicembre",
];

/// Nordic, Finnish, Polish and Czech. They come second, as "mar" also begins the Finnish November.
const MORE_MONTHS: [&str; 12] = [
    "tammikuuta styczen stycznia leden ledna",
    "helmikuuta luty lutego unora",
    "marts maaliskuuta marzec marca brezen brezna",
    "huhtikuuta kwiecien kwietnia duben dubna",
    "maja toukokuuta kveten kvetna",
    "kesakuuta czerwiec czerwca cervna",
    "heinakuuta lipiec lipca cervence",
    "augusti elokuuta sierpien sierpnia srpen srpna",
    "syyskuuta wrzesien wrzesnia zari",
    "lokakuuta pazdziernika rijen rijna",
    "marraskuuta listopada listopadu",
    "desember joulukuuta grudzien grudnia prosinec prosince",
];

/// One language to a line, from Monday.
const WEEKS: [&str; 13] = [
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "segunda terca quarta quinta sexta sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "mandag tirsdag onsdag torsdag fredag lørdag søndag",
    "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "poniedziałek wtorek sroda czwartek piatek sobota niedziela",
    "pn wt sr cz pt sob nd",
    "pondeli utery streda ctvrtek patek sobota nedele",
];

/// The month that the last word to name one names, whole or by its first three letters or more.
/// The last, since "mar" also begins Tuesday in three of the languages.
pub fn month(text: &str) -> Option<i8> {
    let named = |months: [&str; 12], word: &str| {
        let begins = |names: &str| word.len() >= 3 && names.split(' ').any(|n| n.starts_with(word));
        let mut months = (1..).zip(months).filter(|(_, names)| begins(names));
        months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
    };
    let mut words = text.rsplit(|c: char| !c.is_alphabetic());
    words.find_map(|word| named(MONTHS, word).or_else(|| named(MORE_MONTHS, word)))
}

fn day_word(cell: &str) -> String {
    plain(cell).trim_end_matches('.').trim_end_matches("-feira").to_owned()
}

fn from_monday(day: usize) -> Option<Weekday> {
    Weekday::from_monday_zero_offset(day as i8).ok()
}

/// A weekday's whole name, or an English one cut short.
pub fn weekday(cell: &str) -> Option<Weekday> {
    let word = day_word(cell);
    let is_meant =
        |name: &str| name.len() > 3 && (name == word || word.strip_suffix('s') == Some(name));
    let whole = WEEKS.iter().find_map(|week| week.split(' ').position(is_meant));
    whole
        .and_then(from_monday)
        .or_else(|| standard::weekday(if word == "weds" { "wed" } else { &word }))
}

/// The weekday of each cell. "Ma" is Monday in Dutch and Tuesday in French, so names that are cut
/// short are read in the languages that explain the most cells, if those agree.
pub fn weekdays(cells: &[&str]) -> Vec<Option<Weekday>> {
    let words: Vec<_> = cells.iter().map(|cell| day_word(cell)).collect();
    let readings = WEEKS.map(|week| {
        let day = |word: &String| {
            week.split(' ').position(|name| word.chars().count() >= 2 && name.starts_with(word))
        };
        words.iter().map(day).collect::<Vec<_>>()
    });
    let explained = |days: &Vec<Option<usize>>| days.iter().flatten().count();
    let most = readings.iter().map(explained).max().unwrap_or(0);
    let best: Vec<_> =
        readings.iter().filter(|days| most >= 2 && explained(days) == most).collect();
    let agreed =
        |at: usize| best.first()?[at].filter(|_| best.iter().all(|days| days[at] == best[0][at]));
    (0..cells.len()).map(|at| weekday(cells[at]).or_else(|| from_monday(agreed(at)?))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_weekdays_are_read_in_their_language() {
        let days = |text: &str| {
            let days = weekdays(&text.split(' ').collect::<Vec<_>>());
            days.iter().map(|day| day.map_or(0, Weekday::to_monday_one_offset)).collect::<Vec<_>>()
        };
        assert_eq!(days("Name Mo Di Do So"), [0, 1, 2, 4, 7]);
        assert_eq!(days("Lu Ma Me Di"), [1, 2, 3, 7]);
        assert_eq!(days("ma di wo"), [1, 2, 3]);
        assert_eq!(days("Name środa Ma"), [0, 3, 0]);
    }
}
