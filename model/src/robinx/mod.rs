//! RobinX instances and solutions.
