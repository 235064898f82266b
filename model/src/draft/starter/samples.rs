//! Comments that show a new league's own names and days, and work once their # is deleted.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::league::League;

/// Lines for the top of the file, each a whole list.
pub(super) fn mishaps(league: &League) -> String {
    let quoted = |name: Option<&str>| toml::Value::from(name.unwrap_or("A name")).to_string();
    let team = quoted(league.teams().last());
    let who = match league.referees().next() {
        None => format!("ground = {team}"),
        referee => format!("referee = {}", quoted(referee)),
    };
    let round = league.rounds().div_ceil(2);
    let when = match league.date_of_round(round) {
        Some(day) => format!("dates = [\"{day}..{}\"]", day.saturating_add(6.days())),
        None => format!("rounds = [{round}]"),
    };
    format!(
        "
# Who cannot come: a referee, a team or a ground, by `rounds`, `dates`, `weekdays` or `times`.
# unavailable = [{{ {who}, {when} }}]

# Once the season is under way, delete the # before a line and fill it in. A postponed round, or
# match, takes the first free day, such as a `reserve` day. Then, with the rounds played so far:
#   matchday solve FILE --from season.json --played {round} -o season-2.json
# postponed = [{{ round = {round} }}]
# withdrawn = [{{ team = {team}, after = {round} }}]
"
    )
}

/// Lines for `[dates]`. The rounds are weekly from `first`, unless the league has days.
pub(super) fn days(league: &League, first: Date) -> String {
    let weeks_after = |day: Date, weeks: usize| day.saturating_add((weeks as i64).weeks());
    let day = |round| league.date_of_round(round).unwrap_or(weeks_after(first, round - 1));
    let (last, year) = (day(league.rounds().max(1)), first.year());
    let eve = date(year, 12, 24);
    // A round of home nights is skipped whole, since too few could host in a part of one.
    let has_nights = league.teams.iter().any(|team| team.weekday.is_some());
    let that_round = (1..=league.rounds()).map(day).filter(|&own| own <= eve && has_nights).max();
    let holiday = match (first..=last).contains(&eve) {
        true => format!("{}..{}-01-02", that_round.unwrap_or(eve), year + 1),
        false => day(league.rounds() / 2 + 1).to_string(),
    };
    // The holiday may put the last round off by two weeks.
    let [one, other] = [3, 4].map(|weeks| weeks_after(last, weeks));
    format!("# holidays = [\"{holiday}\"]\n# reserve = [\"{one}\", \"{other}\"]\n")
}
