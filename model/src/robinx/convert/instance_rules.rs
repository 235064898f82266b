//! Writes RobinX constraints as league rules with the same violations.

use crate::league::{Per, Rounds, Rule, RuleKind, Venue};
use crate::limits;
use crate::robinx::Instance;
use crate::robinx::rule::{self, Bounds, Class, Games, Set, Side, list};
use matchday_search::problem::Pair;

/// The rules, or words that follow the name of a class that has none.
type Rules = Result<Vec<Rule>, &'static str>;

const NO_EQUAL: &str = "has no equal among a league's rules";

impl Instance {
    pub(super) fn rules_for(&self, rule: &rule::Rule, without_byes: bool) -> Rules {
        if matches!(rule.class, Class::Unscheduled) {
            return Err("makes games optional, and a league plays them all");
        } else if rule.penalty == 0 {
            return Ok(Vec::new());
        }
        let rules = self.equivalents(&rule.class, rule.hard, without_byes)?;
        if !rules.is_empty() && !(0..=limits::AMOUNT as i64).contains(&rule.penalty) {
            return Err("has a penalty that is negative, or too large for a league");
        }
        let finish = |bare: Rule| {
            let named = bare.name(format!("{} of line {}", rule.tag, rule.line));
            if rule.hard { named } else { named.penalty(rule.penalty as f64) }
        };
        Ok(rules.into_iter().map(finish).collect())
    }

    fn equivalents(&self, class: &Class, hard: bool, without_byes: bool) -> Rules {
        match class {
            Class::Unscheduled | Class::Unscored => Ok(Vec::new()),
            Class::TeamGames { games, slots, each_opponent: false, bounds } => {
                self.count(self.games_rule(games), slots, *bounds)
            }
            Class::TeamGames { games, slots, each_opponent: true, bounds } => {
                let against = |opponent: usize| {
                    let teams = self.set(games.teams.ones().filter(|&team| team != opponent));
                    let games = Games { teams, opponents: self.set([opponent]), side: games.side };
                    self.count(self.games_rule(&games), slots, *bounds)
                };
                concat(games.opponents.ones().map(against))
            }
            Class::Windows { length, .. } if *length > self.slots => Ok(Vec::new()),
            Class::Windows { games, length, of_games, bounds } => {
                let is_run = games.opponents.is_full() && games.side != Side::Either;
                if *of_games && is_run && bounds.min <= 0 && bounds.max + 1 == *length as i64 {
                    let rule = self.about(RuleKind::MaxRun, &games.teams).venue(venue(games.side));
                    return Ok(vec![rule.max(length - 1)]);
                } else if *of_games && !without_byes {
                    return Err("counts over games, and a league's windows are of rounds");
                }
                self.count(
                    self.games_rule(games).window(*length),
                    &(0..self.slots).collect(),
                    *bounds,
                )
            }
            Class::GroupGames { slots, each_slot: true, .. } if slots.is_clear() => Ok(Vec::new()),
            Class::GroupGames { games, slots, each_slot, bounds } => {
                let per = each_slot.then_some(Per::Round);
                let rules = self.group_games(games, *bounds, hard)?.into_iter();
                concat(rules.map(|rule| self.count(Rule { per, ..rule }, slots, *bounds)))
            }
            Class::Meetings { meetings, slots, bounds } => {
                let rules = self.meetings(meetings, *bounds)?.into_iter();
                concat(rules.map(|rule| self.count(rule, slots, *bounds)))
            }
            Class::Breaks { side: Side::Home | Side::Away, .. } => {
                Err("tells home breaks from away breaks, and a league does not")
            }
            Class::Breaks { teams, slots, each_team, bounds, .. } => {
                if !each_team && teams.count_ones(..) != 1 && bounds.max != 0 {
                    return Err("limits the breaks of several teams together, and a league cannot");
                }
                self.count(self.about(RuleKind::Breaks, teams), slots, *bounds)
            }
            Class::Balance { teams, slots, side, max } => {
                let in_one_league = self.leagues.len() == 1;
                let is_home = *side == Side::Home || (*side == Side::Away && without_byes);
                if !in_one_league || !is_home {
                    return Err("can only be kept for the home games of a single league");
                }
                self.count(
                    self.about(RuleKind::HomeBalance, teams),
                    slots,
                    Bounds { min: (*max).min(0), max: *max },
                )
            }
            Class::Separation { teams, min } => {
                let rule = |min| self.about(RuleKind::Separation, teams).min(min);
                Ok(usize::try_from(*min)
                    .ok()
                    .filter(|&min| min > 0)
                    .map(rule)
                    .into_iter()
                    .collect())
            }
            _ => Err(NO_EQUAL),
        }
    }

