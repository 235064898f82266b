//! More matches than the grounds and slots have room for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::{Checked, CountingChecks, fail};
use crate::league::Order;
use crate::league::requirement::{Absentee, Cell, ResolvedRule, has};
use crate::text::words::{self, count};
use matchday_search::problem::Pair;

/// Some pairs, all of whose matches need one resource.
struct Resource {
    name: String,
    pairs: Vec<Pair>,
    /// By round, the matches that it can take.
    room: Vec<usize>,
    /// The rules that say so.
    rules: Vec<usize>,
}

impl CountingChecks<'_> {
    /// By ground, its closures.
    fn closures(&self) -> BTreeMap<usize, Vec<(usize, &crate::league::clock::When)>> {
        let mut closures: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for (position, rule) in self.rules() {
            if let ResolvedRule::Absent { who: Absentee::Ground(ground), when } = rule {
                closures.entry(*ground).or_default().push((position, when));
            }
        }
        closures
    }

    /// Pairs that `fixture`, an edit or a mishap could take elsewhere, or to another day, are left out.
    fn usual_pairs(&self, mut pairs: Vec<Pair>) -> Vec<Pair> {
        let own = BTreeSet::from_iter(self.league.timetable().own.keys().map(|cell| cell.pair()));
        pairs.retain(|pair| !own.contains(pair) && !self.league.moves_house(pair.0));
        pairs
    }

    pub(super) fn grounds(&self) -> Checked {
        let (league, closures) = (self.league, self.closures());
        let mut grounds: BTreeMap<usize, Option<(usize, usize)>> = BTreeMap::new();
        grounds.extend(closures.keys().map(|&ground| (ground, None)));
        for (position, rule) in self.rules() {
            if let ResolvedRule::Capacity { ground, room, .. } = rule {
                grounds.insert(*ground, Some((position, *room)));
            }
        }
        for (ground, capacity) in grounds {
            let closed = closures.get(&ground).map_or(&[][..], Vec::as_slice);
            let tenants = league.tenants(ground);
            let mut pairs = league.pairs_of(&tenants, crate::league::Venue::Home);
            pairs.retain(|&pair| {
                !league.takes_slots(pair) && league.teams[pair.0].home_dates.is_none()
            });
            let pairs = self.usual_pairs(pairs);
            // Whatever bars a host's shortest match bars its others.
            let shortest =
                |own: &[Pair]| own.iter().copied().min_by_key(|&it| league.minutes_for(it));
            let hosts = Vec::from_iter(pairs.chunk_by(|a, b| a.0 == b.0).filter_map(shortest));
            let mut rules = BTreeSet::from_iter(capacity.map(|capacity| capacity.0));
            let mut room = |round: usize| {
                let mut by_day: BTreeMap<_, usize> = BTreeMap::new();
                for &(home, away) in &hosts {
                    let Some(booking) = league.usual_bookings(Cell { round, home, away }).pop()
                    else {
                        continue;
                    };
                    match closed.iter().find(|closure| league.is_barred(closure.1, &booking)) {
                        Some(closure) => _ = rules.insert(closure.0),
                        None => *by_day.entry(booking.day).or_default() += 1,
                    }
                }
                by_day
                    .values()
                    .map(|&hosts| capacity.map_or(hosts, |limit| hosts.min(limit.1)))
                    .sum()
            };
            let room = (0..league.rounds).map(&mut room).collect();
            let name = match league.calendar.grounds.name(ground) {
                Some(name) => name.to_owned(),
                None => format!("the ground of {}", words::list(league.team_list(&tenants))),
            };
            self.has_room(&Resource { name, pairs, room, rules: rules.into_iter().collect() })?;
        }
        Ok(())
    }

    /// Each set of slots that some pairs are offered, and all of them together.
    pub(super) fn slots(&self) -> Checked {
        let league = self.league;
        let (timetable, entries) = (league.timetable(), &league.calendar.slots);
        // A slot is one place only where every entry has a ground.
        if entries.is_empty() || entries.iter().any(|entry| entry.ground.is_none()) {
            return Ok(());
        }
        let entries = |pair: Pair| -> Vec<usize> {
            (0..league.calendar.slots.len())
                .filter(|&entry| league.calendar.slots[entry].selects(pair))
                .collect()
        };
        let mut classes: BTreeMap<Vec<usize>, Vec<Pair>> = BTreeMap::new();
        let mut by_offer = vec![Vec::new(); timetable.slots.offers.len()];
        for (home, away) in self.usual_pairs(league.pairs(|_, _| true)) {
            by_offer[timetable.slots.offer_of[home * league.teams.len() + away] as usize]
                .push((home, away));
        }
        for pairs in by_offer.into_iter().filter(|pairs| !pairs.is_empty()) {
            classes.entry(entries(pairs[0])).or_default().extend(pairs);
        }
        classes.remove(&Vec::new());
        let mut closed_by = vec![None; timetable.bookings.len()];
        for (ground, closures) in self.closures() {
            for (position, when) in closures {
                let barred = league.barred_slots(timetable, when).into_iter();
                barred
                    .filter(|&slot| timetable.bookings[slot].ground == ground)
                    .for_each(|slot| closed_by[slot] = Some(position));
            }
        }
        let all = Vec::from_iter(0..league.calendar.slots.len());
        for chosen in
            [&all].into_iter().chain(classes.keys().filter(|own| **own != all).take(MOST_CLASSES))
        {
            let inside =
                classes.iter().filter(|(own, _)| own.iter().all(|&entry| has(chosen, entry)));
            let (mut pairs, mut is_offered) = (Vec::new(), vec![false; closed_by.len()]);
            for (_, class) in inside {
                timetable
                    .slots
                    .offer(class[0])
                    .slots
                    .iter()
                    .flatten()
                    .for_each(|&slot| is_offered[slot] = true);
                pairs.extend(class);
            }
            pairs.sort_unstable();
            let (mut room, mut rules) = (vec![0; league.rounds], Vec::new());
            for slot in (0..closed_by.len()).filter(|&slot| is_offered[slot]) {
                match closed_by[slot] {
                    Some(position) => rules.push(position),
                    None => room[timetable.bookings[slot].round] += 1,
                }
            }
            let grounds = chosen.iter().filter_map(|&entry| {
                league.calendar.grounds.name(league.calendar.slots[entry].ground?)
            });
            let name = format!("the slots at {}", words::list(BTreeSet::from_iter(grounds)));
            self.has_room(&Resource { name, pairs, room, rules })?;
        }
        Ok(())
    }

    fn has_room(&self, resource: &Resource) -> Checked {
        let (league, pairs) = (self.league, &resource.pairs);
        let Some(end) = pairs.iter().map(|&pair| league.rounds_for(pair)).max() else {
            return Ok(());
        };
        let has_pair = |pair: Pair| pairs.binary_search(&pair).is_ok();
        let has_both = |(a, b): Pair| {
            [(a, b), (b, a)]
                .into_iter()
                .all(|pair| has_pair(pair) || !league.can_host(pair.0, pair.1))
        };
        // The meetings that are wholly its own, and the home games of the others.
        let needed = |&(home, away): &Pair| match league.meetings_of(home, away) {
            meetings if !has_both((home, away)) => meetings.hosted[0][0],
            meetings if home < away || !has_pair((away, home)) => meetings.in_all[0],
            _ => 0,
        };
        let mut season: usize = pairs.iter().map(needed).sum();
        if league.has_draw() {
            season = season.max(league.over_matches(|pair| usize::from(has_both(pair)))[0]);
        }
        self.compare(resource, season, 0..end, 1)?;
        if !league.is_round_robins() {
            return Ok(());
        }
        let mut meetings = vec![0; league.divisions.len()];
        for &(a, b) in pairs.iter().filter(|&&(a, b)| a < b && has_pair((b, a))) {
            meetings[league.staffing_division(a, b)] += 1;
        }
        let divisions = || {
            league
                .divisions
                .iter()
                .zip(&meetings)
                .enumerate()
                .filter(|(_, (_, meetings))| **meetings > 0)
        };
        let keeps_legs = || {
            divisions()
                .map(|division| division.1)
                .filter(|(division, _)| division.order != Order::Free)
        };
        for (division, _) in keeps_legs() {
            for leg in &division.legs {
                let within = |own: &&Range<usize>| leg.start <= own.start && own.end <= leg.end;
                let needed = keeps_legs()
                    .map(|(other, meetings)| meetings * other.legs.iter().filter(within).count());
                self.compare(resource, needed.sum(), leg.clone(), division.legs.len())?;
            }
        }
        for round in 0..end {
            let whole = divisions().filter(|(_, (division, meetings))| {
                2 * **meetings == division.teams.len() * (division.teams.len() - 1)
            });
            let needed = whole.map(|(number, _)| self.matches(number, round)[0]).sum();
            self.compare(resource, needed, round..round + 1, 1)?;
        }
        Ok(())
    }

    /// `legs` is how many such stretches there are, to say how many rounds would cure them all.
    fn compare(
        &self,
        resource: &Resource,
        needed: usize,
        rounds: Range<usize>,
        legs: usize,
    ) -> Checked {
        let (league, room) = (self.league, &resource.room[rounds.clone()]);
        let held: usize = room.iter().sum();
        if needed <= held {
            return Ok(());
        }
        let (most, open) = (
            room.iter().copied().max().unwrap_or(0),
            room.iter().filter(|&&room| room > 0).count(),
        );
        let is_season = rounds.start == 0
            && resource.pairs.iter().all(|&pair| league.rounds_for(pair) <= rounds.end);
        let when = if is_season {
            String::new()
        } else {
            format!(" in {}", words::rounds(&Vec::from_iter(rounds)))
        };
        let supply = match room.len() {
            rounds if most == 1 && open < rounds => {
                format!("there is room in {open} of the {}", count(rounds, "round"))
            }
            1 => format!("there is room for {held}"),
            rounds if held == most * rounds => format!("{rounds} rounds of {most} hold {held}"),
            rounds => format!("the {rounds} rounds hold {held}"),
        };
        let usual = resource.room.iter().copied().max().unwrap_or(0);
        let cure = if usual == 0 {
            String::new()
        } else {
            self.spare_rounds(legs * (needed - held).div_ceil(usual))
        };
        let message = format!(
            "{} must stage {}{when}, but {supply}{cure}",
            resource.name,
            count(needed, "match")
        );
        fail(resource.rules.iter().copied(), message)
    }

    /// The cure for a season that is so many rounds short.
    pub(super) fn spare_rounds(&self, short: usize) -> String {
        let ordered = self.league.divisions.iter().filter(|division| division.order != Order::Free);
        let legs = ordered.map(|division| division.legs.len()).max().unwrap_or(1);
        let spare = (self.league.spare_rounds + short).next_multiple_of(legs);
        if self.league.calendar.has_end {
            return format!("; the season needs {} more", count(short, "round"));
        }
        format!("; try `spare-rounds = {spare}` {}", self.league.section("season"))
    }
}

/// Each is a pass over all slots. Leaving some out only leaves their fault to the search.
const MOST_CLASSES: usize = 64;
