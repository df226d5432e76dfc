"""Decisions from a fitted model: lives, burn-in, replacement, and the future of the running units."""
