//! Reads the three statements of an instance file.

use std::iter::Peekable;

use crate::{Error, ErrorKind};
use matchday_search::problem::{MAX_COST, Matrix, Pair};

const MAX_TEAMS: usize = crate::limits::TEAMS_IN_A_DIVISION;
pub(super) const MAX_DISTANCE: i64 = 1_000_000_000;
// There are fewer games than teams squared, and an umpire travels once to each.
const _: () = assert!(MAX_DISTANCE * (MAX_TEAMS * MAX_TEAMS) as i64 <= MAX_COST);

/// A word, a number or a mark, with its line.
type Token<'a> = (&'a str, usize);

/// The numbers between one pair of brackets.
struct Row {
    numbers: Vec<i64>,
    line: usize,
}

/// The distances, and each round's games in order of host.
pub(super) fn instance(text: &str) -> Result<(Matrix, Vec<Vec<Pair>>), Error> {
    let mut parser = Parser { tokens: tokens(text).peekable(), line: 1 };
    let (mut teams, mut distances, mut opponents) = (None, None, None);
    while parser.tokens.peek().is_some() {
        let name = parser.next("a statement")?;
        if !["nTeams", "dist", "opponents"].contains(&name) {
            return Err(parser.unexpected(name, "nTeams, dist or opponents"));
        }
        let line = parser.line;
        parser.expect("=")?;
        let repeated = match name {
            "nTeams" => teams.replace((parser.number()?, line)).is_some(),
            "dist" => distances.replace((parser.rows()?, line)).is_some(),
            _ => opponents.replace((parser.rows()?, line)).is_some(),
        };
        if repeated {
            return Err(Error::invalid(format!("{name} is given twice")).at_line(line));
        }
        while parser.tokens.next_if(|&(token, _)| token == ";").is_some() {}
    }
    let missing = |name| Error::new(ErrorKind::Syntax, format!("an umpire instance needs {name}"));
    let teams = team_count(teams.ok_or_else(|| missing("nTeams"))?)?;
    let distances = table("dist", distances.ok_or_else(|| missing("dist"))?, teams, teams)?;
    let opponents = opponents.ok_or_else(|| missing("opponents"))?;
    let opponents = table("opponents", opponents, 2 * teams - 2, teams)?;
    for row in &distances {
        if let Some(bad) = row.numbers.iter().find(|km| !(0..=MAX_DISTANCE).contains(km)) {
            let message = format!("the distance {bad} is not from 0 to {MAX_DISTANCE}");
            return Err(Error::invalid(message).at_line(row.line));
        }
    }
    let games = opponents.iter().map(round).collect::<Result<_, _>>()?;
    Ok((Matrix::from_fn(teams, teams, |from, to| distances[from].numbers[to]), games))
}

fn team_count((teams, line): (i64, usize)) -> Result<usize, Error> {
    let error = match usize::try_from(teams) {
        Ok(teams) if teams > MAX_TEAMS => {
            Error::new(ErrorKind::Limit, format!("nTeams is {teams}, and the limit is {MAX_TEAMS}"))
        }
        Ok(teams) if teams > 0 && teams % 2 == 0 => return Ok(teams),
        _ => Error::invalid(format!("nTeams is {teams}; it must be even, and at least 2")),
    };
    Err(error.at_line(line))
}

fn table(
    name: &str,
    (rows, line): (Vec<Row>, usize),
    height: usize,
    width: usize,
) -> Result<Vec<Row>, Error> {
    let (message, line) = match rows.iter().find(|row| row.numbers.len() != width) {
        Some(row) => {
            (format!("this row of {name} has {} numbers, not {width}", row.numbers.len()), row.line)
        }
        None if rows.len() == height => return Ok(rows),
        None => (format!("{name} has {} rows; {width} teams need {height}", rows.len()), line),
    };
    Err(Error::invalid(message).at_line(line))
}

