//! iCalendar's content lines: RFC 5545, sections 3.1 (folding) and 3.3.11 (escapes).

/// Without the line break.
const LONGEST_LINE_BYTES: usize = 75;

#[derive(Default)]
pub(super) struct Lines(String);

impl Lines {
    /// `key` is a property's name with any parameters.
    pub fn add(&mut self, key: &str, value: &str) {
        let mut line = format!("{key}:");
        for c in value.chars() {
            match c {
                '\\' | ';' | ',' => line.extend(['\\', c]),
                '\n' => line.push_str("\\n"),
                // No other control character is allowed, and a carriage return would end the line.
                _ if c.is_control() => line.push(' '),
                _ => line.push(c),
            }
        }
        let mut length = 0;
        for c in line.chars() {
            if length + c.len_utf8() > LONGEST_LINE_BYTES {
                self.0.push_str("\r\n ");
                length = 1;
            }
            self.0.push(c);
            length += c.len_utf8();
        }
        self.0.push_str("\r\n");
    }

    pub fn into_text(self) -> String {
        self.0
    }
}

/// Each property's name, without its parameters, and its value.
pub(super) fn read(text: &str) -> Vec<(String, String)> {
    let unfolded = text.replace("\r\n", "\n").replace("\n ", "");
    let property = |line: &str| {
        let (key, value) = line.split_once(':')?;
        Some((key.split(';').next()?.to_owned(), unescaped(value)))
    };
    unfolded.lines().filter_map(property).collect()
}

fn unescaped(value: &str) -> String {
    let (mut text, mut rest) = (String::with_capacity(value.len()), value.chars());
    while let Some(c) = rest.next() {
        match c {
            '\\' => text.extend(rest.next().map(|c| if c == 'n' { '\n' } else { c })),
            _ => text.push(c),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(value: &str) -> String {
        let mut lines = Lines::default();
        lines.add("SUMMARY", value);
        lines.into_text()
    }

    #[test]
    fn no_name_can_end_its_line_or_its_value() {
        assert_eq!(written("a,b;c\\d\r\nEND:x"), "SUMMARY:a\\,b\\;c\\\\d \\nEND:x\r\n");
    }

    #[test]
    fn what_is_written_reads_back() {
        let value = "a,b;c\\n: ñ\n ".repeat(20);
        assert_eq!(read(&written(&value)), [("SUMMARY".to_owned(), value)]);
    }

    #[test]
    fn long_lines_are_folded_between_characters() {
        for length in 0..120 {
            let value = "x".repeat(length % 4) + &"ñ€".repeat(length);
            let text = written(&value);
            assert!(text.lines().all(|line| line.len() <= LONGEST_LINE_BYTES), "{text}");
            assert_eq!(text.replace("\r\n ", ""), format!("SUMMARY:{value}\r\n"));
        }
    }
}
