//! Progress on standard error: one live line on a terminal, plain lines elsewhere.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use matchday_model::Progress;
use matchday_model::league::Cost;

use crate::terminal;
use crate::view::{or_dash, percent};

/// The least time between two plain lines.
const LINE_INTERVAL: Duration = Duration::from_millis(500);

pub struct ProgressDisplay {
    started: Instant,
    mode: Mode,
}

enum Mode {
    Silent,
    Live(ProgressBar),
    Lines { shown: (Option<Cost>, Option<Cost>), next: Instant },
}

impl ProgressDisplay {
    pub fn new(started: Instant, quiet: bool) -> Self {
        let live = || io::stderr().is_terminal().then(ProgressBar::new_spinner);
        let mode = if quiet {
            Mode::Silent
        } else if let Some(bar) = live().filter(|bar| !bar.is_hidden()) {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            Mode::Live(bar.with_style(style.expect("the template is valid")))
        } else {
            Mode::Lines { shown: (None, None), next: started }
        };
        Self { started, mode }
    }

    pub fn show(&mut self, latest: &Progress) {
        let state = (latest.objective(), latest.bound());
        match &mut self.mode {
            Mode::Live(bar) => {
                bar.set_message(line(self.started.elapsed(), latest));
                bar.tick();
            }
            Mode::Lines { shown, next } if *shown != state && Instant::now() >= *next => {
                (*shown, *next) = (state, Instant::now() + LINE_INTERVAL);
                terminal::note(line(self.started.elapsed(), latest));
            }
            _ => {}
        }
    }
}

impl Drop for ProgressDisplay {
    fn drop(&mut self) {
        if let Mode::Live(bar) = &self.mode {
            bar.finish_and_clear();
        }
    }
}

fn line(elapsed: Duration, latest: &Progress) -> String {
    let (best, bound) = (or_dash(latest.objective()), or_dash(latest.bound()));
    let gap = or_dash(latest.gap().map(percent));
    format!("{:7.2} s   best {best:<10} bound {bound:<10} gap {gap}", elapsed.as_secs_f64())
}
