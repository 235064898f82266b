//! A county league through a wet winter, as its subscribers see it.

use std::collections::{BTreeMap, BTreeSet};

use rand::SeedableRng;
use rand::seq::IteratorRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use super::game::{DAY, pairs, written};
use super::ics::{Calendar, Event, calendars};
use super::random::{push, seeds};
use crate::sandbox::Sandbox;

const LIMITS: &str = "--deterministic --threads 1 --work-limit 2e8";
const FIRST_SATURDAY: i64 = 5;
const CHRISTMAS: i64 = FIRST_SATURDAY + 7 * 15;
const NEW_HOLIDAY: i64 = FIRST_SATURDAY + 7 * 20;
const LEAVER: &str = "Team 17";

/// Divisions of 14, 12 and 11 teams. Six teams of the third use the grounds of the first.
fn league() -> Value {
    let team = |at: usize| {
        let division =
            ["Premier", "First", "Second"][usize::from(at >= 14) + usize::from(at >= 26)];
        let ground = format!("Ground {:02}", at % 31);
        json!({ "name": format!("Team {at:02}"), "division": division, "ground": ground })
    };
    let referee = |at| json!({ "name": format!("Referee {at:02}") });
    let wednesdays = [6, 11, 17, 23, 27, 28].map(|week| written(FIRST_SATURDAY + 7 * week + 4));
    json!({
        "name": "County",
        "teams": Vec::from_iter((0..37).map(team)),
        "referees": Vec::from_iter((0..25).map(referee)),
        "dates": {
            "start": written(FIRST_SATURDAY), "kick-off": "14:00",
            "holidays": [written(CHRISTMAS)], "reserve": wednesdays,
        },
        "rules": [{ "kind": "max-run", "max": 3 }, { "kind": "even-duties", "max": 2 }],
    })
}

enum Mishap {
    /// The UID of the match.
    Postponement(String),
    Withdrawal,
    Holiday,
}

/// What subscribers have.
struct Published {
    files: BTreeMap<String, Calendar>,
    /// Every event that a team has, cancelled or not.
    matches: Calendar,
}

impl Published {
    fn read(sandbox: &Sandbox) -> Self {
        let files = calendars(&sandbox.path("calendars"));
        let teams = files.iter().filter(|file| file.0.starts_with("team-"));
        let matches = teams.flat_map(|file| file.1.clone()).collect();
        Self { files, matches }
    }

    fn live(&self) -> impl Iterator<Item = (&String, &Event)> {
        self.matches.iter().filter(|(_, event)| !event.is_cancelled)
    }

    /// Each match is in the calendars of its two teams and of one referee, and they agree.
    fn assert_whole(&self) {
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for (name, calendar) in &self.files {
            for (uid, event) in calendar.iter().filter(|(_, event)| !event.is_cancelled) {
                let same = Event { sequence: event.sequence, ..self.matches[uid].clone() };
                assert_eq!(*event, same, "{name}");
                holders.entry(uid).or_default().push(name.as_str());
            }
        }
        for (uid, event) in self.live() {
            let mut teams = event.teams.each_ref().map(|it| format!("team-team-{}.ics", &it[5..]));
            teams.sort();
            assert!(holders[uid][0].starts_with("referee-"), "{event:?}");
            assert_eq!(holders[uid][1..], teams, "{event:?}");
        }
    }

    fn assert_nobody_is_in_two_places(&self) {
        for (name, calendar) in &self.files {
            let live = calendar.values().filter(|event| !event.is_cancelled);
            let mut days = BTreeSet::new();
            live.for_each(|event| assert!(days.insert(event.day()), "{name}: {event:?}"));
        }
        let live: Vec<_> = self.live().map(|(_, event)| event).collect();
        for (a, b) in pairs(&live) {
            assert!(!a.overlaps(b) || a.location != b.location, "{a:?} {b:?}");
        }
    }

    /// Every UID stays, the past stays as it was, and whatever changes has a higher sequence.
    fn assert_updates(&self, old: &Self, today: i64) {
        assert!(self.matches.keys().eq(old.matches.keys()));
        for (name, calendar) in &old.files {
            for (uid, was) in calendar {
                let now = &self.files[name][uid];
                assert!(now == was || now.sequence > was.sequence, "{name}: {was:?} {now:?}");
                assert!(now == was || was.is_cancelled || was.day() > today, "{was:?} {now:?}");
            }
        }
        let past = |it: &Self| it.live().filter(|(_, event)| event.day() <= today).count();
        assert_eq!(past(self), past(old));
    }

