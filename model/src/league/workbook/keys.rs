//! The keys of the league file, as its schema describes them.

use serde::Deserialize;
use serde_json::Value as Json;

use crate::league::file::{Holds, ordered_schema};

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

/// On one line, with quotation marks for the backticks of Markdown.
fn description(schema: &Json) -> String {
    let text = schema["description"].as_str().unwrap_or_default().replace('\n', " ");
    let parts = text.split('`').enumerate();
    parts.map(|(at, part)| if at % 2 == 1 { format!("“{part}”") } else { part.into() }).collect()
}

fn keys_of(table: &Json, definitions: &Json) -> Vec<Key> {
    let key = |(name, schema): (&String, &Json)| {
        let kinds = &table["dependencies"][name]["else"]["properties"]["kind"]["enum"];
        Key {
            name: name.clone(),
            is_required: texts(&table["required"]).any(|required| required == name),
            shape: shape_of(schema, definitions, &sort_of_text(schema)),
            help: description(schema),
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

fn sort_of_text(schema: &Json) -> Sort {
    match Holds::deserialize(&schema["holds"]) {
        Ok(Holds::Date) => Sort::Date,
        Ok(Holds::Time) => Sort::Time,
        Ok(Holds::Weekday) => Sort::Weekday,
        Ok(Holds::Team) => Sort::Team,
        Ok(Holds::Referee) => Sort::Referee,
        Ok(Holds::Court) => Sort::Court,
        Err(_) => Sort::Text,
    }
}
