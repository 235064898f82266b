"""Seeded leagues that mix every key, and are small enough to enumerate."""
