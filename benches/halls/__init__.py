"""The parts of cpsat_halls.py."""
