//! The penalty method for the round robin itself, for a loose search: one in which two teams may
//! meet too often or too seldom. Its moves change two matches where a strict one needs a whole
//! chain, so it still gets ahead where the constraints are too tight for any chain.

use crate::anneal::draft::Draft;
use crate::anneal::evaluator::{DeltaEvaluator, Source, Subject, TermId, Tier};
use crate::anneal::layout::Layout;
use crate::problem::Limits;

#[derive(Clone, Default)]
struct PairTerms {
    hosted: Option<TermId>,
    /// The meetings outside all phases, and those in each phase; each with its due count.
    meetings: Vec<(TermId, usize)>,
}

pub(super) struct Quotas {
    /// By host and guest, a place in `terms`. Teams that never meet share the first, which is empty.
    places: Vec<u32>,
    terms: Vec<PairTerms>,
}

impl Quotas {
    /// Terms for an empty fixture, which count nothing until [`Quotas::engage`].
    pub fn new<const W: usize>(layout: &Layout<W>, evaluator: &mut DeltaEvaluator) -> Self {
        let (mut places, mut terms) = (vec![0; layout.teams.pow(2)], vec![PairTerms::default()]);
        for (a, b) in (0..layout.teams).flat_map(|a| layout.opponents(a).map(move |b| (a, b))) {
            let source = Source {
                subject: Subject::Meetings(a as u16, b as u16),
                penalty: None,
                tier: Tier::Venues,
            };
            let quota = layout.quota((a, b));
            let hosted = Limits::at_most(quota.hosted.into());
            let hosted = (quota.hosted < quota.games).then(|| evaluator.counter(source, hosted));
            let mut meetings = terms[places[layout.index((b, a))] as usize].meetings.clone();
            if a < b {
                let in_phases = (quota.unphased..quota.games).map(|_| 1);
                let counts = std::iter::once(quota.unphased.into()).chain(in_phases);
                meetings.extend(
                    counts.map(|n| (evaluator.counter(source, Limits { min: n, max: n }), n)),
                );
            }
            places[layout.index((a, b))] = terms.len() as u32;
            terms.push(PairTerms { hosted, meetings });
        }
        let quotas = Self { places, terms };
        quotas.engage(false, evaluator);
        quotas
    }

    /// Starts or stops counting, while the fixture is empty. Idle terms rest within their limits.
    pub fn engage(&self, counting: bool, evaluator: &mut DeltaEvaluator) {
        for &(term, due) in self.terms.iter().flat_map(|terms| &terms.meetings) {
            evaluator.set(term, if counting { 0 } else { due as i64 });
        }
    }

    #[inline]
    pub fn price<const W: usize>(
        &self,
        draft: &Draft,
        layout: &Layout<W>,
        evaluator: &mut DeltaEvaluator,
    ) {
        draft.for_each(|game, sign| {
            let terms = &self.terms[self.places[layout.index(game.pair())] as usize];
            if let Some(term) = terms.hosted {
                evaluator.add(term, sign);
            }
            if let Some(&(term, _)) = terms.meetings.get(layout.date(game.pair(), game.round).part)
            {
                evaluator.add(term, sign);
            }
        });
        evaluator.effort += 4 * draft.size() as u64;
    }
}
