//! Levels and qualities as numbers on one scale, on which higher is better.

use super::Resolver;
use crate::league::file::{Grade, Number};
use crate::league::read::Location;
use crate::schedule::{Milli, ONE};
use crate::text::{clean, shortened, unknown};
use crate::{Error, limits};

impl Resolver<'_> {
    /// The place of `grade` among the league's `grades`, from 1. Without them it is its own number.
    pub(super) fn grade(&self, grade: &Grade, at: Location<'_>) -> Result<Milli, Error> {
        let grades = &self.written.grades;
        if grades.is_empty() {
            return self.plain_number(grade, at);
        }
        let list = self.provenance.key("grades");
        list.at_most(grades.len(), limits::GRADES, "grades")?;
        let wanted = spelling(grade);
        let mut places = (0..grades.len()).filter(|&place| spelling(&grades[place]) == wanted);
        match (places.next(), places.next()) {
            (Some(place), None) => Ok((place as Milli + 1) * ONE),
            (_, Some(again)) => {
                let grade = grade.to_string();
                Err(list.item(again).error(format!("`grades` lists `{}` twice", shortened(&grade))))
            }
            (None, None) => {
                let known: Vec<String> = grades.iter().map(Grade::to_string).collect();
                Err(at.blame(unknown(
                    "grade",
                    &grade.to_string(),
                    known.iter().map(String::as_str),
                )))
            }
        }
    }

    fn plain_number(&self, grade: &Grade, at: Location<'_>) -> Result<Milli, Error> {
        match grade {
            Grade::Number(number) => at.decimal(Number(*number), limits::MEASURE),
            Grade::Word(word) => {
                let message = format!("`{}` must be a number, not {:?}", at.name, shortened(word));
                let place = match self.provenance.wording {
                    Some(_) => "under Grades on the sheet Season",
                    None => "as `grades`",
                };
                let help =
                    format!("to use words, list them all {place}, from the lowest to the highest");
                Err(at.blame(Error::invalid(message).with_help(help)))
            }
        }
    }
}

/// Capitals and spacing do not tell two grades apart.
fn spelling(grade: &Grade) -> String {
    clean(&grade.to_string()).to_lowercase()
}
