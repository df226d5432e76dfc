"""Simulation studies of a family, as a paper would report them."""
