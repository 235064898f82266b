//! Which part of a rule is a matter of fairness, and so may give way to a mishap.

use super::requirement::{Count, Counted, Gap, Range, ResolvedRule, Subject};

/// A rule in two parts, whose units add up to its own.
#[derive(Default)]
pub(crate) struct Parts {
    pub firm: Vec<ResolvedRule>,
    pub fair: Vec<ResolvedRule>,
}

impl ResolvedRule {
    /// Splits off the fairness that the rule owes to those for whom it `gives_way`.
    pub(crate) fn split(&self, gives_way: &dyn Fn(Subject) -> bool) -> Parts {
        let mut parts = Parts::default();
        self.split_into(&mut parts, gives_way);
        parts
    }

    fn split_into(&self, parts: &mut Parts, gives_way: &dyn Fn(Subject) -> bool) {
        match self {
            Self::All(all) => all.iter().for_each(|part| part.split_into(parts, gives_way)),
            Self::Count(count) if count.range.min > 0 || count.is_share => {
                let (firm, touched) = self.by_subject(gives_way);
                parts.firm.extend(firm);
                let Some(Self::Count(count)) = touched else { return };
                let with = |range| Self::from(Count { range, ..(*count).clone() });
                let limit = count.range.max.filter(|_| !count.is_share);
                parts.firm.extend(limit.map(|max| with(Range::at_most(max))));
                let max = count.range.max.filter(|_| count.is_share);
                parts.fair.push(with(Range { max, ..count.range }));
            }
            Self::MaxRun { .. } | Self::Breaks { .. } | Self::Gaps { gap: Gap::AtLeast(_), .. } => {
                let (firm, touched) = self.by_subject(gives_way);
                parts.firm.extend(firm);
                parts.fair.extend(touched);
            }
            Self::Partners { pairs, apart: false, range } if gives_way(Subject::Everybody) => {
                let with = |range| Self::Partners { pairs: pairs.clone(), apart: false, range };
                parts.firm.extend(range.max.map(|max| with(Range::at_most(max))));
                parts.fair.push(with(Range::at_least(range.min)));
            }
            Self::HomeBalance { teams, rounds, max } => {
                let of = |teams| Self::HomeBalance { teams, rounds: rounds.clone(), max: *max };
                let is_touched = |team: &usize| gives_way(Subject::Team(*team));
                parts.firm.push(of(teams
                    .iter()
                    .copied()
                    .filter(|team| !is_touched(team))
                    .collect()));
                for (at, a) in teams.iter().enumerate() {
                    let others = teams[at + 1..].iter().filter(|b| is_touched(a) || is_touched(b));
                    parts.fair.extend(others.map(|b| of(vec![*a, *b])));
                }
            }
            Self::Even { .. } if gives_way(Subject::Everybody) => parts.fair.push(self.clone()),
            _ => parts.firm.push(self.clone()),
        }
    }

    /// The rule for those for whom it does not give way, and for the others.
    fn by_subject(&self, gives_way: &dyn Fn(Subject) -> bool) -> (Option<Self>, Option<Self>) {
        let side = |is_touched: bool| {
            let mut rule = self.clone();
            let is_of_referees =
                matches!(&rule, Self::Count(count) if matches!(count.of, Counted::Duties { .. }));
            let [teams, referees] = rule.subjects();
            let lists = [
                teams
                    .filter(|_| !is_of_referees)
                    .map(|all| (all, Subject::Team as fn(usize) -> Subject)),
                referees.map(|all| (all, Subject::Referee as fn(usize) -> Subject)),
            ];
            let mut left = None;
            for (list, subject) in lists.into_iter().flatten() {
                list.retain(|&one| gives_way(subject(one)) == is_touched);
                *left.get_or_insert(0) += list.len();
            }
            left.map_or(gives_way(Subject::Everybody) == is_touched, |left| left > 0)
                .then_some(rule)
        };
        (side(false), side(true))
    }

    /// Whether it is about who works the matches, and not about the fixture.
    pub(crate) fn is_about_referees(&self) -> bool {
        match self {
            Self::All(parts) => parts.iter().any(Self::is_about_referees),
            Self::Partners { .. }
            | Self::PartnersInService { .. }
            | Self::Appointed(..)
            | Self::Cast(..) => true,
            _ => self.clone().subjects()[1].is_some(),
        }
    }
}
