//! Every schedule of a tiny league, found with no help from the lowering or the search.

use rand::seq::SliceRandom;

use super::random::Random;
use crate::league::requirement::Cell;
use crate::league::{League, Order};
use crate::schedule::{Match, Schedule, Score};

/// Each schedule that keeps the season's structure, whatever rules it breaks, with its score.
pub(crate) fn every_schedule(league: &League) -> Vec<(Schedule, Score)> {
    let mut found = Vec::new();
    candidates(league, &mut |schedule| {
        let score = league.score(&schedule).unwrap();
        if score.broken().all(|rule| rule.kind != "season") {
            found.push((schedule, score));
        } else {
            assert!(
                league.timetable.is_some() || league.has_draw() || league.is_under_way(),
                "{score:?}"
            );
        }
        false
    });
    found
}

/// Those, and some with a clash of times or the wrong numbers of games. Stops when `visit` says so.
pub(crate) fn candidates(league: &League, visit: &mut dyn FnMut(Schedule) -> bool) -> bool {
    place(league, &meetings(league), &mut Vec::new(), &mut None, &mut |fixture| {
        staff(league, fixture, &mut Vec::new(), visit)
    })
}

/// One of them, if the league has enough referees. It is for a league without slots.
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
    let Some(&(a, b, nth)) = meetings.first() else { return visit(placed) };
    let wanted = league.meetings_of(a, b);
    // A team that withdraws may miss any one meeting, and the others only their last ones.
    let skipped = match league.gone_from((a, b)) {
        Some(_) => Some(1),
        None => (nth >= wanted.in_all[0]).then(|| wanted.in_all[1] - nth),
    };
    if skipped.is_some_and(|skipped| place(league, &meetings[skipped..], placed, random, visit)) {
        return true;
    }
    let is_theirs = |cell: &&Cell| [(a, b), (b, a)].contains(&cell.pair());
    let met = placed.iter().rev().take_while(is_theirs).count();
    let (division, earlier) = (league.staffing(a, b), &placed[placed.len() - met..]);
    let keeps_legs = league.is_inside((a, b)) && division.order != Order::Free;
    let rounds = match earlier.last() {
        _ if keeps_legs => division.legs[nth].clone(),
        _ if met < nth => 0..0,
        last => last.map_or(0, |cell| cell.round + 1)..league.rounds_for((a, b)),
    };
    let mirror = earlier.last().filter(|_| keeps_legs && met == nth).and_then(|cell| {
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
                < wanted.hosted[usize::from(cell.home == b)][1]
        })
        .filter(|&cell| !league.is_void(cell))
        .filter(|cell| mirror.is_none_or(|mirror| mirror == *cell))
        .collect();
    if let Some(random) = random {
        cells.shuffle(random);
    }
    cells.into_iter().any(|cell| {
        placed.push(cell);
        place(league, &meetings[1..], placed, random, visit) || placed.pop().is_none()
    })
}

/// Gives each match in turn every time, place and crew.
fn staff(
    league: &League,
    fixture: &[Cell],
    done: &mut Vec<Match>,
    visit: &mut dyn FnMut(Schedule) -> bool,
) -> bool {
    let Some(&cell) = fixture.get(done.len()) else { return visit(Schedule::new(done.clone())) };
    let is_free = |referee: &usize| {
        let name = &league.referees[*referee].name;
        let worked = done
            .iter()
            .filter(|other| other.round == cell.round + 1 && other.referees.contains(name));
        worked.count() < league.duties_with_replays
    };
    let free: Vec<usize> = (0..league.referees.len()).filter(is_free).collect();
    let mut crews = vec![Vec::new()];
    for _ in 0..league.staffing(cell.home, cell.away).crew {
        let longer = |crew: &Vec<usize>| {
            let others = free.iter().filter(|referee| !crew.contains(referee));
            others.map(|&referee| [&crew[..], &[referee]].concat()).collect::<Vec<_>>()
        };
        crews = crews.iter().flat_map(longer).collect();
    }
    league.bookings(cell).iter().any(|booking| {
        crews.iter().any(|crew| {
            done.push(league.with_booking(league.named(cell, crew), booking));
            staff(league, fixture, done, visit) || done.pop().is_none()
        })
    })
}
