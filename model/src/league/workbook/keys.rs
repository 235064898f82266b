//! The keys of the league file, as its schema describes them.

use serde_json::Value as Json;

use crate::league::file::ordered_schema;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Key {
    pub name: String,
    pub help: String,
    pub is_required: bool,
    pub shape: Shape,
    /// The kinds of rule that take it; empty if that is all, or if it is no key of a rule.
    pub kinds: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    One(Sort),
    List(Box<Shape>),
    Table(Vec<Key>),
    /// A table whose keys are the user's.
    Map(Box<Shape>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Sort {
    Text,
    /// The name of a team or a referee, where it is listed.
    Member,
    Team,
    Referee,
    Court,
    Date,
    Time,
    Weekday,
    Rounds,
    Number,
    Truth,
    /// One of these words, each with its meaning.
    Word(Vec<(String, String)>),
}

const TEAM_KEYS: [&str; 9] =
    ["team", "teams", "home", "away", "against", "plays-for", "replaced-by", "from", "to"];
const REFEREE_KEYS: [&str; 3] = ["referee", "referees", "with"];

impl Key {
    pub fn new(name: &str, help: &str, shape: Shape) -> Self {
        Self { name: name.into(), help: help.into(), is_required: false, shape, kinds: Vec::new() }
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn heading(&self) -> String {
        heading(&self.name)
    }
}

impl Shape {
    /// The sort of its value, or of the items of its list.
    pub fn sort(&self) -> &Sort {
        match self {
            Self::One(sort) => sort,
            Self::List(item) => item.sort(),
            Self::Table(_) | Self::Map(_) => &Sort::Text,
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    /// The keys of each entry, if it is a list of tables.
    pub fn entry_keys(&self) -> Option<&[Key]> {
        let Self::List(entry) = self else { return None };
        if let Self::Table(keys) = &**entry { Some(keys) } else { None }
    }
}

/// "Spare rounds" for `spare-rounds`.
pub(super) fn heading(name: &str) -> String {
    let words = name.replace('-', " ").replace("kick off", "kick-off");
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The top-level keys, but for those that only an editor reads.
pub(super) fn of_league() -> Vec<Key> {
    let schema = ordered_schema();
    let mut keys = keys_of(&schema, &schema["definitions"]);
    keys.retain(|key| !key.name.starts_with('$'));
    keys
}

fn texts(list: &Json) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Json::as_str)
}

/// In the words of a spreadsheet.
fn description(schema: &Json) -> String {
    let words = [
        ("When true", "If yes"),
        ("When false", "If no"),
        (" keys", " cells"),
        ("\n", " "),
        (" `", " “"),
        ("`", "”"),
    ];
    let text = schema["description"].as_str().unwrap_or_default().to_owned();
    words.iter().fold(text, |text, (theirs, ours)| text.replace(theirs, ours))
}

fn keys_of(table: &Json, definitions: &Json) -> Vec<Key> {
    let key = |(name, schema): (&String, &Json)| {
        let help = description(schema);
        let kinds = &table["dependencies"][name]["else"]["properties"]["kind"]["enum"];
        Key {
            name: name.clone(),
            is_required: texts(&table["required"]).any(|required| required == name),
            shape: shape_of(schema, definitions, &sort_of_text(name, &help)),
            help,
            kinds: texts(kinds).map(str::to_owned).collect(),
        }
    };
    let properties = table["properties"].as_object().into_iter().flatten();
    let mut keys: Vec<Key> = properties.map(key).collect();
    keys.sort_by_cached_key(|key| {
        let declared = texts(&table["order"]).position(|field| field.replace('_', "-") == key.name);
        (!key.is_required, declared)
    });
    keys
}

fn shape_of(schema: &Json, definitions: &Json, text: &Sort) -> Shape {
    let inner = |schema| shape_of(schema, definitions, text);
    if let Some(name) = schema["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
        return if name == "Rounds" { Shape::One(Sort::Rounds) } else { inner(&definitions[name]) };
    }
    // The last choice is the fullest form.
    let choices = schema["anyOf"].as_array().or(schema["allOf"].as_array());
    if let Some(choice) = choices.into_iter().flatten().rfind(|choice| choice["type"] != "null") {
        return inner(choice);
    }
    if let Some(words) = schema["oneOf"].as_array() {
        let word = |word: &Json| Some((word["const"].as_str()?.into(), description(word)));
        return Shape::One(Sort::Word(words.iter().filter_map(word).collect()));
    }
    match schema["type"].as_str().or_else(|| texts(&schema["type"]).next()) {
        Some("array") => Shape::List(inner(&schema["items"]).into()),
        Some("object") if schema["properties"].is_object() => {
            Shape::Table(keys_of(schema, definitions))
        }
        Some("object") => Shape::Map(inner(&schema["additionalProperties"]).into()),
        Some("integer" | "number") => Shape::One(Sort::Number),
        Some("boolean") => Shape::One(Sort::Truth),
        _ => Shape::One(text.clone()),
    }
}

/// The help of a key that holds days or times gives an example, after "as".
fn sort_of_text(name: &str, help: &str) -> Sort {
    let example = help.split(" as ").skip(1).find_map(|example| match example.as_bytes() {
        [b'0'..=b'9', _, b':', ..] => Some(Sort::Time),
        [b'0'..=b'9', _, _, _, b'-', ..] => Some(Sort::Date),
        _ => (crate::text::clock::WEEKDAYS.iter().any(|day| example.starts_with(day)))
            .then_some(Sort::Weekday),
    });
    example.unwrap_or(match name {
        "courts" => Sort::Court,
        "between" if !help.contains("cities") => Sort::Team,
        _ if TEAM_KEYS.contains(&name) => Sort::Team,
        _ if REFEREE_KEYS.contains(&name) => Sort::Referee,
        _ => Sort::Text,
    })
}
