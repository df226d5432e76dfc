"""Families that a user types: their definition, the checks on it, and the integral of a typed hazard."""
