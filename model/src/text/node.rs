//! One tree for TOML, JSON and workbooks, in which every value knows where it was written.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};
use std::rc::Rc;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use toml::de::{DeTable, DeValue};

use crate::{Error, ErrorKind, limits};

#[derive(Clone, Debug)]
pub(crate) struct Node<'a> {
    pub line: usize,
    /// In a workbook, the sheet and the cell, as `Teams!C4`.
    pub cell: Option<Rc<String>>,
    pub value: Value<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    Null,
    Bool(bool),
    Whole(i64),
    Decimal(f64),
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    Table(Vec<(Cow<'a, str>, Node<'a>)>),
}

impl<'a> Node<'a> {
    pub fn from_toml(text: &'a str) -> Result<Self, Error> {
        limits::check(text.len(), limits::TOML_BYTES, "bytes of TOML")?;
        let marks = text.bytes().filter(|byte| b"{[.".contains(byte)).count();
        limits::check(marks, limits::TOML_TABLE_MARKS, "brackets, braces and full stops in TOML")?;
        let starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        let line = |offset: usize| starts.partition_point(|&start| start <= offset) + 1;
        match DeTable::parse(text) {
            Ok(table) => Ok(Self::of_toml(1, DeValue::Table(table.into_inner()), &line)),
            Err(error) => {
                let fault = Error::new(ErrorKind::Syntax, format!("not TOML: {}", error.message()));
                Err(match error.span() {
                    Some(span) => with_hint(fault, text, line(span.start)),
                    None => fault,
                })
            }
        }
    }

    fn of_toml(line: usize, value: DeValue<'a>, line_of: &impl Fn(usize) -> usize) -> Self {
        let child = |value: toml::Spanned<DeValue<'a>>| {
            Self::of_toml(line_of(value.span().start), value.into_inner(), line_of)
        };
        let value = match value {
            DeValue::String(text) => Value::Text(text),
            DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix())
                .map_or(Value::Decimal(f64::MAX), Value::Whole),
            DeValue::Float(decimal) => Value::Decimal(decimal.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(truth) => Value::Bool(truth),
            DeValue::Datetime(moment) => Value::Text(moment.to_string().into()),
            DeValue::Array(items) => Value::List(items.into_iter().map(child).collect()),
            DeValue::Table(table) => Value::Table(
                table.into_iter().map(|(key, value)| (key.into_inner(), child(value))).collect(),
            ),
        };
        Self { line, cell: None, value }
    }

    pub fn from_json(text: &str) -> Result<Self, Error> {
        limits::check(text.len(), limits::JSON_BYTES, "bytes of JSON")?;
        let (line, values) = (Cell::new(1), Cell::new(0));
        let reader = LineCounter { rest: text.as_bytes(), line: &line, after_newline: false };
        let mut json = serde_json::Deserializer::from_reader(reader);
        let tree = JsonSeed { line: &line, values: &values }.deserialize(&mut json);
        limits::check(values.get(), limits::JSON_VALUES, "values in JSON")?;
        tree.and_then(|tree| json.end().map(|()| tree)).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            with_hint(
                Error::new(ErrorKind::Syntax, format!("not JSON: {cause}")),
                text,
                error.line(),
            )
        })
    }

    pub fn cell(&self) -> Option<&str> {
        self.cell.as_deref().map(String::as_str)
    }

    /// Names this place in the error, unless it has one.
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.line, self.cell())
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    /// The value of a table's key, which is given `new` if it has none. Only a table has keys, so
    /// any other node stands for itself.
    pub fn entry(&mut self, key: &str, new: impl FnOnce() -> Self) -> &mut Self {
        let known = self.entries().iter().position(|entry| entry.0 == key);
        match self {
            Self { value: Value::Table(entries), .. } => {
                let at = known.unwrap_or(entries.len());
                entries.extend(known.is_none().then(|| (key.to_owned().into(), new())));
                &mut entries[at].1
            }
            other => other,
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Self> {
        let Value::Table(entries) = &mut self.value else { return None };
        Some(entries.remove(entries.iter().position(|entry| entry.0 == key)?).1)
    }

    pub fn entries(&self) -> &[(Cow<'a, str>, Self)] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    pub fn items(&self) -> &[Self] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }
}

/// Names the line, and the slips of typing that a parser's own words do not explain.
fn with_hint(error: Error, text: &str, line: usize) -> Error {
    let written = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let decimal_comma =
        |three: &[u8]| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit();
    let error = error.at_line(line);
    if error.message().contains("duplicate key") && written.contains("= [") {
        error.with_help("a list is written once: add these entries to it, as in [{ ... }, { ... }]")
    } else if written.contains(['“', '”', '„', '‘']) {
        error.with_help("this line has curly quotes; use straight ones (\")")
    } else if written.contains('\u{a0}') {
        error.with_help("this line has a no-break space; use an ordinary one")
    } else if written.contains('\\') {
        error.with_help("between double quotes, write a backslash twice; in a path, use /")
    } else if written.as_bytes().windows(3).any(decimal_comma) {
        error.with_help("write decimals with a point, as 2.5")
    } else {
        error
    }
}

/// Feeds the JSON parser a byte at a time, so that `line` is always that of the last byte read.
struct LineCounter<'a> {
    rest: &'a [u8],
    line: &'a Cell<usize>,
    after_newline: bool,
}

impl Read for LineCounter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some((&byte, rest)), Some(first)) = (self.rest.split_first(), buffer.first_mut())
        else {
            return Ok(0);
        };
        self.line.set(self.line.get() + usize::from(self.after_newline));
        (*first, self.rest, self.after_newline) = (byte, rest, byte == b'\n');
        Ok(1)
    }
}

