//! What a report is about: a schedule with its score.

use crate::Error;
use crate::publish::Publication;
use crate::schedule::Score;

pub struct ScoredSchedule<'a> {
    pub publication: &'a Publication,
    pub score: Score,
}

impl<'a> ScoredSchedule<'a> {
    pub fn new(publication: &'a Publication) -> Result<Self, Error> {
        Ok(Self { publication, score: publication.instance.score(&publication.schedule)? })
    }
}
