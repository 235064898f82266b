//! Whether a league uses the clock. One that does not keeps the meaning that it had without it.

use crate::league::{LeagueBuilder, Objective, Per, RuleKind};

/// Whether it has any key that counts by a match's own time or place, or by the places in a crew.
pub(super) fn uses_clock(written: &LeagueBuilder) -> bool {
    let (season, dates) = (written.season.as_ref(), written.dates.as_ref());
    let list = dates.and_then(|dates| dates.list.as_deref()).unwrap_or_default();
    let waiting = [Objective::TeamWaiting, Objective::RefereeWaiting];
    !written.slots.is_empty()
        || !written.available.is_empty()
        || written.teams.iter().any(|team| team.day.is_some() || team.kick_off.is_some())
        || written.referees.iter().any(|referee| referee.plays_for.is_some())
        || written.fixture.iter().any(|decided| decided.court.is_some())
        || season.is_some_and(|season| season.duties_per_round.is_some_and(|most| most > 1))
        || dates.is_some_and(|dates| dates.times.is_some())
        || list.iter().any(|day| day.contains(':'))
        || waiting.iter().any(|objective| written.objective.contains_key(objective))
        || written.unavailable.iter().any(|entry| {
            entry.weekdays.is_some()
                || entry.times.is_some()
                || entry.before.is_some()
                || entry.after.is_some()
        })
        || written.rules.iter().any(|rule| {
            use RuleKind::{Games, OneGround, Partners, Rest, RoundsOff, TravelTime, Waits};
            matches!(rule.kind, Partners | RoundsOff | Rest | Waits | TravelTime | OneGround)
                || (rule.kind == Games && rule.each_ground == Some(true))
                || [&rule.times, &rule.courts, &rule.grounds].iter().any(|key| key.is_some())
                || [rule.each_time, rule.each_court].contains(&Some(true))
                || rule.per == Some(Per::Day)
                || rule.role.is_some()
        })
}
