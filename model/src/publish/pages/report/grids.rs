//! The grid of home and away games, and the heat map of referees by team.

use std::ops::Range;

use serde::Serialize;

use super::fixture::positions;
use super::scored::ScoredSchedule;

/// More columns than this do not fit a printed page, so a wider grid is cut into blocks.
const WIDEST_BLOCK: usize = 46;

/// The number of shades in the heat map.
const SHADES: usize = 5;

#[derive(Serialize)]
pub struct Block<'a> {
    /// Which schedule it shows.
    subject: usize,
    columns: Vec<String>,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    cells: Vec<Cell>,
    total: usize,
}

#[derive(Clone, Default, PartialEq, Serialize)]
struct Cell {
    text: String,
    class: String,
    hint: String,
}

/// A baseline's grid is left out when it is the same.
pub fn venues<'a>(subjects: &[&'a ScoredSchedule]) -> Vec<Block<'a>> {
    let entries = subjects.iter().flat_map(|subject| subject.publication.entries());
    let rounds = entries.map(|entry| entry.round).max().unwrap_or(0);
    let columns: Vec<_> = (1..=rounds).map(|round| round.to_string()).collect();
    let mut grids: Vec<_> = subjects.iter().map(|subject| venue_rows(subject, rounds)).collect();
    grids.dedup_by(|one, other| {
        one.iter().map(|row| &row.cells).eq(other.iter().map(|row| &row.cells))
    });
    blocks(&columns, &grids)
}

fn venue_rows<'a>(subject: &'a ScoredSchedule, rounds: usize) -> Vec<Row<'a>> {
    let loads = &subject.score.teams;
    let teams = positions(loads.iter().map(|team| &team.name));
    let mut rows: Vec<_> = (loads.iter())
        .map(|team| Row {
            name: &team.name,
            cells: vec![Cell::default(); rounds],
            total: team.breaks.len(),
        })
        .collect();
    for entry in subject.publication.entries() {
        let sides = [
            (&entry.home, "H", "home", "v", &entry.away),
            (&entry.away, "A", "away", "at", &entry.home),
        ];
        for (team, letter, class, word, opponent) in sides {
            let (Some(&team), Some(round)) = (teams.get(team.as_str()), entry.round.checked_sub(1))
            else {
                continue;
            };
            let cell = &mut rows[team].cells[round];
            cell.class = match (cell.text.is_empty(), loads[team].breaks.contains(&entry.round)) {
                (false, _) => "clash".into(),
                (true, true) => format!("{class} break"),
                (true, false) => class.into(),
            };
            cell.text = if cell.text.is_empty() { letter } else { "!" }.into();
            cell.hint = format!("{} {word} {opponent}", cell.hint).trim().into();
        }
    }
    rows
}

pub fn heat<'a>(subjects: &[&'a ScoredSchedule]) -> Vec<Block<'a>> {
    let counts: Vec<_> = subjects.iter().map(|subject| meetings(subject)).collect();
    // One scale for both schedules, so that their shades compare.
    let Some(most) = counts.iter().flatten().flatten().copied().max() else { return Vec::new() };
    let cell = |&count: &usize| match count {
        0 => Cell::default(),
        _ => Cell {
            text: count.to_string(),
            class: format!("heat{}", (count * SHADES).div_ceil(most.max(SHADES))),
            hint: String::new(),
        },
    };
    let grids: Vec<Vec<_>> = (subjects.iter().zip(&counts))
        .map(|(subject, counts)| {
            (subject.score.referees.iter().zip(counts))
                .map(|(referee, counts)| Row {
                    name: &referee.name,
                    cells: counts.iter().map(cell).collect(),
                    total: referee.matches,
                })
                .collect()
        })
        .collect();
    blocks(
        &subjects[0].score.teams.iter().map(|team| team.name.clone()).collect::<Vec<_>>(),
        &grids,
    )
}

/// By referee and team, the matches worked.
fn meetings(subject: &ScoredSchedule) -> Vec<Vec<usize>> {
    let teams = positions(subject.score.teams.iter().map(|team| &team.name));
    let referees = positions(subject.score.referees.iter().map(|referee| &referee.name));
    let mut counts = vec![vec![0; subject.score.teams.len()]; subject.score.referees.len()];
    for entry in subject.publication.entries() {
        for &referee in entry.referees().filter_map(|name| referees.get(name)) {
            for &team in
                [&entry.home, &entry.away].iter().filter_map(|name| teams.get(name.as_str()))
            {
                counts[referee][team] += 1;
            }
        }
    }
    counts
}

fn blocks<'a>(columns: &[String], grids: &[Vec<Row<'a>>]) -> Vec<Block<'a>> {
    let width = columns.len().div_ceil(columns.len().div_ceil(WIDEST_BLOCK).max(1)).max(1);
    let block = |subject: usize, range: Range<usize>| Block {
        subject,
        columns: columns[range.clone()].to_vec(),
        rows: grids[subject]
            .iter()
            .map(|row| Row { cells: row.cells[range.clone()].to_vec(), ..*row })
            .collect(),
    };
    let ranges =
        (0..columns.len()).step_by(width).map(|start| start..columns.len().min(start + width));
    (0..grids.len())
        .flat_map(|subject| ranges.clone().map(move |range| block(subject, range)))
        .collect()
}
