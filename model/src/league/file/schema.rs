//! The JSON Schema of the league file: what its types say, and what they cannot.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::LeagueBuilder;
use super::rule::RULE_KEYS;
use super::season::Objective;
use crate::limits;

const AMOUNT: i64 = limits::AMOUNT as i64;
const MEASURE: i64 = limits::MEASURE as i64;
const ROUNDS: i64 = limits::ROUNDS as i64;
const CREW: i64 = limits::CREW as i64;

/// A table, one of its keys, and the least and the most that the key may be.
const RANGES: &[(&str, &str, i64, i64)] = &[
    ("City", "lat", -90, 90),
    ("City", "lon", -360, 360),
    ("Dates", "interval", 1, limits::DAYS_BETWEEN_ROUNDS as i64),
    ("Dates", "minutes", 1, limits::GAME_MINUTES as i64),
    ("Decided", "minutes", 1, limits::GAME_MINUTES as i64),
    ("Decided", "round", 1, ROUNDS),
    ("Distance", "km", 0, MEASURE),
    ("Division", "games", 1, ROUNDS),
    ("Division", "legs", 1, ROUNDS),
    ("Division", "minutes", 1, limits::GAME_MINUTES as i64),
    ("Division", "referees-per-match", 0, CREW),
    ("Division", "spare-rounds", 0, ROUNDS),
    ("Ground", "matches-per-round", 1, AMOUNT),
    ("PairLevel", "level", -MEASURE, MEASURE),
    ("Postponed", "round", 1, ROUNDS),
    ("Referee", "joins", 1, ROUNDS),
    ("Referee", "quality", -MEASURE, MEASURE),
    ("Role", "count", 1, CREW),
    ("Role", "min-quality", -MEASURE, MEASURE),
    ("Rule", "max", 0, AMOUNT),
    ("Rule", "min", 0, AMOUNT),
    ("Rule", "days", 0, limits::DAYS_BETWEEN_ROUNDS as i64),
    ("Rule", "minutes", 0, limits::REST_MINUTES as i64),
    ("Rule", "penalty", 0, AMOUNT),
    ("Rule", "slack", -MEASURE, MEASURE),
    ("Rule", "window", 1, AMOUNT),
    ("Season", "crossover", 0, ROUNDS),
    ("Season", "duties-per-round", 1, limits::TEAMS as i64),
    ("Season", "games", 1, ROUNDS),
    ("Season", "legs", 1, ROUNDS),
    ("Season", "referees-per-match", 0, CREW),
    ("Season", "series", 1, limits::SERIES as i64),
    ("Season", "spare-rounds", 0, ROUNDS),
    ("Slots", "matches", 1, limits::TEAMS as i64),
    ("Team", "joins", 1, ROUNDS),
    ("Team", "level", -MEASURE, MEASURE),
    ("Unavailable", "penalty", 0, AMOUNT),
    ("Withdrawn", "after", 0, ROUNDS),
];

pub(crate) fn schema() -> Value {
    let mut schema = ordered_schema();
    let tables = schema["definitions"].as_object_mut().into_iter().flat_map(Map::values_mut);
    for table in tables.filter_map(Value::as_object_mut) {
        table.remove("order");
        let keys = table.get_mut("properties").and_then(Value::as_object_mut);
        for key in keys.into_iter().flat_map(Map::values_mut).filter_map(Value::as_object_mut) {
            key.remove("holds");
        }
    }
    schema
}

/// Each table also has `order`: its fields as they are declared, which a JSON object forgets. A key
/// of text may have `holds`.
pub(crate) fn ordered_schema() -> Value {
    let generator = SchemaSettings::draft07().into_generator();
    let mut schema = generator.into_root_schema_for::<LeagueBuilder>().to_value();
    for &(table, key, least, most) in RANGES {
        let number = &mut schema["definitions"][table]["properties"][key];
        number["minimum"] = least.into();
        number["maximum"] = most.into();
    }
    schema["definitions"]["Rule"]["dependencies"] = kinds_by_key().into();
    let keys = &mut schema["properties"];
    keys["format"]["enum"] = json!([1, null]);
    keys["objective"]["properties"] = weights().into();
    keys["objective"]["additionalProperties"] = false.into();
    schema
}