#[derive(Clone, Copy)]
struct JsonSeed<'a> {
    line: &'a Cell<usize>,
    values: &'a Cell<usize>,
}

impl JsonSeed<'_> {
    fn leaf<E>(self, value: Value<'static>) -> Result<Node<'static>, E> {
        Ok(Node { line: self.line.get(), cell: None, value })
    }
}

impl<'de> DeserializeSeed<'de> for JsonSeed<'_> {
    type Value = Node<'static>;

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<Self::Value, D::Error> {
        self.values.set(self.values.get() + 1);
        if self.values.get() > limits::JSON_VALUES {
            return Err(de::Error::custom("too many values"));
        }
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for JsonSeed<'_> {
    type Value = Node<'static>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        self.leaf(Value::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Self::Value, E> {
        self.leaf(Value::Bool(truth))
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Self::Value, E> {
        self.leaf(Value::Whole(whole))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Self::Value, E> {
        self.leaf(i64::try_from(whole).map_or(Value::Decimal(whole as f64), Value::Whole))
    }

    fn visit_f64<E>(self, decimal: f64) -> Result<Self::Value, E> {
        self.leaf(Value::Decimal(decimal))
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        self.leaf(Value::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let (line, mut items) = (self.line.get(), Vec::new());
        while let Some(item) = list.next_element_seed(self)? {
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Node { line, cell: None, value: Value::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Self::Value, A::Error> {
        let (line, mut entries) = (self.line.get(), Vec::<(Cow<'_, str>, _)>::new());
        while let Some(key) = table.next_key::<String>()? {
            entries.push((key.into(), table.next_value_seed(self)?));
        }
        entries.shrink_to_fit();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        if let Some(two) = entries.windows(2).find(|two| two[0].0 == two[1].0) {
            let (key, first, second) = (&two[0].0, two[0].1.line, two[1].1.line);
            return Err(de::Error::custom(format!(
                "`{key}` is given twice, on lines {first} and {second}"
            )));
        }
        Ok(Node { line, cell: None, value: Value::Table(entries) })
    }
}
