//! A campaign as one self-contained HTML page.

use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::json;

use super::chart::{Chart, Steps};
use super::record::Record;
use super::results::{BY_LEAGUE, BY_SETTING, Results, grouped};
use crate::failure::{Failure, Result};

pub fn render(results: &Results) -> Result<String> {
    let groups = grouped(&results.records, Record::setting);
    let settings: Vec<String> = groups.iter().map(|group| group[0].setting()).collect();
    let cactus = |title, time_of: fn(&Record) -> Option<f64>| {
        let series = groups.iter().enumerate().map(|(setting, group)| {
            let mut times: Vec<f64> = group.iter().filter_map(|record| time_of(record)).collect();
            times.sort_by(f64::total_cmp);
            let origin = times.first().map(|&first| (first, 0.0));
            let counted = times.into_iter().zip((1..).map(f64::from));
            Steps { setting, points: origin.into_iter().chain(counted).collect(), marked: true }
        });
        Chart::new(title, &series.collect::<Vec<_>>(), 1.0)
    };
    let cacti = [
        cactus("Runs proved", |record| record.is_proved().then_some(record.seconds)),
        cactus("Runs with a schedule", |record| record.first_schedule_seconds),
    ];
    let medians = results.medians().into_iter().map(|(median, _)| median);
    let cost_curves =
        grouped(medians, |record| record.league.clone()).into_iter().filter_map(|runs| {
            let series: Vec<_> = runs.iter().map(|record| cost_curve(record, &settings)).collect();
            Chart::new(&runs[0].league, &series, 0.001)
        });
    let context = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "done": results.records.len(),
        "planned": results.planned,
        "limits": results.limits,
        "faults": results.faults(),
        "settings": settings,
        "cacti": cacti.iter().flatten().collect::<Vec<_>>(),
        "cost_curves": cost_curves.collect::<Vec<_>>(),
        "by_setting": {"headings": BY_SETTING, "rows": results.by_setting()},
        "by_league": {"headings": BY_LEAGUE, "rows": results.by_league()},
    });
    let page =
        Environment::new().render_named_str("page.html", include_str!("page.html"), Serde(context));
    page.map_err(Failure::new)
}

fn cost_curve(record: &Record, settings: &[String]) -> Steps {
    let end = record.objective.map(|cost| (record.seconds, cost));
    Steps {
        setting: settings.iter().position(|name| *name == record.setting()).unwrap_or(0),
        points: record.trace.iter().flatten().copied().chain(end).collect(),
        marked: record.is_proved(),
    }
}
