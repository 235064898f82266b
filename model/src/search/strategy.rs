//! The named ways of searching.

/// A named way of searching. [`Strategy::Portfolio`] is the one to use; the others are for study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Everything that suits the league, raced together.
    #[default]
    Portfolio,
    /// Simulated annealing alone.
    Annealing,
}

impl Strategy {
    /// Every strategy, the default first.
    pub const ALL: &[Self] = &[Self::Portfolio, Self::Annealing];

    /// The name that `--strategy` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portfolio => "portfolio",
            Self::Annealing => "annealing",
        }
    }

    /// What it does, in a line.
    pub fn description(self) -> &'static str {
        match self {
            Self::Portfolio => "everything that suits the league, raced together",
            Self::Annealing => "simulated annealing over fixture and referees",
        }
    }

    /// The strategy of that name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|strategy| strategy.name() == name)
    }
}
