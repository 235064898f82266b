//! What a cell means, given the key of its column.

use matchday_sheets::grid::{Kind, Row};
use matchday_sheets::values;
use matchday_sheets::when::{languages, times};
use serde_json::Value as Json;

use super::keys::{Key, Shape, Sort};
use super::{courts, respell};
use crate::rows::DateOrder;
use crate::rows::fixture::byes;
use crate::text::clock::{WEEKDAYS, date, time, weekday};
use crate::text::{clean, excerpt, fold, unknown};
use crate::{Error, ErrorKind};

/// What people type for nothing.
const BLANKS: [&str; 9] = ["-", "--", "–", "—", "?", "n/a", "tba", "tbc", "tbd"];
/// What comes along with a pasted list of names.
const NO_NAMES: [&str; 8] =
    ["name", "team", "teams", "teamname", "club", "referee", "referees", "total"];
/// What people write, beside a bye, where no team takes over.
const NOBODY: [&str; 10] = [
    "none",
    "no",
    "na",
    "nil",
    "nobody",
    "noone",
    "noteam",
    "noreplacement",
    "notreplaced",
    "byes",
];
const SEPARATORS: [char; 2] = [',', ';'];

/// What the rest of the workbook says about a cell.
pub(super) struct Context {
    date_order: Option<DateOrder>,
    /// Teams and referees whose names look like a list, or like nothing. The longest come first.
    odd_names: Vec<String>,
}

impl Context {
    pub fn new(date_order: Option<DateOrder>) -> Self {
        Self { date_order, odd_names: Vec::new() }
    }

    pub fn learn_name(&mut self, name: &str) {
        if name.contains(SEPARATORS) || is_blank(name) || is_nobody(name) {
            let place = self.odd_names.partition_point(|longer| longer.len() > name.len());
            self.odd_names.insert(place, clean(name));
        }
    }

    /// `Null` if the cell says nothing.
    pub fn read(&self, key: &Key, row: &Row, column: usize) -> Result<Json, Error> {
        if let Some(fault) = row.fault(column) {
            return Err(fault.into());
        }
        let text = row.cell(column);
        let is_name = self.names_in(&key.shape).iter().any(|name| name == text);
        if text.is_empty() {
            return Ok(Json::Null);
        }
        match literal(text, &key.shape).filter(|_| !is_name) {
            Some(value) => Ok(value),
            None if says_nothing(key, text) && !is_name => Ok(Json::Null),
            None => self.value(key, &key.shape, text, row.kind(column)),
        }
    }

    fn names_in(&self, shape: &Shape) -> &[String] {
        if matches!(shape.sort(), Sort::Team | Sort::Referee) { &self.odd_names } else { &[] }
    }

    fn value(&self, key: &Key, shape: &Shape, text: &str, kind: Kind) -> Result<Json, Error> {
        match shape {
            Shape::One(sort) => self.one(key, sort, text, kind),
            Shape::List(item) if *item.sort() == Sort::Court && kind == Kind::Text => {
                Ok(self.items(text, item).into_iter().flat_map(courts::named_by).collect())
            }
            Shape::List(item) => {
                let items = self.items(text, item).into_iter();
                items.map(|text| self.value(key, item, text, kind)).collect()
            }
            Shape::Table(_) | Shape::Map(_) => {
                Err(Error::invalid(format!("{:?} is not a list of pairs", excerpt(text)))
                    .with_help("write it like { name = \"Club\", city = \"Town\" }"))
            }
        }
    }

    /// Commas or semicolons part the items of a list, and semicolons the lists of a list.
    fn items<'a>(&self, text: &'a str, item: &Shape) -> Vec<&'a str> {
        let separators = if item.is_list() { &[';'][..] } else { &SEPARATORS };
        let (mut items, mut rest) = (Vec::new(), text);
        while !rest.is_empty() {
            let is_next = |name: &&String| {
                let after = rest.strip_prefix(name.as_str()).map(str::trim_start);
                after.is_some_and(|after| after.is_empty() || after.starts_with(separators))
            };
            let name = self.names_in(item).iter().find(is_next).map(String::len);
            let (first, after) =
                rest.split_at(name.or(rest.find(separators)).unwrap_or(rest.len()));
            // A cell's lines come parted by spaces.
            let is_item = |word| match item {
                Shape::One(Sort::Date) => date(word).is_some(),
                Shape::One(Sort::Time) => time(word).is_some(),
                Shape::One(Sort::Weekday) => weekday(word).is_some(),
                _ => false,
            };
            match first.split_whitespace().all(is_item) {
                true => items.extend(first.split_whitespace()),
                false => items.push(first.trim()),
            }
            rest = after.trim_start_matches(|c| c == ' ' || separators.contains(&c));
        }
        items
    }

    fn one(&self, key: &Key, sort: &Sort, text: &str, kind: Kind) -> Result<Json, Error> {
        Ok(match sort {
            Sort::Date => respell::days(text, self.date_order)?.into(),
            Sort::Time => {
                check_is_no_round(key, text, kind)?;
                respell::times(text, kind)?.into()
            }
            _ if kind == Kind::Moment => return Err(no_moment(key, text)),
            // Where decimals have a comma, a spreadsheet makes one number of 1,2.
            Sort::Court if text.contains('.') => {
                let message = format!("the number {text} could be one court or two");
                let help = "put a space after a comma, or a name in quotation marks";
                return Err(Error::new(ErrorKind::Ambiguous, message).with_help(help));
            }
            Sort::Team if key.name == "replaced-by" && fold(text) == "yes" => {
                return Err(Error::invalid("Replaced by takes the name of the new team"));
            }
            Sort::Member if byes::is_sure(text) => {
                let error = Error::new(ErrorKind::Ambiguous, format!("{text:?} may be no name"));
                return Err(error.with_help(
                    "delete the row, as an odd number of teams gets byes anyway; or, if it is a \
                     name, put it in quotation marks",
                ));
            }
            Sort::Member if NO_NAMES.contains(&&*fold(text)) || is_nobody(text) => {
                let error = Error::new(ErrorKind::Ambiguous, format!("{text:?} may be no name"));
                return Err(error
                    .with_help("delete the row; or, if it is a name, put it in quotation marks"));
            }
            Sort::Text | Sort::Member | Sort::Team | Sort::Referee | Sort::Court => text.into(),
            Sort::Weekday => match languages::weekday(text).filter(|_| weekday(text).is_none()) {
                Some(day) => WEEKDAYS[day.to_monday_zero_offset() as usize].into(),
                None => text.into(),
            },
            Sort::Rounds => rounds(text, kind)?,
            Sort::Number => number(text, kind)?,
            Sort::Truth => values::yes_or_no(text).map(Json::from).ok_or_else(|| {
                Error::invalid(format!("`{}` must be yes or no, not {:?}", key.name, excerpt(text)))
            })?,
            Sort::Word(words) => word(key, words, text)?.into(),
        })
    }
}

