//! Lowers each class of constraint.

use super::builder::{Builder, Target, unsupported_reward};
use crate::Error;
use crate::robinx::Instance;
use crate::robinx::rule::{Class, Games, Rule, Set, Side, list};
use matchday_search::problem::{Cells, ConstraintKind, Cost, Pair, Round, Spans, Team, Venue};

pub(super) fn lower(instance: &Instance, rule: &Rule, out: &mut Builder) -> Result<(), Error> {
    if rule.hard && rule.penalty < 0 && !matches!(rule.class, Class::Unscored) {
        return Err(unsupported_reward());
    }
    out.penalty = (!rule.hard).then_some(rule.penalty);
    let season = instance.slots as i128;
    match &rule.class {
        Class::Unscheduled | Class::Unscored => {}
        Class::TeamGames { games, slots, each_opponent, bounds } => {
            let (spans, target) = (one_span(slots, out)?, Target::sum(*bounds));
            for team in games.teams.ones() {
                let opponents: Vec<Team> = games.opponents.ones().filter(|&t| t != team).collect();
                if !each_opponent {
                    out.matches(pairs(out, &[team], &opponents, games.side), &spans, target)?;
                    continue;
                }
                for opponent in opponents {
                    out.matches(pairs(out, &[team], &[opponent], games.side), &spans, target)?;
                }
            }
        }
        Class::Windows { games, length, of_games, bounds } => {
            windows(games, *length, *of_games, Target::sum(*bounds), out)?;
        }
        Class::GroupGames { games, slots, each_slot, bounds } => {
            let each = || slots.ones().map(|slot| vec![slot]).collect();
            let spans = if *each_slot { each() } else { one_span(slots, out)? };
            out.matches(all_pairs(games, out), &spans, Target::larger(*bounds))?;
        }
        Class::Meetings { meetings, slots, bounds } => {
            let pairs = meetings.iter().copied().filter(|&pair| out.may_play(pair)).collect();
            let spans = one_span(slots, out)?;
            out.matches(pairs, &spans, Target::larger(*bounds))?;
        }
        Class::Conditional { when, then, required } => {
            let [when, then] = [when, then]
                .map(|(games, slots)| Cells { pairs: all_pairs(games, out), rounds: list(slots) });
            let possible = |cells: &Cells| !cells.pairs.is_empty() && !cells.rounds.is_empty();
            let breakable = possible(&when) && (*required || possible(&then));
            out.grow([&when, &then].iter().map(|c| c.pairs.len() + c.rounds.len()).sum())?;
            out.push(
                ConstraintKind::Implies { when, then, required: *required },
                breakable.into(),
            )?;
        }
        Class::Breaks { teams, slots, side, each_team, bounds } => {
            let each = || teams.ones().map(|team| vec![team]).collect();
            let groups: Vec<Vec<Team>> = if *each_team { each() } else { vec![list(teams)] };
            let (spans, target) = (one_span(slots, out)?, Target::sum(*bounds));
            for teams in groups {
                let most = teams.len() * slots.ones().filter(|&slot| slot > 0).count();
                let (spans, limits) = (spans.clone(), target.limits);
                out.unavoidable(target.floor + if most == 0 { limits.min as Cost } else { 0 })?;
                let worst = if most == 0 { 0 } else { target.worst(most) as i128 };
                out.grow(teams.len())?;
                out.push(
                    ConstraintKind::Breaks { teams, venue: venue(*side), spans, limits },
                    worst,
                )?;
            }
        }
        Class::BreakRuns { teams, slots, max } => {
            for team in teams.ones().filter(|_| !slots.is_clear()) {
                let (rounds, max) = (list(slots), (*max).max(0) as usize);
                out.grow(rounds.len())?;
                let worst = if max < out.games_of(team) { season } else { 0 };
                out.push(ConstraintKind::BreakRun { team, rounds, max }, worst)?;
            }
        }
        Class::Balance { teams, slots, side, max } => {
            for teams in two_of(teams) {
                out.unavoidable((-max).max(0))?;
                let (rounds, max) = (list(slots), (*max).max(0) as usize);
                let worst = rounds.last().map_or(0, |&last| (last + 1).saturating_sub(max));
                out.grow(rounds.len())?;
                out.push(
                    ConstraintKind::Balance { teams, venue: venue(*side), rounds, max },
                    worst as i128,
                )?;
            }
        }
        Class::Budget { slots, max } => {
            let costs = instance.costs.iter().map(|(&cell, &cost)| (cell, cost));
            let weights: Vec<_> = costs
                .filter(|&((pair, slot), cost)| cost != 0 && slots[slot] && out.may_play(pair))
                .collect();
            let most: Cost = weights.iter().map(|&(_, cost)| cost.max(0)).sum();
            out.grow(instance.costs.len())?;
            out.push(ConstraintKind::Budget { weights, max: *max }, (most - max).into())?;
        }
        Class::Separation { teams, min } => {
            for teams @ [a, b] in two_of(teams) {
                let gaps = (out.hostings((a, b)) + out.hostings((b, a))).saturating_sub(1);
                let min = (*min).max(0) as usize;
                out.push(ConstraintKind::Separation { teams, min }, gaps as i128 * min as i128)?;
            }
        }
        Class::SameOpponents { teams, slot_pairs } => {
            for &(r, s) in slot_pairs.iter().filter(|(r, s)| r != s) {
                for teams @ [a, b] in two_of(teams) {
                    let meet = out.may_play((a, b)) || out.may_play((b, a));
                    let rounds = [r.min(s), r.max(s)];
                    out.push(ConstraintKind::MeetInBoth { teams, rounds }, meet.into())?;
                }
            }
        }
    }
    Ok(())
}

