"""Regression: each unit has its own law, which its covariates move in time, in hazard or in named parameters."""
