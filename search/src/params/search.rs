//! The numbers of the portfolio, the encoding and the provers. Work is in units of roughly 10 ns.

matchday_core::parameters! {
    pub(crate) struct SearchParams;

    share: ShareParams {
        /// A factor on annealing's share of the machine in the portfolio; 0 leaves it out
        annealing: f64 = 1, 0..=100;
        /// The same for annealing towards a schedule at the bound
        at_the_bound: f64 = 1, 0..=100;
        /// The same for tree search
        tree: f64 = 1, 0..=100;
        /// The same for rising search
        rising: f64 = 1, 0..=100;
        /// The same for dives along the linear relaxation
        dives: f64 = 1, 0..=100;
        /// The same for tree search with that relaxation at each node
        linear: f64 = 1, 0..=100;
        /// The same for rising search with it
        linear_rising: f64 = 1, 0..=100;
        /// The same for core-guided search
        cores: f64 = 1, 0..=100;
        /// The same for large neighbourhood search
        lns: f64 = 1, 0..=100;
        /// The same for the Lagrangian bound on the teams' seasons
        prices: f64 = 1, 0..=100;
        /// The same for the sweep
        sweep: f64 = 1, 0..=100;
        /// The same for the bound from the fixture alone, in a league with slots
        fixture_bound: f64 = 1, 0..=100;
        /// The same for the bound on a large league's penalties
        penalty_bound: f64 = 1, 0..=100;
        /// The same for the bound from each team's cheapest trips
        trips: f64 = 1, 0..=100;
        /// The same for the beam search for the teams' travel
        travel_beam: f64 = 1, 0..=100;
        /// The same for the bound from one referee's cheapest tour
        tour_prices: f64 = 1, 0..=100;
        /// The same for the window bounds on referees' tours
        tour_windows: f64 = 1, 0..=100;
        /// The same for the beam search for tours
        tour_beam: f64 = 1, 0..=100;
    }

    policy: PolicyParams {
        /// Open matches and duties up to which a league is small, and a proof gets most of the machine
        small: usize = 1_500, 0..=1e9;
        /// The threads that a deterministic run plans for
        deterministic_threads: usize = 2, 1..=64;
        /// Threads for each copy of a worker that does not fill the machine
        threads_a_copy: usize = 4, 1..=64;
        /// Threads for each tree search on a small league with costs
        threads_a_tree: usize = 2, 1..=64;
        /// A small share starts whole, since any worker may settle an easy league; this work halves it
        trial_work: f64 = 2e6, 1..=1e12;
        /// The same for annealing at the bound, for each open match and duty
        bound_trial_work: f64 = 1_000, 1..=1e9;
        /// The same for the bound on a large league's penalties
        penalty_trial_work: f64 = 2e7, 1..=1e12;
        /// The same for the larger share that a worker has while no schedule is known
        seeking_work: f64 = 1e8, 1..=1e12;
        /// The part of that share which it keeps
        least_seeking: f64 = 0.2, 0..=1;
        /// The share that such annealing is left with
        least_share: f64 = 0.02, 0.001..=10;
        /// The share of a search on the engine where a proof by it is unlikely
        minor_share: f64 = 0.06, 0.001..=10;
        /// The share of tree search beside neighbourhood search alone
        starter_share: f64 = 0.1, 0.001..=10;
        /// The share of neighbourhood search on a small league
        small_lns_share: f64 = 0.3, 0.001..=10;
        /// Its share on a large one whose costs the linear relaxation sees in full
        closing_lns_share: f64 = 8, 0.001..=100;
        /// The share of the sweep on a small league
        small_sweep_share: f64 = 2, 0.001..=10;
        /// The share of the seasons' bound on a small league
        small_prices_share: f64 = 0.5, 0.001..=10;
        /// The share of either of those two on a large league
        large_bound_share: f64 = 0.25, 0.001..=10;
        /// The share of the seasons' bound where the fixture has penalties and no other cost
        penalty_prices_share: f64 = 0.05, 0.001..=10;
        /// The share of the bound from the teams' trips, which soon retires, beside the travel beam
        trips_share: f64 = 20, 0.001..=100;
        /// The share of the bound from one referee's cheapest tour, which soon retires
        tour_prices_share: f64 = 4, 0.001..=100;
    }

    delay: DelayParams {
        /// Work by which rising search, the quickest on easy leagues, starts before tree search
        head_start: u64 = 3e5, 0..=1e12;
        /// Work before the searches without the relaxation start, where only crews are open
        plain: u64 = 1e7, 0..=1e12;
        /// Work before an annealer starts whose thread first tries for the plain bound
        annealing: u64 = 8e6, 0..=1e12;
        /// Work before neighbourhood search starts, once the duties are priced
        lns: u64 = 1e6, 0..=1e12;
        /// Work before a large league's duties are priced, which takes longer than annealing an easy one
        large_duty_prices: u64 = 8e6, 0..=1e12;
        /// Work before a large league with free duties is encoded
        large_encoding: u64 = 2e6, 0..=1e12;
        /// The same for a large league with slots, for each open match and duty
        large_timetable: u64 = 1500, 0..=1e6;
        /// Work before the sweep starts on a small league
        small_sweep: u64 = 2e5, 0..=1e12;
        /// The same on a large one
        large_sweep: u64 = 5e7, 0..=1e12;
        /// Work before the seasons' bound starts on a small league
        small_prices: u64 = 2e6, 0..=1e12;
        /// The same on a large one
        large_prices: u64 = 1e7, 0..=1e12;
        /// The same where the fixture has penalties and no other cost
        penalty_prices: u64 = 1e8, 0..=1e12;
        /// Work before a large league's penalties are bounded
        penalty_bound: u64 = 3e7, 0..=1e12;
        /// Work before the teams' trips are priced
        trips: u64 = 1e6, 0..=1e12;
        /// Work before the seats on referees' tours are
        tour_prices: u64 = 2e7, 0..=1e12;
        /// The same where there are so few referees that the window bounds do better
        narrow_tour_prices: u64 = 5e8, 0..=1e12;
    }

    encoding: EncodingParams {
        /// Variables beyond which there is no search on the engine, which takes 500 bytes for each
        variables: usize = 700_000, 0..=1e8;
        /// The same for literals in counts
        terms: usize = 1.2e7, 0..=1e9;
        /// The same as `variables` for a league with slots, of which fewer make a hard search
        timed_variables: usize = 200_000, 0..=1e8;
        /// The same as `terms` for one
        timed_terms: usize = 4e6, 0..=1e9;
        /// Variables beyond which there is one tree search, and no neighbourhood search
        improver_variables: usize = 300_000, 0..=1e8;
        /// Variables beyond which the searches that only raise the bound are left out
        bounder_variables: usize = 80_000, 0..=1e8;
        /// The largest integer with a literal for each unit; larger ones get binary digits
        unary: i64 = 128, 0..=4_096;
        /// (Referee, team, round) cells up to which a team's duties are counted by game and by round
        doubly_counted: usize = 3_000, 0..=1e7;
        /// Such cells up to which opponents share a crew by clauses that name no host
        shared_crews: usize = 1_500, 0..=1e7;
        /// The most pairs in a soft ban that is charged cell by cell
        banned_pairs: usize = 4, 0..=1e4;
    }

    propagators: PropagatorParams {
        /// Edges in a team's automaton of venue rules; 0 leaves it out
        pattern_edges: usize = 1_500, 0..=1e6;
        /// Rounds up to which a round robin gets the pattern-set condition
        pattern_set_rounds: usize = 64, 0..=64;
        /// Teams up to which a round robin gets all-different on each team's opponents
        all_different_teams: usize = 64, 0..=128;
        /// (Game, referee) arcs up to which the referees get a min-cost flow
        flow_arcs: usize = 1_000, 0..=1e7;
    }

    symmetry: SymmetryParams {
        /// Numbers written out before the test for symmetry gives up, which only costs time
        effort: usize = 3e6, 0..=1e9;
        /// Games on which two interchangeable referees are put in order
        ordered_games: usize = 64, 0..=1e5;
    }

    prices: PriceParams {
        /// Subgradient steps on the teams' seasons, before the search
        season_steps: usize = 5_000, 0..=1e7;
        /// Subgradient steps at each node of that search
        node_steps: usize = 10, 0..=1_000;
        /// The size of a relaxation beyond which it gives a bound, but joins no search
        node_size: usize = 60_000, 0..=1e8;
        /// Edges in a team's diagram
        edges: usize = 4_000, 0..=1e7;
        /// Edges in one that holds its travel and little else
        travel_edges: usize = 100_000, 0..=1e7;
        /// Open matches beyond which the diagrams know only venues
        detailed_cells: usize = 30_000, 0..=1e8;
        /// The reduced cost that a schedule at the bound may pay, in units of cost
        room: f64 = 0.3, 0..=1e6;
        /// The finest fraction of a cost in the multipliers that the engine gets, as its inverse
        engine_scale: i64 = 256, 1..=256;
    }

    trips: TripParams {
        /// Subgradient steps for each team
        steps: usize = 300, 1..=1e6;
        /// The first step, as a share of the team's longest way to a host and back
        first_step: f64 = 0.3, 0.0001..=100;
        /// The last
        last_step: f64 = 0.002, 0.0001..=100;
        /// The most visits of a team that are counted
        visits: usize = 64, 0..=1e3;
        /// Teams beyond which there is no such bound, since it begins with all shortest ways
        teams: usize = 300, 0..=1e4;
    }

    journeys: JourneyParams {
        /// Pairs times rounds beyond which there is no beam search for the teams' travel
        cells: usize = 1e6, 0..=1e7;
        /// Games on a trip beyond which there is none
        longest_trip: usize = 4, 0..=5;
        /// Edges in a team's automaton of venue rules
        edges: usize = 50_000, 0..=1e6;
        /// Hosts up to which a team's cheapest trips are known for every set of them
        exact_hosts: usize = 15, 1..=18;
        /// More are cut into groups of at most this many
        group_hosts: usize = 12, 1..=16;
        /// In this many ways
        cuts: usize = 4, 1..=16;
        /// Estimates that are remembered, at about 30 bytes each
        memo: usize = 8e5, 1_000..=1e8;
        /// How much of its cheapest match is charged to each team that has none yet in a round
        foresight: f64 = 0.4, 0.01..=1;
        /// Noise in the ranks, as a share of the first estimate
        noise: f64 = 0.001, 0..=1;
        /// Megabytes for the widest beam
        megabytes: usize = 64, 1..=2_048;
        /// The factor from one width to the next
        growth: usize = 4, 2..=100;
        /// The least width
        narrowest: usize = 200, 1..=1e6;
        /// The work for each width goes with this power of it
        width_favour: f64 = 0.2, 0..=0.9;
        /// The work that a beam is taken to need, for each game and unit of width
        beam_work: f64 = 30, 0..=1e4;
        /// The factor on the work charged to a width whose fresh beam finds nothing
        dead_end: f64 = 3, 1..=100;
        /// The most of a schedule's rounds that a beam keeps, as a share
        kept: f64 = 0.6, 0..=1;
        /// Fruitless beams after which those of one width start afresh
        patience: usize = 10, 1..=1e4;
        /// How many of a beam's results are looked at
        candidates: usize = 4, 1..=1e4;
        /// Its share of the machine
        share: f64 = 10, 0.001..=100;
        /// It keeps that while its own best is within this share of the best known
        lag: f64 = 0.02, 0..=1;
        /// Otherwise this work, times the square of the games, halves it
        trial_work: f64 = 1_000, 1..=1e9;
    }

    sweep: SweepParams {
        /// Edges in a team's diagram
        edges: usize = 100_000, 0..=1e7;
        /// Ways to play a round beyond which a league gets no sweep
        children: usize = 50_000, 1..=1e7;
        /// States after a round up to which each is searched in full, whatever the cutoff
        exhaustive_states: f64 = 4_096, 0..=1e7;
        /// Edges visited by all its subgradient steps together
        pricing_effort: usize = 2e8, 0..=1e9;
        /// The fewest of those steps
        least_steps: usize = 300, 0..=1e6;
        /// The most of them
        most_steps: usize = 1_500, 0..=1e6;
        /// Megabytes for each worker's memo
        memo_megabytes: usize = 96, 0..=2_048;
    }

    windows: WindowParams {
        /// Places in crews beyond which referees' tours get no search of their own
        seats: usize = 8_192, 0..=65_535;
        /// The same for the seats and rounds that their rules take to write out
        rule_size: usize = 8e6, 0..=1e9;
        /// Limits on duties that are kept while searching; the rest are checked at the end
        quotas: usize = 256, 0..=4_096;
        /// Windows that start before this round are skipped: they prune only the top of the tree
        skipped_starts: usize = 4, 1..=100;
        /// Window lengths grow by 1 / this
        growth_divisor: usize = 3, 1..=100;
        /// A pass of less work says nothing of how fast the tree grows
        trifling_work: u64 = 6_000, 0..=1e9;
        /// A pass within this factor of the work of the one before doubles the threshold's stride
        slow_growth: u64 = 2, 1..=100;
        /// One beyond this factor halves it
        fast_growth: u64 = 6, 1..=1_000;
        /// Work for each entry of the memo, which grows with it
        work_an_entry: u64 = 200, 1..=1e9;
        /// Megabytes at which the memo stops growing
        memo_megabytes: usize = 192, 0..=2_048;
    }

    seats: SeatParams {
        /// Pasts of a tour that are told apart in all rounds together, at 8 bytes each
        states: usize = 4.2e6, 0..=1e8;
        /// Sweeps over the season
        sweeps: usize = 120, 1..=1e5;
        /// The first temperature, in average steps
        first: f64 = 0.25, 0.0001..=100;
        /// The last
        last: f64 = 0.01, 0.0001..=100;
        /// A factor on each change of a price
        stride: f64 = 1.5, 0..=2;
        /// Sweeps between two exact counts of the bound
        interval: usize = 10, 1..=1e5;
    }

    beam: BeamParams {
        /// Positions in the first beam over the whole season
        first_size: usize = 8, 1..=1e5;
        /// The size of each further one, as a percentage of the last
        growth_percent: usize = 150, 100..=1_000;
        /// Megabytes at which a beam stops growing
        megabytes: usize = 32, 1..=2_048;
        /// Work on the successors of one position
        position_work: u64 = 4_000, 1..=1e7;
        /// Rounds before the end in which equal positions are no longer merged
        unmerged_rounds: usize = 8, 0..=100;
        /// How many of a beam's results are looked at
        candidates: usize = 16, 1..=1e4;
        /// The price of a missed minimum, in average steps
        miss: i64 = 12, 0..=100;
        /// The least price of a needless duty, as a percentage of the best so far
        least_urgency: i64 = 40, 0..=99;
        /// The greatest, likewise
        most_urgency: i64 = 200, 100..=400;
        /// The highest price of a crowded round after a dead end, in average steps
        crowding: i64 = 3, 0..=20;
        /// The most tours that are dealt afresh together
        redealt_tours: u32 = 8, 3..=16;
        /// Referees beyond which a proof is out of reach
        provable_width: usize = 8, 0..=32;
        /// Its share of the machine then
        wide_share: f64 = 3, 0.001..=10;
        /// Its share otherwise, while it gains
        gaining_share: f64 = 0.5, 0.001..=10;
        /// And once it does not
        least_share: f64 = 0.05, 0.001..=10;
        /// It counts as gaining until its work is this many times that at its last gain
        patience: u64 = 3, 1..=1_000;
        /// And for this much work beyond that
        grace: u64 = 2e6, 0..=1e12;
    }
}
