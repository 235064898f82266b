//! The units by which a schedule breaks a rule, counted on real days and times.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::calendar::facts::Facts;
use crate::calendar::game::{Game, day, minute, pairs, weekday};
use crate::calendar::random::{items, names, texts};

/// Gives nothing for a rule that goes by rounds or has a `min`, or whose count is not plain.
/// The matches must be in order of time.
pub fn units(facts: Facts, rule: &Value, games: &[Game]) -> Option<i64> {
    if ["min", "rounds", "window"].iter().any(|key| !rule[key].is_null()) {
        return None;
    }
    // A successor stands in the place of the team that left.
    let mut games = games.to_vec();
    for team in games.iter_mut().flat_map(|game| [&mut game.home, &mut game.away]) {
        *team = facts.place_of(team).to_owned();
    }
    games.retain(|game| is_selected(rule, game));
    let count = Count { facts, rule, games: &games };
    match rule["kind"].as_str()? {
        "games" | "matches" | "duties" | "daily-duties" => count.above_the_maximum(),
        "max-run" => count.runs(),
        "rest" | "waits" | "one-ground" | "travel-time" => count.gaps(),
        "separation" => Some(count.separation()),
        "apart" => Some(count.clashes()),
        "together" => (!count.has_part_timers()).then(|| count.journeys_alone()),
        "no-return-match" => Some(count.returns()),
        "even-duties" => count.spread().filter(|_| !count.has_part_timers()),
        _ => None,
    }
}

fn is_selected(rule: &Value, game: &Game) -> bool {
    let any = |key: &str, test: &dyn Fn(&str) -> bool| {
        rule[key].is_null() || texts(&rule[key]).into_iter().any(test)
    };
    any("weekdays", &|name| game.day().map(weekday) == Some(name))
        && any("grounds", &|name| game.ground.as_deref() == Some(name) && !game.to_be_arranged)
        && any("times", &|from| game.start() >= Some(minute(&from[..5])))
        && any("dates", &|range| {
            game.day().is_some_and(|it| (day(&range[..10])..=day(&range[12..])).contains(&it))
        })
}

fn tally<Key: Ord>(keys: impl Iterator<Item = Key>) -> Vec<i64> {
    let mut counts = BTreeMap::new();
    keys.for_each(|key| *counts.entry(key).or_default() += 1);
    counts.into_values().collect()
}

struct Count<'a> {
    facts: Facts<'a>,
    rule: &'a Value,
    games: &'a [Game],
}

