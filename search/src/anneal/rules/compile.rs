//! The compiler from a problem's constraints to the forms that update them. It recognises those
//! that depend on venues alone, which are far cheaper to price.

use super::balance::Balances;
use super::cells::Cells;
use super::check::Check;
use super::patterns::{self, Aspect, Patterns, VenueCount};
use super::sequences::{CarryOver, Travel};
use super::sums::Sums;
use super::tracks::{self, Tracks};
use super::{Roster, Rules, Vacancies};
use crate::anneal::bits::Bits;
use crate::anneal::evaluator::{DeltaEvaluator, Source, Subject, Tier};
use crate::anneal::layout::Layout;
use crate::grid::common_team;
use crate::params::AnnealParams;
use crate::problem::{ConstraintKind, Cost, Limits, Pair, Problem, Round, Team, Venue};

/// How much of a problem a search sees. Each includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::anneal) enum Scope {
    /// The hard constraints on the fixture.
    Fixture,
    /// Those on slots too. Only a problem with a timetable and crews has this stage.
    Slots,
    /// All hard constraints.
    Hard,
    /// Soft constraints and costs too.
    Everything,
}

impl<'a, const W: usize> Rules<'a, W> {
    /// The rules for an empty fixture, or `None` if `interrupted` said to stop.
    pub fn compile(
        problem: &'a Problem,
        params: &AnnealParams,
        scope: Scope,
        layout: &Layout<W>,
        evaluator: &mut DeltaEvaluator,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<(Self, Option<Roster<'a, W>>)> {
        let (teams, with_costs) = (problem.teams, scope == Scope::Everything);
        let costs = Some(&problem.costs).filter(|_| with_costs);
        if let Some(costs) = costs {
            let unplayed = problem.skip_cost.unwrap_or(0) * problem.games.len() as Cost;
            evaluator.charge(costs.constant + unplayed);
        }
        let mut rules = Self {
            patterns: Patterns::new(teams),
            cells: Cells::new(problem, &layout.pairs, with_costs),
            tracks: Tracks::new(teams),
            sums: Sums::new(teams),
            balances: Balances::new(teams, problem.rounds),
            travel: costs
                .and_then(|c| Some(Travel::new(c.team_travel.as_ref()?, teams, evaluator))),
            carry_over: costs.and_then(|c| Some(CarryOver::new(c.carry_over.as_ref()?, teams))),
            missing: evaluator.gauge(Source::plain(None, Tier::Venues), layout.due),
            vacancies: None,
            applied: false,
        };
        let staffed =
            problem.referees > 0 || problem.constraints.iter().any(|c| c.kind.is_about_referees());
        let staffed = staffed && scope >= Scope::Hard;
        let mut roster =
            (staffed && problem.timetable.is_none()).then(|| Roster::new(problem, with_costs));
        for (position, constraint) in problem.constraints.iter().enumerate() {
            if position % 256 == 255 && interrupted() {
                return None;
            }
            if constraint.penalty.is_some_and(|penalty| penalty == 0 || !with_costs) {
                continue;
            }
            let subject = Subject::Constraint(position as u32, None);
            let source = Source { subject, penalty: constraint.penalty, tier: Tier::Venues };
            let roster = roster.as_mut();
            Compiler { rules: &mut rules, roster, layout, evaluator, source }.add(&constraint.kind);
        }
        let may_pack = !staffed && matches!(scope, Scope::Fixture | Scope::Everything);
        if may_pack && !layout.optional && problem.games.len() <= params.packing.games {
            rules.vacancies = Some(Vacancies::new(layout, evaluator));
        }
        evaluator.effort += (500 * problem.constraints.len() + 50 * teams * teams) as u64;
        evaluator.commit();
        Some((rules, roster))
    }
}

/// Compiles one constraint.
struct Compiler<'a, 'b, const W: usize> {
    rules: &'b mut Rules<'a, W>,
    roster: Option<&'b mut Roster<'a, W>>,
    layout: &'b Layout<W>,
    evaluator: &'b mut DeltaEvaluator,
    source: Source,
}

impl<'a, const W: usize> Compiler<'a, '_, W> {
    fn add(&mut self, kind: &'a ConstraintKind) {
        let bits = |rounds: &[Round]| Bits::of(rounds.iter().copied());
        let on_tracks = self.source.in_tier(Tier::Tracks);
        match *kind {
            ConstraintKind::Matches { ref pairs, ref spans, limits } => {
                self.matches(pairs, spans, limits)
            }
            ConstraintKind::GameWindows { team, ref pairs, length, limits } => {
                let mut pairs = self.layout.playable(pairs);
                pairs.retain(|&(home, away)| home == team || away == team);
                match self.venue_of(team, &pairs) {
                    Some(venue) => self
                        .pattern_rule(team, patterns::Rule::GameWindows { venue, length, limits }),
                    None => {
                        self.track_rule(pairs, tracks::Rule::GameWindows { team, length, limits })
                    }
                }
            }
            ConstraintKind::Breaks { ref teams, venue, ref spans, limits } => {
                self.pattern_count(teams, Aspect::breaks(venue), spans, limits);
            }
            ConstraintKind::Venues { teams: [a, b], ref rounds, same } => {
                let (term, rounds) = (self.evaluator.gauge(self.source, 0), bits(rounds));
                for (team, other) in [(a, b), (b, a)] {
                    let rule = patterns::Rule::Venues { other, rounds, same };
                    self.rules.patterns.rules[team].rules.push((term, rule));
                }
            }
            ConstraintKind::VenueBlocks { team, ref blocks } => {
                blocks.iter().for_each(|b| self.pattern_rule(team, patterns::Rule::Block(bits(b))));
            }
            ConstraintKind::NoTrip { team, ref from, ref to } => {
                let tracks = &mut self.rules.tracks;
                let visits = |hosts: &[Team]| hosts.iter().map(|&host| (host, team)).collect();
                let (from, to) = (tracks.track(visits(from)), tracks.track(visits(to)));
                let term = self.evaluator.gauge(on_tracks, 0);
                tracks.add(from, term, tracks::Rule::NoTrip { other: to });
                tracks.add(to, term, tracks::Rule::NoTrip { other: from });
            }
            ConstraintKind::Separation { teams: [a, b], min } => {
                self.track_rule(vec![(a, b), (b, a)], tracks::Rule::Separation { min });
            }
            ConstraintKind::MeetInBoth { teams: [a, b], rounds } => {
                self.track_rule(vec![(a, b), (b, a)], tracks::Rule::BothOrNeither(bits(&rounds)));
            }
            ConstraintKind::Implies { ref when, ref then, required } => {
                self.rules.sums.add_implication([when, then], required, on_tracks, self.evaluator);
            }
            ConstraintKind::Balance { teams, venue, ref rounds, max } => {
                let term = self.evaluator.gauge(self.source.in_tier(Tier::Sequences), 0);
                self.rules.balances.add(term, teams, venue, rounds, max);
            }
            ConstraintKind::BreakRun { team, ref rounds, max } => {
                self.pattern_rule(team, patterns::Rule::BreakRun { rounds: bits(rounds), max });
            }
            ConstraintKind::Budget { ref weights, max } => {
                self.rules.sums.add_budget(weights, max, on_tracks, self.evaluator);
            }
            ConstraintKind::Duties { .. }
            | ConstraintKind::DutiesAt { .. }
            | ConstraintKind::Crew { .. }
            | ConstraintKind::Spread { .. } => self.referees(kind),
            // The bookings count these.
            ConstraintKind::Slots { .. }
            | ConstraintKind::Gaps { .. }
            | ConstraintKind::Partners { .. }
            | ConstraintKind::RoundsOff { .. }
            | ConstraintKind::Links { .. }
            | ConstraintKind::Route { .. } => {}
        }
    }

