//! The compiler from a timetable's constraints to their inverted lists. Each stage of the annealer
//! compiles only the rules in its scope.

use rustc_hash::FxHashMap;

use super::links::LinkWatch;
use super::rules::{
    BookingRules, GapRule, Key, Lookup, Origin, PairRules, RefereeRules, RouteRule, SharedWatch,
    SpreadRule, Watch,
};
use crate::anneal::evaluator::{DeltaEvaluator, Source, Subject, TermId, Tier};
use crate::anneal::rules::Scope;
use crate::params::AnnealParams;
use crate::presolve::{SlotDomains, is_ban};
use crate::problem::{
    ConstraintKind, Cost, Gap, Limits, Load, Matrix, Pair, Party, Person, Problem, Referee, Round,
    SlotId, Timetable, Who,
};

struct Compiler<'a, 'b> {
    rules: BookingRules<'a>,
    problem: &'a Problem,
    params: &'b AnnealParams,
    domains: &'b SlotDomains,
    evaluator: &'b mut DeltaEvaluator,
    /// By the address of some sets, their lookup.
    known: FxHashMap<usize, u32>,
    /// By some links, the lookup of each side.
    known_links: FxHashMap<&'a [[Vec<SlotId>; 2]], [u32; 2]>,
    source: Source,
}

impl<'a> BookingRules<'a> {
    /// The rules for an empty diary. `None` if they are too many, or on an interruption.
    pub fn compile(
        (problem, timetable, domains): (&'a Problem, &'a Timetable, &SlotDomains),
        params: &AnnealParams,
        scope: Scope,
        evaluator: &mut DeltaEvaluator,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let (days, mut day_of) = (timetable.days(), vec![0; timetable.slots.len()]);
        for (day, slots) in days.iter().enumerate() {
            slots.iter().for_each(|&slot| day_of[slot] = day as u32);
        }
        let source = Source::plain(None, Tier::Crews);
        let rules = Self {
            lookups: Vec::new(),
            by_slot: vec![Vec::new(); timetable.slots.len()],
            by_pair: vec![PairRules::default(); domains.pairs.len()],
            by_team: vec![Vec::new(); problem.teams],
            by_referee: vec![RefereeRules::default(); problem.referees],
            gaps: vec![Vec::new(); problem.teams + problem.referees],
            routes: vec![Vec::new(); problem.teams + problem.referees],
            spreads: Vec::new(),
            origins: Vec::new(),
            days: days.iter().map(|slots| timetable.rounds_of(slots)).collect(),
            day_of,
            soft: Vec::new(),
            unbooked: evaluator.gauge(source, 0),
        };
        let (known, known_links) = Default::default();
        let mut compiler =
            Compiler { rules, problem, params, domains, evaluator, known, known_links, source };
        if scope > Scope::Slots {
            compiler.structure(timetable, scope);
        }
        for (position, constraint) in problem.constraints.iter().enumerate() {
            let is_full = compiler.evaluator.size() > params.bookings.terms;
            (!is_full && (position % 256 < 255 || !interrupted())).then_some(())?;
            let least = match constraint.penalty {
                Some(_) => Scope::Everything,
                None if constraint.kind.is_about_referees() => Scope::Hard,
                None => Scope::Slots,
            };
            if scope >= least && constraint.penalty != Some(0) && !is_ban(constraint) {
                let subject = Subject::Constraint(position as u32, None);
                compiler.source = Source { subject, penalty: constraint.penalty, ..source };
                let first = compiler.next_term();
                compiler.add(&constraint.kind, timetable)?;
                let terms = first..compiler.next_term();
                let costs = |&term: &TermId| compiler.evaluator.source(term).penalty > Some(0);
                compiler.rules.soft.extend(terms.filter(costs));
            }
        }
        compiler.evaluator.effort += 20 * (compiler.evaluator.size() + domains.pairs.len()) as u64;
        compiler.evaluator.commit();
        Some(compiler.rules)
    }
}

