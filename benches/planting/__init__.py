"""The parts of planted.py. They share no code with the product."""
