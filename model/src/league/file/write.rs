//! Writes a league file that a person would like to edit: one line for each entry of a list.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::Value as Json;

use super::LeagueBuilder;

const PLAIN: &str = "every key of a league has a form in TOML";

impl LeagueBuilder {
    /// The text of its league file.
    pub fn to_toml(&self) -> String {
        let name = self.name.as_ref().map(|name| format!("name = {}\n", inline(name)));
        let mut weights = BTreeMap::new();
        weights.extend(self.objective.iter().map(|(k, &v)| (super::word(k), v)));
        let grades =
            (!self.grades.is_empty()).then(|| format!("grades = {}\n", inline(&self.grades)));
        let sections = [
            format!("format = 1\n{}", name.unwrap_or_default()),
            grades.unwrap_or_default(),
            list("cities", &self.cities),
            list("distances", &self.distances),
            list("grounds", &self.grounds),
            list("teams", &self.teams),
            list("placeholders", &self.placeholders),
            list("referees", &self.referees),
            list("slots", &self.slots),
            list("match-levels", &self.match_levels),
            list("fixture", &self.fixture),
            list("unavailable", &self.unavailable),
            list("available", &self.available),
            list("postponed", &self.postponed),
            list("withdrawn", &self.withdrawn),
            table("aliases", Some(&self.aliases).filter(|aliases| !aliases.is_empty())),
            table("tables", self.tables.as_ref()),
            table("season", self.season.as_ref()),
            table("divisions", Some(&self.divisions).filter(|divisions| !divisions.is_empty())),
            table("dates", self.dates.as_ref()),
            table("objective", Some(&weights).filter(|weights| !weights.is_empty())),
            table("rules", Some(&self.rules).filter(|rules| !rules.is_empty())),
        ];
        sections.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
    }

    /// The keys that say something, in order of name.
    pub(crate) fn keys(&self) -> Json {
        let mut keys = serde_json::to_value(self).expect("a league's keys are all text");
        keys["format"] = 1.into();
        drop_empty(&mut keys);
        if let Json::Object(keys) = &mut keys {
            keys.retain(|_, list| list.as_array().is_none_or(|items| !items.is_empty()));
        }
        keys.sort_all_objects();
        keys
    }
}

/// An empty list stays, since it selects nobody where no list selects all.
fn drop_empty(value: &mut Json) {
    match value {
        Json::Array(items) => items.iter_mut().for_each(drop_empty),
        Json::Object(keys) => keys.retain(|_, value| {
            drop_empty(value);
            !value.is_null() && value.as_object().is_none_or(|keys| !keys.is_empty())
        }),
        _ => {}
    }
}

fn inline(value: &impl Serialize) -> String {
    let mut text = String::new();
    value.serialize(toml::ser::ValueSerializer::new(&mut text)).expect(PLAIN);
    text
}

fn list(key: &str, entries: &[impl Serialize]) -> String {
    let lines: String = entries.iter().map(|entry| format!("  {},\n", inline(entry))).collect();
    if lines.is_empty() { lines } else { format!("{key} = [\n{lines}]\n") }
}

fn table(key: &str, value: Option<&impl Serialize>) -> String {
    let text = |value| toml::to_string(&OneKey(key, value)).expect(PLAIN);
    value.map(text).unwrap_or_default()
}

/// A document with a single key.
struct OneKey<'a, T>(&'a str, &'a T);

impl<T: Serialize> Serialize for OneKey<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(self.0, self.1)])
    }
}
