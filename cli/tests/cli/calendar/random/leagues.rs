//! A random league before its season starts.

use serde_json::{Value, json};

use super::{Dice, items, names, push, rule};
use crate::calendar::facts::Facts;
use crate::calendar::game::written;

const TEAMS: [&str; 7] = ["Elm", "Ash", "Gorse", "Cedar", "Birch", "Fir", "Dogwood"];
const REFEREES: [&str; 7] = ["Mo", "Kim", "Pia", "Lee", "Oli", "Nat", "Quin"];
const CITIES: [&str; 3] = ["North", "South", "West"];
const GRADES: [&str; 3] = ["Local", "County", "National"];

/// The league may have no schedule.
pub fn league(dice: &mut Dice) -> Value {
    let mut league = json!({ "name": "Valley", "grades": GRADES, "season": {} });
    add_teams(dice, &mut league);
    add_format(dice, &mut league);
    add_referees(dice, &mut league);
    add_days(dice, &mut league);
    add_decided_match(dice, &mut league);
    add_absences(dice, &mut league);
    for _ in 0..dice.roll(1..=4) {
        let mut rule = rule(dice, &league);
        if dice.one_in(4) {
            rule["penalty"] = json!(dice.roll(1..=9));
        }
        push(&mut league["rules"], rule);
    }
    if dice.one_in(3) {
        let aim = dice.pick([
            "quality-gap",
            "referee-travel",
            "referee-journeys",
            "team-travel",
            "breaks",
            "duty-spread",
            "team-waiting",
        ]);
        if aim == "referee-journeys" && league.pointer("/slots/0/ground").is_some() {
            push(&mut league["grounds"], json!({ "name": "Hall", "city": CITIES[0] }));
        }
        league["objective"][aim] = json!(dice.roll(1..=3));
    }
    league
}

fn add_teams(dice: &mut Dice, league: &mut Value) {
    let (first, second) = dice.pick([(4, 0), (4, 0), (5, 0), (3, 3), (4, 3), (4, 2)]);
    let shares = dice.one_in(2);
    for (at, name) in TEAMS[..first + second].iter().enumerate() {
        // The last team may use the ground of the first.
        let owner = if shares && at + 1 == first + second { 0 } else { at };
        let mut team = json!({
            "name": name, "ground": format!("{} Park", TEAMS[owner]),
            "city": CITIES[owner % 3], "level": dice.pick(GRADES),
        });
        if second > 0 {
            team["division"] = json!(if at < first { "Seniors" } else { "Juniors" });
        }
        push(&mut league["teams"], team);
    }
    if shares && dice.one_in(3) {
        league["grounds"] = json!([{ "name": "Elm Park", "matches-per-round": 2 }]);
    }
    for (at, city) in CITIES.iter().enumerate() {
        let between = [city, CITIES[(at + 1) % 3]];
        push(&mut league["distances"], json!({ "between": between, "km": dice.roll(5..=30) }));
    }
}

fn add_format(dice: &mut Dice, league: &mut Value) {
    let has_divisions = league["teams"][0]["division"].is_string();
    league["season"] = match dice.roll(0..=7) {
        0 => json!({ "legs": 1 }),
        1 => json!({ "games": 4 }),
        2 if has_divisions => json!({ "legs": 1, "crossover": 1 }),
        2 => json!({ "never-meet": [["Elm", "Ash"]] }),
        3 => json!({ "order": dice.pick(["mirrored", "english", "french", "inverted"]) }),
        4 => json!({ "order": "free" }),
        _ => json!({}),
    };
    league["season"]["spare-rounds"] = json!(dice.pick([0, 2, 2]));
    if has_divisions && league["season"]["crossover"].is_null() {
        league["divisions"] = json!([{ "name": "Juniors", "minutes": dice.pick([50, 80]) }]);
        if dice.one_in(3) {
            league["season"]["fill-first"] = json!(["Juniors"]);
        }
    }
}

