//! Phrases that messages share.

pub(crate) use matchday_sheets::text::excerpt;

/// "1 match", "2 matches".
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

/// "A", "A and B", "A, B and C", "A, B, C, D, E and 7 more".
pub(crate) fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 6;
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > SHOWN {
        let more = items.drain(SHOWN - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "round 3", "rounds 1-4 and 9", for rounds numbered from 0.
pub(crate) fn rounds(rounds: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    let noun = if rounds.len() == 1 { "round" } else { "rounds" };
    format!("{noun} {}", list(rounds.chunk_by(|a, b| a + 1 == *b).map(run)))
}

/// "Sports Hall, court 2" or "Park, Field 1", with what is known of that.
pub(crate) fn place(ground: Option<&str>, court: Option<&str>) -> Option<String> {
    let court = court.map(|court| {
        let has_a_word = court.chars().filter(|c| c.is_alphabetic()).count() > 1;
        if has_a_word { court.to_owned() } else { format!("court {court}") }
    });
    ground.map(str::to_owned).into_iter().chain(court).reduce(|at, on| format!("{at}, {on}"))
}

/// The first few of `texts`, for a message.
pub(crate) fn quoted(texts: &[&str]) -> String {
    const SHOWN: usize = 8;
    let shown: Vec<_> =
        texts.iter().take(SHOWN).map(|text| format!("{:?}", excerpt(text))).collect();
    match texts.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// The start of a text that may be too long to quote.
pub(crate) fn shortened(text: &str) -> &str {
    text.char_indices().nth(80).map_or(text, |(end, _)| &text[..end])
}
