//! Numbers in sentences.

use std::fmt::Display;

/// Such as "1 part" and "3 parts".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    let plural = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

/// Rounded up, so that an open gap never reads as 0%.
pub fn percent(share: f64) -> String {
    format!("{:.2}%", (share * 1e4 - 1e-9).ceil().abs() / 100.0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_closed_gap_is_zero() {
        assert_eq!([0.0, 1e-7, 0.07].map(super::percent), ["0.00%", "0.01%", "7.00%"]);
    }
}
