//! Law 10: the causes of a conflict cannot hold together, and each of them takes part.

use serde_json::{Value, json};

use super::for_each;
use crate::calendar::random::{Dice, LIMITS, items, league_file, names, push, rule};
use crate::sandbox::{Run, Sandbox};

/// The lists whose entries can be taken out of a league.
const LISTS: [&str; 4] = ["rules", "unavailable", "available", "fixture"];

#[test]
fn a_conflict_is_true() {
    for_each(
        "conflicts",
        |story| vec![&story.steps[0]],
        |step, dice| {
            let Some((league, explanation)) = infeasible(dice, &step.league) else { return };
            let file = league_file(&league);
            let causes = items(&explanation["causes"]);
            let mut named: Vec<_> = causes.iter().filter_map(|cause| entry(&file, cause)).collect();
            named.dedup();
            let status = |entries: &[(&str, Value)]| {
                let mut league = league.clone();
                league.as_object_mut().unwrap().retain(|key, _| !LISTS.contains(&key.as_str()));
                entries.iter().for_each(|(list, entry)| push(&mut league[list], entry.clone()));
                solve(&league)["status"].as_str().unwrap().to_owned()
            };
            let found = status(&named);
            assert!(
                ["infeasible", "unknown"].contains(&&*found),
                "these can hold: {explanation}\n{file}"
            );
            for (at, cause) in named.iter().enumerate().filter(|_| explanation["minimal"] == true) {
                let others = [&named[..at], &named[at + 1..]].concat();
                assert_ne!(
                    status(&others),
                    "infeasible",
                    "no part: {cause:?} in {explanation}\n{file}"
                );
            }
        },
    );
}

/// Adds hard rules and absences until the league has no schedule, and gives the explanation.
fn infeasible(dice: &mut Dice, league: &Value) -> Option<(Value, Value)> {
    // Shared grounds, roles and the like are causes too, but a list cannot leave them out.
    let mut league = league.clone();
    for team in league["teams"].as_array_mut()? {
        team["ground"] = json!(format!("{} Park", team["name"].as_str()?));
        team.as_object_mut()?.remove("home-dates");
    }
    league["referees"][2].as_object_mut()?.remove("plays-for");
    league["season"].as_object_mut()?.remove("roles");
    league.as_object_mut()?.remove("objective");
    for _ in 0..6 {
        for _ in 0..2 {
            let rule = rule(dice, &league);
            push(&mut league["rules"], rule);
        }
        let (key, list) = dice.pick([("team", "teams"), ("referee", "referees")]);
        let absence = json!({ key: dice.pick(names(&league[list])), "rounds": [dice.roll(1..=3)] });
        push(&mut league["unavailable"], absence);
        let result = solve(&league);
        if result["status"] == "infeasible" {
            return Some((league, result["explanation"].clone()));
        }
    }
    None
}

fn solve(league: &Value) -> Value {
    let sandbox = Sandbox::with(&[("league.json", &league_file(league))]);
    let run = Run::of(&mut sandbox.command(&format!("solve league.json {LIMITS} --json")));
    assert_ne!(run.status, 2, "{run:?}\n{league}");
    serde_json::from_str(&run.out).unwrap()
}

/// The list and the entry on a cause's line. A rule is narrowed as the cause says.
fn entry(file: &str, cause: &Value) -> Option<(&'static str, Value)> {
    let lines: Vec<_> = file.lines().take(cause["line"].as_u64()? as usize).collect();
    let heading = lines.iter().rfind(|line| line.starts_with('"'))?;
    let list = LISTS.into_iter().find(|list| heading.starts_with(&format!("{list:?}")))?;
    let mut entry: Value = serde_json::from_str(lines.last()?.trim_end_matches(',')).unwrap();
    // A fair share is worked out among all the rule's referees, whichever of them are named.
    let is_shared = entry["kind"] == "fair-duties";
    for key in ["teams", "referees"].into_iter().filter(|_| !is_shared) {
        if list == "rules" && !items(&cause[key]).is_empty() {
            entry[key] = cause[key].clone();
        }
    }
    Some((list, entry))
}
