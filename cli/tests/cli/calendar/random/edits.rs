//! A change that a person types into a schedule.

use serde_json::{Value, json};

use super::mishaps::Moment;
use super::{Dice, items, names};
use crate::calendar::facts::{Facts, next};
use crate::calendar::game::{Game, written};

#[derive(Clone, Debug)]
pub struct Edit {
    pub id: String,
    /// The key in the JSON file. An edit of `referees` is of the first place in the crew.
    pub key: &'static str,
    pub value: String,
}

impl Edit {
    /// The edit may break a rule.
    pub(super) fn random(dice: &mut Dice, league: &Value, now: &Moment) -> Option<Self> {
        let game = dice.any(now.to_come())?;
        let sunday = next("Sunday", game.day().unwrap_or(0).max(now.today) + 1);
        let referees = names(&league["referees"]).into_iter();
        let mut choices = vec![
            ("date", written(sunday)),
            ("referees", dice.any(referees.filter(|name| !game.has(name)))?.into()),
            ("kick-off", dice.pick(["09:00", "16:00", "18:00"]).into()),
            ("ground", dice.pick(["Ash Park", "School"]).into()),
        ];
        // A match that takes slots cannot leave them, and a sheet has no empty columns.
        if game.to_be_arranged {
            choices.truncate(1);
        } else if !items(&league["slots"]).is_empty() {
            choices.retain(|it| it.0 == "referees" || it.0 == "kick-off" && game.court.is_some());
        } else if game.kick_off.is_none() {
            choices.remove(2);
        }
        let (key, value) = dice.pick(choices);
        let edit = Self { id: game.id.clone(), key, value };
        (!edit.holds_in(game) && Facts(league).decided(game)[key].is_null()).then_some(edit)
    }

    pub fn holds_in(&self, game: &Game) -> bool {
        let value = match self.key {
            "date" => game.date.as_ref(),
            "kick-off" => game.kick_off.as_ref(),
            "ground" => game.ground.as_ref(),
            _ => game.referees.first().and_then(Option::as_ref),
        };
        value == Some(&self.value)
    }

    pub fn in_json(&self, text: &str) -> String {
        let mut schedule: Value = serde_json::from_str(text).unwrap();
        let mut games = schedule["matches"].as_array_mut().unwrap().iter_mut();
        let value = &mut games.find(|game| game["id"] == self.id).unwrap()[self.key];
        *if value.is_array() { &mut value[0] } else { value } = json!(self.value);
        serde_json::to_string_pretty(&schedule).unwrap()
    }

    pub fn in_csv(&self, text: &str) -> String {
        let mut rows: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
        let heading = match self.key {
            "date" => "Date",
            "kick-off" => "Time",
            "ground" => "Venue",
            _ => "Referee",
        };
        let column = rows[0].iter().position(|it| it.starts_with(heading)).unwrap();
        rows.iter_mut().find(|row| row.contains(&&*self.id)).unwrap()[column] = &self.value;
        rows.iter().map(|row| row.join(",") + "\r\n").collect()
    }
}
