//! Channelled viewpoints (Cheng et al., 1999) of a timetable: a variable for each team's slot in
//! each round, which opponents share, and one for each referee's role at each host. A literal for
//! every match in every slot would be a factor of the teams larger.

use std::sync::Arc;

use matchday_core::{Cost, Lit, Model, State};

use super::counts::Terms;
use super::{Encoder, Encoding};
use crate::grid::has;
use crate::presolve::SlotDomains;
use crate::problem::{
    ConstraintKind, Load, Pair, Person, Placed, Problem, Referee, Role, Round, SlotId, Team,
    Timetable, Who,
};

/// What only a problem with a timetable has.
pub(crate) struct BookingVars {
    pub timetable: Arc<Timetable>,
    /// By team and round, the slots that it can take, in order.
    slots: Vec<Vec<(SlotId, Lit)>>,
    /// The roles that some rule names, sorted. No others need telling apart.
    roles: Vec<Role>,
    /// By host and round, then by referee and place in `roles`.
    acts: Vec<Vec<Lit>>,
}

fn named_roles(problem: &Problem) -> Vec<Role> {
    let mut roles = Vec::new();
    for constraint in &problem.constraints {
        if let ConstraintKind::Slots { who: Who::Referees(_, Some(role)), .. }
        | ConstraintKind::Gaps { who: Who::Referees(_, Some(role)), .. }
        | ConstraintKind::RoundsOff { role: Some(role), .. }
        | ConstraintKind::Spread { load: Load::Selected { role: Some(role), .. }, .. } =
            constraint.kind
        {
            roles.push(role);
        }
        if let ConstraintKind::Links { first, second, .. } = &constraint.kind {
            for party in [first, second] {
                if let Person::Referee(_, role) = party.person {
                    roles.extend(role);
                }
            }
        }
    }
    roles.sort_unstable();
    roles.dedup();
    roles
}

impl Encoding {
    /// The slots that a team can take in a round, in order.
    pub fn slots(&self, team: Team, round: Round) -> &[(SlotId, Lit)] {
        self.bookings.as_ref().map_or(&[], |vars| &vars.slots[team * self.rounds + round])
    }

    fn takes(&self, team: Team, round: Round, slot: SlotId) -> Lit {
        let slots = self.slots(team, round);
        slots.binary_search_by_key(&slot, |entry| entry.0).map_or(Lit::FALSE, |at| slots[at].1)
    }

    /// Whether the referee has a named role at the match that the team hosts.
    pub(super) fn acts(
        &self,
        referee: Referee,
        role: Role,
        host: Team,
        round: Round,
    ) -> Option<Lit> {
        let vars = self.bookings.as_ref()?;
        let at = referee * vars.roles.len() + vars.roles.binary_search(&role).ok()?;
        Some(*vars.acts.get(host * self.rounds + round)?.get(at).unwrap_or(&Lit::FALSE))
    }

    /// The literal that says that a match is in its slot, if slots are chosen.
    pub fn slot_of(&self, placed: &Placed) -> Option<Lit> {
        self.bookings.as_ref().map(|_| self.takes(placed.home, placed.round, placed.slot))
    }

    /// The literal that says that a member of a crew has the role of its place, if that matters.
    pub fn role_of(&self, placed: &Placed, place: usize) -> Option<Lit> {
        let role = self.bookings.as_ref()?.timetable.offer(placed.pair()).roles.get(place)?;
        self.acts(placed.crew[place], *role, placed.home, placed.round)
    }

    /// Gives a match its slot, and puts its crew in order of places.
    pub(super) fn decode_booking(&self, placed: &mut Placed, state: &State) {
        let Some(vars) = &self.bookings else { return };
        let (host, round) = (placed.home, placed.round);
        let taken = self.slots(host, round).iter().find(|entry| state.is_true(entry.1));
        placed.slot = taken.map_or(0, |entry| entry.0);
        let role_of = |referee: Referee| {
            let has_it = |&role: &Role| {
                self.acts(referee, role, host, round).is_some_and(|lit| state.is_true(lit))
            };
            vars.roles.iter().copied().find(has_it)
        };
        for place in 0..placed.crew.len() {
            let role = vars.timetable.offer(placed.pair()).roles.get(place).copied();
            let role = role.filter(|role| has(&vars.roles, role));
            let member = placed.crew[place..].iter().position(|&member| role_of(member) == role);
            placed.crew.swap(place, place + member.unwrap_or(0));
        }
    }

    /// Value precedence (Law and Lee, 2004) on two interchangeable slots: a host takes the second
    /// only if an earlier host has the first.
    pub(super) fn order_slots(&self, model: &mut Model, [first, second]: [SlotId; 2]) {
        let Some(vars) = &self.bookings else { return };
        let (round, mut earlier) = (vars.timetable.slots[first].round, Lit::FALSE);
        for host in 0..self.teams {
            let home = self.team_round(host, round).home;
            model.clause(&[earlier, !home, !self.takes(host, round, second)]);
            let hosts_first = model.all([home, self.takes(host, round, first)]);
            earlier = model.any([earlier, hosts_first]);
        }
    }
}

