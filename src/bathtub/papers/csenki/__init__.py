"""Csenki (2015): a polynomial failure rate on a finite lattice, and the differential equation for its pgf."""
