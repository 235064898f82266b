//! The old schedule of a repair, with what has become of each match since.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::old_match::{OldMatch, State, carried_over};
use crate::Error;
use crate::league::League;
use crate::league::clock::{DecidedRounds, Fields, Postponement, Reading, UnknownPlaces};
use crate::league::numbering::Played;
use crate::league::requirement::Cell;
use crate::league::score::Finding;
use crate::schedule::{Match, Past, Repair, Schedule};
use matchday_search::problem::Pair;

pub(in crate::solver) struct OldSchedule<'a> {
    /// With the grounds, courts and lost days that only the old schedule knows.
    pub league: League,
    pub repair: &'a Repair,
    /// Every old match with its id, even one that the league no longer has.
    pub(super) identified: Schedule,
    pub(super) matches: Vec<OldMatch>,
    pub past: Option<Past>,
    /// The teams that have a match which cannot stay as it is.
    pub(super) upset_teams: BTreeSet<usize>,
    /// How it stood before the latest mishaps, with its played matches marked as over.
    pub(super) findings: Vec<Finding>,
    /// Whether it names a referee whom the league no longer has.
    pub(super) has_lost_referees: bool,
    /// Whether it is what [`Self::beyond_its_rounds`] made of another.
    pub(super) is_freed: bool,
    decided: DecidedRounds,
}

impl<'a> OldSchedule<'a> {
    /// Teams and referees that have left the league are passed over, unless their match is kept.
    pub fn new(league: &League, repair: &'a Repair) -> Result<Self, Error> {
        if let Some(Past::Rounds(round @ 1..)) = repair.played {
            league.round_index(round)?;
        }
        let old = &*league.with_own_rounds(&repair.old);
        let plain = Self::of(league, repair, old, false)?;
        // Once a season has begun, a change of its rounds moves only the matches of those that have gone.
        match plain.has_played_matches() && league.has_other_rounds(old) {
            true => plain.renumbered(league),
            false => Ok(plain),
        }
    }

    /// With `old` in place of the repair's own schedule. If it `keeps_days`, each match is in the round
    /// that its day now is, and any order that they then break gives way.
    pub(super) fn of(
        league: &League,
        repair: &'a Repair,
        old: &Schedule,
        keeps_days: bool,
    ) -> Result<Self, Error> {
        let identified = league.all_respelt(old);
        let (known, losses) = known_matches(league, old, &identified, keeps_days)?;
        let mut copy = league.with_cancellations(&old.matches).into_owned();
        for played in &known.matches {
            let own = |cell: Cell| {
                let is_too_late = played.to_be_arranged && league.gone_from(cell.pair()).is_some();
                let waits = is_too_late.then(Postponement::default);
                Some((cell, league.postponement_of(cell, played).or(waits)?))
            };
            copy.calendar.postponed.extend(league.cell(played).and_then(own));
        }
        let league = &copy;
        let mut unknown = UnknownPlaces::default();
        let mut numbered = league.numbered_with(&known, &mut unknown)?;
        let past = past(repair, &numbered);
        let mut matches = Vec::new();
        for (played, loss) in numbered.iter_mut().zip(&losses) {
            // A match whose round has gone has another's number, which may be over.
            let is_later = |past: &Past| matches!(*past, Past::Rounds(last) if loss.round > last);
            let own_past = past.filter(|past| !(loss.is_homeless && is_later(past)));
            let mut one = carried_over(league, repair, played, own_past);
            if loss.is_homeless && one.state == State::ToCome {
                (one.state, one.booking) = (State::Homeless, None);
            }
            if let Some(name) = &loss.referee {
                one.edits = one.edits & !Fields::CREW;
                refuse_stranger(league, name, &one, past)
                    .map_err(|error| old.locate(played.written, error))?;
            }
            if one.state == State::Played {
                (played.reading, played.stamp.get_or_insert_default().is_over) =
                    (Reading::Edited, true);
            }
            matches.push(one);
        }
        let findings = league.findings_among(&numbered, old)?;
        let gives_way = |finding: &Finding| keeps_days && finding.out_of_order.is_some();
        let broken = findings.iter().filter(|it| it.unexcused > 0 && !gives_way(it));
        let damaged = HashSet::<_>::from_iter(broken.flat_map(|finding| &finding.culprits));
        for one in matches.iter_mut().filter(|one| !one.is_kept()) {
            // A match that is only out of date has its new booking already.
            let follows = one.booking.is_some_and(|own| own != one.stated);
            one.is_damaged = damaged.contains(&one.cell) && !follows;
        }
        let upset = matches.iter().filter(|one| one.is_damaged || one.state == State::Homeless);
        let upset_teams = upset.flat_map(|one| [one.cell.home, one.cell.away]).collect();
        let mut league = copy;
        for one in matches.iter().filter(|one| one.state == State::Void) {
            if !league.may_lapse(one.cell) {
                league.cancel(one.cell);
            }
        }
        league.past = past;
        league.unordered = numbered.iter().flat_map(Played::unordered_teams).collect();
        let loose = out_of_order(&league, &matches, if keeps_days { &findings } else { &[] });
        league.unordered.extend(loose);
        league.forgives_past =
            findings.iter().any(|it| it.requirement.is_none() && !it.over.is_empty());
        let calendar = &mut league.calendar;
        for (places, new) in
            [(&mut calendar.grounds, unknown.grounds), (&mut calendar.courts, unknown.courts)]
        {
            new.names.iter().flatten().for_each(|name| _ = places.mention(name));
        }
        let has_lost_referees = losses.iter().any(|loss| loss.referee.is_some());
        Ok(Self {
            decided: DecidedRounds::new(league.decided_cells()),
            league,
            repair,
            identified,
            matches,
            past,
            upset_teams,
            findings,
            has_lost_referees,
            is_freed: false,
        })
    }

