"""The likelihood, the optimiser, intervals, the bootstrap and simulation."""
