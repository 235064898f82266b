//! Algorithm selection (Rice, 1976) as one pure function, from a problem's features and the threads
//! to a table of workers, like CP-SAT's list of subsolvers. It decides speed more than any worker
//! does, so it stands alone and is tested.

use super::spec::{WorkerKind, WorkerSpec};
use crate::Strategy;
use crate::params::SearchParams;

/// The portfolio's tree searches, in the order in which threads are given to them.
const TREES: [Strategy; 4] =
    [Strategy::QuickRestarts, Strategy::Activity, Strategy::FixtureFirst, Strategy::PatternFirst];

/// All that the choice of workers knows of a problem.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Features {
    /// Open matches and duties together.
    pub size: usize,
    pub suits_sweep: bool,
    pub suits_travel_beam: bool,
    /// Whether every game's round and host are decided.
    pub decided: bool,
    /// Whether the fixture costs nothing but through its crews, and no game may be left out.
    pub free_fixture: bool,
    pub referee_tours: bool,
    /// Whether the projection has left a timetable.
    pub slots: bool,
    /// If only referees' tours are open: whether their own search keeps every rule.
    pub tours_suffice: Option<bool>,
    /// Whether the window bounds may close the gap on those tours.
    pub narrow_tours: bool,
    /// Whether anything costs anything.
    pub costs: bool,
    pub duty_costs: bool,
    pub duty_penalties: bool,
    pub team_travel: bool,
    /// Travel, or costs on matches.
    pub fixture_costs: bool,
    pub fixture_penalties: bool,
}

impl Features {
    pub fn has_duties_to_price(&self) -> bool {
        self.duty_costs || self.duty_penalties
    }

    /// Whether there are costs on crews, and the linear relaxation sees them all.
    fn has_linear_crews(&self) -> bool {
        self.has_duties_to_price() && !self.slots && !self.referee_tours
    }

    /// Whether referees are to be appointed to a decided fixture.
    fn is_appointment(&self) -> bool {
        self.decided && self.has_linear_crews()
    }

    /// Whether the relaxation sees every cost, so that the optimum is often at its bound.
    fn can_reach_bound(&self) -> bool {
        self.free_fixture && self.has_linear_crews()
    }
}

/// The workers of a strategy, in the order of their first turns. `threads` is `None` in a
/// deterministic run, whose workers may not depend on the machine.
pub(super) fn workers(
    features: Features,
    strategy: Strategy,
    threads: Option<usize>,
    params: &SearchParams,
) -> Vec<WorkerSpec> {
    let policy = Policy {
        features,
        params,
        threads: threads.unwrap_or(params.policy.deterministic_threads),
        // Those who claim parts of a proof as they reach them cannot be repeated.
        claimers: threads.unwrap_or(1),
        small: features.size <= params.policy.small,
    };
    let threads = policy.threads;
    let priced = WorkerKind::DutyPrices.copy(0);
    match strategy {
        Strategy::Portfolio => weighted(policy.portfolio(), params),
        Strategy::Annealing => WorkerKind::Annealing.copies(threads).collect(),
        Strategy::Sweep if features.suits_sweep => vec![policy.sweep(1.0)],
        Strategy::Prices | Strategy::Sweep => WorkerKind::SeasonPrices.copies(threads).collect(),
        Strategy::Rising => vec![priced.then(WorkerKind::Rising.copies(threads))],
        Strategy::Linear if features.is_appointment() => {
            vec![priced.then(policy.linear_searches())]
        }
        Strategy::Linear => {
            vec![WorkerKind::WholeRelaxation.copy(0).then(policy.linear_searches())]
        }
        Strategy::Cores => vec![priced.then(WorkerKind::Cores.copies(threads))],
        Strategy::Neighbourhoods => {
            let starter = WorkerKind::Tree { strategy: Strategy::Activity, splits: false };
            let starter = starter.copy(0).share(params.policy.starter_share);
            vec![priced.then([starter].into_iter().chain(WorkerKind::Lns.copies(threads)))]
        }
        Strategy::Activity
        | Strategy::QuickRestarts
        | Strategy::NoRestarts
        | Strategy::FirstFail
        | Strategy::NoLearning
        | Strategy::PatternFirst
        | Strategy::FixtureFirst => {
            WorkerKind::Tree { strategy, splits: true }.copies(threads).collect()
        }
    }
}

struct Policy<'a> {
    features: Features,
    params: &'a SearchParams,
    threads: usize,
    /// Workers that may share out one sweep, or one proof about tours.
    claimers: usize,
    /// A proof by search is likely, and gets most of the machine.
    small: bool,
}

