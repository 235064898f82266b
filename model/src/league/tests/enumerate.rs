//! Every schedule of a tiny league, found with no help from the lowering or the search.

use rand::seq::SliceRandom;

use super::random::Random;
use crate::league::requirement::Slot;
use crate::league::{League, Order};
use crate::schedule::{Schedule, Score};

/// Each schedule that keeps the season's structure, whatever rules it breaks, with its score.
pub(crate) fn every_schedule(league: &League) -> Vec<(Schedule, Score)> {
    let mut found = Vec::new();
    place(league, &meetings(league), &mut Vec::new(), &mut None, &mut |fixture| {
        staff(league, fixture, &mut Vec::new(), &mut |schedule| {
            let score = league.score(&schedule).unwrap();
            assert!(score.broken().all(|rule| rule.kind != "season"), "{score:?}");
            found.push((schedule, score));
        });
        false
    });
    found
}

/// One of them, if the league has enough referees.
pub(crate) fn any_schedule(league: &League, random: &mut Random) -> Option<Schedule> {
    let mut fixture = Vec::new();
    place(league, &meetings(league), &mut fixture, &mut Some(random), &mut |_| true)
        .then_some(())?;
    fixture.sort();
    let mut matches = Vec::new();
    for round in fixture.chunk_by(|a, b| a.round == b.round) {
        let mut free: Vec<usize> = (0..league.referees.len()).collect();
        free.shuffle(random);
        for &slot in round {
            let left = free.len().checked_sub(league.staffing(slot.home, slot.away).crew)?;
            matches.push(league.named(slot, &free.split_off(left)));
        }
    }
    Some(Schedule::new(matches))
}

/// Two teams, and which of their meetings it is.
type Meeting = (usize, usize, usize);

fn meetings(league: &League) -> Vec<Meeting> {
    league
        .pairings()
        .flat_map(|(a, b)| (0..league.meetings(a, b)).map(move |nth| (a, b, nth)))
        .collect()
}

/// Stops, leaving the fixture in `placed`, when `visit` says so.
fn place(
    league: &League,
    meetings: &[Meeting],
    placed: &mut Vec<Slot>,
    random: &mut Option<&mut Random>,
    visit: &mut dyn FnMut(&[Slot]) -> bool,
) -> bool {
    let Some(&(a, b, nth)) = meetings.get(placed.len()) else { return visit(placed) };
    let (division, earlier) = (league.staffing(a, b), &placed[placed.len() - nth..]);
    let rounds = match earlier.last() {
        _ if division.order != Order::Free => division.legs[nth].clone(),
        last => last.map_or(0, |slot| slot.round + 1)..division.rounds(),
    };
    let most_hosted = |home, away| match &league.listed {
        Some(listed) => listed.get(&(home, away)).copied().unwrap_or(0),
        None => division.legs.len().div_ceil(2),
    };
    let mirror = earlier.last().and_then(|slot| {
        Some(Slot { round: division.return_round(slot.round)?, home: slot.away, away: slot.home })
    });
    let mut slots: Vec<Slot> = rounds
        .filter(|&round| {
            !placed.iter().any(|slot| {
                slot.round == round
                    && [slot.home, slot.away].iter().any(|&team| team == a || team == b)
            })
        })
        .flat_map(|round| [Slot { round, home: a, away: b }, Slot { round, home: b, away: a }])
        .filter(|slot| {
            earlier.iter().filter(|other| other.home == slot.home).count()
                < most_hosted(slot.home, slot.away)
        })
        .filter(|slot| mirror.is_none_or(|mirror| mirror == *slot))
        .collect();
    if let Some(random) = random {
        slots.shuffle(random);
    }
    slots.into_iter().any(|slot| {
        placed.push(slot);
        place(league, meetings, placed, random, visit) || placed.pop().is_none()
    })
}

/// `chosen` holds the referee of each place so far, with its round.
fn staff(
    league: &League,
    fixture: &[Slot],
    chosen: &mut Vec<(usize, usize)>,
    visit: &mut dyn FnMut(Schedule),
) {
    let crew = |slot: &Slot| league.staffing(slot.home, slot.away).crew;
    let mut places = fixture.iter().flat_map(|slot| std::iter::repeat_n(slot.round, crew(slot)));
    let Some(round) = places.nth(chosen.len()) else {
        let mut referees = chosen.iter().map(|place| place.0);
        let named = |slot: &Slot| {
            league.named(*slot, &referees.by_ref().take(crew(slot)).collect::<Vec<_>>())
        };
        return visit(Schedule::new(fixture.iter().map(named)));
    };
    for referee in 0..league.referees.len() {
        if !chosen.contains(&(referee, round)) {
            chosen.push((referee, round));
            staff(league, fixture, chosen, visit);
            chosen.pop();
        }
    }
}