fn round(row: &Row) -> Result<Vec<Pair>, Error> {
    let mut games = Vec::new();
    for (team, &entry) in row.numbers.iter().enumerate() {
        let number = team as i64 + 1;
        let other = (entry.unsigned_abs() as usize).wrapping_sub(1);
        let message = match row.numbers.get(other) {
            Some(&reply) if other != team && reply == -entry.signum() * number => {
                games.extend((entry > 0).then_some((team, other)));
                continue;
            }
            Some(reply) if other != team => {
                format!("team {number} has opponent {entry}, but team {} has {reply}", other + 1)
            }
            _ => format!("team {number} has opponent {entry}, which is no other team"),
        };
        return Err(Error::invalid(message).at_line(row.line));
    }
    Ok(games)
}

/// Commas count as spaces; comments are `/* ... */`, and `//` or `#` to the end of the line.
fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    let is_space = |c: char| c.is_whitespace() || c == ',';
    let is_mark = |c: char| "[]=;".contains(c);
    let mut line = 1;
    std::iter::from_fn(move || {
        loop {
            let first = rest.chars().next()?;
            let block_comment = rest.strip_prefix("/*").and_then(|inside| inside.find("*/"));
            let (length, skipped) = if let Some(inside) = block_comment {
                (inside + 4, true)
            } else if rest.starts_with("//") || first == '#' {
                (rest.find(['\n', '\r']).unwrap_or(rest.len()), true)
            } else if is_space(first) || is_mark(first) {
                (first.len_utf8(), is_space(first))
            } else if rest.starts_with("/*") {
                (rest.len(), false)
            } else {
                let ends =
                    |&(at, c): &(usize, char)| is_space(c) || is_mark(c) || c == '/' && at > 0;
                (rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at), false)
            };
            let token;
            (token, rest) = rest.split_at(length);
            if !skipped {
                return Some((token, line));
            }
            line += token.matches('\n').count();
        }
    })
}

struct Parser<T: Iterator> {
    tokens: Peekable<T>,
    line: usize,
}

impl<'a, T: Iterator<Item = Token<'a>>> Parser<T> {
    fn next(&mut self, wanted: &str) -> Result<&'a str, Error> {
        let ended = || Error::new(ErrorKind::Syntax, format!("the file ends; expected {wanted}"));
        let (token, line) = self.tokens.next().ok_or_else(|| ended().at_line(self.line))?;
        self.line = line;
        Ok(token)
    }

    fn unexpected(&self, token: &str, wanted: &str) -> Error {
        let message = match token.starts_with("/*") {
            true => "this comment is never closed".to_owned(),
            false => format!("expected {wanted}, and found \"{token:.20}\""),
        };
        Error::new(ErrorKind::Syntax, message).at_line(self.line)
    }

    fn expect(&mut self, mark: &str) -> Result<(), Error> {
        let token = self.next(mark)?;
        if token == mark { Ok(()) } else { Err(self.unexpected(token, mark)) }
    }

    fn number(&mut self) -> Result<i64, Error> {
        let token = self.next("a whole number")?;
        token.parse().map_err(|_| self.unexpected(token, "a whole number"))
    }

    /// The items up to the bracket that closes the next one.
    fn list<I>(&mut self, item: fn(&mut Self) -> Result<I, Error>) -> Result<Vec<I>, Error> {
        self.expect("[")?;
        let mut items = Vec::new();
        while self.tokens.next_if(|&(token, _)| token == "]").is_none() {
            items.push(item(self)?);
            if items.len() > 2 * MAX_TEAMS {
                let message = format!("this list is too long for the limit of {MAX_TEAMS} teams");
                return Err(Error::new(ErrorKind::Limit, message).at_line(self.line));
            }
        }
        Ok(items)
    }

    fn rows(&mut self) -> Result<Vec<Row>, Error> {
        self.list(|parser| Ok(Row { numbers: parser.list(Self::number)?, line: parser.line }))
    }
}
