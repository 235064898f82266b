//! Scores a schedule against the rules.

use matchday_model::league::{Schedule, Score};
use matchday_model::publish::{left_open, validity};
use matchday_model::robinx::UnscoredConstraint;
use serde::Serialize;

use crate::Result;
use crate::season::Season;
use crate::words::count;

/// How a schedule stands.
#[derive(Clone, Debug, Serialize)]
pub struct Checked {
    /// Against each rule.
    #[serde(flatten)]
    pub score: Score,
    /// The constraints of a RobinX instance that the score leaves out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unscored: Vec<UnscoredConstraint>,
    /// One line that starts with `valid` or `invalid`.
    pub verdict: String,
}

impl Season<'_> {
    /// Scores a schedule, with code that the search does not use.
    pub fn check(&self, schedule: &Schedule) -> Result<Checked> {
        let score = self.instance.score(schedule)?;
        let standing = match score.broken().count() {
            0 => format!("valid: {}", validity(&score)),
            rules => {
                let (rules, units) = (count(rules, "hard rule"), count(score.violations, "unit"));
                let open = left_open(&score).map(|open| format!("; {open}")).unwrap_or_default();
                format!("invalid: {rules} broken, by {units} in all{open}")
            }
        };
        let verdict = format!("{standing}{}; cost {}", self.instance.proviso(), score.objective);
        Ok(Checked { score, unscored: self.instance.unscored().to_vec(), verdict })
    }
}
