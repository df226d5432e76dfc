"""Failure modes: each has its own law, and a unit fails by whichever comes first."""