    fn group_games(&self, games: &Games, bounds: Bounds, hard: bool) -> Rules {
        let Games { teams, opponents, side } = games;
        let both =
            || vec![self.matches_rule(teams, opponents), self.matches_rule(opponents, teams)];
        let swapped = || Games { teams: opponents.clone(), opponents: teams.clone(), side: *side };
        Ok(match side {
            Side::Home => vec![self.matches_rule(teams, opponents)],
            Side::Away => vec![self.matches_rule(opponents, teams)],
            Side::Either if teams == opponents => vec![self.matches_rule(teams, teams)],
            Side::Either if teams.count_ones(..) == 1 => vec![self.games_rule(games)],
            Side::Either if opponents.count_ones(..) == 1 => vec![self.games_rule(&swapped())],
            Side::Either if bans(bounds) && (hard || teams.is_disjoint(opponents)) => both(),
            Side::Either => return Err("counts two groups' games at either venue together"),
        })
    }

    fn meetings(&self, meetings: &[Pair], bounds: Bounds) -> Rules {
        let meetings: Vec<Pair> = meetings.iter().copied().filter(|(a, b)| a != b).collect();
        let sides = |pairs: &[Pair]| {
            (self.set(pairs.iter().map(|pair| pair.0)), self.set(pairs.iter().map(|pair| pair.1)))
        };
        let (hosts, guests) = sides(&meetings);
        let all = hosts.count_ones(..) * guests.count_ones(..) - hosts.intersection_count(&guests);
        let groups = match all == meetings.len() {
            true => vec![&meetings[..]],
            false if bans(bounds) => meetings.chunk_by(|a, b| a.0 == b.0).collect(),
            false => return Err("lists games that are not all those of some hosts and visitors"),
        };
        let rule = |(hosts, guests): (Set, Set)| self.matches_rule(&hosts, &guests);
        Ok(groups.into_iter().map(sides).map(rule).collect())
    }

    /// Gives a rule its rounds and limits; none is left if it selects nothing and needs nothing.
    fn count(&self, rule: Rule, slots: &Set, Bounds { min, max }: Bounds) -> Rules {
        let lists = [&rule.teams, &rule.against, &rule.home, &rule.away];
        let is_empty = |names: &&Option<Vec<String>>| names.as_ref().is_some_and(Vec::is_empty);
        let counts_nothing = slots.is_clear() || lists.iter().any(is_empty);
        if is_empty(&&rule.teams) && min <= max && max >= 0
            || counts_nothing && min <= 0 && max >= 0
        {
            return Ok(Vec::new());
        } else if counts_nothing || max < min.max(0) || min > limits::AMOUNT as i64 {
            return Err("has limits that no schedule meets");
        }
        let run = |run: &[usize]| match run {
            [first, .., last] => Rounds::from(first + 1..=last + 1),
            _ => Rounds::from(run[0] + 1),
        };
        let rounds = list(slots).chunk_by(|a, b| a + 1 == *b).map(run).collect();
        Ok(vec![Rule {
            rounds: (slots.count_ones(..) < self.slots).then_some(rounds),
            min: (min > 0).then_some(min as usize),
            max: Some((max as usize).min(limits::AMOUNT)),
            ..rule
        }])
    }

    fn set(&self, teams: impl IntoIterator<Item = usize>) -> Set {
        let mut set = Set::with_capacity(self.teams.len());
        set.extend(teams);
        set
    }

    /// A selector, which is left out for everyone.
    fn names(&self, teams: &Set) -> Option<Vec<String>> {
        (!teams.is_full()).then(|| teams.ones().map(|team| self.teams[team].name.clone()).collect())
    }

    fn about(&self, kind: RuleKind, teams: &Set) -> Rule {
        Rule { teams: self.names(teams), ..Rule::new(kind) }
    }

    fn games_rule(&self, games: &Games) -> Rule {
        let venue = (games.side != Side::Either).then(|| venue(games.side));
        Rule {
            against: self.names(&games.opponents),
            venue,
            ..self.about(RuleKind::Games, &games.teams)
        }
    }

    fn matches_rule(&self, hosts: &Set, guests: &Set) -> Rule {
        Rule { home: self.names(hosts), away: self.names(guests), ..Rule::new(RuleKind::Matches) }
    }
}

/// A ban can be split into parts, whose violations add up.
fn bans(bounds: Bounds) -> bool {
    bounds.min <= 0 && bounds.max == 0
}

fn concat(parts: impl Iterator<Item = Rules>) -> Rules {
    Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
}

fn venue(side: Side) -> Venue {
    match side {
        Side::Home => Venue::Home,
        Side::Away => Venue::Away,
        Side::Either => Venue::Any,
    }
}
