//! Law 1: the way in which a league is written changes no verdict or cost.

use serde_json::{Value, json};

use super::{figures, for_each, verdict};
use crate::calendar::random::{LIMITS, items, league_file, names, push};
use crate::sandbox::{Run, Sandbox};

fn with_defaults(league: &Value) -> Value {
    let mut league = league.clone();
    let has = |section: &str, key: &str| !league[section][key].is_null();
    let is_round_robin = !has("season", "games");
    let defaults = [
        ("season", "legs", json!(2), is_round_robin),
        ("season", "order", json!("phased"), is_round_robin),
        ("season", "round-robin", json!(true), true),
        ("season", "match-level", json!("max"), true),
        ("season", "series", json!(1), true),
        ("season", "duty-teams", json!(false), true),
        ("season", "referees-per-match", json!(1), !has("season", "roles")),
        ("season", "duties-per-round", json!(1), league["slots"][0]["ground"].is_null()),
        ("dates", "interval", json!(7), true),
        ("dates", "minutes", json!(120), true),
    ];
    for (section, key, value, applies) in defaults {
        if applies && league[section][key].is_null() {
            league[section][key] = value;
        }
    }
    if league["grounds"].is_null() {
        league["grounds"] = json!([{ "name": "Elm Park", "matches-per-round": 1 }]);
    }
    league["format"] = json!(1);
    league
}

fn with_idle_rules(league: &Value) -> Value {
    let mut league = league.clone();
    for rule in [
        json!({ "kind": "games", "per": "day", "max": 9 }),
        json!({ "kind": "games", "weekdays": ["Monday", "Saturday"], "max": 99 }),
        json!({ "kind": "duties", "each-ground": true, "max": 99 }),
        json!({ "kind": "daily-duties", "max": 9 }),
        json!({ "kind": "max-run", "max": 30 }),
    ] {
        push(&mut league["rules"], rule);
    }
    league
}

/// Every team and referee has a new name, and the old one as an alias.
fn renamed(league: &Value) -> Value {
    let old = [names(&league["teams"]), names(&league["referees"])].concat();
    let new = |name: &str| name.to_lowercase().chars().rev().collect::<String>() + " FC";
    let rename =
        |text: String, name: &&str| text.replace(&format!("{name:?}"), &format!("{:?}", new(name)));
    let mut renamed: Value =
        serde_json::from_str(&old.iter().fold(league.to_string(), rename)).unwrap();
    old.iter().for_each(|name| renamed["aliases"][name] = json!(new(name)));
    renamed
}

fn reordered(league: &Value) -> Value {
    let mut league = league.clone();
    for key in ["teams", "referees", "rules", "unavailable", "distances", "slots", "withdrawn"] {
        if !items(&league[key]).is_empty() {
            league[key].as_array_mut().unwrap().reverse();
        }
    }
    league
}

type Rewriting = fn(&Value) -> Value;

const REWRITINGS: [(&str, Rewriting); 4] = [
    ("defaults", with_defaults),
    ("idle rules", with_idle_rules),
    ("renamed", renamed),
    ("reordered", reordered),
];

#[test]
fn one_meaning() {
    for_each(
        "meaning",
        |story| vec![&story.steps[0], story.steps.last().unwrap()],
        |step, dice| {
            let sandbox = step.sandbox();
            for schedule in
                ["new.json", "old.json"].into_iter().filter(|it| step.files.contains_key(*it))
            {
                let right = figures(&verdict(&sandbox, &step.league, schedule));
                for (name, rewrite) in REWRITINGS {
                    let found = verdict(&sandbox, &rewrite(&step.league), schedule);
                    assert_eq!(figures(&found), right, "{name}, {schedule}: {found}");
                }
            }
            let first = step.result();
            if first["status"] == "optimal" {
                let (name, rewrite) = dice.pick(REWRITINGS);
                let sandbox =
                    Sandbox::with(&[("league.json", &league_file(&rewrite(&step.league)))]);
                let run =
                    Run::of(&mut sandbox.command(&format!("solve league.json {LIMITS} --json")));
                assert!([0, 3].contains(&run.status), "{name}: {run:?}");
                let second: Value = serde_json::from_str(&run.out).unwrap();
                let cost = first["objective"].as_f64().unwrap();
                assert!(second["bound"].as_f64().is_none_or(|it| it <= cost), "{name}: {second}");
                assert!(
                    second["objective"].as_f64().is_none_or(|it| it >= cost),
                    "{name}: {second}"
                );
            }
        },
    );
}