impl Encoder<'_> {
    pub(super) fn bookings(&mut self) -> Option<()> {
        let problem = self.problem;
        let Some(timetable) = &problem.timetable else { return Some(()) };
        let domains = SlotDomains::new(problem, timetable);
        let mut slots = Vec::new();
        for team in 0..problem.teams {
            slots.extend((0..problem.rounds).map(|round| self.slot_choice(team, round, &domains)));
            self.may_go_on()?;
        }
        let (timetable, roles) = (timetable.clone(), named_roles(problem));
        let mut acts = Vec::new();
        for host in (0..problem.teams).filter(|_| !roles.is_empty()) {
            for round in 0..problem.rounds {
                acts.push(self.role_choices(host, round, &roles, &timetable));
            }
            self.may_go_on()?;
        }
        self.out.bookings = Some(BookingVars { timetable, slots, roles, acts });
        for meeting in &self.grid.meetings {
            for round in 0..problem.rounds {
                self.share_slot(meeting.teams, round, &domains);
            }
            self.may_go_on()?;
        }
        Some(())
    }

    fn slot_choice(
        &mut self,
        team: Team,
        round: Round,
        domains: &SlotDomains,
    ) -> Vec<(SlotId, Lit)> {
        let pairs: Vec<Pair> = self.grid.pairs_in(team, round).collect();
        let mut lists: Vec<usize> = pairs.iter().map(|&pair| domains.list(pair, round)).collect();
        lists.sort_unstable();
        lists.dedup();
        let mut slots: Vec<SlotId> =
            lists.iter().flat_map(|&l| &*domains.lists[l]).copied().collect();
        slots.sort_unstable();
        slots.dedup();
        let plays = self.out.team_round(team, round).plays;
        let is_decided = lists.iter().all(|&list| domains.lists[list].len() == 1);
        let mut choice = Vec::new();
        for &slot in &slots {
            let offered = pairs.iter().filter(|&&pair| has(domains.of(pair, round), &slot));
            let cells: Vec<Lit> = offered.map(|&pair| self.out.cell(pair, round)).collect();
            let model = &mut self.out.model;
            let lit = match slots.len() {
                1 if is_decided => plays,
                _ if is_decided => model.any(cells.iter().copied()),
                _ => model.bool_var(),
            };
            if cells.len() < pairs.len() {
                model.clause(&[&cells[..], &[!lit]].concat());
            }
            choice.push((slot, lit));
        }
        if slots.len() != 1 || !is_decided {
            let lits: Vec<Lit> = choice.iter().map(|entry| entry.1).chain([!plays]).collect();
            self.out.model.one_of(&lits);
        }
        self.terms += pairs.len() * slots.len();
        choice
    }

    /// Two teams that meet are in one slot, which is in the match's domain.
    fn share_slot(&mut self, [a, b]: [Team; 2], round: Round, domains: &SlotDomains) {
        let open = [(a, b), (b, a)].map(|pair| self.grid.is_open(pair, round).then_some(pair));
        let lists = open.map(|pair| pair.map(|pair| domains.list(pair, round)));
        let is_shared = lists[0].is_some() && lists[0] == lists[1];
        for pair in open.into_iter().flatten().take(if is_shared { 1 } else { 2 }) {
            let played =
                if is_shared { self.meets([a, b], round) } else { self.out.cell(pair, round) };
            let domain = domains.of(pair, round);
            for (team, other) in [(a, b), (b, a)] {
                let mut inside = vec![!played];
                for &slot in domain {
                    let [own, theirs] = [team, other].map(|t| self.out.takes(t, round, slot));
                    inside.push(own);
                    self.out.model.clause(&[!played, !own, theirs]);
                }
                if domain.len() < self.out.slots(team, round).len() {
                    self.out.model.clause(&inside);
                }
            }
            self.terms += 8 * domain.len();
        }
    }

    /// Each member of the host's crew has one of `roles` or none, and each role has its places.
    fn role_choices(
        &mut self,
        host: Team,
        round: Round,
        roles: &[Role],
        timetable: &Timetable,
    ) -> Vec<Lit> {
        let mut hosted: Vec<(Lit, &[Role])> = Vec::new();
        for pair in self.grid.pairs_in(host, round).filter(|pair| pair.0 == host) {
            let crew = self.grid.meeting(pair.0, pair.1).map_or(0, |meeting| meeting.crew);
            hosted.push((self.out.cell(pair, round), timetable.roles(pair, crew)));
        }
        let places = |own: &[Role], role: Role| own.iter().filter(|&&r| r == role).count() as Cost;
        let home = self.out.team_round(host, round).home;
        let mut acts = Vec::new();
        for referee in 0..self.problem.referees {
            let (sees, model) = (self.sees(referee, host, round), &mut self.out.model);
            let (officiates, first) = (model.all([sees, home]), acts.len());
            for &role in roles {
                let is_open = hosted.iter().any(|game| places(game.1, role) > 0);
                let lit =
                    if is_open && officiates != Lit::FALSE { model.bool_var() } else { Lit::FALSE };
                model.clause(&[!lit, officiates]);
                acts.push(lit);
            }
            model.count(&acts[first..], 0..=1);
        }
        for (at, &role) in roles.iter().enumerate() {
            let mut terms: Terms =
                acts.iter().skip(at).step_by(roles.len()).map(|&lit| (1, lit)).collect();
            match hosted.first().map(|game| places(game.1, role)) {
                Some(count) if hosted.iter().all(|game| places(game.1, role) == count) => {
                    terms.push((-count, home))
                }
                _ => terms.extend(hosted.iter().map(|game| (-places(game.1, role), game.0))),
            }
            self.sum_equals(&terms, 0);
        }
        acts
    }
}