    fn referees(&mut self, kind: &'a ConstraintKind) {
        let Some(roster) = &mut self.roster else { return };
        let source = self.source.in_tier(Tier::Crews);
        if let ConstraintKind::Duties { referees, pairs, spans, limits } = kind {
            for check in Check::of_spans(spans, *limits) {
                roster.limit_duties(referees, pairs, check, source, self.evaluator);
            }
        } else if let ConstraintKind::DutiesAt { referees, matches, max } = kind {
            roster.limit_duties_at(referees, matches, *max, source, self.evaluator);
        } else if let ConstraintKind::Crew { pairs, referees, limits } = kind {
            roster.limit_crews(self.evaluator.gauge(source, 0), pairs, referees, *limits);
        } else if let ConstraintKind::Spread { referees, load, max } = kind {
            roster.limit_spread(referees, load, *max, source, self.evaluator);
        }
    }

    fn matches(&mut self, pairs: &[Pair], spans: &[Vec<Round>], limits: Limits) {
        let pairs = self.layout.playable(pairs);
        if let Some(team) = common_team(&pairs) {
            if let Some(venue) = self.venue_of(team, &pairs) {
                return self.pattern_count(&[team], Aspect::games(venue), spans, limits);
            }
            if let [check @ Check::Windows { length: 2.., .. }] = Check::of_spans(spans, limits)[..]
            {
                return self.track_rule(pairs, tracks::Rule::Check(check));
            }
        }
        self.rules.cells.add(&pairs, spans, limits, self.source, self.evaluator);
    }

    /// The venue at which these playable pairs of the team are all it has.
    fn venue_of(&self, team: Team, pairs: &[Pair]) -> Option<Venue> {
        let [home, away] = self.layout.pairs_by_venue[team];
        let hosted = pairs.iter().filter(|&&(host, _)| host == team).count();
        [((home, 0), Venue::Home), ((0, away), Venue::Away), ((home, away), Venue::Any)]
            .into_iter()
            .find_map(|(sizes, venue)| (sizes == (hosted, pairs.len() - hosted)).then_some(venue))
    }

    fn pattern_count(
        &mut self,
        teams: &[Team],
        aspect: Aspect,
        spans: &[Vec<Round>],
        limits: Limits,
    ) {
        if let (&[team], &[check @ Check::Windows { .. }]) =
            (teams, &Check::of_spans(spans, limits)[..])
        {
            return self.pattern_rule(team, patterns::Rule::Check(aspect, check));
        }
        for span in spans {
            let term = self.evaluator.counter(self.source, limits);
            let rounds = Bits::of(span.iter().copied());
            for &team in teams {
                let rules = &mut self.rules.patterns.rules[team];
                let list = if teams.len() > 1 { &mut rules.shared } else { &mut rules.counts };
                list.push(VenueCount { term, aspect, rounds });
            }
        }
    }

    fn pattern_rule(&mut self, team: Team, rule: patterns::Rule<W>) {
        let term = match &rule {
            patterns::Rule::Check(_, check) => check.open(self.source, self.evaluator),
            _ => self.evaluator.gauge(self.source, 0),
        };
        self.rules.patterns.rules[team].rules.push((term, rule));
    }

    fn track_rule(&mut self, pairs: Vec<Pair>, rule: tracks::Rule<W>) {
        let source = self.source.in_tier(Tier::Tracks);
        let term = match &rule {
            tracks::Rule::Check(check) => check.open(source, self.evaluator),
            _ => self.evaluator.gauge(source, 0),
        };
        let track = self.rules.tracks.track(pairs);
        self.rules.tracks.add(track, term, rule);
    }
}
