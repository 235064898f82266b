//! A league in its organiser's words.
