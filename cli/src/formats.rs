//! The files that `-o` writes, in the format that the name of each picks.

use std::path::{Path, PathBuf};

use matchday_model::league::Schedule;
use matchday_model::{Instance, Outcome};

use crate::failure::{Failure, Result};
use crate::files;
use crate::report::{Claim, PublishFormat, ScoredSchedule, Target};

pub enum Output {
    Json(PathBuf),
    /// The solution file of a RobinX or an umpire instance.
    Solution(PathBuf),
    Published(Target),
}

impl Output {
    /// Fails, before any work is done, if the file cannot be made or would replace an input.
    pub fn new(path: &Path, instance: &Instance, inputs: &[&Path]) -> Result<Self> {
        if let Some(format) = PublishFormat::of(path) {
            return Target::new(path, format, instance, inputs).map(Self::Published);
        }
        let output = match files::extension(path).as_str() {
            "json" => Ok(Self::Json(path.to_owned())),
            "xml" if instance.robinx().is_some() => Ok(Self::Solution(path.to_owned())),
            "sol" if instance.umpires().is_some() => Ok(Self::Solution(path.to_owned())),
            "xml" => {
                Err("only a RobinX instance has .xml solutions\n  help: see `matchday convert`")
            }
            "sol" => Err("only an umpire instance has .sol solutions"),
            _ => Err("the extension picks the format\n  \
                 help: use .json, .csv, .xlsx, .ics or .html; .xml for RobinX; .sol for umpires"),
        };
        let output = output.map_err(|cause| Failure::in_file(path, cause))?;
        files::check_output(path, inputs).map(|()| output)
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::Json(path) | Self::Solution(path) => path,
            Self::Published(target) => &target.path,
        }
    }

    pub fn published(&self) -> Option<&Target> {
        if let Self::Published(target) = self { Some(target) } else { None }
    }

    /// Only JSON can say that there is no schedule; the other formats then write nothing.
    pub fn write(
        &self,
        instance: &Instance,
        outcome: &Outcome,
        old: Option<&Schedule>,
    ) -> Result<()> {
        match (self, outcome.schedule()) {
            (Self::Json(path), _) => files::write(path, outcome.to_json()),
            (_, None) => Ok(()),
            (Self::Published(target), Some(schedule)) => {
                let subject = ScoredSchedule::new(instance, schedule, "")?.replacing(old);
                let subject = if outcome.is_repeatable() { subject.repeatable() } else { subject };
                target.write(instance, &subject, Some(Claim::of(outcome)), None)
            }
            (Self::Solution(path), Some(schedule)) => {
                let robinx = instance.robinx().map(|robinx| robinx.write_solution(schedule));
                let text = robinx.or_else(|| Some(instance.umpires()?.write_solution(schedule)));
                text.map_or(Ok(()), |text| files::write(path, text?))
            }
        }
    }
}
