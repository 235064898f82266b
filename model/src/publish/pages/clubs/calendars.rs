//! The calendars that the page carries in it.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use minijinja::{Value, context};

use super::listing::Choices;
use crate::league::League;
use crate::publish::CalendarFile;

/// The teams of each division, and the referees. `files` are in the league's order of them.
pub fn lists(
    league: &League,
    files: &[CalendarFile],
    folder: Option<&Path>,
    choices: &Choices<'_>,
) -> Value {
    let (of_teams, of_referees) = files.split_at(league.teams().len().min(files.len()));
    let owner = |kind: &str, at: usize, name: &str, file: &CalendarFile| {
        context! {
            id => format!("{kind}-{at}"),
            name,
            file => &*file.file_name,
            address => folder.map(|folder| address(&folder.join(&file.file_name))),
        }
    };
    // By the position of the division, with the referees last; then by that of the name.
    let mut lists = BTreeMap::<_, BTreeMap<_, _>>::new();
    for (team, file) in league.teams().zip(of_teams) {
        let division = league.division_of(team).unwrap_or("Teams");
        let list = lists.entry((choices.divisions.position(division).unwrap_or(0), division));
        let at = choices.teams.position(team);
        list.or_default().extend(at.map(|at| (at, owner("team", at, team, file))));
    }
    for (referee, file) in league.referees().zip(of_referees) {
        if let Some(at) = choices.referees.position(referee) {
            let list = lists.entry((usize::MAX, "Referees")).or_default();
            list.insert(at, owner("referee", at, referee, file));
        }
    }
    let lists = lists.into_iter().map(|((_, title), owners)| {
        context! { title, owners => Vec::from_iter(owners.into_values()) }
    });
    context! { lists => Vec::from_iter(lists), can_subscribe => folder.is_some() }
}

/// The files as JSON for a `<script>`, cut into parts so that each event is there only once.
pub fn events(files: &[CalendarFile]) -> Value {
    let (mut parts, mut positions) = (Vec::new(), HashMap::new());
    let mut recipes = BTreeMap::<_, Vec<_>>::new();
    for file in files {
        let starts = file
            .text
            .match_indices("\nBEGIN:VEVENT")
            .chain(file.text.match_indices("\nEND:VCALENDAR"));
        let mut from = 0;
        for to in starts.map(|(at, _)| at).chain([file.text.len()]) {
            let part = &file.text[from..to];
            let position = *positions.entry(part).or_insert_with(|| {
                parts.push(part);
                parts.len() - 1
            });
            recipes.entry(&file.file_name).or_default().push(position);
            from = to;
        }
    }
    let json = serde_json::json!({ "parts": parts, "files": recipes }).to_string();
    Value::from_safe_string(json.replace('<', "\\u003c"))
}

/// A relative path as a URL.
fn address(path: &Path) -> String {
    let escaped = |byte: &u8| match byte {
        b'-' | b'.' | b'_' => char::from(*byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(*byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let steps = path.iter().map(|step| step.as_encoded_bytes().iter().map(escaped).collect());
    steps.collect::<Vec<String>>().join("/")
}
