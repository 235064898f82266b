//! What a file holds, as far as that decides whether it may be replaced.

use std::collections::HashMap;
use std::path::Path;

use matchday_model::decode;
use matchday_model::league::LeagueFile;
use matchday_sheets::workbook::is_workbook;
use serde::Serialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Contents {
    /// No bytes, or the result of a solve that found no schedule.
    Nothing,
    /// A league, even one with mistakes, or a RobinX or an umpire instance.
    League,
    /// A page for the clubs.
    ClubsPage,
    /// Anything else.
    Other,
}

impl Contents {
    /// Judges by the bytes, since any output can be given any name.
    pub fn of(name: &Path, bytes: &[u8]) -> Self {
        if bytes.is_empty() {
            return Self::Nothing;
        }
        if extension(name) == "toml" || LeagueFile::is_league_workbook(bytes) {
            return Self::League;
        }
        // A workbook is no text, and the detector of code pages is slow to find that out.
        if is_workbook(bytes) {
            return Self::Other;
        }
        let text = decode(bytes).unwrap_or_default();
        if text.contains(r#"<meta name="generator" content="Matchday, for the clubs">"#) {
            return Self::ClubsPage;
        }
        if let Ok(keys) = serde_json::from_str::<HashMap<String, &RawValue>>(&text) {
            return match keys.get("matches") {
                _ if has_teams(&keys) => Self::League,
                Some(matches) if matches.get() == "[]" && keys.contains_key("input-sha256") => {
                    Self::Nothing
                }
                _ => Self::Other,
            };
        }
        let is_toml =
            || toml::from_str::<HashMap<_, IgnoredAny>>(&text).is_ok_and(|it| has_teams(&it));
        let is_robinx = text.trim_start().starts_with('<') && text.contains("<Instance>");
        if is_robinx || declares_umpires(&text) || is_toml() { Self::League } else { Self::Other }
    }
}

/// A schedule that another program wrote may list its teams too.
fn has_teams<T>(keys: &HashMap<String, T>) -> bool {
    (keys.contains_key("teams") || keys.contains_key("tables")) && !keys.contains_key("matches")
}

pub(crate) fn declares_umpires(text: &str) -> bool {
    text.match_indices("nTeams")
        .any(|(at, key)| text[at + key.len()..].trim_start().starts_with('='))
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