/// A key that is given asks for a kind that takes it. `null` stands for a key left out.
fn kinds_by_key() -> Map<String, Value> {
    let entries = RULE_KEYS.iter().map(|key| {
        let condition = json!({
            "if": { "properties": { key.name(): { "type": "null" } } },
            "else": { "properties": { "kind": { "enum": key.kinds } } },
        });
        (key.name(), condition)
    });
    entries.collect()
}

fn weights() -> Map<String, Value> {
    let names = Objective::json_schema(&mut SchemaSettings::draft07().into_generator()).to_value();
    let entries = names["oneOf"].as_array().into_iter().flatten().filter_map(|name| {
        let weight = json!({
            "description": name["description"],
            "type": ["integer", "null"],
            "minimum": 0,
            "maximum": AMOUNT,
        });
        Some((name["const"].as_str()?.to_owned(), weight))
    });
    entries.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::league::League;

    #[test]
    fn the_objective_has_its_eleven_names_and_no_other() {
        let objective = &schema()["properties"]["objective"];
        let names: Vec<_> = objective["properties"].as_object().unwrap().keys().collect();
        assert!(names.len() == 11 && names.contains(&&"carry-over".to_owned()), "{names:?}");
        assert_eq!(objective["additionalProperties"], false);
    }

    #[test]
    fn a_key_of_a_rule_names_its_kinds() {
        let slack = &schema()["definitions"]["Rule"]["dependencies"]["slack"];
        assert_eq!(slack["else"]["properties"]["kind"]["enum"], json!(["qualified"]));
    }

    #[test]
    fn a_number_that_the_schema_refuses_is_refused_in_a_league() {
        let league = json!({
            "cities": [{ "name": "X", "lat": 0, "lon": 0 }, { "name": "Y" }],
            "dates": { "start": "2027-01-01", "kick-off": "15:00" },
            "distances": [{ "between": ["X", "Y"], "km": 1 }],
            "divisions": [{ "name": "D" }],
            "fixture": [{ "round": 1, "home": "A", "away": "B" }],
            "grounds": [{ "name": "G" }],
            "match-levels": [{ "between": ["A", "B"], "level": 1 }],
            "postponed": [{ "round": 1, "to": "2027-02-01" }],
            "referees": [{ "name": "R", "quality": 1 }],
            "rules": [{ "kind": "games", "min": 0 }, { "kind": "qualified" }, { "kind": "rest", "minutes": 5 }],
            "season": { "roles": [{ "name": "Chief" }] },
            "slots": [{ "times": ["15:00"] }],
            "teams": [{ "name": "A", "division": "D", "ground": "G" }, { "name": "B", "division": "D" }],
            "unavailable": [{ "team": "A", "rounds": [1] }],
            "withdrawn": [{ "team": "A", "after": 2 }],
        });
        League::from_json(&league.to_string()).unwrap();
        let schema = schema();
        for &(table, key, least, most) in RANGES {
            assert!(schema["definitions"][table]["properties"][key].get("type").is_some(), "{key}");
            let entry = match (table, key) {
                ("City", _) => "/cities/0".to_owned(),
                ("Decided", _) => "/fixture/0".to_owned(),
                ("PairLevel", _) => "/match-levels/0".to_owned(),
                ("Role", _) => "/season/roles/0".to_owned(),
                ("Rule", "slack") => "/rules/1".to_owned(),
                ("Rule", "minutes") => "/rules/2".to_owned(),
                ("Postponed" | "Unavailable" | "Withdrawn", _) => {
                    format!("/{}/0", table.to_lowercase())
                }
                ("Slots", _) => "/slots/0".to_owned(),
                ("Dates" | "Season", _) => format!("/{}", table.to_lowercase()),
                _ => format!("/{}s/0", table.to_lowercase()),
            };
            for outside in [least - 1, most + 1] {
                let mut league = league.clone();
                league.pointer_mut(&entry).unwrap()[key] = outside.into();
                let error = League::from_json(&league.to_string()).unwrap_err();
                assert!(error.message().contains(key), "{table} {key} {outside}: {error}");
            }
        }
    }
}
