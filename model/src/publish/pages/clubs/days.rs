//! The fixture in the order in which it is played: a card for each day of each round.

use std::collections::HashMap;

use minijinja::{Value, context};

use super::listing::{Choices, Listed, day_words};
use crate::publish::{Bye, Entry};

/// `matches` are in order of day, and then of round. Those to be arranged come last.
pub fn days(matches: &[Listed<'_>], byes: &[Bye<'_>], choices: &Choices<'_>) -> Vec<Value> {
    let card_of = |listed: &Listed<'_>| {
        (listed.entry.is_to_be_arranged, listed.entry.date, listed.entry.round)
    };
    let cards = Vec::from_iter(matches.chunk_by(|one, next| card_of(one) == card_of(next)));
    // A round's byes and notices go on its fullest day, and not on one that it was put off to.
    let mut main_cards = HashMap::new();
    for (at, card) in cards.iter().enumerate() {
        let on_time = card.iter().filter(|listed| listed.entry.status().is_none()).count();
        let main = main_cards.entry(card[0].entry.round).or_insert((at, on_time));
        if on_time > main.1 {
            *main = (at, on_time);
        }
    }
    let (mut resting, mut put_off) = (vec![Vec::new(); cards.len()], vec![Vec::new(); cards.len()]);
    for bye in byes {
        resting[main_cards[&bye.round].0].push(choices.bye(bye));
    }
    for listed in matches.iter().filter(|listed| listed.entry.status().is_some()) {
        if let (main, 1..) = main_cards[&listed.entry.round] {
            put_off[main].push(listed.value.clone());
        }
    }
    let card = |((card, byes), postponed): ((&[Listed<'_>], Vec<Value>), Vec<Value>)| {
        let Entry { date, round, is_to_be_arranged, .. } = *card[0].entry;
        let round = format!("Round {round}");
        let day = date.map(day_words).or(is_to_be_arranged.then(|| "To be arranged".to_owned()));
        context! {
            date => date.map(|date| date.to_string()),
            subtitle => if day.is_some() { round.clone() } else { String::new() },
            title => day.unwrap_or(round),
            matches => Vec::from_iter(card.iter().map(|listed| listed.value.clone())),
            byes,
            postponed,
        }
    };
    cards.into_iter().zip(resting).zip(put_off).map(card).collect()
}
