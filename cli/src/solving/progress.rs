//! Progress on standard error: one live line on a terminal, plain lines elsewhere.

use std::time::{Duration, Instant};

use matchday_app::percent;
use matchday_model::Progress;
use matchday_model::league::Cost;

use crate::terminal::{self, LiveLine};
use crate::view::or_dash;

/// The least time between two plain lines.
const LINE_INTERVAL: Duration = Duration::from_millis(500);

pub struct ProgressDisplay {
    started: Instant,
    mode: Mode,
}

enum Mode {
    Silent,
    Live(LiveLine),
    Lines { shown: (Option<Cost>, Option<Cost>), next: Instant },
}

impl ProgressDisplay {
    pub fn new(started: Instant, quiet: bool) -> Self {
        let mode = if quiet {
            Mode::Silent
        } else if let Some(live) = LiveLine::new() {
            Mode::Live(live)
        } else {
            Mode::Lines { shown: (None, None), next: started }
        };
        Self { started, mode }
    }

    pub fn show(&mut self, latest: &Progress) {
        let state = (latest.objective(), latest.bound());
        match &mut self.mode {
            Mode::Live(live) => live.show(&line(self.started.elapsed(), latest)),
            Mode::Lines { shown, next } if *shown != state && Instant::now() >= *next => {
                (*shown, *next) = (state, Instant::now() + LINE_INTERVAL);
                terminal::note(line(self.started.elapsed(), latest));
            }
            _ => {}
        }
    }
}

fn line(elapsed: Duration, latest: &Progress) -> String {
    let (best, bound) = (or_dash(latest.objective()), or_dash(latest.bound()));
    let gap = or_dash(latest.gap().map(percent));
    format!("{:7.2} s   best {best:<10} bound {bound:<10} gap {gap}", elapsed.as_secs_f64())
}
