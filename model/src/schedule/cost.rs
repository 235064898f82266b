//! Exact costs.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

use crate::text::shortened;

/// Thousandths: levels, distances and penalties have two decimals, and the mean of two levels three.
pub(crate) type Milli = i64;

pub(crate) const ONE: Milli = 1000;

/// An exact decimal number: a cost, a distance or a level. It prints without trailing zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(pub(crate) Milli);

impl Cost {
    /// No cost.
    pub const ZERO: Self = Self(0);

    /// The cost of that many thousandths.
    pub fn from_thousandths(thousandths: i64) -> Self {
        Self(thousandths)
    }

    /// The cost in thousandths, exactly.
    pub fn thousandths(self) -> i64 {
        self.0
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / ONE as f64
    }
}

impl From<i64> for Cost {
    fn from(whole: i64) -> Self {
        Self(whole.saturating_mul(ONE))
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = ((self.0 / ONE).abs(), (self.0 % ONE).abs());
        let digits = format!("{whole}.{fraction:03}");
        out.pad_integral(self.0 >= 0, "", digits.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// A number. One with decimals and more than 15 digits, which no `f64` keeps, goes to a
/// human-readable format as `serde_json`'s raw value, so that JSON has every digit.
impl Serialize for Cost {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        const SIXTEEN_DIGITS: u64 = 10_u64.pow(f64::DIGITS);
        if self.0 % ONE == 0 {
            serializer.serialize_i64(self.0 / ONE)
        } else if self.0.unsigned_abs() < SIXTEEN_DIGITS || !serializer.is_human_readable() {
            serializer.serialize_f64(self.to_f64())
        } else {
            RawValue::from_string(self.to_string())
                .map_err(ser::Error::custom)?
                .serialize(serializer)
        }
    }
}

/// From JSON alone, whose digits it reads itself, to the nearest thousandth.
impl<'de> Deserialize<'de> for Cost {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        let number = Box::<RawValue>::deserialize(json)?;
        let not_a_cost = || de::Error::custom(format!("{} is not a cost", shortened(number.get())));
        thousandths_of(number.get()).map(Self).ok_or_else(not_a_cost)
    }
}

/// Of a JSON number. Another program may have rewritten 107.6 as 107.59999999999999 or 1.076e2.
fn thousandths_of(number: &str) -> Option<Milli> {
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let digits: i128 = format!("{whole}{decimals}").parse().ok()?;
    let shift = i64::from(exponent.parse::<i32>().ok()?) + 3 - decimals.len() as i64;
    let scale = 10_i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    let thousandths = match shift {
        0.. => digits.checked_mul(scale)?,
        _ => digits.checked_add(scale / 2)?.div_euclid(scale),
    };
    thousandths.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::Cost;

    #[test]
    fn prints_and_reads_back_as_a_short_decimal() {
        for (milli, text) in [
            (0, "0"),
            (100_000, "100"),
            (107_600, "107.6"),
            (-5, "-0.005"),
            (999_999_999_999_999, "999999999999.999"),
            (1_000_018_999_989_999_810, "1000018999989999.81"),
            (i64::MAX, "9223372036854775.807"),
        ] {
            assert_eq!(Cost(milli).to_string(), text);
            assert_eq!(serde_json::to_string(&Cost(milli)).unwrap(), text);
            assert_eq!(serde_json::from_str::<Cost>(text).unwrap(), Cost(milli));
        }
    }

    #[test]
    fn reads_any_spelling_of_a_number_and_nothing_else() {
        for text in ["107.60", "107.59999999999999", "1.076e2", "1076E-1", "0.1076e+3"] {
            assert_eq!(serde_json::from_str::<Cost>(text).unwrap(), Cost(107_600), "{text}");
        }
        for text in ["1e16", "1e999999999999", "\"1\"", "true", "[1]"] {
            assert!(serde_json::from_str::<Cost>(text).is_err(), "{text}");
        }
    }
}
