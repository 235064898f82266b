//! Converts between leagues and RobinX instances.
//!
//! What has no equal on the other side is left out and named, never approximated: a schedule that
//! is valid before a conversion is valid after it.

mod elements;
mod from_league;
mod instance_rules;
mod league_rules;
mod to_league;

/// The text of a converted file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// RobinX XML, or a league file in TOML.
    pub text: String,
    /// What could not be carried over. Without any, both files have the same valid schedules, at
    /// the same costs.
    pub losses: Vec<String>,
    /// What reading the text warns of, such as parts that the RobinX validator cannot score.
    pub warnings: Vec<String>,
}

/// Causes of loss, each with the things that it concerns.
#[derive(Default)]
struct Losses(Vec<(String, Vec<String>)>);

impl Losses {
    const NAMED: usize = 3;

    fn add(&mut self, what: impl Into<String>, cause: impl Into<String>) {
        let cause = cause.into();
        match self.0.iter_mut().find(|(known, _)| *known == cause) {
            Some((_, things)) => things.push(what.into()),
            None => self.0.push((cause, vec![what.into()])),
        }
    }

    fn with(self, text: String, warnings: &[String]) -> Conversion {
        let line = |(cause, things): (String, Vec<String>)| {
            let named = things[..things.len().min(Self::NAMED)].join(", ");
            match things.len().saturating_sub(Self::NAMED) {
                0 => format!("{named}: {cause}"),
                more => format!("{named} and {more} more: {cause}"),
            }
        };
        Conversion {
            text,
            losses: self.0.into_iter().map(line).collect(),
            warnings: warnings.to_vec(),
        }
    }
}
