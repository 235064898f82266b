//! What happens to a season under way, written into its league.

use serde_json::{Value, json};

use super::{Dice, Edit, items, names, push, rule};
use crate::calendar::facts::{Facts, next};
use crate::calendar::game::{Game, written};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Postponement,
    AgreedDay,
    Withdrawal,
    Successor,
    NewTeam,
    NewReferee,
    RefereeAway,
    HandedBack,
    TeamOrGroundAway,
    NewRule,
    Holiday,
    NewGroundOrStart,
    Edit,
}

#[derive(Clone, Debug)]
pub struct Mishap {
    pub kind: Kind,
    /// The matches that it postpones, as they stood.
    pub called_off: Vec<Game>,
    /// The ids of the matches in the round whose day has become a holiday.
    pub on_the_holiday: Vec<String>,
    pub edit: Option<Edit>,
}

/// A season on the evening of a day.
pub struct Moment<'a> {
    pub games: &'a [Game],
    /// The day of the last repair.
    pub repaired: i64,
    pub today: i64,
}

impl Moment<'_> {
    pub fn to_come(&self) -> impl Iterator<Item = &Game> {
        self.games.iter().filter(|game| !game.is_over_by(self.today))
    }

    /// How many rounds have begun.
    fn rounds(&self, league: &Value) -> usize {
        Facts(league).round_days().iter().filter(|&&day| day <= self.today).count()
    }

    /// Whether no other match has this host and this visitor.
    fn is_alone(&self, game: &Game) -> bool {
        self.games.iter().filter(|other| other.teams() == game.teams()).count() == 1
    }
}

impl Kind {
    pub fn random(dice: &mut Dice) -> Self {
        use Kind::*;
        dice.pick([
            Postponement,
            Postponement,
            Postponement,
            Postponement,
            AgreedDay,
            Withdrawal,
            Successor,
            NewTeam,
            NewReferee,
            RefereeAway,
            RefereeAway,
            HandedBack,
            TeamOrGroundAway,
            NewRule,
            Holiday,
            NewGroundOrStart,
            Edit,
            Edit,
            Edit,
        ])
    }
}

/// Gives nothing if such a mishap cannot happen now.
pub fn mishap(dice: &mut Dice, kind: Kind, league: &mut Value, now: &Moment) -> Option<Mishap> {
    use Kind::*;
    let mut mishap =
        Mishap { kind, called_off: Vec::new(), on_the_holiday: Vec::new(), edit: None };
    match kind {
        Postponement | AgreedDay => mishap.called_off = postpone(dice, league, now, kind)?,
        Withdrawal | Successor => withdraw(dice, league, now, kind)?,
        NewTeam => join(league, now, "teams", "Ivy")?,
        NewReferee => join(league, now, "referees", "Rex")?,
        RefereeAway | HandedBack | TeamOrGroundAway => {
            let entry = absence(dice, league, now, kind)?;
            push(&mut league["unavailable"], entry);
        }
        NewRule => {
            let rule = rule(dice, league);
            push(&mut league["rules"], rule);
        }
        Holiday => {
            let last = now.games.iter().filter_map(Game::day).max()?;
            let days = Facts(league).round_days().into_iter();
            let day = dice.any(days.filter(|day| (now.today + 1..=last).contains(day)))?;
            let days = Facts(league).round_days();
            let lost =
                now.games.iter().filter(|it| days[it.round - 1] == day || it.day() == Some(day));
            mishap.on_the_holiday = lost.map(|game| game.id.clone()).collect();
            push(&mut league["dates"]["holidays"], json!(written(day)));
        }
        NewGroundOrStart => {
            let team = &mut league["teams"][dice.pick([2, 3])];
            let ground = format!("New {} Road", team["name"].as_str()?);
            let (key, value) = dice.pick([("ground", ground.as_str()), ("kick-off", "12:30")]);
            team[key] = json!(value);
        }
        Edit => mishap.edit = Some(super::Edit::random(dice, league, now)?),
    }
    Some(mishap)
}

