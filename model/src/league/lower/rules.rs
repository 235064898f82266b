//! The constraints that each rule comes to. Their units of violation add up to the rule's own.

use super::counts::Sets;
use super::kinds::{can_be_broken, limits};
use super::{Lowering, one_span};
use crate::league::Venue;
use crate::league::clock::When;
use crate::league::requirement::{Absentee, Cell, ResolvedRule};
use matchday_search::problem::{Constraint, ConstraintKind, Gap, Limits, Who};

impl Lowering<'_> {
    pub(super) fn kinds(&self, rule: &ResolvedRule, is_hard: bool) -> Vec<ConstraintKind> {
        let mut kinds: Vec<ConstraintKind> = match rule {
            ResolvedRule::All(parts) => {
                parts.iter().flat_map(|part| self.kinds(part, is_hard)).collect()
            }
            ResolvedRule::Count(count) => self.counted(count),
            ResolvedRule::MaxRun { teams, venue, max } => self.runs(teams, *venue, *max),
            ResolvedRule::Breaks { teams, scopes, range } => self.breaks(teams, scopes, *range),
            ResolvedRule::Venues { teams, scope, same } => self.venues(*teams, scope, *same),
            ResolvedRule::VenueBlocks { teams, blocks } => {
                let blocks = self.turns_in(blocks);
                teams
                    .iter()
                    .map(|&team| ConstraintKind::VenueBlocks { team, blocks: blocks.clone() })
                    .collect()
            }
            ResolvedRule::NoTrip { teams, from, to } => self.trips(teams, from, to),
            ResolvedRule::Separation { teams, min, in_days } => {
                self.separation(teams, (*min, *in_days), is_hard)
            }
            ResolvedRule::HomeBalance { teams, rounds, max } => self.balance(teams, rounds, *max),
            ResolvedRule::Apart { teams, minutes } => self.apart(teams, *minutes, is_hard),
            ResolvedRule::NoReturnMatch { referees, matches } => self.returns(referees, matches),
            ResolvedRule::Qualified { referees, matches, slack } => {
                self.qualified(referees, matches, *slack)
            }
            ResolvedRule::Even { referees, matches, travel, max } => {
                self.even(referees, (matches, *travel), *max, is_hard)
            }
            ResolvedRule::Gaps { teams, referees, gap, range } => {
                gaps(teams, referees, *gap, limits(range))
            }
            ResolvedRule::Rest { teams, referees, min, in_days: true } => {
                self.days_of_rest(teams, referees, *min, is_hard)
            }
            ResolvedRule::Rest { teams, referees, min, in_days: false } => {
                let in_a_day = gaps(teams, referees, Gap::Shorter(*min as i64), Limits::at_most(0));
                [in_a_day, self.overnight_rest(teams, referees, *min as i64, is_hard)].concat()
            }
            ResolvedRule::Partners { pairs, apart, range } => {
                vec![ConstraintKind::Partners {
                    referees: pairs.clone(),
                    apart: *apart,
                    limits: limits(range),
                }]
            }
            ResolvedRule::PartnersInService { pairs } => self.partners_in_service(pairs),
            ResolvedRule::Together { referees, in_service } => self.together(referees, *in_service),
            ResolvedRule::OnSite { referees } => self.on_site(referees),
            ResolvedRule::RoundsOff { referees, role, rounds } => {
                self.rounds_off(referees, *role, *rounds)
            }
            ResolvedRule::Played(cell) if self.league.may_lapse(*cell) => self.lapsing(*cell),
            ResolvedRule::Played(cell) => self.at_cell(Who::Anyone, *cell, Limits::at_least(1)),
            ResolvedRule::Appointed(cell, referee) => self.appointed(*cell, *referee),
            ResolvedRule::Absent { who, when } => self.absence(*who, when),
            ResolvedRule::Capacity { ground, tenants, room } => {
                self.capacity(*ground, tenants, *room)
            }
            ResolvedRule::Plays { referee, team } => self.player(*referee, *team),
            ResolvedRule::Declined { referee, pairs, rounds } => {
                self.declined(*referee, pairs, rounds)
            }
            ResolvedRule::Cast(cell, referee, role) => self.cast(*cell, *referee, *role),
            ResolvedRule::Roles { division } => self.roles(*division),
            ResolvedRule::Withdraws { team } => self.withdrawal(*team),
            ResolvedRule::Aim(_) => Vec::new(),
        };
        kinds.retain(can_be_broken);
        kinds
    }

    /// Holds one match, or somebody's duties at it, to the limits.
    pub(super) fn at_cell(&self, who: Who, cell: Cell, limits: Limits) -> Vec<ConstraintKind> {
        let turns = Sets::Turns(one_span(self.timetable.turns_of(cell)));
        self.count(who, Some(vec![cell.pair()]), &turns, limits)
    }

    /// A decided match that may be void is not played in some other round instead.
    fn lapsing(&self, cell: Cell) -> Vec<ConstraintKind> {
        let rivals = self.league.rivals_of(cell);
        let ban = |&rival: &Cell| self.at_cell(Who::Anyone, rival, Limits::at_most(0));
        rivals.iter().flat_map(ban).collect()
    }

    /// A match that has no day yet has no crew either, and breaks no appointment.
    fn appointed(&self, cell: Cell, referee: usize) -> Vec<ConstraintKind> {
        let mut own = self.timetable.slots_of(cell).to_vec();
        let all = own.len();
        own.retain(|&slot| self.bookings()[slot].is_arranged());
        if own.len() == all && !self.league.may_lapse(cell) {
            return self.at_cell(Who::Referees(vec![referee], None), cell, Limits::at_least(1));
        }
        own.sort_unstable();
        vec![self.works_if_played(cell.pair(), own, referee)]
    }

    fn absence(&self, who: Absentee, when: &When) -> Vec<ConstraintKind> {
        let league = self.league;
        let mut barred = league.barred_slots(self.timetable, when);
        let hosted_by = |teams: &[usize]| Some(league.pairs_of(teams, Venue::Home));
        let (who, pairs) = match who {
            Absentee::Team(team) => (Who::Teams(vec![team]), None),
            Absentee::Referee(referee) => (Who::Referees(vec![referee], None), None),
            Absentee::Host(team) => (Who::Anyone, hosted_by(&[team])),
            Absentee::Ground(ground) if self.timetable.is_uniform => {
                (Who::Anyone, hosted_by(&league.tenants(ground)))
            }
            Absentee::Ground(ground) => {
                barred.retain(|&slot| self.bookings()[slot].ground == ground);
                (Who::Anyone, None)
            }
        };
        if barred.is_empty() { Vec::new() } else { self.limit_slots(who, pairs, vec![barred], 0) }
    }

    /// A table of availability has many rows for one referee, and each would list every pair.
    pub(super) fn join_absence(&mut self, rule: &ResolvedRule) -> bool {
        let ResolvedRule::Absent { who: Absentee::Referee(referee), when } = rule else {
            return false;
        };
        let Sets::Turns(spans) = self.sets(vec![self.league.barred_slots(self.timetable, when)])
        else {
            return false;
        };
        let mut turns = spans[0].clone();
        if turns.is_empty() {
            return true;
        }
        let next = self.problem.constraints.len();
        let position = *self.absences.entry(*referee).or_insert(next);
        if let Some(Constraint { kind: ConstraintKind::Duties { spans, .. }, .. }) =
            self.problem.constraints.get_mut(position)
        {
            turns.extend(&spans[0]);
            turns.sort_unstable();
            turns.dedup();
            *spans = one_span(turns);
        } else {
            let (referees, pairs) = (vec![*referee], self.all_pairs().to_vec());
            self.add(
                ConstraintKind::Duties {
                    referees,
                    pairs,
                    spans: one_span(turns),
                    limits: Limits::at_most(0),
                },
                None,
            );
        }
        true
    }
}

fn gaps(teams: &[usize], referees: &[usize], gap: Gap, limits: Limits) -> Vec<ConstraintKind> {
    let people = [Who::Teams(teams.to_vec()), Who::Referees(referees.to_vec(), None)];
    people.map(|who| ConstraintKind::Gaps { who, gap, limits }).into()
}
