//! The option table, as in CaDiCaL: one line gives a number its name, type, default, range and
//! help, so that an experiment needs no rebuild.

use std::fmt;

/// One tuning number. Names and defaults are for experiments, and may change between releases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    name: &'static str,
    description: &'static str,
    default: f64,
    range: (f64, f64),
    whole: bool,
}

/// Why a parameter could not be set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterError {
    /// No parameter has this name.
    Unknown(String),
    /// The parameter does not take this value.
    OutOfRange(Parameter, f64),
}

impl Parameter {
    #[doc(hidden)]
    pub const fn declare(
        name: &'static str,
        description: &'static str,
        [default, min, max]: [f64; 3],
        whole: bool,
    ) -> Self {
        assert!(min <= default && default <= max);
        Self { name, description: description.trim_ascii(), default, range: (min, max), whole }
    }

    /// Its name, as `group.field`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it tunes.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// The value that it has unless it is set.
    pub fn default_value(&self) -> f64 {
        self.default
    }

    /// The least value that it takes.
    pub fn min(&self) -> f64 {
        self.range.0
    }

    /// The greatest value that it takes.
    pub fn max(&self) -> f64 {
        self.range.1
    }

    /// Whether it takes whole numbers only.
    pub fn is_whole(&self) -> bool {
        self.whole
    }

    #[doc(hidden)]
    pub fn check(&self, value: f64) -> Result<f64, ParameterError> {
        let fits =
            (self.min()..=self.max()).contains(&value) && !(self.whole && value.fract() != 0.0);
        if fits { Ok(value) } else { Err(ParameterError::OutOfRange(*self, value)) }
    }
}

impl fmt::Display for ParameterError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(name) => write!(out, "unknown parameter `{name}`"),
            Self::OutOfRange(parameter, value) => {
                let (name, (min, max)) = (parameter.name, parameter.range);
                let number = if parameter.whole { "whole number" } else { "number" };
                write!(out, "`{name}` takes a {number} from {min} to {max}, not {value}")
            }
        }
    }
}

impl std::error::Error for ParameterError {}

/// Declares a struct of groups of parameters, each as `name: type = default, min..=max;`.
#[doc(hidden)]
#[macro_export]
macro_rules! parameters {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $table:ident;
        $($group:ident: $group_type:ident {$(
            $(#[doc = $help:literal])+
            $field:ident: $type:ty = $default:literal, $min:literal..=$max:literal;
        )+})+
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        $visibility struct $table {
            $(pub(crate) $group: $group_type,)+
        }

        $(
            #[derive(Clone, Copy, Debug, PartialEq)]
            pub(crate) struct $group_type {
                $($(#[doc = $help])+ pub $field: $type,)+
            }

            impl Default for $group_type {
                fn default() -> Self {
                    Self { $($field: $default as $type,)+ }
                }
            }
        )+

        impl $table {
            const DECLARED: &[$crate::Parameter] = &[$($($crate::Parameter::declare(
                concat!(stringify!($group), ".", stringify!($field)),
                concat!($($help),+),
                [$default as f64, $min as f64, $max as f64],
                0.5 as $type == 0 as $type,
            ),)+)+];

            /// Every parameter, with its value here.
            pub fn values(&self) -> impl Iterator<Item = ($crate::Parameter, f64)> + use<> {
                Self::DECLARED.iter().copied().zip([$($(self.$group.$field as f64,)+)+])
            }

            /// Changes one parameter.
            ///
            /// # Errors
            /// If there is none of that name, or the value is outside its range.
            pub fn set(&mut self, name: &str, value: f64) -> Result<(), $crate::ParameterError> {
                let place = Self::DECLARED.iter().position(|declared| declared.name() == name);
                let place = place.ok_or_else(|| $crate::ParameterError::Unknown(name.to_owned()))?;
                let value = Self::DECLARED[place].check(value)?;
                const SETTERS: &[fn(&mut $table, f64)] =
                    &[$($(|table, value| table.$group.$field = value as $type,)+)+];
                SETTERS[place](self, value);
                Ok(())
            }
        }
    };
}
