//! Exchange and replacement moves for referees (Duarte, Ribeiro and Urrutia, 2007), and greedy
//! crews for matches that move. No move puts a referee at two matches of a round.

use crate::anneal::bits::Bits;
use crate::anneal::draft::{Draft, Match};
use crate::anneal::early_reject::EarlyReject;
use crate::anneal::evaluator::{DeltaEvaluator, Tier};
use crate::anneal::layout::Layout;
use crate::anneal::rng::Rng;
use crate::anneal::rules::Roster;
use crate::problem::{Cost, Pair, Referee, Round};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::anneal) enum RefereeMove {
    /// Two referees exchange their duties in a round, in which one of them may be idle.
    Exchange,
    /// They do so in two rounds, so that both keep their number of matches.
    Trade,
    /// Three referees pass their duties on in one round.
    Rotate,
    /// Two referees exchange their duties in a stretch of rounds.
    Stretch,
}

pub(in crate::anneal) struct RefereeMover<'a, 'b, const W: usize> {
    pub roster: &'b mut Roster<'a, W>,
    pub evaluator: &'b mut DeltaEvaluator,
    pub rng: &'b mut Rng,
    /// How many referees are tried for one place in a crew.
    pub candidates: usize,
}

impl<const W: usize> RefereeMover<'_, '_, W> {
    /// Puts a move on trial that changes this referee's round. `Some` means it is priced in full.
    #[inline]
    pub fn propose(
        &mut self,
        kind: RefereeMove,
        a: Referee,
        round: Round,
        rounds: usize,
        early_reject: &mut EarlyReject,
    ) -> Option<()> {
        let b = self.rng.other_than(a, self.roster.referees);
        let [own, theirs] = [a, b].map(|referee| self.roster.duty(referee, round));
        (own != theirs).then_some(())?;
        let mut chosen = Bits::EMPTY;
        chosen.toggle(round);
        match kind {
            RefereeMove::Exchange => {}
            RefereeMove::Trade => {
                let [with_a, with_b] = [a, b].map(|referee| self.roster.busy[referee]);
                let choices = match (own, theirs) {
                    (Some(_), None) => with_b & !with_a,
                    (None, _) => with_a & !with_b,
                    _ => with_a & with_b & !chosen,
                };
                let near = (round + self.rng.below(7)).saturating_sub(4);
                let start = if self.rng.one_in(2) { near } else { self.rng.below(rounds) };
                chosen.toggle(choices.cyclic_from(start)?);
            }
            RefereeMove::Rotate => return self.rotate([a, b], round, early_reject),
            RefereeMove::Stretch => {
                let length =
                    2 + if self.rng.one_in(4) { self.rng.below(rounds) } else { self.rng.below(3) };
                let first =
                    if self.rng.one_in(2) { round } else { (round + 1).saturating_sub(length) };
                chosen = Bits::before((first + length).min(rounds)) ^ Bits::before(first);
            }
        }
        self.exchange([a, b], chosen, early_reject)
    }

    #[inline]
    fn gain(&self, referee: Referee, round: Round, duty: Option<Pair>) -> Cost {
        let old = self.roster.duty(referee, round);
        self.roster.duty_cost(referee, duty) - self.roster.duty_cost(referee, old)
    }

    #[inline]
    fn exchange(
        &mut self,
        [a, b]: [Referee; 2],
        rounds: Bits<W>,
        early_reject: &mut EarlyReject,
    ) -> Option<()> {
        let mut cost = 0;
        for round in rounds.iter() {
            cost += self.gain(a, round, self.roster.duty(b, round));
            cost += self.gain(b, round, self.roster.duty(a, round));
            self.evaluator.effort += 8;
        }
        self.evaluator.charge(cost);
        early_reject.admit(Tier::Crews, self.evaluator.delta)?;
        let (first, _) = self.roster.mark(self.evaluator);
        for round in rounds.iter() {
            self.roster.assign(a, round, self.roster.duty(b, round), self.evaluator);
        }
        early_reject.admit(Tier::LaterCrews, self.evaluator.delta)?;
        for (entry, round) in (first..).zip(rounds.iter()) {
            self.roster.assign(b, round, self.roster.replaced(entry), self.evaluator);
        }
        Some(())
    }

