//! The size of each kind of constraint.

use super::shapes::{
    CHOICE, NOTHING, Size, TERM, digits, forbidden, gate, largest, limited, loosely_limited,
    not_above_zero, size, total,
};
use super::{Cells, Estimate, TeamCells};
use crate::grid::common_team;
use crate::problem::{
    self, Constraint, ConstraintKind, Cost, Limits, Load, Pair, Referee, Round, Team, Venue, Who,
};

impl Estimate<'_> {
    pub(super) fn constraint(&mut self, constraint: &Constraint) -> Option<()> {
        let (problem, rounds, penalty) = (self.problem, self.rounds(), constraint.penalty);
        let size = match constraint.kind {
            ConstraintKind::Matches { ref pairs, ref spans, limits } => {
                let (cells, is_total) = (self.cells(pairs), self.is_team_total(pairs));
                let terms =
                    |round| if is_total { cells.at(round).min(1.0) } else { cells.at(round) };
                return self.limit_spans(spans, terms, 1.0, (limits, penalty));
            }
            ConstraintKind::GameWindows { team, ref pairs, length, limits } => {
                let length = length.min(problem.rounds + 1) as f64;
                let counted = match self.is_team_total(pairs) {
                    true => NOTHING,
                    false => self.cells(pairs).by_round(problem, total),
                };
                let shifts = gate(2.0) * (length + 1.0) + CHOICE * (2.0 * (length - 1.0));
                let windows = loosely_limited(length, limits, penalty) * self.live_rounds(team);
                counted + self.with_byes(team, shifts) + windows
            }
            ConstraintKind::Breaks { ref teams, venue, ref spans, limits } => {
                teams.iter().try_for_each(|&team| self.breaks(team, venue))?;
                return self.limit_spans(spans, |_| teams.len() as f64, 1.0, (limits, penalty));
            }
            ConstraintKind::Venues { ref rounds, .. } => {
                forbidden(2.0, penalty) * rounds.len() as f64
            }
            ConstraintKind::VenueBlocks { ref blocks, .. } => {
                let each =
                    |block: &Vec<Round>| gate(block.len() as f64) * 2.0 + forbidden(1.0, penalty);
                blocks.iter().map(each).sum()
            }
            ConstraintKind::NoTrip { team, ref from, ref to } => {
                let visits = total(from.len() as f64) + total(to.len() as f64);
                (visits + forbidden(2.0, penalty)) * self.live_rounds(team)
            }
            ConstraintKind::Separation { teams, min } => {
                return self.separation(teams, min, penalty);
            }
            ConstraintKind::MeetInBoth { teams, .. } => {
                self.meets(teams, 2.0)?;
                forbidden(2.0, penalty)
            }
            ConstraintKind::Implies { ref when, ref then, .. } => {
                let any = |problem::Cells { pairs, rounds }: &problem::Cells| {
                    let cells = self.cells(pairs);
                    gate(rounds.iter().map(|&round| cells.at(round)).sum())
                };
                any(when) + any(then) + forbidden(1.0, penalty)
            }
            ConstraintKind::Balance { rounds: ref after, .. } => {
                let terms = after.iter().map(|&round| 4.0 * (round + 1) as f64).sum();
                not_above_zero(2.0 * after.len() as f64, terms, rounds, penalty)
            }
            ConstraintKind::BreakRun { team, max, .. } => {
                self.breaks(team, Venue::Any)?;
                let highest = if penalty.is_some() { rounds } else { rounds.min(max as f64 + 1.0) };
                let broken = (highest - max as f64).max(0.0);
                gate(2.0) * ((highest + 1.0) * rounds)
                    + self.with_byes(team, CHOICE * (highest + 1.0))
                    + (gate(rounds) + size(0.0, 1.0, 2.0)) * broken
            }
            ConstraintKind::Budget { ref weights, max } => {
                let most: f64 = weights.iter().map(|weight| weight.1.abs() as f64).sum();
                not_above_zero(1.0, weights.len() as f64 + 1.0, most + max.abs() as f64, penalty)
            }
            ConstraintKind::Duties { ref referees, ref pairs, ref spans, limits } => {
                return self.duties((referees.len() as f64, pairs, spans), (limits, penalty));
            }
            ConstraintKind::DutiesAt { ref referees, ref matches, max } => {
                limited(1.0, matches.len() as f64, Limits::at_most(max), penalty)
                    * referees.len() as f64
            }
            ConstraintKind::Crew { ref pairs, ref referees, limits } => {
                let hostings = self.cells(pairs).hostings(problem);
                loosely_limited(referees.len() as f64, limits, penalty) * hostings
            }
            ConstraintKind::Links { ref first, ref second, ref links, .. } => {
                return self.links([first, second], links, penalty);
            }
            ConstraintKind::Route { ref who, ref km } => return self.routes(who, km.columns()),
            ConstraintKind::Spread { ref referees, ref load, .. } => {
                return self.spread(referees, load, penalty);
            }
            ConstraintKind::Slots { ref who, ref pairs, ref sets, limits } => {
                return self.in_slots((who, pairs.as_deref(), sets), (limits, penalty));
            }
            ConstraintKind::Gaps { ref who, gap, limits } => {
                return self.gaps(who, gap, (limits, penalty));
            }
            ConstraintKind::Partners { ref referees, apart, limits } => {
                let hostings = self.staffed(None).hostings(problem);
                let terms = hostings * if apart { 3.0 } else { 1.0 };
                (gate(2.0) * hostings + loosely_limited(terms, limits, penalty))
                    * referees.len() as f64
            }
            ConstraintKind::RoundsOff { ref referees, role, rounds: off } => {
                let works =
                    self.staffed(None).by_round(problem, gate) * (1.0 + f64::from(role.is_some()));
                let clashes = forbidden(1.0, penalty) * (rounds * rounds.min(off as f64));
                (works + clashes) * referees.len() as f64
            }
        };
        self.add(size)
    }

    /// For each of so many `people` and each span, a count with so many `terms` in each round.
    fn limit_spans(
        &mut self,
        spans: &[Vec<Round>],
        terms: impl Fn(Round) -> f64,
        people: f64,
        (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        spans.iter().try_for_each(|span| {
            let terms = span.iter().map(|&round| terms(round)).sum();
            self.add(limited(1.0, terms, limits, penalty) * people)
        })
    }

    /// Whether the pairs are all of one team's at home, away or anywhere, which one literal counts.
    fn is_team_total(&self, pairs: &[Pair]) -> bool {
        let Some(team) = common_team(pairs) else { return false };
        let TeamCells { home, away, .. } = &self.teams[team];
        let hosted: Vec<Pair> = pairs.iter().copied().filter(|pair| pair.0 == team).collect();
        let [all, hosted, home, away] =
            [&self.cells(pairs), &self.cells(&hosted), home, away].map(|c| c.count(self.problem));
        (hosted == home || hosted == 0.0) && (all - hosted == away || all == hosted)
    }

    /// What carries a state over a bye, in each round in which the team may play.
    pub(super) fn with_byes(&self, team: Team, each: Size) -> Size {
        if self.has_byes(team) { each * self.live_rounds(team) } else { NOTHING }
    }

    fn breaks(&mut self, team: Team, venue: Venue) -> Option<()> {
        let is_new = self.unshared(("breaks", team, venue as u8), 1.0, 1.0);
        let own = if venue == Venue::Any { CHOICE } else { gate(2.0) } * self.live_rounds(team);
        self.add((own + self.with_byes(team, CHOICE * 2.0 + gate(2.0))) * is_new)
    }

    fn separation(
        &mut self,
        teams @ [a, b]: [Team; 2],
        min: usize,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let rounds = self.rounds();
        self.meets(teams, rounds)?;
        let live = rounds.min(self.cells_of((a, b)) + self.cells_of((b, a)));
        if penalty.is_none() {
            let length = rounds.min(min as f64 + 1.0);
            let windows = rounds - length + 1.0;
            return self.add(limited(
                windows,
                length * windows.min(live),
                Limits::at_most(1),
                None,
            ));
        }
        let hosted = |pair| self.openings.get(&pair).map_or(0, |opening| opening.most_hosted);
        let reach = live.min(min as f64);
        let lits = if hosted((a, b)) + hosted((b, a)) > 2 { 2.0 + reach / 2.0 } else { 2.0 };
        self.add((gate(lits) + TERM) * (live * reach))
    }

    fn duties(
        &mut self,
        (referees, pairs, spans): (f64, &[Pair], &[Vec<Round>]),
        rule @ (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        let (problem, cells): (_, Cells) = (self.problem, self.staffed(Some(pairs)));
        for span in spans {
            if span.len() == problem.rounds {
                self.add(limited(1.0, cells.hostings(problem), limits, penalty) * referees)?;
                continue;
            }
            let most = if problem.duties_per_round() > 1 { f64::INFINITY } else { 1.0 };
            let terms = |round| cells.at(round).min(most);
            self.limit_spans(std::slice::from_ref(span), terms, referees, rule)?;
        }
        // The crews' own rows have the totals of all pairs.
        if problem.duties_per_round() > 1
            || pairs.len() == self.openings.len() && self.has_all(pairs)
        {
            return Some(());
        }
        let shorter = spans.iter().filter(|span| span.len() < problem.rounds).flatten();
        let wanted = shorter.map(|&round| total(cells.at(round)).entries()).sum::<f64>() * referees;
        let all = cells.by_round(problem, total) * self.referees();
        let new = self.unshared(("duties", pairs), wanted, all.entries());
        self.add(all * (new / all.entries().max(1.0)))
    }

    fn has_all(&self, pairs: &[Pair]) -> bool {
        self.openings.keys().eq(pairs)
    }

    fn spread(&mut self, referees: &[Referee], load: &Load, penalty: Option<Cost>) -> Option<()> {
        let (problem, sums) = (self.problem, referees.len() as f64);
        let duties = match *load {
            Load::Selected { ref pairs, slots: Some(ref slots), role } => {
                let who = Who::Referees(referees.to_vec(), role);
                let offers =
                    self.offers(&who, pairs.as_deref(), &self.timetable().rounds_of(slots));
                self.matches_in(&offers, role, slots)? / sums.max(1.0)
            }
            Load::Selected { ref pairs, role, .. } => {
                let staffed = self.staffed(pairs.as_deref());
                if role.is_some() { staffed.count(problem) } else { staffed.hostings(problem) }
            }
            Load::PerSite(_) => self.duties_by_site(referees)?,
            Load::Matches | Load::PerGround(_) => self.staffed(None).hostings(problem),
        };
        let heaviest = match load {
            Load::PerGround(loads) | Load::PerSite(loads) => {
                let row = |&r: &Referee| (0..loads.columns()).map(move |site| loads[(r, site)]);
                referees.iter().flat_map(row).max().unwrap_or(0)
            }
            Load::Matches | Load::Selected { .. } => 1,
        };
        let most = duties * heaviest as f64;
        let spread = not_above_zero(1.0, 2.0 * digits(most) + 1.0, 4.0 * most, penalty);
        self.add(largest(sums, sums * duties, most) * 2.0 + spread)
    }
}
