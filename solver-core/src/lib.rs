//! A parallel constraint-programming engine.

pub mod portfolio;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// An exact cost.
pub type Cost = i64;

/// Above every cost: the cutoff before any solution is known, and the bound when there is none.
pub const INFINITE: Cost = 1 << 61;

/// A panic in one worker reaches the caller through rayon; the others need not panic as well.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
