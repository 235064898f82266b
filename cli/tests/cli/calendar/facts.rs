//! What a random league says about days, places and people, as the manual reads it.

use serde_json::Value;

use super::game::{DAY, Game, day, minute, weekday};
use super::random::{items, texts};

#[derive(Clone, Copy)]
pub struct Facts<'a>(pub &'a Value);

impl<'a> Facts<'a> {
    /// The entry of `teams`, `referees`, `divisions` or `grounds` with this name, or null.
    pub fn entry(self, list: &str, name: &str) -> &'a Value {
        items(&self.0[list]).iter().find(|it| it["name"] == name).unwrap_or(&Value::Null)
    }

    /// The team in whose place a successor stands. Any other team stands in its own.
    pub fn place_of<'b>(self, team: &'b str) -> &'b str
    where
        'a: 'b,
    {
        let entry = items(&self.0["withdrawn"]).iter().find(|it| it["replaced-by"] == team);
        entry.map_or(team, |it| it["team"].as_str().unwrap())
    }

    pub fn division(self, team: &str) -> &'a Value {
        &self.entry("teams", self.place_of(team))["division"]
    }

    /// A key of the match's division, or else of a section of the league.
    fn setting(self, game: &Game, section: &str, key: &str) -> &'a Value {
        let division = self.division(&game.home).as_str().unwrap_or_default();
        self.entry("divisions", division).get(key).unwrap_or(&self.0[section][key])
    }

    /// The match's entry in `fixture`, or null. Each entry has an id.
    pub fn decided(self, game: &Game) -> &'a Value {
        items(&self.0["fixture"]).iter().find(|it| it["id"] == game.id).unwrap_or(&Value::Null)
    }

    pub fn has_starts(self) -> bool {
        ["kick-off", "times"].iter().any(|key| !self.0["dates"][key].is_null())
    }

    pub fn minutes(self, game: &Game) -> i64 {
        let own = self.decided(game)["minutes"].as_i64();
        own.or(self.setting(game, "dates", "minutes").as_i64()).unwrap_or(120)
    }

    pub fn crew_size(self, game: &Game) -> usize {
        let size = self.setting(game, "season", "referees-per-match").as_u64().unwrap_or(1);
        items(&self.0["season"]["roles"]).len().max(size as usize)
    }

    /// The start and the end, in minutes from day 0. A match without a start fills its day.
    pub fn span(self, game: &Game) -> Option<[i64; 2]> {
        let midnight = game.day()? * DAY;
        let times = game.start().map_or([0, DAY], |start| [start, start + self.minutes(game)]);
        Some(times.map(|time| midnight + time))
    }

    /// The minutes between two matches, which are negative if the matches overlap.
    pub fn gap(self, a: &Game, b: &Game) -> Option<i64> {
        let (a, b) = (self.span(a)?, self.span(b)?);
        Some(a[0].max(b[0]) - a[1].min(b[1]))
    }

    pub fn overlap(self, a: &Game, b: &Game) -> bool {
        self.gap(a, b).is_some_and(|gap| gap < 0)
    }

    /// The day of each round, and perhaps of some after the last.
    pub fn round_days(self) -> Vec<i64> {
        let dates = &self.0["dates"];
        let [start, end] = ["start", "end"].map(|key| dates[key].as_str().map(day));
        let listed = |key: &str, it| texts(&dates[key]).into_iter().any(|text| day(text) == it);
        let is_regular = |it: i64| match texts(&dates["weekdays"]) {
            weekdays if weekdays.is_empty() => (it - start.unwrap()) % 7 == 0,
            weekdays => weekdays.contains(&weekday(it)),
        };
        (start.unwrap()..=end.unwrap_or(250))
            .filter(|&it| listed("extra", it) || is_regular(it) && !listed("holidays", it))
            .flat_map(|it| vec![it; items(&dates["times"]).len().max(1)])
            .collect()
    }

    /// Whether the match is on its round's day, or on its host's night after that.
    pub fn is_in_its_round(self, game: &Game) -> bool {
        let round_day = self.round_days().get(game.round - 1).copied();
        let night = self.entry("teams", &game.home)["day"].as_str();
        let usual = round_day.map(|first| night.map_or(first, |night| next(night, first)));
        usual.is_some() && game.day() == usual
    }

    /// Whether a hard entry of `unavailable` or `available` keeps somebody, or a ground, from a match.
    pub fn bars(self, key: &str, name: &str, game: &Game) -> bool {
        let own = |list: &str| {
            let entries = items(&self.0[list]).iter();
            entries.filter(|it| it[key] == name && it["penalty"].is_null()).collect::<Vec<_>>()
        };
        let available = own("available");
        own("unavailable").iter().any(|entry| self.covers(entry, game))
            || !available.is_empty() && !available.iter().any(|entry| self.covers(entry, game))
    }

    /// An entry with `rounds` is taken to cover only matches that have not left their round.
    fn covers(self, entry: &Value, game: &Game) -> bool {
        let Some([start, end]) = self.span(game) else { return false };
        let today = start.div_euclid(DAY);
        let has_round = |it: &Value| match it.as_str() {
            Some(from) => game.round >= from.trim_end_matches('-').parse().unwrap(),
            None => *it == game.round,
        };
        entry.as_object().unwrap().iter().all(|(key, value)| match key.as_str() {
            "dates" => texts(value).into_iter().any(|text| day(text) == today),
            "weekdays" => texts(value).contains(&weekday(today)),
            "rounds" => self.is_in_its_round(game) && items(value).iter().any(has_round),
            "after" => end > today * DAY + minute(value.as_str().unwrap()),
            "before" => start < today * DAY + minute(value.as_str().unwrap()),
            "home" => *value == game.home,
            "away" => *value == game.away,
            _ => true,
        })
    }

    /// Whether a referee cannot work a match, whatever the rules say.
    pub fn is_away(self, referee: &str, game: &Game, games: &[Game]) -> bool {
        let entry = self.entry("referees", referee);
        let joins =
            entry["joins"].as_u64().map(|round| self.round_days().get(round as usize - 1).copied());
        let is_declined = |other: &Game| {
            let mut entries = items(&self.0["unavailable"]).iter();
            entries.any(|it| {
                it["referee"] == referee && it["home"] == other.home && it["away"] == other.away
            })
        };
        let plays = |other: &Game| texts(&entry["plays-for"]).iter().any(|team| other.has(team));
        let mut at_that_hour = games.iter().filter(|other| self.overlap(game, other));
        self.bars("referee", referee, game)
            || joins.is_some_and(|first| game.day() < first)
            || at_that_hour.any(|other| plays(other) || is_declined(other))
    }
}

/// The first such weekday on or after a day.
pub fn next(name: &str, first: i64) -> i64 {
    (first..).find(|&day| weekday(day) == name).unwrap()
}
