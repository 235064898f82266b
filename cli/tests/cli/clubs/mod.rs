//! What is published for the clubs.
