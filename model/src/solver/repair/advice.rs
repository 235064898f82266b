//! The notes of a repair: what it has assumed, and the line that says what has happened.

use std::collections::BTreeSet;

use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::league::clock::Fields;
use crate::league::requirement::{Counted, ResolvedRule};
use crate::schedule::{Match, Past, Schedule};
use crate::text::words::{self, count};

impl OldSchedule<'_> {
    /// What the organiser should know of a repair, or could do about one that has no schedule.
    pub fn notes(&self, repaired: Option<&Schedule>, is_infeasible: bool) -> Vec<String> {
        let notes = match repaired {
            Some(new) => vec![
                self.taken_as_played(),
                self.changed_past(new),
                self.gone_teams(),
                self.brought_forward(),
                self.begun_series(),
                self.edits(),
                self.unannounced(new),
                self.without_a_share(new),
            ],
            None if is_infeasible => vec![
                (self.gone_teams().or_else(|| self.late_entries()))
                    .or_else(|| self.crowded_replay())
                    .or_else(|| self.barred_match()),
            ],
            None => Vec::new(),
        };
        notes.into_iter().flatten().collect()
    }

    fn taken_as_played(&self) -> Option<String> {
        let played = self.matches.iter().filter(|old| old.state == State::Played).count();
        let when = match self.past.filter(|_| self.repair.played.is_none() && played > 0)? {
            Past::Rounds(round) => format!("round {round}"),
            Past::Until(day) => day.to_string(),
        };
        Some(format!(
            "Every match up to {when} is taken as played, and kept: {} in all. --played says otherwise.",
            count(played, "match")
        ))
    }

    fn changed_past(&self, new: &Schedule) -> Option<String> {
        let today = self.repair.today.filter(|_| self.repair.played.is_some())?;
        let changes = self.league.changes(&self.repair.old, new);
        let mut past = changes
            .iter()
            .filter_map(|change| change.after.as_ref())
            .filter(|it| it.date.is_some_and(|day| day < today));
        let first = in_words(past.next()?);
        Some(format!(
            "{first}{} has changed, though its day is before today: see that --played is right.",
            and_more(past.count())
        ))
    }

    fn new_teams(&self) -> Vec<String> {
        let league = &self.league;
        let known = BTreeSet::from_iter(
            self.identified
                .matches
                .iter()
                .flat_map(|old| [&old.home, &old.away])
                .filter_map(|name| league.place_of(name)),
        );
        let is_new = |team: &usize| {
            !known.contains(team)
                && !league.withdrawn.contains(team)
                && league.teams[*team].joins == 0
        };
        league.team_list(&Vec::from_iter((0..league.known_teams).filter(is_new)))
    }

    fn gone_teams(&self) -> Option<String> {
        let played =
            if let Some(Past::Rounds(rounds)) = self.past { rounds } else { self.rounds_played() };
        let past = self.identified.matches.iter().filter(|old| old.round <= played);
        let names = past.flat_map(|old| [&old.home, &old.away]);
        let gone = BTreeSet::from_iter(names.filter(|name| self.league.team_named(name).is_none()));
        let team = gone.first()?;
        Some(match self.new_teams().first() {
            Some(new) => format!(
                "{team} has played, but is not in the league, and {new} is new. If one replaces the other, write:\n  \
                 withdrawn = [{{ team = {team:?}, after = {played}, replaced-by = {new:?} }}]"
            ),
            None => format!(
                "The league no longer has {}, so those played matches are left out. To keep them, put the team back and write:\n  \
                 withdrawn = [{{ team = {team:?}, after = {played} }}]",
                words::list(&gone)
            ),
        })
    }

    fn late_entries(&self) -> Option<String> {
        let new =
            Some(self.new_teams()).filter(|new| self.has_played_matches() && !new.is_empty())?;
        Some(format!(
            "The old schedule has no match for {}. For a late entry, add `joins = {}` in `teams`.",
            words::list(&new),
            self.rounds_played() + 1
        ))
    }

    /// Of the first agreed day on which one of the teams has another match.
    fn crowded_replay(&self) -> Option<String> {
        let agreed = |old: &OldMatch| Some(self.league.calendar.postponed.get(&old.cell)?.to?.0);
        let matches = || self.matches.iter().filter(|old| old.state != State::Void);
        matches().find_map(|old| {
            let day = agreed(old)?;
            let other = matches().find(|other| {
                other.cell != old.cell
                    && (other.cell.has(old.cell.home) || other.cell.has(old.cell.away))
                    && agreed(other).or(other.booking.and_then(|own| own.day)) == Some(day)
            })?;
            let [moved, other] = [old, other].map(|old| in_words(&old.written));
            Some(format!("{moved} is postponed to {day}, which is the day of {other}."))
        })
    }

    /// Whether a hard rule allows none of some matches, and this is one of them.
    fn is_banned(&self, old: &OldMatch) -> bool {
        self.league.hard_requirements().any(|requirement| {
            let ResolvedRule::Count(count) = &requirement.rule else { return false };
            count.range.max == Some(0)
                && !matches!(count.of, Counted::Duties { .. })
                && count.matches.has(&self.league, old.cell.pair(), &old.stated)
        })
    }

    /// Of the first match to come that a closure, a team's absence or a ban now stands against.
    fn barred_match(&self) -> Option<String> {
        let mut to_come = self.matches.iter().filter(|old| old.state == State::ToCome);
        let old = to_come.find(|old| self.is_barred(old) || self.is_banned(old))?;
        let Match { round, home, away, .. } = &old.written;
        self.league.calendar.is_dated.then(|| {
            format!(
                "To play on another day and move nothing else, write a line such as:\n  \
                 postponed = [{{ round = {round}, home = {home:?}, away = {away:?} }}]"
            )
        })
    }

    fn brought_forward(&self) -> Option<String> {
        self.matches.iter().find_map(|old| {
            let (to, _) = self.league.calendar.postponed.get(&old.cell)?.to?;
            let was = old.written.date.filter(|&was| to < was)?;
            Some(format!(
                "{} is brought forward from {was} to {to}: see that its `to` is right.",
                in_words(&old.written)
            ))
        })
    }

    fn begun_series(&self) -> Option<String> {
        let is_cut_short = |old: &&OldMatch| {
            let is_off = |first| self.league.is_called_off(old.cell.pair(), first);
            let is_news = self.repair.old.played.is_none_or(|past| !old.stated.is_over(past));
            old.state == State::Played && is_news && old.stated.day.is_some_and(is_off)
        };
        let mut begun = self.matches.iter().filter(is_cut_short);
        let first = in_words(&begun.next()?.written);
        Some(format!(
            "{first}{} had begun, so it stays as played, and its games on lost days are not made up.\n\
             To play a whole series again, postpone it by its `home` and `away`.",
            and_more(begun.count())
        ))
    }

    /// Only a file without stamps leaves any doubt.
    fn edits(&self) -> Option<String> {
        let is_taken_for_one = |old: &&OldMatch| {
            old.state == State::ToCome
                && old.written.stamp.is_none()
                && old.edits.has(Fields::BOOKING)
        };
        let mut edited = self.matches.iter().filter(is_taken_for_one);
        let first = in_words(&edited.next()?.written);
        Some(format!(
            "{first}{} has a time or place that the league does not give it, which is kept as an edit.\n\
             If it is the league that has changed, repair with --drop-edits.",
            and_more(edited.count())
        ))
    }

    /// A repair changes nothing for a wish, so a new referee has a share only by a rule that must hold.
    fn without_a_share(&self, new: &Schedule) -> Option<String> {
        let league = &self.league;
        let mut wishes = league.requirements.iter().filter(|own| own.penalty.is_some());
        let wish = wishes.find(|own| own.origin.is_about_even_loads())?;
        let names = self.newcomers().into_iter().map(|referee| &league.referees[referee].name);
        let idle = names.filter(|name| new.matches().iter().all(|it| !it.referees.contains(name)));
        let names = words::list(idle);
        (!names.is_empty() && self.rounds_played() < league.rounds).then(|| {
            format!(
                "There is no match for {names}, since a repair changes nothing for a wish.\n\
                 To share out those that are left, take the `penalty` off \"{}\", and repair again.",
                wish.name
            )
        })
    }

    /// How to tell the league of new referees, so that no schedule needs an excuse for them.
    fn unannounced(&self, new: &Schedule) -> Option<String> {
        let (league, next) = (&self.league, self.rounds_played() + 1);
        let newcomers =
            self.newcomers().into_iter().filter(|&referee| league.serves_throughout(referee));
        let names = words::list(newcomers.map(|referee| &league.referees[referee].name));
        let is_excused = || league.score(new).is_ok_and(|score| score.excused > 0);
        (!names.is_empty() && next <= league.rounds && is_excused()).then(|| {
            format!("The old schedule has no match for {names}. For even loads to allow for that, add `joins = {next}` in `referees`.")
        })
    }
}

fn and_more(more: usize) -> String {
    if more > 0 { format!(" (and {more} more)") } else { String::new() }
}

pub(super) fn in_words(played: &Match) -> String {
    format!("{} v {} in round {}", played.home, played.away, played.round)
}
