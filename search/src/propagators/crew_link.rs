//! The element constraint (Van Hentenryck and Carillon, 1988) over sets, which makes fixture and
//! referees one problem: the referees whom a team sees in a round are the crew of the game that it
//! plays there. Sets are compared a word at a time.

use matchday_core::{Conflict, Context, Lit, Priority, Propagator, SetVar, Watches, ones};

#[derive(Clone)]
pub(crate) struct CrewLink {
    /// The games' crews, then the sets of the teams' rounds. All are sets of the same referees.
    sets: Vec<SetVar>,
    /// By set: the sets that it equals when a literal holds.
    links: Vec<Vec<(Lit, SetVar)>>,
    games: usize,
}

impl CrewLink {
    pub fn new(crews: Vec<SetVar>) -> Self {
        Self { links: vec![Vec::new(); crews.len()], games: crews.len(), sets: crews }
    }

    /// Adds a team's round, with the games that it may play and the literal for each.
    pub fn add_round(&mut self, seen: SetVar, candidates: &[(usize, Lit)]) {
        candidates.iter().for_each(|&(game, lit)| self.links[game].push((lit, seen)));
        self.links.push(candidates.iter().map(|&(game, lit)| (lit, self.sets[game])).collect());
        self.sets.push(seen);
    }
}

impl Propagator for CrewLink {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        for (tag, (&set, links)) in (0..).zip(self.sets.iter().zip(&self.links)) {
            watches.when_changed(set, tag);
            if tag as usize >= self.games {
                links.iter().for_each(|&(lit, _)| watches.when_true(lit, tag));
            }
        }
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn propagate(&mut self, context: &mut Context<'_>, changed: &[u32]) -> Result<(), Conflict> {
        let referees = self.sets.first().map_or(0, |&set| context.members(set).len());
        for &tag in changed {
            let (set, links) = (self.sets[tag as usize], &self.links[tag as usize]);
            context.spend(1 + links.len() / 4);
            for &(lit, other) in links {
                if context.is_true(lit) {
                    copy_decisions(context, lit, set, other)?;
                    copy_decisions(context, lit, other, set)?;
                } else if context.is_open(lit) {
                    separate(context, lit, [set, other], referees)?;
                }
            }
        }
        Ok(())
    }
}

fn copy_decisions(
    context: &mut Context<'_>,
    link: Lit,
    from: SetVar,
    to: SetVar,
) -> Result<(), Conflict> {
    for word in 0..context.possible(from).words() {
        let members = !context.avoidable(from).word(word) & context.avoidable(to).word(word);
        let outsiders = !context.possible(from).word(word) & context.possible(to).word(word);
        // A member says more than an outsider, and often rules the others out by itself.
        let (decided, value) = if members != 0 { (members, true) } else { (outsiders, false) };
        for referee in ones(decided, word) {
            let known = context.members(from)[referee].is(value);
            context.set(context.members(to)[referee].is(value), &[link, known])?;
        }
    }
    Ok(())
}

/// Rules the link out if some referee is in one set and cannot be in the other.
#[inline]
fn separate(
    context: &mut Context<'_>,
    link: Lit,
    [a, b]: [SetVar; 2],
    referees: usize,
) -> Result<(), Conflict> {
    for word in 0..referees.div_ceil(64) {
        for (inside, outside) in [(a, b), (b, a)] {
            let open = context.avoidable(inside).word(word) | context.possible(outside).word(word);
            let referee = 64 * word + open.trailing_ones() as usize;
            if referee < referees && open != u64::MAX {
                return context.set(
                    !link,
                    &[context.members(inside)[referee], !context.members(outside)[referee]],
                );
            }
        }
    }
    Ok(())
}
