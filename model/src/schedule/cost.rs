//! Exact costs.

use std::fmt;

use serde::{Serialize, Serializer};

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

impl Serialize for Cost {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % ONE {
            0 => serializer.serialize_i64(self.0 / ONE),
            _ => serializer.serialize_f64(self.to_f64()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Cost;

    #[test]
    fn prints_as_a_short_decimal() {
        for (milli, text) in [(0, "0"), (100_000, "100"), (107_600, "107.6"), (-5, "-0.005")] {
            assert_eq!(Cost(milli).to_string(), text);
            assert_eq!(serde_json::to_string(&Cost(milli)).unwrap(), text);
        }
    }
}