    /// Whether `fixture` has all the meetings of a match's host and visitor in other rounds.
    pub(super) fn is_decided_otherwise(&self, cell: Cell) -> bool {
        self.decided.rules_out(&self.league, cell)
    }

    pub fn has_played_matches(&self) -> bool {
        self.matches.iter().any(|old| old.state == State::Played)
    }

    /// Whether a match has been played or postponed, or a day on offer is over.
    pub fn has_a_past(&self) -> bool {
        let league = &self.league;
        self.has_played_matches()
            || !league.calendar.postponed.is_empty()
            || league.drawn.bookings.iter().any(|booking| league.is_past(booking))
    }

    /// Whether a match to come has a place that nobody fills.
    pub fn has_open_places(&self) -> bool {
        self.matches.iter().any(|old| {
            !matches!(old.state, State::Played | State::Void) && !old.written.open.is_empty()
        })
    }

    /// How often each two teams meet, in the matches that count.
    pub(super) fn meetings(&self, counts: impl Fn(&OldMatch) -> bool) -> BTreeMap<Pair, usize> {
        let mut meetings = BTreeMap::new();
        for one in self.matches.iter().filter(|one| counts(one)) {
            *meetings.entry(one.cell.teams()).or_default() += 1;
        }
        meetings
    }

    /// The meetings that no withdrawal can cancel.
    pub(super) fn meetings_due(&self) -> BTreeMap<Pair, usize> {
        self.meetings(|one| one.state != State::Void && !self.league.may_lapse(one.cell))
    }

    /// The referees who have no match in a season that has begun.
    pub(super) fn newcomers(&self) -> Vec<usize> {
        let mut is_new = vec![self.has_played_matches(); self.league.referees.len()];
        self.matches.iter().flat_map(|old| &old.crew).for_each(|&referee| is_new[referee] = false);
        (0..is_new.len()).filter(|&referee| is_new[referee]).collect()
    }

    /// The last round that has a played match in its own round, from 1.
    pub(super) fn rounds_played(&self) -> usize {
        let played = self.matches.iter().filter(|old| old.state == State::Played);
        played
            .map(|old| old.stated.position.rounds_begun())
            .max()
            .unwrap_or(0)
            .min(self.league.rounds)
    }
}

