//! A season under way.
