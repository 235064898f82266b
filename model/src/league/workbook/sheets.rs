//! Which sheet holds which keys.

use std::cmp::Reverse;

use super::keys::{self, Key, Shape, Sort, heading};
use crate::message::Pointer;

pub(super) const GUIDE: &str = "Start here";
pub(super) const RULE_GUIDE: &str = "Rule help";
/// The name of a sheet, or a column, that is for people alone.
pub(super) const NOTES: &str = "Notes";
pub(super) const AVAILABILITY: &str = "Availability";
/// An empty sheet, but for [`ABOUT_GRID`].
pub(super) const GRID: &str = "Availability grid";
pub(super) const ABOUT_GRID: &str = "If you have a grid with a row for each name, a column for each date, and yes or no in its cells, paste it here.";

/// Each word under Status, with the list that its row goes to.
pub(super) const STATUSES: [(&str, &str); 2] =
    [("unavailable", "unavailable"), ("available only", "available")];

#[derive(Debug)]
pub(super) struct Sheet {
    pub name: String,
    /// The top-level key that it is for.
    pub key: String,
    pub about: String,
    pub tier: Tier,
    pub layout: Layout,
    pub columns: Vec<Key>,
}

/// How soon a league needs a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    First,
    Later,
    /// Hidden while it is empty.
    Seldom,
}

/// What a row stands for. In all but `List`, the first column says where the row belongs.
#[derive(Debug)]
pub(super) enum Layout {
    /// An entry of the list.
    List,
    /// An entry of the list that its status names.
    Availability,
    /// An entry of a list inside the table `section`, or inside the named entry of `owners`.
    Inner { section: Option<String>, owners: Option<String> },
    /// A name and its value, or the keys of its value.
    Named { has_keys: bool },
    /// One of these keys, and its value.
    Settings(Vec<Setting>),
}

#[derive(Debug)]
pub(super) struct Setting {
    pub key: Key,
    /// It is a key of the league itself, which has no sheet of its own.
    pub is_top_level: bool,
}

/// The order of the tabs, and what to say at the top of each. Any other key comes last.
const TABS: &[(&str, Tier, &str)] = &[
    ("teams", Tier::First, "One row for each team. Only its name is needed."),
    ("referees", Tier::First, "One row for each referee. Leave it empty for a fixture alone."),
    (
        "unavailable",
        Tier::First,
        "Who cannot come, and when. In each row give the status, one team, ground or referee, and the dates or rounds.",
    ),
    (
        "slots",
        Tier::First,
        "Central venues, with their times and their courts by name, as 1-3 or East, West. A row without a ground is a time at the host's own.",
    ),
    (
        "dates",
        Tier::First,
        "When the rounds are played. Give a start, with any end and weekdays, or else a list of days.",
    ),
    (
        "rules",
        Tier::First,
        "One row for each rule. Pick its kind, and the cells that it does not take turn grey. See the sheet Rule help.",
    ),
    (
        "season",
        Tier::First,
        "The league's name, how often teams meet, and the order of any grades.",
    ),
    (
        "objective",
        Tier::First,
        "What to keep small. Give a weight, such as 1, to each that matters to you.",
    ),
    ("fixture", Tier::Later, "Matches that are already decided: none, some or all."),
    (
        "postponed",
        Tier::Later,
        "Matches that were called off. Give a round, a date, or the two teams of one match.",
    ),
    ("withdrawn", Tier::Later, "Teams that leave during the season."),
    (
        "divisions",
        Tier::Seldom,
        "Only for a division that departs from the sheet Season, or has its own length of game.",
    ),
    ("roles", Tier::Seldom, "The places in a crew of several referees, in order."),
    (
        "grounds",
        Tier::Seldom,
        "Grounds that stage more than one match a round, or are in a city of their own.",
    ),
    ("cities", Tier::Seldom, "Where the cities are, to count travel."),
    ("distances", Tier::Seldom, "Distances that replace the straight line."),
    ("match-levels", Tier::Seldom, "Levels of single pairings."),
    ("aliases", Tier::Seldom, "Other spellings of a team, a referee, a city or a ground."),
    ("tables", Tier::Seldom, "Other files whose rows are added to these sheets."),
];

const COMMON_RULE_KEYS: [&str; 6] = ["teams", "referees", "min", "max", "days", "minutes"];

pub(super) fn all() -> Vec<Sheet> {
    let keys = keys::of_league();
    let mut sheets: Vec<Sheet> = keys.iter().filter_map(sheet_for).collect();
    keys.iter().for_each(|key| add_inner_lists(key, &mut sheets));
    let mut homeless: Vec<Key> = keys;
    homeless.retain(|key| key.name != "available" && !sheets.iter().any(|s| s.key == key.name));
    for sheet in sheets.iter_mut().filter(|sheet| sheet.key == "season") {
        if let Layout::Settings(settings) = &mut sheet.layout {
            settings.extend(homeless.drain(..).map(|key| Setting { key, is_top_level: true }));
            settings.sort_by_key(|it| (it.key.name != "name", it.key.name == "format"));
        }
    }
    sheets
        .sort_by_key(|sheet| TABS.iter().position(|tab| tab.0 == sheet.key).unwrap_or(usize::MAX));
    sheets
}

