//! `--certificate`: the second run, and the folder that gets all three of its files or none.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use matchday_app::SolveRequest;
use matchday_model::certify::{Certificate, Certifier, Limit};
use matchday_model::{Outcome, Status};

use super::Signals;
use crate::failure::{Failure, Result};
use crate::files::{Destination, Plan, Staged};
use crate::shell::quoted;

const MODEL: &str = "model.opb";
const PROOF: &str = "proof.pbp";
const SUMMARY: &str = "certificate.json";
const INTERRUPTED: &str = "No certificate was written, since the run was interrupted";
const MEGABYTE: u64 = 1_000_000;

#[derive(clap::Args)]
pub struct CertificateArgs {
    /// Then prove the result for the checker VeriPB, in this folder; the limits start again for that
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["from", "relax"])]
    certificate: Option<PathBuf>,
    /// With --certificate, settle for a weaker bound where the proof could be larger than this
    #[arg(long, value_name = "MEGABYTES", requires = "certificate")]
    #[arg(default_value_t = Certifier::SIZE_LIMIT / MEGABYTE)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=MEGABYTE))]
    proof_limit: u64,
}

pub struct CertificateFolder {
    folder: Destination,
    size_limit: u64,
}

impl CertificateArgs {
    /// Fails, before any work is done, if the `plan` refuses one of the files.
    pub fn prepare(&self, plan: &mut Plan) -> Result<Option<CertificateFolder>> {
        let Some(path) = &self.certificate else { return Ok(None) };
        plan.make_folder(path)?;
        let folder = plan.folder(path, &[MODEL, PROOF, SUMMARY])?;
        Ok(Some(CertificateFolder { folder, size_limit: self.proof_limit * MEGABYTE }))
    }
}

impl CertificateFolder {
    /// Returns what to tell the user at the end.
    pub fn certify(
        mut self,
        outcome: &Outcome,
        &SolveRequest { limits, threads, .. }: &SolveRequest,
        signals: &Signals,
    ) -> Result<String> {
        if signals.received() {
            return Ok(INTERRUPTED.into());
        }
        let mut certifier = Certifier::new(outcome).threads(threads).size_limit(self.size_limit);
        if let Some(limit) = limits.time {
            certifier = certifier.time_limit(limit);
        }
        if let Some(work) = limits.work {
            certifier = certifier.work_limit(work);
        }
        let certificate = signals.watch(|cancel| certifier.cancel(cancel).certify());
        let certificate = certificate
            .map_err(|error| Failure::new(format_args!("no certificate was written: {error}")))?;
        match certificate.map(|certificate| (self.write(&certificate, signals), certificate)) {
            Some((Ok(()), certificate)) => Ok(self.account(&certificate)),
            Some((Err(failure), _)) if !signals.received() => {
                Err(Failure::new(format_args!("no certificate was written: {failure}")))
            }
            _ => Ok(INTERRUPTED.into()),
        }
    }

    /// An older certificate stands until all of the new one is on the disk. The summary goes first
    /// and comes last, so it never describes other files.
    fn write(&mut self, certificate: &Certificate, signals: &Signals) -> Result<()> {
        let stage = |name: &str, write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
            Staged::new(&self.folder.path.join(name), |file| {
                write(&mut UntilSignal { file, signals })
            })
        };
        let staged = vec![
            stage(MODEL, &|out| certificate.write_model(out))?,
            stage(PROOF, &|out| certificate.write_proof(out))?,
            stage(SUMMARY, &|out| out.write_all(certificate.to_json().as_bytes()))?,
        ];
        self.folder.replace(staged, &[self.folder.path.join(SUMMARY)])
    }

    fn account(&self, certificate: &Certificate) -> String {
        let (cost, bound) =
            (certificate.objective().unwrap_or_default(), certificate.bound().unwrap_or_default());
        let claim = match certificate.status() {
            Status::Optimal => format!("this schedule costs {cost}, and none can cost less"),
            Status::Infeasible => "no schedule keeps all the hard rules".into(),
            Status::Feasible => {
                format!("this schedule costs {cost}, and none can cost less than {bound}")
            }
            Status::Unknown => format!("no schedule can cost less than {bound}"),
        };
        let way_out = match certificate.stopped_by() {
            Some(Limit::Time) => "\nA longer --time-limit may prove more.",
            Some(Limit::Work) => "\nA higher --work-limit may prove more.",
            Some(Limit::Size) => "\nA higher --proof-limit may prove more.",
            Some(Limit::Memory) => "\nMore memory may prove more.",
            _ => "",
        };
        let proves = match certificate.is_complete() {
            true => format!("The certificate proves that {claim}."),
            false => format!(
                "The certificate is weaker than the result above: it proves only that {claim}.{way_out}"
            ),
        };
        let [elaborated, model, proof] =
            ["elaborated.pbp", MODEL, PROOF].map(|name| quoted(&self.folder.path.join(name)));
        format!(
            "{proves}\nA cost is {} x the model's objective + {}, so this must print `{}`:\n\
             veripb --elaborate {elaborated} {model} {proof}",
            certificate.unit(),
            certificate.offset(),
            certificate.verdict(),
        )
    }
}

struct UntilSignal<'a> {
    file: &'a mut fs::File,
    signals: &'a Signals,
}

impl Write for UntilSignal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.signals.received() {
            Err(io::Error::other("interrupted"))
        } else {
            self.file.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