fn add_referees(dice: &mut Dice, league: &mut Value) {
    let matches = items(&league["teams"]).len() as i64 / 2;
    let has_roles = dice.one_in(5);
    let count = matches * if has_roles { 2 } else { 1 } + dice.roll(0..=1);
    for (at, name) in REFEREES[..count.max(3) as usize].iter().enumerate() {
        let referee =
            json!({ "name": name, "city": dice.pick(CITIES), "quality": GRADES[2 - at % 3] });
        push(&mut league["referees"], referee);
    }
    if has_roles {
        league["season"]["roles"] =
            json!([{ "name": "Referee", "min-quality": "County" }, { "name": "Assistant" }]);
    }
    if dice.one_in(5) {
        league["referees"][2]["plays-for"] = json!(["Ash"]);
    }
    if dice.one_in(5) {
        league["season"]["duties-per-round"] = json!(2);
    }
}

/// Day 0 is a Monday. Wednesdays are for reserve days, and no round falls on a Sunday.
fn add_days(dice: &mut Dice, league: &mut Value) {
    league["dates"] = json!({ "start": written(5), "kick-off": "15:00" });
    match dice.roll(0..=7) {
        0 => league["dates"] = json!({ "start": written(5) }),
        1 => {}
        2 => {
            league["dates"]["start"] = json!(written(0));
            for team in league["teams"].as_array_mut().unwrap() {
                team["day"] = json!(dice.pick(["Monday", "Tuesday", "Thursday"]));
                team["kick-off"] = json!(dice.pick(["18:00", "19:00", "20:00"]));
            }
        }
        3 => {
            let times = ["16:00", "18:00", "20:00"];
            league["slots"] = json!([{ "ground": "Hall", "courts": ["1", "2"], "times": times }]);
        }
        4 => {
            league["dates"]["start"] = json!(written(4));
            league["slots"] = json!([
                { "day": "Friday", "times": ["20:00"] },
                { "day": "Saturday", "times": ["13:00", "15:00"], "matches": 2 },
            ]);
        }
        5 => {
            league["dates"] = json!({ "start": written(5), "times": ["10:00", "14:00"] });
            if dice.one_in(2) {
                league["slots"] = json!([{ "ground": "Hall", "courts": ["1", "2", "3"] }]);
            }
        }
        6 => {
            league["season"].as_object_mut().unwrap().remove("spare-rounds");
            league["dates"]["end"] = json!(written(5 + 7 * 6));
            league["dates"]["weekdays"] = json!(["Tuesday", "Saturday"]);
            if dice.one_in(2) {
                let days = [5, 8, 19, 26, 29, 40, 43].map(written);
                league["teams"][1]["home-dates"] = json!(days);
            }
        }
        _ => {
            league["dates"]["extra"] = json!([written(17)]);
            league["teams"][1]["kick-off"] = json!(dice.pick(["11:00", "14:00"]));
        }
    }
    if dice.one_in(3) {
        league["dates"]["minutes"] = json!(dice.pick([60, 100]));
    }
    if dice.one_in(3) {
        league["dates"]["holidays"] = json!([written(Facts(league).round_days()[2])]);
    }
    for week in [2, 5, 12] {
        if dice.one_in(2) {
            push(&mut league["dates"]["reserve"], json!(written(7 * week + 2)));
        }
    }
}

fn add_decided_match(dice: &mut Dice, league: &mut Value) {
    if !dice.one_in(3) {
        return;
    }
    let mut entry = json!({ "id": "Opener", "round": 2, "home": "Elm", "away": "Gorse" });
    let (key, value) = dice.pick([
        ("minutes", json!(200)),
        ("ground", json!("Ash Park")),
        ("kick-off", json!("18:00")),
        ("referees", json!(["Mo"])),
    ]);
    entry[key] = value;
    league["fixture"] = json!([entry]);
}

fn add_absences(dice: &mut Dice, league: &mut Value) {
    for _ in 0..dice.roll(0..=2) {
        let referee = dice.pick(names(&league["referees"]));
        let team = dice.pick(names(&league["teams"]));
        let day = written(Facts(league).round_days()[dice.roll(0..=5) as usize]);
        let mut entry = dice.pick([
            json!({ "referee": referee, "dates": [day] }),
            json!({ "referee": referee, "weekdays": ["Wednesday"] }),
            json!({ "referee": referee, "after": "19:30" }),
            json!({ "team": team, "dates": [day] }),
            json!({ "ground": "Ash Park", "dates": [day] }),
        ]);
        if dice.one_in(4) {
            entry["penalty"] = json!(3);
        }
        push(&mut league["unavailable"], entry);
    }
    if dice.one_in(8) {
        league["available"] = json!([{ "referee": "Pia", "weekdays": ["Thursday", "Saturday"] }]);
    }
}
