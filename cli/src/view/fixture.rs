//! The fixture: as one table if the terminal has room for it, and else under a heading for each day.

use matchday_model::Instance;
use matchday_model::league::{Match, Schedule, TimeAndPlace};
use matchday_model::publish::byes;
use unicode_width::UnicodeWidthStr;

use super::text::{on_one_line, or_blank, sparse_table, wrapped};
use crate::terminal;

const BYE: &str = "(bye)";
const OPEN: &str = "(open)";
const TO_BE_ARRANGED: &str = "to be arranged";

struct Round<'a> {
    number: usize,
    matches: Vec<Listed<'a>>,
    byes: Vec<&'a str>,
}

/// A match, with as much of its time and place as is shown.
struct Listed<'a> {
    played: &'a Match,
    booked: TimeAndPlace<'a>,
    division: Option<&'a str>,
}

pub fn fixture(instance: &Instance, schedule: &Schedule) -> Option<String> {
    let (rounds, columns) = (rounds(instance, schedule), terminal::columns());
    let table = (!rounds.is_empty()).then(|| one_table(&rounds))?;
    // The rule under the headings is one longer than the longest line.
    let fits = table.lines().nth(1).is_some_and(|rule| rule.len() <= columns);
    Some(if fits { table } else { Narrow::new(&rounds, columns).text(&rounds) })
}

fn rounds<'a>(instance: &'a Instance, schedule: &'a Schedule) -> Vec<Round<'a>> {
    let league = instance.league();
    let booked = |played| league.map(|league| league.time_and_place_of(played)).unwrap_or_default();
    // Where each match is simply at its host's ground, the grounds would only fill the screen.
    let is_timed = schedule.matches().iter().any(|played| {
        let (booked, usual) = (booked(played), league.and_then(|it| it.ground_of(played.home())));
        let is_elsewhere = played.ground().is_some_and(|ground| Some(ground) != usual);
        booked.kick_off.is_some() || booked.court.is_some() || is_elsewhere
    });
    let listed = |played: &'a Match| {
        let mut booked = booked(played);
        if played.is_to_be_arranged() {
            (booked.date, booked.kick_off) = (None, None);
        }
        if !is_timed {
            (booked.kick_off, booked.venue, booked.court) = (None, None, None);
        }
        Listed { played, booked, division: league.and_then(|l| l.division_of(played.home())) }
    };
    let mut byes = byes(instance, schedule).into_iter().peekable();
    let round = |matches: &'a [Match]| {
        let number = matches[0].round();
        let mut matches: Vec<_> = matches.iter().map(listed).collect();
        if is_timed {
            matches.sort_by(|one, other| one.booked.cmp_in_a_round(&other.booked));
        }
        matches.sort_by_key(|listed| listed.played.is_to_be_arranged());
        let byes = std::iter::from_fn(|| byes.next_if(|bye| bye.round == number));
        Round { number, matches, byes: byes.map(|bye| bye.team).collect() }
    };
    schedule.matches().chunk_by(|one, next| one.round() == next.round()).map(round).collect()
}

fn one_table(rounds: &[Round<'_>]) -> String {
    const HEADINGS: [&str; 8] =
        [">Round", "Date", "Time", "Home", "Away", "Venue", "Court", "Referees"];
    let mut rows = Vec::new();
    for round in rounds {
        let mut last_day = None;
        for (position, listed @ Listed { played, booked, .. }) in round.matches.iter().enumerate() {
            rows.push(vec![
                or_blank((position == 0).then_some(round.number)),
                match played.is_to_be_arranged() {
                    true => TO_BE_ARRANGED.to_owned(),
                    false => or_blank(booked.date.filter(|_| booked.date != last_day)),
                },
                listed.time(),
                played.home().to_owned(),
                played.away().to_owned(),
                booked.venue.unwrap_or("").to_owned(),
                booked.court.unwrap_or("").to_owned(),
                Vec::from_iter(listed.crew()).join(", "),
            ]);
            last_day = booked.date;
        }
        let bye = |team| ["", "", "", team, BYE, "", "", ""].map(str::to_owned).into();
        rows.extend(round.byes.iter().copied().map(bye));
    }
    sparse_table(&HEADINGS, rows)
}

impl Listed<'_> {
    fn time(&self) -> String {
        or_blank(self.booked.kick_off.map(|at| format!("{:02}:{:02}", at.hour(), at.minute())))
    }

    fn crew(&self) -> impl Iterator<Item = &str> {
        self.played.crew().map(|name| name.unwrap_or(OPEN))
    }

    /// The division, the place and the crew, in the pieces between which a line may end.
    fn details(&self) -> Vec<String> {
        let place = self.booked.place();
        let labels = self.division.into_iter().chain(place.as_deref()).map(|label| (label, ";"));
        let crew = self.crew().map(|name| (name, ","));
        let mut pieces: Vec<_> =
            labels.chain(crew).map(|(name, end)| on_one_line(name) + end).collect();
        pieces.last_mut().map(String::pop);
        pieces
    }
}

