//! The formats that `-o` writes, chosen by the name of the file.

use std::path::Path;

use matchday_model::{Instance, Outcome};

use crate::failure::{Failure, Result};
use crate::files;
use crate::report::{Claim, PublishFormat, ScoredSchedule};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    /// The solution file of a RobinX or an umpire instance.
    Solution,
    Published(PublishFormat),
}

impl Format {
    pub fn of(path: &Path, instance: &Instance) -> Result<Self> {
        if let Some(form) = PublishFormat::of(path) {
            return Ok(Self::Published(form));
        }
        let cause = match files::extension(path).as_str() {
            "json" => return Ok(Self::Json),
            "xml" if instance.robinx().is_some() => return Ok(Self::Solution),
            "sol" if instance.umpires().is_some() => return Ok(Self::Solution),
            "xml" => "only a RobinX instance has .xml solutions\n  help: see `matchday convert`",
            "sol" => "only an umpire instance has .sol solutions",
            _ => {
                "the extension picks the format\n  \
                 help: use .json, .csv, .xlsx, .ics or .html; .xml for RobinX; .sol for umpires"
            }
        };
        Err(Failure::in_file(path, cause))
    }

    /// Fails, before any work is done, if the file cannot be made or would replace an input.
    pub fn check(self, path: &Path, instance: &Instance, inputs: &[&Path]) -> Result<()> {
        match self {
            Self::Published(form) => form.check(path, instance, inputs),
            _ => files::check_output(path, inputs),
        }
    }

    /// Only JSON can say that there is no schedule; the other formats then write nothing.
    pub fn write(self, path: &Path, instance: &Instance, outcome: &Outcome) -> Result<()> {
        match (self, outcome.schedule()) {
            (Self::Json, _) => files::write(path, outcome.to_json()),
            (_, None) => Ok(()),
            (Self::Published(form), Some(schedule)) => {
                let subject = ScoredSchedule::new(instance, schedule, "")?;
                let subject = if outcome.is_repeatable() { subject.repeatable() } else { subject };
                form.write(path, instance, &subject, Some(Claim::of(outcome)), None)
            }
            (Self::Solution, Some(schedule)) => {
                let robinx = instance.robinx().map(|robinx| robinx.write_solution(schedule));
                let text = robinx.or_else(|| Some(instance.umpires()?.write_solution(schedule)));
                text.map_or(Ok(()), |text| files::write(path, text?))
            }
        }
    }
}