impl Count<'_> {
    fn number(&self, key: &str) -> i64 {
        self.rule[key].as_i64().unwrap()
    }

    /// The rule's `teams` or `referees`.
    fn those(&self, key: &str) -> Vec<&str> {
        if self.rule[key].is_null() { names(&self.facts.0[key]) } else { texts(&self.rule[key]) }
    }

    fn games_of(&self, name: &str) -> Vec<&Game> {
        self.games.iter().filter(|game| game.has(name)).collect()
    }

    fn above_the_maximum(&self) -> Option<i64> {
        if !self.rule["days"].is_null() {
            return None;
        }
        let kind = &self.rule["kind"];
        let is_daily = self.rule["per"] == "day" || kind == "daily-duties";
        let mut keys = Vec::new();
        for game in self.games.iter().filter(|game| !(is_daily && game.to_be_arranged)) {
            let (people, key) = match kind.as_str()? {
                "games" if self.rule["venue"] == "home" => (vec![&*game.home], "teams"),
                "games" => (game.teams().into(), "teams"),
                "matches" => (vec![""], ""),
                _ => (game.crew(), "referees"),
            };
            let teams = if self.rule["each-team"] == true { &game.teams()[..] } else { &[""] };
            for name in
                people.into_iter().filter(|it| key.is_empty() || self.those(key).contains(it))
            {
                keys.extend(
                    teams.iter().map(|&team| (name, team, game.day().filter(|_| is_daily))),
                );
            }
        }
        Some(tally(keys.into_iter()).iter().map(|count| (count - self.number("max")).max(0)).sum())
    }

    fn runs(&self) -> Option<i64> {
        let mut units = 0;
        for team in self.those("teams") {
            let games = self.games_of(team);
            if games.iter().filter(|game| game.to_be_arranged).count() > 1 {
                return None;
            }
            for run in games.windows(self.number("max") as usize + 1) {
                let at_home = run.iter().filter(|game| game.home == team).count();
                units +=
                    i64::from(at_home == 0 || at_home == run.len() && self.rule["venue"] != "away");
            }
        }
        Some(units)
    }

    fn gaps(&self) -> Option<i64> {
        let kind = self.rule["kind"].as_str()?;
        let usual = if ["rest", "waits"].contains(&kind) { "teams" } else { "referees" };
        let mut units = 0;
        for name in self.those(self.rule["who"].as_str().unwrap_or(usual)) {
            let mut own = 0;
            for two in self.games_of(name).windows(2).filter(|two| !two[1].to_be_arranged) {
                let days = two[1].day()? - two[0].day()?;
                let gap = two[0].start().and(two[1].start()).and(self.facts.gap(two[0], two[1]));
                let is_short = || gap.is_some_and(|gap| gap < self.number("minutes"));
                let travels = days == 0 && two[0].ground != two[1].ground;
                own += match kind {
                    "rest" if self.rule["minutes"].is_null() => {
                        (self.number("days") - (days - 1)).max(0)
                    }
                    // Two matches of one day may both end too late for the next day's.
                    "rest" if days == 0 && self.number("minutes") > 600 => return None,
                    "rest" => is_short().into(),
                    "waits" => (days == 0 && gap.is_some() && !is_short()).into(),
                    "one-ground" => travels.into(),
                    _ => (travels && is_short()).into(),
                };
            }
            units += (own - self.rule["max"].as_i64().unwrap_or(0)).max(0);
        }
        Some(units)
    }

    fn separation(&self) -> i64 {
        let mut last = BTreeMap::new();
        let mut units = 0;
        for (game, day) in self.games.iter().filter_map(|game| Some((game, game.day()?))) {
            if let Some(before) = last.insert(game.pair(), day) {
                units += (self.number("days") - (day - before - 1)).max(0);
            }
        }
        units
    }

    fn clashes(&self) -> i64 {
        let teams = self.those("teams");
        let clash = |(a, b): &(&Game, &Game)| {
            (a.has(teams[0]) && b.has(teams[1]) || a.has(teams[1]) && b.has(teams[0]))
                && [a, b].iter().all(|game| !(game.has(teams[0]) && game.has(teams[1])))
                && (a.day() == b.day() || a.start().and(b.start()).is_some())
                && self.facts.gap(a, b).is_some_and(|gap| gap < self.number("minutes"))
        };
        pairs(self.games).filter(clash).count() as i64
    }

    fn journeys_alone(&self) -> i64 {
        let visits = |name| {
            let mut visits =
                Vec::from_iter(self.games_of(name).iter().map(|it| (it.day(), &it.ground)));
            visits.sort();
            visits.dedup();
            visits
        };
        let all = tally(self.those("referees").into_iter().flat_map(visits));
        all.into_iter().filter(|&count| count == 1).count() as i64
    }

    fn returns(&self) -> i64 {
        let duties =
            self.games.iter().flat_map(|it| it.crew().into_iter().map(|name| (name, it.pair())));
        tally(duties).iter().map(|count| count - 1).sum()
    }

    /// Whether a referee joins or leaves, and so is not compared with the others all season.
    fn has_part_timers(&self) -> bool {
        let league = self.facts.0;
        items(&league["referees"]).iter().any(|it| it["joins"].is_number())
            || items(&league["unavailable"]).iter().any(|it| it["rounds"][0].is_string())
    }

    fn spread(&self) -> Option<i64> {
        let loads =
            Vec::from_iter(self.those("referees").iter().map(|it| self.games_of(it).len() as i64));
        Some((loads.iter().max()? - loads.iter().min()? - self.number("max")).max(0))
    }
}
