//! Scores a schedule from the rules as they are written. It shares no code with the search.

mod breach;
mod clashes;
mod counts;
mod mishaps;
mod objective;
mod open;
mod people;
mod readings;
mod referee_rules;
mod rules;
mod structure;
mod team_rules;
mod violations;

use std::collections::BTreeMap;

use super::League;
use super::numbering::Played;
use super::requirement::{Cell, Requirement};
use crate::schedule::{Cost, CostPart, Schedule, Score, Standing};
use crate::{Error, ErrorKind};
pub(crate) use breach::Finding;
use mishaps::Excuses;
use violations::Violations;

/// The rest are counted, but not described.
const BREACHES_LISTED_IN_ALL: usize = 100_000;

/// A schedule, with each list of its matches in the order in which they are played.
struct Scorer<'a> {
    league: &'a League,
    matches: Vec<&'a Played<'a>>,
    team_matches: Vec<Vec<&'a Played<'a>>>,
    referee_matches: Vec<Vec<&'a Played<'a>>>,
    /// By ground, those that have a day.
    staged: BTreeMap<usize, Vec<&'a Played<'a>>>,
    /// Sorted by cell instead.
    by_cell: Vec<&'a Played<'a>>,
    /// By division, the role of each place in a crew.
    roles: Vec<Vec<usize>>,
}

impl League {
    /// Scores a schedule, however badly it breaks the rules. It is an error only if it names a
    /// team, referee or round that the league does not have.
    pub fn score(&self, schedule: &Schedule) -> Result<Score, Error> {
        let schedule = &*self.in_present_rounds(schedule);
        let matches = self.numbered(schedule)?;
        let league = self.with_cancellations(&schedule.matches);
        let scorer = Scorer::new(&league, &matches);
        let (rules, _) = scorer.standings(schedule)?;
        let (mut teams, referees) = (scorer.team_loads(), scorer.referee_loads());
        let mut parts = scorer.objective(&teams, &referees)?;
        if rules.iter().any(|rule| rule.penalty.is_some()) {
            let cost = exactly(rules.iter().map(|rule| i128::from(rule.cost.0)).sum())?;
            parts.push(CostPart { name: "penalties".into(), amount: cost, cost });
        }
        let hard = || rules.iter().filter(|rule| rule.penalty.is_none());
        let excused = hard().map(|rule| rule.excused).sum();
        let violations = hard().map(|rule| rule.units - rule.excused).sum();
        let objective = exactly(parts.iter().map(|part| i128::from(part.cost.0)).sum())?;
        teams.truncate(self.known_teams);
        let (teams, open) = (scorer.by_name(teams), scorer.open());
        let warnings = [schedule.unread.clone(), scorer.warnings()].concat();
        Ok(Score { violations, excused, objective, parts, rules, teams, referees, open, warnings })
    }

    /// Each breach of a hard rule, with how much of it is excused and why.
    pub(crate) fn findings(&self, schedule: &Schedule) -> Result<Vec<Finding>, Error> {
        let schedule = &*self.in_present_rounds(schedule);
        self.with_cancellations(&schedule.matches)
            .findings_among(&self.numbered(schedule)?, schedule)
    }

    pub(crate) fn findings_among(
        &self,
        matches: &[Played<'_>],
        schedule: &Schedule,
    ) -> Result<Vec<Finding>, Error> {
        Ok(Scorer::new(self, matches).standings(schedule)?.1)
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
        let mut by_cell: Vec<&Played<'_>> = matches.iter().collect();
        by_cell.sort_by_key(|played| played.cell);
        let mut matches = by_cell.clone();
        matches.sort_by_cached_key(|played| league.order(&played.booking));
        let mut team_matches = vec![Vec::new(); league.teams.len()];
        let mut referee_matches = vec![Vec::new(); league.referees.len()];
        let mut staged: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for &played in &matches {
            team_matches[played.cell.home].push(played);
            team_matches[played.cell.away].push(played);
            played.crew.iter().for_each(|&referee| referee_matches[referee].push(played));
            if played.booking.is_arranged() {
                staged.entry(played.booking.ground).or_default().push(played);
            }
        }
        let roles = (0..league.divisions.len()).map(|number| league.roles_in(number)).collect();
        Self { league, matches, team_matches, referee_matches, staged, by_cell, roles }
    }

    fn standings(&self, schedule: &Schedule) -> Result<(Vec<Standing>, Vec<Finding>), Error> {
        let mut excuses = Excuses::new(self, schedule);
        let (mut standings, mut findings) = (Vec::new(), Vec::new());
        let (mut room, mut next) = (BREACHES_LISTED_IN_ALL, 0);
        let same_standing =
            |a: &Requirement, b: &Requirement| a.origin == b.origin && a.is_decided();
        for group in self.league.requirements.chunk_by(same_standing) {
            let mut violations =
                Violations::new(self.league, Some((&mut excuses, &mut findings)), room);
            for requirement in group {
                violations.begin(next, requirement);
                self.check(&requirement.rule, &mut violations);
                next += 1;
            }
            let standing = violations.standing_of(&group[0])?;
            room -= standing.breaches.len();
            standings.push(standing);
        }
        for (name, check) in self.structure() {
            let mut violations =
                Violations::new(self.league, Some((&mut excuses, &mut findings)), usize::MAX);
            check(self, &mut violations);
            let standing = violations.standing(&name, "season");
            standings.extend(self.is_worth_listing(&standing).then_some(standing));
        }
        Ok((standings, findings))
    }

    fn team(&self, team: usize) -> &str {
        &self.league.teams[team].name
    }

    fn referee(&self, referee: usize) -> &str {
        &self.league.referees[referee].name
    }

    fn find(&self, cell: Cell) -> Option<&'a Played<'a>> {
        self.by_cell
            .binary_search_by_key(&cell, |played| played.cell)
            .ok()
            .map(|at| self.by_cell[at])
    }

    /// The team's games that are at the same venue as its game before.
    fn breaks(&self, team: usize) -> impl Iterator<Item = &'a Played<'a>> {
        let is_break =
            move |two: &&[&Played<'_>]| (two[0].cell.home == team) == (two[1].cell.home == team);
        self.team_matches[team].windows(2).filter(is_break).map(|two| two[1])
    }
}