impl Policy<'_> {
    fn portfolio(&self) -> Vec<WorkerSpec> {
        let mut specs = Vec::new();
        for index in (0..self.threads).filter(|_| self.features.tours_suffice.is_some()) {
            specs.extend((index < self.claimers).then(|| WorkerKind::TourWindows.copy(index)));
            specs.push(WorkerKind::TourBeam.copy(index));
        }
        if self.features.tours_suffice.is_some() {
            let prices = WorkerKind::TourPrices.copy(0).share(self.params.policy.tour_prices_share);
            let delay = self.params.delay;
            let wait = if self.features.narrow_tours {
                delay.narrow_tour_prices
            } else {
                delay.tour_prices
            };
            specs.push(prices.after(wait));
        }
        let has_beam = self.features.suits_travel_beam && !self.small;
        if self.features.team_travel {
            let share = if has_beam { self.params.policy.trips_share } else { 1.0 };
            specs.push(WorkerKind::Trips.copy(0).share(share).after(self.params.delay.trips));
        }
        if has_beam {
            specs.extend(WorkerKind::TravelBeam.copies(self.threads));
        }
        if self.features.is_appointment() {
            specs.extend(self.appointments());
        } else if self.features.tours_suffice != Some(true) {
            let reaching: Vec<_> = self.at_the_bound(false).collect();
            let copies = if self.small { self.few() } else { self.threads };
            // An easy league is over before the annealers that give way to those are back.
            let first = copies.saturating_sub(reaching.len()).max(1);
            let wait = |index| if index < first { 0 } else { self.params.delay.annealing };
            specs.extend(reaching);
            specs.extend(
                (0..copies).map(|index| WorkerKind::Annealing.copy(index).after(wait(index))),
            );
            specs.push(self.engine_searches());
            specs.extend(self.season_bound());
            specs.extend(self.fixture_bound());
            specs.extend(self.penalty_bound());
        }
        specs
    }

    /// The relaxation is nearly exact here. The others are for tight rules, and for its oversights.
    fn appointments(&self) -> Vec<WorkerSpec> {
        let share = self.params.policy.minor_share;
        let minor = |kind: WorkerKind| kind.copy(0).share(share).until_schedule(1.0);
        let tree = WorkerKind::Tree { strategy: Strategy::QuickRestarts, splits: false };
        let plain =
            [tree, WorkerKind::Cores].map(|kind| minor(kind).after(self.params.delay.plain));
        let searches = self.linear_searches().into_iter().chain(plain);
        vec![WorkerKind::DutyPrices.copy(0).then(searches), minor(WorkerKind::Annealing)]
    }

    /// Their share fades in a time that grows with the league, since the bound may be out of reach.
    fn at_the_bound(&self, priced: bool) -> impl Iterator<Item = WorkerSpec> {
        let (features, policy) = (self.features, &self.params.policy);
        let suits = !self.small && features.can_reach_bound();
        let copies = WorkerKind::AtTheBound { priced }.copies(if suits {
            self.threads.div_ceil(2)
        } else {
            0
        });
        let trial_work = Some(policy.bound_trial_work * features.size as f64);
        copies.map(move |spec| WorkerSpec { trial_work, ..spec.share(policy.least_share) })
    }

    fn linear_searches(&self) -> Vec<WorkerSpec> {
        let copies = self.threads.div_ceil(2);
        let dives = WorkerKind::Dives.copies(copies);
        dives
            .chain([WorkerKind::LinearRising.copy(0)])
            .chain(WorkerKind::LinearTree.copies(copies))
            .collect()
    }

    /// The copies of a worker that is not meant to fill the machine.
    fn few(&self) -> usize {
        self.threads.div_ceil(self.params.policy.threads_a_copy)
    }

    /// The searches on the engine, which start once the duties are priced.
    fn engine_searches(&self) -> WorkerSpec {
        let (Features { costs, suits_sweep, .. }, small) = (self.features, self.small);
        let (SearchParams { policy, delay, .. }, priced) =
            (self.params, self.features.has_duties_to_price());
        let share = if small && !suits_sweep { 1.0 } else { policy.minor_share };
        let head_start = if priced { delay.head_start } else { 0 };
        let trees = match (small, costs) {
            (false, _) => self.few(),
            (true, true) => (self.threads / policy.threads_a_tree).max(1),
            (true, false) => self.threads + 1 - self.few(),
        };
        let mut specs = Vec::from_iter(priced.then(|| WorkerKind::Rising.copy(0).share(share)));
        specs.extend((0..trees).zip(TREES.into_iter().cycle()).map(|(index, strategy)| {
            let tree = WorkerKind::Tree { strategy, splits: small }.copy(index);
            tree.share(share).until_schedule(1.0).after(head_start)
        }));
        if costs && !(small && suits_sweep) {
            specs.push(WorkerKind::Cores.copy(0).share(share).after(2 * head_start));
        }
        if costs {
            let share = match (small, self.features.can_reach_bound()) {
                (true, _) => policy.small_lns_share,
                (false, true) => policy.closing_lns_share,
                (false, false) => 1.0,
            };
            specs.extend(
                WorkerKind::Lns.copies(self.few()).map(|lns| lns.share(share).after(delay.lns)),
            );
        }
        specs.splice(..0, self.at_the_bound(true));
        let wait = match (small, priced) {
            (true, _) => 0,
            (false, _) if self.features.slots => self.timetable_delay(),
            (false, true) => delay.large_duty_prices,
            (false, false) => delay.large_encoding,
        };
        WorkerKind::DutyPrices.copy(0).after(wait).then(specs)
    }

    /// The worker that bounds the fixture by the teams' own seasons.
    fn season_bound(&self) -> Option<WorkerSpec> {
        let (features, SearchParams { policy, delay, .. }) = (self.features, self.params);
        let prices =
            |share, delay| Some(WorkerKind::SeasonPrices.copy(0).share(share).after(delay));
        match (self.small, features.suits_sweep) {
            (true, true) => Some(self.sweep(policy.small_sweep_share).after(delay.small_sweep)),
            (false, true) => Some(self.sweep(policy.large_bound_share).after(delay.large_sweep)),
            (true, _) if features.fixture_costs || features.duty_costs => {
                prices(policy.small_prices_share, delay.small_prices)
            }
            (false, _) if features.fixture_costs => {
                prices(policy.large_bound_share, delay.large_prices)
            }
            // The bound on penalties does better on a large league, but knows no duties.
            _ if features.fixture_penalties && (self.small || features.has_duties_to_price()) => {
                prices(policy.penalty_prices_share, delay.penalty_prices)
            }
            _ => None,
        }
    }

    /// Where the whole league is a large model, the fixture alone may show that it is impossible.
    fn fixture_bound(&self) -> Option<WorkerSpec> {
        let prover = WorkerKind::FixtureBound.copy(0).share(self.params.policy.minor_share);
        (self.features.slots && !self.small).then(|| prover.after(self.timetable_delay()))
    }

    fn penalty_bound(&self) -> Option<WorkerSpec> {
        let SearchParams { policy, delay, .. } = self.params;
        let bound =
            WorkerKind::PenaltyBound.copy(0).share(policy.minor_share).after(delay.penalty_bound);
        let bound = WorkerSpec { trial_work: Some(policy.penalty_trial_work), ..bound };
        (self.features.fixture_penalties && !self.small).then_some(bound)
    }

    /// Most leagues with slots are annealed in less time than it takes to encode them.
    fn timetable_delay(&self) -> u64 {
        self.params.delay.large_timetable.saturating_mul(self.features.size as u64)
    }

    fn sweep(&self, share: f64) -> WorkerSpec {
        let sweeps = WorkerKind::Sweep.copies(self.claimers).map(|sweep| sweep.share(share));
        WorkerKind::SweepPrices.copy(0).share(share).then(sweeps)
    }
}

