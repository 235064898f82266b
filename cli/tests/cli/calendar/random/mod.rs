//! Random small leagues, and what happens to them in a season.

mod edits;
mod leagues;
mod mishaps;
mod rules;
mod story;

use std::ops::{Range, RangeInclusive};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

pub use edits::Edit;
use leagues::league;
pub use mishaps::{Kind, Mishap};
pub use rules::rule;
pub use story::{LIMITS, Step, Story, league_file};

/// `MATCHDAY_SEEDS` multiplies the usual number of seeds, and `MATCHDAY_FIRST_SEED` starts them.
pub fn seeds(usual: u64) -> Range<u64> {
    let number = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let first = number("MATCHDAY_FIRST_SEED", 0);
    first..first + usual * number("MATCHDAY_SEEDS", 1)
}

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn roll(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0.random_range(range)
    }

    pub fn one_in(&mut self, times: i64) -> bool {
        self.roll(1..=times) == 1
    }

    pub fn any<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items = Vec::from_iter(items);
        let last = items.len().checked_sub(1)?;
        Some(items.swap_remove(self.roll(0..=last as i64) as usize))
    }

    pub fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> T {
        self.any(items).unwrap()
    }

    /// Two different items.
    pub fn two<T: Copy + PartialEq>(&mut self, items: &[T]) -> [T; 2] {
        let first = *self.pick(items);
        [first, *self.pick(items.iter().filter(|item| **item != first))]
    }
}

/// Adds to a list, which may be missing.
pub fn push(list: &mut Value, item: Value) {
    if list.is_null() {
        *list = json!([]);
    }
    list.as_array_mut().unwrap().push(item);
}

/// The items of a list, which may be missing.
pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

pub fn texts(list: &Value) -> Vec<&str> {
    items(list).iter().map(|item| item.as_str().unwrap()).collect()
}

pub fn names(list: &Value) -> Vec<&str> {
    items(list).iter().map(|item| item["name"].as_str().unwrap()).collect()
}