fn is_blank(text: &str) -> bool {
    BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

fn is_nobody(text: &str) -> bool {
    let is_dash = text.chars().all(|c| "-–—".contains(c));
    is_dash || byes::is_sure(text) || NOBODY.contains(&&*fold(text))
}

/// Where any new name is taken, a word for nothing would become a team or a ground.
fn says_nothing(key: &Key, text: &str) -> bool {
    let is_none = match key.shape.sort() {
        Sort::Team => key.name == "replaced-by" && is_nobody(text),
        Sort::Text | Sort::Court => text.eq_ignore_ascii_case("none"),
        _ => false,
    };
    !key.is_required && (is_none || is_blank(text))
}

fn rounds(text: &str, kind: Kind) -> Result<Json, Error> {
    if let Ok(round) = text.parse::<u32>() {
        return Ok(round.into());
    }
    // A spreadsheet takes 7- for minus seven.
    if let Some(round) = text.strip_prefix('-').filter(|_| kind == Kind::Number) {
        let message = format!("the number {text} could be the rounds from {round}, or up to it");
        let help = format!("write `from {round}` or `1 to {round}`");
        return Err(Error::new(ErrorKind::Ambiguous, message).with_help(help));
    }
    let lower = text.to_lowercase();
    let ends = ["+", " on", " onward", " onwards", " to end", " to the end", "-end"];
    let open = ends.iter().find_map(|end| lower.strip_suffix(end)).unwrap_or(&lower);
    Ok(match open.trim_start_matches("from ").trim().parse::<u32>() {
        Ok(first) => format!("{first}-").into(),
        Err(_) => text.replace(" to ", "-").replace("..", "-").into(),
    })
}

/// After is a round on the sheet Withdrawn, but a time of day on the sheet Availability.
fn check_is_no_round(key: &Key, text: &str, kind: Kind) -> Result<(), Error> {
    let number = times::typed_number(text, kind);
    let is_round = |number: &f64| number.fract() == 0.0 && (1.0..100.0).contains(number);
    match number.filter(is_round).filter(|_| ["before", "after"].contains(&&*key.name)) {
        Some(number) => {
            let message = format!("{number} under {} could be an hour or a round", key.heading());
            Err(Error::new(ErrorKind::Ambiguous, message).with_help(
                "write a time with a colon, as 19:00; rounds go under Rounds, as 1-6 or 7-",
            ))
        }
        None => Ok(()),
    }
}

/// What has no plainer form is written as in TOML, which its first character shows.
fn literal(text: &str, shape: &Shape) -> Option<Json> {
    let value = match (text.chars().next()?, shape) {
        ('"', Shape::List(_)) => format!("[{text}]"),
        ('"', Shape::One(_)) | ('[', Shape::List(_)) | ('{', Shape::Table(_) | Shape::Map(_)) => {
            text.to_owned()
        }
        _ => return None,
    };
    serde::Deserialize::deserialize(toml::de::ValueDeserializer::parse(&value).ok()?).ok()
}

/// What is no number is left as it is, for the league's own check to refuse.
fn number(text: &str, kind: Kind) -> Result<Json, Error> {
    let may_be_thousands = text.split_once(',').is_some_and(|(_, decimals)| decimals.len() == 3);
    Ok(match values::number(text) {
        Some(number) if may_be_thousands && kind == Kind::Text => {
            let message = format!("{text:?} could be {number} or {}", text.replace(',', ""));
            return Err(Error::new(ErrorKind::Ambiguous, message).with_help("write one of those"));
        }
        Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => (whole as i64).into(),
        Some(number) => number.into(),
        None => text.into(),
    })
}

fn word<'a>(key: &Key, words: &'a [(String, String)], text: &str) -> Result<&'a str, Error> {
    let words = words.iter().map(|word| word.0.as_str());
    words.clone().find(|word| fold(word) == fold(text)).ok_or_else(|| {
        let error = unknown(&key.name, text, words.clone());
        // Of two words, the nearer in spelling may be the opposite.
        match words.collect::<Vec<_>>()[..] {
            [one, other] => error.with_help(format!("write `{one}` or `{other}`")),
            _ => error,
        }
    })
}

/// A spreadsheet makes a date of 1-3 or 1/2.
fn no_moment(key: &Key, text: &str) -> Error {
    Error::invalid(format!("{} takes no date or time, but this cell holds {text}", key.heading()))
        .with_help(
            "if the spreadsheet changed what you typed, format the cell as text and type it again",
        )
}
