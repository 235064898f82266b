//! Every schedule of a tiny league, found with no help from the lowering or the search.

use rand::seq::SliceRandom;

use super::random::Random;
use crate::league::requirement::Cell;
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
        for &cell in round {
            let left = free.len().checked_sub(league.staffing(cell.home, cell.away).crew)?;
            matches.push(league.named(cell, &free.split_off(left)));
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
    placed: &mut Vec<Cell>,
    random: &mut Option<&mut Random>,
    visit: &mut dyn FnMut(&[Cell]) -> bool,
) -> bool {
    let Some(&(a, b, nth)) = meetings.get(placed.len()) else { return visit(placed) };
    let (division, earlier) = (league.staffing(a, b), &placed[placed.len() - nth..]);
    let rounds = match earlier.last() {
        _ if division.order != Order::Free => division.legs[nth].clone(),
        last => last.map_or(0, |cell| cell.round + 1)..division.rounds(),
    };
    let most_hosted = |home, away| match &league.listed {
        Some(listed) => listed.get(&(home, away)).copied().unwrap_or(0),
        None => division.legs.len().div_ceil(2),
    };
    let mirror = earlier.last().and_then(|cell| {
        Some(Cell { round: division.return_round(cell.round)?, home: cell.away, away: cell.home })
    });
    let mut cells: Vec<Cell> = rounds
        .filter(|&round| {
            !placed.iter().any(|cell| {
                cell.round == round
                    && [cell.home, cell.away].iter().any(|&team| team == a || team == b)
            })
        })
        .flat_map(|round| [Cell { round, home: a, away: b }, Cell { round, home: b, away: a }])
        .filter(|cell| {
            earlier.iter().filter(|other| other.home == cell.home).count()
                < most_hosted(cell.home, cell.away)
        })
        .filter(|cell| mirror.is_none_or(|mirror| mirror == *cell))
        .collect();
    if let Some(random) = random {
        cells.shuffle(random);
    }
    cells.into_iter().any(|cell| {
        placed.push(cell);
        place(league, meetings, placed, random, visit) || placed.pop().is_none()
    })
}

/// `chosen` holds the referee of each place so far, with its round.
fn staff(
    league: &League,
    fixture: &[Cell],
    chosen: &mut Vec<(usize, usize)>,
    visit: &mut dyn FnMut(Schedule),
) {
    let crew = |cell: &Cell| league.staffing(cell.home, cell.away).crew;
    let mut places = fixture.iter().flat_map(|cell| std::iter::repeat_n(cell.round, crew(cell)));
    let Some(round) = places.nth(chosen.len()) else {
        let mut referees = chosen.iter().map(|place| place.0);
        let named = |cell: &Cell| {
            league.named(*cell, &referees.by_ref().take(crew(cell)).collect::<Vec<_>>())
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