/// Applies the `share` parameters, and drops the workers that they leave nothing.
fn weighted(specs: Vec<WorkerSpec>, params: &SearchParams) -> Vec<WorkerSpec> {
    let weigh = |spec: WorkerSpec| {
        let factor = match spec.kind {
            WorkerKind::Annealing => params.share.annealing,
            WorkerKind::AtTheBound { .. } => params.share.at_the_bound,
            WorkerKind::DutyPrices | WorkerKind::WholeRelaxation => 1.0,
            WorkerKind::Tree { .. } => params.share.tree,
            WorkerKind::Rising => params.share.rising,
            WorkerKind::Dives => params.share.dives,
            WorkerKind::LinearTree => params.share.linear,
            WorkerKind::LinearRising => params.share.linear_rising,
            WorkerKind::Cores => params.share.cores,
            WorkerKind::Lns => params.share.lns,
            WorkerKind::SeasonPrices => params.share.prices,
            WorkerKind::SweepPrices | WorkerKind::Sweep => params.share.sweep,
            WorkerKind::FixtureBound => params.share.fixture_bound,
            WorkerKind::PenaltyBound => params.share.penalty_bound,
            WorkerKind::Trips => params.share.trips,
            WorkerKind::TravelBeam => params.share.travel_beam,
            WorkerKind::TourPrices => params.share.tour_prices,
            WorkerKind::TourWindows => params.share.tour_windows,
            WorkerKind::TourBeam => params.share.tour_beam,
        };
        let (share, share_until_schedule) =
            (spec.share * factor, spec.share_until_schedule * factor);
        let successors = weighted(spec.successors, params);
        (share > 0.0).then_some(WorkerSpec { share, share_until_schedule, successors, ..spec })
    };
    specs.into_iter().filter_map(weigh).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(
        features: Features,
        threads: Option<usize>,
        params: &SearchParams,
    ) -> Vec<&'static str> {
        let specs = workers(features, Strategy::Portfolio, threads, params);
        specs
            .iter()
            .flat_map(|spec| [spec].into_iter().chain(&spec.successors))
            .map(|spec| spec.kind.name())
            .collect()
    }

    fn every_problem() -> impl Iterator<Item = Features> {
        (0..3 << 9).map(|bits: usize| {
            let [
                large,
                suits_sweep,
                costs,
                duty_costs,
                duty_penalties,
                fixture_costs,
                fixture_penalties,
                decided,
                free_fixture,
            ] = std::array::from_fn(|bit| bits >> bit & 1 == 1);
            let (size, tours_suffice) =
                (if large { 1 << 20 } else { 1 }, [None, Some(false), Some(true)][bits >> 9]);
            Features {
                size,
                suits_sweep,
                suits_travel_beam: fixture_costs && !duty_costs,
                decided,
                free_fixture,
                referee_tours: false,
                slots: false,
                tours_suffice,
                narrow_tours: !large,
                costs,
                duty_costs,
                duty_penalties,
                team_travel: fixture_costs,
                fixture_costs,
                fixture_penalties,
            }
        })
    }

    #[test]
    fn the_usual_leagues_get_these_workers_on_two_threads() {
        let listed = |features| names(features, Some(2), &SearchParams::default()).join(", ");
        let refereed = Features { costs: true, duty_costs: true, ..Features::default() };
        assert_eq!(
            listed(refereed),
            "annealing, duty prices, rising, quick-restarts, cores, neighbourhoods, prices"
        );
        assert_eq!(
            listed(Features { size: 10_000, ..refereed }),
            "annealing, annealing, duty prices, rising, quick-restarts, cores, neighbourhoods"
        );
        let travel =
            Features { costs: true, fixture_costs: true, suits_sweep: true, ..Features::default() };
        assert_eq!(
            listed(travel),
            "annealing, duty prices, quick-restarts, neighbourhoods, sweep prices, sweep, sweep"
        );
        assert_eq!(listed(Features::default()), "annealing, duty prices, quick-restarts, activity");
        assert_eq!(
            listed(Features { tours_suffice: Some(true), ..refereed }),
            "tour-windows, tour-beam, tour-windows, tour-beam, tour-prices"
        );
        assert_eq!(
            listed(Features { decided: true, ..refereed }),
            "duty prices, dives, linear rising, linear, quick-restarts, cores, annealing"
        );
        assert_eq!(
            listed(Features { size: 10_000, free_fixture: true, ..refereed }),
            "at the bound, annealing, annealing, duty prices, at the bound, rising, quick-restarts, cores, neighbourhoods"
        );
    }

    #[test]
    fn another_thread_never_takes_a_worker_away_and_always_has_one() {
        let params = SearchParams::default();
        for (features, threads) in
            every_problem().flat_map(|f| (1..20).map(move |threads| (f, threads)))
        {
            let [fewer, more] =
                [threads, threads + 1].map(|threads| names(features, Some(threads), &params));
            let count =
                |names: &[&str], name: &str| names.iter().filter(|&&other| other == name).count();
            assert!(
                fewer.iter().all(|name| count(&fewer, name) <= count(&more, name)),
                "{features:?}, {threads}"
            );
            assert!(fewer.len() >= threads, "{features:?}, {threads}");
        }
    }

    #[test]
    fn a_deterministic_run_has_one_claimer_of_each_proof() {
        for features in every_problem() {
            let names = names(features, None, &SearchParams::default());
            for claimer in ["sweep", "tour-windows"] {
                assert!(names.iter().filter(|&&name| name == claimer).count() <= 1, "{features:?}");
            }
        }
    }

    #[test]
    fn a_share_of_zero_drops_a_worker() {
        let mut params = SearchParams::default();
        params.set("share.tree", 0.0).unwrap();
        assert_eq!(names(Features::default(), Some(2), &params), ["annealing", "duty prices"]);
    }
}
