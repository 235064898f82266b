//! Decompositions of each kind of constraint on slots, links, gaps, partners and roles into gates and
//! sums, which explain themselves and so need no propagator of their own.

use matchday_core::{Cost, Lit};

use super::Encoder;
use super::counts::{Terms, negated};
use crate::problem::{
    Gap, Limits, Moment, Pair, Party, Referee, Role, Round, SlotId, Team, Timetable, Who,
};

/// One of the counts of a [`Who`]: a team's games, a referee's duties, both, or all matches.
#[derive(Clone, Copy, Default)]
struct Subject {
    team: Option<Team>,
    referee: Option<(Referee, Option<Role>)>,
}

fn people(who: &Who) -> Vec<Subject> {
    let nobody = Subject::default();
    match *who {
        Who::Anyone => vec![nobody],
        Who::Teams(ref teams) => {
            teams.iter().map(|&t| Subject { team: Some(t), ..nobody }).collect()
        }
        Who::Referees(ref referees, role) => {
            referees.iter().map(|&r| Subject { referee: Some((r, role)), ..nobody }).collect()
        }
        Who::Player(referee, team) => {
            vec![Subject { team: Some(team), referee: Some((referee, None)) }]
        }
    }
}

/// The matches in a set of slots: each as its host, its round, and whether it is there.
type Hosted = Vec<(Team, Round, Lit)>;

