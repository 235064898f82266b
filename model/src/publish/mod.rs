//! Schedules for publication.
