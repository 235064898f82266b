//! Which rules give way in a repair, and for whom.

use std::collections::{BTreeSet, HashSet};

use super::latitude::Latitude;
use super::old::OldSchedule;
use super::old_match::State;
use crate::league::clock::{Stamp, When};
use crate::league::loads::share_of;
use crate::league::requirement::{Absentee, Range, Requirement, ResolvedRule, Subject, has};
use crate::league::score::Finding;

/// The league's hard rules, parted by how hard they are in this repair.
pub(in crate::solver) struct Yielding<'a> {
    old: &'a OldSchedule<'a>,
    latitude: Latitude,
    /// The teams that the latest mishaps touch, and whether there are any such mishaps.
    teams: BTreeSet<usize>,
    has_mishaps: bool,
    /// The referees who are away at some time.
    absent: BTreeSet<usize>,
    /// Whether a referee has come or gone, so that the old loads say nothing of the new.
    has_new_roster: bool,
    /// By requirement: whom the old schedule broke it for, and whom it was excused for.
    broken: HashSet<(usize, Subject)>,
    excused: HashSet<(usize, Subject)>,
    /// The requirements that played matches break, or have left no way to keep.
    spoilt: BTreeSet<usize>,
}

/// One requirement, in parts whose units add up to its own or stand in for them.
#[derive(Default)]
pub(in crate::solver) struct Parted {
    pub firm: Vec<ResolvedRule>,
    /// What is broken as little as can be, whatever that moves.
    pub spoilt: Vec<ResolvedRule>,
    /// Even loads among the referees whom nothing has touched.
    pub level: Vec<ResolvedRule>,
    /// What is broken as little as can be without moving a match.
    pub fair: Vec<ResolvedRule>,
}

impl<'a> Yielding<'a> {
    pub fn new(old: &'a OldSchedule<'a>, latitude: Latitude) -> Self {
        let league = &old.league;
        let upset = old.matches.iter().filter(|one| match one.state {
            State::Void | State::Postponed => true,
            State::Played | State::Pinned => false,
            _ if !one.stated.is_arranged()
                || (latitude >= Latitude::PutOff && old.is_barred(one)) =>
            {
                true
            }
            _ => {
                league.moves_house(one.cell.home)
                    && !league.is_named_for(&one.written.home, one.cell.round)
            }
        });
        let teams = BTreeSet::from_iter(upset.flat_map(|one| [one.cell.home, one.cell.away]));
        let (mut broken, mut excused, mut spoilt) =
            (HashSet::new(), HashSet::new(), BTreeSet::new());
        // A postponed match that has to give its day up no longer excuses what it did.
        let unsettled = old.matches.iter().filter(|one| {
            let was_postponed =
                Stamp::of(&one.written).is_some_and(|it| it.postponements > 0 || it.lost.is_some());
            was_postponed && (one.state == State::Void || one.booking != Some(one.stated))
        });
        let unsettled =
            BTreeSet::from_iter(unsettled.flat_map(|one| [one.cell.home, one.cell.away]));
        for finding in &old.findings {
            let Some(requirement) = finding.requirement else { continue };
            if !finding.over.is_empty() || (finding.stored > 0 && !finding.is_of_fairness) {
                spoilt.insert(requirement);
            } else if let Some(subject) = finding.subject {
                let was_excused =
                    matches!(subject, Subject::Team(team) if unsettled.contains(&team));
                if finding.unexcused > 0 && !was_excused { &mut broken } else { &mut excused }
                    .insert((requirement, subject));
            }
        }
        Self {
            has_mishaps: !teams.is_empty(),
            absent: league.hard_requirements().filter_map(Requirement::absent_referee).collect(),
            has_new_roster: old.has_lost_referees
                || league.has_comings_and_goings()
                || !old.newcomers().is_empty(),
            old,
            latitude,
            teams,
            broken,
            excused,
            spoilt,
        }
    }

    /// A rule gives way only where the old schedule kept it, so that a new rule is not excused.
    fn gives_way(&self, number: usize, subject: Subject) -> bool {
        let requirement = &self.old.league.requirements[number];
        let is_of_referees = requirement.rule.is_about_referees();
        if is_of_referees && self.latitude > Latitude::FullCrews {
            return true;
        }
        let is_of_loads = requirement.origin.is_about_even_loads();
        let is_touched = match subject {
            Subject::Team(team) => self.teams.contains(&team),
            Subject::Referee(referee) if !is_of_loads => {
                self.has_mishaps || self.absent.contains(&referee)
            }
            _ => self.has_mishaps || (is_of_referees && !self.absent.is_empty()),
        };
        (is_of_loads && self.has_new_roster)
            || (!self.broken.contains(&(number, subject))
                && (is_touched || self.excused.contains(&(number, subject))))
    }

