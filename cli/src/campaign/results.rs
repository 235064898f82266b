//! A campaign's records, checked against each other and summed up.

use std::collections::HashMap;
use std::path::Path;

use matchday_app::percent;

use super::matrix::Run;
use super::record::Record;
use crate::view::or_dash;

pub(super) const BY_LEAGUE: [&str; 8] =
    ["League", "Setting", ">Proved", "Status", ">Cost", ">Bound", ">Gap", ">Seconds"];
pub(super) const BY_SETTING: [&str; 6] =
    ["Setting", ">Runs", ">Proved", ">With a schedule", ">Wrong", ">Total seconds"];

pub struct Results {
    pub(super) records: Vec<Record>,
    pub(super) planned: usize,
    pub(super) limits: String,
}

impl Results {
    /// The runs that are recorded in `folder`.
    pub fn collect(runs: &[Run], folder: &Path) -> Self {
        let mut records: Vec<Record> = runs.iter().filter_map(|run| run.recorded(folder)).collect();
        let mut best: HashMap<String, f64> = HashMap::new();
        for record in &records {
            if let Some(cost) = record.objective {
                let known = best.entry(record.input_sha256.clone()).or_insert(cost);
                *known = known.min(cost);
            }
        }
        for record in &mut records {
            if let Some(&known) = best.get(&record.input_sha256) {
                record.check_against(known);
            }
        }
        let limits = runs.first().map(|run| run.limits.in_words()).unwrap_or_default();
        Self { records, planned: runs.len(), limits }
    }

    pub(super) fn faults(&self) -> Vec<String> {
        let fault = |record: &Record| Some(format!("{record}: {}", record.wrong.as_ref()?));
        self.records.iter().filter_map(fault).collect()
    }

    /// The median run of each league and setting: proofs rank by time, other runs by cost.
    pub(super) fn medians(&self) -> Vec<(&Record, Vec<&Record>)> {
        let rank = |record: &Record| match record.is_proved() {
            true => (false, record.seconds),
            false => (true, record.objective.unwrap_or(f64::INFINITY)),
        };
        let groups = grouped(&self.records, |record| (record.league.clone(), record.setting()));
        let median = |mut group: Vec<_>| {
            group.sort_by(|&a, &b| rank(a).partial_cmp(&rank(b)).expect("no time or cost is NaN"));
            (group[group.len() / 2], group)
        };
        groups.into_iter().map(median).collect()
    }

    pub(super) fn by_league(&self) -> Vec<Vec<String>> {
        let row = |(median, group): (&Record, Vec<&Record>)| {
            vec![
                median.league.clone(),
                median.setting(),
                format!("{}/{}", group.iter().filter(|run| run.is_proved()).count(), group.len()),
                median.status.to_string(),
                or_dash(median.objective),
                or_dash(median.bound),
                or_dash(median.gap.map(percent)),
                format!("{:.3}", median.seconds),
            ]
        };
        self.medians().into_iter().map(row).collect()
    }

    pub(super) fn by_setting(&self) -> Vec<Vec<String>> {
        let row = |group: Vec<&Record>| {
            let number = |test: fn(&Record) -> bool| group.iter().filter(|run| test(run)).count();
            vec![
                group[0].setting(),
                group.len().to_string(),
                number(Record::is_proved).to_string(),
                number(|run| run.objective.is_some()).to_string(),
                number(|run| run.wrong.is_some()).to_string(),
                format!("{:.3}", group.iter().map(|run| run.seconds).sum::<f64>()),
            ]
        };
        grouped(&self.records, Record::setting).into_iter().map(row).collect()
    }
}

/// Records with the same key, in order of first appearance.
pub(super) fn grouped<'a, K: Eq + std::hash::Hash>(
    records: impl IntoIterator<Item = &'a Record>,
    key: impl Fn(&Record) -> K,
) -> Vec<Vec<&'a Record>> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<_>>::new());
    for record in records {
        let place = *places.entry(key(record)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(record);
    }
    groups
}