/// The layout in which no name is cut: what does not fit beside the teams goes under them.
struct Narrow {
    columns: usize,
    /// Of the margin, with the time.
    lead: usize,
    /// The width of the longest team, if two of that fit a line.
    team: Option<usize>,
    /// Whether every match fits one line.
    is_flat: bool,
}

impl Narrow {
    fn new(rounds: &[Round<'_>], columns: usize) -> Self {
        let all = || rounds.iter().flat_map(|round| &round.matches);
        let lead = if all().any(|listed| listed.booked.kick_off.is_some()) { 9 } else { 2 };
        let teams = all().flat_map(|listed| [listed.played.home(), listed.played.away()]);
        let team = teams.map(|team| on_one_line(team).width()).max().unwrap_or(0);
        let teams_end = lead + 2 * team + " v ".len();
        let is_flat =
            all().all(|listed| teams_end + 2 + listed.details().join(" ").width() <= columns);
        Self { columns, lead, team: (teams_end <= columns).then_some(team), is_flat }
    }

    fn text(&self, rounds: &[Round<'_>]) -> String {
        let mut lines = Vec::new();
        for round in rounds {
            let (mut matches, mut byes) = (Vec::from_iter(&round.matches), round.byes.iter());
            let day_of = |it: &&Listed<'_>| (it.played.is_to_be_arranged(), it.booked.date);
            matches.sort_by_key(day_of);
            for day in matches.chunk_by(|one, next| day_of(one) == day_of(next)) {
                let date = match day_of(&day[0]) {
                    (true, _) => format!(", {TO_BE_ARRANGED}"),
                    (false, date) => or_blank(date.map(|date| date.strftime(", %a %Y-%m-%d"))),
                };
                lines.push(format!("Round {}{date}", round.number));
                day.iter().for_each(|listed| self.add(listed, &mut lines));
                // The byes all go under the first day.
                for team in byes.by_ref() {
                    let pieces = [on_one_line(team), BYE.to_owned()];
                    lines.push(wrapped(&" ".repeat(self.lead), self.lead, &pieces, self.columns));
                }
            }
            lines.push(String::new());
        }
        lines.pop();
        lines.join("\n")
    }

    fn add(&self, listed: &Listed<'_>, lines: &mut Vec<String>) {
        let (home, away) = (on_one_line(listed.played.home()), on_one_line(listed.played.away()));
        let (lead, details) =
            (padded(&format!("  {}", listed.time()), self.lead), listed.details());
        let indent = self.lead + 2;
        lines.push(match self.team {
            Some(team) if self.is_flat && !details.is_empty() => {
                let (home, away) = (padded(&home, team), padded(&away, team));
                return lines.push(format!("{lead}{home} v {away}  {}", details.join(" ")));
            }
            Some(team) => format!("{lead}{} v {away}", padded(&home, team)),
            None => wrapped(&lead, self.lead, &[home, format!("v {away}")], self.columns),
        });
        if !details.is_empty() {
            lines.push(wrapped(&" ".repeat(indent), indent, &details, self.columns));
        }
    }
}

fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
}
