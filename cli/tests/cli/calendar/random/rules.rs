//! A random rule of any kind.

use serde_json::{Value, json};

use super::{Dice, names};
use crate::calendar::facts::Facts;
use crate::calendar::game::written;

/// The rule is hard, and names only teams that the league starts with.
pub fn rule(dice: &mut Dice, league: &Value) -> Value {
    loop {
        let rule = of_any_kind(dice, league);
        if Facts(league).has_starts() || rule["minutes"].is_null() && rule["times"].is_null() {
            return rule;
        }
    }
}

fn of_any_kind(dice: &mut Dice, league: &Value) -> Value {
    let teams = dice.two(&names(&league["teams"])[..4]);
    let referees = dice.two(&names(&league["referees"])[..3]);
    let weekday = dice.pick(["Tuesday", "Wednesday", "Friday", "Sunday"]);
    let first = dice.roll(0..=40);
    let dates = format!("{}..{}", written(first), written(first + 14));
    let [one_or_two, few] = [dice.roll(1..=2), dice.roll(1..=4)];
    let days = dice.pick([1, 2, 4]);
    let minutes = dice.pick([30, 90, 150]);
    let who = dice.pick(["teams", "referees"]);
    dice.pick([
        json!({ "kind": "games", "weekdays": [weekday], "max": few - 1 }),
        json!({ "kind": "games", "dates": [dates], "venue": "home", "max": one_or_two }),
        json!({ "kind": "games", "times": ["19:00.."], "max": few }),
        json!({ "kind": "games", "per": "day", "max": one_or_two }),
        json!({ "kind": "games", "venue": "home", "teams": teams, "min": one_or_two }),
        json!({ "kind": "games", "venue": "away", "window": 3, "max": 2 }),
        json!({ "kind": "games", "days": 7, "max": 2 }),
        json!({ "kind": "matches", "grounds": ["Ash Park"], "dates": [dates], "max": one_or_two }),
        json!({ "kind": "matches", "per": "day", "max": few + 1 }),
        json!({ "kind": "matches", "between": teams, "rounds": ["1-2"], "max": 0 }),
        json!({ "kind": "max-run", "max": 2 }),
        json!({ "kind": "max-run", "max": 2, "venue": "away" }),
        json!({ "kind": "breaks", "max": few }),
        json!({ "kind": "opposite-venues", "teams": teams }),
        json!({ "kind": "same-venues", "teams": teams, "rounds": ["1-3"] }),
        json!({ "kind": "home-balance", "max": 2 }),
        json!({ "kind": "venue-blocks", "teams": [teams[0]], "blocks": [[2, 3]] }),
        json!({ "kind": "no-trip", "from": [teams[0]], "to": [teams[1]] }),
        json!({ "kind": "separation", "min": 1 }),
        json!({ "kind": "separation", "days": 5 * days }),
        json!({ "kind": "apart", "teams": teams, "minutes": minutes }),
        json!({ "kind": "duties", "max": few + 4 }),
        json!({ "kind": "duties", "min": one_or_two }),
        json!({ "kind": "duties", "each-team": true, "max": few + 1 }),
        json!({ "kind": "duties", "dates": [dates], "referees": referees, "max": one_or_two }),
        json!({ "kind": "daily-duties", "max": one_or_two }),
        json!({ "kind": "no-return-match" }),
        json!({ "kind": "qualified", "slack": 1 }),
        json!({ "kind": "even-duties", "max": one_or_two }),
        json!({ "kind": "even-duties", "max": 1 }),
        json!({ "kind": "fair-duties", "max": 1 }),
        json!({ "kind": "even-travel", "max": 200 }),
        json!({ "kind": "partners", "referees": [referees[0]], "with": [referees[1]], "max": 1 }),
        json!({ "kind": "together", "referees": referees }),
        json!({ "kind": "rest", "days": days }),
        json!({ "kind": "rest", "days": days, "who": who }),
        json!({ "kind": "rest", "minutes": minutes, "who": who }),
        json!({ "kind": "rest", "minutes": 4320 }),
        json!({ "kind": "waits", "minutes": minutes, "max": few }),
        json!({ "kind": "one-ground" }),
        json!({ "kind": "travel-time", "minutes": minutes }),
    ])
}
