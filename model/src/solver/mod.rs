//! The public way to solve.
