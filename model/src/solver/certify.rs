//! Certificates that somebody else's program can check, and the model that they are about.

use std::io::{self, Write};
use std::time::Duration;

use matchday_core::certify::{self, Limit, SIZE_LIMIT};
use matchday_core::portfolio::Cancel;
use matchday_core::proof::Formula;
use matchday_search::certificate::{self, MOST_TERMS, Refusal, Request};
use serde::Serialize;
use web_time::Instant;

use super::outcome::{LowerBound, fault, in_units, units_of};
use super::threads::Threads;
use super::{Outcome, Status};
use crate::instance::Instance;
use crate::schedule::Cost;
use crate::{Error, ErrorKind};

/// An instance as a plain integer program in 0-1 variables, with one group of rows for each rule.
///
/// A schedule's cost is [`unit`](PlainModel::unit) times the objective, plus the
/// [`offset`](PlainModel::offset).
pub struct PlainModel {
    formula: Formula,
    unit: Cost,
}

impl PlainModel {
    /// Fails if the instance's model could have too many terms, or take more memory than the process
    /// can get. It builds nothing, so it is quick enough to call before a solve.
    pub fn check_size(instance: &Instance) -> Result<(), Error> {
        certificate::check_size(&instance.statement()?.0).map_err(|cause| refused(instance, &cause))
    }

    /// It fails on an instance that is [too large](PlainModel::check_size).
    pub fn new(instance: &Instance) -> Result<Self, Error> {
        let (statement, unit) = instance.statement()?;
        let formula = certificate::model(&statement).map_err(|cause| refused(instance, &cause))?;
        Ok(Self { formula, unit })
    }

    /// What 1 in the objective costs.
    pub fn unit(&self) -> Cost {
        self.unit
    }

    /// The cost of a schedule whose objective is 0.
    pub fn offset(&self) -> Cost {
        in_units(self.formula.offset().unwrap_or(0), self.unit)
    }

    /// Writes it in OPB, just as a certificate has it.
    pub fn write_opb(&self, mut out: impl Write) -> io::Result<()> {
        self.formula.write_opb(&mut out)
    }

    /// Writes it in CPLEX's LP format.
    pub fn write_lp(&self, mut out: impl Write) -> io::Result<()> {
        self.formula.write_lp(&mut out)
    }
}

/// Proves an [`Outcome`]'s claim again, step by step, about the [`PlainModel`] of its instance.
///
/// By default it runs on the current rayon pool until it has that proof, however long that takes.
#[must_use]
pub struct Certifier<'a> {
    outcome: &'a Outcome,
    time_limit: Option<Duration>,
    work_limit: Option<u64>,
    size_limit: u64,
    threads: Threads<'a>,
    cancel: Cancel,
}

impl<'a> Certifier<'a> {
    /// The most bytes in a proof, by default.
    pub const SIZE_LIMIT: u64 = SIZE_LIMIT;

    /// The default settings for an outcome.
    pub fn new(outcome: &'a Outcome) -> Self {
        let (time_limit, work_limit, cancel) = Default::default();
        Self {
            outcome,
            time_limit,
            work_limit,
            size_limit: SIZE_LIMIT,
            threads: Threads::Current,
            cancel,
        }
    }

    /// Settles for a weaker bound this long after [`Certifier::certify`] is called.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Settles for a weaker bound after this much counted work. The certificate is then the same
    /// on any machine, unless the time limit comes first.
    pub fn work_limit(mut self, work: u64) -> Self {
        self.work_limit = Some(work);
        self
    }

    /// Gives up any proof that could take more bytes than this, for a weaker one.
    pub fn size_limit(mut self, bytes: u64) -> Self {
        self.size_limit = bytes;
        self
    }

    /// Runs on a new pool of this many threads; 0 means one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Threads::Count(threads);
        self
    }

    /// Stops, with no certificate, when the handle is cancelled.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = cancel;
        self
    }

    /// `None` if it was cancelled. It fails on an instance that is too large.
    pub fn certify(&self) -> Result<Option<Certificate>, Error> {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        self.threads.install(|| self.certify_by(deadline))
    }

    fn certify_by(&self, deadline: Option<Instant>) -> Result<Option<Certificate>, Error> {
        let (outcome, instance) = (self.outcome, &self.outcome.instance);
        let (statement, unit) = instance.statement()?;
        let schedule = outcome.schedule().filter(|_| outcome.valid_cost().is_some());
        let solution = schedule.map(|schedule| instance.solution_of(schedule)).transpose()?;
        let cost = solution.as_ref().and_then(|solution| statement.problem.evaluate(solution));
        if cost.map(|cost| in_units(cost, unit)) != outcome.valid_cost() {
            return Err(Error::invalid(
                "a schedule with times or excuses of its own cannot be certified",
            ));
        }
        let bound = match outcome.whole_bound() {
            LowerBound::Nothing => -matchday_core::INFINITE,
            LowerBound::AtLeast(bound) => units_of(bound, unit),
            LowerBound::NoSchedule => matchday_core::INFINITE,
        };
        let Self { work_limit, size_limit, .. } = *self;
        let (solution, cancel) = (solution.as_ref(), self.cancel.clone());
        let request = Request { solution, bound, deadline, work_limit, size_limit, cancel };
        let proof = match certificate::certify(&statement, &request) {
            Err(Refusal::Cancelled) => return Ok(None),
            result => result.map_err(|cause| refused(instance, &cause))?,
        };
        if let Some(cost) = proof.counterexample() {
            let cost = in_units(cost, unit);
            return Err(fault(format!(
                "the search ruled out a cost of {cost}, which the model allows"
            )));
        }
        let is_complete = proof.bound() >= bound;
        Ok(Some(Certificate { instance: instance.clone(), proof, unit, is_complete }))
    }
}