    /// Only the matches that the mishap is about have another time, place or host.
    fn assert_nothing_else_moved(
        &self,
        old: &Self,
        mishap: &Mishap,
        today: i64,
        called_off: &[(String, i64)],
    ) {
        for (uid, was) in old.live().filter(|(_, event)| event.day() > today) {
            let now = &self.matches[uid];
            assert_eq!((&now.teams, &now.location), (&was.teams, &was.location));
            let delay = (!now.is_cancelled).then(|| now.start - was.start);
            let is_right = match mishap {
                Mishap::Postponement(own) if own == uid => delay.is_none_or(|it| it > 0),
                Mishap::Withdrawal if was.teams.contains(&LEAVER.into()) => delay.is_none(),
                // The rounds move by a week, and may take the day of a postponed match.
                Mishap::Holiday if was.day() >= NEW_HOLIDAY => {
                    delay == Some(7 * DAY) || called_off.iter().any(|it| it.0 == *uid)
                }
                _ => delay == Some(0),
            };
            assert!(is_right, "{was:?} {now:?}");
        }
    }
}

#[test]
fn thirty_postponements_a_withdrawal_and_a_new_holiday() {
    seeds(1).for_each(winter);
}

fn winter(seed: u64) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut league = league();
    let sandbox = Sandbox::with(&[("league.json", &league.to_string())]);
    let solve = format!("solve league.json {LIMITS} --seed {seed} -o season.json -o calendars/ -q");
    sandbox.expect(0, &solve);
    let mut old = Published::read(&sandbox);
    assert_eq!((old.files.len(), old.live().count()), (37 + 25, 14 * 13 + 12 * 11 + 11 * 10));

    let mut holidays = vec![CHRISTMAS];
    let mut called_off = Vec::new();
    let mut left_on = i64::MAX;
    for step in 0..32 {
        let mut today = 14 + 4 * step;
        let mishap = match step {
            14 => {
                today = FIRST_SATURDAY + 7 * 9;
                left_on = today;
                push(&mut league["withdrawn"], json!({ "team": LEAVER, "after": 10 }));
                Mishap::Withdrawal
            }
            24 => {
                holidays.push(NEW_HOLIDAY);
                push(&mut league["dates"]["holidays"], json!(written(NEW_HOLIDAY)));
                Mishap::Holiday
            }
            _ => {
                // Every fifth postponement is of a match that has been put off before, if any is due.
                let due = || old.live().filter(|(_, event)| event.day() > today);
                let again = due().find(|it| called_off.iter().any(|(uid, _)| uid == it.0));
                let next_day = due().map(|(_, event)| event.day()).min();
                let next = due().filter(|it| Some(it.1.day()) == next_day).choose(&mut rng);
                let (uid, event) = again.filter(|_| step % 5 == 0).or(next).unwrap();
                let [home, away] = &event.teams;
                push(&mut league["postponed"], json!({ "home": home, "away": away }));
                called_off.push((uid.clone(), event.day()));
                Mishap::Postponement(uid.clone())
            }
        };
        println!("seed {seed}, step {step}: {}", written(today));
        sandbox.write("league.json", league.to_string());
        sandbox.write("old.json", sandbox.read("season.json"));
        sandbox.expect(0, &format!("{solve} --from old.json --played {}", written(today)));

        let new = Published::read(&sandbox);
        new.assert_whole();
        new.assert_nobody_is_in_two_places();
        new.assert_updates(&old, today);
        new.assert_nothing_else_moved(&old, &mishap, today, &called_off);
        for (uid, event) in new.live() {
            assert!(!holidays.contains(&event.day()), "{event:?}");
            assert!(!called_off.contains(&(uid.clone(), event.day())), "{event:?}");
            assert!(event.day() <= left_on || !event.teams.contains(&LEAVER.into()), "{event:?}");
        }
        old = new;
    }
    assert_eq!(called_off.len(), 30);
    // The reserve days have room for every postponed match.
    let cancelled = old.matches.values().filter(|event| event.is_cancelled);
    cancelled.for_each(|event| assert!(event.teams.contains(&LEAVER.into()), "{event:?}"));
    sandbox.expect(0, "check league.json season.json");
}
