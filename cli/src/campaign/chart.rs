//! Step charts against time, laid out for the page's SVG.

use std::fmt::Write;

use serde::Serialize;

/// The plot's edges, in the coordinates that the template gives the picture.
const LEFT: f64 = 64.0;
const RIGHT: f64 = 460.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 240.0;
/// The time axis is logarithmic, so it starts no earlier than this.
const SHORTEST_SECONDS: f64 = 1e-4;

/// Values that hold from one time to the next.
pub struct Steps {
    /// The position of its setting in the legend.
    pub setting: usize,
    pub points: Vec<(f64, f64)>,
    /// Whether to mark its end.
    pub marked: bool,
}

#[derive(Serialize)]
pub struct Chart {
    title: String,
    frame: [f64; 4],
    times: Vec<Tick>,
    values: Vec<Tick>,
    lines: Vec<Line>,
}

#[derive(Serialize)]
struct Tick {
    at: f64,
    label: String,
}

#[derive(Serialize)]
struct Line {
    setting: usize,
    path: String,
    mark: Option<(f64, f64)>,
}

impl Chart {
    /// `None` if there is nothing to draw.
    pub fn new(title: &str, series: &[Steps], least_step: f64) -> Option<Self> {
        let points = || series.iter().flat_map(|steps| &steps.points);
        let decade = |seconds: f64| seconds.max(SHORTEST_SECONDS).log10();
        let (early, late) = extent(points().map(|point| decade(point.0)))?;
        let (early, late) = (early.floor(), late.floor() + 1.0);
        let (low, high) = extent(points().map(|point| point.1))?;
        let step = round_step((high - low) / 5.0).max(least_step);
        let (first, last) = ((low / step).floor(), (high / step).ceil());
        let last = last.max(first + 1.0);
        let x = |decade: f64| between(LEFT, RIGHT, (decade - early) / (late - early));
        let y = |value: f64| between(BOTTOM, TOP, (value / step - first) / (last - first));
        let line = |steps: &Steps| {
            let mut corners = steps.points.iter().map(|point| (x(decade(point.0)), y(point.1)));
            let mut end = corners.next()?;
            let mut path = format!("M{} {}h0", end.0, end.1);
            for corner in corners {
                let _ = write!(path, "H{}V{}", corner.0, corner.1);
                end = corner;
            }
            Some(Line { setting: steps.setting, path, mark: steps.marked.then_some(end) })
        };
        let time = |power: i32| Tick { at: x(power.into()), label: time_label(power) };
        let value = |n: i64| {
            let value = (n as f64 * step * 1000.0).round() / 1000.0;
            Tick { at: y(value), label: value.to_string() }
        };
        Some(Self {
            title: title.to_owned(),
            frame: [LEFT, RIGHT, TOP, BOTTOM],
            times: (early as i32..=late as i32).map(time).collect(),
            values: (first as i64..=last as i64).map(value).collect(),
            lines: series.iter().filter_map(line).collect(),
        })
    }
}

fn extent(values: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    values.clone().reduce(f64::min).zip(values.reduce(f64::max))
}

fn between(from: f64, to: f64, share: f64) -> f64 {
    ((from + (to - from) * share) * 10.0).round() / 10.0
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`; 1 if that is 0.
fn round_step(rough: f64) -> f64 {
    let power = 10_f64.powf(rough.log10().floor());
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * power);
    steps.into_iter().find(|&step| step >= rough && step > 0.0).unwrap_or(1.0)
}

fn time_label(power: i32) -> String {
    match power {
        ..0 => format!("{} ms", 10_f64.powi(power + 3)),
        _ => format!("{} s", 10_f64.powi(power)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn axes_are_round_and_hold_every_point() {
        let steps = Steps { setting: 0, points: vec![(0.002, 93.0), (3.0, 12.0)], marked: true };
        let chart = Chart::new("", &[steps], 0.001).unwrap();
        let labels = |ticks: &[Tick]| ticks.iter().map(|t| t.label.clone()).collect::<Vec<_>>();
        assert_eq!(labels(&chart.times), ["1 ms", "10 ms", "100 ms", "1 s", "10 s"]);
        assert_eq!(labels(&chart.values), ["0", "20", "40", "60", "80", "100"]);
        assert_eq!(chart.lines[0].path, "M93.8 28h0H408.2V212.6");
    }
}