fn refused(instance: &Instance, cause: &Refusal) -> Error {
    let message = match cause {
        Refusal::TooLarge => format!("its plain model would have more than {MOST_TERMS} terms"),
        Refusal::NoMemory(bytes) => format!(
            "its plain model is too large for the memory that is left: it would take up to {} MB",
            bytes.div_ceil(1_000_000)
        ),
        Refusal::TooHeavy => "the costs in its plain model would add up to more than 2^60".into(),
        _ => return fault("the plain model does not give a schedule its cost".into()),
    };
    instance.blame(Error::new(ErrorKind::Limit, message))
}

/// A [`PlainModel`] and a proof about it, which VeriPB can check.
pub struct Certificate {
    instance: Instance,
    proof: certify::Certificate,
    unit: Cost,
    is_complete: bool,
}

#[derive(Serialize)]
struct Summary<'a> {
    format: u32,
    name: &'a str,
    input_sha256: &'a str,
    claim: &'static str,
    objective: Option<Cost>,
    bound: Option<Cost>,
    complete: bool,
    unit: Cost,
    offset: Cost,
    verdict: String,
}

impl Certificate {
    /// What it proves, which may be less than the outcome's status.
    pub fn status(&self) -> Status {
        match (self.objective(), self.bound()) {
            (_, None) => Status::Infeasible,
            (Some(cost), Some(bound)) if bound >= cost => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, _) => Status::Unknown,
        }
    }

    /// The cost of the schedule that it shows, if the outcome had a valid one.
    pub fn objective(&self) -> Option<Cost> {
        self.proof.cost().map(|cost| in_units(cost, self.unit))
    }

    /// It proves that no schedule costs less. `None` if it proves that there is no schedule.
    pub fn bound(&self) -> Option<Cost> {
        let bound = self.proof.bound();
        (bound < matchday_core::INFINITE).then(|| in_units(bound, self.unit))
    }

    /// Whether it proves all that the outcome claims.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The limit that kept it from being complete. `None` if it is complete, or no limit was to blame.
    pub fn stopped_by(&self) -> Option<Limit> {
        self.proof.stopped_by()
    }

    /// Whether some proof was given up for its size.
    pub fn reached_size_limit(&self) -> bool {
        self.proof.reached_size_limit()
    }

    /// What 1 in the model's objective costs.
    pub fn unit(&self) -> Cost {
        self.unit
    }

    /// The cost of a schedule whose objective is 0.
    pub fn offset(&self) -> Cost {
        in_units(self.proof.offset(), self.unit)
    }

    /// The line that VeriPB prints when it accepts the proof.
    pub fn verdict(&self) -> String {
        let lower = Some(self.proof.bound()).filter(|&bound| bound < matchday_core::INFINITE);
        let [lower, upper] = [lower, self.proof.cost()]
            .map(|cost| cost.map_or("INF".into(), |cost| (cost - self.proof.offset()).to_string()));
        format!("s VERIFIED BOUNDS {lower} <= obj <= {upper}")
    }

    /// Writes the model, in OPB.
    pub fn write_model(&self, out: impl Write) -> io::Result<()> {
        self.proof.write_model(out)
    }

    /// Writes the proof, in VeriPB's format 3.0.
    pub fn write_proof(&self, out: impl Write) -> io::Result<()> {
        self.proof.write_proof(out)
    }

    /// The input's hash, the claim, the unit and the offset.
    pub fn to_json(&self) -> String {
        let summary = Summary {
            format: 1,
            name: self.instance.name(),
            input_sha256: self.instance.sha256(),
            claim: match self.status() {
                Status::Optimal => "optimal",
                Status::Infeasible => "infeasible",
                Status::Feasible | Status::Unknown => "bound",
            },
            objective: self.objective(),
            bound: self.bound(),
            complete: self.is_complete,
            unit: self.unit,
            offset: self.offset(),
            verdict: self.verdict(),
        };
        serde_json::to_string_pretty(&summary).expect("it has only text and numbers") + "\n"
    }
}
