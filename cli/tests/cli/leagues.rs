//! Leagues that several tests use.

/// Its optimum is 2.
pub const SMALL: &str = r#"
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Ñublense" }]
referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Max" }]
season = { legs = 1 }
objective = { breaks = 1 }

[[rules]]
name = "Two matches each"
kind = "duties"
min = 2
max = 2
"#;

/// Its second rule cannot hold, by 2 units at least.
pub const IMPOSSIBLE: &str = r#"
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
season = { legs = 1 }
rules = [{ kind = "games", venue = "home", min = 1 }, { name = "In turn", kind = "max-run", max = 1 }]
"#;

/// Schedules come at once, and a proof is far out of reach.
pub const HARD: &str = r#"
teams = [
  { name = "A" }, { name = "B" }, { name = "C" }, { name = "D" }, { name = "E" }, { name = "F" },
  { name = "G" }, { name = "H" }, { name = "I" }, { name = "J" }, { name = "K" }, { name = "L" },
]
season = { legs = 1 }
objective = { carry-over = 1 }
"#;
