//! Delta evaluation of the referee assignment: who works what, and the rules and costs of that.
//! Rules on the same pairs share one bitboard for each referee.

use rustc_hash::FxHashMap;
use std::sync::Arc;

use super::check::Check;
use crate::anneal::bits::Bits;
use crate::anneal::draft::Match;
use crate::anneal::evaluator::{DeltaEvaluator, Mark, Source, TermId};
use crate::problem::{Cost, Limits, Load, Matrix, Pair, Problem, Referee, Round};

/// A host and a guest, packed.
type Duty = [u16; 2];
const IDLE: Duty = [u16::MAX; 2];

/// The rounds in which one referee works one set of pairs, and the limits on them.
#[derive(Clone)]
struct Track<const W: usize> {
    rounds: Bits<W>,
    checks: Vec<(TermId, Check<W>)>,
}

/// Some of the referees; `None` for all.
struct Among<'a>(Option<&'a [Referee]>);

impl Among<'_> {
    #[inline]
    fn has(&self, referee: Referee) -> bool {
        self.0.is_none_or(|some| some.binary_search(&referee).is_ok())
    }
}

/// A limit on duties at the meetings of just two teams. There can be one for every two teams, so
/// it has a single term for all its referees, and no tracks.
struct MeetingRule<'a, const W: usize> {
    term: TermId,
    referees: Among<'a>,
    both_venues: bool,
    check: Check<W>,
}

/// A limit on duties at chosen matches, as one of those matches holds it.
struct MatchRule<'a> {
    round: Round,
    referees: &'a [Referee],
    /// For each of `referees`.
    terms: Arc<[TermId]>,
}

struct CrewRule<'a> {
    term: TermId,
    referees: Among<'a>,
    limits: Limits,
}

struct SpreadRule<'a> {
    term: TermId,
    referees: &'a [Referee],
    load: &'a Load,
    /// For each of `referees`.
    loads: Vec<TermId>,
    max: Cost,
}

#[derive(Default)]
struct PairRules<'a, const W: usize> {
    /// The sets of pairs that hold this one.
    sets: Vec<u32>,
    meetings: Vec<MeetingRule<'a, W>>,
    matches: Vec<MatchRule<'a>>,
    crews: Vec<CrewRule<'a>>,
}

pub(in crate::anneal) struct Roster<'a, const W: usize> {
    teams: usize,
    pub referees: usize,
    /// By round and referee.
    duties: Vec<Duty>,
    /// By referee, the rounds worked.
    pub busy: Vec<Bits<W>>,
    /// By referee and team, the rounds worked with it as the host, and as the guest.
    seen: Vec<[Bits<W>; 2]>,
    /// By pair and referee; empty where it is free.
    costs: Vec<&'a [Cost]>,
    tour: Option<&'a Matrix>,
    by_pair: Vec<PairRules<'a, W>>,
    sets: FxHashMap<&'a [Pair], usize>,
    /// By set of pairs and referee.
    tracks: Vec<Track<W>>,
    spreads: Vec<SpreadRule<'a>>,
    /// The duties that the trial replaced.
    journal: Vec<(Referee, Round, Option<Pair>)>,
}

impl<'a, const W: usize> Roster<'a, W> {
    pub fn new(problem: &'a Problem, with_costs: bool) -> Self {
        let Problem { teams, rounds, referees, .. } = *problem;
        let mut costs: Vec<&[Cost]> = vec![&[]; teams * teams];
        for (&(home, away), by_referee) in problem.costs.duties.iter().filter(|_| with_costs) {
            costs[home * teams + away] = by_referee;
        }
        Self {
            teams,
            referees,
            duties: vec![IDLE; rounds * referees],
            busy: vec![Bits::EMPTY; referees],
            seen: vec![[Bits::EMPTY; 2]; referees * teams],
            costs,
            tour: problem.costs.referee_tour.as_ref().filter(|_| with_costs),
            by_pair: (0..teams * teams).map(|_| PairRules::default()).collect(),
            sets: FxHashMap::default(),
            tracks: Vec::new(),
            spreads: Vec::new(),
            journal: Vec::new(),
        }
    }

