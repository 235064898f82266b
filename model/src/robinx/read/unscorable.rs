//! What has a plain meaning, which Matchday counts, but makes the validator abort or misbehave.

use crate::robinx::rule::Class;
use crate::robinx::{Instance, Objective};

/// The line of each such part, and words for it.
pub(super) fn parts(instance: &Instance, objective_line: usize) -> Vec<(usize, &'static str)> {
    let mut games_of = vec![0; instance.teams.len()];
    for league in &instance.leagues {
        league
            .teams
            .iter()
            .for_each(|&team| games_of[team] = league.legs * (league.teams.len() - 1));
    }
    for game in &instance.additional_games {
        games_of[game.teams.0] += 1;
        games_of[game.teams.1] += 1;
    }
    let of_rule = |class: &Class| match class {
        Class::Windows { length, .. } if *length > instance.slots => {
            Some("<CA3> with a window longer than the season")
        }
        Class::Windows { games, length, of_games: true, .. }
            if games.teams.ones().any(|team| games_of[team] < *length) =>
        {
            Some("<CA3> with a window of more games than a team plays")
        }
        Class::Balance { teams, .. } if !teams.is_full() => {
            Some("<FA2> with only some of the teams")
        }
        Class::Separation { teams, .. } | Class::SameOpponents { teams, .. }
            if teams.is_clear() =>
        {
            Some("<SE1> or <SE2> without teams")
        }
        _ => None,
    };
    let rules = instance.rules.iter().filter_map(|rule| Some((rule.line, of_rule(&rule.class)?)));
    carry_over(instance).map(|what| (objective_line, what)).into_iter().chain(rules).collect()
}

/// The validator's table of effects is as large as one league, and indexed by team id.
fn carry_over(instance: &Instance) -> Option<&'static str> {
    if instance.objective != Objective::CarryOver {
        None
    } else if instance.leagues.len() > 1 {
        Some("the objective CO with several leagues")
    } else {
        let has_gap = (0..).zip(&instance.teams).any(|(position, team)| team.id != position);
        has_gap.then_some("the objective CO unless team ids run from 0 without gaps")
    }
}
