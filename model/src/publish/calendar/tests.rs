use std::collections::BTreeSet;

use crate::instance::Instance;
use crate::league::Dates;
use crate::publish::Publication;
use crate::publish::tests::{instance, schedule, season, spring};

fn calendar(instance: &Instance, shift: usize) -> String {
    Publication::new(instance, &schedule(shift)).unwrap().to_calendar().unwrap()
}

fn values<'a>(calendar: &'a str, key: &str) -> BTreeSet<&'a str> {
    calendar.lines().filter_map(|line| line.strip_prefix(key)).collect()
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

#[test]
fn only_a_repeatable_calendar_has_a_fixed_stamp() {
    let publication = Publication::new(&instance(season(), spring()), &schedule(0)).unwrap();
    let fixed = BTreeSet::from(["20000101T000000Z"]);
    assert_ne!(values(&publication.to_calendar().unwrap(), "DTSTAMP:"), fixed);
    let publication = publication.repeatable();
    assert_eq!(values(&publication.to_calendar().unwrap(), "DTSTAMP:"), fixed);
    assert_eq!(values(&publication.to_calendars().unwrap()[0].text, "DTSTAMP:"), fixed);
}
