//! A match's day, start, place and number in JSON. Another program may have used the same keys in
//! its own way, so what cannot be read is passed over and is no error.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

pub(super) fn text<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Written {
        Text(String),
        Whole(u64),
        Other(IgnoredAny),
    }
    Ok(match Written::deserialize(from) {
        Ok(Written::Text(text)) => Some(text).filter(|text| !text.trim().is_empty()),
        Ok(Written::Whole(number)) => Some(number.to_string()),
        Ok(Written::Other(_)) | Err(_) => None,
    })
}

pub(super) fn number<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u16>, D::Error> {
    Ok(text(from)?.and_then(|text| text.parse().ok()))
}

pub(super) mod date {
    use jiff::civil::Date;
    use serde::{Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(date: &Option<Date>, to: S) -> Result<S::Ok, S::Error> {
        date.map(|date| date.to_string()).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Date>, D::Error> {
        Ok(super::text(from)?.and_then(|text| crate::text::clock::date(&text)))
    }
}

pub(super) mod time {
    use jiff::civil::Time;
    use serde::{Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(time: &Option<Time>, to: S) -> Result<S::Ok, S::Error> {
        time.map(crate::text::clock::written).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Time>, D::Error> {
        Ok(super::text(from)?.and_then(|text| crate::text::clock::time(&text)))
    }
}

/// A day that must be there.
pub(super) mod day {
    use jiff::civil::Date;
    use serde::{Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(day: &Date, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(day)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Date, D::Error> {
        super::date::deserialize(from)?.ok_or_else(|| de::Error::custom("not a day"))
    }
}
