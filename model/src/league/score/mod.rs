//! Scores a schedule from the rules as they are written. It shares no code with the search.

mod clashes;
mod mishaps;
mod objective;
mod referee_rules;
mod structure;
mod team_rules;
mod timed_rules;

use std::collections::BTreeMap;

use super::League;
use super::numbering::Played;
use super::requirement::{Cell, Range, Requirement, Spans};
use crate::schedule::{Breach, Cost, CostPart, Schedule, Score, Standing};
use crate::text::words;
use crate::{Error, ErrorKind};

/// The rest are counted, but not described.
const BREACHES_LISTED: usize = 1000;
const BREACHES_LISTED_IN_ALL: usize = 100_000;

/// A schedule with each team's games and each referee's duties in order of round.
struct Scorer<'a> {
    league: &'a League,
    /// Sorted by cell.
    matches: Vec<&'a Played<'a>>,
    games: Vec<Vec<Cell>>,
    duties: Vec<Vec<Cell>>,
    /// The same two, whole.
    team_matches: Vec<Vec<&'a Played<'a>>>,
    referee_matches: Vec<Vec<&'a Played<'a>>>,
    /// By the ground that they count against.
    staged: BTreeMap<usize, Vec<&'a Played<'a>>>,
    /// By division, the role of each place in a crew.
    roles: Vec<Vec<usize>>,
}

/// The breaches of one rule.
struct Violations<'a> {
    league: &'a League,
    units: u64,
    breaches: Vec<Breach>,
    room: usize,
}

/// Who and when a breach is about.
#[derive(Clone, Copy, Default)]
struct About<'a> {
    teams: &'a [usize],
    referees: &'a [usize],
    rounds: &'a [usize],
}

impl League {
    /// Scores a schedule, however badly it breaks the rules. It is an error only if it names a
    /// team, referee or round that the league does not have.
    pub fn score(&self, schedule: &Schedule) -> Result<Score, Error> {
        let matches = self.numbered(schedule)?;
        let scorer = Scorer::new(self, &matches);
        let mut room = BREACHES_LISTED_IN_ALL;
        let (mut rules, mut warnings) = (Vec::new(), schedule.unread.clone());
        let mut excuses = schedule.excused;
        let same_standing =
            |a: &Requirement, b: &Requirement| a.origin == b.origin && a.is_decided();
        for group in self.requirements.chunk_by(same_standing) {
            let mut violations = Violations::new(self, room);
            group.iter().for_each(|requirement| scorer.check(&requirement.rule, &mut violations));
            room -= violations.breaches.len();
            warnings.extend(violations.excuse(&group[0], &mut excuses));
            rules.push(violations.standing_of(&group[0])?);
        }
        rules.extend(scorer.structure());
        let (mut teams, referees) = (scorer.team_loads(), scorer.referee_loads());
        let mut parts = scorer.objective(&teams, &referees)?;
        if rules.iter().any(|rule| rule.penalty.is_some()) {
            let cost = exactly(rules.iter().map(|rule| i128::from(rule.cost.0)).sum())?;
            parts.push(CostPart { name: "penalties".into(), amount: cost, cost });
        }
        let violations =
            rules.iter().filter(|rule| rule.penalty.is_none()).map(|rule| rule.units).sum();
        let objective = exactly(parts.iter().map(|part| i128::from(part.cost.0)).sum())?;
        teams.truncate(self.known_teams);
        let teams = scorer.by_name(teams);
        warnings.extend(scorer.warnings());
        let excused = schedule.excused - excuses;
        Ok(Score {
            violations,
            excused,
            objective,
            parts,
            rules,
            teams,
            referees,
            warnings,
            open: Vec::new(),
        })
    }
}

fn exactly(milli: i128) -> Result<Cost, Error> {
    let too_large = || Error::new(ErrorKind::Limit, "the cost is too large to count exactly");
    i64::try_from(milli)
        .map(Cost)
        .map_err(|_| too_large().with_help("use smaller weights and penalties"))
}

