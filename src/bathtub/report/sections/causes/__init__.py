"""The sections on covariates and failure modes."""
