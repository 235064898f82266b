//! Every schedule of a tiny league, found with no help from the lowering or the search.

use std::collections::BTreeMap;

use rand::seq::{IndexedRandom, SliceRandom};

use super::random::Random;
use crate::league::clock::{Booking, Stamp};
use crate::league::requirement::Cell;
use crate::league::{League, Order};
use crate::schedule::{Match, Schedule, Score};

/// Before clashes are ruled out.
const MOST_FIXTURES: usize = 50_000;

/// Each schedule that keeps the season's structure, whatever rules it breaks, with its score.
pub(crate) fn every_schedule(league: &League) -> Vec<(Schedule, Score)> {
    let mut found = Vec::new();
    candidates(league, &mut |schedule| {
        let score = league.score(&schedule).unwrap();
        if score.broken().all(|rule| rule.kind != "season") {
            found.push((schedule, score));
        } else {
            let may_clash = league.is_under_way() || league.has_days_of_rounds();
            assert!(!is_plain(league) || may_clash, "{score:?}");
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

/// About how many of those there are, unless they are more than `most`.
pub(crate) fn few_candidates(league: &League, most: usize) -> Option<usize> {
    let (meetings, mut count, mut known) = (meetings(league), 0, BTreeMap::new());
    if (2 * league.rounds).saturating_pow(meetings.len() as u32) > MOST_FIXTURES {
        return None;
    }
    let mut ways = |cell: Cell| {
        *known.entry(cell).or_insert_with(|| {
            let places = 0..league.staffing(cell.home, cell.away).crew;
            let choices = places.map(|place| league.referees.len().saturating_sub(place));
            league.bookings_left(cell).len() * choices.product::<usize>()
        })
    };
    let is_large = place(league, &meetings, &mut Vec::new(), &mut None, &mut |fixture| {
        count += fixture.iter().fold(1, |all: usize, &cell| (all * ways(cell)).min(most + 1));
        count > most
    });
    (!is_large).then_some(count)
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
            let booking = *league.bookings_left(cell).choose(random)?;
            matches.push(written(league, cell, &booking, &free.split_off(left)));
        }
    }
    Some(Schedule::new(matches))
}

/// Whether the pairings are given, and each round has one time.
pub(crate) fn is_plain(league: &League) -> bool {
    league.drawn.is_uniform && !league.has_draw() && league.duties_per_round == 1
}

/// A match as a solve writes it.
fn written(league: &League, cell: Cell, booking: &Booking, crew: &[usize]) -> Match {
    let crew = Vec::from_iter(crew.iter().copied().map(Some));
    let stamp = Stamp { postponements: league.postponements(cell), ..Stamp::default() };
    league.stamped(league.named(cell, booking, &crew), booking, stamp)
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
        _ if keeps_legs => league.legs_of((a, b)).nth(nth).cloned().unwrap_or_default(),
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
    // Where matches leave their rounds, only the scorer says who can work what.
    let is_by_round = league.drawn.is_by_rounds && league.calendar.postponed.is_empty();
    let is_free = |referee: &usize| {
        let name = &league.referees[*referee].name;
        let worked = done
            .iter()
            .filter(|other| other.round == cell.round + 1 && other.referees.contains(name));
        !is_by_round || worked.count() < league.duties_per_round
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
    league.bookings_left(cell).iter().any(|booking| {
        crews.iter().any(|crew| {
            done.push(written(league, cell, booking, crew));
            staff(league, fixture, done, visit) || done.pop().is_none()
        })
    })
}