/// A match may be called off after its day, unless a repair has taken it as played.
fn postpone(dice: &mut Dice, league: &mut Value, now: &Moment, kind: Kind) -> Option<Vec<Game>> {
    let facts = Facts(league);
    let due = now.games.iter().filter(|game| !game.is_over_by(now.repaired));
    let moved = dice.any(due.clone().filter(|game| !facts.is_in_its_round(game)));
    let game = moved.filter(|_| dice.one_in(2)).or(dice.any(due.take(8)))?;
    let one = |it: &Game| it == game;
    let form = if kind == Kind::AgreedDay { 0 } else { dice.roll(0..=6) };
    let (mut entry, selects): (_, &dyn Fn(&Game) -> bool) = match form {
        1 => (json!({ "date": game.date.as_ref()? }), &|it| it.date == game.date),
        2 => (json!({ "round": game.round }), &|it| it.round == game.round),
        3 => (json!({ "date": game.date.as_ref()?, "teams": [game.away] }), &|it| {
            it.date == game.date
                && it.teams().map(|team| facts.place_of(team)).contains(&facts.place_of(&game.away))
        }),
        4 => {
            (json!({ "date": game.date.as_ref()?, "home": game.home, "away": game.away }), &|it| {
                it.date == game.date && it.teams() == game.teams()
            })
        }
        _ if facts.decided(game).is_object() => (json!({ "id": game.id }), &one),
        _ if now.is_alone(game) && !game.is_over_by(now.today) => {
            (json!({ "home": game.home, "away": game.away }), &one)
        }
        _ => (json!({ "round": game.round, "home": game.home, "away": game.away }), &one),
    };
    let called_off: Vec<_> = now.games.iter().filter(|it| selects(it)).cloned().collect();
    // A match that has left a round need not be lost with it.
    let has_left = |game: &Game| {
        let first = facts.round_days().get(game.round - 1).copied();
        let delay = game.day().zip(first).map(|(day, first)| day - first);
        !facts.is_in_its_round(game) && (facts.0["slots"].is_null() || delay != Some(1))
    };
    if called_off.iter().any(|game| game.is_over_by(now.repaired) || form == 2 && has_left(game)) {
        return None;
    }
    if kind == Kind::AgreedDay {
        let earliest = now.today.max(game.day().unwrap_or(0)) + dice.roll(1..=14);
        let day = next(dice.pick(["Wednesday", "Sunday", "Sunday", "Saturday"]), earliest);
        if items(&league["postponed"]).iter().any(|it| it["date"] == written(day)) {
            return None;
        }
        entry["to"] = json!(written(day) + dice.pick(["", " 19:30"]));
    }
    push(&mut league["postponed"], entry);
    Some(called_off)
}

fn withdraw(dice: &mut Dice, league: &mut Value, now: &Moment, kind: Kind) -> Option<()> {
    let gone = items(&league["withdrawn"]);
    let staying = names(&league["teams"]).into_iter().take(4);
    let team = dice.pick(staying.filter(|team| gone.iter().all(|it| it["team"] != *team)));
    let after = now.rounds(league);
    if after == 0 || gone.len() == 2 || now.to_come().all(|it| it.round <= after) {
        return None;
    }
    let mut entry = json!({ "team": team, "after": after });
    if kind == Kind::Successor {
        let name = ["Hazel", "Larch"][gone.len()];
        entry["replaced-by"] = json!(name);
        let mut successor = Facts(league).entry("teams", team).clone();
        successor["name"] = json!(name);
        successor["ground"] = json!(format!("{name} Park"));
        successor.as_object_mut()?.remove("home-dates");
        push(&mut league["teams"], successor);
    }
    push(&mut league["withdrawn"], entry);
    Some(())
}

/// The newcomer is like the first of its list.
fn join(league: &mut Value, now: &Moment, list: &str, name: &str) -> Option<()> {
    let round = now.rounds(league) + 1;
    let is_too_late = now.to_come().all(|game| game.round < round);
    if round == 1 || is_too_late || names(&league[list]).contains(&name) {
        return None;
    }
    let mut entry = league[list][0].clone();
    entry["name"] = json!(name);
    entry["joins"] = json!(round);
    if let Some(ground) = entry.get_mut("ground") {
        *ground = json!(format!("{name} Park"));
    }
    push(&mut league[list], entry);
    Some(())
}

/// An absence may be of a day that is over.
fn absence(dice: &mut Dice, league: &Value, now: &Moment, kind: Kind) -> Option<Value> {
    let game = if dice.one_in(4) { dice.any(now.games) } else { dice.any(now.to_come()) }?;
    let (referee, date) = (dice.any(game.crew())?, game.date.as_ref()?);
    match kind {
        Kind::HandedBack => now
            .is_alone(game)
            .then(|| json!({ "referee": referee, "home": game.home, "away": game.away })),
        Kind::RefereeAway => dice.any([
            json!({ "referee": referee, "dates": [date] }),
            json!({ "referee": referee, "dates": [date], "before": "19:00" }),
            json!({ "referee": referee, "rounds": [game.round] }),
            json!({ "referee": referee, "rounds": [format!("{}-", now.rounds(league) + 1)] }),
        ]),
        _ => dice.any([
            json!({ "team": Facts(league).place_of(&game.away), "dates": [date] }),
            json!({ "ground": game.ground.as_ref()?, "dates": [date] }),
        ]),
    }
}