/// The orders of each match that is part of a broken one.
fn out_of_order(league: &League, matches: &[OldMatch], findings: &[Finding]) -> Vec<Pair> {
    let mut broken = HashSet::<_>::from_iter(findings.iter().filter_map(|it| it.out_of_order));
    // What a team owes when it withdraws is counted by rounds, which cannot allow for a roundless match.
    let leavers = league.roundless().filter_map(|cell| league.leaver_of(cell.pair()));
    broken.extend(leavers.map(|team| (team, team)));
    let orders = matches.iter().filter(|one| one.state != State::Void).map(|one| one.cell.orders());
    orders.filter(|own| own.iter().any(|it| broken.contains(it))).flatten().collect()
}

/// What an old match has that the league no longer has.
struct Loss {
    referee: Option<String>,
    is_homeless: bool,
    /// The round that it was written with, from 1.
    round: usize,
}

/// The matches that the league can have.
fn known_matches(
    league: &League,
    old: &Schedule,
    identified: &Schedule,
    keeps_days: bool,
) -> Result<(Schedule, Vec<Loss>), Error> {
    let mut known = Schedule { solved_for: old.solved_for.clone(), ..old.without_matches() };
    let mut losses = Vec::new();
    let rounds = league.rounds_by_day(old, keeps_days);
    for (at, (written, named)) in old.matches.iter().zip(&identified.matches).enumerate() {
        let mut played = Match { id: named.id.clone(), meeting: None, ..written.clone() };
        if let Some(&Some(round)) = rounds.get(&at).filter(|&&round| round != Some(played.round)) {
            played = league.renumbered(played, round);
        }
        let is_beyond = played.round > league.rounds && !played.pinned;
        if is_beyond {
            played = league.renumbered(played, league.rounds);
        }
        if league
            .cell(&played)
            .is_some_and(|cell| cell.round < league.rounds && league.can_host(cell.home, cell.away))
        {
            let is_stranger = |name: &mut String| league.referee_names.get(name).is_none();
            losses.push(Loss {
                referee: played.referees.extract_if(.., is_stranger).last(),
                is_homeless: is_beyond || rounds.get(&at) == Some(&None),
                round: written.round,
            });
            known.matches.push(played);
        } else if played.pinned {
            let Match { home, away, round, .. } = written;
            let error = Error::invalid(format!(
                "{home} v {away} in round {round} is pinned, but the league has no such match"
            ));
            return Err(old.locate(written, error));
        }
    }
    if known.matches.is_empty() {
        let error = Error::invalid("the old schedule has no match of this league");
        return Err(old.file.iter().fold(error, |error, file| error.in_file(file)));
    }
    Ok((known, losses))
}

/// What the repair is told, or else the more of the last repair's past and the days before today.
fn past(repair: &Repair, matches: &[Played<'_>]) -> Option<Past> {
    let by_today = repair.today.and_then(|today| today.yesterday().ok()).map(Past::Until);
    let over = |past: &Past| matches.iter().filter(|played| played.booking.is_over(*past)).count();
    repair.played.or_else(|| [repair.old.played, by_today].into_iter().flatten().max_by_key(over))
}

/// A match that is kept needs all its referees to be in the league.
fn refuse_stranger(
    league: &League,
    name: &str,
    old: &OldMatch,
    past: Option<Past>,
) -> Result<(), Error> {
    if !old.is_kept() {
        return Ok(());
    }
    let played = if let Some(Past::Rounds(rounds)) = past { rounds } else { 0 };
    let (words, first) = (league.match_words(old.cell), played.max(old.written.round) + 1);
    let error = Error::invalid(format!(
        "`{name}` is not in the league, but has {words}, which is to be kept"
    ));
    Err(error.with_help(format!(
        "keep the referee in the league file, and add {{ referee = {name:?}, rounds = [\"{first}-\"] }} to `unavailable`"
    )))
}