impl<'a> Compiler<'a, '_> {
    /// Roles, costs, and the limit on a referee's duties in a round.
    fn structure(&mut self, timetable: &'a Timetable, scope: Scope) {
        let (problem, with_costs) = (self.problem, scope == Scope::Everything);
        for (rules, &pair) in self.rules.by_pair.iter_mut().zip(&self.domains.pairs) {
            rules.roles = &timetable.offer(pair).roles;
            rules.costs = problem.costs.duties.get(&pair).filter(|_| with_costs).map_or(&[], |c| c);
        }
        for rules in &mut self.rules.by_referee {
            let tour = || self.evaluator.gauge(Source::plain(Some(1), Tier::Crews), 0);
            rules.tour = (with_costs && problem.costs.referee_tour.is_some()).then(tour);
        }
        if timetable.duties_per_round < problem.teams / 2 {
            let rounds: Vec<Vec<Round>> = (0..problem.rounds).map(|round| vec![round]).collect();
            self.rules.origins.push(Origin { first: self.next_term(), kind: None });
            let lookup = self.fresh_lookup(&rounds);
            for referee in 0..problem.referees {
                let first =
                    self.counters(rounds.len(), Limits::at_most(timetable.duties_per_round));
                let watches = &mut self.rules.by_referee[referee].duties[Key::Round as usize];
                watches.push(Watch { lookup, first, role: None });
            }
        }
    }

    fn next_term(&self) -> TermId {
        self.evaluator.size() as TermId
    }

    /// Returns the first.
    fn counters(&mut self, count: usize, limits: Limits) -> TermId {
        let first = self.next_term();
        (0..count).for_each(|_| _ = self.evaluator.counter(self.source, limits));
        first
    }

    fn fresh_lookup(&mut self, sets: &[Vec<usize>]) -> u32 {
        self.rules.lookups.push(Lookup::new(sets));
        self.rules.lookups.len() as u32 - 1
    }

    fn lookup(&mut self, sets: &'a [Vec<usize>]) -> u32 {
        let fresh = self.rules.lookups.len() as u32;
        let lookup = *self.known.entry(sets.as_ptr() as usize).or_insert(fresh);
        if lookup == fresh { self.fresh_lookup(sets) } else { lookup }
    }

    fn pair_rules(&mut self, pair: Pair) -> Option<&mut PairRules<'a>> {
        Some(&mut self.rules.by_pair[self.domains.number(pair)?])
    }

    /// The order in which each kind makes its terms is the one that `focus` reads.
    fn add(&mut self, kind: &'a ConstraintKind, timetable: &Timetable) -> Option<()> {
        if !kind.is_about_referees() && !kind.needs_timetable() {
            return Some(());
        }
        self.rules.origins.push(Origin { first: self.next_term(), kind: Some(kind) });
        match *kind {
            ConstraintKind::Slots { ref who, ref pairs, ref sets, limits } => {
                self.slots(who, self.domains.filter(pairs.as_deref()), sets, limits, timetable)
            }
            ConstraintKind::Duties { ref referees, ref pairs, ref spans, limits } => {
                let first = self.counters(referees.len() * spans.len(), limits);
                let watch = Watch { lookup: self.lookup(spans), first, role: None };
                let shared = SharedWatch { watch, referees, stride: spans.len() as u32 };
                self.watch_duties(shared, self.domains.filter(Some(pairs)), Key::Round);
            }
            ConstraintKind::DutiesAt { ref referees, ref matches, max } => {
                let first = self.counters(referees.len(), Limits::at_most(max));
                for cells in matches.chunk_by(|a, b| a.0 == b.0) {
                    let lookup = self.fresh_lookup(&[cells.iter().map(|cell| cell.1).collect()]);
                    let watch = Watch { lookup, first, role: None };
                    let shared = SharedWatch { watch, referees, stride: 1 };
                    self.watch_duties(shared, Some(&[cells[0].0]), Key::Round);
                }
            }
            ConstraintKind::Crew { ref pairs, ref referees, limits } => {
                for &pair in pairs {
                    let rule = (self.evaluator.gauge(self.source, 0), &referees[..], limits);
                    self.pair_rules(pair).into_iter().for_each(|rules| rules.crews.push(rule));
                }
            }
            ConstraintKind::Links { ref first, ref second, ref links, required } => {
                self.links([first, second], links, required)
            }
            ConstraintKind::Route { ref who, ref km } => self.routes(who, km)?,
            ConstraintKind::Spread { ref referees, ref load, max } => {
                self.spread(referees, load, max)
            }
            ConstraintKind::Gaps { ref who, gap, limits } => self.gaps(who, gap, limits)?,
            ConstraintKind::Partners { ref referees, apart, limits } => {
                for &[a, b] in referees {
                    let term = self.evaluator.counter(self.source, limits);
                    self.rules.by_referee[a].partners.push((b, term, apart));
                    self.rules.by_referee[b].partners.push((a, term, apart));
                }
            }
            ConstraintKind::RoundsOff { ref referees, role, rounds } => {
                for &referee in referees {
                    let term = self.evaluator.gauge(self.source, 0);
                    self.rules.by_referee[referee].rounds_off.push((term, role, rounds));
                }
            }
            _ => {}
        }
        Some(())
    }

    fn slots(
        &mut self,
        who: &'a Who,
        pairs: Option<&[Pair]>,
        sets: &'a [Vec<SlotId>],
        limits: Limits,
        timetable: &Timetable,
    ) {
        let (first, stride) = (self.next_term(), sets.len() as u32);
        let watch = Watch { lookup: self.lookup(sets), first, role: None };
        match who {
            Who::Anyone if pairs.is_none() => {
                for set in sets {
                    let term = self.evaluator.counter(self.source, limits);
                    set.iter().for_each(|&slot| self.rules.by_slot[slot].push(term));
                }
            }
            Who::Anyone => {
                self.counters(sets.len(), limits);
                self.watch_games(watch, pairs, None);
            }
            // A team plays once in a round whatever the rules.
            Who::Teams(_)
                if limits.min == 0
                    && sets.iter().all(|set| timetable.by_round(set).count() <= limits.max) => {}
            Who::Teams(teams) => {
                for &team in teams {
                    let first = self.counters(sets.len(), limits);
                    self.watch_games(Watch { first, ..watch }, pairs, Some(team));
                }
            }
            &Who::Referees(ref referees, role) => {
                self.counters(referees.len() * sets.len(), limits);
                let watch = Watch { role, ..watch };
                self.watch_duties(SharedWatch { watch, referees, stride }, pairs, Key::Slot);
            }
            Who::Player(referee, team) => {
                self.counters(sets.len(), limits);
                self.watch_games(watch, pairs, Some(*team));
                let referees = std::slice::from_ref(referee);
                self.watch_duties(SharedWatch { watch, referees, stride }, pairs, Key::Slot);
            }
        }
    }

    fn watch_games(&mut self, watch: Watch, pairs: Option<&[Pair]>, team: Option<usize>) {
        if let (None, Some(team)) = (pairs, team) {
            return self.rules.by_team[team].push(watch);
        }
        for pair in self.domains.counted(pairs, team) {
            self.pair_rules(pair).into_iter().for_each(|rules| rules.games.push(watch));
        }
    }

    fn watch_duties(&mut self, shared: SharedWatch<'a>, pairs: Option<&[Pair]>, key: Key) {
        for &pair in pairs.unwrap_or(&[]) {
            if let Some(rules) = self.pair_rules(pair) {
                rules.duties[key as usize].push(shared);
            }
        }
        for (member, &referee) in shared.referees.iter().enumerate().filter(|_| pairs.is_none()) {
            let first = shared.watch.first + member as u32 * shared.stride;
            let watches = &mut self.rules.by_referee[referee].duties[key as usize];
            watches.push(Watch { first, ..shared.watch });
        }
    }

    fn spread(&mut self, referees: &[Referee], load: &'a Load, max: Cost) {
        let (evaluator, source) = (&mut *self.evaluator, self.source);
        let is_smooth = load.is_count() && max >= 0;
        let exact = (!is_smooth || source.penalty.is_some())
            .then(|| evaluator.gauge(source, (-max).max(0) as usize));
        let distance = is_smooth.then(|| {
            // Beside a soft spread it only steers, and costs nothing.
            let term = evaluator.gauge(Source { penalty: source.penalty.map(|_| 0), ..source }, 0);
            let weight = source.penalty.unwrap_or(0) as f64 * self.params.bookings.spread_guide;
            evaluator.set_weight(term, weight);
            (term, evaluator.memo())
        });
        let first = evaluator.size() as TermId;
        for &referee in referees {
            let own = &mut self.rules.by_referee[referee];
            let loads = if load.depends_on_slot() { &mut own.slot_loads } else { &mut own.loads };
            loads.push((self.rules.spreads.len(), evaluator.memo()));
        }
        let loads = first..self.next_term();
        self.rules.spreads.push(SpreadRule { load, max, loads, exact, distance });
    }

    fn links(&mut self, parties: [&'a Party; 2], links: &'a [[Vec<SlotId>; 2]], required: bool) {
        let first = self.next_term();
        links.iter().for_each(|_| LinkWatch::add_terms(self.source, self.evaluator));
        let all = &mut self.rules.lookups;
        let lookups = *self.known_links.entry(links).or_insert_with(|| {
            [0, 1].map(|side| {
                all.push(Lookup::new(&Vec::from_iter(links.iter().map(|link| link[side].clone()))));
                all.len() as u32 - 1
            })
        });
        for (side, party) in parties.into_iter().enumerate() {
            let watch = LinkWatch { lookup: lookups[side], first, is_second: side == 1, required };
            let pairs = self.domains.filter(party.pairs.as_deref());
            let team = match party.person {
                Person::Referee(referee, role) => {
                    self.rules.by_referee[referee].links.push((watch, role, pairs));
                    continue;
                }
                Person::Team(team) => Some(team),
                Person::Anyone => None,
            };
            for pair in self.domains.counted(pairs, team) {
                self.pair_rules(pair).into_iter().for_each(|rules| rules.links.push(watch));
            }
        }
    }

    /// The teams or the referees, and where their kind starts among all persons.
    fn people<'w>(&self, who: &'w Who) -> Option<(&'w [usize], usize)> {
        match who {
            Who::Teams(teams) => Some((teams, 0)),
            Who::Referees(referees, None) => Some((referees, self.problem.teams)),
            _ => None,
        }
    }

    fn routes(&mut self, who: &Who, km: &'a Matrix) -> Option<()> {
        let (people, offset) = self.people(who)?;
        for &person in people {
            let idle = if matches!(who, Who::Teams(_)) { km[(person, person)] } else { 0 };
            let term = self.evaluator.gauge(self.source, idle as usize);
            self.rules.routes[offset + person].push(RouteRule { km, term });
        }
        Some(())
    }

    fn gaps(&mut self, who: &Who, gap: Gap, limits: Limits) -> Option<()> {
        let (people, offset) = self.people(who)?;
        for &person in people {
            let (days, first) = (self.rules.days.len(), self.next_term());
            let total = if limits == Limits::at_most(0) {
                self.counters(days, limits);
                None
            } else {
                (0..days).for_each(|_| _ = self.evaluator.memo());
                Some(self.evaluator.counter(self.source, limits))
            };
            self.rules.gaps[offset + person].push(GapRule { gap, first, total });
        }
        Some(())
    }
}
