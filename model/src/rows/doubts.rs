//! What could be read in two ways.
//!
//! A reader that meets a doubt goes on with the reading that it proposes, so that one run finds
//! them all.

use std::path::Path;

use super::lines::Lines;
use crate::message::Pointer::TableOptions;
use crate::message::{Message, message};
use crate::{Error, ErrorKind};

/// More than anybody would read, from a file that is wrong in some other way.
const MOST_LISTED: usize = 100;

fn how_to_accept() -> Message {
    message!["--accept (`accept = true` ", TableOptions, ")"]
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    /// The question and its place, with the flag that settles it as its help.
    question: Error,
    proposal: String,
    stops: bool,
}

impl Doubt {
    /// A doubt that stops the run, unless the user accepts proposals.
    pub fn new(line: usize, question: impl Into<Message>, proposal: impl Into<String>) -> Self {
        let doubt = Self::about_file(question, proposal);
        Self { question: doubt.question.at_line(line), ..doubt }
    }

    pub fn about_file(question: impl Into<Message>, proposal: impl Into<String>) -> Self {
        let question = Error::saying(ErrorKind::Ambiguous, question);
        Self { question, proposal: proposal.into(), stops: true }
    }

    pub fn settled_by(self, help: impl Into<Message>) -> Self {
        Self { question: self.question.advising(help), ..self }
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
    pub fn note(&self) -> Message {
        let help = self.question.advice().map(|help| message!["; ", help]);
        message![self.question.headline(), format!(": read as {}", self.proposal), help]
    }

    /// For a reader that cannot take the proposal.
    pub fn into_fault(self) -> Error {
        self.question
    }

    pub fn into_error(self) -> Error {
        let help = self.question.advice().map(|help| help.and("; or "));
        let proposal = format!("read it as {}, with ", self.proposal);
        self.question.advising(message![help, proposal, how_to_accept()])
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
    let mut list = Message::from("these could be read in more than one way:");
    for (number, Doubt { question, proposal, .. }) in (1..=MOST_LISTED).zip(doubts) {
        list = list
            .and(message![format!("\n  {number}. "), question.headline()])
            .and(format!("\n     proposed: {proposal}"))
            .and(question.advice().map(|help| message!["\n     to settle it: ", help]));
    }
    if doubts.len() > MOST_LISTED {
        list = list.and(format!("\n  and {} more", doubts.len() - MOST_LISTED));
    }
    let rest =
        fault.map(|fault| message!["\n  read as proposed, there remains: ", fault.in_full()]);
    let error = Error::saying(ErrorKind::Ambiguous, list.and(rest))
        .advising(message!["settle each, or take all the proposals with ", how_to_accept()]);
    let file = doubts[0].question.file();
    let common = file.filter(|_| doubts.iter().all(|doubt| doubt.question.file() == file));
    Err(common.into_iter().fold(error, Error::in_file))
}
