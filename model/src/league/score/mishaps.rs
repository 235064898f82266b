//! What excuses a breach: its matches are over, a mishap plainly reaches it, or a repair found it forced.

use std::collections::{HashMap, HashSet};

use super::Scorer;
use super::breach::{About, Finding, Reach};
use crate::league::League;
use crate::league::clock::{Position, Side, StoredExcuse, digest};
use crate::league::numbering::Played;
use crate::league::requirement::{Cell, Requirement, ResolvedRule, Subject};
use crate::schedule::Schedule;

/// The rest of a breach's causes are only counted.
const CAUSES_NAMED: usize = 2;

/// A mishap, as one team or all the referees feel it.
struct Mishap {
    cause: String,
    /// Where it has taken a match away, or may have, or has put one.
    positions: Vec<Position>,
    /// How many matches it has taken away or moved.
    matches: usize,
    effect: Effect,
}

/// What a mishap does to a match. Each reaches the rules that the one before it does.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Effect {
    /// It has another start or ground.
    Rehoused,
    /// It is played at another point of the season.
    Reordered,
    /// It is gone from the referees' loads.
    Lost,
}

pub(super) struct Excuses {
    /// By team, and last those of everybody.
    mishaps: Vec<Vec<Mishap>>,
    /// By team, if it is for one, and by rule.
    stored: HashMap<(Option<usize>, [u8; 4]), u64>,
    /// The units of even loads that a file without stamps excuses.
    unstamped: u64,
    /// The referees' absences and late starts, which leave loads uneven.
    absences: Vec<(usize, String)>,
    /// Each two teams whose meetings a repair could not keep in order.
    unordered: HashSet<(usize, usize)>,
}

impl Excuses {
    pub fn new(scorer: &Scorer<'_>, schedule: &Schedule) -> Self {
        let league = scorer.league;
        let is_stamped = scorer.matches.iter().any(|played| played.stamp.is_some());
        let mut excuses = Self {
            mishaps: (0..=league.teams.len()).map(|_| Vec::new()).collect(),
            stored: HashMap::new(),
            unstamped: if is_stamped { 0 } else { schedule.excused },
            absences: Vec::new(),
            unordered: scorer.matches.iter().flat_map(|played| played.unordered_teams()).collect(),
        };
        for played in &scorer.matches {
            excuses.note_match(league, played);
            for StoredExcuse { side, rule, units } in
                played.stamp.iter().flat_map(|stamp| &stamp.excuses)
            {
                let team = match side {
                    Side::Host => Some(played.cell.home),
                    Side::Visitor => Some(played.cell.away),
                    Side::Neither => None,
                };
                *excuses.stored.entry((team, *rule)).or_default() += units;
            }
        }
        league.withdrawals().for_each(|(team, from)| excuses.note_withdrawal(scorer, team, from));
        if !excuses.stored.is_empty() || excuses.unstamped > 0 {
            let absences = league
                .hard_requirements()
                .filter_map(|it| Some((it.absent_referee()?, it.name.clone())));
            excuses.absences = absences.collect();
        }
        excuses
    }

    fn note_match(&mut self, league: &League, played: &Played<'_>) {
        let Played { cell, booking, .. } = *played;
        let host = &league.teams[cell.home];
        let lost = league.roundless_stamp(played.written).and_then(|stamp| stamp.lost);
        let drawn =
            lost.map_or(Position::of(cell.round), |day| league.position(cell, (day, None), false));
        let holder = host.in_round(booking.position.next_round());
        let effect = match booking.is_arranged() {
            true if booking.is_postponed() => Effect::Reordered,
            true => Effect::Rehoused,
            false => Effect::Lost,
        };
        let (cause, positions) = if booking.is_postponed() {
            let cause = match lost {
                Some(day) => {
                    format!("{} v {} has lost {day}", played.written.home, played.written.away)
                }
                None => format!("{} is postponed", league.match_words(cell)),
            };
            (cause, vec![drawn, booking.position])
        } else if league.moves_house(cell.home) && !std::ptr::eq(host, holder) {
            (format!("{} has replaced {}", holder.name, host.name), vec![booking.position])
        } else {
            (String::new(), Vec::new())
        };
        let everybody = league.teams.len();
        for subject in
            [cell.home, cell.away, everybody].into_iter().filter(|_| !positions.is_empty())
        {
            let (cause, positions) = (cause.clone(), positions.clone());
            self.mishaps[subject].push(Mishap { cause, positions, matches: 1, effect });
        }
        if !played.written.open.is_empty() && booking.is_arranged() {
            let cause = format!("{} has an open place", league.match_words(cell));
            self.mishaps[everybody].push(Mishap {
                cause,
                positions: vec![booking.position],
                matches: 1,
                effect: Effect::Lost,
            });
        }
    }

    /// A team may have lost a match in each round that it has free, and in which that would be void.
    fn note_withdrawal(&mut self, scorer: &Scorer<'_>, gone: usize, from: usize) {
        let league = scorer.league;
        let cause = format!(
            "{} has withdrawn after round {from}",
            league.teams[gone].in_round(usize::MAX).name
        );
        let (mut all, mut lost_in_all) = (Vec::new(), 0);
        for team in (0..league.teams.len()).filter(|&team| league.meetings(team, gone) > 0) {
            let games = &scorer.team_matches[team];
            let met = games.iter().filter(|game| game.cell.has(gone)).count();
            let mut rounds = league.rounds_lost(gone, &[team]);
            rounds.retain(|&round| games.iter().all(|game| game.cell.round != round));
            let matches = league.meetings(team, gone).saturating_sub(met).min(rounds.len());
            let positions = Vec::from_iter(rounds.into_iter().map(Position::of));
            if matches > 0 {
                all.extend(&positions);
                lost_in_all += matches;
                self.mishaps[team].push(Mishap {
                    cause: cause.clone(),
                    positions,
                    matches,
                    effect: Effect::Lost,
                });
            }
        }
        all.sort_unstable();
        all.dedup();
        for subject in [gone, league.teams.len()] {
            let (cause, positions) = (cause.clone(), all.clone());
            self.mishaps[subject].push(Mishap {
                cause,
                positions,
                matches: lost_in_all,
                effect: Effect::Lost,
            });
        }
    }

