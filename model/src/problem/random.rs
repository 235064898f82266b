//! Seeded random problems, and exhaustive search over them, for tests.
