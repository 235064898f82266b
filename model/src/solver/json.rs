//! The schedule file: an outcome in JSON.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::outcome::{LowerBound, RunOptions, fault};
use super::{Outcome, Status};
use crate::instance::Instance;
use crate::schedule::{Conflict, Cost, Past, Schedule};
use crate::text::decode;
use crate::world::{World, parse_file};
use crate::{Error, ErrorKind, Parameters, Strategy};

const FORMAT: u32 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Every key but `matches`.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Header {
    format: u32,
    status: Status,
    objective: Option<Cost>,
    bound: Option<Cost>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    violations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    excused: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    played: Option<Past>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    closest: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    repair: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Value>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    faults: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<Part>,
    version: String,
    input_sha256: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    league_sha256: Option<String>,
    strategy: String,
    /// The parameters that were not at their defaults.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    parameters: BTreeMap<String, f64>,
    seed: u64,
    deterministic: bool,
    work_limit: Option<u64>,
    work: u64,
    /// Left out of a repeatable result, so that its file is the same byte for byte.
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Part {
    /// From 1.
    number: NonZeroUsize,
    of: usize,
    bound: Option<Cost>,
    /// The part is proved to hold no schedule.
    empty: bool,
}

impl Outcome {
    /// The schedule file, with one match to a line.
    pub fn to_json(&self) -> String {
        let header = serde_json::to_string_pretty(&self.header()).expect("its keys are strings");
        let matches = self.schedule().map_or(&[][..], Schedule::matches);
        let mut file =
            format!("{},\n  \"matches\": [", header.trim_end_matches("\n}")).into_bytes();
        for (position, played) in matches.iter().enumerate() {
            file.extend_from_slice(if position == 0 { b"\n    " } else { b",\n    " });
            serde_json::to_writer(&mut file, played).expect("its keys are strings");
        }
        file.extend_from_slice(if matches.is_empty() { b"]\n}\n" } else { b"\n  ]\n}\n" });
        String::from_utf8(file).expect("JSON is UTF-8")
    }

    /// Reads what [`Outcome::to_json`] wrote, and scores its schedule again. It fails if the file
    /// is for another input, or if its schedule does not bear out its claims. The conflict and the
    /// workers' counts are not read.
    pub fn from_json(instance: &Instance, text: &str) -> Result<Self, Error> {
        let header: Header = serde_json::from_str(text).map_err(|error| {
            Error::new(ErrorKind::Syntax, format!("not a result of `solve`: {error}"))
        })?;
        let (input, league) = (header.input_sha256.as_deref(), header.league_sha256.as_deref());
        if header.format != FORMAT || !instance.fingerprint().matches(input, league) {
            return Err(Error::invalid("it is the result for another input"));
        }
        // Another version may cut the search differently.
        if header.part.is_some() && header.version != VERSION {
            let version = &header.version;
            return Err(Error::invalid(format!("this part is from version {version} of Matchday")));
        }
        let mut outcome = Self::new(instance, header.options());
        let schedule = Schedule::from_json(text)?;
        if header.objective.is_some() {
            if instance
                .league()
                .is_some_and(|league| league.is_edited(&schedule) || schedule.excused > 0)
                && header.bound.is_some()
            {
                return Err(Error::invalid(
                    "its matches have times, places or loads that its proof does not speak of",
                ));
            }
            outcome.keep(schedule)?;
        }
        outcome.lower_bound = match &header.part {
            Some(part) => lower_bound(part.bound, part.empty),
            None => lower_bound(header.bound, header.status == Status::Infeasible),
        };
        let same_cost = outcome.objective() == header.objective;
        let under_bound = outcome.valid_cost().zip(outcome.bound()).is_some_and(|(c, b)| c < b);
        if !same_cost || under_bound || outcome.status() != header.status {
            return Err(Error::invalid("its matches do not have the status and cost it states"));
        }
        outcome.elapsed =
            Duration::try_from_secs_f64(header.seconds.unwrap_or(0.0)).unwrap_or_default();
        (outcome.closest, outcome.work, outcome.notes) =
            (header.closest, header.work, header.notes);
        outcome.proved_by = header.proved_by;
        outcome.faults = header.faults.into_iter().map(fault).collect();
        Ok(outcome)
    }

    /// As [`Outcome::from_json`], from a file.
    pub fn read(world: &dyn World, instance: &Instance, path: &Path) -> Result<Self, Error> {
        parse_file(world, path, |bytes| Self::from_json(instance, &decode(bytes)?))
    }

    /// Without an explanation, all that is known is that the hard rules cannot all hold.
    fn conflicting_rules(&self) -> Vec<usize> {
        self.conflict().map(Conflict::positions).unwrap_or_else(|| {
            let rules = self.instance.score(&Schedule::default()).unwrap_or_default().rules;
            rules.iter().filter(|rule| rule.penalty.is_none()).filter_map(|r| r.position).collect()
        })
    }

    /// The conflict, with no trace of the folder that the command was run from.
    fn explanation(&self) -> Option<Value> {
        let (mut conflict, league) = (self.conflict()?.clone(), self.instance.league()?);
        for table in conflict.causes.iter_mut().filter_map(|cause| cause.table.as_mut()) {
            // What is no table of the league is the old schedule of a repair.
            *table = match league.written_paths.get(table) {
                Some(written) => written.clone(),
                None => table.file_name().unwrap_or_default().into(),
            };
        }
        serde_json::to_value(conflict).ok()
    }

    fn header(&self) -> Header {
        let options = &self.options;
        let changed = options
            .parameters
            .values()
            .filter(|(parameter, value)| *value != parameter.default_value());
        Header {
            format: FORMAT,
            status: self.status(),
            objective: self.objective(),
            bound: self.bound(),
            proved_by: self.proved_by().map(str::to_owned),
            violations: self.score().map(|score| score.violations).filter(|&units| units > 0),
            excused: self.score().map(|score| score.excused).filter(|&units| units > 0),
            played: self.schedule().and_then(|schedule| schedule.played),
            closest: self.closest,
            repair: options.is_repair,
            conflict: (self.status() == Status::Infeasible).then(|| self.conflicting_rules()),
            explanation: self.explanation(),
            notes: self.notes.clone(),
            faults: self.faults.iter().map(|fault| fault.message().to_owned()).collect(),
            parameters: changed
                .map(|(parameter, value)| (parameter.name().to_owned(), value))
                .collect(),
            part: options.part.map(|(index, of)| Part {
                number: NonZeroUsize::MIN.saturating_add(index),
                of,
                bound: self.lower_bound.cost(),
                empty: self.lower_bound == LowerBound::NoSchedule,
            }),
            version: VERSION.to_owned(),
            input_sha256: Some(self.instance.fingerprint().input.clone()),
            league_sha256: self.instance.fingerprint().with_rows.clone(),
            strategy: options.strategy.name().to_owned(),
            seed: options.seed,
            deterministic: options.deterministic,
            work_limit: options.work_limit,
            work: self.work,
            seconds: (!options.deterministic).then(|| self.elapsed.as_micros() as f64 / 1e6),
        }
    }
}

impl Header {
    fn options(&self) -> RunOptions {
        let mut parameters = Parameters::default();
        // Another release may have had other parameters, and its results still open.
        self.parameters.iter().for_each(|(name, &value)| drop(parameters.set(name, value)));
        RunOptions {
            parameters,
            strategy: Strategy::named(&self.strategy).unwrap_or_default(),
            seed: self.seed,
            work_limit: self.work_limit,
            deterministic: self.deterministic,
            is_repair: self.repair,
            part: self.part.as_ref().map(|part| (part.number.get() - 1, part.of)),
        }
    }
}

fn lower_bound(bound: Option<Cost>, no_schedule: bool) -> LowerBound {
    match bound {
        _ if no_schedule => LowerBound::NoSchedule,
        Some(bound) => LowerBound::AtLeast(bound),
        None => LowerBound::Nothing,
    }
}
