//! Where a league no longer fits its old schedule, and the line that says what has happened.

use std::collections::{BTreeSet, HashMap};

use crate::Error;
use crate::league::League;
use crate::league::requirement::{Absentee, ResolvedRule};
use crate::schedule::{Cause, Conflict, Repair};
use crate::text::words;

/// Refuses an entry that names a match or a team which the old schedule does not bear out.
pub(super) fn check(league: &League, repair: &Repair) -> Result<(), Error> {
    let old = &repair.old;
    let mut names = HashMap::new();
    for played in old.matches() {
        let Some(cell) = league.cell(played) else { continue };
        for (place, name) in [(cell.home, &played.home), (cell.away, &played.away)] {
            let name = league.team_named(name).map_or(name, |team| &team.name);
            if let Some(other) =
                names.insert((cell.round, place), name).filter(|&other| other != name)
            {
                let message = format!(
                    "`{other}` and `{name}` both play in round {}, so one cannot replace the other",
                    played.round
                );
                return Err(old.locate(played, Error::invalid(message)));
            }
        }
    }
    let cells = BTreeSet::from_iter(old.matches().iter().filter_map(|played| league.cell(played)));
    let mut entries = league.calendar.postponements.iter();
    let unmet = entries.find(|(meant, _)| {
        !meant.iter().any(|&cell| cells.contains(&cell) || league.is_void(cell))
    });
    unmet.map_or(Ok(()), |(_, error)| Err(error.clone()))
}

/// Advice for a repair: of teams that have come or gone unannounced, and of the way out of a conflict.
pub(super) fn notes(league: &League, repair: &Repair, conflict: Option<&Conflict>) -> Vec<String> {
    let (played, mut notes) = (repair.played, Vec::new());
    let past = repair.old.matches().iter().filter(|old| old.round <= played);
    let names = past.flat_map(|old| [&old.home, &old.away]);
    let gone = BTreeSet::from_iter(names.filter(|name| league.team_named(name).is_none()));
    let everybody = repair.old.matches().iter().flat_map(|old| [&old.home, &old.away]);
    let known = BTreeSet::from_iter(everybody.filter_map(|name| league.place_of(name)));
    let new = (0..league.known_teams).filter(|team| played > 0 && !known.contains(team));
    let new = league.team_list(&Vec::from_iter(new));
    match (gone.first(), new.first()) {
        (Some(team), Some(successor)) => notes.push(format!(
            "{team} has played, but is not in the league, and {successor} is new. If one replaces the other, write:\n  \
             withdrawn = [{{ team = {team:?}, after = {played}, replaced-by = {successor:?} }}]"
        )),
        (Some(team), None) => notes.push(format!(
            "The league no longer has {}, so those played matches are left out. To keep them, put the team back and write:\n  \
             withdrawn = [{{ team = {team:?}, after = {played} }}]",
            words::list(&gone)
        )),
        (None, Some(_)) if conflict.is_some() => notes.push(format!(
            "The old schedule has no match for {}. A late entry needs rounds to catch up in: try `spare-rounds` \
             and order = \"free\" under [season].",
            words::list(&new)
        )),
        _ => {}
    }
    let Some(conflict) = conflict.filter(|_| notes.is_empty()) else { return notes };
    let causes = || conflict.causes.iter();
    let bars_matches = |cause: &Cause| {
        league.requirements.iter().filter(|own| own.name == cause.name).any(|own| match own.rule {
            ResolvedRule::Matches { range, .. } => range.max == Some(0),
            ResolvedRule::Absent { who, .. } => !matches!(who, Absentee::Referee(_)),
            _ => false,
        })
    };
    if !league.calendar.postponed.is_empty()
        && (causes().any(|cause| cause.name.contains(POSTPONED))
            || causes().all(|cause| cause.kind == "fixture"))
    {
        notes.push(
            "A postponed match needs a day on which its teams, its ground and a crew are free: \
             add a `reserve` day under [dates], or give it another `to`."
                .into(),
        );
    } else if causes().any(bars_matches) && played < league.rounds {
        notes.push(format!(
            "To play a round or a match on another day and move nothing else, write a line such as:\n  \
             postponed = [{{ round = {}, to = \"YYYY-MM-DD\" }}]",
            played + 1
        ));
    }
    notes
}

/// How a kept match that is postponed is marked.
pub(super) const POSTPONED: &str = "(postponed)";
