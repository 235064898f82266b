//! What the cells of a grid say: yes and no, ticks and crosses, or nothing.

use std::collections::HashSet;

use matchday_sheets::when::hours::{self, Hours};

use super::{AvailabilityRow, When, Who, sense};
use crate::message::Pointer::TableOptions;
use crate::message::message;
use crate::rows::doubts::Doubt;
use crate::rows::table::Table;
use crate::rows::{Sense, values};
use crate::text::{excerpt, plain};

/// One cell, with whom and when it is about.
pub(super) struct Answer {
    pub line: usize,
    pub who: Who,
    pub name: String,
    pub when: When,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Blank,
    /// A yes or a tick, which answers whatever the table asks.
    Yes,
    No,
    Cross,
    /// A word that has its own sense, perhaps for some hours only.
    Says(Sense, Option<Hours>),
    Unclear,
}

fn mark(cell: &str) -> Mark {
    match plain(cell.trim_end_matches('\u{fe0f}')).as_str() {
        "" | "-" | "–" | "—" => Mark::Blank,
        "x" | "×" | "*" | "•" | "●" => Mark::Cross,
        "✓" | "✔" | "☑" | "✅" | "√" | "+" => Mark::Yes,
        "✗" | "✘" | "❌" | "☐" => Mark::No,
        _ => with_hours(cell).or_else(|| in_words(cell)).unwrap_or(Mark::Unclear),
    }
}

fn in_words(cell: &str) -> Option<Mark> {
    // A longer remark may have conditions in it.
    let is_short =
        cell.split(' ').count() <= 2 && !cell.contains(|c: char| c.is_numeric() || c == '?');
    let is_whole =
        |sense: &Sense| is_short && (*sense == Sense::Unavailable || !cell.contains(' '));
    let says = sense::of_text(cell).filter(is_whole).map(|sense| Mark::Says(sense, None));
    says.or_else(|| values::yes_or_no(cell).map(|is_yes| if is_yes { Mark::Yes } else { Mark::No }))
}

pub(super) fn is_mark(cell: &str) -> bool {
    mark(cell) != Mark::Unclear
}

/// `yes after 19:00` or `not 13:00-15:00`.
fn with_hours(cell: &str) -> Option<Mark> {
    let (word, rest) = cell.split_once(' ')?;
    let is_available = match &*word.trim_end_matches([',', ':']).to_lowercase() {
        "not" => false,
        "only" => true,
        word => values::yes_or_no(word).filter(|_| word.len() > 1)?,
    };
    let hours = hours::hours(rest).filter(|hours| !is_available || hours.others().is_some())?;
    Some(Mark::Says(if is_available { Sense::Available } else { Sense::Unavailable }, Some(hours)))
}

fn opposite(sense: Sense) -> Sense {
    if sense == Sense::Available { Sense::Unavailable } else { Sense::Available }
}

/// What each sort of mark means in one table.
struct Key {
    yes: Sense,
    cross: Sense,
}

impl Key {
    fn of(table: &mut Table<'_>, marks: &[Mark]) -> Self {
        let [has_yes, has_no, has_cross] =
            [Mark::Yes, Mark::No, Mark::Cross].map(|mark| marks.contains(&mark));
        let line = table.headings.line;
        let around = sense::of_text(table.headings.cell(0)).or_else(|| sense::around(table));
        let is_about_absence = around == Some(Sense::Unavailable);
        // Files called "unavailable" are filled in with yes for "can come" too.
        let marks_absences = is_about_absence && !has_no && marks.contains(&Mark::Blank);
        let asked = if marks_absences { Sense::Unavailable } else { Sense::Available };
        let yes = if has_yes || has_cross {
            table.source.means.unwrap_or(asked)
        } else {
            Sense::Available
        };
        let cross = if has_yes && !has_no { opposite(yes) } else { yes };
        if table.source.means.is_none() {
            if has_cross && (has_yes == has_no && around.is_none() || has_no) {
                table.doubt(sense::doubt(line, "a cross", cross));
            } else if has_yes && is_about_absence {
                table.doubt(sense::doubt(line, "in a table of absences, a yes", yes));
            }
        }
        Self { yes, cross }
    }

    fn sense(&self, mark: Mark) -> Option<Sense> {
        match mark {
            Mark::Yes => Some(self.yes),
            Mark::No => Some(opposite(self.yes)),
            Mark::Cross => Some(self.cross),
            Mark::Says(sense, None) => Some(sense),
            Mark::Blank | Mark::Says(..) | Mark::Unclear => None,
        }
    }
}

/// A grid that marks only when people can come gives those times. Any other gives their absences.
pub(super) fn interpret(table: &mut Table<'_>, answers: Vec<Answer>) -> Vec<AvailabilityRow> {
    let in_cell = |answer: &Answer| match mark(&answer.text) {
        Mark::Says(_, Some(_)) if answer.when.hours.is_some() => Mark::Unclear,
        mark => mark,
    };
    let marks: Vec<_> = answers.iter().map(in_cell).collect();
    let key = Key::of(table, &marks);
    let says = |sense| marks.iter().any(|&mark| key.sense(mark) == Some(sense));
    let (can, cannot) = (says(Sense::Available), says(Sense::Unavailable));
    let blank = marks.iter().position(|&mark| mark == Mark::Blank).map(|at| &answers[at]);
    let blank_is_free = !can || table.source.means == Some(Sense::Unavailable);
    if let Some(blank) = blank.filter(|_| can && cannot && table.source.means.is_none()) {
        let question = format!(
            "an empty cell, beside both yes and no, does not say whether {:?} can come",
            blank.name
        );
        let help = message![
            "write yes or no, or add `means = \"available\"` ",
            TableOptions,
            " to count only a yes"
        ];
        table.doubt(Doubt::new(blank.line, question, "no").settled_by(help));
    }
    let has_hours = marks.iter().any(|mark| matches!(mark, Mark::Says(_, Some(_))));
    let lists_offers = !blank_is_free && !cannot && !has_hours && blank.is_some();
    let (mut rows, mut unclear) = (Vec::new(), HashSet::new());
    for (Answer { line, who, name, when, text }, mark) in answers.into_iter().zip(marks) {
        if mark == Mark::Unclear && unclear.insert(text.clone()) {
            table.doubt(unclear_cell(line, &name, &text));
        }
        let can_come = key
            .sense(mark)
            .map_or(mark == Mark::Blank && blank_is_free, |sense| sense == Sense::Available);
        let (sense, when) = match mark {
            _ if lists_offers => (Sense::Available, can_come.then_some(when)),
            Mark::Says(sense, Some(hours)) => {
                let hours = if sense == Sense::Available { hours.others() } else { Some(hours) };
                (Sense::Unavailable, Some(When { hours, ..when }))
            }
            _ if can_come => continue,
            _ => (Sense::Unavailable, Some(when)),
        };
        rows.push(AvailabilityRow { line, who, name, sense, when });
    }
    rows
}

fn unclear_cell(line: usize, name: &str, cell: &str) -> Doubt {
    let question = format!("{:?} does not say whether {name:?} is available", excerpt(cell));
    Doubt::new(line, question, "no").settled_by(match cell.contains(char::is_numeric) {
        true => "write yes or no, or for part of a day \"yes after 19:00\" or \"no 13:00-15:00\"",
        false => "write yes or no",
    })
}