/// What a workbook has in place of a league file's sections and options.
pub(in crate::league) fn wording(pointer: &Pointer) -> Option<String> {
    match pointer {
        Pointer::Section(key) => Some(format!("on the sheet {}", heading(key))),
        Pointer::TableOptions => {
            Some("in a row of the sheet Tables that names the file and its sheet".into())
        }
        Pointer::File(_) | Pointer::Line(_) => None,
    }
}

fn sheet_for(key: &Key) -> Option<Sheet> {
    let text = |name, help| Key::new(name, help, Shape::One(Sort::Text));
    let choice = |name, help, words: Vec<&str>| {
        let words = words.into_iter().map(|word| (word.to_owned(), String::new())).collect();
        Key::new(name, help, Shape::One(Sort::Word(words))).required()
    };
    Some(match (&key.shape, key.shape.entry_keys()) {
        _ if key.name == "available" => return None,
        (_, Some(keys)) if key.name == "unavailable" => {
            let help = "Unavailable then, or available only then and at no other time.";
            let status = choice("status", help, STATUSES.map(|status| status.0).into());
            let mut sheet = Sheet::new(key, Layout::Availability, Some(status), keys);
            // The days belong on the first screen.
            sheet.columns.sort_by_key(|key| ["home", "away"].contains(&key.name.as_str()));
            Sheet { name: AVAILABILITY.into(), ..sheet }
        }
        (_, Some(keys)) => Sheet::new(key, Layout::List, None, keys),
        (Shape::Table(keys), _) => match keys.first().map(|first| &first.shape) {
            Some(shape @ Shape::Table(inner)) if keys.iter().all(|key| key.shape == *shape) => {
                let names = keys.iter().map(|key| key.name.as_str()).collect();
                let name = choice("holds", "What its rows are.", names);
                Sheet::new(key, Layout::Named { has_keys: true }, Some(name), inner)
            }
            _ => {
                let plain = keys.iter().filter(|key| key.shape.entry_keys().is_none());
                let settings = plain.map(|key| Setting { key: key.clone(), is_top_level: false });
                let columns = ["setting", "what-it-means", "value"].map(|name| text(name, ""));
                let [setting, help, value] = columns;
                let columns = [setting.required(), help, value.required()];
                Sheet::new(key, Layout::Settings(settings.collect()), None, &columns)
            }
        },
        (Shape::Map(value), _) => {
            let name = text("spelling", "The other spelling.").required();
            let value = Key::new("stands-for", "The name that it stands for.", (**value).clone());
            Sheet::new(key, Layout::Named { has_keys: false }, Some(name), &[value.required()])
        }
        _ => return None,
    })
}

/// A list of tables does not fit a cell, so it gets a sheet, which all keys of its name share.
fn add_inner_lists(outer: &Key, sheets: &mut Vec<Sheet>) {
    let keys = if let Shape::Table(keys) = &outer.shape { Some(&keys[..]) } else { None };
    for key in keys.or(outer.shape.entry_keys()).unwrap_or_default() {
        let Some(columns) = key.shape.entry_keys() else { continue };
        if sheets.iter().all(|sheet| sheet.key != key.name) {
            let help = "Empty for the whole league. Alone in its row, it has none of these.";
            let owner = Key::new("division", help, Shape::One(Sort::Text));
            let layout = Layout::Inner { section: None, owners: None };
            sheets.push(Sheet::new(key, layout, Some(owner), columns));
        }
        for sheet in sheets.iter_mut().filter(|sheet| sheet.key == key.name) {
            if let Layout::Inner { section, owners } = &mut sheet.layout {
                *if keys.is_some() { section } else { owners } = Some(outer.name.clone());
            }
        }
    }
}

impl Sheet {
    /// Whether other sheets refer to its rows by name.
    pub fn has_members(&self) -> bool {
        ["teams", "referees"].contains(&self.key.as_str())
    }

    fn new(key: &Key, layout: Layout, first: Option<Key>, keys: &[Key]) -> Self {
        let plain = keys.iter().filter(|key| key.shape.entry_keys().is_none());
        let mut columns: Vec<Key> = first.into_iter().chain(plain.cloned()).collect();
        // Of a rule's many keys, the commonest come first, and then those that most kinds take.
        columns.sort_by_key(|key| {
            let common = COMMON_RULE_KEYS.iter().position(|name| *name == key.name);
            (!key.kinds.is_empty())
                .then(|| (common.unwrap_or(usize::MAX), Reverse(key.kinds.len())))
        });
        let tab = TABS.iter().find(|tab| tab.0 == key.name);
        let (tier, about) = tab.map_or((Tier::Seldom, key.help.as_str()), |tab| (tab.1, tab.2));
        let (name, key) = (key.heading(), key.name.clone());
        let mut sheet = Self { name, key, about: about.into(), tier, layout, columns };
        if sheet.has_members() {
            sheet.columns[0].shape = Shape::One(Sort::Member);
        }
        sheet
    }
}
