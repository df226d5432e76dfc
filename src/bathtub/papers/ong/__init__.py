"""Ong and Ong: the generalised Lomax beside the inverse Gaussian, on repair times."""
