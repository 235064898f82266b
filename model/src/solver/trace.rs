//! A search's events as lines of text.

use matchday_core::INFINITE;
use matchday_core::portfolio::{Event, EventKind, Stats};
use web_time::Instant;

use super::outcome::in_units;
use crate::schedule::Cost;

#[derive(Clone, Copy)]
pub(super) struct Trace<'a> {
    pub started: Instant,
    pub sink: &'a (dyn Fn(&str) + Send + Sync),
}

impl Trace<'_> {
    pub fn say(&self, who: &str, what: &str) {
        (self.sink)(&format!("{:8.3} s  {who:<18} {what}", self.started.elapsed().as_secs_f64()));
    }

    /// `unit` is what the search counts in; `None` where its objective is not the league's cost.
    pub fn event(&self, event: &Event<'_>, unit: Option<Cost>) {
        let amount = |amount| {
            unit.map_or(format!("{amount} (of this stage)"), |unit| {
                in_units(amount, unit).to_string()
            })
        };
        let what = match event.kind {
            EventKind::Started => "starts".to_owned(),
            EventKind::Improved(cost) => format!("finds cost {}", amount(cost)),
            EventKind::Proved(INFINITE..) => "proves that there is no schedule".to_owned(),
            EventKind::Proved(bound) => format!("proves bound {}", amount(bound)),
            EventKind::Retired => format!("retires at {}", counts(&event.stats)),
            _ => format!("is at {}", counts(&event.stats)),
        };
        self.say(&format!("{}:{}", event.index + 1, event.worker), &what);
    }
}

fn counts(stats: &Stats) -> String {
    let counts = [
        ("nodes", stats.nodes),
        ("conflicts", stats.conflicts),
        ("moves", stats.moves),
        ("splits", stats.splits),
    ];
    let counts =
        counts.iter().filter(|count| count.1 > 0).map(|(name, count)| format!(" {name}={count}"));
    format!("work={}{}", stats.work, counts.collect::<String>())
}
