"""Judging data and fits: empirical curves, the shape of the hazard, goodness of fit, and ranking."""
