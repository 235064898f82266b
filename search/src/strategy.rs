//! The named ways of searching: presets over the workers, as in CP-SAT, so that each can be
//! compared alone.

macro_rules! strategies {
    ($($(#[$attribute:meta])* $variant:ident, $name:literal, $description:literal;)*) => {
        /// A named way of searching. [`Strategy::Portfolio`] is the one to use; the others are for
        /// study.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Strategy {
            $(#[doc = $description] $(#[$attribute])* $variant,)*
        }

        impl Strategy {
            /// Every strategy, the default first.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that `--strategy` takes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What it does, in a line.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => $description,)*
                }
            }
        }
    };
}

strategies! {
    #[default]
    Portfolio, "portfolio", "Everything that suits the league, raced together";
    Activity, "activity", "Tree search with learning, branching by activity, Luby restarts";
    QuickRestarts, "quick-restarts", "As activity, restarting whenever its nogoods get worse";
    NoRestarts, "no-restarts", "As activity, without restarts";
    FirstFail, "first-fail", "Tree search with learning, branching on the smallest domain";
    NoLearning, "no-learning", "As first-fail, backtracking chronologically without nogoods";
    PatternFirst, "pattern-first", "As activity, settling home and away patterns before anything else";
    FixtureFirst, "fixture-first", "As activity, settling the fixture before the referees";
    Prices, "prices", "As activity, with Lagrangian bounds at every node";
    Rising, "rising", "Tree search on priced duties, just above the lower bound";
    Cores, "cores", "Core-guided search: finds sets of costs that cannot all be avoided";
    Sweep, "sweep", "Round by round over the teams' priced diagrams; as prices where that does not fit";
    Neighbourhoods, "neighbourhoods", "Large neighbourhood search, from tree search's first schedule";
    Annealing, "annealing", "Simulated annealing over fixture and referees; it proves nothing";
    Linear, "linear", "Dives and tree search with a linear relaxation at every node";
}

impl Strategy {
    /// The strategy of that name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|strategy| strategy.name() == name)
    }
}
