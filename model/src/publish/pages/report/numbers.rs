//! Numbers as the report shows them.

use crate::league::Cost;

/// A number with its thousands set apart.
pub fn grouped(number: Cost) -> String {
    let mut text = number.to_string();
    let first = usize::from(text.starts_with('-'));
    let mut end = text.find('.').unwrap_or(text.len());
    while end > first + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

pub fn count(count: usize) -> Cost {
    Cost::from(count as i64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_set_apart() {
        let text = |thousandths| grouped(Cost::from_thousandths(thousandths));
        assert_eq!(
            [text(999_000), text(-100_000), text(1_234_567_500)],
            ["999", "-100", "1,234,567.5"]
        );
    }
}
