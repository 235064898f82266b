//! Bar charts of loads and kilometres, with a bar for each schedule.

use serde::Serialize;

use super::numbers::{count, grouped};
use super::scored::ScoredSchedule;
use crate::league::{Cost, RefereeLoad, Score};

#[derive(Serialize)]
pub struct Chart<'a> {
    title: &'static str,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    bars: Vec<Bar>,
}

#[derive(Serialize)]
struct Bar {
    value: String,
    /// Of the longest bar.
    share: String,
}

type Amounts<'a> = Vec<(&'a str, Option<Cost>)>;

pub fn referees<'a>(subjects: &[&'a ScoredSchedule]) -> Vec<Chart<'a>> {
    let of = |title, amount: fn(&RefereeLoad) -> Option<Cost>| {
        chart(title, subjects, |score| {
            score.referees.iter().map(|r| (r.name.as_str(), amount(r))).collect()
        })
    };
    let charts = [
        of("Matches", |referee| Some(count(referee.matches))),
        of("Kilometres, to each match and back", |referee| referee.km),
        of("Kilometres, from match to match", |referee| referee.tour_km),
    ];
    charts.into_iter().flatten().collect()
}

pub fn teams<'a>(subjects: &[&'a ScoredSchedule]) -> Vec<Chart<'a>> {
    let km =
        |score: &'a Score| score.teams.iter().map(|team| (team.name.as_str(), team.km)).collect();
    chart("Kilometres, from home through each game and back", subjects, km).into_iter().collect()
}

/// `None` unless every amount is known.
fn chart<'a>(
    title: &'static str,
    subjects: &[&'a ScoredSchedule],
    amounts: impl Fn(&'a Score) -> Amounts<'a>,
) -> Option<Chart<'a>> {
    let series: Vec<_> = subjects.iter().map(|subject| amounts(&subject.score)).collect();
    let most = series.iter().flatten().filter_map(|&(_, amount)| amount).max()?.to_f64().max(1.0);
    let row = |(position, &(name, _)): (usize, &(&'a str, _))| {
        let bar = |amounts: &Amounts<'a>| {
            let amount = amounts.get(position)?.1?;
            Some(Bar { value: grouped(amount), share: format!("{:.3}", amount.to_f64() / most) })
        };
        Some(Row { name, bars: series.iter().map(bar).collect::<Option<_>>()? })
    };
    Some(Chart { title, rows: series[0].iter().enumerate().map(row).collect::<Option<_>>()? })
}
