//! Every tuning number of the search, with its default and its range, in the engine's option table.
//!
//! No value inside a range can make a claim false. What stays a constant in the code is no tuning:
//! the width of a word, an even chance, or what an operation adds to the counted work.

mod anneal;
mod search;

use matchday_core::{Parameter, ParameterError};

pub(crate) use anneal::{AnnealParams, PackingParams, RejectParams};
pub(crate) use search::{BeamParams, JourneyParams, PolicyParams, SearchParams, WindowParams};

/// The value at some progress, from 0 to 1, of a number that goes geometrically from first to last.
pub(crate) fn between(first: f64, last: f64, progress: f64) -> f64 {
    first * libm::pow(last / first, progress.min(1.0))
}

/// The tuning numbers of a solve. They are for experiments: the defaults are the ones to use, and
/// names and defaults may change between releases.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parameters {
    pub(crate) search: SearchParams,
    pub(crate) engine: matchday_core::Parameters,
    pub(crate) anneal: AnnealParams,
}

impl Parameters {
    /// Every parameter, with its value here.
    pub fn values(&self) -> impl Iterator<Item = (Parameter, f64)> + use<> {
        self.search.values().chain(self.engine.values()).chain(self.anneal.values())
    }

    /// Changes one parameter.
    ///
    /// # Errors
    /// If there is none of that name, or the value is outside its range.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), ParameterError> {
        let tables = [self.search.set(name, value), self.engine.set(name, value)];
        let known =
            tables.into_iter().find(|result| !matches!(result, Err(ParameterError::Unknown(_))));
        known.unwrap_or_else(|| self.anneal.set(name, value))
    }
}
