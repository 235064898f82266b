//! Solution files, and schedules by name and by position.

use std::path::Path;

use super::Instance;
use crate::schedule::{Match, Schedule};
use crate::text::decode;
use crate::world::{World, parse_file};
use crate::{Error, ErrorKind};
use matchday_search::problem::{Placed, Solution};

/// A line's number, and the whole numbers on it.
type Line = (usize, Vec<usize>);

impl Instance {
    /// Reads a solution file in either of the benchmark's forms, in any usual encoding.
    pub fn read_solution_in(&self, world: &dyn World, path: &Path) -> Result<Schedule, Error> {
        let schedule = parse_file(world, path, |bytes| self.parse_solution(&decode(bytes)?))?;
        Ok(Schedule { file: Some(path.to_owned()), ..schedule })
    }

    /// Reads a solution: one line with each game's umpire, or for each umpire a line of hosts.
    pub fn parse_solution(&self, text: &str) -> Result<Schedule, Error> {
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let empty = || Error::new(ErrorKind::Syntax, "the solution file is empty");
        let (number, first) = lines.next().ok_or_else(empty)?;
        let (has_commas, first) = (first.contains(','), numbers((number, first))?);
        let mut matches = self.fixture();
        // With a single umpire the two forms are of one length, and only commas tell them apart.
        let tour_sized = first.1.len() == self.rounds();
        if first.1.len() > self.rounds() || (has_commas && (!tour_sized || self.umpires.len() == 1))
        {
            self.assign_by_game(&mut matches, &first)?;
        } else {
            let tours = [Ok(first)].into_iter().chain(lines.map(numbers));
            self.assign_by_umpire(&mut matches, &tours.collect::<Result<Vec<_>, _>>()?)?;
        }
        Ok(self.schedule_of(&Solution { matches }))
    }

    fn assign_by_game(&self, matches: &mut [Placed], (line, umpires): &Line) -> Result<(), Error> {
        let fault = |message: String| Err(Error::invalid(message).at_line(*line));
        if umpires.len() != matches.len() {
            let (given, games) = (umpires.len(), matches.len());
            return fault(format!("there are {given} numbers for the instance's {games} games"));
        }
        for (game, &umpire) in matches.iter_mut().zip(umpires) {
            if !(1..=self.umpires.len()).contains(&umpire) {
                return fault(format!("umpire {umpire} is not one of 1 to {}", self.umpires.len()));
            }
            game.crew.push(umpire - 1);
        }
        Ok(())
    }

    fn assign_by_umpire(&self, matches: &mut [Placed], tours: &[Line]) -> Result<(), Error> {
        let (umpires, rounds) = (self.umpires.len(), self.rounds());
        if tours.len() != umpires {
            let message = format!("there are {} lines for {umpires} umpires", tours.len());
            return Err(Error::invalid(message));
        }
        for (umpire, (line, hosts)) in tours.iter().enumerate() {
            let fault = |message: String| Error::invalid(message).at_line(*line);
            if hosts.len() != rounds {
                return Err(fault(format!(
                    "there are {} numbers for {rounds} rounds",
                    hosts.len()
                )));
            }
            for (round, (games, &host)) in (1..).zip(matches.chunks_mut(umpires).zip(hosts)) {
                let game = games.iter_mut().find(|game| game.home + 1 == host);
                let away = || fault(format!("team {host} is not at home in round {round}"));
                game.ok_or_else(away)?.crew.push(umpire);
            }
        }
        Ok(())
    }

    /// The benchmark's one-line form. It needs exactly one umpire for each of the instance's games.
    pub fn write_solution(&self, schedule: &Schedule) -> Result<String, Error> {
        let umpire = |game: &Placed| match game.crew[..] {
            [umpire] => Ok((umpire + 1).to_string()),
            _ => Err(Error::invalid(format!("{} needs exactly one umpire", self.describe(game)))),
        };
        let umpires: Result<Vec<_>, _> =
            self.solution_of(schedule)?.matches.iter().map(umpire).collect();
        Ok(umpires?.join(",") + "\n")
    }

    /// Every game, in order of round and host, without umpires.
    fn fixture(&self) -> Vec<Placed> {
        let rounds = self.games.iter().enumerate();
        let games = rounds.flat_map(|(round, games)| games.iter().map(move |&game| (round, game)));
        games.map(|(round, (home, away))| Placed::new(round, (home, away))).collect()
    }

    pub(super) fn describe(&self, game: &Placed) -> String {
        format!("{} v {} in round {}", self.teams[game.home], self.teams[game.away], game.round + 1)
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        let mut matches = solution.matches.clone();
        matches.sort_unstable();
        Schedule::new(matches.iter().map(|game| {
            Match::new(game.round + 1, &self.teams[game.home], &self.teams[game.away])
                .with_referees(game.crew.iter().map(|&umpire| &self.umpires[umpire]))
        }))
    }

    /// Every game of the instance, in order of round and host, with the umpires given to it.
    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        let mut matches = self.fixture();
        for played in schedule.matches() {
            let fault = |message: String| schedule.locate(played, Error::invalid(message));
            let (round, home, away) = (played.round(), played.home(), played.away());
            let games = matches.chunks_mut(self.umpires.len()).nth(round.wrapping_sub(1));
            let mut games = games.into_iter().flatten();
            let game = games.find(|g| self.teams[g.home] == home && self.teams[g.away] == away);
            let unknown = || fault(format!("the instance has no {home} v {away} in round {round}"));
            let game = game.ok_or_else(unknown)?;
            for name in played.referees() {
                let umpire = self.umpires.iter().position(|umpire| umpire == name);
                let unknown = || fault(format!("the instance has no umpire \"{name}\""));
                game.crew.push(umpire.ok_or_else(unknown)?);
            }
        }
        Ok(Solution { matches })
    }
}

fn numbers((line, text): (usize, &str)) -> Result<Line, Error> {
    let words = text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    let number = |word: &str| {
        let message = || format!("expected a whole number, and found \"{word:.20}\"");
        word.parse().map_err(|_| Error::new(ErrorKind::Syntax, message()).at_line(line))
    };
    Ok((line, words.filter(|word| !word.is_empty()).map(number).collect::<Result<_, _>>()?))
}
