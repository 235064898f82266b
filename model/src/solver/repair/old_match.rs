//! What has become of one match of the old schedule: it is played, postponed, void or to come.

use std::collections::BTreeSet;

use jiff::civil::Date;

use crate::league::League;
use crate::league::clock::{Booking, Call, Fields, Position, Reading, Source};
use crate::league::numbering::Played;
use crate::league::requirement::Cell;
use crate::schedule::{Match, Past, Repair};

pub(super) struct OldMatch {
    pub cell: Cell,
    pub written: Match,
    pub state: State,
    /// The booking that the clubs have.
    pub stated: Booking,
    /// The booking that it should keep, if it has one that it can.
    pub booking: Option<Booking>,
    pub crew: Vec<usize>,
    /// What a person has edited.
    pub edits: Fields,
    /// The last day that a postponed match has had and lost.
    pub lost: Option<Date>,
    /// Whether a team played it between its last round and its withdrawal.
    pub is_farewell: bool,
    /// Whether it breaks a rule as it stands, alone or with one other match.
    pub is_damaged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Played,
    Pinned,
    ToCome,
    /// It is still to be played, on another day than it was drawn for.
    Postponed,
    /// Its round is no longer in the season, so it has to move.
    Homeless,
    /// One of its teams has withdrawn.
    Void,
}

impl OldMatch {
    pub fn is_kept(&self) -> bool {
        matches!(self.state, State::Played | State::Pinned)
    }

    pub fn is_postponed(&self) -> bool {
        self.state == State::Postponed
    }

    /// The day that it has lost with its round, unless it has been postponed since. It may come before that.
    pub fn lost_with_its_round(&self, league: &League) -> Option<Date> {
        let is_alone = league.is_roundless(self.cell) && league.postponements(self.cell) == 0;
        self.lost.filter(|&day| is_alone && !league.is_called_off(self.cell.pair(), day))
    }

    /// Whether these are its referees, in any roles.
    pub fn has_crew(&self, crew: impl Iterator<Item = usize>) -> bool {
        BTreeSet::from_iter(crew) == BTreeSet::from_iter(self.crew.iter().copied())
    }
}

pub(super) fn carried_over(
    league: &League,
    repair: &Repair,
    played: &Played<'_>,
    past: Option<Past>,
) -> OldMatch {
    let Played { cell, booking: stated, reading, written, .. } = *played;
    let postponement = league.calendar.postponed.get(&cell);
    let is_lost = stated.day.is_some_and(|day| league.is_called_off(cell.pair(), day));
    let is_current =
        played.stamp.as_ref().is_some_and(|it| it.postponements >= league.postponements(cell));
    // A replay that is over stays played, though the league has since changed its start or its ground.
    let was_replayed = past.is_some_and(|past| stated.is_over(past))
        && is_current
        && postponement.and_then(|own| own.to).is_none_or(|to| Some(to.0) == stated.day);
    let is_outdated = reading == Reading::Outdated && postponement.is_some() && !was_replayed;
    // One that is to come follows the league, and keeps what a person typed.
    let is_edited = is_outdated && is_current && !is_lost && played.own.has(Fields::BOOKING);
    let edited = is_edited.then(|| league.replay_keeping(cell, &stated, played.own)).flatten();
    let is_off =
        (is_lost || is_outdated) && edited.is_none() && !is_cut_short(league, played, past);
    let is_postponed = postponement.is_some() && (is_off || stated.source != Source::League);
    let is_farewell = !is_off && is_farewell(league, played, past);
    // What a former host gave the match is not the schedule's own.
    let is_handed_over =
        !is_farewell && !league.is_named_for(&written.home, stated.position.next_round());
    let mut edits = played.own
        & !Fields::DAY.when(is_off)
        & !Fields::BOOKING.when(is_handed_over && played.stamp.is_none());
    let has_a_day = stated.is_arranged() && !is_off;
    let is_gone = !is_farewell
        && league.gone_from(cell.pair()).is_some_and(|gone| stated.position.next_round() >= gone);
    let state = match () {
        _ if has_a_day && is_gone && !is_postponed => State::Void,
        _ if league.is_void(cell) && (!has_a_day || is_gone) => State::Void,
        _ if has_a_day && !is_gone && past.is_some_and(|past| stated.is_over(past)) => {
            State::Played
        }
        _ if has_a_day && !is_gone && written.pinned => State::Pinned,
        _ if is_postponed => State::Postponed,
        _ => State::ToCome,
    };
    let (had, lost) = played.stamp.as_ref().map_or((0, None), |it| (it.postponements, it.lost));
    let is_called_again = is_off && had < league.postponements(cell);
    // An entry that is taken out of `postponed` gives its day back.
    let lost = (stated.day.filter(|_| (is_off && is_lost) || is_called_again))
        .or(lost.filter(|&day| {
            had <= league.postponements(cell) || league.is_called_off(cell.pair(), day)
        }))
        .filter(|_| is_postponed);
    let is_kept = matches!(state, State::Played | State::Pinned);
    if repair.drops_edits && !is_kept {
        edits = edits & Fields::DAY.when(is_postponed);
    }
    let booking = match reading {
        Reading::Unplaced | Reading::Unarranged => None,
        _ if is_kept && !is_handed_over => Some(stated),
        _ if is_postponed => {
            edited.or(Some(stated)).filter(|_| has_a_day && !is_gone && reading != Reading::NoSlot)
        }
        Reading::Offered | Reading::Moved => Some(stated),
        Reading::NoSlot => None,
        Reading::Edited if edits == played.own => Some(stated),
        Reading::Edited | Reading::Outdated => league.keeping(cell, &stated, edits),
    };
    OldMatch {
        cell,
        written: written.clone(),
        state,
        stated,
        booking,
        crew: played.crew.clone(),
        edits,
        lost,
        is_farewell,
        is_damaged: false,
    }
}

/// A series is played once its first game is, so losing a later one does not postpone it.
fn is_cut_short(league: &League, played: &Played<'_>, past: Option<Past>) -> bool {
    let Played { cell, booking, .. } = *played;
    let is_of_the_whole = |call: &Call| {
        call.day.is_none()
            && call.cells.contains(&cell)
            && played.stamp.as_ref().map_or(0, |it| it.postponements) < league.postponements(cell)
    };
    booking.day.is_some_and(|first| league.loses_a_later_game(cell.pair(), first))
        && past.is_some_and(|past| booking.is_over(past))
        && !league.calendar.calls.iter().any(is_of_the_whole)
}

/// `after` names only a round, so a team may have played a match in the days that follow it.
fn is_farewell(league: &League, played: &Played<'_>, past: Option<Past>) -> bool {
    let (Played { cell, booking, written, .. }, next) =
        (played, played.booking.position.next_round());
    let has_gone = league.gone_from(cell.pair()) == Some(next)
        || [&written.home, &written.away].into_iter().any(|name| {
            !league.is_named_for(name, next) && league.is_named_for(name, next.saturating_sub(1))
        });
    // A match that is brought forward a few days still counts in its own round.
    let is_early = booking.day.zip(league.calendar.days.get(next)).is_some_and(|(a, &b)| a < b);
    has_gone
        && (is_early || booking.position == Position::before(next))
        && past.is_some_and(|past| booking.is_over(past))
}
