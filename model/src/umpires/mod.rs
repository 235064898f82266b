//! Travelling umpire instances and solutions.
