//! A formula as text: the OPB format of the pseudo-Boolean competitions, with VeriPB's labels, and
//! CPLEX's LP format. Both have the same variables, rows and objective.

use std::io::{self, Write};

use super::text::Text;
use super::{Formula, Row, Term};
use crate::{Cost, Lit};

/// Some readers of LP files take only a few hundred bytes to a line.
const TERMS_IN_A_LINE: usize = 6;
const COMMENT_BYTES: usize = 240;

/// Stands in a sum without terms, which the LP format cannot write.
const NOTHING: &str = "nothing";

impl Formula {
    /// Writes it in OPB.
    pub fn write_opb(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut text = Text::new(self, out);
        text.word("* #variable= ").number(self.variables() as Cost - 1);
        text.word(" #constraint= ").number(self.rows.len() as Cost).end_line()?;
        self.preamble.iter().try_for_each(|line| comment(&mut text, "*", line))?;
        let sum = |text: &mut Text<'_>, terms: &[Term]| {
            for &(weight, lit) in terms {
                text.word(if lit.is_positive() { " +" } else { " -" });
                text.number(weight).word(" ").variable(lit);
            }
        };
        sum(text.word("min:"), &self.written_objective()?.terms);
        text.word(" ;").end_line()?;
        self.write_rows(&mut text, "*", |text, label, number, row| {
            sum(text.word("@").word(label).word("_").number(number), &row.terms);
            text.word(" >= ").number(least_on_variables(row)).word(" ;").end_line()
        })?;
        text.finish()
    }

    /// Writes it as an integer program.
    pub fn write_lp(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut text = Text::new(self, out);
        self.preamble.iter().try_for_each(|line| comment(&mut text, "\\", line))?;
        let sum = |text: &mut Text<'_>, terms: &[Term]| {
            if terms.is_empty() {
                text.word(" 0 ").word(NOTHING);
            }
            for (at, &(weight, lit)) in terms.iter().enumerate() {
                text.word(if at > 0 && at % TERMS_IN_A_LINE == 0 { "\n  " } else { "" });
                text.word(if lit.is_positive() { " + " } else { " - " });
                text.number(weight).word(" ").variable(lit);
            }
        };
        sum(text.word("Minimize\n cost:"), &self.written_objective()?.terms);
        text.word("\nSubject To").end_line()?;
        self.write_rows(&mut text, "\\", |text, label, number, row| {
            sum(text.word(" ").word(label).word("_").number(number).word(":"), &row.terms);
            text.word(" >= ").number(least_on_variables(row)).end_line()
        })?;
        text.word("Binary\n ").word(NOTHING).end_line()?;
        for variable in 1..self.variables() {
            text.word(" ").variable(Lit::positive(variable)).end_line()?;
        }
        text.word("End").end_line()?;
        text.finish()
    }

    fn written_objective(&self) -> io::Result<Row> {
        self.objective().ok_or_else(|| io::Error::other("the model's numbers are too large"))
    }

    fn write_rows(
        &self,
        text: &mut Text<'_>,
        comment_mark: &str,
        write: impl Fn(&mut Text<'_>, &str, Cost, &Row) -> io::Result<()>,
    ) -> io::Result<()> {
        for (at, group) in self.groups.iter().enumerate() {
            let end = self.groups.get(at + 1).map_or(self.rows.len(), |next| next.first_row);
            comment(text, comment_mark, &format!("{}: {}", group.label, group.title))?;
            for (number, row) in (1..).zip(&self.rows[group.first_row..end]) {
                write(text, &group.label, number, row)?;
            }
        }
        Ok(())
    }
}

/// The degree, once each negated literal is written as 1 less its variable.
fn least_on_variables(row: &Row) -> Cost {
    let negated = row.terms.iter().filter(|term| !term.1.is_positive());
    row.degree - negated.map(|term| term.0).sum::<Cost>()
}

/// A line break in somebody's text must not start a row.
fn comment(text: &mut Text<'_>, mark: &str, line: &str) -> io::Result<()> {
    let kept = line.char_indices().take_while(|&(at, _)| at < COMMENT_BYTES);
    let flat: String =
        kept.map(|(_, c)| if c.is_control() || c.is_whitespace() { ' ' } else { c }).collect();
    text.word(mark).word(" ").word(&flat).end_line()
}
