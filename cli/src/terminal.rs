//! All printing. Users' text stays text, and a closed pipe is no reason to stop.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;

use crate::failure::{Failure, Result};

const DEFAULT_COLUMNS: usize = 80;

/// Kept for the end, so that files are still written when standard output is full.
static PRINT_ERROR: OnceLock<io::Error> = OnceLock::new();
/// Whether a live line is showing, which a note must clear first.
static IS_LIVE: AtomicBool = AtomicBool::new(false);

/// Prints a line of results, to standard output.
pub fn say(text: impl Display) {
    print_bytes(line(text).as_bytes());
}

/// Prints a line of progress or a warning, to standard error.
pub fn note(text: impl Display) {
    LiveLine::clear();
    print_to_stderr(&line(text));
}

fn print_to_stderr(text: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// A line on standard error that is written over in place, and cleared when dropped.
pub struct LiveLine {
    updates: usize,
}

impl LiveLine {
    const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];

    /// `None` unless standard error is a terminal that can write over a line.
    pub fn new() -> Option<Self> {
        let is_dumb = std::env::var_os("TERM").map_or(cfg!(unix), |name| name == "dumb");
        (io::stderr().is_terminal() && !is_dumb).then(|| Self { updates: 0 })
    }

    pub fn show(&mut self, text: &str) {
        Self::overwrite(&format!("{} {text}", Self::SPINNER[self.updates % Self::SPINNER.len()]));
        self.updates += 1;
        IS_LIVE.store(true, Ordering::Relaxed);
    }

    fn clear() {
        if IS_LIVE.swap(false, Ordering::Relaxed) {
            Self::overwrite("");
        }
    }

    fn overwrite(text: &str) {
        let size = terminal_size::terminal_size_of(io::stderr());
        // The last column stays free, since some terminals wrap on reaching it.
        let width = size.map_or(DEFAULT_COLUMNS, |size| size.0.0.into()).saturating_sub(1);
        print_to_stderr(&format!("\r{text:width$.width$}\r"));
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        Self::clear();
    }
}

/// The width of standard output, or of a usual terminal if that is more or it is none.
pub fn columns() -> usize {
    let size = terminal_size::terminal_size_of(io::stdout());
    size.map_or(0, |size| size.0.0.into()).max(DEFAULT_COLUMNS)
}

pub fn warn_each(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Prints a document that a program will read, unchanged.
pub fn print_bytes(bytes: &[u8]) {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => drop(PRINT_ERROR.set(error)),
        _ => {}
    }
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    print_bytes((serde_json::to_string_pretty(value).map_err(Failure::new)? + "\n").as_bytes());
    Ok(())
}

/// Fails if results could not be printed.
pub fn finish() -> Result<()> {
    match PRINT_ERROR.get() {
        Some(error) => Err(Failure::new(format_args!("cannot write to standard output: {error}"))),
        None => Ok(()),
    }
}

fn line(text: impl Display) -> String {
    plain(&text.to_string()) + "\n"
}

/// Spells out the characters that a terminal would obey, but for line ends.
pub fn plain(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if reorders || (character.is_control() && character != '\n') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    #[test]
    fn escapes_are_spelt_out_and_letters_kept() {
        assert_eq!(super::plain("\u{1b}[2JÑublense\r\n"), "\\u{1b}[2JÑublense\\r\n");
    }
}