fn windows(
    games: &Games,
    length: usize,
    of_games: bool,
    target: Target,
    out: &mut Builder,
) -> Result<(), Error> {
    let rounds = out.problem.rounds;
    let starts = (rounds + 1).saturating_sub(length);
    out.grow(starts * length)?;
    let spans: Spans = (0..starts).map(|start| (start..start + length).collect()).collect();
    let all_played = out.problem.skip_cost.is_none();
    for team in games.teams.ones() {
        let pairs = pairs(out, &[team], &list(&games.opponents), games.side);
        // Without byes, a team's games and its slots are the same thing.
        if !of_games || (all_played && out.games_of(team) == rounds) {
            out.matches(pairs, &spans, target)?;
            continue;
        }
        if target.floor > 0 && !all_played {
            return Err(Error::invalid(
                "<CA3> by games cannot be solved with optional games and limits that no count meets",
            ));
        }
        let windows = (out.games_of(team) + 1).saturating_sub(length);
        let most = length.min(pairs.iter().map(|&pair| out.hostings(pair)).sum());
        out.unavoidable(target.floor * windows as Cost)?;
        out.grow(pairs.len())?;
        let kind = ConstraintKind::GameWindows { team, pairs, length, limits: target.limits };
        out.push(kind, windows as i128 * target.worst(most) as i128)?;
    }
    Ok(())
}

fn pairs(out: &Builder, teams: &[Team], opponents: &[Team], side: Side) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (hosts, guests, other) in [(teams, opponents, Side::Away), (opponents, teams, Side::Home)] {
        if side != other {
            pairs.extend(out.pairs(hosts.iter().copied(), guests.iter().copied()));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn all_pairs(games: &Games, out: &Builder) -> Vec<Pair> {
    pairs(out, &list(&games.teams), &list(&games.opponents), games.side)
}

fn one_span(slots: &Set, out: &mut Builder) -> Result<Spans, Error> {
    let span: Vec<Round> = list(slots);
    out.grow(span.len())?;
    Ok([span].into())
}

fn two_of(teams: &Set) -> impl Iterator<Item = [Team; 2]> {
    teams.ones().flat_map(|a| teams.ones().filter(move |&b| b > a).map(move |b| [a, b]))
}

fn venue(side: Side) -> Venue {
    match side {
        Side::Home => Venue::Home,
        Side::Away => Venue::Away,
        Side::Either => Venue::Any,
    }
}
