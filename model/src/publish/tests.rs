use std::collections::BTreeSet;
use std::fs;

use super::*;
use crate::instance::read_schedule;
use crate::league::{Dates, Season};
use crate::rows::Source;

const TEAMS: [&str; 4] = ["<script>", "=1+1", "O'Higgins, \"B\"", "#REF!"];
const REFEREES: [&str; 4] = ["'@home", "Ñu; _x0041_", "N/A", "-"];

fn instance(season: Season, dates: Dates) -> Instance {
    League::builder()
        .name("Cup")
        .teams(TEAMS)
        .referees(REFEREES)
        .season(season)
        .dates(dates)
        .build()
        .unwrap()
        .into()
}

/// A single round robin with crews of two, whose first round is `shift` places on.
fn schedule(shift: usize) -> Schedule {
    let pairs = [(0, 1), (2, 3), (2, 0), (3, 1), (0, 3), (1, 2)];
    Schedule::new(pairs.into_iter().enumerate().map(|(at, (home, away))| {
        let crew = REFEREES[at % 2 * 2..][..2].iter().copied();
        Match::new((at / 2 + shift) % 3 + 1, TEAMS[home], TEAMS[away]).with_referees(crew)
    }))
}

fn season() -> Season {
    Season::new().legs(1).referees_per_match(2)
}

/// The clocks go forward between its first round and its second.
fn spring() -> Dates {
    Dates::new().start("2026-03-28").kick_off("15:00").time_zone("Europe/London")
}

fn calendar(instance: &Instance, shift: usize) -> String {
    Publication::new(instance, &schedule(shift)).unwrap().to_calendar().unwrap()
}

fn values<'a>(calendar: &'a str, key: &str) -> BTreeSet<&'a str> {
    calendar.lines().filter_map(|line| line.strip_prefix(key)).collect()
}

#[test]
fn exported_tables_read_back_whatever_the_names() {
    let instance = instance(season(), spring());
    let publication = Publication::new(&instance, &schedule(0)).unwrap();
    let csv = publication.to_csv().unwrap();
    assert!(csv.contains(",'=1+1,") && !csv.contains(",=1+1"));
    let file = tempfile::NamedTempFile::new().unwrap();
    for bytes in [csv.into_bytes(), publication.to_xlsx().unwrap()] {
        fs::write(&file, bytes).unwrap();
        assert_eq!(read_schedule(&Source::new(file.path()), &instance), Ok((schedule(0), vec![])));
    }
}

#[test]
fn kick_off_stays_at_the_local_time_across_a_clock_change() {
    let calendar = calendar(&instance(season().series(2), spring()), 0);
    let starts: Vec<_> = values(&calendar, "DTSTART:").into_iter().collect();
    assert_eq!(starts[..3], ["20260328T150000Z", "20260329T140000Z", "20260404T140000Z"]);
    assert_eq!(values(&calendar, "UID:").len(), 12);
}

#[test]
fn a_match_without_a_time_takes_the_day() {
    let calendar = calendar(&instance(season(), Dates::new().start("2026-03-31")), 0);
    assert!(calendar.contains("DTSTART;VALUE=DATE:20260331\r\n"));
    assert!(calendar.contains("DTEND;VALUE=DATE:20260401\r\n"));
}

#[test]
fn a_moved_match_keeps_its_uid() {
    let instance = instance(season(), spring());
    let (before, after) = (calendar(&instance, 0), calendar(&instance, 1));
    let uid_of_first = |calendar: &str| {
        let event = calendar.split("BEGIN:VEVENT").find(|e| e.contains("<script> v =1+1")).unwrap();
        values(event, "UID:").pop_first().unwrap().to_owned()
    };
    assert_eq!(uid_of_first(&before), uid_of_first(&after));
    assert_eq!(values(&before, "UID:"), values(&after, "UID:"));
}

#[test]
fn everyone_gets_a_calendar_with_a_safe_name() {
    let publication = Publication::new(&instance(season(), spring()), &schedule(0)).unwrap();
    let files = publication.to_calendars().unwrap();
    let names: BTreeSet<_> = files.iter().map(|file| file.file_name.as_str()).collect();
    assert!(names.len() == 8 && names.contains("team-o-higgins-b.ics"), "{names:?}");
    assert!(
        names.iter().all(|name| name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c)))
    );
    assert!(files.iter().all(|file| values(&file.text, "UID:").len() == 3));
}
