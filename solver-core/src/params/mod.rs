//! The option table of the engine and its workers: every tuning number, with its default and its
//! range.
//!
//! Work is counted in units of roughly 10 ns. No value inside a range can make a claim false.

mod declare;

pub use declare::{Parameter, ParameterError};

crate::parameters! {
    /// The tuning numbers of the engine and its workers, for [`Options`](crate::Options) and
    /// [`Solver`](crate::Solver).
    pub struct Parameters;

    turn: TurnParams {
        /// Work in a worker's first turns, which are short so that easy problems do not wait
        shortest: u64 = 20_000, 10..=100_000;
        /// Work in its later turns, which are long to save switching
        longest: u64 = 2_000_000, 100_000..=1e8;
        /// Between the two, a turn is the worker's work so far divided by this
        divisor: u64 = 8, 1..=1e9;
    }

    nogoods: NogoodParams {
        /// Nogoods kept before the store is first reduced
        first_limit: usize = 2_000, 10..=1e6;
        /// What that limit gains at each reduction
        limit_step: usize = 100, 0..=1e5;
        /// Where it stops rising
        last_limit: usize = 40_000, 10..=1e7;
        /// New literals that also bring a reduction, which bounds memory
        literals: usize = 4e6, 1_000..=1e8;
        /// Nogoods of this LBD or less are never forgotten
        kept_lbd: u32 = 2, 1..=10;
        /// How far reasons are followed to drop a literal from a nogood
        minimise_depth: u32 = 12, 0..=100;
        /// The longest nogood that is passed to other searches
        shared_length: usize = 8, 0..=1_000;
        /// How many of those are kept for them to read
        shared_count: usize = 20_000, 0..=1e7;
    }

    vsids: VsidsParams {
        /// What is left of an activity after each conflict
        decay: f64 = 0.93, 0.5..=1;
        /// Noise in the order of the favoured literals, as a share of that list
        noise: f64 = 0.02, 0..=1;
    }

    restarts: RestartParams {
        /// Conflicts in a unit of the Luby sequence
        luby_unit: u64 = 100, 1..=1e6;
        /// The fewest conflicts between two restarts by LBD
        least_conflicts: u64 = 20, 1..=1e6;
        /// They happen when the recent LBD is this many times the usual one
        lbd_margin: f64 = 1.1, 1..=10;
        /// Conflicts in the average of the recent LBD
        recent_window: u64 = 32, 1..=1e4;
        /// Conflicts in the average of the usual LBD
        usual_window: u64 = 4_096, 1..=1e7;
    }

    tree: TreeParams {
        /// Work before a search shares its proof; splitting sooner hinders the hunt for solutions
        split_after: u64 = 3e7, 0..=1e15;
    }

    rising: RisingParams {
        /// A refutation within this work, or that of all before it, widens the margin
        quick_work: u64 = 100_000, 0..=1e12;
        /// The factor by which it widens
        growth: i64 = 2, 2..=100;
    }

    cores: CoreParams {
        /// Conflicts spent on dropping one literal from a core
        trim_conflicts: u64 = 200, 1..=1e6;
        /// Conflicts spent on trimming a whole core
        trim_budget: u64 = 2_000, 0..=1e7;
        /// A stratum takes in the weights within 1 / this of its heaviest
        stratum_divisor: i64 = 4, 2..=1_000;
    }

    lns: LnsParams {
        /// Conflicts allowed for one neighbourhood at first
        first_conflicts: f64 = 150, 1..=1e6;
        /// The factor on them after a fruitless neighbourhood
        conflict_growth: f64 = 1.002, 1..=2;
        /// The factor on them after an improvement
        conflict_cut: f64 = 0.9, 0..=1;
        /// The part of a solution that is freed at first
        first_size: f64 = 0.2, 0.01..=1;
        /// The least part that is freed
        least_size: f64 = 0.01, 0.001..=1;
        /// How much that part grows or shrinks after the first try
        first_change: f64 = 0.5, 0..=2;
        /// How much it still does after many
        least_change: f64 = 0.04, 0..=1;
        /// The chance that one which needed no search counts towards that
        idle_weight: f64 = 0.02, 0.001..=1;
        /// The work without an improvement after which it also moves sideways
        stall: f64 = 3e6, 0..=1e12;
        /// The share of its tries that then do
        sideways: f64 = 0.5, 0..=1;
        /// Improvements credited to each kind of neighbourhood before it has any
        prior_wins: f64 = 0.3, 0.001..=100;
        /// What is left of each kind's record after a try
        memory: f64 = 0.99, 0..=1;
        /// The share of the machine that it asks for after an improvement
        share: f64 = 0.6, 0.01..=10;
        /// Fruitless work that halves that share
        patience: f64 = 1e8, 1..=1e12;
        /// The least share that it asks for
        least_share: f64 = 0.05, 0.001..=10;
    }

    linear: LinearParams {
        /// The most floats in one vector instruction; no result depends on it
        lanes: usize = 16, 1..=16;
        /// Steps between two looks at their progress
        batch: usize = 32, 1..=1e4;
        /// The fewest steps between two looks at the rows and columns that are left out
        review: usize = 96, 1..=1e4;
        /// The first ratio of a change in prices to one in values, in median costs
        first_weight: f64 = 0.5, 0.001..=1_000;
        /// Steps that an ancestor's point counts for, in timing the restarts
        warm_steps: usize = 300, 0..=1e4;
        /// The most steps at the root
        root_steps: usize = 10_000, 0..=1e7;
        /// The most at a node of a proof
        node_steps: usize = 500, 0..=1e5;
        /// The most at a node of a dive
        dive_steps: usize = 200, 0..=1e5;
        /// The error that will do at the root, as a share of what the rows add to the bound
        root_error: f64 = 3e-5, 0..=1;
        /// The violation of a row that will do there
        root_violation: f64 = 0.02, 0..=1;
        /// The error that will do at a node, as a share of the way to the cutoff
        node_error: f64 = 0.3, 0..=10;
        /// The longest that this way is taken to be, as a share of what the rows add
        widest_gap: f64 = 0.01, 0..=1;
        /// The violation of a row that will do at a node
        node_violation: f64 = 0.1, 0..=1;
        /// How far a dive moves between two solves, for each fraction
        dive_stride: f64 = 0.005, 0..=1;
        /// Noise in the values by which a dive ranks the fractions
        dive_noise: f64 = 0.25, 0..=1;
        /// Choices of the working set for which a row or a column stays after its last use
        lease: u32 = 3, 0..=1_000;
        /// Columns with a low reduced cost that it takes in, for each that is in use
        spare_columns: f64 = 1, 0..=1_000;
        /// And beyond those
        least_columns: usize = 100, 0..=1e6;
        /// By how much a clique must be broken to become a row
        clique_margin: f64 = 0.01, 0..=100;
    }

    dives: DiveParams {
        /// Conflicts allowed for one neighbourhood
        conflicts: u64 = 5, 1..=1e6;
        /// Conflicts allowed for a dive in the whole problem, or in what two solutions do not share
        long_conflicts: u64 = 50, 1..=1e6;
        /// Fruitless neighbourhoods before the first fresh start
        patience: f64 = 80, 1..=1e9;
        /// The factor on them at each fresh start
        growth: f64 = 1.03, 1..=10;
        /// Noise in the values by which the relaxation chooses a neighbourhood
        noise: f64 = 0.7, 0..=10;
    }

    subgradient: SubgradientParams {
        /// The first step length, as a share of Polyak's
        first_step: f64 = 0.1, 0.001..=2;
        /// The longest step
        longest_step: f64 = 2, 0.001..=10;
        /// The step length at which the multipliers have converged
        shortest_step: f64 = 1e-5, 1e-9..=0.01;
        /// The factor on the step length after a better bound
        growth: f64 = 1.02, 1..=2;
        /// The factor on it when the bound stalls
        shrink: f64 = 0.66, 0.1..=0.99;
        /// A stall is one fruitless step for every so many choices
        choices_a_step: usize = 12, 1..=1e4;
        /// The fewest steps in a stall
        least_patience: usize = 15, 1..=1e3;
        /// The most steps in a stall
        most_patience: usize = 40, 1..=1e4;
        /// The weight of the newest paths in the running average of the violations
        memory: f64 = 0.1, 0.001..=1;
        /// A step aims this far beyond its goal, as a divisor of the distance
        overshoot_divisor: i64 = 4, 1..=1_000;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_sets_its_own_number() {
        for (parameter, default) in Parameters::default().values() {
            assert_eq!(default, parameter.default_value());
            let mut parameters = Parameters::default();
            let other = if default == parameter.max() { parameter.min() } else { parameter.max() };
            parameters.set(parameter.name(), other).unwrap();
            let changed = parameters.values().filter(|(p, value)| *value != p.default_value());
            assert_eq!(changed.collect::<Vec<_>>(), [(parameter, other)]);
        }
    }

    #[test]
    fn a_bad_name_or_value_is_refused_in_words() {
        let refusal = |name, value| Parameters::default().set(name, value).unwrap_err().to_string();
        assert_eq!(refusal("vsids", 1.0), "unknown parameter `vsids`");
        assert_eq!(
            refusal("vsids.decay", f64::NAN),
            "`vsids.decay` takes a number from 0.5 to 1, not NaN"
        );
        assert_eq!(
            refusal("nogoods.kept_lbd", 2.5),
            "`nogoods.kept_lbd` takes a whole number from 1 to 10, not 2.5"
        );
    }
}