    fn is_spoilt(&self, number: usize) -> bool {
        let (league, requirement) = (&self.old.league, &self.old.league.requirements[number]);
        let may_be_spoilt = match &requirement.rule {
            ResolvedRule::Played(cell) | ResolvedRule::Appointed(cell, _) => {
                cell.round < self.old.rounds_played()
            }
            ResolvedRule::Gaps { range, .. } => *range != Range::NONE,
            ResolvedRule::Rest { .. }
            | ResolvedRule::Separation { .. }
            | ResolvedRule::Apart { .. }
            | ResolvedRule::Qualified { .. } => false,
            _ => requirement.origin.position().is_some() && league.past.is_some(),
        };
        self.spoilt.contains(&number) || (self.latitude == Latitude::Forced && may_be_spoilt)
    }

    pub fn part(&self, number: usize) -> Parted {
        let (rule, mut parted) = (&self.old.league.requirements[number].rule, Parted::default());
        match (rule, self.old.past) {
            (ResolvedRule::Absent { who, when }, Some(past)) if self.spoilt.contains(&number) => {
                parted.firm.push(ResolvedRule::Absent {
                    who: *who,
                    when: When::After(past, when.clone().into()),
                });
            }
            _ if self.old.league.requirements[number].origin.position().is_none() => {
                if self.is_spoilt(number) { &mut parted.spoilt } else { &mut parted.firm }
                    .push(rule.clone());
            }
            _ => {
                let parts = rule.split(&|subject| self.gives_way(number, subject));
                *if self.is_spoilt(number) { &mut parted.spoilt } else { &mut parted.firm } =
                    parts.firm;
                parts.fair.into_iter().for_each(|rule| self.even_out(rule, &mut parted));
            }
        }
        parted
    }

    /// A spread says nothing of those between its ends. So a referee who cannot catch up is asked
    /// only for all that they can work, and the others for even loads among themselves.
    fn even_out(&self, rule: ResolvedRule, parted: &mut Parted) {
        let league = &self.old.league;
        let ResolvedRule::Even { referees, matches, travel, max } = &rule else {
            return parted.fair.push(rule);
        };
        let among = |referees| ResolvedRule::Even {
            referees,
            matches: matches.clone(),
            travel: *travel,
            max: *max,
        };
        let (reach, newcomers) = (self.reach(), self.old.newcomers());
        let crews = self
            .old
            .matches
            .iter()
            .filter(|one| one.state != State::Void)
            .flat_map(|one| &one.crew);
        let total = crews.filter(|&&referee| has(referees, referee)).count();
        let least = total
            .saturating_sub(referees.len().saturating_sub(1).saturating_mul(*max))
            .div_ceil(referees.len().max(1));
        let is_plain = !travel && matches.is_all(league) && matches.by.role.is_none();
        let (behind, level): (Vec<_>, Vec<_>) =
            referees.iter().partition(|&&one| is_plain && reach[one] < least);
        let untouched = Vec::from_iter(
            level
                .iter()
                .copied()
                .filter(|one| !self.absent.contains(one) && !newcomers.contains(one)),
        );
        parted.level.extend(
            (untouched.len() < referees.len() && untouched.len() > 1).then(|| among(untouched)),
        );
        parted.fair.extend(
            behind
                .into_iter()
                .map(|one| share_of(vec![one], (**matches).clone(), Range::at_least(reach[one]))),
        );
        parted.fair.push(among(level));
    }

    /// By referee, the most matches that the season can still come to.
    fn reach(&self) -> Vec<usize> {
        let league = &self.old.league;
        let in_state = |state| self.old.matches.iter().filter(move |one| one.state == state);
        let to_come = in_state(State::ToCome).chain(in_state(State::Pinned));
        let first = to_come.map(|one| one.cell.round).fold(self.old.rounds_played(), usize::min);
        let mut absences = vec![Vec::new(); league.referees.len()];
        for requirement in league.hard_requirements() {
            if let ResolvedRule::Absent { who: Absentee::Referee(referee), when } =
                &requirement.rule
            {
                absences[*referee].push(when);
            }
        }
        let replays = Vec::from_iter(in_state(State::Postponed).map(|it| league.bookings(it.cell)));
        let still_to_work = |absences: &Vec<&When>| {
            let mut open = BTreeSet::from_iter(first..league.rounds);
            let missed = absences.iter().flat_map(|when| league.rounds_missed(&league.drawn, when));
            missed.for_each(|round| _ = open.remove(&round));
            let is_free = |booking| !absences.iter().any(|when| league.is_barred(when, booking));
            open.len() * league.duties_per_round
                + replays.iter().filter(|bookings| bookings.iter().any(is_free)).count()
        };
        let mut reach = Vec::from_iter(absences.iter().map(still_to_work));
        in_state(State::Played).flat_map(|one| &one.crew).for_each(|&referee| reach[referee] += 1);
        reach
    }

    /// Whether a breach in the new schedule is one that this repair allowed.
    pub fn allows(&self, finding: &Finding) -> bool {
        finding.requirement.zip(finding.subject).is_some_and(|(number, subject)| {
            // A breach of two teams goes by the first, and either may be the one that is touched.
            let is_of_two = matches!(
                self.old.league.requirements[number].rule,
                ResolvedRule::HomeBalance { .. }
            );
            self.is_spoilt(number)
                || (finding.is_of_fairness
                    && (self.gives_way(number, subject)
                        || (is_of_two && !self.part(number).fair.is_empty())))
        })
    }
}
