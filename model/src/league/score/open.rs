//! What a schedule leaves open, and who might be asked to fill it.

use super::Scorer;
use super::violations::Violations;
use crate::league::numbering::Played;
use crate::league::requirement::{Requirement, ResolvedRule, has};
use crate::schedule::{Candidate, Match, Open};

/// Each name takes a recount of that referee's season, so a long list of places gets none at its end.
const PLACES_WITH_CANDIDATES: usize = 100;
const REFEREES_TRIED: usize = 30;
const CANDIDATES: usize = 3;

impl<'a> Scorer<'a> {
    pub(super) fn open(&self) -> Vec<Open> {
        let (league, mut open) = (self.league, Vec::new());
        for played in &self.matches {
            let Played { cell, booking, written, .. } = **played;
            if booking.is_arranged() && written.open.is_empty() {
                continue;
            }
            let named = Match { id: written.id.clone(), ..league.named(cell, &booking, &[]) };
            let words = format!("{}, {}", named.occasion(), named.title());
            let Match { round, home, away, date, .. } = named;
            let entry = Open { round, home, away, date, words, ..Open::default() };
            for &place in written.open.iter().filter(|_| booking.is_arranged()) {
                let role = league
                    .staffing(cell.home, cell.away)
                    .places
                    .get(place)
                    .map_or("referee", |own| &own.role);
                let is_asked = open.len() < PLACES_WITH_CANDIDATES && !played.is_over();
                let candidates = if is_asked { self.candidates(played, place) } else { Vec::new() };
                open.push(Open { role: Some(role.to_owned()), candidates, ..entry.clone() });
            }
            open.extend((!booking.is_arranged()).then_some(entry));
        }
        open
    }

    /// Those whom only a rule keeps out come before those who are away, and the idlest first.
    fn candidates(&self, played: &Played<'_>, place: usize) -> Vec<Candidate> {
        let league = self.league;
        let eligible = league
            .staffing(played.cell.home, played.cell.away)
            .places
            .get(place)
            .map(|own| &own.eligible);
        let is_free = |&referee: &usize| {
            let duties = &self.referee_matches[referee];
            let that_round = duties
                .iter()
                .filter(|duty| league.session(&duty.booking) == league.session(&played.booking));
            eligible.is_none_or(|all| has(all, referee))
                && !played.crew.contains(&referee)
                && league.most_duties.is_none_or(|most| that_round.count() < most)
                && duties.iter().all(|duty| !self.are_at_once(&duty.booking, &played.booking))
        };
        let mut free = Vec::from_iter((0..league.referees.len()).filter(is_free));
        free.sort_by_key(|&referee| self.referee_matches[referee].len());
        let mut asked = Vec::new();
        for referee in free.into_iter().take(REFEREES_TRIED) {
            let obstacles = self.obstacles(played, (referee, place));
            // It is no use to ask somebody who plays then, or has handed this hour back.
            if !obstacles.iter().any(|own| {
                matches!(own.rule, ResolvedRule::Plays { .. } | ResolvedRule::Declined { .. })
            }) {
                let first = obstacles.iter().max_by_key(|own| own.absent_referee().is_some());
                let obstacle = first.map(|own| own.name.clone()).unwrap_or_default();
                let rank =
                    (first.is_some_and(|own| own.absent_referee().is_some()), obstacles.len());
                asked.push((rank, Candidate { name: self.referee(referee).into(), obstacle }));
            }
        }
        asked.sort_by_key(|own| own.0);
        asked.into_iter().take(CANDIDATES).map(|own| own.1).collect()
    }

    /// The hard rules that the referee would break further by taking the place.
    fn obstacles(
        &self,
        played: &Played<'_>,
        (referee, place): (usize, usize),
    ) -> Vec<&'a Requirement> {
        let (league, mut taken) = (self.league, played.clone());
        let open = Vec::from_iter(played.written.open.iter().copied().filter(|&own| own != place));
        let written = Match { open, ..played.written.clone() };
        taken.crew.insert(played.places().filter(|own| own.1 < place).count(), referee);
        taken.written = &written;
        let games =
            league.referees[referee].plays_for.iter().flat_map(|&team| &self.team_matches[team]);
        let mut own =
            Vec::from_iter(self.referee_matches[referee].iter().chain(games).map(|&it| it.clone()));
        own.retain(|other| other.cell != played.cell);
        let seasons = [played.clone(), taken].map(|last| [&own[..], &[last]].concat());
        let [before, after] =
            [&seasons[0], &seasons[1]].map(|matches| Scorer::new(league, matches));
        let is_broken = |requirement: &&Requirement| {
            let Some(rule) = for_referee(requirement, referee) else { return false };
            let units = |scorer: &Scorer<'_>| {
                let mut found = Violations::new(league, None, 0);
                scorer.check(&rule, &mut found);
                found.units
            };
            units(&after) > units(&before) || is_handed_back(self, &rule, played)
        };
        league.hard_requirements().filter(is_broken).collect()
    }
}

/// Whether the rule is a match that was handed back, and is at the hour of this one.
fn is_handed_back(scorer: &Scorer<'_>, rule: &ResolvedRule, played: &Played<'_>) -> bool {
    let ResolvedRule::Declined { pairs, rounds, .. } = rule else { return false };
    let mut games = pairs
        .iter()
        .flat_map(|pair| scorer.games(pair.0).filter(move |it| it.cell.pair() == *pair));
    games.any(|it| {
        has(rounds, it.cell.round) && it.booking.is_near(&played.booking, 0, scorer.league.series)
    })
}

/// What a requirement asks of one referee alone, if anything.
fn for_referee(requirement: &Requirement, referee: usize) -> Option<ResolvedRule> {
    if let Some(absent) = requirement.absent_referee() {
        return (absent == referee).then(|| requirement.rule.clone());
    }
    match &requirement.rule {
        ResolvedRule::Plays { referee: own, .. } => {
            (*own == referee).then(|| requirement.rule.clone())
        }
        _ if requirement.origin.position().is_none()
            || requirement.origin.is_about_even_loads() =>
        {
            None
        }
        rule => {
            let mut rule = rule.clone();
            let [_, referees] = rule.subjects();
            let referees = referees.filter(|all| all.contains(&referee))?;
            *referees = vec![referee];
            Some(rule)
        }
    }
}