impl<'a> Scorer<'a> {
    fn new(league: &'a League, matches: &'a [Played<'a>]) -> Self {
        let mut matches: Vec<&Played<'_>> = matches.iter().collect();
        matches.sort_by_key(|played| played.cell);
        let mut team_matches = vec![Vec::new(); league.teams.len()];
        let mut referee_matches = vec![Vec::new(); league.referees.len()];
        let mut staged: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for &played in &matches {
            team_matches[played.cell.home].push(played);
            team_matches[played.cell.away].push(played);
            played.crew.iter().for_each(|&referee| referee_matches[referee].push(played));
            staged.entry(played.booking.counted.1).or_default().push(played);
        }
        let cells = |matches: &Vec<&Played<'_>>| matches.iter().map(|played| played.cell).collect();
        let (games, duties) =
            (team_matches.iter().map(cells).collect(), referee_matches.iter().map(cells).collect());
        let roles = (0..league.divisions.len()).map(|number| league.roles_in(number)).collect();
        Self { league, matches, games, duties, team_matches, referee_matches, staged, roles }
    }

    fn team(&self, team: usize) -> &str {
        &self.league.teams[team].name
    }

    fn referee(&self, referee: usize) -> &str {
        &self.league.referees[referee].name
    }

    fn find(&self, cell: Cell) -> Option<&'a Played<'a>> {
        self.matches
            .binary_search_by_key(&cell, |played| played.cell)
            .ok()
            .map(|at| self.matches[at])
    }

    /// The rounds of the team's games that are at the same venue as its game before.
    fn breaks(&self, team: usize) -> impl Iterator<Item = usize> {
        let is_break = move |two: &&[Cell]| (two[0].home == team) == (two[1].home == team);
        self.games[team].windows(2).filter(is_break).map(|two| two[1].round)
    }
}

impl<'a> Violations<'a> {
    fn new(league: &'a League, room: usize) -> Self {
        Self { league, units: 0, breaches: Vec::new(), room: room.min(BREACHES_LISTED) }
    }

    fn add(&mut self, units: usize, about: About<'_>, message: impl FnOnce() -> String) {
        self.units += units as u64;
        if units > 0 && self.breaches.len() < self.room {
            self.breaches.push(Breach {
                message: message(),
                units: units as u64,
                teams: self.league.team_list(about.teams),
                referees: self.league.referee_list(about.referees),
                rounds: about.rounds.iter().map(|round| round + 1).collect(),
                excuse: None,
            });
        }
    }

    /// 1 unit, about one match.
    fn add_match(
        &mut self,
        cell: Cell,
        referees: &[usize],
        message: impl FnOnce(String) -> String,
    ) {
        let (league, about) = (
            self.league,
            About { teams: &[cell.home, cell.away], referees, rounds: &[cell.round] },
        );
        self.add(1, about, || message(league.match_words(cell)));
    }

    /// Holds the number of `events`, which are rounds, to the range in each span.
    fn count(
        &mut self,
        events: impl Iterator<Item = usize>,
        (spans, range): (&Spans, Range),
        about: About<'_>,
        found: impl Fn(usize) -> String,
    ) {
        let mut events = events.peekable();
        if range.min == 0 && events.peek().is_none() {
            return;
        }
        let mut by_round = vec![0; self.league.rounds];
        events.for_each(|round| by_round[round] += 1);
        for span in spans.iter() {
            let count: usize = span.iter().map(|&round| by_round[round]).sum();
            let (units, limit) = range.breach(count);
            self.add(units, About { rounds: span, ..about }, || {
                format!("{} in {}; {limit}", found(count), words::rounds(span))
            });
        }
    }

    fn standing(self, name: &str, kind: &str) -> Standing {
        Standing {
            name: name.into(),
            kind: kind.into(),
            units: self.units,
            breaches: self.breaches,
            ..Standing::default()
        }
    }

    fn standing_of(self, requirement: &Requirement) -> Result<Standing, Error> {
        let name =
            if requirement.is_decided() { "Decided matches are kept" } else { &requirement.name };
        Ok(Standing {
            position: requirement.origin.position(),
            line: requirement.line.filter(|_| requirement.table.is_none()),
            cell: requirement.cell.clone(),
            penalty: requirement.penalty.map(Cost),
            cost: exactly(i128::from(requirement.penalty.unwrap_or(0)) * i128::from(self.units))?,
            ..self.standing(name, &requirement.origin.kind())
        })
    }
}
