//! The limits of a search, and the parsers of its options.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use matchday_app::Limits;
use matchday_model::Strategy;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;

const DEFAULT_SECONDS: f64 = 60.0;
const MAX_SECONDS: f64 = 1e9;
const MAX_THREADS: u64 = 1024;
/// Well under what one thread does in a second, so that the work limit comes before the clock.
const REPEATABLE_WORK_PER_SECOND: f64 = 4e7;

#[derive(clap::Args, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct LimitArgs {
    /// Stop after this long, set-up included [default: 60, unless work is the limit]
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<f64>,
    /// Stop after this much counted work, such as 5e8; a unit is roughly 10 ns of one thread
    #[arg(long, value_name = "UNITS", value_parser = work)]
    work_limit: Option<u64>,
    /// Give the same result on any machine and thread count, for the same seed and work limit
    /// [default work limit: 4e7 for each second of --time-limit, or 2.4e9]
    #[arg(long)]
    deterministic: bool,
    #[arg(skip)]
    until_proved: bool,
}

impl LimitArgs {
    fn time(&self) -> Option<Duration> {
        let no_default = self.deterministic || self.work_limit.is_some() || self.until_proved;
        self.time_limit.or((!no_default).then_some(DEFAULT_SECONDS)).map(Duration::from_secs_f64)
    }

    fn work(&self) -> Option<u64> {
        let repeatable = self.time_limit.unwrap_or(DEFAULT_SECONDS) * REPEATABLE_WORK_PER_SECOND;
        self.work_limit.or(self.deterministic.then_some(repeatable as u64))
    }

    /// For the parts of a proof, which have no time limit by default.
    pub fn until_proved(self) -> Result<Self, Failure> {
        if self.deterministic {
            let cause = "the parts of a proof share costs as they come, so cannot be deterministic";
            return Err(Failure::new(cause));
        }
        Ok(Self { until_proved: true, ..self })
    }

    /// With the defaults filled in.
    pub fn limits(&self) -> Limits {
        Limits { time: self.time(), work: self.work(), deterministic: self.deterministic }
    }

    /// Such as "at most 60 s".
    pub fn in_words(&self) -> String {
        let time = self.time().map(|limit| format!("{} s", limit.as_secs_f64()));
        let work = self.work().map(|work| format!("{work} units of work"));
        format!("at most {}", time.into_iter().chain(work).collect::<Vec<_>>().join(" and "))
    }
}

fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=MAX_SECONDS).contains(seconds));
    seconds.ok_or_else(|| format!("expected a number of seconds, from 0 to {MAX_SECONDS}"))
}

fn work(text: &str) -> Result<u64, &'static str> {
    let rounded = || text.parse().ok().filter(|work: &f64| work.is_finite() && *work >= 1.0);
    let work = text.parse().ok().filter(|&work| work > 0).or_else(|| Some(rounded()? as u64));
    work.ok_or("expected a number from 1, such as 500000000 or 5e8")
}

pub fn thread_parser() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=MAX_THREADS)
}

pub fn strategy_parser() -> impl TypedValueParser<Value = Strategy> {
    let names = Strategy::ALL.iter().map(|strategy| PossibleValue::new(strategy.name()));
    PossibleValuesParser::new(names).map(|name| Strategy::named(&name).unwrap_or_default())
}