    fn rotate(
        &mut self,
        [a, b]: [Referee; 2],
        round: Round,
        early_reject: &mut EarlyReject,
    ) -> Option<()> {
        let c = self.rng.other_than(b, self.roster.referees);
        let [first, second, third] = [a, b, c].map(|referee| self.roster.duty(referee, round));
        (third != first && third != second).then_some(())?;
        let changes = [(a, second), (b, third), (c, first)];
        let cost = changes.iter().map(|&(referee, duty)| self.gain(referee, round, duty)).sum();
        self.evaluator.charge(cost);
        self.evaluator.effort += 12;
        for ((referee, duty), tier) in
            changes.into_iter().zip([Tier::Crews, Tier::LaterCrews, Tier::LaterCrews])
        {
            early_reject.admit(tier, self.evaluator.delta)?;
            self.roster.assign(referee, round, duty, self.evaluator);
        }
        Some(())
    }

    /// Replaces a referee's duty, priced in full.
    pub fn assign(&mut self, referee: Referee, round: Round, duty: Option<Pair>) {
        self.evaluator.charge(self.gain(referee, round, duty));
        self.roster.assign(referee, round, duty, self.evaluator);
    }

    /// Takes the crews off the matches that go, and finds crews for those that come: a referee
    /// follows a match if free to, as do those already in `followers`, and the other places go to
    /// whoever is cheapest.
    pub fn restaff(
        &mut self,
        draft: &Draft,
        layout: &Layout<W>,
        followers: &mut Vec<(Referee, Match)>,
    ) {
        for (position, &game) in draft.removed.iter().enumerate() {
            let same_teams =
                |new: &&Match| [game.pair(), (game.away, game.home)].contains(&new.pair());
            let successor = draft.added.get(position).filter(same_teams);
            loop {
                let Some(referee) = self.roster.crew(game).next() else { break };
                self.assign(referee, game.round, None);
                followers.extend(successor.map(|&new| (referee, new)));
            }
            self.roster.count_match(game, -1, self.evaluator);
        }
        draft.added.iter().for_each(|&game| self.roster.count_match(game, 1, self.evaluator));
        for &(referee, game) in followers.iter() {
            if self.roster.duty(referee, game.round).is_none() {
                self.assign(referee, game.round, Some(game.pair()));
            }
        }
        for &game in &draft.added {
            for _ in self.roster.crew(game).count()..layout.quota(game.pair()).crew.into() {
                self.fill(game);
            }
        }
        self.evaluator.effort += (draft.size() * self.roster.referees) as u64;
    }

    /// Adds a referee to a match. The fixture sees to it that one is free.
    fn fill(&mut self, game: Match) {
        let (mark, mut best, mut tried) = (self.roster.mark(self.evaluator), None, 0);
        for referee in self.rng.rotation(self.roster.referees) {
            if tried < self.candidates && self.roster.duty(referee, game.round).is_none() {
                self.assign(referee, game.round, Some(game.pair()));
                if best.is_none_or(|(_, least)| self.evaluator.delta < least) {
                    best = Some((referee, self.evaluator.delta));
                }
                self.roster.roll_back(mark, self.evaluator);
                tried += 1;
            }
        }
        if let Some((referee, _)) = best {
            self.assign(referee, game.round, Some(game.pair()));
        }
    }

    /// Makes every exchange that helps with a referee of the matches that came, until the move is
    /// cheap enough.
    pub fn mend(&mut self, draft: &Draft, threshold: f64, slack: f64) {
        let mut early_reject = EarlyReject::open();
        early_reject.slack.fill(slack);
        for &game in &draft.added {
            for other in self.rng.rotation(self.roster.referees).take(2 * self.candidates) {
                let crew = self.roster.crew(game).count();
                let member = self.roster.crew(game).nth(self.rng.below(crew));
                let Some(member) = member.filter(|_| self.evaluator.delta > threshold) else {
                    break;
                };
                if self.roster.duty(other, game.round) == Some(game.pair()) {
                    continue;
                }
                let mark = self.roster.mark(self.evaluator);
                early_reject.reset(self.evaluator.delta);
                let priced =
                    self.exchange([member, other], Bits::of([game.round]), &mut early_reject);
                if priced.is_none() || self.evaluator.delta >= early_reject.threshold {
                    self.roster.roll_back(mark, self.evaluator);
                }
                self.evaluator.effort += self.roster.referees as u64;
            }
        }
    }
}
