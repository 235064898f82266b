//! Buffered text for files of hundreds of megabytes, where `write!` would take most of the time.

use std::io::{self, Write};

use super::{Formula, Row};
use crate::{Cost, Lit};

const BUFFER: usize = 1 << 16;

pub(super) struct Text<'a> {
    formula: &'a Formula,
    buffer: Vec<u8>,
    out: &'a mut dyn Write,
}

impl<'a> Text<'a> {
    pub fn new(formula: &'a Formula, out: &'a mut dyn Write) -> Self {
        Self { formula, buffer: Vec::with_capacity(2 * BUFFER), out }
    }

    pub fn word(&mut self, word: &str) -> &mut Self {
        self.buffer.extend_from_slice(word.as_bytes());
        self
    }

    pub fn number(&mut self, number: Cost) -> &mut Self {
        self.word(itoa::Buffer::new().format(number))
    }

    pub fn variable(&mut self, lit: Lit) -> &mut Self {
        match self.formula.name(lit.variable()) {
            Some(name) => self.word(name),
            None => self.word("_s").number(lit.variable() as Cost),
        }
    }

    pub fn literal(&mut self, lit: Lit) -> &mut Self {
        self.word(if lit.is_positive() { "" } else { "~" }).variable(lit)
    }

    pub fn row(&mut self, row: &Row) -> &mut Self {
        for &(weight, lit) in row.terms.iter() {
            self.number(weight).word(" ").literal(lit).word(" ");
        }
        self.word(">= ").number(row.degree)
    }

    pub fn end_line(&mut self) -> io::Result<()> {
        self.buffer.push(b'\n');
        if self.buffer.len() >= BUFFER {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()
    }
}
