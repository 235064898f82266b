//! `--set`: other values for the search's tuning numbers.

use std::fmt;

use matchday_model::{ParameterError, Parameters};
use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Result};

/// The most combinations that a campaign compares.
const MAX_SETTINGS: usize = 10_000;

/// One `--set NAME=VALUE,...`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assignment {
    name: String,
    values: Vec<f64>,
}

/// One value for each parameter that was named. It prints as `name=value name=value`.
#[derive(Clone, Default)]
pub struct Setting {
    pub parameters: Parameters,
    words: Vec<String>,
}

impl Assignment {
    pub fn parse(text: &str) -> std::result::Result<Self, String> {
        let (name, values) =
            text.split_once('=').ok_or("expected NAME=VALUE, such as vsids.decay=0.9")?;
        let name = name.trim().replace('-', "_");
        let number = |text: &str| {
            let value = text.trim().parse().map_err(|_| format!("`{text}` is not a number"))?;
            Parameters::default()
                .set(&name, value)
                .map(|()| value)
                .map_err(|error| explained(&error))
        };
        let values = values.split(',').map(number).collect::<std::result::Result<_, _>>()?;
        Ok(Self { name, values })
    }
}

fn explained(error: &ParameterError) -> String {
    let ParameterError::Unknown(unknown) = error else { return error.to_string() };
    let names = Parameters::default().values().map(|(parameter, _)| parameter.name());
    let likeness = |name: &&str| strsim::normalized_levenshtein(unknown, name);
    match names
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .filter(|name| likeness(name) > 0.6)
    {
        Some(nearest) => format!("{error}; did you mean `{nearest}`?"),
        None => format!("{error}; `matchday parameters` lists them"),
    }
}

impl Setting {
    /// Every combination of the values given.
    pub fn all(assignments: &[Assignment]) -> Result<Vec<Self>> {
        let mut settings = vec![Self::default()];
        for (at, Assignment { name, values }) in assignments.iter().enumerate() {
            if assignments[..at].iter().any(|earlier| earlier.name == *name) {
                let help = "`bench` compares the values in a list, as in NAME=1,2";
                return Err(Failure::new(format_args!(
                    "--set names `{name}` twice\n  help: {help}"
                )));
            }
            if settings.len() * values.len() > MAX_SETTINGS {
                return Err(Failure::new(format_args!(
                    "--set has over {MAX_SETTINGS} combinations"
                )));
            }
            let distinct =
                values.iter().enumerate().filter(|&(at, value)| !values[..at].contains(value));
            let pairs = settings
                .iter()
                .flat_map(|setting| distinct.clone().map(move |(_, &value)| (setting, value)));
            settings =
                pairs.map(|(setting, value)| setting.with(name, value)).collect::<Result<_>>()?;
        }
        Ok(settings)
    }

    /// The setting of a single solve.
    pub fn one(assignments: &[Assignment]) -> Result<Self> {
        let help = "give one value, or compare several with `matchday bench`";
        match Self::all(assignments)?.as_slice() {
            [only] => Ok(only.clone()),
            _ => Err(Failure::new(format_args!("--set has a list of values\n  help: {help}"))),
        }
    }

    fn with(&self, name: &str, value: f64) -> Result<Self> {
        let mut setting = self.clone();
        setting.parameters.set(name, value).map_err(Failure::new)?;
        setting.words.push(format!("{name}={value}"));
        Ok(setting)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.words.join(" "))
    }
}
