//! A row in the policy's table: what a worker is, when it starts and how much of the machine it
//! gets. It is plain data, so that the policy can be tested without a search.

use crate::Strategy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WorkerKind {
    Annealing,
    /// Anneals towards a schedule at the plain bound, or at that of the linear relaxation.
    AtTheBound {
        priced: bool,
    },
    /// Solves the linear relaxation of the duties, and retires.
    DutyPrices,
    /// The same for that of the whole model.
    WholeRelaxation,
    /// Branch and bound, which with `splits` divides its proof with others that do.
    Tree {
        strategy: Strategy,
        splits: bool,
    },
    Rising,
    /// Dives along the linear relaxation, also in neighbourhoods.
    Dives,
    /// Branch and bound, and rising search, with that relaxation solved at each node.
    LinearTree,
    LinearRising,
    Cores,
    Lns,
    /// Bounds the teams' seasons with the duties, and then searches with that bound at each node.
    SeasonPrices,
    /// Finds the multipliers that the sweep needs, and retires.
    SweepPrices,
    Sweep,
    /// Bounds a league with slots by its fixture alone.
    FixtureBound,
    /// Bounds the penalties on venues by the patterns alone, and the others by the linear relaxation.
    PenaltyBound,
    /// Bounds the teams' travel by their cheapest trips, and retires.
    Trips,
    TravelBeam,
    /// Bounds referees' tours by the cheapest one at prices on the seats, and retires.
    TourPrices,
    TourWindows,
    TourBeam,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct WorkerSpec {
    pub kind: WorkerKind,
    /// Tells the copies of one kind apart, and so seeds them.
    pub index: usize,
    /// Multiplies the share of the machine that the worker asks for.
    pub share: f64,
    /// The least such factor while no schedule is known.
    pub share_until_schedule: f64,
    /// The work that halves a small share from whole, if that is not the usual.
    pub trial_work: Option<f64>,
    /// The work that the others do before it starts.
    pub delay: u64,
    /// The workers that start when it retires, and use what it has prepared.
    pub successors: Vec<Self>,
}

impl WorkerKind {
    /// The name under which its work is reported.
    pub fn name(self) -> &'static str {
        match self {
            Self::Annealing => "annealing",
            Self::AtTheBound { .. } => "at the bound",
            Self::DutyPrices => "duty prices",
            Self::Tree { strategy, .. } => strategy.name(),
            Self::Rising => "rising",
            Self::WholeRelaxation => "relaxation",
            Self::Dives => "dives",
            Self::LinearTree => "linear",
            Self::LinearRising => "linear rising",
            Self::Cores => "cores",
            Self::Lns => "neighbourhoods",
            Self::SeasonPrices => "prices",
            Self::SweepPrices => "sweep prices",
            Self::Sweep => "sweep",
            Self::FixtureBound => "fixture bound",
            Self::PenaltyBound => "penalty bound",
            Self::Trips => "trips",
            Self::TravelBeam => "travel beam",
            Self::TourPrices => "tour-prices",
            Self::TourWindows => "tour-windows",
            Self::TourBeam => "tour-beam",
        }
    }

    pub fn copy(self, index: usize) -> WorkerSpec {
        WorkerSpec {
            kind: self,
            index,
            share: 1.0,
            share_until_schedule: 0.0,
            trial_work: None,
            delay: 0,
            successors: Vec::new(),
        }
    }

    pub fn copies(self, count: usize) -> impl Iterator<Item = WorkerSpec> {
        (0..count).map(move |index| self.copy(index))
    }
}

impl WorkerSpec {
    pub fn share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    pub fn until_schedule(self, share_until_schedule: f64) -> Self {
        Self { share_until_schedule, ..self }
    }

    pub fn after(self, delay: u64) -> Self {
        Self { delay, ..self }
    }

    pub fn then(self, successors: impl IntoIterator<Item = Self>) -> Self {
        Self { successors: successors.into_iter().collect(), ..self }
    }
}
