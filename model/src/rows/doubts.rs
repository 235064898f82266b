//! What could be read in two ways.
//!
//! A reader that meets a doubt goes on with the reading that it proposes, so that one run finds
//! them all.

use std::fmt::Write;
use std::path::Path;

use super::lines::Lines;
use crate::{Error, ErrorKind};

/// More than anybody would read, from a file that is wrong in some other way.
const MOST_LISTED: usize = 100;

const ACCEPT: &str = "--accept (`accept = true` beside `file` in a league file)";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    /// The question and its place, with the flag that settles it as its help.
    question: Error,
    proposal: String,
    stops: bool,
}

impl Doubt {
    /// A doubt that stops the run, unless the user accepts proposals.
    pub fn new(line: usize, question: impl Into<String>, proposal: impl Into<String>) -> Self {
        let doubt = Self::about_file(question, proposal);
        Self { question: doubt.question.at_line(line), ..doubt }
    }

    pub fn about_file(question: impl Into<String>, proposal: impl Into<String>) -> Self {
        let question = Error::new(ErrorKind::Ambiguous, question);
        Self { question, proposal: proposal.into(), stops: true }
    }

    pub fn settled_by(self, help: impl Into<String>) -> Self {
        Self { question: self.question.with_help(help), ..self }
    }

    /// The proposal is so likely that it is only reported.
    pub fn mild(self) -> Self {
        Self { stops: false, ..self }
    }

    pub fn stops(&self) -> bool {
        self.stops
    }

    pub fn in_file(self, file: &Path) -> Self {
        Self { question: self.question.in_file(file), ..self }
    }

    pub fn located(self, lines: &Lines) -> Self {
        Self { question: lines.locate(self.question), ..self }
    }

    /// What was decided, and how to decide otherwise.
    pub fn note(&self) -> String {
        let help = self.question.help().map(|help| format!("; {help}")).unwrap_or_default();
        format!("{}: read as {}{help}", self.heading(), self.proposal)
    }

    /// For a reader that cannot take the proposal.
    pub fn into_fault(self) -> Error {
        self.question
    }

    pub fn into_error(self) -> Error {
        let help = self.question.help().map(|help| format!("{help}; or ")).unwrap_or_default();
        self.question.with_help(format!("{help}read it as {}, with {ACCEPT}", self.proposal))
    }

    /// The question with its place.
    fn heading(&self) -> String {
        self.question.to_string().lines().next().unwrap_or_default().to_owned()
    }
}

/// Gives `result` if there are no `doubts`, and else an error that lists them all. A fault in
/// `result` comes after them, since it may follow from a wrong proposal.
pub(crate) fn settle<T>(doubts: &[Doubt], result: Result<T, Error>) -> Result<T, Error> {
    let fault = match (doubts, result) {
        ([], result) => return result,
        ([only], Ok(_)) => return Err(only.clone().into_error()),
        (_, result) => result.err(),
    };
    let mut message = String::from("these could be read in more than one way:");
    for (number, doubt) in (1..=MOST_LISTED).zip(doubts) {
        let _ =
            write!(message, "\n  {number}. {}\n     proposed: {}", doubt.heading(), doubt.proposal);
        message.extend(doubt.question.help().map(|help| format!("\n     to settle it: {help}")));
    }
    if doubts.len() > MOST_LISTED {
        message += &format!("\n  and {} more", doubts.len() - MOST_LISTED);
    }
    message.extend(fault.map(|fault| format!("\n  read as proposed, there remains: {fault}")));
    let error = Error::new(ErrorKind::Ambiguous, message)
        .with_help(format!("settle each, or take all the proposals with {ACCEPT}"));
    let file = doubts[0].question.file();
    let common = file.filter(|_| doubts.iter().all(|doubt| doubt.question.file() == file));
    Err(common.into_iter().fold(error, Error::in_file))
}