    /// What becomes of a breach of a hard rule, and the cause of any excuse.
    pub fn judge(
        &mut self,
        league: &League,
        requirement: Option<(usize, &Requirement)>,
        units: u64,
        about: &About<'_>,
    ) -> (Finding, Option<String>) {
        let mut finding = Finding {
            requirement: requirement.map(|own| own.0),
            subject: about.subject,
            is_of_fairness: about.reach.is_some(),
            out_of_order: about.out_of_order,
            ..Finding::default()
        };
        if !about.matches.is_empty() && about.matches.iter().all(|played| played.is_over()) {
            finding.over = about.matches.iter().map(|played| played.cell).collect::<Vec<Cell>>();
            return (finding, Some("it has been played".into()));
        }
        if about.out_of_order.is_some_and(|teams| self.unordered.contains(&teams)) {
            return (finding, Some("the season's rounds have changed since it began".into()));
        }
        finding.unexcused = units;
        let Some(((_, requirement), subject)) = requirement.zip(about.subject) else {
            return (finding, None);
        };
        let is_of_loads = requirement.origin.is_about_even_loads();
        let least = match requirement.rule {
            _ if is_of_loads => Effect::Lost,
            ResolvedRule::MaxRun { .. }
            | ResolvedRule::Breaks { .. }
            | ResolvedRule::HomeBalance { .. } => Effect::Reordered,
            ResolvedRule::Count(ref count) if count.matches.by.is_idle() => Effect::Reordered,
            _ => Effect::Rehoused,
        };
        // Whoever joins has a share of what is left, whatever was lost before.
        let is_new =
            matches!(subject, Subject::Referee(own) if league.referees[own].joins.is_some());
        let reach = about.reach.filter(|_| !(is_of_loads && is_new));
        let (allowed, cause) =
            reach.map_or((0, None), |reach| self.evident(league, subject, about, reach, least));
        finding.unexcused -= allowed.min(units);
        let rule = digest(&requirement.origin.signature());
        let key = match subject {
            // A breach of two teams is stored with the first, and their order may have changed.
            Subject::Team(team) => {
                let mut keys = about.teams.iter().map(|&own| (Some(own), rule));
                keys.find(|key| self.stored.get(key).is_some_and(|&left| left > 0))
                    .unwrap_or((Some(team), rule))
            }
            _ => (None, rule),
        };
        let pools =
            self.stored.get_mut(&key).into_iter().chain(is_of_loads.then_some(&mut self.unstamped));
        for pool in pools {
            let taken = finding.unexcused.min(*pool);
            (*pool, finding.unexcused, finding.stored) =
                (*pool - taken, finding.unexcused - taken, finding.stored + taken);
        }
        let absence = self.absence(about).filter(|_| finding.stored > 0 && finding.is_of_fairness);
        // A mishap outside the breach's reach is not known to be its cause.
        let inside = || self.evident(league, subject, about, about.reach?, Effect::Rehoused).1;
        let is_touched = finding.is_of_fairness && self.of(league, subject, about).next().is_some();
        let cause = absence.or(cause).or_else(inside).unwrap_or_else(|| match is_touched {
            true => "the repair could not keep it without moving more matches".into(),
            false => "the matches that were played leave no other way".into(),
        });
        (finding, Some(cause))
    }

    /// A breach of two teams feels the mishaps of both.
    fn of(
        &self,
        league: &League,
        subject: Subject,
        about: &About<'_>,
    ) -> impl Iterator<Item = &Mishap> {
        let lists = match subject {
            Subject::Team(_) => about.teams.to_vec(),
            _ => vec![league.teams.len()],
        };
        lists.into_iter().flat_map(|list| &self.mishaps[list])
    }

    /// The units that the mishaps inside a breach's reach can account for, and their causes.
    fn evident(
        &self,
        league: &League,
        subject: Subject,
        about: &About<'_>,
        reach: Reach,
        least: Effect,
    ) -> (u64, Option<String>) {
        let (mut units, mut causes) = (0_u64, Vec::new());
        for mishap in self.of(league, subject, about).filter(|mishap| mishap.effect >= least) {
            let inside = mishap
                .positions
                .iter()
                .filter(|at| (reach.first..=reach.last).contains(at))
                .count();
            units =
                units.saturating_add(reach.each.saturating_mul(inside.min(mishap.matches) as u64));
            causes.extend((inside > 0).then_some(&*mishap.cause));
        }
        let mut seen = HashSet::new();
        causes.retain(|&cause| seen.insert(cause));
        let more = causes.len().saturating_sub(CAUSES_NAMED);
        let named = causes.iter().take(CAUSES_NAMED).map(|&cause| cause.to_owned());
        let all = Vec::from_iter(named.chain((more > 0).then(|| format!("and {more} more"))));
        (units, (!all.is_empty()).then(|| all.join("; ")))
    }

    /// Of the idlest of the breach's referees who has one, or else of anybody.
    fn absence(&self, about: &About<'_>) -> Option<String> {
        let own = about
            .referees
            .iter()
            .rev()
            .find_map(|&referee| self.absences.iter().find(|it| it.0 == referee));
        own.or(self.absences.first())
            .filter(|_| !about.referees.is_empty())
            .map(|absence| absence.1.clone())
    }
}
