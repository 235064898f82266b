//! Paths in commands that are printed to be run, or written into scripts.

use std::path::Path;

/// As one argument for this system's shell: cmd.exe on Windows, and a POSIX shell elsewhere.
pub fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    // A leading dash would make an option of the path.
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    if cfg!(windows) { for_cmd(&text) } else { for_posix(&text) }
}

/// As one word in a script for `sh`, on any system.
pub fn quoted_for_sh(path: &Path) -> String {
    for_posix(&path.to_string_lossy())
}

/// Double quotes serve where they can, since cmd.exe and PowerShell read them too.
fn for_posix(text: &str) -> String {
    if is_plain(text, "/") {
        text.to_owned()
    } else if text.contains(['$', '`', '\\', '"', '!']) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}

/// Quotes do not stop cmd.exe from reading `%` as a variable, and a program takes a backslash before
/// a quote for an escape.
fn for_cmd(text: &str) -> String {
    if is_plain(text, "/\\:") {
        return text.to_owned();
    }
    let quote = |part: &str| {
        let backslashes = &part[part.trim_end_matches('\\').len()..];
        if part.is_empty() { String::new() } else { format!("\"{part}{backslashes}\"") }
    };
    Vec::from_iter(text.split('%').map(quote)).join("^%")
}

fn is_plain(text: &str, also: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c) || also.contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cmd_gets_double_quotes_and_no_variables() {
        let words = [r"C:\proof\a.opb", r"Jo's league\a & b", r"my site\", "100%x% fun"];
        assert_eq!(
            words.map(for_cmd),
            [
                r"C:\proof\a.opb",
                r#""Jo's league\a & b""#,
                r#""my site\\""#,
                r#""100"^%"x"^%" fun""#
            ]
        );
    }

    #[cfg(unix)]
    #[test]
    fn a_shell_reads_back_the_path() {
        for text in ["a/b.json", "my proof", "Jo's *", "it's $(here)", "`a` \"b\" \\ !", "ñ;é&"] {
            let script = format!("printf %s {}", quoted(Path::new(text)));
            let printed = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
            assert_eq!(printed.stdout, text.as_bytes());
        }
    }
}
