"""Scores a schedule from the words of the manual. It shares no code with the product."""
