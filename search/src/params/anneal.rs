//! The numbers of the annealer. Effort is in ticks, of which four make a unit of work.

matchday_core::parameters! {
    pub(crate) struct AnnealParams;

    cycles: CycleParams {
        /// Effort for each game in the first cooling cycle; twice this while no schedule is valid
        first: u64 = 10_000, 100..=1e7;
        /// Each round of cycles is this many times as long as the one before
        growth: u64 = 3, 1..=100;
        /// Until a cycle is this times the cube of the games: then many do better than one
        longest: u64 = 100, 1..=1e5;
        /// From then on cycles grow by 1 / this
        slow_growth_divisor: u64 = 12, 2..=1_000;
        /// The best approach gets the rest of the run once fewer rounds of cycles than this would fit
        last_rounds: f64 = 4, 0..=100;
        /// The part of that rest which is kept for polishing
        polish: f64 = 0.05, 0..=1;
        /// The part of a cycle in which it is still near its start, and is not judged
        warm_up: f64 = 0.15, 0..=1;
        /// The part of a cycle from the circle method that orders whole teams and rounds
        ordering: f64 = 0.25, 0..=0.9;
        /// Such a cycle is this many times shorter while another approach does better
        trailing_cut: u64 = 4, 1..=100;
        /// Games up to which a league also gets random restarts
        small_games: usize = 60, 1..=1e6;
        /// Games beyond which a random fixture takes too long to build
        large_games: usize = 5_000, 0..=1e6;
        /// The most steps in one search for a first round that spreads carry-over effects
        starter_steps: u64 = 5e6, 0..=1e8;
        /// Steps of the hill climb that builds a random fixture, for each game
        climb_steps: usize = 200, 0..=1e4;
        /// It takes one in so many steps back
        climb_retreat: usize = 100, 1..=1e4;
        /// The annealer asks for less of the machine after this many long cycles without a gain
        patience: f64 = 30, 0..=1e6;
        /// The least share that it asks for
        least_share: f64 = 0.1, 0.001..=1;
    }

    cooling: CoolingParams {
        /// Small moves that are sampled to find the scale of the costs
        samples: usize = 400, 0..=1e5;
        /// The first temperature, as a share of their typical change
        hot: f64 = 0.9, 0.01..=100;
        /// The same with referees, whose moves have gentler barriers
        hot_with_referees: f64 = 0.45, 0.01..=100;
        /// The last temperature, as a share of their smallest changes
        frozen: f64 = 0.12, 0.001..=1;
        /// The part of a cooling that is slow; the rest only settles details
        knee: f64 = 0.85, 0.01..=0.99;
        /// The temperature falls by at most this factor in that part
        knee_ratio: f64 = 14, 1..=1_000;
        /// A cycle whose last gain came above this share of the first temperature began too cold
        too_cold: f64 = 0.3, 0..=1;
        /// The next then starts hotter by this factor
        reheat: f64 = 1.3, 1..=10;
        /// Up to this share of the mean change
        hottest: f64 = 0.7, 0.01..=100;
        /// The last temperature moves towards this share of that of the last gain
        cold_target: f64 = 0.6, 0.01..=1;
        /// But stays this factor below the first
        least_ratio: f64 = 4, 1..=1_000;
        /// Where a polishing cycle joins the cooling, from 0 (hot) to 1
        polish_start: f64 = 0.5, 0..=1;
        /// The same for a cycle that mends an old schedule
        mend_start: f64 = 0.92, 0..=0.99;
        /// The part of it in which the weights rise
        mend_ramp: f64 = 0.6, 0.01..=1;
        /// Where a cycle from the circle method joins the cooling
        circle_start: f64 = 0.7, 0..=1;
        /// Broken hard rules that weigh as much as a mean change, in choosing such a start
        circle_violations: f64 = 10, 0.01..=1_000;
        /// Once cycles have stopped growing, a third of them start earlier by this
        earlier_start: f64 = 0.2, 0..=0.5;
        /// And a third later by this
        later_start: f64 = 0.3, 0..=0.5;
    }

    weights: WeightParams {
        /// The least weight of a hard rule, in temperatures
        lightest: f64 = 2, 0.01..=100;
        /// The greatest, in mean changes of cost
        heaviest: f64 = 10, 0.01..=1_000;
        /// The first, as a share of the greatest
        first: f64 = 0.04, 0..=1;
        /// The first weight where nothing costs, so that the weights do the cooling
        costless_first: f64 = 3.5, 0.1..=100;
        /// The last
        costless_last: f64 = 9, 0.1..=100;
        /// The temperature is at least this share of the weight, so that tight rules can be mended
        warmth: f64 = 0.06, 0..=1;
        /// The most by which fixture rules outweigh referees' rules in a large league
        fixture_factor: f64 = 10, 1..=1_000;
        /// The most that a weight changes in an epoch of a long cycle, as a share of it
        pace: f64 = 0.002, 0..=0.05;
        /// The same in the shortest cycle
        fastest_pace: f64 = 0.2, 0.05..=0.9;
        /// Between the two, the pace times the epochs in the cycle
        pace_a_cycle: f64 = 20, 0..=1_000;
        /// The drift at which the weights are worked out again, as a share of them
        drift: f64 = 0.04, 0..=1;
        /// What the boost of a broken rule gains in an epoch
        boost: f64 = 0.03, 0.001..=1;
        /// More broken rules than this share that gain: boosted in full, they push the others over
        fully_boosted: f64 = 4, 1..=1_000;
        /// The share of a boost that fades in an epoch
        fade: f64 = 0.002, 0..=0.5;
        /// A boost below this is dropped
        least_boost: f64 = 0.01, 0.0001..=1;
    }

    tolerance: ToleranceParams {
        /// Hard rules on the fixture that should be broken at the start of a cooling
        first: f64 = 3, 0.01..=100;
        /// And at its end
        last: f64 = 0.3, 0.01..=100;
        /// Games below which those shrink in proportion
        games: f64 = 250, 1..=1e5;
        /// Down to this share
        least_share: f64 = 0.25, 0..=1;
        /// A factor on them for referees' rules, which are quickly mended
        referees: f64 = 4, 0..=100;
        /// Once cycles have stopped growing, a quarter of them take this factor on the tolerance
        strict: f64 = 0.3, 0..=1;
        /// A quarter this
        lax: f64 = 3, 1..=100;
        /// And a quarter this
        laxest: f64 = 8, 1..=100;
    }

    epochs: EpochParams {
        /// Effort for each game between two changes of the weights and the temperature
        effort: u64 = 100, 1..=1e4;
        /// The fewest batches in that time
        least_batches: u64 = 2, 1..=5;
        /// The most
        most_batches: u64 = 10, 5..=100;
        /// Moves in a batch of one kind
        batch_moves: u64 = 64, 1..=1e4;
        /// Effort in a batch
        batch_effort: u64 = 3_000, 100..=1e5;
        /// The percentage of batches that start where a rule is broken
        focus_percent: usize = 40, 0..=100;
        /// How many such places are found in an epoch
        focus_points: usize = 6, 0..=100;
        /// Effort between two copies of the best schedule, in the effort of one
        copy_pause: u64 = 4, 0..=1_000;
    }

    reject: RejectParams {
        /// How far above its threshold a half-priced move may be at first, in mean changes of cost
        first_slack: f64 = 3, 0..=100;
        /// The factor on that slack when an accepted move needed more
        widen: f64 = 1.4, 1..=10;
        /// The factor when it needed over half
        nudge: f64 = 1.03, 1..=2;
        /// The factor otherwise
        narrow: f64 = 0.997, 0.5..=1;
        /// One batch in so many has more slack, since only that can show it to be too small
        probe_interval: usize = 10, 1..=1_000;
        /// By this factor
        probe_factor: f64 = 8, 1..=100;
        /// Broken rules that are looked at for what a move might gain
        relief_terms: usize = 32, 0..=1_000;
    }

    selector: SelectorParams {
        /// Epochs between two sharings of the effort among the kinds of move
        interval: u64 = 32, 1..=1e4;
        /// What is left of their records each time
        memory: f64 = 0.9, 0..=1;
        /// What a kind earns without any success, where the most successful earns 1 more
        least_merit: f64 = 0.1, 0.001..=10;
        /// The success of a move that changes no cost, where others count 1
        sideways: f64 = 0.2, 0..=1;
        /// A factor on the share of referees' moves, which are cheap and often made
        referee_share: f64 = 0.4, 0.001..=10;
    }

    moves: MoveParams {
        /// The prior share of swapping the venues of two teams' meetings; 0 leaves a move out
        flip: f64 = 0.6, 0..=100;
        /// Of swapping venues along a path of teams
        flip_path: f64 = 0.5, 0..=100;
        /// Of swapping two rounds
        swap_rounds: f64 = 0.3, 0..=100;
        /// Of swapping two teams
        swap_teams: f64 = 0.5, 0..=100;
        /// Of reversing a run of rounds
        reverse: f64 = 0.15, 0..=100;
        /// Of placing a missing game
        insert: f64 = 2, 0..=100;
        /// Of dropping an optional one
        drop: f64 = 0.3, 0..=100;
        /// Of adding one between two teams that are free
        fill: f64 = 2, 0..=100;
        /// Of changing the opponents in one
        redraw: f64 = 3, 0..=100;
        /// Of each round or team chain that keeps all venues
        still_chain: f64 = 1, 0..=100;
        /// Of each that upsets few
        gentle_chain: f64 = 1, 0..=100;
        /// Of each short one
        short_chain: f64 = 0.7, 0..=100;
        /// Of each without limits
        any_chain: f64 = 0.4, 0..=100;
        /// Of two referees exchanging duties in a round
        exchange: f64 = 4, 0..=100;
        /// Of their doing so in two rounds
        trade: f64 = 5, 0..=100;
        /// Of three passing their duties on
        rotate: f64 = 2, 0..=100;
        /// Of two exchanging a run of rounds
        stretch: f64 = 1, 0..=100;
        /// Matches in a chain that upsets few venues
        gentle_length: u8 = 6, 1..=255;
        /// Venues that it may upset
        gentle_upsets: u8 = 4, 0..=255;
        /// Matches in a short chain
        short_length: u8 = 3, 1..=255;
        /// Referees tried for a place in the crew of a match that has moved
        candidates: usize = 24, 1..=1_024;
    }

    packing: PackingParams {
        /// Games beyond which a packing would not be made whole in time
        games: usize = 5_000, 0..=1e6;
        /// The first temperature, as a share of the mean change in cost of a small move
        first: f64 = 0.05, 0.001..=100;
        /// The same for the coldest of the three packings that start from the best schedule
        coldest_repack: f64 = 0.05, 0.001..=100;
        /// And for the hottest
        hottest_repack: f64 = 0.5, 0.001..=100;
        /// The part of a run's last stretch that is kept for those
        polish: f64 = 0.2, 0..=1;
        /// The cycles in that part
        polish_cycles: f64 = 8, 1..=1_000;
        /// The factor by which it may then rise or fall
        swing: f64 = 100, 1..=1e6;
        /// The part of a cycle that shapes the patterns; the rest closes the last gaps
        shaping: f64 = 0.4, 0.01..=0.99;
        /// The share of the games that should be missing at the start of the first part
        first_missing: f64 = 0.1, 0.001..=1;
        /// And at its end
        last_missing: f64 = 0.015, 0.001..=1;
        /// The rate at which the temperature follows that at first, in natural logarithms a cycle
        first_pace: f64 = 30, 0.01..=1_000;
        /// And at the end of the first part
        last_pace: f64 = 6, 0.01..=1_000;
        /// The rate at which it rises at the start of the second, while the schedule is not valid
        first_warming: f64 = 2.5, 0.01..=1_000;
        /// And at its end
        last_warming: f64 = 10, 0.01..=1_000;
        /// The rate at which it falls once the schedule has no hope of closing below its best
        cooling: f64 = 10, 0..=1_000;
        /// The rate at which it rises while there is hope
        rewarming: f64 = 4, 0..=1_000;
        /// The least that closing a gap is taken to cost, in temperatures
        hope: f64 = 4, 0..=1_000;
        /// What it is taken to cost when a cycle is compared with others
        forecast: f64 = 15, 0..=1_000;
        /// The most that it changes in an epoch, as a share of it
        fastest_pace: f64 = 0.1, 0..=0.9;
        /// The weight of a missing game in temperatures, less the logarithm of the games
        weight: f64 = 0.8, 0..=100;
        /// The factor of warming in the second part by which the rules are fully eased, as without costs
        easing: f64 = 6, 1.01..=1e6;
        /// By how much a missing game is lighter then
        eased_weight: f64 = 1.3, 0..=100;
        /// The weight of a hard rule then, in temperatures
        eased_hard: f64 = 8, 0.1..=100;
        /// A factor on the rates of all prices then
        eased_rate: f64 = 4, 0.01..=100;
        /// The first weight of a hard rule, in temperatures
        first_hard: f64 = 6, 0.1..=100;
        /// That in the second part
        last_hard: f64 = 14, 0.1..=100;
        /// The weight of a venue too many for a team or a round, as a share of a missing game's
        balance_weight: f64 = 0.12, 0..=10;
        /// Effort for each game between two changes of the prices
        epoch: u64 = 1_000, 1..=1e6;
        /// The epochs in a cycle for which the following rates hold
        usual_epochs: f64 = 5_000, 1..=1e9;
        /// In other cycles they go with this power of an epoch's share
        scaling: f64 = 0.5, 0..=1;
        /// What the price of a missing game gains in an epoch, in temperatures
        game_rate: f64 = 0.0015, 0..=1;
        /// The same for a team's vacant round
        round_rate: f64 = 0.002, 0..=1;
        /// For a venue too many
        balance_rate: f64 = 0.005, 0..=1;
        /// For the weight of a broken rule
        hard_rate: f64 = 0.02, 0..=1;
        /// The share of that gain which fades in an epoch
        fade: f64 = 0.0005, 0..=1;
        /// Moves in a batch of one kind
        batch_moves: u64 = 4, 1..=1e4;
        /// The share of leaving a game out; 0 leaves a move out
        eject: f64 = 8, 0..=100;
        /// Of playing a missing game where one of its teams has none
        place: f64 = 30, 0..=100;
        /// Of playing it in any round with the right venues
        force: f64 = 20, 0..=100;
        /// Of the first of those with a change of venue
        place_turned: f64 = 10, 0..=100;
        /// Of the second
        force_turned: f64 = 5, 0..=100;
        /// Of moving a game to where both its teams have none
        join: f64 = 5, 0..=100;
        /// Of moving it to where one has none
        fill: f64 = 10, 0..=100;
        /// Of changing the venue of a vacant round
        turn: f64 = 25, 0..=100;
        /// Of leaving out a game beside a break, and changing a venue there
        shift_break: f64 = 6, 0..=100;
        /// Of swapping the venues of two teams' meetings
        flip: f64 = 2, 0..=100;
        /// Of any change where a rule is broken
        mend: f64 = 3, 0..=100;
    }

    bookings: BookingParams {
        /// The prior share of a match changing its slot with its crew; 0 leaves a move out
        slot: f64 = 4, 0..=100;
        /// Of two matches exchanging slots, while the crews stay
        slot_without_crew: f64 = 3, 0..=100;
        /// Of a place in a crew going to another referee
        replace: f64 = 6, 0..=100;
        /// Of two referees exchanging a duty each
        trade: f64 = 4, 0..=100;
        /// Of two members of a crew exchanging places
        places: f64 = 1.5, 0..=100;
        /// Of two matches exchanging crews
        crews: f64 = 1, 0..=100;
        /// Of two referees exchanging all their duties in a round
        rounds: f64 = 1.5, 0..=100;
        /// Games at which those shares hold as they are; they grow, or shrink, in proportion
        games: f64 = 40, 1..=1e5;
        /// Up to this factor
        most_share: f64 = 20, 1..=1_000;
        /// Down to this one, while the fixture is being made cheaper and no booking breaks a rule
        least_share: f64 = 0.1, 0.001..=1;
        /// The percentage of batches of those moves that start where a rule is broken
        focus_percent: usize = 85, 0..=100;
        /// The percentage of such moves that start where a soft rule is, if one is
        soft_percent: usize = 50, 0..=100;
        /// Effort for each soft count between two looks at which are broken
        scan_pause: u64 = 16, 0..=1e4;
        /// Once in so many times a move takes a slot, or a referee, that is busy and frees nothing
        share_interval: usize = 16, 2..=1_000;
        /// How many slots away a colleague is looked for
        nearby_slots: usize = 10, 0..=1_000;
        /// Slots, and referees, that are tried for a match that has moved
        candidates: usize = 6, 1..=1_024;
        /// The same for a first booking
        first_candidates: usize = 32, 1..=1_024;
        /// The first weight of a hard rule while no schedule is valid
        first_weight: f64 = 7, 0.1..=100;
        /// The last
        last_weight: f64 = 10, 0.1..=100;
        /// The weight of the loads' distance from even, as a share of a soft spread's penalty
        spread_guide: f64 = 0.3, 0..=10;
        /// Counts beyond which a timetable is not annealed, at 80 bytes each
        terms: usize = 2e7, 0..=1e9;
    }
}