    fn among(&self, referees: &'a [Referee]) -> Among<'a> {
        Among((referees.len() < self.referees).then_some(referees))
    }

    pub(super) fn limit_duties(
        &mut self,
        referees: &'a [Referee],
        pairs: &'a [Pair],
        check: Check<W>,
        source: Source,
        evaluator: &mut DeltaEvaluator,
    ) {
        let both_venues = matches!(*pairs, [(a, b), reverse] if reverse == (b, a));
        if both_venues || pairs.len() < 2 {
            let term = evaluator.gauge(source, referees.len() * check.units(Bits::EMPTY));
            for &(home, away) in pairs {
                let rule = MeetingRule { term, referees: self.among(referees), both_venues, check };
                self.by_pair[home * self.teams + away].meetings.push(rule);
            }
            return;
        }
        let fresh = self.sets.len();
        let set = *self.sets.entry(pairs).or_insert(fresh);
        if set == fresh {
            pairs.iter().for_each(|&(a, b)| self.by_pair[a * self.teams + b].sets.push(set as u32));
            let empty = Track { rounds: Bits::EMPTY, checks: Vec::new() };
            self.tracks.resize(self.tracks.len() + self.referees, empty);
        }
        for &referee in referees {
            let term = check.open(source.for_referee(referee), evaluator);
            self.tracks[set * self.referees + referee].checks.push((term, check));
        }
    }

    pub(super) fn limit_duties_at(
        &mut self,
        referees: &'a [Referee],
        matches: &[(Pair, Round)],
        max: usize,
        source: Source,
        evaluator: &mut DeltaEvaluator,
    ) {
        let term = |&referee: &Referee| {
            evaluator.counter(source.for_referee(referee), Limits::at_most(max))
        };
        let terms: Arc<[TermId]> = referees.iter().map(term).collect();
        for &((home, away), round) in matches {
            let rule = MatchRule { round, referees, terms: terms.clone() };
            self.by_pair[home * self.teams + away].matches.push(rule);
        }
    }

    pub(super) fn limit_crews(
        &mut self,
        term: TermId,
        pairs: &[Pair],
        referees: &'a [Referee],
        limits: Limits,
    ) {
        for &(home, away) in pairs {
            let rule = CrewRule { term, referees: self.among(referees), limits };
            self.by_pair[home * self.teams + away].crews.push(rule);
        }
    }

    pub(super) fn limit_spread(
        &mut self,
        referees: &'a [Referee],
        load: &'a Load,
        max: Cost,
        source: Source,
        evaluator: &mut DeltaEvaluator,
    ) {
        let term = evaluator.gauge(source, (-max).max(0) as usize);
        let loads = referees.iter().map(|_| evaluator.memo()).collect();
        self.spreads.push(SpreadRule { term, referees, load, loads, max });
    }

    #[inline]
    pub fn duty(&self, referee: Referee, round: Round) -> Option<Pair> {
        let duty = self.duties[round * self.referees + referee];
        (duty != IDLE).then_some((duty[0].into(), duty[1].into()))
    }

    pub fn crew(&self, game: Match) -> impl Iterator<Item = Referee> {
        let duty = [game.home as u16, game.away as u16];
        let round = &self.duties[game.round * self.referees..][..self.referees];
        (0..round.len()).filter(move |&referee| round[referee] == duty)
    }

    /// The rounds in which a referee works one of `pairs`.
    pub fn worked(&self, referee: Referee, pairs: &[Pair]) -> Bits<W> {
        let listed = |pair| pairs.binary_search(&pair).is_ok();
        Bits::of(self.busy[referee].iter().filter(|&r| self.duty(referee, r).is_some_and(listed)))
    }

    #[inline]
    pub fn duty_cost(&self, referee: Referee, duty: Option<Pair>) -> Cost {
        let Some((home, away)) = duty else { return 0 };
        self.costs[home * self.teams + away].get(referee).copied().unwrap_or(0)
    }

    /// Counts a match in, with `sign` 1, or out, with -1, while it has no crew.
    #[inline]
    pub fn count_match(&self, game: Match, sign: i64, evaluator: &mut DeltaEvaluator) {
        for rule in &self.by_pair[game.home * self.teams + game.away].crews {
            evaluator.add(rule.term, sign * rule.limits.min as i64);
        }
    }

    /// Replaces a referee's duty, and prices all but the [`Roster::duty_cost`] of that.
    pub fn assign(
        &mut self,
        referee: Referee,
        round: Round,
        new: Option<Pair>,
        evaluator: &mut DeltaEvaluator,
    ) {
        let old = self.duty(referee, round);
        self.journal.push((referee, round, old));
        for (duty, sign) in [(old, -1), (new, 1)] {
            if let Some(pair) = duty {
                self.toggle(referee, round, pair);
                self.price_duty(
                    referee,
                    Match { round, home: pair.0, away: pair.1 },
                    sign,
                    evaluator,
                );
            }
        }
        let sets_of = |duty: Option<Pair>| {
            duty.map_or(&[][..], |(a, b)| &self.by_pair[a * self.teams + b].sets)
        };
        let (left, entered) = (sets_of(old), sets_of(new));
        for (these, those) in [(left, entered), (entered, left)] {
            for &set in these.iter().filter(|set| !those.contains(set)) {
                let track = &self.tracks[set as usize * self.referees + referee];
                for (term, check) in &track.checks {
                    evaluator.set(*term, check.units(track.rounds) as i64);
                }
            }
        }
        evaluator.effort += (25 + (12 + 4 * W) * (left.len() + entered.len())) as u64;
    }

    /// Gives a duty to an idle referee, or takes it back.
    #[inline(always)]
    fn toggle(&mut self, referee: Referee, round: Round, (home, away): Pair) {
        let duty = &mut self.duties[round * self.referees + referee];
        *duty = if *duty == IDLE { [home as u16, away as u16] } else { IDLE };
        self.busy[referee].toggle(round);
        self.seen[referee * self.teams + home][0].toggle(round);
        self.seen[referee * self.teams + away][1].toggle(round);
        for &set in &self.by_pair[home * self.teams + away].sets {
            self.tracks[set as usize * self.referees + referee].rounds.toggle(round);
        }
    }

    /// Prices a duty that has just been toggled, but for the tracks.
    #[inline]
    fn price_duty(&self, referee: Referee, game: Match, sign: i64, evaluator: &mut DeltaEvaluator) {
        let rules = &self.by_pair[game.home * self.teams + game.away];
        for rule in rules.meetings.iter().filter(|rule| rule.referees.has(referee)) {
            let [host, guest] =
                [game.home, game.away].map(|t| &self.seen[referee * self.teams + t]);
            let returns = if rule.both_venues { host[1] & guest[0] } else { Bits::EMPTY };
            let change = rule.check.change((host[0] & guest[1]) | returns, game.round);
            if change != 0 {
                evaluator.add(rule.term, change);
            }
        }
        for rule in rules.matches.iter().filter(|rule| rule.round == game.round) {
            if let Ok(member) = rule.referees.binary_search(&referee) {
                evaluator.add(rule.terms[member], sign);
            }
        }
        for rule in rules.crews.iter().filter(|rule| rule.referees.has(referee)) {
            let mut change = sign;
            if rule.limits != Limits::at_most(0) {
                let after = self.crew(game).filter(|&member| rule.referees.has(member)).count();
                let before = after.wrapping_add_signed(-sign as isize);
                change = rule.limits.violation(after) as i64 - rule.limits.violation(before) as i64;
                evaluator.effort += self.referees as u64;
            }
            evaluator.add(rule.term, change);
        }
        for rule in &self.spreads {
            let Ok(member) = rule.referees.binary_search(&referee) else { continue };
            evaluator.add(rule.loads[member], sign * rule.load.of(referee, game.pair()));
            let loads = rule.loads.iter().map(|&load| evaluator.count(load));
            let (least, most) =
                loads.fold((Cost::MAX, 0), |(a, b), load| (a.min(load), b.max(load)));
            evaluator.set(rule.term, (most - least - rule.max).max(0));
            evaluator.effort += 10 + rule.loads.len() as u64;
        }
        if let Some(distances) = self.tour {
            let busy = self.busy[referee];
            let ground = |round: Option<Round>| Some(self.duty(referee, round?)?.0);
            let previous = ground((busy & Bits::before(game.round)).last());
            let next = ground((busy & !Bits::before(game.round + 1)).first());
            let leg = |from: Option<usize>, to| from.zip(to).map_or(0, |leg| distances[leg]);
            let here = Some(game.home);
            evaluator.charge(sign * (leg(previous, here) + leg(here, next) - leg(previous, next)));
        }
    }

    #[inline]
    pub fn mark(&self, evaluator: &DeltaEvaluator) -> (usize, Mark) {
        (self.journal.len(), evaluator.mark())
    }

    /// The duty that the trial's assignment of this number replaced.
    #[inline]
    pub fn replaced(&self, entry: usize) -> Option<Pair> {
        self.journal[entry].2
    }

    /// The default mark is the start of the trial.
    #[inline]
    pub fn roll_back(&mut self, (entries, mark): (usize, Mark), evaluator: &mut DeltaEvaluator) {
        for at in (entries..self.journal.len()).rev() {
            let (referee, round, old) = self.journal[at];
            for pair in [self.duty(referee, round), old].into_iter().flatten() {
                self.toggle(referee, round, pair);
            }
            evaluator.effort += 22;
        }
        self.journal.truncate(entries);
        evaluator.roll_back(mark);
    }

    #[inline]
    pub fn commit(&mut self) {
        self.journal.clear();
    }
}