impl<'a> Encoder<'a> {
    pub(super) fn timetable(&self) -> &'a Timetable {
        self.problem.timetable.as_ref().expect("only a problem with a timetable has these kinds")
    }

    /// Whether the team plays in one of some slots of a round.
    pub(super) fn plays_in(&mut self, team: Team, round: Round, slots: &[SlotId]) -> Lit {
        let own = self.out.slots(team, round);
        let mut inside = Vec::new();
        for slot in slots {
            inside.extend(own.binary_search_by_key(slot, |entry| entry.0).map(|at| own[at].1));
        }
        self.terms += inside.len();
        match inside.len() == own.len() {
            true => self.out.team_round(team, round).plays,
            false => self.out.model.any(inside),
        }
    }

    pub(super) fn hosted_in(&mut self, pairs: Option<&[Pair]>, set: &[SlotId]) -> Hosted {
        let mut hosted = Hosted::new();
        for (round, slots) in self.timetable().by_round(set) {
            let mut hosts: Vec<(Team, Lit)> = Vec::new();
            for own in pairs.unwrap_or(&[]).chunk_by(|a, b| a.0 == b.0) {
                hosts.push((own[0].0, self.plays_one_of(own[0].0, own, round)));
            }
            let everyone = (0..self.problem.teams).filter(|_| pairs.is_none());
            hosts.extend(everyone.map(|host| (host, self.out.team_round(host, round).home)));
            for (host, is_host) in hosts.into_iter().filter(|host| host.1 != Lit::FALSE) {
                let there = self.plays_in(host, round, slots);
                if there == self.out.team_round(host, round).plays {
                    hosted.push((host, round, is_host));
                } else if there != Lit::FALSE {
                    hosted.push((host, round, self.out.model.all([is_host, there])));
                }
            }
        }
        hosted
    }

    /// Whether the referee works the team's match, given that the team is its host.
    fn serves(&self, (referee, role): (Referee, Option<Role>), host: Team, round: Round) -> Lit {
        match role {
            Some(role) => self.out.acts(referee, role, host, round).unwrap_or(Lit::FALSE),
            None => self.sees(referee, host, round),
        }
    }

    /// Literals that add up to a person's matches in a set. `hosted` serves all but teams.
    fn counted(
        &mut self,
        person: Subject,
        pairs: Option<&[Pair]>,
        set: &[SlotId],
        hosted: &Hosted,
    ) -> Vec<Lit> {
        let mut lits = Vec::new();
        if let Some(team) = person.team {
            for (round, slots) in self.timetable().by_round(set) {
                let among = pairs.map_or(Lit::TRUE, |pairs| self.plays_one_of(team, pairs, round));
                let there = self.plays_in(team, round, slots);
                lits.push(self.out.model.all([among, there]));
            }
        }
        for &(host, round, there) in hosted {
            let serves = person.referee.map_or(Lit::TRUE, |duty| self.serves(duty, host, round));
            lits.push(self.out.model.all([serves, there]));
        }
        lits
    }

    fn hosted_for(&mut self, who: &Who, pairs: Option<&[Pair]>, set: &[SlotId]) -> Hosted {
        if matches!(who, Who::Teams(_)) { Hosted::new() } else { self.hosted_in(pairs, set) }
    }

    /// Literals that add up to a party's matches in a set.
    pub(super) fn matches_of(&mut self, party: &Party, set: &[SlotId]) -> Vec<Lit> {
        let (who, pairs) = (party.who(), party.pairs.as_deref());
        let hosted = self.hosted_for(&who, pairs, set);
        self.terms += hosted.len();
        self.counted(people(&who)[0], pairs, set, &hosted)
    }

    pub(super) fn links(
        &mut self,
        parties: [&Party; 2],
        links: &[[Vec<SlotId>; 2]],
        required: bool,
        penalty: Option<Cost>,
    ) -> Option<()> {
        for link in links {
            let [first, second] = [0, 1].map(|side| {
                let matches = self.matches_of(parties[side], &link[side]);
                self.out.model.any(matches)
            });
            self.forbid(&[first, second.is(!required)], penalty);
            self.may_go_on()?;
        }
        Some(())
    }

    pub(super) fn slot_counts(
        &mut self,
        who: &Who,
        pairs: Option<&[Pair]>,
        sets: &[Vec<SlotId>],
        (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        let is_ban = penalty.is_none() && limits == Limits::at_most(0);
        for set in sets {
            let hosted = self.hosted_for(who, pairs, set);
            for person in people(who) {
                match person {
                    Subject { team: None, referee: Some(duty) } if is_ban => {
                        for &(host, round, there) in &hosted {
                            self.forbid(&[self.serves(duty, host, round), there], None);
                        }
                        self.terms += hosted.len();
                    }
                    _ => {
                        let lits = self.counted(person, pairs, set, &hosted);
                        self.limit(lits.into_iter(), limits, penalty);
                    }
                }
                self.may_go_on()?;
            }
            if let (Who::Anyone, None, None) = (who, pairs, penalty) {
                self.teams_in_slots(set, limits);
            }
        }
        Some(())
    }

    /// Each match has two teams. This prunes before anybody knows who hosts.
    fn teams_in_slots(&mut self, set: &[SlotId], limits: Limits) {
        let mut lits = Vec::new();
        for team in 0..self.problem.teams {
            let person = Subject { team: Some(team), referee: None };
            lits.extend(self.counted(person, None, set, &Hosted::new()));
        }
        let [min, max] = [limits.min, limits.max].map(|limit| (2 * limit).min(Limits::UNBOUNDED));
        self.limit(lits.into_iter(), Limits { min, max }, None);
    }

    pub(super) fn gaps(
        &mut self,
        who: &Who,
        gap: Gap,
        limits: Limits,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let (timetable, people) = (self.timetable(), people(who));
        let is_ban = penalty.is_none() && limits == Limits::at_most(0);
        let mut sums = vec![Terms::new(); people.len()];
        for day in timetable.days() {
            let mut moments: Vec<(Moment, Vec<SlotId>)> = Vec::new();
            for slot in day {
                let moment = timetable.slots[slot].moment;
                match moments.binary_search_by_key(&moment, |known| known.0) {
                    Ok(at) => moments[at].1.push(slot),
                    Err(at) => moments.insert(at, (moment, vec![slot])),
                }
            }
            let hosted: Vec<Hosted> =
                moments.iter().map(|m| self.hosted_for(who, None, &m.1)).collect();
            for (&person, sum) in people.iter().zip(&mut sums) {
                let mut present = Vec::new();
                for ((moment, set), hosted) in moments.iter().zip(&hosted) {
                    let lits = self.counted(person, None, set, hosted);
                    present.push((*moment, self.out.model.any(lits)));
                }
                present.retain(|entry| entry.1 != Lit::FALSE);
                self.day_of_gaps(&present, gap, is_ban, sum);
                self.may_go_on()?;
            }
        }
        for sum in sums {
            if limits.min > 0 {
                self.at_most(&negated(&sum).collect::<Terms>(), -(limits.min as Cost), penalty);
            }
            if limits.max < Limits::UNBOUNDED {
                self.at_most(&sum, limits.max as Cost, penalty);
            }
        }
        Some(())
    }

    /// Adds the units between each two moments of a day that follow each other.
    fn day_of_gaps(&mut self, present: &[(Moment, Lit)], gap: Gap, is_ban: bool, sum: &mut Terms) {
        // Whatever lies between two such moments, some step of the way breaks the rule.
        let needs_no_order = is_ban
            && match gap {
                Gap::Move | Gap::Shorter(_) => true,
                // A short match during a long one may leave time for the move.
                Gap::QuickMove(_) => present.is_sorted_by_key(|entry| entry.0.end()),
                Gap::AtLeast(_) | Gap::Minutes => false,
            };
        for (at, &(earlier, is_there)) in present.iter().enumerate() {
            let later = &present[at + 1..];
            let units = |entry: &(Moment, Lit)| gap.units(earlier, entry.0);
            let mut is_latest = is_there;
            for entry in &later[..later.iter().rposition(|e| units(e) > 0).map_or(0, |at| at + 1)] {
                if needs_no_order && units(entry) > 0 {
                    self.forbid(&[is_there, entry.1], None);
                } else if !needs_no_order {
                    if units(entry) > 0 {
                        sum.push((units(entry), self.out.model.all([is_latest, entry.1])));
                    }
                    is_latest = self.out.model.all([is_latest, !entry.1]);
                }
            }
            self.terms += later.len();
        }
    }

    pub(super) fn partners(
        &mut self,
        two: [Referee; 2],
        apart: bool,
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let mut lits = Vec::new();
        for game in 0..self.out.games.len() {
            let [a, b] = two.map(|referee| self.out.works(&self.out.games[game], referee));
            lits.push(if apart { !self.out.model.same(a, b) } else { self.out.model.all([a, b]) });
        }
        self.limit(lits.into_iter(), limits, penalty);
    }

    /// Whether a referee has the role at each host in a round.
    pub(super) fn in_role(&self, referee: Referee, role: Role, round: Round) -> Vec<Lit> {
        let hosts = 0..self.problem.teams;
        hosts.filter_map(|host| self.out.acts(referee, role, host, round)).collect()
    }

    pub(super) fn rounds_off(
        &mut self,
        referee: Referee,
        role: Option<Role>,
        off: usize,
        penalty: Option<Cost>,
    ) {
        let Some(working) = self.working.get(referee).cloned() else { return };
        for (round, &works) in working.iter().enumerate() {
            let in_role = role.map(|role| self.in_role(referee, role, round));
            let earlier = in_role.map_or(works, |lits| self.out.model.any(lits));
            for &later in working[round + 1..].iter().take(off) {
                self.forbid(&[earlier, later], penalty);
            }
        }
    }

    /// How many places in the role all games have, if none may be left out.
    pub(super) fn places_in(&self, role: Role) -> usize {
        let places = |game: &crate::problem::Game| {
            let roles = self.timetable().roles((game.home, game.away), game.crew);
            roles.iter().filter(|&&other| other == role).count()
        };
        self.problem.games.iter().map(places).sum()
    }

    /// Literals that add up to a referee's duties at `pairs` in a round, which may be several.
    pub(super) fn duties_in(&mut self, referee: Referee, pairs: &[Pair], round: Round) -> Vec<Lit> {
        let mut lits = Vec::new();
        for hosted in pairs.chunk_by(|a, b| a.0 == b.0) {
            let host = hosted[0].0;
            let both = [self.plays_one_of(host, hosted, round), self.sees(referee, host, round)];
            lits.push(self.out.model.all(both));
        }
        self.terms += pairs.len();
        lits
    }
}
